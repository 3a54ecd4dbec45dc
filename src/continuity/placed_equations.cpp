#include "continuity/placed_equations.hpp"

#include "core/error.hpp"

namespace ensmap {
namespace {

/// Summing the terms of a longer row would take quadratic time, and only saves work later.
constexpr int longest_summed = 64;

/// Writes one term for each node, which it may do over the given ones, and counts them.
Id sum_by_node(const PlacedEquations::Placement &at, const SparseMap &nodes,
               std::span<const PlacedTerm> terms, PlacedTerm *sums) noexcept {
  Id count = 0;
  for (const PlacedTerm &term : terms) {
    const Index parameter = at.parameter(term);
    Id k = 0;
    while (k < count && nodes.source[at.parameter(sums[k])] != nodes.source[parameter]) ++k;
    if (k < count) {
      sums[k].value += term.value * nodes.row_weight(parameter) / nodes.row_weight(at.parameter(sums[k]));
    } else {
      sums[count++] = term;
    }
  }
  return count;
}

PlacedTerm &largest_of(std::span<PlacedTerm> terms) noexcept {
  return *std::max_element(terms.begin(), terms.end(), [](const PlacedTerm &a, const PlacedTerm &b) {
    return std::abs(a.value) < std::abs(b.value);
  });
}

void put_largest_first(std::span<PlacedTerm> terms) noexcept { std::swap(terms[0], largest_of(terms)); }

}  // namespace

void PlacedEquations::grow(Index equations, Index sides) {
  if (std::max(size_ + equations, length(bases_) + sides) > max_count)
    fail(ENSMAP_ERROR_LIMIT, "continuity takes more than ", max_count, " equations.");
  size_ += equations;
}

void PlacedEquations::end_row(Index start, Use use) {
  if (use == Use::definition && std::abs(terms_[start].value) < safe_definition) use = Use::weak_definition;
  rows_.push_back({start, static_cast<Id>(length(terms_) - start), use});
}

PlacedEquations::Pattern PlacedEquations::add_pattern(const Stencil &stencil, std::span<const PartUse> sides,
                                                      const Periodicity *motion, bool forwards) {
  margin_.keep(stencil.margin.smallest_kept, size_);
  margin_.drop(stencil.margin.largest_dropped, size_);
  const auto width = [&](const PartUse &use) {
    return use.view != nullptr ? length(use.view->members) : start_[use.element + 1] - start_[use.element];
  };
  const bool turns = motion != nullptr && motion->turns_components;
  const auto add_terms = [&](Index column, double value, int component) {
    Id side = 0;
    while (column >= width(sides[side])) column -= width(sides[side++]);
    auto function = static_cast<Id>(column);
    if (const TraceView *view = sides[side].view; view != nullptr) {
      value /= view->members[function].weight;
      function = view->members[function].function;
    }
    if (side > 0 || !turns) return terms_.push_back({function * components_ + component, side, value});
    for (int other = 0; other < components_; ++other) {
      const double part = forwards ? motion->rotation[component][other] : motion->rotation[other][component];
      if (std::abs(part) > table_rounding)
        terms_.push_back({function * components_ + other, side, part * value});
    }
  };

  const SparseMatrix &rows = stencil.matrix;
  const auto begin = static_cast<Id>(rows_.size());
  for (Index row = 0; row < rows.rows(); ++row) {
    const Id defined = stencil.defines[row];
    for (int c = 0; c < components_; ++c) {
      const Index start = length(terms_);
      Use use = defined == any_unknown ? Use::any : Use::last;
      for (Index k = rows.start[row]; k < rows.start[row + 1]; ++k) {
        const Index first = length(terms_);
        add_terms(rows.index[k], rows.value[k], c);
        if (rows.index[k] != defined) continue;
        // Of turned components the largest is defined, and any that two rows then share is left to pivoting.
        std::swap(terms_[start], largest_of(std::span(terms_).subspan(first)));
        use = Use::definition;
      }
      if (stencil.constant(row) != 0) {
        constants_.resize(rows_.size(), 0);
        constants_.push_back(stencil.constant(row));
      }
      end_row(start, use);
    }
  }
  return {begin, static_cast<Id>(rows_.size())};
}

void PlacedEquations::place(Pattern pattern, std::span<const PartUse> sides) {
  if (pattern.begin == pattern.end) return;
  placements_.push_back({pattern, static_cast<Id>(bases_.size()), static_cast<Id>(size_)});
  grow(pattern.end - pattern.begin, length(sides));
  for (const PartUse &use : sides) bases_.push_back(static_cast<Id>(start_[use.element] * components_));
}

void PlacedEquations::append(const PlacedEquations &later) {
  const auto equations = static_cast<Id>(size_);
  const auto rows = static_cast<Id>(rows_.size());
  const auto bases = static_cast<Id>(bases_.size());
  grow(later.size_, length(later.bases_));
  for (const Stored &own : later.placements_) {
    placements_.push_back(
        {{own.pattern.begin + rows, own.pattern.end + rows}, own.first_base + bases, own.first + equations});
  }
  bases_.insert(bases_.end(), later.bases_.begin(), later.bases_.end());
  if (later.has_constants()) constants_.resize(rows, 0);
  constants_.insert(constants_.end(), later.constants_.begin(), later.constants_.end());
  names_.append(later.names_, equations);
  for (const Row &row : later.rows_) rows_.push_back({row.start + length(terms_), row.count, row.use});
  terms_.resize(terms_.size() + later.terms_.size());
  std::copy_backward(later.terms_.begin(), later.terms_.end(), terms_.end());
  margin_.keep(later.margin_.smallest_kept, later.margin_.kept_at + equations);
  margin_.drop(later.margin_.largest_dropped, later.margin_.dropped_at + equations);
}

void PlacedEquations::reserve_for(const PlacedEquations &sample, Index times) {
  terms_.reserve(terms_.size() + sample.terms_.size() * times);
  rows_.reserve(rows_.size() + sample.rows_.size() * times);
  bases_.reserve(bases_.size() + sample.bases_.size() * times);
  placements_.reserve(placements_.size() + sample.placements_.size() * times);
}

void PlacedEquations::clear() noexcept {
  terms_.clear();
  rows_.clear();
  constants_.clear();
  placements_.clear();
  bases_.clear();
  size_ = 0;
  margin_ = {};
}

void PlacedEquations::sum_repeats(const Placement &placement, const SparseMap &nodes) noexcept {
  for (Id k = placement.pattern.begin; k < placement.pattern.end; ++k) {
    Row &row = rows_[k];
    if (row.count > longest_summed) continue;
    row.count = sum_by_node(placement, nodes, terms(k), terms_.data() + row.start);
    if (row.use == Use::definition && std::abs(terms_[row.start].value) < safe_definition)
      row.use = Use::weak_definition;
  }
}

bool PlacedEquations::are_means(const Placement &placement, const SparseMap &nodes) const noexcept {
  for (Id row = placement.pattern.begin; row < placement.pattern.end; ++row) {
    std::array<PlacedTerm, 4> sums{};
    if (rows_[row].count > 4 || sum_by_node(placement, nodes, terms(row), sums.data()) != 3) return false;
    put_largest_first(std::span(sums).first(3));
    if (!(sums[0].value * sums[1].value < 0 && sums[0].value * sums[2].value < 0)) return false;
  }
  return true;
}

void PlacedEquations::define_means(const Placement &placement, const SparseMap &nodes) noexcept {
  sum_repeats(placement, nodes);
  for (Id row = placement.pattern.begin; row < placement.pattern.end; ++row) {
    put_largest_first(std::span(terms_).subspan(rows_[row].start, 3));
    rows_[row].use = Use::definition;
  }
}

std::string PlacedEquations::name(Index equation) const {
  const auto after = std::ranges::upper_bound(placements_, equation, {}, &Stored::first);
  if (after == placements_.begin()) return "continuity in the mesh";
  const auto element = [&](Id base) {
    return label(std::ranges::upper_bound(start_, base / components_) - start_.begin() - 1);
  };
  const auto [low, high] =
      std::minmax_element(bases_.begin() + (after - 1)->first_base,
                          after == placements_.end() ? bases_.end() : bases_.begin() + after->first_base);
  if (*low == *high) return cat(names_(equation), " in element ", element(*low));
  return cat(names_(equation), " between elements ", element(*low), " and ", element(*high));
}

}  // namespace ensmap
