#include "support/polynomial.hpp"

namespace plugins {

Polynomial::Polynomial(Quad constant) {
  if (constant != 0) terms_[{}] = constant;
}

Polynomial Polynomial::variable(int axis) {
  Triple powers{};
  powers[axis] = 1;
  Polynomial result;
  result.terms_[powers] = 1;
  return result;
}

Polynomial &Polynomial::operator+=(const Polynomial &other) {
  for (const auto &[powers, coefficient] : other.terms_) terms_[powers] += coefficient;
  return *this;
}

Polynomial &Polynomial::operator-=(const Polynomial &other) {
  for (const auto &[powers, coefficient] : other.terms_) terms_[powers] -= coefficient;
  return *this;
}

Polynomial &Polynomial::operator*=(const Polynomial &other) {
  std::map<Triple, Quad> product;
  for (const auto &[p, a] : terms_) {
    if (a == 0) continue;
    for (const auto &[q, b] : other.terms_) product[{p[0] + q[0], p[1] + q[1], p[2] + q[2]}] += a * b;
  }
  terms_ = std::move(product);
  return *this;
}

Polynomial operator+(Polynomial a, const Polynomial &b) { return std::move(a += b); }
Polynomial operator-(Polynomial a, const Polynomial &b) { return std::move(a -= b); }
Polynomial operator*(Polynomial a, const Polynomial &b) { return std::move(a *= b); }
Polynomial operator/(Polynomial a, Quad divisor) { return std::move(a *= 1 / divisor); }

Polynomial power(const Polynomial &base, int exponent) {
  Polynomial result = 1;
  for (int k = 0; k < exponent; ++k) result *= base;
  return result;
}

}  // namespace plugins
