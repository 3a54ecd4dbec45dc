#include "field/geometry.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/parallel/loops.hpp"
#include "mesh/geometry/geometry.hpp"
#include "mesh/geometry/point_algebra.hpp"

namespace ensmap {
namespace {

Array<Point> origins_of(const Mesh &mesh) {
  Array<Point> origins(mesh.element_count());
  std::array<Point, 8> room{};
  for (Index e = 0; e < length(origins); ++e) origins[e] = control_net(mesh, e, room)[0];
  return origins;
}

Piecewise relative_coordinates(const Mesh &mesh) {
  std::vector<BasisPointer> bases;
  std::map<std::pair<Shape, Orders>, Id> known;
  Array<Id> basis_of(mesh.element_count());
  for (Index e = 0; e < length(basis_of); ++e) {
    const BernsteinSpace space = geometry_space(mesh, e);
    const auto [place, is_new] = known.try_emplace({mesh.shape(e), space.degree}, length(bases));
    if (is_new) bases.push_back(bernstein_basis(mesh.shape(e), space));
    basis_of[e] = place->second;
  }
  const int dimension = mesh.space_dimension();
  return {bases, basis_of, dimension, [&](Index e, std::vector<double> &parameters) {
            std::array<Point, 8> room;
            const std::span<const Point> net = control_net(mesh, e, room);
            parameters.clear();
            for (const Point &point : net) {
              for (int k = 0; k < dimension; ++k) parameters.push_back(point[k] - net[0][k]);
            }
            return std::span<const double>(parameters);
          }};
}

}  // namespace

std::span<const Point> control_net(const Mesh &mesh, Index element, std::array<Point, 8> &room) noexcept {
  if (const std::span<const Point> curved = mesh.control_points(element); !curved.empty()) return curved;
  const std::span<const Id> corners = mesh.corners(element);
  const bool is_box = mesh.shape(element) == Shape::quadrilateral || mesh.shape(element) == Shape::hexahedron;
  for (Index k = 0; k < length(corners); ++k) {
    // A box's corners run round each square, and its coefficients row by row.
    const Id vertex = corners[is_box && k % 4 >= 2 ? k ^ 1 : k];
    room[k] = point_from(mesh.data().coordinates.data(), vertex, mesh.space_dimension());
  }
  return std::span(room).first(corners.size());
}

const Geometry &Geometry::of(const Mesh &mesh) {
  require_coordinates(mesh.data(), "a position, a measure or a global derivative");
  return mesh.geometry().get([&] { return Geometry(mesh); });
}

Geometry::Geometry(const Mesh &mesh)
    : mesh_(&mesh), origins_(origins_of(mesh)), coordinates_(relative_coordinates(mesh)) {}

void Geometry::evaluate(const Kernels &vector, const PointBlock &block, int order, Frames &frames) const {
  for (int k = 0; k < coordinates_.components(); ++k) {
    coordinates_.evaluate(vector, block, k, order, frames[k]);
    for (int run = 0; run < block.runs; ++run) {
      const double shift = origins_[block.element[run]][k];
      for (int p = block.start[run]; p < block.start[run + 1]; ++p) frames[k][0][p] += shift;
    }
  }
  for (int k = coordinates_.components(); k < 3; ++k) {
    const int rows = order == 0 ? 1 : order == 1 ? first_row(3) : length(frames[k].rows);
    for (int row = 0; row < rows; ++row) std::fill_n(frames[k][row], block.size() + max_lanes, 0.0);
  }
  if (mesh_->data().system == CoordinateSystem::cartesian) return;
  vector.to_cartesian(products_of(mesh_->data().system), mesh_->data().focus, mesh_->dimension(), order,
                      block.size(), frames);
}

/// An element is flat if its Jacobian is singular at two points in no special position.
void Geometry::classify(Index begin, Index end, Inverses &inverses) const {
  constexpr std::array<Point, 2> samples = {{{0.31, 0.23, 0.19}, {0.17, 0.41, 0.29}}};
  struct Room {
    PointBlock block;
    Frames frames;
    Duals duals;
  };
  const auto room = std::make_unique_for_overwrite<Room>();
  const Kernels &vector = kernels();
  for (int p = 0; p < block_points; ++p) {
    for (int i = 0; i < 3; ++i) room->block.xi[i][p] = samples[p % 2][i];
  }
  for (Index first = begin; first < end; first += block_points / 2) {
    room->block.clear();
    for (Index e = first; e < std::min(end, first + block_points / 2); ++e) room->block.add_run(e, 2);
    evaluate(vector, room->block, 1, room->frames);
    vector.invert(mesh_->dimension(), room->frames, room->block.size(), room->duals);
    for (int run = 0; run < room->block.runs; ++run) {
      const Index e = first + run;
      const int p = 2 * run;
      const bool flat = std::isnan(room->duals[0][p]) && std::isnan(room->duals[0][p + 1]);
      inverses.kind[e] = flat ? Kind::flat : is_affine(*mesh_, e) ? Kind::affine : Kind::curved;
      for (int n = 0; n < inverses.stride; ++n) inverses.duals[e * inverses.stride + n] = room->duals[n][p];
    }
  }
}

const Geometry::Inverses &Geometry::inverses() const {
  return inverses_.get([&] {
    Inverses result;
    result.stride = 3 * mesh_->dimension();
    result.kind.resize(mesh_->element_count());
    result.duals.resize(mesh_->element_count() * result.stride);
    parallel_for(mesh_->element_count(), 4096, [&](Index begin, Index end) { classify(begin, end, result); });
    result.any_flat = std::ranges::find(result.kind, Kind::flat) != result.kind.end();
    return result;
  });
}

double spanned_measure(const std::array<Point, 3> &vectors, int count) noexcept {
  if (count == 0) return 1;
  if (count == 1) return norm(vectors[0]);
  const Point normal = cross(vectors[0], vectors[1]);
  return count == 2 ? norm(normal) : std::abs(dot(normal, vectors[2]));
}

}  // namespace ensmap
