#include "polynomial/evaluation.hpp"

#include <cmath>

#include "polynomial/lanes.hpp"

namespace ensmap {
namespace {

/// Calls taylor(x, y) for some points at a time, to fill y[d] with derivative d over d!. y is 0 on entry, and
/// stops at the degree.
template <class Taylor>
void map_derivatives(Index degree, Index derivatives, std::span<const double> points,
                     std::span<double> values, const Taylor &taylor) {
  std::vector<Lanes> y(std::min(degree, derivatives) + 1);
  const Index stride = derivatives + 1;
  for (Index first = 0; first < length(points); first += Lanes::count) {
    const Index left = length(points) - first;
    std::ranges::fill(y, Lanes(0));
    taylor(Lanes::load(&points[first], left), std::span(y));
    double factorial = 1;
    for (Index d = 0; d <= derivatives; ++d) {
      (d < length(y) ? y[d] * factorial : 0).store(&values[first * stride + d], left, stride);
      factorial *= static_cast<double>(d + 1);
    }
  }
}

[[gnu::always_inline]] inline Lanes horner_value(std::span<const double> a, const Lanes &x) {
  Lanes y = a.back();
  for (Index p = length(a) - 1; p-- > 0;) y = y * x + a[p];
  return y;
}

/// Repeated synthetic division by (t - x).
void horner_taylor(std::span<const double> a, const Lanes &x, std::span<Lanes> y) {
  const Index degree = length(a) - 1;
  y[0] = a[degree];
  for (Index p = degree; p-- > 0;) {
    for (Index d = std::min(length(y) - 1, degree - p); d > 0; --d) y[d] = y[d] * x + y[d - 1];
    y[0] = y[0] * x + a[p];
  }
}

/// Whether a number is within a factor of 1. Powers and coefficients within these have normal products.
bool within_factor(double x, double factor) noexcept {
  return std::abs(x) > 1 / factor && std::abs(x) < factor;
}
constexpr double safe_power = 1e100, safe_coefficient = 1e150;

/// With the terms a[p] x^p formed once, the synthetic divisions are by (t - 1) and need only additions.
bool shaw_traub_taylor(std::span<const double> a, const Lanes &x, std::span<Lanes> powers,
                       std::span<Lanes> y) {
  const Index degree = length(a) - 1;
  powers[0] = 1;
  for (Index p = 1; p <= degree; ++p) powers[p] = powers[p - 1] * x;
  const auto safe = [](double power) { return within_factor(power, safe_power); };
  if (!std::ranges::all_of(powers[degree].at, safe)) return false;
  for (Index p = degree; p >= 0; --p) {
    for (Index d = std::min(length(y) - 1, degree - p); d > 0; --d) y[d] = y[d] + y[d - 1];
    y[0] = y[0] + powers[p] * a[p];
  }
  for (Index d = 1; d < length(y); ++d) y[d] = y[d] / powers[d];
  return true;
}

bool is_chebyshev(const Recurrence &steps) {
  return !steps.empty() && steps[0].a == 1 && steps[0].b == 0 &&
         std::all_of(steps.begin() + 1, steps.end(),
                     [](const Step &s) { return s.a == 2 && s.b == 0 && s.c == 1; });
}

/// One multiplication for each degree, in place of three.
[[gnu::always_inline]] inline Lanes chebyshev_value(std::span<const double> a, const Lanes &x) {
  const Lanes twice = x + x;
  Lanes y = a.back();
  Lanes above = 0;
  for (Index p = length(a) - 2; p > 0; --p) {
    const Lanes next = twice * y + (a[p] - above);
    above = y;
    y = next;
  }
  return x * y + (a[0] - above);
}

[[gnu::always_inline]] inline Lanes clenshaw_value(const Recurrence &steps, std::span<const double> a,
                                                   const Lanes &x) {
  Lanes y = a.back();
  Lanes carried = 0;  // What the step above owes to this one.
  for (Index p = length(steps); p-- > 0;) {
    const Lanes next = (x * steps[p].a - steps[p].b) * y + (a[p] - carried);
    carried = y * steps[p].c;
    y = next;
  }
  return y;
}

/// The same steps on Taylor series in x, in which multiplying by x also shifts the series by one.
void smith_taylor(const Recurrence &steps, std::span<const double> a, const Lanes &x,
                  std::span<Lanes> carried, std::span<Lanes> y) {
  std::ranges::fill(carried, Lanes(0));
  y[0] = a.back();
  for (Index p = length(steps); p-- > 0;) {
    const Lanes factor = x * steps[p].a - steps[p].b;
    for (Index d = std::min(length(y) - 1, length(steps) - p); d >= 0; --d) {
      const Lanes next = factor * y[d] + ((d > 0 ? y[d - 1] * steps[p].a : a[p]) - carried[d]);
      carried[d] = y[d] * steps[p].c;
      y[d] = next;
    }
  }
}

/// The differences of every order at `start`. They come from the Taylor coefficients, since subtracting
/// values would cancel all the digits of the high ones.
std::vector<double> first_differences(std::span<const double> a, Wide start, Wide step) {
  const Index degree = length(a) - 1;
  std::vector<Wide> taylor(a.begin(), a.end());
  Wide scale = 1;
  for (Index d = 0; d <= degree; ++d) {
    for (Index p = degree; p-- > d;) taylor[p] += start * taylor[p + 1];
    taylor[d] *= scale;
    scale *= step;
  }
  // Horner's rule on sums of binomials, with t C(t, d) = (d + 1) C(t, d + 1) + d C(t, d).
  std::vector<Wide> differences(degree + 1);
  for (Index p = degree; p >= 0; --p) {
    for (Index d = degree - p; d > 0; --d) differences[d] = d * (differences[d] + differences[d - 1]);
    differences[0] = taylor[p];
  }
  return {differences.begin(), differences.end()};
}

/// With the degree known, the differences stay in registers.
template <Index Degree>
void step_in_registers(std::span<const double> first, std::span<double> values) {
  std::array<double, Degree + 1> differences{};
  std::ranges::copy(first, differences.begin());
  for (double &value : values) {
    value = differences[0];
#pragma GCC unroll 12
    for (Index d = 0; d < Degree; ++d) differences[d] += differences[d + 1];
  }
}

/// The coefficients of a partial derivative, in the same layout but with the powers not yet lowered.
std::vector<double> differentiated(std::span<const Index> degrees, std::span<const double> coefficients,
                                   std::span<const Index> derivatives) {
  std::vector<double> result(coefficients.begin(), coefficients.end());
  for (Index variable = 0, stride = 1; variable < length(derivatives); stride *= degrees[variable++] + 1) {
    for (Index k = 0; k < length(result); ++k) {
      const Index power = k / stride % (degrees[variable] + 1);
      for (Index d = 0; d < derivatives[variable]; ++d) result[k] *= static_cast<double>(power - d);
    }
  }
  return result;
}

/// Horner's rule in the last variable, whose coefficients are polynomials in the others. Powers below
/// `lowest` have been differentiated away.
Lanes nested_value(std::span<const Index> degrees, const Index *lowest, std::span<const double> a,
                   const Lanes *x) {
  const Index last = length(degrees) - 1;
  if (lowest[last] > degrees[last]) return 0;
  if (last == 0) return horner_value(a.subspan(lowest[0]), x[0]);
  const Index block = length(a) / (degrees[last] + 1);
  Lanes y = 0;
  for (Index p = degrees[last]; p >= lowest[last]; --p) {
    y = y * x[last] + nested_value(degrees.first(last), lowest, a.subspan(p * block, block), x);
  }
  return y;
}

}  // namespace

void horner(std::span<const double> coefficients, Index derivatives, std::span<const double> points,
            std::span<double> values) {
  if (derivatives == 0) {
    map_lanes(points, values, [&](const Lanes &x) { return horner_value(coefficients, x); });
    return;
  }
  map_derivatives(length(coefficients) - 1, derivatives, points, values,
                  [&](const Lanes &x, std::span<Lanes> y) { horner_taylor(coefficients, x, y); });
}

void shaw_traub(std::span<const double> coefficients, Index derivatives, std::span<const double> points,
                std::span<double> values) {
  std::vector<Lanes> powers(coefficients.size());
  const bool moderate = std::ranges::all_of(
      coefficients, [](double a) { return a == 0 || within_factor(a, safe_coefficient); });
  map_derivatives(length(coefficients) - 1, derivatives, points, values,
                  [&](const Lanes &x, std::span<Lanes> y) {
                    if (!moderate || !shaw_traub_taylor(coefficients, x, powers, y))
                      horner_taylor(coefficients, x, y);
                  });
}

void clenshaw(const Recurrence &steps, std::span<const double> coefficients, Index derivatives,
              std::span<const double> points, std::span<double> values) {
  if (derivatives > 0) {
    std::vector<Lanes> carried(std::min(length(steps), derivatives) + 1);
    map_derivatives(length(steps), derivatives, points, values, [&](const Lanes &x, std::span<Lanes> y) {
      smith_taylor(steps, coefficients, x, carried, y);
    });
  } else if (is_chebyshev(steps)) {
    map_lanes(points, values, [&](const Lanes &x) { return chebyshev_value(coefficients, x); });
  } else {
    map_lanes(points, values, [&](const Lanes &x) { return clenshaw_value(steps, coefficients, x); });
  }
}

void root_product(double leading, std::span<const double> roots, Index derivatives,
                  std::span<const double> points, std::span<double> values) {
  if (derivatives == 0) {
    map_lanes(points, values, [&](const Lanes &x) {
      Lanes y = leading;
      for (const double root : roots) y = y * (x - root);
      return y;
    });
    return;
  }
  map_derivatives(length(roots), derivatives, points, values, [&](const Lanes &x, std::span<Lanes> y) {
    y[0] = leading;
    for (Index p = 0; p < length(roots); ++p) {
      const Lanes factor = x - roots[p];
      for (Index d = std::min(length(y) - 1, p + 1); d > 0; --d) y[d] = y[d] * factor + y[d - 1];
      y[0] = y[0] * factor;
    }
  });
}

void forward_differences(std::span<const double> coefficients, double start, double step,
                         std::span<double> values) {
  std::vector<double> differences = first_differences(coefficients, start, step);
  const Index degree = length(differences) - 1;
  if (degree <= 3) {
    step_in_registers<3>(differences, values);
  } else if (degree <= 6) {
    step_in_registers<6>(differences, values);
  } else if (degree <= 12) {
    step_in_registers<12>(differences, values);
  } else {
    for (double &value : values) {
      value = differences[0];
      for (Index d = 0; d < degree; ++d) differences[d] += differences[d + 1];
    }
  }
}

void nested(std::span<const Index> degrees, std::span<const double> coefficients,
            std::span<const Index> derivatives, std::span<const double> points, std::span<double> values) {
  const Index variables = length(degrees);
  const std::vector<double> a = differentiated(degrees, coefficients, derivatives);
  std::vector<Index> lowest(derivatives.begin(), derivatives.end());
  lowest.resize(variables);
  std::vector<Lanes> x(variables);
  for (Index first = 0; first < length(values); first += Lanes::count) {
    const Index left = length(values) - first;
    for (Index k = 0; k < variables; ++k) x[k] = Lanes::load(&points[first * variables + k], left, variables);
    nested_value(degrees, lowest.data(), a, x.data()).store(&values[first], left);
  }
}

}  // namespace ensmap
