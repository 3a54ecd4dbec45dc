// Highway compiles this file once for each instruction set, and chooses among them at run time.
#include "solve/assembly/kernels.hpp"

#include <algorithm>

#include "field/block.hpp"
#include "field/kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solve/assembly/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ensmap::solver::HWY_NAMESPACE {
namespace {

static_assert(Panel::lanes == max_lanes);

// clang-format off
#include "field/kernels/vector.inc"
#include "solve/assembly/kernels/products.inc"
#include "solve/assembly/kernels/metrics.inc"
#include "solve/assembly/kernels/cube.inc"
#include "solve/assembly/kernels/bands.inc"
// clang-format on

}  // namespace
}  // namespace ensmap::solver::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ensmap::solver {

HWY_EXPORT(product);
HWY_EXPORT(sparse_rows);
HWY_EXPORT(combined_rows);
HWY_EXPORT(transpose_tiles);
HWY_EXPORT(metrics_at_points);
HWY_EXPORT(weights_at_points);
HWY_EXPORT(cube_sums);
HWY_EXPORT(running_counts);
HWY_EXPORT(select_ids);
HWY_EXPORT(select_indices);

void add_product(Index rows, Index inner, Index width, Strided a, const double *b, double *c) {
  HWY_DYNAMIC_DISPATCH(product)(rows, inner, width, a, b, c);
}

void sparse_product(std::span<const LocalEntry> a, Index width, const double *b, double *c) {
  HWY_DYNAMIC_DISPATCH(sparse_rows)(a, width, b, c);
}

void combine_rows(std::span<const LocalEntry> terms, Index width, const double *b, bool adding, double *c) {
  HWY_DYNAMIC_DISPATCH(combined_rows)(terms, width, b, adding, c);
}

void transpose(Index rows, Index columns, Strided a, Index width, double *b) {
  HWY_DYNAMIC_DISPATCH(transpose_tiles)(rows, columns, a, width, b);
}

void find_metrics(int dimension, bool fills_space, const Panel &tangents, Panel &metrics) {
  HWY_DYNAMIC_DISPATCH(metrics_at_points)(dimension, fills_space, tangents, metrics);
}

void isotropic_weights(int dimension, const Panel &metrics, Index step, const double *factors,
                       Panel &weights) {
  HWY_DYNAMIC_DISPATCH(weights_at_points)(dimension, metrics, step, factors, weights);
}

void cube_stiffness(const CubeTables &tables, const Panel &weights, bool adding, Panel &matrix) {
  HWY_DYNAMIC_DISPATCH(cube_sums)(tables, weights, adding, matrix);
}

RowCounts count_rows(std::span<const std::uint16_t> rows, int byte, std::uint8_t *before) {
  return HWY_DYNAMIC_DISPATCH(running_counts)(rows, byte, before);
}

void select_columns(const Band &band, Id base, std::span<Id> out) {
  HWY_DYNAMIC_DISPATCH(select_ids)(band, base, out);
}

void select_columns(const Band &band, Index base, std::span<Index> out) {
  HWY_DYNAMIC_DISPATCH(select_indices)(band, base, out);
}

}  // namespace ensmap::solver
#endif
