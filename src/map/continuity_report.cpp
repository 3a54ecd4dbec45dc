#include "map/continuity_report.hpp"

#include "core/random.hpp"
#include "core/text.hpp"

namespace ensmap {

void report_ranks(Report &report, Margin margin, const NodeEquations &equations, double tolerance) {
  margin.include(equations.margin());
  report.margin.include(margin);
  // Among a million vertices some are nearly special by chance. That is no doubt if zeros are far smaller
  // still.
  const bool kept = margin.smallest_kept < 100 * tolerance || margin.ratio() < 1e4;
  if (!kept && margin.largest_dropped <= 0.1 * tolerance) return;
  warn(report.warnings,
       cat("the rank margin is thin: a continuity equation ",
           equations.place(kept ? margin.kept_at : margin.dropped_at), " differs from the others by only ",
           kept ? margin.smallest_kept : margin.largest_dropped, " and was taken as ",
           kept ? "independent" : "redundant", " at tolerance ", tolerance,
           ". The mesh is close to one whose space has another dimension. Make that arrangement exact, move "
           "away from it, "
           "or set the tolerance to say which is meant."));
}

void report_lopsided(Report &report, Id a, Id b) {
  warn(report.warnings,
       cat("elements ", label(std::min(a, b)), " and ", label(std::max(a, b)),
           " differ so much in size that their derivatives cannot be compared at the tolerance, "
           "and the map may lack some freedoms. Grade the mesh more gently."));
}

void report_condition(Report &report, const Merged &merged) {
  if (merged.condition <= 1e5) return;
  warn(report.warnings, cat("the ensemble basis functions near element ", label(merged.worst_element),
                            " are nearly dependent: their condition is at least about ", merged.condition,
                            ". This degree has no good local basis on this mesh; try a higher one."));
}

void report_residual(Report &report, const SparseMap &basis, const NodeEquations &equations) {
  const SparseMatrix &matrix = equations.equations().matrix;
  if (matrix.rows() == 0) return;
  Array<double> parameters(basis.columns());
  for (Index j = 0; j < basis.columns(); ++j) parameters[j] = scattered(j);
  Array<double> field(basis.rows());
  basis.apply(parameters, field, false);
  double worst = 0;
  Index worst_row = 0;
  for (Index row = 0; row < matrix.rows(); ++row) {
    double sum = 0;
    double size = 1;
    for (Index k = matrix.start[row]; k < matrix.start[row + 1]; ++k) {
      sum += matrix.value[k] * field[matrix.index[k]];
      size = std::max(size, std::abs(field[matrix.index[k]]));
    }
    if (std::abs(sum) <= worst * size) continue;
    worst = std::isfinite(sum) ? std::abs(sum) / size : std::numeric_limits<double>::max();
    worst_row = row;
  }
  report.residual = std::max(report.residual, worst);
  if (worst <= 3 * settings().tolerance) return;
  warn(report.warnings, cat("continuity ", equations.place(worst_row), " holds only to ", worst,
                            ", because of noise in the geometry or an ill conditioned space."));
}

}  // namespace ensmap
