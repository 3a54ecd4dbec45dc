#include <ensmap/form.h>

#include <algorithm>

#include "capi/arguments.hpp"
#include "capi/handles.hpp"
#include "solve/forms/element_system.hpp"
#include "solve/forms/solution.hpp"

using namespace ensmap;
using namespace ensmap::solver;

namespace {

Integral integral_argument(ensmap_integral kind, const char *group, Index width) {
  option_argument(kind, ENSMAP_INTEGRAL_FLUX_VECTOR, "the integral", "ENSMAP_INTEGRAL");
  Integral integral{kind, optional_text(group), width, {}, {}};
  if (width < 1 || width > Index{3} * max_components)
    fail(ENSMAP_ERROR_SIZE, integral.name(), " has ", width, " values, but must have 1 to ",
         3 * max_components, ".");
  return integral;
}

}  // namespace

ensmap_status ensmap_form_create(const ensmap_context *context, ensmap_form **form) {
  return create(__func__, context, form, "form", [&] { return new ensmap_form{context->context, {}}; });
}

ensmap_status ensmap_form_destroy(ensmap_form *form) { return destroy(form); }

ensmap_status ensmap_form_add_constant(ensmap_form *form, ensmap_integral integral, const char *group,
                                       int64_t n_values, const double *values) {
  return guarded(__func__, form, [&] {
    Integral term = integral_argument(integral, group, n_values);
    finite_array(n_values, values, "values");
    term.constant.assign(values, values + n_values);
    form->form.integrals.push_back(std::move(term));
  });
}

ensmap_status ensmap_form_add_function(ensmap_form *form, ensmap_integral integral, const char *group,
                                       int64_t width, ensmap_function function, void *data) {
  return guarded(__func__, form, [&] {
    Integral term = integral_argument(integral, group, width);
    required(function, "function");
    term.function = {function, data};
    form->form.integrals.push_back(std::move(term));
  });
}

ensmap_status ensmap_form_set_quadrature(ensmap_form *form, int64_t gauss) {
  return guarded(__func__, form, [&] {
    if (gauss < 0 || gauss > 64)
      fail(ENSMAP_ERROR_VALUE, "the rule has ", gauss,
           " points, but must have 1 to 64, or 0 for the default.");
    form->form.points = static_cast<int>(gauss);
  });
}

ensmap_status ensmap_form_integrate(const ensmap_form *form, const ensmap_space *space, int64_t first,
                                    int64_t n_elements, int64_t n_matrices, double *matrices, int64_t n_loads,
                                    double *loads) {
  return guarded(__func__, form, [&] {
    const SpacePointer &on = required(space, "space").space.finished();
    const Index begin = run_argument(first, n_elements, on->mesh().element_count());
    const auto order = [&](Index element) { return on->row(element + 1) - on->row(element); };
    std::vector<Index> start{0};
    for (Index element = begin; element < begin + n_elements; ++element)
      start.push_back(start.back() + order(element) * order(element));
    optional_array(n_matrices, matrices, "matrices", start.back());
    optional_array(n_loads, loads, "loads", on->row(begin + n_elements) - on->row(begin));

    // Held back, because a callback may fail or cancel when some elements are done.
    Array<double> held_matrices(n_matrices);
    Array<double> held_loads(n_loads);
    const Integrator integrator(form->form, on, n_matrices != 0, n_loads != 0);
    for_each_element(
        integrator, begin, begin + n_elements, "integrating", [&](Index element, ElementSystem &local) {
          const LocalSystem system = local.whole();
          const Index n = order(element);
          for (Index i = 0; i < n && n_matrices != 0; ++i) {
            double *row = held_matrices.data() + start[element - begin] + i * n;
            for (Index j = 0; j < n; ++j) row[j] = system.matrix.data != nullptr ? system.matrix(i, j) : 0;
          }
          for (Index i = 0; i < n && n_loads != 0; ++i)
            held_loads[on->row(element) - on->row(begin) + i] = system.load != nullptr ? system.load[i] : 0;
        });
    std::ranges::copy(held_matrices, matrices);
    std::ranges::copy(held_loads, loads);
  });
}

ensmap_status ensmap_form_assemble(const ensmap_form *form, const ensmap_assembler *assembler,
                                   int64_t n_entries, double *values, int64_t n_ensemble, double *load) {
  return guarded(__func__, form, [&] {
    const Assembler &inner = required(assembler, "assembler").assembler;
    if (inner.partition().per_element() == 0)
      fail(ENSMAP_ERROR_STATE,
           "the assembler has the caller's own elements. Make it with ensmap_assembler_create().");
    const SystemView system = system_argument(inner, n_entries, values, n_ensemble, load);
    const bool with_matrix = n_entries != 0 || !inner.map()->sparse().constants.empty();
    assemble(Integrator(form->form, inner.map()->space, with_matrix, n_ensemble != 0), inner, system);
  });
}

ensmap_status ensmap_form_multiply(const ensmap_form *form, const ensmap_map *map, int64_t n_ensemble,
                                   const double *x, double *product) {
  return guarded(__func__, form, [&] {
    const Map &inner = *required(map, "map").map;
    const Integrator integrator(form->form, space_of(inner, "a form"), true, false);
    const auto vector = finite_array(n_ensemble, x, "x", inner.columns());
    const auto result = array_argument(n_ensemble, product, "product");
    Array<double> u(inner.rows());
    inner.apply(vector, u, false);
    inner.apply_transpose(multiply_elements(integrator, u), result);
  });
}

ensmap_status ensmap_form_solve(const ensmap_form *form, const ensmap_map *map, ensmap_field **field) {
  return create(__func__, form, field, "field", [&] {
    const MapPointer &inner = required(map, "map").map;
    return new ensmap_field{map->context, solve_form(form->form, inner)};
  });
}

ensmap_status ensmap_field_measure_error(const ensmap_field *field, ensmap_function exact,
                                         ensmap_function gradient, void *data, double *l2, double *h1,
                                         double *largest) {
  return guarded(__func__, field, [&] {
    if (h1 != nullptr && exact != nullptr && gradient == nullptr)
      fail(ENSMAP_ERROR_NULL, "gradient is NULL, but h1 needs it. Pass NULL for h1 to go without.");
    const ErrorNorms norms =
        error_norms(*field->field, {exact, data}, {h1 != nullptr ? gradient : nullptr, data});
    optional_output(l2, norms.l2);
    optional_output(h1, norms.h1);
    optional_output(largest, norms.largest);
  });
}
