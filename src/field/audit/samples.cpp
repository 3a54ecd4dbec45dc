#include "field/audit/samples.hpp"

#include <algorithm>
#include <cmath>

#include "field/audit/contacts.hpp"
#include "mesh/geometry/face_map.hpp"
#include "mesh/geometry/geometry.hpp"
#include "polynomial/quadrature.hpp"

namespace ensmap {
namespace {

const Point &inward(const Mesh &mesh, const Face &face) noexcept {
  return reference(mesh.shape(face.element)).inward[face.local];
}

/// Points a probe along the inward unit normal of a face, within the element, and returns the element's width
/// there: 0 if it is flat.
double aim_along_normal(const Mesh &mesh, const Face &face, int order, Probe &probe) {
  const Frame frame = frame_at(mesh, face.element, probe.xi, order);
  const std::optional<Triad> gradients = coordinate_gradients(frame, mesh.dimension());
  if (!gradients) return 0;
  const Point outward = outward_covector(reference(mesh.shape(face.element)), face.local);
  const Point normal = -1 * direction_of(combination(*gradients, outward));
  probe.direction = dots(*gradients, normal);
  // A straight line in local coordinates bends in space; the covariant derivative takes that away.
  Point bend{};
  for (int i = 0; i < 3; ++i) bend += probe.direction[i] * combination(frame.second[i], probe.direction);
  probe.correction = -1 * dots(*gradients, bend);
  return dot(normal, combination(frame.first, inward(mesh, face)));
}

void aim_in_space(const Mesh &mesh, const Interface &interface, Sample &sample) {
  sample.width = std::min(aim_along_normal(mesh, interface.a, sample.order, sample.sides[0]),
                          aim_along_normal(mesh, interface.b, sample.order, sample.sides[1]));
  sample.sides[0].gain = -1;
  if (sample.width == 0) sample.order = 0;
}

/// u'_b = bias u'_a and u''_b = bias² u''_a + tension u'_a, where the rule's a may be either side.
void aim_along_elements(const Mesh &mesh, const Interface &interface, bool reversed, double bias,
                        double tension, Sample &sample) {
  sample.sides[0].direction = inward(mesh, interface.a);
  sample.sides[1].direction = inward(mesh, interface.b);
  Probe &from = sample.sides[reversed ? 1 : 0];
  from.gain = -bias;
  from.correction = -tension * from.direction;
  sample.width = std::min(1.0, 1 / bias);
}

/// The size of face b in the coordinates of face a, along the direction in which they differ most.
double face_ratio(const Mesh &mesh, const Interface &interface) {
  if (interface.fit == Interface::Fit::equal || !interface.affine || mesh.dimension() == 1) return 1;
  const auto &[s, t] = interface.map.axes;
  switch (mesh.part(interface.b).shape) {
    case Shape::line: return std::abs(s[0]);
    case Shape::triangle: return std::sqrt(std::abs(determinant(interface.map, 2)));
    default: return std::min(std::hypot(s[0], s[1]), std::hypot(t[0], t[1]));
  }
}

/// The length of the line that crosses an element from a point of a face. In a simplex, which that line may
/// leave at once, it is the speed there.
double length_across(const Mesh &mesh, const Face &face, const Point &xi) {
  const Point &direction = inward(mesh, face);
  const auto speed = [&](double t) {
    return norm(combination(frame_at(mesh, face.element, xi + t * direction, 1).first, direction));
  };
  if (reference(mesh.shape(face.element)).linear.factors < mesh.dimension()) return speed(0);
  const Quadrature rule = gauss_rule(reference(Shape::line).linear, 12);
  double sum = 0;
  for (Index q = 0; q < length(rule.points); ++q) sum += rule.weights[q] * speed(rule.points[q][0]);
  return sum;
}

Sample sample_at(const Mesh &mesh, const Interface &interface, const PointPair &pair, int order) {
  Sample sample;
  sample.sides[0].xi = mesh.part(interface.a).embed(pair.a);
  sample.sides[1].xi = mesh.part(interface.b).embed(pair.b);
  sample.order = order;
  return sample;
}

/// Scaling by arc length makes the derivatives agree where it measures the edges: at the face's corners, or
/// everywhere if the faces are not affine images of each other.
void add_arc_length_samples(const Mesh &mesh, const Interface &interface, std::vector<PointPair> points,
                            int order, std::vector<Sample> &samples) {
  constexpr double collapsed = 1e-10;  // Of the longer edge: a ratio to one so short is mostly rounding.
  if (interface.affine) {
    points.clear();
    for (const Point &corner : reference(mesh.part(interface.b).shape).corners)
      points.push_back({interface.map(corner), corner});
  }
  for (const PointPair &pair : points) {
    Sample sample = sample_at(mesh, interface, pair, order);
    const double a = length_across(mesh, interface.a, sample.sides[0].xi);
    const double b = length_across(mesh, interface.b, sample.sides[1].xi);
    if (!(std::min(a, b) > collapsed * std::max(a, b))) continue;
    aim_along_elements(mesh, interface, false, b / a, 0, sample);
    samples.push_back(sample);
  }
}

}  // namespace

std::vector<Sample> interface_samples(const Space &space, const Interface &interface,
                                      const RuleTable::Verdict &rule, int order) {
  const Mesh &mesh = space.mesh();
  const ensmap_coordinates coordinates = mesh.space_dimension() == 0
                                             ? ensmap_coordinates{ENSMAP_COORDINATES_ELEMENT}
                                             : rule.continuity.coordinates;
  const bool by_arc_length = coordinates == ENSMAP_COORDINATES_ARC_LENGTH;
  const double ratio = face_ratio(mesh, interface);
  const double bias = rule.continuity.bias.value_or(rule.reversed ? 1 / ratio : ratio);

  const std::vector<PointPair> points =
      matching_points(mesh, interface, sample_count(space, interface.a.element, interface.b.element));
  std::vector<Sample> samples;
  for (const PointPair &pair : points) {
    Sample &sample = samples.emplace_back(sample_at(mesh, interface, pair, by_arc_length ? 0 : order));
    if (sample.order == 0) continue;
    if (coordinates == ENSMAP_COORDINATES_GLOBAL) {
      aim_in_space(mesh, interface, sample);
    } else {
      aim_along_elements(mesh, interface, rule.reversed, bias, rule.continuity.tension, sample);
    }
  }
  if (by_arc_length && order > 0) add_arc_length_samples(mesh, interface, points, order, samples);
  return samples;
}

}  // namespace ensmap
