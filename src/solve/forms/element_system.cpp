#include "solve/forms/element_system.hpp"

#include <algorithm>
#include <cmath>

#include "core/parallel/loops.hpp"
#include "solve/forms/projection.hpp"

namespace ensmap::solver {

double load_density(const Integral &integral, const double *coefficient, const Point &normal, Index component,
                    int space_dimension) noexcept {
  if (integral.kind != ENSMAP_INTEGRAL_FLUX_VECTOR) return coefficient[component];
  double sum = 0;
  for (int k = 0; k < space_dimension; ++k) sum += coefficient[component * space_dimension + k] * normal[k];
  return sum;
}

int hessian_parts(const PointGeometry &geometry, Index q, const Triad &dual, int dimension,
                  std::array<Triad, 9> &parts) {
  int count = dimension;
  for (int i = 0; i < dimension; ++i) {
    for (int j = 0; j <= i; ++j, ++count) {
      Point christoffel{};
      if (!geometry.uniform()) christoffel = dots(dual, geometry.derivative(q, count));
      for (int rs = 0; rs < 9; ++rs) {
        const int r = rs / 3;
        const int s = rs % 3;
        const double entry = dual[i][r] * dual[j][s] + (i == j ? 0 : dual[j][r] * dual[i][s]);
        parts[count][r][s] = entry;
        for (int k = 0; k < dimension; ++k) parts[k][r][s] -= christoffel[k] * entry;
      }
    }
  }
  return count;
}

namespace {

Derivatives derivatives_of(const Integral &integral) noexcept {
  if (integral.kind == ENSMAP_INTEGRAL_STIFFNESS) return Derivatives::gradients;
  return integral.kind == ENSMAP_INTEGRAL_BENDING ? Derivatives::curvatures : Derivatives::values;
}

bool is_symmetric(const double *tensor, int n) noexcept {
  constexpr double tensor_rounding = 1e-14;  // Of its largest entry: what turning a tensor leaves.
  double skew = 0;
  double size = 0;
  for (int k = 0; k < n * n; ++k) {
    skew = std::max(skew, std::abs(tensor[k] - tensor[k % n * n + k / n]));
    size = std::max(size, std::abs(tensor[k]));
  }
  return skew <= tensor_rounding * size;
}

/// W_ab = dual_a · k dual_b
void tensor_weights(const Triad &dual, int dimension, const double *k, int n, double weight,
                    double *weights) {
  for (int b = 0; b < dimension; ++b) {
    Point flux{};
    for (int i = 0; i < n * n; ++i) flux[i / n] += k[i] * dual[b][i % n];
    for (int a = 0; a < dimension; ++a) weights[a * dimension + b] = weight * dot(dual[a], flux);
  }
}

void bending_weights(const std::array<Triad, 9> &parts, int count, double poisson, double weight,
                     double *weights) {
  const auto trace = [](const Triad &t) { return t[0][0] + t[1][1] + t[2][2]; };
  for (int a = 0; a < count; ++a) {
    for (int b = 0; b <= a; ++b) {
      const double inner =
          dot(parts[a][0], parts[b][0]) + dot(parts[a][1], parts[b][1]) + dot(parts[a][2], parts[b][2]);
      weights[a * count + b] = weights[b * count + a] =
          weight * ((1 - poisson) * inner + poisson * trace(parts[a]) * trace(parts[b]));
    }
  }
}

}  // namespace

// Of a tensor coefficient or of bending.
void ElementSystem::point_weights(const Integrator::Site &site, Index q, double *weights) {
  const Mesh &mesh = integrator_.space().mesh();
  const int d = mesh.dimension();
  const double *c = site.coefficient(q);
  const double weight = factors_.row(0)[q];
  const Triad dual = geometry_.duals(q);
  if (site.integral->kind == ENSMAP_INTEGRAL_BENDING) {
    std::array<Triad, 9> parts{};
    const int count = hessian_parts(geometry_, q, dual, d, parts);
    bending_weights(parts, count, site.integral->width == 2 ? c[1] : 0, weight, weights);
    return;
  }
  tensor_weights(dual, d, c, mesh.space_dimension(), weight, weights);
  if (is_symmetric(c, mesh.space_dimension())) return;
  symmetric_ = false;
  integrator_.note_unsymmetric();
}

// With `at_one_point`, they are those of a rule with one point, of weight 1.
void ElementSystem::find_weights(const Integrator::Site &site, Index pairs, bool at_one_point) {
  const Index count = at_one_point ? 1 : site.rule->size();
  const Derivatives derivatives = derivatives_of(*site.integral);
  const bool is_tensor = derivatives == Derivatives::gradients && site.integral->width > 1;
  weights_.resize(pairs, count);
  factors_.resize(1, count);
  double *const factors = derivatives == Derivatives::values ? weights_.row(0) : factors_.row(0);
  for (Index q = 0; q < count; ++q)
    factors[q] = (at_one_point ? 1 : site.rule->weight(q)) * geometry_.density(q) *
                 (is_tensor ? 1 : *site.coefficient(q));
  if (derivatives == Derivatives::values) return;
  if (derivatives == Derivatives::gradients && !is_tensor) {
    return isotropic_weights(site.rule->count(derivatives), geometry_.metrics(), geometry_.uniform() ? 0 : 1,
                             factors, weights_);
  }
  std::array<double, 81> weights{};
  for (Index q = 0; q < count; ++q) {
    point_weights(site, q, weights.data());
    for (Index ab = 0; ab < pairs; ++ab) weights_.row(ab)[q] = weights[ab];
  }
}

void ElementSystem::add_matrix(const Integrator::Site &site) {
  const ElementRule &rule = *site.rule;
  const bool adding = std::exchange(has_matrix_, true);
  const Derivatives derivatives = derivatives_of(*site.integral);
  const Index pairs = Index{rule.count(derivatives)} * rule.count(derivatives);
  if (geometry_.uniform() && site.step == 0 && rule.has_moments()) {
    find_weights(site, pairs, true);
    if (symmetric_) return rule.add_uniform_matrix(derivatives, weights_, adding, matrix_, work_);
  }
  find_weights(site, pairs, false);
  rule.add_matrix(derivatives, weights_, adding, matrix_, work_);
}

void ElementSystem::add_load(const Integrator::Site &site) {
  const ElementRule &rule = *site.rule;
  const Index components = integrator_.space().components();
  const int coordinates = integrator_.space().mesh().space_dimension();
  if (!std::exchange(has_load_, true)) loads_.reset(components, rule.basis().size());
  weights_.resize(components, rule.size());
  for (Index c = 0; c < components; ++c) {
    double *const weights = weights_.row(c);
    double magnitude = magnitudes_[c];
    for (Index q = 0; q < rule.size(); ++q) {
      const double value =
          load_density(*site.integral, site.coefficient(q), geometry_.normal(q), c, coordinates);
      weights[q] = value * rule.weight(q) * geometry_.density(q);
      magnitude += std::abs(weights[q]);
    }
    magnitudes_[c] = magnitude;
  }
  add_product(components, rule.size(), loads_.stride(), weights_.view(),
              rule.table(Derivatives::values).row(0), loads_.row(0));
}

void ElementSystem::compute(Index element) {
  if (element == std::exchange(element_, element)) return;
  has_matrix_ = has_load_ = false;
  symmetric_ = true;
  magnitudes_.assign(integrator_.space().components(), 0);
  integrator_.find_sites(batch_, element, sites_, rule_);
  const bool bends = std::ranges::any_of(
      sites_, [](const auto &site) { return site.integral->kind == ENSMAP_INTEGRAL_BENDING; });
  const ElementRule *current = nullptr;
  for (const Integrator::Site &site : sites_) {
    if (site.rule != std::exchange(current, site.rule))
      geometry_.compute(integrator_.space().mesh(), element, *site.rule, site.face, bends ? 2 : 1,
                        integrator_.form().local);
    if (site.integral->is_load()) {
      add_load(site);
    } else {
      add_matrix(site);
    }
  }
}

LocalSystem ElementSystem::component(Index component) const noexcept {
  return {has_matrix_ ? matrix_.view() : Strided{}, has_load_ ? loads_.row(component) : nullptr, true,
          symmetric_};
}

LocalSystem ElementSystem::whole() {
  const Index c = integrator_.space().components();
  LocalSystem system = component(0);
  if (c == 1) return system;
  const Index n = rule_->basis().size();
  if (has_matrix_) {
    whole_matrix_.reset(n * c, n * c);
    for (Index row = 0; row < n * c; ++row) {
      for (Index j = 0; j < n; ++j) whole_matrix_.row(row)[j * c + row % c] = matrix_.row(row / c)[j];
    }
    system.matrix = whole_matrix_.view();
  }
  if (has_load_) {
    whole_load_.resize(n * c);
    for (Index row = 0; row < n * c; ++row) whole_load_[row] = loads_.row(row % c)[row / c];
    system.load = whole_load_.data();
  }
  return system;
}

void assemble(const Integrator &integrator, const Assembler &assembler, SystemView system) {
  const Index blocks = assembler.partition().per_element();
  ready_for_adding(system.values);
  Undo undo(system.values.empty() ? std::span<const Index>() : assembler.pattern().start(), system.values,
            system.load);
  integrator.for_each_batch(
      0, integrator.space().mesh().element_count(), "assembling", [&](const auto &batch) {
        const auto make_source = [&] {
          return [blocks, local = std::make_shared<ElementSystem>(integrator, batch)](Index block) {
            local->compute(block / blocks);
            return blocks == 1 ? local->whole() : local->component(block % blocks);
          };
        };
        assembler.add(batch.begin * blocks, batch.end * blocks, make_source, system, &undo);
      });
  undo.dismiss();
}

void for_each_element(const Integrator &integrator, Index begin, Index end, const char *stage,
                      const std::function<void(Index, ElementSystem &)> &visit) {
  integrator.for_each_batch(begin, end, stage, [&](const Integrator::Batch &batch) {
    parallel_for(batch.end - batch.begin, 256, [&](Index from, Index to) {
      ElementSystem local(integrator, batch);
      for (Index element = batch.begin + from; element < batch.begin + to; ++element) {
        local.compute(element);
        visit(element, local);
      }
    });
  });
}

Array<double> multiply_elements(const Integrator &integrator, std::span<const double> u) {
  const Space &space = integrator.space();
  const Index c = space.components();
  Array<double> product(space.rows(), 0);
  for_each_element(integrator, 0, space.mesh().element_count(), nullptr,
                   [&](Index element, ElementSystem &local) {
                     const Strided matrix = local.component(0).matrix;
                     if (matrix.data == nullptr) return;
                     const Index n = space.basis(element).size();
                     apply(n, n, matrix, &u[space.row(element)], c, &product[space.row(element)]);
                   });
  return product;
}

}  // namespace ensmap::solver
