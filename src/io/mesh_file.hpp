#pragma once
#include "mesh/mesh_data.hpp"

namespace ensmap {

class Registry;
namespace ex {
struct Selection;
}

/// The mesh in a Gmsh or EX file whose bytes have been read. A selection is for an EX file alone.
[[nodiscard]] MeshData parse_mesh_file(std::string bytes, const std::string &path, const Registry &registry,
                                       const ex::Selection *selection = nullptr);

}  // namespace ensmap
