#pragma once
#include "mesh/mesh_data.hpp"

namespace ensmap {

class Registry;

/// The mesh in a Gmsh or EX file whose bytes have been read.
[[nodiscard]] MeshData parse_mesh_file(std::string bytes, const std::string &path, const Registry &registry);

}  // namespace ensmap
