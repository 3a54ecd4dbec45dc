/* basis_tabulator NAME SHAPE: the values and then the gradients of a basis at the points on standard input,
 * all as binary doubles. The Python tests compare them with other programs'. */
#include <ensmap/ensmap.h>
#include <stdio.h>
#include <stdlib.h>

static ensmap_status tabulate(const ensmap_basis *basis) {
  static double points[3 * 4096];
  const int64_t n_local = (int64_t)fread(points, sizeof(double), sizeof points / sizeof(double), stdin);
  int64_t dimension = 1, functions = 0;
  ensmap_basis_get_sizes(basis, NULL, &dimension, &functions, NULL, NULL);
  const int64_t n = n_local / dimension * functions;
  double *results = calloc(4 * n + 1, sizeof(double));
  const ensmap_status status =
      ensmap_basis_tabulate(basis, n_local, points, n, results, dimension * n, results + n, 0, NULL);
  (void)fwrite(results, sizeof(double), (dimension + 1) * n, stdout);
  free(results);
  return status;
}

int main(int count, char **arguments) {
  ensmap_context *context = NULL;
  ensmap_basis *basis = NULL;
  const int failed = count != 3 || ensmap_context_create(&context) != ENSMAP_OK ||
                     ensmap_basis_create(context, arguments[1], arguments[2][0] - '0', &basis) != ENSMAP_OK ||
                     tabulate(basis) != ENSMAP_OK;
  (void)fputs(ensmap_error_message(), stderr);
  ensmap_basis_destroy(basis);
  ensmap_context_destroy(context);
  return failed;
}
