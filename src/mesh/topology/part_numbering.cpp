// Edges and polygons are numbered at their lowest vertex. Going through the corners that meet at one vertex
// after another keeps every table small enough for the cache, and the work linear at any valence.
#include <algorithm>
#include <bit>

#include "core/containers/hash_table.hpp"
#include "core/error.hpp"
#include "core/parallel/loops.hpp"
#include "mesh/topology/topology.hpp"

namespace ensmap {
namespace {

/// An element times 8, plus one of its corners.
using Corner = std::uint32_t;
/// Stands for the fourth vertex of a triangle, and is above every other.
constexpr Id no_vertex = std::numeric_limits<Id>::max();
/// How many corners ahead the memory is asked for.
constexpr Index lookahead = 12;
constexpr Index least_range = 8192;

/// `first ? a : b` by masking. Compilers make a branch of that, which shuffled vertices would mispredict.
constexpr Index choose_without_branch(bool first, Index a, Index b) noexcept {
  return b + (-static_cast<Index>(first) & (a - b));
}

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
  Array<Index> end;
  Array<Corner> corners;  ///< With `lookahead` more at the end.
  Index valence = 0;      ///< The greatest.

  [[nodiscard]] Index begin(Index vertex) const noexcept { return vertex == 0 ? 0 : end[vertex - 1]; }
};

Incidence incidence_of(const MeshData &data) {
  const Chunks ranges = Chunks::per_thread(length(data.shapes), least_range);
  const Id *vertices = data.corners.data();
  std::vector<Array<Index>> places(ranges.size());  // Where each range puts its next corner at a vertex.
  parallel_for(ranges, [&](const Chunk &chunk) {
    places[chunk.number].assign(data.vertex_count + 1, 0);
    Index *count = places[chunk.number].data();
    for (Index k = data.corner_start[chunk.begin], end = data.corner_start[chunk.end]; k < end; ++k)
      ++count[vertices[k]];
  });
  Incidence result;
  Index total = 0;
  for (Index vertex = 0; vertex < data.vertex_count; ++vertex) {
    const Index first = total;
    for (Array<Index> &place : places) total += std::exchange(place[vertex], total);
    result.valence = std::max(result.valence, total - first);
  }
  result.corners.resize(total + lookahead);
  std::fill_n(result.corners.begin() + total, lookahead, 0);
  parallel_for(ranges, [&, total](const Chunk &chunk) {
    Corner *corners = result.corners.data();
    Index *next = places[chunk.number].data();
    const Index last = total - 1;
    for (Index element = chunk.begin, k = data.corner_start[element]; element < chunk.end; ++element) {
      auto corner = static_cast<Corner>(element * 8);
      for (const Index stop = data.corner_start[element + 1]; k < stop; ++k) {
        __builtin_prefetch(corners + next[vertices[std::min(k + 2 * lookahead, last)]], 1);
        corners[next[vertices[k]]++] = corner++;
      }
    }
  });
  result.end = std::move(places.back());
  return result;
}

/// What all threads read while they number the parts.
struct CornerTables {
  Incidence incidence;
  std::array<std::array<Star, 8>, shape_count> stars{};
  int corners_each = 0;  ///< 0 if shapes are mixed.
};

/// Also makes room for the numbers.
CornerTables corner_tables(const MeshData &data, int dimension, std::array<PartNumbers, 2> &parts) {
  CornerTables layout{incidence_of(data)};
  unsigned present = 0;
  for (const Shape shape : data.shapes) present |= 1U << static_cast<int>(shape);
  for (int s = 0; s < shape_count; ++s) {
    if ((present >> s & 1U) == 0) continue;
    const Reference &shape = reference(static_cast<Shape>(s));
    for (int corner = 0; corner < shape.corner_count(); ++corner)
      layout.stars[s][corner] = star_of(shape, corner);
    for (int d = 1; d < dimension; ++d)
      parts[d - 1].stride = std::max(parts[d - 1].stride, static_cast<int>(shape.parts[d].size()));
    if (std::has_single_bit(present)) layout.corners_each = shape.corner_count();
  }
  for (PartNumbers &part : parts) {
    part.ids.resize(length(data.shapes) * part.stride);
    if (layout.corners_each == 0) std::ranges::fill(part.ids, no_id);
  }
  return layout;
}

/// What a range of vertices came to.
struct RangeCounts {
  std::array<Index, 2> counts{};  ///< The next number for an edge, and for a polygon.
  std::vector<Id> collapsed;
  Index first_element = max_elements;  ///< That has one of the vertices.
};

/// A polygon's other vertices: the two next to the vertex at hand in ascending order, then the opposite one.
struct PolygonKey {
  Id low;
  Id high;
  Id opposite;
  bool operator==(const PolygonKey &) const = default;
};

template <int Dimension>
class Numbering {
 public:
  Numbering(const MeshData &data, const CornerTables &layout, std::array<PartNumbers, 2> &parts,
            Index first_number)
      : data_(data),
        layout_(layout),
        edge_numbers_(parts[0].ids.data()),
        polygon_numbers_(parts[1].ids.data()),
        edge_stride_(parts[0].stride),
        polygon_stride_(parts[1].stride),
        tally_{{first_number, first_number}, {}},
        edge_to_(data.vertex_count, no_id),
        keys_(Dimension == 3 ? 3 * layout.incidence.valence : 0),
        table_(length(keys_) + spare_items) {}

  RangeCounts number_vertices(Index begin, Index end) {
    const Incidence &incidence = layout_.incidence;
    for (auto vertex = static_cast<Id>(begin); vertex < end; ++vertex) {
      const std::span<const Corner> corners(incidence.corners.data() + incidence.begin(vertex),
                                            incidence.corners.data() + incidence.end[vertex]);
      if (std::max(tally_.counts[0], tally_.counts[1]) + 3 * length(corners) > max_count)
        fail(ENSMAP_ERROR_LIMIT, "the mesh has more than ", max_count, " edges or faces.");
      if (!corners.empty()) tally_.first_element = std::min<Index>(tally_.first_element, corners[0] / 8);
      first_ = tally_.counts;
      if constexpr (Dimension == 3) table_.narrow(3 * length(corners) + spare_items);
      number_at(vertex, corners);
    }
    return std::move(tally_);
  }

 private:
  /// Keeps the table nearly empty at the usual valence, so that the first probe seldom misses.
  static constexpr Index spare_items = 127;

  /// One corner at the vertex at hand.
  struct Visit {
    Id vertex;
    Index element;
    const Id *corners;
    const Star &star;
    std::array<Id, 3> next;
  };

  /// Numbers the edges and polygons that have no vertex below this one. The order of shuffled vertices cannot
  /// be predicted, so a corner branches on it just once.
  void number_at(Id vertex, std::span<const Corner> all) {
    const Index each = layout_.corners_each;
    const Id *all_corners = data_.corners.data();
    const auto corners_of = [&](Index element) {
      return all_corners + (each != 0 ? element * each : data_.corner_start[element]);
    };
    for (const Corner &corner : all) {
      const Index later = (&corner)[lookahead] / 8;
      __builtin_prefetch(corners_of(later));
      __builtin_prefetch(edge_numbers_ + later * edge_stride_ + 3, 1);
      if constexpr (Dimension == 3) __builtin_prefetch(polygon_numbers_ + later * polygon_stride_ + 2, 1);

      const Index element = corner / 8;
      const Star &star = layout_.stars[static_cast<int>(data_.shapes[each != 0 ? 0 : element])][corner % 8];
      const Id *corners = corners_of(element);
      const Visit at{vertex,
                     element,
                     corners,
                     star,
                     {corners[star.neighbour[0]], corners[star.neighbour[1]],
                      Dimension == 3 ? corners[star.neighbour[2]] : no_id}};
      switch ((at.next[0] >= vertex ? 1 : 0) + (at.next[1] >= vertex ? 2 : 0) +
              (at.next[2] >= vertex ? 4 : 0)) {
        case 1: number_round<1>(at); break;
        case 2: number_round<2>(at); break;
        case 3: number_round<3>(at); break;
        case 4: number_round<4>(at); break;
        case 5: number_round<5>(at); break;
        case 6: number_round<6>(at); break;
        case 7: number_round<7>(at); break;
        default: break;
      }
    }
  }

  /// Bit k of `Rising` says that edge k leads to no lower vertex.
  template <unsigned Rising>
  [[gnu::always_inline]] void number_round(const Visit &at) {
    if constexpr ((Rising & 1) != 0) number_edge(at, 0);
    if constexpr ((Rising & 2) != 0) number_edge(at, 1);
    if constexpr ((Rising & 4) != 0) number_edge(at, 2);
    if constexpr (Dimension == 3 && (Rising & 3) == 3) offer_polygon(at, 0, 1);
    if constexpr (Dimension == 3 && (Rising & 6) == 6) offer_polygon(at, 1, 2);
    if constexpr (Dimension == 3 && (Rising & 5) == 5) offer_polygon(at, 2, 0);
  }

  [[gnu::always_inline]] void number_edge(const Visit &at, int k) {
    Id &number = edge_numbers_[at.element * edge_stride_ + at.star.edge[k]];
    if (at.next[k] == at.vertex) [[unlikely]] {
      number = no_id;
      return note_collapsed(at.element);
    }
    const Index known = edge_to_[at.next[k]];
    const bool is_new = known < first_[0];
    number = edge_to_[at.next[k]] = static_cast<Id>(choose_without_branch(is_new, tally_.counts[0], known));
    tally_.counts[0] += static_cast<Index>(is_new);
  }

  [[gnu::cold, gnu::noinline]] void note_collapsed(Index element) {
    tally_.collapsed.push_back(static_cast<Id>(element));
  }

  [[gnu::always_inline]] void offer_polygon(const Visit &at, int k, int after) noexcept {
    const Id opposite = at.corners[at.star.opposite[k]] | at.star.triangle[k];
    if (opposite < at.vertex) return;
    polygon_numbers_[at.element * polygon_stride_ + at.star.face[k]] = polygon_number(
        at.vertex, std::min(at.next[k], at.next[after]), std::max(at.next[k], at.next[after]), opposite);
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

  Id polygon_number(Id vertex, Id low, Id high, Id opposite) noexcept {
    PolygonKey key{low, high, opposite};
    if (low == vertex || low == high || low == opposite || high == opposite) [[unlikely]] {
      if (!reduce(vertex, key)) return no_id;
    }
    const auto same = [&](Id other) { return keys_[other - first_[1]] == key; };
    const std::uint64_t hash = hash_in(hash_in(0, Index{key.low} << 32 | key.high), key.opposite);
    Id &number = table_.slot(hash, same, static_cast<Id>(first_[1]));  // Earlier vertices' count as empty.
    if (number >= first_[1]) return number;
    keys_[tally_.counts[1] - first_[1]] = key;
    return number = static_cast<Id>(tally_.counts[1]++);
  }

  const MeshData &data_;
  const CornerTables &layout_;
  Id *edge_numbers_;
  Id *polygon_numbers_;
  Index edge_stride_;
  Index polygon_stride_;
  RangeCounts tally_;
  Array<Id> edge_to_;  ///< For each vertex, the latest edge that ends there.

  // Of the vertex at hand.
  std::array<Index, 2> first_{};  ///< The numbers of its first edge and polygon.
  Array<PolygonKey> keys_;        ///< Of its polygons.
  HashTable table_;               ///< Their numbers, hashed by key.
};

/// Each range of vertices numbers its parts from a multiple of this, and the gaps are closed afterwards.
constexpr int range_shift = 28;
static_assert(Chunks::most_per_thread << range_shift <= max_count + 2);

void close_gaps(PartNumbers &numbers, std::span<const RangeCounts> tallies, int kind) {
  std::array<Id, Chunks::most_per_thread + 1> gaps{};  // The first is for no_id.
  for (Index range = 0; range < length(tallies); ++range) {
    gaps[range + 1] = static_cast<Id>((range << range_shift) - numbers.count);
    numbers.count += tallies[range].counts[kind] - (range << range_shift);
  }
  std::span<Id> ids;  // The first range's numbers are final.
  for (const RangeCounts &tally : tallies.subspan(1)) {
    const Index count = length(numbers.ids) - tally.first_element * numbers.stride;
    if (count > length(ids)) ids = std::span(numbers.ids).last(count);
  }
  parallel_for(length(ids), Index{1} << 17, [&](Index begin, Index end) {
    const std::array own = gaps;
    for (Id &id : ids.subspan(begin, end - begin)) id -= own[(id >> range_shift) + 1];
  });
}

template <int Dimension>
void number_in_ranges(const MeshData &data, std::array<PartNumbers, 2> &parts, std::vector<Id> &collapsed) {
  const CornerTables layout = corner_tables(data, Dimension, parts);
  const bool fits = 6 * length(data.corners) < Index{1} << range_shift;
  const Chunks ranges = Chunks::per_thread(data.vertex_count, fits ? least_range : max_count);
  std::vector<RangeCounts> tallies(ranges.size());
  parallel_for(ranges, [&](const Chunk &chunk) {
    tallies[chunk.number] = Numbering<Dimension>(data, layout, parts, chunk.number << range_shift)
                                .number_vertices(chunk.begin, chunk.end);
  });
  for (int kind = 0; kind < 2; ++kind) close_gaps(parts[kind], tallies, kind);
  for (const RangeCounts &tally : tallies)
    collapsed.insert(collapsed.end(), tally.collapsed.begin(), tally.collapsed.end());
}

}  // namespace

void number_parts(const MeshData &data, int dimension, std::array<PartNumbers, 2> &parts,
                  std::vector<Id> &collapsed) {
  if (dimension == 3) number_in_ranges<3>(data, parts, collapsed);
  if (dimension == 2) number_in_ranges<2>(data, parts, collapsed);
  for (Index element = 0; dimension == 1 && element < length(data.shapes); ++element) {
    if (data.corners[2 * element] == data.corners[2 * element + 1])
      collapsed.push_back(static_cast<Id>(element));
  }
  std::ranges::sort(collapsed);
  collapsed.erase(std::unique(collapsed.begin(), collapsed.end()), collapsed.end());
}

}  // namespace ensmap
