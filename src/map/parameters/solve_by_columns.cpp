#include "core/error.hpp"
#include "linalg/factor/least_squares.hpp"
#include "linalg/sparse/sparse_algebra.hpp"
#include "map/parameters/solution.hpp"

// A least-squares solution on the independent columns, then a second one along the null space for the least
// norm: a complete orthogonal decomposition. One QR alone does not give the pseudoinverse.
namespace ensmap {
namespace {

constexpr Index most_dense_entries = 4'000'000;
/// Relative to the lightest row: beyond this, weighted least squares by these methods loses half its digits.
constexpr double most_weight = 1e6;
constexpr Index most_entries = 200'000'000;

LeastSquares factorised(SparseMatrix a, ensmap_method method) {
  if (method == ENSMAP_METHOD_QR) return LeastSquares::by_qr(std::move(a));
  if (method == ENSMAP_METHOD_SVD) {
    if (a.rows() * a.columns <= most_dense_entries) return LeastSquares::by_svd(std::move(a));
    fail(ENSMAP_ERROR_METHOD, "the method \"svd\" is dense, and takes at most ", most_dense_entries,
         " entries, but this system is ", a.rows(), " by ", a.columns, ". Use \"auto\" or \"qr\".");
  }
  std::optional<LeastSquares> solver = LeastSquares::by_normal_equations(std::move(a));
  if (!solver) {
    fail(ENSMAP_ERROR_METHOD,
         "the method \"normal-equations\" squares the condition of the system, which makes "
         "this one singular to rounding. Use \"auto\" or \"qr\".");
  }
  return std::move(*solver);
}

class ColumnSolver {
 public:
  ColumnSolver(const SparseMap &z, const Restriction &system, const Plan &plan, ensmap_method method)
      : z_(z),
        system_(system),
        plan_(plan),
        weights_(weights_of(system, plan)),
        fit_(factorised(scaled_rows(select_columns(system.matrix(), plan.columns), weights_), method)) {
    null_space_.columns = z.columns();
    const SparseMatrix by_columns = transposed(system.matrix());
    for (const Id column : plan.free) {
      std::vector<double> b(system.equations.size());
      add_row(by_columns, column, -1, b);
      std::vector<double> y = fit(b);
      y[column] = 1;
      append_column(null_space_, y);
    }
    if (plan.minimum_norm) shrink_ = factorised(product(z.expanded(), transposed(null_space_)), method);
  }

  Solution solve() {
    Solution solution;
    SparseMatrix by_columns;
    by_columns.columns = z_.columns();
    for (Index row = 0; row < system_.parameters; ++row) {
      report_progress("solving", static_cast<double>(row) / static_cast<double>(system_.parameters));
      std::vector<double> b(system_.equations.size());
      b[row] = 1;
      append_column(by_columns, least_norm(fit(b), false));
      const double growth = largest(row_values(by_columns, row));
      if (!(growth <= solution.growth.factor)) solution.growth = {growth, row};
      for (double &value : row_values(by_columns, row)) value *= system_.scale[row];
    }
    for (Index k = 0; k < null_space_.rows() && !plan_.minimum_norm; ++k) {
      push_row(by_columns, null_space_, k);
      by_columns.end_row();
    }
    solution.s = SparseMap::from_rows(transposed(by_columns));
    solution.particular = least_norm(fit(system_.equations.constants), true);
    return solution;
  }

 private:
  static std::vector<double> weights_of(const Restriction &system, const Plan &plan) {
    std::vector<double> weights = plan.weights(system.equations.size());
    if (largest(weights) > most_weight) {
      fail(ENSMAP_ERROR_METHOD,
           "this method loses its accuracy where the weights of conflicting equations are ", largest(weights),
           " apart. Use \"auto\".");
    }
    return weights;
  }

  static void append_column(SparseMatrix &by_columns, std::span<const double> y) {
    for (Index j = 0; j < length(y); ++j) {
      if (y[j] != 0) by_columns.push(j, y[j]);
    }
    by_columns.end_row();
    drop_noise_of_last_row(by_columns);
    if (by_columns.entries() > most_entries) {
      fail(ENSMAP_ERROR_METHOD, "this method would store more than ", most_entries,
           " entries. Use \"auto\".");
    }
  }

  /// The best y whose free entries are 0.
  [[nodiscard]] std::vector<double> fit(std::span<const double> b) const {
    std::vector<double> weighted_b(b.size());
    for (Index row = 0; row < length(b); ++row) weighted_b[row] = weights_[row] * b[row];
    const std::vector<double> x = fit_.solve(weighted_b);
    std::vector<double> y(z_.columns());
    for (Index k = 0; k < length(x); ++k) y[plan_.columns[k]] = x[k];
    return y;
  }

  [[nodiscard]] std::vector<double> least_norm(std::vector<double> y, bool with_offset) const {
    if (!shrink_) return y;
    std::vector<double> u(z_.rows());
    z_.apply(y, u, with_offset);
    const std::vector<double> amounts = shrink_->solve(u);
    for (Index k = 0; k < length(amounts); ++k) add_row(null_space_, k, -amounts[k], y);
    return y;
  }

  const SparseMap &z_;
  const Restriction &system_;
  const Plan &plan_;
  std::vector<double> weights_;
  LeastSquares fit_;
  SparseMatrix null_space_;  ///< A row for each free column.
  std::optional<LeastSquares> shrink_;
};

}  // namespace

Solution solve_by_columns(const SparseMap &z, const Restriction &system, const Plan &plan,
                          ensmap_method method) {
  return ColumnSolver(z, system, plan, method).solve();
}

}  // namespace ensmap
