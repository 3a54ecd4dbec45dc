/* Threads on one map, on separate contexts, and of the library's own. `tests/threads/run` repeats this under
 * ThreadSanitizer. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "faults/run.h"
#include "support/check.h"

enum { THREADS = 3, MOST_SCENARIOS = 64 };

static pthread_barrier_t together;

/* Calls body on each of THREADS items at once. */
static void in_threads(void *(*body)(void *), void *items, size_t size) {
  pthread_t threads[THREADS];
  pthread_barrier_init(&together, NULL, THREADS);
  for (size_t k = 0; k < THREADS; ++k)
    assert_int_equal(pthread_create(threads + k, NULL, body, (char *)items + k * size), 0);
  for (int k = 0; k < THREADS; ++k) pthread_join(threads[k], NULL);
  pthread_barrier_destroy(&together);
}

static Trace trace_of(const Scenario *scenario, int64_t threads) {
  char folder[] = BINARY_DIR "/threads-XXXXXX";
  Run run = {.scenario = scenario, .threads = threads, .folder = mkdtemp(folder)};
  if (!run.folder) give_up("cannot make %s", folder);
  play(&run);
  empty_folder(folder);
  rmdir(folder);
  return run.trace;
}

static void expect_same(const Scenario *scenario, const Trace *trace, const Trace *alone) {
  assert_int_equal(trace->count, alone->count);
  for (int k = 0; k < trace->count; ++k) {
    const Result *a = trace->results + k, *b = alone->results + k;
    if (a->exact != b->exact || !(fabs(a->sum - b->sum) <= 1e-13 * b->size))
      fail_msg("result %d of %s differs", k, scenario->name);
  }
}

static void *play_every_scenario(void *traces) {
  for (int k = 0; scenario_at(k); ++k) {
    pthread_barrier_wait(&together);
    ((Trace *)traces)[k] = trace_of(scenario_at(k), 2);
  }
  return NULL;
}

/* This comes first, so that the threads also race to make the tables that a process makes once. */
static void separate_contexts_with_threads_of_their_own_give_the_results_of_one_thread(void **state) {
  static Trace traces[THREADS][MOST_SCENARIOS];
  (void)state;
  assert_null(scenario_at(MOST_SCENARIOS));
  in_threads(play_every_scenario, traces, sizeof *traces);
  for (int k = 0; scenario_at(k); ++k) {
    const Trace alone = trace_of(scenario_at(k), 1);
    for (int thread = 0; thread < THREADS; ++thread) expect_same(scenario_at(k), &traces[thread][k], &alone);
  }
}

/* Handles that nobody has used yet, so that threads race to fill their caches. */
typedef struct {
  ensmap_context *context;
  ensmap_mesh *mesh, *unfinished_mesh;
  ensmap_space *space, *unfinished_space;
  ensmap_constraints *constraints;
  ensmap_map *map;
  ensmap_field *field;
  ensmap_assembler *assembler;
  ensmap_form *form;
  ensmap_audit *audit;
  ensmap_ex *ex;
  int64_t dimension;
} Shared;

enum { POINTS = 200, ROOM = 200000 };

static double inputs[ROOM];

typedef struct {
  const Shared *shared;
  bool alone;
  int steps;
  double sums[32];
  int64_t ints[ROOM];
  double reals[ROOM];
} Reader;

static void keep_sum(Reader *reader) {
  double sum = 0;
  for (int k = 0; k < 2000; ++k) sum += inputs[k] * (reader->reals[k] + (double)reader->ints[k]);
  reader->sums[reader->steps++] = sum;
}

/* All threads make the call at the same moment. */
#define STEP(call)                                       \
  do {                                                   \
    if (!reader->alone) pthread_barrier_wait(&together); \
    SURE(call);                                          \
    keep_sum(reader);                                    \
  } while (0)

static void read_map(Reader *reader, const ensmap_map *map) {
  int64_t *ints = reader->ints;
  double *out = reader->reals;
  const int64_t rows = rows_of(map), columns = columns_of(map);
  STEP(ensmap_map_apply(map, columns, inputs, rows, out));
  STEP(ensmap_map_apply_transpose(map, rows, inputs, columns, out));
  STEP(ensmap_map_get_block(map, 1, 1000, ints + 2, 9000, out, 100, out + 9000, ints, ints + 1));
  STEP(ensmap_map_get_sizes(map, NULL, NULL, ints));
  const int64_t entries = *ints;
  if (entries + columns >= ROOM) give_up("no room for %ld entries", (long)entries);
  STEP(ensmap_map_export(map, ENSMAP_LAYOUT_CSC, entries, ints, columns + 1, ints + entries, entries, out));
  STEP(ensmap_map_get_support(map, 1, 1000, ints + 1, ints));
}

static void evaluate_and_search(Reader *reader, const Shared *shared) {
  static const int64_t first[POINTS];
  const int64_t n = shared->dimension * POINTS;
  int64_t *ints = reader->ints;
  double *out = reader->reals;
  STEP(ensmap_field_evaluate(shared->field, ENSMAP_COORDINATES_GLOBAL, POINTS, first, n, inputs, POINTS, out,
                             n, out + POINTS, 0, NULL));
  STEP(ensmap_mesh_find_points(shared->mesh, n, inputs, POINTS, ints, n, out, 0, NULL, NULL));
  STEP(ensmap_mesh_find_nearest(shared->mesh, "xmax", 0, n, inputs, POINTS, ints, n, out, 0, NULL));
  STEP(ensmap_field_evaluate_at(shared->field, 0, n, inputs, POINTS, out, 0, NULL, 0, NULL, 0, NULL, ints));
  STEP(ensmap_field_integrate(shared->field, NULL, 0, 1, out));
  STEP(ensmap_audit_get_figure(shared->audit, "dependent_parameters", out));
}

static void assemble_and_solve(Reader *reader, const Shared *shared) {
  int64_t *ints = reader->ints;
  ensmap_field *solution = NULL;
  STEP(ensmap_assembler_get_sizes(shared->assembler, ints, ints + 1, ints + 2, ints + 3));
  STEP(ensmap_form_assemble(shared->form, shared->assembler, ints[1], reader->reals, 0, NULL));
  STEP(ensmap_form_solve(shared->form, shared->map, &solution));
  STEP(ensmap_field_get_ensemble(solution, columns_of(shared->map), reader->reals));
  ensmap_field_destroy(solution);
}

static void derive_handles(Reader *reader, const Shared *shared) {
  ensmap_map *maps[2] = {NULL, NULL};
  ensmap_basis *basis = NULL;
  ensmap_field *field = NULL;
  ensmap_space *space = NULL;
  STEP(ensmap_basis_create(shared->context, "quintic-Hermite", ENSMAP_SHAPE_LINE, &basis));
  STEP(ensmap_space_create(shared->unfinished_mesh, "Bezier-2", 1, &space));
  STEP(ensmap_map_create(shared->unfinished_space, NULL, maps));
  STEP(ensmap_map_create(shared->space, shared->constraints, maps + 1));
  STEP(ensmap_ex_get_field(shared->ex, "coordinates", NULL, &field));
  for (int k = 0; k < 2; ++k) {
    STEP(ensmap_map_apply(maps[k], columns_of(maps[k]), inputs, rows_of(maps[k]), reader->reals));
    ensmap_map_destroy(maps[k]);
  }
  ensmap_basis_destroy(basis);
  ensmap_field_destroy(field);
  ensmap_space_destroy(space);
}

static void *use_shared(void *item) {
  Reader *reader = item;
  read_map(reader, reader->shared->map);
  evaluate_and_search(reader, reader->shared);
  assemble_and_solve(reader, reader->shared);
  derive_handles(reader, reader->shared);
  return NULL;
}

/* C0 cubics on a square with hanging faces. */
static void describe_hanging(Shared *shared) {
  const int64_t cells[] = {9, 9}, split[] = {3, 40};
  shared->dimension = 2;
  OK(ensmap_mesh_create_grid(shared->context, ALL(cells), NULL, NULL, &shared->unfinished_mesh));
  OK(ensmap_mesh_refine(shared->unfinished_mesh, ALL(split), &shared->mesh));
  ensmap_mesh_destroy(shared->unfinished_mesh);
  OK(ensmap_space_create(shared->mesh, "Lagrange-4", 1, &shared->space));
  OK(ensmap_constraints_create(shared->space, &shared->constraints));
  OK(ensmap_constraints_add_boundary_value(shared->constraints, NULL, "xmin", 0, NULL, 0, 1, NULL));
}

/* An interpolating spline, whose map is expanded from a factorisation. */
static void describe_spline(Shared *shared) {
  enum { CELLS = 120 };
  const int64_t cells = CELLS;
  double xs[CELLS + 3];
  for (int k = 0; k < CELLS + 3; ++k) xs[k] = k < 2 ? 0.5 * k : k > CELLS ? 0.5 * (k + CELLS - 2) : k - 1;
  for (int k = 0; k < CELLS + 3; ++k) xs[k] /= CELLS;
  shared->dimension = 1;
  OK(ensmap_mesh_create_grid(shared->context, 1, &cells, NULL, NULL, &shared->mesh));
  OK(ensmap_space_create(shared->mesh, "Bezier-4", 1, &shared->space));
  OK(ensmap_space_set_continuity(shared->space, NULL, 2, ENSMAP_COORDINATES_GLOBAL, 0, 0));
  OK(ensmap_constraints_create(shared->space, &shared->constraints));
  OK(ensmap_constraints_add_position_terms(shared->constraints, ENSMAP_ROLE_PARAMETER, CELLS + 3, NULL, NULL,
                                           NULL, ALL(xs), 0, NULL, ENSMAP_COORDINATES_GLOBAL));
}

static Shared fresh_handles(void (*describe)(Shared *), int64_t threads) {
  const double one = 1;
  const int64_t cells[] = {4, 4};
  Shared shared = {0};
  OK(ensmap_context_create(&shared.context));
  OK(ensmap_context_set_threads(shared.context, threads));
  describe(&shared);
  OK(ensmap_map_create(shared.space, shared.constraints, &shared.map));
  OK(ensmap_field_create(shared.map, 1, columns_of(shared.map), inputs, &shared.field));
  OK(ensmap_assembler_create(shared.map, ENSMAP_PACKING_ROWS, ENSMAP_LAYOUT_CSR, &shared.assembler));
  OK(ensmap_form_create(shared.context, &shared.form));
  OK(ensmap_form_add_constant(shared.form, ENSMAP_INTEGRAL_MASS, NULL, 1, &one));
  OK(ensmap_form_add_constant(shared.form, ENSMAP_INTEGRAL_SOURCE, NULL, 1, &one));
  OK(ensmap_mesh_create_grid(shared.context, ALL(cells), NULL, NULL, &shared.unfinished_mesh));
  OK(ensmap_space_create(shared.mesh, "Bezier-3", 1, &shared.unfinished_space));
  OK(ensmap_ex_read(shared.context, SOURCE_DIR "/docs/examples/hanging.exf", &shared.ex));
  ensmap_map *other = NULL; /* Auditing the shared map would fill its caches. */
  OK(ensmap_map_create(shared.space, NULL, &other));
  OK(ensmap_audit_create(other, 0, &shared.audit));
  ensmap_map_destroy(other);
  return shared;
}

static void destroy_shared(const Shared *shared) {
  ensmap_context_destroy(shared->context);
  ensmap_mesh_destroy(shared->mesh);
  ensmap_mesh_destroy(shared->unfinished_mesh);
  ensmap_space_destroy(shared->space);
  ensmap_space_destroy(shared->unfinished_space);
  ensmap_constraints_destroy(shared->constraints);
  ensmap_map_destroy(shared->map);
  ensmap_field_destroy(shared->field);
  ensmap_assembler_destroy(shared->assembler);
  ensmap_form_destroy(shared->form);
  ensmap_audit_destroy(shared->audit);
  ensmap_ex_destroy(shared->ex);
}

static void expect_safe_sharing(void (*describe)(Shared *)) {
  uint64_t seed = 1;
  for (int k = 0; k < ROOM; ++k) inputs[k] = uniform(&seed);
  const Shared shared = fresh_handles(describe, 2), own = fresh_handles(describe, 1);
  Reader *readers = calloc(THREADS + 1, sizeof *readers), *alone = readers + THREADS;
  for (int k = 0; k < THREADS; ++k) readers[k].shared = &shared;
  alone->shared = &own;
  alone->alone = true;
  in_threads(use_shared, readers, sizeof *readers);
  use_shared(alone);
  for (int k = 0; k < THREADS * alone->steps; ++k) {
    const double expected = alone->sums[k / THREADS];
    NEAR(readers[k % THREADS].sums[k / THREADS], expected, 1e-12 * fabs(expected));
  }
  free(readers);
  destroy_shared(&shared);
  destroy_shared(&own);
}

static void threads_share_a_hanging_map_from_its_first_use(void **state) {
  (void)state;
  expect_safe_sharing(describe_hanging);
}

static void threads_share_a_spline_from_its_first_use(void **state) {
  (void)state;
  expect_safe_sharing(describe_spline);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(separate_contexts_with_threads_of_their_own_give_the_results_of_one_thread),
      cmocka_unit_test(threads_share_a_hanging_map_from_its_first_use),
      cmocka_unit_test(threads_share_a_spline_from_its_first_use),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
