#pragma once
#include <deque>

#include "core/containers/hash_table.hpp"
#include "mesh/mesh.hpp"

namespace ensmap::ex {

/// Where in a mesh a basis node lies: the vertices round it, each with its weight. Every element that has the
/// point gives the same site.
class Site {
 public:
  Site(const Mesh &mesh, Index element, const Point &xi);

  /// The vertex that it is, or no_id.
  [[nodiscard]] Id vertex() const noexcept {
    return parts_[1] == 0 ? static_cast<Id>(parts_[0] >> 8) : no_id;
  }
  [[nodiscard]] std::uint64_t hash() const noexcept;
  bool operator==(const Site &) const = default;

 private:
  std::array<std::uint64_t, 8> parts_{};  ///< 256 times a vertex, plus its weight; descending.
};

/// A number for each site, which is no_id at first.
class SiteTable {
 public:
  /// The reference lasts until the next call.
  Id &operator[](const Site &site);

 private:
  std::vector<Id> at_vertices_;
  std::deque<std::pair<Site, Id>> entries_;  ///< For the other sites.
  Array<std::uint64_t> hashes_;
  HashTable table_;
};

}  // namespace ensmap::ex
