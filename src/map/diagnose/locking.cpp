#include "map/diagnose/locking.hpp"

#include <map>
#include <numbers>

#include "conditions/boundary_nodes.hpp"
#include "conditions/derivative.hpp"
#include "core/text.hpp"
#include "linalg/factor/inverse_iteration.hpp"
#include "linalg/sparse/sparse_algebra.hpp"
#include "mesh/topology/topology.hpp"
#include "space/rules.hpp"

namespace ensmap {
namespace {

/// Relative to the slopes of an element's own functions: what the columns of a map leave of none.
constexpr double no_slope = 1e-7;
/// In radians: boundary faces that meet at less than the first are in line, and at less than the second stand
/// for a smooth rim.
constexpr double straight_angle = 1e-7;
constexpr double rim_angle = 40 * std::numbers::pi / 180;

std::string and_more(Index count, const char *noun) {
  return count > 1 ? cat(" (and ", count - 1, " more ", noun, ")") : "";
}

/// Counts the independent slopes that the fields of a map can take at the corners of elements.
class SlopeCounter {
 public:
  SlopeCounter(const Space &space, const SparseMap &z) : space_(space), z_(z) {}

  /// Those that the element's own basis has.
  int possible(Id element, int corner) { return slopes_at(element, corner).rank; }

  int left(Id element, int corner, int component) {
    const SparseMatrix &slopes = slopes_at(element, corner).rows;
    rows_.truncate(0);
    for (Index i = 0; i < slopes.rows(); ++i) {
      add_product(slopes, i, z_, sum_, {space_.row(element, 0, component), space_.components()});
      sum_.end_row(rows_);
    }
    return rank_of(rows_);
  }

 private:
  struct Slopes {
    SparseMatrix rows;
    int rank = 0;
  };

  const Slopes &slopes_at(Id element, int corner) {
    const auto [place, is_new] = known_.try_emplace({space_.data().basis_of[element], corner});
    Slopes &slopes = place->second;
    if (!is_new) return slopes;
    const Reference &whole = reference(space_.mesh().shape(element));
    PointRow point_row;
    for (int axis = 0; axis < whole.dimension; ++axis) {
      Orders orders{};
      orders[axis] = 1;
      const std::span<const double> row =
          point_row(space_.basis(element), whole.corners[corner], Derivative(orders));
      for (Index f = 0; f < length(row); ++f) {
        if (row[f] != 0) slopes.rows.push(f, row[f] / largest(row));
      }
      slopes.rows.end_row();
    }
    slopes.rank = rank_of(slopes.rows);
    return slopes;
  }

  /// By Gram-Schmidt on a few short rows.
  int rank_of(const SparseMatrix &rows) {
    unit_.truncate(0);
    for (Index i = 0; i < rows.rows(); ++i) {
      add_row(rows, i, 1, sum_);
      for (Index k = 0; k < unit_.rows(); ++k) add_row(unit_, k, -sorted_dot(rows, i, unit_, k), sum_);
      sum_.end_row(unit_);
      if (!(normalise(row_values(unit_, unit_.rows() - 1)) > no_slope)) unit_.truncate(unit_.rows() - 1);
    }
    return static_cast<int>(unit_.rows());
  }

  static double sorted_dot(const SparseMatrix &a, Index i, const SparseMatrix &b, Index k) noexcept {
    double sum = 0;
    for (Index p = a.start[i], q = b.start[k]; p < a.start[i + 1]; ++p) {
      while (q < b.start[k + 1] && b.index[q] < a.index[p]) ++q;
      if (q < b.start[k + 1] && b.index[q] == a.index[p]) sum += a.value[p] * b.value[q];
    }
    return sum;
  }

  const Space &space_;
  const SparseMap &z_;
  std::map<std::pair<Id, int>, Slopes> known_;
  SparseMatrix rows_;
  SparseMatrix unit_;
  RowSum sum_;
};

/// Symmetry may leave no slope on the axis of a periodic motion, and a collapsed corner has none of its own.
std::vector<bool> vertices_without_promise(const Mesh &mesh) {
  std::vector<bool> exempt(mesh.data().vertex_count);
  for (const Interface &join : mesh.joins()) {
    if (join.periodicity == no_id) continue;
    for (const Face &face : {join.a, join.b}) {
      for (const Id vertex : vertices_of(mesh, face)) {
        if (vertex != no_id) exempt[vertex] = true;
      }
    }
  }
  for (const Id element : mesh.collapsed_elements()) {
    for (const Id vertex : mesh.corners(element)) {
      if (std::ranges::count(mesh.corners(element), vertex) > 1) exempt[vertex] = true;
    }
  }
  return exempt;
}

/// What the conditions hold at one vertex of the boundary.
struct RimVertex {
  Face face;
  int corner = 0;
  int component = 0;
  Index condition = 0;
  Point normal{};    ///< Of the first face.
  double angle = 0;  ///< The greatest between that and another's.
  bool is_clamped = false;
};

std::map<Id, RimVertex> rim_vertices(const Mesh &mesh, const Constraints &constraints) {
  using Kind = BoundaryCondition::Kind;
  std::map<Id, RimVertex> rim;
  for (Index number = 0; number < length(constraints.boundary); ++number) {
    const BoundaryCondition &condition = constraints.boundary[number];
    const bool clamps = condition.order > 0 || condition.kind == Kind::normal_derivative;
    if (!clamps && condition.kind != Kind::value) continue;
    for (const Face &face : faces_of(mesh, condition)) {
      if (std::ranges::binary_search(mesh.collapsed_elements(), face.element)) continue;
      const Part &part = mesh.part(face);
      for (const int corner : std::span(part.corners).first(part.corner_count)) {
        const Reference &whole = reference(mesh.shape(face.element));
        const auto gradients =
            coordinate_gradients(frame_at(mesh, face.element, whole.corners[corner], 1), whole.dimension);
        if (!gradients) continue;
        const Point normal = direction_of(combination(*gradients, outward_covector(whole, face.local)));
        const RimVertex first{face, corner, condition.components.empty() ? 0 : condition.components[0],
                              number, normal};
        RimVertex &vertex = rim.try_emplace(mesh.corners(face.element)[corner], first).first->second;
        vertex.angle = std::max(vertex.angle, 2 * std::asin(std::min(1.0, norm(normal - vertex.normal) / 2)));
        vertex.is_clamped = vertex.is_clamped || clamps;
      }
    }
  }
  return rim;
}

}  // namespace

void warn_of_locked_interfaces(std::span<const Interface *const> locked, Warnings &warnings) {
  if (locked.empty()) return;
  warn(warnings,
       cat("an interface locks: ", describe(locked[0]->a), " and ", describe(locked[0]->b),
           and_more(length(locked), "pairs"),
           " have too few polynomials in common, so it keeps fewer freedoms than its coarser side has, and "
           "errors there will not fall as they should. Give both sides faces of one shape and spacing, or "
           "give the finer side twice the degree."));
}

void warn_of_flat_vertices(const Space &space, const SparseMap &z, Warnings &warnings) {
  const Mesh &mesh = space.mesh();
  const bool is_surface = mesh.space_dimension() > mesh.dimension();
  const auto is_smooth = [](const ContinuityRule &rule) { return rule.continuity.order > 0; };
  const auto is_local = [&](const ContinuityRule &rule) {
    return is_smooth(rule) && rule.continuity.coordinates != ENSMAP_COORDINATES_GLOBAL;
  };
  const bool by_elements = std::ranges::any_of(space.data().rules, is_local);
  // Otherwise the coordinates themselves are smooth fields, with every slope.
  if (!by_elements && !(is_surface && std::ranges::any_of(space.data().rules, is_smooth))) return;
  std::vector<bool> done = vertices_without_promise(mesh);
  SlopeCounter slopes(space, z);
  std::vector<std::array<Id, 2>> flat;
  for (Id element = 0; element < mesh.element_count(); ++element) {
    const std::span<const Id> corners = mesh.corners(element);
    for (int corner = 0; corner < length(corners); ++corner) {
      if (done[corners[corner]]) continue;
      done[corners[corner]] = true;
      if (slopes.left(element, corner, 0) < slopes.possible(element, corner))
        flat.push_back({corners[corner], element});
    }
  }
  if (flat.empty()) return;
  warn(warnings,
       cat("slopes lock: every field is flat, in some direction or all, at vertex ", label(flat[0][0]),
           " of element ", label(flat[0][1]), and_more(length(flat), "vertices"),
           by_elements ? ", because the elements do not meet there as in a grid. Use global coordinates, or"
                       : ", because the elements do not meet there in one smooth surface. Use curved "
                         "elements that do, or",
           " ask for only C0 between the elements round such a vertex."));
}

void warn_of_clamped_rim(const Space &space, const Constraints &constraints, const SparseMap &z,
                         Warnings &warnings) {
  const Mesh &mesh = space.mesh();
  if (mesh.dimension() < 2 || mesh.space_dimension() == 0 || RuleTable(space).highest_order() < 1) return;
  SlopeCounter slopes(space, z);
  std::vector<std::pair<Id, RimVertex>> flat;
  for (const auto &[vertex, at] : rim_vertices(mesh, constraints)) {
    if (at.is_clamped || at.angle <= straight_angle || at.angle >= rim_angle) continue;
    if (slopes.possible(at.face.element, at.corner) > 0 &&
        slopes.left(at.face.element, at.corner, at.component) == 0)
      flat.emplace_back(vertex, at);
  }
  if (flat.empty()) return;
  warn(
      warnings,
      cat("slopes lock: ", condition_name(constraints, flat[0].second.condition),
          " leaves every field flat at vertex ", label(flat[0].first), " of element ",
          label(flat[0].second.face.element), and_more(length(flat), "vertices"),
          ", where faces meet at a slight angle, so a supported rim acts as a clamped one. If the rim stands "
          "for a smooth one, hold the values at its vertices by constraints instead."));
}

}  // namespace ensmap
