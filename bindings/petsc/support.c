#include "support.h"

#include <stdlib.h>
#include <string.h>

PetscErrorCode append(List *list, const void *item) {
  PetscFunctionBeginUser;
  if (list->count == list->room) {
    PetscCall(PetscIntCast(2 * (PetscInt64)list->room + 16, &list->room));
    if (list->items) {
      PetscCall(PetscRealloc(list->width * (size_t)list->room, &list->items));
    } else {
      PetscCall(PetscMalloc(list->width * (size_t)list->room, &list->items));
    }
  }
  memcpy((char *)list->items + list->width * (size_t)list->count++, item, list->width);
  PetscFunctionReturn(0);
}

void sort(List *list, int (*compare)(const void *, const void *)) {
  if (list->count > 0) qsort(list->items, (size_t)list->count, list->width, compare);
}

PetscErrorCode deliver(MPI_Comm comm, List *sent, List *received) {
  PetscSFNode *targets;
  PetscSF forest;
  const PetscInt *arrivals;
  MPI_Datatype record;

  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(sent->count, &targets));
  for (PetscInt i = 0; i < sent->count; ++i) {
    targets[i].rank = (PetscInt) * (const int64_t *)((const char *)sent->items + sent->width * (size_t)i);
    targets[i].index = 0;
  }
  PetscCall(PetscSFCreate(comm, &forest));
  PetscCall(PetscSFSetGraph(forest, 1, sent->count, NULL, PETSC_OWN_POINTER, targets, PETSC_OWN_POINTER));
  PetscCall(PetscSFSetRankOrder(forest, PETSC_FALSE));
  PetscCall(PetscSFComputeDegreeBegin(forest, &arrivals));
  PetscCall(PetscSFComputeDegreeEnd(forest, &arrivals));
  *received = (List){sent->width, arrivals[0], arrivals[0], NULL};
  PetscCall(PetscMalloc(received->width * (size_t)received->count, &received->items));
  PetscCallMPI(MPI_Type_contiguous((int)(sent->width / sizeof(PetscInt)), MPIU_INT, &record));
  PetscCallMPI(MPI_Type_commit(&record));
  PetscCall(PetscSFGatherBegin(forest, record, sent->items, received->items));
  PetscCall(PetscSFGatherEnd(forest, record, sent->items, received->items));
  PetscCall(PetscSFDestroy(&forest));
  PetscCallMPI(MPI_Type_free(&record));
  PetscCall(PetscFree(sent->items));
  PetscFunctionReturn(0);
}

PetscErrorCode get_rows(const ensmap_map *map, int64_t base, Rows *rows) {
  int64_t n = 0;

  PetscFunctionBeginUser;
  *rows = (Rows){0};
  if (map) CALL(ensmap_map_get_sizes(map, &rows->n_rows, &rows->n_columns, &n));
  PetscCall(PetscCalloc1(rows->n_rows + 1, &rows->starts));
  PetscCall(PetscMalloc1(n, &rows->columns));
  PetscCall(PetscMalloc1(n, &rows->values));
  PetscCall(PetscMalloc1(rows->n_rows, &rows->offset));
  if (!map) PetscFunctionReturn(0);
  CALL(ensmap_map_export(map, ENSMAP_LAYOUT_CSR, rows->n_rows + 1, rows->starts, n, rows->columns, n,
                         rows->values));
  CALL(ensmap_map_get_offset(map, rows->n_rows, rows->offset));
  PetscCheck(rows->starts[0] == base, PETSC_COMM_SELF, PETSC_ERR_ARG_INCOMP,
             "The map was made from another context");
  for (int64_t i = 0; i <= rows->n_rows; ++i) rows->starts[i] -= base;
  for (int64_t k = 0; k < n; ++k) rows->columns[k] -= base;
  PetscFunctionReturn(0);
}

PetscErrorCode free_rows(Rows *rows) {
  PetscFunctionBeginUser;
  PetscCall(PetscFree(rows->starts));
  PetscCall(PetscFree(rows->columns));
  PetscCall(PetscFree(rows->values));
  PetscCall(PetscFree(rows->offset));
  PetscFunctionReturn(0);
}

PetscErrorCode stack_maps(MPI_Comm comm, const ensmap_map *map, int64_t base, Mat *nu, Vec *offset) {
  Rows rows;
  PetscInt m, n, entries, first, *starts, *columns;
  PetscScalar *values, *constants;

  PetscFunctionBeginUser;
  PetscCall(get_rows(map, base, &rows));
  PetscCall(PetscIntCast(rows.n_rows, &m));
  PetscCall(PetscIntCast(rows.n_columns, &n));
  PetscCall(PetscIntCast(rows.starts[m], &entries));
  PetscCallMPI(MPI_Scan(&n, &first, 1, MPIU_INT, MPI_SUM, comm));
  first -= n;
  PetscCall(PetscMalloc3(m + 1, &starts, entries, &columns, entries, &values));
  for (PetscInt i = 0; i <= m; ++i) starts[i] = (PetscInt)rows.starts[i];
  for (PetscInt k = 0; k < entries; ++k) {
    columns[k] = first + (PetscInt)rows.columns[k];
    values[k] = rows.values[k];
  }
  PetscCall(MatCreate(comm, nu));
  PetscCall(MatSetSizes(*nu, m, n, PETSC_DETERMINE, PETSC_DETERMINE));
  PetscCall(MatSetType(*nu, MATAIJ));
  PetscCall(MatSeqAIJSetPreallocationCSR(*nu, starts, columns, values));
  PetscCall(MatMPIAIJSetPreallocationCSR(*nu, starts, columns, values));
  PetscCall(PetscFree3(starts, columns, values));

  PetscCall(MatCreateVecs(*nu, NULL, offset));
  PetscCall(VecGetArrayWrite(*offset, &constants));
  for (PetscInt i = 0; i < m; ++i) constants[i] = rows.offset[i];
  PetscCall(VecRestoreArrayWrite(*offset, &constants));
  PetscCall(free_rows(&rows));
  PetscFunctionReturn(0);
}
