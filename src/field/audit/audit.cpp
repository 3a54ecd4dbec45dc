#include "field/audit/audit.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "core/error.hpp"
#include "core/parallel/loops.hpp"
#include "field/audit/contacts.hpp"
#include "field/audit/gauges.hpp"
#include "mesh/geometry/point_algebra.hpp"

namespace ensmap {
namespace {

/// Compares the two sides of one place after another.
class Comparer {
 public:
  Comparer(const Space &space, std::unique_ptr<Gauge> gauge) : space_(space), gauge_(std::move(gauge)) {}

  AuditedPlace across(const Interface &interface, const RuleTable::Verdict &rule, int order) {
    AuditedPlace place;
    place.elements = {interface.a.element, interface.b.element};
    place.required = rule.continuity.order;
    if (interface.fit != Interface::Fit::equal) place.contact = ENSMAP_CONTACT_HANGING;
    motion_ = nullptr;
    if (interface.periodicity != no_id) {
      place.contact = ENSMAP_CONTACT_PERIODIC;
      const Periodicity &motion = space_.mesh().data().periodic[interface.periodicity];
      if (motion.turns_components && space_.components() == space_.mesh().space_dimension())
        motion_ = &motion;
      moved_side_ = interface.a_to_b ? 0 : 1;
    }
    size_ = gauge_->visit(place.elements);
    for (const Sample &sample : interface_samples(space_, interface, rule, std::max(order, place.required))) {
      compare(sample, place);
    }
    return place;
  }

  AuditedPlace at(const PointContact &contact) {
    AuditedPlace place = {contact.contact, contact.elements, 0, {}};
    motion_ = nullptr;
    size_ = gauge_->visit(place.elements);
    for (const PointPair &pair : contact.points) {
      Sample sample;
      sample.sides[0].xi = pair.a;
      sample.sides[1].xi = pair.b;
      compare(sample, place);
    }
    return place;
  }

 private:
  void compare(const Sample &sample, AuditedPlace &place) {
    for (int side = 0; side < 2; ++side) {
      for (int k = 0; k <= sample.order; ++k) readings_[side][k].assign(size_, 0);
      gauge_->read(side, place.elements[side], sample.sides[side], sample.order, readings_[side]);
    }
    double unit = 1;
    for (int k = 0; k <= sample.order; ++k, unit *= sample.width) {
      if (motion_ != nullptr) turn(readings_[moved_side_][k]);
      std::vector<double> &jumps = readings_[0][k];
      std::ranges::transform(jumps, readings_[1][k], jumps.begin(), std::minus());
      const Largest found = gauge_->judge(jumps, unit);
      Jump &jump = place.jumps[k];
      if (found.size <= jump.size) continue;
      jump.size = std::isnan(found.size) ? std::numeric_limits<double>::infinity() : found.size;
      jump.parameter = found.parameter;
      for (int i = 0; i < 6; ++i)
        jump.local[i / 3][i % 3] = static_cast<float>(sample.sides[i / 3].xi[i % 3]);
    }
  }

  /// u(x') = R u(x).
  void turn(std::vector<double> &vectors) const {
    const int n = space_.components();
    for (Index first = 0; first < length(vectors); first += n) {
      const Point turned = dots(motion_->rotation, point_from(&vectors[first], 0, n));
      std::copy_n(turned.begin(), n, vectors.begin() + first);
    }
  }

  const Space &space_;
  std::unique_ptr<Gauge> gauge_;
  Index size_ = 0;
  const Periodicity *motion_ = nullptr;
  int moved_side_ = 0;
  std::array<Readings, 2> readings_;
};

std::vector<AuditedPlace> survey(const Space &space, int order,
                                 const std::function<std::unique_ptr<Gauge>()> &make_gauge) {
  const RuleTable rules(space);
  std::vector<Interface> interfaces = space.mesh().shared_interfaces();
  interfaces.insert(interfaces.end(), space.mesh().joins().begin(), space.mesh().joins().end());
  const std::vector<PointContact> contacts = point_contacts(space, rules, interfaces);
  std::vector<AuditedPlace> places(interfaces.size() + contacts.size());
  const auto compare_run = [&](Index begin, Index end) {
    Comparer comparer(space, make_gauge());
    for (Index k = begin; k < end; ++k) {
      places[k] = k < length(interfaces) ? comparer.across(interfaces[k], rules.across(interfaces[k]), order)
                                         : comparer.at(contacts[k - length(interfaces)]);
    }
  };
  parallel_for(length(places), 2048, compare_run, "auditing");
  return places;
}

/// ν itself or, where that is too large to expand, the sparse basis whose combinations its columns are.
const SparseMap &columns_to_audit(const Map &map) {
  try {
    return map.sparse();
  } catch (const Error &error) {
    if (error.status() != ENSMAP_ERROR_LIMIT) throw;
    return map.z;
  }
}

}  // namespace

Audit Audit::of_map(const MapPointer &map, int order, bool with_offset) {
  if (!map->space)
    fail(ENSMAP_ERROR_STATE, "this map was made without a mesh, so it has no interfaces to audit.");
  const SparseMap &columns = columns_to_audit(*map);
  std::vector<double> sizes = function_sizes(*map->space, columns);
  if (!with_offset) sizes.back() = 0;
  std::vector<AuditedPlace> places =
      survey(*map->space, order, [&] { return map_gauge(*map->space, columns, sizes); });
  if (map->factor && &columns == &map->z) {
    for (AuditedPlace &place : places) {
      for (Jump &jump : place.jumps) jump.parameter = no_id;
    }
  }
  return {map, std::move(places)};
}

Audit Audit::of_field(const Field &field, int order) {
  const Array<double> parameters = field.element_parameters();
  return {field.map(), survey(field.space(), order, [&] { return field_gauge(field, parameters); })};
}

Audit Audit::of_positions(const MapPointer &map, const Mesh &positions, int order) {
  return {map, survey(*map->space, order, [&] { return position_gauge(positions); })};
}

std::vector<const AuditedPlace *> Audit::worst(int derivative, Index count) const {
  std::vector<const AuditedPlace *> order;
  order.reserve(places_.size());
  for (const AuditedPlace &place : places_) order.push_back(&place);
  std::ranges::partial_sort(order, order.begin() + count, {}, [&](const AuditedPlace *place) {
    return std::pair(-place->jumps[derivative].size, place);
  });
  order.resize(count);
  return order;
}

const Dependence &Audit::dependence() const {
  return dependence_.get([&] { return find_dependence(map_->sparse()); });
}

double Audit::figure(std::string_view name) const {
  const std::vector<std::string> names = {"value_jump", "slope_jump",           "curvature_jump",
                                          "violation",  "interfaces",           "places",
                                          "parameters", "dependent_parameters", "rank_margin"};
  const Index which = std::ranges::find(names, name) - names.begin();
  if (which == length(names)) {
    fail(ENSMAP_ERROR_NAME, "an audit has no figure \"", name, "\". Did you mean \"",
         nearest_word(name, names), "\"?");
  }
  if (name == "places") return static_cast<double>(places_.size());
  if (name == "parameters") return static_cast<double>(map_->columns());
  if (name == "dependent_parameters") return static_cast<double>(dependence().dependent.size());
  if (name == "rank_margin") return dependence().margin.ratio();
  if (name == "interfaces") {
    return static_cast<double>(std::ranges::count_if(
        places_, [](const AuditedPlace &place) { return place.contact <= ENSMAP_CONTACT_PERIODIC; }));
  }
  double largest = 0;
  for (const AuditedPlace &place : places_) {
    for (int k = 0; k < 3; ++k) {
      if (name == "violation" ? k <= place.required : k == which)
        largest = std::max(largest, place.jumps[k].size);
    }
  }
  return largest;
}

}  // namespace ensmap
