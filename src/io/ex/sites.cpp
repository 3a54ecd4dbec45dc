#include "io/ex/sites.hpp"

#include <algorithm>
#include <utility>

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

std::uint32_t Site::hash() const noexcept {
  std::uint64_t hash = 0;
  for (const std::uint64_t part : parts_) hash = (hash + part) * 0x9E3779B97F4A7C15U;
  return static_cast<std::uint32_t>(hash >> 32);
}

void SiteTable::grow() {
  for (const Place &old :
       std::exchange(places_, Array<Place>(std::max<std::size_t>(4 * places_.size(), 64)))) {
    if (old.entry == no_id) continue;
    std::size_t at = old.hash;
    while (places_[at & (places_.size() - 1)].entry != no_id) ++at;
    places_[at & (places_.size() - 1)] = old;
  }
}

Id &SiteTable::operator[](const Site &site) {
  if (const Id vertex = site.vertex(); vertex != no_id) {
    if (vertex >= length(at_vertices_)) at_vertices_.resize(vertex + 1, no_id);
    return at_vertices_[vertex];
  }
  if (2 * entries_.size() >= places_.size()) grow();
  const std::uint32_t hash = site.hash();
  for (std::size_t at = hash;; ++at) {
    Place &place = places_[at & (places_.size() - 1)];
    if (place.entry == no_id) {
      entries_.emplace_back(site, no_id);
      place = {hash, static_cast<Id>(entries_.size() - 1)};
    }
    if (place.hash == hash && entries_[place.entry].first == site) return entries_[place.entry].second;
  }
}

}  // namespace ensmap::ex
