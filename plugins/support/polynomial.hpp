#pragma once
#include <array>
#include <map>
#include <vector>

namespace plugins {

/// About 34 digits, of which a coefficient and its correction carry 32.
#ifdef __SIZEOF_FLOAT128__
__extension__ using Quad = __float128;
#else
using Quad = long double;
#endif

/// The powers of x, y and z; or a node, in steps along them.
using Triple = std::array<int, 3>;

/// A polynomial in x, y and z, so that a family can be written as its formulas.
class Polynomial {
 public:
  Polynomial() = default;
  Polynomial(Quad constant);  // NOLINT(google-explicit-constructor): numbers stand in formulas.
  Polynomial(int constant)
      : Polynomial(static_cast<Quad>(constant)) {}  // NOLINT(google-explicit-constructor)
  [[nodiscard]] static Polynomial variable(int axis);

  [[nodiscard]] const std::map<Triple, Quad> &terms() const noexcept { return terms_; }

  void add_term(const Triple &powers, Quad coefficient) { terms_[powers] += coefficient; }
  Polynomial &operator+=(const Polynomial &other);
  Polynomial &operator-=(const Polynomial &other);
  Polynomial &operator*=(const Polynomial &other);

 private:
  std::map<Triple, Quad> terms_;
};

[[nodiscard]] Polynomial operator+(Polynomial a, const Polynomial &b);
[[nodiscard]] Polynomial operator-(Polynomial a, const Polynomial &b);
[[nodiscard]] Polynomial operator*(Polynomial a, const Polynomial &b);
[[nodiscard]] Polynomial operator/(Polynomial a, Quad divisor);
[[nodiscard]] Polynomial power(const Polynomial &base, int exponent);

using Functions = std::vector<Polynomial>;

/// s^n P(t / s), where P is the Jacobi polynomial of degree n for the weight (1 - t)^a (1 + t)^b. Value is a
/// number or a Polynomial.
template <class Value>
[[nodiscard]] Value jacobi(int n, Quad a, Quad b, const Value &t, const Value &s) {
  Value before = 1;
  Value value = (t * (a + b + 2) + s * (a - b)) / 2;
  for (int k = 2; k <= n; ++k) {
    const Quad c = 2 * k + a + b;
    const Value next = (t * (c * (c - 2)) + s * (a * a - b * b)) * (c - 1) * value -
                       s * s * (2 * c * (k + a - 1) * (k + b - 1)) * before;
    before = value;
    value = next / (2 * (c - 2) * k * (k + a + b));
  }
  return n == 0 ? before : value;
}

}  // namespace plugins
