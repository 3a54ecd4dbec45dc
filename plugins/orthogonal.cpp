// Orthogonal polynomials and their integrals.
#include "support/family.hpp"
#include "support/lattice.hpp"

namespace plugins {
namespace {

Functions legendre_polynomials(ensmap_shape /*shape*/, int n) {
  const Polynomial t = 2 * Polynomial::variable(0) - 1;
  Functions result(n);
  for (int k = 0; k < n; ++k) result[k] = jacobi<Polynomial>(k, 0, 0, t, 1);
  return result;
}

Functions chebyshev_polynomials(ensmap_shape /*shape*/, int n) {
  const Polynomial t = 2 * Polynomial::variable(0) - 1;
  Functions result = {1, t};
  for (int k = 2; k < n; ++k) result.push_back(2 * t * result[k - 1] - result[k - 2]);
  result.resize(n);
  return result;
}

Functions integrated_legendre(ensmap_shape shape, int n) {
  if (n == 1) return {1};
  Functions result;
  for (Mode &mode : hierarchical_modes(factors(shape)[0], n - 1)) result.push_back(std::move(mode.function));
  return result;
}

constexpr Formulas legendre = {on_lines, legendre_polynomials};
constexpr Formulas chebyshev = {on_lines, chebyshev_polynomials};
constexpr Formulas hierarchical = {on_simplices, integrated_legendre};

const std::array families = {
    family("Legendre", "Legendre polynomials of 2x - 1.", legendre),
    family("Chebyshev", "Chebyshev polynomials of 2x - 1.", chebyshev),
    family("hierarchical", "Linear functions, then integrated Legendre polynomials by degree.",
           hierarchical)};
const ensmap_plugin plugin = descriptor(families);

}  // namespace
}  // namespace plugins

const ensmap_plugin *ensmap_plugin_entry() { return &plugins::plugin; }
