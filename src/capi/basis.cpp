#include <ensmap/basis.h>

#include <algorithm>
#include <cmath>

#include "basis/association.hpp"
#include "basis/conversion.hpp"
#include "basis/monomial_table.hpp"
#include "capi/arguments.hpp"
#include "capi/handles.hpp"

using namespace ensmap;

namespace {

/// Tuples of so many counts, such as powers. Counts past any limit stay past it.
std::vector<Orders> orders_argument(std::span<const Index> counts, Index variables, const char *name) {
  if (length(counts) % variables != 0) {
    fail(ENSMAP_ERROR_SIZE, name, " has length ", counts.size(), ", which is no multiple of ", variables,
         ".");
  }
  std::vector<Orders> tuples(length(counts) / variables);
  for (Index k = 0; k < length(counts); ++k) {
    if (counts[k] < 0 || counts[k] > max_degree) {
      fail(counts[k] < 0 ? ENSMAP_ERROR_VALUE : ENSMAP_ERROR_LIMIT, "entry ", label(k), " of ", name, " is ",
           counts[k], ", but must be 0 to ", max_degree, ".");
    }
    tuples[k / variables][k % variables] = static_cast<int>(counts[k]);
  }
  return tuples;
}

}  // namespace

ensmap_status ensmap_context_define_basis(ensmap_context *context, const char *name, int64_t variables,
                                          int64_t n_functions, int64_t n_exponents, const int64_t *exponents,
                                          int64_t n_coefficients, const double *coefficients,
                                          int64_t n_denominators, const double *denominators) {
  return guarded(__func__, context, [&] {
    const std::string_view own = text_argument(name, "name");
    if (variables < 1 || variables > 3)
      fail(ENSMAP_ERROR_VALUE, "variables is ", variables, ", but must be 1 to 3.");
    if (count_argument(n_functions, "n_functions") == 0) fail(ENSMAP_ERROR_SIZE, "n_functions is 0.");
    std::vector<Orders> monomials =
        orders_argument(array_argument(n_exponents, exponents, "exponents"), variables, "exponents");
    if (monomials.empty()) {
      if (variables > 1) fail(ENSMAP_ERROR_SIZE, "a table in ", variables, " variables needs its exponents.");
      const Index count = std::max<Index>(n_coefficients / n_functions, 1);
      if (count > max_degree + 1) {
        fail(ENSMAP_ERROR_LIMIT, "the table has degree ", count - 1, ", but the limit is ", max_degree, ".");
      }
      for (int power = 0; power < count; ++power) monomials.push_back({power});
    }
    const auto numerators =
        array_argument(n_coefficients, coefficients, "coefficients", n_functions * length(monomials));
    const auto divisors = optional_array(n_denominators, denominators, "denominators", n_coefficients);
    require_finite(divisors, "denominators");
    change_registry(*context, [&](Registry &registry) {
      registry.define(
          own, rational_table(static_cast<int>(variables), std::move(monomials), numerators, {}, divisors));
    });
  });
}

ensmap_status ensmap_context_name_basis(ensmap_context *context, const char *name,
                                        const ensmap_basis *basis) {
  return guarded(__func__, context, [&] {
    const std::string_view own = text_argument(name, "name");
    const Basis &functions = *required(basis, "basis").basis;
    if (functions.size() > max_table_functions) {
      fail(ENSMAP_ERROR_LIMIT, "the basis has ", functions.size(),
           " functions, but the limit for one table is ", max_table_functions, ". Name its factors instead.");
    }
    change_registry(*context, [&](Registry &registry) { registry.define(own, monomial_form(functions)); });
  });
}

ensmap_status ensmap_basis_create(const ensmap_context *context, const char *use, ensmap_shape shape,
                                  ensmap_basis **basis) {
  return create(__func__, context, basis, "basis", [&] {
    return new ensmap_basis{
        context->context, context->context->registry->find(text_argument(use, "use"), shape_argument(shape))};
  });
}

ensmap_status ensmap_basis_create_nodal(const ensmap_basis *basis, int64_t n_local, const double *local,
                                        int64_t n_derivatives, const int64_t *derivatives,
                                        ensmap_basis **nodal) {
  return create(__func__, basis, nodal, "nodal", [&] {
    const Index dimension = basis->basis->space().variables();
    const auto coordinates = finite_array(n_local, local, "local", basis->basis->size() * dimension);
    constexpr double farthest = 1e6;  // In widths of the element.
    const auto far = std::ranges::find_if(coordinates, [](double x) { return std::abs(x) > farthest; });
    if (far != coordinates.end()) {
      fail(ENSMAP_ERROR_LIMIT, "entry ", label(far - coordinates.begin()), " of local is ", *far,
           ", but local coordinates run from 0 to 1, and the limit is 1e6.");
    }
    const std::vector<Orders> orders = orders_argument(
        optional_array(n_derivatives, derivatives, "derivatives", n_local), dimension, "derivatives");
    std::vector<PointValue> nodes(basis->basis->size());
    for (Index k = 0; k < n_local; ++k) nodes[k / dimension].at[k % dimension] = coordinates[k];
    for (Index i = 0; i < length(orders); ++i) nodes[i].derivative = orders[i];
    return new ensmap_basis{basis->context, nodal_basis(*basis->basis, nodes)};
  });
}

ensmap_status ensmap_basis_destroy(ensmap_basis *basis) { return destroy(basis); }

ensmap_status ensmap_basis_get_sizes(const ensmap_basis *basis, ensmap_shape *shape,
                                     int64_t *element_dimension, int64_t *n_functions, int64_t *n_monomials,
                                     int64_t *degree) {
  return guarded(__func__, basis, [&] {
    const Basis &functions = *basis->basis;
    optional_output(shape, functions.shape());
    optional_output(element_dimension, functions.space().variables());
    optional_output(n_functions, functions.size());
    optional_output(n_monomials, functions.space().size());
    optional_output(degree, functions.space().highest_degree());
  });
}

ensmap_status ensmap_basis_get_name(const ensmap_basis *basis, int64_t capacity, char *text,
                                    int64_t *length) {
  return guarded(__func__, basis, [&] { text_output(basis->basis->name(), capacity, text, length); });
}

ensmap_status ensmap_basis_get_table(const ensmap_basis *basis, int64_t n_exponents, int64_t *exponents,
                                     int64_t n_coefficients, double *coefficients) {
  return guarded(__func__, basis, [&] {
    const Index columns = basis->basis->space().size();
    const Index variables = basis->basis->space().variables();
    const auto powers = optional_array(n_exponents, exponents, "exponents", columns * variables);
    const auto entries =
        array_argument(n_coefficients, coefficients, "coefficients", basis->basis->size() * columns);
    const MonomialTable table = monomial_form(*basis->basis);
    for (Index k = 0; k < length(powers); ++k) powers[k] = table.monomials[k / variables][k % variables];
    // Adding 0 turns -0 into 0.
    std::ranges::transform(table.coefficients.values(), entries.begin(),
                           [](Quad entry) { return static_cast<double>(entry) + 0.0; });
  });
}

ensmap_status ensmap_basis_get_homes(const ensmap_basis *basis, int64_t n_dimensions, int64_t *dimensions,
                                     int64_t n_vertices, int64_t *vertices) {
  return guarded(__func__, basis, [&] {
    const Basis &functions = *basis->basis;
    array_argument(n_dimensions, dimensions, "dimensions", functions.size());
    array_argument(n_vertices, vertices, "vertices", functions.size());
    Index i = 0;
    for (const std::optional<Home> &home : single_homes(functions)) {
      dimensions[i] = home ? home->dimension : -1;
      vertices[i++] = home ? reference(functions.shape()).parts[home->dimension][home->part].mask : 0;
    }
  });
}

ensmap_status ensmap_basis_get_properties(const ensmap_basis *basis, int64_t *sums_to_one,
                                          double *condition) {
  return guarded(__func__, basis, [&] {
    const bool unity = ensmap::sums_to_one(*basis->basis);
    if (condition != nullptr) *condition = condition_number(*basis->basis);
    optional_output(sums_to_one, unity);
  });
}
