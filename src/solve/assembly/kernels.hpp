#pragma once
#include "solve/assembly/panel.hpp"

// The vector kernels of assembly. Their matrices are laid out as panels unless they are Strided.

namespace ensmap::solver {

/// C += A B, where A is `rows` by `inner`. The rows of B and of C are `width` apart, a multiple of the lanes.
void add_product(Index rows, Index inner, Index width, Strided a, const double *b, double *c);

/// One entry of a small sparse matrix.
struct LocalEntry {
  Id row = 0;
  Id column = 0;
  double weight = 0;
};

/// C = Aᵀ B, with B and C laid out as for add_product(). The columns of A must first occur in ascending
/// order, and none may be missing.
void sparse_product(std::span<const LocalEntry> a, Index width, const double *b, double *c);

/// Adds weighted rows of B to c or, unless `adding`, makes c their sum. The terms' columns are ignored.
void combine_rows(std::span<const LocalEntry> terms, Index width, const double *b, bool adding, double *c);

/// B = Aᵀ, for the view of a panel. B must have as many rows as A has padded columns.
void transpose(Index rows, Index columns, Strided a, Index width, double *b);

/// The row of a panel of metrics that follows the duals, of which row 3 i + k is ∂ξi/∂xk. It holds sqrt(det
/// g), negated where an element that fills its space is mirrored. Where the element is flat, all rows are 0.
inline constexpr Index density_row = 9;

/// Fills in the metrics at as many points as they have columns. Row k of the tangents holds ∂xk/∂ξi at all
/// those points for one i after another.
void find_metrics(int dimension, bool fills_space, const Panel &tangents, Panel &metrics);

/// Row a * dimension + b of the weights becomes factor * dual_a · dual_b. With a `step` of 0, the first
/// vector of the metrics holds for every point; otherwise it is 1.
void isotropic_weights(int dimension, const Panel &metrics, Index step, const double *factors,
                       Panel &weights);

/// A product basis on a hexahedron, with equally many functions along each direction, at a product rule.
struct CubeTables {
  /// Whether there is a kernel for so many functions and points along each direction.
  [[nodiscard]] static constexpr bool serve(Index functions, Index points) noexcept {
    return (functions == 3 && points == 3) || ((functions == 3 || functions == 4) && points == 4);
  }

  int functions = 0;
  Index points = 0;
  /// For each direction, and each point along it, the values of that factor's functions and then their
  /// slopes.
  std::array<std::vector<double>, 3> lines;
  /// The three derivatives at each point, of one group of Panel::lanes functions after another.
  Panel gradients;
};

/// Adds Σ_q Σ_ab W_qab ∂a ψi(q) ∂b ψj(q) to K_ij or, unless `adding`, makes K_ij that. The weights have a row
/// for each 3 a + b.
void cube_stiffness(const CubeTables &tables, const Panel &weights, bool adding, Panel &matrix);

/// The rows of a band of a Pattern, each of which is one bit of a word for each column of the band.
inline constexpr Index band_rows = 16;

using RowCounts = std::array<std::uint32_t, band_rows>;

/// For each column, writes one byte of the number of columns that each of the band_rows has before it.
/// Returns how many each has in all.
RowCounts count_rows(std::span<const std::uint16_t> rows, int byte, std::uint8_t *before);

enum class Triangle : std::uint8_t { both, upper, lower };

struct Band {
  Index first_row;
  std::span<const Index> start;  ///< Where each row starts among the entries, and where the last ends.
  Triangle triangle;
  Index count;
  const Id *columns;          ///< Ascending. It must be possible to read band_rows numbers past the last.
  const std::uint16_t *rows;  ///< Likewise.
};

/// Writes the column of each entry of a band, plus `base`. It may spoil the entries of `out` that follow
/// them.
void select_columns(const Band &band, Id base, std::span<Id> out);
void select_columns(const Band &band, Index base, std::span<Index> out);

}  // namespace ensmap::solver
