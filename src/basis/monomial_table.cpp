#include "basis/monomial_table.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "core/error.hpp"
#include "core/settings.hpp"
#include "linalg/dense/largest.hpp"

namespace ensmap {
namespace {

/// Relative to a function's summed coefficients: a thousand roundings, as inverting a matrix leaves them.
constexpr double precise_noise = 1e-29, rounded_noise = 2e-13;
/// Relative to its largest coefficient: what is left of a dependent function, at half a table's digits.
constexpr double precise_dependence = 1e-14, rounded_dependence = 1e-8;
/// Relative to noise(), which allows a thousand roundings: the ten that are likely.
constexpr double likely_noise = 1e-2;
/// So that the product of three factors' coefficients is a double.
constexpr double max_coefficient = 1e100;

/// How far a Bernstein coefficient of a function may be off.
Quad noise(const MonomialTable &table, Index function) {
  Quad sum = 0;
  for (const Quad entry : table.coefficients.row(function)) sum += magnitude(entry);
  return sum * (table.precise ? precise_noise : rounded_noise);
}

Matrix<Quad> in_bernstein(const MonomialTable &table, const BernsteinSpace &space) {
  const std::vector<Orders> all = exponents(space);
  Matrix<Quad> rows(table.coefficients.rows(), space.size());
  for (Index j = 0; j < length(table.monomials); ++j) {
    const Index column = position_in(all, table.monomials[j]);
    for (Index i = 0; i < rows.rows() && column >= 0; ++i) rows(i, column) = table.coefficients(i, j);
  }
  monomial_to_bernstein(space, rows);
  return rows;
}

/// The least space on a shape that holds the functions.
BernsteinSpace least_space(const MonomialTable &table, Shape shape) {
  BernsteinSpace space = polynomials_on(shape, 0);
  for (Index i = 0; i < table.coefficients.rows(); ++i) {
    const Quad zero = std::min(noise(table, i), dense_rounding * largest(table.coefficients.row(i)));
    for (Index j = 0; j < length(table.monomials); ++j) {
      if (magnitude(table.coefficients(i, j)) <= zero) continue;
      for (int factor = 0, axis = 0; factor < space.factors; ++factor) {
        int degree = 0;
        for (int k = 0; k < space.dimension[factor]; ++k) degree += table.monomials[j][axis++];
        space.degree[factor] = std::max(space.degree[factor], degree);
      }
    }
  }
  return space;
}

/// The first row that the rows before it give to within a tolerance, each row scaled to 1; or -1.
Index dependent_row(const Matrix<Quad> &rows, double tolerance) {
  Matrix<Wide> columns(rows.columns(), rows.rows());
  for (Index i = 0; i < rows.rows(); ++i) {
    const Quad size = largest(rows.row(i));
    if (size == 0) return i;
    for (Index j = 0; j < rows.columns(); ++j) columns(j, i) = static_cast<Wide>(rows(i, j) / size);
  }
  const Echelon form = echelon(std::move(columns), tolerance);
  return length(form.pivots) == rows.rows() ? -1 : dependent_column(form);
}

bool is_integer(double value) { return std::abs(value) <= 0x1p53 && value == std::floor(value); }

}  // namespace

Index dependent_column(const Echelon &form) {
  constexpr double takes_part = 1e-6;  // Of a relation's weight of 1: above the noise of any table.
  const Matrix<Wide> relations = null_space(form);
  Index last = relations.columns() - 1;
  while (last > 0 && std::abs(relations(0, last)) < takes_part) --last;
  return last;
}

std::vector<Wide> scale_rows(Matrix<Wide> &rows) {
  std::vector<Wide> scales(rows.rows());
  for (Index i = 0; i < rows.rows(); ++i) {
    scales[i] = std::max(largest(rows.row(i)), std::numeric_limits<Wide>::min());
    for (Wide &entry : rows.row(i)) entry /= scales[i];
  }
  return scales;
}

MonomialTable rational_table(int variables, std::vector<Orders> monomials,
                             std::span<const double> coefficients, std::span<const double> corrections,
                             std::span<const double> denominators) {
  MonomialTable table = {variables, std::move(monomials), {}, false};
  table.coefficients = Matrix<Quad>(length(coefficients) / length(table.monomials), length(table.monomials));
  const std::span<Quad> entries = table.coefficients.values();
  for (Index k = 0; k < length(entries); ++k) {
    entries[k] = coefficients[k];
    if (!corrections.empty() && corrections[k] != 0) entries[k] += corrections[k];
    if (!denominators.empty() && denominators[k] != 1) entries[k] /= denominators[k];
  }
  table.precise =
      std::ranges::any_of(corrections, [](double value) { return value != 0; }) ||
      (std::ranges::all_of(coefficients, is_integer) && std::ranges::all_of(denominators, is_integer));
  return table;
}

void check_entries(const MonomialTable &table, std::string_view subject) {
  const Index functions = table.coefficients.rows();
  if (table.variables < 1 || table.variables > 3) {
    fail(ENSMAP_ERROR_VALUE, subject, " has ", table.variables, " variables, but must have 1 to 3.");
  }
  if (functions == 0 || table.monomials.empty()) fail(ENSMAP_ERROR_SIZE, subject, " has an empty table.");
  if (functions > max_table_functions) {
    fail(ENSMAP_ERROR_LIMIT, subject, " has ", functions, " functions, but the limit is ",
         max_table_functions, ".");
  }
  if (table.coefficients.columns() != length(table.monomials)) {
    fail(ENSMAP_ERROR_SIZE, subject, " has the wrong shape: ", table.coefficients.columns(),
         " coefficients in a row, for ", table.monomials.size(), " monomials.");
  }
  std::set<Orders> seen;
  for (const Orders &e : table.monomials) {
    const Index j = label(length(seen));
    if (std::ranges::min(e) < 0)
      fail(ENSMAP_ERROR_VALUE, "monomial ", j, " of ", subject, " has a negative power.");
    if (std::ranges::max(e) > max_degree) {
      fail(ENSMAP_ERROR_LIMIT, "monomial ", j, " of ", subject, " has the power ", std::ranges::max(e),
           ", but the limit is ", max_degree, ".");
    }
    if (!seen.insert(e).second)
      fail(ENSMAP_ERROR_VALUE, "monomial ", j, " of ", subject, " repeats an earlier one.");
  }
  for (Index k = 0; k < functions * length(seen); ++k) {
    const auto entry = static_cast<double>(table.coefficients.values()[k]);
    if (std::abs(entry) <= max_coefficient) continue;
    fail(ENSMAP_ERROR_VALUE, "in ", subject, ", coefficient ", label(k % length(seen)), " of function ",
         label(k / length(seen)), " is ", std::isnan(entry) ? "NaN" : brief(entry),
         ", but must be a finite number of at most 1e100.");
  }
}

void check_independent(const MonomialTable &table, std::string_view subject) {
  // Either form may be too ill conditioned to tell, as Bernstein's is for monomials of high degree.
  const Index function = dependent_row(table.coefficients, rounded_dependence);
  if (function < 0) return;
  constexpr std::array<Shape, 3> simplices = {Shape::line, Shape::triangle, Shape::tetrahedron};
  constexpr std::array<Shape, 3> boxes = {Shape::line, Shape::quadrilateral, Shape::hexahedron};
  const BernsteinSpace simplex = least_space(table, simplices[table.variables - 1]);
  const BernsteinSpace box = least_space(table, boxes[table.variables - 1]);
  const BernsteinSpace space = simplex.size() < box.size() ? simplex : box;
  if (table.coefficients.rows() * space.size() <= max_table_entries) {
    const Matrix<Quad> rows = in_bernstein(table, space);
    Quad tolerance = table.precise ? precise_dependence : rounded_dependence;
    for (Index i = 0; i < rows.rows(); ++i) {
      const Quad size = largest(rows.row(i));
      if (size > 0) tolerance = std::max(tolerance, likely_noise * noise(table, i) / size);
    }
    if (dependent_row(rows, static_cast<double>(tolerance)) < 0) return;
  }
  fail(ENSMAP_ERROR_VALUE, "the rows of ", subject, " are dependent: function ", label(function),
       " is zero or a combination of those before it. Remove it or correct it.");
}

BasisFactor bernstein_form(const MonomialTable &table, Shape shape, std::string_view subject) {
  const BernsteinSpace space = least_space(table, shape);
  if (space.highest_degree() > max_degree || table.coefficients.rows() * space.size() > max_table_entries) {
    fail(ENSMAP_ERROR_LIMIT, "on a ", reference(shape).name, ", ", subject, " has degree ",
         space.highest_degree(), " and ", table.coefficients.rows() * space.size(),
         " entries, but the limits are ", max_degree, " and ", max_table_entries, ".");
  }
  Matrix<Quad> rows = in_bernstein(table, space);
  for (Index i = 0; i < rows.rows(); ++i) {
    // The noise, but never so much that it would change the function noticeably.
    const Quad size = largest(rows.row(i));
    const Quad slack = std::clamp(noise(table, i), wide_rounding * size, default_tolerance * size);
    for (Quad &entry : rows.row(i)) {
      if (magnitude(entry) <= slack) {
        entry = 0;
      } else if (magnitude(entry - 1) <= slack) {
        entry = 1;
      }
    }
  }
  return {space, Matrix<Wide>(rows)};
}

MonomialTable monomial_form(const BasisFactor &factor) {
  return {factor.space.variables(), exponents(factor.space),
          bernstein_to_monomial(factor.space, factor.table), true};
}

MonomialTable monomial_form(const Basis &basis) {
  Matrix<Quad> product = Matrix<Quad>::identity(1);
  for (const BasisFactor &factor : basis.factors()) {
    product = tensor_product(product, monomial_form(factor).coefficients);
  }
  return {basis.space().variables(), exponents(basis.space()), std::move(product), true};
}

bool same_functions(const MonomialTable &a, const MonomialTable &b) {
  if (a.variables != b.variables || a.coefficients.rows() != b.coefficients.rows()) return false;
  for (Index i = 0; i < a.coefficients.rows(); ++i) {
    std::map<Orders, Quad> difference;
    for (Index j = 0; j < length(a.monomials); ++j) difference[a.monomials[j]] += a.coefficients(i, j);
    for (Index j = 0; j < length(b.monomials); ++j) difference[b.monomials[j]] -= b.coefficients(i, j);
    const Quad slack = dense_rounding * largest(a.coefficients.row(i));
    if (std::ranges::any_of(difference, [&](const auto &term) { return magnitude(term.second) > slack; })) {
      return false;
    }
  }
  return true;
}

Shape shape_of(const BernsteinSpace &space) noexcept {
  for (int shape = 1; shape < shape_count; ++shape) {
    if (reference(static_cast<Shape>(shape)).linear.dimension == space.dimension)
      return static_cast<Shape>(shape);
  }
  return Shape::point;
}

}  // namespace ensmap
