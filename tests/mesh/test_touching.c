/* Faces that are joined because they overlap in space, or by declaration. */
#include "mesh/meshes.h"

/* A unit box, and beside it one that is cut n times along each direction of their interface. */
static soup *coarse_beside_fine(ensmap_shape coarse, ensmap_shape fine, int n) {
  soup *all = block_of(coarse, 1);
  add_block(all, fine, 1, (int[]){1, n, all->dimension == 3 ? n : 1});
  return all;
}

static void shake(soup *all, double noise) {
  uint64_t seed = 5;
  for (int k = 0; k < all->n_vertices; ++k) {
    for (int i = 0; i < all->dimension; ++i) all->x[k][i] += noise * (2 * uniform(&seed) - 1);
  }
}

static void elements_with_vertices_of_their_own_join_as_if_welded(void **state) {
  (void)state;
  for (ensmap_shape shape = ENSMAP_SHAPE_LINE; shape <= ENSMAP_SHAPE_WEDGE; ++shape) {
    soup *all = block_of(shape, 2);
    distort(all);
    place(all, 1, 0);
    shake(all, 2e-8);
    ensmap_mesh *mesh = touching(serve(all, 0));
    assert_int_equal(parameters(mesh, "Lagrange-4"), lround(pow(7, dimension_of(shape))));
    QUIET(mesh);
    ensmap_mesh_destroy(mesh);

    mesh = serve(block_of(shape, 2), 0);
    WARNS(mesh, "\"touching\"");
    assert_int_equal(interface_count(mesh), 0);
    ensmap_mesh_destroy(mesh);
  }
}

static void faces_hang_at_any_ratio(void **state) {
  (void)state;
  for (ensmap_shape shape = ENSMAP_SHAPE_TRIANGLE; shape <= ENSMAP_SHAPE_WEDGE; ++shape) {
    for (int n = 2; n <= 5; ++n) {
      const int d = dimension_of(shape);
      soup *all = coarse_beside_fine(shape, shape, n);
      if (shape == ENSMAP_SHAPE_HEXAHEDRON || shape == ENSMAP_SHAPE_QUADRILATERAL) distort(all);
      ensmap_mesh *mesh = touching(serve(all, 1));
      /* The coarse box keeps its nodes, and the fine one the two layers that are off the interface. */
      assert_int_equal(parameters(mesh, "Lagrange-3"), lround(pow(3, d) + 2 * pow(2 * n + 1, d - 1)));
      QUIET(mesh);
      ensmap_mesh_destroy(mesh);
    }
  }
}

/* Welded halves are found from their vertices, and those with vertices of their own by a search in space. */
static void halves_in_any_orientation_get_the_same_maps_welded_or_not(void **state) {
  (void)state;
  static const int turns[3][8] = {
      {1, 2, 3, 0, 5, 6, 7, 4}, {1, 0, 3, 2, 5, 4, 7, 6}, {0, 4, 5, 1, 3, 7, 6, 2}};
  for (int trial = 0; trial < 20; ++trial) {
    const ensmap_shape shape = trial < 6 ? ENSMAP_SHAPE_QUADRILATERAL : ENSMAP_SHAPE_HEXAHEDRON;
    const int n = corner_count(shape);
    double maps[2][6 * 8] = {{0}};
    int64_t faces[2][4 * 8] = {{0}};
    for (int weld = 0; weld < 2; ++weld) {
      soup *all = coarse_beside_fine(shape, shape, 2);
      distort(all);
      uint64_t seed = (uint64_t)trial + 1;
      for (int k = 0; k < 6 * all->n_elements; ++k) {
        const int first = k / 6 * n;
        const int *turn = turns[(int)(uniform(&seed) * dimension_of(shape))];
        double before[8][3];
        memcpy(before, all->x[first], n * sizeof *before);
        for (int corner = 0; corner < n; ++corner)
          memcpy(all->x[first + corner], before[turn[corner]], sizeof *before);
      }
      ensmap_mesh *mesh = touching(serve(all, weld));
      OK(ensmap_mesh_get_interfaces(mesh, COUNT(faces[0]), faces[weld], COUNT(maps[0]), maps[weld], NULL));
      ensmap_mesh_destroy(mesh);
    }
    int64_t hanging = 0;
    const int64_t each = n == 4 ? 2 : 6;
    for (int64_t k = 0; k < 8; ++k) {
      if (faces[0][4 * k] != 0 || faces[0][4 * k + 2] == 0) continue;
      assert_memory_equal(faces[0] + 4 * k, faces[1] + 4 * hanging, 4 * sizeof(int64_t));
      assert_memory_equal(maps[0] + each * k, maps[1] + each * hanging, each * sizeof(double));
      ++hanging;
    }
    assert_int_equal(hanging, n / 2);
  }
}

static void maps_are_bit_equal_at_any_scale_place_and_noise(void **state) {
  (void)state;
  const double cases[][3] = {{1, 0, 0},    {1e-9, 0, 0},      {1e9, 0, 0},  {1, 1e7, 0},
                             {1, 0, 3e-8}, {1e-9, 1e3, 3e-8}, {1e60, 0, 0}, {1e-60, 0, 0}};
  for (ensmap_shape shape = ENSMAP_SHAPE_TRIANGLE; shape <= ENSMAP_SHAPE_WEDGE; ++shape) {
    static int64_t faces[2][1024];
    static double maps[2][1536];
    memset(faces, 0, sizeof faces);
    memset(maps, 0, sizeof maps);
    for (int k = 0; k < COUNT(cases); ++k) {
      soup *all = coarse_beside_fine(shape, shape, 3);
      shake(all, cases[k][2]);
      if (k > 0) place(all, cases[k][0], cases[k][1]);
      ensmap_mesh *mesh = touching(serve(all, 0));
      OK(ensmap_mesh_get_interfaces(mesh, 1024, faces[k > 0], 1536, maps[k > 0], NULL));
      QUIET(mesh);
      if (k > 0) assert_memory_equal(faces[0], faces[1], sizeof faces[0]);
      if (k > 0) assert_memory_equal(maps[0], maps[1], sizeof maps[0]);
      ensmap_mesh_destroy(mesh);
    }
  }
}

static void a_hanging_vertex_at_no_simple_fraction_stays_where_it_is(void **state) {
  (void)state;
  uint64_t seed = 3;
  for (int trial = 0; trial < 50; ++trial) {
    const double y = 0.1 + 0.8 * uniform(&seed);
    soup *all = block_of(ENSMAP_SHAPE_QUADRILATERAL, 1);
    add_box(all, ENSMAP_SHAPE_QUADRILATERAL, (double[]){1, 0}, (double[]){2, y});
    add_box(all, ENSMAP_SHAPE_QUADRILATERAL, (double[]){1, y}, (double[]){2, 1});
    const double noise = trial % 2 == 0 ? 0 : 3e-8;
    shake(all, noise);
    ensmap_mesh *mesh = touching(serve(all, 0));
    double maps[6];
    OK(ensmap_mesh_get_interfaces(mesh, 0, NULL, 6, maps, NULL));
    NEAR(maps[1], y, 1e-15 + 4 * noise);
    assert_true(maps[0] == 0 && maps[2] == maps[1]);
    assert_int_equal(parameters(mesh, "Lagrange-3"), 9 + 10);
    ensmap_mesh_destroy(mesh);
  }
}

static void faces_graded_a_million_to_one_join(void **state) {
  (void)state;
  enum { levels = 21 };
  for (int k = 0; k < 4; ++k) {
    const ensmap_shape shape = k < 2 ? ENSMAP_SHAPE_QUADRILATERAL : ENSMAP_SHAPE_HEXAHEDRON;
    const double ratio = k % 2 == 0 ? 0.5 : 0.47;
    soup *all = block_of(shape, 1);
    for (int level = 0; level < levels; ++level) {
      add_box(all, shape, (double[]){1, level + 1 < levels ? pow(ratio, level + 1) : 0, 0},
              (double[]){2, pow(ratio, level), 1});
    }
    place(all, 1, 0);
    ensmap_mesh *mesh = touching(serve(all, 0));
    assert_int_equal(interface_count(mesh), 2 * levels - 1);
    assert_int_equal(parameters(mesh, "Lagrange-2"), (4 + levels + 1) * (k < 2 ? 1 : 2));
    QUIET(mesh);
    ensmap_mesh_destroy(mesh);
  }
}

static void faces_that_overlap_without_nesting_lock(void **state) {
  (void)state;
  for (int k = 0; k < 4; ++k) {
    const ensmap_shape shape = k < 2 ? ENSMAP_SHAPE_QUADRILATERAL : ENSMAP_SHAPE_HEXAHEDRON;
    const int d = dimension_of(shape);
    soup *all = new_soup(d);
    add_block(all, shape, 0, (int[]){1, 2, d == 3 ? 2 : 1});
    add_block(all, shape, 1, (int[]){1, 3, d == 3 ? 3 : 1});
    if (k % 2 == 1) distort(all);
    ensmap_mesh *mesh = touching(serve(all, 1));
    assert_int_equal(interface_count(mesh), d == 2 ? 4 : 16);
    WARNS(mesh, "locks into one polynomial");
    assert_int_equal(parameters(mesh, "Lagrange-3"),
                     lround(2 * pow(5, d - 1) + pow(3, d - 1) + 2 * pow(7, d - 1)));
    ensmap_mesh_destroy(mesh);
  }
}

static void blocks_that_were_meshed_apart_at_random_join(void **state) {
  (void)state;
  for (int trial = 0; trial < 24; ++trial) {
    const ensmap_shape shape = ENSMAP_SHAPE_TETRAHEDRON + trial % 2;
    soup *all = new_soup(3);
    add_block(all, shape, 0, (int[]){1, 3, 3});
    const int first_block = all->n_vertices;
    add_block(all, shape, 1, (int[]){1, 4, 5});
    for (int k = 0; k < all->n_vertices; ++k) { /* Equal positions of one block move alike. */
      double *x = all->x[k];
      uint64_t seed =
          (uint64_t)lround(60 * x[1] + 3600 * x[2]) * 977 + (uint64_t)(2 * trial + (k < first_block));
      uniform(&seed);
      for (int i = 1; i < 3; ++i) x[i] += x[i] > 0 && x[i] < 1 ? 0.08 * (uniform(&seed) - 0.5) : 0;
    }
    if (trial % 4 >= 2) place(all, 1e-3, 10);
    ensmap_mesh *mesh = touching(serve(all, 1));
    assert_int_equal(boundary_faces(mesh), (9 + 12 + 20 + 18) * (2 - trial % 2));
    char text[1024];
    OK(ensmap_mesh_get_warnings(mesh, sizeof text, text, NULL));
    assert_true(strstr(text, "locks") != NULL && strstr(text, "partly") == NULL &&
                strstr(text, "nearly") == NULL);
    assert_int_equal(parameters(mesh, "Lagrange-2"), 16 + 3 + 30);
    ensmap_mesh_destroy(mesh);
  }
}

static void a_quadrilateral_that_is_not_convex_joins(void **state) {
  (void)state;
  const double x[] = {0, 0, 1, 0, 1.5, -5, 0, 1, 0, 0, 1, 0, 0.5, -1};
  const int64_t dart[] = {0, 1, 2, 3};
  ensmap_mesh *mesh = touching(MESH(2, x, QUADRILATERAL, dart));
  OK(ensmap_mesh_add_elements(mesh, ENSMAP_SHAPE_TRIANGLE, 3, (int64_t[]){4, 5, 6}));
  assert_int_equal(interface_count(mesh), 1);
  ensmap_mesh_destroy(mesh);
}

static void a_pinwheel_joins(void **state) {
  (void)state;
  const double boxes[5][4] = {{0, 0, 2, 1}, {2, 0, 3, 2}, {1, 2, 3, 3}, {0, 1, 1, 3}, {1, 1, 2, 2}};
  soup *all = new_soup(2);
  for (int k = 0; k < 5; ++k) add_box(all, ENSMAP_SHAPE_QUADRILATERAL, boxes[k], boxes[k] + 2);
  ensmap_mesh *mesh = touching(serve(all, 1));
  assert_int_equal(interface_count(mesh), 8);
  assert_int_equal(parameters(mesh, "Lagrange-2"), 8); /* Each of the four inner vertices hangs. */
  QUIET(mesh);
  ensmap_mesh_destroy(mesh);
}

static void triangles_join_a_quadrilateral(void **state) {
  (void)state;
  for (int trapezium = 0; trapezium < 2; ++trapezium) {
    soup *all = coarse_beside_fine(ENSMAP_SHAPE_HEXAHEDRON, ENSMAP_SHAPE_TETRAHEDRON, 1);
    for (int k = 0; k < all->n_vertices; ++k) all->x[k][1] *= 1 + 0.5 * trapezium * all->x[k][2];
    place(all, 1, 0);
    ensmap_mesh *mesh = touching(serve(all, 1));
    assert_int_equal(interface_count(mesh), 2);
    double maps[12];
    OK(ensmap_mesh_get_interfaces(mesh, 0, NULL, 12, maps, NULL));
    assert_int_equal(isnan(maps[0]) != 0, trapezium);
    assert_int_equal(boundary_faces(mesh), 5 + 10);
    QUIET(mesh);
    /* The face keeps the 3 linear or 6 quadratic polynomials, of its 4 or 9. */
    assert_int_equal(parameters(mesh, "Lagrange-2"), 12 - 1);
    assert_int_equal(parameters(mesh, "Lagrange-3"), 45 - 3);
    ensmap_mesh_destroy(mesh);
  }
}

static void quadrilaterals_that_no_affine_map_relates_join(void **state) {
  (void)state;
  soup *all = new_soup(3);
  add_block(all, ENSMAP_SHAPE_HEXAHEDRON, 0, (int[]){1, 2, 1});
  add_block(all, ENSMAP_SHAPE_HEXAHEDRON, 1, (int[]){1, 2, 1});
  for (int k = 0; k < all->n_vertices; ++k) { /* The two dividing planes cross. */
    if (all->x[k][1] == 0.5) all->x[k][1] += (k < 16 ? 0.2 : -0.3) * (2 * all->x[k][2] - 1);
  }
  ensmap_mesh *mesh = touching(serve(all, 1));
  assert_int_equal(interface_count(mesh), 4);
  assert_int_equal(boundary_faces(mesh), 16);
  WARNS(mesh, "locks");
  assert_int_equal(parameters(mesh, "Lagrange-2"), 6 + 3 + 6);
  ensmap_mesh_destroy(mesh);
}

/* The box [x, x + 1] x [y0, y1] x [0, 1], bent by a parabola in y and z, as biquadratic nodes. */
static void bend(ensmap_mesh *mesh, int d, int64_t element, double x, double y0, double y1, double bulge) {
  double nodes[18 * 3];
  const int n = d == 2 ? 6 : 18;
  for (int k = 0; k < n; ++k) {
    const int at[] = {k % 2, k / 2 % 3, k / 6};
    const double y = y0 + (y1 - y0) * at[1] / 2;
    const double z = at[2] / 2.0;
    const double point[] = {x + at[0] + bulge * y * (1 - y) + 0.3 * z * z, y, z};
    for (int i = 0; i < d; ++i) nodes[k * d + i] = point[i];
  }
  curve(mesh, d == 2 ? "Lagrange-2,Lagrange-3" : "Lagrange-2,Lagrange-3,Lagrange-3",
        d == 2 ? ENSMAP_SHAPE_QUADRILATERAL : ENSMAP_SHAPE_HEXAHEDRON, element, (int64_t)n * d, nodes);
}

static void curved_faces_join_where_they_coincide(void **state) {
  (void)state;
  for (int d = 2; d <= 3; ++d) {
    for (int coarse = 1; coarse <= 2; ++coarse) {
      const ensmap_shape shape = d == 2 ? ENSMAP_SHAPE_QUADRILATERAL : ENSMAP_SHAPE_HEXAHEDRON;
      for (int alike = 0; alike < 2; ++alike) {
        soup *all = new_soup(d);
        add_block(all, shape, 0, (int[]){1, coarse, 1});
        add_block(all, shape, 1, (int[]){1, 3, 1});
        ensmap_mesh *mesh = touching(serve(all, 0));
        for (int k = 0; k < coarse; ++k) bend(mesh, d, k, 0, 1.0 * k / coarse, (k + 1.0) / coarse, 1);
        for (int k = 0; k < 3; ++k) bend(mesh, d, coarse + k, 1, k / 3.0, (k + 1) / 3.0, alike ? 1 : 1.5);
        assert_int_equal(interface_count(mesh), (coarse - 1) + 2 + (alike ? coarse + 2 : 0));
        const int64_t layers = d == 2 ? 1 : 3;
        if (alike) assert_int_equal(parameters(mesh, "Lagrange-3"), layers * (2 * (2 * coarse + 1) + 3 + 14));
        if (coarse == 1) QUIET(mesh);
        ensmap_mesh_destroy(mesh);
      }
    }
  }
}

static void a_ring_in_polar_coordinates_closes(void **state) {
  (void)state;
  for (int64_t n = 1; n <= 5; n += 2) {
    ensmap_mesh *mesh = NULL;
    OK(ensmap_mesh_create_grid(context, 3, (int64_t[]){2, n, 1}, (double[]){1, 0, 0},
                               (double[]){2, 2 * M_PI, 1}, &mesh));
    OK(ensmap_mesh_set_coordinate_system(touching(mesh), ENSMAP_SYSTEM_CYLINDRICAL, 0));
    assert_int_equal(interface_count(mesh), 2);
    assert_int_equal(parameters(mesh, "Lagrange-3"), 5 * (2 * n) * 3);
    ensmap_mesh_destroy(mesh);
  }
}

static void curves_and_surfaces_in_space_join_at_branches(void **state) {
  (void)state;
  const double spokes[] = {0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 2, 0, 0, 0, 3, 0, 0, 0};
  const int64_t lines[] = {0, 1, 2, 3, 4, 5};
  ensmap_mesh *mesh = touching(MESH(3, spokes, LINE, lines));
  assert_int_equal(interface_count(mesh), 3);
  assert_int_equal(parameters(mesh, "Lagrange-2"), 4);
  ensmap_mesh_destroy(mesh);

  /* Three pages on the spine from 0 to 2 along z; the third is two triangles. */
  const double pages[] = {0, 0, 0, 0, 0, 2, 1, 0, 0, 0, 0, 0, 0,  0,  2,
                          0, 1, 0, 0, 0, 0, 0, 0, 1, 0, 0, 2, -1, -1, 0};
  const int64_t triangles[] = {0, 1, 2, 4, 3, 5, 6, 7, 9, 7, 8, 9};
  mesh = touching(MESH(3, pages, TRIANGLE, triangles));
  assert_int_equal(interface_count(mesh), 5);
  assert_int_equal(parameters(mesh, "Lagrange-2"), 5);
  QUIET(mesh);
  ensmap_mesh_destroy(mesh);
}

static void a_partly_joined_face_is_named_and_is_no_boundary(void **state) {
  (void)state;
  soup *all = block_of(ENSMAP_SHAPE_HEXAHEDRON, 1);
  add_box(all, ENSMAP_SHAPE_HEXAHEDRON, (double[]){1, 0.25, 0.25}, (double[]){2, 0.5, 0.75});
  ensmap_mesh *mesh = touching(serve(all, 0));
  WARNS(mesh, "face 1 of element 0 is only partly joined");
  assert_int_equal(boundary_faces(mesh), 10);
  ensmap_mesh_destroy(mesh);
}

static void faces_that_nearly_touch_earn_a_warning(void **state) {
  (void)state;
  const double gaps[] = {1e-7, 1e-5, 1e-2};
  for (int k = 0; k < 3; ++k) {
    soup *all = block_of(ENSMAP_SHAPE_QUADRILATERAL, 1);
    add_block(all, ENSMAP_SHAPE_QUADRILATERAL, 1 + gaps[k], (int[]){1, 1, 1});
    ensmap_mesh *mesh = touching(serve(all, 0));
    assert_int_equal(interface_count(mesh), k == 0);
    WARNS(mesh, k == 0 ? NULL : k == 1 ? "nearly touch" : "joins nothing");
    ensmap_mesh_destroy(mesh);
  }
}

static void declared_interfaces_need_no_coordinates(void **state) {
  (void)state;
  const int64_t squares[] = {0, 1, 2, 3, 4, 5, 6, 7, 7, 6, 8, 9};
  ensmap_mesh *mesh = BARE_MESH(10, QUADRILATERAL, squares);
  /* The second is given from the small face's side, and both with rounded thirds. */
  OK(ensmap_mesh_add_interfaces(mesh, 8, (int64_t[]){0, 1, 1, 0, 2, 0, 0, 1}, 4,
                                (double[]){0, 0.33333333, -0.5, 1.5}));
  int64_t faces[8];
  double maps[4];
  OK(ensmap_mesh_get_interfaces(mesh, 8, faces, 4, maps, NULL));
  assert_memory_equal(faces, ((int64_t[]){0, 1, 1, 0, 0, 1, 2, 0}), sizeof faces);
  assert_true(maps[0] == 0 && maps[1] == 1.0 / 3 && maps[2] == 1.0 / 3);
  assert_int_equal(parameters(mesh, "Lagrange-3"), 9 + 10);
  assert_int_equal(boundary_faces(mesh), 7);
  QUIET(mesh);
  ensmap_mesh_destroy(mesh);

  const int64_t cube[] = {0, 1, 2, 3, 4, 5, 6, 7};
  mesh = BARE_MESH(8, HEXAHEDRON, cube); /* Opposite faces, joined with a quarter turn. */
  OK(ensmap_mesh_add_interfaces(mesh, 4, (int64_t[]){0, 0, 0, 1}, 6, (double[]){1, 0, 0, 1, -1, 0}));
  assert_int_equal(parameters(mesh, "Lagrange-3"), 18);
  ensmap_mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(elements_with_vertices_of_their_own_join_as_if_welded),
      cmocka_unit_test(faces_hang_at_any_ratio),
      cmocka_unit_test(halves_in_any_orientation_get_the_same_maps_welded_or_not),
      cmocka_unit_test(maps_are_bit_equal_at_any_scale_place_and_noise),
      cmocka_unit_test(a_hanging_vertex_at_no_simple_fraction_stays_where_it_is),
      cmocka_unit_test(faces_graded_a_million_to_one_join),
      cmocka_unit_test(faces_that_overlap_without_nesting_lock),
      cmocka_unit_test(blocks_that_were_meshed_apart_at_random_join),
      cmocka_unit_test(a_quadrilateral_that_is_not_convex_joins),
      cmocka_unit_test(a_pinwheel_joins),
      cmocka_unit_test(triangles_join_a_quadrilateral),
      cmocka_unit_test(quadrilaterals_that_no_affine_map_relates_join),
      cmocka_unit_test(curved_faces_join_where_they_coincide),
      cmocka_unit_test(a_ring_in_polar_coordinates_closes),
      cmocka_unit_test(curves_and_surfaces_in_space_join_at_branches),
      cmocka_unit_test(a_partly_joined_face_is_named_and_is_no_boundary),
      cmocka_unit_test(faces_that_nearly_touch_earn_a_warning),
      cmocka_unit_test(declared_interfaces_need_no_coordinates),
  };
  return cmocka_run_group_tests(tests, open_context, close_context);
}
