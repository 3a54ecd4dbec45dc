#include "continuity/stencils/derivative_stencils.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense/echelon.hpp"
#include "linalg/sparse/sparse_algebra.hpp"
#include "mesh/geometry/geometry.hpp"

namespace ensmap {
namespace {

constexpr int first_of_b = 9;
/// The two directions of each term, or one and -1.
constexpr std::array<std::array<int, 2>, 11> term_directions = {
    {{0, -1}, {1, -1}, {2, -1}, {0, 0}, {0, 1}, {0, 2}, {1, 1}, {1, 2}, {2, 2}, {2, -1}, {2, 2}}};
/// Relative to a transition: a deviation from a constant one that is more than rounding.
constexpr double visible_noise = cancellation / 2;
constexpr int highest_multiplier_degree = 18;

/// The sizes against which errors in v and in w are judged.
std::array<double, 2> scales(const Transition &transition) noexcept {
  const double v = largest(transition.v);
  return {v, std::max({v, v * v, largest(transition.w)})};
}

}  // namespace

void GeometryNotes::include(const GeometryNotes &other) noexcept {
  noise = std::max(noise, other.noise);
  noise_seen = noise_seen || other.noise_seen;
  general_majority += other.general_majority;
  if (other.disparate && (!disparate || *other.disparate < *disparate)) disparate = other.disparate;
}

DerivativeStencils::Coefficients DerivativeStencils::coefficients_of(const Transition &transition,
                                                                     int order) noexcept {
  const auto &[v, w, jacobian] = transition;
  if (order == 1) return {v[0], v[1], v[2], 0, 0, 0, 0, 0, 0, -1, 0};
  return {
      w[0],        w[1], w[2], v[0] * v[0], 2 * v[0] * v[1], 2 * v[0] * v[2], v[1] * v[1], 2 * v[1] * v[2],
      v[2] * v[2], 0,    -1};
}

FaceTrace DerivativeStencils::trace_of(const Interface &interface, int term) const {
  const Face &face = term < first_of_b ? interface.a : interface.b;
  const Basis &basis = *bases_[space_.data().basis_of[face.element]].basis;
  const std::array<Point, 3> all = face_directions(basis.shape(), face.local);
  std::vector<Point> directions;
  for (const int k : term_directions[term]) {
    if (k >= 0) directions.push_back(all[k]);
  }
  return face_trace(basis, face.local, directions);
}

const DerivativeStencils::TraceTable &DerivativeStencils::term(const Interface &interface, TraceTables &terms,
                                                               int term) const {
  if (terms[term]) return *terms[term];
  FaceTrace trace = trace_of(interface, term);
  if (term < first_of_b) trace = pulled_back(trace, interface.map, space_.mesh().part(interface.b).shape);
  const Index shift =
      term < first_of_b ? 0 : bases_[space_.data().basis_of[interface.a.element]].basis->size();
  TraceTable made{trace.space, {}};
  for (Index i = 0; i < trace.coefficients.rows(); ++i) {
    for (Index f = 0; f < trace.coefficients.columns(); ++f) {
      if (trace.coefficients(i, f) != 0) made.coefficients.push(shift + f, trace.coefficients(i, f));
    }
    made.coefficients.end_row();
  }
  return terms[term].emplace(std::move(made));
}

DerivativeStencils::ElementShape DerivativeStencils::shape_of(Id element) {
  const Mesh &mesh = space_.mesh();
  ElementShape &known = shapes_[element % shapes_.size()];
  if (known.element != element) {
    known = {element, static_cast<float>(std::max(least_noise_, rounding_of_shape(mesh, element))),
             is_affine(mesh, element)};
  }
  return known;
}

int DerivativeStencils::degree_bound(const Interface &interface, int order) const {
  const Mesh &mesh = space_.mesh();
  const int geometry = std::max(geometry_space(mesh, interface.a.element).highest_degree(),
                                geometry_space(mesh, interface.b.element).highest_degree());
  const int embedded = mesh.space_dimension() > mesh.dimension() ? 2 : 1;
  return std::min((2 * order - 1) * mesh.dimension() * geometry * embedded, highest_multiplier_degree);
}

std::optional<Transition> DerivativeStencils::constant_transition(const Interface &interface,
                                                                  const RuleTable::Verdict &rule, int order) {
  const Mesh &mesh = space_.mesh();
  if (rule.continuity.coordinates == ENSMAP_COORDINATES_ELEMENT)
    return element_transition(mesh, interface, rule);
  if (rule.continuity.coordinates == ENSMAP_COORDINATES_ARC_LENGTH) return Transition{{0, 0, -1}, {}, 1};

  const ElementShape a = shape_of(interface.a.element);
  const ElementShape b = shape_of(interface.b.element);
  const bool straight = a.affine && b.affine;
  sample_count_ = straight ? 1 : degree_bound(interface, order) + 2;
  samples_.clear();
  for (const Point &at : polynomials_.samples(mesh.part(interface.b).shape, sample_count_)) {
    samples_.push_back(global_transition(mesh, interface, {interface.map(at), at}, straight ? 1 : order));
  }
  rounding_ = std::max(a.rounding, b.rounding);

  Transition middle = samples_[samples_.size() / 2];
  const std::array<double, 2> scale = scales(middle);
  const double tolerance = std::max(settings().tolerance, 10 * rounding_);
  for (int i = 0; i < 3; ++i) {
    if (i < 2 && std::abs(middle.v[i]) <= tolerance * scale[0]) middle.v[i] = 0;
    if (std::abs(middle.w[i]) <= tolerance * scale[1]) middle.w[i] = 0;
  }
  double deviation = 0;
  for (const Transition &sample : samples_) {
    for (int i = 0; i < 3; ++i) {
      deviation = std::max({deviation, std::abs(sample.v[i] - middle.v[i]) / scale[0],
                            std::abs(sample.w[i] - middle.w[i]) / scale[1]});
    }
  }
  const double noise = deviation <= tolerance ? deviation : 0;
  notes_.include(
      {std::max(rounding_, noise), noise > visible_noise, straight && !middle.is_aligned() ? 1 : -1});
  if (!(deviation <= tolerance)) return std::nullopt;
  if (ratios_ != nullptr && middle.is_aligned() && middle.v[2] < 0)
    middle.v[2] = -ratios_->agreed({-middle.v[2], 10 * rounding_ + cancellation});
  return middle;
}

std::optional<SizeRatios::Measured> DerivativeStencils::size_ratio(const Interface &interface,
                                                                   const RuleTable::Verdict &rule) {
  if (!interface.affine || rule.continuity.coordinates != ENSMAP_COORDINATES_GLOBAL) return std::nullopt;
  const std::optional<Transition> constant = constant_transition(interface, rule, 1);
  if (!constant || !constant->is_aligned() || !(constant->v[2] < 0)) return std::nullopt;
  return SizeRatios::Measured{-constant->v[2], 10 * rounding_ + cancellation};
}

bool DerivativeStencils::is_aligned(const Interface &interface, const RuleTable::Verdict &rule) {
  if (!interface.affine) return false;
  const std::optional<Transition> constant = constant_transition(interface, rule, rule.continuity.order);
  return constant && constant->is_aligned();
}

void DerivativeStencils::set_constant(Shape face, const Transition &transition, int order) {
  const Coefficients values = coefficients_of(transition, order);
  const BernsteinSpace constants = polynomials_on(face, 0);
  for (int t = 0; t < term_count; ++t) {
    multipliers_[t].space = constants;
    multipliers_[t].coefficients.assign(values[t] == 0 ? 0 : 1, values[t]);
  }
}

bool DerivativeStencils::set_polynomial(Shape face, int order, int power) {
  const double unit =
      std::ranges::max(samples_, {}, [](const Transition &at) { return std::abs(at.jacobian); }).jacobian;
  Matrix<double> values(length(samples_), term_count);
  for (Index i = 0; i < values.rows(); ++i) {
    const double denominator = std::pow(samples_[i].jacobian / unit, power);
    std::ranges::transform(coefficients_of(samples_[i], order), values.row(i).begin(),
                           [&](double c) { return c * denominator; });
  }
  const double noise = std::max(dense_rounding, 10 * rounding_) * largest(values.values());
  Matrix<double> column(values.rows(), 1);
  for (int t = 0; t < term_count; ++t) {
    for (Index i = 0; i < values.rows(); ++i) column(i, 0) = values(i, t);
    Multiplier &multiplier = multipliers_[t];
    multiplier.coefficients.clear();
    if (largest(column.values()) <= noise) continue;
    const std::optional<BernsteinSpace> space = polynomials_.least_space(face, sample_count_, column, noise);
    if (!space) return false;
    multiplier.space = *space;
    const Matrix<double> fitted = polynomials_.fit(*space, face, sample_count_, column);
    for (const double c : fitted.values()) multiplier.coefficients.push_back(std::abs(c) <= noise ? 0 : c);
  }
  return true;
}

bool DerivativeStencils::set_multipliers(const Interface &interface, const RuleTable::Verdict &rule,
                                         int order) {
  const Shape face = space_.mesh().part(interface.b).shape;
  if (const std::optional<Transition> constant = constant_transition(interface, rule, order)) {
    set_constant(face, *constant, order);
    const double ratio = order == 1 ? std::abs(constant->v[2]) : constant->v[2] * constant->v[2];
    // Only rows that close a cycle can be misjudged, and a hanging face's merely define its parameters.
    if (std::min(ratio, 1 / ratio) < settings().tolerance && face != Shape::point &&
        interface.fit == Interface::Fit::equal)
      notes_.include({.disparate = std::array{interface.a.element, interface.b.element}});
    return true;
  }
  // On a curved surface the Jacobian is a square root, so it takes an even power of it.
  const int power = 2 * order - 1;
  return set_polynomial(face, order, power) || set_polynomial(face, order, 2 * power);
}

DerivativeStencils::TraceTables &DerivativeStencils::terms_of(const Interface &interface) {
  const Array<Id> &basis_of = space_.data().basis_of;
  return terms_[{basis_of[interface.a.element], interface.a.local, basis_of[interface.b.element],
                 interface.b.local, interface.map}];
}

/// Adds to the rows the Bernstein coefficients of some terms times their multipliers.
void DerivativeStencils::add_terms(const Interface &interface, TraceTables &terms,
                                   const BernsteinSpace &target, int first, int end) {
  for (int t = first; t < end; ++t) {
    Multiplier &multiplier = multipliers_[t];
    if (multiplier.coefficients.empty()) continue;
    const TraceTable &factor = term(interface, terms, t);
    BernsteinSpace raised = target;
    for (int k = 0; k < target.factors; ++k) raised.degree[k] -= factor.space.degree[k];
    polynomials_.elevate(multiplier.coefficients, std::exchange(multiplier.space, raised), raised);
    const SparseMatrix &trace = factor.coefficients;
    for (const auto &[left, right, product, weight] : polynomials_.products(raised, factor.space)) {
      for (Index k = trace.start[right]; k < trace.start[right + 1]; ++k) {
        rows_(product, trace.index[k]) += weight * multiplier.coefficients[left] * trace.value[k];
      }
    }
  }
}

/// On a tiny face, the powers that a has and b lacks would pass for zero in the identity. With constant
/// multipliers they must vanish on a face of any size, so they get rows of their own from an enlarged one.
void DerivativeStencils::limit_degree(Interface interface, const BernsteinSpace &target,
                                      const BernsteinSpace &allowed) {
  interface.map =
      enlarged(interface.map, space_.mesh().part(interface.a).shape, space_.mesh().part(interface.b).shape);
  std::ranges::fill(rows_.values(), 0);
  add_terms(interface, terms_of(interface), target, 0, first_of_b);
  const double noise = dense_rounding * largest(rows_.values());
  Matrix<double> excess =
      Matrix<double>(null_space(echelon(elevation(allowed, target), cancellation))) * rows_;
  for (double &entry : excess.values()) entry = std::abs(entry) <= noise ? 0 : entry;
  for (Index i = 0; i < excess.rows(); ++i) stencil_.add_row<double>(excess.row(i));
}

void DerivativeStencils::from_identity(const Interface &interface, bool by_arc_length, int order) {
  TraceTables &terms = terms_of(interface);
  BernsteinSpace target = polynomials_on(space_.mesh().part(interface.b).shape, 0);
  bool is_constant = !by_arc_length;
  for (int t = 0; t < term_count; ++t) {
    if (multipliers_[t].coefficients.empty()) continue;
    is_constant = is_constant && multipliers_[t].coefficients.size() == 1;
    const BernsteinSpace &trace = term(interface, terms, t).space;
    for (int k = 0; k < target.factors; ++k)
      target.degree[k] = std::max(target.degree[k], trace.degree[k] + multipliers_[t].space.degree[k]);
  }
  const auto size_of = [&](const Face &face) {
    return bases_[space_.data().basis_of[face.element]].basis->size();
  };
  rows_ = Matrix<double>(target.size(), size_of(interface.a) + size_of(interface.b));
  add_terms(interface, terms, target, 0, first_of_b);
  if (by_arc_length) scale_by_arc_length(interface, target, order);
  add_terms(interface, terms, target, first_of_b, term_count);
  stencil_.clear();
  for (Index i = 0; i < rows_.rows(); ++i) stencil_.add_row<double>(rows_.row(i));
  const BernsteinSpace &allowed = term(interface, terms, first_of_b + order - 1).space;
  if (is_constant && interface.fit != Interface::Fit::equal && allowed != target)
    limit_degree(interface, target, allowed);
}

/// As with Hermite scale factors, each coefficient takes the ratio of lengths at the nearest corner.
void DerivativeStencils::scale_by_arc_length(const Interface &interface, const BernsteinSpace &space,
                                             int order) {
  const Shape face = space_.mesh().part(interface.b).shape;
  const auto ratio_at = [&](const Point &at) {
    return crossing_ratio(space_.mesh(), interface, {interface.map(at), at});
  };
  std::vector<double> ratios;
  for (const Point &corner : reference(face).corners) {
    const double ratio = ratio_at(corner);
    ratios.push_back(ratio > 0 ? ratio : ratio_at(reference(face).centre));
  }
  Index row = 0;
  for (const Orders &powers : exponents(space)) {
    Point at{};
    for (int i = 0; i < space.variables(); ++i) {
      const int side = 2 * powers[i] - space.degree[face == Shape::triangle ? 0 : i];
      at[i] = side < 0 ? 0 : side > 0 ? 1 : 0.5;
    }
    const std::array<double, 8> weights = corner_weights(face, at);
    double bias = 0;
    for (std::size_t k = 0; k < ratios.size(); ++k) bias += weights[k] * ratios[k];
    for (double &entry : rows_.row(row++)) entry *= std::pow(bias, order);
  }
}

void DerivativeStencils::from_samples(const Interface &interface, const RuleTable::Verdict &rule, int order) {
  const Mesh &mesh = space_.mesh();
  const Basis &a = *bases_[space_.data().basis_of[interface.a.element]].basis;
  const Basis &b = *bases_[space_.data().basis_of[interface.b.element]].basis;
  const std::vector<PointPair> points =
      matching_points(mesh, interface,
                      2 * (order + 1) * std::max(a.space().highest_degree(), b.space().highest_degree()) + 2);
  const auto transition_at = [&](const PointPair &at) {
    if (rule.continuity.coordinates == ENSMAP_COORDINATES_ELEMENT)
      return element_transition(mesh, interface, rule);
    if (rule.continuity.coordinates == ENSMAP_COORDINATES_GLOBAL)
      return global_transition(mesh, interface, at, order);
    return Transition{{0, 0, -crossing_ratio(mesh, interface, at)}, {}, 1};
  };
  std::array<std::optional<FaceTrace>, term_count> traces;
  Matrix<Wide> rows(length(points), a.size() + b.size());
  std::vector<double> values;
  for (Index i = 0; i < rows.rows(); ++i) {
    const Coefficients coefficients = coefficients_of(transition_at(points[i]), order);
    const double scale = largest(coefficients);
    for (int t = 0; t < term_count; ++t) {
      if (coefficients[t] == 0) continue;
      const FaceTrace &trace = traces[t] ? *traces[t] : traces[t].emplace(trace_of(interface, t));
      values.resize(trace.space.size());
      bernstein_values<double>(trace.space, t < first_of_b ? points[i].a : points[i].b, {}, values);
      for (Index k = 0; k < length(values); ++k) {
        for (Index f = 0; f < trace.coefficients.columns(); ++f) {
          rows(i, t < first_of_b ? f : a.size() + f) +=
              coefficients[t] / scale * values[k] * trace.coefficients(k, f);
        }
      }
    }
  }
  stencil_ = independent_rows(rows, settings().tolerance);
}

const Stencil &DerivativeStencils::across(const Interface &interface, const RuleTable::Verdict &rule,
                                          int order) {
  if (interface.affine && set_multipliers(interface, rule, order)) {
    from_identity(interface, rule.continuity.coordinates == ENSMAP_COORDINATES_ARC_LENGTH, order);
  } else {
    from_samples(interface, rule, order);
  }
  return stencil_;
}

}  // namespace ensmap
