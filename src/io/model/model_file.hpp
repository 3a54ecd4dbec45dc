#pragma once
#include "basis/registry.hpp"
#include "conditions/constraints.hpp"
#include "io/fieldml/fieldml.hpp"
#include "io/model/json.hpp"
#include "io/text/input_file.hpp"

namespace ensmap {

/// A model file, read part by part. Use it under a CountFromOne.
class ModelFile {
 public:
  /// Checks the version and the keys, and adds the model's bases to a copy of the registry.
  ModelFile(Bytes bytes, const std::string &path, const Registry &registry);

  /// The mesh as it is described, before any "refine".
  [[nodiscard]] MeshData mesh_data() const;
  [[nodiscard]] bool refines() const;
  [[nodiscard]] MeshPointer mesh() const;
  [[nodiscard]] SpacePointer space(MeshPointer mesh) const;
  [[nodiscard]] Constraints constraints(const Space &space) const;

 private:
  /// Fails if so many elements of a shape, or more, would have too many parameters.
  void require_few_parameters(Index elements, Shape shape) const;

  JsonDocument document_;
  Registry registry_;
  std::vector<UseBases> fieldml_bases_;
};

/// Adds a list of {name, monomial_coefficients, monomials?} to a registry.
void define_bases(Json list, Registry &registry);

// What the parts of the reader share.

/// A point or vector. Beyond the dimension it may go on with zeros, as the coordinates of a planar Gmsh mesh
/// do.
[[nodiscard]] Point json_point(Json list, int dimension);

/// A list of so many exponents, or orders of differentiation.
[[nodiscard]] Orders json_orders(Json list, int count, std::string_view things);

/// The group that a name means where faces, or else elements, are wanted. A Gmsh name that serves for both
/// has become two groups, "NAME (faces)" and "NAME (elements)".
[[nodiscard]] const Group &json_group(Json name, const MeshData &mesh, bool faces_wanted);

/// The elements that a rule lists in "elements" or names in "group"; nothing if it has neither key.
[[nodiscard]] std::optional<std::vector<Id>> json_elements(Json rule, const MeshData &mesh);

}  // namespace ensmap
