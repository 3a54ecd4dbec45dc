#include "mesh/joins.hpp"

#include "core/error.hpp"
#include "mesh/topology.hpp"

namespace ensmap {

Joining join_faces(const Mesh &mesh, Warnings & /*warnings*/) {
  const MeshData &data = mesh.data();
  if (data.join_touching || !data.periodic.empty() || !data.declared.empty()) {
    fail(ENSMAP_ERROR_UNSUPPORTED, "only faces that share vertices can be joined.");
  }
  Joining result;
  result.boundary = unshared_faces(mesh);
  return result;
}

}  // namespace ensmap
