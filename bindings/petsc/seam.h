/* A seam is the elements along one cut, gathered on one rank with their rows of the map so far.
 *
 * Those rows give the seam's element parameters as R y + r. The library derives the seam's own continuous map
 * W, and then all the solutions of R y + r = W w. What those say of y is what joining the two halves asks. */
#ifndef ENSMAP_PETSC_SEAM_H
#define ENSMAP_PETSC_SEAM_H

#include "part.h"

typedef struct {
  int64_t to, from, element, shape, vertices[8];
  double coordinates[8][3];
  char basis[96];
} SeamElement;

/* An entry of R, or with the column -1 of r. The row counts within the element. */
typedef struct {
  int64_t to, from, element, row, column;
  double value;
} SeamEntry;

/* y[columns[i]] is row i of `rows` applied to new parameters. */
typedef struct {
  PetscInt n_columns, *columns;
  Rows rows; /* Further rows follow, which are those of w. */
} Substitution;

/* Lists this rank's share of the seam at a level. */
PetscErrorCode pack_seam(const Part *part, int level, Mat nu, Vec offset, List *elements, List *entries);

/* The lists may be empty, and are sorted in place. */
PetscErrorCode solve_seam(const Part *part, List *elements, List *entries, Substitution *substitution);

#endif
