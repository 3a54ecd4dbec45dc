#include "continuity/derivative_equations.hpp"

#include <atomic>
#include <bit>
#include <numeric>

#include "core/parallel/waves.hpp"
#include "linalg/sparse/sparse_algebra.hpp"

namespace ensmap {
namespace {

constexpr Index interfaces_a_piece = 512;

Stencil as_definitions(const WorkingSpace &working, Stencil stencil, const Interface &interface) {
  if (interface.fit == Interface::Fit::equal) std::ranges::fill(stencil.defines, any_unknown);
  if (interface.fit != Interface::Fit::nested) return stencil;
  const auto size_of = [&](const Face &face) {
    return working.bases[working.basis_of(face.element)].basis->size();
  };
  std::vector<int> tiers(size_of(interface.a), 1);
  tiers.resize(tiers.size() + size_of(interface.b), 0);
  return reduced_stencil(stencil, tiers);
}

struct alignas(64) DerivativeWriter {
  DerivativeStencils stencils;
  PlacedEquations rows;

  void add(const WorkingSpace &working, const Interface &interface, int order, const SparseMap *nodes) {
    const RuleTable::Verdict rule = working.rules.across(interface);
    if (rule.continuity.order < order) return;
    const auto place = [&](const Stencil &stencil) {
      const std::array sides = {PartUse{interface.a.element}, PartUse{interface.b.element}};
      rows.place(rows.add_pattern(stencil, sides, working.motion_of(interface), interface.a_to_b), sides);
    };
    const Stencil &stencil = stencils.across(interface, rule, order);
    if (nodes == nullptr) return place(stencil);
    const Index before = rows.size();
    place(as_definitions(working, stencil, interface));
    if (rows.size() > before) rows.sum_repeats(rows.placement(rows.placement_count() - 1), *nodes);
  }
};

DerivativeEquations written_with(const SizeRatios *ratios, const WorkingSpace &working,
                                 std::span<const Interface *const> smooth, double least_noise,
                                 const SparseMap *nodes) {
  DerivativeEquations result{{working.start, working.components}};
  Waves<DerivativeWriter> waves(Chunks(length(smooth), interfaces_a_piece),
                                {{working.space, working.bases, least_noise, ratios}, result.rows});
  for (int order = 1; order <= working.rules.highest_order(); ++order) {
    const auto make = [&](DerivativeWriter &writer, Index begin, Index end) {
      writer.rows.clear();
      for (Index k = begin; k < end; ++k) writer.add(working, *smooth[k], order, nodes);
    };
    bool is_first = true;
    waves.run("writing continuity equations", make, [&](const DerivativeWriter &writer) {
      // The first interfaces tell roughly how much room the rest need.
      if (std::exchange(is_first, false))
        result.rows.reserve_for(writer.rows, 2 * length(smooth) / interfaces_a_piece);
      result.rows.append(writer.rows);
    });
    result.order_ends.push_back(result.rows.placement_count());
  }
  for (const DerivativeWriter &writer : waves.pieces()) result.notes.include(writer.stencils.notes());
  return result;
}

struct WrittenPiece {
  RowSum sum;
  SparseMatrix rows;
  Index first = 0;  ///< The number of the first.
};

/// Every face round a vertex or edge writes the equations there again, mostly in the same way. So a row is
/// compared with the latest whose columns had the same sum.
class RowCollector {
 public:
  explicit RowCollector(WrittenEquations &written)
      : written_(written),
        matrix_(written.equations.matrix),
        latest_(std::bit_ceil<std::size_t>(matrix_.columns), no_id) {}

  void take(const WrittenPiece &piece) {
    const SparseMatrix &rows = piece.rows;
    written_.given += rows.rows();
    for (Index row = 0; row < rows.rows(); ++row) {
      const std::span<const Id> columns = row_columns(rows, row);
      const std::span<const double> values = row_values(rows, row);
      const Index count = length(columns);
      const std::size_t sum = std::accumulate(columns.begin(), columns.end(), std::size_t{0});
      Id &earlier = latest_[sum & (latest_.size() - 1)];
      if (count == 0 || (earlier != no_id && repeats(earlier, columns, values))) continue;
      earlier = static_cast<Id>(matrix_.rows());
      for (Index k = 0; k < count; ++k) matrix_.push(columns[k], values[k]);
      matrix_.end_row();
      written_.numbers.push_back(static_cast<Id>(piece.first + row));
    }
  }

 private:
  [[nodiscard]] bool repeats(Index row, std::span<const Id> columns,
                             std::span<const double> values) const noexcept {
    if (matrix_.row_length(row) != length(columns)) return false;
    for (Index k = 0, at = matrix_.start[row]; k < length(columns); ++k, ++at) {
      if (matrix_.index[at] != columns[k] || !(std::abs(matrix_.value[at] - values[k]) <= table_rounding))
        return false;
    }
    return true;
  }

  WrittenEquations &written_;
  SparseMatrix &matrix_;
  Array<Id> latest_;
};

}  // namespace

DerivativeEquations derivative_equations(const WorkingSpace &working,
                                         std::span<const Interface *const> smooth, double least_noise,
                                         const SparseMap *nodes) {
  constexpr double harmless_noise = 1e-11;  // Relative to the elements' shapes.
  DerivativeEquations result = written_with(nullptr, working, smooth, least_noise, nodes);
  if (result.notes.noise <= harmless_noise) return result;
  DerivativeStencils stencils(working.space, working.bases, least_noise);
  std::vector<SizeRatios::Measured> measured;
  for (const Interface *interface : smooth) {
    if (const auto ratio = stencils.size_ratio(*interface, working.rules.across(*interface)))
      measured.push_back(*ratio);
  }
  if (measured.empty()) return result;
  const bool is_grid = measured.size() == smooth.size();
  const SizeRatios ratios(std::move(measured));
  result = written_with(&ratios, working, smooth, least_noise, nodes);
  result.is_exact = is_grid;
  return result;
}

bool define_means(DerivativeEquations &equations, const SparseMap &nodes) {
  std::atomic<bool> holds = true;
  parallel_for(equations.order_ends[0], 4096, [&](Index begin, Index end) {
    for (Index k = begin; k < end && holds.load(std::memory_order_relaxed); ++k) {
      if (!equations.rows.are_means(equations.rows.placement(k), nodes)) holds = false;
    }
  });
  if (!holds) return false;
  parallel_for(equations.order_ends[0], 4096, [&](Index begin, Index end) {
    for (Index k = begin; k < end; ++k) equations.rows.define_means(equations.rows.placement(k), nodes);
  });
  return true;
}

WrittenEquations written_out(const DerivativeEquations &equations, int order, const SparseMap &z) {
  const PlacedEquations &rows = equations.rows;
  WrittenEquations written;
  SparseMatrix &matrix = written.equations.matrix;
  matrix.columns = z.columns();
  matrix.start.reserve(rows.size() + 1);
  matrix.index.reserve(rows.term_count());
  matrix.value.reserve(rows.term_count());
  written.numbers.reserve(rows.size());
  RowCollector collector(written);
  for (; order <= length(equations.order_ends); ++order) {
    const Index first = order == 1 ? 0 : equations.order_ends[order - 2];
    const auto make = [&](WrittenPiece &piece, Index begin, Index end) {
      piece.rows.truncate(0);
      piece.first = rows.placement(first + begin).first;
      for (Index k = first + begin; k < first + end; ++k) {
        const PlacedEquations::Placement at = rows.placement(k);
        for (Id row = at.pattern.begin; row < at.pattern.end; ++row) {
          for (const PlacedTerm &term : rows.terms(row))
            add_row(z, at.parameter(term), term.value, piece.sum);
          piece.sum.end_row(piece.rows, 0);
        }
      }
    };
    const Chunks chunks(equations.order_ends[order - 1] - first, 1024);
    Waves<WrittenPiece>(chunks).run(nullptr, make, [&](const WrittenPiece &piece) { collector.take(piece); });
    written.stage_ends.push_back(matrix.rows());
  }
  return written;
}

}  // namespace ensmap
