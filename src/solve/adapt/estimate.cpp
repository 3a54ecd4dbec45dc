#include "solve/adapt/estimate.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "solve/forms/element_system.hpp"
#include "solve/forms/projection.hpp"

namespace ensmap::solver {
namespace {

/// One kind of derivative at a rule's points, of `width` polynomials given by their coefficients.
std::vector<double> at_points(const ElementRule &rule, Derivatives derivatives, const double *coefficients,
                              Index width) {
  const Panel &table = rule.table(derivatives);
  std::vector<double> result(table.rows() * width);
  apply(table.rows(), rule.basis().size(), table.view(), coefficients, width, result.data());
  return result;
}

/// Well-conditioned bases of whole polynomial spaces, with the projections on them.
class Projections {
 public:
  struct Onto {
    BasisPointer basis;
    const ElementRule *rule = nullptr;
    Matrix<double> matrix;

    [[nodiscard]] std::vector<double> coefficients(const std::vector<double> &values, Index width) const {
      std::vector<double> result(matrix.rows() * width);
      apply(matrix.rows(), matrix.columns(), view_of(matrix), values.data(), width, result.data());
      return result;
    }
  };

  const Onto &get(Shape shape, const BernsteinSpace &space, int points) {
    Onto &onto = known_[{shape, space.degree, points}];
    if (onto.rule != nullptr) return onto;
    onto.basis = lobatto_basis(shape, space);
    onto.rule = &rules.get(onto.basis, points);
    onto.matrix = projection(*onto.rule);
    return onto;
  }

  RuleCache rules;

 private:
  std::map<std::tuple<Shape, std::array<int, 3>, int>, Onto> known_;
};

/// The form with a rule fine enough to project on.
WeakForm with_default_rule(WeakForm form) {
  form.points = 0;
  return form;
}

class Estimator {
 public:
  Estimator(const WeakForm &form, const Field &field)
      : field_(field),
        mesh_(field.mesh()),
        c_(field.components()),
        integrator_(with_default_rule(form), field.map()->space),
        u_(field.element_parameters()),
        elements_(mesh_.element_count()) {}

  /// The residuals within each element and on its boundary faces. It leaves the fluxes for add_jump().
  std::vector<double> element_squares() {
    std::vector<double> squares(mesh_.element_count());
    std::vector<Integrator::Site> sites;
    const ElementRule *rule = nullptr;
    integrator_.for_each_batch(0, mesh_.element_count(), "estimating the error", [&](const auto &batch) {
      for (Index element = batch.begin; element < batch.end; ++element) {
        integrator_.find_sites(batch, element, sites, rule);
        squares[element] = interior_square(element, *rule, sites);
        for (const Face &face : std::ranges::equal_range(mesh_.boundary(), element, {}, &Face::element))
          squares[element] += boundary_square(face, sites);
        for (const auto &site : sites) elements_[element].loaded |= site.face < 0 ? 0 : 1U << site.face;
      }
    });
    return squares;
  }

  void add_jump(const Interface &interface, std::span<double> squares) {
    const Element &a = elements_[interface.a.element];
    const Element &b = elements_[interface.b.element];
    // A load on an interface makes the flux jump there by right.
    if ((((a.loaded >> interface.a.local) | (b.loaded >> interface.b.local)) & 1U) != 0) return;
    const auto [rule_a, rule_b] = matched_rules(interface);
    std::vector<double> jump = normal_flux(interface.a, *rule_a);
    std::vector<double> other = normal_flux(interface.b, *rule_b);
    if (interface.periodicity != no_id && mesh_.data().periodic[interface.periodicity].turns_components)
      turn(mesh_.data().periodic[interface.periodicity], interface.a_to_b ? jump : other);
    for (Index k = 0; k < length(jump); ++k) jump[k] += other[k];
    const double share = 0.5 * std::min(a.scale, b.scale) * integral_of_square(*rule_b, jump);
    squares[interface.a.element] += share;
    squares[interface.b.element] += share;
  }

 private:
  using Sites = std::span<const Integrator::Site>;
  struct Element {
    BasisPointer basis;        ///< Of the flux.
    std::vector<double> flux;  ///< Three coordinates for each component, for each function.
    double scale = 0;          ///< h / p
    unsigned loaded = 0;       ///< A bit for each face with a term on it.
  };

  [[nodiscard]] const double *parameters(Index element) const { return &u_[field_.space().row(element)]; }

  /// k ∇u at the points of the element's rule.
  [[nodiscard]] std::vector<double> flux_at_points(Index element, const ElementRule &rule,
                                                   Sites sites) const {
    const int d = mesh_.dimension();
    const int n = mesh_.space_dimension();
    const std::vector<double> slopes = at_points(rule, Derivatives::gradients, parameters(element), c_);
    std::vector<double> flux(rule.size() * c_ * 3);
    for (Index k = 0; k < rule.size() * c_; ++k) {
      const Index q = k / c_;
      Point local{};
      for (int i = 0; i < d; ++i) local[i] = slopes[(q * d + i) * c_ + k % c_];
      const Point gradient = combination(geometry_.duals(q), local);
      for (const auto &site : sites) {
        if (site.integral->kind != ENSMAP_INTEGRAL_STIFFNESS) continue;
        const double *tensor = site.coefficient(q);
        for (int i = 0; i < n; ++i) {
          if (site.integral->width == 1) flux[k * 3 + i] += tensor[0] * gradient[i];
          for (int j = 0; j < n && site.integral->width > 1; ++j)
            flux[k * 3 + i] += tensor[i * n + j] * gradient[j];
        }
      }
    }
    return flux;
  }

  /// Adds the loads, less the mass terms, of the element or one face at that rule's points.
  void add_terms(Index element, int face, Sites sites, std::vector<double> &residual) const {
    for (const auto &site : sites) {
      if (site.face != face || site.integral->kind == ENSMAP_INTEGRAL_STIFFNESS) continue;
      const auto values = site.integral->is_load()
                              ? std::vector<double>()
                              : at_points(*site.rule, Derivatives::values, parameters(element), c_);
      for (Index k = 0; k < length(residual); ++k) {
        const double *coefficient = site.coefficient(k / c_);
        residual[k] += site.integral->is_load()
                           ? load_density(*site.integral, coefficient, geometry_.normal(k / c_), k % c_,
                                          mesh_.space_dimension())
                           : -coefficient[0] * values[k];
      }
    }
  }

  [[nodiscard]] double integral_of_square(const ElementRule &rule, std::span<const double> residual) const {
    double sum = 0;
    for (Index k = 0; k < length(residual); ++k)
      sum += rule.weight(k / c_) * geometry_.density(k / c_) * residual[k] * residual[k];
    return sum;
  }

  double interior_square(Index element, const ElementRule &rule, Sites sites) {
    const int d = mesh_.dimension();
    const BernsteinSpace &degrees = rule.basis().space();
    const auto &onto = projections_.get(mesh_.shape(element), degrees, integrator_.points(element));
    geometry_.compute(mesh_, element, rule, -1, 1);
    double measure = 0;
    for (Index q = 0; q < rule.size(); ++q) measure += rule.weight(q) * geometry_.density(q);
    Element &own = elements_[element];
    own = {onto.basis, onto.coefficients(flux_at_points(element, rule, sites), c_ * 3),
           std::pow(measure, 1.0 / d) / std::max(1, degrees.highest_degree())};

    const std::vector<double> slopes = at_points(*onto.rule, Derivatives::gradients, own.flux.data(), c_ * 3);
    std::vector<double> residual(rule.size() * c_);
    for (Index k = 0; k < length(residual); ++k) {
      for (int i = 0; i < d; ++i)
        residual[k] +=
            dot(geometry_.duals(k / c_)[i], point_from(slopes.data(), (k / c_ * d + i) * c_ + k % c_, 3));
    }
    add_terms(element, -1, sites, residual);
    return own.scale * own.scale * integral_of_square(rule, residual);
  }

  /// σ·n at a rule's points on a face, whose geometry it leaves in geometry_.
  std::vector<double> normal_flux(const Face &face, const ElementRule &rule) {
    geometry_.compute(mesh_, face.element, rule, face.local, 1);
    const std::vector<double> flux =
        at_points(rule, Derivatives::values, elements_[face.element].flux.data(), c_ * 3);
    std::vector<double> result(rule.size() * c_);
    for (Index k = 0; k < length(flux); ++k) result[k / 3] += flux[k] * geometry_.normal(k / 3 / c_)[k % 3];
    return result;
  }

  /// Whether the map fixes a component on a face: no ensemble function is felt at its first Gauss point.
  [[nodiscard]] bool is_fixed(const Face &face, Index component) const {
    const SpaceData &space = field_.space().data();
    const BasisPointer &basis = space.bases[space.basis_of[face.element]];
    const double *functions = integrator_.rules()
                                  .get(basis, integrator_.points(face.element), face.local)
                                  .table(Derivatives::values)
                                  .row(0);
    std::map<Id, std::pair<double, double>> traces;
    for (Index i = 0; i < basis->size(); ++i) {
      field_.map()->sparse().for_each_entry(field_.space().row(face.element, i, component),
                                            [&](Id column, double weight) {
                                              traces[column].first += weight * functions[i];
                                              traces[column].second += std::abs(weight);
                                            });
    }
    return std::ranges::all_of(traces, [](const auto &trace) {
      return std::abs(trace.second.first) <= default_tolerance * trace.second.second;
    });
  }

  double boundary_square(const Face &face, Sites sites) {
    const Element &own = elements_[face.element];
    const ElementRule &rule = projections_.rules.get(own.basis, integrator_.points(face.element), face.local);
    std::vector<double> residual = normal_flux(face, rule);
    for (double &entry : residual) entry = -entry;
    add_terms(face.element, face.local, sites, residual);
    for (Index component = 0; component < c_; ++component) {
      if (!is_fixed(face, component)) continue;
      for (Index q = 0; q < rule.size(); ++q) residual[q * c_ + component] = 0;
    }
    return own.scale * integral_of_square(rule, residual);
  }

  /// The flux basis of one side at points of its face.
  [[nodiscard]] std::unique_ptr<ElementRule> rule_on(const Face &face, Quadrature on_face) const {
    for (Point &point : on_face.points) point = mesh_.part(face).embed(point);
    return std::make_unique<ElementRule>(elements_[face.element].basis, std::move(on_face));
  }

  /// The rules of sides a and b at the same points, with b's weights.
  std::array<const ElementRule *, 2> matched_rules(const Interface &interface) {
    const int points =
        std::max(integrator_.points(interface.a.element), integrator_.points(interface.b.element));
    const Shape face = mesh_.part(interface.b).shape;
    if (interface.affine && interface.fit != Interface::Fit::overlapping) {
      auto &rule = mapped_[{elements_[interface.a.element].basis.get(), interface.a.local, face, points,
                            interface.map}];
      if (!rule) {
        Quadrature mapped = face_rule(mesh_.part(interface.b), points);
        for (Point &point : mapped.points) point = interface.map(point);
        rule = rule_on(interface.a, std::move(mapped));
      }
      return {rule.get(),
              &projections_.rules.get(elements_[interface.b.element].basis, points, interface.b.local)};
    }
    // Without a map, the mean over the overlap stands for the whole of b.
    const std::vector<PointPair> pairs = matching_points(mesh_, interface, points);
    std::array<Quadrature, 2> sides;
    for (const PointPair &pair : pairs) {
      sides[0].points.push_back(pair.a);
      sides[1].points.push_back(pair.b);
      sides[1].weights.push_back((face == Shape::triangle ? 0.5 : 1) / static_cast<double>(pairs.size()));
    }
    unmapped_ = {rule_on(interface.a, sides[0]), rule_on(interface.b, sides[1])};
    return {unmapped_[0].get(), unmapped_[1].get()};
  }

  /// Turns the components of the side that a periodic motion moves.
  void turn(const Periodicity &motion, std::vector<double> &flux) const {
    const std::vector<double> before = flux;
    for (Index k = 0; k < length(flux) && c_ <= 3; ++k) {
      flux[k] = 0;
      for (Index j = 0; j < c_; ++j) flux[k] += motion.rotation[k % c_][j] * before[k - k % c_ + j];
    }
  }

  const Field &field_;
  const Mesh &mesh_;
  Index c_;
  Integrator integrator_;
  Array<double> u_;
  std::vector<Element> elements_;
  Projections projections_;
  std::map<std::tuple<const Basis *, int, Shape, int, FaceMap>, std::unique_ptr<ElementRule>> mapped_;
  std::array<std::unique_ptr<ElementRule>, 2> unmapped_;
  PointGeometry geometry_;
};

}  // namespace

std::vector<double> error_indicators(const WeakForm &form, const Field &field) {
  if (std::ranges::any_of(form.integrals,
                          [](const Integral &term) { return term.kind == ENSMAP_INTEGRAL_BENDING; }))
    fail(ENSMAP_ERROR_UNSUPPORTED,
         "the error indicator is for equations of second order, and this form has bending.");
  if (field.columns() != 1)
    fail(ENSMAP_ERROR_VALUE, "the field has ", field.columns(), " columns, but a solution has 1.");
  Estimator estimator(form, field);
  std::vector<double> squares = estimator.element_squares();
  for (const Interface &interface : field.mesh().shared_interfaces()) estimator.add_jump(interface, squares);
  for (const Interface &interface : field.mesh().joins()) estimator.add_jump(interface, squares);
  for (double &square : squares) square = std::sqrt(square);
  return squares;
}

std::vector<double> decay_rates(const Field &field, std::span<const Id> elements) {
  const Space &space = field.space();
  const Index c = field.components();
  const Array<double> u = field.element_parameters();
  Projections projections;
  std::vector<double> rates;
  for (const Id element : elements) {
    const BasisPointer &basis = space.data().bases[space.data().basis_of[element]];
    const int p = basis->space().highest_degree();
    const ElementRule &rule = projections.rules.get(basis, p + 1);
    const auto values = at_points(rule, Derivatives::values, &u[space.function_start()[element] * c], c);
    const auto beyond = [&](int degree) {
      const auto &onto = projections.get(basis->shape(), polynomials_on(basis->shape(), degree), p + 1);
      const auto kept = at_points(*onto.rule, Derivatives::values, onto.coefficients(values, c).data(), c);
      double sum = 0;
      for (Index k = 0; k < length(kept); ++k)
        sum += rule.weight(k / c) * (values[k] - kept[k]) * (values[k] - kept[k]);
      return std::sqrt(sum);
    };
    // Across two degrees where there are two, since an even or odd field lacks every other one.
    const int span = std::min(2, p - 1);
    const double lower = p < 2 ? 0 : beyond(p - 1 - span);
    rates.push_back(lower > 0 ? std::pow(beyond(p - 1) / lower, 1.0 / span) : 0);
  }
  return rates;
}

}  // namespace ensmap::solver
