// Highway compiles this file once for each instruction set, and chooses among them at run time.
#include "field/kernels.hpp"

#include <algorithm>
#include <cmath>

// The 128-bit x86 sets have no fused multiply-add, and SVE's and RISC-V's vectors cannot be held in arrays.
#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "field/kernels.cpp"
// clang-format off
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
#include <hwy/contrib/math/math-inl.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace ensmap::HWY_NAMESPACE {
namespace {

// clang-format off
#include "field/kernels/vector.inc"
#include "field/kernels/horner.inc"
#include "field/kernels/high_degree.inc"
#include "field/kernels/transfer.inc"
#include "field/kernels/mapping.inc"
#include "field/kernels/curvilinear.inc"
// clang-format on

/// By degree, with all those past horner_degree last.
using KernelsByDegree = std::array<Kernels::Polynomial, horner_degree + 1>;

template <Shape S, int Order>
constexpr KernelsByDegree by_degree = {Horner<S, 1, Order>::run, Horner<S, 2, Order>::run,
                                       Horner<S, 3, Order>::run, HighDegree<S, Order>::run};

template <Shape S>
constexpr std::array<KernelsByDegree, 3> by_order = {by_degree<S, 0>, by_degree<S, 1>, by_degree<S, 2>};

Kernels::Polynomial polynomial(const KernelForm &form, int order) {
  static constexpr std::array by_shape = {by_order<Shape::line>,          by_order<Shape::triangle>,
                                          by_order<Shape::quadrilateral>, by_order<Shape::tetrahedron>,
                                          by_order<Shape::hexahedron>,    by_order<Shape::wedge>};
  const int degree = std::min(std::ranges::max(form.space.degree), horner_degree + 1);
  return by_shape[static_cast<int>(form.shape) - 1][order][degree - 1];
}

const Kernels *target_kernels() {
  static const Kernels table = {
      hwy::TargetName(HWY_TARGET), polynomial, all_within, extremes, load_block, store_block, follow,
      to_cartesian_rows,           invert,     to_global,  outer};
  return &table;
}

}  // namespace
}  // namespace ensmap::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ensmap {

HWY_EXPORT(target_kernels);

const Kernels &kernels() { return *HWY_DYNAMIC_DISPATCH(target_kernels)(); }

}  // namespace ensmap
#endif
