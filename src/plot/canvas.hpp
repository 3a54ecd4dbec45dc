#pragma once
#include <cmath>
#include <span>
#include <string>
#include <string_view>

#include "core/index.hpp"

namespace ensmap::plot {

/// A place on the page, in pixels from the top left.
struct Spot {
  double x = 0;
  double y = 0;
};

struct Box {
  double left = 0;
  double top = 0;
  double width = 0;
  double height = 0;

  [[nodiscard]] double right() const noexcept { return left + width; }
  [[nodiscard]] double bottom() const noexcept { return top + height; }
  [[nodiscard]] Spot centre() const noexcept { return {left + width / 2, top + height / 2}; }
  [[nodiscard]] Box inset(double from_left, double from_top, double from_right,
                          double from_bottom) const noexcept {
    return {left + from_left, top + from_top, width - from_left - from_right,
            height - from_top - from_bottom};
  }
};

/// Red, green and blue, from 0 to 255.
using Colour = Point;

inline constexpr Colour ink = {38, 42, 51};
inline constexpr Colour muted = {108, 115, 128};
inline constexpr Colour faint = {222, 225, 230};
inline constexpr Colour pale = {244, 245, 247};
inline constexpr Colour white = {255, 255, 255};

/// The outline of an SVG path. Points that a straight line would pass through anyway are left out.
class Outline {
 public:
  void add(std::span<const Spot> spots, bool closed);
  void add(const Box &box);
  [[nodiscard]] const std::string &text() const noexcept { return text_; }

 private:
  std::string text_;
};

enum class Anchor : std::uint8_t { start, middle, end };

struct TextStyle {
  Anchor anchor = Anchor::start;
  Colour colour = muted;
  double size = 11;
  bool upright = false;  ///< Whether it reads upwards.
};

/// The body of an SVG picture. What is drawn later lies on top.
class Canvas {
 public:
  /// A `seam` is the width of a stroke of the same colour, which hides hairlines between neighbours.
  void fill(const Outline &outline, const Colour &colour, double seam = 0);
  void fill(const Box &box, const Colour &colour);
  void stroke(const Outline &outline, const Colour &colour, double width);
  void line(Spot from, Spot to, const Colour &colour, double width = 1);
  void dot(Spot at, double radius, const Colour &colour);
  /// `at` is on the text's middle line. The text is escaped, and shortened to about `room` pixels.
  void text(Spot at, std::string_view words, const TextStyle &style, double room = HUGE_VAL);

  /// The whole file.
  [[nodiscard]] std::string document(double width, double height) const;

 private:
  std::string body_;
};

}  // namespace ensmap::plot
