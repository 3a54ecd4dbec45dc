// Products and transposes of panels.

HWY_INLINE void put(Vector sum, bool adding, double *to) { store(adding ? hn::Add(sum, load(to)) : sum, to); }

/// Four rows and two vectors of C: eight independent sums keep both multiply-add units busy.
HWY_INLINE void add_tile(Index inner, Index width, Strided a, const double *b, double *c, Index second) {
  Vector sums[4][2];
#pragma GCC unroll 4
  for (auto &row : sums) row[0] = row[1] = all(0);
  for (Index k = 0; k < inner; ++k) {
    const Vector left = load(b + k * width);
    const Vector right = load(b + k * width + second);
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i) {
      sums[i][0] = hn::MulAdd(all(a(i, k)), left, sums[i][0]);
      sums[i][1] = hn::MulAdd(all(a(i, k)), right, sums[i][1]);
    }
  }
#pragma GCC unroll 4
  for (int i = 0; i < 4; ++i) {
    put(sums[i][0], true, c + i * width);
    if (second != 0) put(sums[i][1], true, c + i * width + second);
  }
}

void product(Index rows, Index inner, Index width, Strided a, const double *b, double *c) {
  Index i = 0;
  for (; i + 4 <= rows; i += 4) {
    const Strided strip{a.data + i * a.row_step, a.row_step, a.column_step};
    for (Index j = 0; j < width; j += Index{2} * lanes)
      add_tile(inner, width, strip, b + j, c + i * width + j, j + lanes < width ? lanes : 0);
  }
  for (; i < rows; ++i) {
    for (Index j = 0; j < width; j += lanes) {
      Vector sum = load(c + i * width + j);
      for (Index k = 0; k < inner; ++k) sum = hn::MulAdd(all(a(i, k)), load(b + k * width + j), sum);
      store(sum, c + i * width + j);
    }
  }
}

/// Rows are taken in runs of so many numbers, and what is left of them vector by vector.
constexpr Index row_run = Index{4} * lanes;

template <Index Run>
HWY_INLINE void sparse_strip(std::span<const LocalEntry> a, Index width, const double *b, double *c) {
  Id started = 0;
  for (const LocalEntry &entry : a) {
    const Vector weight = all(entry.weight);
    const double *from = b + entry.row * width;
    double *to = c + entry.column * width;
    alignas(sizeof(Vector)) static constexpr std::array<double, Run> zeros{};
    const double *before = entry.column == started ? zeros.data() : to;
    started = std::max(started, entry.column + 1);
#pragma GCC unroll 4
    for (Index j = 0; j < Run; j += lanes)
      store(hn::MulAdd(weight, load(from + j), load(before + j)), to + j);
  }
}

void sparse_rows(std::span<const LocalEntry> a, Index width, const double *b, double *c) {
  Index j = 0;
  for (; j + row_run <= width; j += row_run) sparse_strip<row_run>(a, width, b + j, c + j);
  for (; j < width; j += lanes) sparse_strip<lanes>(a, width, b + j, c + j);
}

template <int Count>
HWY_INLINE void combine_strip(std::span<const LocalEntry> terms, Index width, const double *b, bool adding,
                              double *c) {
  Vector sums[Count];
#pragma GCC unroll 12
  for (Vector &sum : sums) sum = all(0);
  for (const LocalEntry &term : terms) {
    const double *from = b + term.row * width;
#pragma GCC unroll 12
    for (Index k = 0; k < Count; ++k) sums[k] = hn::MulAdd(all(term.weight), load(from + k * lanes), sums[k]);
  }
#pragma GCC unroll 12
  for (Index k = 0; k < Count; ++k) put(sums[k], adding, c + k * lanes);
}

void combined_rows(std::span<const LocalEntry> terms, Index width, const double *b, bool adding, double *c) {
  Index j = 0;
  for (; j + 3 * row_run <= width; j += 3 * row_run) combine_strip<12>(terms, width, b + j, adding, c + j);
  for (; j < width; j += lanes) combine_strip<1>(terms, width, b + j, adding, c + j);
}

void transpose_tiles(Index rows, Index columns, Strided a, Index width, double *b) {
  Index i = 0;
#if HWY_TARGET != HWY_SCALAR && HWY_MAX_BYTES >= 32
  const hn::FixedTag<double, 4> d;
  for (; i + 4 <= rows; i += 4) {
    for (Index j = 0; j < columns; j += 4) {
      const auto row = [&](Index k) HWY_ATTR { return hn::Load(d, a.data + (i + k) * a.row_step + j); };
      const auto even = hn::InterleaveLower(d, row(0), row(1));
      const auto odd = hn::InterleaveUpper(d, row(0), row(1));
      const auto next_even = hn::InterleaveLower(d, row(2), row(3));
      const auto next_odd = hn::InterleaveUpper(d, row(2), row(3));
      double *to = b + j * width + i;
      hn::Store(hn::ConcatLowerLower(d, next_even, even), d, to);
      hn::Store(hn::ConcatLowerLower(d, next_odd, odd), d, to + width);
      hn::Store(hn::ConcatUpperUpper(d, next_even, even), d, to + 2 * width);
      hn::Store(hn::ConcatUpperUpper(d, next_odd, odd), d, to + 3 * width);
    }
  }
#endif
  for (; i < rows; ++i) {
#pragma GCC unroll 4
    for (Index j = 0; j < columns; ++j) b[j * width + i] = a.data[i * a.row_step + j];
  }
}
