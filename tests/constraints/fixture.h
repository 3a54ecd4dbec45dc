/* What the C tests of the user's equations share. Everything here counts from 1. */
#ifndef ENSMAP_TESTS_CONSTRAINTS_FIXTURE_H
#define ENSMAP_TESTS_CONSTRAINTS_FIXTURE_H

#include <stdlib.h>
#include <string.h>

#include "support/check.h"

#define PARAMETER ENSMAP_ROLE_PARAMETER
#define CONSTRAINT ENSMAP_ROLE_CONSTRAINT
#define GLOBAL ENSMAP_COORDINATES_GLOBAL

typedef struct {
  ensmap_context *context;
  ensmap_mesh *mesh;
  ensmap_space *space;
  ensmap_constraints *set;
  ensmap_map *map;
} Model;

static inline int begin(void **state) {
  Model *m = calloc(1, sizeof *m);
  *state = m;
  OK(ensmap_context_create(&m->context));
  OK(ensmap_context_set_index_base(m->context, 1));
  return 0;
}

static inline int end(void **state) {
  Model *m = *state;
  ensmap_context_destroy(m->context);
  ensmap_mesh_destroy(m->mesh);
  ensmap_space_destroy(m->space);
  ensmap_constraints_destroy(m->set);
  ensmap_map_destroy(m->map);
  free(m);
  return 0;
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, begin, end)

static inline void use_basis(Model *m, const char *use, int64_t components) {
  OK(ensmap_space_create(m->mesh, use, components, &m->space));
  OK(ensmap_constraints_create(m->space, &m->set));
}

/* The unit line or square, in n or n by n elements. */
static inline void use_grid(Model *m, int64_t dimension, int64_t n, const char *use, int64_t components) {
  const int64_t cells[2] = {n, n};
  OK(ensmap_mesh_create_grid(m->context, dimension, cells, NULL, NULL, &m->mesh));
  use_basis(m, use, components);
}

static inline ensmap_status generate(Model *m) {
  ensmap_map_destroy(m->map);
  m->map = NULL;
  return ensmap_map_create(m->space, m->set, &m->map);
}

static inline double figure(const Model *m, const char *name) {
  double value = 0;
  OK(ensmap_map_get_figure(m->map, name, &value));
  return value;
}

static inline void assert_warning(const Model *m, const char *words) {
  char text[2000];
  OK(ensmap_map_get_warnings(m->map, sizeof text, text, NULL));
  if (!strstr(text, words)) fail_msg("the warnings lack \"%s\": %s", words, text);
}

#endif
