// Nested Horner's rule with derivatives, unrolled for each shape and low degree. A tricubic value and
// gradient take 123 multiply-adds.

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

  static void run(const KernelForm & /*form*/, std::span<const Segment> segments, Index offset,
                  const BlockPoints &xi, Jets &jets) {
    for (const Segment segment : segments) {
      for (int p = segment.begin; p < segment.end; p += lanes) {
        if (Order >= 1 && xi.values != nullptr) look_ahead<dimension>(xi, p);
        Vector t[3];
#pragma GCC unroll 3
        for (int i = 0; i < dimension; ++i) {
          t[i] = hn::Sub(load(xi[i] + p),
                         all(horner_centre(i < simplex_dimension(S) ? simplex_dimension(S) : 1)));
        }
        Jet sum;
        nest<dimension - 1, Degree>(segment.data + offset, t, sum.entry);
        for_rows<dimension, Order>([&](int row) HWY_ATTR { store(sum.entry[row], jets[row] + p); });
      }
    }
  }
};
