/* Typical runs of the library, written once for the sweeps of faults and for the tests of threads. */
#ifndef ENSMAP_TESTS_RUN_H
#define ENSMAP_TESTS_RUN_H

#include <ensmap/ensmap.h>
#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>

/* A call that may be disturbed. Its outputs must lie in the run; it is repeated if the driver asks. */
#define TRY(call) ATTEMPT(call, false)
/* The same, for a call that must report progress. */
#define LONG(call) ATTEMPT(call, true)
#define ATTEMPT(call, is_long)       \
  do {                               \
    begin_call(run, #call, is_long); \
  } while (end_call(run, (call)))
/* A call that is never disturbed. */
#define SURE(call) require_ok((call), #call)
/* An array, after its length. */
#define ALL(array) (int64_t)(sizeof(array) / sizeof((array)[0])), (array)

enum { MOST_CALLS = 200, HANDLES = 4 };

/* What a call left in the outputs. Reals are summed, because SuiteSparse has other ways when memory is short,
 * and those round differently. */
typedef struct {
  uint64_t exact;
  double sum, size;
} Result;

typedef struct {
  int count;
  Result results[MOST_CALLS];
} Trace;

/* Every handle that is not NULL at the end of a run is destroyed. */
typedef struct {
  ensmap_context *context[HANDLES];
  ensmap_basis *basis[HANDLES];
  ensmap_mesh *mesh[HANDLES];
  ensmap_space *space[HANDLES];
  ensmap_constraints *constraints[HANDLES];
  ensmap_map *map[HANDLES];
  ensmap_field *field[HANDLES];
  ensmap_audit *audit[HANDLES];
  ensmap_assembler *assembler[HANDLES];
  ensmap_form *form[HANDLES];
  ensmap_adaptation *adaptation[HANDLES];
  ensmap_fit *fit[HANDLES];
  ensmap_ex *ex[HANDLES];
  ensmap_plot *plot[HANDLES];
  ensmap_table *table[HANDLES];
} Handles;

typedef struct Run Run;

typedef struct {
  const char *name;
  void (*play)(Run *run);
  int64_t room; /* The length of each of the run's arrays. */
  bool large;   /* Whether its loops have many chunks, so that they are worth trying with threads. */
} Scenario;

/* How a run is disturbed. Each function is optional. */
typedef struct {
  void (*before)(Run *run);
  bool (*after)(Run *run, ensmap_status status); /* Whether to repeat the call. */
  bool (*cancels)(void);
  bool (*function_fails)(void);
} Driver;

struct Run {
  /* Set by the caller of play(). */
  const Scenario *scenario;
  Driver driver;
  int64_t threads;
  const char *folder;    /* For the files that the run writes. */
  const Trace *expected; /* Optional. */

  ensmap_context *context;
  double *random;    /* Input in (0, 1). */
  int64_t *zeros;    /* Input. */
  char path[2][512]; /* Two files in the folder. */

  /* The outputs. */
  Handles made;
  int64_t n[8];
  int64_t *ints;
  double *reals;
  char text[512];

  Trace trace;
  const char *call;
  bool must_report, repeating, writes;
  pthread_t thread;
};

extern const Scenario map_scenarios[], field_scenarios[], file_scenarios[];

/* The scenarios of all those lists in turn, then NULL. */
const Scenario *scenario_at(int index);

/* Plays the run's scenario. A result that differs from the expected one ends the process. */
void play(Run *run);

void begin_call(Run *run, const char *call, bool is_long);
bool end_call(Run *run, ensmap_status status);
void require_ok(ensmap_status status, const char *call);
/* Prints the complaint and ends the process. */
void give_up(const char *format, ...) __attribute__((noreturn, format(printf, 1, 2)));

/* A hash of every byte of the outputs. */
uint64_t hash_of_outputs(const Run *run);
/* A hash of the names and contents of the files in a folder. */
uint64_t hash_of_folder(const char *folder);
void empty_folder(const char *folder);
void write_text(const char *path, const char *text);

/* These put an object into the trace. They use the last two of the run's numbers. */
void see_map(Run *run, const ensmap_map *map);
void see_field(Run *run, const ensmap_field *field);
void see_files(Run *run);

int64_t rows_of(const ensmap_map *map);
int64_t columns_of(const ensmap_map *map);

/* Makes the first mesh, space and map, on a unit box of so many cells a side, without disturbance. */
ensmap_map *grid_map(Run *run, int64_t dimension, int64_t cells, const char *use, int64_t order);
/* Makes the first field, with random parameters, likewise. */
ensmap_field *random_field(Run *run, const ensmap_map *map);

/* An ensmap_function whose data is the run: 1 + x² in every component. */
int32_t parabola(void *data, int64_t n_points, int64_t dimension, const double *points, int64_t n_components,
                 double *values);

#endif
