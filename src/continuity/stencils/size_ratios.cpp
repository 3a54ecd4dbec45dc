#include "continuity/stencils/size_ratios.hpp"

#include <algorithm>

namespace ensmap {

SizeRatios::SizeRatios(std::vector<Measured> all) : values_{1} {
  std::stable_sort(all.begin(), all.end(),
                   [](const Measured &a, const Measured &b) { return a.error < b.error; });
  for (const auto &[ratio, error] : all) {
    const double value = std::max(ratio, 1 / ratio);
    if (nearest(value, error) == 0) values_.insert(value);
  }
}

double SizeRatios::nearest(double ratio, double error) const noexcept {
  double best = 0;
  for (auto value = values_.lower_bound(ratio * (1 - error));
       value != values_.end() && *value <= ratio * (1 + error); ++value) {
    if (std::abs(*value - ratio) < std::abs(best - ratio)) best = *value;
  }
  return best;
}

double SizeRatios::agreed(const Measured &measured) const noexcept {
  const double value = nearest(std::max(measured.ratio, 1 / measured.ratio), measured.error);
  if (value == 0) return measured.ratio;
  return measured.ratio < 1 ? 1 / value : value;
}

}  // namespace ensmap
