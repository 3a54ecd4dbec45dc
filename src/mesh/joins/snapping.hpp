#pragma once
#include "mesh/mesh.hpp"
#include "mesh/tolerances.hpp"

// Taking the noise out of the maps between faces, so that equal arrangements get equal maps, and the maps
// round a vertex agree with each other.

namespace ensmap {

/// An affine map from face b to face a, as it was measured.
struct MeasuredMap {
  std::array<Point, 3> images{};     ///< Of b's origin and unit points, on a.
  std::array<double, 2> slack{};     ///< How far noise may have moved each of their coordinates.
  std::array<double, 2> rounding{};  ///< How far rounding alone may have.
  double noise = 0;                  ///< The most that was seen, relative to b.

  [[nodiscard]] double least_slack(int dimension) const noexcept {
    return std::max(snapped_slack, dimension == 2 ? std::min(slack[0], slack[1]) : slack[0]);
  }
};

/// A map that is known without measuring, to within a slack.
[[nodiscard]] MeasuredMap as_measured(const FaceMap &map, double slack, double rounding) noexcept;

/// How far from exact the map between two pieces of joined faces may be, given the noise in the joins.
[[nodiscard]] double inherited_slack(const FaceMap &map, int dimension, double noise) noexcept;

/// Makes b exactly parallel to a's axes, and puts its corners exactly on a's sides, where they are so but for
/// noise. Returns false if b is then beyond one of those sides.
[[nodiscard]] bool align(MeasuredMap &measured, Shape a, Shape b) noexcept;

/// Collects interfaces, and gives them their final maps and fits.
///
/// A coordinate that is a simple fraction to rounding becomes that fraction. One that is only within noise of
/// a simple fraction may be so by chance, and moving it would spoil an exact mesh; such coordinates are moved
/// only if they are too many for chance.
class Snapper {
 public:
  explicit Snapper(const Mesh &mesh) noexcept : mesh_(&mesh) {}

  /// Makes room for about so many more.
  void expect(Index count);
  /// Adds an affine interface with its aligned map.
  void add(const Interface &interface, MeasuredMap measured);
  /// Adds an interface whose fit, and map if it has one, are final.
  void add_final(const Interface &interface) { interfaces_.push_back(interface); }
  /// Records noise that no snapping takes away.
  void admit_noise(double noise) noexcept;

  /// The interfaces so far; the maps and fits of some may be unsettled.
  [[nodiscard]] std::span<const Interface> interfaces() const noexcept { return interfaces_; }
  /// The interfaces ordered by b, and the noise that is left in them.
  [[nodiscard]] KnownJoins finish();

 private:
  /// An interface with coordinates that are no simple fractions to rounding.
  struct Pending {
    Index interface;
    MeasuredMap measured;
    unsigned loose;  ///< Bit 2 k + i for coordinate i of image k.
  };

  void snap_noise();
  void merge_loose_coordinates();
  void settle(Interface &interface, const MeasuredMap &measured, double slack);

  const Mesh *mesh_;
  std::vector<Interface> interfaces_;
  std::vector<Pending> pending_;
  double noise_ = 0;
  bool exact_ = true;
};

}  // namespace ensmap
