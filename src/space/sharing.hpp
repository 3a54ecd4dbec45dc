#pragma once
#include "space/rules.hpp"

namespace ensmap {

/// How many different vertices a part has in an element with these corners.
[[nodiscard]] int distinct_vertices(const Part &part, const Id *corners) noexcept;

/// Which vertices, edges and faces of different elements carry the same values. These are the mesh's own
/// parts, except that one is split wherever the rules ask for no continuity.
class Sharing {
 public:
  Sharing(const Mesh &mesh, const RuleTable &rules);

  /// The numbers of an element's parts of a dimension below its own; no_id for a collapsed one.
  [[nodiscard]] const Id *parts(int dimension, Index element) const noexcept {
    if (!split_ && dimension == 0) return mesh_.corners(element).data();
    const PartNumbers &numbers = split_ ? pieces_[dimension] : mesh_.parts(dimension);
    return numbers.ids.data() + element * numbers.stride;
  }
  /// A bound on those numbers.
  [[nodiscard]] Index count(int dimension) const noexcept {
    if (split_) return pieces_[dimension].count;
    return dimension == 0 ? mesh_.data().vertex_count : mesh_.parts(dimension).count;
  }

 private:
  const Mesh &mesh_;
  bool split_ = false;
  std::array<PartNumbers, 3> pieces_;
};

}  // namespace ensmap
