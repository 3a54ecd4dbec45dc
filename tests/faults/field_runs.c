/* Runs that evaluate, search, assemble, solve and fit. */
#include "faults/run.h"

#define GLOBAL ENSMAP_COORDINATES_GLOBAL

/* Uses 8 numbers of room for each point. */
static void evaluate_points(Run *run, int64_t n) {
  const ensmap_field *field = random_field(run, grid_map(run, 2, 3, "Bezier-3", 0));
  const ensmap_mesh *mesh = *run->made.mesh;
  const double *x = run->random;
  double *out = run->reals;
  TRY(ensmap_field_evaluate(field, GLOBAL, n, run->zeros, 2 * n, x, n, out, 2 * n, out + n, 4 * n,
                            out + 3 * n));
  TRY(ensmap_field_evaluate_in_each(field, GLOBAL, 2, NULL, n, x + 1, n, out, 0, NULL, 0, NULL));
  TRY(ensmap_field_evaluate_at(field, 0, 2 * n, x, n, out, 2 * n, out + n, 0, NULL, n, out + 3 * n, run->n));
  TRY(ensmap_mesh_evaluate(mesh, n, run->zeros, 2 * n, x, 2 * n, out, 4 * n, out + 2 * n, 0, NULL, 0, NULL));
  TRY(ensmap_mesh_find_points(mesh, 2 * n, x, n, run->ints, 2 * n, out, n, out + 2 * n, run->n));
}

static void evaluation(Run *run) {
  Handles *made = &run->made;
  evaluate_points(run, 6);
  LONG(
      ensmap_mesh_find_nearest(*made->mesh, "xmin", 0, 4, run->random, 2, run->ints, 4, run->reals, 0, NULL));
  LONG(ensmap_field_integrate(*made->field, NULL, 0, 1, run->reals));
  TRY(ensmap_mesh_measure(*made->mesh, "all", 0, run->reals));
  TRY(ensmap_field_create(*made->map, 1, columns_of(*made->map), run->random, made->field + 1));
  TRY(ensmap_field_create_basis_function(*made->map, 2, made->field + 2));
  see_field(run, made->field[2]);
  TRY(ensmap_field_get_map(*made->field, made->map + 1));
}

static void large_evaluation(Run *run) {
  enum { POINTS = 17000 };
  evaluate_points(run, POINTS);
  SURE(ensmap_basis_create(run->context, "Bezier-3", ENSMAP_SHAPE_LINE, run->made.basis));
  TRY(ensmap_basis_tabulate(*run->made.basis, POINTS, run->random, 3 * (int64_t)POINTS, run->reals, 0, NULL,
                            0, NULL));
}

/* The first form: a Laplacian with a mass term, and a source that the caller computes. */
static ensmap_form *poisson_form(Run *run) {
  const double one = 1;
  ensmap_form **form = run->made.form;
  TRY(ensmap_form_create(run->context, form));
  TRY(ensmap_form_add_constant(*form, ENSMAP_INTEGRAL_STIFFNESS, NULL, 1, &one));
  TRY(ensmap_form_add_constant(*form, ENSMAP_INTEGRAL_ROBIN, "xmax", 1, &one));
  TRY(ensmap_form_add_function(*form, ENSMAP_INTEGRAL_SOURCE, NULL, 1, parabola, run));
  return *form;
}

/* The second map: the first, with u = 1 on one side. */
static ensmap_map *held_map(Run *run) {
  Handles *made = &run->made;
  SURE(ensmap_constraints_create(*made->space, made->constraints));
  SURE(ensmap_constraints_add_boundary_value(*made->constraints, NULL, "xmin", 0, NULL, 0, 1, NULL));
  SURE(ensmap_map_create(*made->space, *made->constraints, made->map + 1));
  return made->map[1];
}

/* Sums are added to outputs that are zero at first, and then to those sums. */
static void assemble_grid(Run *run, int64_t cells) {
  const int64_t elements = cells * cells;
  grid_map(run, 2, cells, "Lagrange-2", 0);
  const ensmap_map *map = held_map(run);
  const ensmap_form *form = poisson_form(run);
  TRY(ensmap_assembler_create(map, ENSMAP_PACKING_ROWS, ENSMAP_LAYOUT_CSR, run->made.assembler));
  const ensmap_assembler *assembler = *run->made.assembler;
  TRY(ensmap_assembler_get_sizes(assembler, run->n, run->n + 1, run->n + 2, run->n + 3));
  const int64_t n = run->n[0], entries = run->n[1];
  double *out = run->reals;
  TRY(ensmap_assembler_get_pattern(assembler, n + 1, run->ints, entries, run->ints + n + 1));
  LONG(ensmap_form_assemble(form, assembler, entries, out, n, out + entries));
  LONG(ensmap_form_assemble(form, assembler, entries, out, n, out + entries));
  TRY(ensmap_assembler_add_elements(assembler, 0, elements, 16 * elements, run->random, 4 * elements,
                                    run->random, entries, out, n, out + entries));
  TRY(ensmap_assembler_add_elements(assembler, 0, 2, 32, run->random, 8, run->random, entries, out, n,
                                    out + entries));
  TRY(ensmap_assembler_multiply(assembler, 16 * elements, run->random, n, run->random, out));
  LONG(ensmap_form_integrate(form, *run->made.space, 0, elements, 16 * elements, out, 4 * elements,
                             out + 16 * elements));
  TRY(ensmap_form_multiply(form, map, n, run->random, out));
}

static void assembly(Run *run) {
  int64_t diagonal[17];
  for (int64_t k = 0; k < 17; ++k) diagonal[k] = k;
  assemble_grid(run, 2);
  TRY(ensmap_assembler_condense(*run->made.assembler, 0, 16, run->reals, 4, run->reals + 16, run->ints,
                                run->n));
  TRY(ensmap_map_condense(run->made.map[1], 16, diagonal, 16, diagonal, run->random, run->random, 6,
                          run->ints, 40, run->ints + 7, run->reals, run->reals + 40, run->n));
}

static void large_assembly(Run *run) { assemble_grid(run, 24); }

/* The caller's function is sampled in more than one batch, so it can fail when part of the sum is done. */
static void batched_assembly(Run *run) {
  enum { CELLS = 4200 };
  const ensmap_map *map = grid_map(run, 1, CELLS, "Bezier-16", 0);
  const int64_t n = columns_of(map);
  Handles *made = &run->made;
  SURE(ensmap_form_create(run->context, made->form));
  SURE(ensmap_form_add_function(*made->form, ENSMAP_INTEGRAL_SOURCE, NULL, 1, parabola, run));
  SURE(ensmap_assembler_create(map, ENSMAP_PACKING_ROWS, ENSMAP_LAYOUT_CSR, made->assembler));
  LONG(ensmap_form_assemble(*made->form, *made->assembler, 0, NULL, n, run->reals));
  LONG(ensmap_form_integrate(*made->form, *made->space, 0, CELLS, 0, NULL, 16 * (int64_t)CELLS, run->reals));
}

static void poisson(Run *run) {
  grid_map(run, 2, 2, "Lagrange-3", 0);
  const ensmap_map *map = held_map(run);
  const ensmap_form *form = poisson_form(run);
  ensmap_field **field = run->made.field;
  LONG(ensmap_form_solve(form, map, field));
  see_field(run, *field);
  TRY(ensmap_field_measure_error(*field, parabola, NULL, run, run->reals, NULL, run->reals + 1));
  TRY(ensmap_form_estimate_error(form, *field, 4, run->reals, run->reals + 4));
}

/* Its matrix is full enough for CHOLMOD to use supernodes and the BLAS. */
static void supernodal_poisson(Run *run) {
  const double one = 1;
  Handles *made = &run->made;
  grid_map(run, 3, 1, "Bezier-5", 0);
  const ensmap_map *map = held_map(run);
  SURE(ensmap_form_create(run->context, made->form));
  SURE(ensmap_form_add_constant(*made->form, ENSMAP_INTEGRAL_STIFFNESS, NULL, 1, &one));
  LONG(ensmap_form_solve(*made->form, map, made->field));
  see_field(run, *made->field);
}

static void adaptation(Run *run) {
  const int64_t split = 0, raise = 3;
  Handles *made = &run->made;
  grid_map(run, 2, 2, "Lagrange-2", 0);
  const ensmap_field *field = random_field(run, held_map(run));
  TRY(ensmap_adaptation_create(*made->space, 1, &split, 1, &raise, made->adaptation));
  TRY(ensmap_adaptation_get_space(*made->adaptation, made->space + 1));
  TRY(ensmap_adaptation_transfer_constraints(*made->adaptation, *made->constraints, made->constraints + 1));
  TRY(ensmap_map_create(made->space[1], made->constraints[1], made->map + 2));
  TRY(ensmap_adaptation_transfer_field(*made->adaptation, field, made->map[2], made->field + 1, NULL));
  see_field(run, made->field[1]);
  TRY(ensmap_adaptation_create_from_indicators(field, 4, run->random, 0.5, ENSMAP_STRATEGY_HP,
                                               made->adaptation + 1));
}

static void adaptive_solution(Run *run) {
  grid_map(run, 1, 2, "Lagrange-2", 0);
  held_map(run);
  const ensmap_form *form = poisson_form(run);
  LONG(ensmap_form_solve_adaptively(form, *run->made.constraints, ENSMAP_STRATEGY_H, 1e-9, 3, run->made.field,
                                    run->reals, run->n));
  see_field(run, *run->made.field);
}

static void fit_points(Run *run, int64_t n) {
  Handles *made = &run->made;
  grid_map(run, 2, 2, "Bezier-3", 1);
  TRY(ensmap_fit_create(*made->map, made->fit));
  SURE(ensmap_fit_set_smoothing(*made->fit, 0.1, 0.01, GLOBAL));
  LONG(ensmap_fit_solve_values(*made->fit, 2 * n, run->random, n, run->random + 1, 0, NULL, n, run->reals,
                               made->field));
  see_field(run, *made->field);
  TRY(ensmap_fit_get_figure(*made->fit, "rms_residual", run->reals));
}

static void fitting(Run *run) { fit_points(run, 20); }

static void large_fit(Run *run) { fit_points(run, 1200); }

static void cross_validation(Run *run) {
  Handles *made = &run->made;
  SURE(ensmap_fit_create(grid_map(run, 1, 1, "Bezier-3", 0), made->fit));
  SURE(ensmap_fit_set_smoothing(*made->fit, 1, 0, GLOBAL));
  SURE(ensmap_fit_set_cross_validation(*made->fit, 2));
  LONG(ensmap_fit_solve_local_values(*made->fit, 8, run->zeros, 8, run->random, 8, run->random + 8, 8,
                                     run->random + 16, 8, run->reals, made->field));
  see_field(run, *made->field);
}

static void cloud(Run *run) {
  const double xs[] = {0, 0.5, 0.5, 0.5, 1, 0.5};
  const int64_t corners[] = {0, 1, 1, 2};
  Handles *made = &run->made;
  SURE(ensmap_mesh_create(run->context, 2, 3, xs, made->mesh));
  SURE(ensmap_mesh_add_elements(*made->mesh, ENSMAP_SHAPE_LINE, ALL(corners)));
  SURE(ensmap_space_create(*made->mesh, "Bezier-3", 2, made->space));
  SURE(ensmap_map_create(*made->space, NULL, made->map));
  SURE(ensmap_fit_create(*made->map, made->fit));
  SURE(ensmap_fit_set_smoothing(*made->fit, 1, 1, GLOBAL));
  LONG(ensmap_fit_solve_cloud(*made->fit, NULL, 16, run->random, 0, NULL, 2, 0, 16, run->reals, made->field));
  see_field(run, *made->field);
}

const Scenario field_scenarios[] = {
    {"evaluation", evaluation, 64, false},
    {"large_evaluation", large_evaluation, 136000, true},
    {"assembly", assembly, 128, false},
    {"large_assembly", large_assembly, 11520, true},
    {"batched_assembly", batched_assembly, 68000, false},
    {"poisson", poisson, 64, false},
    {"supernodal_poisson", supernodal_poisson, 128, false},
    {"adaptation", adaptation, 64, false},
    {"adaptive_solution", adaptive_solution, 64, false},
    {"fitting", fitting, 64, false},
    {"large_fit", large_fit, 2400, true},
    {"cross_validation", cross_validation, 64, false},
    {"cloud", cloud, 64, false},
    {NULL, NULL, 0, false},
};
