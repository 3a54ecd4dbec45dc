#pragma once
#include <limits>

// The thresholds that several layers share. Each is a ratio, and says to what. One that serves a single
// algorithm is named beside it.
namespace ensmap {

/// The spacing of doubles, relative to their size.
inline constexpr double unit_rounding = std::numeric_limits<double>::epsilon();

/// Relative to the largest entry of its row: what is left of an exact zero in extended precision.
inline constexpr double wide_rounding = 1e-16;

/// Relative to the largest entry of its row: what is left of an exact zero in a table that was computed in
/// extended precision and rounded.
inline constexpr double table_rounding = 1e-15;

/// Relative to its terms: a sum this small is the rounding of a few dozen operations, and is taken for zero.
inline constexpr double cancellation = 2e-14;

/// Relative to the largest entry: the error of a small dense calculation in doubles, such as a fit.
inline constexpr double dense_rounding = 1e-13;

/// Relative to the largest entry: a pivot that counts as zero in a table of basis functions at exactly known
/// points. It leaves room for the condition of a basis of high degree.
inline constexpr double table_tolerance = 1e-12;

/// Relative to its longest tangent: an element that is this thin at a point is flat there.
inline constexpr double flatness = 1e-12;

/// Relative to its largest entry: what is left of a dependent equation, unless the caller says otherwise.
inline constexpr double default_tolerance = 1e-9;

/// Whether a caller may choose this in place of default_tolerance.
[[nodiscard]] constexpr bool is_usable_tolerance(double tolerance) noexcept {
  constexpr double loosest = 1e-3;  // More would drop true equations.
  return tolerance >= table_rounding && tolerance <= loosest;
}

}  // namespace ensmap
