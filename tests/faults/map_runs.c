/* Runs that describe bases, meshes, spaces and equations, and generate maps. */
#include "faults/run.h"

#define GLOBAL ENSMAP_COORDINATES_GLOBAL
#define LINE ENSMAP_SHAPE_LINE
#define QUADS ENSMAP_SHAPE_QUADRILATERAL
#define TRIANGLES ENSMAP_SHAPE_TRIANGLE
#define L2 ENSMAP_INNER_PRODUCT_L2

static void plugins(Run *run) {
  const double table[] = {1, -1, 0, 1};
  Handles *made = &run->made;
  TRY(ensmap_context_create(made->context));
  ensmap_context *context = *made->context;
  TRY(ensmap_context_load_plugin(context, SOURCE_DIR "/docs/examples/plugins/catmull-rom.json"));
  TRY(ensmap_context_load_plugin(context, BINARY_DIR "/tests/faults_ball.so"));
  TRY(ensmap_context_define_basis(context, "hat", 1, 2, 0, NULL, ALL(table), 0, NULL));
  TRY(ensmap_context_get_family_count(context, run->n));
  TRY(ensmap_context_get_family(context, *run->n - 2, ENSMAP_FAMILY_TABLES, ALL(run->text), run->n + 1));
  TRY(ensmap_basis_create(context, "Catmull-Rom,hat", QUADS, made->basis));
  TRY(ensmap_basis_get_name(*made->basis, ALL(run->text), run->n));
  TRY(ensmap_context_name_basis(context, "mine", *made->basis));
  TRY(ensmap_basis_create(context, "Ball-4", LINE, made->basis + 1));
  TRY(ensmap_basis_get_table(made->basis[1], 4, run->ints, 16, run->reals));
}

static void bases(Run *run) {
  const double nodes[] = {0, 0.3, 0.6, 1};
  ensmap_basis **basis = run->made.basis;
  TRY(ensmap_basis_create(run->context, "cubic-Hermite", LINE, basis));
  TRY(ensmap_basis_create_nodal(basis[0], ALL(nodes), 0, NULL, basis + 1));
  TRY(ensmap_basis_create_dual(basis[1], L2, basis + 2));
  TRY(ensmap_basis_get_conversion(basis[2], basis[0], L2, 16, run->reals, run->reals + 16));
  TRY(ensmap_basis_create(run->context, "quadratic-Lagrange", TRIANGLES, basis + 3));
  TRY(ensmap_basis_get_properties(basis[3], run->n, run->reals));
  TRY(ensmap_basis_get_homes(basis[3], 6, run->ints, 6, run->ints + 6));
  TRY(ensmap_basis_tabulate(basis[3], 4, run->random, 12, run->reals, 24, run->reals + 12, 0, NULL));
  TRY(ensmap_polynomial_shaw_traub(5, run->random, 1, 3, nodes, 6, run->reals));
  TRY(ensmap_polynomial_clenshaw(ENSMAP_SERIES_LEGENDRE, 0, NULL, 5, run->random, 1, 3, nodes, 6,
                                 run->reals));
  TRY(ensmap_polynomial_forward_differences(5, run->random, 0, 0.1, 9, run->reals));
  TRY(ensmap_polynomial_form_condition(ENSMAP_SERIES_MONOMIAL, 0, NULL, 3, 0, 1, run->reals));
}

static void described_mesh(Run *run) {
  const double xs[] = {0, 0, 1, 0, 1, 1, 0, 1, 2, 0, 2, 1}, shift[] = {2, 0},
               shape[] = {0, 0, 1, 0, 0, 1, 1, 1};
  const int64_t quad[] = {0, 1, 2, 3}, triangles[] = {1, 4, 5, 1, 5, 2}, pair[] = {0, 1}, face[] = {0, 2};
  Handles *made = &run->made;
  SURE(ensmap_basis_create(run->context, "Bezier-2", QUADS, made->basis));
  TRY(ensmap_mesh_create(run->context, 2, 6, xs, made->mesh));
  ensmap_mesh *mesh = *made->mesh;
  TRY(ensmap_mesh_add_elements(mesh, QUADS, ALL(quad)));
  TRY(ensmap_mesh_add_elements(mesh, TRIANGLES, ALL(triangles)));
  TRY(ensmap_mesh_add_element_group(mesh, "the first two elements", ALL(pair)));
  TRY(ensmap_mesh_add_face_group(mesh, "floor", ALL(face)));
  TRY(ensmap_mesh_add_face_group_by_vertices(mesh, "lid", 2, 2, quad + 2));
  TRY(ensmap_mesh_add_periodicity(mesh, ALL(shift), 0, NULL, 0));
  TRY(ensmap_mesh_set_geometry(mesh, *made->basis, 1, pair, ALL(shape)));
  LONG(ensmap_mesh_finish(mesh));
  TRY(ensmap_mesh_get_sizes(mesh, run->n, run->n + 1, run->n + 2, run->n + 3, run->n + 4));
  TRY(ensmap_mesh_get_group_names(mesh, ALL(run->text), run->n));
  TRY(ensmap_mesh_get_group(mesh, "lid", 64, run->ints, run->n, run->n + 1));
  TRY(ensmap_mesh_get_boundary(mesh, 64, run->ints, run->n));
  TRY(ensmap_mesh_get_interfaces(mesh, 64, run->ints, 64, run->reals, run->n));
  TRY(ensmap_space_create(mesh, "Bezier-2", 1, made->space));
  TRY(ensmap_space_set_group_bases(*made->space, "Bezier-3", "the first two elements"));
  TRY(ensmap_space_set_bases_by_handle(*made->space, *made->basis, 1, pair));
  TRY(ensmap_space_set_continuity_between(*made->space, ALL(pair), -1, GLOBAL, 0, 0));
  TRY(ensmap_space_finish(*made->space));
  LONG(ensmap_map_create(*made->space, NULL, made->map));
  see_map(run, *made->map);
}

static void declared_interfaces(Run *run) {
  const int64_t corners[] = {0, 1, 2, 3, 4, 5, 6, 7, 7, 6, 8, 9}, faces[] = {0, 1, 1, 0, 0, 1, 2, 0};
  const double maps[] = {0, 0.5, 0.5, 0.5};
  Handles *made = &run->made;
  SURE(ensmap_mesh_create(run->context, 0, 10, NULL, made->mesh));
  SURE(ensmap_mesh_add_elements(*made->mesh, QUADS, ALL(corners)));
  TRY(ensmap_mesh_add_interfaces(*made->mesh, ALL(faces), ALL(maps)));
  TRY(ensmap_space_create(*made->mesh, "cubic-Hermite", 1, made->space));
  TRY(ensmap_space_set_continuity(*made->space, NULL, 1, ENSMAP_COORDINATES_ELEMENT, 0, 0));
  LONG(ensmap_map_create(*made->space, NULL, made->map));
  see_map(run, *made->map);
}

static void export_map(Run *run, const ensmap_map *map) {
  const int64_t rows = rows_of(map), columns = columns_of(map);
  TRY(ensmap_map_get_sizes(map, run->n, run->n + 1, run->n + 2));
  const int64_t entries = run->n[2];
  int64_t *ints = run->ints;
  int32_t *narrow = (int32_t *)ints;
  if (2 * entries > run->scenario->room) give_up("no room for %ld entries", (long)entries);
  TRY(ensmap_map_export(map, ENSMAP_LAYOUT_CSR, rows + 1, ints, entries, ints + rows + 1, entries,
                        run->reals));
  TRY(ensmap_map_export32(map, ENSMAP_LAYOUT_CSC, entries, narrow, columns + 1, narrow + entries, entries,
                          run->reals));
  TRY(ensmap_map_export(map, ENSMAP_LAYOUT_TRIPLETS, entries, ints, entries, ints + entries, entries,
                        run->reals));
  TRY(ensmap_map_apply(map, columns, run->random, rows, run->reals));
  TRY(ensmap_map_apply_transpose(map, rows, run->random, columns, run->reals));
  TRY(ensmap_map_get_offset(map, rows, run->reals));
}

static void hanging_solids(Run *run) {
  const int64_t cells[] = {2, 1, 1}, first = 0;
  Handles *made = &run->made;
  TRY(ensmap_mesh_create_grid(run->context, ALL(cells), NULL, NULL, made->mesh));
  LONG(ensmap_mesh_refine(*made->mesh, 1, &first, made->mesh + 1));
  TRY(ensmap_mesh_get_parents(made->mesh[1], 9, run->ints, 0, NULL));
  TRY(ensmap_space_create(made->mesh[1], "Lagrange-2", 1, made->space));
  TRY(ensmap_space_set_bases(*made->space, "Lagrange-3", 1, &first));
  LONG(ensmap_map_create(*made->space, NULL, made->map));
  export_map(run, *made->map);
  TRY(ensmap_map_get_max_block(*made->map, run->n, run->n + 1));
  TRY(ensmap_map_get_block(*made->map, 1, 32, run->ints, 256, run->reals, 32, run->reals + 256, run->n,
                           run->n + 1));
  TRY(ensmap_map_get_support(*made->map, 3, 16, run->ints, run->n));
  TRY(ensmap_map_create_banded(*made->map, made->map + 1));
  see_map(run, made->map[1]);
}

static void smooth_triangles(Run *run) {
  const double xs[] = {0, 0, 1, 0, 1, 1, 0, 1, 0.5, 0.5 + 1e-8}; /* Nearly crossing, for the warning. */
  const int64_t corners[] = {0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4};
  Handles *made = &run->made;
  SURE(ensmap_mesh_create(run->context, 2, 5, xs, made->mesh));
  SURE(ensmap_mesh_add_elements(*made->mesh, TRIANGLES, ALL(corners)));
  SURE(ensmap_space_create(*made->mesh, "Lagrange-4", 1, made->space));
  SURE(ensmap_space_set_continuity(*made->space, NULL, 1, GLOBAL, 0, 0));
  LONG(ensmap_map_create(*made->space, NULL, made->map));
  TRY(ensmap_map_get_warnings(*made->map, ALL(run->text), run->n));
  see_map(run, *made->map);
}

static void spline_grid(Run *run) {
  const int64_t cells[] = {3, 3};
  Handles *made = &run->made;
  SURE(ensmap_mesh_create_grid(run->context, ALL(cells), NULL, NULL, made->mesh));
  SURE(ensmap_space_create(*made->mesh, "Bezier-4", 1, made->space));
  SURE(ensmap_space_set_continuity(*made->space, NULL, 2, GLOBAL, 0, 0));
  LONG(ensmap_map_create(*made->space, NULL, made->map));
  see_map(run, *made->map);
}

static void conversion_and_audit(Run *run) {
  Handles *made = &run->made;
  const ensmap_map *map = grid_map(run, 2, 2, "Bezier-3", 1);
  LONG(ensmap_map_convert(map, "monomial-3", L2, made->map + 1, run->reals));
  see_map(run, made->map[1]);
  LONG(ensmap_audit_create(map, 2, made->audit));
  TRY(ensmap_audit_get_figure(*made->audit, "dependent_parameters", run->reals));
  TRY(ensmap_audit_get_places(*made->audit, 2, 1, run->reals, run->n, NULL, NULL, NULL));
  const ensmap_field *field = random_field(run, map);
  TRY(ensmap_field_convert(field, "Bezier-2", L2, made->field + 1, run->reals));
  TRY(ensmap_field_get_element_parameters(made->field[1], 16, run->reals));
  TRY(ensmap_audit_create_from_field(*made->field, 1, made->audit + 1));
  TRY(ensmap_audit_get_figure(made->audit[1], "places", run->reals));
}

static void boundary_conditions(Run *run) {
  const int64_t cells[] = {2, 1}, first = 0;
  const double weights[] = {1, 2};
  Handles *made = &run->made;
  SURE(ensmap_mesh_create_grid(run->context, ALL(cells), NULL, NULL, made->mesh));
  SURE(ensmap_space_create(*made->mesh, "Bezier-3", 2, made->space));
  TRY(ensmap_constraints_create(*made->space, made->constraints));
  ensmap_constraints *set = *made->constraints;
  TRY(ensmap_constraints_add_boundary_value(set, "the inlet, on the left", "xmin", 1, &first, 0, 1, run->n));
  TRY(ensmap_constraints_set_boundary_function(set, 0, parabola, run));
  TRY(ensmap_constraints_add_boundary_derivative(set, NULL, "xmax", 0, NULL, 0, run->n));
  TRY(ensmap_constraints_add_boundary_combination(set, NULL, "ymax", ALL(weights), 0, run->n));
  TRY(ensmap_constraints_get_boundary_points(set, 2, 64, run->reals, run->reals + 64, run->n));
  TRY(ensmap_constraints_set_boundary_values(set, 2, *run->n, (const double[16]){0}));
  TRY(ensmap_constraints_add_sliding_wall(set, "wall", "ymin", 40));
  TRY(ensmap_constraints_get_sizes(set, run->n, run->n + 1, run->n + 2));
  LONG(ensmap_map_create(*made->space, set, made->map));
  see_map(run, *made->map);
}

/* A quadratic spline of so many elements, whose parameters are its values at so many even points. */
static ensmap_constraints *spline_values(Run *run, int64_t elements, int64_t points) {
  double *xs = run->reals;
  for (int64_t k = 0; k < points; ++k) xs[k] = ((double)k + 0.5) / (double)points;
  grid_map(run, 1, elements, "Bezier-3", 1);
  SURE(ensmap_constraints_create(*run->made.space, run->made.constraints));
  TRY(ensmap_constraints_add_position_terms(*run->made.constraints, ENSMAP_ROLE_PARAMETER, points, NULL, NULL,
                                            NULL, points, xs, 0, NULL, GLOBAL));
  return *run->made.constraints;
}

static void solve_by(Run *run, ensmap_method method, int slot) {
  Handles *made = &run->made;
  SURE(ensmap_constraints_set_solve(*made->constraints, method, ENSMAP_UNDERDETERMINED_MINIMUM_NORM,
                                    ENSMAP_INCONSISTENT_LEAST_SQUARES, 0));
  LONG(ensmap_map_create(*made->space, *made->constraints, made->map + slot));
  see_map(run, made->map[slot]);
}

static void square_system(Run *run) {
  const int64_t last = 2, one = 1;
  const double end = 1;
  ensmap_constraints *set = spline_values(run, 3, 3);
  TRY(ensmap_constraints_add_local_terms(set, ENSMAP_ROLE_CONSTRAINT, 1, NULL, &last, NULL, NULL, 1, &end, 1,
                                         &one, GLOBAL));
  TRY(ensmap_constraints_add_element_terms(set, ENSMAP_ROLE_CONSTRAINT, 1, NULL, run->zeros, NULL, NULL,
                                           run->zeros));
  TRY(ensmap_constraints_set_constants(set, 0, 2, run->random));
  TRY(ensmap_constraints_set_name(set, ENSMAP_ROLE_PARAMETER, 1, "the value in the middle"));
  solve_by(run, ENSMAP_METHOD_LU, 1);
  TRY(ensmap_map_get_parameter_name(run->made.map[1], 1, ALL(run->text), run->n));
}

static void least_squares(Run *run) {
  spline_values(run, 2, 6);
  solve_by(run, ENSMAP_METHOD_AUTO, 1);
  solve_by(run, ENSMAP_METHOD_NORMAL_EQUATIONS, 2);
}

static void least_norm(Run *run) {
  spline_values(run, 3, 2);
  solve_by(run, ENSMAP_METHOD_AUTO, 1);
  solve_by(run, ENSMAP_METHOD_QR, 2);
  solve_by(run, ENSMAP_METHOD_SVD, 3);
}

/* Past 16 columns Eigen's SVD divides and conquers. */
static void larger_svd(Run *run) {
  spline_values(run, 18, 20);
  solve_by(run, ENSMAP_METHOD_SVD, 1);
}

static void map_from_rows(Run *run) {
  const int64_t starts[] = {0, 2, 5, 8, 10}, unknowns[] = {0, 1, 1, 2, 3, 2, 3, 4, 4, 0};
  const double coefficients[] = {1, -1, 1, 2, 3, 4, 1, 1, 1, -2};
  ensmap_map **map = run->made.map;
  TRY(ensmap_map_create_from_rows(run->context, 7, 4, starts, ALL(unknowns), coefficients, run->random, map));
  export_map(run, *map);
  TRY(ensmap_map_get_free_unknowns(*map, 3, run->ints));
  TRY(ensmap_assembler_create_from_unknowns(*map, ENSMAP_PACKING_ROWS, ENSMAP_LAYOUT_CSR, ALL(starts),
                                            ALL(unknowns), run->made.assembler));
  TRY(ensmap_assembler_get_skyline(*run->made.assembler, 3, run->ints));
}

static void map_from_matrix(Run *run) {
  const int64_t starts[] = {0, 1, 3, 4, 5}, columns[] = {0, 0, 1, 1, 2};
  Handles *made = &run->made;
  grid_map(run, 1, 2, "Bezier-2", 0);
  TRY(ensmap_map_create_from_matrix(*made->space, 3, 4, starts, ALL(columns), run->random, NULL,
                                    made->map + 1));
  see_map(run, made->map[1]);
  TRY(ensmap_map_get_space(made->map[1], made->space + 1));
  TRY(ensmap_space_get_mesh(made->space[1], made->mesh + 1));
  TRY(ensmap_space_get_basis(made->space[1], 0, made->basis));
}

static void large_map(Run *run) {
  const int64_t cells[] = {130, 130};
  Handles *made = &run->made;
  SURE(ensmap_mesh_create_grid(run->context, ALL(cells), NULL, NULL, made->mesh));
  SURE(ensmap_basis_create(run->context, "Lagrange-2", QUADS, made->basis));
  LONG(ensmap_space_create(*made->mesh, "Lagrange-2", 1, made->space));
  LONG(ensmap_map_create(*made->space, NULL, made->map));
  TRY(ensmap_map_apply(*made->map, columns_of(*made->map), run->random, rows_of(*made->map), run->reals));
}

const Scenario map_scenarios[] = {
    {"plugins", plugins, 64, false},
    {"bases", bases, 64, false},
    {"described_mesh", described_mesh, 64, false},
    {"declared_interfaces", declared_interfaces, 64, false},
    {"hanging_solids", hanging_solids, 512, false},
    {"smooth_triangles", smooth_triangles, 64, false},
    {"spline_grid", spline_grid, 256, false},
    {"conversion_and_audit", conversion_and_audit, 64, false},
    {"boundary_conditions", boundary_conditions, 128, false},
    {"square_system", square_system, 64, false},
    {"least_squares", least_squares, 64, false},
    {"least_norm", least_norm, 64, false},
    {"larger_svd", larger_svd, 64, false},
    {"map_from_rows", map_from_rows, 64, false},
    {"map_from_matrix", map_from_matrix, 64, false},
    {"large_map", large_map, 67600, true},
    {NULL, NULL, 0, false},
};
