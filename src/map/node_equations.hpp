#pragma once
#include "constraint/equations.hpp"
#include "constraint/stencil.hpp"
#include "map/numbering.hpp"

namespace ensmap {

/// Continuity equations on the nodes, with the elements that each came from.
class NodeEquations {
 public:
  /// One element's side of a stencil: its columns are the functions of a trace, or without one all the
  /// element's working functions.
  using Side = PartUse;

  /// `nodes` takes the nodes to the working parameters, each of which has this many components.
  NodeEquations(const SparseMap &nodes, std::span<const Index> start, int components);

  /// Adds a stencil's rows for every component. With a motion that turns components, a's are turned by it,
  /// forwards or backwards, before they are compared with b's.
  void add(const Stencil &stencil, Side a, Side b = {}, const Periodicity *motion = nullptr,
           bool forwards = true);

  /// Makes room for so many more rows and entries, for each component.
  void reserve(Index rows, Index entries);

  /// How many rows were left out because they said nothing, or the same as an earlier one.
  [[nodiscard]] Index repeats() const noexcept { return repeats_; }
  [[nodiscard]] const Equations &equations() const noexcept { return equations_; }
  [[nodiscard]] std::span<const Id> defines() const noexcept { return defines_; }
  /// Of the stencils' own rank decisions; its places are rows.
  [[nodiscard]] const Margin &margin() const noexcept { return margin_; }
  /// "between elements 3 and 4", for messages.
  [[nodiscard]] std::string place(Index row) const;

 private:
  struct Column {
    Id node;  ///< Of the first component.
    double weight;
  };
  struct Origin {
    Index first_row;
    Id a;
    Id b;
  };
  void list_columns(const Side &side);
  void end_row(Id defined);
  [[nodiscard]] bool repeats_row(Index row) const noexcept;

  const SparseMap &nodes_;
  std::span<const Index> start_;
  int components_;
  Equations equations_;
  Array<Id> defines_;
  Array<Id> latest_row_;  ///< For each node: see end_row().
  Index repeats_ = 0;
  Margin margin_;
  std::vector<Origin> origins_;
  Array<Column> columns_;
};

}  // namespace ensmap
