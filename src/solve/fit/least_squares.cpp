#include "solve/fit/least_squares.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/error.hpp"
#include "core/tolerances.hpp"
#include "field/evaluate.hpp"

namespace ensmap::solver {
namespace {

WeakForm smoothing_form(const Smoothing &smoothing) {
  WeakForm form;
  form.local = smoothing.local || (smoothing.first == 0 && smoothing.second == 0);
  if (smoothing.first > 0)
    form.integrals.push_back({ENSMAP_INTEGRAL_STIFFNESS, "", 1, {smoothing.first}, {}});
  if (smoothing.second > 0)
    form.integrals.push_back({ENSMAP_INTEGRAL_BENDING, "", 1, {smoothing.second}, {}});
  return form;
}

/// A function that the points meet only where it is zero to rounding is not determined by them.
std::vector<double> diagonal_floor(const SparseMap &map, double mean_weight) {
  constexpr double unseen = 1e-12;  // Of one point's share of the diagonal: a function below 1e-6 at all.
  std::vector<double> floor(map.columns());
  for (Index row = 0; row < map.rows(); ++row)
    map.for_each_entry(row, [&](Id j, double weight) {
      floor[j] = std::max(floor[j], unseen * mean_weight * weight * weight);
    });
  return floor;
}

/// Σ w ψ ψᵀ and Σ w y ψ over the points of one element after another.
class PointSums {
 public:
  PointSums(const Space &space, const FitData &data, const PointBatch &batch)
      : space_(space), data_(data), batch_(batch) {}

  LocalSystem operator()(Index block) {
    const Index element = block / space_.components();
    if (batch_.start[element] == batch_.start[element + 1]) return {};
    if (element != std::exchange(element_, element)) {
      const Index n = space_.basis(element).size();
      sums_.reset(n + space_.components(), n);
      for (Index first = batch_.start[element]; first < batch_.start[element + 1]; first += run)
        add(first, std::min(run, batch_.start[element + 1] - first));
    }
    return {sums_.view(), sums_.row(space_.basis(element).size() + block % space_.components()), true, true};
  }

 private:
  static constexpr Index run = 128;

  void add(Index first, Index count) {
    const Basis &basis = space_.basis(element_);
    const Index n = basis.size();
    const Index c = space_.components();
    const Index d = space_.mesh().dimension();
    functions_.resize(count * n);
    values_.resize(count * c);
    tabulate(basis, std::span(batch_.local).subspan(first * d, count * d), {functions_.data()});
    weighted_.reset(count, n);
    for (Index k = 0; k < count; ++k) {
      const Index point = batch_.points[first + k];
      const double weight = data_.weight(point);
      for (Index i = 0; i < n; ++i) weighted_.row(k)[i] = weight * functions_[k * n + i];
      for (Index i = 0; i < c; ++i) values_[k * c + i] = data_.values[point * c + i];
    }
    add_product(n, count, sums_.stride(), {functions_.data(), 1, n}, weighted_.row(0), sums_.row(0));
    add_product(c, count, sums_.stride(), {values_.data(), 1, c}, weighted_.row(0), sums_.row(n));
  }

  const Space &space_;
  const FitData &data_;
  const PointBatch &batch_;
  Index element_ = -1;
  std::vector<double> functions_, values_;
  Panel weighted_;
  Panel sums_;  ///< The matrix, then the load of each component.
};

}  // namespace

LeastSquares::LeastSquares(const MapPointer &map, const Smoothing &smoothing, double mean_weight,
                           Array<double> rest)
    : assembler_(map, Partition(map->space, true), ENSMAP_LAYOUT_CSR_UPPER),
      smoother_(smoothing_form(smoothing), map->space),
      rest_(std::move(rest)),
      matrix_(assembler_.zero_matrix()),
      smoothing_values_(matrix_.entries()),
      smoothing_load_(map->columns()),
      solver_(matrix_, dense_rounding, diagonal_floor(map->sparse(), mean_weight)) {
  if (smoother_.form().integrals.empty()) return;
  if (!rest_.empty()) map->apply_transpose(multiply_elements(smoother_, rest_), smoothing_load_);
  assemble(smoother_, assembler_, {smoothing_values_, smoothing_load_});
}

NormalEquations LeastSquares::accumulate(const FitData &data, Selection selection) const {
  const Space &space = smoother_.space();
  NormalEquations normal{std::vector<double>(matrix_.entries()), std::vector<double>(matrix_.rows()),
                         std::vector<bool>(space.mesh().element_count())};
  data.for_each_batch(space.mesh(), selection, [&](const PointBatch &batch) {
    const auto make_source = [&] {
      return [sums = std::make_shared<PointSums>(space, data, batch)](Index block) { return (*sums)(block); };
    };
    assembler_.add(0, assembler_.partition().count(), make_source, {normal.values, normal.load});
    for (Index k = 0; k < length(batch.points); ++k) {
      if (data.weight(batch.points[k]) > 0) normal.has_points[batch.elements[k]] = true;
    }
  });
  return normal;
}

FieldPointer LeastSquares::try_solve(const NormalEquations &normal, double factor) {
  std::vector<double> ensemble(normal.load);
  for (Index k = 0; k < matrix_.entries(); ++k)
    matrix_.value[k] = normal.values[k] + factor * smoothing_values_[k];
  for (Index j = 0; j < matrix_.rows(); ++j) ensemble[j] += factor * smoothing_load_[j];
  if (!solver_.solve(matrix_, ensemble)) return nullptr;
  return std::make_shared<const Field>(assembler_.map(), std::move(ensemble));
}

FieldPointer LeastSquares::solve(const NormalEquations &normal, double factor) {
  if (FieldPointer field = try_solve(normal, factor)) return field;
  const std::vector<Id> free = solver_.free_elements(matrix_, assembler_);
  std::vector<Id> empty;
  std::ranges::copy_if(free, std::back_inserter(empty),
                       [&](Id element) { return !normal.has_points[element]; });
  const auto &integrals = smoother_.form().integrals;
  const char *cure =
      integrals.empty() ? "Add smoothing or points, or use fewer parameters."
      : integrals[0].kind == ENSMAP_INTEGRAL_BENDING
          ? "Second derivatives do not smooth a linear function, nor a kink between C0 elements: "
            "smooth the first derivatives too, or add points."
          : "Each connected piece of the mesh needs a point, and smoothing must be neither lost "
            "beside the data nor swamp them.";
  fail(ENSMAP_ERROR_UNDERDETERMINED, "the fit is underdetermined: there are ",
       empty.empty() ? "too few points in and around " : "no points in ",
       name_elements(empty.empty() ? free : empty), ". ", cure);
}

double LeastSquares::roughness(Array<double> u) const {
  if (smoother_.form().integrals.empty()) return 0;
  for (Index row = 0; row < length(rest_); ++row) u[row] -= rest_[row];
  return std::inner_product(u.begin(), u.end(), multiply_elements(smoother_, u).begin(), 0.0);
}

double LeastSquares::balance(const NormalEquations &normal) const {
  double data = 0;
  double smoothing = 0;
  for (Index row = 0; row < matrix_.rows(); ++row) {
    data += normal.values[matrix_.start[row]];
    smoothing += smoothing_values_[matrix_.start[row]];
  }
  return data > 0 && smoothing > 0 ? data / smoothing : 1;
}

Choice cross_validate(int folds, double balance, const Trial &trial) {
  Choice best{balance, std::numeric_limits<double>::infinity()};
  const auto consider = [&](const std::vector<double> &factors) {
    std::vector<double> squares(factors.size());
    for (int fold = 0; fold < folds; ++fold) trial(fold, factors, squares);
    for (Index k = 0; k < length(factors); ++k) {
      if (squares[k] < best.squares) best = {factors[k], squares[k]};
    }
  };
  std::vector<double> grid;
  for (int decade = 10; decade >= -8; decade -= 2) grid.push_back(balance * std::pow(10.0, decade));
  consider(grid);
  for (const double decades : {1.0, 0.5, 0.25})
    consider({best.factor * std::pow(10.0, decades), best.factor / std::pow(10.0, decades)});
  return best;
}

}  // namespace ensmap::solver
