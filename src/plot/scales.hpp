#pragma once
#include <vector>

#include "plot/canvas.hpp"

namespace ensmap::plot {

/// The least and the greatest of some numbers.
struct Range {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  /// Fails if the number is too large to draw.
  void include(double value);
  [[nodiscard]] double width() const noexcept { return high - low; }
  [[nodiscard]] double middle() const noexcept { return (low + high) / 2; }
  /// Itself, or a range about it if its ends differ by rounding alone.
  [[nodiscard]] Range opened() const noexcept;
};

/// Round numbers that cover an opened range in at most about `steps` equal steps.
[[nodiscard]] std::vector<double> round_numbers(const Range &range, int steps);

/// A number as it is printed, with at most so many significant digits.
[[nodiscard]] std::string tick_label(double value, int digits = 13);

/// Colours for a number: band k runs from levels[k] to levels[k + 1].
struct Bands {
  std::vector<double> levels;
  std::vector<Colour> colours;
  bool counts = false;  ///< Whether each band stands for the whole number in its middle.

  /// From dark to light; or for a signed quantity, white at 0, red above it and blue below.
  [[nodiscard]] static Bands for_values(const Range &range, bool about_zero);
  [[nodiscard]] static Bands for_counts(const Range &range);

  /// The value from which a band starts: just past its level, so that rounding noise there stays below.
  [[nodiscard]] double threshold(Index band) const noexcept;
  [[nodiscard]] Index band_of(double value) const noexcept;
  /// A colour bar, with its labels to the right of the box.
  void draw(Canvas &canvas, const Box &box) const;
};

/// The colour of one of several graphs.
[[nodiscard]] Colour series_colour(Index series) noexcept;

}  // namespace ensmap::plot
