#include "continuity/stencils/transition.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "core/tolerances.hpp"
#include "mesh/geometry/geometry.hpp"
#include "mesh/geometry/point_algebra.hpp"
#include "polynomial/quadrature.hpp"

namespace ensmap {
namespace {

/// Relative to the line that crosses an element from the middle of a face: one that is collapsed.
constexpr double collapsed_crossing = 1e-10;

Point along(const Frame &frame, const Point &direction) noexcept {
  return combination(frame.first, direction);
}

Point bend(const Frame &frame, const Point &direction) noexcept {
  Point sum{};
  for (int i = 0; i < 3; ++i) sum += direction[i] * combination(frame.second[i], direction);
  return sum;
}

/// The QR factors of an element's tangents at a face: two along the face, the last across it.
class LocalFrame {
 public:
  LocalFrame(const Frame &frame, const Triad &directions, const Face &face) {
    for (int j = 0; j < 3; ++j) {
      r_[j][j] = 1;
      if (directions[j] == Point{}) continue;
      Point rest = along(frame, directions[j]);
      const double size = norm(rest);
      for (int i = 0; i < j; ++i) {
        r_[i][j] = dot(q_[i], rest);
        rest = rest - r_[i][j] * q_[i];
      }
      r_[j][j] = norm(rest);
      if (!(r_[j][j] > dense_rounding * size)) {
        fail(ENSMAP_ERROR_GEOMETRY, "element ", label(face.element), " is flat at its face ",
             label(face.local),
             ", so it has no global derivative there. Mend its vertices, or ask for continuity in element "
             "coordinates.");
      }
      q_[j] = 1 / r_[j][j] * rest;
    }
  }

  /// Each is taken off before the next is found, since in a sliver the factors are not quite orthogonal.
  [[nodiscard]] Point components(Point vector) const noexcept {
    Point parts{};
    for (int i = 0; i < 3; ++i) {
      parts[i] = dot(q_[i], vector);
      vector = vector - parts[i] * q_[i];
    }
    return parts;
  }
  /// The multiples of the directions that give a vector with these components.
  [[nodiscard]] Point multiples(Point x) const noexcept {
    x[2] /= r_[2][2];
    x[1] = (x[1] - r_[1][2] * x[2]) / r_[1][1];
    x[0] = (x[0] - r_[0][1] * x[1] - r_[0][2] * x[2]) / r_[0][0];
    return x;
  }
  [[nodiscard]] const Point &normal() const noexcept { return q_[2]; }
  /// For an element that fills its space.
  [[nodiscard]] double signed_determinant() const noexcept {
    if (q_[0] == Point{}) return determinant();
    return determinant() * dot(cross(q_[0], q_[1] == Point{} ? Point{0, 0, 1} : q_[1]), q_[2]);
  }
  [[nodiscard]] double determinant() const noexcept { return r_[0][0] * r_[1][1] * r_[2][2]; }

 private:
  Triad q_{};
  Triad r_{};
};

/// Directions in b that run as the coordinates of a's face do, then b's inward direction.
Triad matching_directions(const Mesh &mesh, const Interface &interface, const Frame &a, const Frame &b) {
  const Triad own = face_directions(mesh.shape(interface.b.element), interface.b.local);
  if (mesh.dimension() == 1) return own;
  const auto &m = interface.map.axes;
  if (interface.affine && mesh.dimension() == 2) return {1 / m[0][0] * own[0], own[1], own[2]};
  if (interface.affine) {
    const double inverse = 1 / (m[0][0] * m[1][1] - m[0][1] * m[1][0]);
    return {inverse * (m[1][1] * own[0] - m[0][1] * own[1]), inverse * (m[0][0] * own[1] - m[1][0] * own[0]),
            own[2]};
  }
  const LocalFrame frame(b, own, interface.b);
  Triad result = face_directions(mesh.shape(interface.a.element), interface.a.local);
  for (int j = 0; j < 2; ++j) {
    if (result[j] == Point{}) continue;
    Point tangent = along(a, result[j]);
    if (interface.periodicity != no_id) {
      const Triad &r = mesh.data().periodic[interface.periodicity].rotation;
      tangent = interface.a_to_b ? dots(r, tangent) : combination(r, tangent);
    }
    result[j] = combination(own, frame.multiples(frame.components(tangent)));
  }
  result[2] = own[2];
  return result;
}

/// The size of b's face over a's, along the direction in which they differ most.
double size_ratio(const Mesh &mesh, const Interface &interface) {
  const auto &m = interface.map.axes;
  if (interface.fit == Interface::Fit::equal || mesh.dimension() == 1) return 1;
  if (!interface.affine) {
    fail(ENSMAP_ERROR_GEOMETRY, describe(interface.b), " hangs on ", describe(interface.a),
         " but is no scaled copy of a part of it, so the bias has no default. Give the bias.");
  }
  if (mesh.dimension() == 2) return std::abs(m[0][0]);
  if (mesh.part(interface.b).shape == Shape::triangle)
    return std::sqrt(std::abs(m[0][0] * m[1][1] - m[0][1] * m[1][0]));
  return std::min(std::hypot(m[0][0], m[0][1]), std::hypot(m[1][0], m[1][1]));
}

double crossing_length(const Mesh &mesh, const Face &face, const Point &at) {
  const Reference &whole = reference(mesh.shape(face.element));
  const Point start = mesh.part(face).embed(at);
  const Point &inward = whole.inward[face.local];
  // In a simplex the line may leave the element at once, so its speed at the face stands for its length.
  if (whole.linear.factors < whole.dimension)
    return norm(along(frame_at(mesh, face.element, start, 1), inward));
  static const Quadrature rule = gauss_rule(reference(Shape::line).linear, 12);
  double sum = 0;
  for (std::size_t q = 0; q < rule.points.size(); ++q) {
    sum += rule.weights[q] *
           norm(along(frame_at(mesh, face.element, start + rule.points[q][0] * inward, 1), inward));
  }
  return sum;
}

}  // namespace

Triad face_directions(Shape shape, int face) {
  const Part &part = reference(shape).faces()[face];
  return {part.axes[0], part.axes[1], reference(shape).inward[face]};
}

Transition global_transition(const Mesh &mesh, const Interface &interface, const PointPair &at, int order) {
  const Frame a = frame_at(mesh, interface.a.element, mesh.part(interface.a).embed(at.a), order);
  const Frame b = frame_at(mesh, interface.b.element, mesh.part(interface.b).embed(at.b), order);
  const Triad in_a = face_directions(mesh.shape(interface.a.element), interface.a.local);
  const LocalFrame frame_a(a, in_a, interface.a);
  const Triad in_b = matching_directions(mesh, interface, a, b);
  const LocalFrame frame_b(b, in_b, interface.b);
  const bool in_place =
      mesh.dimension() == mesh.space_dimension() && interface.kind == Interface::Kind::shared;
  const bool side_by_side = in_place || (mesh.dimension() == mesh.space_dimension() &&
                                         interface.kind == Interface::Kind::touching &&
                                         dot(frame_a.normal(), frame_b.normal()) < 0);
  const auto unfolded = [&](const Point &vector) {
    // The frames differ by rounding, which a thin element would magnify by its aspect ratio.
    if (side_by_side) return frame_a.components(vector);
    // The two frames agree along the face, and are opposed across it.
    const Point parts = frame_b.components(vector);
    return Point{parts[0], parts[1], -parts[2]};
  };
  Transition result;
  result.jacobian = in_place ? frame_a.signed_determinant() : frame_a.determinant();
  result.v = frame_a.multiples(unfolded(along(b, in_b[2])));
  if (order > 1) {
    result.w = frame_a.multiples(unfolded(bend(b, in_b[2])) -
                                 frame_a.components(bend(a, combination(in_a, result.v))));
  }
  return result;
}

Transition element_transition(const Mesh &mesh, const Interface &interface, const RuleTable::Verdict &rule) {
  const std::optional<double> &given = rule.continuity.bias;
  const double bias = !given ? size_ratio(mesh, interface) : rule.reversed ? 1 / *given : *given;
  // Seen from the other side, u''_b = β² u''_a + τ u'_a holds with 1/β and τ/β³.
  const double tension = rule.continuity.tension * (rule.reversed ? bias * bias * bias : 1);
  return {{0, 0, -bias}, {0, 0, -tension}, 1};
}

double crossing_ratio(const Mesh &mesh, const Interface &interface, const PointPair &at) {
  const double a = crossing_length(mesh, interface.a, at.a);
  const double b = crossing_length(mesh, interface.b, at.b);
  const auto is_collapsed = [&](double crossing, const Face &face) {
    return !(crossing >
             collapsed_crossing * crossing_length(mesh, face, reference(mesh.part(face).shape).centre));
  };
  return is_collapsed(a, interface.a) || is_collapsed(b, interface.b) ? 0 : b / a;
}

double rounding_of_shape(const Mesh &mesh, Index element) {
  const Reference &whole = reference(mesh.shape(element));
  const Frame frame = frame_at(mesh, element, whole.centre, 1);
  double worst = 0;
  for (int i = 0; i < whole.dimension; ++i) {
    // A tangent along a coordinate axis is exact in its direction, however far out it lies.
    if (std::ranges::count(frame.first[i], 0.0) < 2)
      worst = std::max(worst, norm(frame.position) / norm(frame.first[i]));
  }
  return worst * unit_rounding;
}

}  // namespace ensmap
