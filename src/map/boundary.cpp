#include "map/boundary.hpp"

#include "conditions/boundary_nodes.hpp"
#include "conditions/boundary_rows.hpp"
#include "conditions/sliding_wall.hpp"
#include "core/error.hpp"
#include "linalg/factor/sparse_qr.hpp"
#include "linalg/sparse/sparse_algebra.hpp"
#include "map/diagnose/diagnosis.hpp"
#include "map/impose.hpp"

namespace ensmap {
namespace {

using Kind = BoundaryCondition::Kind;

/// Relative to the largest of the data: a miss that is more than the rounding of typed numbers.
constexpr double visible_miss = 1e-6;

std::string condition_name(const Constraints &constraints, Index condition) {
  const BoundaryCondition &given = constraints.boundary[condition];
  const std::string name = given.name.empty() ? "" : cat(" \"", given.name, '"');
  return cat("boundary condition ", label(condition), name, " on \"",
             is_whole_boundary(given) ? "all" : given.group, '"');
}

bool is_fitted(const BoundaryCondition &condition) {
  return condition.data || (condition.kind == Kind::normal_derivative && condition.constant != 0);
}

/// The rows of the boundary conditions.
struct BoundaryRows {
  Equations exact;
  Equations held;                ///< The rows whose values the fit decides.
  Equations samples;             ///< What is fitted.
  std::vector<Id> exact_source;  ///< The condition of each row.
  std::vector<Id> sample_source;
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
    rows.exact_source.resize(rows.exact.size(), number);
    rows.sample_source.resize(rows.samples.size(), number);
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

/// Data are expected to be missed a little. A constant is not, nor are data expected to have no say at all.
void warn_of_misses(const Space &space, const Constraints &constraints, const BoundaryRows &rows,
                    const SparseMatrix &effect, std::span<const double> misses, double size,
                    Warnings &warnings) {
  const Index count = length(constraints.boundary);
  std::vector<Index> missed(count, -1);
  std::vector<bool> has_say(count);
  for (Index row = 0; row < length(misses); ++row) {
    const Id number = rows.sample_source[row];
    if (std::abs(misses[row]) > visible_miss * size) missed[number] = row;
    if (effect.row_length(row) > 0) has_say[number] = true;
  }
  for (Index k = 0; k < count; ++k) {
    if (missed[k] < 0 || (has_say[k] && constraints.boundary[k].data)) continue;
    warn(warnings, cat(condition_name(constraints, k), " is missed",
                       place_of_row(space, rows.samples.matrix, missed[k]),
                       has_say[k] ? ", where it is fitted by least squares."
                                  : ": other conditions leave it no freedom."));
  }
}

/// Removes the freedoms that the data determine, and gives them the values that fit the data best. Those
/// become the constants of the held rows.
void fit_data(const Space &space, const Constraints &constraints, BoundaryRows &rows, LocalBasis &basis,
              Report &report) {
  Array<double> offset = offset_of(basis.z);
  basis.z.constants = {};
  rows.held.constants = {};
  SparseMatrix removed;
  note_ranks(space, impose(space, rows.held, basis, &removed), rows.held, report);
  const SparseMatrix effect = product(rows.samples.matrix, transposed(removed));
  SparseQr qr(effect);
  Array<double> misses = misses_of(rows.samples, offset);
  const double size = std::max(largest(misses), largest(rows.samples.constants));
  for (int pass = 0; pass < 2 && largest(misses) > 0; ++pass) {  // The second removes the first's rounding.
    const std::vector<double> amounts = qr.solve(misses);
    for (Index k = 0; k < length(amounts); ++k) add_row(removed, k, amounts[k], offset);
    misses = misses_of(rows.samples, offset);
  }
  warn_of_misses(space, constraints, rows, effect, misses, size, report.warnings);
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
  const RankJudge ranks = rows.exact.size() > 0 ? impose(space, rows.exact, basis) : RankJudge();
  if (ranks.conflicts.empty()) {
    note_ranks(space, ranks, rows.exact, report);
  } else {
    basis = continuous_basis_again(space);
    if (constraints.solve.inconsistent != ENSMAP_INCONSISTENT_LEAST_SQUARES)
      fail(ENSMAP_ERROR_INCONSISTENT,
           explain_conflict(space, basis.z, rows.exact, 0, ranks.conflicts[0].row));
    append(rows.held, rows.exact);
    append(rows.samples, std::exchange(rows.exact, {}));
    rows.sample_source.insert(rows.sample_source.end(), rows.exact_source.begin(), rows.exact_source.end());
  }
  if (rows.held.size() > 0) fit_data(space, constraints, rows, basis, report);
  append(rows.exact, rows.held);
  return std::move(rows.exact);
}

}  // namespace ensmap
