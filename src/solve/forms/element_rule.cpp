#include "solve/forms/element_rule.hpp"

#include <algorithm>
#include <utility>

namespace ensmap::solver {

Quadrature face_rule(const Part &face, int points) {
  return gauss_rule(face.shape == Shape::point ? BernsteinSpace{} : reference(face.shape).linear, points);
}

namespace {

std::vector<Orders> orders_of(Derivatives derivatives, int dimension) {
  if (derivatives == Derivatives::values) return {Orders{}};
  std::vector<Orders> orders(dimension);
  for (int i = 0; i < dimension; ++i) orders[i][i] = 1;
  if (derivatives == Derivatives::gradients) return orders;
  for (int i = 0; i < dimension; ++i) {
    for (int j = 0; j <= i; ++j) {
      Orders &second = orders.emplace_back();
      ++second[i];
      ++second[j];
    }
  }
  return orders;
}

Quadrature gauss_on(Shape shape, int points, int face) {
  if (face < 0) return gauss_rule(reference(shape).linear, points);
  const Part &part = reference(shape).faces()[face];
  Quadrature rule = face_rule(part, points);
  for (Point &point : rule.points) point = part.embed(point);
  return rule;
}

/// The functions of each of up to three directions; 1 past the last.
std::array<Index, 3> line_sizes(const Basis &basis) {
  std::array<Index, 3> sizes{1, 1, 1};
  for (Index k = 0; k < length(basis.factors()); ++k) sizes[k] = basis.factors()[k].table.rows();
  return sizes;
}

/// Adds Z[(i2, j2)][(i1, j1)][(i0, j0)] to K[(i0, i1, i2)][(j0, j1, j2)].
void add_interleaved(const Panel &z, const std::array<Index, 3> &n, Index width, Panel &matrix) {
  const double *from = z.row(0);
  for (Index i2 = 0; i2 < n[2]; ++i2) {
    for (Index j2 = 0; j2 < n[2]; ++j2) {
      for (Index i1 = 0; i1 < n[1]; ++i1) {
        double *to = matrix.row((i2 * n[1] + i1) * n[0]) + j2 * n[1] * n[0];
        for (Index j1 = 0; j1 < n[1]; ++j1, from += width, to += n[0]) {
          for (Index i0 = 0; i0 < n[0]; ++i0) {
            for (Index j0 = 0; j0 < n[0]; ++j0) to[i0 * matrix.stride() + j0] += from[i0 * n[0] + j0];
          }
        }
      }
    }
  }
}

}  // namespace

ElementRule::ElementRule(BasisPointer basis, Quadrature quadrature)
    : basis_(std::move(basis)), quadrature_(std::move(quadrature)) {
  for (int kind = 0; kind < 3; ++kind)
    orders_[kind] = orders_of(Derivatives(kind), basis_->space().variables());
}

ElementRule::ElementRule(const BasisPointer &basis, int points, int face)
    : ElementRule(basis, gauss_on(basis->shape(), points, face)) {
  if (face >= 0 || length(basis->factors()) != basis->space().variables()) return;
  line_points_ = points;
  const auto [n, second, third] = line_sizes(*basis);
  is_cube_ = n == second && n == third && CubeTables::serve(n, points);
}

int ElementRule::count(Derivatives derivatives) const noexcept {
  return static_cast<int>(orders_[static_cast<int>(derivatives)].size());
}

const Panel &ElementRule::table(Derivatives derivatives) const {
  return tables_[static_cast<int>(derivatives)].get([&] {
    Panel table(size() * count(derivatives), basis_->size());
    Index row = 0;
    for (const Point &xi : quadrature_.points) {
      for (const Orders &orders : orders_[static_cast<int>(derivatives)])
        basis_->evaluate<double>(xi, orders, {table.row(row++), static_cast<std::size_t>(basis_->size())});
    }
    return table;
  });
}

const Panel &ElementRule::by_function(Derivatives derivatives) const {
  return by_function_[static_cast<int>(derivatives)].get([&] {
    const Panel &by_point = table(derivatives);
    const Index m = count(derivatives);
    const Index width = Panel::padded(size());
    Panel result(basis_->size(), m * width);
    for (Index row = 0; row < by_point.rows(); ++row) {
      for (Index i = 0; i < result.rows(); ++i)
        result.row(i)[row % m * width + row / m] = by_point.row(row)[i];
    }
    return result;
  });
}

const ElementRule &ElementRule::with_bernstein(const BernsteinSpace &space) const {
  const auto make = [&] {
    return std::make_unique<const ElementRule>(bernstein_basis(basis_->shape(), space), quadrature_);
  };
  if (space == reference(basis_->shape()).linear) return *linear_.get(make);
  const std::lock_guard lock(mutex_);
  auto &rule = bernstein_[space.degree];
  if (!rule) rule = make();
  return *rule;
}

void ElementRule::add_matrix(Derivatives derivatives, const Panel &weights, bool adding, Panel &matrix,
                             ProductBuffers &work) const {
  if (is_cube_ && derivatives == Derivatives::gradients) {
    matrix.resize(basis_->size(), basis_->size());
    return cube_stiffness(cube_tables_.get([&] { return cube_tables(); }), weights, adding, matrix);
  }
  if (!adding) matrix.reset(basis_->size(), basis_->size());
  if (line_points_ > 0 && basis_->size() > 27) {  // Shorter sums do not repay being factorised.
    add_by_factors(derivatives, weights, matrix, work);
  } else {
    add_by_points(derivatives, weights, matrix, work);
  }
}

void ElementRule::add_by_points(Derivatives derivatives, const Panel &weights, Panel &matrix,
                                ProductBuffers &work) const {
  const Panel &functions = table(derivatives);
  const Index m = count(derivatives);
  work.first.reset(functions.rows(), basis_->size());
  for (Index q = 0; q < size(); ++q)
    add_product(m, m, functions.stride(), {weights.row(0) + q, m * weights.stride(), weights.stride()},
                functions.row(q * m), work.first.row(q * m));
  add_product(basis_->size(), functions.rows(), functions.stride(), functions.view().transposed(),
              work.first.row(0), matrix.row(0));
}

Matrix<double> ElementRule::line_values(Index direction) const {
  const Quadrature line = gauss_rule(reference(Shape::line).linear, line_points_);
  const Basis factor(Shape::line, "", {basis_->factors()[direction]});
  Matrix<double> values(Index{3} * line_points_, factor.size());
  for (int row = 0; row < values.rows(); ++row)
    factor.evaluate<double>(line.points[row / 3], {row % 3, 0, 0}, values.row(row));
  return values;
}

CubeTables ElementRule::cube_tables() const {
  CubeTables tables{static_cast<int>(line_sizes(*basis_)[0]), line_points_, {}, {}};
  for (Index k = 0; k < 3; ++k) {
    const Matrix<double> values = line_values(k);
    for (Index row = 0; row < values.rows(); ++row) {
      if (row % 3 < 2) std::ranges::copy(values.row(row), std::back_inserter(tables.lines[k]));
    }
  }
  const Panel &whole = table(Derivatives::gradients);
  tables.gradients.resize(whole.rows() * whole.stride() / Panel::lanes, Panel::lanes);
  for (Index row = 0; row < tables.gradients.rows(); ++row)
    std::copy_n(whole.row(row % whole.rows()) + row / whole.rows() * Panel::lanes, Panel::lanes,
                tables.gradients.row(row));
  return tables;
}

ElementRule::LineProducts ElementRule::line_products() const {
  LineProducts products;
  for (Index k = 0; k < length(basis_->factors()); ++k) {
    const Matrix<double> values = line_values(k);
    const Index n = values.columns();
    for (Panel &panel : products[k]) panel.reset(line_points_, n * n);
    for (Index q = 0; q < line_points_; ++q) {
      for (int pair = 0; pair < 9; ++pair) {
        for (Index ij = 0; ij < n * n; ++ij)
          products[k][pair].row(q)[ij] = values(3 * q + pair % 3, ij / n) * values(3 * q + pair / 3, ij % n);
      }
    }
  }
  for (Index k = length(basis_->factors()); k < 3; ++k) {
    products[k][0].reset(1, 1);
    products[k][0].row(0)[0] = 1;
  }
  return products;
}

// Sums over one direction at a time. Pairs of derivatives that agree along the third direction share its sum,
// which is the costliest.
void ElementRule::add_by_factors(Derivatives derivatives, const Panel &weights, Panel &matrix,
                                 ProductBuffers &work) const {
  const LineProducts &products = line_products_.get([&] { return line_products(); });
  const std::vector<Orders> &orders = orders_[static_cast<int>(derivatives)];
  const std::array<Index, 3> n = line_sizes(*basis_);
  const std::array<Index, 3> points{products[0][0].rows(), products[1][0].rows(), products[2][0].rows()};
  const Index width = products[0][0].stride();
  const Index pairs = length(orders) * length(orders);
  std::array<bool, 9> used{};
  for (Index ab = 0; ab < pairs; ++ab) {
    if (std::all_of(weights.row(ab), weights.row(ab) + size(), [](double weight) { return weight == 0; }))
      continue;
    const auto pair = [&](int k) {
      return orders[ab / length(orders)][k] + 3 * orders[ab % length(orders)][k];
    };
    work.first.reset(points[1] * points[2], width);
    add_product(points[1] * points[2], points[0], width, {weights.row(ab), points[0], 1},
                products[0][pair(0)].row(0), work.first.row(0));
    Panel &second = work.second[pair(2)];
    if (!std::exchange(used[pair(2)], true)) second.reset(points[2], n[1] * n[1] * width);
    for (Index q = 0; q < points[2]; ++q) {
      add_product(n[1] * n[1], points[1], width, products[1][pair(1)].view().transposed(),
                  work.first.row(q * points[1]), second.row(q));
    }
  }
  work.third.reset(n[2] * n[2], n[1] * n[1] * width);
  for (int pair = 0; pair < 9; ++pair) {
    if (!used[pair]) continue;
    add_product(n[2] * n[2], points[2], work.third.stride(), products[2][pair].view().transposed(),
                work.second[pair].row(0), work.third.row(0));
  }
  add_interleaved(work.third, n, width, matrix);
}

Panel ElementRule::moments(Derivatives derivatives) const {
  const Index m = count(derivatives);
  Panel matrix(basis_->size(), basis_->size());
  Panel all(m * (m + 1) / 2, matrix.rows() * matrix.stride());
  ProductBuffers work;
  for (Index a = 0, row = 0; a < m; ++a) {
    for (Index b = 0; b <= a; ++b) {
      Panel weights(m * m, size());
      for (Index q = 0; q < size(); ++q) weights.row(a * m + b)[q] = weights.row(b * m + a)[q] = weight(q);
      add_matrix(derivatives, weights, false, matrix, work);
      std::copy_n(matrix.row(0), all.stride(), all.row(row++));
    }
  }
  return all;
}

void ElementRule::add_uniform_matrix(Derivatives derivatives, const Panel &weights, bool adding,
                                     Panel &matrix, ProductBuffers &work) const {
  const Panel &all = moments_[static_cast<int>(derivatives)].get([&] { return moments(derivatives); });
  const Index m = count(derivatives);
  work.terms.resize(all.rows());
  std::size_t used = 0;
  for (Id a = 0, row = 0; a < m; ++a) {
    for (Id b = 0; b <= a; ++b, ++row) {
      work.terms[used] = {row, 0, *weights.row(a * m + b)};
      used += work.terms[used].weight != 0 ? 1 : 0;
    }
  }
  matrix.resize(basis_->size(), basis_->size());
  combine_rows(std::span(work.terms).first(used), all.stride(), all.row(0), adding, matrix.row(0));
}

const ElementRule &RuleCache::get(const BasisPointer &basis, int points, int face) const {
  const std::lock_guard lock(mutex_);
  return rules_.try_emplace({basis.get(), points, face}, basis, points, face).first->second;
}

}  // namespace ensmap::solver
