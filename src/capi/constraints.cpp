#include <ensmap/constraints.h>

#include <algorithm>

#include "capi/arguments.hpp"
#include "capi/constraints_handle.hpp"
#include "capi/handles.hpp"
#include "mesh/geometry/geometry.hpp"

using namespace ensmap;

namespace {

void require_option(int32_t value, int32_t last, const char *name, const char *prefix) {
  if (value >= 0 && value <= last) return;
  fail(ENSMAP_ERROR_VALUE, name, " is ", value, ", which is none of the ", prefix, " constants.");
}

Sums &sums_of(ensmap_constraints &handle, ensmap_role role) {
  require_option(role, ENSMAP_ROLE_CONSTRAINT, "role", "ENSMAP_ROLE");
  return role == ENSMAP_ROLE_PARAMETER ? handle.constraints.parameters : handle.constraints.constraints;
}

const char *noun_of(ensmap_role role) { return role == ENSMAP_ROLE_PARAMETER ? "parameter" : "constraint"; }

/// The terms of one call, which join the set only once all are found good.
class NewTerms {
 public:
  NewTerms(ensmap_constraints &handle, ensmap_role role, Index count, const Index *equations,
           const Index *components, const double *weights)
      : space_(*handle.space), sums_(sums_of(handle, role)), terms_(count_argument(count, "n_terms")) {
    count_argument(equations == nullptr ? sums_.count + count : 0, "the number of equations");
    if (weights != nullptr) require_finite({weights, terms_.size()}, "weights");
    for (Index k = 0; k < count; ++k) {
      Term &term = terms_[k];
      term.equation = equations == nullptr ? static_cast<Id>(sums_.count + k)
                                           : index_argument(equations[k], max_count, noun_of(role));
      if (components != nullptr)
        term.component = index_argument(components[k], space_.components(), "component");
      if (weights != nullptr) term.weight = weights[k];
    }
  }

  void set_elements(const Index *elements) {
    auto term = terms_.begin();
    for (const Index element : array_argument(length(terms_), elements, "elements")) {
      term++->element = index_argument(element, space_.mesh().element_count(), "element");
    }
  }

  void set_functions(const Index *functions) {
    auto term = terms_.begin();
    for (const Index function : array_argument(length(terms_), functions, "functions")) {
      try {
        term->function = index_argument(function, space_.basis(term->element).size(), "function");
      } catch (const Error &error) {
        fail(error.status(), "in element ", label(term->element), " ", error.what());
      }
      ++term;
    }
  }

  void set_local_coordinates(Index count, const double *coordinates) {
    const int dimension = space_.mesh().dimension();
    const std::span<const double> given = coordinates_argument(count, coordinates, "local", dimension);
    for (Index k = 0; k < length(terms_); ++k)
      std::copy_n(&given[k * dimension], dimension, terms_[k].at.begin());
  }

  void set_positions(Index count, const double *coordinates) {
    require_coordinates(space_.mesh().data(), "a term at a position");
    locate_terms(space_.mesh(),
                 coordinates_argument(count, coordinates, "positions", space_.mesh().space_dimension()),
                 terms_);
  }

  void set_derivatives(Index count, const Index *derivatives, ensmap_coordinates coordinates) {
    if (coordinates != ENSMAP_COORDINATES_GLOBAL && coordinates != ENSMAP_COORDINATES_ELEMENT) {
      fail(ENSMAP_ERROR_VALUE, "coordinates is ", coordinates,
           ", but must name global or element coordinates.");
    }
    const bool global = coordinates == ENSMAP_COORDINATES_GLOBAL;
    const Index directions = derivative_directions(space_.mesh(), global);
    if (count != 0 && count != directions && count != directions * length(terms_)) {
      fail(ENSMAP_ERROR_SIZE, "derivatives has length ", count, ", but with ", directions,
           " directions must have length 0, ", directions, " or ", directions * length(terms_), ".");
    }
    const std::span<const Index> given = array_argument(count, derivatives, "derivatives");
    for (Index k = 0; k < count; ++k) {
      if (given[k] >= 0 && given[k] <= max_degree) continue;
      fail(ENSMAP_ERROR_VALUE, "entry ", label(k), " of derivatives is ", given[k],
           ", but must be from 0 to ", max_degree, ".");
    }
    for (Index k = 0; k < length(terms_); ++k) {
      terms_[k].global = global;
      for (Index i = 0; i < directions && count > 0; ++i) {
        terms_[k].derivative[i] = static_cast<int>(given[count == directions ? i : k * directions + i]);
      }
    }
  }

  void commit() {
    Index count = sums_.count;
    for (const Term &term : terms_) count = std::max(count, Index{term.equation} + 1);
    if (sums_.terms.empty()) {
      sums_.terms = std::move(terms_);
    } else {
      sums_.terms.insert(sums_.terms.end(), terms_.begin(), terms_.end());
    }
    sums_.count = count;
  }

 private:
  std::span<const double> coordinates_argument(Index count, const double *coordinates, const char *name,
                                               int dimension) const {
    const auto given = array_argument(count, coordinates, name, length(terms_) * dimension);
    require_finite(given, name);
    return given;
  }

  const Space &space_;
  Sums &sums_;
  Array<Term> terms_;
};

}  // namespace

ensmap_status ensmap_constraints_create(const ensmap_space *space, ensmap_constraints **constraints) {
  return guarded(__func__, space, [&] {
    required(constraints, "constraints");
    *constraints = new ensmap_constraints{space->context, space->space.finished(), {}};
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
    NewTerms terms(*constraints, role, n_terms, equations, components, weights);
    terms.set_elements(elements);
    terms.set_local_coordinates(n_local, local);
    terms.set_derivatives(n_derivatives, derivatives, coordinates);
    terms.commit();
  });
}

ensmap_status ensmap_constraints_add_position_terms(ensmap_constraints *constraints, ensmap_role role,
                                                    int64_t n_terms, const int64_t *equations,
                                                    const int64_t *components, const double *weights,
                                                    int64_t n_positions, const double *positions,
                                                    int64_t n_derivatives, const int64_t *derivatives,
                                                    ensmap_coordinates coordinates) {
  return guarded(__func__, constraints, [&] {
    NewTerms terms(*constraints, role, n_terms, equations, components, weights);
    terms.set_derivatives(n_derivatives, derivatives, coordinates);
    terms.set_positions(n_positions, positions);
    terms.commit();
  });
}

ensmap_status ensmap_constraints_add_element_terms(ensmap_constraints *constraints, ensmap_role role,
                                                   int64_t n_terms, const int64_t *equations,
                                                   const int64_t *elements, const int64_t *components,
                                                   const double *weights, const int64_t *functions) {
  return guarded(__func__, constraints, [&] {
    NewTerms terms(*constraints, role, n_terms, equations, components, weights);
    terms.set_elements(elements);
    terms.set_functions(functions);
    terms.commit();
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
    sums.names.insert_or_assign(number, std::string(text_argument(name, "name")));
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
    require_option(method, ENSMAP_METHOD_SVD, "method", "ENSMAP_METHOD");
    require_option(underdetermined, ENSMAP_UNDERDETERMINED_ADD_PARAMETERS, "underdetermined",
                   "ENSMAP_UNDERDETERMINED");
    require_option(inconsistent, ENSMAP_INCONSISTENT_LEAST_SQUARES, "inconsistent", "ENSMAP_INCONSISTENT");
    if (tolerance != 0 && !is_usable_tolerance(tolerance)) {
      fail(ENSMAP_ERROR_VALUE, "the tolerance is ", tolerance, ", but must be 0 or from 1e-15 to 1e-3.");
    }
    constraints->constraints.solve = {method, underdetermined, inconsistent, tolerance};
  });
}
