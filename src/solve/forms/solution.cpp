#include "solve/forms/solution.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "field/evaluate.hpp"
#include "solve/assembly/definite.hpp"
#include "solve/forms/floating.hpp"

namespace ensmap::solver {

FieldPointer solve_form(const WeakForm &form, const MapPointer &map) {
  const SpacePointer &space = space_of(*map, "solving");
  if (std::ranges::all_of(form.integrals, &Integral::is_load))
    fail(ENSMAP_ERROR_STATE,
         "the form has no mass, stiffness or bending term, so there is nothing to solve.");
  const Integrator integrator(form, space);
  const SplitMap split(map);
  const Assembler assembler(split.sparse, Partition(space, true), ENSMAP_LAYOUT_CSR_UPPER);
  SparseMatrix a = assembler.zero_matrix();
  std::vector<double> ensemble(a.rows());
  assemble(integrator, assembler, {a.value, ensemble});
  if (integrator.unsymmetric()) {
    fail(ENSMAP_ERROR_UNSUPPORTED,
         "the stiffness tensor is not symmetric, so Cholesky factorisation cannot solve "
         "the system. Assemble it, and use an unsymmetric solver.");
  }

  const FloatingPieces floating(form, split, assembler, a);
  floating.pin(a, ensemble);
  report_progress("factorising", 0);
  constexpr double singular = 2e-15;  // Of a unit diagonal: ten roundings, since a fine plate comes close.
  DefiniteSolver solver(a, split.sums, singular);
  if (!solver.factorise(a)) {
    fail(ENSMAP_ERROR_UNDERDETERMINED, "the matrix is singular or not positive definite in ",
         name_elements(solver.free_elements(a, assembler)),
         ". Check the signs of the coefficients, that every element has one, the quadrature, and that the "
         "boundary conditions and the continuity hold the field; bending needs order 1.");
  }
  solver.solve(ensemble);
  floating.remove_means(ensemble);
  ensemble.resize(map->columns());
  return std::make_shared<const Field>(map, std::move(ensemble));
}

namespace {

/// The Gauss points of a run of elements.
struct NormPoints {
  std::vector<Index> elements;
  std::vector<double> local, positions, weights;
  std::vector<Point> tangents;  ///< For each point, one for each local coordinate.
  std::vector<Triad> duals;

  void add(const Mesh &mesh, Index element, const ElementRule &rule, PointGeometry &geometry) {
    geometry.compute(mesh, element, rule, -1, 1);
    append_positions(mesh, element, rule, positions);
    for (Index q = 0; q < rule.size(); ++q) {
      elements.push_back(element);
      local.insert(local.end(), rule.point(q).begin(), rule.point(q).begin() + mesh.dimension());
      weights.push_back(rule.weight(q) * geometry.density(q));
      duals.push_back(geometry.duals(q));
      for (int i = 0; i < mesh.dimension(); ++i) tangents.push_back(geometry.derivative(q, i));
    }
  }
};

void add_errors(const Field &field, const NormPoints &points, const Function &exact, const Function &gradient,
                ErrorNorms &sums) {
  const int d = field.mesh().dimension();
  const int n = field.mesh().space_dimension();
  const Index c = field.components();
  const Index count = length(points.weights) * c;
  std::vector<double> values(count);
  std::vector<double> slopes(count * d);
  evaluate(field, {points.elements, points.local}, false, {values.data(), slopes.data()});
  const auto wanted = exact.call != nullptr ? exact.at(points.positions, n, c, "the exact solution")
                                            : std::vector<double>(count);
  const auto wanted_slopes = gradient.call != nullptr
                                 ? gradient.at(points.positions, n, c * n, "the exact gradient")
                                 : std::vector<double>(count * n);
  for (Index k = 0; k < count; ++k) {
    const Index q = k / c;
    sums.l2 += points.weights[q] * (values[k] - wanted[k]) * (values[k] - wanted[k]);
    sums.largest = std::max(sums.largest, std::abs(values[k] - wanted[k]));
    // Through the local derivatives, so that on a surface only the part of the gradient along it counts.
    const Point given = point_from(wanted_slopes.data(), k, n);
    Point miss{};
    for (int i = 0; i < d; ++i) miss[i] = slopes[k * d + i] - dot(points.tangents[q * d + i], given);
    const Point difference = combination(points.duals[q], miss);
    sums.h1 += points.weights[q] * dot(difference, difference);
  }
}

}  // namespace

ErrorNorms error_norms(const Field &field, const Function &exact, const Function &gradient) {
  const Mesh &mesh = field.mesh();
  const SpaceData &space = field.space().data();
  require_coordinates(mesh.data(), "an error norm");
  const RuleCache rules;
  PointGeometry geometry;
  ErrorNorms sums;
  for (Index element = 0; element < mesh.element_count();) {
    report_progress("measuring the error",
                    static_cast<double>(element) / static_cast<double>(mesh.element_count()));
    NormPoints points;
    for (; element < mesh.element_count() && length(points.weights) < 8192; ++element) {
      const BasisPointer &basis = space.bases[space.basis_of[element]];
      const int along = basis->space().highest_degree() + geometry_space(mesh, element).highest_degree() + 2;
      points.add(mesh, element, rules.get(basis, along), geometry);
    }
    add_errors(field, points, exact, gradient, sums);
  }
  return {std::sqrt(sums.l2), std::sqrt(sums.h1), sums.largest};
}

}  // namespace ensmap::solver
