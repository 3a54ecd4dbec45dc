#pragma once
#include "core/containers/buckets.hpp"
#include "map/map.hpp"
#include "solve/assembly/kernels.hpp"

namespace ensmap::solver {

/// The rows of a map that one local matrix acts on.
struct BlockRows {
  Index count = 0;
  Index first = 0;
  Index step = 1;
  const Id *list = nullptr;

  Index operator[](Index i) const noexcept { return list != nullptr ? list[i] : first + i * step; }
};

/// Which rows of a map each local matrix acts on.
class Partition {
 public:
  /// A block for each element or, with `by_component`, for each component of each element.
  Partition(SpacePointer space, bool by_component);
  /// Block b has rows[start[b]] up to that of b + 1.
  Partition(Array<Index> start, Array<Id> rows) : start_(std::move(start)), rows_(std::move(rows)) {}

  [[nodiscard]] Index count() const noexcept;
  /// Null for listed rows.
  [[nodiscard]] const Mesh *mesh() const noexcept { return space_ ? &space_->mesh() : nullptr; }
  /// How many blocks an element of the mesh has; 0 for listed rows.
  [[nodiscard]] Index per_element() const noexcept { return per_element_; }
  [[nodiscard]] BlockRows operator[](Index block) const noexcept;

 private:
  SpacePointer space_;
  Index per_element_ = 0;
  Array<Index> start_;
  Array<Id> rows_;
};

/// A local matrix and load. Either may be null, for zero.
struct LocalSystem {
  Strided matrix;
  const double *load = nullptr;
  bool in_panel = false;  ///< Whether `matrix` is the view of a Panel.
  bool symmetric = false;
};

struct ColumnUse {
  Id block;
  Id place;  ///< Among that block's columns.
};
/// For each column of a map, the blocks that use it, ascending.
using ColumnUses = Buckets<ColumnUse>;

/// Storage that Blocks::condense() reuses.
struct CondenseBuffers {
  std::vector<LocalEntry> entries;
  std::vector<double> element_load, load;
  Panel copy, half, turned, result;
};

/// A sparse map cut into blocks, each with the list of the columns that it uses. Immutable.
class Blocks {
 public:
  /// Both arguments must outlive the blocks.
  Blocks(const SparseMap &map, const Partition &partition);

  [[nodiscard]] Index count() const noexcept { return length(records_); }
  [[nodiscard]] Index column_count() const noexcept { return map_.columns(); }
  /// The most columns of a block.
  [[nodiscard]] Index widest() const noexcept { return widest_; }
  /// In order of first use.
  [[nodiscard]] std::span<const Id> columns(Index block) const noexcept {
    return {records_[block].columns, static_cast<std::size_t>(records_[block].count)};
  }
  [[nodiscard]] const ColumnUses &incidence() const;

  /// A workspace in which condense() need allocate nothing for the blocks from `begin` up to `end`.
  [[nodiscard]] CondenseBuffers workspace(Index begin, Index end) const;

  /// νᵀ K ν and νᵀ (f - K u_c) over a block's columns, valid while the system and the workspace are
  /// unchanged.
  [[nodiscard]] LocalSystem condense(Index block, const LocalSystem &system, bool with_matrix,
                                     CondenseBuffers &work) const;

 private:
  struct Record {
    const Id *columns;  ///< Followed by the place of each entry of the rows among them.
    Id count;
    Id entries;  ///< Of its rows; no_id if they are the identity matrix, without offsets.
  };
  void read_run(Index begin, Index end, Array<Id> &storage);

  const SparseMap &map_;
  const Partition &partition_;
  Array<Record> records_;
  Index widest_ = 0;
  std::vector<Array<Id>> storage_;  ///< What the records of each run of blocks point into.
  Lazy<ColumnUses> incidence_;
};

}  // namespace ensmap::solver
