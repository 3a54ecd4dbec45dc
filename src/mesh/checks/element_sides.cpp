// Every mesh pays for this pass, so a straight element is decided by a few products of its edges. Only those
// that these leave in doubt are sampled.
#include "mesh/checks/element_sides.hpp"

#include <bit>

#include "core/parallel/loops.hpp"
#include "mesh/checks/face_winding.hpp"
#include "mesh/checks/jacobian_sign.hpp"
#include "mesh/checks/solid_batches.hpp"
#include "mesh/tolerances.hpp"

namespace ensmap {
namespace {

/// A number with the sign of an element's Jacobian; nothing if that may change.
using ProvenSign = std::optional<double>;

/// From the Bernstein coefficients of the Jacobian, each times a small positive weight.
template <std::size_t N>
[[gnu::always_inline]] inline ProvenSign common_sign(const std::array<double, N> &coefficients) noexcept {
  double low = coefficients[0];
  double high = low;
  for (const double coefficient : coefficients) {
    low = std::min(low, coefficient);
    high = std::max(high, coefficient);
  }
  return std::min(-low, high) <= input_precision * std::max(-low, high) ? ProvenSign(low + high)
                                                                        : ProvenSign();
}

/// The corners of a straight element, in a space of D dimensions.
template <int D>
struct CornerPoints {
  const double *coordinates;
  const Id *vertices;
  [[gnu::always_inline]] Point operator[](int k) const noexcept {
    return point_from(coordinates, vertices[k], D);
  }
};

template <int D>
[[gnu::always_inline]] inline ProvenSign quadrilateral_sign(const CornerPoints<D> &x) noexcept {
  const std::array<Point, 2> u = {x[1] - x[0], x[2] - x[3]};
  const std::array<Point, 2> v = {x[3] - x[0], x[2] - x[1]};
  const auto at = [&](int i, int j) { return projected_measure({u[j], v[i]}, 2); };
  return common_sign(std::array{at(0, 0), at(1, 0), at(0, 1), at(1, 1)});
}

ProvenSign wedge_sign(const CornerPoints<3> &x) noexcept {
  const std::array<Point, 2> u = {x[1] - x[0], x[4] - x[3]};
  const std::array<Point, 2> v = {x[2] - x[0], x[5] - x[3]};
  const Triad normals = {cross(u[0], v[0]), cross(u[0], v[1]) + cross(u[1], v[0]), cross(u[1], v[1])};
  const Point a = dots(normals, x[3] - x[0]);
  const Point b = dots(normals, x[4] - x[1]);
  const Point c = dots(normals, x[5] - x[2]);
  return common_sign(std::array{a[0], a[1], a[2], b[0], b[1], b[2], c[0], c[1], c[2]});
}

[[gnu::noinline]] ProvenSign hexahedron_sign(const CornerPoints<3> &x) noexcept {
  // The edges along each axis, by their place on the other two.
  const std::array<Point, 4> u = {x[1] - x[0], x[2] - x[3], x[5] - x[4], x[6] - x[7]};
  const std::array<Point, 4> v = {x[3] - x[0], x[2] - x[1], x[7] - x[4], x[6] - x[5]};
  const std::array<Point, 4> w = {x[4] - x[0], x[5] - x[1], x[7] - x[3], x[6] - x[2]};
  std::array<double, 27> coefficients{};
#pragma GCC unroll 16
  for (int k = 0; k < 16; ++k) {
    const int a = k % 4;
    const int b = k / 4;
    const Point normal = cross(u[a], v[b]);
    const int first = b % 2 + 3 * (a % 2) + 9 * (a / 2 + b / 2);
#pragma GCC unroll 4
    for (int c = 0; c < 4; ++c) coefficients[first + c % 2 + 3 * (c / 2)] += dot(normal, w[c]);
  }
  return common_sign(coefficients);
}

template <int D>
[[gnu::always_inline]] inline ProvenSign straight_sign(Shape shape, const CornerPoints<D> &x) noexcept {
  if constexpr (D == 3) {
    if (shape == Shape::hexahedron) return hexahedron_sign(x);
    if (shape == Shape::tetrahedron) return projected_measure({x[1] - x[0], x[2] - x[0], x[3] - x[0]}, 3);
    if (shape == Shape::wedge) return wedge_sign(x);
  }
  if (shape == Shape::quadrilateral) return quadrilateral_sign(x);
  if (shape == Shape::triangle) return projected_measure({x[1] - x[0], x[2] - x[0]}, 2);
  return projected_measure({x[1] - x[0]}, 1);
}

/// The sign of an element of any kind, or nothing if it changes. `curved` goes with MeshData::curved_bases.
template <int D>
[[gnu::noinline]] ProvenSign general_sign(const Mesh &mesh, Index element,
                                          std::span<const TangentBounds> curved) {
  const MeshData &data = mesh.data();
  const std::span<const Point> net = mesh.control_points(element);
  // A system of coordinates folds nothing, so the bounds may be taken in it.
  bool is_regular = false;
  if (net.empty()) {
    const CornerPoints<D> corners = {data.coordinates.data(), mesh.corners(element).data()};
    is_regular = straight_sign(mesh.shape(element), corners).has_value();
  } else if (const std::optional<Triad> mean = curved[data.curving[element].basis].regular_tangents(net)) {
    if (data.system == CoordinateSystem::cartesian) return projected_measure(*mean, mesh.dimension());
    is_regular = true;
  }
  if (!is_regular && find_inversion(mesh, element)) return {};
  return projected_measure(frame_at(mesh, element, reference(mesh.shape(element)).centre, 1).first,
                           mesh.dimension());
}

/// What the threads share.
struct SideTables {
  std::vector<TangentBounds> curved;  ///< For each of MeshData::curved_bases.
  Array<FloatLanes> vertices;         ///< Empty unless the mesh is of straight solids.
};

/// If the vertices are in no order, starts to fetch those of the corners that follow a batch's.
[[gnu::always_inline]] inline void prefetch_vertices(const FloatLanes *vertices, const Id *batch, Index count,
                                                     const Id *end) noexcept {
  constexpr Index ahead = 64;     // Corners.
  constexpr Id scattered = 4096;  // Vertices, between the same corners of neighbouring batches.
  if (end - batch < ahead + count || std::abs(batch[count] - batch[0]) < scattered) return;
#pragma GCC unroll 8
  for (Index k = 0; k < count; ++k) __builtin_prefetch(vertices + batch[ahead + k]);
}

/// Fills in the sides of a run of elements, and returns the tangled ones.
template <int D>
std::vector<Id> find_sides(const Mesh &mesh, const SideTables &tables, const Chunk &chunk,
                           std::uint8_t *sides) {
  const MeshData &data = mesh.data();
  const double *coordinates = data.coordinates.data();
  const Shape *shapes = data.shapes.data();
  const Id *corners = data.corners.data();
  const bool cartesian = data.system == CoordinateSystem::cartesian;
  const bool all_straight = cartesian && data.curving.empty();
  std::vector<Id> tangled;
  const auto decide = [&](Index element) {
    const Id *vertices = corners + data.corner_start[element];
    ProvenSign sign;
    if (all_straight || (cartesian && data.curving[element].basis == no_id))
      sign = straight_sign(shapes[element], CornerPoints<D>{coordinates, vertices});
    if (!sign) sign = general_sign<D>(mesh, element, tables.curved);
    if (!sign) tangled.push_back(static_cast<Id>(element));
    const Id flip = -static_cast<Id>(sign.value_or(0) < 0);
    sides[element] = static_cast<std::uint8_t>(sides_if_positive(shapes[element], vertices) ^ flip);
  };
  const FloatLanes *rounded = tables.vertices.empty() ? nullptr : tables.vertices.data();
  for (Index element = chunk.begin; element < chunk.end; element += batch_size) {
    const Shape *own = shapes + element;
    const Index count = std::min<Index>(batch_size, chunk.end - element);
    unsigned open = (1U << count) - 1;
    if (rounded != nullptr && count == batch_size && own[0] == own[1] && own[1] == own[2] &&
        own[2] == own[3]) {
      const Id *first = corners + data.corner_start[element];
      prefetch_vertices(rounded, first, data.corner_start[element + batch_size] - data.corner_start[element],
                        corners + length(data.corners));
      if (own[0] == Shape::hexahedron) open = hexahedron_sides(rounded, first, sides + element);
      if (own[0] == Shape::tetrahedron) open = tetrahedron_sides(rounded, first, sides + element);
    }
    for (; open != 0; open &= open - 1) decide(element + std::countr_zero(open));
  }
  return tangled;
}

}  // namespace

ElementSides element_sides(const Mesh &mesh) {
  static constexpr std::array in_space = {find_sides<1>, find_sides<2>, find_sides<3>};
  const MeshData &data = mesh.data();
  SideTables tables;
  for (const BasisPointer &basis : data.curved_bases) tables.curved.emplace_back(basis->space());
  if (mesh.dimension() == 3 && data.system == CoordinateSystem::cartesian && data.curving.empty())
    tables.vertices = rounded_vertices(data);
  ElementSides result{Array<std::uint8_t>(mesh.element_count()), {}};
  const Chunks chunks(mesh.element_count(), data.curving.empty() ? 16384 : 1024);
  std::vector<std::vector<Id>> tangled(chunks.size());
  parallel_for(chunks, [&](const Chunk &chunk) {
    tangled[chunk.number] = in_space[mesh.space_dimension() - 1](mesh, tables, chunk, result.sides.data());
  });
  for (const std::vector<Id> &more : tangled)
    result.tangled.insert(result.tangled.end(), more.begin(), more.end());
  return result;
}

}  // namespace ensmap
