#include "conditions/boundary_nodes.hpp"

#include "conditions/derivative.hpp"
#include "continuity/traces/face_trace.hpp"
#include "core/error.hpp"
#include "linalg/dense/echelon.hpp"
#include "polynomial/quadrature.hpp"

namespace ensmap {
namespace {

using Kind = BoundaryCondition::Kind;

/// The functions that do not vanish on a face.
std::vector<int> functions_on(const FaceTrace &trace) {
  std::vector<int> functions;
  for (int f = 0; f < trace.coefficients.columns(); ++f) {
    for (Index i = 0; i < trace.coefficients.rows(); ++i) {
      if (trace.coefficients(i, f) == 0) continue;
      functions.push_back(f);
      break;
    }
  }
  return functions;
}

Matrix<Wide> values_at(const Basis &basis, const Part &part, std::span<const WidePoint> nodes,
                       std::span<const int> functions) {
  Matrix<Wide> result(length(nodes), length(functions));
  std::vector<Wide> values;
  for (Index i = 0; i < length(nodes); ++i) {
    Derivative().evaluate(basis, part.embed(nodes[i]), values);
    for (Index k = 0; k < length(functions); ++k) result(i, k) = values[functions[k]];
  }
  return result;
}

/// If each function on the face is 1 at a node of its own and 0 at the others, those nodes. They can only be
/// the coefficients that reproduce the face's coordinates.
std::vector<WidePoint> value_nodes(const Basis &basis, int face) {
  const Part &part = reference(basis.shape()).faces()[face];
  const FaceTrace trace = face_trace(basis, face);
  std::vector<WidePoint> lobatto = nodes_of(trace.space);
  const std::vector<int> functions = functions_on(trace);
  Matrix<Wide> coordinates(length(lobatto), 2);
  for (Index i = 0; i < length(lobatto); ++i) std::copy_n(lobatto[i].begin(), 2, coordinates.row(i).begin());
  const auto found = solve(values_at(basis, part, lobatto, functions), coordinates);
  if (!found || functions.empty()) return lobatto;

  std::vector<WidePoint> own;
  for (Index k = 0; k < length(functions); ++k) own.push_back({(*found)(k, 0), (*found)(k, 1), 0});
  const Matrix<Wide> values = values_at(basis, part, own, functions);
  for (Index i = 0; i < values.rows(); ++i) {
    for (Index k = 0; k < values.columns(); ++k) {
      if (std::abs(values(i, k) - (i == k ? 1 : 0)) > rounded_table_tolerance) return lobatto;
    }
  }
  return own;
}

std::vector<WidePoint> derivative_nodes(const Basis &basis, int face, int order) {
  // Only on a simplex does a derivative in any direction lower the degree.
  const Reference &shape = reference(basis.shape());
  const std::vector<Point> directions(shape.linear.factors == 1 ? order : 0, shape.inward[face]);
  return nodes_of(face_trace(basis, face, directions).space);
}

void check_components(const Space &space, const BoundaryCondition &condition) {
  std::vector<bool> held(space.components());
  for (const int component : condition.components) {
    if (component < 0 || component >= space.components()) {
      fail(ENSMAP_ERROR_INDEX, "there is no component ", label(component), ": the field has ",
           space.components(), ".");
    }
    if (held[component]) fail(ENSMAP_ERROR_VALUE, "component ", label(component), " is listed twice.");
    held[component] = true;
  }
  if (condition.kind != Kind::combination) return;
  if (length(condition.weights) != space.components()) {
    fail(ENSMAP_ERROR_SIZE, "a combination has ", condition.weights.size(), " weights, but the field has ",
         space.components(), " components.");
  }
  if (std::ranges::all_of(condition.weights, [](double weight) { return weight == 0; })) {
    fail(ENSMAP_ERROR_VALUE, "the weights of a combination are all 0.");
  }
}

void check_wall(const Space &space, const BoundaryCondition &condition) {
  require_coordinates(space.mesh().data(), "a sliding wall");
  if (space.components() < space.mesh().space_dimension()) {
    fail(ENSMAP_ERROR_VALUE, "a sliding wall needs a vector of ", space.mesh().space_dimension(),
         " components, but the field has ", space.components(), ".");
  }
  if (!(condition.corner_angle >= 0 && condition.corner_angle < 90)) {
    fail(ENSMAP_ERROR_VALUE, "the corner angle is ", condition.corner_angle,
         ", but must be from 0 to below 90 degrees.");
  }
}

}  // namespace

bool is_whole_boundary(const BoundaryCondition &condition) noexcept {
  return condition.group.empty() || condition.group == "all";
}

std::string condition_name(const Constraints &constraints, Index condition) {
  const BoundaryCondition &given = constraints.boundary[condition];
  const std::string name = given.name.empty() ? "" : cat(" \"", given.name, '"');
  return cat("boundary condition ", label(condition), name, " on \"",
             is_whole_boundary(given) ? "all" : given.group, '"');
}

std::vector<Face> faces_of(const Mesh &mesh, const BoundaryCondition &condition) {
  std::vector<Face> faces(mesh.boundary().begin(), mesh.boundary().end());
  if (is_whole_boundary(condition)) return faces;
  const Group &group = mesh.group(condition.group);
  if (group.of_faces) return group.faces;
  std::vector<bool> member(mesh.element_count());
  for (const Id element : group.elements) member[element] = true;
  std::erase_if(faces, [&](const Face &face) { return !member[face.element]; });
  return faces;
}

std::vector<WidePoint> nodes_of(const BernsteinSpace &space) {
  return space.factors == 0 ? std::vector<WidePoint>(1) : lobatto_nodes(space);
}

const std::vector<Point> &FaceNodes::operator()(const Face &face, int derivative) {
  std::vector<Point> &points = known_[{space_.data().basis_of[face.element], face.local, derivative}];
  if (!points.empty()) return points;
  const Basis &basis = space_.basis(face.element);
  for (const WidePoint &node :
       derivative == 0 ? value_nodes(basis, face.local) : derivative_nodes(basis, face.local, derivative)) {
    const WidePoint xi = space_.mesh().part(face).embed(node);
    Point &point = points.emplace_back();
    for (int i = 0; i < 3; ++i)
      point[i] = static_cast<double>(nearest_fraction(static_cast<double>(xi[i]), cancellation / 2));
  }
  return points;
}

void check(const Space &space, const BoundaryCondition &condition) {
  if (!is_whole_boundary(condition)) (void)space.mesh().group(condition.group);
  if (condition.order < 0 || condition.order > 2) {
    fail(ENSMAP_ERROR_VALUE, "the order of a boundary condition is ", condition.order,
         ", but must be 0, 1 or 2.");
  }
  if (condition.order != 0 && condition.kind != Kind::value && condition.kind != Kind::combination) {
    fail(ENSMAP_ERROR_VALUE, "only a boundary value can have an order.");
  }
  if (!std::isfinite(condition.constant))
    fail(ENSMAP_ERROR_VALUE, "the boundary value is not a finite number.");
  check_components(space, condition);
  if (condition.kind == Kind::sliding) check_wall(space, condition);
  if (condition.kind == Kind::normal_derivative)
    require_coordinates(space.mesh().data(), "a normal derivative");
}

BoundaryPoints boundary_points(const Space &space, const BoundaryCondition &condition, bool with_normals) {
  if (condition.kind == Kind::sliding) fail(ENSMAP_ERROR_STATE, "a sliding wall takes no data.");
  const Mesh &mesh = space.mesh();
  require_coordinates(mesh.data(), "a boundary condition with data");
  const int derivative = condition.kind == Kind::normal_derivative ? 1 : 0;
  const int dimension = mesh.space_dimension();
  FaceNodes nodes(space);
  BoundaryPoints points;
  for (const Face &face : faces_of(mesh, condition)) {
    for (Point xi : nodes(face, derivative)) {
      if (with_normals || derivative == 1) {
        const FacePoint point = face_point(mesh, face, xi);
        if (derivative == 1) xi = point.xi;
        if (with_normals) std::copy_n(point.normal.begin(), dimension, std::back_inserter(points.normals));
      }
      const Point position = frame_at(mesh, face.element, xi, 0).position;
      std::copy_n(position.begin(), dimension, std::back_inserter(points.positions));
    }
  }
  return points;
}

std::vector<double> sample_boundary(const Space &space, const BoundaryCondition &condition,
                                    ensmap_function function, void *data) {
  const std::vector<double> positions = boundary_points(space, condition).positions;
  const int dimension = space.mesh().space_dimension();
  const Index count = length(positions) / dimension;
  const int width = condition.width(space);
  std::vector<double> values(count * width, std::numeric_limits<double>::quiet_NaN());
  if (count > 0 && function(data, count, dimension, positions.data(), width, values.data()) != 0) {
    fail(ENSMAP_ERROR_CALLBACK, "the function for the boundary data reported failure.");
  }
  for (Index k = 0; k < length(values); ++k) {
    if (std::isfinite(values[k])) continue;
    fail(ENSMAP_ERROR_VALUE, "the boundary data at ",
         brief(point_from(positions.data(), k / width, dimension), dimension), " are not finite.");
  }
  return values;
}

}  // namespace ensmap
