#include <stdio.h>
#include <string.h>

#include "seam.h"

/* The basis in which an element is sent, and the matrix that takes its own parameters to that one's. */
typedef struct {
  char name[sizeof((SeamElement *)0)->basis];
  int64_t n_sent, n_own;
  double *matrix;
} Change;

/* Leaves the matrix NULL unless the name is that of a basis which holds the element's, and whose functions
 * each live on one vertex, edge or face, so that the seam's equations are sparse. */
static PetscErrorCode try_basis(const Part *part, const ensmap_basis *own, ensmap_shape shape,
                                Change *change) {
  ensmap_basis *sent;
  int64_t *homes;
  double error;

  PetscFunctionBeginUser;
  if (ensmap_basis_create(part->context, change->name, shape, &sent) != ENSMAP_OK) PetscFunctionReturn(0);
  CALL(ensmap_basis_get_sizes(sent, NULL, NULL, &change->n_sent, NULL, NULL));
  const int64_t n = change->n_sent;
  PetscCall(PetscMalloc1(2 * n, &homes));
  PetscCall(PetscMalloc1(n * change->n_own, &change->matrix));
  CALL(ensmap_basis_get_homes(sent, n, homes, n, homes + n));
  CALL(ensmap_basis_get_conversion(own, sent, ENSMAP_INNER_PRODUCT_L2, n * change->n_own, change->matrix,
                                   &error));
  int suits = error == 0;
  for (int64_t i = 0; i < n; ++i) suits = suits && homes[i] >= 0;
  if (!suits) PetscCall(PetscFree(change->matrix));
  PetscCall(PetscFree(homes));
  ensmap_basis_destroy(sent);
  PetscFunctionReturn(0);
}

/* Any basis that holds the element's gives the same continuity. Its own keeps a Boolean map Boolean. */
static PetscErrorCode choose_basis(const Part *part, int64_t element, Change *change) {
  ensmap_basis *own;
  ensmap_shape shape;
  int64_t degree;

  PetscFunctionBeginUser;
  CALL(ensmap_space_get_basis(part->space, element + part->base, &own));
  CALL(ensmap_basis_get_sizes(own, &shape, NULL, &change->n_own, NULL, &degree));
  if (ensmap_basis_get_name(own, sizeof change->name, change->name, NULL) == ENSMAP_OK)
    PetscCall(try_basis(part, own, shape, change));
  if (!change->matrix) {
    snprintf(change->name, sizeof change->name, "Bezier-%d", (int)PetscMax(degree, 1) + 1);
    PetscCall(try_basis(part, own, shape, change));
  }
  PetscCheck(change->matrix, PETSC_COMM_SELF, PETSC_ERR_LIB, "The context lacks the basis %s", change->name);
  ensmap_basis_destroy(own);
  PetscFunctionReturn(0);
}

static PetscErrorCode pack_rows(const Part *part, const SeamElement *element, const Change *change, Mat nu,
                                const PetscScalar *offset, List *entries) {
  SeamEntry entry = {.to = element->to, .from = element->from, .element = element->element};
  PetscInt first, n;
  const PetscInt *columns;
  const PetscScalar *values;

  PetscFunctionBeginUser;
  PetscCall(MatGetOwnershipRange(nu, &first, NULL));
  for (int64_t own = 0; own < change->n_own * part->components; ++own) {
    const PetscInt row = (PetscInt)(part->first_row[element->element] + own);
    PetscCall(MatGetRow(nu, first + row, &n, &columns, &values));
    for (int64_t function = 0; function < change->n_sent; ++function) {
      const double weight = change->matrix[function * change->n_own + own / part->components];
      entry.row = function * part->components + own % part->components;
      for (PetscInt k = -1; weight != 0 && k < n; ++k) {
        entry.column = k < 0 ? -1 : columns[k];
        entry.value = weight * PetscRealPart(k < 0 ? offset[row] : values[k]);
        if (entry.value != 0) PetscCall(append(entries, &entry));
      }
    }
    PetscCall(MatRestoreRow(nu, first + row, &n, &columns, &values));
  }
  PetscFunctionReturn(0);
}

PetscErrorCode pack_seam(const Part *part, int level, Mat nu, Vec offset, List *elements, List *entries) {
  /* The first rank of the upper half, so that no rank gathers two seams of others. */
  const int64_t gatherer = level == OWN_LEVEL ? part->rank : (part->rank >> level | 1) << level;
  const PetscScalar *constants;

  PetscFunctionBeginUser;
  PetscCall(VecGetArrayRead(offset, &constants));
  for (int64_t e = 0; e < part->n_elements; ++e) {
    if (!(part->levels[e] >> level & 1)) continue;
    SeamElement element = {.to = gatherer, .from = part->rank, .element = e, .shape = part->shapes[e]};
    for (int64_t i = 0; i < vertex_count(element.shape); ++i) {
      const int64_t vertex = part->vertices[part->first_vertex[e] + i];
      element.vertices[i] = part->global[vertex];
      for (int64_t d = 0; d < part->dimension; ++d)
        element.coordinates[i][d] = part->coordinates[vertex * part->dimension + d];
    }
    Change change = {.matrix = NULL};
    PetscCall(choose_basis(part, e, &change));
    memcpy(element.basis, change.name, sizeof element.basis);
    PetscCall(append(elements, &element));
    PetscCall(pack_rows(part, &element, &change, nu, constants, entries));
    PetscCall(PetscFree(change.matrix));
  }
  PetscCall(VecRestoreArrayRead(offset, &constants));
  PetscFunctionReturn(0);
}
