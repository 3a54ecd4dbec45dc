#include <math.h>
#include <stdlib.h>

#include "seam.h"

/* A sum below this fraction of its terms is what rounding left of 0. */
static const double cancelled = 1e-13;

typedef struct {
  int64_t number;
  const double *coordinates;
} Vertex;

static int by_number(const void *a, const void *b) {
  return ORDER(((const Vertex *)a)->number, ((const Vertex *)b)->number);
}

static int by_element(const void *first, const void *second) {
  const SeamElement *a = first, *b = second;
  return a->from != b->from ? ORDER(a->from, b->from) : ORDER(a->element, b->element);
}

static int by_entry(const void *first, const void *second) {
  const SeamEntry *a = first, *b = second;
  if (a->from != b->from) return ORDER(a->from, b->from);
  if (a->element != b->element) return ORDER(a->element, b->element);
  if (a->row != b->row) return ORDER(a->row, b->row);
  return a->column != b->column ? ORDER(a->column, b->column) : ORDER(a->value, b->value);
}

static double distance(const double *a, const double *b) {
  return fabs(a[0] - b[0]) + fabs(a[1] - b[1]) + fabs(a[2] - b[2]);
}

/* Each once, by ascending global number. */
static PetscErrorCode list_vertices(const List *elements, List *vertices) {
  const SeamElement *element = elements->items;
  PetscInt n = 0;

  PetscFunctionBeginUser;
  for (PetscInt e = 0; e < elements->count; ++e)
    for (int64_t i = 0; i < vertex_count(element[e].shape); ++i)
      PetscCall(append(vertices, &(Vertex){element[e].vertices[i], element[e].coordinates[i]}));
  sort(vertices, by_number);
  Vertex *vertex = vertices->items;
  for (PetscInt i = 0; i < vertices->count; ++i)
    if (n == 0 || vertex[i].number != vertex[n - 1].number) vertex[n++] = vertex[i];
  vertices->count = n;
  PetscFunctionReturn(0);
}

static PetscErrorCode add_element(const Part *part, const SeamElement *element, const List *vertices,
                                  ensmap_mesh *mesh) {
  const int64_t n = vertex_count(element->shape);
  int64_t local[8];
  double size = 0;

  PetscFunctionBeginUser;
  for (int64_t i = 1; i < n; ++i)
    size = fmax(size, distance(element->coordinates[0], element->coordinates[i]));
  for (int64_t i = 0; i < n; ++i) {
    const Vertex key = {element->vertices[i], NULL};
    const Vertex *found = bsearch(&key, vertices->items, (size_t)vertices->count, sizeof key, by_number);
    PetscCheck(distance(found->coordinates, element->coordinates[i]) <= 1e-7 * size, PETSC_COMM_SELF,
               PETSC_ERR_ARG_INCOMP,
               "Global vertex %lld lies in two places, which only ENSMAP_JOIN_SHARED allows",
               (long long)key.number);
    local[i] = found - (const Vertex *)vertices->items + part->base;
  }
  CALL(ensmap_mesh_add_elements(mesh, (ensmap_shape)element->shape, n, local));
  PetscFunctionReturn(0);
}

static PetscErrorCode make_space(const Part *part, const List *elements, ensmap_space **space) {
  const SeamElement *element = elements->items;
  List vertices = {.width = sizeof(Vertex)};
  ensmap_mesh *mesh;
  double *coordinates;

  PetscFunctionBeginUser;
  PetscCall(list_vertices(elements, &vertices));
  PetscCall(PetscMalloc1(vertices.count * part->dimension, &coordinates));
  for (int64_t i = 0; i < vertices.count * part->dimension; ++i)
    coordinates[i] = ((const Vertex *)vertices.items)[i / part->dimension].coordinates[i % part->dimension];
  CALL(ensmap_mesh_create(part->context, part->dimension, vertices.count, coordinates, &mesh));
  for (PetscInt e = 0; e < elements->count; ++e) PetscCall(add_element(part, &element[e], &vertices, mesh));
  CALL(ensmap_mesh_set_join(mesh, part->join));
  CALL(ensmap_space_create(mesh, NULL, part->components, space));
  for (PetscInt e = 0; e < elements->count; ++e)
    CALL(ensmap_space_set_bases(*space, element[e].basis, 1, &(int64_t){e + part->base}));
  ensmap_mesh_destroy(mesh);
  PetscCall(PetscFree(coordinates));
  PetscCall(PetscFree(vertices.items));
  PetscFunctionReturn(0);
}

/* Sums the entries that share a place, and renumbers their rows as those of the seam's space. */
static PetscErrorCode merge_entries(const Part *part, const ensmap_space *space, const List *elements,
                                    List *entries) {
  const SeamElement *element = elements->items;
  SeamEntry *entry = entries->items;
  int64_t *starts;
  PetscInt n = 0, e = 0;

  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(elements->count + 1, &starts));
  CALL(ensmap_space_get_starts(space, elements->count + 1, starts));
  for (PetscInt i = 0; i < entries->count; ++i) {
    while (element[e].from != entry[i].from || element[e].element != entry[i].element) ++e;
    entry[i].row += starts[e] - part->base;
  }
  for (PetscInt i = 0; i < entries->count;) {
    SeamEntry sum = entry[i];
    double magnitude = fabs(sum.value);
    for (++i; i < entries->count && entry[i].row == sum.row && entry[i].column == sum.column; ++i) {
      sum.value += entry[i].value;
      magnitude += fabs(entry[i].value);
    }
    if (fabs(sum.value) > cancelled * magnitude) entry[n++] = sum;
  }
  entries->count = n;
  PetscCall(PetscFree(starts));
  PetscFunctionReturn(0);
}

static PetscErrorCode list_columns(const List *entries, Substitution *substitution) {
  const SeamEntry *entry = entries->items;

  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(entries->count, &substitution->columns));
  for (PetscInt i = 0; i < entries->count; ++i)
    if (entry[i].column >= 0) substitution->columns[substitution->n_columns++] = (PetscInt)entry[i].column;
  PetscCall(PetscSortRemoveDupsInt(&substitution->n_columns, substitution->columns));
  PetscFunctionReturn(0);
}

/* A space whose element parameters are so many unrelated unknowns. Constraints on a space are taken to carry
 * rounding errors, as R does; ensmap_map_create_from_rows() would take an entry of 1e-17 as meant, and so
 * lose a parameter. */
static PetscErrorCode make_unknowns(const Part *part, int64_t n, ensmap_space **space) {
  ensmap_mesh *mesh;
  int64_t *vertices;

  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(2 * n, &vertices));
  for (int64_t i = 0; i < 2 * n; ++i) vertices[i] = i + part->base;
  CALL(ensmap_mesh_create(part->context, 0, 2 * n, NULL, &mesh));
  CALL(ensmap_mesh_add_elements(mesh, ENSMAP_SHAPE_LINE, 2 * n, vertices));
  CALL(ensmap_space_create(mesh, "constant-monomial", 1, space));
  ensmap_mesh_destroy(mesh);
  PetscCall(PetscFree(vertices));
  PetscFunctionReturn(0);
}

/* R y - W w = -r, on the unknowns y and then w. */
static PetscErrorCode add_rows(const Part *part, const List *entries, const Rows *w,
                               const Substitution *substitution, ensmap_constraints *constraints) {
  const SeamEntry *entry = entries->items;
  const int64_t room = entries->count + w->starts[w->n_rows];
  int64_t *equations, *unknowns, *functions, n = 0;
  double *weights, *constants;
  PetscInt i = 0, y;

  PetscFunctionBeginUser;
  PetscCall(PetscCalloc5(room, &equations, room, &unknowns, room, &functions, room, &weights, w->n_rows,
                         &constants));
  for (int64_t row = 0, first = 0; row < w->n_rows; ++row) {
    for (; i < entries->count && entry[i].row == row; ++i) {
      if (entry[i].column < 0) {
        constants[row] = -entry[i].value;
        continue;
      }
      PetscCall(PetscFindInt((PetscInt)entry[i].column, substitution->n_columns, substitution->columns, &y));
      unknowns[n] = y + part->base;
      weights[n++] = entry[i].value;
    }
    for (int64_t k = w->starts[row]; k < w->starts[row + 1]; ++k) {
      unknowns[n] = substitution->n_columns + w->columns[k] + part->base;
      weights[n++] = -w->values[k];
    }
    for (; first < n; ++first) {
      equations[first] = row + part->base;
      functions[first] = part->base;
    }
  }
  CALL(ensmap_constraints_add_element_terms(constraints, ENSMAP_ROLE_CONSTRAINT, n, equations, unknowns, NULL,
                                            weights, functions));
  CALL(ensmap_constraints_set_constants(constraints, part->base, w->n_rows, constants));
  PetscCall(PetscFree5(equations, unknowns, functions, weights, constants));
  PetscFunctionReturn(0);
}

/* Faces touch to within 1e-6, so ranks may disagree by about that much. Where the context's tolerance then
 * leaves the solution in doubt, looser ones are tried. */
static PetscErrorCode solve_clearly(const Part *part, const ensmap_space *unknowns,
                                    ensmap_constraints *constraints, ensmap_map **solutions) {
  static const double tolerances[] = {0, 1e-7, 1e-6, 1e-5};
  ensmap_status status = ENSMAP_OK;
  int64_t length;
  char *doubts;

  PetscFunctionBeginUser;
  for (int attempt = 0; attempt < (part->join == ENSMAP_JOIN_TOUCHING ? 4 : 1); ++attempt) {
    CALL(ensmap_constraints_set_solve(constraints, ENSMAP_METHOD_AUTO, ENSMAP_UNDERDETERMINED_ERROR,
                                      ENSMAP_INCONSISTENT_ERROR, tolerances[attempt]));
    status = ensmap_map_create(unknowns, constraints, solutions);
    if (status == ENSMAP_ERROR_INCONSISTENT) break;
    CALL(status);
    CALL(ensmap_map_get_warnings(*solutions, 0, NULL, &length));
    if (length == 0) PetscFunctionReturn(0);
    PetscCall(PetscMalloc1(length + 1, &doubts));
    CALL(ensmap_map_get_warnings(*solutions, length + 1, doubts, NULL));
    PetscCall(PetscInfo(NULL, "ensmap: in a seam, %s\n", doubts));
    PetscCall(PetscFree(doubts));
    ensmap_map_destroy(*solutions);
  }
  PetscCheck(status == ENSMAP_OK, PETSC_COMM_SELF, PETSC_ERR_ARG_INCOMP,
             "The constraints of two ranks conflict where their elements meet. Give boundary data that agree "
             "there, or use ensmap_petsc_distribute()");
  SETERRQ(PETSC_COMM_SELF, PETSC_ERR_FP,
          "Rounding leaves in doubt how many parameters a cut has. Give coordinates with more digits, or use "
          "ensmap_petsc_distribute()");
}

static PetscErrorCode solve_rows(const Part *part, const List *entries, const Rows *w,
                                 Substitution *substitution) {
  ensmap_space *unknowns;
  ensmap_constraints *constraints;
  ensmap_map *solutions;

  PetscFunctionBeginUser;
  PetscCall(make_unknowns(part, substitution->n_columns + w->n_columns, &unknowns));
  CALL(ensmap_constraints_create(unknowns, &constraints));
  PetscCall(add_rows(part, entries, w, substitution, constraints));
  PetscCall(solve_clearly(part, unknowns, constraints, &solutions));
  ensmap_constraints_destroy(constraints);
  ensmap_space_destroy(unknowns);
  PetscCall(get_rows(solutions, part->base, &substitution->rows));
  ensmap_map_destroy(solutions);
  PetscFunctionReturn(0);
}

PetscErrorCode solve_seam(const Part *part, List *elements, List *entries, Substitution *substitution) {
  ensmap_space *space;
  ensmap_map *map;
  Rows w;

  PetscFunctionBeginUser;
  *substitution = (Substitution){0};
  if (elements->count == 0) PetscFunctionReturn(0);
  sort(elements, by_element);
  sort(entries, by_entry);
  PetscCall(make_space(part, elements, &space));
  CALL(ensmap_map_create(space, NULL, &map));
  PetscCall(get_rows(map, part->base, &w));
  PetscCall(merge_entries(part, space, elements, entries));
  ensmap_map_destroy(map);
  ensmap_space_destroy(space);
  PetscCall(list_columns(entries, substitution));
  PetscCall(solve_rows(part, entries, &w, substitution));
  PetscCall(free_rows(&w));
  PetscFunctionReturn(0);
}
