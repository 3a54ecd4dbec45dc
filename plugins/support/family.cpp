#include "support/family.hpp"

#include <new>

#include "support/lattice.hpp"

namespace plugins {
namespace {

int32_t measure(void *data, ensmap_shape shape, int64_t n, int64_t *n_functions, int64_t *degree) noexcept {
  *n_functions = static_cast<const Formulas *>(data)->count(shape, static_cast<int>(n));
  *degree = n - 1;
  return *n_functions > 0 ? 0 : 1;
}

int32_t fill(void *data, ensmap_shape shape, int64_t n, int64_t n_functions, int64_t n_monomials,
             const int64_t *exponents, double *coefficients, double *corrections,
             double * /*denominators*/) noexcept {
  try {
    std::map<Triple, int64_t> column;
    for (int64_t j = 0; j < n_monomials; ++j) {
      const int64_t *e = exponents + 3 * j;
      column[{static_cast<int>(e[0]), static_cast<int>(e[1]), static_cast<int>(e[2])}] = j;
    }
    const Functions functions = static_cast<const Formulas *>(data)->functions(shape, static_cast<int>(n));
    if (std::ssize(functions) != n_functions) return 1;
    for (int64_t i = 0; i < n_functions; ++i) {
      for (const auto &[powers, coefficient] : functions[i].terms()) {
        if (coefficient == 0) continue;
        const int64_t k = i * n_monomials + column.at(powers);
        coefficients[k] = static_cast<double>(coefficient);
        corrections[k] = static_cast<double>(coefficient - coefficients[k]);
      }
    }
    return 0;
  } catch (const std::bad_alloc &) {
    return ENSMAP_ERROR_MEMORY;
  } catch (...) {
    return 2;
  }
}

}  // namespace

ensmap_family family(const char *name, const char *description, const Formulas &formulas) noexcept {
  return {sizeof(ensmap_family), name, description, measure, fill, const_cast<Formulas *>(&formulas)};
}

int on_lines(ensmap_shape shape, int n) { return shape == ENSMAP_SHAPE_LINE ? n : 0; }

int on_simplices(ensmap_shape shape, int n) { return is_simplex(shape) ? lattice_size(shape, n - 1) : 0; }

int cubic_on_lines(ensmap_shape shape, int n) { return n == 4 ? on_lines(shape, n) : 0; }

}  // namespace plugins
