#pragma once
#include "core/index.hpp"

namespace ensmap {

// Points are evaluated a block at a time, with each coordinate and each derivative in a row of its own, so
// that a vector holds one quantity of neighbouring points. A kernel works through the runs of a block in
// order, in whole vectors: what it writes past the end of a run is overwritten by the next, or ignored.

inline constexpr int block_points = 128;
/// The most doubles in a vector.
inline constexpr int max_lanes = 8;

/// Rows of one number for each point of a block. They start uninitialised.
template <int Count>
struct BlockRows {
  alignas(max_lanes * sizeof(double)) std::array<std::array<double, block_points + max_lanes>, Count> rows;

  double *operator[](int row) noexcept { return rows[row].data(); }
  const double *operator[](int row) const noexcept { return rows[row].data(); }
};

/// A function's value in row 0, and its derivatives in the rows first_row() and second_row().
using Jets = BlockRows<10>;
[[nodiscard]] constexpr int first_row(int i) noexcept { return 1 + i; }
[[nodiscard]] constexpr int second_row(int i, int j) noexcept {
  return i <= j ? 4 + j * (j + 1) / 2 + i : 4 + i * (i + 1) / 2 + j;
}

/// The jets of x, y and z.
using Frames = std::array<Jets, 3>;
/// Row 3 i + k is ∂ξi/∂xk.
using Duals = BlockRows<9>;

/// Neighbouring points of a block, and the numbers of their element that a kernel needs.
struct Segment {
  const double *data;
  int begin;
  int end;
};

/// The local coordinates of the points of a block.
struct BlockPoints : BlockRows<3> {
  /// The caller's memory that will be needed next: the coordinates of the next block, and the values and
  /// gradients of this one. A kernel asks for it bit by bit, so that it arrives while the kernel computes.
  /// Either none is null or all are.
  const double *next_local = nullptr;
  const double *values = nullptr;
  const double *gradients = nullptr;
};

/// Some points, as runs that each lie in one element.
struct PointBlock {
  PointBlock() noexcept : xi{} {}  // NOLINT(*-member-init): only `runs` entries of the arrays are ever read.

  int runs = 0;
  std::array<Id, block_points> element;
  std::array<int, block_points + 1> start;  ///< Run r holds the points start[r] to start[r + 1] - 1.
  BlockPoints xi;

  [[nodiscard]] int size() const noexcept { return start[runs]; }
  [[nodiscard]] int free_points() const noexcept { return block_points - size(); }
  void clear() noexcept { runs = start[0] = 0; }
  /// Adds a run, whose coordinates the caller fills in.
  void add_run(Index in, int count) noexcept {
    element[runs] = static_cast<Id>(in);
    start[runs + 1] = start[runs] + count;
    ++runs;
  }
  /// Adds points in the elements element_of(0) to element_of(count - 1), without a branch to mispredict.
  template <class ElementOf>
  void add_points(int count, const ElementOf &element_of) noexcept {
    const int first = size();
    int run = runs;
    Id last = no_id;
    for (int p = 0; p < count; ++p) {
      const auto in = static_cast<Id>(element_of(p));
      element[run] = in;
      start[run] = first + p;
      run += in != last ? 1 : 0;
      last = in;
    }
    runs = run;
    start[run] = first + count;
  }
};

}  // namespace ensmap
