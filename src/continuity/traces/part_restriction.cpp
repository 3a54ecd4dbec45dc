#include "continuity/traces/part_restriction.hpp"

#include <algorithm>

namespace ensmap {
namespace {

/// The place in exponents(space) of those that start at an axis of `powers`.
int place_of_exponents(const BernsteinSpace &space, const Orders &powers, int axis) noexcept {
  const auto simplex_size = [](int dimension, int degree) {
    return BernsteinSpace{1, {dimension}, {degree}}.factor_size(0);
  };
  int place = 0;
  for (int factor = 0, stride = 1; factor < space.factors; ++factor) {
    // Each exponent, from the slowest, skips the layers below it and leaves a simplex of one dimension less.
    for (int d = space.dimension[factor], rest = space.degree[factor]; d > 0; --d) {
      const int power = powers[axis + d - 1];
      place += stride * (simplex_size(d, rest) - simplex_size(d, rest - power));
      rest -= power;
    }
    stride *= space.factor_size(factor);
    axis += space.dimension[factor];
  }
  return place;
}

}  // namespace

int factor_of_axis(const BernsteinSpace &space, int axis) noexcept {
  int factor = 0;
  for (int end = space.dimension[0]; axis >= end; end += space.dimension[factor]) ++factor;
  return factor;
}

int factor_of_direction(const BernsteinSpace &space, const Point &direction) noexcept {
  int found = -1;
  for (int axis = 0; axis < space.variables(); ++axis) {
    if (direction[axis] == 0) continue;
    if (found >= 0 && found != factor_of_axis(space, axis)) return -1;
    found = factor_of_axis(space, axis);
  }
  return found;
}

BernsteinSpace restricted(const BernsteinSpace &space, const Part &part) {
  BernsteinSpace result = reference(part.shape).linear;
  for (int factor = 0; factor < result.factors; ++factor) {
    result.degree[factor] = space.degree[factor_of_direction(space, part.axes[factor])];
  }
  return result;
}

Orders lifted(const Orders &powers, const BernsteinSpace &space, const Part &part) {
  Orders result{};
  for (int axis = 0; axis < space.variables(); ++axis) {
    result[axis] = static_cast<int>(part.origin[axis] * space.degree[factor_of_axis(space, axis)] +
                                    powers[0] * part.axes[0][axis] + powers[1] * part.axes[1][axis]);
  }
  return result;
}

PartRestriction::PartRestriction(const Basis &basis, const Part &part)
    : basis_(&basis),
      space_(restricted(basis.space(), part)),
      columns_(exponents(space_)),
      own_(columns_.size()) {
  for (std::array<int, 3> &columns : columns_) {
    const Orders powers = lifted(columns, basis.space(), part);
    for (int k = 0, axis = 0; k < length(basis.factors()); axis += basis.factors()[k++].space.variables())
      columns[k] = place_of_exponents(basis.factors()[k].space, powers, axis);
  }
}

void PartRestriction::elevate_to(const BernsteinSpace &space) {
  if (space != space_) elevation_ = elevation(space_, space);
}

std::span<const Wide> PartRestriction::coefficients(int function) {
  std::ranges::fill(own_, 1);
  Index rest = function;
  for (int k = 0; k < length(basis_->factors()); ++k) {
    const Matrix<Wide> &table = basis_->factors()[k].table;
    const std::span<const Wide> row = table.row(rest % table.rows());
    for (Index i = 0; i < length(own_); ++i) own_[i] *= row[columns_[i][k]];
    rest /= table.rows();
  }
  if (elevation_.rows() == 0) return own_;
  elevated_.assign(elevation_.columns(), 0);
  for (Index i = 0; i < length(own_); ++i) {
    for (Index j = 0; j < length(elevated_) && own_[i] != 0; ++j) elevated_[j] += own_[i] * elevation_(i, j);
  }
  return elevated_;
}

}  // namespace ensmap
