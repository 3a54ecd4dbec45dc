#pragma once
#include "solve/fit/least_squares.hpp"

namespace ensmap::solver {

struct FitOptions {
  Smoothing smoothing;
  int folds = 0;
};

/// A fitted field and the figures that ensmap/fit.h lists.
struct FitResult {
  FieldPointer field;
  Misfit misfit;
  Choice choice;
  double total_weight = 0;
  Index empty_elements = 0;
  Index iterations = 1;
};

/// Fits a field of a map with a mesh. Stores the residuals, unless that span is empty.
[[nodiscard]] FitResult fit_values(const MapPointer &map, const FitOptions &options, const FitData &data,
                                   std::span<double> residuals);

struct Cloud {
  std::span<const double> points;
  std::span<const double> weights;  ///< Empty when all are 1.
  Index max_iterations = 1;
  double tolerance = 0;
};

/// Fits a curve or surface, starting from a field on the same mesh or, if that is null, from the mesh itself.
[[nodiscard]] FitResult fit_cloud(const MapPointer &map, const FitOptions &options, const Field *start,
                                  const Cloud &cloud, std::span<double> residuals);

/// The choice by cross-validation, if the options ask for it. Fails if it cannot be made.
[[nodiscard]] Choice choose_smoothing(const FitOptions &options, LeastSquares &squares,
                                      const NormalEquations &all, const Trial &trial);

}  // namespace ensmap::solver
