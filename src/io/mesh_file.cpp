#include "io/mesh_file.hpp"

#include "io/file_format.hpp"
#include "io/gmsh_file.hpp"

namespace ensmap {

MeshData parse_mesh_file(std::string bytes, const std::string &path, const Registry & /*registry*/) {
  if (bytes.empty()) fail(ENSMAP_ERROR_FORMAT, path, " is empty.");
  switch (detect_format(bytes, path)) {
    case ENSMAP_FORMAT_GMSH: {
      GmshFile file = parse_gmsh(std::move(bytes), path);
      return naming_file(path, [&] { return gmsh_mesh(std::move(file)); });
    }
    case ENSMAP_FORMAT_EX:
      fail(ENSMAP_ERROR_UNSUPPORTED, path, " is an EX file, which is not read as a mesh.");
    default:
      fail(ENSMAP_ERROR_FORMAT, path, " is not a mesh file that ensmap reads: Gmsh 2.2 or 4.1, or EX.");
  }
}

}  // namespace ensmap
