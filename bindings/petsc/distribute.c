#include "support.h"

/* The first row of each element and one past its last, for a map that may be NULL. */
static PetscErrorCode list_ranges(const ensmap_map *map, int64_t base, int64_t *n_elements,
                                  PetscInt **ranges) {
  ensmap_space *space;
  int64_t *starts;

  PetscFunctionBeginUser;
  *n_elements = 0;
  *ranges = NULL;
  if (!map) PetscFunctionReturn(0);
  CALL(ensmap_map_get_space(map, &space));
  CALL(ensmap_space_get_sizes(space, n_elements, NULL, NULL));
  PetscCall(PetscMalloc1(*n_elements + 1, &starts));
  PetscCall(PetscMalloc1(2 * *n_elements, ranges));
  CALL(ensmap_space_get_starts(space, *n_elements + 1, starts));
  for (int64_t i = 0; i < 2 * *n_elements; ++i) (*ranges)[i] = (PetscInt)(starts[(i + 1) / 2] - base);
  PetscCall(PetscFree(starts));
  ensmap_space_destroy(space);
  PetscFunctionReturn(0);
}

/* The rows of this rank's elements, which it learns from rank 0. */
static PetscErrorCode find_rows(MPI_Comm comm, const ensmap_map *map, int64_t base, PetscInt n,
                                const int64_t *elements, IS *rows) {
  int64_t n_held, n_all;
  PetscInt *held, *own, *indices, count = 0;
  PetscSFNode *wanted;
  PetscSF forest;

  PetscFunctionBeginUser;
  PetscCall(list_ranges(map, base, &n_held, &held));
  PetscCallMPI(MPI_Allreduce(&n_held, &n_all, 1, MPI_INT64_T, MPI_MAX, comm));
  PetscCall(PetscMalloc1(n, &wanted));
  PetscCall(PetscMalloc1(2 * n, &own));
  for (PetscInt i = 0; i < n; ++i) {
    PetscCheck(elements[i] >= base && elements[i] - base < n_all, PETSC_COMM_SELF, PETSC_ERR_ARG_OUTOFRANGE,
               "There is no element %lld: the map of rank 0 has %lld, numbered from %lld",
               (long long)elements[i], (long long)n_all, (long long)base);
    wanted[i] = (PetscSFNode){0, (PetscInt)(elements[i] - base)};
  }
  PetscCall(PetscSFCreate(comm, &forest));
  PetscCall(PetscSFSetGraph(forest, (PetscInt)n_held, n, NULL, PETSC_OWN_POINTER, wanted, PETSC_OWN_POINTER));
  PetscCall(PetscSFBcastBegin(forest, MPIU_2INT, held, own, MPI_REPLACE));
  PetscCall(PetscSFBcastEnd(forest, MPIU_2INT, held, own, MPI_REPLACE));
  PetscCall(PetscSFDestroy(&forest));

  for (PetscInt i = 0; i < n; ++i) count += own[2 * i + 1] - own[2 * i];
  PetscCall(PetscMalloc1(count, &indices));
  for (PetscInt i = 0, k = 0; i < n; ++i)
    for (PetscInt row = own[2 * i]; row < own[2 * i + 1]; ++row) indices[k++] = row;
  PetscCall(ISCreateGeneral(comm, count, indices, PETSC_OWN_POINTER, rows));
  PetscCall(PetscFree(own));
  PetscCall(PetscFree(held));
  PetscFunctionReturn(0);
}

PetscErrorCode ensmap_petsc_distribute(MPI_Comm comm, const ensmap_context *context, const ensmap_map *map,
                                       int64_t n_elements, const int64_t *elements, Mat *nu, Vec *offset) {
  PetscMPIInt rank;
  PetscInt n, n_columns, share = PETSC_DECIDE, end;
  int64_t base;
  Mat whole;
  Vec whole_offset;
  IS rows, columns;
  VecScatter scatter;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  PetscCheck(nu && offset && (map || rank > 0) && (elements || n_elements == 0), PETSC_COMM_SELF,
             PETSC_ERR_ARG_NULL, "An output, the elements or the map of rank 0 is NULL");
  PetscCheck(n_elements >= 0, PETSC_COMM_SELF, PETSC_ERR_ARG_SIZ, "The number of elements is negative");
  PetscCall(PetscIntCast(n_elements, &n));
  CALL(ensmap_context_get_settings(context, &base, NULL, NULL));
  if (rank > 0) map = NULL;
  PetscCall(stack_maps(comm, map, base, &whole, &whole_offset));
  PetscCall(find_rows(comm, map, base, n, elements, &rows));

  PetscCall(MatGetSize(whole, NULL, &n_columns));
  PetscCall(PetscSplitOwnership(comm, &share, &n_columns));
  PetscCallMPI(MPI_Scan(&share, &end, 1, MPIU_INT, MPI_SUM, comm));
  PetscCall(ISCreateStride(comm, share, end - share, 1, &columns));
  PetscCall(MatCreateSubMatrix(whole, rows, columns, MAT_INITIAL_MATRIX, nu));
  PetscCall(MatCreateVecs(*nu, NULL, offset));
  PetscCall(VecScatterCreate(whole_offset, rows, *offset, NULL, &scatter));
  PetscCall(VecScatterBegin(scatter, whole_offset, *offset, INSERT_VALUES, SCATTER_FORWARD));
  PetscCall(VecScatterEnd(scatter, whole_offset, *offset, INSERT_VALUES, SCATTER_FORWARD));

  PetscCall(VecScatterDestroy(&scatter));
  PetscCall(ISDestroy(&rows));
  PetscCall(ISDestroy(&columns));
  PetscCall(VecDestroy(&whole_offset));
  PetscCall(MatDestroy(&whole));
  PetscFunctionReturn(0);
}
