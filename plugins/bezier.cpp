// The bases of geometric design, whose parameters are control points.
#include "support/family.hpp"
#include "support/lattice.hpp"

namespace plugins {
namespace {

Functions bernstein(ensmap_shape shape, int n) {
  const Simplex simplex = factors(shape)[0];
  const Functions lambda = simplex.coordinates();
  // For each coordinate, its powers over their factorials.
  std::vector<Functions> powers(lambda.size(), {1});
  Quad factorial = 1;
  for (int m = 1; m < n; ++m) {
    factorial *= m;
    for (std::size_t k = 0; k < lambda.size(); ++k) powers[k].push_back(powers[k].back() * lambda[k] / m);
  }
  Functions result;
  for (const Triple &node : lattice(shape, n - 1)) {
    const std::vector<int> steps = simplex.steps(node, n - 1);
    Polynomial &function = result.emplace_back(factorial);
    for (std::size_t k = 0; k < lambda.size(); ++k) function *= powers[k][steps[k]];
  }
  return result;
}

Functions timmer_cubics(ensmap_shape /*shape*/, int /*n*/) {
  const Polynomial x = Polynomial::variable(0);
  const Polynomial y = 1 - x;
  return {(y - x) * y * y, 4 * x * y * y, 4 * x * x * y, (x - y) * x * x};
}

/// The pieces that n consecutive B-splines have on one interval of evenly spaced knots, by de Boor's
/// recurrence.
Functions spline_segment(ensmap_shape /*shape*/, int n) {
  const Polynomial x = Polynomial::variable(0);
  Functions pieces = {1};
  for (int degree = 1; degree < n; ++degree) {
    Functions next(degree + 1);
    for (int j = 0; j < degree; ++j) {
      next[j] += (j + 1 - x) * pieces[j] / degree;
      next[j + 1] += (x + (degree - j - 1)) * pieces[j] / degree;
    }
    pieces = std::move(next);
  }
  return pieces;
}

constexpr Formulas bezier = {on_simplices, bernstein};
constexpr Formulas timmer = {cubic_on_lines, timmer_cubics};
constexpr Formulas spline = {on_lines, spline_segment};

const std::array families = {
    family("Bezier", "Bernstein polynomials.", bezier),
    family("Timmer", "A cubic that passes midway between its inner control points.", timmer),
    family("B-spline", "One segment of a uniform B-spline.", spline)};
const ensmap_plugin plugin = descriptor(families);

}  // namespace
}  // namespace plugins

const ensmap_plugin *ensmap_plugin_entry() { return &plugins::plugin; }
