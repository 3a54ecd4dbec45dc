/* A context and a scratch file for the tests of the readers. */
#ifndef ENSMAP_TESTS_IO_SCRATCH_H
#define ENSMAP_TESTS_IO_SCRATCH_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "support/check.h"

static ensmap_context *context;
static char path[] = BINARY_DIR "/scratch file XXXXXX";

static inline int make_scratch(void **state) {
  (void)state;
  return close(mkstemp(path)) || ensmap_context_create(&context);
}

static inline int remove_scratch(void **state) {
  (void)state;
  return remove(path) || ensmap_context_destroy(context);
}

/* The path of the scratch file, which now holds this text. */
static inline const char *file_of(const char *text) {
  FILE *file = fopen(path, "wb");
  assert_non_null(file);
  assert_true(fputs(text, file) >= 0);
  assert_int_equal(fclose(file), 0);
  return path;
}

#endif
