// Write p(y) = E(y²) + y O(y²). Dividing by y² - α leaves a constant remainder when α is a root of O, and
// the quotient's odd part keeps the other roots. They are all real once the origin has been moved so that
// every root of p lies on one side of the imaginary axis (Hermite and Biehler), and often before.
#include "polynomial/preprocessing.hpp"

#include <cmath>
#include <optional>

#include "core/error.hpp"
#include "polynomial/lanes.hpp"
#include "polynomial/monomial.hpp"

namespace ensmap {
namespace {

/// Coefficients, lowest power first.
using Polynomial = std::vector<Quad>;

/// p(y + shift).
Polynomial shifted(Polynomial p, Quad shift) {
  for (Index d = 0; d < length(p); ++d) {
    for (Index k = length(p) - 1; k-- > d;) p[k] += shift * p[k + 1];
  }
  return p;
}

/// The largest root of a polynomial whose roots are all real. Newton's method then descends to it from any
/// point above, such as the mean of the roots plus their greatest possible deviation.
std::optional<Quad> largest_root(const Polynomial &p) {
  constexpr double quad_rounding = 1e-31;  // Of the terms of a value: some hundreds of roundings.
  const Index n = length(p) - 1;
  const Quad mean = -p[n - 1] / p[n] / n;
  if (n == 1) return mean;
  const Quad squares = n * (n - 1) * mean * mean - 2 * p[n - 2] / p[n];
  if (!(squares >= 0)) return std::nullopt;
  Quad x = mean + 1.01 * std::sqrt(static_cast<Wide>(squares));
  for (int iteration = 0; iteration < 2000; ++iteration) {
    Quad value = 0;
    Quad slope = 0;
    Quad size = 0;
    for (Index k = n; k >= 0; --k) {
      slope = slope * x + value;
      value = value * x + p[k];
      size = size * magnitude(x) + magnitude(p[k]);
    }
    if (magnitude(value) <= quad_rounding * size) return x;
    if (!(value / slope > 0)) break;
    x -= value / slope;
  }
  return std::nullopt;
}

/// Replaces p by its quotient by x^gap - root, and returns the constant term of the remainder.
Quad divide(Polynomial &p, Quad root, Index gap) {
  for (Index k = length(p) - 1; k >= gap; --k) p[k - gap] += root * p[k];
  const Quad remainder = p[0];
  p.erase(p.begin(), p.begin() + gap);
  return remainder;
}

/// Where the polynomial v of the form ends, and the pairs begin.
Index first_pair(Index form_length) { return std::min(form_length, 4 - form_length % 2); }

/// The form about one origin, if the odd part's roots are real there.
std::optional<std::vector<double>> form_about(const Polynomial &original, double shift) {
  Polynomial p = shifted(original, shift);
  Polynomial odd;
  for (Index k = 1; k < length(p); k += 2) odd.push_back(p[k]);
  const bool even_polynomial = std::ranges::all_of(odd, [](Quad entry) { return entry == 0; });
  if (!even_polynomial && odd.back() == 0) return std::nullopt;
  std::vector<double> form;  // Last entry first.
  while (length(p) > 3) {
    const std::optional<Quad> root = even_polynomial ? 0 : largest_root(odd);
    if (!root) return std::nullopt;
    divide(odd, *root, 1);
    form.push_back(static_cast<double>(divide(p, *root, 2)));
    form.push_back(static_cast<double>(*root));
  }
  for (const Quad entry : p) form.push_back(static_cast<double>(entry));
  form.push_back(shift);
  std::ranges::reverse(form);
  return form;
}

/// The sum of the sizes of the form's terms for x up to a radius, which bounds its rounding error.
Wide term_size(std::span<const double> form, double radius) {
  const Wide y = radius + std::abs(form[0]);
  Wide size = 0;
  Index k = 1;
  for (; k < first_pair(length(form)); ++k) size = size * y + std::abs(form[k]);
  for (; k < length(form); k += 2) size = size * (y * y + std::abs(form[k])) + std::abs(form[k + 1]);
  return size;
}

/// At least half the modulus of every root (Fujiwara).
double root_scale(std::span<const double> a) {
  const Index n = length(a) - 1;
  Wide scale = 0;
  for (Index k = 0; k < n; ++k)
    scale = std::max(scale, std::pow(std::abs(Wide{a[k]} / a[n]), Wide{1} / (n - k)));
  return static_cast<double>(scale);
}

}  // namespace

std::vector<double> preprocess(std::span<const double> coefficients) {
  if (length(coefficients) <= 3) {
    std::vector<double> form = {0};
    form.insert(form.end(), coefficients.rbegin(), coefficients.rend());
    return form;
  }
  // Origins out to beyond all the roots are tried, and the form with the smallest terms is kept.
  const Polynomial p(coefficients.begin(), coefficients.end());
  const double scale = root_scale(coefficients);
  std::vector<double> best;
  Wide least = HUGE_VALL;
  for (int trial = -64; trial <= 64; ++trial) {
    const double shift =
        trial == 0 ? 0 : std::copysign(2.5 * scale * std::exp2((std::abs(trial) - 64) / 6.0), trial);
    const auto form = form_about(p, shift);
    if (!form || !(term_size(*form, scale / 2) < least)) continue;
    least = term_size(*form, scale / 2);
    best = *form;
  }
  if (best.empty()) {
    fail(ENSMAP_ERROR_VALUE,
         "this polynomial's preprocessed coefficients are too ill conditioned to find. "
         "Use ensmap_polynomial_horner.");
  }
  return best;
}

void evaluate_preprocessed(std::span<const double> form, std::span<const double> points,
                           std::span<double> values) {
  const Index pairs = first_pair(length(form));
  map_lanes(points, values, [&](const Lanes &x) {
    const Lanes y = x - form[0];
    Lanes v = form[1];
    for (Index k = 2; k < pairs; ++k) v = v * y + form[k];
    const Lanes square = y * y;
    for (Index k = pairs; k < length(form); k += 2) v = v * (square - form[k]) + form[k + 1];
    return v;
  });
}

}  // namespace ensmap
