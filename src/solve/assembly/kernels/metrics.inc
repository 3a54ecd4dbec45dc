// The fast form of coordinate_gradients() and signed_measure(), at a vector of quadrature points at a time.

/// Relative to what they would at right angles: tangents that span less do so by rounding, and are flat.
constexpr double least_span = 1e-14;

template <int Dimension>
void metrics_with(bool fills_space, const Panel &tangents, Panel &metrics) {
  const Index width = metrics.stride();
  const double *const from = tangents.row(0);
  const Index next = tangents.stride();
  double *const to = metrics.row(0);
  for (Index q = 0; q < width; q += lanes) {
    Triple tangent[3];
    Vector least = all(least_span * least_span);
#pragma GCC unroll 3
    for (int i = 0; i < Dimension; ++i) {
      const double *x = from + i * width + q;
      tangent[i] = {{load(x), load(x + next), load(x + 2 * next)}};
      least = hn::Mul(least, dot(tangent[i], tangent[i]));
    }
    Triple dual[3];
    Vector density = dual_triples<Dimension>(tangent, dual);
    const auto regular = hn::Gt(Dimension == 3 ? hn::Mul(density, density) : density, least);
    if constexpr (Dimension < 3) {
      constexpr int last = 2 * (Dimension - 1);
      density = fills_space ? tangent[last].at[last] : hn::Sqrt(density);
    }
    store(hn::IfThenElseZero(regular, density), to + density_row * width + q);
#pragma GCC unroll 9
    for (int n = 0; n < 3 * Dimension; ++n)
      store(hn::IfThenElseZero(regular, dual[n / 3].at[n % 3]), to + n * width + q);
  }
}

void metrics_at_points(int dimension, bool fills_space, const Panel &tangents, Panel &metrics) {
  (dimension == 1   ? metrics_with<1>
   : dimension == 2 ? metrics_with<2>
                    : metrics_with<3>)(fills_space, tangents, metrics);
}

void weights_at_points(int dimension, const Panel &metrics, Index step, const double *factors,
                       Panel &weights) {
  const Index width = weights.stride();
  const Index next = metrics.stride();
  for (Index a = 0; a < dimension; ++a) {
    for (Index b = 0; b <= a; ++b) {
      const double *const first = metrics.row(3 * a);
      const double *const second = metrics.row(3 * b);
      double *const below = weights.row(a * dimension + b);
      double *const above = weights.row(b * dimension + a);
      for (Index q = 0; q < width; q += lanes) {
        const auto dual = [&](const double *x) HWY_ATTR {
          return Triple{{load(x + q * step), load(x + next + q * step), load(x + 2 * next + q * step)}};
        };
        const Vector weight = hn::Mul(load(factors + q), dot(dual(first), dual(second)));
        store(weight, below + q);
        store(weight, above + q);
      }
    }
  }
}
