/* Two ways to the stiffness matrix of a Lagrange hexahedron whose weights w J g^ab vary from point to point:
 * Nielsen's monomial moments, followed by the change of basis, and sum factorisation. Both are plain C on the
 * same contraction, so that the comparison is of the methods. The matrices are held as (i2 j2)(i1 j1)(i0 j0).
 *
 * usage: element_matrix WORK; each method is repeated for about so many operations. */
#include <math.h>
#include <string.h>

#include "bench.h"

enum { MOST = 7, PAIRS = MOST * MOST, ENTRIES = PAIRS * PAIRS * PAIRS };

static int n; /* Functions, and points, along a direction. */
static double weights[9][MOST * MOST * MOST];
static double powers[2 * MOST * MOST];   /* x^m at each point. */
static double products[4][PAIRS * MOST]; /* ψi ψj at each point, with either differentiated. */
static double change[PAIRS];             /* ψi in the monomials. */
static double first[ENTRIES], second[ENTRIES], by_moments[ENTRIES], by_factors[ENTRIES];

/* out[o][r][i] (+)= Σ_k table[r][k] in[o][k][i] */
static void contract(const double *table, long rows, long inner, long outer, long width,
                     const double *restrict in, double *restrict out, int add) {
  if (!add) memset(out, 0, sizeof(double) * outer * rows * width);
  for (long o = 0; o < outer; ++o) {
    for (long r = 0; r < rows; ++r) {
      for (long k = 0; k < inner; ++k) {
        for (long i = 0; i < width; ++i)
          out[(o * rows + r) * width + i] += table[r * inner + k] * in[(o * inner + k) * width + i];
      }
    }
  }
}

/* Whether direction k is differentiated in the first function (1), the second (2), or both. */
static int kind(int ab, int k) { return (ab / 3 == k) + 2 * (ab % 3 == k); }

static void sum_factorisation(void) {
  const long m = (long)n * n;
  for (int last = 0; last < 4; ++last) {
    for (int ab = 0, add = 0; ab < 9; ++ab) {
      if (kind(ab, 2) != last) continue;
      contract(products[kind(ab, 0)], m, n, m, 1, weights[ab], first, 0);
      contract(products[kind(ab, 1)], m, n, n, m, first, second, add++);
    }
    contract(products[last], m, n, 1, m * m, second, by_factors, last);
  }
}

/* Adds one pair of directions to the matrix of the monomials, each entry being a multiple of one moment. */
static void spread(int ab, const double *moments) {
  const int m = n * n;
  const int count = 2 * n - 1;
  int power[3][PAIRS];
  double factor[3][PAIRS];
  for (int k = 0; k < 3; ++k) {
    for (int ij = 0; ij < m; ++ij) {
      factor[k][ij] = (ab / 3 == k ? ij / n : 1) * (ab % 3 == k ? ij % n : 1);
      power[k][ij] = factor[k][ij] == 0 ? 0 : ij / n + ij % n - (ab / 3 == k) - (ab % 3 == k);
    }
  }
  for (long outer = 0; outer < (long)m * m; ++outer) {
    const double scale = factor[2][outer / m] * factor[1][outer % m];
    const double *line = moments + (long)(power[2][outer / m] * count + power[1][outer % m]) * count;
    for (int ij = 0; ij < m && scale != 0; ++ij)
      by_moments[outer * m + ij] += scale * factor[0][ij] * line[power[0][ij]];
  }
}

static void monomial_moments(void) {
  const long count = 2 * n - 1;
  const long entries = (long)pow(n, 6);
  memset(by_moments, 0, sizeof(double) * entries);
  for (int ab = 0; ab < 9; ++ab) {
    if (ab / 3 > ab % 3) continue;
    contract(powers, count, n, (long)n * n, 1, weights[ab], first, 0);
    contract(powers, count, n, n, count, first, second, 0);
    contract(powers, count, n, 1, count * count, second, first, 0);
    spread(ab, first);
    if (ab / 3 != ab % 3) spread(ab % 3 * 3 + ab / 3, first);
  }
}

static void moments_and_change(void) {
  monomial_moments();
  const long entries = (long)pow(n, 6);
  for (long width = 1; width < entries; width *= (long)n * n) {
    contract(change, n, n, entries / width / n, width, by_moments, first, 0);
    contract(change, n, n, entries / width / n / n, width * n, first, by_moments, 0);
  }
}

/* Any distinct points serve, since the weights are random. */
static void prepare(const ensmap_context *context) {
  char name[16];
  double x[MOST];
  double psi[2][PAIRS];
  uint64_t seed = 1;
  ensmap_basis *basis = NULL;
  snprintf(name, sizeof name, "Lagrange-%d", n);
  for (int q = 0; q < n; ++q) x[q] = 0.5 - 0.5 * cos(acos(-1) * (q + 0.5) / n);
  must(ensmap_basis_create(context, name, ENSMAP_SHAPE_LINE, &basis));
  must(ensmap_basis_tabulate(basis, n, x, (long)n * n, psi[0], (long)n * n, psi[1], 0, NULL));
  must(ensmap_basis_get_table(basis, n, (int64_t[MOST]){0}, (long)n * n, change));
  ensmap_basis_destroy(basis);
  for (int k = 0; k < n * n * n; ++k) {
    const int power = k / n;
    if (power < 2 * n - 1) powers[k] = pow(x[k % n], power);
    for (int d = 0; d < 4; ++d)
      products[d][k] = psi[d % 2][k % n * n + k / n / n] * psi[d / 2][k % n * n + k / n % n];
    for (int ab = 0; ab < 9; ++ab)
      weights[ab][k] = ab / 3 > ab % 3 ? weights[ab % 3 * 3 + ab / 3][k] : next_random(&seed);
  }
}

static double microseconds(void (*method)(void), double work) {
  const int repeats = (int)ceil(work / pow(n, 7));
  const double start = now();
  for (int k = 0; k < repeats; ++k) method();
  return 1e6 * (now() - start) / repeats;
}

int main(int argc, char **argv) {
  if (argc != 2) return 2;
  const double work = strtod(argv[1], NULL);
  ensmap_context *context = NULL;
  must(ensmap_context_create(&context));
  for (n = 3; n <= MOST; ++n) {
    prepare(context);
    const double factors = microseconds(sum_factorisation, work);
    const double alone = microseconds(monomial_moments, work);
    const double moments = microseconds(moments_and_change, work);
    double difference = 0;
    double size = 0;
    for (long k = 0; k < (long)pow(n, 6); ++k) {
      difference = fmax(difference, fabs(by_moments[k] - by_factors[k]));
      size = fmax(size, fabs(by_factors[k]));
    }
    printf("%s{\"degree\": %d, \"factors\": %g, \"moments\": %g, \"alone\": %g, \"difference\": %g}",
           n == 3 ? "[" : ",\n", n - 1, factors, moments, alone, difference / size);
  }
  puts("]");
  return ensmap_context_destroy(context);
}
