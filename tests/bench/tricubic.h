/* The points at which evaluate.c and its peer evaluate x³y + z², and the check of their results. */
#ifndef ENSMAP_BENCH_TRICUBIC_H
#define ENSMAP_BENCH_TRICUBIC_H

#include <math.h>

#include "measure.h"

enum { EACH = 1000 };

typedef struct {
  int64_t side, count; /* The unit cube has side³ cells, x fastest. */
  int64_t *cells;
  double *local, *values, *gradients;
} Points;

static inline double tricubic(double x, double y, double z) { return x * x * x * y + z * z; }

/* EACH random points in each cell in turn. The arrays for the results are touched, so that no timing pays for
 * that. */
static inline Points create_points(int64_t side) {
  const int64_t n = side * side * side * EACH;
  const Points points = {side,
                         n,
                         (int64_t *)allocate(n, 8),
                         (double *)allocate(3 * n, 8),
                         (double *)allocate(n, 8),
                         (double *)allocate(3 * n, 8)};
  uint64_t seed = 1;
  for (int64_t k = 0; k < 3 * n; ++k) {
    points.cells[k / 3] = k / 3 / EACH;
    points.local[k] = next_random(&seed);
    points.values[k / 3] = points.gradients[k] = -1;
  }
  return points;
}

static inline void destroy_points(const Points *points) {
  free(points->cells);
  free(points->local);
  free(points->values);
  free(points->gradients);
}

static inline double largest_error(const Points *points) {
  double largest = 0;
  for (int64_t p = 0; p < points->count; ++p) {
    double x[3];
    for (int64_t k = 0, cell = points->cells[p]; k < 3; ++k, cell /= points->side)
      x[k] = ((double)(cell % points->side) + points->local[3 * p + k]) / (double)points->side;
    const double *gradient = points->gradients + 3 * p;
    const double error = fabs(points->values[p] - tricubic(x[0], x[1], x[2])) +
                         fabs(gradient[0] - 3 * x[0] * x[0] * x[1]) + fabs(gradient[1] - x[0] * x[0] * x[0]) +
                         fabs(gradient[2] - 2 * x[2]);
    largest = fmax(largest, isfinite(error) ? error : 1);
  }
  return largest;
}

#endif
