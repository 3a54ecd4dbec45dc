#include "solve/fit/least_squares.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/error.hpp"
#include "core/tolerances.hpp"
#include "field/evaluate.hpp"
#include "linalg/dense/largest.hpp"
#include "solve/fit/extrapolation.hpp"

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

/// Sets V and the matrix. A term whose trace would be more than `most` times the data's has that trace at
/// most, shared equally among the elements.
void LeastSquares::weigh(const NormalEquations &normal, double factor, double most) {
  const double data = trace(normal.values);
  std::ranges::copy(normal.values, matrix_.value.begin());
  weights_.clear();
  is_capped_ = false;
  for (const SmoothingTerm &term : terms_) {
    const double size = trace(term.values());
    const double whole = size > 0 ? factor * term.weight() : 0;
    std::vector<double> &weights = weights_.emplace_back(normal.has_points.size(), whole);
    const double cap = whole > 0 ? most * (data > 0 ? data / size : 1) : 0;
    if (whole <= cap) {
      for (Index k = 0; k < matrix_.entries(); ++k) matrix_.value[k] += whole * term.values()[k];
      continue;
    }
    is_capped_ = true;
    const std::span<const double> traces = term.traces();
    const double mean =
        std::accumulate(traces.begin(), traces.end(), 0.0) / static_cast<double>(traces.size());
    for (Index e = 0; e < length(traces); ++e)
      weights[e] = traces[e] > 0 ? std::min(whole, cap * (mean / traces[e])) : 0;
    term.add_matrix(assembler_, weights, matrix_.value);
  }
}

/// b, with the smoothing's share for the weights V.
std::vector<double> LeastSquares::load(const NormalEquations &normal) const {
  std::vector<double> sum(normal.load);
  const Map &map = *map_.sparse;
  for (Index t = 0; t < length(terms_); ++t) {
    if (!is_capped_) {
      for (Index j = 0; j < length(sum); ++j) sum[j] += weights_[t][0] * terms_[t].load()[j];
      continue;
    }
    Array<double> element_forces(map.rows());
    std::vector<double> forces(sum.size());
    terms_[t].apply(weights_[t], offset_of(map.sparse()), element_forces);
    map.apply_transpose(element_forces, forces);
    std::ranges::transform(sum, forces, sum.begin(), std::minus());
  }
  return sum;
}

/// With the largest V that leaves the matrix definite, since the multipliers converge faster for it. A fit
/// is unique with any weight if it is with one, so the verdict is that of the balanced matrix.
bool LeastSquares::factorise(const NormalEquations &normal, double factor) {
  constexpr double heaviest = 1e12;  // Of the data's trace: it keeps three or four of their digits.
  constexpr double lighter = 1e-2;
  const auto holds = [&](double most) {
    weigh(normal, factor, most);
    return std::isfinite(largest(matrix_.value)) && solver_.factorise(matrix_);
  };
  const double data = trace(normal.values);
  double ratio = 0;
  for (const SmoothingTerm &term : terms_)
    ratio = std::max(ratio, factor * term.weight() * (trace(term.values()) / data));
  // Constraints may hold all that the smoothing leaves free, and then the data need not be in sight.
  if (ratio > heaviest && holds(HUGE_VAL) && solver_.least_eigenvalue() > 1 / heaviest) return true;
  if (holds(heaviest)) return true;
  ratio = std::min(ratio, heaviest);
  if (ratio <= 1 || !holds(1)) return false;
  while (ratio > 1) {
    ratio = std::max(lighter * ratio, 1.0);
    if (holds(ratio)) return true;
  }
  return false;
}

/// Advances a state, which is U and then σ for each term as element forces, and returns the step in U.
std::vector<double> LeastSquares::advance(const NormalEquations &normal, double factor,
                                          std::span<double> state) const {
  const Map &map = *map_.sparse;
  const Index n = map.columns();
  const std::span<double> unknowns = state.first(n);
  Array<double> u(map.rows());
  Array<double> element_forces(map.rows());
  Array<double> total(map.rows(), 0);
  set_sums(map_.sums, unknowns);
  map.apply(unknowns, u);
  for (Index t = 0; t < length(terms_); ++t) {
    terms_[t].apply(weights_[t], u, element_forces);
    const std::span<double> multipliers = state.subspan(n + t * map.rows(), map.rows());
    for (Index e = 0; e < length(weights_[t]); ++e) {
      const double beyond = weights_[t][e] > 0 ? 1 - weights_[t][e] / (factor * terms_[t].weight()) : 0;
      for (Index row = map.space->row(e); row < map.space->row(e + 1); ++row) {
        multipliers[row] = beyond * (multipliers[row] + element_forces[row]);
        total[row] += element_forces[row] + multipliers[row];
      }
    }
  }
  std::vector<double> step(n);
  map.apply_transpose(total, step);
  std::ranges::transform(normal.load, step, step.begin(), std::minus());
  subtract_product(matrix_, normal.values, unknowns, step);
  solver_.solve(step);
  std::ranges::transform(unknowns, step, unknowns.begin(), std::plus());
  return step;
}

/// Iterates until the steps are rounding or stop shrinking, and returns an estimate of the error, relative to
/// the field. On a very fine mesh V S hardly feels the smoothest modes, so those are extrapolated.
double LeastSquares::refine(const NormalEquations &normal, double factor, std::span<double> unknowns) const {
  constexpr int max_cycles = 40;
  constexpr Index cycle_length = 12;
  constexpr int patience = 3;        // Steps or cycles in a row that are no smaller than an earlier one.
  constexpr double harmless = 1e-9;  // Of the field: a step that is noise if it does not shrink.
  const Map &map = *map_.sparse;
  Array<double> u(map.rows());
  map.apply(unknowns, u);
  // A fit may be 0 although its data are not. Its rounding is then relative to them.
  double loads = 0;
  for (const double load : normal.load) loads += std::abs(load);
  const double scale = std::max(largest(u), loads > 0 ? loads / trace(normal.values) : 0);
  if (scale == 0) return 0;
  const auto size_of = [&](std::span<const double> change) {
    map.apply(change.first(unknowns.size()), u, false);
    return largest(u) / scale;
  };

  std::vector<double> state(unknowns.size() + terms_.size() * map.rows());
  std::ranges::copy(unknowns, state.begin());
  double error = HUGE_VAL;
  for (int cycle = 0, idle_cycles = 0; cycle < max_cycles && idle_cycles < patience && error > harmless;
       ++cycle) {
    report_progress("refining the fit", static_cast<double>(cycle) / max_cycles);
    Extrapolation history;
    double least = HUGE_VAL;
    for (int idle = 0; history.count() < cycle_length;) {
      const std::vector<double> step = advance(normal, factor, state);
      const double size = size_of(step);
      idle = size < least ? 0 : idle + 1;
      least = std::min(least, size);
      if (!std::isfinite(size)) return size;
      if (cycle == 0 && (size <= dense_rounding || (idle >= patience && size <= harmless))) {
        std::copy_n(state.begin(), unknowns.size(), unknowns.begin());
        return size;
      }
      history.add(state, step);
    }
    const std::vector<double> jump = history.jump();
    std::ranges::transform(state, jump, state.begin(), std::plus());
    const double moved = std::max(least, size_of(jump));
    idle_cycles = moved < error ? 0 : idle_cycles + 1;
    if (idle_cycles > 0) continue;
    error = moved;
    std::copy_n(state.begin(), unknowns.size(), unknowns.begin());
  }
  return error;
}

FieldPointer LeastSquares::try_solve(const NormalEquations &normal, double factor, bool is_trial) {
  constexpr double well_conditioned = 1e-6;           // The least eigenvalue with which ten digits are safe.
  constexpr double converged = 1e-7, useless = 1e-5;  // Of the field.
  if (!factorise(normal, factor)) return nullptr;
  std::vector<double> unknowns = load(normal);
  solver_.solve(unknowns);
  if (is_capped_ || (!is_trial && !terms_.empty() && solver_.least_eigenvalue() < well_conditioned)) {
    const double error = refine(normal, factor, unknowns);
    if (!(error <= converged) && !is_trial) {
      const std::string fault =
          cat("the smoothing is too heavy for so fine a mesh: the fit has an error of ", error,
              " of its size, or more. Use fewer elements, which such smoothing does not need.");
      if (!(error <= useless)) fail(ENSMAP_ERROR_LIMIT, fault);
      if (Warnings unkept; !std::exchange(has_warned_, true)) warn(unkept, fault);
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
  for (Index t = 0; t < length(terms_); ++t) sum += terms_[t].apply(weights_[t], u, forces);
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
