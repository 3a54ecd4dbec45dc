#pragma once
#include <algorithm>
#include <cmath>

#include "core/index.hpp"
#include "core/tolerances.hpp"

namespace ensmap {

inline constexpr double unbounded = std::numeric_limits<double>::infinity();

inline Point operator+(const Point &a, const Point &b) noexcept {
  return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
inline Point operator-(const Point &a, const Point &b) noexcept {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}
inline Point operator*(double k, const Point &a) noexcept { return {k * a[0], k * a[1], k * a[2]}; }
inline Point &operator+=(Point &a, const Point &b) noexcept { return a = a + b; }

[[nodiscard]] inline double dot(const Point &a, const Point &b) noexcept {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
[[nodiscard]] inline Point cross(const Point &a, const Point &b) noexcept {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}
[[nodiscard]] inline double norm(const Point &a) noexcept { return std::sqrt(dot(a, a)); }
[[nodiscard]] inline double max_norm(const Point &a) noexcept {
  return std::max(std::max(std::abs(a[0]), std::abs(a[1])), std::abs(a[2]));
}
/// The unit vector along a, or zero.
[[nodiscard]] inline Point direction_of(const Point &a) noexcept {
  const double size = norm(a);
  return size > 0 ? (1 / size) * a : Point{};
}

/// Three vectors: the rows of a matrix, or the tangents along local coordinates.
using Triad = std::array<Point, 3>;

[[nodiscard]] inline double longest_of(const Triad &vectors) noexcept {
  return std::max({norm(vectors[0]), norm(vectors[1]), norm(vectors[2])});
}
/// The dot product of each vector with x.
[[nodiscard]] inline Point dots(const Triad &rows, const Point &x) noexcept {
  return {dot(rows[0], x), dot(rows[1], x), dot(rows[2], x)};
}
/// Σ weights[i] vectors[i].
[[nodiscard]] inline Point combination(const Triad &vectors, const Point &weights) noexcept {
  return weights[0] * vectors[0] + weights[1] * vectors[1] + weights[2] * vectors[2];
}
/// The same for three sets of weights: the product of two matrices, or tangents along other axes.
[[nodiscard]] inline Triad combinations(const Triad &vectors, const Triad &w) noexcept {
  return {combination(vectors, w[0]), combination(vectors, w[1]), combination(vectors, w[2])};
}

/// The determinant of n tangents that fill a space of n dimensions: negative where they are left-handed.
[[nodiscard]] inline double signed_measure(const Triad &t, int n) noexcept {
  return n == 1 ? t[0][0] : n == 2 ? cross(t[0], t[1])[2] : dot(cross(t[0], t[1]), t[2]);
}
/// The length, area or volume that the first n tangents span, in any space.
[[nodiscard]] inline double spanned_measure(const Triad &t, int n) noexcept {
  if (n == 3) return std::abs(signed_measure(t, 3));
  return n == 0 ? 1 : norm(n == 1 ? t[0] : cross(t[0], t[1]));
}

/// The vectors in the span of the first n tangents with dual[i] · tangents[j] = δij: the rows of the
/// pseudoinverse. They are not finite if the tangents are dependent.
[[nodiscard, gnu::always_inline]] inline Triad dual_vectors(const Triad &tangents, int n) noexcept {
  const auto &[u, v, w] = tangents;
  if (n == 0) return {};
  if (n == 1) return {(1 / dot(u, u)) * u};
  const Point third = n == 3 ? w : cross(direction_of(u), v);
  const Point first = cross(v, third);
  const double scale = 1 / dot(u, first);
  return {scale * first, scale * cross(third, u), n == 3 ? scale * cross(u, v) : Point{}};
}

/// A point from an array that holds so many coordinates of each.
[[nodiscard]] inline Point point_from(const double *coordinates, Index index, int dimension) noexcept {
  const double *x = coordinates + index * dimension;
  return {dimension > 0 ? x[0] : 0, dimension > 1 ? x[1] : 0, dimension > 2 ? x[2] : 0};
}

}  // namespace ensmap
