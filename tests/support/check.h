/* Assertions shared by the C tests. */
#ifndef ENSMAP_TESTS_CHECK_H
#define ENSMAP_TESTS_CHECK_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <ensmap/ensmap.h>

/* The call succeeds. */
#define OK(call) check_status((call), ENSMAP_OK, "", __FILE__, __LINE__)
/* The call fails with this status, and its message contains these words. */
#define REFUSED(call, status, words) check_status((call), (status), (words), __FILE__, __LINE__)
/* Two numbers agree within an absolute tolerance; a NaN never does. */
#define NEAR(actual, expected, tolerance) check_near((actual), (expected), (tolerance), __FILE__, __LINE__)
#define COUNT(array) ((int64_t)(sizeof(array) / sizeof((array)[0])))

void check_status(ensmap_status actual, ensmap_status expected, const char *words, const char *file,
                  int line);
void check_near(double actual, double expected, double tolerance, const char *file, int line);

/* The next number in [0, 1) of a reproducible sequence. */
double uniform(uint64_t *seed);

#endif
