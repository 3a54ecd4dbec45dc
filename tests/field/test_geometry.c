/* Global derivatives, Jacobians, measures and integrals. */
#include "fields.h"

enum { POINTS = 37 };
static const int64_t first_element = 0;

/* A quadratic map of the local coordinates; with bend 0 it is affine. */
static void place(const double *xi, int d, double bend, double shift, double *x) {
  for (int k = 0; k < d; ++k) {
    const double other = xi[(k + 1) % d];
    x[k] = shift + (2 + k) * xi[k] + 0.4 * other + bend * other * (xi[0] - 0.3 * k * xi[k]);
  }
}

/* u = Σ (k + 1) x_k x_(k+1) + x_0, about the shift. */
static double quadratic(const double *x, int d, double *gradient, double *hessian) {
  double value = x[0];
  memset(gradient, 0, 3 * sizeof *gradient);
  memset(hessian, 0, 9 * sizeof *hessian);
  gradient[0] = 1;
  for (int k = 0; k < d; ++k) {
    const int l = (k + 1) % d;
    value += (k + 1) * x[k] * x[l];
    gradient[k] += (k + 1) * x[l];
    gradient[l] += (k + 1) * x[k];
    hessian[k * d + l] += k + 1;
    hessian[l * d + k] += k + 1;
  }
  return value;
}

static int64_t place_nodes(const Shape *shape, int p, double bend, double shift, double *x) {
  const int degree[3] = {p, p, p};
  int exponents[125][3];
  const int64_t n = list_exponents(shape, degree, exponents);
  for (int64_t f = 0; f < n; ++f) {
    const double xi[3] = {(double)exponents[f][0] / p, (double)exponents[f][1] / p,
                          (double)exponents[f][2] / p};
    place(xi, shape->dimension, bend, shift, &x[f * shape->dimension]);
  }
  return n;
}

static ensmap_mesh *bent_mesh(const Shape *shape, double bend, double shift) {
  double nodes[27 * 3];
  const int64_t n = place_nodes(shape, 2, bend, shift, nodes);
  ensmap_mesh *mesh = reference_mesh(shape);
  ensmap_basis *basis = NULL;
  OK(ensmap_basis_create(context, "quadratic-Lagrange", shape->code, &basis));
  OK(ensmap_mesh_set_geometry(mesh, basis, 1, &first_element, n * shape->dimension, nodes));
  ensmap_basis_destroy(basis);
  return mesh;
}

static void check_quadratic(const Shape *shape, double bend, double shift, double tolerance) {
  const int64_t d = shape->dimension;
  double nodes[125 * 3], parameters[125], gradient[3], hessian[9], x[3];
  const int64_t n = place_nodes(shape, 4, bend, 0, nodes);
  for (int64_t f = 0; f < n; ++f) parameters[f] = quadratic(&nodes[f * d], (int)d, gradient, hessian);
  ensmap_field *field = field_on(bent_mesh(shape, bend, shift), "quartic-Lagrange", parameters);
  double xi[POINTS * 3], values[POINTS], gradients[POINTS * 3], hessians[POINTS * 9], alone[POINTS * 3];
  uint64_t seed = 2;
  for (int64_t p = 0; p < POINTS; ++p) random_local(shape, &seed, &xi[p * d]);
  OK(ensmap_field_evaluate(field, ENSMAP_COORDINATES_GLOBAL, 1, &first_element, POINTS * d, xi, POINTS,
                           values, POINTS * d, gradients, POINTS * d * d, hessians));
  OK(ensmap_field_evaluate(field, ENSMAP_COORDINATES_GLOBAL, 1, &first_element, POINTS * d, xi, 0, NULL,
                           POINTS * d, alone, 0, NULL));
  for (int64_t p = 0; p < POINTS; ++p) {
    place(&xi[p * d], (int)d, bend, 0, x);
    NEAR(values[p], quadratic(x, (int)d, gradient, hessian), tolerance);
    for (int k = 0; k < d; ++k) NEAR(gradients[p * d + k], gradient[k], tolerance);
    for (int k = 0; k < d; ++k) NEAR(alone[p * d + k], gradient[k], tolerance);
    for (int k = 0; k < d * d; ++k) NEAR(hessians[p * d * d + k], hessian[k], 10 * tolerance);
  }
  ensmap_field_destroy(field);
}

static void a_global_quadratic_has_its_derivatives_in_straight_and_curved_elements(void **state) {
  (void)state;
  for (int s = 0; s < 6; ++s) {
    check_quadratic(&shapes[s], 0, 0, 1e-11);
    check_quadratic(&shapes[s], 0.3, 0, 1e-11);
    check_quadratic(&shapes[s], 0.3, 1e4, 1e-8); /* The nodes themselves are rounded to 2e-12. */
  }
}

static void jacobian_and_metric_of_a_twisted_surface(void **state) {
  (void)state;
  const double corners[] = {0, 0, 0, 2, 0, 0, 2, 3, 1, 0, 3, 0}; /* (2 s, 3 t, s t) */
  ensmap_mesh *mesh = single_element(ENSMAP_SHAPE_QUADRILATERAL, 3, 4, corners);
  const double s = 0.25, t = 0.6, xi[] = {s, t};
  const double position[] = {2 * s, 3 * t, s * t}, jacobian[] = {2, 0, 0, 3, t, s};
  const double metric[] = {4 + t * t, s * t, s * t, 9 + s * s};
  double x[3], j[6], g[4], density = 0;
  OK(ensmap_mesh_evaluate(mesh, 1, &first_element, 2, xi, 3, x, 6, j, 4, g, 1, &density));
  for (int k = 0; k < 3; ++k) NEAR(x[k], position[k], 1e-15);
  for (int k = 0; k < 6; ++k) NEAR(j[k], jacobian[k], 1e-15);
  for (int k = 0; k < 4; ++k) NEAR(g[k], metric[k], 1e-14);
  NEAR(density, sqrt(metric[0] * metric[3] - metric[1] * metric[2]), 1e-14);
  REFUSED(ensmap_mesh_evaluate(mesh, 1, &first_element, 2, xi, 2, x, 0, NULL, 0, NULL, 0, NULL),
          ENSMAP_ERROR_SIZE, "positions has length 2, but must have length 3");
  ensmap_mesh_destroy(mesh);
}

static void along_a_curve_in_space_the_gradient_is_tangent(void **state) {
  (void)state;
  const double ends[] = {1, 1, 1, 2, 3, 3}, square[] = {0, 0, 9}; /* The square of the arc length. */
  ensmap_field *field = field_on(single_element(ENSMAP_SHAPE_LINE, 3, 2, ends), "monomial-3", square);
  const double xi = 0.5, tangent[] = {1. / 3, 2. / 3, 2. / 3};
  double gradient[3], hessian[9];
  OK(ensmap_field_evaluate(field, ENSMAP_COORDINATES_GLOBAL, 1, &first_element, 1, &xi, 0, NULL, 3, gradient,
                           9, hessian));
  for (int k = 0; k < 3; ++k) NEAR(gradient[k], 3 * tangent[k], 1e-14);
  for (int k = 0; k < 9; ++k) NEAR(hessian[k], 2 * tangent[k / 3] * tangent[k % 3], 1e-14);
  ensmap_field_destroy(field);
}

/* A quarter of the northern half of a sphere of radius 2. */
static ensmap_mesh *octant(void) {
  const double corners[] = {2, 0, 0, 2, PI / 2, 0, 2, PI / 2, PI / 2, 2, 0, PI / 2};
  ensmap_mesh *mesh = single_element(ENSMAP_SHAPE_QUADRILATERAL, 3, 4, corners);
  OK(ensmap_mesh_set_coordinate_system(mesh, ENSMAP_SYSTEM_SPHERICAL, 1));
  return mesh;
}

static void latitude_has_its_surface_derivatives_and_none_at_the_pole(void **state) {
  (void)state;
  const double latitude[] = {0, 0, PI / 2, PI / 2}, xi[] = {0.3, 0.4, 0.3, 1};
  const double theta = 0.3 * PI / 2, phi = 0.4 * PI / 2;
  const double north[] = {-sin(phi) * cos(theta), -sin(phi) * sin(theta), cos(phi)};
  const double east[] = {-sin(theta), cos(theta), 0};
  ensmap_field *field = field_on(octant(), "linear-Lagrange", latitude);
  double values[2], gradients[6], hessians[18], integral = 0;
  OK(ensmap_field_evaluate(field, ENSMAP_COORDINATES_GLOBAL, 1, &first_element, 4, xi, 2, values, 6,
                           gradients, 18, hessians));
  for (int k = 0; k < 3; ++k) NEAR(gradients[k], north[k] / 2, 1e-14);
  for (int k = 0; k < 9; ++k) NEAR(hessians[k], -tan(phi) / 4 * east[k / 3] * east[k % 3], 1e-14);
  NEAR(values[1], PI / 2, 1e-15);
  assert_true(isnan(gradients[3]) && isnan(hessians[9]));
  OK(ensmap_field_integrate(field, NULL, 0, 1, &integral));
  NEAR(integral, 2 * PI * (PI / 2 - 1), 1e-11);
  ensmap_field_destroy(field);
}

/* In prolate coordinates, however many turns round the axis, the field λ has the gradient e_λ / h and the
 * Laplacian coth λ / h², where h² = a² (sinh² λ + sin² μ). */
static void a_prolate_coordinate_has_its_gradient_and_laplacian(void **state) {
  (void)state;
  for (int turns = 0; turns <= 100; turns += 100) {
    const int64_t cells[] = {1, 1, 1};
    const double low[] = {0.5, 0.5, 2 * PI * turns}, high[] = {1.5, 1.5, 2 * PI * turns + 1};
    const double parameters[] = {0.5, 1.5, 0.5, 1.5, 0.5, 1.5, 0.5, 1.5}, xi[] = {0.2, 0.4, 0.7};
    const double a = 1.5, lambda = 0.7, mu = 0.9, theta = 0.7;
    const double h2 = a * a * (pow(sinh(lambda), 2) + pow(sin(mu), 2));
    const double along[] = {sinh(lambda) * cos(mu), cosh(lambda) * sin(mu) * cos(theta),
                            cosh(lambda) * sin(mu) * sin(theta)};
    ensmap_mesh *mesh = NULL;
    OK(ensmap_mesh_create_grid(context, 3, cells, low, high, &mesh));
    OK(ensmap_mesh_set_coordinate_system(mesh, ENSMAP_SYSTEM_PROLATE, a));
    ensmap_field *field = field_on(mesh, "linear-Lagrange", parameters);
    double gradient[3], hessian[9];
    OK(ensmap_field_evaluate(field, ENSMAP_COORDINATES_GLOBAL, 1, &first_element, 3, xi, 0, NULL, 3, gradient,
                             9, hessian));
    for (int k = 0; k < 3; ++k) NEAR(gradient[k], a * along[k] / h2, 1e-12);
    NEAR(hessian[0] + hessian[4] + hessian[8], 1 / tanh(lambda) / h2, 1e-12);
    ensmap_field_destroy(field);
  }
}

static double box_measure(ensmap_system system, const double *low, const double *high, const char *group,
                          int64_t gauss) {
  const int64_t cells[] = {2, 3, 4};
  ensmap_mesh *mesh = NULL;
  double measure = 0;
  OK(ensmap_mesh_create_grid(context, 3, cells, low, high, &mesh));
  OK(ensmap_mesh_set_coordinate_system(mesh, system, 1.5));
  OK(ensmap_mesh_measure(mesh, group, gauss, &measure));
  ensmap_mesh_destroy(mesh);
  return measure;
}

static void solids_of_each_coordinate_system_have_their_volumes(void **state) {
  (void)state;
  const double zero[] = {0, 0, 0}, box[] = {2, 2 * PI, 3}, south[] = {0, 0, -PI / 2},
               ball[] = {2, 2 * PI, PI / 2};
  const double prolate[] = {1, PI, 2 * PI}, below[] = {0, -PI / 2, 0}, oblate[] = {1, PI / 2, 2 * PI};
  const double major = 1.5 * cosh(1), minor = 1.5 * sinh(1);
  NEAR(box_measure(ENSMAP_SYSTEM_CARTESIAN, zero, box, NULL, 0), 12 * PI, 1e-12);
  NEAR(box_measure(ENSMAP_SYSTEM_CYLINDRICAL, zero, box, "", 0), 12 * PI, 1e-12);
  NEAR(box_measure(ENSMAP_SYSTEM_SPHERICAL, south, ball, NULL, 0), 32 * PI / 3, 1e-11);
  NEAR(box_measure(ENSMAP_SYSTEM_SPHERICAL, south, ball, "xmax", 0), 16 * PI, 1e-11);
  NEAR(box_measure(ENSMAP_SYSTEM_PROLATE, zero, prolate, NULL, 10), 4 * PI / 3 * major * minor * minor,
       1e-11);
  NEAR(box_measure(ENSMAP_SYSTEM_OBLATE, below, oblate, NULL, 10), 4 * PI / 3 * major * major * minor, 1e-11);
  /* The midpoint rule on r² cos φ. */
  const double midpoints = (0.25 + 2.25) * 2 * PI * (PI / 4) * 2 * (cos(PI / 8) + cos(3 * PI / 8));
  NEAR(box_measure(ENSMAP_SYSTEM_SPHERICAL, south, ball, NULL, 1), midpoints, 1e-12);
}

static void reference_elements_have_their_measures_and_boundaries(void **state) {
  (void)state;
  const double inside[] = {1, 0.5, 1, 1. / 6, 1, 0.5};
  const double around[] = {2, 2 + sqrt(2), 4, 1.5 + sqrt(3) / 2, 6, 3 + sqrt(2)};
  for (int s = 0; s < 6; ++s) {
    ensmap_mesh *mesh = reference_mesh(&shapes[s]);
    double measure = 0;
    OK(ensmap_mesh_measure(mesh, NULL, 0, &measure));
    NEAR(measure, inside[s], 1e-15);
    OK(ensmap_mesh_measure(mesh, "all", 0, &measure));
    NEAR(measure, around[s], 1e-14);
    ensmap_mesh_destroy(mesh);
  }
}

static void the_chosen_rule_is_exact_for_polynomials_on_curved_elements(void **state) {
  (void)state;
  double *parameters = random_numbers(64, -1, 1, 4);
  for (int s = 0; s < 6; ++s) {
    ensmap_field *field = field_on(bent_mesh(&shapes[s], 0.3, 0), "cubic-Bezier", parameters);
    double chosen = 0, many = 0;
    OK(ensmap_field_integrate(field, NULL, 0, 1, &chosen));
    OK(ensmap_field_integrate(field, NULL, 12, 1, &many));
    NEAR(chosen, many, 1e-13);
    ensmap_field_destroy(field);
  }
  free(parameters);
}

static void groups_are_integrated_with_shared_faces_once(void **state) {
  (void)state;
  const int64_t cells[] = {2, 1}, right = 1, middle[] = {0, 1};
  const double low[] = {0, 0}, high[] = {2, 3};
  const double x_and_xy[] = {0, 0, 1, 0, 0, 0, 1, 3, 1, 0, 2, 0, 1, 3, 2, 6};
  ensmap_mesh *mesh = NULL;
  ensmap_space *space = NULL;
  OK(ensmap_mesh_create_grid(context, 2, cells, low, high, &mesh));
  OK(ensmap_mesh_add_element_group(mesh, "right", 1, &right));
  OK(ensmap_mesh_add_face_group(mesh, "middle", 2, middle));
  OK(ensmap_space_create(mesh, "linear-Lagrange", 1, &space));
  ensmap_field *field = field_of_parameters(space, 2, x_and_xy);
  double integrals[2];
  OK(ensmap_field_integrate(field, "right", 0, 2, integrals));
  NEAR(integrals[0], 4.5, 1e-14);
  NEAR(integrals[1], 6.75, 1e-14);
  OK(ensmap_field_integrate(field, "middle", 0, 2, integrals));
  NEAR(integrals[0], 3, 1e-14);
  NEAR(integrals[1], 4.5, 1e-14);
  REFUSED(ensmap_field_integrate(field, "rihgt", 0, 2, integrals), ENSMAP_ERROR_NAME, "\"right\"");
  REFUSED(ensmap_field_integrate(field, NULL, 65, 2, integrals), ENSMAP_ERROR_VALUE, "1 to 64");
  ensmap_field_destroy(field);
  ensmap_mesh_destroy(mesh);
}

static void global_derivatives_need_coordinates_and_an_element_that_is_not_flat(void **state) {
  (void)state;
  const double in_a_line[] = {0, 0, 1, 1, 3, 3}, parameters[] = {1, 2, 4}, xi[] = {0.25, 0.25};
  double value = 0, gradient[2] = {7, 7};
  for (int64_t dimension = 0; dimension <= 2; dimension += 2) {
    ensmap_field *field = field_on(single_element(ENSMAP_SHAPE_TRIANGLE, dimension, 3, in_a_line),
                                   "linear-Lagrange", parameters);
    REFUSED(ensmap_field_evaluate(field, ENSMAP_COORDINATES_GLOBAL, 1, &first_element, 2, xi, 1, &value, 2,
                                  gradient, 0, NULL),
            dimension == 0 ? ENSMAP_ERROR_STATE : ENSMAP_ERROR_GEOMETRY,
            dimension == 0 ? "coordinates" : "element 0 is flat");
    OK(ensmap_field_evaluate(field, ENSMAP_COORDINATES_GLOBAL, 1, &first_element, 2, xi, 1, &value, 0, NULL,
                             0, NULL));
    OK(ensmap_field_evaluate(field, ENSMAP_COORDINATES_ELEMENT, 1, &first_element, 2, xi, 0, NULL, 2,
                             gradient, 0, NULL));
    NEAR(value, 2, 1e-15);
    NEAR(gradient[1], 3, 1e-15);
    ensmap_field_destroy(field);
  }
}

static void gradients_follow_the_scale_of_the_mesh(void **state) {
  (void)state;
  const double parameters[] = {0, 1, 2, 3}, xi[] = {0.2, 0.2, 0.2}, sizes[] = {1e-30, 1e-9, 1e9, 1e30};
  for (int64_t k = 0; k < COUNT(sizes); ++k) {
    const double h = sizes[k], corners[] = {0, 0, 0, h, 0, 0, 0, h, 0, 0, 0, 1e-7 * h};
    ensmap_field *field =
        field_on(single_element(ENSMAP_SHAPE_TETRAHEDRON, 3, 4, corners), "linear-Lagrange", parameters);
    double gradient[3];
    OK(ensmap_field_evaluate(field, ENSMAP_COORDINATES_GLOBAL, 1, &first_element, 3, xi, 0, NULL, 3, gradient,
                             0, NULL));
    NEAR(gradient[1] * h, 2, 1e-14);
    NEAR(gradient[2] * h * 1e-7, 3, 1e-14);
    ensmap_field_destroy(field);
  }
}

/* The quadratic field with this value, gradient and Hessian at a point.
 * Equations take them from the definition of the geometry, and from no vector kernel. */
static ensmap_field *field_with_jet(const ensmap_space *space, int64_t d, const double *xi, double value,
                                    const double *gradient, const double *hessian) {
  ensmap_constraints *set = NULL;
  OK(ensmap_constraints_create(space, &set));
  double ensemble[10];
  int64_t n = 0;
  for (int64_t i = -1; i < d; ++i) {
    for (int64_t j = -1; j <= i; ++j) {
      int64_t orders[3] = {0, 0, 0};
      if (i >= 0) ++orders[i];
      if (j >= 0) ++orders[j];
      ensemble[n++] = i < 0 ? value : j < 0 ? gradient[i] : hessian[i * d + j];
      OK(ensmap_constraints_add_local_terms(set, ENSMAP_ROLE_PARAMETER, 1, NULL, &first_element, NULL, NULL,
                                            d, xi, d, orders, ENSMAP_COORDINATES_GLOBAL));
    }
  }
  OK(ensmap_constraints_set_solve(set, ENSMAP_METHOD_AUTO, ENSMAP_UNDERDETERMINED_MINIMUM_NORM,
                                  ENSMAP_INCONSISTENT_ERROR, 0));
  ensmap_map *map = NULL;
  ensmap_field *field = NULL;
  OK(ensmap_map_create(space, set, &map));
  OK(ensmap_field_create(map, 1, n, ensemble, &field));
  ensmap_map_destroy(map);
  ensmap_constraints_destroy(set);
  return field;
}

static int32_t note_position(void *data, int64_t n, int64_t d, const double *points, int64_t width,
                             double *values) {
  memcpy(data, points, (size_t)d * sizeof *points);
  for (int64_t k = 0; k < n * width; ++k) values[k] = 1;
  return 0;
}

/* uᵀ K u by the rule with one point, which is the centroid. That point is left in `position`. */
static double one_point_energy(const ensmap_space *space, const ensmap_field *field, ensmap_integral integral,
                               double *position) {
  double u[27], matrix[27 * 27], sum = 0;
  int64_t n = 0;
  ensmap_form *form = NULL;
  OK(ensmap_space_get_sizes(space, NULL, NULL, &n));
  OK(ensmap_field_get_element_parameters(field, n, u));
  OK(ensmap_form_create(context, &form));
  OK(ensmap_form_add_function(form, integral, NULL, 1, note_position, position));
  OK(ensmap_form_set_quadrature(form, 1));
  OK(ensmap_form_integrate(form, space, 0, 1, n * n, matrix, 0, NULL));
  ensmap_form_destroy(form);
  for (int64_t k = 0; k < n * n; ++k) sum += u[k / n] * matrix[k] * u[k % n];
  return sum;
}

static void check_kernels_against_the_definition(const Shape *shape, double bend, ensmap_system system) {
  const int64_t d = shape->dimension;
  const int simplex = shape->factor_dimension[0];
  const double weight = simplex == 3 ? 1.0 / 6 : 1.0 / simplex;
  double xi[3], gradient[3], hessian[9], squares[3] = {0, 0, 0};
  for (int i = 0; i < d; ++i) xi[i] = i < simplex ? 1.0 / (simplex + 1) : 0.5;
  const double value = quadratic((double[]){0.3, -0.7, 0.2}, (int)d, gradient, hessian);
  ensmap_mesh *mesh = bent_mesh(shape, bend, 1);
  OK(ensmap_mesh_set_coordinate_system(mesh, system, 0.5));
  ensmap_space *space = NULL;
  OK(ensmap_space_create(mesh, "quadratic-Lagrange", 1, &space));
  ensmap_field *field = field_with_jet(space, d, xi, value, gradient, hessian);

  double first[3], second[9], x[3], position[3], density = 0;
  OK(ensmap_field_evaluate(field, ENSMAP_COORDINATES_GLOBAL, 1, &first_element, d, xi, 0, NULL, d, first,
                           d * d, second));
  OK(ensmap_mesh_evaluate(mesh, 1, &first_element, d, xi, d, x, 0, NULL, 0, NULL, 1, &density));
  for (int k = 0; k < d; ++k) NEAR(first[k], gradient[k], 1e-10);
  for (int k = 0; k < d * d; ++k) NEAR(second[k], hessian[k], 1e-10);

  const ensmap_integral integrals[] = {ENSMAP_INTEGRAL_MASS, ENSMAP_INTEGRAL_STIFFNESS,
                                       ENSMAP_INTEGRAL_BENDING};
  squares[0] = value * value;
  for (int k = 0; k < d; ++k) squares[1] += gradient[k] * gradient[k];
  for (int k = 0; k < d * d; ++k) squares[2] += hessian[k] * hessian[k];
  for (int k = 0; k < 3; ++k)
    NEAR(one_point_energy(space, field, integrals[k], position) / (weight * density), squares[k], 1e-8);
  for (int k = 0; k < d; ++k) NEAR(x[k], position[k], 1e-13);
  ensmap_field_destroy(field);
  ensmap_space_destroy(space);
  ensmap_mesh_destroy(mesh);
}

static void evaluation_and_assembly_have_the_geometry_that_equations_have(void **state) {
  (void)state;
  for (int s = 0; s < 6; ++s) {
    const ensmap_system last = shapes[s].dimension == 3   ? ENSMAP_SYSTEM_OBLATE
                               : shapes[s].dimension == 2 ? ENSMAP_SYSTEM_CYLINDRICAL
                                                          : ENSMAP_SYSTEM_CARTESIAN;
    for (ensmap_system system = ENSMAP_SYSTEM_CARTESIAN; system <= last; ++system) {
      check_kernels_against_the_definition(&shapes[s], 0, system);
      check_kernels_against_the_definition(&shapes[s], 0.3, system);
    }
  }
}

static int run(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_global_quadratic_has_its_derivatives_in_straight_and_curved_elements),
      cmocka_unit_test(jacobian_and_metric_of_a_twisted_surface),
      cmocka_unit_test(along_a_curve_in_space_the_gradient_is_tangent),
      cmocka_unit_test(latitude_has_its_surface_derivatives_and_none_at_the_pole),
      cmocka_unit_test(a_prolate_coordinate_has_its_gradient_and_laplacian),
      cmocka_unit_test(solids_of_each_coordinate_system_have_their_volumes),
      cmocka_unit_test(reference_elements_have_their_measures_and_boundaries),
      cmocka_unit_test(the_chosen_rule_is_exact_for_polynomials_on_curved_elements),
      cmocka_unit_test(groups_are_integrated_with_shared_faces_once),
      cmocka_unit_test(global_derivatives_need_coordinates_and_an_element_that_is_not_flat),
      cmocka_unit_test(evaluation_and_assembly_have_the_geometry_that_equations_have),
      cmocka_unit_test(gradients_follow_the_scale_of_the_mesh),
  };
  return cmocka_run_group_tests(tests, make_context, release_context);
}

int main(void) { return for_each_target(run); }
