#include "solve/fit/fit_data.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/containers/buckets.hpp"
#include "core/error.hpp"
#include "field/evaluate.hpp"
#include "mesh/geometry/point_algebra.hpp"
#include "mesh/search/search.hpp"

namespace ensmap::solver {

// Each run of `folds` points is dealt round from an irregular start: folds are equal, and no grid repeats
// them.
bool Selection::has(Index point) const noexcept {
  if (folds == 0) return true;
  std::uint64_t mixed = static_cast<std::uint64_t>(point / folds) * 0x9E3779B97F4A7C15U;
  mixed = (mixed ^ (mixed >> 31U)) * 0xBF58476D1CE4E5B9U;
  return ((point + static_cast<Index>(mixed >> 40U)) % folds == fold) == inside;
}

double FitData::total_weight() const noexcept {
  return weights.empty() ? static_cast<double>(count) : std::accumulate(weights.begin(), weights.end(), 0.0);
}

namespace {

void find_locations(const Mesh &mesh, const FitData &data, std::span<const Index> points,
                    std::vector<Location> &found) {
  const bool local = !data.elements.empty();
  const int n = local ? mesh.dimension() : mesh.space_dimension();
  found.assign(points.size(), {});
  if (local) {
    for (Index k = 0; k < length(points); ++k) {
      found[k].element = static_cast<Id>(data.elements[points[k]] - data.base);
      std::copy_n(&data.coordinates[points[k] * n], n, found[k].xi.begin());
    }
    return;
  }
  Array<double> positions(length(points) * n);
  for (Index k = 0; k < length(points); ++k) {
    for (int i = 0; i < n; ++i) positions[k * n + i] = data.coordinates[points[k] * n + i];
  }
  locate(mesh, positions, found);
  for (Index k = 0; k < length(points); ++k) {
    if (found[k].inside || found[k].distance <= data.reach) continue;
    const Point position = point_from(positions.data(), k, n);
    fail(ENSMAP_ERROR_GEOMETRY, "point ", label(points[k]), " at ", brief(position, n),
         " is outside the mesh, ", found[k].distance, " from element ", label(found[k].element),
         ". Leave it out, or set a reach that covers it.");
  }
}

void sort_by_element(const Mesh &mesh, std::span<const Index> points, std::span<const Location> found,
                     PointBatch &batch) {
  const int n = mesh.dimension();
  batch.points.resize(points.size());
  batch.elements.resize(points.size());
  batch.local.resize(points.size() * n);
  const auto list = [&](const auto &put) {
    for (Index k = 0; k < length(points); ++k) put(found[k].element, k);
  };
  batch.start = sort_by_key(
      mesh.element_count(), list, [](Index /*total*/) {},
      [&](Index to, Index k) {
        batch.points[to] = points[k];
        batch.elements[to] = found[k].element;
        for (int i = 0; i < n; ++i) batch.local[to * n + i] = found[k].xi[i];
      });
}

}  // namespace

void FitData::for_each_batch(const Mesh &mesh, Selection selection,
                             const std::function<void(const PointBatch &)> &body) const {
  // Every batch visits every element, so it should bring several points for each.
  const Index size = std::max<Index>(65536, 4 * mesh.element_count());
  std::vector<Index> points;
  std::vector<Location> found;
  PointBatch batch;
  for (Index next = 0; next < count;) {
    report_progress("fitting", static_cast<double>(next) / static_cast<double>(count));
    for (points.clear(); next < count && length(points) < size; ++next) {
      if (selection.has(next)) points.push_back(next);
    }
    if (points.empty()) return;
    find_locations(mesh, *this, points, found);
    sort_by_element(mesh, points, found, batch);
    body(batch);
  }
}

void Misfit::add(double weight, double square) noexcept {
  if (weight == 0) return;
  ++points;
  squares += weight * square;
  largest = std::max(largest, std::sqrt(square));
}

Misfit misfit(const Field &field, const FitData &data, Selection selection, std::span<double> residuals) {
  const Index c = field.components();
  Misfit result;
  std::vector<double> fitted;
  data.for_each_batch(field.mesh(), selection, [&](const PointBatch &batch) {
    fitted.resize(batch.points.size() * c);
    evaluate(field, {batch.elements, batch.local}, false, {fitted.data()});
    for (Index k = 0; k < length(batch.points); ++k) {
      double square = 0;
      for (Index i = 0; i < c; ++i) {
        const double residual = fitted[k * c + i] - data.values[batch.points[k] * c + i];
        if (!residuals.empty()) residuals[batch.points[k] * c + i] = residual;
        square += residual * residual;
      }
      result.add(data.weight(batch.points[k]), square);
    }
  });
  return result;
}

}  // namespace ensmap::solver
