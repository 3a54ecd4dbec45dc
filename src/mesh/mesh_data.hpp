#pragma once
#include <string>

#include "basis/basis.hpp"
#include "core/array.hpp"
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
};

/// A named set of elements or of faces. Finishing the mesh turns `face_vertices` into `faces`.
struct Group {
  std::string name;
  bool of_faces = false;
  std::vector<Id> elements;
  std::vector<Face> faces;                       ///< Both sides of a shared face; sorted when finished.
  std::vector<std::array<Id, 4>> face_vertices;  ///< Padded with no_id.
};

/// What the coordinates of vertices and of curved elements mean, as Zinc defines these systems.
enum class CoordinateSystem : std::uint8_t { cartesian, cylindrical, spherical, prolate, oblate };

/// The geometry of a curved element: its basis, and where its coefficients start.
struct Curving {
  Id basis = no_id;  ///< Into MeshData::curved_bases; no_id for a straight-sided element.
  Index start = 0;   ///< Into MeshData::curved_coefficients: function after function, coordinate fastest.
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
  Warnings warnings;  ///< From reading a file.
};

}  // namespace ensmap
