/* Disturbs every call of the typical runs at each point in turn: an allocation fails, the progress callback
 * cancels, the caller's function fails, the disk is full, or a thread cannot start.
 *
 * usage: faults_sweep [STRIDE [SCENARIO]]
 * Of the allocations, one in STRIDE is tried; without it, all are.
 *
 * Before a call the run forks once for each fault. The child must get the right status and find its outputs
 * and files as they were. It repeats the call and plays the run to its end, with the undisturbed results and
 * no leak.
 */
#include <execinfo.h>
#include <fcntl.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "faults/inject.h"
#include "faults/run.h"

static const struct {
  const char *name;
  ensmap_status status;
  const char *words;
  bool may_succeed;
} kinds[FAULT_KINDS] = {
    [MEMORY] = {"allocation", ENSMAP_ERROR_MEMORY, "out of memory", true},
    [CANCEL] = {"progress report", ENSMAP_ERROR_CANCELLED, "cancelled", false},
    [FUNCTION] = {"callback", ENSMAP_ERROR_CALLBACK, "function", false},
    [DISK] = {"disk operation", ENSMAP_ERROR_FILE, "No space left on device", false},
    [THREAD] = {"thread start", ENSMAP_OK, "", true},
};

/* What the processes tell each other. */
static struct {
  Trace expected;
  long lasting_blocks; /* What the first run of a process leaves: tables that are made once, and stacks. */
  long chances[FAULT_KINDS], tried[FAULT_KINDS], allocations, failures;
  Stack struck;
} * shared;

static enum { LEADING, COUNTING, DISTURBED, FINISHING } role;
static FaultKind fault;
static uint64_t outputs_before, files_before;
static long stride = 1;

static bool is_child(int *outcome) {
  fflush(stdout);
  const pid_t child = fork();
  if (child < 0 || (child > 0 && waitpid(child, outcome, 0) != child)) give_up("cannot fork");
  return child == 0;
}

/* Of the two files that a call may write, the first exists already. */
static void lay_out_files(const Run *run) {
  if (!run->writes) return;
  empty_folder(run->folder);
  write_text(run->path[0], "The old file.");
}

/* Returns true in a child, whose next call will meet the fault. */
static bool try_fault(Run *run, FaultKind kind, long chance, bool lasting) {
  int outcome = 0;
  ++shared->tried[kind];
  shared->struck.depth = 0;
  if (is_child(&outcome)) {
    alarm(60);
    role = DISTURBED;
    fault = kind;
    lay_out_files(run);
    outputs_before = hash_of_outputs(run);
    files_before = run->writes ? hash_of_folder(run->folder) : 0;
    arm(kind, chance, lasting, &shared->struck);
    return true;
  }
  if (outcome == 0) return false;
  ++shared->failures;
  fprintf(stderr, "FAILED (signal %d) in %s with %d threads, at %s %ld%s of %s\n",
          WIFSIGNALED(outcome) ? WTERMSIG(outcome) : 0, run->scenario->name, (int)run->threads,
          kinds[kind].name, chance, lasting ? " and all later" : "", run->call);
  backtrace_symbols_fd(shared->struck.frames, shared->struck.depth, STDERR_FILENO);
  return false;
}

static bool try_faults(Run *run) {
  for (FaultKind kind = MEMORY; kind < FAULT_KINDS; ++kind) {
    for (long chance = 0; chance < shared->chances[kind]; ++chance) {
      const bool may_last = kind == MEMORY || kind == DISK;
      if (kind == MEMORY && shared->allocations++ % stride != 0) continue;
      if (try_fault(run, kind, chance, false) || (may_last && try_fault(run, kind, chance, true)))
        return true;
    }
  }
  return false;
}

static void before_call(Run *run) {
  int outcome = 0;
  if (role != LEADING) {
    if (!run->repeating) lay_out_files(run);
  } else if (is_child(&outcome)) {
    role = COUNTING;
    lay_out_files(run);
    arm(NO_FAULT, 0, false, NULL);
  } else if (outcome != 0) {
    give_up("%s fails undisturbed", run->call);
  } else if (!try_faults(run)) {
    lay_out_files(run);
  }
}

static void judge_failure(const Run *run, ensmap_status status) {
  const char *message = ensmap_error_message();
  if (status != kinds[fault].status || !strstr(message, kinds[fault].words))
    give_up("misleading status %d: %s", status, message);
  if (hash_of_outputs(run) != outputs_before) give_up("the failed call changed its outputs");
  if (run->writes && hash_of_folder(run->folder) != files_before)
    give_up("the failed call changed the files");
}

static bool after_call(Run *run, ensmap_status status) {
  if (role == COUNTING) {
    for (FaultKind kind = MEMORY; kind < FAULT_KINDS; ++kind) shared->chances[kind] = chances(kind);
    _exit(0);
  }
  if (role != DISTURBED) return false;
  role = FINISHING;
  const bool struck = disarm();
  if (status != ENSMAP_OK) {
    judge_failure(run, status);
    return true;
  }
  if (struck && !kinds[fault].may_succeed) give_up("the call ignored the fault");
  return false;
}

static bool cancels(void) { return strikes(CANCEL); }
static bool function_fails(void) { return strikes(FUNCTION); }

static int open_files(void) {
  int count = 0;
  for (int file = 0; file < 32; ++file) count += fcntl(file, F_GETFD) >= 0;
  return count;
}

/* Plays a run under the driver, and returns how many more blocks are allocated afterwards. */
static long blocks_left_by(Run *run) {
  const long blocks = live_blocks();
  const int files = open_files();
  run->driver = (Driver){before_call, after_call, cancels, function_fails};
  play(run);
  if (open_files() != files) give_up("a file was left open");
  return live_blocks() - blocks;
}

static void record_undisturbed(const Run *start) {
  Run first = *start, second = *start;
  role = FINISHING;
  shared->lasting_blocks = blocks_left_by(&first);
  shared->expected = first.trace;
  second.expected = &shared->expected;
  if (blocks_left_by(&second) > 0 && start->threads == 1) give_up("the undisturbed run leaks");
}

static void lead(const Run *start) {
  Run run = *start;
  run.expected = &shared->expected;
  const long leaked = blocks_left_by(&run) - shared->lasting_blocks;
  if (leaked > 0) give_up("%ld blocks leaked", leaked);
}

static void sweep(const Scenario *scenario, int64_t threads, const char *folder) {
  const Run start = {.scenario = scenario, .threads = threads, .folder = folder};
  const long before = shared->allocations;
  int outcome = 0;
  for (int pass = 0; pass < 2 && outcome == 0; ++pass) {
    if (!is_child(&outcome)) continue;
    (pass == 0 ? record_undisturbed : lead)(&start);
    _exit(0);
  }
  shared->failures += outcome != 0;
  printf("%s, %d threads: %ld allocations%s\n", scenario->name, (int)threads, shared->allocations - before,
         outcome == 0 ? "" : ", BROKEN");
}

int main(int count, char **arguments) {
  char folder[] = BINARY_DIR "/faults-XXXXXX";
  stride = count > 1 ? strtol(arguments[1], NULL, 10) : 1;
  shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (stride < 1) give_up("usage: faults_sweep [STRIDE [SCENARIO]]");
  if (shared == MAP_FAILED || !mkdtemp(folder)) give_up("cannot make %s", folder);
  ensmap_context *keeper = NULL; /* Keeps the plugins loaded, which spares each child the unloading. */
  SURE(ensmap_context_create(&keeper));
  mallopt(M_PERTURB, 0x5A); /* So that a use of freed or unset memory shows. */
  for (int k = 0; scenario_at(k); ++k) {
    if (count > 2 && strcmp(arguments[2], scenario_at(k)->name) != 0) continue;
    sweep(scenario_at(k), 1, folder);
    if (scenario_at(k)->large) sweep(scenario_at(k), 2, folder);
  }
  ensmap_context_destroy(keeper);
  empty_folder(folder);
  rmdir(folder);
  bool covered = true;
  for (FaultKind kind = MEMORY; kind < FAULT_KINDS; ++kind) {
    printf("%ld faults at a %s\n", shared->tried[kind], kinds[kind].name);
    covered = covered && (shared->tried[kind] > 0 || count > 2);
  }
  printf("%ld were mishandled\n", shared->failures);
  return shared->failures == 0 && covered ? 0 : 1;
}
