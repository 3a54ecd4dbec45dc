// Shapes and bases as EX files spell and order them.
#include <algorithm>
#include <bit>

#include "core/text.hpp"
#include "io/ex/zinc_basis.hpp"

namespace ensmap::ex {
namespace {

constexpr std::array<std::string_view, 10> family_names = {
    "constant",        "l.Lagrange",      "q.Lagrange", "c.Lagrange", "c.Hermite",
    "LagrangeHermite", "HermiteLagrange", "l.simplex",  "q.simplex",  "c.HermiteSerendipity"};

bool is_linked(Family family) noexcept { return family >= Family::linear_simplex; }

/// The (node, derivative) pairs of one direction.
std::vector<std::array<int, 2>> line_tags(Family family) {
  switch (family) {
    case Family::constant: return {{0, 0}};
    case Family::linear:
    case Family::linear_simplex: return {{0, 0}, {1, 0}};
    case Family::quadratic:
    case Family::quadratic_simplex: return {{0, 0}, {1, 0}, {2, 0}};
    case Family::cubic: return {{0, 0}, {1, 0}, {2, 0}, {3, 0}};
    case Family::lagrange_hermite: return {{0, 0}, {1, 0}, {1, 1}};
    case Family::hermite_lagrange: return {{0, 0}, {0, 1}, {1, 0}};
    default: return {{0, 0}, {0, 1}, {1, 0}, {1, 1}};
  }
}

/// Whether linked directions keep a function of their product.
bool is_kept(const FileBasis &basis, const FunctionTag &tag) noexcept {
  int used = 0;
  int allowed = 1;
  for (int i = 0; i < 3; ++i) {
    if (basis.family[i] == Family::quadratic_simplex) allowed = 2;
    if (is_linked(basis.family[i])) {
      used += basis.family[i] == Family::serendipity ? tag.derivative[i] : tag.node[i];
    }
  }
  return used <= allowed;
}

/// The words joined by "*", the first linked one naming the others in brackets.
std::string product(const std::array<std::string_view, 3> &words, int dimension, unsigned linked) {
  std::string text;
  for (int i = 0; i < dimension; ++i) {
    text += cat(i > 0 ? "*" : "", words[i]);
    if (linked == 0 || i != std::countr_zero(linked)) continue;
    for (int j = i + 1; j < dimension; ++j) {
      if ((linked >> j & 1) != 0) text += cat(text.back() == words[i].back() ? '(' : ';', j + 1);
    }
    text += ')';
  }
  return text;
}

/// The factors of a product in lower case, and one bit for each direction that brackets link.
struct Factors {
  std::vector<std::string> words;
  unsigned linked = 0;
};

std::optional<Factors> split_product(std::string_view text) {
  Factors factors;
  for (std::size_t start = 0; start <= text.size();) {
    if (factors.words.size() == 3) return std::nullopt;
    const std::string_view factor = trimmed(text.substr(start, text.find('*', start) - start));
    const std::size_t bracket = std::min(factor.find('('), factor.size());
    for (const char letter : factor.substr(bracket)) {
      if (letter >= '1' && letter <= '3') {
        factors.linked |= 1U << (letter - '1') | 1U << factors.words.size();
      } else if (std::string_view("(;) ").find(letter) == std::string_view::npos) {
        return std::nullopt;
      }
    }
    factors.words.push_back(lowered(trimmed(factor.substr(0, bracket))));
    start = std::min(text.find('*', start), text.size()) + 1;
  }
  if (std::popcount(factors.linked) == 1) return std::nullopt;
  return factors;
}

}  // namespace

FileShape FileShape::of(Shape shape) noexcept {
  const Reference &whole = reference(shape);
  const int first = whole.linear.dimension[0];
  return {whole.dimension, first > 1 ? (1U << first) - 1 : 0};
}

Shape FileShape::shape() const noexcept {
  if (dimension == 1) return Shape::line;
  if (dimension == 2) return simplex != 0 ? Shape::triangle : Shape::quadrilateral;
  if (simplex == 0) return Shape::hexahedron;
  return simplex == 7 ? Shape::tetrahedron : Shape::wedge;
}

std::array<int, 3> FileShape::directions() const noexcept {
  if (simplex == 6) return {1, 2, 0};
  if (simplex == 5) return {2, 0, 1};
  return {0, 1, 2};
}

int FileShape::face_count() const noexcept {
  return dimension < 2 ? 0 : static_cast<int>(reference(shape()).faces().size());
}

int FileShape::our_face(int face) const noexcept {
  if (simplex == 6) return std::array{3, 4, 0, 1, 2}[face];
  if (simplex == 5) return std::array{1, 3, 4, 0, 2}[face];
  return face;
}

FileShape FileShape::face_shape(int face) const noexcept {
  return of(reference(shape()).faces()[our_face(face)].shape);
}

std::string FileShape::description() const {
  std::array<std::string_view, 3> words;
  for (int i = 0; i < 3; ++i) words[i] = (simplex >> i & 1) != 0 ? "simplex" : "line";
  return product(words, dimension, simplex);
}

std::vector<FunctionTag> FileBasis::tags() const {
  std::vector<FunctionTag> all;
  for (const auto &[p3, q3] : line_tags(family[2])) {
    for (const auto &[p2, q2] : line_tags(family[1])) {
      for (const auto &[p1, q1] : line_tags(family[0])) {
        const FunctionTag tag = {{p1, p2, p3}, {q1, q2, q3}};
        if (is_kept(*this, tag)) all.push_back(tag);
      }
    }
  }
  std::ranges::sort(all, {}, [](const FunctionTag &tag) {
    return std::array{tag.node[2], tag.node[1], tag.node[0], tag.label()};
  });
  return all;
}

std::string FileBasis::description() const {
  std::array<std::string_view, 3> words;
  unsigned linked = 0;
  for (int i = 0; i < 3; ++i) {
    words[i] = family_names[static_cast<int>(family[i])];
    if (is_linked(family[i])) linked |= 1U << i;
  }
  return product(words, dimension, linked);
}

std::optional<FileShape> parse_shape(std::string_view description, int dimension) {
  if (description.empty()) return FileShape{dimension, 0};
  const std::optional<Factors> factors = split_product(description);
  if (!factors || length(factors->words) != dimension || factors->linked >> dimension != 0)
    return std::nullopt;
  for (int i = 0; i < dimension; ++i) {
    if (factors->words[i] != ((factors->linked >> i & 1) != 0 ? "simplex" : "line")) return std::nullopt;
  }
  return FileShape{dimension, factors->linked};
}

std::optional<FileBasis> parse_basis(std::string_view description) {
  const std::optional<Factors> factors = split_product(description);
  if (!factors || factors->linked >> factors->words.size() != 0) return std::nullopt;
  FileBasis basis = {static_cast<int>(factors->words.size()), {}};
  for (int i = 0; i < basis.dimension; ++i) {
    const auto *found = std::ranges::find(family_names, factors->words[i], lowered);
    if (found == family_names.end()) return std::nullopt;
    basis.family[i] = static_cast<Family>(found - family_names.begin());
    const bool linked = (factors->linked >> i & 1) != 0;
    if (linked != is_linked(basis.family[i])) return std::nullopt;
    if (linked && basis.family[i] != basis.family[std::countr_zero(factors->linked)]) return std::nullopt;
  }
  return basis;
}

}  // namespace ensmap::ex
