#pragma once
#include "solve/integrator.hpp"

namespace ensmap::solver {

/// The geometry of one element at the points of a rule. It is computed once where the element is affine.
class PointGeometry {
 public:
  /// With `local`, the geometry is that of the reference element. Fails if a rule of the element itself finds
  /// it flat or folded.
  void compute(const Mesh &mesh, Index element, const ElementRule &rule, int face, int order,
               bool local = false);

  [[nodiscard]] bool uniform() const noexcept { return step_ == 0; }
  /// Without the position, and with second[i][j] only for j up to i.
  [[nodiscard]] const Frame &frame(Index q) const noexcept { return frames_[q * step_]; }
  [[nodiscard]] const Metric &metric(Index q) const noexcept { return metrics_[q * step_]; }
  /// The length, area or volume per unit of the rule's weight.
  [[nodiscard]] double density(Index q) const noexcept { return densities_[q * step_]; }
  /// On a face, the unit outward normal; zero where the face is collapsed.
  [[nodiscard]] const Point &normal(Index q) const noexcept { return normals_[q * step_]; }

 private:
  void tabulated_frames(const Mesh &mesh, Index element, const ElementRule &rule, int order);

  Index step_ = 0;
  Panel control_, derivatives_;
  std::vector<Frame> frames_;
  std::vector<Metric> metrics_;
  std::vector<double> densities_;
  std::vector<Point> normals_;
};

/// What a source, flux or flux vector gives one component at a point.
[[nodiscard]] double load_density(const Integral &integral, const double *coefficient, const Point &normal,
                                  Index component, int space_dimension) noexcept;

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
  void point_weights(const Integrator::Site &site, Index q, double weight, double *weights);

  const Integrator &integrator_;
  const Integrator::Batch &batch_;
  Index element_ = -1;
  const ElementRule *rule_ = nullptr;
  std::vector<Integrator::Site> sites_;
  PointGeometry geometry_;
  ElementRule::Workspace work_;
  std::vector<double> weights_, magnitudes_, whole_load_;
  Panel matrix_, loads_, whole_matrix_;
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
