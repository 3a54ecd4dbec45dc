/* Small meshes, and questions about them, for the tests of this folder. Everything counts from 0. */
#ifndef ENSMAP_TESTS_MESHES_H
#define ENSMAP_TESTS_MESHES_H

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"

static ensmap_context *context;

static inline int open_context(void **state) {
  (void)state;
  return ensmap_context_create(&context);
}

static inline int close_context(void **state) {
  (void)state;
  return ensmap_context_destroy(context);
}

static inline ensmap_mesh *make_mesh(int64_t dimension, int64_t n_coordinates, const double *coordinates,
                                     ensmap_shape shape, int64_t n_indices, const int64_t *vertices) {
  ensmap_mesh *mesh = NULL;
  OK(ensmap_mesh_create(context, dimension, n_coordinates / dimension, coordinates, &mesh));
  OK(ensmap_mesh_add_elements(mesh, shape, n_indices, vertices));
  return mesh;
}
#define MESH(dimension, coordinates, shape, vertices) \
  make_mesh(dimension, COUNT(coordinates), coordinates, ENSMAP_SHAPE_##shape, COUNT(vertices), vertices)

static inline ensmap_mesh *bare_mesh(int64_t n_vertices, ensmap_shape shape, int64_t n_indices,
                                     const int64_t *vertices) {
  ensmap_mesh *mesh = NULL;
  OK(ensmap_mesh_create(context, 0, n_vertices, NULL, &mesh));
  OK(ensmap_mesh_add_elements(mesh, shape, n_indices, vertices));
  return mesh;
}
#define BARE_MESH(n_vertices, shape, vertices) \
  bare_mesh(n_vertices, ENSMAP_SHAPE_##shape, COUNT(vertices), vertices)

static inline ensmap_mesh *unit_grid(int64_t dimension, int64_t n) {
  const int64_t cells[] = {n, n, n};
  ensmap_mesh *mesh = NULL;
  OK(ensmap_mesh_create_grid(context, dimension, cells, NULL, NULL, &mesh));
  return mesh;
}

static inline ensmap_mesh *touching(ensmap_mesh *mesh) {
  OK(ensmap_mesh_set_join(mesh, ENSMAP_JOIN_TOUCHING));
  return mesh;
}

static inline void curve(ensmap_mesh *mesh, const char *use, ensmap_shape shape, int64_t element, int64_t n,
                         const double *coefficients) {
  ensmap_basis *basis = NULL;
  OK(ensmap_basis_create(context, use, shape, &basis));
  OK(ensmap_mesh_set_geometry(mesh, basis, 1, &element, n, coefficients));
  ensmap_basis_destroy(basis);
}

/* The dimension of the continuous space. */
static inline int64_t parameters(const ensmap_mesh *mesh, const char *use) {
  ensmap_space *space = NULL;
  ensmap_map *map = NULL;
  int64_t count = -1;
  OK(ensmap_space_create(mesh, use, 1, &space));
  OK(ensmap_map_create(space, NULL, &map));
  OK(ensmap_map_get_sizes(map, NULL, &count, NULL));
  ensmap_map_destroy(map);
  ensmap_space_destroy(space);
  return count;
}

static inline int64_t element_count(const ensmap_mesh *mesh) {
  int64_t count = -1;
  OK(ensmap_mesh_get_sizes(mesh, NULL, NULL, NULL, &count, NULL));
  return count;
}

static inline int64_t boundary_faces(const ensmap_mesh *mesh) {
  int64_t count = -1;
  OK(ensmap_mesh_get_boundary(mesh, 0, NULL, &count));
  return count / 2;
}

static inline int64_t interface_count(const ensmap_mesh *mesh) {
  int64_t count = -1;
  OK(ensmap_mesh_get_interfaces(mesh, 0, NULL, 0, NULL, &count));
  return count;
}

/* The warnings hold these words; with NULL, there are none. */
static inline void check_warnings(const ensmap_mesh *mesh, const char *words, int line) {
  char text[4096];
  OK(ensmap_mesh_get_warnings(mesh, sizeof text, text, NULL));
  if (words == NULL ? text[0] != '\0' : strstr(text, words) == NULL)
    fail_msg("line %d: the warnings are \"%s\"", line, text);
}
#define WARNS(mesh, words) check_warnings(mesh, words, __LINE__)
#define QUIET(mesh) check_warnings(mesh, NULL, __LINE__)

/* Boxes that are meshed apart: each element has vertices of its own. */
enum { max_soup = 4096 };
typedef struct {
  int dimension;
  ensmap_shape shapes[max_soup];
  int n_elements;
  int n_vertices;
  double x[8 * max_soup][3];
} soup;

static inline int corner_count(ensmap_shape shape) {
  static const int counts[] = {0, 2, 3, 4, 4, 8, 6};
  return counts[shape];
}

static inline soup *new_soup(int dimension) {
  soup *result = calloc(1, sizeof(soup));
  assert_non_null(result);
  result->dimension = dimension;
  return result;
}

/* Fills a box with elements of a shape. Simplices are Kuhn's, so those of a grid of boxes match. */
static inline void add_box(soup *all, ensmap_shape shape, const double *low, const double *high) {
  static const char *const patterns[] = {
      "", "01", "013023", "0132", "013701570237026704570467", "01324576", "013457023467"};
  const char *pattern = patterns[shape];
  for (int k = 0; pattern[k] != '\0'; ++k) {
    assert_true(all->n_elements < max_soup);
    if (k % corner_count(shape) == 0) all->shapes[all->n_elements++] = shape;
    for (int i = 0; i < all->dimension; ++i)
      all->x[all->n_vertices][i] = ((pattern[k] - '0') >> i & 1) != 0 ? high[i] : low[i];
    ++all->n_vertices;
  }
}

/* The unit box moved by `shift` along x, as n[0] x n[1] x n[2] boxes. */
static inline void add_block(soup *all, ensmap_shape shape, double shift, const int *n) {
  for (int k = 0; k < n[0] * n[1] * n[2]; ++k) {
    const int at[] = {k % n[0], k / n[0] % n[1], k / n[0] / n[1]};
    double low[3];
    double high[3];
    for (int i = 0; i < 3; ++i) {
      low[i] = (i == 0 ? shift : 0) + (double)at[i] / n[i];
      high[i] = (i == 0 ? shift : 0) + (double)(at[i] + 1) / n[i];
    }
    add_box(all, shape, low, high);
  }
}

/* Makes the mesh of a soup, and frees the soup. With `weld`, equal positions become one vertex. */
static inline ensmap_mesh *serve(soup *all, int weld) {
  double *packed = malloc(sizeof all->x);
  assert_non_null(packed);
  for (int k = 0; k < all->n_vertices * all->dimension; ++k)
    packed[k] = all->x[k / all->dimension][k % all->dimension];
  ensmap_mesh *mesh = NULL;
  OK(ensmap_mesh_create(context, all->dimension, all->n_vertices, packed, &mesh));
  for (int element = 0, next = 0; element < all->n_elements; ++element) {
    int64_t vertices[8];
    for (int k = 0; k < corner_count(all->shapes[element]); ++k, ++next) {
      const double *x = all->x[next];
      int same = weld ? 0 : next;
      while (all->x[same][0] != x[0] || all->x[same][1] != x[1] || all->x[same][2] != x[2]) ++same;
      vertices[k] = same;
    }
    OK(ensmap_mesh_add_elements(mesh, all->shapes[element], corner_count(all->shapes[element]), vertices));
  }
  free(packed);
  free(all);
  return mesh;
}

static inline int dimension_of(ensmap_shape shape) {
  return shape == ENSMAP_SHAPE_LINE ? 1 : shape <= ENSMAP_SHAPE_QUADRILATERAL ? 2 : 3;
}

/* The unit box as n boxes a side. */
static inline soup *block_of(ensmap_shape shape, int n) {
  const int d = dimension_of(shape);
  soup *all = new_soup(d);
  add_block(all, shape, 0, (int[]){n, d > 1 ? n : 1, d > 2 ? n : 1});
  return all;
}

/* Turns a soup about two axes, scales it and moves it. */
static inline void place(soup *all, double scale, double offset) {
  for (int k = 0; k < all->n_vertices; ++k) {
    double *x = all->x[k];
    for (int i = 0; i + 1 < all->dimension; ++i) {
      const double along = cos(0.7) * x[i] - sin(0.7) * x[i + 1];
      x[i + 1] = sin(0.7) * x[i] + cos(0.7) * x[i + 1];
      x[i] = along;
    }
    for (int i = 0; i < all->dimension; ++i) x[i] = scale * (x[i] + offset);
  }
}

/* A multilinear distortion, under which boxes stay nested but are no longer parallelepipeds. */
static inline void distort(soup *all) {
  for (int k = 0; k < all->n_vertices; ++k) {
    const double x = all->x[k][0];
    const double y = all->x[k][1];
    const double z = all->x[k][2];
    all->x[k][0] += 0.2 * y * z + 0.1 * x * y;
    all->x[k][1] += 0.15 * x * y + 0.1 * y * z;
    all->x[k][2] += 0.1 * x * y * z;
  }
}

#endif
