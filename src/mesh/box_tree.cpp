#include "mesh/box_tree.hpp"

namespace ensmap {
namespace {

/// Parts the items across the middle of their longest side, or at the median where that would be lopsided,
/// which bounds the depth on graded meshes. Returns the size of the first part.
Index split(std::span<TreeItem> items) {
  BoundingBox box;
  const Index step = length(items) / 32 + 1;
  for (Index k = 0; k < length(items); k += step) box.add(items[k].centre);
  const Point extent = box.high - box.low;
  const auto axis = std::ranges::max_element(extent) - extent.begin();
  const double middle = box.centre()[axis];
  Index count = 0;
  for (TreeItem &item : items) {
    const bool below = item.centre[axis] < middle;
    std::swap(item, items[count]);
    count += static_cast<Index>(below);
  }
  if (std::min(count, length(items) - count) > length(items) / 16) return count;
  count = length(items) / 2;
  std::ranges::nth_element(items, items.begin() + count, {},
                           [&](const TreeItem &item) { return item.centre[axis]; });
  return count;
}

void grow(TreeLayout &layout, Id node, std::span<TreeItem> items) {
  const Id begin = layout.nodes[node].begin;
  const Id end = layout.nodes[node].end;
  if (end - begin <= BoxTree<BoundingBox>::leaf_size) return;
  const auto middle = static_cast<Id>(begin + split(items.subspan(begin, end - begin)));
  const auto left = static_cast<Id>(layout.nodes.size());
  layout.nodes[node].left = left;
  layout.nodes.push_back({begin, middle, 0});
  layout.nodes.push_back({middle, end, 0});
  grow(layout, left, items);
  grow(layout, left + 1, items);
}

}  // namespace

TreeLayout lay_out_tree(Array<TreeItem> items) {
  TreeLayout layout;
  layout.nodes.reserve(items.size() / 2 + 1);
  layout.nodes.push_back({0, static_cast<Id>(items.size()), 0});
  grow(layout, 0, items);
  layout.order.reserve(items.size());
  for (const TreeItem &item : items) layout.order.push_back(item.index);
  return layout;
}

}  // namespace ensmap
