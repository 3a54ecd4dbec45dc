// What the kernels that evaluate polynomials share.

/// A function's value and derivatives at a vector of points, in the order of the rows of Jets. With constant
/// indices, the entries that are used stay in registers and the others vanish.
struct Jet {
  Vector entry[10];
};

/// Calls visit(row) for the rows of a jet of so many variables, up to an order.
template <int Variables, int Order, class Visit>
HWY_INLINE void for_rows(const Visit &visit) {
  visit(0);
  if constexpr (Order >= 1) {
#pragma GCC unroll 3
    for (int i = 0; i < Variables; ++i) visit(first_row(i));
  }
  if constexpr (Order >= 2) {
#pragma GCC unroll 6
    for (int k = 0; k < Variables * (Variables + 1) / 2; ++k) visit(second_row(0, 0) + k);
  }
}

/// Asks for the share of a block's coming memory that goes with the vector of points at p.
template <int Dimension>
HWY_INLINE void look_ahead(const BlockPoints &points, Index p) {
  __builtin_prefetch(points.values + p, 1);
#pragma GCC unroll 3
  for (Index line = 0; line < Index{Dimension} * lanes; line += max_lanes) {
    __builtin_prefetch(points.next_local + Dimension * p + line);
    __builtin_prefetch(points.gradients + Dimension * p + line, 1);
  }
}

#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
/// Lane k is number source(k) of three vectors laid end to end. Shuffles and multiply-adds share a port, and
/// Highway's interleaving takes twice as many.
template <class Source>
HWY_INLINE Vector pick(const Vector *from, const Source &source) {
  const auto indices = [&](const auto &of) HWY_ATTR __attribute__((always_inline)) {
    return _mm512_setr_epi64(of(0), of(1), of(2), of(3), of(4), of(5), of(6), of(7));
  };
  const auto first = indices([&](int k) { return source(k) % 16; });
  const auto second = indices([&](int k) { return source(k) < 16 ? k : source(k) - 8; });
  return {
      _mm512_permutex2var_pd(_mm512_permutex2var_pd(from[0].raw, first, from[1].raw), second, from[2].raw)};
}

HWY_INLINE void load_triples(const double *points, Vector *x) {
  const Vector packed[3] = {load(points), load(points + lanes), load(points + Index{2} * lanes)};
#pragma GCC unroll 3
  for (int i = 0; i < 3; ++i) x[i] = pick(packed, [i](int k) { return 3 * k + i; });
}

HWY_INLINE void store_triples(const Vector *x, double *points) {
#pragma GCC unroll 3
  for (int at = 0; at < 3 * lanes; at += lanes)
    store(pick(x, [at](int k) { return (at + k) % 3 * lanes + (at + k) / 3; }), points + at);
}
#else
HWY_INLINE void load_triples(const double *points, Vector *x) {
  hn::LoadInterleaved3(Tag(), points, x[0], x[1], x[2]);
}

HWY_INLINE void store_triples(const Vector *x, double *points) {
  hn::StoreInterleaved3(x[0], x[1], x[2], Tag(), points);
}
#endif

template <int Dimension>
HWY_INLINE void load_points(const double *points, Vector *x) {
  if constexpr (Dimension == 1) x[0] = load(points);
  if constexpr (Dimension == 2) hn::LoadInterleaved2(Tag(), points, x[0], x[1]);
  if constexpr (Dimension == 3) load_triples(points, x);
}

template <int Dimension>
HWY_INLINE void store_points(const Vector *x, double *points) {
  if constexpr (Dimension == 1) store(x[0], points);
  if constexpr (Dimension == 2) hn::StoreInterleaved2(x[0], x[1], Tag(), points);
  if constexpr (Dimension == 3) store_triples(x, points);
}

/// Σ_i dual[3 i + k] local[i]: component k of a covector.
template <int Dimension>
HWY_INLINE Vector pull(const Vector *dual, int k, const Vector *local) {
  Vector sum = hn::Mul(dual[k], local[0]);
  if constexpr (Dimension >= 2) sum = hn::MulAdd(dual[3 + k], local[1], sum);
  if constexpr (Dimension >= 3) sum = hn::MulAdd(dual[6 + k], local[2], sum);
  return sum;
}

constexpr int dimension_of(Shape shape) {
  return shape == Shape::line ? 1 : shape == Shape::triangle || shape == Shape::quadrilateral ? 2 : 3;
}
