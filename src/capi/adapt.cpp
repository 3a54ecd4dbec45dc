#include <ensmap/adapt.h>

#include <algorithm>

#include "capi/arguments.hpp"
#include "capi/handles.hpp"
#include "solve/adapt/adaptation.hpp"
#include "solve/adapt/estimate.hpp"

using namespace ensmap;
using namespace ensmap::solver;

struct ensmap_adaptation {
  static constexpr const char *noun = "adaptation";
  ContextPointer context;
  Adaptation adaptation;
};

ensmap_status ensmap_adaptation_create(const ensmap_space *space, int64_t n_split, const int64_t *split,
                                       int64_t n_raise_degree, const int64_t *raise_degree,
                                       ensmap_adaptation **adaptation) {
  return create(__func__, space, adaptation, "adaptation", [&] {
    const SpacePointer &coarse = space->space.finished();
    const Index count = coarse->mesh().element_count();
    const Marks marks{
        index_arguments(array_argument(n_split, split, "split"), count, "element"),
        index_arguments(array_argument(n_raise_degree, raise_degree, "raise_degree"), count, "element")};
    return new ensmap_adaptation{space->context, {coarse, marks}};
  });
}

ensmap_status ensmap_adaptation_create_from_indicators(const ensmap_field *field, int64_t n_elements,
                                                       const double *indicators, double fraction,
                                                       ensmap_strategy strategy,
                                                       ensmap_adaptation **adaptation) {
  return create(__func__, field, adaptation, "adaptation", [&] {
    const auto all = finite_array(n_elements, indicators, "indicators", field->field->mesh().element_count());
    const auto negative = std::ranges::find_if(all, [](double value) { return value < 0; });
    if (negative != all.end())
      fail(ENSMAP_ERROR_VALUE, "the indicator of element ", label(negative - all.begin()), " is negative.");
    if (!(fraction > 0 && fraction <= 1))
      fail(ENSMAP_ERROR_VALUE, "the fraction is ", fraction, ", but must be above 0 and at most 1.");
    option_argument(strategy, ENSMAP_STRATEGY_HP, "the strategy", "ENSMAP_STRATEGY");
    const Marks marks = mark(*field->field, all, fraction, strategy);
    return new ensmap_adaptation{field->context, {field->field->map()->space, marks}};
  });
}

ensmap_status ensmap_adaptation_destroy(ensmap_adaptation *adaptation) { return destroy(adaptation); }

ensmap_status ensmap_adaptation_get_space(const ensmap_adaptation *adaptation, ensmap_space **space) {
  return create(__func__, adaptation, space, "space", [&] {
    return new ensmap_space{adaptation->context, ensmap_space::Stages(adaptation->adaptation.fine())};
  });
}

ensmap_status ensmap_adaptation_get_parents(const ensmap_adaptation *adaptation, int64_t n_elements,
                                            int64_t *parents) {
  return guarded(__func__, adaptation, [&] {
    const auto all = adaptation->adaptation.parents();
    std::ranges::transform(all, array_argument(n_elements, parents, "parents", length(all)).begin(), label);
  });
}

ensmap_status ensmap_adaptation_transfer_constraints(const ensmap_adaptation *adaptation,
                                                     const ensmap_constraints *coarse,
                                                     ensmap_constraints **fine) {
  return create(__func__, adaptation, fine, "fine", [&] {
    const Adaptation &inner = adaptation->adaptation;
    if (required(coarse, "coarse").space != inner.coarse())
      fail(ENSMAP_ERROR_VALUE, "the constraints are not on the space that was refined.");
    return new ensmap_constraints{adaptation->context, inner.fine(), inner.transfer(coarse->constraints)};
  });
}

ensmap_status ensmap_adaptation_transfer_field(const ensmap_adaptation *adaptation,
                                               const ensmap_field *coarse, const ensmap_map *map,
                                               ensmap_field **fine, double *mismatch) {
  return guarded(__func__, adaptation, [&] {
    required(fine, "fine");
    auto [field, missed] =
        adaptation->adaptation.transfer(*required(coarse, "coarse").field, required(map, "map").map);
    if (mismatch == nullptr && missed > settings().tolerance) {
      fail(ENSMAP_ERROR_INCONSISTENT, "the map does not hold the field: its nearest field misses by ", missed,
           " of the largest element parameter. Ask for the mismatch to accept that one.");
    }
    *fine = new ensmap_field{map->context, std::move(field)};
    optional_output(mismatch, missed);
  });
}

ensmap_status ensmap_form_estimate_error(const ensmap_form *form, const ensmap_field *field,
                                         int64_t n_elements, double *indicators, double *estimate) {
  return guarded(__func__, form, [&] {
    const Field &solution = *required(field, "field").field;
    optional_array(n_elements, indicators, "indicators", solution.mesh().element_count());
    const std::vector<double> all = error_indicators(form->form, solution);
    std::copy_n(all.begin(), n_elements, indicators);
    optional_output(estimate, root_sum_of_squares(all));
  });
}

ensmap_status ensmap_form_solve_adaptively(const ensmap_form *form, const ensmap_constraints *constraints,
                                           ensmap_strategy strategy, double tolerance, int64_t max_parameters,
                                           ensmap_field **field, double *estimate, int64_t *steps) {
  return guarded(__func__, form, [&] {
    required(field, "field");
    required(constraints, "constraints");
    if (!(tolerance >= 0))
      fail(ENSMAP_ERROR_VALUE, "the tolerance is ", tolerance, ", but must not be negative.");
    if (max_parameters < 1)
      fail(ENSMAP_ERROR_VALUE, "max_parameters is ", max_parameters, ", but must be at least 1.");
    option_argument(strategy, ENSMAP_STRATEGY_HP, "the strategy", "ENSMAP_STRATEGY");
    AdaptiveSolution last = solve_adaptively(form->form, constraints->space, constraints->constraints,
                                             strategy, tolerance, max_parameters);
    *field = new ensmap_field{constraints->context, std::move(last.field)};
    optional_output(estimate, last.estimate);
    optional_output(steps, last.steps);
  });
}
