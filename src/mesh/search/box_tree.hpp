#pragma once
#include "core/containers/array.hpp"
#include "mesh/geometry/point_algebra.hpp"

namespace ensmap {

/// A box along the axes; empty when made.
struct BoundingBox {
  Point low = {unbounded, unbounded, unbounded};
  Point high = {-unbounded, -unbounded, -unbounded};

  void add(const Point &point) noexcept { add(BoundingBox{point, point}); }
  void add(const BoundingBox &other) noexcept {
#pragma GCC unroll 3
    for (int i = 0; i < 3; ++i) {
      low[i] = std::min(low[i], other.low[i]);
      high[i] = std::max(high[i], other.high[i]);
    }
  }
  void widen(const Point &margin) noexcept {
    low = low - margin;
    high += margin;
  }
  [[nodiscard]] Point centre() const noexcept { return 0.5 * (low + high); }
  [[nodiscard]] static int kind() noexcept { return 0; }
  /// The largest magnitude of a coordinate.
  [[nodiscard]] double magnitude() const noexcept { return std::max(max_norm(low), max_norm(high)); }
  /// How far apart two boxes are along the axis that parts them most; not positive if they meet.
  [[nodiscard, gnu::always_inline]] double separation(const BoundingBox &other) const noexcept {
    const Point above = low - other.high;
    const Point below = other.low - high;
    return std::max(std::max(std::max(above[0], below[0]), std::max(above[1], below[1])),
                    std::max(above[2], below[2]));
  }
  [[nodiscard]] double squared_distance(const Point &point) const noexcept {
    const auto along = [&](int i) { return point[i] - std::min(std::max(point[i], low[i]), high[i]); };
    const Point gap = {along(0), along(1), along(2)};
    return dot(gap, gap);
  }
};

/// A binary tree that keeps near points together. The root is node 0, and children follow their parent.
struct TreeLayout {
  struct Node {
    Id begin;  ///< The node holds order[begin] up to order[end].
    Id end;
    Id left;  ///< Its children are left and left + 1; 0 for a leaf.
  };
  Array<Node> nodes;
  Array<Id> order;
};

struct TreeItem {
  Point centre;
  Id index;
  int kind;  ///< 0 to 7. Items of different kinds part first, wherever they are.
};

[[nodiscard]] TreeLayout lay_out_tree(Array<TreeItem> items);

/// A hierarchy of bounds over numbered items. Bounds has add(), centre() and kind(), and is empty when made.
template <class Bounds>
class BoxTree {
 public:
  explicit BoxTree(Array<Bounds> items) : items_(std::move(items)) {
    Array<TreeItem> centres(items_.size());
    for (Id k = 0; k < length(items_); ++k) centres[k] = {items_[k].centre(), k, items_[k].kind()};
    layout_ = lay_out_tree(std::move(centres));
    bounds_.resize(layout_.nodes.size());
    for (Index n = length(bounds_) - 1; n >= 0; --n) {
      const auto [begin, end, left] = layout_.nodes[n];
      Bounds sum;
      for (Id k = begin; k < end && left == 0; ++k) sum.add(placed(k));
      for (Id k = left; k < left + 2 && left != 0; ++k) sum.add(bounds_[k]);
      bounds_[n] = sum;
    }
  }

  [[nodiscard]] const Bounds &operator[](Id item) const noexcept { return items_[item]; }

  /// Calls visit(item) for each item whose bounds pass a test, until it returns true; and says whether it
  /// did.
  template <class Test, class Visit>
  bool find(const Test &passes, const Visit &visit, Id node = 0) const {
    if (!passes(bounds_[node])) return false;
    const auto [begin, end, left] = layout_.nodes[node];
    if (left != 0) return find(passes, visit, left) || find(passes, visit, left + 1);
    for (Id k = begin; k < end; ++k) {
      if (passes(placed(k)) && visit(layout_.order[k])) return true;
    }
    return false;
  }

  /// The same with visit(item, other), once for each pair whose bounds pass a symmetric test.
  template <class Test, class Visit>
  bool find_pairs(const Test &pass, const Visit &visit, Id a = 0, Id b = 0) const {
    if (!pass(bounds_[a], bounds_[b])) return false;
    const TreeLayout::Node &first = layout_.nodes[a];
    const TreeLayout::Node &second = layout_.nodes[b];
    if (first.left == 0 && second.left == 0) return find_leaf_pairs(pass, visit, a, b);
    if (a == b) {
      return find_pairs(pass, visit, first.left, first.left) ||
             find_pairs(pass, visit, first.left, first.left + 1) ||
             find_pairs(pass, visit, first.left + 1, first.left + 1);
    }
    if (second.left == 0 || (first.left != 0 && first.end - first.begin > second.end - second.begin)) {
      return find_pairs(pass, visit, first.left, b) || find_pairs(pass, visit, first.left + 1, b);
    }
    return find_pairs(pass, visit, a, second.left) || find_pairs(pass, visit, a, second.left + 1);
  }

  /// Calls visit(item), nearer ones first, for each item whose bounds are closer to a point than the square
  /// root of `limit`, which visit() may lower.
  template <class Visit>
  void find_near(const Point &point, const double &limit, const Visit &visit, Id node = 0) const {
    const auto [begin, end, left] = layout_.nodes[node];
    std::array<std::pair<double, Id>, leaf_size> parts;
    int count = 0;
    for (Id k = left != 0 ? left : begin; k < (left != 0 ? left + 2 : end); ++k) {
      const std::pair part((left != 0 ? bounds_[k] : placed(k)).squared_distance(point), k);
      int place = count++;
      for (; place > 0 && part.first < parts[place - 1].first; --place) parts[place] = parts[place - 1];
      parts[place] = part;
    }
    for (int k = 0; k < count && parts[k].first < limit; ++k) {
      if (left != 0) {
        find_near(point, limit, visit, parts[k].second);
      } else {
        visit(layout_.order[parts[k].second]);
      }
    }
  }

  static constexpr int leaf_size = 8;

 private:
  [[nodiscard]] const Bounds &placed(Id place) const noexcept { return items_[layout_.order[place]]; }

  template <class Test, class Visit>
  bool find_leaf_pairs(const Test &pass, const Visit &visit, Id a, Id b) const {
    const TreeLayout::Node &second = layout_.nodes[b];
    for (Id i = layout_.nodes[a].begin; i < layout_.nodes[a].end; ++i) {
      if (!pass(placed(i), bounds_[b])) continue;
      for (Id j = a == b ? i + 1 : second.begin; j < second.end; ++j) {
        if (pass(placed(i), placed(j)) && visit(layout_.order[i], layout_.order[j])) return true;
      }
    }
    return false;
  }

  TreeLayout layout_;
  Array<Bounds> items_;
  Array<Bounds> bounds_;  ///< Of each node.
};

}  // namespace ensmap
