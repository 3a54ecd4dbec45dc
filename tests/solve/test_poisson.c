/* Poisson's equation and the plate, against their exact solutions. */
#include "problems.h"

FUNCTION(plane, 1 + 2 * x - 3 * y + z)
FUNCTION(quadric, (x * x) - 2 * x * y + 3 * y * y + y * z - x)
FUNCTION(quadric_source, -8)
FUNCTION(quadric_gradient, c == 0 ? 2 * x - 2 * y - 1 : c == 1 ? 6 * y - 2 * x + z : y)

/* Two levels of hanging faces, with distorted elements. */
static ensmap_mesh *hanging(ensmap_shape shape) {
  return split(split(box(shape, 2, 0.15), 0), dimension_of(shape) == 2 ? 2 : 6);
}

static void the_patch_test_holds_on_hanging_meshes(void **state) {
  (void)state;
  for (ensmap_shape shape = ENSMAP_SHAPE_TRIANGLE; shape <= ENSMAP_SHAPE_WEDGE; ++shape) {
    const ensmap_space *space = space_on(hanging(shape), lagrange(1), 1, 0);
    NEAR(l2_error(solved(poisson(NULL), map_of(space, held(space, NULL, plane))), plane), 0, 1e-13);
  }
}

static void the_patch_test_holds_with_unequal_degrees_and_families(void **state) {
  (void)state;
  const char *const uses[] = {"cubic-Bezier", "quadratic-monomial", "quartic-Lagrange", "cubic-Hermite",
                              "quadratic-Legendre"};
  for (ensmap_shape shape = ENSMAP_SHAPE_TRIANGLE; shape <= ENSMAP_SHAPE_WEDGE; ++shape) {
    const int64_t kinds = shape == ENSMAP_SHAPE_QUADRILATERAL || shape == ENSMAP_SHAPE_HEXAHEDRON ? 5 : 3;
    ensmap_space *space = space_on(hanging(shape), lagrange(2), 1, 0);
    for (int64_t e = 0; e < 10; ++e) OK(ensmap_space_set_bases(space, uses[e % kinds], 1, &e));
    const ensmap_field *field = solved(poisson(quadric_source), map_of(space, held(space, NULL, quadric)));
    double h1 = 1;
    double largest = 1;
    OK(ensmap_field_measure_error(field, quadric, quadric_gradient, NULL, NULL, &h1, &largest));
    NEAR(largest, 0, 1e-12);
    NEAR(h1, 0, 1e-11);
  }
}

FUNCTION(wave, sin(1 + 2 * x + y - z))
FUNCTION(wave_source, (d == 2 ? 5 : 6) * sin(1 + 2 * x + y - z))

static double wave_error(ensmap_shape shape, int degree, int cells) {
  const ensmap_space *space = space_on(box(shape, cells, 0), lagrange(degree), 1, 0);
  return l2_error(solved(poisson(wave_source), map_of(space, held(space, NULL, wave))), wave);
}

static void the_l2_error_falls_at_the_rate_p_plus_1(void **state) {
  (void)state;
  for (ensmap_shape shape = ENSMAP_SHAPE_TRIANGLE; shape <= ENSMAP_SHAPE_WEDGE; ++shape) {
    for (int p = 1; p <= 4; ++p) {
      const int coarse = dimension_of(shape) == 2 ? 6 : p < 3 ? 4 : 3;
      const int fine = dimension_of(shape) == 2 ? 12 : p < 3 ? 6 : 4;
      NEAR(log(wave_error(shape, p, coarse) / wave_error(shape, p, fine)) / log((double)fine / coarse), p + 1,
           0.12);
    }
  }
}

static void norms_match_their_integrals(void **state) {
  (void)state;
  const ensmap_space *space = space_on(box(ENSMAP_SHAPE_TRIANGLE, 3, 0.2), lagrange(1), 1, 0);
  const ensmap_field *field = solved(poisson(NULL), map_of(space, held(space, NULL, plane)));
  double l2 = 0;
  double h1 = 0;
  OK(ensmap_field_measure_error(field, NULL, NULL, NULL, &l2, &h1, NULL));
  NEAR(l2, sqrt(0.25 + 13.0 / 12), 1e-13);
  NEAR(h1, sqrt(13), 1e-13);
  REFUSED(ensmap_field_measure_error(field, plane, NULL, NULL, &l2, &h1, NULL), ENSMAP_ERROR_NULL,
          "h1 needs it");
}

FUNCTION(twice_quadric, 2 * (x * x - 2 * x * y + 3 * y * y - x))

static void dirichlet_neumann_and_robin_conditions_mix(void **state) {
  (void)state;
  const ensmap_space *space = space_on(split(grid(2, 3), 2), lagrange(2), 1, 0);
  ensmap_form *form = poisson(quadric_source);
  OK(ensmap_form_add_function(form, ENSMAP_INTEGRAL_FLUX_VECTOR, NULL, 2, quadric_gradient, NULL));
  OK(ensmap_form_add_constant(form, ENSMAP_INTEGRAL_ROBIN, "xmax", 1, (double[]){2}));
  OK(ensmap_form_add_function(form, ENSMAP_INTEGRAL_FLUX, "xmax", 1, twice_quadric, NULL));
  NEAR(l2_error(solved(form, map_of(space, held(space, "xmin", quadric))), quadric), 0, 1e-13);
  NEAR(l2_error(solved(form, map_of(space, NULL)), quadric), 0, 1e-12); /* The Robin term alone holds it. */
}

FUNCTION(quadric_less_mean, (x * x) - 2 * x * y + 3 * y * y - x - 1.0 / 3)

static void the_pure_neumann_solution_has_mean_zero(void **state) {
  (void)state;
  ensmap_form *form = poisson(quadric_source);
  OK(ensmap_form_add_function(form, ENSMAP_INTEGRAL_FLUX_VECTOR, NULL, 2, quadric_gradient, NULL));
  const ensmap_map *maps[] = {map_of(space_on(hanging(ENSMAP_SHAPE_TRIANGLE), lagrange(2), 1, 0), NULL),
                              map_of(space_on(grid(2, 3), "cubic-Hermite", 1, 1), NULL),
                              map_of(space_on(grid(2, 3), "cubic-monomial", 1, 2), NULL)};
  for (int k = 0; k < COUNT(maps); ++k) {
    NEAR(l2_error(solved(form, maps[k]), quadric_less_mean), 0, 1e-12);
    ensmap_field *field = NULL;
    REFUSED(ensmap_form_solve(poisson(quadric_source), maps[k], &field), ENSMAP_ERROR_INCONSISTENT,
            "they sum to -8");
  }
}

static void count_warning(void *count, const char *message) {
  *(int *)count += strstr(message, "uniform source") != NULL;
}

FUNCTION(nearly_balanced, 12 * x - 6 + 0.01)
FUNCTION(cubic_profile, 3 * x * x - 2 * x * x * x - 0.5)

static void a_slight_imbalance_is_removed_with_a_warning(void **state) {
  (void)state;
  int warnings = 0;
  OK(ensmap_context_set_log(context, count_warning, &warnings));
  NEAR(l2_error(solved(poisson(nearly_balanced), map_of(space_on(grid(1, 4), lagrange(3), 1, 0), NULL)),
                cubic_profile),
       0, 1e-13);
  assert_int_equal(warnings, 1);
}

/* Rods on [0, 1] and [2, 3]. Only the first is held, and only in component 0. */
FUNCTION(rod_source, 12 * fmod(x, 2) - 6)
FUNCTION(rod_solution, (3 - 2 * fmod(x, 2)) * pow(fmod(x, 2), 2) + (x < 2 && c == 0 ? 4 : -0.5))

static void each_piece_and_component_floats_by_itself(void **state) {
  (void)state;
  ensmap_mesh *mesh = NULL;
  OK(ensmap_mesh_create(context, 1, 5, (double[]){0, 1, 2, 2.4, 3}, &mesh));
  OK(ensmap_mesh_add_elements(KEEP(mesh, mesh), ENSMAP_SHAPE_LINE, 6, (int64_t[]){0, 1, 2, 3, 3, 4}));
  OK(ensmap_mesh_add_face_group(mesh, "end", 2, (int64_t[]){0, 0}));
  const ensmap_space *space = space_on(mesh, "cubic-Bezier", 2, 0);
  ensmap_constraints *constraints = no_constraints(space);
  OK(ensmap_constraints_add_boundary_value(constraints, NULL, "end", 1, (int64_t[]){0}, 0, 4, NULL));
  ensmap_form *form = poisson(NULL);
  OK(ensmap_form_add_function(form, ENSMAP_INTEGRAL_SOURCE, NULL, 2, rod_source, NULL));
  NEAR(l2_error(solved(form, map_of(space, constraints)), rod_solution), 0, 1e-12);
}

FUNCTION(ripple, sin(2 * M_PI * x + 1) * cos(2 * M_PI * y + 2))
FUNCTION(ripple_source, 8 * M_PI * M_PI * sin(2 * M_PI * x + 1) * cos(2 * M_PI * y + 2))

static double torus_error(int64_t cells) {
  ensmap_mesh *mesh = grid(2, cells);
  OK(ensmap_mesh_add_periodicity(mesh, 2, (double[]){1, 0}, 0, NULL, 0));
  OK(ensmap_mesh_add_periodicity(mesh, 2, (double[]){0, 1}, 0, NULL, 0));
  return l2_error(solved(poisson(ripple_source), map_of(space_on(split(mesh, 0), lagrange(3), 1, 0), NULL)),
                  ripple);
}

static void a_periodic_problem_with_hanging_faces_converges(void **state) {
  (void)state;
  NEAR(log2(torus_error(6) / torus_error(12)), 4, 0.1);
}

static double plate_centre(const ensmap_space *space) {
  const double rigidity = 3;
  const double load = 5;
  ensmap_constraints *clamped = no_constraints(space);
  OK(ensmap_constraints_add_boundary_value(clamped, NULL, NULL, 0, NULL, 1, 0, NULL));
  ensmap_form *form = form_with(ENSMAP_INTEGRAL_BENDING, 2, (double[]){rigidity, 0.3});
  OK(ensmap_form_add_constant(form, ENSMAP_INTEGRAL_SOURCE, NULL, 1, &load));
  return value_at(solved(form, map_of(space, clamped)), 2, (double[]){0.5, 0.5}) * rigidity / load;
}

static void the_clamped_plate_deflects_by_0_00126532(void **state) {
  (void)state;
  NEAR(plate_centre(space_on(box(ENSMAP_SHAPE_TRIANGLE, 10, 0.25), "quintic-Bezier", 1, 1)), 0.00126532,
       5e-9);
  NEAR(plate_centre(space_on(box(ENSMAP_SHAPE_QUADRILATERAL, 8, 0.2), "quintic-Bezier", 1, 1)), 0.00126532,
       5e-9);
}

static void a_singular_or_indefinite_system_is_refused(void **state) {
  (void)state;
  ensmap_field *field = NULL;
  const ensmap_space *space = space_on(box(ENSMAP_SHAPE_TRIANGLE, 3, 0.2), "quintic-Bezier", 1, 1);
  REFUSED(
      ensmap_form_solve(form_with(ENSMAP_INTEGRAL_BENDING, 1, (double[]){1}), map_of(space, NULL), &field),
      ENSMAP_ERROR_UNDERDETERMINED, "singular");
  const ensmap_map *map = map_of(space, held(space, NULL, NULL));
  REFUSED(ensmap_form_solve(form_with(ENSMAP_INTEGRAL_STIFFNESS, 1, (double[]){-1}), map, &field),
          ENSMAP_ERROR_UNDERDETERMINED, "signs");
  REFUSED(ensmap_form_solve(form_with(ENSMAP_INTEGRAL_SOURCE, 1, (double[]){1}), map, &field),
          ENSMAP_ERROR_STATE, "nothing to solve");
  assert_null(field);
}

static void the_solution_does_not_depend_on_the_threads(void **state) {
  (void)state;
  const ensmap_space *space =
      space_on(split(box(ENSMAP_SHAPE_QUADRILATERAL, 20, 0.2), 210), lagrange(2), 1, 0);
  const ensmap_map *map = map_of(space, held(space, NULL, wave));
  const int64_t n = columns_of(map);
  double *u = ARRAY(double, 2 * n);
  OK(ensmap_field_get_ensemble(solved(poisson(wave_source), map), n, u));
  OK(ensmap_context_set_threads(context, 3));
  OK(ensmap_field_get_ensemble(solved(poisson(wave_source), map), n, u + n));
  assert_memory_equal(u, u + n, n * sizeof(double));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      TEST(the_patch_test_holds_on_hanging_meshes),
      TEST(the_patch_test_holds_with_unequal_degrees_and_families),
      TEST(the_l2_error_falls_at_the_rate_p_plus_1),
      TEST(norms_match_their_integrals),
      TEST(dirichlet_neumann_and_robin_conditions_mix),
      TEST(the_pure_neumann_solution_has_mean_zero),
      TEST(a_slight_imbalance_is_removed_with_a_warning),
      TEST(each_piece_and_component_floats_by_itself),
      TEST(a_periodic_problem_with_hanging_faces_converges),
      TEST(the_clamped_plate_deflects_by_0_00126532),
      TEST(a_singular_or_indefinite_system_is_refused),
      TEST(the_solution_does_not_depend_on_the_threads),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
