/* The library's own threads, as a host sees them. */
#include <stdbool.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "map/maps.h"

enum { CELLS = 150 };

static int threads_of_this_process(void) {
  char line[256];
  long count = 0;
  FILE *status = fopen("/proc/self/status", "r");
  if (!status) skip();
  while (fgets(line, sizeof line, status)) {
    if (strncmp(line, "Threads:", 8) == 0) count = strtol(line + 8, NULL, 10);
  }
  fclose(status);
  return (int)count;
}

/* The kernel counts a thread for a moment after it has been joined. */
static bool comes_down_to(int threads) {
  for (int k = 0; k < 2000 && threads_of_this_process() > threads; ++k) usleep(1000);
  return threads_of_this_process() == threads;
}

static bool has_unit_area(const ensmap_mesh *mesh) {
  double area = 0;
  return ensmap_mesh_measure(mesh, NULL, 0, &area) == ENSMAP_OK && fabs(area - 1) < 1e-11;
}

static int32_t count_threads(void *most, const char *stage, double fraction) {
  const int now = threads_of_this_process();
  (void)stage, (void)fraction;
  if (now > *(int *)most) *(int *)most = now;
  return 0;
}

static void a_call_uses_the_threads_allowed_and_leaves_none(void **state) {
  ensmap_mesh *mesh = grid_mesh(*state, 2, CELLS);
  OK(ensmap_context_set_threads(*state, 2));
  assert_true(has_unit_area(mesh)); /* ThreadSanitizer starts a thread of its own with our first. */
  usleep(50000);
  const int before = threads_of_this_process();
  for (int threads = 1; threads <= 3; ++threads) {
    int most = 0;
    OK(ensmap_context_set_threads(*state, threads));
    OK(ensmap_context_set_progress(*state, count_threads, &most));
    assert_true(has_unit_area(mesh));
    OK(ensmap_context_set_progress(*state, NULL, NULL));
    assert_in_range(most, before, before + threads - 1);
    assert_true(comes_down_to(before));
  }
  ensmap_mesh_destroy(mesh);
}

static void a_forked_child_can_use_threads_as_its_parent_did(void **state) {
  ensmap_mesh *mesh = grid_mesh(*state, 2, CELLS);
  OK(ensmap_context_set_threads(*state, 2));
  assert_true(has_unit_area(mesh));
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    _exit(has_unit_area(mesh) ? 0 : 1);
  }
  int outcome = -1;
  assert_int_equal(waitpid(child, &outcome, 0), child);
  assert_int_equal(outcome, 0);
  ensmap_mesh_destroy(mesh);
}

static int32_t measure_another(void *mesh, const char *stage, double fraction) {
  (void)stage, (void)fraction;
  return has_unit_area(mesh) ? 0 : 1;
}

static void a_progress_callback_may_call_the_library_with_threads(void **state) {
  ensmap_context *other = NULL;
  OK(ensmap_context_create(&other));
  OK(ensmap_context_set_threads(other, 3));
  OK(ensmap_context_set_threads(*state, 2));
  ensmap_mesh *outer = grid_mesh(*state, 2, CELLS), *inner = grid_mesh(other, 2, CELLS / 2);
  OK(ensmap_context_set_progress(*state, measure_another, inner));
  assert_true(has_unit_area(outer));
  OK(ensmap_context_set_progress(*state, NULL, NULL));
  ensmap_mesh_destroy(outer);
  ensmap_mesh_destroy(inner);
  ensmap_context_destroy(other);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_call_uses_the_threads_allowed_and_leaves_none),
      cmocka_unit_test(a_forked_child_can_use_threads_as_its_parent_did),
      cmocka_unit_test(a_progress_callback_may_call_the_library_with_threads),
  };
  return cmocka_run_group_tests(tests, create_context, destroy_context);
}
