#include "mesh/mesh.hpp"

#include <numbers>

#include "core/error.hpp"
#include "core/stopwatch.hpp"
#include "mesh/builders.hpp"
#include "mesh/geometry/coordinate_system.hpp"
#include "mesh/geometry/element_map.hpp"
#include "mesh/joins/joins.hpp"
#include "mesh/tolerances.hpp"
#include "mesh/topology/topology.hpp"

namespace ensmap {
namespace {

/// Whether a straight-sided element's Jacobian has each sign at two corners or more.
bool is_twisted(const Mesh &mesh, Index element) {
  const ElementMap geometry(mesh, element);
  if (!geometry.straight() || geometry.affine()) return false;
  std::array<int, 2> signs{};
  for (const Point &corner : reference(mesh.shape(element)).corners) {
    const auto [u, v, w] = geometry.frame(corner, 1).first;
    const double volume =
        signed_measure({direction_of(u), direction_of(v), direction_of(w)}, mesh.dimension());
    if (std::abs(volume) > input_precision) ++signs[volume > 0 ? 1 : 0];
  }
  return signs[0] >= 2 && signs[1] >= 2;
}

/// Vertices in the wrong order are a mistake that is made in every element, so a sample shows it.
void check_vertex_order(const Mesh &mesh, Warnings &warnings) {
  if (mesh.dimension() < 2 || mesh.dimension() != mesh.space_dimension()) return;
  const Index step = mesh.element_count() / 2048 + 1;
  for (Index element = 0; element < mesh.element_count(); element += step) {
    if (!is_twisted(mesh, element)) continue;
    warn(warnings, cat("element ", label(element),
                       " is twisted: its edges cross. The vertices of a quadrilateral must "
                       "run round it, 00, 10, 11, 01, and those of a solid likewise."));
    return;
  }
}

void check_angles(const Mesh &mesh, Warnings &warnings) {
  const int azimuth = azimuth_of(mesh.data().system);
  for (Index element = 0; azimuth >= 0 && element < mesh.element_count(); ++element) {
    if (!mesh.control_points(element).empty()) continue;
    const auto angle = [&](Id vertex) {
      return mesh.data().coordinates[Index{vertex} * mesh.space_dimension() + azimuth];
    };
    const auto [least, most] = std::ranges::minmax(mesh.corners(element), {}, angle);
    if (angle(most) - angle(least) <= std::numbers::pi * (1 + input_precision)) continue;
    warn(warnings, cat("element ", label(element), " runs the long way round, from θ = ", angle(least),
                       " to ", angle(most),
                       ". To close a ring, give it vertices of its own past 2π and join faces that touch."));
    return;
  }
}

}  // namespace

Mesh::Mesh(MeshData &&data) : data_(std::move(data)) {
  try {
    finish();
  } catch (...) {
    data = std::move(data_);
    throw;
  }
}

void Mesh::finish() {
  const Stopwatch watch;
  if (data_.shapes.empty()) fail(ENSMAP_ERROR_STATE, "the mesh has no elements. Add them before using it.");
  dimension_ = element_dimension(data_);
  warnings_ = data_.warnings;
  report_progress("topology", 0);
  find_control_points(data_, control_start_, control_);
  number_parts(data_, dimension_, parts_, collapsed_);
  separate_twins(*this, parts_);
  std::vector<Group> groups = completed_groups(*this, warnings_);
  check_vertex_order(*this, warnings_);
  check_angles(*this, warnings_);

  report_progress("topology", 0.5);
  Joining joining = join_faces(*this, warnings_);
  joins_ = std::move(joining.joins);
  boundary_ = std::move(joining.boundary);
  partly_joined_ = std::move(joining.partly_joined);
  join_noise_ = joining.noise;

  // The description changes only now that nothing can fail.
  data_.groups = std::move(groups);
  seconds_ = watch.seconds();
}

std::string describe(const Face &face) {
  return cat("face ", label(face.local), " of element ", label(face.element));
}

}  // namespace ensmap
