#pragma once
#include "basis/basis.hpp"

namespace ensmap {

/// Relative to the largest entry: what counts as zero in a calculation on tables that were rounded to
/// doubles.
inline constexpr double rounded_table_tolerance = 1e-10;

/// Polynomials on a face, one for each function of a basis.
struct FaceTrace {
  BernsteinSpace space;         ///< On the face, in its own coordinates.
  Matrix<double> coefficients;  ///< Row i holds Bernstein coefficient i of every function; zeros are exact.
};

/// The restriction to a face of each function's derivative along the given local directions, one after
/// another; with no direction, of the functions themselves. A direction within one factor of the shape
/// lowers the degree on that factor.
[[nodiscard]] FaceTrace face_trace(const Basis &basis, int face, std::span<const Point> directions = {});

}  // namespace ensmap
