#pragma once
#include "mesh/mesh.hpp"

namespace ensmap {

/// How faces meet, beyond sharing their vertices. The members are those of Mesh.
struct Joining {
  std::vector<Interface> joins;
  std::vector<Face> boundary;
  std::vector<Face> partly_joined;
  double noise = 0;
};

/// Joins the faces of a mesh whose parts are numbered, as its description asks. `unshared` are its
/// unshared_faces().
[[nodiscard]] Joining join_faces(const Mesh &mesh, std::vector<Face> unshared, Warnings &warnings);

}  // namespace ensmap
