#pragma once
#include <optional>
#include <string>

#include "basis/basis.hpp"
#include "core/containers/array.hpp"
#include "core/settings.hpp"

namespace ensmap {

/// One face of one element.
struct Face {
  Id element = no_id;
  int local = 0;
  auto operator<=>(const Face &) const = default;
};

/// An affine map from one face's coordinates s to another's: origin + s[0] axes[0] + s[1] axes[1].
struct FaceMap {
  std::array<double, 2> origin{};
  std::array<std::array<double, 2>, 2> axes{};

  template <class Real>
  [[nodiscard]] std::array<Real, 3> operator()(const std::array<Real, 3> &s) const noexcept {
    return {origin[0] + s[0] * axes[0][0] + s[1] * axes[1][0],
            origin[1] + s[0] * axes[0][1] + s[1] * axes[1][1], 0};
  }
  auto operator<=>(const FaceMap &) const = default;
};

/// Two faces that meet.
struct Interface {
  enum class Kind : std::uint8_t { shared, touching, periodic, declared };
  /// Whether the two faces are the same, b lies within a, or they only overlap.
  enum class Fit : std::uint8_t { equal, nested, overlapping };

  Face a;  ///< The larger, where they differ.
  Face b;
  Kind kind = Kind::shared;
  Fit fit = Fit::equal;
  bool affine = true;      ///< Whether `map` holds. If not, use matching_points().
  bool a_to_b = true;      ///< Whether the periodic motion carries a onto b, and not b onto a.
  Id periodicity = no_id;  ///< Into MeshData::periodic.
  /// From b's face coordinates to a's. Noise is snapped away, so equal arrangements have equal maps.
  FaceMap map;
};

/// Two faces that the caller joins; `map` takes b's face coordinates to a's.
struct DeclaredInterface {
  Face a;
  Face b;
  FaceMap map;
};

/// The motion x' = R x + t.
struct Periodicity {
  Point translation{};
  std::array<Point, 3> rotation = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};  ///< By rows.
  bool turns_components = false;                                        ///< u(x') = R u(x).
  bool from_file = false;  ///< Then it joins only faces whose vertices MeshData::file_links pair.
};

/// What a mesh file says of one periodic point, curve or surface. Links may repeat each other.
struct PeriodicLink {
  int dimension = 0;                     ///< Of that point, curve or surface.
  std::optional<Periodicity> motion;     ///< From source to image, if the file gives it.
  std::vector<std::array<Id, 2>> pairs;  ///< A vertex of the image, then its source.
};

/// A named set of elements or of faces. Finishing the mesh turns `face_vertices` into `faces`.
struct Group {
  std::string name;
  bool of_faces = false;
  std::vector<Id> elements;
  std::vector<Face> faces;                       ///< Both sides of a shared face; sorted when finished.
  std::vector<std::array<Id, 4>> face_vertices;  ///< Padded with no_id.
  bool from_file = false;  ///< Then `face_vertices` that are no element's face earn a warning, not an error.
};

/// What the coordinates of vertices and of curved elements mean, as Zinc defines these systems.
enum class CoordinateSystem : std::uint8_t { cartesian, cylindrical, spherical, prolate, oblate };

/// The geometry of a curved element: its basis, and where its coefficients start.
struct Curving {
  Id basis = no_id;  ///< Into MeshData::curved_bases; no_id for a straight-sided element.
  Index start = 0;   ///< Into MeshData::curved_coefficients: function after function, coordinate fastest.
};

/// The vertices, sorted and padded with no_id, whose mean a refinement made into a vertex.
struct Midpoint {
  std::array<Id, 4> of{};
  Id vertex = no_id;
};

/// What a refined mesh knows of the mesh that it came from; see mesh/refine/refinement.hpp.
struct Ancestry {
  std::vector<Id> parent;           ///< For each element; empty unless the mesh was made by refining.
  std::vector<std::uint8_t> child;  ///< For each element, its place in child_maps(); 0 if it was not split.
  std::vector<Midpoint> midpoints;  ///< Of all refinements so far, for later ones to share.
};

/// Joins that are known already. They stand in for the search and for MeshData::declared.
struct KnownJoins {
  std::vector<Interface> joins;
  double noise = 0;
};

/// A mesh as it is described, before anything is derived from it. Everything counts from 0.
struct MeshData {
  int space_dimension = 0;  ///< Coordinates of a vertex; 0 for a mesh without coordinates.
  Index vertex_count = 0;
  Array<double> coordinates;
  CoordinateSystem system = CoordinateSystem::cartesian;
  double focus = 1;

  Array<Shape> shapes;
  Array<Index> corner_start = {0};  ///< Element e has corners[corner_start[e]] up to that of e + 1.
  Array<Id> corners;

  std::vector<BasisPointer> curved_bases;
  std::vector<Curving> curving;  ///< Empty, or one for each element.
  Array<double> curved_coefficients;

  std::vector<Group> groups;
  bool join_touching = false;
  std::vector<Periodicity> periodic;
  std::vector<DeclaredInterface> declared;
  std::vector<PeriodicLink> file_links;  ///< Without effect until use_file_periodicity().
  std::optional<KnownJoins> known;
  Ancestry ancestry;
  Warnings warnings;  ///< From reading a file.
};

}  // namespace ensmap
