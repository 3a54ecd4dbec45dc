#include "solve/fit/least_squares.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/error.hpp"
#include "core/tolerances.hpp"
#include "field/evaluate.hpp"
#include "linalg/dense/largest.hpp"

namespace ensmap::solver {
namespace {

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
    : map_(map),
      assembler_(map_.sparse, Partition(map->space, true), ENSMAP_LAYOUT_CSR_UPPER),
      rest_(std::move(rest)),
      matrix_(assembler_.zero_matrix()),
      solver_(matrix_, map_.sums, dense_rounding, diagonal_floor(map_.sparse->sparse(), mean_weight)) {
  if (smoothing.first > 0)
    terms_.emplace_back(ENSMAP_INTEGRAL_STIFFNESS, smoothing.first, smoothing.local, assembler_, rest_);
  if (smoothing.second > 0)
    terms_.emplace_back(ENSMAP_INTEGRAL_BENDING, smoothing.second, smoothing.local, assembler_, rest_);
}

NormalEquations LeastSquares::accumulate(const FitData &data, Selection selection) const {
  const Space &space = *map_.whole->space;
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

double LeastSquares::trace(std::span<const double> values) const {
  double sum = 0;
  for (Index row = 0; row < matrix_.rows(); ++row) sum += values[matrix_.start[row]];
  return sum;
}

/// With no term's trace more than `most` times the data's.
bool LeastSquares::factorise(const NormalEquations &normal, double factor, double most) {
  const double data = trace(normal.values);
  std::ranges::copy(normal.values, matrix_.value.begin());
  weights_.clear();
  is_capped_ = false;
  for (const SmoothingTerm &term : terms_) {
    const double size = trace(term.values());
    const double cap = size > 0 ? most * (data > 0 ? data / size : 1) : 0;
    weights_.push_back(std::min(factor * term.weight(), cap));
    is_capped_ = is_capped_ || (size > 0 && cap < factor * term.weight());
    for (Index k = 0; k < matrix_.entries(); ++k) matrix_.value[k] += weights_.back() * term.values()[k];
  }
  return solver_.factorise(matrix_);
}

/// With the largest V that leaves the matrix definite, since the multipliers converge faster for it. A fit
/// is unique with any weight if it is with one, so the verdict is that of the balanced matrix.
bool LeastSquares::factorise(const NormalEquations &normal, double factor) {
  constexpr double heaviest = 1e12;  // Of the data's trace: it keeps three or four of their digits.
  constexpr double lighter = 1e-2;
  if (factorise(normal, factor, heaviest)) return true;
  const double data = trace(normal.values);
  double ratio = 0;
  for (Index t = 0; t < length(terms_) && data > 0; ++t)
    ratio = std::max(ratio, weights_[t] * trace(terms_[t].values()) / data);
  if (ratio <= 1 || !factorise(normal, factor, 1)) return false;
  while (ratio > 1) {
    ratio = std::max(lighter * ratio, 1.0);
    if (factorise(normal, factor, ratio)) return true;
  }
  return false;
}

/// Iterates until the steps are rounding or stop shrinking. Returns the last, relative to the field.
double LeastSquares::refine(const NormalEquations &normal, double factor, std::span<double> unknowns) const {
  constexpr int max_steps = 3000;
  constexpr int patience = 3;         // Steps in a row that make no progress.
  constexpr double progress = 0.998;  // Of the least step so far.
  const Map &map = *map_.sparse;
  std::vector<std::vector<double>> multipliers(terms_.size(), std::vector<double>(unknowns.size()));
  std::vector<double> force(unknowns.size());
  Array<double> u(map.rows());
  Array<double> work(map.rows());
  // A fit may be 0 although its data are not. Its rounding is then relative to them.
  double loads = 0;
  for (const double load : normal.load) loads += std::abs(load);
  const double typical = loads > 0 ? loads / trace(normal.values) : 0;
  double least = HUGE_VAL;
  double size = 0;
  for (int count = 0, idle = 0; count < max_steps && idle < patience && least > dense_rounding; ++count) {
    report_progress("refining the fit", static_cast<double>(count) / max_steps);
    set_sums(map_.sums, unknowns);
    map.apply(unknowns, u);
    std::vector<double> step(normal.load);
    subtract_product(matrix_, normal.values, unknowns, step);
    for (Index t = 0; t < length(terms_); ++t) {
      if (weights_[t] == 0) continue;
      terms_[t].apply(u, work);
      map.apply_transpose(work, force);
      const double beyond = 1 - weights_[t] / (factor * terms_[t].weight());
      for (Index j = 0; j < length(step); ++j) {
        multipliers[t][j] = beyond * (multipliers[t][j] + weights_[t] * force[j]);
        step[j] -= weights_[t] * force[j] + multipliers[t][j];
      }
    }
    solver_.solve(step);
    std::ranges::transform(unknowns, step, unknowns.begin(), std::plus());
    map.apply(step, work, false);
    const double change = largest(work);
    size = change == 0 ? 0 : change / std::max({largest(u), change, typical});
    idle = size < progress * least ? 0 : idle + 1;
    least = std::min(least, size);
  }
  return size;
}

FieldPointer LeastSquares::try_solve(const NormalEquations &normal, double factor, bool is_trial) {
  constexpr double well_conditioned = 1e-6;  // The least eigenvalue with which ten digits are safe.
  constexpr double converged = 1e-8;         // Of the field: the last step.
  if (!factorise(normal, factor)) return nullptr;
  std::vector<double> unknowns(normal.load);
  for (Index t = 0; t < length(terms_); ++t) {
    for (Index j = 0; j < matrix_.rows(); ++j) unknowns[j] += weights_[t] * terms_[t].load()[j];
  }
  solver_.solve(unknowns);
  if (is_capped_ || (!is_trial && !terms_.empty() && solver_.least_eigenvalue() < well_conditioned)) {
    const double step = refine(normal, factor, unknowns);
    if (!(step <= converged) && !is_trial && !std::exchange(has_warned_, true)) {
      Warnings unkept;
      warn(unkept,
           cat("the smoothing is so heavy for so fine a mesh that the fit has not converged: its last "
               "step was ",
               step, " of the field. Use fewer elements, which such smoothing does not need."));
    }
  }
  unknowns.resize(map_.whole->columns());
  return std::make_shared<const Field>(map_.whole, std::move(unknowns));
}

FieldPointer LeastSquares::solve(const NormalEquations &normal, double factor) {
  if (FieldPointer field = try_solve(normal, factor, false)) return field;
  const std::vector<Id> free = solver_.free_elements(matrix_, assembler_);
  std::vector<Id> empty;
  std::ranges::copy_if(free, std::back_inserter(empty),
                       [&](Id element) { return !normal.has_points[element]; });
  const char *cure =
      terms_.empty() ? "Add smoothing or points, or use fewer parameters."
      : terms_[0].bends()
          ? "Second derivatives do not smooth a linear function, nor a kink between C0 elements: "
            "smooth the first derivatives too, or add points."
          : "Each connected piece of the mesh needs a point, and smoothing must not be lost beside the data.";
  fail(ENSMAP_ERROR_UNDERDETERMINED, "the fit is underdetermined: there are ",
       empty.empty() ? "too few points in and around " : "no points in ",
       name_elements(empty.empty() ? free : empty), ". ", cure);
}

double LeastSquares::roughness(std::span<const double> u) const {
  Array<double> forces(u.size());
  double sum = 0;
  for (Index t = 0; t < length(terms_); ++t) sum += weights_[t] * terms_[t].apply(u, forces);
  return sum;
}

double LeastSquares::balance(const NormalEquations &normal) const {
  const double data = trace(normal.values);
  double smoothing = 0;
  for (const SmoothingTerm &term : terms_) smoothing += term.weight() * trace(term.values());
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
