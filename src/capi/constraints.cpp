#include <ensmap/constraints.h>

#include <algorithm>

#include "capi/arguments.hpp"
#include "capi/handles.hpp"
#include "mesh/geometry/geometry.hpp"

using namespace ensmap;

namespace {

Sums &sums_of(ensmap_constraints &handle, ensmap_role role) {
  option_argument(role, ENSMAP_ROLE_CONSTRAINT, "role", "ENSMAP_ROLE");
  return role == ENSMAP_ROLE_PARAMETER ? handle.constraints.parameters : handle.constraints.constraints;
}

const char *noun_of(ensmap_role role) { return role == ENSMAP_ROLE_PARAMETER ? "parameter" : "constraint"; }

/// The terms of one call, which join the set only once all are found good.
Array<Term> terms_argument(ensmap_constraints &handle, ensmap_role role, Index count, const Index *equations,
                           const Index *components, const double *weights) {
  const Index before = sums_of(handle, role).count;
  Array<Term> terms(count_argument(count, "n_terms"));
  count_argument(equations == nullptr ? before + count : 0, "the number of equations");
  if (weights != nullptr) finite_array(count, weights, "weights");
  for (Index k = 0; k < count; ++k) {
    Term &term = terms[k];
    term.equation = equations == nullptr ? static_cast<Id>(before + k)
                                         : index_argument(equations[k], max_count, noun_of(role));
    if (components != nullptr)
      term.component = index_argument(components[k], handle.space->components(), "component");
    if (weights != nullptr) term.weight = weights[k];
  }
  return terms;
}

void set_elements(std::span<Term> terms, const Mesh &mesh, const Index *elements) {
  array_argument(length(terms), elements, "elements");
  for (Index k = 0; k < length(terms); ++k)
    terms[k].element = index_argument(elements[k], mesh.element_count(), "element");
}

void set_derivatives(std::span<Term> terms, const Mesh &mesh, Index count, const Index *derivatives,
                     bool global) {
  const Index directions = derivative_directions(mesh, global);
  if (count != 0 && count != directions && count != directions * length(terms)) {
    fail(ENSMAP_ERROR_SIZE, "derivatives has length ", count, ", but with ", directions,
         " directions must have length 0, ", directions, " or ", directions * length(terms), ".");
  }
  const std::span<const Index> given = array_argument(count, derivatives, "derivatives");
  for (Index k = 0; k < count; ++k) {
    if (given[k] >= 0 && given[k] <= max_degree) continue;
    fail(ENSMAP_ERROR_VALUE, "entry ", label(k), " of derivatives is ", given[k], ", but must be from 0 to ",
         max_degree, ".");
  }
  for (Index k = 0; k < length(terms); ++k) {
    terms[k].global = global;
    for (Index i = 0; i < directions && count > 0; ++i) {
      terms[k].derivative[i] = static_cast<int>(given[count == directions ? i : k * directions + i]);
    }
  }
}

void add_terms(Sums &sums, Array<Term> terms) {
  Index count = sums.count;
  for (const Term &term : terms) count = std::max(count, Index{term.equation} + 1);
  if (sums.terms.empty()) {
    sums.terms = std::move(terms);
  } else {
    sums.terms.insert(sums.terms.end(), terms.begin(), terms.end());
  }
  sums.count = count;
}

}  // namespace

ensmap_status ensmap_constraints_create(const ensmap_space *space, ensmap_constraints **constraints) {
  return create(__func__, space, constraints, "constraints", [&] {
    return new ensmap_constraints{space->context, space->space.finished(), {}};
  });
}

ensmap_status ensmap_constraints_destroy(ensmap_constraints *constraints) { return destroy(constraints); }

ensmap_status ensmap_constraints_add_local_terms(ensmap_constraints *constraints, ensmap_role role,
                                                 int64_t n_terms, const int64_t *equations,
                                                 const int64_t *elements, const int64_t *components,
                                                 const double *weights, int64_t n_local, const double *local,
                                                 int64_t n_derivatives, const int64_t *derivatives,
                                                 ensmap_coordinates coordinates) {
  return guarded(__func__, constraints, [&] {
    Array<Term> terms = terms_argument(*constraints, role, n_terms, equations, components, weights);
    const Mesh &mesh = constraints->space->mesh();
    set_elements(terms, mesh, elements);
    finite_array(n_local, local, "local", n_terms * mesh.dimension());
    for (Index k = 0; k < n_terms; ++k) terms[k].at = point_from(local, k, mesh.dimension());
    set_derivatives(terms, mesh, n_derivatives, derivatives, global_argument(coordinates));
    add_terms(sums_of(*constraints, role), std::move(terms));
  });
}

ensmap_status ensmap_constraints_add_position_terms(ensmap_constraints *constraints, ensmap_role role,
                                                    int64_t n_terms, const int64_t *equations,
                                                    const int64_t *components, const double *weights,
                                                    int64_t n_positions, const double *positions,
                                                    int64_t n_derivatives, const int64_t *derivatives,
                                                    ensmap_coordinates coordinates) {
  return guarded(__func__, constraints, [&] {
    Array<Term> terms = terms_argument(*constraints, role, n_terms, equations, components, weights);
    const Mesh &mesh = constraints->space->mesh();
    set_derivatives(terms, mesh, n_derivatives, derivatives, global_argument(coordinates));
    require_coordinates(mesh.data(), "a term at a position");
    locate_terms(mesh, finite_array(n_positions, positions, "positions", n_terms * mesh.space_dimension()),
                 terms);
    add_terms(sums_of(*constraints, role), std::move(terms));
  });
}

ensmap_status ensmap_constraints_add_element_terms(ensmap_constraints *constraints, ensmap_role role,
                                                   int64_t n_terms, const int64_t *equations,
                                                   const int64_t *elements, const int64_t *components,
                                                   const double *weights, const int64_t *functions) {
  return guarded(__func__, constraints, [&] {
    Array<Term> terms = terms_argument(*constraints, role, n_terms, equations, components, weights);
    set_elements(terms, constraints->space->mesh(), elements);
    array_argument(n_terms, functions, "functions");
    for (Index k = 0; k < n_terms; ++k) {
      const Id element = terms[k].element;
      try {
        terms[k].function =
            index_argument(functions[k], constraints->space->basis(element).size(), "function");
      } catch (const Error &error) {
        fail(error.status(), "in element ", label(element), " ", error.what());
      }
    }
    add_terms(sums_of(*constraints, role), std::move(terms));
  });
}

ensmap_status ensmap_constraints_set_constants(ensmap_constraints *constraints, int64_t first,
                                               int64_t n_constants, const double *constants) {
  return guarded(__func__, constraints, [&] {
    Sums &sums = constraints->constraints.constraints;
    const auto given = array_argument(count_argument(n_constants, "n_constants"), constants, "constants");
    if (given.empty()) return;
    const Id begin = index_argument(first, sums.count, "constraint");
    const Id last = index_argument(first + n_constants - 1, sums.count, "constraint");
    require_finite(given, "constants");
    std::map<Id, double> values;
    for (Id k = begin; k <= last; ++k) {
      if (given[k - begin] != 0) values.emplace_hint(values.end(), k, given[k - begin]);
    }
    sums.constants.erase(sums.constants.lower_bound(begin), sums.constants.upper_bound(last));
    sums.constants.merge(values);
  });
}

ensmap_status ensmap_constraints_set_name(ensmap_constraints *constraints, ensmap_role role, int64_t equation,
                                          const char *name) {
  return guarded(__func__, constraints, [&] {
    Sums &sums = sums_of(*constraints, role);
    const Id number = index_argument(equation, sums.count, noun_of(role));
    sums.names.insert_or_assign(number, text_argument(name, "name"));
  });
}

ensmap_status ensmap_constraints_get_sizes(const ensmap_constraints *constraints, int64_t *n_parameters,
                                           int64_t *n_constraints, int64_t *n_conditions) {
  return guarded(__func__, constraints, [&] {
    optional_output(n_parameters, constraints->constraints.parameters.count);
    optional_output(n_constraints, constraints->constraints.constraints.count);
    optional_output(n_conditions, constraints->constraints.boundary.size());
  });
}

ensmap_status ensmap_constraints_set_solve(ensmap_constraints *constraints, ensmap_method method,
                                           ensmap_underdetermined underdetermined,
                                           ensmap_inconsistent inconsistent, double tolerance) {
  return guarded(__func__, constraints, [&] {
    option_argument(method, ENSMAP_METHOD_SVD, "method", "ENSMAP_METHOD");
    option_argument(underdetermined, ENSMAP_UNDERDETERMINED_ADD_PARAMETERS, "underdetermined",
                    "ENSMAP_UNDERDETERMINED");
    option_argument(inconsistent, ENSMAP_INCONSISTENT_LEAST_SQUARES, "inconsistent", "ENSMAP_INCONSISTENT");
    if (tolerance != 0 && !is_usable_tolerance(tolerance)) {
      fail(ENSMAP_ERROR_VALUE, "the tolerance is ", tolerance, ", but must be 0 or from 1e-15 to 1e-3.");
    }
    constraints->constraints.solve = {method, underdetermined, inconsistent, tolerance};
  });
}
