#include "solve/assembly/shares.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "core/parallel/loops.hpp"
#include "mesh/geometry/point_algebra.hpp"

namespace ensmap::solver {
namespace {

constexpr float far_away = std::numeric_limits<float>::infinity();
constexpr double farthest = 1e30;  ///< An offset whose sums still fit in a float.

/// Its number, and its first corner as seen from the mesh's first.
BlockLocations::Place place_of_block(const Partition &partition, Index block) {
  BlockLocations::Place place{static_cast<float>(block)};
  const Mesh *const mesh = partition.mesh();
  if (mesh == nullptr || mesh->data().coordinates.empty()) return place;
  const auto corner = [&](Index element) {
    return point_from(mesh->data().coordinates.data(), mesh->corners(element)[0], mesh->space_dimension());
  };
  const Point offset = corner(block / partition.per_element()) - corner(0);
  for (int k = 0; k < 3; ++k)
    place[1 + k] = std::abs(offset[k]) < farthest ? static_cast<float>(offset[k]) : 0;
  return place;
}

struct SampledBlock {
  Index block;
  double work;
};

/// Slabs of equal work in a sample, and the work of the busiest once blocks are counted in all their slabs.
std::pair<std::vector<Share>, double> slabs_along(int axis, const BlockLocations &where,
                                                  std::vector<SampledBlock> sample, Index count) {
  const auto middle = [&](const SampledBlock &one) {
    return where.extent(one.block)[0][axis] / 2 + where.extent(one.block)[1][axis] / 2;
  };
  std::ranges::sort(sample, {}, middle);
  double total = 0;
  for (const SampledBlock &one : sample) total += one.work;
  std::vector<Share> shares{{&where, axis, -far_away, far_away}};
  double before = 0;
  for (const SampledBlock &one : sample) {
    if (before * static_cast<double>(count) >= total * static_cast<double>(shares.size()) &&
        length(shares) < count) {
      shares.back().high = middle(one);
      shares.push_back({&where, axis, middle(one), far_away});
    }
    before += one.work;
  }
  double busiest = 0;
  for (const Share &share : shares) {
    double work = 0;
    for (const SampledBlock &one : sample) {
      const auto &[least, most] = where.extent(one.block);
      work += most[axis] >= share.low && least[axis] < share.high ? one.work : 0;
    }
    busiest = std::max(busiest, work);
  }
  return {std::move(shares), busiest};
}

}  // namespace

BlockLocations::BlockLocations(const Blocks &blocks, const Partition &partition)
    : incidence_(blocks.incidence()), places_(blocks.count()), extents_(blocks.count()) {
  parallel_for(blocks.count(), 4096, [&](Index begin, Index end) {
    for (Index block = begin; block < end; ++block) places_[block] = place_of_block(partition, block);
  });
  parallel_for(blocks.count(), 1024, [&](Index begin, Index end) {
    for (Index block = begin; block < end; ++block) {
      Place least = places_[block];
      Place most = least;
      for (const Id row : blocks.columns(block)) {
        const Place place = of_row(row);
        for (int k = 0; k < axes; ++k) least[k] = place[k] < least[k] ? place[k] : least[k];
        for (int k = 0; k < axes; ++k) most[k] = place[k] > most[k] ? place[k] : most[k];
      }
      extents_[block] = {least, most};
    }
  });
}

std::span<const Id> Share::select(const Blocks &blocks, Index block, std::span<Id> storage) const noexcept {
  const auto columns = blocks.columns(block);
  const auto holds = [&](const BlockLocations::Place &place) {
    return low <= place[axis] && place[axis] < high;
  };
  if (where == nullptr || std::ranges::all_of(where->extent(block), holds)) {
    std::iota(storage.begin(), storage.begin() + length(columns), 0);
    return storage.first(columns.size());
  }
  if (where->extent(block)[1][axis] < low || where->extent(block)[0][axis] >= high) return {};
  std::size_t count = 0;
  for (Id place = 0; place < length(columns); ++place) {
    storage[count] = place;
    count += holds(where->of_row(columns[place])) ? 1 : 0;
  }
  return storage.first(count);
}

std::vector<Share> divide_rows(const Blocks &blocks, const BlockLocations &where, Index begin, Index end,
                               Index count) {
  // Steps of the golden ratio fall evenly over the blocks, and in step with no grid.
  std::vector<SampledBlock> sample(std::min((end - begin) / 8, std::max<Index>(1024, 64 * count)) + 1);
  for (Index k = 0; k < length(sample); ++k) {
    const double part = std::fmod(static_cast<double>(k) * std::numbers::phi, 1.0);
    const Index block = begin + static_cast<Index>(part * static_cast<double>(end - begin));
    const auto order = static_cast<double>(blocks.columns(block).size());
    sample[k] = {block, 100 + order * order};
  }
  auto best = slabs_along(0, where, sample, count);
  best.second *= 0.95;  // In the order of the blocks, each thread has its own stretch of memory.
  for (int axis = BlockLocations::axes - 1; axis > 0; --axis) {
    auto other = slabs_along(axis, where, sample, count);
    if (other.second < best.second) best = std::move(other);
  }
  return std::move(best.first);
}

}  // namespace ensmap::solver
