#pragma once
#include "continuity/stencils/stencil.hpp"
#include "map/number/numbering.hpp"

namespace ensmap {

/// Continuity equations on the working parameters, as patterns that are placed on pairs of elements. A mesh
/// with a million hanging faces has a few hundred patterns, so its rows are never written out.
class PlacedEquations {
 public:
  struct Term {
    Id offset;  ///< From the first working parameter of the element.
    Id side;    ///< 0 for a, 1 for b.
    double value;
  };
  /// What a row is meant for.
  enum class Use : std::uint8_t {
    definition,       ///< It gives its first term by the others.
    weak_definition,  ///< The same, but that term is small.
    any,              ///< It is taken in its turn, with whichever pivot is best.
    last,             ///< The same, after all others.
  };
  struct Row {
    Index start;
    Id count;
    Use use;
  };
  /// A run of rows.
  struct Pattern {
    Id begin = 0;
    Id end = 0;
  };
  struct Placement {
    Pattern pattern;
    std::array<Id, 2> base;  ///< The first working parameter of each element.
    Id first;                ///< The number of its first equation.

    [[nodiscard]] Index parameter(const Term &term) const noexcept { return base[term.side] + term.offset; }
    [[nodiscard]] Index number(Id row) const noexcept { return first + (row - pattern.begin); }
  };

  /// `start` says where each element's working functions begin. Each has this many parameters.
  PlacedEquations(std::span<const Index> start, int components) : start_(start), components_(components) {}

  /// A stencil's rows for every component, for all pairs like this one. The columns of a side are the
  /// functions of its trace, or without one all the element's working functions. With a motion that turns
  /// components, a's are turned by it, forwards or backwards, before they are compared with b's.
  Pattern add_pattern(const Stencil &stencil, PartUse a, PartUse b = {}, const Periodicity *motion = nullptr,
                      bool forwards = true);
  void place(Pattern pattern, Id a, Id b = no_id);
  /// Adds the equations of another list on the same parameters.
  void append(const PlacedEquations &later);
  /// Makes room to append so many lists like this one.
  void reserve_for(const PlacedEquations &sample, Index times);
  void reserve_placements(Index count) { placements_.reserve(count); }
  void clear() noexcept;

  /// Makes one term of those that have the same node, in a pattern that is placed only once.
  void sum_repeats(const Placement &placement, const SparseMap &nodes) noexcept;
  /// Whether every row makes one node a weighted mean of two others.
  [[nodiscard]] bool are_means(const Placement &placement, const SparseMap &nodes) const noexcept;
  /// Makes definitions of such rows, in a pattern that is placed only once.
  void define_means(const Placement &placement, const SparseMap &nodes) noexcept;

  [[nodiscard]] Index size() const noexcept { return size_; }
  [[nodiscard]] Index term_count() const noexcept { return length(terms_); }
  [[nodiscard]] std::span<const Placement> placements() const noexcept { return placements_; }
  [[nodiscard]] Use use(Id row) const noexcept { return rows_[row].use; }
  [[nodiscard]] std::span<const Term> terms(Id row) const noexcept {
    return {terms_.data() + rows_[row].start, static_cast<std::size_t>(rows_[row].count)};
  }
  /// Of the stencils' own rank decisions; its places are equations.
  [[nodiscard]] const Margin &margin() const noexcept { return margin_; }
  /// "between elements 3 and 4", for messages.
  [[nodiscard]] std::string place_of(Index equation) const;

 private:
  void end_row(Index start, Use use);
  void grow(Index equations);

  std::span<const Index> start_;
  int components_;
  Array<Term> terms_;
  Array<Row> rows_;
  Array<Placement> placements_;
  Index size_ = 0;
  Margin margin_;
};

}  // namespace ensmap
