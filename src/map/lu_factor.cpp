#include "map/lu_factor.hpp"

#include "core/error.hpp"
#include "linalg/sparse_algebra.hpp"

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

}  // namespace

void LuFactor::apply(std::span<const double> ensemble, std::span<double> y) const {
  Array<double> x(lu_.size(), 0.0);
  for (Index k = 0; k < columns(); ++k) add_row(data_.inputs, k, ensemble[k], x);
  lu_.solve(x);
  std::copy_n(x.begin(), rows_, y.begin());
}

void LuFactor::apply_transpose(std::span<const double> y, std::span<double> ensemble) const {
  Array<double> x(lu_.size(), 0.0);
  std::ranges::copy(y, x.begin());
  lu_.solve_transpose(x);
  for (Index k = 0; k < columns(); ++k) ensemble[k] = dot(data_.inputs, k, x);
}

std::optional<SparseMap> LuFactor::expand(double slack, double per_column) const {
  const SparseMatrix &inputs = data_.inputs;
  SparseLu::SparseSolver solver(lu_);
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
  const auto entries = static_cast<double>(data_.system.entries());
  return expand(1e5 + 2 * static_cast<double>(rows_),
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
