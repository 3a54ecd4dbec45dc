#pragma once
#include "solve/forms/integrator.hpp"
#include "solve/forms/point_geometry.hpp"

namespace ensmap::solver {

/// What a source, flux or flux vector gives one component at a point.
[[nodiscard]] double load_density(const Integral &integral, const double *coefficient, const Point &normal,
                                  Index component, int space_dimension) noexcept;

/// The Hessian in space is Σ E_a ∂a u over the first and second local derivatives, from
/// ∇∇u = Σ_ij (∂i∂j u - Γ^k_ij ∂k u) dual_i ⊗ dual_j. Adds the E_a to `parts`, and returns how many there
/// are.
int hessian_parts(const PointGeometry &geometry, Index q, const Triad &dual, int dimension,
                  std::array<Triad, 9> &parts);

/// Integrates one element after another, on one thread.
class ElementSystem {
 public:
  ElementSystem(const Integrator &integrator, const Integrator::Batch &batch)
      : integrator_(integrator), batch_(batch) {}

  /// Does nothing if that element is the last that was computed.
  void compute(Index element);

  /// The matrix, which is the same for each component, with the load of one component.
  [[nodiscard]] LocalSystem component(Index component) const noexcept;
  /// The matrix and load of all components together, which vary fastest.
  [[nodiscard]] LocalSystem whole();
  /// ∫ |f| + ∫ |g| for one component.
  [[nodiscard]] double magnitude(Index component) const noexcept { return magnitudes_[component]; }

 private:
  void add_matrix(const Integrator::Site &site);
  void add_load(const Integrator::Site &site);
  void find_weights(const Integrator::Site &site, Index pairs, bool at_one_point);
  void point_weights(const Integrator::Site &site, Index q, double *weights);

  const Integrator &integrator_;
  const Integrator::Batch &batch_;
  Index element_ = -1;
  const ElementRule *rule_ = nullptr;
  std::vector<Integrator::Site> sites_;
  PointGeometry geometry_;
  ProductBuffers work_;
  std::vector<double> magnitudes_, whole_load_;
  Panel factors_, weights_, matrix_, loads_, whole_matrix_;
  bool has_matrix_ = false;
  bool has_load_ = false;
  bool symmetric_ = true;
};

/// Adds a form to a system. The assembler's blocks are the elements of the form's space, or their components.
void assemble(const Integrator &integrator, const Assembler &assembler, SystemView system);

/// Calls visit(element, system) for a run of elements, on the context's threads.
void for_each_element(const Integrator &integrator, Index begin, Index end, const char *stage,
                      const std::function<void(Index, ElementSystem &)> &visit);

/// K u, for the element parameters u of the form's space.
[[nodiscard]] Array<double> multiply_elements(const Integrator &integrator, std::span<const double> u);

}  // namespace ensmap::solver
