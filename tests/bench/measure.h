/* What every driver needs, ours or a peer's: a clock, the peak of memory and random numbers. */
#ifndef ENSMAP_BENCH_MEASURE_H
#define ENSMAP_BENCH_MEASURE_H

#include <malloc.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static inline void *allocate(int64_t count, size_t size) {
  void *block = calloc((size_t)count + 1, size);
  if (block) return block;
  fprintf(stderr, "out of memory\n");
  exit(1);
}

/* Wall time; with BENCH_CPU set, processor time, which a busy machine disturbs less. */
static inline double now(void) {
  struct timespec time;
  clock_gettime(getenv("BENCH_CPU") ? CLOCK_PROCESS_CPUTIME_ID : CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* The most memory that this program has held. Unlike ru_maxrss it does not start from its parent's. */
static inline double peak_mib(void) {
  char line[128];
  double kib = 0;
  FILE *status = fopen("/proc/self/status", "r");
  while (status && fgets(line, sizeof line, status) && sscanf(line, "VmHWM: %lf", &kib) != 1) continue;
  if (status) fclose(status);
  return kib / 1024;
}

/* Makes peak_mib() start again from the memory that is in use now. */
static inline void forget_peak(void) {
  malloc_trim(0);
  FILE *file = fopen("/proc/self/clear_refs", "w");
  if (!file) return;
  fputs("5", file);
  fclose(file);
}

/* The next number in [0, 1) of a reproducible sequence. */
static inline double next_random(uint64_t *seed) {
  *seed = *seed * 6364136223846793005U + 1442695040888963407U;
  return (double)(*seed >> 11) / 9007199254740992.0;
}

#endif
