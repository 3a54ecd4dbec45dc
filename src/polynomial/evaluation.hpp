#pragma once
#include "polynomial/recurrence.hpp"

namespace ensmap {

// ensmap/polynomial.h describes the arguments. Each writes derivatives + 1 values for each point.

void horner(std::span<const double> coefficients, Index derivatives, std::span<const double> points,
            std::span<double> values);

void shaw_traub(std::span<const double> coefficients, Index derivatives, std::span<const double> points,
                std::span<double> values);

void clenshaw(const Recurrence &steps, std::span<const double> coefficients, Index derivatives,
              std::span<const double> points, std::span<double> values);

void root_product(double leading, std::span<const double> roots, Index derivatives,
                  std::span<const double> points, std::span<double> values);

void forward_differences(std::span<const double> coefficients, double start, double step,
                         std::span<double> values);

/// `derivatives` is empty, or as long as `degrees`.
void nested(std::span<const Index> degrees, std::span<const double> coefficients,
            std::span<const Index> derivatives, std::span<const double> points, std::span<double> values);

}  // namespace ensmap
