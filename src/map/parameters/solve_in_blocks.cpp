

#include "linalg/factor/least_squares.hpp"
#include "linalg/sparse/sparse_algebra.hpp"
#include "map/parameters/solution.hpp"

// With independent rows I, independent columns J and slack D, the unknowns y, λ, s and μ satisfy
//
//   A y + D λ = b,    A_Jᵀ λ = 0              least squares; without it, A_I y = b_I
//   Z y - s = -u_c,   Zᵀ s + A_Iᵀ μ = 0       least norm; without it, the free y are parameters
//
// The block triangular form finds the parts that need neither. Where it costs no accuracy, λ and s are
// eliminated beforehand, because the normal equations that remain factorise many times faster.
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
    if (plan.slack.empty()) {
      for (const Id row : plan.rows) add_user_row(row);
    } else if (!add_normal_equations()) {
      add_least_squares();
    }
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
    solution.growth = lu->growth(length(origin_), n);
    if (!origin_.empty()) solution.growth.row = origin_[solution.growth.row];
    solution.factor = std::make_shared<const LuFactor>(std::move(data_), std::move(*lu), n);
    solution.particular = solution.factor->solve(constants_);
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

  void add_user_row(Id row) {
    origin_.push_back(row);
    push_row(matrix(), system_.matrix(), row);
    if (!plan_.slack.empty() && plan_.slack[row] != 0) {
      matrix().push(system_.matrix().columns + row, diagonal * plan_.slack[row]);
    }
    if (row < system_.parameters) add_input(system_.scale[row]);
    end_equation(system_.equations.constants[row]);
  }

  /// Declines unless the system is large and tall, and safe to square.
  bool add_normal_equations() {
    const Index count = system_.equations.size();
    if (count < 1000 || 4 * count < 5 * length(plan_.rows)) return false;
    const std::vector<double> weights = plan_.weights(count);
    const SparseMatrix all = scaled_rows(system_.matrix(), weights);
    const SparseMatrix independent = select_columns(all, plan_.columns);
    if (!has_safe_normal_equations(independent)) return false;
    const SparseMatrix by_columns = transposed(independent);
    const SparseMatrix normal = product(by_columns, all);
    std::vector<double> constants(count);
    for (Index row = 0; row < count; ++row) constants[row] = weights[row] * system_.equations.constants[row];
    for (Index k = 0; k < normal.rows(); ++k) {
      push_row(matrix(), normal, k);
      end_equation(dot(by_columns, k, constants));
      origin_.push_back(by_columns.index[by_columns.start[k]]);
    }
    for (Index row = 0; row < system_.parameters; ++row) {
      push_row(data_.inputs, independent, row, weights[row] * system_.scale[row]);
      data_.inputs.end_row();
    }
    return true;
  }

  void add_least_squares() {
    for (Id row = 0; row < system_.equations.size(); ++row) add_user_row(row);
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
    const SparseMatrix basis = z.expanded();
    const SparseMatrix basis_columns = transposed(basis);
    const SparseMatrix by_columns = transposed(select_rows(system_.matrix(), plan_.rows));
    const Array<double> offset = offset_of(z);
    const Index first_s = matrix().columns;
    const bool squared = has_safe_normal_equations(basis);
    const SparseMatrix gram = squared ? product(basis_columns, basis) : SparseMatrix();
    for (Index row = 0; row < z.rows() && !squared; ++row) {
      push_row(matrix(), basis, row);
      matrix().push(first_s + row, -diagonal);
      end_equation(-offset[row]);
    }
    const Index first_mu = first_s + (squared ? 0 : z.rows());
    for (Index column = 0; column < z.columns(); ++column) {
      push_row(matrix(), squared ? gram : basis_columns, column, 1, squared ? 0 : first_s);
      push_row(matrix(), by_columns, column, 1, first_mu);
      end_equation(squared ? -dot(basis_columns, column, offset) : 0);
    }
    matrix().columns = first_mu + length(plan_.rows);
  }

  const Restriction &system_;
  const Plan &plan_;
  FactorData data_;
  std::vector<double> constants_;
  std::vector<Id> origin_;  ///< The user's equation behind each of the leading rows.
};

}  // namespace

std::optional<Solution> solve_in_blocks(const SparseMap &z, const Restriction &system, const Plan &plan) {
  return SquareSystem(z, system, plan).solve();
}

}  // namespace ensmap
