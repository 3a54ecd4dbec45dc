#pragma once
#include "mesh/search/search.hpp"

namespace ensmap {

/// The quick way to find points in elements that fill space: a uniform grid lists the elements of each cell,
/// and each element keeps the inverse of its linear part. It never gives a wrong answer, but may give none.
class ElementGrid {
 public:
  ElementGrid() = default;
  ElementGrid(const ElementGrid &) = delete;
  ElementGrid &operator=(const ElementGrid &) = delete;
  virtual ~ElementGrid() = default;

  [[nodiscard]] static std::unique_ptr<const ElementGrid> of(const Mesh &mesh);

  /// Fills in the locations that it can find, and returns how many it left without an element.
  virtual Index find(const double *positions, std::span<Location> locations) const = 0;
  /// Fills in the location if it finds the position in this element.
  virtual bool find_in(Id element, const Point &position, Location &location) const = 0;
};

}  // namespace ensmap
