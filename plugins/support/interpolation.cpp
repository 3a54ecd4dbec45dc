#include "support/interpolation.hpp"

#include <algorithm>
#include <cmath>

#include "support/lattice.hpp"

namespace plugins {
namespace {

/// The sum of two doubles: 32 digits, at many times the speed of Quad, which processors lack.
struct Pair {
  double high = 0;
  double low = 0;

  [[nodiscard]] Quad value() const { return static_cast<Quad>(high) + low; }
};

Pair pair_of(Quad value) {
  const auto high = static_cast<double>(value);
  return {high, static_cast<double>(value - high)};
}

/// a + b c, with the rounding errors of the leading product and sum carried along.
inline Pair multiply_add(Pair a, Pair b, Pair c) {
  const double product = b.high * c.high;
  const double sum = a.high + product;
  const double taken = sum - a.high;
  const double rest = (a.high - (sum - taken)) + (product - taken) + std::fma(b.high, c.high, -product) +
                      (a.low + b.high * c.low + b.low * c.high);
  const double high = sum + rest;
  return {high, rest - (high - sum)};
}

/// A polynomial: its value at each node, and then its coefficient of each monomial.
using Row = std::vector<Pair>;

/// The products of powers of the barycentric coordinates, whose values are far better conditioned than the
/// monomials'.
std::vector<Row> bernstein_rows(ensmap_shape shape, int degree, const std::vector<Position> &nodes) {
  const std::vector<Triple> monomials = lattice(shape, degree);
  const std::size_t n = nodes.size();
  std::map<Triple, std::size_t> column;
  for (std::size_t j = 0; j < n; ++j) column[monomials[j]] = n + j;
  const Polynomial origin = factors(shape)[0].coordinates()[0];
  Functions origin_powers = {1};
  while (std::ssize(origin_powers) <= degree) origin_powers.push_back(origin_powers.back() * origin);

  std::vector<Row> rows(n, Row(2 * n));
  for (std::size_t i = 0; i < n; ++i) {
    const auto [a, b, c] = monomials[i];
    for (const auto &[p, coefficient] : origin_powers[degree - a - b - c].terms())
      rows[i][column.at({a + p[0], b + p[1], c + p[2]})] = pair_of(coefficient);
  }
  for (std::size_t j = 0; j < n; ++j) {
    const auto [x, y, z] = nodes[j];
    std::vector<std::array<Quad, 4>> powers = {{1, 1, 1, 1}};
    while (std::ssize(powers) <= degree) {
      const auto [px, py, pz, pw] = powers.back();
      powers.push_back({px * x, py * y, pz * z, pw * (1 - x - y - z)});
    }
    for (std::size_t i = 0; i < n; ++i) {
      const auto [a, b, c] = monomials[i];
      rows[i][j] = pair_of(powers[a][0] * powers[b][1] * powers[c][2] * powers[degree - a - b - c][3]);
    }
  }
  return rows;
}

/// Clears one column of a row with the row that has 1 there, and only zeros before it.
void clear_column(Row &row, const Row &pivot, std::size_t column) {
  const Pair factor = {-row[column].high, -row[column].low};
  for (std::size_t j = column; j < row.size() && factor.high != 0; ++j) {
    if (pivot[j].high != 0) row[j] = multiply_add(row[j], factor, pivot[j]);
  }
}

}  // namespace

Functions interpolants(ensmap_shape shape, int degree, const std::vector<Position> &nodes) {
  const std::size_t n = nodes.size();
  std::vector<Row> rows = bernstein_rows(shape, degree, nodes);
  for (auto pivot = rows.begin(); pivot != rows.end(); ++pivot) {
    const std::size_t column = pivot - rows.begin();
    const auto size = [&](const Row &row) { return std::abs(row[column].high); };
    std::iter_swap(pivot, std::ranges::max_element(pivot, rows.end(), {}, size));
    const Pair scale = pair_of(1 / (*pivot)[column].value());
    for (Pair &entry : *pivot) entry = multiply_add({}, scale, entry);
    (*pivot)[column] = {1};
    for (auto below = pivot + 1; below != rows.end(); ++below) clear_column(*below, *pivot, column);
  }
  const std::vector<Triple> monomials = lattice(shape, degree);
  Functions result(n);
  for (std::size_t column = n; column-- > 0;) {
    for (std::size_t above = 0; above < column; ++above) clear_column(rows[above], rows[column], column);
    for (std::size_t j = 0; j < n; ++j) result[column].add_term(monomials[j], rows[column][n + j].value());
  }
  return result;
}

}  // namespace plugins
