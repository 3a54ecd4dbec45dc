#pragma once
#include <memory>
#include <string>

#include "basis/shape.hpp"
#include "core/containers/lazy.hpp"

namespace ensmap {

/// Independent polynomials on one or more consecutive factors of a shape.
struct BasisFactor {
  BernsteinSpace space;
  Matrix<Wide> table;  ///< Row i holds the Bernstein coefficients of function i; true zeros are exact.
};

/// The functions of one element: the tensor product of its factors, the first varying fastest. A basis that
/// is no product has one factor that covers the whole shape. Immutable.
class Basis {
 public:
  Basis(Shape shape, std::string name, std::vector<BasisFactor> factors);

  [[nodiscard]] Shape shape() const noexcept { return shape_; }
  /// For people to read: nothing may depend on it.
  [[nodiscard]] const std::string &name() const noexcept { return name_; }
  [[nodiscard]] int size() const noexcept { return size_; }
  /// The least Bernstein space that holds the functions.
  [[nodiscard]] const BernsteinSpace &space() const noexcept { return space_; }
  [[nodiscard]] std::span<const BasisFactor> factors() const noexcept { return factors_; }
  /// Row i holds function i in the Bernstein functions of space(). At high degree this is large and less
  /// accurate than working factor by factor.
  [[nodiscard]] const Matrix<double> &bernstein() const;

  /// One partial derivative of every function at a point, which may lie outside. Real is double or Wide.
  template <class Real>
  void evaluate(const std::array<Real, 3> &xi, const Orders &derivative, std::span<Real> values) const;

 private:
  Shape shape_;
  std::string name_;
  std::vector<BasisFactor> factors_;
  BernsteinSpace space_;
  int size_ = 1;
  Lazy<Matrix<double>> bernstein_;
};

using BasisPointer = std::shared_ptr<const Basis>;

/// The Bernstein functions of a space themselves.
[[nodiscard]] BasisPointer bernstein_basis(Shape shape, const BernsteinSpace &space);

/// The Lagrange functions of a space at lobatto_nodes().
[[nodiscard]] BasisPointer lobatto_basis(Shape shape, const BernsteinSpace &space);

}  // namespace ensmap
