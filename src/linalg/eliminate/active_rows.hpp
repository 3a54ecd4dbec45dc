#pragma once
#include <unordered_map>

#include "linalg/sparse/sparse_matrix.hpp"

namespace ensmap {

struct ActiveEntry {
  Id column;
  float error_growth;  ///< How many times larger than the value were the terms that made it.
  double value;
};

/// The rows that a Gaussian elimination has yet to use. They gain and lose entries, and can be reached by
/// column.
class ActiveRows {
 public:
  explicit ActiveRows(const SparseMatrix &a);

  /// In no order; valid until an entry is added to any row.
  [[nodiscard]] std::span<ActiveEntry> operator[](Id row) noexcept {
    return {pool_.data() + rows_[row].start, static_cast<std::size_t>(rows_[row].length)};
  }
  /// The rows that have an entry in a column.
  [[nodiscard]] Id count(Id column) const noexcept { return columns_[column].count; }
  /// How many entries the storage has had to hold.
  [[nodiscard]] Index footprint() const noexcept { return length(pool_); }

  /// The place of a column in a row, or no_id. It takes constant time, however long the row is.
  [[nodiscard]] Id find(Id row, Id column);
  void add(Id row, const ActiveEntry &entry);
  /// The last entry takes the place of the one removed.
  void remove(Id row, Id place);
  void clear(Id row);
  /// Says that a row is about to be swept whole, which is faster without the table behind find().
  void forget_places(Id row);

  /// Calls visit(row) for every row that has an entry in a column, and perhaps for some that had one. The
  /// column can never be used again.
  template <class Visit>
  void drain(Id column, const Visit &visit) {
    for (Id link = columns_[column].first; link != no_id;) {
      const Link taken = links_[link];
      links_[link].next = std::exchange(spare_link_, link);
      visit(taken.row);
      link = taken.next;
    }
  }

 private:
  struct Row {
    Index start;
    Id length;
    Id capacity;
  };
  struct Column {
    Id first = no_id;
    Id count = 0;
  };
  struct Link {
    Id row;
    Id next;
  };
  using Places = std::unordered_map<Id, Id>;
  static constexpr Id long_row = 64;

  void link(Id row, Id column);
  [[nodiscard]] Places *places_of(Id row);

  Array<ActiveEntry> pool_;
  Array<Row> rows_;
  Array<Column> columns_;
  Array<Link> links_;
  Id spare_link_ = no_id;
  std::unordered_map<Id, Places> places_;  ///< Of the long rows that find() has been asked about.
};

}  // namespace ensmap
