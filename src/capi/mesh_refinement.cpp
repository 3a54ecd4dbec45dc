#include <ensmap/mesh.h>

#include <algorithm>

#include "capi/arguments.hpp"
#include "capi/handles.hpp"
#include "mesh/refine/refinement.hpp"

using namespace ensmap;

ensmap_status ensmap_mesh_refine(const ensmap_mesh *mesh, int64_t n_elements, const int64_t *elements,
                                 ensmap_mesh **refined) {
  return guarded(__func__, mesh, [&] {
    required(refined, "refined");
    const std::vector<Id> marked = index_arguments(array_argument(n_elements, elements, "elements"),
                                                   length(mesh->mesh.read()->shapes), "element");
    MeshPointer result = refine(*mesh->mesh.finished(), marked);
    *refined = new ensmap_mesh{mesh->context, ensmap_mesh::Stages(std::move(result))};
  });
}

ensmap_status ensmap_mesh_get_parents(const ensmap_mesh *mesh, int64_t n_elements, int64_t *parents,
                                      int64_t n_maps, double *maps) {
  return guarded(__func__, mesh, [&] {
    const auto [lock, data] = mesh->mesh.read();
    const Index count = length(data.ancestry.parent);
    if (count == 0)
      fail(ENSMAP_ERROR_STATE, "the mesh was not made by refining another, so its elements have no parents.");
    const Index d = reference(data.shapes[0]).dimension;
    array_argument(n_elements, parents, "parents", n_elements == 0 ? 0 : count);
    array_argument(n_maps, maps, "maps", n_maps == 0 ? 0 : count * d * (d + 1));
    for (Index element = 0; element < n_elements; ++element)
      parents[element] = label(data.ancestry.parent[element]);
    for (Index element = 0; element < count && n_maps > 0; ++element) {
      const LocalMap &map = child_maps(data.shapes[element])[data.ancestry.child[element]];
      double *out = std::copy_n(map.origin.begin(), d, maps + element * d * (d + 1));
      for (Index i = 0; i < d; ++i) out = std::copy_n(map.axes[i].begin(), d, out);
    }
  });
}
