#include "field/form.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "basis/monomial_table.hpp"
#include "core/error.hpp"

namespace ensmap {
namespace {

/// From this degree on, the Bernstein coefficients of a simplex's nodal functions run into the hundreds.
constexpr int wide_simplex_degree = 8;

BernsteinSpace simplex(const BernsteinSpace &space, int factor) noexcept {
  return {1, {space.dimension[factor]}, {space.degree[factor]}};
}

/// The Taylor coefficients of each Bernstein function.
Matrix<Wide> to_monomials(const BernsteinSpace &from, const BernsteinSpace &to) {
  constexpr std::array<Wide, horner_degree + 1> factorial = {1, 1, 2, 6};
  const Wide centre = horner_centre(from.dimension[0]);
  const std::vector<Orders> powers = exponents(to);
  Matrix<Wide> result(length(powers), from.size());
  for (Index j = 0; j < length(powers); ++j) {
    const Orders &e = powers[j];
    bernstein_values<Wide>(from, {centre, centre, centre}, e, result.row(j));
    for (Wide &entry : result.row(j)) entry /= factorial[e[0]] * factorial[e[1]] * factorial[e[2]];
  }
  return transposed(result);
}

/// By the discrete orthogonality of Chebyshev polynomials at the roots of the next.
Matrix<Wide> to_chebyshev(const BernsteinSpace &line) {
  const int n = line.size();
  Matrix<Wide> bernstein(n, n);
  Matrix<Wide> weighted(n, n);
  for (int j = 0; j < n; ++j) {
    const Wide t = std::cos(std::numbers::pi_v<Wide> * (j + Wide{0.5}) / n);
    bernstein_values<Wide>(line, {(1 + t) / 2, 0, 0}, {}, bernstein.row(j));
    Wide previous = t;
    Wide current = 1;
    for (int k = 0; k < n; ++k) {
      weighted(j, k) = (k == 0 ? 1 : 2) * current / n;
      previous = std::exchange(current, 2 * t * current - previous);
    }
  }
  return transposed(bernstein) * weighted;
}

/// Sums over the slowest index of `in`, and makes the table's column the fastest of `out`.
template <class Real, class In, class Out>
void contract(const Matrix<Real> &table, Index rest, const In *in, Out *out) noexcept {
  const Index rows = table.rows();
  const Index columns = table.columns();
  const Real *entries = table.values().data();
  for (Index r = 0; r < rest; ++r) {
    for (Index j = 0; j < columns; ++j) {
      Real sum = 0;
      for (Index i = 0; i < rows; ++i) sum += entries[i * columns + j] * in[i * rest + r];
      out[r * columns + j] = static_cast<Out>(sum);
    }
  }
}

template <class Real, class Number>
void convert(const std::vector<Matrix<Real>> &tables, std::span<const Number> parameters,
             Number *coefficients, std::array<std::vector<Real>, 2> &scratch) {
  scratch[0].assign(parameters.begin(), parameters.end());
  for (Index factor = length(tables) - 1; factor > 0; --factor) {
    const Index rest = length(scratch[0]) / tables[factor].rows();
    scratch[1].resize(rest * tables[factor].columns());
    contract(tables[factor], rest, scratch[0].data(), scratch[1].data());
    scratch[0].swap(scratch[1]);
  }
  contract(tables[0], length(scratch[0]) / tables[0].rows(), scratch[0].data(), coefficients);
}

}  // namespace

KernelForm::KernelForm(const BernsteinSpace &of) : shape(shape_of(of)), space(of) {
  const int highest = of.highest_degree();
  if (highest > max_degree) {
    fail(ENSMAP_ERROR_LIMIT, "a basis has degree ", highest, ", but the limit is ", max_degree, ".");
  }
  for (int factor = 0; factor < space.factors; ++factor) {
    int &degree = space.degree[factor];
    if (highest <= horner_degree) degree = std::max(highest, 1);
    // Second derivatives on a simplex come from the polynomials of two degrees less.
    if (highest > horner_degree && space.dimension[factor] > 1) degree = std::max(degree, 2);
  }
  size = space.size();
}

Matrix<Wide> table_in(const KernelForm &form, int first, const BasisFactor &factor) {
  const auto change = [&](int k) {
    const BernsteinSpace from = simplex(factor.space, k);
    const BernsteinSpace to = simplex(form.space, first + k);
    if (form.by_horner()) return to_monomials(from, to);
    if (from.dimension[0] == 1) return to_chebyshev(from);
    return from == to ? Matrix<Wide>::identity(from.size()) : elevation(from, to);
  };
  const bool is_bernstein = !form.by_horner() && factor.space.dimension[0] > 1;
  if (is_bernstein && factor.space == simplex(form.space, first)) return factor.table;

  std::vector<Matrix<Wide>> changes;
  Index columns = 1;
  for (int k = 0; k < factor.space.factors; ++k) columns *= changes.emplace_back(change(k)).columns();
  // The transposed table has the function fastest, so contracting each factor in turn leaves it slowest.
  Matrix<Wide> result(factor.table.rows(), columns);
  std::array<std::vector<Wide>, 2> scratch;
  convert<Wide, Wide>(changes, transposed(factor.table).values(), result.values().data(), scratch);
  return result;
}

FormConversion::FormConversion(const Basis &basis) : form_(basis.space()) {
  const bool cancels = form_.space.dimension[0] > 1 && form_.space.degree[0] >= wide_simplex_degree;
  int first = 0;
  for (const BasisFactor &factor : basis.factors()) {
    Matrix<Wide> table = table_in(form_, first, factor);
    if (cancels) {
      wide_.push_back(std::move(table));
    } else {
      plain_.emplace_back(table);
    }
    first += factor.space.factors;
  }
}

void FormConversion::apply(std::span<const double> parameters, double *coefficients, Scratch &scratch) const {
  if (wide_.empty()) {
    convert(plain_, parameters, coefficients, scratch.plain);
  } else {
    convert(wide_, parameters, coefficients, scratch.wide);
  }
}

}  // namespace ensmap
