#pragma once
#include <ensmap/plugin.h>

#include "support/polynomial.hpp"

namespace plugins {

/// A family whose table n has degree n - 1.
struct Formulas {
  /// How many functions it has, or 0 for no such table.
  int (*count)(ensmap_shape shape, int n);
  Functions (*functions)(ensmap_shape shape, int n);
};

/// The formulas must last as long as the plugin.
[[nodiscard]] ensmap_family family(const char *name, const char *description,
                                   const Formulas &formulas) noexcept;

template <std::size_t N>
[[nodiscard]] ensmap_plugin descriptor(const std::array<ensmap_family, N> &families) noexcept {
  return {sizeof(ensmap_plugin), ENSMAP_PLUGIN_ABI_VERSION, N, families.data()};
}

// Counts that many families share.

[[nodiscard]] int on_lines(ensmap_shape shape, int n);
[[nodiscard]] int on_simplices(ensmap_shape shape, int n);
[[nodiscard]] int cubic_on_lines(ensmap_shape shape, int n);

}  // namespace plugins
