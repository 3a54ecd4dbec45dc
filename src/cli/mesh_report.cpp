#include "mesh_report.hpp"

#include <ensmap/ensmap.h>

#include <algorithm>
#include <array>

namespace ensmap::cli {
namespace {

void report_shapes(Report &report, const ensmap_mesh *mesh, int64_t n_elements) {
  constexpr std::array names = {"line", "triangle", "quadrilateral", "tetrahedron", "hexahedron", "wedge"};
  std::vector<int64_t> shapes(n_elements);
  check(ensmap_mesh_get_elements(mesh, n_elements, shapes.data(), 0, nullptr));
  for (ensmap_shape shape = ENSMAP_SHAPE_LINE; shape <= ENSMAP_SHAPE_WEDGE; ++shape) {
    const auto count = std::ranges::count(shapes, shape);
    if (count > 0) report["shapes"][names[shape - ENSMAP_SHAPE_LINE]] = count;
  }
}

void report_bounds(Report &report, const ensmap_mesh *mesh, int64_t dimension, int64_t n_vertices) {
  std::vector<double> coordinates(dimension * n_vertices);
  check(ensmap_mesh_get_vertices(mesh, dimension * n_vertices, coordinates.data()));
  std::vector<double> low(coordinates.begin(), coordinates.begin() + dimension);
  std::vector<double> high = low;
  for (int64_t vertex = 0; vertex < n_vertices; ++vertex) {
    for (int64_t i = 0; i < dimension; ++i) {
      low[i] = std::min(low[i], coordinates[vertex * dimension + i]);
      high[i] = std::max(high[i], coordinates[vertex * dimension + i]);
    }
  }
  report["vertex_bounds"]["min"] = low;
  report["vertex_bounds"]["max"] = high;
}

void report_groups(Report &report, const ensmap_mesh *mesh) {
  report["groups"] = std::vector<Report>();
  for (const std::string &name : lines_of(text_of(ensmap_mesh_get_group_names, mesh))) {
    int64_t of_faces = 0;
    int64_t n_indices = 0;
    check(ensmap_mesh_get_group(mesh, name.c_str(), 0, nullptr, &n_indices, &of_faces));
    Report &group = report["groups"].push();
    group["name"] = name;
    group[of_faces != 0 ? "faces" : "elements"] = of_faces != 0 ? n_indices / 2 : n_indices;
  }
}

}  // namespace

void report_mesh(Session &session, const ensmap_mesh *mesh, int64_t gauss) {
  int64_t dimension = 0;
  int64_t element_dimension = 0;
  int64_t n_vertices = 0;
  int64_t n_elements = 0;
  check(ensmap_mesh_get_sizes(mesh, &dimension, &element_dimension, &n_vertices, &n_elements, nullptr));
  Report &report = session.report();
  report["dimension"] = dimension;
  report["element_dimension"] = element_dimension;
  report["vertices"] = n_vertices;
  report["elements"] = n_elements;
  report_shapes(report, mesh, n_elements);
  if (dimension > 0) {
    double measure = 0;
    check(ensmap_mesh_measure(mesh, nullptr, gauss, &measure));
    report["measure"] = measure;
    report_bounds(report, mesh, dimension, n_vertices);
  }
  int64_t boundary_indices = 0;
  int64_t joins = 0;
  check(ensmap_mesh_get_boundary(mesh, 0, nullptr, &boundary_indices));
  check(ensmap_mesh_get_interfaces(mesh, 0, nullptr, 0, nullptr, &joins));
  report["boundary_faces"] = boundary_indices / 2;
  report["joined_interfaces"] = joins;
  report_groups(report, mesh);
  for (const std::string &warning : lines_of(text_of(ensmap_mesh_get_warnings, mesh))) session.warn(warning);
}

}  // namespace ensmap::cli
