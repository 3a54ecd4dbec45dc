/* Meshes and fields for the tests of evaluation. */
#ifndef ENSMAP_TESTS_FIELDS_H
#define ENSMAP_TESTS_FIELDS_H

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"

#define PI 3.14159265358979323846

/* The context of the running group of tests, which these two make and release. */
extern ensmap_context *context;
int make_context(void **state);
int release_context(void **state);

/* Calls `run` under each instruction set that the processor and the library have, and sums the results. */
int for_each_target(int (*run)(void));

/* A shape as a product of simplices. */
typedef struct {
  ensmap_shape code;
  int dimension;
  int factors;
  int factor_dimension[3];
} Shape;
extern const Shape shapes[6];

/* A random point inside a shape. */
void random_local(const Shape *shape, uint64_t *seed, double *xi);

/* The exponents of the functions of a shape, in their order, with a degree for each factor. Returns their
 * number; `exponents` has room for three of each. */
int64_t list_exponents(const Shape *shape, const int *degree, int (*exponents)[3]);

/* A mesh of one element whose corners are its local coordinates, not yet finished. */
ensmap_mesh *reference_mesh(const Shape *shape);

/* A mesh of one box or simplex with these corners, not yet finished. */
ensmap_mesh *single_element(ensmap_shape shape, int64_t dimension, int64_t corners,
                            const double *coordinates);

/* The field with these element parameters, continuous or not. It releases the space. */
ensmap_field *field_of_parameters(ensmap_space *space, int64_t columns, const double *parameters);

/* The same on a mesh with one basis, which it releases. */
ensmap_field *field_on(ensmap_mesh *mesh, const char *use, const double *parameters);

/* Random numbers in [low, high), to be freed. */
double *random_numbers(int64_t count, double low, double high, uint64_t seed);

#endif
