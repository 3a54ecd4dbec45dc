// Highway compiles this file once for each instruction set, and chooses among them at run time.
#include "field/kernels.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "field/kernels/targets.hpp"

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
#include "field/kernels/jet.inc"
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

template <Shape S>
constexpr std::array<std::array<Kernels::Streamer, horner_degree>, 2> streamers = {
    {{Horner<S, 1, 0>::stream, Horner<S, 2, 0>::stream, Horner<S, 3, 0>::stream},
     {Horner<S, 1, 1>::stream, Horner<S, 2, 1>::stream, Horner<S, 3, 1>::stream}}};

Kernels::Streamer streamer([[maybe_unused]] const KernelForm &form, [[maybe_unused]] int order) {
#if HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128  // These gain too little to repay compiling.
  static constexpr std::array by_shape = {streamers<Shape::line>,          streamers<Shape::triangle>,
                                          streamers<Shape::quadrilateral>, streamers<Shape::tetrahedron>,
                                          streamers<Shape::hexahedron>,    streamers<Shape::wedge>};
  if (order <= 1 && form.by_horner())
    return by_shape[static_cast<int>(form.shape) - 1][order][form.space.degree[0] - 1];
#endif
  return nullptr;
}

const Kernels *target_kernels() {
  static const Kernels table = {hwy::TargetName(HWY_TARGET),
                                polynomial,
                                streamer,
                                all_within,
                                extremes,
                                leading_equal,
                                load_block,
                                store_block,
                                follow,
                                to_cartesian_rows,
                                invert,
                                to_global,
                                outer};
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
