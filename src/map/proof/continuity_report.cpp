#include "map/proof/continuity_report.hpp"

#include "core/parallel/loops.hpp"
#include "core/random.hpp"
#include "core/text.hpp"
#include "linalg/sparse/sparse_algebra.hpp"

namespace ensmap {
namespace {

/// The rows of a map, for random parameters.
class RandomField {
 public:
  explicit RandomField(const SparseMap &map)
      : map_(map),
        values_(map.combinations.rows() + map.columns()),
        parameters_(values_.data() + map.combinations.rows()) {
    const SparseMatrix &table = map.combinations;
    parallel_for(map.columns(), 1 << 18, [&](Index begin, Index end) {
      for (Index column = begin; column < end; ++column) parameters_[column] = pseudo_random(column);
    });
    parallel_for(table.rows(), 1 << 14, [&](Index begin, Index end) {
      const std::span<const double> parameters(parameters_, map.columns());
      for (Index row = begin; row < end; ++row)
        parameters_[~row] = dot(table, row, parameters) + (map.constants.empty() ? 0 : map.constants[row]);
    });
  }
  double operator()(Index row) const noexcept { return map_.row_weight(row) * parameters_[map_.source[row]]; }

 private:
  const SparseMap &map_;
  Array<double> values_;
  double *parameters_;  ///< The combinations lie before them, backwards, so that a source indexes either.
};

}  // namespace

void report_ranks(Report &report, Margin margin, const PlacedEquations &equations, double tolerance,
                  bool is_doubtful) {
  margin.include(equations.margin());
  report.margin.include(margin);
  // Among a million vertices some are nearly special by chance. That is no doubt if zeros are far smaller
  // still.
  const bool kept = is_doubtful || margin.smallest_kept < 100 * tolerance || margin.ratio() < 10 * clear_gap;
  if (!kept && !margin.barely_dropped(tolerance)) return;
  warn(report.warnings,
       cat("the rank margin is thin: an equation of ",
           equations.name(kept ? margin.kept_at : margin.dropped_at), " differs from the others by only ",
           kept ? margin.smallest_kept : margin.largest_dropped, " and was taken as ",
           kept ? "independent" : "redundant", " at tolerance ", tolerance,
           ". The mesh is close to one whose space has another dimension. Make that arrangement exact, move "
           "away from it, "
           "or set the tolerance to say which is meant."));
}

void report_disparate_sizes(Report &report, Id a, Id b) {
  warn(report.warnings,
       cat("elements ", label(std::min(a, b)), " and ", label(std::max(a, b)),
           " differ so much in size that their derivatives cannot be compared at the tolerance, "
           "and the map may lack some freedoms. Grade the mesh more gently."));
}

void report_condition(Report &report, double condition, Index element) {
  const bool was_poor = report.condition > most_condition;
  report.condition = std::max(report.condition, condition);
  if (condition <= most_condition || was_poor) return;
  warn(report.warnings,
       cat("the ensemble basis functions near element ", label(element),
           " are nearly dependent: their condition is about ", condition,
           ", so a solver will lose digits. This degree has no good local basis on this mesh. Use a "
           "higher degree or a lower continuity, or make the faces there match."));
}

void report_residual(Report &report, const SparseMap &basis, const PlacedEquations &equations) {
  if (equations.size() == 0) return;
  const RandomField field(basis);
  const Chunks chunks(equations.placement_count(), 4096);
  std::vector<Margin> misses(chunks.size());
  parallel_for(chunks, [&](const Chunk &chunk) {
    Margin own;
    for (Index k = chunk.begin; k < chunk.end; ++k) {
      const PlacedEquations::Placement at = equations.placement(k);
      for (Id row = at.pattern.begin; row < at.pattern.end; ++row) {
        double sum = -equations.constant(row);
        double size = 1;
        for (const PlacedTerm &term : equations.terms(row)) {
          const double value = field(at.parameter(term));
          sum += term.value * value;
          size = std::max(size, std::abs(value));
        }
        if (std::abs(sum) <= own.largest_dropped * size) continue;
        own.drop(std::isfinite(sum) ? std::abs(sum) / size : std::numeric_limits<double>::max(),
                 at.number(row));
      }
    }
    misses[chunk.number] = own;
  });
  Margin all;
  for (const Margin &own : misses) all.include(own);
  const double worst = all.largest_dropped;
  report.residual = std::max(report.residual, worst);
  if (worst <= 3 * settings().tolerance) return;
  warn(report.warnings, cat(equations.name(all.dropped_at), " holds only to ", worst,
                            ", because of noise in the geometry or an ill conditioned space."));
}

}  // namespace ensmap
