#pragma once
#include <map>
#include <optional>
#include <tuple>

#include "continuity/traces/face_trace.hpp"
#include "mesh/mesh.hpp"

namespace ensmap {

/// Arithmetic on polynomials in Bernstein form over one face. It remembers the tables that it has made.
class FacePolynomials {
 public:
  /// Bernstein function `left` of one space times function `right` of another is `weight` times function
  /// `product` of the space whose degrees are the sums.
  struct Product {
    int left;
    int right;
    int product;
    double weight;
  };
  const std::vector<Product> &products(const BernsteinSpace &left, const BernsteinSpace &right);

  /// Rewrites a polynomial's coefficients for a space of no lower degrees.
  void elevate(std::vector<double> &coefficients, const BernsteinSpace &from, const BernsteinSpace &to);

  /// n Gauss points a direction.
  const std::vector<Point> &samples(Shape face, int n);

  /// The coefficients of the least-squares fits to functions given at samples(face, n), one in each column.
  [[nodiscard]] Matrix<double> fit(const BernsteinSpace &space, Shape face, int n,
                                   const Matrix<double> &values);

  /// The lowest degrees, below n - 1, that fit all those functions to within `tolerance`.
  [[nodiscard]] std::optional<BernsteinSpace> least_space(Shape face, int n, const Matrix<double> &values,
                                                          double tolerance);

 private:
  struct Fitter {
    Matrix<double> to_coefficients;
    Matrix<double> orthonormal;  ///< Its rows span the space, at the samples.
  };
  const Fitter &fitter(const BernsteinSpace &space, Shape face, int n);
  [[nodiscard]] bool fits(const BernsteinSpace &space, Shape face, int n, const Matrix<double> &values,
                          double tolerance);

  std::map<std::tuple<Orders, Orders, Orders>, std::vector<Product>> products_;
  std::map<std::pair<Shape, int>, std::vector<Point>> samples_;
  std::map<std::tuple<Shape, int, Orders>, Fitter> fitters_;
};

/// Whether the map takes each coordinate direction to one.
[[nodiscard]] bool is_aligned(const FaceMap &map) noexcept;

/// The map with the same directions that takes a face of shape b onto a region about as large as one of shape
/// a.
[[nodiscard]] FaceMap enlarged(FaceMap map, Shape a, Shape b);

/// The same polynomials in the coordinates of another face, which `map` takes to those of the first.
[[nodiscard]] FaceTrace pulled_back(const FaceTrace &trace, const FaceMap &map, Shape face);

}  // namespace ensmap
