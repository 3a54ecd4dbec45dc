#include "plot/scales.hpp"

#include <charconv>

#include "core/error.hpp"
#include "mesh/geometry/point_algebra.hpp"

namespace ensmap::plot {
namespace {

constexpr double least_range = 1e-11;    ///< Relative to its ends: anything narrower is rounding.
constexpr double largest_drawn = 1e150;  ///< Squares of anything larger could overflow.
constexpr double step_noise = 1e-6;      ///< The part of a step that is put down to rounding.

constexpr std::array<Colour, 6> dark_to_light = {
    {{44, 36, 102}, {48, 86, 156}, {36, 140, 160}, {72, 186, 136}, {172, 216, 96}, {252, 236, 120}}};
constexpr std::array<Colour, 4> reds = {{{255, 254, 250}, {252, 190, 126}, {226, 96, 62}, {140, 20, 44}}};
constexpr std::array<Colour, 4> blues = {{{255, 254, 250}, {146, 192, 226}, {62, 128, 190}, {22, 56, 120}}};
constexpr std::array<Colour, 5> light_to_warm = {
    {{214, 230, 245}, {140, 204, 196}, {244, 222, 130}, {240, 148, 90}, {190, 62, 82}}};

Colour colour_along(std::span<const Colour> stops, double t) noexcept {
  const double place = std::clamp(t, 0.0, 1.0) * static_cast<double>(stops.size() - 1);
  const std::size_t k = std::min(static_cast<std::size_t>(place), stops.size() - 2);
  return stops[k] + (place - static_cast<double>(k)) * (stops[k + 1] - stops[k]);
}

}  // namespace

void Range::include(double value) {
  if (!(std::abs(value) <= largest_drawn)) {
    fail(ENSMAP_ERROR_VALUE, "a value to be drawn is ", value, ", but the limit is ", largest_drawn, ".");
  }
  low = std::min(low, value);
  high = std::max(high, value);
}

Range Range::opened() const noexcept {
  const double size = std::max(std::abs(low), std::abs(high));
  if (size < 1 / largest_drawn) return {-1, 1};
  return width() > least_range * size ? *this : Range{low - size / 10, high + size / 10};
}

std::vector<double> round_numbers(const Range &range, int steps) {
  const double least = range.width() / steps * (1 - step_noise);
  const double power = std::pow(10.0, std::floor(std::log10(least)));
  const double step = power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
  std::vector<double> numbers;
  const auto last = static_cast<Index>(std::ceil(range.high / step - step_noise));
  for (auto k = static_cast<Index>(std::floor(range.low / step + step_noise)); k <= last; ++k) {
    numbers.push_back(static_cast<double>(k) * step);
  }
  return numbers;
}

std::string tick_label(double value, int digits) {
  std::array<char, 32> text{};
  const char *end = std::to_chars(text.data(), text.data() + text.size(), std::abs(value),
                                  std::chars_format::general, digits)
                        .ptr;
  return cat(value < 0 ? "−" : "", std::string_view(text.data(), end));
}

Bands Bands::for_values(const Range &range, bool about_zero) {
  Bands bands;
  bands.levels = round_numbers(range.opened(), 18);
  const double step = bands.levels[1] - bands.levels[0];
  if (about_zero) {  // One band then holds all that is nearly 0, of either sign.
    bands.levels.push_back(bands.levels.back() + step);
    for (double &level : bands.levels) level -= step / 2;
  }
  const Index count = length(bands.levels) - 1;
  const double reach = std::max(-bands.levels.front(), bands.levels.back()) - step / 2;
  for (Index k = 0; k < count; ++k) {
    const double middle = (bands.levels[k] + bands.levels[k + 1]) / 2;
    bands.colours.push_back(about_zero ? colour_along(middle > 0 ? reds : blues, std::abs(middle) / reach)
                                       : colour_along(dark_to_light, (static_cast<double>(k) + 0.5) /
                                                                         static_cast<double>(count)));
  }
  return bands;
}

Bands Bands::for_counts(const Range &range) {
  Bands bands = {{range.low - 0.5}, {}, true};
  for (int k = 0; k <= range.width(); ++k) {
    bands.levels.push_back(range.low + k + 0.5);
    bands.colours.push_back(colour_along(light_to_warm, k / std::max(range.width(), 3.0)));
  }
  return bands;
}

double Bands::threshold(Index band) const noexcept {
  return levels[band] + step_noise * (levels[1] - levels[0]);
}

Index Bands::band_of(double value) const noexcept {
  Index band = 0;
  while (band + 1 < length(colours) && value >= threshold(band + 1)) ++band;
  return band;
}

void Bands::draw(Canvas &canvas, const Box &box) const {
  const double span = levels.back() - levels.front();
  const auto height_of = [&](double value) {
    return box.bottom() - (value - levels.front()) / span * box.height;
  };
  for (Index k = 0; k < length(colours); ++k) {
    canvas.fill(Box{box.left, box.top, box.width, height_of(levels[k]) - box.top}, colours[k]);
  }
  const Range range = {levels.front(), levels.back()};
  for (const double tick :
       round_numbers(range, counts ? std::min(10, static_cast<int>(colours.size())) : 7)) {
    if (tick < range.low - step_noise * span || tick > range.high + step_noise * span) continue;
    canvas.line({box.right(), height_of(tick)}, {box.right() + 3, height_of(tick)}, muted, 0.8);
    canvas.text({box.right() + 6, height_of(tick)}, tick_label(tick), {});
  }
}

Colour series_colour(Index series) noexcept {
  constexpr std::array<Colour, 8> colours = {{{38, 104, 178},
                                              {226, 112, 40},
                                              {34, 150, 112},
                                              {200, 52, 72},
                                              {128, 88, 184},
                                              {190, 156, 28},
                                              {52, 170, 204},
                                              {112, 84, 68}}};
  return colours[series % length(colours)];
}

}  // namespace ensmap::plot
