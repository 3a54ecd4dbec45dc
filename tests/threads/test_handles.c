/* Handles that are used while they are being finished, by another thread or by a callback. */
#include <pthread.h>
#include <sched.h>
#include <string.h>

#include "support/check.h"

enum { SIDE = 20, ELEMENTS = SIDE * SIDE, CORNERS = 4 * ELEMENTS };

typedef struct Job {
  ensmap_context *context;
  ensmap_mesh *mesh;
  ensmap_space *space;
  ensmap_constraints *constraints;
  ensmap_ex *ex;
  struct Job *partner;
  pthread_barrier_t *barrier;
  int reads, started, wrong, calls;
  ensmap_status status, inner_status;
} Job;

/* With a mesh that is not finished. */
static Job new_job(void) {
  const int64_t cells[] = {SIDE, SIDE};
  Job job = {0};
  OK(ensmap_context_create(&job.context));
  OK(ensmap_context_set_threads(job.context, 2));
  OK(ensmap_mesh_create_grid(job.context, 2, cells, NULL, NULL, &job.mesh));
  return job;
}

static void end_job(Job *job) {
  OK(ensmap_context_destroy(job->context));
  OK(ensmap_mesh_destroy(job->mesh));
  OK(ensmap_space_destroy(job->space));
  OK(ensmap_constraints_destroy(job->constraints));
  OK(ensmap_ex_destroy(job->ex));
}

static int has_grid_elements(const ensmap_mesh *mesh) {
  int64_t corners[CORNERS];
  if (ensmap_mesh_get_elements(mesh, 0, NULL, CORNERS, corners) != ENSMAP_OK) return 0;
  for (int64_t element = 0; element < ELEMENTS; ++element) {
    if (corners[4 * element] != element + element / SIDE) return 0;
  }
  return 1;
}

static int is_c1(const ensmap_space *space) {
  int64_t lowest = 0, highest = 0;
  return ensmap_space_get_orders(space, &lowest, &highest) == ENSMAP_OK && lowest == 1 && highest == 1;
}

/* The flag is relaxed, so ThreadSanitizer sees no order between a single read and the finishing that follows
 * it, but for the one that the library makes. */
static void *keep_reading(void *data) {
  Job *job = data;
  for (int k = 0; k < job->reads; ++k) {
    job->wrong += !(job->space ? is_c1(job->space) : has_grid_elements(job->mesh));
    __atomic_store_n(&job->started, 1, __ATOMIC_RELAXED);
  }
  return NULL;
}

static void finish_beside_a_reader(int of_space) {
  for (int round = 0; round < 20; ++round) {
    Job job = new_job();
    ensmap_space *made = NULL;
    pthread_t reader;
    job.reads = round == 0 ? 1 : 2000;
    if (of_space) {
      OK(ensmap_space_create(job.mesh, "Bezier-4", 1, &job.space));
      OK(ensmap_space_set_continuity(job.space, NULL, 1, ENSMAP_COORDINATES_GLOBAL, 0, 0));
    }
    assert_int_equal(pthread_create(&reader, NULL, keep_reading, &job), 0);
    while (!__atomic_load_n(&job.started, __ATOMIC_RELAXED)) sched_yield();
    OK(of_space ? ensmap_space_get_sizes(job.space, NULL, NULL, NULL)
                : ensmap_space_create(job.mesh, "Bezier-2", 1, &made));
    pthread_join(reader, NULL);
    assert_int_equal(job.wrong, 0);
    ensmap_space_destroy(made);
    end_job(&job);
  }
}

static void a_mesh_can_be_read_while_another_thread_finishes_it(void **state) {
  (void)state;
  finish_beside_a_reader(0);
}

static void a_space_can_be_read_while_another_thread_finishes_it(void **state) {
  (void)state;
  finish_beside_a_reader(1);
}

static int32_t use_the_mesh(void *data, const char *stage, double fraction) {
  Job *job = data;
  int64_t threads = 0;
  (void)stage, (void)fraction;
  if (job->calls++ > 0) return 0;
  REFUSED(ensmap_mesh_get_sizes(job->mesh, NULL, NULL, NULL, NULL, NULL), ENSMAP_ERROR_STATE,
          "the mesh is being finished");
  REFUSED(ensmap_space_create(job->mesh, "Bezier-2", 1, &job->space), ENSMAP_ERROR_STATE,
          "the mesh is being finished");
  REFUSED(ensmap_mesh_set_join(job->mesh, ENSMAP_JOIN_TOUCHING), ENSMAP_ERROR_STATE,
          "cannot change or destroy the mesh");
  REFUSED(ensmap_mesh_destroy(job->mesh), ENSMAP_ERROR_STATE, "ensmap_mesh_destroy: a callback cannot");
  OK(ensmap_context_get_settings(job->context, NULL, &threads, NULL));
  assert_int_equal(threads, 2);
  OK(ensmap_context_set_threads(job->context, 1));

  Job other = new_job();
  OK(ensmap_space_create(other.mesh, "Bezier-2", 1, &other.space));
  assert_true(has_grid_elements(other.mesh));
  end_job(&other);
  return 0;
}

static void a_callback_is_refused_the_mesh_that_is_being_finished_but_may_use_others(void **state) {
  Job job = new_job();
  (void)state;
  OK(ensmap_context_set_progress(job.context, use_the_mesh, &job));
  OK(ensmap_mesh_finish(job.mesh));
  assert_true(job.calls > 0 && has_grid_elements(job.mesh));
  end_job(&job);
}

static int32_t use_the_partner(void *data, const char *stage, double fraction) {
  Job *job = data;
  (void)stage, (void)fraction;
  if (job->calls++ > 0) return 0;
  pthread_barrier_wait(job->barrier);
  job->inner_status = ensmap_mesh_get_sizes(job->partner->mesh, NULL, NULL, NULL, NULL, NULL);
  pthread_barrier_wait(job->barrier);
  return 0;
}

static void *finish_mesh(void *data) {
  Job *job = data;
  job->status = ensmap_mesh_finish(job->mesh);
  return NULL;
}

static void callbacks_of_two_threads_do_not_wait_for_each_other(void **state) {
  Job jobs[] = {new_job(), new_job()};
  pthread_barrier_t barrier;
  pthread_t thread;
  (void)state;
  pthread_barrier_init(&barrier, NULL, 2);
  for (int k = 0; k < 2; ++k) {
    jobs[k].partner = jobs + 1 - k;
    jobs[k].barrier = &barrier;
    OK(ensmap_context_set_progress(jobs[k].context, use_the_partner, jobs + k));
  }
  assert_int_equal(pthread_create(&thread, NULL, finish_mesh, jobs), 0);
  finish_mesh(jobs + 1);
  pthread_join(thread, NULL);
  pthread_barrier_destroy(&barrier);
  for (int k = 0; k < 2; ++k) {
    assert_int_equal(jobs[k].status, ENSMAP_OK);
    assert_int_equal(jobs[k].inner_status, ENSMAP_ERROR_STATE);
    end_job(jobs + k);
  }
}

static int32_t ask_for_the_field(void *data, const char *stage, double fraction) {
  Job *job = data;
  ensmap_field *field = NULL;
  (void)fraction;
  if (strcmp(stage, "topology") != 0 || job->calls++ > 0) return 0;
  REFUSED(ensmap_ex_get_field(job->ex, "coordinates", NULL, &field), ENSMAP_ERROR_STATE, "is being computed");
  return 0;
}

static void a_callback_is_refused_what_is_being_computed_on_first_use(void **state) {
  Job job = new_job();
  ensmap_field *field = NULL;
  (void)state;
  OK(ensmap_ex_read(job.context, SOURCE_DIR "/docs/examples/hanging.exf", &job.ex));
  OK(ensmap_context_set_progress(job.context, ask_for_the_field, &job));
  OK(ensmap_ex_get_field(job.ex, "coordinates", NULL, &field));
  assert_true(job.calls > 0);
  ensmap_field_destroy(field);
  end_job(&job);
}

static int32_t meddle_with_constraints(void *data, const char *stage, double fraction) {
  Job *job = data;
  (void)stage, (void)fraction;
  ++job->calls;
  REFUSED(ensmap_constraints_add_boundary_value(job->constraints, NULL, "xmax", 0, NULL, 0, 1, NULL),
          ENSMAP_ERROR_STATE, "cannot change or destroy the set of constraints");
  REFUSED(ensmap_constraints_destroy(job->constraints), ENSMAP_ERROR_STATE, "that its caller is using");
  assert_true(has_grid_elements(job->mesh));
  return 0;
}

static int32_t meddling_zero(void *data, int64_t n_points, int64_t dimension, const double *points,
                             int64_t n_components, double *values) {
  (void)dimension, (void)points;
  memset(values, 0, (size_t)(n_points * n_components) * sizeof *values);
  return meddle_with_constraints(data, "", 0);
}

static void a_callback_cannot_change_any_handle_that_its_caller_uses(void **state) {
  Job job = new_job();
  ensmap_map *map = NULL;
  int64_t columns = 0;
  (void)state;
  OK(ensmap_space_create(job.mesh, "Bezier-2", 1, &job.space));
  OK(ensmap_constraints_create(job.space, &job.constraints));
  OK(ensmap_constraints_add_boundary_value(job.constraints, NULL, "xmin", 0, NULL, 0, 1, NULL));
  OK(ensmap_constraints_set_boundary_function(job.constraints, 0, meddling_zero, &job));
  assert_true(job.calls > 0);
  job.calls = 0;
  OK(ensmap_context_set_progress(job.context, meddle_with_constraints, &job));
  OK(ensmap_map_create(job.space, job.constraints, &map));
  assert_true(job.calls > 0);
  OK(ensmap_map_get_sizes(map, NULL, &columns, NULL));
  assert_int_equal(columns, SIDE * (SIDE + 1));
  ensmap_map_destroy(map);
  end_job(&job);
}

static int32_t measure_powers(void *data, ensmap_shape shape, int64_t n, int64_t *n_functions,
                              int64_t *degree) {
  (void)data;
  *n_functions = n;
  *degree = n - 1;
  return shape != ENSMAP_SHAPE_LINE || n > 10;
}

static int32_t fill_powers(void *data, ensmap_shape shape, int64_t n, int64_t n_functions,
                           int64_t n_monomials, const int64_t *exponents, double *coefficients,
                           double *corrections, double *denominators) {
  Job *job = data;
  ensmap_basis *basis = NULL;
  (void)exponents, (void)corrections, (void)denominators;
  for (int64_t k = 0; k < n_functions; ++k) coefficients[k * n_monomials + k] = 1;
  if (n < 10) return 0;
  ++job->calls;
  REFUSED(ensmap_basis_create(job->context, "powers-10", shape, &basis), ENSMAP_ERROR_STATE,
          "is making a basis");
  REFUSED(ensmap_context_load_plugin(job->context, BINARY_DIR "/lib/ensmap/plugins"), ENSMAP_ERROR_STATE,
          "the bases of the context");
  return 0;
}

static void a_plugin_is_refused_the_bases_of_the_context_that_asks_it_for_a_table(void **state) {
  Job job = new_job();
  const ensmap_family family = {sizeof family, "powers", "", measure_powers, fill_powers, &job};
  const ensmap_plugin plugin = {sizeof plugin, ENSMAP_PLUGIN_ABI_VERSION, 1, &family};
  ensmap_basis *basis = NULL;
  (void)state;
  OK(ensmap_context_add_plugin(job.context, &plugin));
  OK(ensmap_basis_create(job.context, "powers-10", ENSMAP_SHAPE_LINE, &basis));
  assert_int_equal(job.calls, 1);
  ensmap_basis_destroy(basis);
  end_job(&job);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_mesh_can_be_read_while_another_thread_finishes_it),
      cmocka_unit_test(a_space_can_be_read_while_another_thread_finishes_it),
      cmocka_unit_test(a_callback_is_refused_the_mesh_that_is_being_finished_but_may_use_others),
      cmocka_unit_test(callbacks_of_two_threads_do_not_wait_for_each_other),
      cmocka_unit_test(a_callback_is_refused_what_is_being_computed_on_first_use),
      cmocka_unit_test(a_callback_cannot_change_any_handle_that_its_caller_uses),
      cmocka_unit_test(a_plugin_is_refused_the_bases_of_the_context_that_asks_it_for_a_table),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
