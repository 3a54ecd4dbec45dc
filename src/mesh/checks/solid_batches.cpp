#include "mesh/checks/solid_batches.hpp"

#include <bit>
#include <cstring>

#include "core/parallel/loops.hpp"
#include "mesh/checks/face_winding.hpp"
#include "mesh/geometry/point_algebra.hpp"

namespace ensmap {
namespace {

constexpr float float_rounding = std::numeric_limits<float>::epsilon();

template <class Lanes>
using Block = std::array<Lanes, batch_size>;

template <class Lanes>
[[gnu::always_inline]] inline Block<Lanes> transposed_block(const Block<Lanes> &rows) noexcept {
  const Lanes a = __builtin_shufflevector(rows[0], rows[1], 0, 4, 1, 5);
  const Lanes b = __builtin_shufflevector(rows[2], rows[3], 0, 4, 1, 5);
  const Lanes c = __builtin_shufflevector(rows[0], rows[1], 2, 6, 3, 7);
  const Lanes d = __builtin_shufflevector(rows[2], rows[3], 2, 6, 3, 7);
  return {__builtin_shufflevector(a, b, 0, 1, 4, 5), __builtin_shufflevector(a, b, 2, 3, 6, 7),
          __builtin_shufflevector(c, d, 0, 1, 4, 5), __builtin_shufflevector(c, d, 2, 3, 6, 7)};
}

[[gnu::always_inline]] inline FloatLanes absolute(FloatLanes x) noexcept {
  return std::bit_cast<FloatLanes>(std::bit_cast<IdLanes>(x) & std::numeric_limits<Id>::max());
}

/// Four consecutive corners of each element, with the elements across the lanes.
[[gnu::always_inline]] inline Block<IdLanes> corner_lanes(const Id *corners, Index stride) noexcept {
  Block<IdLanes> rows;
#pragma GCC unroll 4
  for (int k = 0; k < batch_size; ++k) std::memcpy(&rows[k], corners + k * stride, sizeof(IdLanes));
  return transposed_block(rows);
}

/// Tangents of each element in turn, and how far each coordinate of any other may be from them.
struct TangentBatch {
  Block<FloatLanes> u;
  Block<FloatLanes> v;
  Block<FloatLanes> w;
  Block<FloatLanes> spread;
};

/// If the spread is less than 1 in the axes of u, v and w, then in those axes every Jacobian is diagonally
/// dominant, and so has their sign.
[[gnu::always_inline]] inline unsigned write_sides(const TangentBatch &batch, IdLanes if_positive,
                                                   std::uint8_t *sides) noexcept {
  const Block<FloatLanes> u = transposed_block(batch.u);
  const Block<FloatLanes> v = transposed_block(batch.v);
  const Block<FloatLanes> w = transposed_block(batch.w);
  const Block<FloatLanes> spread = transposed_block(batch.spread);
  FloatLanes volume{};
  FloatLanes doubt{};
#pragma GCC unroll 3
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3;
    const int k = (i + 2) % 3;
    const FloatLanes plus = v[j] * w[k];
    const FloatLanes minus = v[k] * w[j];
    volume += u[i] * (plus - minus);
    doubt += spread[i] * (absolute(plus - minus) + absolute(w[j] * u[k] - w[k] * u[j]) +
                          absolute(u[j] * v[k] - u[k] * v[j])) +
             8 * float_rounding * absolute(u[i]) * (absolute(plus) + absolute(minus));
  }
  const IdLanes all = if_positive ^ (volume < 0);
  const IdLanes open = ~(doubt < absolute(volume)) & IdLanes{1, 2, 4, 8};
#pragma GCC unroll 4
  for (int k = 0; k < batch_size; ++k) sides[k] = static_cast<std::uint8_t>(all[k]);
  const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(open);
  const std::uint64_t both = halves[0] | halves[1];
  return static_cast<unsigned>(both | both >> 32);
}

}  // namespace

Array<FloatLanes> rounded_vertices(const MeshData &data) {
  const double *x = data.coordinates.data();
  const Point origin = point_from(x, data.corners[0], 3);
  const Chunks chunks(data.vertex_count, 65536);
  std::vector<double> reach(chunks.size());
  parallel_for(chunks, [&](const Chunk &chunk) {
    double most = 0;
    for (Index k = chunk.begin; k < chunk.end; ++k)
      most = std::max(most, max_norm(point_from(x, k, 3) - origin));
    reach[chunk.number] = most;
  });
  const double scale = 1 / std::max(std::ranges::max(reach), std::numeric_limits<double>::min());
  Array<FloatLanes> rounded(data.vertex_count);
  parallel_for(chunks, [x, origin, scale, out = rounded.data()](const Chunk &chunk) {
    for (Index k = chunk.begin; k < chunk.end; ++k) {
      const Point p = scale * (point_from(x, k, 3) - origin);
      out[k] = FloatLanes{static_cast<float>(p[0]), static_cast<float>(p[1]), static_cast<float>(p[2]), 0};
    }
  });
  return rounded;
}

unsigned hexahedron_sides(const FloatLanes *vertices, const Id *corners, std::uint8_t *sides) noexcept {
  constexpr float sum_rounding = 64 * float_rounding;  // Of five sums of eight coordinates.
  TangentBatch batch;                                  // NOLINT(*-member-init): filled here.
#pragma GCC unroll 4
  for (Index e = 0; e < batch_size; ++e) {
    // The terms in 1, ξ, η and ξη of a square from -1 to 1.
    const auto layer = [&](const Id *square) __attribute__((always_inline)) {
      const FloatLanes near_sum = vertices[square[1]] + vertices[square[0]];
      const FloatLanes near_step = vertices[square[1]] - vertices[square[0]];
      const FloatLanes far_sum = vertices[square[2]] + vertices[square[3]];
      const FloatLanes far_step = vertices[square[2]] - vertices[square[3]];
      return Block<FloatLanes>{far_sum + near_sum, far_step + near_step, far_sum - near_sum,
                               far_step - near_step};
    };
    const Block<FloatLanes> low = layer(corners + 8 * e);
    const Block<FloatLanes> high = layer(corners + 8 * e + 4);
    batch.u[e] = high[1] + low[1];
    batch.v[e] = high[2] + low[2];
    batch.w[e] = high[0] - low[0];
    // A tangent is its mean plus three of the four terms by which the element is no parallelepiped.
    batch.spread[e] = absolute(high[1] - low[1]) + absolute(high[2] - low[2]) + absolute(high[3] - low[3]) +
                      absolute(high[3] + low[3]) + sum_rounding;
  }
  const Block<IdLanes> a = corner_lanes(corners, 8);
  const Block<IdLanes> b = corner_lanes(corners + 4, 8);
  const std::array<IdLanes, 8> numbers = {a[0], a[1], a[2], a[3], b[0], b[1], b[2], b[3]};
  return write_sides(batch, sides_if_positive(Shape::hexahedron, numbers.data()), sides);
}

unsigned tetrahedron_sides(const FloatLanes *vertices, const Id *corners, std::uint8_t *sides) noexcept {
  constexpr float edge_rounding = 4 * float_rounding;
  TangentBatch batch;  // NOLINT(*-member-init): filled here.
#pragma GCC unroll 4
  for (Index e = 0; e < batch_size; ++e) {
    const Id *own = corners + 4 * e;
    batch.u[e] = vertices[own[1]] - vertices[own[0]];
    batch.v[e] = vertices[own[2]] - vertices[own[0]];
    batch.w[e] = vertices[own[3]] - vertices[own[0]];
    batch.spread[e] = FloatLanes{} + edge_rounding;
  }
  const Block<IdLanes> numbers = corner_lanes(corners, 4);
  return write_sides(batch, sides_if_positive(Shape::tetrahedron, numbers.data()), sides);
}

}  // namespace ensmap
