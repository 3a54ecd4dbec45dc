#pragma once
#include "io/ex/model.hpp"
#include "io/ex/sites.hpp"

// The last step from one of our fields to a document: finding a node parameter for each of its numbers.

namespace ensmap::ex {

/// The elements of a document that are those of a mesh.
struct HostMesh {
  const Mesh &mesh;
  int dimension = 0;
  std::vector<Id> elements;  ///< Indices into the document's set.
  SiteTable node_at;         ///< Indices of the nodes that are there already.
};

/// One component of a field, as a linear map onto Zinc's functions.
struct ComponentRows {
  SparseMatrix rows;           ///< Element after element, in the file's order of functions.
  std::vector<double> values;  ///< For each column.
  bool has_constant = false;   ///< Whether the last column stands for the number 1.
};

/// Defines a field on the host's elements, each of which has one of `bases` for all components.
void install(Region &region, HostMesh &host, FieldInfo info, std::span<const ZincBasis *const> bases,
             std::span<const ComponentRows> components);

/// The group of the node that a constant term multiplies.
inline constexpr std::string_view constant_group = "constant term";

}  // namespace ensmap::ex
