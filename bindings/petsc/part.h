/* One rank's elements, and which of them lie along each cut.
 *
 * The ranks are the leaves of a binary tree. Two meet at the level of the highest bit in which their numbers
 * differ, and the cut of a node runs between the ranks of its two halves. */
#ifndef ENSMAP_PETSC_PART_H
#define ENSMAP_PETSC_PART_H

#include "support.h"

/* The level of the cut that a rank has with itself, where two of its vertices have one global number. */
enum { OWN_LEVEL = 31 };

/* Its indices count from 0. */
typedef struct {
  MPI_Comm comm;
  PetscMPIInt rank, size;
  const ensmap_context *context;
  int64_t base;
  ensmap_join join;
  ensmap_space *space; /* NULL without elements. */
  ensmap_mesh *mesh;
  int64_t components, dimension; /* Of the whole mesh. The dimension is 0 unless faces may touch. */
  int64_t n_vertices, n_elements;
  const int64_t *global;
  double *coordinates;
  int64_t *shapes, *first_vertex, *vertices, *first_row;
  uint32_t *levels; /* For each element, a bit for each level at which it may meet one across the cut. */
} Part;

int64_t vertex_count(int64_t shape);

/* Fills in a part whose comm, context, join, n_vertices and global are set. Collective. */
PetscErrorCode read_part(Part *part, const ensmap_map *map);
PetscErrorCode free_part(Part *part);

/* The mesh of the part's vertices alone: straight, and with a dimension of 0 without coordinates. */
PetscErrorCode make_plain_mesh(const Part *part, int64_t dimension, ensmap_mesh **mesh);

/* Sets the levels. Collective. */
PetscErrorCode find_neighbours(Part *part);

/* Refuses a curved element along a cut where faces may touch, because only its vertices are sent. */
PetscErrorCode require_straight(const Part *part);

#endif
