/* Fits the endocardium and epicardium of a left ventricle to MRI guide points, and measures the cavity.
 *
 *     ventricle [POINTS [PREFIX]]
 *
 * POINTS is a table with the columns x, y, z (in mm) and "contour type"; guide_points.txt by default. The
 * picture goes to PREFIX.svg, and the surfaces to PREFIX_endocardium.ensmap and PREFIX_epicardium.ensmap. */
#include <string.h>

#include "atlas.h"

enum { SIDE = 8, PER_ELEMENT = SIDE * SIDE, SAMPLES = ELEMENTS * PER_ELEMENT };
static const double bending_weight = 0.01;

typedef struct {
  int64_t count;
  double (*x)[3];
} Points;

/* The origin is the centre of the mitral valve, and the third axis points to it from the apex. */
typedef struct {
  double origin[3];
  double axes[3][3];
} Frame;

static void *allocate(int64_t count, size_t size) {
  void *block = calloc((size_t)count, size);
  if (block == NULL) exit(1);
  return block;
}

static double dot(const double a[3], const double b[3]) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

static void cross(const double a[3], const double b[3], double result[3]) {
  for (int i = 0; i < 3; ++i) result[i] = a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3];
}

static Points read_points(const ensmap_table *table, const char *type) {
  char test[64];
  snprintf(test, sizeof test, "contour type=%s", type);
  ensmap_table *rows = NULL;
  Points points = {0};
  must(ensmap_table_select(table, NULL, test, &rows));
  must(ensmap_table_get_sizes(rows, NULL, &points.count, NULL));
  if (points.count == 0) {
    fprintf(stderr, "No point has the contour type %s.\n", type);
    exit(1);
  }
  points.x = allocate(points.count, sizeof points.x[0]);
  must(ensmap_table_get_values(rows, "x,y,z", 3 * points.count, points.x[0]));
  ensmap_table_destroy(rows);
  return points;
}

static void read_centre(const ensmap_table *table, const char *type, double centre[3]) {
  const Points points = read_points(table, type);
  memset(centre, 0, sizeof points.x[0]);
  for (int64_t k = 0; k < 3 * points.count; ++k)
    centre[k % 3] += points.x[k / 3][k % 3] / (double)points.count;
  free(points.x);
}

static Frame find_frame(const ensmap_table *table) {
  Frame frame;
  double *up = frame.axes[2];
  read_centre(table, "MITRAL_VALVE", frame.origin);
  read_centre(table, "APEX_POINT", up);
  for (int i = 0; i < 3; ++i) up[i] = frame.origin[i] - up[i];
  const double aside[3] = {fabs(up[0]) < fabs(up[1]), fabs(up[0]) >= fabs(up[1]), 0};
  cross(aside, up, frame.axes[0]);
  cross(up, frame.axes[0], frame.axes[1]);
  for (int a = 0; a < 3; ++a) {
    const double length = sqrt(dot(frame.axes[a], frame.axes[a]));
    for (int i = 0; i < 3; ++i) frame.axes[a][i] /= length;
  }
  return frame;
}

static void into_frame(const Frame *frame, const double x[3], double result[3]) {
  const double offset[3] = {x[0] - frame->origin[0], x[1] - frame->origin[1], x[2] - frame->origin[2]};
  for (int a = 0; a < 3; ++a) result[a] = dot(frame->axes[a], offset);
}

/* Two-point Gauss rules on a 4 x 4 division of every element: all have the same weight. */
static void sample_points(int64_t elements[SAMPLES], double local[SAMPLES][2]) {
  for (int k = 0; k < SAMPLES; ++k) {
    const int place[2] = {k % SIDE, k / SIDE % SIDE};
    elements[k] = k / PER_ELEMENT;
    for (int i = 0; i < 2; ++i)
      local[k][i] = (place[i] - place[i] % 2 + 1 + (place[i] % 2 - 0.5) * 2 / sqrt(3)) / SIDE;
  }
}

/* The surface of the map that is nearest to given positions of the sample points. */
static ensmap_field *through_samples(const ensmap_map *map, double x[SAMPLES][3]) {
  int64_t elements[SAMPLES];
  double local[SAMPLES][2];
  sample_points(elements, local);
  ensmap_fit *fit = NULL;
  ensmap_field *surface = NULL;
  must(ensmap_fit_create(map, &fit));
  must(ensmap_fit_solve_local_values(fit, SAMPLES, elements, 2L * SAMPLES, local[0], 3L * SAMPLES, x[0], 0,
                                     NULL, 0, NULL, &surface));
  ensmap_fit_destroy(fit);
  return surface;
}

/* Half an ellipsoid that hangs from the valve, as long and as wide as the points. */
static ensmap_field *starting_surface(const ensmap_map *map, const Frame *frame, Points points) {
  double size[3] = {0, 0, 0};
  for (int64_t k = 0; k < points.count; ++k) {
    double x[3];
    into_frame(frame, points.x[k], x);
    size[0] = size[1] += 1.2 * hypot(x[0], x[1]) / (double)points.count;
    size[2] = fmax(size[2], -x[2]);
  }
  int64_t elements[SAMPLES];
  double local[SAMPLES][2];
  double x[SAMPLES][3];
  sample_points(elements, local);
  for (int k = 0; k < SAMPLES; ++k) {
    const int ring = (int)elements[k] / AROUND;
    double unit[3];
    hemisphere((int)elements[k] % AROUND + local[k][0], ring + local[k][1], unit);
    memcpy(x[k], frame->origin, sizeof x[k]);
    for (int i = 0; i < 9; ++i) x[k][i % 3] += size[i / 3] * unit[i / 3] * frame->axes[i / 3][i % 3];
  }
  return through_samples(map, x);
}

static ensmap_field *fit_surface(ensmap_fit *fit, const ensmap_field *start, Points points,
                                 const double *weights, double *residuals) {
  ensmap_field *surface = NULL;
  must(ensmap_fit_solve_cloud(fit, start, 3 * points.count, points.x[0], weights ? points.count : 0, weights,
                              30, 2e-3, residuals ? 3 * points.count : 0, residuals, &surface));
  return surface;
}

/* The RMS distance of every fourth point from a surface that is fitted to the others. */
static double left_out_distance(ensmap_fit *fit, const ensmap_field *start, Points points) {
  double *weights = allocate(points.count, sizeof(double));
  double(*residuals)[3] = allocate(points.count, sizeof residuals[0]);
  for (int64_t k = 0; k < points.count; ++k) weights[k] = k % 4 != 0;
  ensmap_field_destroy(fit_surface(fit, start, points, weights, residuals[0]));
  double sum = 0;
  for (int64_t k = 0; k < points.count; k += 4) sum += dot(residuals[k], residuals[k]);
  free(weights);
  free(residuals);
  return sqrt(sum / ceil((double)points.count / 4));
}

/* The positions of the sample points in the frame. Returns the volume in mL, by the divergence theorem: a
 * third of ∫ x · n, to which the lid from the rim to the centre of the valve adds nothing. */
static double measure(const ensmap_field *surface, const Frame *frame, double x[SAMPLES][3]) {
  int64_t elements[SAMPLES];
  double local[SAMPLES][2];
  double slopes[SAMPLES][3][2];
  sample_points(elements, local);
  must(ensmap_field_evaluate(surface, ENSMAP_COORDINATES_ELEMENT, SAMPLES, elements, 2L * SAMPLES, local[0],
                             3L * SAMPLES, x[0], 6L * SAMPLES, slopes[0][0], 0, NULL));
  double volume = 0;
  for (int k = 0; k < SAMPLES; ++k) {
    const double round[3] = {slopes[k][0][0], slopes[k][1][0], slopes[k][2][0]};
    const double along[3] = {slopes[k][0][1], slopes[k][1][1], slopes[k][2][1]};
    double normal[3];
    cross(round, along, normal);
    volume += (dot(x[k], normal) - dot(frame->origin, normal)) / 3 / PER_ELEMENT;
    into_frame(frame, x[k], x[k]);
  }
  return volume / 1000;
}

/* Fits, reports, saves and draws one surface, and returns its volume. */
static double model_surface(const ensmap_map *map, const Frame *frame, Points points, const char *name,
                            const char *prefix, ensmap_plot *plot) {
  ensmap_fit *fit = NULL;
  must(ensmap_fit_create(map, &fit));
  must(ensmap_fit_set_smoothing(fit, bending_weight, bending_weight, ENSMAP_COORDINATES_ELEMENT));
  ensmap_field *start = starting_surface(map, frame, points);
  const double left_out = left_out_distance(fit, start, points);
  ensmap_field *surface = fit_surface(fit, start, points, NULL, NULL);
  double rms = 0;
  must(ensmap_fit_get_figure(fit, "rms_residual", &rms));
  printf("%s: %d points, RMS distance %.2f mm, %.2f mm when left out\n", name, (int)points.count, rms,
         left_out);

  char path[4096];
  snprintf(path, sizeof path, "%s_%s.ensmap", prefix, name);
  must(ensmap_field_save(surface, path));
  double x[SAMPLES][3];
  const double volume = measure(surface, frame, x);
  ensmap_field *upright = through_samples(map, x);
  for (int64_t k = 0; k < points.count; ++k) into_frame(frame, points.x[k], points.x[k]);
  must(ensmap_plot_add_shape(plot, upright, name));
  must(ensmap_plot_add_points(plot, 3, 3 * points.count, points.x[0]));

  free(points.x);
  ensmap_field_destroy(upright);
  ensmap_field_destroy(surface);
  ensmap_field_destroy(start);
  ensmap_fit_destroy(fit);
  return volume;
}

int main(int argc, char **argv) {
  const char *prefix = argc > 2 ? argv[2] : "ventricle";
  ensmap_context *context = NULL;
  ensmap_table *table = NULL;
  ensmap_plot *plot = NULL;
  must(ensmap_context_create(&context));
  must(ensmap_table_read(context, argc > 1 ? argv[1] : "guide_points.txt", NULL, NULL, &table));
  must(ensmap_plot_create(context, &plot));
  const Frame frame = find_frame(table);
  const Points inner = read_points(table, "*_LV_ENDOCARDIAL");
  const Points outer = read_points(table, "*_LV_EPICARDIAL");

  ensmap_space *space = atlas_space(context, 1, 3);
  ensmap_map *map = closed_at_apex(space, 1, 3);
  int64_t parameters = 0;
  must(ensmap_map_get_sizes(map, NULL, &parameters, NULL));
  printf("control points: %d in the two surfaces\n", (int)(2 * parameters / 3));
  const double cavity = model_surface(map, &frame, inner, "endocardium", prefix, plot);
  model_surface(map, &frame, outer, "epicardium", prefix, plot);
  printf("cavity volume: %.0f mL\n", cavity);

  char path[4096];
  snprintf(path, sizeof path, "%s.svg", prefix);
  must(ensmap_plot_write_svg(plot, path));
  ensmap_map_destroy(map);
  ensmap_space_destroy(space);
  ensmap_plot_destroy(plot);
  ensmap_table_destroy(table);
  ensmap_context_destroy(context);
  return 0;
}
