#include "mesh/joins/snapping.hpp"

#include <bit>

#include "core/containers/buckets.hpp"
#include "mesh/geometry/face_map.hpp"
#include "mesh/geometry/point_algebra.hpp"
#include "mesh/topology/topology.hpp"

namespace ensmap {
namespace {

/// How far b reaches along one of a's coordinates.
double extent_of(const MeasuredMap &measured, int i, int dimension) noexcept {
  const auto &images = measured.images;
  const double first = std::abs(images[1][i] - images[0][i]);
  return dimension == 1 ? first : std::max(first, std::abs(images[2][i] - images[0][i]));
}

void shift(MeasuredMap &measured, int image, int i, double value, int dimension) noexcept {
  const double distance = std::abs(measured.images[image][i] - value);
  if (distance == 0) return;
  measured.noise = std::max(measured.noise, distance / std::clamp(extent_of(measured, i, dimension), distance,
                                                                  std::max(1.0, distance)));
  measured.images[image][i] = value;
}

/// The fraction within `slack` of a value, if it is far closer than fractions of its denominator come by
/// chance. Any multiple of an extent that is a power of two will do, as deep halving gives.
std::optional<double> simple_fraction(double value, double slack, double extent) noexcept {
  constexpr double chance = 1e-4;  // The share of all numbers that come so near: error times denominator².
  if (std::abs(value) <= 1 && static_cast<int>(1024 * value) == 1024 * value) return value;
  std::array<double, 2> p = {0, 1};
  std::array<double, 2> q = {1, 0};
  for (double rest = value; std::isfinite(rest);) {
    const double whole = std::floor(rest);
    p = {p[1], whole * p[1] + p[0]};
    q = {q[1], whole * q[1] + q[0]};
    const double error = std::abs(value - p[1] / q[1]);
    if (unit_rounding * q[1] * q[1] > chance) break;
    if (error <= slack && error * q[1] * q[1] <= chance) return p[1] / q[1];
    rest = 1 / (rest - whole);
  }
  const double step = std::exp2(std::round(std::log2(extent)));
  const double multiple = step * std::round(value / step);
  if (std::abs(extent / step - 1) <= 2 * widest_gap &&
      std::abs(value - multiple) <= std::min(slack, 10 * chance * step))
    return multiple;
  return {};
}

bool on_diagonal(const MeasuredMap &measured, const Point &image) noexcept {
  return std::abs(1 - image[0] - image[1]) <= measured.slack[0] + measured.slack[1];
}

/// Puts images exactly on the far side of a triangle, where they are on it but for noise.
void align_with_diagonal(MeasuredMap &measured) noexcept {
  for (int k = 0; k < 3; ++k) {
    const Point &image = measured.images[k];
    if (!on_diagonal(measured, image) || std::abs(1 - image[0] - image[1]) <= unit_rounding) continue;
    const int i = image[1] == 0 || image[1] == 1 ? 0 : 1;
    shift(measured, k, i, 1 - image[1 - i], 2);
  }
}

bool precedes(const Interface &first, const Interface &second) noexcept {
  return std::tie(first.b, first.a, first.kind, first.periodicity, first.a_to_b) <
         std::tie(second.b, second.a, second.kind, second.periodicity, second.a_to_b);
}

/// A counting sort by b's element, then each element's few in order.
std::vector<Interface> sorted_by_b(std::span<const Interface> interfaces, Index elements) {
  std::vector<Interface> sorted;
  reserve_interfaces(sorted, length(interfaces));
  const auto list = [&](const auto &put) {
    for (const Interface &interface : interfaces) put(interface.b.element, interface);
  };
  const Array<Index> start = sort_by_key(
      elements, list, [&](Index total) { sorted.resize(total); },
      [&](Index place, const Interface &interface) { sorted[place] = interface; });
  for (Index e = 0; e < elements; ++e) {
    if (start[e + 1] - start[e] > 1) std::sort(&sorted[start[e]], sorted.data() + start[e + 1], precedes);
  }
  return sorted;
}

}  // namespace

MeasuredMap as_measured(const FaceMap &map, double slack, double rounding) noexcept {
  return {{map(Point{}), map(Point{1, 0, 0}), map(Point{0, 1, 0})}, {slack, slack}, {rounding, rounding}};
}

double inherited_slack(const FaceMap &map, int dimension, double noise) noexcept {
  return std::min(std::max(local_rounding, 4 * noise), declared_slack(map, dimension));
}

bool align(MeasuredMap &measured, Shape a, Shape b) noexcept {
  const int dimension = reference(a).dimension;
  auto &images = measured.images;
  for (int i = 0; i < dimension; ++i) {
    const double slack = measured.slack[i];
    const double last =
        b == Shape::quadrilateral ? images[1][i] + images[2][i] - images[0][i] : images[dimension][i];
    const auto [low, high] = std::minmax({images[0][i], images[1][i], images[dimension][i], last});
    if (!(high > slack && low < 1 - slack)) return false;
  }
  for (int i = 0; i < dimension; ++i) {
    for (int k = 0; k <= dimension; ++k) {
      for (const double target : {0.0, 1.0, images[0][i], images[std::min(k, 1)][i]}) {
        if (std::abs(images[k][i] - target) > measured.slack[i]) continue;
        if (images[k][i] != target) shift(measured, k, i, target, dimension);
        break;
      }
    }
  }
  if (a == Shape::triangle) align_with_diagonal(measured);
  return determinant(face_map_through(images, dimension), dimension) != 0;
}

void Snapper::expect(Index count) { reserve_interfaces(interfaces_, length(interfaces_) + count); }

void Snapper::add(const Interface &interface, MeasuredMap measured) {
  const int dimension = mesh_->dimension() - 1;
  unsigned loose = 0;
  for (int i = 0; i < dimension; ++i) {
    const double extent = extent_of(measured, i, dimension);
    const double rounding = std::max(measured.rounding[i], 4 * unit_rounding);
    measured.noise = std::max(measured.noise, rounding / 8 / std::min(1.0, extent));
    for (int k = 0; k <= dimension; ++k) {
      const std::optional<double> fraction = simple_fraction(measured.images[k][i], rounding, extent);
      measured.images[k][i] = fraction.value_or(measured.images[k][i]);
      if (!fraction) loose |= 1U << (2 * k + i);
    }
  }
  interfaces_.push_back(interface);
  if (loose == 0) {
    settle(interfaces_.back(), measured, snapped_slack);
  } else {
    pending_.push_back({length(interfaces_) - 1, measured, loose});
  }
}

void Snapper::admit_noise(double noise) noexcept {
  noise_ = std::max(noise_, noise);
  exact_ = exact_ && noise == 0;
}

void Snapper::settle(Interface &interface, const MeasuredMap &measured, double slack) {
  noise_ = std::max(noise_, measured.noise);
  interface.map = face_map_through(measured.images, mesh_->dimension() - 1);
  if (!settle_fit(interface, mesh_->part(interface.a).shape, mesh_->part(interface.b).shape, slack))
    interface.b = {};
}

void Snapper::snap_noise() {
  const int dimension = mesh_->dimension() - 1;
  std::vector<Pending> snapped = pending_;
  Index tried = 0;
  Index found = 0;
  for (Pending &entry : snapped) {
    for (unsigned bits = entry.loose; bits != 0; bits &= bits - 1, ++tried) {
      const int bit = std::countr_zero(bits);
      const int i = bit % 2;
      MeasuredMap &measured = entry.measured;
      const auto fraction =
          simple_fraction(measured.images[bit / 2][i], measured.slack[i], extent_of(measured, i, dimension));
      if (!fraction) continue;
      shift(measured, bit / 2, i, *fraction, dimension);
      entry.loose &= ~(1U << bit);
      ++found;
    }
  }
  if (4 * found > tried) pending_ = std::move(snapped);
}

/// The coordinates on one face that differ by noise alone, as those of a duplicated vertex do, become equal.
void Snapper::merge_loose_coordinates() {
  struct Coordinate {
    Face face;
    int axis;
    double value;
    Index entry;
    int image;
  };
  std::vector<Coordinate> coordinates;
  for (Index entry = 0; entry < length(pending_); ++entry) {
    const Pending &own = pending_[entry];
    for (unsigned bits = own.loose; bits != 0; bits &= bits - 1) {
      const int bit = std::countr_zero(bits);
      coordinates.push_back(
          {interfaces_[own.interface].a, bit % 2, own.measured.images[bit / 2][bit % 2], entry, bit / 2});
    }
  }
  exact_ = exact_ && coordinates.empty();
  std::ranges::sort(coordinates, {}, [](const Coordinate &c) { return std::tie(c.face, c.axis, c.value); });
  for (Index k = 1, first = 0; k < length(coordinates); ++k) {
    const Coordinate &own = coordinates[k];
    const Coordinate &leader = coordinates[first];
    MeasuredMap &measured = pending_[own.entry].measured;
    // Unrelated vertices come within the slack by chance, so the noise must have been seen elsewhere.
    const double slack = std::min({measured.slack[own.axis], pending_[leader.entry].measured.slack[own.axis],
                                   mesh_->dimension() == 2 ? 1.0 : 8 * noise_ + measured.rounding[own.axis]});
    if (own.face == leader.face && own.axis == leader.axis && own.value - leader.value <= slack) {
      shift(measured, own.image, own.axis, leader.value, mesh_->dimension() - 1);
    } else {
      first = k;
    }
  }
}

KnownJoins Snapper::finish() {
  snap_noise();
  for (const Pending &entry : pending_) noise_ = std::max(noise_, entry.measured.noise);
  merge_loose_coordinates();
  for (Pending &entry : pending_) {
    Interface &interface = interfaces_[entry.interface];
    if (mesh_->part(interface.a).shape == Shape::triangle) align_with_diagonal(entry.measured);
    settle(interface, entry.measured,
           entry.loose == 0 ? snapped_slack : entry.measured.least_slack(mesh_->dimension() - 1));
  }

  const auto is_dropped = [](const Interface &interface) { return interface.b.element == no_id; };
  const auto out_of_order = [&](const Interface &first, const Interface &second) {
    return !precedes(first, second);
  };
  if (std::ranges::adjacent_find(interfaces_, out_of_order) != interfaces_.end() ||
      (!interfaces_.empty() && is_dropped(interfaces_[0]))) {
    std::erase_if(interfaces_, is_dropped);
    interfaces_ = sorted_by_b(interfaces_, mesh_->element_count());
  }
  return {std::move(interfaces_), exact_ ? 0 : noise_};
}

}  // namespace ensmap
