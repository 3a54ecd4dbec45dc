#include "solve/fit/fit.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"

namespace ensmap::solver {

Choice choose_smoothing(const FitOptions &options, LeastSquares &squares, const NormalEquations &all,
                        const Trial &trial) {
  if (options.folds == 0) return {};
  if (options.smoothing.first == 0 && options.smoothing.second == 0)
    fail(ENSMAP_ERROR_STATE,
         "cross-validation scales the smoothing, but both of its weights are 0. Set one to 1.");
  const Choice choice = cross_validate(options.folds, squares.balance(all), trial);
  if (std::isfinite(choice.squares)) return choice;
  std::ignore =
      squares.solve(all, choice.factor);  // Names the elements, if all the points are too few as well.
  fail(ENSMAP_ERROR_UNDERDETERMINED, "the fit is underdetermined whenever one of the ", options.folds,
       " folds is left out. Add points, or set the smoothing yourself.");
}

FitResult fit_values(const MapPointer &map, const FitOptions &options, const FitData &data,
                     std::span<double> residuals) {
  FitResult result;
  result.total_weight = data.total_weight();
  LeastSquares squares(map, options.smoothing, result.total_weight / static_cast<double>(data.count));
  const NormalEquations all = squares.accumulate(data);
  const auto trial = [&](int fold, std::span<const double> factors, std::span<double> sums) {
    const NormalEquations others = squares.accumulate(data, {options.folds, fold, false});
    for (Index k = 0; k < length(factors); ++k) {
      const FieldPointer field =
          std::isfinite(sums[k]) ? squares.try_solve(others, factors[k], true) : nullptr;
      sums[k] += field ? misfit(*field, data, {options.folds, fold, true}).squares : HUGE_VAL;
    }
  };
  result.choice = choose_smoothing(options, squares, all, trial);
  result.field = squares.solve(all, result.choice.factor);
  result.misfit = misfit(*result.field, data, {}, residuals);
  result.empty_elements = std::count(all.has_points.begin(), all.has_points.end(), false);
  return result;
}

}  // namespace ensmap::solver
