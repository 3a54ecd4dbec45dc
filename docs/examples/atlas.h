/* The left ventricle of the Cardiac Atlas Project, stated by its constraints: 4 elements round and 4 along,
 * bicubic Hermite, C1 in element coordinates. It is one surface, or a wall that is linear through its depth.
 * Local coordinates run round the ventricle, from the apex to the base, and outwards. */
#ifndef ATLAS_H
#define ATLAS_H

#include <ensmap/ensmap.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { AROUND = 4, ALONG = 4, ELEMENTS = AROUND * ALONG, NODES = AROUND * (ALONG + 1) };
static const double quarter_turn = 1.5707963267948966;

static inline void must(ensmap_status status) {
  if (status == ENSMAP_OK) return;
  fprintf(stderr, "%s\n", ensmap_error_message());
  exit(1);
}

/* The point of the lower unit hemisphere that is so many elements round and along from the apex. */
static inline void hemisphere(double round, double along, double x[3]) {
  const double polar = along / ALONG * quarter_turn;
  x[0] = sin(polar) * cos(round * quarter_turn);
  x[1] = sin(polar) * sin(round * quarter_turn);
  x[2] = -cos(polar);
}

/* One surface or two, each with four separate vertices at its apex. The first four elements meet there. */
static inline ensmap_space *atlas_space(const ensmap_context *context, int surfaces, int components) {
  double x[2 * NODES][3];
  for (int v = 0; v < surfaces * NODES; ++v) {
    const int ring = v % NODES / AROUND;
    hemisphere(v % AROUND, ring, x[v]);
    for (int i = 0; i < 3 && v >= NODES; ++i) x[v][i] *= 1.3;
  }
  int64_t vertices[8 * ELEMENTS];
  int64_t count = 0;
  for (int e = 0; e < ELEMENTS; ++e) {
    const int next = e - e % AROUND + (e + 1) % AROUND;
    const int corners[4] = {e, next, next + AROUND, e + AROUND};
    for (int k = 0; k < 4 * surfaces; ++k) vertices[count++] = corners[k % 4] + k / 4 * NODES;
  }
  ensmap_mesh *mesh = NULL;
  ensmap_space *space = NULL;
  must(ensmap_mesh_create(context, 3, (int64_t)surfaces * NODES, x[0], &mesh));
  must(ensmap_mesh_add_elements(mesh, surfaces == 1 ? ENSMAP_SHAPE_QUADRILATERAL : ENSMAP_SHAPE_HEXAHEDRON,
                                count, vertices));
  must(ensmap_space_create(mesh,
                           surfaces == 1 ? "cubic-Hermite" : "cubic-Hermite,cubic-Hermite,linear-Lagrange",
                           components, &space));
  must(ensmap_space_set_continuity(space, NULL, 1, ENSMAP_COORDINATES_ELEMENT, 0, 0));
  ensmap_mesh_destroy(mesh);
  return space;
}

/* The map in which each surface closes smoothly at its apex. Redundant constraints do no harm. */
static inline ensmap_map *closed_at_apex(const ensmap_space *space, int surfaces, int components) {
  /* A derivative at the apex of one meridian, plus a weight times the same some meridians on, is zero. */
  static const struct {
    int64_t derivative[3];
    int meridians_on;
    double weight;
  } rules[4] = {{{0, 0, 0}, 1, -1}, /* one value */
                {{1, 0, 0}, 0, 0},  /* no derivative round the ring */
                {{1, 1, 0}, 0, 0},  /* no cross derivative */
                {{0, 1, 0}, 2, 1}}; /* opposite slopes on opposite meridians */
  ensmap_constraints *constraints = NULL;
  must(ensmap_constraints_create(space, &constraints));
  int64_t equation = 0;
  for (int k = 0; k < surfaces * components * AROUND; ++k) {
    const int meridian = k % AROUND;
    const int surface = k / AROUND / components;
    const int64_t component = k / AROUND % components;
    const double at[3] = {0, 0, surface};
    for (int r = 0; r < 4; ++r, ++equation) {
      const int64_t elements[2] = {meridian, (meridian + rules[r].meridians_on) % AROUND};
      const double weights[2] = {1, rules[r].weight};
      for (int term = 0; term < 2 && weights[term] != 0; ++term) {
        must(ensmap_constraints_add_local_terms(
            constraints, ENSMAP_ROLE_CONSTRAINT, 1, &equation, &elements[term], &component, &weights[term],
            surfaces + 1, at, surfaces + 1, rules[r].derivative, ENSMAP_COORDINATES_ELEMENT));
      }
    }
  }
  ensmap_map *map = NULL;
  must(ensmap_map_create(space, constraints, &map));
  ensmap_constraints_destroy(constraints);
  return map;
}

#endif
