#pragma once
#include <span>
#include <vector>

#include "core/index.hpp"

namespace ensmap::solver {

/// Reduced rank extrapolation of a linear iteration, which removes its few slowest modes. Among the affine
/// combinations of the states that it has seen, it finds the one whose step is least.
class Extrapolation {
 public:
  /// A state, and the part of the step that led to it by which to judge it.
  void add(std::span<const double> state, std::span<const double> step);
  [[nodiscard]] Index count() const noexcept { return length(states_); }
  /// What to add to the last state.
  [[nodiscard]] std::vector<double> jump() const;

 private:
  std::vector<std::vector<double>> states_, steps_;
};

}  // namespace ensmap::solver
