#pragma once
#include "map/merge/conditioning.hpp"
#include "map/merge/merging.hpp"

namespace ensmap {

/// The basis that is being merged, and what all the threads that work on it share.
struct MergeState {
  struct Node {
    PooledList<ColumnEntry> uses;  ///< The columns that are not zero here, with their values.
    Id pending = 0;                ///< Rows still to come. With none, the uses are no longer kept.
    Id first_owner = no_id;
    Id last_owner = no_id;
    /// Of a field that misses each row taken so far by about 1. It is large where those are nearly dependent.
    float drift = 0;
  };

  MergeState(const SparseMap &start, const Owners &owners, const Equations &rows, const MergeOptions &chosen,
             int workers);

  const Equations &equations;
  const MergeOptions &options;
  double noise;
  ColumnBasis basis;
  Conditioner conditioner{basis};
  Array<Node> nodes;
  Array<ColumnEntry> first_uses;
  Array<Constant> offset;  ///< The constant term, or empty.
};

/// A range of elements. Threads can merge in several at once, each changing only the columns and nodes that
/// lie wholly in its own. There must be no constant term.
struct Region {
  Id begin;
  Id end;

  [[nodiscard]] bool holds(const MergeState::Node &node) const noexcept {
    return node.first_owner >= begin && node.last_owner < end;
  }
};

/// What became of some rows.
struct MergeLog {
  struct Waiting {
    Id row;
    Id level;
  };
  RankJudge ranks;
  SparseMatrix removed;
  Index retired = 0;
  bool is_doubtful = false;
  std::vector<Waiting> waiting;  ///< Those whose turn comes later.
  std::vector<Id> strays;        ///< Those that could not be taken within the region.
  std::vector<Id> suspects;      ///< Columns for RowMerger::keep_conditioned(), from within a region.
};

/// Takes one row after another into the basis. There is one for each thread.
class alignas(64) RowMerger {
 public:
  RowMerger(MergeState &state, int worker);

  /// Takes in each row that is redundant, or whose columns cover no more elements than the level.
  void visit(std::span<const Id> rows, Index level, const Region *region, MergeLog &log);
  /// How many elements the columns of a row cover; 0 if it is redundant.
  [[nodiscard]] Index cover_of(Id row);
  /// Mends those of the columns that have become nearly dependent.
  void keep_conditioned(std::span<Id> columns);

 private:
  /// Distinct numbers in order of arrival. It has no branch, since whether one is new cannot be predicted.
  class Distinct {
   public:
    explicit Distinct(Index bound) : seen_(bound, 0), list_(bound + 1) {}
    template <class Items, class Key>
    void add(const Items &items, const Key &key) noexcept;
    /// The numbers so far, valid until the next add(), which starts afresh.
    std::span<const Id> finish() noexcept;

   private:
    Array<std::uint16_t> seen_;
    Array<Id> list_;
    std::size_t count_ = 0;
  };

  /// A column that the row in hand involves.
  struct Candidate {
    Id column;
    double product;   ///< Of the row and the column.
    double size = 0;  ///< Its absolute value, for the scaled column.
    int parent = -1;
    int joint = 0;  ///< Elements in the supports of the two together.
  };

  void visit_row(Id row, Index level, const Region *region, MergeLog &log);
  [[nodiscard]] bool has_nodes_in(Id row, const Region &region) const noexcept;
  [[nodiscard]] bool has_candidates_in(const Region &region) const noexcept;
  double find_candidates(Id row);
  Index find_cover();
  [[nodiscard]] Constant shortfall(Id row) const noexcept;
  void retire(Id row, MergeLog &log);
  double keep_known(double size);
  [[nodiscard]] double drift_of(Id row) const noexcept;
  void grow_tree();
  void project_probe();
  void combine(const Constant &missing, double drift, SparseMatrix &removed);
  void subtract(Id target, double factor, Id source);
  void record(MergeState::Node &node, Id column, double value);

  MergeState &state_;
  ColumnBasis &basis_;
  int worker_;
  double ignored_;  ///< A product up to this counts as 0.
  ListPool<ColumnEntry> uses_;

  // Of the row in hand.
  std::vector<Candidate> candidates_;
  Array<double> products_;
  Distinct columns_;
  Distinct elements_;
  std::span<const Id> cover_;
  Array<Id> bit_of_;
  std::vector<std::uint64_t> bits_;
  std::vector<Id> suspects_;
  KnownProjection projection_;
};

}  // namespace ensmap
