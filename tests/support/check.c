#include "support/check.h"

#include <math.h>
#include <string.h>

void check_status(ensmap_status actual, ensmap_status expected, const char *words, const char *file,
                  int line) {
  const char *message = actual == ENSMAP_OK ? "" : ensmap_error_message();
  if (actual == expected && strstr(message, words)) return;
  print_error("status %d \"%s\", expected %d with \"%s\"\n", actual, message, expected, words);
  _fail(file, line);
}

void check_near(double actual, double expected, double tolerance, const char *file, int line) {
  if (fabs(actual - expected) <= tolerance) return;
  print_error("%.17g, expected %.17g within %g\n", actual, expected, tolerance);
  _fail(file, line);
}

double uniform(uint64_t *seed) {
  *seed = *seed * 6364136223846793005U + 1442695040888963407U;
  return (double)(*seed >> 11) / 9007199254740992.0;
}
