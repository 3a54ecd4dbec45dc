// The stiffness of a hexahedron of low degree. A vector holds the fluxes W ∇ψj of neighbouring functions, and
// is summed against ∇ψi along one direction after another. So the sums stay in the cache, and come out as
// rows.

/// N functions and Q points along each direction.
template <int N, int Q>
struct Cube {
  static constexpr Index weight_step = Panel::padded(Index{Q} * Q * Q);
  static constexpr Index width = Panel::padded(Index{N} * N * N);

  /// The functions of one direction, which stay in registers if there are enough.
  struct Line {
    Vector at[Q][2][N];

    HWY_INLINE explicit Line(const double *table) {
#pragma GCC unroll 40
      for (int k = 0; k < 2 * Q * N; ++k) at[k / (2 * N)][k / N % 2][k % N] = all(table[k]);
    }

    /// Adds the terms of point q to the sums against the functions or their slopes. `First` starts the sums.
    template <bool First>
    HWY_INLINE void add(int q, int order, Vector term, Vector *sums) const {
#pragma GCC unroll 4
      for (int i = 0; i < N; ++i)
        sums[i] =
            First && q == 0 ? hn::Mul(term, at[q][order][i]) : hn::MulAdd(term, at[q][order][i], sums[i]);
    }
  };

  /// For each line of points along the first direction, the sums of the three fluxes.
  static HWY_NOINLINE void sum_lines(const double *table, const double *gradients, const double *weights,
                                     Vector (*to)[3][N]) {
    const Line line(table);
    for (int rest = 0; rest < Q * Q; ++rest, weights += Q) {
      Vector sums[3][N];
#pragma GCC unroll 5
      for (int q = 0; q < Q; ++q, gradients += 3 * Panel::lanes) {
        const Triple slope{
            {load(gradients), load(gradients + Panel::lanes), load(gradients + 2 * Panel::lanes)}};
#pragma GCC unroll 3
        for (Index a = 0; a < 3; ++a) {
          const double *w = weights + 3 * a * weight_step + q;
          line.template add<true>(q, a == 0 ? 1 : 0,
                                  dot(slope, {{all(w[0]), all(w[weight_step]), all(w[2 * weight_step])}}),
                                  sums[a]);
        }
      }
#pragma GCC unroll 12
      for (int k = 0; k < 3 * N; ++k) to[rest][k / N][k % N] = sums[k / N][k % N];
    }
  }

  /// For each plane of points, the sums that lack the values of the third direction, and those that lack its
  /// slopes.
  static HWY_NOINLINE void sum_planes(const double *table, const Vector (*from)[3][N],
                                      Vector (*to)[2][N * N]) {
    const Line line(table);
    for (int plane = 0; plane < Q; ++plane, from += Q) {
      for (int i = 0; i < N; ++i) {
        Vector sums[2][N];
#pragma GCC unroll 5
        for (int q = 0; q < Q; ++q) {
          line.template add<true>(q, 0, from[q][0][i], sums[0]);
          line.template add<false>(q, 1, from[q][1][i], sums[0]);
          line.template add<true>(q, 0, from[q][2][i], sums[1]);
        }
#pragma GCC unroll 8
        for (int k = 0; k < 2 * N; ++k) to[plane][k / N][k % N * N + i] = sums[k / N][k % N];
      }
    }
  }

  static HWY_NOINLINE void sum_cube(const double *table, const Vector (*from)[2][N * N], bool adding,
                                    double *to) {
    const Line line(table);
    for (int i = 0; i < N * N; ++i, to += width) {
      Vector sums[N];
#pragma GCC unroll 5
      for (int q = 0; q < Q; ++q) {
        line.template add<true>(q, 0, from[q][0][i], sums);
        line.template add<false>(q, 1, from[q][1][i], sums);
      }
#pragma GCC unroll 4
      for (Index k = 0; k < N; ++k) put(sums[k], adding, to + k * N * N * width);
    }
  }

  static void run(const CubeTables &tables, const Panel &weights, bool adding, Panel &matrix) {
    Vector lines[Q * Q][3][N];
    Vector planes[Q][2][N * N];
    for (Index j = 0; j < Index{N} * N * N; j += lanes) {
      const double *gradients = tables.gradients.row(j / Panel::lanes * 3 * Q * Q * Q) + j % Panel::lanes;
      sum_lines(tables.lines[0].data(), gradients, weights.row(0), lines);
      sum_planes(tables.lines[1].data(), lines, planes);
      sum_cube(tables.lines[2].data(), planes, adding, matrix.row(0) + j);
    }
  }
};

void cube_sums(const CubeTables &tables, const Panel &weights, bool adding, Panel &matrix) {
  const auto run = tables.functions == 4 ? Cube<4, 4>::run
                   : tables.points == 3  ? Cube<3, 3>::run
                                         : Cube<3, 4>::run;
  run(tables, weights, adding, matrix);
}
