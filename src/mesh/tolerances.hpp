#pragma once
#include <algorithm>

// How near counts as the same in a mesh. Every distance by which faces touch or match comes from here.
namespace ensmap {

/// Relative to a face, a unit vector or an angle: the error of coordinates, rotations and declared maps that
/// were written with seven digits or in single precision.
inline constexpr double input_precision = 1e-6;
/// Relative to a face: a gap too wide to be noise, and too narrow to be meant. It is reported.
inline constexpr double near_miss = 1e-3;
/// Relative to a face's width or an element's thickness: no gap is more, so that thin layers stay apart.
inline constexpr double widest_gap = 1e-2;
/// In local coordinates, or relative to a motion: the rounding of a long calculation, such as many halvings.
inline constexpr double local_rounding = 1e-9;
/// Relative to a motion: the rounding of one that the caller computed in doubles.
inline constexpr double motion_rounding = 1e-12;
/// In a face's coordinates: how far rounding may leave a snapped corner from the side that it is on.
inline constexpr double snapped_slack = 1e-14;
/// Relative to the rounding of its ends: a length past this has four sound digits.
inline constexpr double clear_of_rounding = 1e4;

/// How far apart faces may be and still touch, given their greatest length and least width or thickness.
[[nodiscard]] inline double join_distance(double size, double least) noexcept {
  return std::min(input_precision * size, widest_gap * least);
}
/// The same for faces that nearly touch.
[[nodiscard]] inline double near_miss_distance(double size, double least) noexcept {
  return std::min(near_miss * size, widest_gap * least);
}

}  // namespace ensmap
