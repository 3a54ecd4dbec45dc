#pragma once
#include <algorithm>
#include <type_traits>

#include "basis/shape.hpp"

namespace ensmap {

/// ElementSides::sides for an element whose Jacobian is positive. Each face is run round anticlockwise, as
/// seen from outside, and its bit says which way its vertex numbers then wind: the same from any start, and
/// opposite in reverse. Number is Id, or a vector of them for elements that repeat no vertex.
template <class Number>
[[nodiscard, gnu::always_inline]] inline Number sides_if_positive(Shape shape, const Number *v) noexcept {
  const auto less = [](Number a, Number b) __attribute__((always_inline))->Number {
    if constexpr (std::is_scalar_v<Number>) {
      return -static_cast<Number>(a < b);
    } else {
      return a < b;
    }
  };
  const auto edge = [&](int a, int b) __attribute__((always_inline)) { return less(v[a], v[b]); };
  const auto triangle = [&](int a, int b, int c) __attribute__((always_inline)) {
    return edge(a, b) ^ edge(b, c) ^ edge(a, c);
  };
  const auto square = [&](int a, int b, int c, int d) __attribute__((always_inline)) {
    const Number first = v[a] < v[c] ? v[a] : v[c];
    const Number second = v[b] < v[d] ? v[b] : v[d];
    Number lower = less(first, second);
    if constexpr (std::is_scalar_v<Number>) {
      // A face that repeats a vertex winds as its triangle does.
      if (first == second) lower = less(std::max(v[a], v[c]), std::max(v[b], v[d]));
    }
    return edge(a, c) ^ edge(b, d) ^ lower;
  };
  switch (shape) {
    case Shape::point:
    case Shape::line: return Number{} + 1;
    case Shape::triangle: return (edge(2, 0) & 1) | (edge(0, 1) & 2) | (edge(1, 2) & 4);
    case Shape::quadrilateral:
      return (edge(3, 0) & 1) | (edge(1, 2) & 2) | (edge(0, 1) & 4) | (edge(2, 3) & 8);
    case Shape::tetrahedron:
      return (triangle(0, 3, 2) & 1) | (triangle(0, 1, 3) & 2) | (triangle(0, 2, 1) & 4) |
             (triangle(1, 2, 3) & 8);
    case Shape::wedge:
      return (square(0, 3, 5, 2) & 1) | (square(0, 1, 4, 3) & 2) | (square(1, 2, 5, 4) & 4) |
             (triangle(0, 2, 1) & 8) | (triangle(3, 4, 5) & 16);
    case Shape::hexahedron: break;
  }
  return (square(0, 4, 7, 3) & 1) | (square(1, 2, 6, 5) & 2) | (square(0, 1, 5, 4) & 4) |
         (square(3, 7, 6, 2) & 8) | (square(0, 3, 2, 1) & 16) | (square(4, 5, 6, 7) & 32);
}

}  // namespace ensmap
