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

/* All the solutions (y, w) of R y - W w = -r. */
static PetscErrorCode solve_rows(const Part *part, const List *entries, const Rows *w,
                                 Substitution *substitution) {
  const SeamEntry *entry = entries->items;
  const int64_t room = entries->count + w->starts[w->n_rows], n_y = substitution->n_columns;
  int64_t *starts, *unknowns, n = 0;
  double *values, *constants;
  ensmap_map *solutions;
  PetscInt i = 0, y;

  PetscFunctionBeginUser;
  PetscCall(PetscCalloc4(w->n_rows + 1, &starts, room, &unknowns, room, &values, w->n_rows, &constants));
  for (int64_t row = 0; row < w->n_rows; ++row) {
    starts[row] = n + part->base;
    for (; i < entries->count && entry[i].row == row; ++i) {
      if (entry[i].column < 0) {
        constants[row] = -entry[i].value;
        continue;
      }
      PetscCall(PetscFindInt((PetscInt)entry[i].column, substitution->n_columns, substitution->columns, &y));
      unknowns[n] = y + part->base;
      values[n++] = entry[i].value;
    }
    for (int64_t k = w->starts[row]; k < w->starts[row + 1]; ++k) {
      unknowns[n] = n_y + w->columns[k] + part->base;
      values[n++] = -w->values[k];
    }
  }
  starts[w->n_rows] = n + part->base;
  const ensmap_status status = ensmap_map_create_from_rows(
      part->context, n_y + w->n_columns, w->n_rows, starts, n, unknowns, values, constants, &solutions);
  PetscCheck(status != ENSMAP_ERROR_INCONSISTENT, PETSC_COMM_SELF, PETSC_ERR_ARG_INCOMP,
             "The constraints of two ranks conflict where their elements meet. Give boundary data that agree "
             "there, or use ensmap_petsc_distribute()");
  CALL(status);
  PetscCall(PetscFree4(starts, unknowns, values, constants));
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
