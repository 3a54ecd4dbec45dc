/* Solves -u'' = 2 on [0, 3] with C1 cubics and u = 0 at the ends. Prints the number of parameters, u and u'
 * at x = 1/2, and the integral of a fit to some values of u. */
#include <ensmap/ensmap.h>
#include <stdio.h>

static int32_t two(void *data, int64_t n_points, int64_t dimension, const double *points,
                   int64_t n_components, double *values) {
  (void)dimension, (void)points;
  for (int64_t k = 0; k < n_points * n_components; ++k) values[k] = *(const double *)data;
  return 0;
}

/* Figures are asked for by name, so their names are released too. */
static int lacks_a_figure(const ensmap_map *map, const ensmap_audit *audit, const ensmap_fit *fit) {
  static const char *const of_map[] = {"elements", "element_parameters", "ensemble_parameters",
                                       "entries",  "max_support",        "redundant_equations",
                                       "residual", "rank_margin",        "factored",
                                       "warnings", "topology_seconds",   "map_seconds",
                                       NULL};
  static const char *const of_audit[] = {"violation",   "value_jump", "slope_jump", "curvature_jump",
                                         "interfaces",  "places",     "parameters", "dependent_parameters",
                                         "rank_margin", NULL};
  static const char *const of_fit[] = {"points",    "rms_residual",   "max_residual", "empty_elements",
                                       "smoothing", "validation_rms", "iterations",   NULL};
  double figure = 0;
  int failed = 0;
  for (int k = 0; of_map[k]; ++k) failed |= ensmap_map_get_figure(map, of_map[k], &figure);
  for (int k = 0; of_audit[k]; ++k) failed |= ensmap_audit_get_figure(audit, of_audit[k], &figure);
  for (int k = 0; of_fit[k]; ++k) failed |= ensmap_fit_get_figure(fit, of_fit[k], &figure);
  return failed;
}

int main(void) {
  const double x[] = {0, 1, 3}, one = 1, half = 0.5;
  const double at[] = {0.25, 0.5, 1, 2, 2.5}, data[] = {0.6875, 1.25, 2, 2, 1.25};
  const int64_t lines[] = {0, 1, 1, 2};
  double source = 2, value = 0, slope = 0, fitted = 0;
  int64_t parameters = 0, outside = 0;
  ensmap_context *context = NULL;
  ensmap_mesh *mesh = NULL;
  ensmap_space *space = NULL;
  ensmap_constraints *ends = NULL;
  ensmap_map *map = NULL;
  ensmap_form *form = NULL;
  ensmap_field *solution = NULL, *curve = NULL;
  ensmap_audit *audit = NULL;
  ensmap_fit *fit = NULL;
  const int failed =
      ensmap_context_create(&context) || ensmap_mesh_create(context, 1, 3, x, &mesh) ||
      ensmap_mesh_add_elements(mesh, ENSMAP_SHAPE_LINE, 4, lines) ||
      ensmap_space_create(mesh, "cubic-Bezier", 1, &space) ||
      ensmap_space_set_continuity(space, NULL, 1, ENSMAP_COORDINATES_GLOBAL, 0, 0) ||
      ensmap_constraints_create(space, &ends) ||
      ensmap_constraints_add_boundary_value(ends, NULL, "all", 0, NULL, 0, 0, NULL) ||
      ensmap_map_create(space, ends, &map) || ensmap_map_get_sizes(map, NULL, &parameters, NULL) ||
      ensmap_form_create(context, &form) ||
      ensmap_form_add_constant(form, ENSMAP_INTEGRAL_STIFFNESS, NULL, 1, &one) ||
      ensmap_form_add_function(form, ENSMAP_INTEGRAL_SOURCE, NULL, 1, two, &source) ||
      ensmap_form_solve(form, map, &solution) ||
      ensmap_field_evaluate_at(solution, 0, 1, &half, 1, &value, 1, &slope, 0, NULL, 0, NULL, &outside) ||
      ensmap_fit_create(map, &fit) ||
      ensmap_fit_solve_values(fit, 5, at, 5, data, 0, NULL, 0, NULL, &curve) ||
      ensmap_field_integrate(curve, NULL, 0, 1, &fitted) || ensmap_audit_create(map, 2, &audit) ||
      lacks_a_figure(map, audit, fit);
  if (failed) puts(ensmap_error_message());
  printf("%d %.17g %.17g %.17g\n", (int)parameters, value, slope, fitted);
  ensmap_audit_destroy(audit);
  ensmap_fit_destroy(fit);
  ensmap_field_destroy(curve);
  ensmap_field_destroy(solution);
  ensmap_form_destroy(form);
  ensmap_map_destroy(map);
  ensmap_constraints_destroy(ends);
  ensmap_space_destroy(space);
  ensmap_mesh_destroy(mesh);
  ensmap_context_destroy(context);
  return failed;
}
