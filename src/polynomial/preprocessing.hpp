#pragma once
#include <span>
#include <vector>

namespace ensmap {

/// The form that ensmap_polynomial_preprocess() describes. The last coefficient is not 0, or is the only one.
[[nodiscard]] std::vector<double> preprocess(std::span<const double> coefficients);

void evaluate_preprocessed(std::span<const double> form, std::span<const double> points,
                           std::span<double> values);

}  // namespace ensmap
