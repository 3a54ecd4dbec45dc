#pragma once
#include "solve/forms/element_system.hpp"

namespace ensmap::solver {

/// The weights of the Sobolev smoothing.
struct Smoothing {
  double first = 0;
  double second = 0;
  bool local = false;
};

/// ∫ |∇(u - rest)|² or ∫ |∇∇(u - rest)|², which is (u - rest)ᵀ K (u - rest).
class SmoothingTerm {
 public:
  /// `kind` is stiffness or bending. `rest` has element parameters, or is empty for zero.
  SmoothingTerm(ensmap_integral kind, double weight, bool local, const Assembler &assembler,
                std::span<const double> rest);

  [[nodiscard]] bool bends() const noexcept { return bends_; }
  /// As the caller gave it. The other members leave it out.
  [[nodiscard]] double weight() const noexcept { return weight_; }
  /// νᵀ K ν, in the assembler's pattern.
  [[nodiscard]] std::span<const double> values() const noexcept { return values_; }
  /// νᵀ K (rest - u_c).
  [[nodiscard]] std::span<const double> load() const noexcept { return load_; }

  /// The trace of each element's K.
  [[nodiscard]] std::span<const double> traces() const;
  /// Adds νᵀ K ν, with each element's K times its own factor.
  void add_matrix(const Assembler &assembler, std::span<const double> factors,
                  std::span<double> values) const;

  /// Returns the integral with those factors, and sets `forces` to K (u - rest). It takes the
  /// derivatives first and weighs them afterwards, so a field that has none feels the square of the rounding,
  /// where through values() it would feel the rounding itself.
  double apply(std::span<const double> factors, std::span<const double> u, std::span<double> forces) const;

 private:
  bool bends_;
  double weight_;
  std::span<const double> rest_;
  Integrator integrator_;
  std::vector<double> values_, load_;
  Lazy<std::vector<double>> traces_;
};

}  // namespace ensmap::solver
