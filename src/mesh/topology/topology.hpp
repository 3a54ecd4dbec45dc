#pragma once
#include "mesh/mesh.hpp"

// What follows from the elements' vertices.

namespace ensmap {

/// The most elements, so that an element and one of its corners fit in 32 bits.
inline constexpr Index max_elements = Index{1} << 29;

/// Numbers the edges and polygons of elements of this dimension, and lists the collapsed elements.
void number_parts(const MeshData &data, int dimension, std::array<PartNumbers, 2> &parts,
                  std::vector<Id> &collapsed);

/// Gives numbers of their own to curved edges and faces that have the same vertices but lie apart, as the
/// two halves of a ring do.
void separate_twins(const Mesh &mesh, std::array<PartNumbers, 2> &parts);

/// Whether two midpoints of parts with the same vertices, at most `chord` apart, belong to different parts.
[[nodiscard]] inline bool lie_apart(double distance, double chord) noexcept {
  constexpr double apart = 0.4;  // Of the chord: the halves of a ring are a whole one apart.
  return distance > apart * chord;
}

/// The number that a face shares with those that have its vertices; no_id if it is collapsed.
[[nodiscard]] inline Id face_number(const Mesh &mesh, const Face &face) noexcept {
  if (mesh.dimension() == 1) return mesh.corners(face.element)[face.local];
  return mesh.parts(mesh.dimension() - 1)(face.element, face.local);
}
[[nodiscard]] inline Index face_number_count(const Mesh &mesh) noexcept {
  return mesh.dimension() == 1 ? mesh.data().vertex_count : mesh.parts(mesh.dimension() - 1).count;
}

/// Calls visit(face, number) for each face of a run of elements that is not collapsed, ascending.
template <class Visit>
void for_each_numbered_face(const Mesh &mesh, Index begin, Index end, const Visit &visit) {
  const bool lines = mesh.dimension() == 1;
  const int stride = lines ? 2 : mesh.parts(mesh.dimension() - 1).stride;
  const Id *numbers = lines ? mesh.data().corners.data() : mesh.parts(mesh.dimension() - 1).ids.data();
  numbers += begin * stride;
  for (auto element = static_cast<Id>(begin); element < end; ++element) {
    for (int local = 0; local < stride; ++local, ++numbers) {
      if (*numbers != no_id) visit(Face{element, local}, *numbers);
    }
  }
}

template <class Visit>
void for_each_numbered_face(const Mesh &mesh, const Visit &visit) {
  for_each_numbered_face(mesh, 0, mesh.element_count(), visit);
}

/// The faces whose vertices no other face has, ascending, without the collapsed ones.
[[nodiscard]] std::vector<Face> unshared_faces(const Mesh &mesh);

/// The vertices of a face in its own order, padded with no_id.
[[nodiscard]] std::array<Id, 4> vertices_of(const Mesh &mesh, const Face &face) noexcept;

/// Reserves a list that may be long, in huge pages.
inline void reserve_interfaces(std::vector<Interface> &list, Index count) {
  list.reserve(count);
  advise_huge_pages(list.data(), list.capacity() * sizeof(Interface));
}

/// The interface of two faces that have the same vertices.
[[nodiscard]] Interface shared_interface(const Mesh &mesh, const Face &a, const Face &b) noexcept;

/// The same for faces whose corners are known by these numbers.
[[nodiscard]] Interface matching_interface(const Mesh &mesh, const Face &a, const Face &b,
                                           const std::array<Id, 4> &of_a,
                                           const std::array<Id, 4> &of_b) noexcept;

/// The groups with their members sorted, and with every face that their vertices or other sides imply.
[[nodiscard]] std::vector<Group> completed_groups(const Mesh &mesh, Warnings &warnings);

}  // namespace ensmap
