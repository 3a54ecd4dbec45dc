#pragma once
#include "space/rules.hpp"

namespace ensmap {

/// What to measure at one point of one element: the value; the slope, which is `gain` times the derivative
/// along `direction`; and the curvature, which is gain² times the second derivative along `direction`, plus
/// the derivative along `correction`. Directions are in local coordinates.
struct Probe {
  Point xi{};
  Point direction{};
  Point correction{};
  double gain = 1;
};

/// Probes on the two sides of a place, which agree in a continuous field.
struct Sample {
  std::array<Probe, 2> sides;
  int order = 0;     ///< The highest derivative to compare.
  double width = 1;  ///< Of the narrower element, in the unit that slopes are per.
};

/// Samples all over an interface, with derivatives up to `order` wherever they are defined.
[[nodiscard]] std::vector<Sample> interface_samples(const Space &space, const Interface &interface,
                                                    const RuleTable::Verdict &rule, int order);

}  // namespace ensmap
