#pragma once
#include <functional>
#include <string>

#include "linalg/sparse/constant.hpp"
#include "linalg/sparse/sparse_matrix.hpp"

namespace ensmap {

/// Gives the words for a numbered thing, such as a row.
using Namer = std::function<std::string(Index)>;

/// What messages call each of a list of equations. Rows come in runs, each from one source.
class Names {
 public:
  /// Names the rows from `first` on, which the namer counts from 0.
  void begin_run(Index first, Namer name) { runs_.emplace_back(first, std::move(name)); }
  void append(const Names &later, Index first);
  [[nodiscard]] std::string operator()(Index row) const;

 private:
  std::vector<std::pair<Index, Namer>> runs_;
};

/// In place of the unknown that a row defines: take the row in its turn, with whichever pivot is best.
inline constexpr Id any_unknown = -2;

/// Relative to the largest entry of its row: the least coefficient of an unknown that the row may define.
inline constexpr double safe_definition = 1e-4;

/// Linear equations, matrix x = constants: what every kind of continuity or condition hands to the map. The
/// unknowns are the parameters of any number of elements.
struct Equations {
  SparseMatrix matrix = {};
  Array<double> constants = {};  ///< One for each row, or empty when all are 0.
  /// For each row the unknown that it would like to define, any_unknown, or no_id to go last. May be empty.
  std::vector<Id> defines = {};
  Names names = {};
  Array<Constant> derived = {};  ///< If the constants were computed, each with its history; else empty.

  [[nodiscard]] Index size() const noexcept { return matrix.rows(); }
  [[nodiscard]] double constant(Index row) const noexcept { return constants.empty() ? 0 : constants[row]; }
  [[nodiscard]] Constant traced_constant(Index row) const noexcept {
    return derived.empty() ? Constant(constant(row)) : derived[row];
  }
};

/// Appends given equations, which are on the same unknowns.
void append(Equations &to, const Equations &from);

/// Some of the rows, with their constants.
[[nodiscard]] Equations select_rows(const Equations &equations, std::span<const Id> rows);

/// Each constant less its row times x.
[[nodiscard]] Array<double> misses_of(const Equations &equations, std::span<const double> x);

}  // namespace ensmap
