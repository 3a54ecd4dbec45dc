// What all kernels share. Like each file of this folder, it is compiled once for each instruction set.

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, max_lanes>;
using Vector = hn::Vec<Tag>;
constexpr int lanes = static_cast<int>(hn::MaxLanes(Tag()));

HWY_INLINE Vector all(double value) { return hn::Set(Tag(), value); }
HWY_INLINE Vector load(const double *from) { return hn::LoadU(Tag(), from); }
HWY_INLINE void store(Vector value, double *to) { hn::StoreU(value, Tag(), to); }

/// A function's value and derivatives at a vector of points, in the order of the rows of Jets. With constant
/// indices, the entries that are used stay in registers and the others vanish.
struct Jet {
  Vector entry[10];
};

/// Calls visit(row) for the rows of a jet of so many variables, up to an order.
template <int Variables, int Order, class Visit>
HWY_INLINE void for_rows(const Visit &visit) {
  visit(0);
  if constexpr (Order >= 1) {
#pragma GCC unroll 3
    for (int i = 0; i < Variables; ++i) visit(first_row(i));
  }
  if constexpr (Order >= 2) {
#pragma GCC unroll 6
    for (int k = 0; k < Variables * (Variables + 1) / 2; ++k) visit(second_row(0, 0) + k);
  }
}

/// Asks for the share of a block's coming memory that goes with the vector of points at p.
template <int Dimension>
HWY_INLINE void look_ahead(const BlockPoints &points, Index p) {
  __builtin_prefetch(points.values + p, 1);
#pragma GCC unroll 3
  for (Index line = 0; line < Index{Dimension} * lanes; line += max_lanes) {
    __builtin_prefetch(points.next_local + Dimension * p + line);
    __builtin_prefetch(points.gradients + Dimension * p + line, 1);
  }
}

constexpr int dimension_of(Shape shape) {
  return shape == Shape::line ? 1 : shape == Shape::triangle || shape == Shape::quadrilateral ? 2 : 3;
}
