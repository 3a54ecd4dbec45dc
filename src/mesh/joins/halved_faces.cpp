#include "mesh/joins/halved_faces.hpp"

#include "core/containers/buckets.hpp"
#include "core/parallel/loops.hpp"
#include "mesh/geometry/face_map.hpp"
#include "mesh/geometry/point_algebra.hpp"

namespace ensmap {
namespace {

/// For faces of N corners, in a space of D dimensions.
template <int N, int D>
class Halving {
 public:
  Halving(const Mesh &mesh, const FaceList &list)
      : mesh_(mesh),
        list_(list),
        coordinates_(mesh.data().coordinates.data()),
        uses_(mesh.data().vertex_count, [&](const auto &put) {
          for (Id k = 0; k < length(list_.faces); ++k) {
            for (int corner = 0; corner < N && usable(k); ++corner) put(vertices_[k][corner], k * N + corner);
          }
        }) {}

  /// Adds the interfaces, and returns for each face what holds it.
  [[nodiscard]] auto join(Snapper &joins) const {
    const Chunks chunks(length(list_.faces), chunk);
    std::vector<std::vector<Split>> splits(chunks.size());
    parallel_for(
        chunks, [&](const Chunk &c) { splits[c.number] = splits_among(c.begin, c.end); }, "joining faces");
    Array<Holder> holders(list_.faces.size());
    for (const std::vector<Split> &part : splits) {
      for (const Split &split : part) accept(split, holders);
    }
    for (Id k = 0; k < length(list_.faces); ++k) {
      if (holders[k].face != no_id && holders[k].face != k) joins.add_final(interface_of(k, holders[k]));
    }
    return holders;
  }

 private:
  /// A vertex with more faces than this is left to the search in space.
  static constexpr Id max_valence = 32;
  static constexpr Index chunk = 4096;

  /// The half or quarter at one corner of a face.
  struct Piece {
    Id face = no_id;
    int corner = 0;         ///< Its own, at that vertex.
    bool reversed = false;  ///< Whether it runs round the other way.
  };

  struct Split {
    Id face;
    std::array<Piece, N> pieces;
  };
  /// For a piece, the face that holds it; for that face, itself.
  struct Holder {
    Id face = no_id;
    std::uint8_t corner = 0;
    std::uint8_t own_corner = 0;
    bool reversed = false;
  };

  [[nodiscard]] bool usable(Index face) const noexcept { return vertices_[face][N - 1] != no_id; }
  [[nodiscard]] Point at(Id face, int corner) const noexcept {
    return point_from(coordinates_, vertices_[face][corner % N], D);
  }

  [[nodiscard]] Piece piece_at(Id face, int corner) const noexcept {
    const Id vertex = vertices_[face][corner];
    if (length(uses_[vertex]) > max_valence) return {};
    const Point own = at(face, corner);
    const Point next = 0.5 * (own + at(face, corner + 1));
    const Point previous = 0.5 * (own + at(face, corner + N - 1));
    const Point middle = 0.5 * (next + 0.5 * (at(face, corner + 2) + at(face, corner + N - 1)));
    const double rounding = 4 * unit_rounding * std::max({max_norm(own), max_norm(next), max_norm(previous)});
    if (std::min(max_norm(next - own), max_norm(previous - own)) <= clear_of_rounding * rounding) return {};
    for (const Id use : uses_[vertex]) {
      const Id other = use / N;
      const int place = use % N;
      const auto is_at = [&](int step, const Point &x) {
        return max_norm(at(other, place + step) - x) <= rounding;
      };
      if (other == face || !is_at(N / 2, N == 2 ? next : middle)) continue;
      if (N == 2 || (is_at(1, next) && is_at(3, previous))) return {other, place, false};
      if (is_at(1, previous) && is_at(3, next)) return {other, place, true};
    }
    return {};
  }

  [[nodiscard]] std::vector<Split> splits_among(Index begin, Index end) const {
    std::vector<Split> splits;
    std::array<bool, chunk> is_piece{};
    for (auto face = static_cast<Id>(begin); face < end; ++face) {
      if (!usable(face) || is_piece[face - begin]) continue;
      Split split{face, {}};
      int corner = 0;
      for (; corner < N; ++corner) {
        split.pieces[corner] = piece_at(face, corner);
        if (split.pieces[corner].face == no_id) break;
      }
      const auto is_opposed = [&](const Piece &piece) { return are_opposed(mesh_, list_, piece.face, face); };
      if (corner < N || (list_.is_welded && !std::ranges::all_of(split.pieces, is_opposed))) continue;
      splits.push_back(split);
      for (const Piece &piece : split.pieces) {
        if (piece.face >= begin && piece.face < end) is_piece[piece.face - begin] = true;
      }
    }
    return splits;
  }

  static void accept(const Split &split, std::span<Holder> holders) noexcept {
    const auto is_taken = [&](const Piece &piece) { return holders[piece.face].face != no_id; };
    if (holders[split.face].face != no_id || std::ranges::any_of(split.pieces, is_taken)) return;
    holders[split.face].face = split.face;
    for (int corner = 0; corner < N; ++corner) {
      const Piece &piece = split.pieces[corner];
      holders[piece.face] = {split.face, static_cast<std::uint8_t>(corner),
                             static_cast<std::uint8_t>(piece.corner), piece.reversed};
    }
  }

  [[nodiscard]] Interface interface_of(Id piece, const Holder &holder) const noexcept {
    static constexpr std::array<Point, 4> square = {{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}};
    const auto image = [&](int own) {
      const int steps = holder.reversed ? holder.own_corner - own : own - holder.own_corner;
      return 0.5 * (square[holder.corner] + square[(holder.corner + steps + N) % N]);
    };
    Interface interface;
    interface.a = list_.faces[holder.face];
    interface.b = list_.faces[piece];
    interface.kind = Interface::Kind::touching;
    interface.fit = Interface::Fit::nested;
    interface.map = face_map_through({image(0), image(1), image(N - 1)}, D - 1);
    return interface;
  }

  const Mesh &mesh_;
  const FaceList &list_;
  const double *coordinates_;
  std::span<const std::array<Id, 4>> vertices_ = list_.vertices;  ///< Of each face.
  Buckets<Id> uses_;  ///< Of each vertex: a face times N, plus its corner.
};

template <int N, int D>
void join_halves(const Mesh &mesh, FaceList &list, Snapper &joins) {
  const auto holders = Halving<N, D>(mesh, list).join(joins);
  list.keep([&](Index k) { return holders[k].face == no_id; });
}

}  // namespace

bool are_opposed(const Mesh &mesh, const FaceList &list, Index first, Index second) noexcept {
  const auto at = [&](Id vertex) {
    return point_from(mesh.data().coordinates.data(), vertex, mesh.dimension());
  };
  const std::array<Id, 4> &own = list.vertices[first];
  const Point origin = at(own[0]);
  const Point along = at(own[1]) - origin;
  Point middle = 0.5 * along;
  Point normal = {along[1], -along[0], 0};
  double width = max_norm(along);
  if (mesh.dimension() == 3) {
    const Point far = at(own[2]) - origin;
    const Point last = own[3] == no_id ? Point{} : at(own[3]) - origin;
    middle = (own[3] == no_id ? 1.0 / 3 : 0.25) * (along + far + last);
    const double size = std::max({width, max_norm(far), max_norm(last)});
    normal = cross((1 / size) * far, last - along);
    width = max_norm(normal);
  }
  const auto height = [&](Index face) {
    const std::span<const Id> corners = mesh.corners(list.faces[face].element);
    Point sum{};
    for (const Id vertex : corners) sum += at(vertex) - origin;
    return dot((1 / static_cast<double>(corners.size())) * sum - middle, (1 / width) * normal);
  };
  const double clear = clear_of_rounding * unit_rounding * (max_norm(origin) + max_norm(middle));
  const auto [low, high] = std::minmax({height(first), height(second)});
  return width > clear && low < -clear && high > clear;
}

void join_halved_faces(const Mesh &mesh, FaceList &list, Snapper &joins) {
  if (mesh.dimension() == 2) return join_halves<2, 2>(mesh, list, joins);
  join_halves<4, 3>(mesh, list, joins);
}

}  // namespace ensmap
