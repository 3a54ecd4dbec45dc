#include "mesh/mesh.hpp"

#include "core/error.hpp"
#include "core/stopwatch.hpp"
#include "mesh/builders.hpp"
#include "mesh/checks/element_checks.hpp"
#include "mesh/geometry/element_map.hpp"
#include "mesh/joins/joins.hpp"
#include "mesh/topology/topology.hpp"

namespace ensmap {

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
  std::vector<Face> unshared = check_elements(*this, warnings_);

  report_progress("topology", 0.5);
  Joining joining = join_faces(*this, std::move(unshared), warnings_);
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
