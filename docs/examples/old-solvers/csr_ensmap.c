/* Poisson's equation on the unit square, with u = 0 at y = 0 and 1: four-node rectangles, compressed rows and
 * conjugate gradients, in C89. The input is n, ratio and phase. The left half has n by 2n elements, the right
 * half is ratio times finer, and the exact u is cos(2 pi x + phase) sin(pi y). */
#include <ensmap/ensmap.h>
#include <math.h>
#include <stdio.h>

#define MAX 6000
#define PI 3.141592653589793

static double xy[MAX][2], phase;
static int nodes[MAX][4], n_nodes, n_elements;
static int n, starts[MAX + 1], columns[12 * MAX];
static double values[12 * MAX], load[MAX], u[MAX], element_u[MAX][4];

/* The nodes of an element run anticlockwise. */
static const double corners[4][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};

static int node_at(double x, double y) {
  int i;
  for (i = n_nodes - 1; i >= 0; --i)
    if (fabs(xy[i][0] - x) + fabs(xy[i][1] - y) < 1e-9) return i;
  xy[n_nodes][0] = x;
  xy[n_nodes][1] = y;
  return n_nodes++;
}

static void add_block(double x0, int cells) {
  const double h = 0.5 / cells;
  int i, j, k;
  for (i = 0; i < cells; ++i)
    for (j = 0; j < 2 * cells; ++j, ++n_elements)
      for (k = 0; k < 4; ++k)
        nodes[n_elements][k] = node_at(x0 + (i + corners[k][0]) * h, (j + corners[k][1]) * h);
}

/* Shape functions, their gradients and the exact solution at a Gauss point. Returns its weight. */
static double shapes(int e, int point, double s[4], double g[4][2], double *exact) {
  const double *origin = xy[nodes[e][0]], h = xy[nodes[e][1]][0] - origin[0];
  const double x = 0.5 + (corners[point][0] - 0.5) / sqrt(3.0),
               y = 0.5 + (corners[point][1] - 0.5) / sqrt(3.0);
  int k;
  for (k = 0; k < 4; ++k) {
    const double p = 2 * corners[k][0] - 1, q = 2 * corners[k][1] - 1;
    const double along_x = 0.5 + p * (x - 0.5), along_y = 0.5 + q * (y - 0.5);
    s[k] = along_x * along_y;
    g[k][0] = p * along_y / h;
    g[k][1] = q * along_x / h;
  }
  *exact = cos(2 * PI * (origin[0] + h * x) + phase) * sin(PI * (origin[1] + h * y));
  return h * h / 4;
}

/* A large diagonal holds a node at 0. */
static void element(int e, double k[16], double f[4]) {
  double s[4], g[4][2], exact;
  int i, j, point;
  for (i = 0; i < 4; ++i) {
    f[i] = 0;
    for (j = 0; j < 4; ++j) k[4 * i + j] = i == j && fabs(xy[nodes[e][i]][1] - 0.5) > 0.499999 ? 1e20 : 0;
  }
  for (point = 0; point < 4; ++point) {
    const double w = shapes(e, point, s, g, &exact);
    for (i = 0; i < 4; ++i) {
      f[i] += w * s[i] * 5 * PI * PI * exact;
      for (j = 0; j < 4; ++j) k[4 * i + j] += w * (g[i][0] * g[j][0] + g[i][1] * g[j][1]);
    }
  }
}

/* Gives each row nine places, which add_element() fills as it goes. */
void make_pattern(void) {
  int i;
  n = n_nodes;
  for (i = 0; i <= n; ++i) starts[i] = 9 * i;
  for (i = 0; i < 9 * n; ++i) columns[i] = i / 9;
}

void add_element(int e, const double k[16], const double f[4]) {
  int i, j;
  for (i = 0; i < 4; ++i) {
    const int row = nodes[e][i];
    load[row] += f[i];
    for (j = 0; j < 4; ++j) {
      int place = starts[row] + (j != i);
      while (columns[place] != nodes[e][j] && columns[place] != row) ++place;
      columns[place] = nodes[e][j];
      values[place] += k[4 * i + j];
    }
  }
}

void gather(void) {
  int i;
  for (i = 0; i < 4 * n_elements; ++i) element_u[i / 4][i % 4] = u[nodes[i / 4][i % 4]];
}

/* Conjugate gradients, preconditioned by the diagonal. The load becomes the residual. */
static void solve(void) {
  static double diagonal[MAX], p[MAX], q[MAX];
  double before = 1;
  int i, k, step;
  for (i = 0; i < n; ++i)
    for (k = starts[i]; k < starts[i + 1]; ++k) diagonal[i] += columns[k] == i ? values[k] : 0;
  for (step = 0; step < n; ++step) {
    double now = 0, curvature = 0;
    for (i = 0; i < n; ++i) now += load[i] * load[i] / diagonal[i];
    if (now < 1e-24) break;
    for (i = 0; i < n; ++i) p[i] = load[i] / diagonal[i] + now / before * p[i];
    for (i = 0; i < n; ++i) {
      for (q[i] = 0, k = starts[i]; k < starts[i + 1]; ++k) q[i] += values[k] * p[columns[k]];
      curvature += p[i] * q[i];
    }
    for (i = 0; i < n; ++i) {
      u[i] += now / curvature * p[i];
      load[i] -= now / curvature * q[i];
    }
    before = now;
  }
}

static double l2_error(void) {
  double sum = 0, s[4], g[4][2], exact;
  int i, k;
  for (i = 0; i < 4 * n_elements; ++i) {
    const double w = shapes(i / 4, i % 4, s, g, &exact);
    for (k = 0; k < 4; ++k) exact -= s[k] * element_u[i / 4][k];
    sum += w * exact * exact;
  }
  return sqrt(sum);
}

int main(void) {
  double k[16], f[4];
  int cells, ratio, e;
  static int64_t vertices[4 * MAX], rows, entries;
  static const double shift[2] = {1, 0};
  ensmap_context *context = NULL;
  ensmap_mesh *mesh = NULL;
  ensmap_basis *linear = NULL, *ours = NULL;
  ensmap_space *space = NULL;
  ensmap_map *map = NULL;
  ensmap_assembler *assembler = NULL;
  if (scanf("%d %d %lf", &cells, &ratio, &phase) != 3) return 1;
  if (2 * (cells + 1) * (cells + 1) + 2 * (cells * ratio + 1) * (cells * ratio + 1) > MAX) return 1;
  add_block(0, cells);
  add_block(0.5, cells * ratio);
  for (e = 0; e < 4 * n_elements; ++e) vertices[e] = nodes[e / 4][e % 4];
  if (ensmap_context_create(&context) || ensmap_mesh_create(context, 2, n_nodes, xy[0], &mesh) ||
      ensmap_mesh_add_elements(mesh, ENSMAP_SHAPE_QUADRILATERAL, e, vertices) ||
      ensmap_mesh_set_join(mesh, ENSMAP_JOIN_TOUCHING) ||
      ensmap_mesh_add_periodicity(mesh, 2, shift, 0, NULL, 0) ||
      ensmap_basis_create(context, "linear-Lagrange", ENSMAP_SHAPE_QUADRILATERAL, &linear) ||
      ensmap_basis_create_nodal(linear, 8, corners[0], 0, NULL, &ours) ||
      ensmap_context_name_basis(context, "ours", ours) || ensmap_space_create(mesh, "ours", 1, &space) ||
      ensmap_map_create(space, NULL, &map) ||
      ensmap_assembler_create(map, ENSMAP_PACKING_ROWS, ENSMAP_LAYOUT_CSR, &assembler) ||
      ensmap_assembler_get_sizes(assembler, &rows, &entries, NULL, NULL) ||
      ensmap_assembler_get_pattern32(assembler, rows + 1, starts, entries, columns))
    return puts(ensmap_error_message()), 1;
  n = (int)rows;
  for (e = 0; e < n_elements; ++e) {
    element(e, k, f);
    ensmap_assembler_add_elements(assembler, e, 1, 16, k, 4, f, entries, values, n, load);
  }
  solve();
  ensmap_map_apply(map, n, u, (int64_t)4 * n_elements, element_u[0]);
  printf("%d equations, error %.6f\n", n, l2_error());
  return 0;
}
