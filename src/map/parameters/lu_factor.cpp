#include "map/parameters/lu_factor.hpp"

#include <functional>

#include "core/error.hpp"
#include "core/random.hpp"
#include "linalg/sparse/sparse_algebra.hpp"

namespace ensmap {
namespace {

bool repeats_a_column(const SparseMatrix &a) {
  std::vector<Index> last_row(a.columns, -1);
  for (Index row = 0; row < a.rows(); ++row) {
    for (const Id column : row_columns(a, row)) {
      if (std::exchange(last_row[column], row) == row) return true;
    }
  }
  return false;
}

constexpr int most_refinements = 3;
/// Relative to the solution: a correction that no longer matters.
constexpr double settled = 1e-12;

/// What to add to x so that A x = b, or Aᵀ x = b, from a residual in extended precision.
Array<double> correction(const SparseMatrix &a, const SparseLu &lu, std::span<const double> b,
                         std::span<const double> x, bool transpose) {
  std::vector<Wide> residual(b.begin(), b.end());
  for (Index row = 0; row < a.rows(); ++row) {
    for (Index k = a.start[row]; k < a.start[row + 1]; ++k) {
      residual[transpose ? a.index[k] : row] -= Wide{a.value[k]} * x[transpose ? row : a.index[k]];
    }
  }
  Array<double> change(residual.begin(), residual.end());
  transpose ? lu.solve_transpose(change) : lu.solve(change);
  return change;
}

/// Replaces b with the solution.
void solve_refined(const SparseMatrix &a, const SparseLu &lu, std::span<double> b, int steps,
                   bool transpose) {
  const std::vector<double> given(b.begin(), steps > 0 ? b.end() : b.begin());
  transpose ? lu.solve_transpose(b) : lu.solve(b);
  for (int step = 0; step < steps; ++step)
    std::ranges::transform(b, correction(a, lu, given, b, transpose), b.begin(), std::plus{});
}

/// The same for sparse right-hand sides, in time that depends only on the entries that arise.
class RefiningSolver {
 public:
  RefiningSolver(const SparseMatrix &a, const SparseLu &lu, int steps)
      : solver_(lu),
        steps_(steps),
        by_columns_(steps > 0 ? transposed(a) : SparseMatrix()),
        residual_(by_columns_.rows()) {}

  void add(Id row, double value) {
    solver_.add(row, value);
    if (steps_ > 0) add_to_residual(row, value);
  }

  /// Appends the unknowns below `out.columns` as a row, and returns the work of the first solution.
  Index solve(SparseMatrix &out) {
    if (steps_ == 0) return solver_.solve(out);
    SparseMatrix parts;
    parts.columns = by_columns_.rows();
    const Index work = solver_.solve(parts);
    for (int step = 0; step < steps_; ++step) {
      for (Index k = parts.start[step]; k < parts.start[step + 1]; ++k)
        subtract(parts.index[k], parts.value[k]);
      for (const Id row : touched_) solver_.add(row, static_cast<double>(residual_[row].value));
      solver_.solve(parts);
    }
    for (const Id row : touched_) residual_[row] = {};
    touched_.clear();
    for (Index k = 0; k < parts.entries(); ++k) {
      if (parts.index[k] < out.columns) sum_.add(parts.index[k], parts.value[k]);
    }
    sum_.end_row(out);
    return work;
  }

 private:
  struct Residual {
    Wide value = 0;
    bool touched = false;
  };

  void add_to_residual(Id row, Wide value) {
    if (!std::exchange(residual_[row].touched, true)) touched_.push_back(row);
    residual_[row].value += value;
  }

  void subtract(Id unknown, Wide value) {
    for (Index k = by_columns_.start[unknown]; k < by_columns_.start[unknown + 1]; ++k)
      add_to_residual(by_columns_.index[k], -value * by_columns_.value[k]);
  }

  SparseLu::SparseSolver solver_;
  int steps_;
  SparseMatrix by_columns_;
  std::vector<Residual> residual_;
  std::vector<Id> touched_;
  RowSum sum_;
};

}  // namespace

LuFactor::LuFactor(FactorData data, SparseLu lu, Index rows)
    : data_(std::move(data)), lu_(std::move(lu)), rows_(rows) {
  if (is_augmented() && columns() > 0) refinements_ = refinements_needed();
}

/// Refines one solution until its corrections no longer matter.
int LuFactor::refinements_needed() const {
  Array<double> b(lu_.size(), 0.0);
  for (Index k = 0; k < columns(); ++k)
    add_row(data_.inputs, k, pseudo_random_nonzero(k) * unit_scale(largest(row_values(data_.inputs, k))), b);
  Array<double> x = b;
  lu_.solve(x);
  for (int steps = 0; steps < most_refinements; ++steps) {
    const Array<double> change = correction(data_.system, lu_, b, x, false);
    if (largest(std::span(change).first(rows_)) <= settled * largest(std::span(x).first(rows_))) return steps;
    std::ranges::transform(x, change, x.begin(), std::plus{});
  }
  return most_refinements;
}

std::vector<double> LuFactor::solve(std::span<const double> b) const {
  std::vector<double> x(b.begin(), b.end());
  if (largest(b) != 0) solve_refined(data_.system, lu_, x, is_augmented() ? most_refinements : 0, false);
  x.resize(rows_);
  return x;
}

void LuFactor::apply(std::span<const double> ensemble, std::span<double> y) const {
  Array<double> x(lu_.size(), 0.0);
  for (Index k = 0; k < columns(); ++k) add_row(data_.inputs, k, ensemble[k], x);
  solve_refined(data_.system, lu_, x, refinements_, false);
  std::copy_n(x.begin(), rows_, y.begin());
}

void LuFactor::apply_transpose(std::span<const double> y, std::span<double> ensemble) const {
  Array<double> x(lu_.size(), 0.0);
  std::ranges::copy(y, x.begin());
  solve_refined(data_.system, lu_, x, refinements_, true);
  for (Index k = 0; k < columns(); ++k) ensemble[k] = dot(data_.inputs, k, x);
}

std::optional<SparseMap> LuFactor::expand(double slack, double per_column) const {
  const SparseMatrix &inputs = data_.inputs;
  RefiningSolver solver(data_.system, lu_, refinements_);
  SparseMatrix by_columns;
  by_columns.columns = rows_;
  Index work = 0;
  for (Index column = 0; column < columns(); ++column) {
    const double scale = unit_scale(largest(row_values(inputs, column)));
    for (Index k = inputs.start[column]; k < inputs.start[column + 1]; ++k) {
      solver.add(inputs.index[k], scale * inputs.value[k]);
    }
    work += solver.solve(by_columns);
    drop_noise_of_last_row(by_columns);
    for (double &value : row_values(by_columns, column)) value /= scale;
    const double allowed = slack + per_column * static_cast<double>(column);
    if (static_cast<double>(std::max(by_columns.entries(), work / 256)) > allowed) return std::nullopt;
    if (column % 4096 == 0)
      report_progress("expanding the map", static_cast<double>(column) / static_cast<double>(columns()));
  }
  return SparseMap::from_rows(transposed(by_columns));
}

std::optional<SparseMap> LuFactor::expanded_if_sparse() const {
  constexpr double always_affordable = 1e5;  // Entries.
  const auto entries = static_cast<double>(data_.system.entries());
  return expand(always_affordable + 2 * static_cast<double>(rows_),
                4 * entries / static_cast<double>(std::max<Index>(1, columns())));
}

SparseMap LuFactor::expanded() const {
  // Judged by the columns so far, so that a map far past the limit is refused at once.
  constexpr double limit = 2e8;
  std::optional<SparseMap> map =
      expand(0.1 * limit, limit / static_cast<double>(std::max<Index>(1, columns())));
  if (!map) {
    fail(ENSMAP_ERROR_LIMIT, "this map is kept as a factorisation, and expanding it would take more than ",
         static_cast<Index>(limit), " entries. Apply it instead, or let the library choose the parameters.");
  }
  return std::move(*map);
}

const FactorData &factor_data(const Factor &factor) { return dynamic_cast<const LuFactor &>(factor).data(); }

std::shared_ptr<const Factor> restore_factor(FactorData data, Index rows) {
  const Index size = data.system.rows();
  std::optional<SparseLu> lu;
  if (data.system.columns == size && data.inputs.columns == size && rows <= size &&
      !repeats_a_column(data.system)) {
    lu = SparseLu::factorise(data.system);
  }
  if (!lu) fail(ENSMAP_ERROR_FORMAT, "the factored part of the map is not a square system with a solution.");
  return std::make_shared<const LuFactor>(std::move(data), std::move(*lu), rows);
}

}  // namespace ensmap
