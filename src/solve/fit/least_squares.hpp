#pragma once
#include <deque>

#include "solve/assembly/definite.hpp"
#include "solve/assembly/long_rows.hpp"
#include "solve/fit/fit_data.hpp"
#include "solve/fit/smoothing.hpp"

namespace ensmap::solver {

/// The normal equations of some points, without smoothing.
struct NormalEquations {
  std::vector<double> values;
  std::vector<double> load;
  std::vector<bool> has_points;  ///< For each element.
};

/// Smoothed least squares in one map, (N + W S) U = b. The pattern, its ordering and S are found once.
///
/// Where W S is far larger than N, its rounding swamps N, which alone decides the fields that S leaves free.
/// So the matrix that is factorised has a weight V of at most W that keeps N in sight, and the rest of the
/// smoothing acts as a force σ = (W - V) S U. The method of multipliers finds that force:
///
///     σ <- (1 - V / W) (σ + V S U),   U <- U + (N + V S)⁻¹ (b - N U - V S U - σ).
///
/// It never forms W S, so W may be any size. With V = W it is iterative refinement. Each element has its own
/// V and σ, since a small element is far stiffer than a large one.
class LeastSquares {
 public:
  /// The smoothing acts on the difference from the element parameters `rest`, if there are any.
  LeastSquares(const MapPointer &map, const Smoothing &smoothing, double mean_weight,
               Array<double> rest = {});

  [[nodiscard]] NormalEquations accumulate(const FitData &data, Selection selection = {}) const;

  /// The minimiser with the smoothing times a factor; null if it is not unique. A trial need only be good
  /// enough to compare with others.
  [[nodiscard]] FieldPointer try_solve(const NormalEquations &normal, double factor, bool is_trial);
  /// The same, but fails with the elements in which it is not unique.
  [[nodiscard]] FieldPointer solve(const NormalEquations &normal, double factor);

  /// The smoothing integral of some element parameters, with the weights V of the last solution.
  [[nodiscard]] double roughness(std::span<const double> u) const;
  /// The factor that makes the smoothing as large as the data's part of the matrix.
  [[nodiscard]] double balance(const NormalEquations &normal) const;

 private:
  [[nodiscard]] double trace(std::span<const double> values) const;
  void weigh(const NormalEquations &normal, double factor, double most);
  [[nodiscard]] std::vector<double> load(const NormalEquations &normal) const;
  [[nodiscard]] bool factorise(const NormalEquations &normal, double factor);
  [[nodiscard]] std::vector<double> advance(const NormalEquations &normal, double factor,
                                            std::span<double> state) const;
  [[nodiscard]] double refine(const NormalEquations &normal, double factor, std::span<double> unknowns) const;

  SplitMap map_;
  Assembler assembler_;
  Array<double> rest_;
  SparseMatrix matrix_;
  std::deque<SmoothingTerm> terms_;
  std::vector<std::vector<double>> weights_;  ///< V, for each term and element.
  bool is_capped_ = false;                    ///< Whether some V is less than its W.
  bool has_warned_ = false;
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
