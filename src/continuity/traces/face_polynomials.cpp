#include "continuity/traces/face_polynomials.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/tolerances.hpp"
#include "linalg/dense/echelon.hpp"
#include "polynomial/quadrature.hpp"

namespace ensmap {
namespace {

/// The multinomial coefficient of a Bernstein function.
double multinomial(const BernsteinSpace &space, const Orders &powers) {
  double result = 1;
  for (int factor = 0, axis = 0; factor < space.factors; ++factor) {
    int rest = space.degree[factor];
    for (int k = 0; k < space.dimension[factor]; ++k, ++axis) {
      for (int i = 1; i <= powers[axis]; ++i) result = result * rest-- / i;
    }
  }
  return result;
}

template <class Points>
Matrix<Wide> collocation(const BernsteinSpace &space, const Points &points) {
  Matrix<Wide> values(length(points), space.size());
  for (Index i = 0; i < values.rows(); ++i)
    bernstein_values<Wide>(space, {points[i][0], points[i][1], 0}, {}, values.row(i));
  return values;
}

/// Gram-Schmidt on the rows, twice over for accuracy.
Matrix<Wide> orthonormal_rows(Matrix<Wide> rows) {
  const auto dot = [&](Index i, Index k) {
    return std::inner_product(rows.row(i).begin(), rows.row(i).end(), rows.row(k).begin(), Wide{0});
  };
  for (Index i = 0; i < rows.rows(); ++i) {
    for (Index pass = 0; pass < 2 * i; ++pass) {
      const Wide part = dot(i, pass % i);
      for (Index j = 0; j < rows.columns(); ++j) rows(i, j) -= part * rows(pass % i, j);
    }
    const Wide size = std::sqrt(dot(i, i));
    for (Wide &value : rows.row(i)) value /= size;
  }
  return rows;
}

/// The least space on `face` that holds the polynomials of `space` after the map.
BernsteinSpace pulled_back(const BernsteinSpace &space, const FaceMap &map, Shape face) {
  BernsteinSpace result = reference(face).linear;
  for (int factor = 0; factor < result.factors; ++factor) {
    result.degree[factor] = 0;
    for (int source = 0; source < space.factors; ++source) {
      const bool whole = result.factors == 1 || space.factors == 1;
      if (whole || map.axes[factor][source] != 0) result.degree[factor] += space.degree[source];
    }
  }
  return result;
}

}  // namespace

const std::vector<FacePolynomials::Product> &FacePolynomials::products(const BernsteinSpace &left,
                                                                       const BernsteinSpace &right) {
  const auto [place, is_new] = products_.try_emplace({left.dimension, left.degree, right.degree});
  if (!is_new) return place->second;
  BernsteinSpace sum = left;
  for (int factor = 0; factor < sum.factors; ++factor) sum.degree[factor] += right.degree[factor];
  const std::vector<Orders> lefts = exponents(left);
  const std::vector<Orders> rights = exponents(right);
  std::map<Orders, int> numbers;
  for (const Orders &powers : exponents(sum)) numbers.emplace(powers, numbers.size());
  for (int i = 0; i < length(lefts); ++i) {
    for (int k = 0; k < length(rights); ++k) {
      const Orders powers = {lefts[i][0] + rights[k][0], lefts[i][1] + rights[k][1], 0};
      const double weight =
          multinomial(left, lefts[i]) * multinomial(right, rights[k]) / multinomial(sum, powers);
      place->second.push_back({i, k, numbers.at(powers), weight});
    }
  }
  return place->second;
}

void FacePolynomials::elevate(std::vector<double> &coefficients, const BernsteinSpace &from,
                              const BernsteinSpace &to) {
  if (from == to) return;
  BernsteinSpace one = to;  // All the coefficients of the constant 1 are 1.
  for (int factor = 0; factor < to.factors; ++factor) one.degree[factor] -= from.degree[factor];
  std::vector<double> raised(to.size(), 0);
  for (const Product &term : products(from, one))
    raised[term.product] += term.weight * coefficients[term.left];
  coefficients.swap(raised);
}

const std::vector<Point> &FacePolynomials::samples(Shape face, int n) {
  std::vector<Point> &points = samples_[{face, n}];
  if (points.empty())
    points = face == Shape::point ? std::vector<Point>(1) : gauss_rule(reference(face).linear, n).points;
  return points;
}

const FacePolynomials::Fitter &FacePolynomials::fitter(const BernsteinSpace &space, Shape face, int n) {
  const std::tuple key(face, n, space.degree);
  if (const auto found = fitters_.find(key); found != fitters_.end()) return found->second;
  const Matrix<Wide> values = collocation(space, samples(face, n));
  const Matrix<Wide> q = orthonormal_rows(transposed(values));
  return fitters_[key] = {Matrix<double>(solve(q * values, q).value()), Matrix<double>(q)};
}

Matrix<double> FacePolynomials::fit(const BernsteinSpace &space, Shape face, int n,
                                    const Matrix<double> &values) {
  return fitter(space, face, n).to_coefficients * values;
}

bool FacePolynomials::fits(const BernsteinSpace &space, Shape face, int n, const Matrix<double> &values,
                           double tolerance) {
  const Matrix<double> &q = fitter(space, face, n).orthonormal;
  const Matrix<double> parts = q * values;
  for (Index i = 0; i < values.rows(); ++i) {
    for (Index j = 0; j < values.columns(); ++j) {
      double rest = values(i, j);
      for (Index k = 0; k < q.rows(); ++k) rest -= q(k, i) * parts(k, j);
      if (!(std::abs(rest) <= tolerance)) return false;
    }
  }
  return true;
}

std::optional<BernsteinSpace> FacePolynomials::least_space(Shape face, int n, const Matrix<double> &values,
                                                           double tolerance) {
  for (int degree = 0; degree < n - 1; ++degree) {
    BernsteinSpace space = polynomials_on(face, degree);
    if (!fits(space, face, n, values, tolerance)) continue;
    for (int factor = 0; factor < space.factors && space.factors > 1; ++factor) {
      for (BernsteinSpace lower = space;
           lower.degree[factor]-- > 0 && fits(lower, face, n, values, tolerance);)
        space = lower;
    }
    return space;
  }
  return std::nullopt;
}

bool is_aligned(const FaceMap &map) noexcept {
  return std::ranges::all_of(map.axes, [](const auto &axis) { return axis[0] == 0 || axis[1] == 0; });
}

FaceMap enlarged(FaceMap map, Shape a, Shape b) {
  const auto size = [](const std::array<double, 2> &axis) {
    return std::max(std::abs(axis[0]), std::abs(axis[1]));
  };
  const double overall = std::max(size(map.axes[0]), size(map.axes[1]));
  const bool aligned = is_aligned(map);
  for (auto &axis : map.axes) {
    const double divisor = aligned ? size(axis) : overall;
    if (divisor > 0) axis = {axis[0] / divisor, axis[1] / divisor};
  }
  map.origin = {};
  const Point image = map(reference(b).centre);
  map.origin = {reference(a).centre[0] - image[0], reference(a).centre[1] - image[1]};
  return map;
}

FaceTrace pulled_back(const FaceTrace &trace, const FaceMap &map, Shape face) {
  if (face == Shape::point) return trace;
  const BernsteinSpace space = pulled_back(trace.space, map, face);
  const std::vector<std::array<Wide, 3>> nodes = lobatto_nodes(space);
  std::vector<std::array<Wide, 3>> images;
  for (const auto &node : nodes) images.push_back(map(node));
  Matrix<double> change(solve(collocation(space, nodes), collocation(trace.space, images)).value());
  for (double &entry : change.values()) entry = std::abs(entry) < table_rounding ? 0 : entry;
  return {space, change * trace.coefficients};
}

}  // namespace ensmap
