#include "faults/inject.h"

#include <dlfcn.h>
#include <errno.h>
#include <execinfo.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *block);

#define ADD(counter, amount) __atomic_fetch_add(&(counter), (amount), __ATOMIC_RELAXED)

static FaultKind armed;
static long first_failing, passed[FAULT_KINDS], strikes_so_far, live;
static bool is_lasting;
static Stack *stack;

void arm(FaultKind kind, long chance, bool lasting, Stack *struck) {
  memset(passed, 0, sizeof passed);
  strikes_so_far = 0;
  first_failing = chance;
  is_lasting = lasting;
  stack = struck;
  armed = kind;
}

bool disarm(void) {
  armed = NO_FAULT;
  return strikes_so_far > 0;
}

long chances(FaultKind kind) { return passed[kind]; }

long live_blocks(void) { return live; }

static bool is_due(FaultKind kind) {
  const long chance = ADD(passed[kind], 1);
  return kind == armed && (chance == first_failing || (is_lasting && chance > first_failing));
}

static bool strike(int reason) {
  if (ADD(strikes_so_far, 1) == 0) stack->depth = backtrace(stack->frames, DEEPEST_STACK);
  errno = reason;
  return true;
}

bool strikes(FaultKind kind) { return is_due(kind) && strike(kind == DISK ? ENOSPC : EAGAIN); }

/* OpenMP's runtime, which CHOLMOD calls even on one thread, ends the process if its allocation fails. No
 * caller can prevent that, so it is spared. */
static bool memory_fails(const void *caller) {
  Dl_info found;
  if (!is_due(MEMORY)) return false;
  return !(dladdr(caller, &found) && strstr(found.dli_fname, "libgomp")) && strike(ENOMEM);
}

#define MEMORY_FAILS() memory_fails(__builtin_return_address(0))

static void *counted(void *block) {
  if (block) ADD(live, 1);
  return block;
}

void *malloc(size_t size) { return MEMORY_FAILS() ? NULL : counted(__libc_malloc(size)); }

void *calloc(size_t count, size_t size) {
  return MEMORY_FAILS() ? NULL : counted(__libc_calloc(count, size));
}

void *realloc(void *block, size_t size) {
  if (block && size == 0) {
    free(block);
    return NULL;
  }
  if (MEMORY_FAILS()) return NULL;
  return block ? __libc_realloc(block, size) : counted(__libc_malloc(size));
}

void *memalign(size_t alignment, size_t size) {
  return MEMORY_FAILS() ? NULL : counted(__libc_memalign(alignment, size));
}

void *aligned_alloc(size_t alignment, size_t size) {
  return MEMORY_FAILS() ? NULL : counted(__libc_memalign(alignment, size));
}

int posix_memalign(void **block, size_t alignment, size_t size) {
  if (MEMORY_FAILS()) return ENOMEM;
  *block = counted(__libc_memalign(alignment, size));
  return *block ? 0 : ENOMEM;
}

void free(void *block) {
  if (block) ADD(live, -1);
  __libc_free(block);
}

int open(const char *path, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  const int mode = flags & O_CREAT ? va_arg(rest, int) : 0;
  va_end(rest);
  return flags & O_CREAT && strikes(DISK) ? -1 : openat(AT_FDCWD, path, flags, mode);
}

/* A disk that is filling up takes part of what it is given. */
ssize_t write(int file, const void *bytes, size_t size) {
  return strikes(DISK) ? -1 : syscall(SYS_write, file, bytes, size > 1024 ? size / 4 * 3 : size);
}

/* A network file system reports a full disk only now. */
int close(int file) {
  const bool written = (fcntl(file, F_GETFL) & O_ACCMODE) != O_RDONLY;
  const int outcome = (int)syscall(SYS_close, file);
  return written && strikes(DISK) ? -1 : outcome;
}

int rename(const char *from, const char *to) {
  return strikes(DISK) ? -1 : renameat(AT_FDCWD, from, AT_FDCWD, to);
}

static int (*create_thread)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);

/* Looks up beforehand what would otherwise allocate in the middle of a fault. */
__attribute__((constructor)) static void prepare(void) {
  void *frame = NULL;
  backtrace(&frame, 1);
  *(void **)&create_thread = dlsym(RTLD_NEXT, "pthread_create");
}

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*body)(void *), void *data) {
  if (!create_thread) prepare(); /* A threaded BLAS starts its threads as it loads. */
  return strikes(THREAD) ? EAGAIN : create_thread(thread, attributes, body, data);
}
