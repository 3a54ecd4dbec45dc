#include "faults/run.h"

#include <dirent.h>
#include <fcntl.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void give_up(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vfprintf(stderr, format, arguments);
  va_end(arguments);
  fputc('\n', stderr);
  _exit(1);
}

void require_ok(ensmap_status status, const char *call) {
  if (status != ENSMAP_OK) give_up("%s gave status %d: %s", call, status, ensmap_error_message());
}

static uint64_t mixed(uint64_t hash, uint64_t word) {
  hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
  return hash ^ hash >> 32;
}

static uint64_t hashed(uint64_t hash, const void *block, size_t size) {
  const unsigned char *bytes = block;
  for (uint64_t word = 0; size >= sizeof word; size -= sizeof word, bytes += sizeof word) {
    memcpy(&word, bytes, sizeof word);
    hash = mixed(hash, word);
  }
  while (size > 0) hash = mixed(hash, bytes[--size]);
  return hash;
}

static uint64_t hash_of_exact_outputs(const Run *run) {
  const uint64_t hash = hashed(hashed(1, run->n, sizeof run->n), run->text, sizeof run->text);
  return hashed(hash, run->ints, (size_t)run->scenario->room * sizeof *run->ints);
}

uint64_t hash_of_outputs(const Run *run) {
  const uint64_t hash = hashed(hash_of_exact_outputs(run), &run->made, sizeof run->made);
  return hashed(hash, run->reals, (size_t)run->scenario->room * sizeof *run->reals);
}

static const char *next_file(DIR *listing) {
  const struct dirent *entry = readdir(listing);
  while (entry && entry->d_name[strspn(entry->d_name, ".")] == '\0') entry = readdir(listing);
  return entry ? entry->d_name : NULL;
}

uint64_t hash_of_folder(const char *folder) {
  uint64_t sum = 0;
  DIR *listing = opendir(folder);
  for (const char *name = next_file(listing); name; name = next_file(listing)) {
    uint64_t hash = hashed(1, name, strlen(name));
    char bytes[4096];
    const int file = openat(dirfd(listing), name, O_RDONLY);
    for (ssize_t size; (size = read(file, bytes, sizeof bytes)) > 0;)
      hash = hashed(hash, bytes, (size_t)size);
    close(file);
    sum += hash;
  }
  closedir(listing);
  return sum;
}

void empty_folder(const char *folder) {
  DIR *listing = opendir(folder);
  for (const char *name = next_file(listing); name; name = next_file(listing))
    unlinkat(dirfd(listing), name, 0);
  closedir(listing);
}

void write_text(const char *path, const char *text) {
  FILE *file = fopen(path, "w");
  if (!file || fputs(text, file) < 0 || fclose(file) != 0) give_up("cannot write %s", path);
}

static void record(Run *run) {
  Result result = {hash_of_exact_outputs(run), 0, 0};
  for (int64_t k = 0; k < run->scenario->room; ++k) {
    if (isfinite(run->reals[k])) {
      result.sum += run->random[k] * run->reals[k];
      result.size += fabs(run->reals[k]);
    } else {
      result.exact = mixed(result.exact, (uint64_t)k);
    }
  }
  if (run->trace.count == MOST_CALLS) give_up("%s has too many calls", run->scenario->name);
  const Result *expected = run->expected ? &run->expected->results[run->trace.count] : &result;
  if (result.exact != expected->exact || !(fabs(result.sum - expected->sum) <= 1e-11 * expected->size))
    give_up("%s: the result is not the undisturbed one at or after %s", run->scenario->name, run->call);
  run->trace.results[run->trace.count++] = result;
}

void begin_call(Run *run, const char *call, bool is_long) {
  run->call = call;
  run->must_report = is_long && !run->repeating; /* The failed call may have done the long part. */
  if (run->driver.before) run->driver.before(run);
}

bool end_call(Run *run, ensmap_status status) {
  run->repeating = run->driver.after && run->driver.after(run, status);
  if (run->repeating) return true;
  require_ok(status, run->call);
  if (run->must_report) give_up("%s reported no progress", run->call);
  run->writes = false;
  record(run);
  return false;
}

static void require_own_thread(const Run *run) {
  if (!pthread_equal(run->thread, pthread_self())) give_up("%s called back from another thread", run->call);
}

static int32_t hear_progress(void *data, const char *stage, double fraction) {
  Run *run = data;
  require_own_thread(run);
  if (!(fraction >= 0 && fraction <= 1)) give_up("%s is at %g of %s", run->call, fraction, stage);
  run->must_report = false;
  return run->driver.cancels && run->driver.cancels();
}

int32_t parabola(void *data, int64_t n_points, int64_t dimension, const double *points, int64_t n_components,
                 double *values) {
  const Run *run = data;
  require_own_thread(run);
  for (int64_t k = 0; k < n_points * n_components; ++k) {
    const double x = points[k / n_components * dimension];
    values[k] = 1 + x * x;
  }
  return run->driver.function_fails && run->driver.function_fails();
}

int64_t rows_of(const ensmap_map *map) {
  int64_t rows = 0;
  SURE(ensmap_map_get_sizes(map, &rows, NULL, NULL));
  return rows;
}

int64_t columns_of(const ensmap_map *map) {
  int64_t columns = 0;
  SURE(ensmap_map_get_sizes(map, NULL, &columns, NULL));
  return columns;
}

static void require_room(const Run *run, int64_t length) {
  if (length > run->scenario->room) give_up("%s needs room for %ld", run->scenario->name, (long)length);
}

void see_map(Run *run, const ensmap_map *map) {
  const int64_t rows = run->n[6] = rows_of(map), columns = run->n[7] = columns_of(map);
  require_room(run, rows);
  SURE(ensmap_map_apply(map, columns, run->random, rows, run->reals));
  SURE(ensmap_map_get_warnings(map, 0, NULL, run->ints));
  record(run);
}

void see_field(Run *run, const ensmap_field *field) {
  SURE(ensmap_field_get_sizes(field, NULL, NULL, NULL, &run->n[6], &run->n[7]));
  require_room(run, run->n[7]);
  SURE(ensmap_field_get_ensemble(field, run->n[7], run->reals));
  record(run);
}

void see_files(Run *run) {
  run->n[7] = (int64_t)hash_of_folder(run->folder);
  record(run);
}

ensmap_map *grid_map(Run *run, int64_t dimension, int64_t cells, const char *use, int64_t order) {
  const int64_t counts[] = {cells, cells, cells};
  Handles *made = &run->made;
  SURE(ensmap_mesh_create_grid(run->context, dimension, counts, NULL, NULL, made->mesh));
  SURE(ensmap_space_create(*made->mesh, use, 1, made->space));
  SURE(ensmap_space_set_continuity(*made->space, NULL, order, ENSMAP_COORDINATES_GLOBAL, 0, 0));
  SURE(ensmap_map_create(*made->space, NULL, made->map));
  return *made->map;
}

ensmap_field *random_field(Run *run, const ensmap_map *map) {
  require_room(run, columns_of(map));
  SURE(ensmap_field_create(map, 1, columns_of(map), run->random, run->made.field));
  return *run->made.field;
}

static void destroy_handles(const Handles *made) {
  for (int k = 0; k < HANDLES; ++k) {
    ensmap_context_destroy(made->context[k]);
    ensmap_basis_destroy(made->basis[k]);
    ensmap_mesh_destroy(made->mesh[k]);
    ensmap_space_destroy(made->space[k]);
    ensmap_constraints_destroy(made->constraints[k]);
    ensmap_map_destroy(made->map[k]);
    ensmap_field_destroy(made->field[k]);
    ensmap_audit_destroy(made->audit[k]);
    ensmap_assembler_destroy(made->assembler[k]);
    ensmap_form_destroy(made->form[k]);
    ensmap_adaptation_destroy(made->adaptation[k]);
    ensmap_fit_destroy(made->fit[k]);
    ensmap_ex_destroy(made->ex[k]);
    ensmap_plot_destroy(made->plot[k]);
    ensmap_table_destroy(made->table[k]);
  }
}

void play(Run *run) {
  const size_t room = (size_t)run->scenario->room;
  run->thread = pthread_self();
  run->random = calloc(room, sizeof *run->random);
  run->zeros = calloc(room, sizeof *run->zeros);
  run->ints = calloc(room, sizeof *run->ints);
  run->reals = calloc(room, sizeof *run->reals);
  for (size_t k = 0; k < room; ++k) run->random[k] = ((double)(mixed(mixed(1, k), 7) >> 44) + 0.5) * 0x1p-20;
  for (int k = 0; k < 2; ++k) snprintf(run->path[k], sizeof run->path[k], "%s/file%d", run->folder, k);
  empty_folder(run->folder);
  SURE(ensmap_context_create(&run->context));
  SURE(ensmap_context_set_threads(run->context, run->threads));
  SURE(ensmap_context_set_progress(run->context, hear_progress, run));
  run->scenario->play(run);
  ensmap_context_destroy(run->context);
  destroy_handles(&run->made);
  free(run->random);
  free(run->zeros);
  free(run->ints);
  free(run->reals);
}

const Scenario *scenario_at(int index) {
  const Scenario *lists[] = {map_scenarios, field_scenarios, file_scenarios};
  for (int k = 0; k < 3; ++k) {
    for (const Scenario *scenario = lists[k]; scenario->name; ++scenario) {
      if (index-- == 0) return scenario;
    }
  }
  return NULL;
}
