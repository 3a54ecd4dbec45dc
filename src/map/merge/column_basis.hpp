#pragma once
#include "core/containers/buckets.hpp"
#include "core/containers/list_pool.hpp"
#include "linalg/eliminate/known_solutions.hpp"
#include "linalg/sparse/sparse_map.hpp"

namespace ensmap {

/// For each row of a map, the elements to which it belongs, ascending.
struct Owners : Buckets<Id> {
  Index element_count = 0;
};

struct ColumnEntry {
  Id index;
  double value;
};

/// A sparse basis held by columns, so that they can be combined and removed.
class ColumnBasis {
 public:
  /// Entries that cancel to `noise` times the size of their columns are dropped. So many workers may change
  /// different columns at once.
  ColumnBasis(const SparseMap &start, std::span<const Known> known, const Owners &owners, double noise,
              int workers);

  /// Including the removed ones.
  [[nodiscard]] Id size() const noexcept { return static_cast<Id>(columns_.size()); }
  [[nodiscard]] const Owners &owners() const noexcept { return owners_; }
  /// By ascending row; none if the column is removed.
  [[nodiscard]] std::span<const ColumnEntry> entries(Id column) const noexcept {
    return columns_[column].entries.span();
  }
  /// The elements in which the column is not zero, ascending.
  [[nodiscard]] std::span<const Id> support(Id column) const noexcept {
    return columns_[column].support.span();
  }
  /// Its largest absolute entry.
  [[nodiscard]] double scale(Id column) const noexcept { return columns_[column].scale; }
  [[nodiscard]] bool is_changed(Id column) const noexcept { return columns_[column].changed; }

  /// The column's coordinate of one random field that is carried through every change of basis.
  [[nodiscard]] double &probe(Id column) noexcept { return columns_[column].probe; }
  /// The column's coordinates of the known fields, which are carried likewise.
  [[nodiscard]] const Known &known(Id column) const noexcept { return known_[column]; }
  /// The probe for the scaled column, which is large only where the columns are nearly dependent.
  [[nodiscard]] double growth(Id column) const noexcept {
    return std::abs(columns_[column].probe) * scale(column);
  }

  /// Subtracts `factor` times the source column from the target. Returns the target's new values in the
  /// source's rows, valid until the worker's next call.
  std::span<const ColumnEntry> subtract(Id target, double factor, Id source, int worker = 0);
  /// Drops the column's entries up to a size, which are taken for rounding error.
  void drop_small(Id column, double size);
  void remove(Id column, int worker);

  /// The columns that are left, in their order; those that changed are scaled to a largest entry of 1.
  [[nodiscard]] SparseMap to_map(std::span<const double> offset) const;
  /// The coordinates of the known fields in that map.
  [[nodiscard]] Array<Known> known_in_map() const;

 private:
  struct Column {
    PooledList<ColumnEntry> entries;
    PooledList<Id> support;
    double scale = 0;
    double probe = 0;
    bool changed = false;
  };
  struct alignas(64) Buffers {
    ListPool<ColumnEntry> entries;
    ListPool<Id> supports;
    Array<ColumnEntry> merged;
    Array<ColumnEntry> changes;
    Array<Id> elements;
    Array<char> seen;
  };
  /// What a column is divided by in the map.
  [[nodiscard]] double peak(Id column) const noexcept;
  void find_support(Column &column, Buffers &space);

  const Owners &owners_;
  double noise_;
  Array<Column> columns_;
  Array<Known> known_;
  Buckets<ColumnEntry> first_entries_;
  std::vector<Buffers> buffers_;
};

}  // namespace ensmap
