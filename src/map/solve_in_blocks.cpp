

#include "linalg/sparse_algebra.hpp"
#include "map/solution.hpp"

// With independent rows I, independent columns J and slack D, the unknowns y, λ, s and μ satisfy
//
//   A y + D λ = b,    A_Jᵀ λ = 0              least squares; without it, A_I y = b_I
//   Z y - s = -u_c,   Zᵀ s + A_Iᵀ μ = 0       least norm; without it, the free y are parameters
//
// No product such as AᵀA is formed, and the block triangular form finds the parts that need neither.
namespace ensmap {
namespace {

/// Weighs the diagonal blocks down so that pivots come from A and Z. Pivoting on the diagonal would amount to
/// the normal equations.
constexpr double diagonal = 0x1p-10;

class SquareSystem {
 public:
  SquareSystem(const SparseMap &z, const Restriction &system, const Plan &plan)
      : system_(system), plan_(plan) {
    matrix().columns = z.columns();
    add_user_rows();
    if (!plan.slack.empty()) add_least_squares();
    if (plan.minimum_norm) {
      add_least_norm(z);
    } else {
      add_free_parameters();
    }
    data_.inputs.columns = matrix().columns;
  }

  std::optional<Solution> solve() {
    std::optional<SparseLu> lu = SparseLu::factorise(matrix());
    if (!lu) return std::nullopt;
    const Index n = system_.matrix().columns;
    Solution solution;
    solution.growth = lu->growth(plan_.slack.empty() ? length(plan_.rows) : system_.equations.size(), n);
    if (plan_.slack.empty() && !plan_.rows.empty()) solution.growth.row = plan_.rows[solution.growth.row];
    if (largest(constants_) != 0) lu->solve(constants_);
    constants_.resize(n);
    solution.particular = std::move(constants_);
    solution.factor = std::make_shared<const LuFactor>(std::move(data_), std::move(*lu), n);
    return solution;
  }

 private:
  SparseMatrix &matrix() noexcept { return data_.system; }

  void end_equation(double constant = 0) {
    matrix().end_row();
    constants_.push_back(constant);
  }

  /// Makes the next ensemble parameter a right-hand side of the equation being written.
  void add_input(double scale) {
    data_.inputs.push(matrix().rows(), scale);
    data_.inputs.end_row();
  }

  void add_user_row(Index row) {
    push_row(matrix(), system_.matrix(), row);
    if (!plan_.slack.empty() && plan_.slack[row] != 0) {
      matrix().push(system_.matrix().columns + row, diagonal * plan_.slack[row]);
    }
    if (row < system_.parameters) add_input(system_.scale[row]);
    end_equation(system_.equations.constants[row]);
  }

  void add_user_rows() {
    if (plan_.slack.empty()) {
      for (const Id row : plan_.rows) add_user_row(row);
    } else {
      for (Index row = 0; row < system_.equations.size(); ++row) add_user_row(row);
    }
  }

  void add_least_squares() {
    const SparseMatrix by_columns = transposed(system_.matrix());
    for (const Id column : plan_.columns) {
      push_row(matrix(), by_columns, column, 1, matrix().columns);
      end_equation();
    }
    matrix().columns += system_.equations.size();
  }

  void add_free_parameters() {
    for (const Id column : plan_.free) {
      matrix().push(column, 1);
      add_input(1);
      end_equation();
    }
  }

  void add_least_norm(const SparseMap &z) {
    const Index first_s = matrix().columns;
    const Index first_mu = first_s + z.rows();
    const SparseMatrix basis = z.expanded();
    for (Index row = 0; row < z.rows(); ++row) {
      push_row(matrix(), basis, row);
      matrix().push(first_s + row, -diagonal);
      end_equation(-z.offset(row));
    }
    const SparseMatrix basis_columns = transposed(basis);
    const SparseMatrix by_columns = transposed(select_rows(system_.matrix(), plan_.rows));
    for (Index column = 0; column < z.columns(); ++column) {
      push_row(matrix(), basis_columns, column, 1, first_s);
      push_row(matrix(), by_columns, column, 1, first_mu);
      end_equation();
    }
    matrix().columns = first_mu + length(plan_.rows);
  }

  const Restriction &system_;
  const Plan &plan_;
  FactorData data_;
  std::vector<double> constants_;
};

}  // namespace

std::optional<Solution> solve_in_blocks(const SparseMap &z, const Restriction &system, const Plan &plan) {
  return SquareSystem(z, system, plan).solve();
}

}  // namespace ensmap
