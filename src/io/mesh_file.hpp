#pragma once
#include "io/text/input_file.hpp"
#include "mesh/mesh_data.hpp"

namespace ensmap {

namespace ex {
struct Selection;
}

/// The mesh in a Gmsh or EX file whose bytes have been read. A selection is for an EX file alone.
[[nodiscard]] MeshData parse_mesh_file(Bytes bytes, const std::string &path,
                                       const ex::Selection *selection = nullptr);

}  // namespace ensmap
