// Any degree, in forms that stay well conditioned: Chebyshev polynomials along lines, summed one direction
// after another, and Bernstein polynomials on triangles and tetrahedra.

/// T_k(2 ξ - 1) and its derivatives along ξ.
template <int Order>
struct ChebyshevTable {
  Vector at[max_degree + 1][Order + 1];

  HWY_INLINE void fill(Vector xi, int degree) {
    const Vector t = hn::MulSub(xi, all(2), all(1));
    for (int d = 0; d <= Order; ++d) {
      at[0][d] = all(d == 0 ? 1 : 0);
      at[1][d] = d == 0 ? t : all(d == 1 ? 2 : 0);
    }
    for (int k = 2; k <= degree; ++k) {
#pragma GCC unroll 3
      for (int d = 0; d <= Order; ++d) {
        at[k][d] = hn::MulSub(hn::Add(t, t), at[k - 1][d], at[k - 2][d]);
        if (d > 0) at[k][d] = hn::MulAdd(all(4.0 * d), at[k - 1][d - 1], at[k][d]);
      }
    }
  }
};

/// A Bernstein polynomial of degree n on a simplex. Summing its coefficients against the Bernstein functions
/// of degree n - Order leaves the last steps of de Casteljau's algorithm, whose differences are derivatives.
template <int Dimension, int Order>
class SimplexSum {
 public:
  HWY_INLINE void fill(const BlockRows<3> &xi, int p, int degree) {
    degree_ = degree;
    barycentric_[0] = all(1);
    for (int i = 0; i < Dimension; ++i) {
      barycentric_[i + 1] = load(xi[i] + p);
      barycentric_[0] = hn::Sub(barycentric_[0], barycentric_[i + 1]);
    }
    for (int a = 0; a <= Dimension; ++a) powers_[a][0] = all(a == 0 ? factorials[degree - Order] : 1);
    for (int k = 1; k <= degree - Order; ++k) {
      for (int a = 0; a <= Dimension; ++a) {
        powers_[a][k] = hn::Mul(powers_[a][k - 1], hn::Mul(barycentric_[a], all(reciprocals[k])));
      }
    }
  }

  HWY_INLINE void sum(const double *c, Vector *jet) const {
    Vector net[net_size];
#pragma GCC unroll 10
    for (Vector &entry : net) entry = all(0);
    const int lower = degree_ - Order;
    for (int k = 0; k <= (Dimension == 3 ? lower : 0); ++k) {
      for (int j = 0; j <= lower - k; ++j) add_row(c, j, k, net);
    }
    finish(net, jet);
  }

 private:
  /// The net is indexed like the rows of a jet: 1 for each step along a local coordinate, and none for a
  /// step along the remaining barycentric coordinate.
  static constexpr int net_size = 10;
  static constexpr std::array<Orders, net_size> steps = {{{0, 0, 0},
                                                          {1, 0, 0},
                                                          {0, 1, 0},
                                                          {0, 0, 1},
                                                          {2, 0, 0},
                                                          {1, 1, 0},
                                                          {0, 2, 0},
                                                          {1, 0, 1},
                                                          {0, 1, 1},
                                                          {0, 0, 2}}};
  static constexpr auto factorials = [] {
    std::array<double, max_degree + 1> table{1};
    for (int k = 1; k <= max_degree; ++k) table[k] = table[k - 1] * k;
    return table;
  }();
  static constexpr auto reciprocals = [] {
    std::array<double, max_degree + 1> table{};
    for (int k = 1; k <= max_degree; ++k) table[k] = 1.0 / k;
    return table;
  }();

  /// Where the coefficients with exponents (0, j, k) start.
  [[nodiscard]] HWY_INLINE int row_start(int j, int k) const {
    const auto tetrahedral = [](int n) { return n * (n + 1) * (n + 2) / 6; };
    const int side = degree_ + 1 - k;
    return (Dimension == 3 ? tetrahedral(degree_ + 1) - tetrahedral(side) : 0) + j * side - j * (j - 1) / 2;
  }

  HWY_INLINE void add_row(const double *c, int j, int k, Vector *net) const {
    const double *from[net_size] = {};
    for_rows<Dimension, Order>(
        [&](int n) HWY_ATTR { from[n] = c + row_start(j + steps[n][1], k + steps[n][2]) + steps[n][0]; });
    const Vector outer = Dimension == 3 ? hn::Mul(powers_[2][j], powers_[Dimension][k]) : powers_[2][j];
    const int rest = degree_ - Order - j - k;
    for (int i = 0; i <= rest; ++i) {
      const Vector function = hn::Mul(hn::Mul(powers_[1][i], powers_[0][rest - i]), outer);
      for_rows<Dimension, Order>([&](int n)
                                     HWY_ATTR { net[n] = hn::MulAdd(all(from[n][i]), function, net[n]); });
    }
  }

  HWY_INLINE void finish(Vector *net, Vector *jet) const {
    if constexpr (Order == 2) {
      Vector next[Dimension + 1];
      next[0] = blend(net[0], [&](int i) HWY_ATTR { return net[first_row(i)]; });
      for (int j = 0; j < Dimension; ++j) {
        next[j + 1] = blend(net[first_row(j)], [&](int i) HWY_ATTR { return net[second_row(i, j)]; });
        for (int i = 0; i <= j; ++i) {
          const Vector difference =
              hn::Sub(hn::Sub(net[second_row(i, j)], net[first_row(i)]), hn::Sub(net[first_row(j)], net[0]));
          jet[second_row(i, j)] = hn::Mul(difference, all(degree_ * (degree_ - 1)));
        }
      }
      std::copy_n(next, Dimension + 1, net);
    }
    if constexpr (Order >= 1) {
      for (int i = 0; i < Dimension; ++i) {
        jet[first_row(i)] = hn::Mul(hn::Sub(net[first_row(i)], net[0]), all(degree_));
      }
      net[0] = blend(net[0], [&](int i) HWY_ATTR { return net[first_row(i)]; });
    }
    jet[0] = net[0];
  }

  /// One step of de Casteljau's algorithm.
  template <class Neighbour>
  [[nodiscard]] HWY_INLINE Vector blend(Vector own, const Neighbour &neighbour) const {
    Vector result = hn::Mul(own, barycentric_[0]);
    for (int i = 0; i < Dimension; ++i) result = hn::MulAdd(neighbour(i), barycentric_[i + 1], result);
    return result;
  }

  int degree_;
  Vector barycentric_[Dimension + 1];
  Vector powers_[Dimension + 1][max_degree + 1];  ///< λ^k / k!, and for the first λ times (n - Order)!.
};

template <Shape S, int Order>
class HighDegree {
 public:
  static void run(const KernelForm &form, std::span<const Segment> segments, Index offset,
                  const BlockPoints &xi, Jets &jets) {
    HighDegree tables;
    for (int factor = 0; factor < form.space.factors; ++factor) {
      tables.degree_[factor == 0 ? 0 : factor + simplex_dimension(S) - 1] = form.space.degree[factor];
    }
    tables.simplex_size_ = form.space.factor_size(0);
    for (const Segment segment : segments) {
      for (int p = segment.begin; p < segment.end; p += lanes) {
        if constexpr (first_line > 0) tables.simplex_.fill(xi, p, tables.degree_[0]);
        for (int i = first_line; i < dimension; ++i) tables.line_[i].fill(load(xi[i] + p), tables.degree_[i]);
        Jet sum;
        const double *c = segment.data + offset;
        tables.template nest<dimension - 1>(c, sum.entry);
        for_rows<dimension, Order>([&](int row) HWY_ATTR { store(sum.entry[row], jets[row] + p); });
      }
    }
  }

 private:
  static constexpr int dimension = dimension_of(S);
  static constexpr int first_line = simplex_dimension(S) == 1 ? 0 : simplex_dimension(S);

  /// Sums over the variables up to V, and moves `c` past their coefficients.
  template <int V>
  HWY_INLINE void nest(const double *&c, Vector *sum) const {
    if constexpr (V < 0) {
      sum[0] = all(*c++);
    } else if constexpr (V < first_line) {
      simplex_.sum(c, sum);
      c += simplex_size_;
    } else {
      for_rows<V + 1, Order>([&](int row) HWY_ATTR { sum[row] = all(0); });
      for (int k = 0; k <= degree_[V]; ++k) {
        Jet inner;
        nest<V - 1>(c, inner.entry);
        add_product<V>(inner.entry, line_[V].at[k], sum);
      }
    }
  }

  template <int V>
  static HWY_INLINE void add_product(const Vector *inner, const Vector *function, Vector *sum) {
    const auto add = [&](int row, int from, int derivative) HWY_ATTR __attribute__((always_inline)) {
      sum[row] = hn::MulAdd(inner[from], function[derivative], sum[row]);
    };
    for_rows<V, Order>([&](int row) HWY_ATTR { add(row, row, 0); });
    if constexpr (Order >= 1) add(first_row(V), 0, 1);
    if constexpr (Order >= 2) add(second_row(V, V), 0, 2);
    if constexpr (Order >= 2 && V >= 1) add(second_row(0, V), first_row(0), 1);
    if constexpr (Order >= 2 && V >= 2) add(second_row(1, V), first_row(1), 1);
  }

  std::array<int, 3> degree_;  ///< By variable.
  int simplex_size_;
  SimplexSum<std::max(first_line, 2), Order> simplex_;
  ChebyshevTable<Order> line_[dimension];
};
