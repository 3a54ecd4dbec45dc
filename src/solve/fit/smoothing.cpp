#include "solve/fit/smoothing.hpp"

#include <numeric>

#include "core/parallel/loops.hpp"

namespace ensmap::solver {
namespace {

/// The derivatives in space at one point are Σ_a parts[a] ∂a u, over the local derivatives. A gradient has
/// only the first row.
using SpatialParts = std::array<Triad, 9>;

/// Adds one point's share to the forces of one component, which has every `step`-th number.
double add_point(const SpatialParts &parts, int count, double weight, const double *table, Index stride,
                 std::span<const double> u, Index step, double *forces) noexcept {
  Triad derivative{};
  for (int a = 0; a < count; ++a) {
    const double local = std::inner_product(u.begin(), u.end(), table + a * stride, 0.0);
    for (int r = 0; r < 3; ++r) derivative[r] = derivative[r] + local * parts[a][r];
  }
  const auto weighed = [&](const Triad &t) {
    return weight * (dot(t[0], derivative[0]) + dot(t[1], derivative[1]) + dot(t[2], derivative[2]));
  };
  for (int a = 0; a < count; ++a) {
    const double moment = weighed(parts[a]);
    for (Index i = 0; i < length(u); ++i) forces[i * step] += moment * table[a * stride + i];
  }
  return weighed(derivative);
}

}  // namespace

SmoothingTerm::SmoothingTerm(ensmap_integral kind, double weight, bool local, const Assembler &assembler,
                             std::span<const double> rest)
    : bends_(kind == ENSMAP_INTEGRAL_BENDING),
      weight_(weight),
      rest_(rest),
      integrator_({{{kind, "", 1, {1}, {}}}, 0, local}, assembler.map()->space),
      values_(assembler.pattern().entries()),
      load_(assembler.map()->columns()) {
  if (!rest.empty()) assembler.map()->apply_transpose(multiply_elements(integrator_, rest), load_);
  assemble(integrator_, assembler, {values_, load_});
}

std::span<const double> SmoothingTerm::traces() const {
  return traces_.get([&] {
    const Space &space = integrator_.space();
    std::vector<double> traces(space.mesh().element_count());
    for_each_element(integrator_, 0, length(traces), nullptr, [&](Index element, ElementSystem &local) {
      for (Index i = 0; i < space.basis(element).size(); ++i)
        traces[element] += local.component(0).matrix(i, i);
    });
    return traces;
  });
}

void SmoothingTerm::add_matrix(const Assembler &assembler, std::span<const double> factors,
                               std::span<double> values) const {
  const Index blocks = assembler.partition().per_element();
  integrator_.for_each_batch(0, length(factors), "assembling", [&](const Integrator::Batch &batch) {
    const auto make_source = [&] {
      return [&, local = std::make_shared<ElementSystem>(integrator_, batch),
              scaled = std::make_shared<Panel>()](Index block) {
        const Index element = block / blocks;
        const Index n = integrator_.space().basis(element).size();
        local->compute(element);
        scaled->reset(n, n);
        const Strided matrix = local->component(0).matrix;
        for (Index k = 0; k < n * n; ++k) scaled->row(k / n)[k % n] = factors[element] * matrix(k / n, k % n);
        return LocalSystem{scaled->view(), nullptr, true, true};
      };
    };
    assembler.add(batch.begin * blocks, batch.end * blocks, make_source, {values, {}});
  });
}

double SmoothingTerm::apply(std::span<const double> factors, std::span<const double> u,
                            std::span<double> forces) const {
  const Space &space = integrator_.space();
  const Mesh &mesh = space.mesh();
  const Index c = space.components();
  const Derivatives derivatives = bends_ ? Derivatives::curvatures : Derivatives::gradients;
  std::vector<double> integrals(mesh.element_count());
  std::ranges::fill(forces, 0);
  parallel_for(mesh.element_count(), 256, [&](Index begin, Index end) {
    PointGeometry geometry;
    SpatialParts parts{};
    std::vector<double> own;  // Component after component.
    for (Index element = begin; element < end; ++element) {
      const ElementRule &rule = integrator_.rules().get(space.data().bases[space.data().basis_of[element]],
                                                        integrator_.points(element));
      const Panel &table = rule.table(derivatives);
      const int count = rule.count(derivatives);
      const Index n = rule.basis().size();
      const Index first = space.row(element);
      geometry.compute(mesh, element, rule, -1, bends_ ? 2 : 1, integrator_.form().local);
      own.resize(n * c);
      for (Index k = 0; k < n * c; ++k)
        own[k % c * n + k / c] = u[first + k] - (rest_.empty() ? 0 : rest_[first + k]);
      for (Index q = 0; q < rule.size(); ++q) {
        if (q == 0 || !geometry.uniform()) {
          const Triad duals = geometry.duals(q);
          parts = {{{duals[0]}, {duals[1]}, {duals[2]}}};
          if (bends_) hessian_parts(geometry, q, duals, mesh.dimension(), parts = {});
        }
        for (Index i = 0; i < c; ++i) {
          integrals[element] += add_point(
              parts, count, factors[element] * rule.weight(q) * geometry.density(q), table.row(q * count),
              table.stride(), std::span(own).subspan(i * n, n), c, &forces[first + i]);
        }
      }
    }
  });
  return std::accumulate(integrals.begin(), integrals.end(), 0.0);
}

}  // namespace ensmap::solver
