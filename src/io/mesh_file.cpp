#include "io/mesh_file.hpp"

#include "io/ex/model.hpp"
#include "io/ex/reader.hpp"
#include "io/file_format.hpp"
#include "io/gmsh/file.hpp"
#include "io/text/text_file.hpp"

namespace ensmap {

MeshData parse_mesh_file(Bytes bytes, const std::string &path, const ex::Selection *selection) {
  if (bytes.size() == 0) fail(ENSMAP_ERROR_FORMAT, path, " is empty.");
  switch (detect_format(bytes, path)) {
    case ENSMAP_FORMAT_GMSH: {
      if (selection != nullptr)
        fail(
            ENSMAP_ERROR_VALUE, path,
            " is a Gmsh file, but a region, dimension or coordinate field can be chosen only in an EX file.");
      GmshFile file = parse_gmsh(std::move(bytes), path);
      return naming_file(path, [&] { return gmsh_mesh(std::move(file)); });
    }
    case ENSMAP_FORMAT_EX: {
      ex::Document document = ex::read_document(decode_text(std::move(bytes), path), path);
      if (selection != nullptr) ex::select(document, *selection);
      return ex::build_mesh(document, ex::choose_mesh(document));
    }
    default:
      fail(ENSMAP_ERROR_FORMAT, path, " is not a mesh file that ensmap reads: Gmsh 2.2 or 4.1, or EX.");
  }
}

}  // namespace ensmap
