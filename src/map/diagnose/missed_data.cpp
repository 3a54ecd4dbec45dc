#include "map/diagnose/missed_data.hpp"

#include <map>

#include "conditions/boundary_nodes.hpp"
#include "conditions/boundary_rows.hpp"
#include "core/text.hpp"
#include "linalg/eliminate/restriction.hpp"
#include "linalg/factor/inverse_iteration.hpp"
#include "linalg/sparse/sparse_algebra.hpp"
#include "map/diagnose/diagnosis.hpp"

namespace ensmap {
namespace {

using ConditionKind = BoundaryCondition::Kind;

/// Relative to the largest of the data: a miss that is more than the rounding of typed numbers.
constexpr double visible_miss = 1e-6;
/// Relative to 1: the cosine of two samples that are one and the same quantity differs from it by less.
constexpr double same_quantity = 1e-9;
/// Relative to the variation of the data within a face: a miss that no approximation explains.
constexpr double unexplained_miss = 2;

double variation_of(const Space &space, const BoundaryCondition &condition) {
  FaceNodes nodes(space);
  const int width = condition.width(space);
  double variation = 0;
  const double *data = condition.data->data();
  for (const Face &face : faces_of(space.mesh(), condition)) {
    const Index count = length(nodes(face, 0)) * width;
    for (Index k = width; k < count; ++k)
      variation = std::max(variation, std::abs(data[k] - data[k % width]));
    data += count;
  }
  return variation;
}

/// Another sample, and how nearly it is the same quantity.
struct Rival {
  Id row = no_id;
  double cosine = 0;
};

/// Among the samples that share a parameter with one and are missed differently, the nearest to it.
Rival rival_of(Id row, const SparseMatrix &samples, const SparseMatrix &users, std::span<const double> misses,
               double visible, RowSum &sum) {
  for (Index k = samples.start[row]; k < samples.start[row + 1]; ++k)
    add_row(users, samples.index[k], samples.value[k], sum);
  Rival best;
  for (const SummedEntry &other : sum.finish()) {
    if (std::abs(other.value) > best.cosine &&
        std::abs(misses[row] - std::copysign(1.0, other.value) * misses[other.index]) > visible)
      best = {other.index, std::abs(other.value)};
  }
  return best;
}

/// The periodic motion that joins an element to another, or else any that it has; no_id if there is none.
Id motion_at(const Mesh &mesh, Index element, Index other) {
  Id found = no_id;
  for (const Interface &join : mesh.joins()) {
    if (join.periodicity == no_id || (join.a.element != element && join.b.element != element)) continue;
    if (join.a.element == other || join.b.element == other) return join.periodicity;
    found = join.periodicity;
  }
  return found;
}

/// Whether two conditions have no face in common, and the first has none that a period carries elsewhere.
bool only_meet(const Mesh &mesh, const BoundaryCondition &a, const BoundaryCondition &b) {
  const std::vector<Face> faces = faces_of(mesh, a);
  const auto has = [&](const Face &face) { return std::binary_search(faces.begin(), faces.end(), face); };
  return std::ranges::none_of(faces_of(mesh, b), has) &&
         std::ranges::none_of(mesh.joins(), [&](const Interface &join) {
           return join.periodicity != no_id && (has(join.a) || has(join.b));
         });
}

}  // namespace

BoundarySamples sample_conditions(const Space &space, const Constraints &constraints,
                                  const SparseMap &continuous) {
  BoundarySamples samples;
  Equations &rows = samples.equations;
  for (Id number = 0; number < length(constraints.boundary) && space.mesh().space_dimension() > 0; ++number) {
    BoundaryCondition condition = constraints.boundary[number];
    if (condition.kind == ConditionKind::sliding) continue;
    const bool is_slope = condition.kind == ConditionKind::normal_derivative;
    if (!condition.data) {
      const Index count =
          length(boundary_points(space, condition).positions) / space.mesh().space_dimension();
      condition.data.emplace(count * condition.width(space), condition.constant);
    }
    const Index first = rows.size();
    append_sampled_rows(space, condition, rows);
    samples.condition.resize(rows.size(), number);
    if (!constraints.boundary[number].data) continue;
    samples.variation =
        std::max(samples.variation, is_slope ? largest(std::span(rows.constants).subspan(first))
                                             : variation_of(space, condition));
  }
  Restriction restricted = restrict_to(continuous, {rows.matrix});
  samples.continuous = std::move(restricted.equations.matrix);
  for (Index row = 0; row < rows.size(); ++row) {
    const double size = normalise(row_values(samples.continuous, row)) / restricted.scale[row];
    samples.lengths.push_back(size > 0 ? size : 1);
  }
  return samples;
}

void warn_of_missed_data(const Space &space, const Constraints &constraints, const BoundarySamples &samples,
                         std::span<const double> offset, Warnings &warnings) {
  const SparseMatrix &rows = samples.equations.matrix;
  const Array<double> misses = misses_of(samples.equations, offset);
  const double visible = visible_miss * std::max(largest(misses), largest(samples.equations.constants));
  std::vector<Id> missed;
  for (Id row = 0; row < length(misses); ++row) {
    if (std::abs(misses[row]) > visible) missed.push_back(row);
  }
  std::stable_sort(missed.begin(), missed.end(),
                   [&](Id a, Id b) { return std::abs(misses[a]) > std::abs(misses[b]); });
  const SparseMatrix users = transposed(samples.continuous);
  const auto element_of = [&](Id row) {
    return rows.row_length(row) > 0 ? space.element_of_row(rows.index[rows.start[row]]) : 0;
  };
  // Samples of one quantity may have been scaled differently.
  Array<double> unit_misses = misses;
  for (const Id row : missed) unit_misses[row] /= samples.lengths[row];
  // Where data only meet a constant, it is meant to win, as at the corners of a driven lid.
  std::map<std::pair<Id, Id>, bool> corners;
  const auto is_corner = [&](Id data, Id constant) {
    const auto [known, is_new] = corners.try_emplace({data, constant});
    if (is_new && !constraints.boundary[constant].data)
      known->second = only_meet(space.mesh(), constraints.boundary[data], constraints.boundary[constant]);
    return known->second;
  };
  std::vector<bool> named(constraints.boundary.size());
  RowSum sum;
  for (Id row : missed) {
    if (named[samples.condition[row]]) continue;
    Rival rival = rival_of(row, samples.continuous, users, unit_misses, visible, sum);
    const bool contradicts = rival.cosine > 1 - same_quantity;
    if (!contradicts && constraints.boundary[samples.condition[row]].data &&
        std::abs(misses[row]) <= unexplained_miss * samples.variation)
      continue;
    if (contradicts && rival.row > row && std::abs(misses[rival.row]) > visible) std::swap(row, rival.row);
    const Id number = samples.condition[row];
    const Id other = rival.row == no_id ? number : samples.condition[rival.row];
    if (contradicts && std::abs(misses[rival.row]) <= visible && is_corner(number, other)) continue;
    std::string cause = "the space cannot follow it there";
    if (other != number) {
      cause = cat("it contradicts ", condition_name(constraints, other));
    } else if (contradicts) {
      cause = cat("it asks for another value of the same quantity", place_of_row(space, rows, rival.row));
    }
    const Id motion =
        rival.row == no_id ? no_id : motion_at(space.mesh(), element_of(row), element_of(rival.row));
    if (motion != no_id) cause += cat(", where periodic motion ", label(motion), " joins two sides");
    named[number] = named[other] = true;
    warn(warnings, cat(condition_name(constraints, number), " is missed", place_of_row(space, rows, row),
                       ", by ", std::abs(misses[row]), ": ", cause,
                       ". It is fitted by least squares. Make the data agree, or leave that place out of one "
                       "condition."));
  }
}

}  // namespace ensmap
