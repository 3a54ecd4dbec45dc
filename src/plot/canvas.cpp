#include "plot/canvas.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>

#include "io/text/escape.hpp"
#include "io/text/text_file.hpp"

namespace ensmap::plot {
namespace {

/// How far, in pixels, an outline may stray from its points.
constexpr double most_sag = 0.06;

std::string number(double value) { return exact(std::round(value * 100) / 100 + 0.0); }
std::string pair(Spot spot) { return cat(number(spot.x), ' ', number(spot.y)); }

std::string hex(const Colour &colour) {
  std::string text = "#";
  for (const double channel : colour) {
    const long level = std::lround(std::clamp(channel, 0.0, 255.0));
    text += "0123456789abcdef"[level / 16];
    text += "0123456789abcdef"[level % 16];
  }
  return text;
}

/// Whether the segment from the first spot to the last passes through all those between.
bool is_straight(std::span<const Spot> spots) noexcept {
  const Spot a = spots.front();
  const Spot along = {spots.back().x - a.x, spots.back().y - a.y};
  const double squared = std::max(along.x * along.x + along.y * along.y, DBL_MIN);
  return std::ranges::all_of(spots, [&](Spot p) {
    const double t = std::clamp(((p.x - a.x) * along.x + (p.y - a.y) * along.y) / squared, 0.0, 1.0);
    const Spot off = {p.x - a.x - t * along.x, p.y - a.y - t * along.y};
    return off.x * off.x + off.y * off.y <= most_sag * most_sag;
  });
}

/// At most so many characters of UTF-8, the last an ellipsis if some are left out.
std::string shortened(std::string text, double most) {
  std::size_t cut = 0;
  double count = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if ((static_cast<unsigned char>(text[at]) & 0xC0) == 0x80) continue;
    if (++count > most) return text.substr(0, cut) + "…";
    cut = at;
  }
  return text;
}

}  // namespace

void Outline::add(std::span<const Spot> spots, bool closed) {
  if (spots.size() < 2) return;
  constexpr std::size_t longest = 128;
  text_ += cat('M', pair(spots[0]));
  for (std::size_t from = 0, to = 1; to < spots.size(); ++to) {
    if (to + 1 < spots.size() && to - from < longest && is_straight(spots.subspan(from, to + 2 - from)))
      continue;
    text_ += cat(' ', pair(spots[to]));
    from = to;
  }
  if (closed) text_ += 'z';
}

void Outline::add(const Box &box) {
  text_ += cat('M', pair({box.left, box.top}), 'h', number(box.width), 'v', number(box.height), 'h',
               number(-box.width), 'z');
}

void Canvas::fill(const Outline &outline, const Colour &colour, double seam) {
  if (outline.text().empty()) return;
  body_ += cat("<path fill=\"", hex(colour), '"');
  if (seam > 0) body_ += cat(" stroke=\"", hex(colour), "\" stroke-width=\"", number(seam), '"');
  body_ += cat(" d=\"", outline.text(), "\"/>\n");
}

void Canvas::fill(const Box &box, const Colour &colour) {
  Outline outline;
  outline.add(box);
  fill(outline, colour);
}

void Canvas::stroke(const Outline &outline, const Colour &colour, double width) {
  if (outline.text().empty()) return;
  body_ += cat("<path stroke=\"", hex(colour), "\" stroke-width=\"", number(width), "\" d=\"", outline.text(),
               "\"/>\n");
}

void Canvas::line(Spot from, Spot to, const Colour &colour, double width) {
  Outline outline;
  outline.add(std::array{from, to}, false);
  stroke(outline, colour, width);
}

void Canvas::dot(Spot at, double radius, const Colour &colour) {
  body_ += cat("<circle cx=\"", number(at.x), "\" cy=\"", number(at.y), "\" r=\"", number(radius),
               "\" fill=\"", hex(colour), "\"/>\n");
}

void Canvas::text(Spot at, std::string_view words, const TextStyle &style, double room) {
  constexpr std::array anchors = {"start", "middle", "end"};
  body_ += cat("<text x=\"", number(at.x), "\" y=\"", number(at.y + 0.35 * style.size), "\" font-size=\"",
               number(style.size), "\" fill=\"", hex(style.colour), "\" text-anchor=\"",
               anchors[static_cast<int>(style.anchor)], '"');
  if (style.upright) body_ += cat(" transform=\"rotate(-90 ", pair(at), ")\"");
  body_ +=
      cat('>', xml_escaped(shortened(as_utf8(std::string(words)), room / (0.52 * style.size))), "</text>\n");
}

std::string Canvas::document(double width, double height) const {
  const std::string size = cat("width=\"", number(width), "\" height=\"", number(height), '"');
  return cat("<svg xmlns=\"http://www.w3.org/2000/svg\" ", size, " viewBox=\"0 0 ", pair({width, height}),
             "\" font-family=\"Helvetica, Arial, sans-serif\" fill=\"none\" stroke-linejoin=\"round\" "
             "stroke-linecap=\"round\">\n<rect ",
             size, " fill=\"#ffffff\"/>\n", body_, "</svg>\n");
}

}  // namespace ensmap::plot
