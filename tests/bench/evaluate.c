/* A tricubic value and global gradient at 1,000 points in each of SIDE³ cells, in nanoseconds a point.
 *
 * usage: evaluate SIDE ROUNDS CALLS THREADS
 * CALLS is "cells" for a call to each cell, "grouped" or "scattered" for one call with the points in order of
 * cell or in none, and "cached" for few points again and again, beside the processor's peak. */
#include <string.h>

#include "bench.h"
#include "tricubic.h"

/* Horner's rule takes 123 multiply-adds, and turning the gradient 9. */
static const double operations = 132;

/* Twelve independent chains of multiply-adds, on vectors of so many doubles. Returns how many it did. */
#define PEAK_FUNCTION(name, lanes)                                                             \
  static double name(void) {                                                                   \
    typedef double Vector __attribute__((vector_size(8 * (lanes))));                           \
    static volatile double seed = 0.5;                                                         \
    const int steps = 100000;                                                                  \
    const Vector half = (Vector){0} + seed;                                                    \
    Vector chain[12];                                                                          \
    for (int k = 0; k < 12; ++k) chain[k] = half + k;                                          \
    for (int step = 0; step < steps; ++step) {                                                 \
      _Pragma("GCC unroll 12") for (int k = 0; k < 12; ++k) chain[k] = chain[k] * half + half; \
    }                                                                                          \
    for (int k = 0; k < 12 * (lanes); ++k) seed = chain[k % 12][k / 12] / 2;                   \
    return 12.0 * steps * (lanes);                                                             \
  }

PEAK_FUNCTION(peak_128, 2)
#ifdef __x86_64__
__attribute__((target("avx2,fma"))) PEAK_FUNCTION(peak_256, 4) __attribute__((target("avx512f")))
PEAK_FUNCTION(peak_512, 8)
#endif

    /* Multiply-adds a second, with the instructions that the library uses. */
    static double peak_rate(const char *target) {
  double (*run)(void) = peak_128;
#ifdef __x86_64__
  if (strncmp(target, "AVX", 3) == 0) run = strcmp(target, "AVX2") == 0 ? peak_256 : peak_512;
#endif
  const double start = now();
  const double done = run();
  return done / (now() - start);
}

/* The polynomial in tricubic Lagrange elements on n³ cells of the unit cube, x fastest. */
static ensmap_field *tricubic_field(const ensmap_context *context, int64_t n) {
  const int64_t cells[3] = {n, n, n}, rows = 64 * n * n * n;
  const double low[3] = {0, 0, 0}, high[3] = {1, 1, 1};
  int64_t *starts = allocate(rows + 1, sizeof *starts);
  double *ones = allocate(rows, sizeof *ones), *nodal = allocate(rows, sizeof *nodal);
  for (int64_t row = 0; row < rows; ++row) {
    double x[3];
    for (int64_t k = 0, node = row % 64, cell = row / 64; k < 3; ++k, node /= 4, cell /= n) {
      x[k] = ((double)(cell % n) + (double)(node % 4) / 3) / (double)n;
    }
    nodal[row] = tricubic(x[0], x[1], x[2]);
    starts[row + 1] = row + 1;
    ones[row] = 1;
  }
  ensmap_mesh *mesh = NULL;
  ensmap_space *space = NULL;
  ensmap_map *map = NULL;
  ensmap_field *field = NULL;
  must(ensmap_mesh_create_grid(context, 3, cells, low, high, &mesh));
  must(ensmap_space_create(mesh, "cubic-Lagrange", 1, &space));
  must(ensmap_map_create_from_matrix(space, rows, rows, starts, rows, starts, ones, NULL, &map));
  must(ensmap_field_create(map, 1, rows, nodal, &field));
  ensmap_map_destroy(map);
  ensmap_space_destroy(space);
  ensmap_mesh_destroy(mesh);
  free(starts);
  free(ones);
  free(nodal);
  return field;
}

/* Seconds a point, in calls that take so many points each, all in one element if `one_element`. */
static double seconds_for(const ensmap_field *field, const Points *p, int64_t count, int64_t each,
                          int one_element) {
  const double start = now();
  for (int64_t k = 0; k < count; k += each) {
    must(ensmap_field_evaluate(field, ENSMAP_COORDINATES_GLOBAL, one_element ? 1 : each, p->cells + k,
                               3 * each, p->local + 3 * k, each, p->values + k, 3 * each,
                               p->gradients + 3 * k, 0, NULL));
  }
  return (now() - start) / (double)count;
}

/* The kernel and the peak take turns, so that they meet the same clock speed. */
static void compare_with_peak(const ensmap_field *field, const Points *points, int64_t rounds) {
  char target[32];
  must(ensmap_vector_target(sizeof target, target, NULL));
  double peak = 0, best = 1;
  for (int64_t round = 0; round < 20 * rounds; ++round) {
    peak = fmax(peak, peak_rate(target));
    double seconds = 0;
    for (int k = 0; k < 20; ++k) seconds += seconds_for(field, points, 4096, 4096, 1) / 20;
    best = fmin(best, seconds);
  }
  printf("{\"target\": \"%s\", \"peak_gflops\": %.1f, \"ns\": %.2f, \"of_peak\": %.3f}\n", target,
         2e-9 * peak, 1e9 * best, operations / best / peak);
}

int main(int argc, char **argv) {
  if (argc != 5) return 2;
  const int64_t side = strtoll(argv[1], NULL, 10), rounds = strtoll(argv[2], NULL, 10);
  if (side < 2) return 2;
  const int by_cell = strcmp(argv[3], "cells") == 0;
  ensmap_context *context = NULL;
  must(ensmap_context_create(&context));
  must(ensmap_context_set_threads(context, strtoll(argv[4], NULL, 10)));
  ensmap_field *field = tricubic_field(context, side);
  const Points points = create_points(side);
  uint64_t seed = 2;
  if (strcmp(argv[3], "scattered") == 0) {
    for (int64_t p = 0; p < points.count; ++p)
      points.cells[p] = (int64_t)(next_random(&seed) * pow((double)side, 3));
  }
  if (strcmp(argv[3], "cached") == 0) {
    compare_with_peak(field, &points, rounds);
  } else {
    double best = 1, mib = 0;
    for (int64_t round = 0; round < rounds; ++round) {
      /* A field applies its map when first evaluated. The peer starts from its parameters too. */
      if (by_cell) {
        ensmap_field_destroy(field);
        field = tricubic_field(context, side);
      }
      if (round == 0) forget_peak();
      const double memory = peak_mib();
      best = fmin(best, seconds_for(field, &points, points.count, by_cell ? EACH : points.count, by_cell));
      if (round == 0) mib = peak_mib() - memory;
    }
    printf("{\"ns\": %.2f, \"points\": %ld, \"mib\": %.1f, \"error\": %.3g}\n", 1e9 * best,
           (long)points.count, mib, largest_error(&points));
  }
  destroy_points(&points);
  return 0;
}
