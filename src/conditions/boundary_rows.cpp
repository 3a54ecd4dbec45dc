#include "conditions/boundary_rows.hpp"

#include "conditions/boundary_nodes.hpp"
#include "conditions/derivative.hpp"
#include "continuity/traces/face_trace.hpp"
#include "core/error.hpp"
#include "linalg/dense/echelon.hpp"
#include "linalg/sparse/sparse_algebra.hpp"

namespace ensmap {
namespace {

using Kind = BoundaryCondition::Kind;

/// One row for each quantity that a condition holds, whose columns are the components.
SparseMatrix quantities_of(const Space &space, const BoundaryCondition &condition) {
  SparseMatrix quantities;
  for (int k = 0; k < condition.width(space); ++k) {
    if (condition.kind == Kind::combination) {
      for (int c = 0; c < space.components(); ++c) {
        if (condition.weights[c] != 0) quantities.push(c, condition.weights[c]);
      }
    } else {
      quantities.push(condition.components.empty() ? k : condition.components[k], 1);
    }
    quantities.end_row();
  }
  return quantities;
}

/// Appends the equation that a row over an element's functions, applied to one quantity, equals a constant.
void append_row(const Space &space, Index element, std::span<const double> row,
                const SparseMatrix &quantities, Index quantity, double constant, Equations &equations) {
  const double size = largest(row) * largest(row_values(quantities, quantity));
  const double scale = unit_scale(size);
  for (Index f = 0; f < length(row); ++f) {
    if (row[f] == 0) continue;
    push_row(equations.matrix, quantities, quantity, scale * row[f], space.row(element, f));
  }
  equations.matrix.end_row();
  equations.constants.push_back(scale * constant);
}

/// Says at the nodes of a face that a function is 1 and its inward derivatives 0. The constants are the last
/// column.
Matrix<Wide> sampled_trace(const Basis &basis, int face, int order) {
  const Reference &shape = reference(basis.shape());
  std::vector<Wide> entries;
  std::vector<Wide> values;
  for (int k = 0; k <= order; ++k) {
    const std::vector<Point> directions(k, shape.inward[face]);
    const Derivative derivative = Derivative::along(directions);
    for (const auto &node : nodes_of(face_trace(basis, face, directions).space)) {
      derivative.evaluate(basis, shape.faces()[face].embed(node), values);
      values.push_back(k == 0 ? 1 : 0);
      Wide size = 0;
      for (const Wide value : values) size = std::max(size, std::abs(value));
      for (const Wide value : values) entries.push_back(size > 0 ? value / size : 0);
    }
  }
  Matrix<Wide> rows(length(entries) / (basis.size() + 1), basis.size() + 1);
  std::ranges::copy(entries, rows.values().begin());
  return rows;
}

/// The same equations in reduced echelon form.
Matrix<double> reduced_trace(const Basis &basis, int face, int order) {
  std::vector<int> tiers(basis.size() + 1, 0);
  tiers.back() = 1;
  Matrix<double> rows(echelon(sampled_trace(basis, face, order), table_tolerance, tiers).rows);
  for (double &value : rows.values()) {
    if (std::abs(value - std::round(value)) <= dense_rounding) value = std::round(value);
  }
  return rows;
}

class Sampler {
 public:
  Sampler(const Space &space, const BoundaryCondition &condition, Equations &equations)
      : space_(space), quantities_(quantities_of(space, condition)), nodes_(space), equations_(equations) {}

  /// Appends the rows of one normal derivative on a face; `next` gives their constants in turn.
  template <class Next>
  void append(const Face &face, int derivative, const Next &next) {
    const Basis &basis = space_.basis(face.element);
    for (const Point &xi : nodes_(face, derivative)) {
      const std::span<const double> row =
          derivative == 0 ? point_row_(basis, xi) : normal_row(face, xi, derivative);
      for (Index k = 0; k < quantities_.rows(); ++k) {
        append_row(space_, face.element, row, quantities_, k, next(), equations_);
      }
    }
  }

 private:
  std::span<const double> normal_row(const Face &face, const Point &xi, int derivative) {
    const FacePoint point = face_point(space_.mesh(), face, xi);
    const std::vector<Point> directions(derivative, point.normal);
    return point_row_(space_.basis(face.element), point.xi,
                      Derivative::in_space(space_.mesh(), face.element, point.xi, directions));
  }

  const Space &space_;
  SparseMatrix quantities_;
  FaceNodes nodes_;
  PointRow point_row_;
  Equations &equations_;
};

}  // namespace

void append_sparse_rows(const Space &space, const BoundaryCondition &condition, Equations &equations) {
  const std::vector<Face> faces = faces_of(space.mesh(), condition);
  if (condition.kind == Kind::normal_derivative) {
    Sampler sampler(space, condition, equations);
    for (const Face &face : faces) sampler.append(face, 1, [&] { return condition.constant; });
    return;
  }
  const SparseMatrix quantities = quantities_of(space, condition);
  std::map<std::array<int, 2>, Matrix<double>> known;
  for (const Face &face : faces) {
    const Basis &basis = space.basis(face.element);
    const auto [place, is_new] = known.try_emplace({space.data().basis_of[face.element], face.local});
    if (is_new) place->second = reduced_trace(basis, face.local, condition.order);
    for (Index i = 0; i < place->second.rows(); ++i) {
      const std::span<const double> row = place->second.row(i);
      for (Index k = 0; k < quantities.rows(); ++k) {
        append_row(space, face.element, row.first(basis.size()), quantities, k,
                   row.back() * condition.constant, equations);
      }
    }
  }
}

void append_sampled_rows(const Space &space, const BoundaryCondition &condition, Equations &equations) {
  const std::vector<double> &data = condition.data.value();
  auto next = data.begin();
  const auto mismatch = [] { fail(ENSMAP_ERROR_SIZE, "the boundary data were given for another space."); };
  Sampler sampler(space, condition, equations);
  for (const Face &face : faces_of(space.mesh(), condition)) {
    sampler.append(face, condition.kind == Kind::normal_derivative ? 1 : 0, [&] {
      if (next == data.end()) mismatch();
      return *next++;
    });
    for (int order = 1; order <= condition.order; ++order) sampler.append(face, order, [] { return 0.0; });
  }
  if (next != data.end()) mismatch();
}

}  // namespace ensmap
