#pragma once
#include "linalg/sparse/sparse_map.hpp"

// Some solutions of a homogeneous system are known beforehand. Whatever is left of a row must vanish on them,
// so the part of it that does not is rounding error. Taking that off before a small pivot magnifies it keeps
// them in the space, and what is left of them at the end proves the result.
namespace ensmap {

/// The values of up to four known solutions at one unknown, each of size 1 at most. One that is absent is 0.
using Known = std::array<double, 4>;

/// How well a basis holds the known solutions.
struct Reproduction {
  double error = 0;  ///< The most by which one is missed.
  Index row = 0;     ///< Where.
  int solution = 0;  ///< Which.
  double slack = 0;  ///< The most by which one misses an equation, which no basis can make up for.

  void include(const Reproduction &other) noexcept {
    const double most_slack = std::max(slack, other.slack);
    if (other.error > error) *this = other;
    slack = most_slack;
  }
  /// Whether the error is more than the tolerance and the slack explain.
  [[nodiscard]] bool is_lost(double tolerance) const noexcept;
};

/// The known solutions at the rows of a map, without its constant term.
[[nodiscard]] Array<Known> apply_to_known(const SparseMap &map, std::span<const Known> coordinates);

/// Zeroes each candidate that misses one of the scaled rows by more than the tolerance, in its `values` at
/// their unknowns and in its other `coordinates`. Returns the largest miss of those that are left.
double admit_known(const SparseMatrix &rows, double tolerance, std::span<Known> values,
                   std::span<Known> coordinates = {});

/// Compares what a basis makes of their coordinates with their values.
[[nodiscard]] Reproduction reproduction_of(const SparseMap &basis, std::span<const Known> coordinates,
                                           std::span<const Known> values, double slack);

/// What is left of one row, as a list of entries with the known solutions' coordinates for each.
class KnownProjection {
 public:
  void clear() noexcept { items_.clear(); }
  void add(double entry, const Known &coordinates) { items_.push_back({entry, coordinates}); }
  /// Makes the least change to the entries after which they vanish on the known solutions, as far as that
  /// is within the tolerance and worth while: a loss within the noise of the rows is left. Returns whether it
  /// changed any.
  bool project(double tolerance, double noise);
  [[nodiscard]] double operator[](Index k) const noexcept { return items_[k].entry; }

 private:
  struct Item {
    double entry;
    Known known;
  };
  std::vector<Item> items_;
};

}  // namespace ensmap
