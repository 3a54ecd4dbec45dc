#include "solve/forms/floating.hpp"

#include <algorithm>
#include <cmath>

#include "core/containers/union_find.hpp"
#include "core/error.hpp"
#include "core/tolerances.hpp"
#include "linalg/sparse/sparse_algebra.hpp"
#include "solve/assembly/condense.hpp"
#include "solve/forms/projection.hpp"

namespace ensmap::solver {

FloatingPieces::FloatingPieces(const WeakForm &form, const SplitMap &split, const Assembler &assembler,
                               const SparseMatrix &a)
    : form_(form), assembler_(assembler) {
  find_pieces(split.sums);
  const Array<double> one = constant_one();
  if (!any()) return;
  const SparseMap &map = assembler.map()->sparse();
  one_ = nearest_ensemble(split.whole->sparse(), one, false);
  one_.resize(map.columns());
  set_sums(split.sums, one_);
  Array<double> reached(map.rows());
  map.apply(one_, reached, false);
  for (Index block = 0; block < assembler.partition().count(); ++block) {
    const BlockRows rows = assembler.partition()[block];
    for (Index i = 0; i < rows.count; ++i) {
      if (std::abs(reached[rows[i]] - one[rows[i]]) > default_tolerance && piece_of_block(block) != no_id)
        floats_[piece_of_block(block)] = false;
    }
  }
  drop_stiff_pieces(a);
  if (any()) integrate_functions();
}

bool FloatingPieces::any() const { return std::find(floats_.begin(), floats_.end(), true) != floats_.end(); }

Id FloatingPieces::piece_of_block(Index block) const {
  const auto columns = assembler_.blocks().columns(block);
  return columns.empty() ? no_id : piece_[columns[0]];
}

void FloatingPieces::find_pieces(const SparseMatrix &long_sums) {
  const Blocks &blocks = assembler_.blocks();
  UnionFind<> sets(blocks.column_count());
  for (Index block = 0; block < blocks.count(); ++block) {
    for (const Id column : blocks.columns(block)) sets.join(blocks.columns(block)[0], column);
  }
  for (Index sum = 0; sum < long_sums.rows(); ++sum) {
    for (const Id column : row_columns(long_sums, sum))
      sets.join(static_cast<Id>(long_sums.columns + sum), column);
  }
  for (Id column = 0; column < blocks.column_count(); ++column) {
    const Id first = sets.find(column);
    piece_.push_back(first == column ? static_cast<Id>(floats_.size()) : piece_[first]);
    if (first == column) floats_.push_back(false);
    if (!blocks.incidence()[column].empty()) floats_[piece_[column]] = true;
  }
}

/// The element parameters of that field. A piece in which one of them is fixed, or whose bases lack the
/// constants, does not float: that settles the usual Dirichlet problem at no cost.
Array<double> FloatingPieces::constant_one() {
  const Space &space = *assembler_.map()->space;
  const SparseMap &map = assembler_.map()->sparse();
  std::vector<std::optional<Matrix<double>>> ones;
  for (const BasisPointer &basis : space.data().bases) {
    const BasisPointer constant = bernstein_basis(basis->shape(), polynomials_on(basis->shape(), 0));
    ones.push_back(change_of_basis(*constant, *basis, child_maps(basis->shape())[0]));
  }
  Array<double> one(space.rows(), 0);
  for (Index block = 0; block < assembler_.partition().count(); ++block) {
    const Id piece = piece_of_block(block);
    if (piece == no_id) continue;
    const auto &coefficients = ones[space.data().basis_of[block / space.components()]];
    const BlockRows rows = assembler_.partition()[block];
    if (!coefficients) floats_[piece] = false;
    for (Index i = 0; i < rows.count && floats_[piece]; ++i) {
      one[rows[i]] = (*coefficients)(i, 0);
      if (map.row_length(rows[i]) == 0 && std::abs(one[rows[i]]) > default_tolerance) floats_[piece] = false;
    }
  }
  return one;
}

/// A mass or Robin term gives the constant an energy, unless that is lost in the rounding of the stiffness.
void FloatingPieces::drop_stiff_pieces(const SparseMatrix &a) {
  constexpr double lost = 1e-15;  // Of the sum of the terms' sizes: a few roundings.
  std::vector<double> energy(floats_.size());
  std::vector<double> scale(floats_.size());
  for (Index i = 0; i < a.rows(); ++i) {
    double sum = 0;
    for (Index k = a.start[i]; k < a.start[i + 1]; ++k) {
      const double term = (a.index[k] == i ? 1 : 2) * one_[i] * a.value[k] * one_[a.index[k]];
      sum += term;
      scale[piece_[i]] += std::abs(term);
    }
    energy[piece_[i]] += sum;
  }
  const bool has_mass = std::ranges::any_of(form_.integrals, [](const Integral &term) {
    return term.kind == ENSMAP_INTEGRAL_MASS || term.kind == ENSMAP_INTEGRAL_ROBIN;
  });
  for (Index piece = 0; piece < length(floats_) && has_mass; ++piece) {
    if (std::abs(energy[piece]) > lost * scale[piece]) floats_[piece] = false;
  }
}

void FloatingPieces::integrate_functions() {
  const Map &map = *assembler_.map();
  const Index components = map.space->components();
  const Integral unit{ENSMAP_INTEGRAL_SOURCE, "", components, std::vector<double>(components, 1), {}};
  Array<double> each(map.rows());
  for_each_element(Integrator({{unit}}, map.space), 0, map.space->mesh().element_count(), nullptr,
                   [&](Index element, ElementSystem &local) {
                     std::copy_n(local.whole().load, map.space->basis(element).size() * components,
                                 &each[map.space->row(element)]);
                   });
  integrals_.resize(map.columns());
  map.apply_transpose(each, integrals_);
  offsets_.resize(floats_.size());
  for (Index block = 0; block < assembler_.partition().count(); ++block) {
    const BlockRows rows = assembler_.partition()[block];
    const Id piece = piece_of_block(block);
    for (Index i = 0; i < rows.count && piece != no_id; ++i)
      offsets_[piece] += each[rows[i]] * map.sparse().offset(rows[i]);
  }
}

/// ∫ |f| + ∫ |g| over each piece.
std::vector<double> FloatingPieces::magnitudes() const {
  const SpacePointer &space = assembler_.map()->space;
  std::vector<double> of_block(assembler_.partition().count());
  for_each_element(Integrator(form_, space, false, true), 0, space->mesh().element_count(), nullptr,
                   [&](Index element, ElementSystem &local) {
                     for (Index c = 0; c < space->components(); ++c)
                       of_block[element * space->components() + c] = local.magnitude(c);
                   });
  std::vector<double> result(floats_.size());
  for (Index block = 0; block < length(of_block); ++block) {
    if (piece_of_block(block) != no_id) result[piece_of_block(block)] += of_block[block];
  }
  return result;
}

/// The inner product of two ensemble vectors, piece by piece.
std::vector<double> FloatingPieces::sums(std::span<const double> a, std::span<const double> b) const {
  std::vector<double> result(floats_.size());
  for (Index j = 0; j < length(piece_); ++j) result[piece_[j]] += a[j] * b[j];
  return result;
}

void FloatingPieces::pin(SparseMatrix &a, std::span<double> load) const {
  // Of the load's magnitude: an imbalance that is due to quadrature, and one that cannot be.
  constexpr double balanced = 1e-6, unbalanced = 0.05;
  if (!any()) return;
  const std::vector<double> net = sums(one_, load);
  const std::vector<double> measure = sums(one_, integrals_);
  const std::vector<double> magnitude = magnitudes();
  std::vector<Index> pinned(floats_.size(), -1);
  for (Index j = 0; j < length(piece_); ++j) {
    const Id piece = piece_[j];
    if (!floats_[piece] || assembler_.blocks().incidence()[j].empty()) continue;
    load[j] -= net[piece] / measure[piece] * integrals_[j];
    if (pinned[piece] < 0 || std::abs(one_[j]) > std::abs(one_[pinned[piece]])) pinned[piece] = j;
  }
  for (Index piece = 0; piece < length(floats_); ++piece) {
    if (!floats_[piece]) continue;
    double &diagonal = a.value[a.start[pinned[piece]]];
    diagonal = diagonal == 0 ? 1 : 2 * diagonal;
    if (magnitude[piece] == 0 || std::abs(net[piece]) <= balanced * magnitude[piece]) continue;
    const Index block = assembler_.blocks().incidence()[pinned[piece]][0].block;
    const std::string fault = cat("no boundary value holds the piece of the mesh with element ",
                                  label(block / assembler_.partition().per_element()),
                                  ", so its sources and fluxes must sum to 0, but they sum to ", net[piece],
                                  " out of a magnitude of ", magnitude[piece], ".");
    if (std::abs(net[piece]) > unbalanced * magnitude[piece])
      fail(ENSMAP_ERROR_INCONSISTENT, fault, " Balance them, or give a Dirichlet condition.");
    Warnings unkept;
    warn(unkept, fault + " That was removed as a uniform source.");
  }
}

void FloatingPieces::remove_means(std::span<double> ensemble) const {
  if (!any()) return;
  const std::vector<double> integral = sums(ensemble, integrals_);
  const std::vector<double> measure = sums(one_, integrals_);
  for (Index j = 0; j < length(piece_); ++j) {
    const Id piece = piece_[j];
    if (floats_[piece]) ensemble[j] -= (integral[piece] + offsets_[piece]) / measure[piece] * one_[j];
  }
}

}  // namespace ensmap::solver
