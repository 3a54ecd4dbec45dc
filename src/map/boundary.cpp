#include "map/boundary.hpp"

#include "conditions/boundary_nodes.hpp"
#include "conditions/boundary_rows.hpp"
#include "conditions/sliding_wall.hpp"
#include "core/error.hpp"
#include "linalg/factor/sparse_qr.hpp"
#include "linalg/sparse/sparse_algebra.hpp"
#include "map/diagnose/diagnosis.hpp"
#include "map/diagnose/locking.hpp"
#include "map/diagnose/missed_data.hpp"
#include "map/impose.hpp"

namespace ensmap {
namespace {

using Kind = BoundaryCondition::Kind;

bool is_fitted(const BoundaryCondition &condition) {
  return condition.data || (condition.kind == Kind::normal_derivative && condition.constant != 0);
}

/// The rows of the boundary conditions.
struct BoundaryRows {
  Equations exact;
  Equations held;     ///< The rows whose values the fit decides.
  Equations samples;  ///< What is fitted.
};

BoundaryRows boundary_rows(const Space &space, const Constraints &constraints, const SparseMap &continuous,
                           Warnings &warnings) {
  BoundaryRows rows;
  for (Equations *list : {&rows.exact, &rows.held, &rows.samples}) list->matrix.columns = space.rows();
  for (Id number = 0; number < length(constraints.boundary); ++number) {
    const BoundaryCondition &condition = constraints.boundary[number];
    const std::string name = condition_name(constraints, number);
    check(space, condition);
    if (faces_of(space.mesh(), condition).empty())
      warn(warnings, cat(name, " has no faces, so it does nothing."));
    for (Equations *list : {&rows.exact, &rows.held, &rows.samples})
      list->names.begin_run(list->size(), [name](Index /*row*/) { return std::string(name); });
    if (condition.kind == Kind::sliding) {
      append_wall_rows(space, continuous, condition, rows.exact);
    } else {
      append_sparse_rows(space, condition, is_fitted(condition) ? rows.held : rows.exact);
    }
    if (is_fitted(condition))
      (condition.data ? append_sampled_rows : append_sparse_rows)(space, condition, rows.samples);
  }
  return rows;
}

void warn_of_partly_joined(const Mesh &mesh, const Constraints &constraints, Warnings &warnings) {
  const std::span<const Face> faces = mesh.partly_joined();
  if (faces.empty() || std::ranges::none_of(constraints.boundary, is_whole_boundary)) return;
  warn(warnings, cat("the boundary \"all\" leaves out what is only partly joined: ",
                     listed(length(faces), [&](Index k) { return describe(faces[k]); }),
                     ". Name a group to hold such a face."));
}

void note_ranks(const Space &space, const RankJudge &ranks, const Equations &rows, Report &report) {
  Names placed;
  placed.begin_run(0, [&](Index row) { return cat(rows.names(row), place_of_row(space, rows.matrix, row)); });
  note_margin(ranks.margin, placed, report);
}

/// Removes the freedoms that the data determine, and gives them the values that fit the data best. Those
/// become the constants of the held rows.
void fit_data(const Space &space, BoundaryRows &rows, LocalBasis &basis, Report &report) {
  Array<double> offset = offset_of(basis.z);
  basis.z.constants = {};
  rows.held.constants = {};
  const Index freedoms = basis.z.columns();
  SparseMatrix removed;
  note_ranks(space, impose(space, rows.held, basis, report, &removed), rows.held, report);
  if (basis.z.columns() + removed.rows() > freedoms) {  // A second opinion gave some back.
    const SparseMatrix all = product(rows.samples.matrix, transposed(removed));
    removed = select_rows(removed, column_rank(all, basis.tolerance).independent);
  }
  const SparseMatrix effect = product(rows.samples.matrix, transposed(removed));
  SparseQr qr(effect);
  Array<double> misses = misses_of(rows.samples, offset);
  for (int pass = 0; pass < 2 && largest(misses) > 0; ++pass) {  // The second removes the first's rounding.
    const std::vector<double> amounts = qr.solve(misses);
    for (Index k = 0; k < length(amounts); ++k) add_row(removed, k, amounts[k], offset);
    misses = misses_of(rows.samples, offset);
  }
  set_offset(basis.z, offset);
  for (Index row = 0; row < rows.held.size(); ++row)
    rows.held.constants.push_back(dot(rows.held.matrix, row, offset));
}

}  // namespace

Equations apply_boundary(const Space &space, const Constraints &constraints, LocalBasis &basis,
                         Report &report) {
  if (constraints.boundary.empty()) return {};
  BoundaryRows rows = boundary_rows(space, constraints, basis.z, report.warnings);
  warn_of_partly_joined(space.mesh(), constraints, report.warnings);
  std::optional<BoundarySamples> samples;
  if (rows.held.size() > 0) samples = sample_conditions(space, constraints, basis.z);
  const RankJudge ranks = rows.exact.size() > 0 ? impose(space, rows.exact, basis, report) : RankJudge();
  if (ranks.conflicts.empty()) {
    note_ranks(space, ranks, rows.exact, report);
  } else {
    basis = continuous_basis_again(space);
    if (constraints.solve.inconsistent != ENSMAP_INCONSISTENT_LEAST_SQUARES)
      fail(ENSMAP_ERROR_INCONSISTENT,
           explain_conflict(space, basis.z, rows.exact, 0, ranks.conflicts[0].row));
    append(rows.held, rows.exact);
    append(rows.samples, std::exchange(rows.exact, {}));
  }
  if (rows.held.size() > 0) {
    fit_data(space, rows, basis, report);
    warn_of_missed_data(
        space, constraints,
        samples ? *samples : sample_conditions(space, constraints, continuous_basis_again(space).z),
        offset_of(basis.z), report.warnings);
  }
  warn_of_clamped_rim(space, constraints, basis.z, report.warnings);
  append(rows.exact, rows.held);
  return std::move(rows.exact);
}

}  // namespace ensmap
