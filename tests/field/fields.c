#include "fields.h"

ensmap_context *context;

int make_context(void **state) {
  (void)state;
  return ensmap_context_create(&context);
}

int release_context(void **state) {
  (void)state;
  return ensmap_context_destroy(context);
}

const Shape shapes[6] = {{ENSMAP_SHAPE_LINE, 1, 1, {1}},
                         {ENSMAP_SHAPE_TRIANGLE, 2, 1, {2}},
                         {ENSMAP_SHAPE_QUADRILATERAL, 2, 2, {1, 1}},
                         {ENSMAP_SHAPE_TETRAHEDRON, 3, 1, {3}},
                         {ENSMAP_SHAPE_HEXAHEDRON, 3, 3, {1, 1, 1}},
                         {ENSMAP_SHAPE_WEDGE, 3, 2, {2, 1}}};

void random_local(const Shape *shape, uint64_t *seed, double *xi) {
  double sum;
  do {
    sum = 0;
    for (int i = 0; i < shape->dimension; ++i) xi[i] = uniform(seed);
    for (int i = 0; i < shape->factor_dimension[0]; ++i) sum += xi[i];
  } while (sum > 1);
}

int64_t list_exponents(const Shape *shape, const int *degree, int (*exponents)[3]) {
  const int simplex = shape->factor_dimension[0];
  int most[3] = {0, 0, 0};
  for (int i = 0; i < shape->dimension; ++i) most[i] = degree[i < simplex ? 0 : i - simplex + 1];
  int64_t count = 0;
  for (int k = 0; k <= most[2]; ++k) {
    for (int j = 0; j <= most[1]; ++j) {
      for (int i = 0; i + (simplex > 1 ? j : 0) + (simplex > 2 ? k : 0) <= most[0]; ++i, ++count) {
        exponents[count][0] = i;
        exponents[count][1] = j;
        exponents[count][2] = k;
      }
    }
  }
  return count;
}

ensmap_mesh *single_element(ensmap_shape shape, int64_t dimension, int64_t corners,
                            const double *coordinates) {
  const int64_t vertices[8] = {0, 1, 2, 3, 4, 5, 6, 7};
  ensmap_mesh *mesh = NULL;
  OK(ensmap_mesh_create(context, dimension, corners, coordinates, &mesh));
  OK(ensmap_mesh_add_elements(mesh, shape, corners, vertices));
  return mesh;
}

ensmap_mesh *reference_mesh(const Shape *shape) {
  static const char *const corners[6] = {
      "01", "001001", "00101101", "000100010001", "000100110010001101111011", "000100010001101011"};
  const char *digits = corners[shape->code - 1];
  const int64_t count = (int64_t)strlen(digits);
  double coordinates[24];
  for (int64_t k = 0; k < count; ++k) coordinates[k] = digits[k] - '0';
  return single_element(shape->code, shape->dimension, count / shape->dimension, coordinates);
}

ensmap_field *field_of_parameters(ensmap_space *space, int64_t columns, const double *parameters) {
  int64_t rows = 0;
  OK(ensmap_space_get_sizes(space, NULL, NULL, &rows));
  int64_t *starts = malloc((size_t)(rows + 1) * sizeof *starts);
  double *ones = malloc((size_t)rows * sizeof *ones);
  for (int64_t k = 0; k <= rows; ++k) starts[k] = k;
  for (int64_t k = 0; k < rows; ++k) ones[k] = 1;
  ensmap_map *map = NULL;
  ensmap_field *field = NULL;
  OK(ensmap_map_create_from_matrix(space, rows, rows, starts, rows, starts, ones, NULL, &map));
  OK(ensmap_field_create(map, columns, rows * columns, parameters, &field));
  ensmap_map_destroy(map);
  ensmap_space_destroy(space);
  free(starts);
  free(ones);
  return field;
}

ensmap_field *field_on(ensmap_mesh *mesh, const char *use, const double *parameters) {
  ensmap_space *space = NULL;
  OK(ensmap_space_create(mesh, use, 1, &space));
  ensmap_mesh_destroy(mesh);
  return field_of_parameters(space, 1, parameters);
}

double *random_numbers(int64_t count, double low, double high, uint64_t seed) {
  double *numbers = malloc((size_t)count * sizeof *numbers);
  for (int64_t k = 0; k < count; ++k) numbers[k] = low + (high - low) * uniform(&seed);
  return numbers;
}
