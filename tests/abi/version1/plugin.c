/* Two families on a line: the powers of 1 - x, and the powers of x over their factorials. */
#include <ensmap/plugin.h>

static int32_t measure(void *data, ensmap_shape shape, int64_t n, int64_t *n_functions, int64_t *degree) {
  (void)data;
  *n_functions = n;
  *degree = n - 1;
  return shape == ENSMAP_SHAPE_LINE && n <= 8 ? 0 : 1;
}

static int32_t fill(void *data, ensmap_shape shape, int64_t n, int64_t n_functions, int64_t n_monomials,
                    const int64_t *exponents, double *coefficients, double *corrections,
                    double *denominators) {
  const int backward = *(const int *)data;
  double factorial = 1;
  (void)shape, (void)n;
  for (int64_t i = 0; i < n_functions; factorial *= (double)++i) {
    double binomial = 1;
    for (int64_t j = 0; j < n_monomials; ++j) {
      const int64_t power = exponents[3 * j], k = i * n_monomials + j;
      if (backward) {
        coefficients[k] = binomial;
        binomial = binomial * (double)(power - i) / (double)(power + 1);
      } else if (power == i) {
        coefficients[k] = 0.75;
        corrections[k] = 0.25;
        denominators[k] = factorial;
      }
    }
  }
  return 0;
}

static int yes = 1, no = 0;
static const ensmap_family families[] = {
    {sizeof(ensmap_family), "Backward", "The powers of 1 - x.", measure, fill, &yes},
    {sizeof(ensmap_family), "Divided", "Powers over factorials.", measure, fill, &no}};
static const ensmap_plugin plugin = {sizeof(ensmap_plugin), ENSMAP_PLUGIN_ABI_VERSION, 2, families};

const ensmap_plugin *ensmap_plugin_entry(void) { return &plugin; }
