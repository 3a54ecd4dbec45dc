#pragma once
#include "mesh/mesh.hpp"

// Positions are Cartesian, with the mesh's space_dimension() coordinates each, and must be finite. Every
// function fails if the mesh has no coordinates, and is thread-safe. Those for many points use parallel_for,
// so inside another parallel_for they run on the calling thread.

namespace ensmap {

/// The point of a mesh that is at, or nearest to, a position.
struct Location {
  Id element = no_id;
  bool inside = false;  ///< Whether the position is there, to rounding or 1e-9 of the element.
  Point xi{};           ///< Always within the element.
  double distance = 0;  ///< From the position; 0 if inside.
};

/// Builds the index now, with the caller's threads and progress reports. Otherwise the first search does.
void prepare_search(const Mesh &mesh);

/// Finds each position in the mesh. One that is outside gets the nearest point, and its distance.
void locate(const Mesh &mesh, std::span<const double> positions, std::span<Location> locations);
[[nodiscard]] Location locate(const Mesh &mesh, const Point &position);

/// Finds the nearest point of a group of elements or faces, of the boundary ("all"), or of every element
/// (""). A location that comes in with an element is a guess: a good one saves time, and a bad one does no
/// harm.
void find_nearest(const Mesh &mesh, std::string_view group, std::span<const double> positions,
                  std::span<Location> locations);

}  // namespace ensmap
