#include "map/boundary.hpp"

#include "conditions/boundary_nodes.hpp"
#include "conditions/boundary_rows.hpp"
#include "conditions/sliding_wall.hpp"
#include "core/error.hpp"
#include "linalg/factor/sparse_qr.hpp"
#include "linalg/sparse/sparse_algebra.hpp"
#include "map/diagnose/diagnosis.hpp"

namespace ensmap {
namespace {

using Kind = BoundaryCondition::Kind;

bool is_fitted(const BoundaryCondition &condition) {
  return condition.data || (condition.kind == Kind::normal_derivative && condition.constant != 0);
}

void append(BoundaryRows &to, const BoundaryRows &from) {
  append(to.equations, from.equations);
  to.condition.insert(to.condition.end(), from.condition.begin(), from.condition.end());
}

class BoundaryStage {
 public:
  BoundaryStage(const Space &space, const Constraints &constraints, LocalBasis &basis, Report &report)
      : space_(space), constraints_(constraints), basis_(basis), report_(report) {
    for (BoundaryRows *rows : {&exact_, &held_, &samples_}) rows->equations.matrix.columns = space.rows();
    for (Id k = 0; k < length(constraints.boundary); ++k) add_condition(k);
    warn_of_partly_joined();
  }

  BoundaryRows run() {
    if (!impose_exact()) {
      append(held_, exact_);
      append(samples_, exact_);
      exact_ = {};
    }
    if (held_.equations.size() > 0) fit();
    append(exact_, held_);
    return std::move(exact_);
  }

 private:
  void add_condition(Id number) {
    const BoundaryCondition &condition = constraints_.boundary[number];
    check(space_, condition);
    if (faces_of(space_.mesh(), condition).empty()) {
      warn(report_.warnings, cat(condition_name(constraints_, number), " has no faces, so it does nothing."));
    }
    BoundaryRows &rows = is_fitted(condition) ? held_ : exact_;
    if (condition.kind == Kind::sliding) {
      append_wall_rows(space_, basis_.z, condition, rows.equations);
    } else {
      append_sparse_rows(space_, condition, rows.equations);
    }
    rows.condition.resize(rows.equations.size(), number);
    if (!is_fitted(condition)) return;
    (condition.data ? append_sampled_rows : append_sparse_rows)(space_, condition, samples_.equations);
    samples_.condition.resize(samples_.equations.size(), number);
  }

  void warn_of_partly_joined() {
    const std::span<const Face> faces = space_.mesh().partly_joined();
    if (faces.empty() || std::ranges::none_of(constraints_.boundary, is_whole_boundary)) return;
    const auto name = [&](Index k) {
      return cat("face ", label(faces[k].local), " of element ", label(faces[k].element));
    };
    warn(report_.warnings, cat("the boundary \"all\" leaves out what is only partly joined: ",
                               listed(length(faces), name), ". Name a group to hold such a face."));
  }

  [[nodiscard]] Namer namer(const BoundaryRows &rows) const {
    return [this, &rows](Index row) { return condition_name(constraints_, rows.condition[row]); };
  }

  void note(const Outcome &outcome, const BoundaryRows &rows) {
    const auto name = [&](Index row) {
      return cat(namer(rows)(row), place_of_row(space_, rows.equations.matrix, row));
    };
    note_margin(outcome.margin, name, report_);
  }

  /// Returns false, leaving the basis as it was, if the constants conflict and are to be fitted instead.
  bool impose_exact() {
    if (exact_.equations.size() == 0) return true;
    const Outcome outcome = impose(space_, exact_.equations, basis_);
    if (outcome.conflicts.empty()) {
      note(outcome, exact_);
      return true;
    }
    basis_ = continuous_basis_again(space_);
    if (constraints_.solve.inconsistent == ENSMAP_INCONSISTENT_LEAST_SQUARES) return false;
    fail(ENSMAP_ERROR_INCONSISTENT,
         explain_conflict(space_, basis_.z, exact_.equations, 0, namer(exact_), outcome.conflicts[0]));
  }

  /// Removes the freedoms that the data determine, and gives them the values that fit the data best.
  void fit() {
    Array<double> offset = offset_of(basis_.z);
    basis_.z.constants = {};
    held_.equations.constants = {};
    const Outcome outcome = impose(space_, held_.equations, basis_, true);
    note(outcome, held_);

    const SparseMatrix effect = product(samples_.equations.matrix, transposed(outcome.removed));
    SparseQr qr(effect);
    Array<double> misses = misses_of(samples_.equations, offset);
    const double size = std::max(largest(misses), largest(samples_.equations.constants));
    for (int pass = 0; pass < 2 && largest(misses) > 0;
         ++pass) {  // The second removes the rounding of the first.
      const std::vector<double> amounts = qr.solve(misses);
      for (Index k = 0; k < length(amounts); ++k) add_row(outcome.removed, k, amounts[k], offset);
      misses = misses_of(samples_.equations, offset);
    }
    warn_of_misses(effect, misses, size);
    set_offset(basis_.z, offset);
    for (Index row = 0; row < held_.equations.size(); ++row) {
      held_.equations.constants.push_back(dot(held_.equations.matrix, row, offset));
    }
  }

  /// Data are expected to be missed a little. A constant is not, nor are data expected to have no say at all.
  void warn_of_misses(const SparseMatrix &effect, std::span<const double> misses, double size) {
    const Index count = length(constraints_.boundary);
    std::vector<Index> missed(count, -1);
    std::vector<bool> has_say(count);
    for (Index row = 0; row < length(misses); ++row) {
      const Id number = samples_.condition[row];
      if (std::abs(misses[row]) > 1e-6 * size) missed[number] = row;
      if (effect.row_length(row) > 0) has_say[number] = true;
    }
    for (Index k = 0; k < count; ++k) {
      if (missed[k] < 0 || (has_say[k] && constraints_.boundary[k].data)) continue;
      warn(report_.warnings, cat(condition_name(constraints_, k), " is missed",
                                 place_of_row(space_, samples_.equations.matrix, missed[k]),
                                 has_say[k] ? ", where it is fitted by least squares."
                                            : ": other conditions leave it no freedom."));
    }
  }

  const Space &space_;
  const Constraints &constraints_;
  LocalBasis &basis_;
  Report &report_;
  BoundaryRows exact_;
  BoundaryRows held_;     ///< The rows whose values the fit decides.
  BoundaryRows samples_;  ///< What is fitted.
};

}  // namespace

BoundaryRows apply_boundary(const Space &space, const Constraints &constraints, LocalBasis &basis,
                            Report &report) {
  return BoundaryStage(space, constraints, basis, report).run();
}

std::string condition_name(const Constraints &constraints, Index condition) {
  const BoundaryCondition &given = constraints.boundary[condition];
  const std::string name = given.name.empty() ? "" : cat(" \"", given.name, '"');
  return cat("boundary condition ", label(condition), name, " on \"",
             is_whole_boundary(given) ? "all" : given.group, '"');
}

}  // namespace ensmap
