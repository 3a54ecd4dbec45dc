#include "field/geometry.hpp"

#include <algorithm>
#include <map>

#include "core/parallel/loops.hpp"

namespace ensmap {
namespace {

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
            std::array<Point, 8> storage;
            const std::span<const Point> net = control_net(mesh, e, storage);
            parameters.clear();
            for (const Point &point : net) {
              for (int k = 0; k < dimension; ++k) parameters.push_back(point[k] - net[0][k]);
            }
            return std::span<const double>(parameters);
          }};
}

}  // namespace

const Geometry &Geometry::of(const Mesh &mesh) {
  require_coordinates(mesh.data(), "a position, a measure or a global derivative");
  return mesh.geometry().get([&] { return Geometry(mesh); });
}

Geometry::Geometry(const Mesh &mesh)
    : mesh_(&mesh), origins_(mesh.element_count()), coordinates_(relative_coordinates(mesh)) {
  std::array<Point, 8> storage{};
  for (Index e = 0; e < length(origins_); ++e) origins_[e] = control_net(mesh, e, storage)[0];
}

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
  struct Buffers {
    PointBlock block;
    Frames frames;
    Duals duals;
  };
  const auto buffers = std::make_unique_for_overwrite<Buffers>();
  auto &[block, frames, duals] = *buffers;
  const Kernels &vector = kernels();
  for (int p = 0; p < block_points; ++p) {
    for (int i = 0; i < 3; ++i) block.xi[i][p] = samples[p % 2][i];
  }
  for (Index first = begin; first < end; first += block_points / 2) {
    block.clear();
    for (Index e = first; e < std::min(end, first + block_points / 2); ++e) block.add_run(e, 2);
    evaluate(vector, block, 1, frames);
    vector.invert(mesh_->dimension(), frames, block.size(), duals);
    for (int run = 0; run < block.runs; ++run) {
      const Index e = first + run;
      const int p = 2 * run;
      const bool flat = std::isnan(duals[0][p]) && std::isnan(duals[0][p + 1]);
      inverses.kind[e] = flat ? Kind::flat : is_affine(*mesh_, e) ? Kind::affine : Kind::curved;
      for (int n = 0; n < inverses.stride; ++n) inverses.duals[e * inverses.stride + n] = duals[n][p];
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

}  // namespace ensmap
