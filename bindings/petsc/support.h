/* Growing lists, sending them between ranks, and maps as PETSc objects. */
#ifndef ENSMAP_PETSC_SUPPORT_H
#define ENSMAP_PETSC_SUPPORT_H

#include <ensmap/petsc.h>
#include <petscsf.h>

#define CALL(call) \
  PetscCheck((call) == ENSMAP_OK, PETSC_COMM_SELF, PETSC_ERR_LIB, "%s", ensmap_error_message())
#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

/* Records of one size, a multiple of 8 bytes. Start one as {.width = sizeof(record)}, and free its items. */
typedef struct {
  size_t width;
  PetscInt count, room;
  void *items;
} List;

PetscErrorCode append(List *list, const void *item);
void sort(List *list, int (*compare)(const void *, const void *));

/* Sends every record to the rank that its first int64_t names, and frees the list. Collective. */
PetscErrorCode deliver(MPI_Comm comm, List *sent, List *received);

/* A map in compressed rows that count from 0. */
typedef struct {
  int64_t n_rows, n_columns, *starts, *columns;
  double *values, *offset;
} Rows;

/* With NULL there are no rows. */
PetscErrorCode get_rows(const ensmap_map *map, int64_t base, Rows *rows);
PetscErrorCode free_rows(Rows *rows);

/* Each rank's map as a block of the diagonal. Collective. */
PetscErrorCode stack_maps(MPI_Comm comm, const ensmap_map *map, int64_t base, Mat *nu, Vec *offset);

#endif
