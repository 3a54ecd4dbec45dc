#include "io/ex/sites.hpp"

#include <algorithm>
#include <numeric>

namespace ensmap::ex {

Site::Site(const Mesh &mesh, Index element, const Point &xi) {
  // Basis nodes lie at halves and thirds, so the weights are multiples of 1/6³.
  constexpr double steps = 216;
  const std::array<double, 8> weights = corner_weights(mesh.shape(element), xi);
  const std::span<const Id> corners = mesh.corners(element);
  auto *end = parts_.begin();
  for (Index corner = 0; corner < length(corners); ++corner) {
    const auto weight = static_cast<int>(weights[corner] * steps + 0.25);
    if (weight == 0) continue;
    const auto vertex = static_cast<std::uint64_t>(corners[corner]);
    auto *place = std::find_if(parts_.begin(), end, [&](std::uint64_t part) { return part >> 8 <= vertex; });
    if (place == end || *place >> 8 != vertex) {
      for (auto *later = end++; later != place; --later) *later = later[-1];
      *place = vertex << 8;
    }
    *place += weight;
  }
}

std::uint64_t Site::hash() const noexcept {
  return std::accumulate(parts_.begin(), parts_.end(), std::uint64_t{0}, hash_in);
}

Id &SiteTable::operator[](const Site &site) {
  if (const Id vertex = site.vertex(); vertex != no_id) {
    if (vertex >= length(at_vertices_)) at_vertices_.resize(vertex + 1, no_id);
    return at_vertices_[vertex];
  }
  table_.reserve(length(hashes_), 1, [&](Id entry) { return hashes_[entry]; });
  const std::uint64_t hash = site.hash();
  Id &entry =
      table_.slot(hash, [&](Id other) { return hashes_[other] == hash && entries_[other].first == site; });
  if (entry == no_id) {
    entries_.emplace_back(site, no_id);
    hashes_.push_back(hash);
    entry = static_cast<Id>(hashes_.size() - 1);
  }
  return entries_[entry].second;
}

}  // namespace ensmap::ex
