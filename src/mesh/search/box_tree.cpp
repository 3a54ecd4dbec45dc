#include "mesh/search/box_tree.hpp"

namespace ensmap {
namespace {

/// Moves the items that pass a test to the front, without a branch on it, and counts them.
template <class Test>
Index gather_in_front(std::span<TreeItem> items, const Test &passes) noexcept {
  Index count = 0;
  for (TreeItem &item : items) {
    const bool passed = passes(item);
    std::swap(item, items[count]);
    count += static_cast<Index>(passed);
  }
  return count;
}

/// Parts the items across the middle of their longest side, or at the median where that would be unbalanced,
/// which bounds the depth on graded meshes. Returns the size of the first part.
Index split_in_space(std::span<TreeItem> items) {
  BoundingBox box;
  const Index step = length(items) / 16 + 1;
  for (Index k = 0; k < length(items); k += step) box.add(items[k].centre);
  const Point extent = box.high - box.low;
  const auto axis = std::ranges::max_element(extent) - extent.begin();
  const double middle = box.centre()[axis];
  const Index count =
      gather_in_front(items, [&](const TreeItem &item) { return item.centre[axis] < middle; });
  if (std::min(count, length(items) - count) > length(items) / 16) return count;
  const Index half = length(items) / 2;
  std::ranges::nth_element(items, items.begin() + half, {},
                           [&](const TreeItem &item) { return item.centre[axis]; });
  return half;
}

/// The items of the node may differ in the bits of their kind from `bit` down.
void grow_tree(TreeLayout &layout, Id node, std::span<TreeItem> items, int bit) {
  const Id begin = layout.nodes[node].begin;
  const Id end = layout.nodes[node].end;
  if (end - begin <= BoxTree<BoundingBox>::leaf_size) return;
  const std::span<TreeItem> own = items.subspan(begin, end - begin);
  Index count = 0;
  for (; bit != 0 && count == 0; bit /= 2) {
    count = gather_in_front(own, [&](const TreeItem &item) { return (item.kind & bit) == 0; }) % length(own);
  }
  const auto middle = static_cast<Id>(begin + (count != 0 ? count : split_in_space(own)));
  const auto left = static_cast<Id>(layout.nodes.size());
  layout.nodes[node].left = left;
  layout.nodes.push_back({begin, middle, 0});
  layout.nodes.push_back({middle, end, 0});
  grow_tree(layout, left, items, bit);
  grow_tree(layout, left + 1, items, bit);
}

}  // namespace

TreeLayout lay_out_tree(Array<TreeItem> items) {
  TreeLayout layout;
  layout.nodes.reserve(items.size() / 2 + 1);
  layout.nodes.push_back({0, static_cast<Id>(items.size()), 0});
  grow_tree(layout, 0, items, 4);
  layout.order.reserve(items.size());
  for (const TreeItem &item : items) layout.order.push_back(item.index);
  return layout;
}

}  // namespace ensmap
