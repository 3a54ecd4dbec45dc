/* A tricubic value and global gradient, beside the processor's peak and on two threads. Prints JSON. */
#include "evaluate.h"

#include <string.h>

enum { CELLS = 1000, EACH = 1000, ALL = CELLS * EACH, ROUNDS = 15 };
/* Horner's rule takes 123 multiply-adds, and turning the gradient 9. */
static const double operations = 132;

/* Twelve independent chains of multiply-adds, on vectors of so many doubles. Returns how many it did. */
#define PEAK_FUNCTION(name, lanes)                                                             \
  static double name(void) {                                                                   \
    typedef double Vector __attribute__((vector_size(8 * (lanes))));                           \
    static volatile double seed = 0.5;                                                         \
    const int steps = 100000;                                                                  \
    const Vector half = (Vector){0} + seed;                                                    \
    Vector chain[12];                                                                          \
    for (int k = 0; k < 12; ++k) chain[k] = half + k;                                          \
    for (int step = 0; step < steps; ++step) {                                                 \
      _Pragma("GCC unroll 12") for (int k = 0; k < 12; ++k) chain[k] = chain[k] * half + half; \
    }                                                                                          \
    for (int k = 0; k < 12 * (lanes); ++k) seed = chain[k % 12][k / 12] / 2;                   \
    return 12.0 * steps * (lanes);                                                             \
  }

PEAK_FUNCTION(peak_128, 2)
#ifdef __x86_64__
__attribute__((target("avx2,fma"))) PEAK_FUNCTION(peak_256, 4) __attribute__((target("avx512f")))
PEAK_FUNCTION(peak_512, 8)
#endif

    /* Multiply-adds a second, with the instructions that the library uses. */
    static double peak_rate(const char *target) {
  double (*run)(void) = peak_128;
#ifdef __x86_64__
  if (strncmp(target, "AVX", 3) == 0) run = strcmp(target, "AVX2") == 0 ? peak_256 : peak_512;
#endif
  const double start = now();
  const double done = run();
  return done / (now() - start);
}

typedef struct {
  ensmap_field *field;
  int64_t *elements;
  double *local, *values, *gradients;
} Work;

static double seconds_for(const Work *w, int64_t n_elements, int64_t points, int repeats) {
  const double start = now();
  for (int k = 0; k < repeats; ++k) {
    must(ensmap_field_evaluate(w->field, ENSMAP_COORDINATES_GLOBAL, n_elements, w->elements, 3 * points,
                               w->local, points, w->values, 3 * points, w->gradients, 0, NULL));
  }
  return (now() - start) / repeats / (double)points;
}

static double best_of(const Work *w, int64_t n_elements) {
  double best = 1;
  for (int round = 0; round < ROUNDS; ++round) {
    const double seconds = seconds_for(w, n_elements, ALL, 1);
    if (seconds < best) best = seconds;
  }
  return best;
}

int main(void) {
  ensmap_context *context = NULL;
  char target[32];
  must(ensmap_context_create(&context));
  must(ensmap_vector_target(sizeof target, target, NULL));
  const Work w = {tricubic_field(context, 10), allocate(ALL, sizeof(int64_t)),
                  allocate(3L * ALL, sizeof(double)), allocate(ALL, sizeof(double)),
                  allocate(3L * ALL, sizeof(double))};
  uint64_t seed = 1;
  for (int64_t k = 0; k < 3L * ALL; ++k) w.local[k] = next_random(&seed);

  /* The two take turns, so that they meet the same clock speed. */
  double peak = 0, cached = 1;
  for (int round = 0; round < 20 * ROUNDS; ++round) {
    const double rate = peak_rate(target), seconds = seconds_for(&w, 1, 4096, 20);
    if (rate > peak) peak = rate;
    if (seconds < cached) cached = seconds;
  }
  printf("{\"target\": \"%s\", \"peak_gflops\": %.1f, \"cached_ns\": %.2f, \"of_peak\": %.3f", target,
         2e-9 * peak, 1e9 * cached, operations / cached / peak);

  for (int scattered = 0; scattered <= 1; ++scattered) {
    for (int64_t p = 0; p < ALL; ++p)
      w.elements[p] = scattered ? (int64_t)(CELLS * next_random(&seed)) : p / EACH;
    for (int threads = 1; threads <= 2; ++threads) {
      must(ensmap_context_set_threads(context, threads));
      printf(", \"%s_%d_ns\": %.2f", scattered ? "scattered" : "grouped", threads, 1e9 * best_of(&w, ALL));
    }
  }
  printf("}\n");
  return 0;
}
