// Nested Horner's rule with derivatives, unrolled for each shape and low degree. A tricubic value and
// gradient take 123 multiply-adds.

/// Asks for the memory of some points to come, which may lie past the end of the stream and of the arrays.
template <int Dimension, int Order>
HWY_INLINE void look_ahead(const Stream &job, Index p) {
  constexpr Index distance = 64;
  const auto fetch = [&](const double *array, Index width) __attribute__((always_inline)) {
    const std::uintptr_t address =
        std::bit_cast<std::uintptr_t>(array) + sizeof(double) * width * (p + distance);
#pragma GCC unroll 3
    for (Index line = 0; line < width * lanes; line += max_lanes)
      __builtin_prefetch(std::bit_cast<const void *>(address + sizeof(double) * line));
  };
  fetch(job.local, Dimension);
  if (job.values != nullptr) fetch(job.values, 1);
  if constexpr (Order == 1) fetch(job.gradients, Dimension);
}

/// Turns local derivatives into global ones unless the duals are null, and stores them point by point.
template <int Dimension>
HWY_INLINE void store_gradients(const double *duals, const Vector *local, double *to) {
  if (duals == nullptr) return store_points<Dimension>(local, to);
  Vector dual[9];
#pragma GCC unroll 9
  for (int n = 0; n < 3 * Dimension; ++n) dual[n] = all(duals[n]);
  const Vector global[3] = {pull<Dimension>(dual, 0, local), pull<Dimension>(dual, 1, local),
                            pull<Dimension>(dual, 2, local)};
  store_points<Dimension>(global, to);
}

template <Shape S, int Degree, int Order>
struct Horner {
  static constexpr int dimension = dimension_of(S);

  /// The degree left for the variables before this one, when it has a power out of a budget.
  static constexpr int inner_budget(int variable, int budget, int power) {
    return variable < simplex_dimension(S) ? budget - power : Degree;
  }
  /// How many coefficients belong to the powers of a variable below `power`.
  static constexpr int offset(int variable, int budget, int power) {
    int sum = 0;
    for (int k = 0; k < power; ++k) {
      const int inner = inner_budget(variable, budget, k);
      sum += variable == 0 ? 1 : offset(variable - 1, inner, inner + 1);
    }
    return sum;
  }

  /// sum <- sum t + inner, where t is variable V and `sum` has degree Steps in it. A derivative that is
  /// known to be zero is never multiplied.
  template <int V, int Steps>
  static HWY_INLINE void step(Vector *sum, const Vector *inner, Vector t) {
    const auto raise = [&](int row, Vector lower) HWY_ATTR __attribute__((always_inline)) {
      sum[row] = Steps == 0 ? lower : hn::MulAdd(sum[row], t, lower);
    };
    if constexpr (Order >= 2) {
      constexpr int row = second_row(V, V);
      const Vector twice = hn::Add(sum[first_row(V)], sum[first_row(V)]);
      if constexpr (Steps >= 1) sum[row] = Steps == 1 ? twice : hn::MulAdd(sum[row], t, twice);
      if constexpr (V >= 1) raise(second_row(0, V), sum[first_row(0)]);
      if constexpr (V >= 2) raise(second_row(1, V), sum[first_row(1)]);
    }
    if constexpr (Order >= 1) raise(first_row(V), sum[0]);
    for_rows<V, Order>([&](int row) HWY_ATTR { sum[row] = hn::MulAdd(sum[row], t, inner[row]); });
  }

  /// The terms with variable V to the given power or higher, divided by that power.
  template <int V, int Budget, int Power = 0>
  static HWY_INLINE void nest(const double *c, const Vector *t, Vector *sum) {
    if constexpr (V < 0) {
      sum[0] = all(*c);
    } else {
      constexpr int budget = inner_budget(V, Budget, Power);
      constexpr int first = offset(V, Budget, Power);
      if constexpr (Power == Budget) {
        for_rows<V + 1, Order>([&](int row) HWY_ATTR { sum[row] = all(0); });
        nest<V - 1, budget>(c + first, t, sum);
      } else {
        nest<V, Budget, Power + 1>(c, t, sum);
        Jet inner;
        nest<V - 1, budget>(c + first, t, inner.entry);
        step<V, Budget - Power - 1>(sum, inner.entry, t[V]);
      }
    }
  }

  /// The jet at local coordinates, which it overwrites.
  static HWY_INLINE void at(const double *c, Vector *xi, Jet &sum) {
#pragma GCC unroll 3
    for (int i = 0; i < dimension; ++i)
      xi[i] = hn::Sub(xi[i], all(horner_centre(i < simplex_dimension(S) ? simplex_dimension(S) : 1)));
    nest<dimension - 1, Degree>(c, xi, sum.entry);
  }

  static void run(const KernelForm & /*form*/, std::span<const Segment> segments, Index offset,
                  const BlockPoints &xi, Jets &jets) {
    for (const Segment segment : segments) {
      for (int p = segment.begin; p < segment.end; p += lanes) {
        if (Order >= 1 && xi.values != nullptr) look_ahead<dimension>(xi, p);
        Vector t[3];
#pragma GCC unroll 3
        for (int i = 0; i < dimension; ++i) t[i] = load(xi[i] + p);
        Jet sum;
        at(segment.data + offset, t, sum);
        for_rows<dimension, Order>([&](int row) HWY_ATTR { store(sum.entry[row], jets[row] + p); });
      }
    }
  }

  static void stream(Stream job) {
    for (Index p = 0; p < job.count; p += lanes) {
      Vector t[3];
      load_points<dimension>(job.local + dimension * p, t);
      look_ahead<dimension, Order>(job, p);
      Jet sum;
      at(job.coefficients, t, sum);
      if (job.values != nullptr) store(sum.entry[0], job.values + p);
      if constexpr (Order == 1)
        store_gradients<dimension>(job.duals, &sum.entry[first_row(0)], job.gradients + dimension * p);
    }
  }
};
