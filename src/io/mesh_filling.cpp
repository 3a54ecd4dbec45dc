#include "io/mesh_filling.hpp"

#include <algorithm>
#include <utility>

namespace ensmap {

void reserve_elements(MeshData &data, Index elements, Index corners) {
  const auto reserve = [](auto &list, std::size_t more) {
    if (list.size() + more > list.capacity()) list.reserve(list.size() + std::max(more, list.size()));
  };
  reserve(data.shapes, elements);
  reserve(data.corner_start, elements);
  reserve(data.corners, corners);
}

ElementBatch::ElementBatch(MeshData &data, Shape shape, bool pyramids, Index expected)
    : data_(data),
      shape_(shape),
      corners_(pyramids ? 5 : reference(shape).corner_count()),
      vertices_(corners_ * std::clamp<Index>(expected, 1, 1024)) {
  reserve_elements(data, expected, expected * reference(shape).corner_count());
}

void ElementBatch::flush() {
  const std::span vertices = std::span(vertices_).first(std::exchange(filled_, 0));
  corners_ == 5 ? add_pyramids(data_, vertices) : add_elements(data_, shape_, vertices);
}

GroupIndex::GroupIndex(MeshData &data) : data_(data) {
  for (Index k = 0; k < length(data.groups); ++k) places_.emplace(data.groups[k].name, k);
}

/// A failure loses groups, but a reader then drops the whole mesh.
template <class Add>
void GroupIndex::with_group_alone(std::string_view name, const Add &add) {
  std::vector<Group> all = std::exchange(data_.groups, {});
  const auto [place, is_new] = places_.try_emplace(std::string(name), length(all));
  if (!is_new) data_.groups.push_back(std::move(all[place->second]));
  add();
  (is_new ? all.emplace_back() : all[place->second]) = std::move(data_.groups[0]);
  data_.groups = std::move(all);
}

void GroupIndex::add_elements(std::string_view name, std::span<const Id> elements) {
  with_group_alone(name, [&] { add_element_group(data_, name, elements); });
}

void GroupIndex::add_faces(std::string_view name, std::span<const Face> faces) {
  with_group_alone(name, [&] { add_face_group(data_, name, faces); });
}

void GroupIndex::add_faces(std::string_view name, Index corners, std::span<const Id> vertices) {
  with_group_alone(name, [&] { add_face_group(data_, name, corners, vertices); });
}

}  // namespace ensmap
