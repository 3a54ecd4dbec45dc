#include "support/interpolation.hpp"

#include <algorithm>

namespace plugins {
namespace {

using Row = std::vector<Quad>;

/// For each node: every monomial there, and then that node's row of the identity.
std::vector<Row> augmented_vandermonde(const std::vector<Triple> &monomials,
                                       const std::vector<Position> &nodes) {
  std::vector<Row> rows;
  for (const Position &node : nodes) {
    Row row;
    for (const Triple &powers : monomials) {
      Quad &value = row.emplace_back(1);
      for (int axis = 0; axis < 3; ++axis) {
        for (int k = 0; k < powers[axis]; ++k) value *= node[axis];
      }
    }
    row.resize(2 * nodes.size());
    row[nodes.size() + rows.size()] = 1;
    rows.push_back(std::move(row));
  }
  return rows;
}

/// Clears one column of a row with the row that has 1 there, and only zeros before it.
void clear_column(Row &row, const Row &pivot, std::size_t column) {
  const Quad factor = row[column];
  for (std::size_t j = column; j < row.size() && factor != 0; ++j) {
    if (pivot[j] != 0) row[j] -= factor * pivot[j];
  }
}

}  // namespace

Functions interpolants(const std::vector<Triple> &monomials, const std::vector<Position> &nodes) {
  const std::size_t n = nodes.size();
  std::vector<Row> rows = augmented_vandermonde(monomials, nodes);
  for (auto pivot = rows.begin(); pivot != rows.end(); ++pivot) {
    const std::size_t column = pivot - rows.begin();
    const auto size = [&](const Row &row) { return std::max(row[column], -row[column]); };
    std::iter_swap(pivot, std::ranges::max_element(pivot, rows.end(), {}, size));
    const Quad scale = 1 / (*pivot)[column];
    for (Quad &entry : *pivot) entry *= scale;
    (*pivot)[column] = 1;
    for (auto below = pivot + 1; below != rows.end(); ++below) clear_column(*below, *pivot, column);
  }
  Functions result(n);
  for (std::size_t column = n; column-- > 0;) {
    for (std::size_t above = 0; above < column; ++above) clear_column(rows[above], rows[column], column);
    for (std::size_t i = 0; i < n; ++i) result[i].add_term(monomials[column], rows[column][n + i]);
  }
  return result;
}

}  // namespace plugins
