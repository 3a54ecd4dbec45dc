#pragma once
#include <algorithm>
#include <span>

#include "core/index.hpp"

namespace ensmap {

/// One number for each of several points. A recurrence waits on its own last result, so running several side
/// by side is what keeps the processor busy.
struct Lanes {
  static constexpr Index count = 12;
  std::array<double, count> at;

  Lanes() = default;
  Lanes(double value) noexcept {  // NOLINT(google-explicit-constructor): numbers stand in formulas.
    each([&](Index i) { at[i] = value; });
  }

  template <class Step>
  [[gnu::always_inline]] static void each(const Step &step) noexcept {
#pragma GCC unroll 12
    for (Index i = 0; i < count; ++i) step(i);
  }

  /// The points from `first` on, `stride` numbers apart. Past the last, the first is repeated.
  [[nodiscard]] static Lanes load(const double *first, Index available, Index stride = 1) noexcept {
    Lanes result;
    if (available >= count) {
      each([&](Index i) { result.at[i] = first[i * stride]; });
    } else {
      each([&](Index i) { result.at[i] = first[i < available ? i * stride : 0]; });
    }
    return result;
  }
  void store(double *first, Index available, Index stride = 1) const noexcept {
    if (available >= count) {
      each([&](Index i) { first[i * stride] = at[i]; });
    } else {
      each([&](Index i) {
        if (i < available) first[i * stride] = at[i];
      });
    }
  }
};

[[gnu::always_inline]] inline Lanes operator+(Lanes a, const Lanes &b) noexcept {
  Lanes::each([&](Index i) { a.at[i] += b.at[i]; });
  return a;
}
[[gnu::always_inline]] inline Lanes operator-(Lanes a, const Lanes &b) noexcept {
  Lanes::each([&](Index i) { a.at[i] -= b.at[i]; });
  return a;
}
[[gnu::always_inline]] inline Lanes operator*(Lanes a, const Lanes &b) noexcept {
  Lanes::each([&](Index i) { a.at[i] *= b.at[i]; });
  return a;
}
[[gnu::always_inline]] inline Lanes operator/(Lanes a, const Lanes &b) noexcept {
  Lanes::each([&](Index i) { a.at[i] /= b.at[i]; });
  return a;
}

/// values[i] = function(points[i]), some lanes at a time.
template <class Function>
void map_lanes(std::span<const double> points, std::span<double> values, const Function &function) {
  for (Index first = 0; first < length(points); first += Lanes::count) {
    const Index left = length(points) - first;
    function(Lanes::load(&points[first], left)).store(&values[first], left);
  }
}

}  // namespace ensmap
