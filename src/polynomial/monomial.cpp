#include "polynomial/monomial.hpp"

#include <algorithm>
#include <cmath>

#include "polynomial/binomial.hpp"

namespace ensmap {
namespace {

/// The monomial with exponents e is Σ over f of C(f_x, e_x) C(f_y, e_y) C(f_z, e_z) B(f) / weight(e), so the
/// change of basis is a scaling and then Pascal's triangle along each axis.
class Pascal {
 public:
  explicit Pascal(const BernsteinSpace &space) {
    const std::vector<Orders> all = exponents(space);
    const ExponentIndex position(space);
    for (const Orders &e : all) weights_.push_back(weight(space, e));
    for (int axis = 0; axis < space.variables(); ++axis) {
      for (int pass = 1; pass <= space.highest_degree(); ++pass) {
        for (Index i = length(all); i-- > 0;) {
          Orders below = all[i];
          if (below[axis]-- >= pass) steps_.emplace_back(i, position(below));
        }
      }
    }
  }

  [[nodiscard]] Quad weight(Index i) const noexcept { return weights_[i]; }
  template <class Real>
  void sum(std::span<Real> row) const noexcept {
    for (const auto &[to, from] : steps_) row[to] += row[from];
  }
  void difference(std::span<Quad> row) const noexcept {
    for (const auto &[to, from] : steps_) row[to] -= row[from];
  }

 private:
  static Quad weight(const BernsteinSpace &space, const Orders &e) {
    Quad product = 1;
    for (int factor = 0, axis = 0; factor < space.factors; axis += space.dimension[factor++]) {
      Orders own{};
      std::copy_n(e.begin() + axis, space.dimension[factor], own.begin());
      product *= multinomial(space.degree[factor], own);
    }
    return product;
  }

  std::vector<Quad> weights_;
  std::vector<std::pair<Index, Index>> steps_;
};

}  // namespace

ExponentIndex::ExponentIndex(const BernsteinSpace &space)
    : side_(space.highest_degree() + 1), position_(side_ * side_ * side_, no_id) {
  Id next = 0;
  for (const Orders &e : exponents(space)) position_[cell(e)] = next++;
}

Index ExponentIndex::operator()(const Orders &e) const noexcept {
  return std::ranges::max(e) < side_ ? position_[cell(e)] : no_id;
}

void monomial_to_bernstein(const BernsteinSpace &space, Matrix<Quad> &rows) {
  const Pascal pascal(space);
  for (Index i = 0; i < rows.rows(); ++i) {
    for (Index j = 0; j < rows.columns(); ++j) rows(i, j) /= pascal.weight(j);
    pascal.sum(rows.row(i));
  }
}

Matrix<Quad> bernstein_to_monomial(const BernsteinSpace &space, const Matrix<Wide> &rows) {
  const Pascal pascal(space);
  Matrix<Quad> result(rows);
  std::vector<Wide> noise(rows.columns());
  for (Index i = 0; i < rows.rows(); ++i) {
    for (Index j = 0; j < rows.columns(); ++j) {
      noise[j] = 4 * std::numeric_limits<Wide>::epsilon() * std::abs(rows(i, j));
    }
    pascal.sum<Wide>(noise);
    pascal.difference(result.row(i));
    for (Index j = 0; j < rows.columns(); ++j) {
      result(i, j) = magnitude(result(i, j)) <= noise[j] ? 0 : result(i, j) * pascal.weight(j);
    }
  }
  return result;
}

}  // namespace ensmap
