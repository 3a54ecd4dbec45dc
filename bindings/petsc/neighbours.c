/* Finds the elements along each cut. Ranks post notices at places, each of which some rank looks after: the
 * global number of a vertex, or a cell of a grid. Two places with one hash only bring needless elements. */
#include <math.h>

#include "part.h"

typedef struct {
  int64_t to, from;
  uint64_t place;
  int64_t item;    /* An element, or for a vertex v, -1 - v. */
  int64_t visitor; /* 1 if the item is small for the cell. Two visitors meet in a finer grid, if at all. */
  int64_t levels;  /* The answer. */
} Notice;

/* A grid has cells of size 2^(scale - SCALES / 2). */
enum { SCALES = 1024 };

typedef struct {
  int64_t element;
  double low[3], high[3];
  int64_t scale;
} Box;

static uint64_t mix(uint64_t hash, int64_t number) {
  hash = (hash ^ (uint64_t)number) * 0x9E3779B97F4A7C15u;
  return hash ^ (hash >> 29);
}

static PetscErrorCode post(const Part *part, uint64_t place, int64_t item, int visitor, List *notices) {
  const Notice notice = {(int64_t)(place % (uint64_t)part->size), part->rank, place, item, visitor, 0};
  return append(notices, &notice);
}

/* A little larger than the element, since faces touch to within 1e-6 of their size. */
static Box box_of(const Part *part, int64_t element) {
  Box box = {.element = element};
  double extent = 0;
  int exponent;
  for (int64_t d = 0; d < part->dimension; ++d) {
    box.low[d] = INFINITY;
    box.high[d] = -INFINITY;
    for (int64_t i = part->first_vertex[element]; i < part->first_vertex[element + 1]; ++i) {
      box.low[d] = fmin(box.low[d], part->coordinates[part->vertices[i] * part->dimension + d]);
      box.high[d] = fmax(box.high[d], part->coordinates[part->vertices[i] * part->dimension + d]);
    }
    /* The second bound keeps the number of a cell within 64 bits. */
    extent = fmax(extent, fmax(box.high[d] - box.low[d], 1e-15 * fabs(box.high[d])));
  }
  for (int64_t d = 0; d < part->dimension; ++d) {
    box.low[d] -= 1e-5 * extent;
    box.high[d] += 1e-5 * extent;
  }
  frexp(0.7 * extent, &exponent);
  box.scale = PetscMax(0, exponent + SCALES / 2);
  return box;
}

/* The boxes of the elements with a face that no other element of the part shares. */
static PetscErrorCode find_outer_boxes(const Part *part, List *boxes) {
  ensmap_mesh *mesh;
  int64_t n, *faces;

  PetscFunctionBeginUser;
  if (part->n_elements == 0) PetscFunctionReturn(0);
  PetscCall(make_plain_mesh(part, 0, &mesh));
  CALL(ensmap_mesh_get_boundary(mesh, 0, NULL, &n));
  PetscCall(PetscMalloc1(n, &faces));
  CALL(ensmap_mesh_get_boundary(mesh, n, faces, NULL));
  ensmap_mesh_destroy(mesh);
  for (int64_t i = 0; i < n; i += 2) {
    if (i > 0 && faces[i] == faces[i - 2]) continue;
    const Box box = box_of(part, faces[i] - part->base);
    PetscCall(append(boxes, &box));
  }
  PetscCall(PetscFree(faces));
  PetscFunctionReturn(0);
}

static PetscErrorCode post_box(const Part *part, const Box *box, int scale, List *notices) {
  int64_t low[3], high[3];

  PetscFunctionBeginUser;
  for (int d = 0; d < 3; ++d) {
    low[d] = (int64_t)floor(ldexp(box->low[d], SCALES / 2 - scale));
    high[d] = (int64_t)floor(ldexp(box->high[d], SCALES / 2 - scale));
  }
  for (int64_t i = low[0]; i <= high[0]; ++i)
    for (int64_t j = low[1]; j <= high[1]; ++j)
      for (int64_t k = low[2]; k <= high[2]; ++k)
        PetscCall(
            post(part, mix(mix(mix(mix(1, scale), i), j), k), box->element, scale > box->scale, notices));
  PetscFunctionReturn(0);
}

/* Each box goes into the grid of its own size, and visits the coarser ones that any rank uses. */
static PetscErrorCode post_boxes(const Part *part, List *notices) {
  List boxes = {.width = sizeof(Box)};
  int own[SCALES] = {0}, used[SCALES];

  PetscFunctionBeginUser;
  PetscCall(find_outer_boxes(part, &boxes));
  const Box *box = boxes.items;
  for (PetscInt i = 0; i < boxes.count; ++i) own[box[i].scale] = 1;
  PetscCallMPI(MPI_Allreduce(own, used, SCALES, MPI_INT, MPI_MAX, part->comm));
  for (int scale = 0; scale < SCALES; ++scale)
    for (PetscInt i = 0; used[scale] && i < boxes.count; ++i)
      if (box[i].scale <= scale) PetscCall(post_box(part, &box[i], scale, notices));
  PetscCall(PetscFree(boxes.items));
  PetscFunctionReturn(0);
}

static int by_place(const void *first, const void *second) {
  const Notice *a = first, *b = second;
  if (a->place != b->place) return ORDER(a->place, b->place);
  return a->from != b->from ? ORDER(a->from, b->from) : ORDER(a->visitor, b->visitor);
}

static int64_t highest_bit(int64_t number) {
  while (number & (number - 1)) number &= number - 1;
  return number;
}

/* Answers the sorted notices of one place. */
static PetscErrorCode answer_place(const Notice *notices, PetscInt n, List *answers) {
  int64_t levels = 0;

  PetscFunctionBeginUser;
  for (PetscInt i = 0; i < n; ++i) {
    if (i == 0 || by_place(&notices[i], &notices[i - 1]) != 0) {
      const int is_repeated = notices[i].item < 0 && i + 1 < n && notices[i + 1].from == notices[i].from;
      levels = (int64_t)is_repeated << OWN_LEVEL;
      for (PetscInt j = 0; j < n; ++j)
        if (!notices[i].visitor || !notices[j].visitor)
          levels |= highest_bit(notices[i].from ^ notices[j].from);
    }
    const Notice answer = {.to = notices[i].from, .item = notices[i].item, .levels = levels};
    if (levels != 0) PetscCall(append(answers, &answer));
  }
  PetscFunctionReturn(0);
}

static PetscErrorCode mark_elements(Part *part, const List *answers) {
  const Notice *answer = answers->items;
  uint32_t *of_vertices;

  PetscFunctionBeginUser;
  PetscCall(PetscCalloc1(part->n_vertices, &of_vertices));
  for (PetscInt i = 0; i < answers->count; ++i) {
    const int64_t item = answer[i].item;
    *(item >= 0 ? &part->levels[item] : &of_vertices[-1 - item]) |= (uint32_t)answer[i].levels;
  }
  for (int64_t e = 0; e < part->n_elements; ++e)
    for (int64_t i = part->first_vertex[e]; i < part->first_vertex[e + 1]; ++i)
      part->levels[e] |= of_vertices[part->vertices[i]];
  PetscCall(PetscFree(of_vertices));
  PetscFunctionReturn(0);
}

PetscErrorCode find_neighbours(Part *part) {
  List notices = {.width = sizeof(Notice)}, answers = notices, received;

  PetscFunctionBeginUser;
  for (int64_t v = 0; v < part->n_vertices; ++v)
    PetscCall(post(part, mix(0, part->global[v]), -1 - v, 0, &notices));
  if (part->join == ENSMAP_JOIN_TOUCHING) PetscCall(post_boxes(part, &notices));
  PetscCall(deliver(part->comm, &notices, &received));

  sort(&received, by_place);
  const Notice *notice = received.items;
  for (PetscInt first = 0, last = 0; first < received.count; first = last) {
    while (last < received.count && notice[last].place == notice[first].place) ++last;
    PetscCall(answer_place(notice + first, last - first, &answers));
  }
  PetscCall(PetscFree(received.items));

  PetscCall(deliver(part->comm, &answers, &received));
  PetscCall(mark_elements(part, &received));
  PetscCall(PetscFree(received.items));
  PetscFunctionReturn(0);
}
