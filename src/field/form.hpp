#pragma once
#include "basis/basis.hpp"

namespace ensmap {

/// The highest degree that is evaluated by Horner's rule. Monomials about the centre lose at most 7 units of
/// rounding along each direction up to here, but 20,000 at degree 12.
inline constexpr int horner_degree = 3;

/// How a polynomial on an element is stored for evaluation. Coefficients follow exponents(space).
///
/// Up to horner_degree they belong to monomials about horner_centre(), with one degree on every factor.
/// Above it they belong to Chebyshev polynomials on lines and to Bernstein polynomials on other simplices.
struct KernelForm {
  Shape shape = Shape::line;
  BernsteinSpace space;
  int size = 0;

  /// The form for the polynomials of a space.
  explicit KernelForm(const BernsteinSpace &of);
  [[nodiscard]] bool by_horner() const noexcept { return space.highest_degree() <= horner_degree; }
};

/// The dimension of a shape's first factor. Any others are lines.
[[nodiscard]] constexpr int simplex_dimension(Shape shape) noexcept {
  return shape == Shape::tetrahedron ? 3 : shape == Shape::triangle || shape == Shape::wedge ? 2 : 1;
}

/// Each coordinate of the point about which monomials are taken, on a simplex of this dimension.
[[nodiscard]] constexpr double horner_centre(int dimension) noexcept { return dimension == 1 ? 0.5 : 0.25; }

/// Row i holds function i of a factor in the factors of a form from `first` on.
[[nodiscard]] Matrix<Wide> table_in(const KernelForm &form, int first, const BasisFactor &factor);

/// Takes the parameters of a basis to the coefficients of its form, one factor after another.
class FormConversion {
 public:
  explicit FormConversion(const Basis &basis);

  /// A workspace, which many conversions can share.
  struct Scratch {
    std::array<std::vector<double>, 2> plain;
    std::array<std::vector<Wide>, 2> wide;
  };

  [[nodiscard]] const KernelForm &form() const noexcept { return form_; }
  /// The parameters have the component fastest; the coefficients have it slowest.
  void apply(std::span<const double> parameters, double *coefficients, Scratch &scratch) const;

 private:
  KernelForm form_;
  std::vector<Matrix<double>> plain_;
  std::vector<Matrix<Wide>> wide_;  ///< In place of plain_, where the sums cancel too much for double.
};

}  // namespace ensmap
