// A peer of generate.c: MFEM builds a mesh from arrays, then a space, its table of each element's unknowns
// and its conforming prolongation.
//
// usage: mfem_generate MESH
// MFEM must be told the two parents of each hanging vertex. They are found before the clock starts.
#include <algorithm>
#include <array>
#include <map>
#include <mfem.hpp>
#include <vector>

#include "mesh_file.h"

namespace {

using Position = std::array<double, 3>;
using Parents = std::map<int, std::array<int, 2>>;

Position position_of(const MeshFile &file, int64_t vertex) {
  Position position{};
  std::copy_n(file.coordinates + vertex * file.dimension, file.dimension, position.begin());
  return position;
}

/// The vertices in the middle of an edge or a face, in a mesh of boxes whose coordinates are binary
/// fractions.
Parents find_parents(const MeshFile &file) {
  std::map<Position, int> vertices;
  for (int v = 0; v < file.n_vertices; ++v) vertices[position_of(file, v)] = v;
  Parents parents;
  const auto middle = [&](int a, int b) {
    if (a < 0 || b < 0) return -1;
    Position position = position_of(file, a);
    for (int d = 0; d < 3; ++d) position[d] = (position[d] + position_of(file, b)[d]) / 2;
    const auto found = vertices.find(position);
    if (found == vertices.end()) return -1;
    parents.insert({found->second, {a, b}});
    return found->second;
  };
  const auto &faces = mfem::Geometry::Constants<mfem::Geometry::CUBE>::FaceVert;
  for (int64_t e = 0; e < file.n_elements; ++e) {
    const int64_t *corners = file.corners + e * file.n_corners;
    for (int f = 0; f < (file.dimension == 2 ? 1 : 6); ++f) {
      std::array<int, 4> on_edge{};
      for (int k = 0; k < 4; ++k) on_edge[k] = middle(corners[faces[f][k]], corners[faces[f][(k + 1) % 4]]);
      middle(on_edge[0], on_edge[2]);
    }
  }
  return parents;
}

void fill(mfem::Mesh &mesh, const MeshFile &file, const std::vector<int> &corners, const Parents &parents) {
  for (int64_t v = 0; v < file.n_vertices; ++v) mesh.AddVertex(file.coordinates + v * file.dimension);
  for (const auto &[vertex, pair] : parents) mesh.AddVertexParents(vertex, pair[0], pair[1]);
  for (size_t k = 0; k < corners.size(); k += file.n_corners) {
    if (file.dimension == 2) {
      mesh.AddQuad(&corners[k]);
    } else if (file.n_corners == 4) {
      mesh.AddTet(&corners[k]);
    } else {
      mesh.AddHex(&corners[k]);
    }
  }
  mesh.FinalizeTopology(/*generate_bdr=*/false);
}

}  // namespace

int main(int argc, char **argv) {
  if (argc != 2) return 2;
  const MeshFile file = read_mesh_file(argv[1]);
  const std::vector<int> corners(file.corners, file.corners + file.n_elements * file.n_corners);
  const Parents parents = file.touching ? find_parents(file) : Parents();
  const auto [lowest, highest] = std::minmax_element(file.degrees, file.degrees + file.n_elements);
  const mfem::H1_FECollection elements(*lowest, file.dimension);

  forget_peak();
  const double memory = peak_mib();
  const double start = now();
  mfem::Mesh mesh(file.dimension, file.n_vertices, file.n_elements);
  fill(mesh, file, corners, parents);
  mfem::FiniteElementSpace space(&mesh, &elements);
  if (*lowest != *highest) {
    for (int e = 0; e < file.n_elements; ++e) space.SetElementOrder(e, file.degrees[e]);
    space.Update(/*want_transform=*/false);
  }
  space.GetElementToDofTable();
  space.GetConformingProlongation();
  printf("{\"seconds\": %.6f, \"mib\": %.1f, \"ensemble_parameters\": %d}\n", now() - start,
         peak_mib() - memory, space.GetTrueVSize());
}
