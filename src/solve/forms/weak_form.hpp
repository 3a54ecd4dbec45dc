#pragma once
#include <ensmap/form.h>

#include <span>
#include <string>
#include <vector>

#include "core/index.hpp"

namespace ensmap::solver {

/// A caller's function of position.
struct Function {
  ensmap_function call = nullptr;
  void *data = nullptr;

  /// `width` values at each point. Fails if the function does, or gives a value that is not finite; `what`
  /// names it in that message.
  [[nodiscard]] std::vector<double> at(std::span<const double> points, int dimension, Index width,
                                       const char *what) const;
};

/// One term of a form, as ensmap/form.h describes them.
struct Integral {
  ensmap_integral kind = ENSMAP_INTEGRAL_MASS;
  std::string group;
  Index width = 1;               ///< The numbers in its coefficient.
  std::vector<double> constant;  ///< The coefficient, unless it is a function.
  Function function;

  [[nodiscard]] bool on_faces() const noexcept { return kind >= ENSMAP_INTEGRAL_ROBIN; }
  [[nodiscard]] bool is_load() const noexcept {
    return kind == ENSMAP_INTEGRAL_SOURCE || kind >= ENSMAP_INTEGRAL_FLUX;
  }
  /// Such as "the stiffness coefficient", for messages.
  [[nodiscard]] const char *name() const noexcept;
  /// Fails if the coefficient has the wrong width.
  void check(int space_dimension, int components) const;
};

struct WeakForm {
  std::vector<Integral> integrals;
  int points = 0;      ///< Of the Gauss rule; 0 to have it chosen.
  bool local = false;  ///< Whether derivatives and measures are those of the local coordinates.
};

}  // namespace ensmap::solver
