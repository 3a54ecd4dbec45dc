#pragma once
#include <functional>

#include "field/field.hpp"

namespace ensmap::solver {

/// Which points take part: all, or with `folds` above 0 those inside or outside one fold.
struct Selection {
  int folds = 0;
  int fold = 0;
  bool inside = true;

  [[nodiscard]] bool has(Index point) const noexcept;
};

/// Some points with their elements and local coordinates, sorted by element.
struct PointBatch {
  std::vector<Index> points;
  std::vector<Index> elements;
  std::vector<double> local;
  Array<Index> start;  ///< For each element of the mesh and one more, where its points start.
};

/// The caller's scattered data, all finite and in range.
struct FitData {
  Index count = 0;
  std::span<const double> coordinates;  ///< Local if there are `elements`, else Cartesian.
  std::span<const Index> elements;
  Index base = 0;  ///< The number that `elements` gives the first element.
  std::span<const double> values;
  std::span<const double> weights;  ///< Empty when all are 1.
  double reach = 0;

  [[nodiscard]] double weight(Index point) const noexcept { return weights.empty() ? 1 : weights[point]; }
  [[nodiscard]] double total_weight() const noexcept;

  /// Locates the points a batch at a time, so that memory does not grow with their number.
  void for_each_batch(const Mesh &mesh, Selection selection,
                      const std::function<void(const PointBatch &)> &body) const;
};

/// The sizes of the residuals of the points that have weight.
struct Misfit {
  Index points = 0;
  double squares = 0;  ///< Σ w r².
  double largest = 0;

  void add(double weight, double square) noexcept;
};

/// Compares a field with the data, and stores u - y in `residuals` unless that is empty.
[[nodiscard]] Misfit misfit(const Field &field, const FitData &data, Selection selection,
                            std::span<double> residuals = {});

}  // namespace ensmap::solver
