#pragma once
#include "linalg/factor/sparse_lu.hpp"
#include "map/map.hpp"

namespace ensmap {

/// What defines a factored map: S U is the leading part of the x with system x = inputsᵀ U.
struct FactorData {
  SparseMatrix system;  ///< Square.
  SparseMatrix inputs;  ///< A row for each ensemble parameter.
};

class LuFactor final : public Factor {
 public:
  /// `lu` factorises data.system, whose first `rows` unknowns are the result.
  LuFactor(FactorData data, SparseLu lu, Index rows);

  [[nodiscard]] const FactorData &data() const noexcept { return data_; }
  [[nodiscard]] Index columns() const override { return data_.inputs.rows(); }
  void apply(std::span<const double> ensemble, std::span<double> y) const override;
  void apply_transpose(std::span<const double> y, std::span<double> ensemble) const override;
  [[nodiscard]] SparseMap expanded() const override;

  /// The leading unknowns for a right-hand side of the whole system.
  [[nodiscard]] std::vector<double> solve(std::span<const double> b) const;

  /// S, if it is about as sparse as the system. Finding out takes linear time.
  [[nodiscard]] std::optional<SparseMap> expanded_if_sparse() const;

 private:
  /// Least squares and least norm add unknowns, and their system can be far worse conditioned than the
  /// result.
  [[nodiscard]] bool is_augmented() const noexcept { return lu_.size() > rows_; }
  [[nodiscard]] int refinements_needed() const;
  /// Nothing once the entries exceed `slack`, plus `per_column` for each column done.
  [[nodiscard]] std::optional<SparseMap> expand(double slack, double per_column) const;

  FactorData data_;
  SparseLu lu_;
  Index rows_;
  int refinements_ = 0;  ///< Steps of iterative refinement in each product.
};

[[nodiscard]] const FactorData &factor_data(const Factor &factor);

/// Factorises saved data again. Fails with ENSMAP_ERROR_FORMAT if they define no map with so many rows.
[[nodiscard]] std::shared_ptr<const Factor> restore_factor(FactorData data, Index rows);

}  // namespace ensmap
