/* The caller's element matrices through the map. The judge is the dense product νᵀ K ν. */
#include "problems.h"

/* Random unsymmetric element matrices and loads on a map, and their dense A and F. */
typedef struct {
  ensmap_map *map;
  int64_t elements, rows, n, n_matrices;
  int64_t *starts;
  double *matrices, *loads, *a, *f;
} System;

static System random_system(ensmap_space *space, ensmap_map *map) {
  System s = {.map = map};
  int64_t entries = 0;
  OK(ensmap_space_get_sizes(space, &s.elements, NULL, NULL));
  OK(ensmap_map_get_sizes(map, &s.rows, &s.n, &entries));
  s.starts = ARRAY(int64_t, s.elements + 1);
  OK(ensmap_space_get_starts(space, s.elements + 1, s.starts));
  for (int64_t e = 0; e < s.elements; ++e)
    s.n_matrices += (s.starts[e + 1] - s.starts[e]) * (s.starts[e + 1] - s.starts[e]);
  s.matrices = random_numbers(s.n_matrices, 1);
  s.loads = random_numbers(s.rows, 2);
  s.a = ARRAY(double, s.n *s.n);
  s.f = ARRAY(double, s.n);

  int64_t *first = ARRAY(int64_t, s.rows + 1);
  int64_t *column = ARRAY(int64_t, entries);
  double *nu = ARRAY(double, entries);
  double *offset = ARRAY(double, s.rows);
  OK(ensmap_map_export(map, ENSMAP_LAYOUT_CSR, s.rows + 1, first, entries, column, entries, nu));
  OK(ensmap_map_get_offset(map, s.rows, offset));
  const double *k = s.matrices;
  for (int64_t e = 0; e < s.elements; ++e) {
    for (int64_t i = s.starts[e]; i < s.starts[e + 1]; ++i) {
      for (int64_t p = first[i]; p < first[i + 1]; ++p) s.f[column[p]] += nu[p] * s.loads[i];
      for (int64_t j = s.starts[e]; j < s.starts[e + 1]; ++j, ++k) {
        for (int64_t p = first[i]; p < first[i + 1]; ++p) {
          s.f[column[p]] -= nu[p] * *k * offset[j];
          for (int64_t q = first[j]; q < first[j + 1]; ++q)
            s.a[column[p] * s.n + column[q]] += nu[p] * *k * nu[q];
        }
      }
    }
  }
  return s;
}

FUNCTION(wall, 1 + y + c)

/* Hanging faces, unequal degrees and families, two components and boundary data. */
static System mixed_system(int64_t cells) {
  ensmap_space *space = space_on(split(split(grid(2, cells), 4), 5), lagrange(2), 2, 0);
  OK(ensmap_space_set_bases(space, "cubic-Bezier", 2, (int64_t[]){1, 6}));
  return random_system(space, map_of(space, held(space, "xmin", wall)));
}

static ensmap_assembler *assembler_of(const ensmap_map *map, ensmap_packing packing, ensmap_layout layout) {
  ensmap_assembler *assembler = NULL;
  OK(ensmap_assembler_create(map, packing, layout, &assembler));
  return KEEP(assembler, assembler);
}

static int64_t entries_of(const ensmap_assembler *assembler) {
  int64_t entries = 0;
  OK(ensmap_assembler_get_sizes(assembler, NULL, &entries, NULL, NULL));
  return entries;
}

static void check_vector(int64_t n, const double *actual, const double *expected) {
  for (int64_t i = 0; i < n; ++i) NEAR(actual[i], expected[i], 1e-11);
}

static void check_compressed(const System *s, ensmap_layout layout, const int64_t *starts,
                             const int64_t *indices, const double *values) {
  for (int64_t i = 0; i < s->n; ++i) {
    int64_t k = starts[i];
    for (int64_t j = layout == ENSMAP_LAYOUT_CSR_UPPER ? i : 0;
         j < (layout == ENSMAP_LAYOUT_CSR_LOWER ? i + 1 : s->n); ++j) {
      const double actual = k < starts[i + 1] && indices[k] == j ? values[k++] : 0;
      NEAR(actual, layout == ENSMAP_LAYOUT_CSC ? s->a[j * s->n + i] : s->a[i * s->n + j], 1e-11);
    }
    assert_int_equal(k, starts[i + 1]);
  }
}

static void check_assembler(const System *s, const ensmap_assembler *assembler, ensmap_layout layout,
                            const double *matrices) {
  const int64_t entries = entries_of(assembler);
  int64_t *starts = ARRAY(int64_t, s->n + 1);
  int64_t *indices = ARRAY(int64_t, entries);
  double *values = ARRAY(double, entries);
  double *load = ARRAY(double, s->n);
  OK(ensmap_assembler_get_pattern(assembler, s->n + 1, starts, entries, indices));
  OK(ensmap_assembler_add_elements(assembler, 0, s->elements, s->n_matrices, matrices, s->rows, s->loads,
                                   entries, values, s->n, load));
  check_compressed(s, layout, starts, indices, values);
  check_vector(s->n, load, s->f);
}

static double *by_columns(const System *s) {
  double *turned = ARRAY(double, s->n_matrices);
  for (int64_t e = 0, at = 0; e < s->elements; ++e) {
    const int64_t m = s->starts[e + 1] - s->starts[e];
    for (int64_t k = 0; k < m * m; ++k) turned[at + k] = s->matrices[at + k % m * m + k / m];
    at += m * m;
  }
  return turned;
}

static void every_layout_and_packing_gives_the_dense_product(void **state) {
  (void)state;
  const System s = mixed_system(3);
  for (ensmap_layout layout = ENSMAP_LAYOUT_CSR; layout <= ENSMAP_LAYOUT_CSR_LOWER; ++layout) {
    if (layout == ENSMAP_LAYOUT_TRIPLETS) continue;
    check_assembler(&s, assembler_of(s.map, ENSMAP_PACKING_ROWS, layout), layout, s.matrices);
    check_assembler(&s, assembler_of(s.map, ENSMAP_PACKING_COLUMNS, layout), layout, by_columns(&s));
  }
}

static void a_smooth_map_with_dense_blocks_assembles(void **state) {
  (void)state;
  ensmap_space *space = space_on(grid(2, 3), "cubic-Lagrange", 1, 2);
  const System s = random_system(space, map_of(space, NULL));
  check_assembler(&s, assembler_of(s.map, ENSMAP_PACKING_ROWS, ENSMAP_LAYOUT_CSR), ENSMAP_LAYOUT_CSR,
                  s.matrices);
}

/* The middle vertex has 375 entries in each of its rows, which is more than a byte can number. */
static void long_and_short_rows_assemble_in_every_layout(void **state) {
  (void)state;
  ensmap_space *space = space_on(grid(3, 2), lagrange(2), 3, 0);
  const System s = random_system(space, map_of(space, NULL));
  for (ensmap_layout layout = ENSMAP_LAYOUT_CSR; layout <= ENSMAP_LAYOUT_CSR_LOWER; ++layout) {
    if (layout == ENSMAP_LAYOUT_TRIPLETS) continue;
    const ensmap_assembler *assembler = assembler_of(s.map, ENSMAP_PACKING_ROWS, layout);
    check_assembler(&s, assembler, layout, s.matrices);
    const int64_t entries = entries_of(assembler);
    int64_t *wide = ARRAY(int64_t, entries);
    int32_t *narrow = ARRAY(int32_t, entries);
    OK(ensmap_assembler_get_pattern(assembler, s.n + 1, ARRAY(int64_t, s.n + 1), entries, wide));
    OK(ensmap_assembler_get_pattern32(assembler, s.n + 1, ARRAY(int32_t, s.n + 1), entries, narrow));
    for (int64_t k = 0; k <= entries; ++k) assert_int_equal(narrow[k], k < entries ? wide[k] : 0);
  }
}

/* Here the threads divide the rows by their coordinate, not by the order of the elements. */
static void threads_share_the_rows_of_shuffled_elements(void **state) {
  (void)state;
  enum { CELLS = 600 };
  double x[CELLS + 1];
  int64_t ends[2 * CELLS];
  for (int64_t k = 0; k <= CELLS; ++k) x[k] = sqrt((double)k);
  for (int64_t k = 0; k < 2L * CELLS; ++k) ends[k] = k / 2 * 277 % CELLS + k % 2;
  ensmap_mesh *mesh = NULL;
  OK(ensmap_mesh_create(context, 1, CELLS + 1, x, &mesh));
  OK(ensmap_mesh_add_elements(KEEP(mesh, mesh), ENSMAP_SHAPE_LINE, 2L * CELLS, ends));
  ensmap_space *space = space_on(mesh, lagrange(1), 1, 0);
  const System s = random_system(space, map_of(space, NULL));
  OK(ensmap_context_set_threads(context, 3));
  check_assembler(&s, assembler_of(s.map, ENSMAP_PACKING_ROWS, ENSMAP_LAYOUT_CSR), ENSMAP_LAYOUT_CSR,
                  s.matrices);
}

static void one_element_at_a_time_and_any_threads_give_the_same_bits(void **state) {
  (void)state;
  const System s = mixed_system(12);
  const ensmap_assembler *assembler = assembler_of(s.map, ENSMAP_PACKING_ROWS, ENSMAP_LAYOUT_CSR);
  const int64_t entries = entries_of(assembler);
  double *single = ARRAY(double, entries + s.n);
  for (int64_t e = 0, at = 0; e < s.elements; ++e) {
    const int64_t m = s.starts[e + 1] - s.starts[e];
    OK(ensmap_assembler_add_elements(assembler, e, 1, m * m, s.matrices + at, m, s.loads + s.starts[e],
                                     entries, single, s.n, single + entries));
    at += m * m;
  }
  for (int threads = 1; threads <= 4; ++threads) {
    double *batch = ARRAY(double, entries + s.n);
    OK(ensmap_context_set_threads(context, threads));
    OK(ensmap_assembler_add_elements(assembler_of(s.map, ENSMAP_PACKING_ROWS, ENSMAP_LAYOUT_CSR), 0,
                                     s.elements, s.n_matrices, s.matrices, s.rows, s.loads, entries, batch,
                                     s.n, batch + entries));
    assert_memory_equal(batch, single, (entries + s.n) * sizeof(double));
  }
}

static void a_fortran_skyline_solver_condenses_in_place(void **state) {
  (void)state;
  const System s = mixed_system(3);
  OK(ensmap_context_set_index_base(context, 1));
  const ensmap_assembler *assembler = assembler_of(s.map, ENSMAP_PACKING_COLUMNS, ENSMAP_LAYOUT_CSR);
  int64_t room = 0;
  int64_t bandwidth = 0;
  int64_t *first = ARRAY(int64_t, s.n);
  OK(ensmap_assembler_get_sizes(assembler, NULL, NULL, &bandwidth, &room));
  OK(ensmap_assembler_get_skyline(assembler, s.n, first));
  double *a = ARRAY(double, s.n *s.n);
  double *f = ARRAY(double, s.n);
  double *matrix = ARRAY(double, room *room);
  double *load = ARRAY(double, room);
  int64_t *index = ARRAY(int64_t, room);
  int64_t widest = 0;
  for (int64_t e = 0, at = 0; e < s.elements; ++e) {
    int64_t m = s.starts[e + 1] - s.starts[e];
    for (int64_t k = 0; k < m * m; ++k) matrix[k % m * room + k / m] = s.matrices[at++];
    memcpy(load, s.loads + s.starts[e], m * sizeof(double));
    OK(ensmap_assembler_condense(assembler, e + 1, room * room, matrix, room, load, index, &m));
    for (int64_t i = 0; i < m; ++i) {
      f[index[i] - 1] += load[i];
      for (int64_t j = 0; j < m; ++j) {
        assert_true(index[j] >= first[index[i] - 1]);
        if (index[i] - index[j] > widest) widest = index[i] - index[j];
        a[(index[i] - 1) * s.n + index[j] - 1] += matrix[j * room + i];
      }
    }
  }
  assert_int_equal(bandwidth, widest);
  check_vector(s.n * s.n, a, s.a);
  check_vector(s.n, f, s.f);
  REFUSED(ensmap_assembler_condense(assembler, 1, 4, matrix, 2, load, index, &room), ENSMAP_ERROR_SIZE,
          "element 1 has 18");
}

static void the_product_needs_no_matrix(void **state) {
  (void)state;
  const System s = mixed_system(3);
  const double *x = random_numbers(s.n, 3);
  double *expected = ARRAY(double, s.n);
  double *product = ARRAY(double, s.n);
  for (int64_t k = 0; k < s.n * s.n; ++k) expected[k / s.n] += s.a[k] * x[k % s.n];
  OK(ensmap_assembler_multiply(assembler_of(s.map, ENSMAP_PACKING_COLUMNS, ENSMAP_LAYOUT_CSR), s.n_matrices,
                               by_columns(&s), s.n, x, product));
  check_vector(s.n, product, expected);
}

static void an_assembled_matrix_is_condensed(void **state) {
  (void)state;
  const System s = mixed_system(3);
  int64_t *k_starts = ARRAY(int64_t, s.rows + 1);
  int64_t *k_columns = ARRAY(int64_t, s.n_matrices);
  for (int64_t e = 0, at = 0; e < s.elements; ++e) {
    for (int64_t i = s.starts[e]; i < s.starts[e + 1]; k_starts[++i] = at) {
      for (int64_t j = s.starts[e]; j < s.starts[e + 1]; ++j) k_columns[at++] = j;
    }
  }
  int64_t entries = 0;
  OK(ensmap_map_condense(s.map, s.rows, k_starts, s.n_matrices, k_columns, s.matrices, NULL, s.n, NULL, 0,
                         NULL, NULL, NULL, &entries));
  int64_t *starts = ARRAY(int64_t, s.n + 1);
  int64_t *columns = ARRAY(int64_t, entries);
  double *values = ARRAY(double, entries);
  double *load = ARRAY(double, s.n);
  REFUSED(ensmap_map_condense(s.map, s.rows, k_starts, s.n_matrices, k_columns, s.matrices, s.loads, s.n,
                              starts, 1, columns, values, load, NULL),
          ENSMAP_ERROR_SIZE, "the capacity is 1");
  OK(ensmap_map_condense(s.map, s.rows, k_starts, s.n_matrices, k_columns, s.matrices, s.loads, s.n, starts,
                         entries, columns, values, load, NULL));
  check_compressed(&s, ENSMAP_LAYOUT_CSR, starts, columns, values);
  check_vector(s.n, load, s.f);
}

/* Three springs in a row, counted from 1, with u1 = 5 and u3 = u2. */
static void a_solver_without_a_mesh_uses_32_bit_indices_from_1(void **state) {
  (void)state;
  OK(ensmap_context_set_index_base(context, 1));
  ensmap_map *map = NULL;
  OK(ensmap_map_create_from_rows(context, 4, 2, (int64_t[]){1, 2, 4}, 3, (int64_t[]){1, 2, 3},
                                 (double[]){1, 1, -1}, (double[]){5, 0}, &map));
  KEEP(map, map);
  ensmap_assembler *assembler = NULL;
  REFUSED(ensmap_assembler_create(map, ENSMAP_PACKING_ROWS, ENSMAP_LAYOUT_CSR, &assembler),
          ENSMAP_ERROR_STATE, "from_unknowns");
  OK(ensmap_assembler_create_from_unknowns(map, ENSMAP_PACKING_ROWS, ENSMAP_LAYOUT_CSR, 4,
                                           (int64_t[]){1, 3, 5, 7}, 6, (int64_t[]){1, 2, 2, 3, 3, 4},
                                           &assembler));
  KEEP(assembler, assembler);
  for (int route = 0; route < 2; ++route) {
    int32_t starts[3];
    int32_t columns[4];
    double values[4] = {0};
    double load[2] = {0};
    if (route == 0) {
      OK(ensmap_assembler_get_pattern32(assembler, 3, starts, 4, columns));
      OK(ensmap_assembler_add_elements(assembler, 1, 3, 12,
                                       (double[]){1, -1, -1, 1, 1, -1, -1, 1, 1, -1, -1, 1}, 0, NULL, 4,
                                       values, 2, load));
    } else {
      OK(ensmap_map_condense32(
          map, 4, (int32_t[]){1, 3, 6, 9, 11}, 10, (int32_t[]){1, 2, 1, 2, 3, 2, 3, 4, 3, 4},
          (double[]){1, -1, -1, 2, -1, -1, 2, -1, -1, 1}, NULL, 2, starts, 4, columns, values, load, NULL));
    }
    assert_memory_equal(starts, ((int32_t[]){1, 3, 5}), sizeof starts);
    assert_memory_equal(columns, ((int32_t[]){1, 2, 1, 2}), sizeof columns);
    check_vector(4, values, (double[]){2, -1, -1, 1});
    check_vector(2, load, (double[]){5, 0});
  }
}

/* Every spring of a star shares unknown 0. */
static void a_row_may_have_more_than_65535_entries(void **state) {
  (void)state;
  const int64_t springs = 70000;
  ensmap_map *map = NULL;
  OK(ensmap_map_create_from_rows(context, springs + 1, 0, (int64_t[]){0}, 0, NULL, NULL, NULL, &map));
  int64_t *starts = ARRAY(int64_t, springs + 1);
  int64_t *unknowns = ARRAY(int64_t, 2 * springs);
  const double *matrices = random_numbers(4 * springs, 4);
  for (int64_t e = 0; e < springs; ++e) starts[e + 1] = 2 * e + 2, unknowns[2 * e + 1] = e + 1;
  ensmap_assembler *assembler = NULL;
  OK(ensmap_assembler_create_from_unknowns(KEEP(map, map), ENSMAP_PACKING_ROWS, ENSMAP_LAYOUT_CSR,
                                           springs + 1, starts, 2 * springs, unknowns, &assembler));
  double *values = ARRAY(double, 3 * springs + 1);
  OK(ensmap_assembler_add_elements(KEEP(assembler, assembler), 0, springs, 4 * springs, matrices, 0, NULL,
                                   3 * springs + 1, values, 0, NULL));
  for (int64_t e = 0; e < springs; ++e) NEAR(values[e + 1], matrices[4 * e + 1], 0);
}

/* A periodic strip joins its first parameters to its last; two fronts of 4 vertices keep the band narrow. */
static void renumbering_narrows_the_band_and_keeps_the_space(void **state) {
  (void)state;
  ensmap_mesh *mesh = NULL;
  OK(ensmap_mesh_create_grid(context, 2, (int64_t[]){40, 3}, NULL, NULL, &mesh));
  OK(ensmap_mesh_add_periodicity(KEEP(mesh, mesh), 2, (double[]){1, 0}, 0, NULL, 0));
  ensmap_space *space = space_on(mesh, lagrange(1), 1, 0);
  const ensmap_map *map = map_of(space, held(space, "ymin", NULL));
  ensmap_map *banded = NULL;
  OK(ensmap_map_create_banded(map, &banded));
  int64_t bandwidth = 0;
  OK(ensmap_assembler_get_sizes(assembler_of(KEEP(map, banded), ENSMAP_PACKING_ROWS, ENSMAP_LAYOUT_CSR), NULL,
                                NULL, &bandwidth, NULL));
  assert_true(bandwidth < 16);
  const ensmap_form *form = poisson(wall);
  NEAR(value_at(solved(form, banded), 2, (double[]){0.3, 0.6}),
       value_at(solved(form, map), 2, (double[]){0.3, 0.6}), 1e-12);
}

static void names_follow_their_parameters_through_renumbering(void **state) {
  (void)state;
  const ensmap_space *space = space_on(grid(1, 2), lagrange(1), 1, 0);
  const char *const places[] = {"0.5", "0", "1"};
  ensmap_constraints *nodal = no_constraints(space);
  OK(ensmap_constraints_add_element_terms(nodal, ENSMAP_ROLE_PARAMETER, 3, (int64_t[]){0, 1, 2},
                                          (int64_t[]){0, 0, 1}, NULL, NULL, (int64_t[]){1, 0, 1}));
  for (int k = 0; k < 3; ++k) OK(ensmap_constraints_set_name(nodal, ENSMAP_ROLE_PARAMETER, k, places[k]));
  ensmap_map *banded = NULL;
  OK(ensmap_map_create_banded(map_of(space, nodal), &banded));
  double named[3];
  for (int k = 0; k < 3; ++k) {
    char name[8];
    OK(ensmap_map_get_parameter_name(banded, k, sizeof name, name, NULL));
    named[k] = atof(name);
  }
  ensmap_field *field = NULL;
  OK(ensmap_field_create(KEEP(map, banded), 1, 3, named, &field));
  NEAR(value_at(KEEP(field, field), 1, (double[]){0.2}), 0.2, 1e-14);
  NEAR(value_at(field, 1, (double[]){0.9}), 0.9, 1e-14);
}

static void bad_input_is_refused_and_changes_nothing(void **state) {
  (void)state;
  const ensmap_map *map = map_of(space_on(grid(1, 2), lagrange(1), 1, 0), NULL);
  ensmap_assembler *assembler = NULL;
  REFUSED(ensmap_assembler_create(map, 2, ENSMAP_LAYOUT_CSR, &assembler), ENSMAP_ERROR_VALUE,
          "the packing is 2");
  REFUSED(ensmap_assembler_create(map, ENSMAP_PACKING_ROWS, ENSMAP_LAYOUT_TRIPLETS, &assembler),
          ENSMAP_ERROR_VALUE, "the layout is 2");
  REFUSED(
      ensmap_assembler_create_from_unknowns(map, 0, 0, 2, (int64_t[]){0, 1}, 1, (int64_t[]){4}, &assembler),
      ENSMAP_ERROR_INDEX, "unknown 4");
  assembler = assembler_of(map, ENSMAP_PACKING_ROWS, ENSMAP_LAYOUT_CSR);
  const double matrices[8] = {1, 1, 1, 1, 1, 1, 1, NAN};
  double values[7] = {0};
  REFUSED(ensmap_assembler_add_elements(assembler, 0, 2, 8, matrices, 0, NULL, 7, values, 0, NULL),
          ENSMAP_ERROR_VALUE, "matrices");
  REFUSED(ensmap_assembler_add_elements(assembler, 1, 2, 8, matrices, 0, NULL, 7, values, 0, NULL),
          ENSMAP_ERROR_INDEX, "pass the last");
  REFUSED(ensmap_assembler_add_elements(assembler, 0, 1, 3, matrices, 0, NULL, 7, values, 0, NULL),
          ENSMAP_ERROR_SIZE, "length 4");
  REFUSED(ensmap_assembler_add_elements(assembler, 0, 1, 4, matrices, 0, NULL, 6, values, 0, NULL),
          ENSMAP_ERROR_SIZE, "length 7");
  check_vector(7, values, (double[7]){0});
}

static int run(void) {
  const struct CMUnitTest tests[] = {
      TEST(every_layout_and_packing_gives_the_dense_product),
      TEST(a_smooth_map_with_dense_blocks_assembles),
      TEST(long_and_short_rows_assemble_in_every_layout),
      TEST(threads_share_the_rows_of_shuffled_elements),
      TEST(one_element_at_a_time_and_any_threads_give_the_same_bits),
      TEST(a_fortran_skyline_solver_condenses_in_place),
      TEST(the_product_needs_no_matrix),
      TEST(an_assembled_matrix_is_condensed),
      TEST(a_solver_without_a_mesh_uses_32_bit_indices_from_1),
      TEST(a_row_may_have_more_than_65535_entries),
      TEST(renumbering_narrows_the_band_and_keeps_the_space),
      TEST(names_follow_their_parameters_through_renumbering),
      TEST(bad_input_is_refused_and_changes_nothing),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

int main(void) { return for_each_target(run); }
