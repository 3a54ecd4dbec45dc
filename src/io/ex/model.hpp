#pragma once
#include "field/field.hpp"
#include "io/ex/document.hpp"

// From a document to our meshes and fields.

namespace ensmap::ex {

/// The elements of the chosen region that make a mesh.
struct MeshChoice {
  int dimension = 0;
  Id field = no_id;          ///< Whose nodes tell how they meet.
  bool positions = false;    ///< Whether that field gives the geometry too.
  std::vector<Id> elements;  ///< Indices, by ascending identifier.
  bool is_part = false;      ///< Whether narrowed() has dropped some.
};

/// Whether a field can give a geometry.
[[nodiscard]] bool is_position(const FieldInfo &info) noexcept;

/// Checks a selection, and makes it the document's, which is unusable after a failure.
void select(Document &document, Selection selection);

/// What the document's selection comes to. Its dimension is 0 if no element defines a field.
[[nodiscard]] MeshChoice try_choose_mesh(const Document &document);
/// The same, but fails in that case.
[[nodiscard]] MeshChoice choose_mesh(const Document &document);
/// Keeps the elements that define a field, and fails if there is none.
[[nodiscard]] MeshChoice narrowed(const Document &document, MeshChoice choice, Id field);

[[nodiscard]] MeshData build_mesh(const Document &document, const MeshChoice &choice);

/// A field, or one component of it (else -1), on the finished mesh of a choice that is narrowed to it.
[[nodiscard]] FieldPointer build_field(const Document &document, const MeshChoice &choice,
                                       const MeshPointer &mesh, Id field, int component);

/// The file does not say where faces hang. One is taken to hang on another if some field takes its values
/// there from nodes of the other alone, and it lies on the other.
[[nodiscard]] std::vector<DeclaredInterface> hanging_faces(const Document &document, const MeshChoice &choice,
                                                           const MeshData &data);

}  // namespace ensmap::ex
