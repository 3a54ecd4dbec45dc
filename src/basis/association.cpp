#include "basis/association.hpp"

#include <algorithm>

#include "basis/monomial_table.hpp"

namespace ensmap {
namespace {

/// A part, as the barycentric coordinates that are not zero inside it. Each factor has one bit for each of
/// its axes and then one for its origin; a part contains another if it has all of the other's bits.
using Bits = unsigned;

int bit_count(const BernsteinSpace &space) { return space.variables() + space.factors; }

/// The part inside which a Bernstein function has its node. The function is zero on exactly the parts that
/// do not contain that one. A factor of degree 0 is zero nowhere, and contributes no bit.
Bits node_bits(const BernsteinSpace &space, const Orders &e) {
  Bits bits = 0;
  for (int factor = 0, axis = 0, bit = 0; factor < space.factors; ++factor) {
    int rest = space.degree[factor];
    for (int k = 0; k < space.dimension[factor]; ++k, ++axis, ++bit) {
      if (e[axis] > 0) bits |= 1U << bit;
      rest -= e[axis];
    }
    if (rest > 0) bits |= 1U << bit;
    ++bit;
  }
  return bits;
}

std::vector<Bits> column_bits(const BernsteinSpace &space) {
  std::vector<Bits> bits;
  for (const Orders &e : exponents(space)) bits.push_back(node_bits(space, e));
  return bits;
}

/// For each function of a factor, the one part that lies in all the parts where it is not zero, provided
/// that it is not zero there.
std::vector<std::optional<Bits>> factor_homes(const BasisFactor &factor) {
  const std::vector<Bits> columns = column_bits(factor.space);
  std::vector<std::optional<Bits>> result(factor.table.rows());
  for (Index i = 0; i < factor.table.rows(); ++i) {
    Bits common = ~0U;
    for (Index j = 0; j < length(columns); ++j) {
      if (factor.table(i, j) != 0) common &= columns[j];
    }
    for (Index j = 0; j < length(columns); ++j) {
      if (factor.table(i, j) != 0 && columns[j] == common) result[i] = common;
    }
  }
  return result;
}

/// Whether the functions that live on each part have independent traces there. The traces in a part's closure
/// form a block triangular matrix, so they are independent if and only if this holds for each part in it.
bool traces_independent(const BasisFactor &factor) {
  const std::vector<std::optional<Bits>> rows = factor_homes(factor);
  const std::vector<Bits> columns = column_bits(factor.space);
  const Bits interior = (1U << bit_count(factor.space)) - 1;  // Independent, as the whole basis is.
  for (Bits part = 0; part < interior; ++part) {
    std::vector<Index> own_rows;
    std::vector<Index> own_columns;
    for (Index i = 0; i < length(rows); ++i) {
      if (rows[i] == part) own_rows.push_back(i);
    }
    for (Index j = 0; j < length(columns); ++j) {
      if (columns[j] == part) own_columns.push_back(j);
    }
    if (own_rows.empty()) continue;
    if (own_rows.size() > own_columns.size()) return false;
    Matrix<Wide> block(length(own_rows), length(own_columns));
    for (Index i = 0; i < block.rows(); ++i) {
      for (Index j = 0; j < block.columns(); ++j) block(i, j) = factor.table(own_rows[i], own_columns[j]);
    }
    scale_rows(block);
    if (echelon(std::move(block), span_tolerance).pivots.size() < own_rows.size()) return false;
  }
  return true;
}

/// The parts of a shape, indexed by their bits.
std::array<std::optional<Home>, 64> parts_by_bits(const Reference &shape) {
  std::array<std::optional<Home>, 64> result;
  for (int dimension = 0; dimension <= shape.dimension; ++dimension) {
    for (int index = 0; index < length(shape.parts[dimension]); ++index) {
      const Part &part = shape.parts[dimension][index];
      Bits bits = 0;
      for (int k = 0; k < part.corner_count; ++k) {
        const auto [x, y, z] = shape.corners[part.corners[k]];
        bits |= node_bits(shape.linear, {static_cast<int>(x), static_cast<int>(y), static_cast<int>(z)});
      }
      result[bits] = Home{dimension, index};
    }
  }
  return result;
}

}  // namespace

std::vector<std::optional<Home>> single_homes(const Basis &basis) {
  std::vector<std::optional<Bits>> product = {0U};
  int shift = 0;
  for (const BasisFactor &factor : basis.factors()) {
    std::vector<std::optional<Bits>> next;
    for (const std::optional<Bits> &own : factor_homes(factor)) {
      for (const std::optional<Bits> &before : product) {
        next.push_back(own && before ? std::optional(*before | *own << shift) : std::nullopt);
      }
    }
    product = std::move(next);
    shift += bit_count(factor.space);
  }
  const auto parts = parts_by_bits(reference(basis.shape()));
  std::vector<std::optional<Home>> result;
  result.reserve(product.size());
  for (const std::optional<Bits> &bits : product) result.push_back(bits ? parts[*bits] : std::nullopt);
  return result;
}

std::optional<std::vector<Home>> homes(const Basis &basis) {
  std::vector<Home> result;
  int on_vertices = 0;
  for (const std::optional<Home> &home : single_homes(basis)) {
    if (!home) return std::nullopt;
    result.push_back(*home);
    if (home->dimension == 0) ++on_vertices;
  }
  // Two functions on one vertex have dependent traces, so the count leaves one for each.
  if (on_vertices != reference(basis.shape()).corner_count()) return std::nullopt;
  if (!std::ranges::all_of(basis.factors(), traces_independent)) return std::nullopt;
  return result;
}

}  // namespace ensmap
