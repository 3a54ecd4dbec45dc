/* Small meshes and dense maps for the tests of map generation. */
#ifndef ENSMAP_TESTS_MAPS_H
#define ENSMAP_TESTS_MAPS_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"

static inline int create_context(void **state) { return ensmap_context_create((ensmap_context **)state); }
static inline int destroy_context(void **state) { return ensmap_context_destroy(*state); }

#define MESH(context, dimension, xs, shape, corners) \
  mesh_from(context, dimension, COUNT(xs), xs, shape, COUNT(corners), corners)

static inline ensmap_mesh *mesh_from(const ensmap_context *context, int64_t dimension, int64_t n_xs,
                                     const double *xs, ensmap_shape shape, int64_t n_corners,
                                     const int64_t *corners) {
  ensmap_mesh *mesh = NULL;
  OK(ensmap_mesh_create(context, dimension, n_xs / dimension, xs, &mesh));
  OK(ensmap_mesh_add_elements(mesh, shape, n_corners, corners));
  return mesh;
}

/* Line elements between consecutive knots. */
static inline ensmap_mesh *line_mesh(const ensmap_context *context, int64_t n_knots, const double *knots) {
  int64_t corners[128];
  for (int64_t k = 0; k < 2 * (n_knots - 1); ++k) corners[k] = (k + 1) / 2;
  return mesh_from(context, 1, n_knots, knots, ENSMAP_SHAPE_LINE, 2 * (n_knots - 1), corners);
}

static inline ensmap_mesh *grid_mesh(const ensmap_context *context, int64_t dimension, int64_t n) {
  const int64_t cells[3] = {n, n, n};
  const double low[3] = {0, 0, 0}, high[3] = {1, 1, 1};
  ensmap_mesh *mesh = NULL;
  OK(ensmap_mesh_create_grid(context, dimension, cells, low, high, &mesh));
  return mesh;
}

/* A scalar space of one order in global coordinates. Takes over the mesh. */
static inline ensmap_space *space_on(ensmap_mesh *mesh, const char *use, int64_t order) {
  ensmap_space *space = NULL;
  OK(ensmap_space_create(mesh, use, 1, &space));
  OK(ensmap_space_set_continuity(space, NULL, order, ENSMAP_COORDINATES_GLOBAL, 0, 0));
  ensmap_mesh_destroy(mesh);
  return space;
}

/* Takes over the space. */
static inline ensmap_map *map_of(ensmap_space *space) {
  ensmap_map *map = NULL;
  OK(ensmap_map_create(space, NULL, &map));
  ensmap_space_destroy(space);
  return map;
}

static inline double figure_of(const ensmap_map *map, const char *name) {
  double value = 0;
  OK(ensmap_map_get_figure(map, name, &value));
  return value;
}

/* The element parameters of a random field, or with a column given, of that ensemble basis function. */
static inline void field_of(const ensmap_map *map, int64_t column, int64_t n_element, double *element) {
  const int64_t n = (int64_t)figure_of(map, "ensemble_parameters");
  double *ensemble = calloc((size_t)n + 1, sizeof *ensemble);
  uint64_t seed = 7;
  for (int64_t j = 0; j < n; ++j) ensemble[j] = column < 0 ? uniform(&seed) - 0.5 : j == column;
  OK(ensmap_map_apply(map, n, ensemble, n_element, element));
  free(ensemble);
}

/* What sampling the map's fields finds; it shares no method with generating them. */
static inline double audited(const ensmap_map *map, const char *name) {
  ensmap_audit *audit = NULL;
  double value = 0;
  OK(ensmap_audit_create(map, 0, &audit));
  OK(ensmap_audit_get_figure(audit, name, &value));
  ensmap_audit_destroy(audit);
  return value;
}

/* The map has so many independent columns, all with the continuity of the space. Takes it over. */
static inline void expect_space(ensmap_map *map, int64_t dimension) {
  assert_int_equal((int64_t)figure_of(map, "ensemble_parameters"), dimension);
  NEAR(audited(map, "violation"), 0, 1e-9);
  NEAR(audited(map, "dependent_parameters"), 0, 0);
  ensmap_map_destroy(map);
}

#endif
