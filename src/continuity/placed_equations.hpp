#pragma once
#include "continuity/stencils/stencil.hpp"
#include "continuity/traces/traces.hpp"
#include "linalg/sparse/sparse_map.hpp"
#include "mesh/mesh.hpp"

namespace ensmap {

struct PlacedTerm {
  Id offset;  ///< From the first working parameter of the element.
  Id side;    ///< Which of the elements that the pattern is placed on.
  double value;
};

/// Equations on the working parameters, as patterns that are each placed on any number of elements at a time.
/// A mesh with a million hanging faces has a few hundred patterns, so its rows are never written out.
class PlacedEquations {
 public:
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
    const Id *base;  ///< The first working parameter of each element.
    Id first;        ///< The number of its first equation.

    [[nodiscard]] Index parameter(const PlacedTerm &term) const noexcept {
      return base[term.side] + term.offset;
    }
    [[nodiscard]] Index number(Id row) const noexcept { return first + (row - pattern.begin); }
  };

  /// `start` says where each element's working functions begin. Each has this many parameters.
  PlacedEquations(std::span<const Index> start, int components) : start_(start), components_(components) {
    name_next([](Index /*row*/) { return "continuity"; });
  }

  /// A stencil's rows for every component, for all sets of elements like this one. The columns of a side are
  /// the functions of its trace, or without one all the element's working functions. With a motion that turns
  /// components, the first side's are turned by it, forwards or backwards, before they meet the others.
  Pattern add_pattern(const Stencil &stencil, std::span<const PartUse> sides,
                      const Periodicity *motion = nullptr, bool forwards = true);
  void place(Pattern pattern, std::span<const PartUse> sides);
  /// What messages call the equations from here on. At first that is "continuity".
  void name_next(Namer name) { names_.begin_run(size_, std::move(name)); }
  /// Adds the equations of another list on the same parameters.
  void append(const PlacedEquations &later);
  /// Makes room to append so many lists like this one.
  void reserve_for(const PlacedEquations &sample, Index times);
  void reserve_placements(Index count) {
    placements_.reserve(count);
    bases_.reserve(2 * count);
  }
  void clear() noexcept;

  /// Makes one term of those that have the same node, in a pattern that is placed only once.
  void sum_repeats(const Placement &placement, const SparseMap &nodes) noexcept;
  /// Whether every row makes one node a weighted mean of two others.
  [[nodiscard]] bool are_means(const Placement &placement, const SparseMap &nodes) const noexcept;
  /// Makes definitions of such rows, in a pattern that is placed only once.
  void define_means(const Placement &placement, const SparseMap &nodes) noexcept;

  [[nodiscard]] Index size() const noexcept { return size_; }
  [[nodiscard]] Index term_count() const noexcept { return length(terms_); }
  [[nodiscard]] Index placement_count() const noexcept { return length(placements_); }
  /// Valid until more are placed.
  [[nodiscard]] Placement placement(Index k) const noexcept {
    return {placements_[k].pattern, bases_.data() + placements_[k].first_base, placements_[k].first};
  }
  [[nodiscard]] double constant(Id row) const noexcept {
    return row < length(constants_) ? constants_[row] : 0;
  }
  [[nodiscard]] bool has_constants() const noexcept { return !constants_.empty(); }
  [[nodiscard]] Use use(Id row) const noexcept { return rows_[row].use; }
  [[nodiscard]] std::span<const PlacedTerm> terms(Id row) const noexcept {
    return {terms_.data() + rows_[row].start, static_cast<std::size_t>(rows_[row].count)};
  }
  /// Of the stencils' own rank decisions; its places are equations.
  [[nodiscard]] const Margin &margin() const noexcept { return margin_; }
  /// "continuity between elements 3 and 4", for messages.
  [[nodiscard]] std::string name(Index equation) const;

 private:
  struct Stored {
    Pattern pattern;
    Id first_base;
    Id first;
  };

  void end_row(Index start, Use use);
  void grow(Index equations, Index sides);

  std::span<const Index> start_;
  int components_;
  Array<PlacedTerm> terms_;
  Array<Row> rows_;
  Array<double> constants_;  ///< Of the rows, up to the last that has one.
  Array<Stored> placements_;
  Array<Id> bases_;
  Names names_;
  Index size_ = 0;
  Margin margin_;
};

}  // namespace ensmap
