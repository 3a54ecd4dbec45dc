#pragma once
#include "field/block.hpp"
#include "field/form.hpp"
#include "mesh/geometry/coordinate_system.hpp"

namespace ensmap {

/// The map of an affine element with as many dimensions as space, from x to ξ = duals (x - origin).
struct AffineInverse {
  Shape shape;
  const double *duals;  ///< As in Duals.
  const double *origin;
};

/// Rows of a table for each point of a block: point p has `size` numbers from data[p * stride].
template <class Number>
struct PointTable {
  Number *data;
  Index stride;
  Index size;
};

/// Points of one element that go from the caller's array to the caller's arrays, without the rows of a block.
struct Stream {
  const double *coefficients;
  const double *duals;  ///< As in Duals, of an affine element that fills its space; null for local gradients.
  const double *local;
  Index count;        ///< A multiple of max_lanes.
  double *values;     ///< May be null.
  double *gradients;  ///< Null for order 0.
};

/// The vector kernels for one instruction set.
struct Kernels {
  /// Evaluates the polynomial whose coefficients are at each segment's data plus `offset`.
  using Polynomial = void (*)(const KernelForm &form, std::span<const Segment> segments, Index offset,
                              const BlockPoints &xi, Jets &jets);

  using Streamer = void (*)(Stream job);

  const char *name;
  /// The kernel for a form and an order of derivatives.
  Polynomial (*polynomial)(const KernelForm &form, int order);
  /// The same for a stream, with the same results; null if there is none.
  Streamer (*streamer)(const KernelForm &form, int order);

  /// Whether every number is within a radius of a centre. A NaN is not.
  bool (*all_within)(std::span<const double> numbers, double centre, double radius);
  /// The least and the greatest of some indices, of which there is at least one.
  std::array<Index, 2> (*extremes)(std::span<const Index> indices);
  /// How many of some indices, of which there is at least one, come before the first change.
  Index (*leading_equal)(std::span<const Index> indices);
  /// Copies points, one after another, into rows from column `at`.
  void (*load)(int dimension, const double *points, int count, BlockRows<3> &xi, int at);
  /// Copies rows to out.size numbers for each point.
  void (*store)(const double *const *rows, int count, PointTable<double> out);
  /// Writes the local coordinates of as many of the first positions as are well inside an element into rows
  /// from column `at`, and returns their number.
  int (*follow)(const AffineInverse &inverse, const double *positions, int count, BlockRows<3> &xi, int at);

  /// Turns frames in a curvilinear system into Cartesian ones.
  void (*to_cartesian)(const SystemProducts &products, double focus, int dimension, int order, int count,
                       Frames &frames);
  /// The pseudoinverse of each Jacobian; NaN where that is singular.
  void (*invert)(int dimension, const Frames &frames, int count, Duals &duals);
  /// Turns local derivatives into global ones. A segment's data are the duals of an affine element, or null
  /// to use the rows of `duals` and `frames`.
  void (*to_global)(int dimension, int order, std::span<const Segment> segments, const Jets &local,
                    const Frames &frames, const Duals &duals, Jets &global);

  /// For each point, every product of a number of `fast` and one of `slow`.
  void (*outer)(PointTable<const double> fast, PointTable<const double> slow, int count,
                PointTable<double> out);
};

/// Those of the best instruction set that this processor has.
[[nodiscard]] const Kernels &kernels();

}  // namespace ensmap
