/* The speed and accuracy of each way to evaluate a polynomial. The polynomial is the one
 * with roots at the Chebyshev points of [0, 1] and a largest value of 1, given to each algorithm in its own
 * form.
 *
 * usage: polynomials ROUNDS */
#include <math.h>
#include <string.h>

#include "bench.h"

enum { n_points = 1200, most = 24 };
enum {
  horner,
  shaw_traub,
  chebyshev,
  legendre,
  root_product,
  preprocessed,
  differences,
  plain_loop,
  algorithms
};
static const char *names[] = {
    "Horner",       "Shaw-Traub",   "Clenshaw, Chebyshev", "Clenshaw, Legendre",
    "root product", "preprocessed", "forward differences", "Horner, as a plain loop in the caller"};

struct forms {
  int64_t degree;
  double leading, roots[most], powers[most + 1], chebyshev[most + 1], legendre[most + 1],
      preprocessed[most + 2];
};

static const double step = 1.0 / (n_points - 1);
static double x[n_points], t[n_points], values[n_points * (most + 1)];

static struct forms make_forms(int degree) {
  struct forms own = {.degree = degree, .leading = ldexp(1, 2 * degree - 1)};
  long double powers[most + 1] = {own.leading}, legendre_series[most + 2] = {ldexp(1, degree - 1)};
  for (int k = 0; k < degree; ++k) {
    /* Taken out of order, so that the partial products stay small. */
    const long double root = cosl(acosl(-1) * (2 * (7 * k % degree) + 1) / (2 * degree));
    long double next[most + 2] = {0};
    own.roots[k] = (double)((1 + root) / 2);
    for (int p = k + 1; p >= 0; --p) powers[p] = (p > 0 ? powers[p - 1] : 0) - (1 + root) / 2 * powers[p];
    for (int p = 0; p <= k; ++p) {
      next[p + 1] += legendre_series[p] * (p + 1) / (2 * p + 1);
      next[p] -= legendre_series[p] * root;
      if (p > 0) next[p - 1] += legendre_series[p] * p / (2 * p + 1);
    }
    memcpy(legendre_series, next, sizeof next);
  }
  for (int p = 0; p <= degree; ++p) {
    own.powers[p] = (double)roundl(powers[p]);
    own.legendre[p] = (double)legendre_series[p];
  }
  own.chebyshev[degree] = 1;
  must(ensmap_polynomial_preprocess(degree + 1, own.powers, degree + 2, own.preprocessed));
  return own;
}

static void evaluate(int algorithm, const struct forms *own, int64_t d) {
  const int64_t n = own->degree + 1, size = n_points * (d + 1);
  switch (algorithm) {
    case horner: must(ensmap_polynomial_horner(n, own->powers, d, n_points, x, size, values)); break;
    case shaw_traub: must(ensmap_polynomial_shaw_traub(n, own->powers, d, n_points, x, size, values)); break;
    case chebyshev:
      must(ensmap_polynomial_clenshaw(ENSMAP_SERIES_CHEBYSHEV, 0, NULL, n, own->chebyshev, d, n_points, t,
                                      size, values));
      break;
    case legendre:
      must(ensmap_polynomial_clenshaw(ENSMAP_SERIES_LEGENDRE, 0, NULL, n, own->legendre, d, n_points, t, size,
                                      values));
      break;
    case root_product:
      must(ensmap_polynomial_root_product(own->leading, n - 1, own->roots, d, n_points, x, size, values));
      break;
    case preprocessed:
      must(ensmap_polynomial_preprocessed(n + 1, own->preprocessed, n_points, x, size, values));
      break;
    case differences:
      must(ensmap_polynomial_forward_differences(n, own->powers, 0, step, size, values));
      break;
    default:
      for (int i = 0; i < n_points; ++i) {
        double y = own->powers[n - 1];
        for (int64_t p = n - 2; p >= 0; --p) y = y * x[i] + own->powers[p];
        values[i] = y;
      }
  }
}

/* Nanoseconds for a point: each form's values, then the middle form's derivatives. Every case takes its turn
 * in each of many short rounds and keeps its best, so that a busy spell favours none. */
static void time_all(const struct forms forms[3], long rounds, double best[algorithms][4]) {
  for (int round = 0; round < rounds; ++round) {
    for (int algorithm = 0; algorithm < algorithms; ++algorithm) {
      for (int k = 0; k < (algorithm <= root_product ? 4 : 3); ++k) {
        const int repeats = k < 3 ? 10 : 2;
        const double start = now();
        for (int repeat = 0; repeat < repeats; ++repeat)
          evaluate(algorithm, &forms[k < 3 ? k : 1], k < 3 ? 0 : 12);
        const double taken = 1e9 * (now() - start) / repeats / n_points;
        if (round == 0 || taken < best[algorithm][k]) best[algorithm][k] = taken;
      }
    }
  }
}

static double largest_error(int algorithm, const struct forms *own) {
  double largest = 0;
  evaluate(algorithm, own, 0);
  for (int i = 0; i < n_points; ++i) {
    const long double at = algorithm == chebyshev || algorithm == legendre ? t[i] : 2.0L * x[i] - 1;
    largest = fmax(largest, (double)fabsl(values[i] - cosl(own->degree * acosl(at))));
  }
  return largest;
}

int main(int argc, char **argv) {
  if (argc != 2) return 2;
  const struct forms forms[] = {make_forms(3), make_forms(12), make_forms(20)};
  for (int i = 0; i < n_points; ++i) {
    x[i] = fmin(i * step, 1);
    t[i] = 2 * x[i] - 1;
  }
  double best[algorithms][4] = {{0}};
  time_all(forms, strtol(argv[1], NULL, 10), best);
  for (int algorithm = 0; algorithm < algorithms; ++algorithm) {
    const double *ns = best[algorithm];
    printf("%s\"%s\": {\"ns\": [%g, %g, %g, %g], \"errors\": [%g, %g, %g]}", algorithm ? ",\n" : "{",
           names[algorithm], ns[0], ns[1], ns[2], ns[3], largest_error(algorithm, &forms[0]),
           largest_error(algorithm, &forms[1]), largest_error(algorithm, &forms[2]));
  }
  puts("}");
  return 0;
}
