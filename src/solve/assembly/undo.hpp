#pragma once
#include "solve/assembly/pattern.hpp"

namespace ensmap::solver {

/// Puts a matrix and a load back as they were, unless it is dismissed before it dies. It looks at a row of
/// the matrix just before the row is first added to, and copies only those that are not zero, so it usually
/// costs next to nothing.
class Undo {
 public:
  /// `start` says where each row starts among the values. Those and the load may be empty.
  Undo(std::span<const Index> start, std::span<double> values, std::span<double> load);
  Undo(const Undo &) = delete;
  Undo &operator=(const Undo &) = delete;
  ~Undo();

  /// To be called before adding to rows[place] for each place. Threads may call it for different rows.
  void keep_rows(std::span<const Id> rows, std::span<const Id> places) {
    for (const Id place : places) {
      if (rows_[rows[place]] == Row::untouched) keep(rows[place]);
    }
  }
  void dismiss() noexcept { dismissed_ = true; }

 private:
  enum class Row : std::uint8_t { untouched, zero, copied };

  void keep(Index row);

  std::span<const Index> start_;
  std::span<double> values_;
  std::span<double> load_;
  Array<Row> rows_;
  Array<double> old_load_;
  Array<double> old_values_;  ///< Made when the first row is copied.
  Lazy<double *> copies_;
  bool dismissed_ = false;
};

}  // namespace ensmap::solver
