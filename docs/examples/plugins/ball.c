/* Ball's cubics, as a plugin:  cc -shared -fPIC ball.c -o ball.so */
#include <ensmap/plugin.h>
#include <stddef.h>

static int32_t measure(void *data, ensmap_shape shape, int64_t n, int64_t *n_functions, int64_t *degree) {
  (void)data;
  *n_functions = 4;
  *degree = 3;
  return shape == ENSMAP_SHAPE_LINE && n == 4 ? 0 : 1;
}

static int32_t fill(void *data, ensmap_shape shape, int64_t n, int64_t n_functions, int64_t n_monomials,
                    const int64_t *exponents, double *coefficients, double *corrections,
                    double *denominators) {
  static const double table[4][4] = {{1, -2, 1, 0}, {0, 2, -4, 2}, {0, 0, 2, -2}, {0, 0, 1, 0}};
  (void)data, (void)shape, (void)n, (void)exponents, (void)corrections, (void)denominators;
  for (int64_t i = 0; i < n_functions; ++i) {
    for (int64_t j = 0; j < n_monomials; ++j) coefficients[i * n_monomials + j] = table[i][j];
  }
  return 0;
}

static const ensmap_family family = {sizeof family, "Ball", "Ball's cubics.", measure, fill, NULL};
static const ensmap_plugin plugin = {sizeof plugin, ENSMAP_PLUGIN_ABI_VERSION, 1, &family};

const ensmap_plugin *ensmap_plugin_entry(void) { return &plugin; }
