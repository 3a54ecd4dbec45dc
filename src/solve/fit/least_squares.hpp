#pragma once
#include "solve/assembly/definite.hpp"
#include "solve/fit/fit_data.hpp"
#include "solve/forms/element_system.hpp"

namespace ensmap::solver {

/// The weights of the Sobolev smoothing.
struct Smoothing {
  double first = 0;
  double second = 0;
  bool local = false;
};

/// The normal equations of some points, without smoothing.
struct NormalEquations {
  std::vector<double> values;
  std::vector<double> load;
  std::vector<bool> has_points;  ///< For each element.
};

/// Smoothed least squares in one map. The pattern, its ordering and the smoothing matrix are found once.
class LeastSquares {
 public:
  /// The smoothing acts on the difference from the element parameters `rest`, if there are any.
  LeastSquares(const MapPointer &map, const Smoothing &smoothing, double mean_weight,
               Array<double> rest = {});

  [[nodiscard]] NormalEquations accumulate(const FitData &data, Selection selection = {}) const;

  /// The minimiser with the smoothing times a factor; null if it is not unique.
  [[nodiscard]] FieldPointer try_solve(const NormalEquations &normal, double factor);
  /// The same, but fails with the elements in which it is not unique.
  [[nodiscard]] FieldPointer solve(const NormalEquations &normal, double factor);

  /// The smoothing integral of some element parameters.
  [[nodiscard]] double roughness(Array<double> u) const;
  /// The factor that makes the smoothing as large as the data's part of the matrix.
  [[nodiscard]] double balance(const NormalEquations &normal) const;

 private:
  Assembler assembler_;
  Integrator smoother_;
  Array<double> rest_;
  SparseMatrix matrix_;
  std::vector<double> smoothing_values_;
  std::vector<double> smoothing_load_;
  DefiniteSolver solver_;
};

/// The outcome of cross-validation.
struct Choice {
  double factor = 1;
  double squares = 0;  ///< Σ w r² over the points, each while it was left out.
};

/// Adds to `squares` the misfit on one fold of the fits to the other folds, one for each factor; infinity
/// where there is no unique fit.
using Trial = std::function<void(int fold, std::span<const double> factors, std::span<double> squares)>;

/// Searches 18 decades round `balance` for the factor with the least misfit, to a quarter of a decade.
[[nodiscard]] Choice cross_validate(int folds, double balance, const Trial &trial);

}  // namespace ensmap::solver
