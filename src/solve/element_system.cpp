#include "solve/element_system.hpp"

#include <algorithm>
#include <cmath>

#include "core/parallel.hpp"
#include "mesh/element_map.hpp"

namespace ensmap::solver {

// The derivatives at all points are one product of a table with the element's Bernstein coefficients.
void PointGeometry::tabulated_frames(const Mesh &mesh, Index element, const ElementRule &rule, int order) {
  const int d = mesh.dimension();
  const ElementRule &geometry = rule.with_bernstein(geometry_space(mesh, element));
  const std::span<const Point> curved = mesh.control_points(element);
  const auto control = [&](Index i) {
    // Corners go round a quadrilateral, where Bernstein functions go row by row.
    const bool round =
        mesh.shape(element) == Shape::quadrilateral || mesh.shape(element) == Shape::hexahedron;
    return curved.empty()
               ? point_from(mesh.data().coordinates.data(),
                            mesh.corners(element)[round ? i ^ (i / 2 % 2) : i], mesh.space_dimension())
               : curved[i];
  };
  const Point origin = control(0);  // Differences stay accurate far from the true origin.
  control_.reset(geometry.basis().size(), 3);
  for (Index i = 0; i < control_.rows(); ++i) std::ranges::copy(control(i) - origin, control_.row(i));
  const Panel &table = geometry.table(order == 2 ? Derivatives::curvatures : Derivatives::gradients);
  derivatives_.reset(table.rows(), 3);
  add_product(table.rows(), control_.rows(), control_.stride(), table.view(), control_.row(0),
              derivatives_.row(0));
  Index row = 0;
  for (Frame &frame : frames_) {
    for (int i = 0; i < d; ++i) frame.first[i] = point_from(derivatives_.row(row++), 0, 3);
    for (int i = 0; i < d && order == 2; ++i) {
      for (int j = 0; j <= i; ++j) frame.second[i][j] = point_from(derivatives_.row(row++), 0, 3);
    }
  }
}

void PointGeometry::compute(const Mesh &mesh, Index element, const ElementRule &rule, int face, int order,
                            bool local) {
  const auto map = local ? std::nullopt : std::make_optional<ElementMap>(mesh, element);
  step_ = !map || map->affine() ? 0 : 1;
  const Index count = uniform() ? 1 : rule.size();
  frames_.resize(count);
  metrics_.resize(count);
  densities_.resize(count);
  normals_.resize(count);
  if (uniform()) {
    frames_[0] = map ? map->frame(rule.point(0), 1) : Frame{{}, {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}, {}};
  } else if (mesh.data().system == CoordinateSystem::cartesian) {
    tabulated_frames(mesh, element, rule, order);
  } else {
    for (Index q = 0; q < count; ++q) frames_[q] = map->frame(rule.point(q), order);
  }
  for (Index q = 0; q < count; ++q) {
    metrics_[q] = Metric(frames_[q], mesh.dimension(), mesh.space_dimension());
    if (face < 0) {
      require_regular(metrics_[q], metrics_[0], element);
      densities_[q] = metrics_[q].density;
      continue;
    }
    normals_[q] = metrics_[q].area_vector(mesh.shape(element), face);
    densities_[q] = norm(normals_[q]);
    normals_[q] = direction_of(normals_[q]);
  }
}

double load_density(const Integral &integral, const double *coefficient, const Point &normal, Index component,
                    int space_dimension) noexcept {
  if (integral.kind != ENSMAP_INTEGRAL_FLUX_VECTOR) return coefficient[component];
  double sum = 0;
  for (int k = 0; k < space_dimension; ++k) sum += coefficient[component * space_dimension + k] * normal[k];
  return sum;
}

namespace {

Derivatives derivatives_of(const Integral &integral) noexcept {
  if (integral.kind == ENSMAP_INTEGRAL_STIFFNESS) return Derivatives::gradients;
  return integral.kind == ENSMAP_INTEGRAL_BENDING ? Derivatives::curvatures : Derivatives::values;
}

bool is_symmetric(const double *tensor, int n) noexcept {
  double skew = 0;
  double size = 0;
  for (int k = 0; k < n * n; ++k) {
    skew = std::max(skew, std::abs(tensor[k] - tensor[k % n * n + k / n]));
    size = std::max(size, std::abs(tensor[k]));
  }
  return skew <= 1e-14 * size;
}

/// W_ab = dual_a · k dual_b
void tensor_weights(const Metric &metric, int dimension, const double *k, int n, double weight,
                    double *weights) {
  for (int b = 0; b < dimension; ++b) {
    Point flux{};
    for (int i = 0; i < n * n; ++i) flux[i / n] += k[i] * metric.dual[b][i % n];
    for (int a = 0; a < dimension; ++a) weights[a * dimension + b] = weight * dot(metric.dual[a], flux);
  }
}

/// The Hessian in space is Σ E_a ∂a u over the first and second local derivatives, from
/// ∇∇u = Σ_ij (∂i∂j u - Γ^k_ij ∂k u) dual_i ⊗ dual_j. Returns how many there are.
int hessian_parts(const Frame &frame, const Metric &metric, int dimension, std::array<Triad, 9> &parts) {
  int count = dimension;
  for (int i = 0; i < dimension; ++i) {
    for (int j = 0; j <= i; ++j, ++count) {
      Point christoffel{};
      for (int k = 0; k < dimension; ++k) christoffel[k] = dot(metric.dual[k], frame.second[i][j]);
      for (int rs = 0; rs < 9; ++rs) {
        const int r = rs / 3;
        const int s = rs % 3;
        const double entry =
            metric.dual[i][r] * metric.dual[j][s] + (i == j ? 0 : metric.dual[j][r] * metric.dual[i][s]);
        parts[count][r][s] = entry;
        for (int k = 0; k < dimension; ++k) parts[k][r][s] -= christoffel[k] * entry;
      }
    }
  }
  return count;
}

void bending_weights(const Frame &frame, const Metric &metric, int dimension, double poisson, double weight,
                     double *weights) {
  std::array<Triad, 9> parts{};
  const int count = hessian_parts(frame, metric, dimension, parts);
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

void ElementSystem::point_weights(const Integrator::Site &site, Index q, double weight, double *weights) {
  const Mesh &mesh = integrator_.space().mesh();
  const int d = mesh.dimension();
  const Metric &metric = geometry_.metric(q);
  const double *c = site.coefficient(q);
  weight *= geometry_.density(q);
  if (site.integral->kind == ENSMAP_INTEGRAL_BENDING) {
    bending_weights(geometry_.frame(q), metric, d, site.integral->width == 2 ? c[1] : 0, weight * c[0],
                    weights);
  } else if (site.integral->kind != ENSMAP_INTEGRAL_STIFFNESS) {
    weights[0] = weight * c[0];
  } else if (site.integral->width == 1) {
    for (int a = 0; a < d; ++a) {
      for (int b = 0; b <= a; ++b)
        weights[a * d + b] = weights[b * d + a] = weight * c[0] * dot(metric.dual[a], metric.dual[b]);
    }
  } else {
    tensor_weights(metric, d, c, mesh.space_dimension(), weight, weights);
    if (is_symmetric(c, mesh.space_dimension())) return;
    symmetric_ = false;
    integrator_.note_unsymmetric();
  }
}

void ElementSystem::add_matrix(const Integrator::Site &site) {
  const ElementRule &rule = *site.rule;
  if (!std::exchange(has_matrix_, true)) matrix_.reset(rule.basis().size(), rule.basis().size());
  const Derivatives derivatives = derivatives_of(*site.integral);
  const Index pairs = Index{rule.count(derivatives)} * rule.count(derivatives);
  weights_.resize(rule.size() * pairs);
  if (geometry_.uniform() && site.step == 0 && rule.has_moments()) {
    point_weights(site, 0, 1, weights_.data());
    if (symmetric_) return rule.add_uniform_matrix(derivatives, weights_.data(), matrix_);
  }
  for (Index q = 0; q < rule.size(); ++q) point_weights(site, q, rule.weight(q), &weights_[q * pairs]);
  rule.add_matrix(derivatives, weights_.data(), matrix_, work_);
}

void ElementSystem::add_load(const Integrator::Site &site) {
  const ElementRule &rule = *site.rule;
  const Index components = integrator_.space().components();
  const int coordinates = integrator_.space().mesh().space_dimension();
  if (!std::exchange(has_load_, true)) loads_.reset(components, rule.basis().size());
  weights_.resize(rule.size() * components);
  for (Index q = 0; q < rule.size(); ++q) {
    for (Index c = 0; c < components; ++c) {
      const double value =
          load_density(*site.integral, site.coefficient(q), geometry_.normal(q), c, coordinates);
      weights_[q * components + c] = value * rule.weight(q) * geometry_.density(q);
      magnitudes_[c] += std::abs(weights_[q * components + c]);
    }
  }
  add_product(components, rule.size(), loads_.stride(), {weights_.data(), 1, components},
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
  integrator.for_each_batch(
      0, integrator.space().mesh().element_count(), "assembling", [&](const auto &batch) {
        const auto make_source = [&] {
          return [blocks, local = std::make_shared<ElementSystem>(integrator, batch)](Index block) {
            local->compute(block / blocks);
            return blocks == 1 ? local->whole() : local->component(block % blocks);
          };
        };
        assembler.add(batch.begin * blocks, batch.end * blocks, make_source, system);
      });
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
                     const Index first = space.row(element);
                     for (Index row = 0; row < n * c; ++row) {
                       double sum = 0;
                       for (Index j = 0; j < n; ++j) sum += matrix(row / c, j) * u[first + j * c + row % c];
                       product[first + row] = sum;
                     }
                   });
  return product;
}

}  // namespace ensmap::solver
