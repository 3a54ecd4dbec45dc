// Edges and polygons are numbered at their lowest vertex. Going through the corners that meet at one vertex
// after another keeps every table small enough for the cache, and the work linear at any valence.
#include <algorithm>
#include <bit>

#include "core/error.hpp"
#include "mesh/topology.hpp"

namespace ensmap {
namespace {

/// An element times 8, plus one of its corners.
using Corner = std::uint32_t;
/// Stands for the fourth vertex of a triangle, and is above every other.
constexpr Id no_vertex = std::numeric_limits<Id>::max();
/// How many corners ahead the memory is asked for.
constexpr Index lookahead = 12;

/// What meets at one corner of a shape. Face k lies between edges k and k + 1.
struct Star {
  std::array<std::uint8_t, 3> neighbour{};
  std::array<std::uint8_t, 3> edge{};
  std::array<std::uint8_t, 3> face{};
  std::array<std::uint8_t, 3> opposite{};  ///< Across the face; any corner if it is a triangle.
  std::array<Id, 3> triangle{};            ///< no_vertex if it is, otherwise 0.
};

Star star_of(const Reference &shape, int corner) {
  Star star;
  int edges = 0;
  for (int k = 0; k < length(shape.parts[1]); ++k) {
    const Part &edge = shape.parts[1][k];
    if ((edge.mask >> corner & 1U) == 0) continue;
    star.neighbour[edges] = edge.corners[0] + edge.corners[1] - corner;
    star.edge[edges++] = k;
  }
  for (int k = 0; k < 3 && shape.dimension == 3; ++k) {
    const unsigned three = 1U << corner | 1U << star.neighbour[k] | 1U << star.neighbour[(k + 1) % 3];
    const auto face =
        std::ranges::find_if(shape.parts[2], [&](const Part &part) { return (part.mask & three) == three; });
    star.face[k] = face - shape.parts[2].begin();
    star.opposite[k] = face->mask == three ? 0 : std::countr_zero(face->mask & ~three);
    star.triangle[k] = face->mask == three ? no_vertex : 0;
  }
  return star;
}

/// For each vertex, the corners that have it.
struct Incidence {
  Array<Index> start;
  Array<Corner> corners;  ///< With `lookahead` more at the end.
  Index valence = 0;      ///< The greatest.
};

Incidence incidence_of(const MeshData &data) {
  Incidence result;
  result.start.assign(data.vertex_count + 2, 0);
  Index *next = result.start.data() + 1;
  for (const Id vertex : data.corners) ++next[vertex + 1];
  for (Index vertex = 1; vertex <= data.vertex_count; ++vertex) {
    result.valence = std::max(result.valence, next[vertex]);
    next[vertex] += next[vertex - 1];
  }
  const Index total = length(data.corners);
  result.corners.resize(total + lookahead);
  std::fill_n(result.corners.begin() + total, lookahead, 0);
  Corner *corners = result.corners.data();
  const Id *vertices = data.corners.data();
  for (Index element = 0, k = 0; element < length(data.shapes); ++element) {
    auto corner = static_cast<Corner>(element * 8);
    for (const Index end = data.corner_start[element + 1]; k < end; ++k) {
      __builtin_prefetch(corners + next[vertices[std::min(k + 2 * lookahead, total - 1)]], 1);
      corners[next[vertices[k]]++] = corner++;
    }
  }
  return result;
}

/// An edge from the vertex at hand to a higher one, and where its number goes.
struct EdgeUse {
  Id *number;
  Id end;
};

/// A polygon's other vertices: the two next to the vertex at hand in ascending order, then the opposite one.
struct PolygonKey {
  Id low;
  Id high;
  Id opposite;
  bool operator==(const PolygonKey &) const = default;
};

struct PolygonUse {
  Id *number;
  PolygonKey key;
};

template <int Dimension>
class Numbering {
 public:
  Numbering(const MeshData &data, std::array<PartNumbers, 2> &parts, std::vector<Id> &collapsed)
      : data_(data),
        edges_(parts[0]),
        polygons_(parts[1]),
        collapsed_(collapsed),
        incidence_(incidence_of(data)),
        edge_to_(data.vertex_count, no_id),
        edge_uses_(3 * incidence_.valence + 1) {
    allocate_numbers();
    if constexpr (Dimension == 3) {
      polygon_uses_.resize(3 * incidence_.valence + 1);
      keys_.resize(polygon_uses_.size());
      table_.assign(table_size(length(polygon_uses_)), no_id);
    }
  }

  void run() {
    for (Id vertex = 0; vertex < data_.vertex_count; ++vertex) {
      const auto [edge_end, polygon_end] = gather(vertex);
      if (edges_.count + (edge_end - edge_uses_.data()) > max_count ||
          polygons_.count + length(polygon_uses_) > max_count) {
        fail(ENSMAP_ERROR_LIMIT, "the mesh has more than ", max_count, " edges or faces.");
      }
      number_edges(vertex, {edge_uses_.data(), edge_end});
      if constexpr (Dimension == 3) number_polygons(vertex, {polygon_uses_.data(), polygon_end});
    }
  }

 private:
  static std::size_t table_size(Index entries) noexcept {
    return std::bit_ceil<std::size_t>(2 * entries + 256);
  }

  void allocate_numbers() {
    unsigned present = 0;
    for (const Shape shape : data_.shapes) present |= 1U << static_cast<int>(shape);
    for (int s = 0; s < shape_count; ++s) {
      if ((present >> s & 1U) == 0) continue;
      const Reference &shape = reference(static_cast<Shape>(s));
      for (int corner = 0; corner < shape.corner_count(); ++corner)
        stars_[s][corner] = star_of(shape, corner);
      edges_.stride = std::max(edges_.stride, static_cast<int>(shape.parts[1].size()));
      if (Dimension == 3)
        polygons_.stride = std::max(polygons_.stride, static_cast<int>(shape.parts[2].size()));
      if (std::has_single_bit(present)) corners_each_ = shape.corner_count();
    }
    for (PartNumbers *part : {&edges_, &polygons_}) {
      part->ids.resize(length(data_.shapes) * part->stride);
      if (corners_each_ == 0) std::ranges::fill(part->ids, no_id);
    }
  }

  /// Lists the edges and polygons that have no vertex below this one. Each is written down and then kept or
  /// not, because a branch on the order of shuffled vertices cannot be predicted.
  std::pair<EdgeUse *, PolygonUse *> gather(Id vertex) {
    EdgeUse *edge = edge_uses_.data();
    PolygonUse *polygon = polygon_uses_.data();
    const Index each = corners_each_;
    const Index edge_stride = edges_.stride;
    const Index polygon_stride = polygons_.stride;
    const Id *all_corners = data_.corners.data();
    Id *edge_numbers = edges_.ids.data();
    Id *polygon_numbers = polygons_.ids.data();
    const Corner *end = incidence_.corners.data() + incidence_.start[vertex + 1];
    for (const Corner *at = incidence_.corners.data() + incidence_.start[vertex]; at != end; ++at) {
      const Index later = at[lookahead] / 8;
      __builtin_prefetch(all_corners + (each != 0 ? later * each : data_.corner_start[later]));
      __builtin_prefetch(edge_numbers + later * edge_stride + edge_stride / 2, 1);
      if constexpr (Dimension == 3) __builtin_prefetch(polygon_numbers + later * polygon_stride + 2, 1);

      const Index element = *at / 8;
      const Id *corners = all_corners + (each != 0 ? element * each : data_.corner_start[element]);
      const Star &star = stars_[static_cast<int>(data_.shapes[each != 0 ? 0 : element])][*at % 8];
      std::array<Id, 3> next{};
#pragma GCC unroll 3
      for (int k = 0; k < Dimension; ++k) {
        next[k] = corners[star.neighbour[k]];
        *edge = {edge_numbers + element * edge_stride + star.edge[k], next[k]};
        edge += next[k] >= vertex;
      }
#pragma GCC unroll 3
      for (int k = 0; k < (Dimension == 3 ? 3 : 0); ++k) {
        const Id low = std::min(next[k], next[(k + 1) % 3]);
        const Id opposite = corners[star.opposite[k]] | star.triangle[k];
        *polygon = {polygon_numbers + element * polygon_stride + star.face[k],
                    {low, std::max(next[k], next[(k + 1) % 3]), opposite}};
        polygon += std::min(low, opposite) >= vertex;
      }
    }
    return {edge, polygon};
  }

  void number_edges(Id vertex, std::span<const EdgeUse> uses) {
    const auto first = static_cast<Id>(edges_.count);
    Id count = first;
    Id *edge_to = edge_to_.data();
    for (const auto &[number, end] : uses) {
      if (end == vertex) [[unlikely]] {
        *number = no_id;
        collapsed_.push_back(static_cast<Id>((number - edges_.ids.data()) / edges_.stride));
        continue;
      }
      const Id known = edge_to[end];
      const Id fresh = known < first;
      *number = edge_to[end] = known + (-fresh & (count - known));
      count += fresh;
    }
    edges_.count = count;
  }

  /// Makes the key of a polygon that repeats a vertex that of a triangle. Returns false if it is less.
  static bool reduce(Id vertex, PolygonKey &key) noexcept {
    if (key.low == vertex) {
      key = {std::min(key.high, key.opposite), std::max(key.high, key.opposite), no_vertex};
    } else {
      key.opposite = no_vertex;
    }
    return key.low != vertex && key.low != key.high && key.high != no_vertex;
  }

  void number_polygons(Id vertex, std::span<const PolygonUse> uses) {
    const auto first = static_cast<Id>(polygons_.count);
    Id count = first;
    const std::size_t mask = table_size(length(uses)) - 1;
    for (const PolygonUse &use : uses) {
      PolygonKey key = use.key;
      if (key.low == vertex || key.low == key.high || key.low == key.opposite || key.high == key.opposite)
          [[unlikely]] {
        if (!reduce(vertex, key)) {
          *use.number = no_id;
          continue;
        }
      }
      const std::uint64_t hash =
          key.low * 0x9E3779B97F4A7C15U + key.high * 0xC2B2AE3D27D4EB4FU + key.opposite * 0x165667B19E3779F9U;
      std::size_t slot = hash >> 32 & mask;
      // Entries below `first` are left from earlier vertices, and count as empty.
      while (table_[slot] >= first && keys_[table_[slot] - first] != key) slot = (slot + 1) & mask;
      if (table_[slot] < first) {
        keys_[count - first] = key;
        table_[slot] = count++;
      }
      *use.number = table_[slot];
    }
    polygons_.count = count;
  }

  const MeshData &data_;
  PartNumbers &edges_;
  PartNumbers &polygons_;
  std::vector<Id> &collapsed_;
  Incidence incidence_;
  std::array<std::array<Star, 8>, shape_count> stars_{};
  int corners_each_ = 0;  ///< 0 if shapes are mixed.
  Array<Id> edge_to_;     ///< For each vertex, the latest edge that ends there.
  Array<EdgeUse> edge_uses_;
  Array<PolygonUse> polygon_uses_;
  Array<PolygonKey> keys_;  ///< Of the polygons numbered at the vertex at hand.
  Array<Id> table_;         ///< Their numbers, hashed by key.
};

}  // namespace

void number_parts(const MeshData &data, int dimension, std::array<PartNumbers, 2> &parts,
                  std::vector<Id> &collapsed) {
  if (dimension == 3) Numbering<3>(data, parts, collapsed).run();
  if (dimension == 2) Numbering<2>(data, parts, collapsed).run();
  for (Index element = 0; dimension == 1 && element < length(data.shapes); ++element) {
    if (data.corners[2 * element] == data.corners[2 * element + 1])
      collapsed.push_back(static_cast<Id>(element));
  }
  std::ranges::sort(collapsed);
  collapsed.erase(std::unique(collapsed.begin(), collapsed.end()), collapsed.end());
}

}  // namespace ensmap
