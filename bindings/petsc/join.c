/* Starts from the ranks' maps side by side, and closes the cuts level by level. Each level substitutes
 * y = Z t + z for the ensemble parameters, so ν becomes ν Z and u_c gains ν z. */
#include "seam.h"

/* How the parameters t are numbered. Each is lodged with an old column, and belongs to that column's rank. */
typedef struct {
  PetscInt first_old, n_old, n_new;
  PetscInt
      *lodgers;    /* For each of this rank's old columns: how many, or -1 if no seam has it and it stays. */
  PetscInt *first; /* The number of its first lodger, or its own new number. */
  PetscInt *numbers; /* For each parameter of this rank's substitution. */
} Numbering;

/* Lodges each new parameter with a row that it is the only term of, or else with any row that has it. */
static PetscErrorCode choose_hosts(const Substitution *substitution, PetscInt *hosts) {
  const Rows *rows = &substitution->rows;

  PetscFunctionBeginUser;
  for (int64_t t = 0; t < rows->n_columns; ++t) hosts[t] = -1;
  for (int alone = 1; alone >= 0; --alone)
    for (PetscInt i = 0; i < substitution->n_columns; ++i)
      for (int64_t k = rows->starts[i]; k < rows->starts[i + 1]; ++k)
        if (hosts[rows->columns[k]] < 0 && (!alone || rows->starts[i + 1] == rows->starts[i] + 1))
          hosts[rows->columns[k]] = i;
  for (int64_t t = 0; t < rows->n_columns; ++t)
    PetscCheck(hosts[t] >= 0, PETSC_COMM_SELF, PETSC_ERR_PLIB, "The map of a seam has dependent columns");
  PetscFunctionReturn(0);
}

static PetscErrorCode renumber(MPI_Comm comm, Mat nu, const Substitution *substitution,
                               Numbering *numbering) {
  const int64_t n_parameters = substitution->rows.n_columns;
  PetscInt *hosts, *lodgers, *first, next;
  PetscLayout layout;
  PetscSF forest;

  PetscFunctionBeginUser;
  PetscCall(MatGetOwnershipRangeColumn(nu, &numbering->first_old, NULL));
  PetscCall(MatGetLocalSize(nu, NULL, &numbering->n_old));
  PetscCall(PetscMalloc3(numbering->n_old, &numbering->lodgers, numbering->n_old, &numbering->first,
                         n_parameters, &numbering->numbers));
  PetscCall(
      PetscCalloc3(n_parameters, &hosts, substitution->n_columns, &lodgers, substitution->n_columns, &first));
  PetscCall(choose_hosts(substitution, hosts));
  for (int64_t t = 0; t < n_parameters; ++t) ++lodgers[hosts[t]];

  PetscCall(MatGetLayouts(nu, NULL, &layout));
  PetscCall(PetscSFCreate(comm, &forest));
  PetscCall(PetscSFSetGraphLayout(forest, layout, substitution->n_columns, NULL, PETSC_OWN_POINTER,
                                  substitution->columns));
  for (PetscInt j = 0; j < numbering->n_old; ++j) numbering->lodgers[j] = -1;
  PetscCall(PetscSFReduceBegin(forest, MPIU_INT, lodgers, numbering->lodgers, MPI_REPLACE));
  PetscCall(PetscSFReduceEnd(forest, MPIU_INT, lodgers, numbering->lodgers, MPI_REPLACE));

  numbering->n_new = 0;
  for (PetscInt j = 0; j < numbering->n_old; ++j) numbering->n_new += PetscAbsInt(numbering->lodgers[j]);
  PetscCallMPI(MPI_Scan(&numbering->n_new, &next, 1, MPIU_INT, MPI_SUM, comm));
  for (PetscInt j = numbering->n_old - 1; j >= 0; --j) {
    next -= PetscAbsInt(numbering->lodgers[j]);
    numbering->first[j] = next;
  }
  PetscCall(PetscSFBcastBegin(forest, MPIU_INT, numbering->first, first, MPI_REPLACE));
  PetscCall(PetscSFBcastEnd(forest, MPIU_INT, numbering->first, first, MPI_REPLACE));
  for (int64_t t = 0; t < n_parameters; ++t) numbering->numbers[t] = first[hosts[t]]++;
  PetscCall(PetscSFDestroy(&forest));
  PetscCall(PetscFree3(hosts, lodgers, first));
  PetscFunctionReturn(0);
}

/* Z: the rows of the substitution, and a 1 for each column that stays. */
static PetscErrorCode make_step(MPI_Comm comm, const Substitution *substitution, const Numbering *numbering,
                                Mat *z) {
  const Rows *rows = &substitution->rows;
  const int64_t room =
      numbering->n_old + (substitution->n_columns ? rows->starts[substitution->n_columns] : 0);
  PetscInt *from, *to;
  PetscScalar *values;
  PetscCount n = 0;

  PetscFunctionBeginUser;
  PetscCall(PetscMalloc3(room, &from, room, &to, room, &values));
  for (PetscInt j = 0; j < numbering->n_old; ++j) {
    if (numbering->lodgers[j] >= 0) continue;
    from[n] = numbering->first_old + j;
    to[n] = numbering->first[j];
    values[n++] = 1;
  }
  for (PetscInt i = 0; i < substitution->n_columns; ++i)
    for (int64_t k = rows->starts[i]; k < rows->starts[i + 1]; ++k) {
      from[n] = substitution->columns[i];
      to[n] = numbering->numbers[rows->columns[k]];
      values[n++] = rows->values[k];
    }
  PetscCall(MatCreate(comm, z));
  PetscCall(MatSetSizes(*z, numbering->n_old, numbering->n_new, PETSC_DETERMINE, PETSC_DETERMINE));
  PetscCall(MatSetType(*z, MATAIJ));
  PetscCall(MatSetPreallocationCOO(*z, n, from, to));
  PetscCall(MatSetValuesCOO(*z, values, INSERT_VALUES));
  PetscCall(PetscFree3(from, to, values));
  PetscFunctionReturn(0);
}

static PetscErrorCode shift_offset(const Substitution *substitution, Mat nu, Vec offset) {
  Vec shift;

  PetscFunctionBeginUser;
  PetscCall(MatCreateVecs(nu, &shift, NULL));
  PetscCall(VecZeroEntries(shift));
  for (PetscInt i = 0; i < substitution->n_columns; ++i)
    if (substitution->rows.offset[i] != 0)
      PetscCall(VecSetValue(shift, substitution->columns[i], substitution->rows.offset[i], INSERT_VALUES));
  PetscCall(VecAssemblyBegin(shift));
  PetscCall(VecAssemblyEnd(shift));
  PetscCall(MatMultAdd(nu, shift, offset, offset));
  PetscCall(VecDestroy(&shift));
  PetscFunctionReturn(0);
}

static PetscErrorCode close_cuts(const Part *part, int level, Mat *nu, Vec offset) {
  List own_elements = {.width = sizeof(SeamElement)}, own_entries = {.width = sizeof(SeamEntry)}, elements,
       entries;
  Substitution substitution;
  Numbering numbering;
  Mat step, product;

  PetscFunctionBeginUser;
  PetscCall(pack_seam(part, level, *nu, offset, &own_elements, &own_entries));
  PetscCall(deliver(part->comm, &own_elements, &elements));
  PetscCall(deliver(part->comm, &own_entries, &entries));
  PetscCall(
      PetscInfo(NULL, "ensmap: a seam of %" PetscInt_FMT " elements at level %d\n", elements.count, level));
  PetscCall(solve_seam(part, &elements, &entries, &substitution));
  PetscCall(PetscFree(elements.items));
  PetscCall(PetscFree(entries.items));

  PetscCall(shift_offset(&substitution, *nu, offset));
  PetscCall(renumber(part->comm, *nu, &substitution, &numbering));
  PetscCall(make_step(part->comm, &substitution, &numbering, &step));
  PetscCall(PetscFree3(numbering.lodgers, numbering.first, numbering.numbers));
  PetscCall(PetscFree(substitution.columns));
  PetscCall(free_rows(&substitution.rows));

  /* The default algorithm keeps an array as long as all the columns on every rank. */
  PetscCall(MatProductCreate(*nu, step, NULL, &product));
  PetscCall(MatProductSetType(product, MATPRODUCT_AB));
  PetscCall(MatProductSetAlgorithm(product, part->size > 1 ? "scalable" : "default"));
  PetscCall(MatProductSetFill(product, 1));
  PetscCall(MatProductSetFromOptions(product));
  PetscCall(MatProductSymbolic(product));
  PetscCall(MatProductNumeric(product));
  PetscCall(MatProductClear(product));
  PetscCall(MatDestroy(&step));
  PetscCall(MatDestroy(nu));
  *nu = product;
  PetscFunctionReturn(0);
}

PetscErrorCode ensmap_petsc_join(MPI_Comm comm, const ensmap_context *context, const ensmap_map *map,
                                 int64_t n_vertices, const int64_t *vertices, ensmap_join join, Mat *nu,
                                 Vec *offset) {
  Part part = {.comm = comm, .context = context, .join = join, .n_vertices = n_vertices, .global = vertices};
  uint32_t own_levels = 0, levels;

  PetscFunctionBeginUser;
  PetscCheck(nu && offset, PETSC_COMM_SELF, PETSC_ERR_ARG_NULL, "An output is NULL");
  PetscCall(read_part(&part, map));
  PetscCall(find_neighbours(&part));
  PetscCall(require_straight(&part));
  for (int64_t e = 0; e < part.n_elements; ++e) own_levels |= part.levels[e];
  PetscCallMPI(MPI_Allreduce(&own_levels, &levels, 1, MPI_UINT32_T, MPI_BOR, comm));
  PetscCall(stack_maps(comm, map, part.base, nu, offset));
  if (levels >> OWN_LEVEL) PetscCall(close_cuts(&part, OWN_LEVEL, nu, *offset));
  for (int level = 0; level < OWN_LEVEL; ++level)
    if (levels >> level & 1) PetscCall(close_cuts(&part, level, nu, *offset));
  PetscCall(free_part(&part));
  PetscFunctionReturn(0);
}
