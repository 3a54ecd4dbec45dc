#pragma once
#include "mesh/geometry/geometry.hpp"

namespace ensmap {

/// A weighted sum of partial derivatives in local coordinates.
class Derivative {
 public:
  /// One partial derivative; by default the value.
  explicit Derivative(const Orders &orders = {}) : terms_{{orders, 1}} {}

  /// Along fixed local directions, one after another.
  [[nodiscard]] static Derivative along(std::span<const Point> directions);

  /// Along directions in space, at a point of an element. On a curve or surface it is the derivative within
  /// it. Fails, naming the element, if that is flat there.
  [[nodiscard]] static Derivative in_space(const Mesh &mesh, Index element, const Point &xi,
                                           std::span<const Point> directions);

  /// Its value for each function of a basis.
  void evaluate(const Basis &basis, const std::array<Wide, 3> &xi, std::vector<Wide> &values) const;

 private:
  using Terms = std::vector<std::pair<Orders, double>>;
  Terms terms_;
};

/// The coefficients with which a quantity at a point depends on an element's parameters, cleared of rounding
/// noise, so that a nodal value has the single coefficient 1.
class PointRow {
 public:
  /// Valid until the next call.
  std::span<const double> operator()(const Basis &basis, const Point &xi, const Derivative &derivative);
  std::span<const double> operator()(const Basis &basis, const Point &xi) {
    return (*this)(basis, xi, value_);
  }

 private:
  Derivative value_;
  std::vector<Wide> wide_;
  std::vector<double> row_;
};

/// A fraction with a denominator up to max_degree that is within `noise` of x, or else x.
[[nodiscard]] Wide nearest_fraction(double x, double noise) noexcept;

}  // namespace ensmap
