/* usage: parts FOLDER...
 *
 * In each folder, RANK.txt holds the index base, the join (or -1 to distribute), a count and so many global
 * vertices (or elements); RANK.ensmap, if it exists, is that rank's map. ν and u_c are written to nu.bin. */
#include <ensmap/petsc.h>
#include <inttypes.h>
#include <stdio.h>

static PetscErrorCode run(const char *folder, PetscMPIInt rank) {
  char path[PETSC_MAX_PATH_LEN];
  int64_t base, join, n, *numbers;
  ensmap_context *context;
  ensmap_map *map = NULL;
  PetscViewer viewer;
  Mat nu;
  Vec offset;

  PetscFunctionBeginUser;
  snprintf(path, sizeof path, "%s/%d.txt", folder, rank);
  FILE *file = fopen(path, "r");
  PetscCheck(file && fscanf(file, "%" SCNd64 "%" SCNd64 "%" SCNd64, &base, &join, &n) == 3, PETSC_COMM_SELF,
             PETSC_ERR_FILE_READ, "%s", path);
  PetscCall(PetscMalloc1(n, &numbers));
  for (int64_t i = 0; i < n; ++i)
    PetscCheck(fscanf(file, "%" SCNd64, &numbers[i]) == 1, PETSC_COMM_SELF, PETSC_ERR_FILE_READ, "%s", path);
  fclose(file);

  snprintf(path, sizeof path, "%s/%d.ensmap", folder, rank);
  ensmap_context_create(&context);
  ensmap_context_set_index_base(context, base);
  const ensmap_status status = ensmap_map_load(context, path, &map);
  PetscCheck(status == ENSMAP_OK || status == ENSMAP_ERROR_FILE, PETSC_COMM_SELF, PETSC_ERR_FILE_READ, "%s",
             ensmap_error_message());
  if (join < 0) {
    PetscCall(ensmap_petsc_distribute(PETSC_COMM_WORLD, context, map, n, numbers, &nu, &offset));
  } else {
    PetscCall(ensmap_petsc_join(PETSC_COMM_WORLD, context, map, n, numbers, (ensmap_join)join, &nu, &offset));
  }

  snprintf(path, sizeof path, "%s/nu.bin", folder);
  PetscCall(PetscViewerBinaryOpen(PETSC_COMM_WORLD, path, FILE_MODE_WRITE, &viewer));
  PetscCall(MatView(nu, viewer));
  PetscCall(VecView(offset, viewer));
  PetscCall(PetscViewerDestroy(&viewer));
  PetscCall(MatDestroy(&nu));
  PetscCall(VecDestroy(&offset));
  PetscCall(PetscFree(numbers));
  ensmap_map_destroy(map);
  ensmap_context_destroy(context);
  PetscFunctionReturn(0);
}

int main(int argc, char **argv) {
  PetscMPIInt rank;
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  for (int i = 1; i < argc && argv[i][0] != '-'; ++i) PetscCall(run(argv[i], rank));
  return PetscFinalize();
}
