#pragma once
#include "mesh/joins/face_patch.hpp"
#include "mesh/joins/snapping.hpp"

// Whether and how two faces overlap in space.

namespace ensmap {

/// A face as a periodic motion, if any, leaves it. The patch has been moved already.
struct PlacedFace {
  const FacePatch &patch;
  const Periodicity *motion = nullptr;
};

struct Contact {
  enum class State : std::uint8_t {
    apart,
    near,       ///< They overlap but for a gap that is too wide to be noise, and too narrow to be meant.
    undecided,  ///< Only a thorough test can tell.
    affine,     ///< They overlap, and `measured` relates them.
    general,    ///< They overlap, and no affine map relates them.
  };
  State state = State::apart;
  double gap = 0;
  bool b_within_a = false;
  bool a_within_b = false;  ///< Only for a general contact.
  double area = 0;          ///< Of a general contact's overlap, with straight sides.
  MeasuredMap measured;

  [[nodiscard]] bool overlaps() const noexcept { return state == State::affine || state == State::general; }
};

/// How b lies on a, which should be the larger. Unless it is `thorough`, the test leaves undecided the faces
/// that are not flat parallelograms or simplices, if b's centre is not on a.
[[nodiscard]] Contact contact_of(const Mesh &mesh, const PlacedFace &a, const PlacedFace &b, bool thorough);

/// Whether the faces that some interfaces join to a face hold every one of a lattice of its points.
[[nodiscard]] bool is_covered(const Mesh &mesh, const Face &face, std::span<const Interface> interfaces);

/// The two sides of an interface in space, for as long as this lives.
class InterfaceSides {
 public:
  InterfaceSides(const Mesh &mesh, const Interface &interface);
  [[nodiscard]] PlacedFace a() const noexcept { return {patches_[0], motions_[0]}; }
  [[nodiscard]] PlacedFace b() const noexcept { return {patches_[1], motions_[1]}; }

 private:
  std::array<FacePatch, 2> patches_;
  std::array<const Periodicity *, 2> motions_{};
};

/// matching_points() for an interface that only the geometry relates.
[[nodiscard]] std::vector<PointPair> projected_points(const Mesh &mesh, const Interface &interface, int n);

/// n points a direction inside a face's shape, crowding towards its sides as Chebyshev's do.
[[nodiscard]] std::vector<Point> interior_points(Shape shape, int n);
/// The same for an interval, or for each triangle of a convex polygon.
[[nodiscard]] std::vector<Point> interior_points(std::span<const Point> corners, int n);

}  // namespace ensmap
