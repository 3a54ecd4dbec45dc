// Most continuity rows define one node by others, and the rest repeat what those say. Definitions that form
// no cycle are a triangular system, which needs no decision of rank. One random field that obeys them shows
// which other rows say more, and only those, with the definitions that they touch, are left to the
// elimination.
#include "map/substitute/substitution.hpp"

#include <numeric>

#include "core/parallel/loops.hpp"
#include "core/random.hpp"

namespace ensmap {
namespace {

/// Relative to a row's largest entry: a row that a random field misses by this much or less says nothing new.
/// Noise in the geometry may raise the first towards the second.
constexpr double least_redundant_miss = dense_rounding;
constexpr double most_redundant_miss = 100 * dense_rounding;

class Substituter {
 public:
  Substituter(const PlacedEquations &equations, Index placements, const SparseMap &nodes, double tolerance)
      : equations_(equations),
        placements_(placements),
        count_(placements < equations.placement_count() ? equations.placement(placements).first
                                                        : equations.size()),
        nodes_(nodes),
        result_{{}, {tolerance}} {}

  /// Returns whether the definitions say everything. A row that a random field misses by no more than `noise`
  /// says nothing new.
  bool sort_out(double noise) {
    claim_nodes();
    order_definitions();
    find_other_rows(
        std::min(std::clamp(noise, least_redundant_miss, most_redundant_miss), result_.ranks.tolerance));
    field_ = Array<double>();
    return others_.empty();
  }

  Substitution finish(const EliminationOptions &options, const KnownAt &known_at) {
    SparseMap &map = result_.map;
    map.source.resize(nodes_.columns());
    const double drop = std::max(result_.ranks.negligible(), options.noise);
    const Elimination rest = others_.empty() ? Elimination{} : eliminate_others(options, known_at);
    number_free_nodes();
    reserve_table(rest.map);
    set_rows(map, length(eliminated_), 0, [&](Index k, RowSum &sum) {
      rest.map.for_each_entry(eliminated_[k], [&](Id column, double value) {
        sum.add(map.source[involved_[rest.free[column]]], value);
      });
      sum.constant = Constant(rest.map.offset(eliminated_[k]));
      return involved_[eliminated_[k]];
    });
    for (const Array<Item> &round : rounds_) {
      set_rows(map, length(round), drop, [&](Index k, RowSum &sum) {
        const Placement at = equations_.placement(round[k].placement);
        const std::span<const PlacedTerm> terms = equations_.terms(round[k].row);
        const double factor = -1 / coefficient(at, terms[0]);
        if (equations_.has_constants()) sum.constant = Constant(-factor * equations_.constant(round[k].row));
        for (const PlacedTerm &term : terms.subspan(1))
          add_row(map, node_of(at, term), factor * coefficient(at, term), sum);
        return round[k].node;
      });
    }
    result_.ranks.redundant = count_ - (map.rows() - map.columns());
    return std::move(result_);
  }

 private:
  using Placement = PlacedEquations::Placement;
  using Use = PlacedEquations::Use;
  static constexpr Index chunk = 4096;
  static constexpr Index node_chunk = 1 << 18;

  /// One equation, and for a definition its node.
  struct Item {
    Id placement;
    Id row;
    Id node;
  };
  enum State : std::uint8_t { is_free, is_defined, is_involved };

  [[nodiscard]] Id node_of(const Placement &at, const PlacedTerm &term) const noexcept {
    return nodes_.source[at.parameter(term)];
  }
  [[nodiscard]] double coefficient(const Placement &at, const PlacedTerm &term) const noexcept {
    return term.value * nodes_.row_weight(at.parameter(term));
  }
  [[nodiscard]] Index number(const Item &item) const noexcept {
    return equations_.placement(item.placement).number(item.row);
  }

  /// The first row that can define a node does.
  void claim_nodes() {
    state_.assign(nodes_.columns(), is_free);
    defines_.assign(count_, 0);
    pending_.reserve(std::min(count_, nodes_.columns()));
    for (Id k = 0; k < placements_; ++k) {
      const Placement at = equations_.placement(k);
      for (Id row = at.pattern.begin; row < at.pattern.end; ++row) {
        if (equations_.use(row) != Use::definition) continue;
        const std::span<const PlacedTerm> terms = equations_.terms(row);
        const Id node = node_of(at, terms[0]);
        if (state_[node] != is_free || (terms.size() == 2 && node_of(at, terms[1]) == node)) continue;
        state_[node] = is_defined;
        defines_[at.number(row)] = 1;
        pending_.push_back({k, row, node});
      }
    }
  }

  [[nodiscard]] static double random_value(Index node) noexcept { return pseudo_random(node + max_count); }

  /// Each round takes the definitions whose terms are known, and works out the field there; until then it is
  /// NaN. Cycles and long chains lose their claims.
  void order_definitions() {
    field_.resize(nodes_.columns());
    parallel_for(length(field_), node_chunk, [&](Index begin, Index end) {
      for (Index node = begin; node < end; ++node)
        field_[node] =
            state_[node] == is_free ? random_value(node) : std::numeric_limits<double>::quiet_NaN();
    });
    Array<double> values(pending_.size());
    for (Index budget = 4 * length(pending_); budget > 0 && !pending_.empty();) {
      budget -= length(pending_);
      parallel_for(length(pending_), chunk, [&](Index begin, Index end) {
        for (Index k = begin; k < end; ++k) values[k] = value_by(pending_[k]);
      });
      take_round(values);
      if (rounds_.back().empty()) break;
    }
    for (const Item &item : pending_) {
      state_[item.node] = is_free;
      defines_[number(item)] = 0;
      field_[item.node] = random_value(item.node);
    }
  }

  [[nodiscard]] double value_by(const Item &definition) const noexcept {
    const Placement at = equations_.placement(definition.placement);
    const std::span<const PlacedTerm> terms = equations_.terms(definition.row);
    double sum = -equations_.constant(definition.row);
    for (const PlacedTerm &term : terms.subspan(1)) sum += coefficient(at, term) * field_[node_of(at, term)];
    return -sum / coefficient(at, terms[0]);
  }

  void take_round(std::span<const double> values) {
    Array<Item> &round = rounds_.emplace_back(std::move(pending_));
    pending_.clear();
    Index count = 0;
    for (Index k = 0; k < length(round); ++k) {
      if (std::isnan(values[k])) {
        pending_.push_back(round[k]);
        continue;
      }
      field_[round[k].node] = values[k];
      round[count++] = round[k];
    }
    round.resize(count);
  }

  void find_other_rows(double noise) {
    struct Found {
      std::vector<Item> rows;
      Margin margin;
    };
    std::vector<Found> found(placements_ / chunk + 1);
    const auto check = [&](Index begin, Index end) {
      Found own;
      for (auto k = static_cast<Id>(begin); k < end; ++k) {
        const Placement at = equations_.placement(k);
        for (Id row = at.pattern.begin; row < at.pattern.end; ++row) {
          if (defines_[at.number(row)] != 0) continue;
          double sum = -equations_.constant(row);
          for (const PlacedTerm &term : equations_.terms(row))
            sum += coefficient(at, term) * field_[node_of(at, term)];
          if (std::abs(sum) <= noise) {
            own.margin.drop(std::abs(sum), at.number(row));
          } else {
            own.rows.push_back({k, row, no_id});
          }
        }
      }
      found[begin / chunk] = std::move(own);
    };
    parallel_for(placements_, chunk, check, "substituting");
    for (const Found &part : found) {
      others_.insert(others_.end(), part.rows.begin(), part.rows.end());
      result_.ranks.margin.include(part.margin);
    }
  }

  void involve(const Item &item) {
    for (const PlacedTerm &term : equations_.terms(item.row))
      state_[node_of(equations_.placement(item.placement), term)] = is_involved;
  }

  /// Adds to the other rows every definition that they depend on, and lists the nodes of all these.
  void close_others() {
    for (const Item &item : others_) involve(item);
    for (Index k = length(rounds_) - 1; k >= 0; --k) {
      std::erase_if(rounds_[k], [&](const Item &item) {
        if (state_[item.node] != is_involved) return false;
        involve(item);
        others_.push_back(item);
        return true;
      });
    }
    std::stable_sort(others_.begin(), others_.end(), [](const Item &a, const Item &b) {
      return std::pair(a.placement, a.row) < std::pair(b.placement, b.row);
    });
    for (Id node = 0; node < length(state_); ++node) {
      if (state_[node] == is_involved) involved_.push_back(node);
    }
  }

  Elimination eliminate_others(EliminationOptions options, const KnownAt &known_at) {
    close_others();
    Array<Id> &place_of = result_.map.source;  // It is filled in afterwards.
    Array<std::int8_t> priority;
    for (Id k = 0; k < length(involved_); ++k) {
      place_of[involved_[k]] = k;
      if (!options.priority.empty()) priority.push_back(options.priority[involved_[k]]);
    }
    Equations rows;
    SparseMatrix &matrix = rows.matrix;
    matrix.columns = length(involved_);
    Index entries = 0;
    for (const Item &item : others_) entries += length(equations_.terms(item.row));
    matrix.index.reserve(entries);
    matrix.value.reserve(entries);
    for (const Item &item : others_) {
      const Placement at = equations_.placement(item.placement);
      for (const PlacedTerm &term : equations_.terms(item.row))
        matrix.push(place_of[node_of(at, term)], coefficient(at, term));
      const Use use = equations_.use(item.row);
      if (equations_.has_constants()) rows.constants.push_back(equations_.constant(item.row));
      rows.defines.push_back(use == Use::any    ? any_unknown
                             : use == Use::last ? no_id
                                                : matrix.index[matrix.start.back()]);
      matrix.end_row();
    }
    options.priority = priority;
    Array<Known> known = known_at(involved_);
    options.known = known;
    Elimination rest = eliminate(rows, options);
    result_.reproduction = rest.reproduction;
    result_.reproduction.row = involved_[rest.reproduction.row];

    result_.ranks.include(rest.ranks, [&](Index row) { return number(others_[row]); });
    for (const Id unknown : rest.free) state_[involved_[unknown]] = is_free;
    for (Id k = 0; k < length(involved_); ++k) {
      if (state_[involved_[k]] != is_free) eliminated_.push_back(k);
    }
    return rest;
  }

  void number_free_nodes() {
    std::vector<Id> first(state_.size() / node_chunk + 2, 0);
    const State *state = state_.data();
    parallel_for(length(state_), node_chunk, [&](Index begin, Index end) {
      first[begin / node_chunk + 1] = static_cast<Id>(std::count(state + begin, state + end, is_free));
    });
    std::partial_sum(first.begin(), first.end(), first.begin());
    Id *source = result_.map.source.data();
    parallel_for(length(state_), node_chunk, [&](Index begin, Index end) {
      Id next = first[begin / node_chunk];
      for (Index node = begin; node < end; ++node) {
        source[node] = next;
        next += state[node] == is_free ? 1 : 0;
      }
    });
    result_.map.combinations.columns = first.back();
  }

  /// Address space costs nothing until it is used, and spares copying the table as it grows.
  void reserve_table(const SparseMap &rest) {
    constexpr Index usual_fill = 2;  // Entries of a row of the map for each term of its definition.
    Index rows = length(eliminated_);
    Index entries = rest.combinations.entries();
    for (const Array<Item> &round : rounds_) {
      rows += length(round);
      for (Index k = 0; k < length(round); k += sample_step)
        entries += usual_fill * sample_step * length(equations_.terms(round[k].row));
    }
    SparseMatrix &table = result_.map.combinations;
    table.start.reserve(rows + 1);
    table.index.reserve(entries);
    table.value.reserve(entries);
  }

  const PlacedEquations &equations_;
  Index placements_;  ///< How many of the leading ones are taken.
  Index count_;       ///< Of their equations.
  const SparseMap &nodes_;
  Array<State> state_;           ///< For each node.
  Array<double> field_;          ///< For each node.
  Array<std::uint8_t> defines_;  ///< For each equation, whether it is a definition.
  Array<Item> pending_;
  std::vector<Array<Item>> rounds_;  ///< Definitions, each by free nodes and those of earlier rounds.
  Array<Item> others_;
  Array<Id> involved_;    ///< The unknowns of the elimination.
  Array<Id> eliminated_;  ///< Places in that list.
  Substitution result_;
};

}  // namespace

Substitution substitute(const PlacedEquations &equations, const SparseMap &nodes,
                        const EliminationOptions &options, const KnownAt &known_at) {
  Substituter substituter(equations, equations.placement_count(), nodes, options.tolerance);
  substituter.sort_out(0);
  return substituter.finish(options, known_at);
}

std::optional<Substitution> substitute_definitions(const PlacedEquations &equations, Index placements,
                                                   const SparseMap &nodes,
                                                   const EliminationOptions &options) {
  Substituter substituter(equations, placements, nodes, options.tolerance);
  if (!substituter.sort_out(options.noise)) return {};
  return substituter.finish({}, {});
}

}  // namespace ensmap
