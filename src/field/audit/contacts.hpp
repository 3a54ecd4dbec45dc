#pragma once
#include <ensmap/audit.h>

#include "space/rules.hpp"

namespace ensmap {

/// Points that coincide although no interface joins them, and where the space asks for one value.
struct PointContact {
  ensmap_contact contact = ENSMAP_CONTACT_VERTEX;
  std::array<Id, 2> elements{};
  std::vector<PointPair> points;  ///< In the local coordinates of each element.
};

/// The contacts at edges, at vertices and within collapsed elements.
[[nodiscard]] std::vector<PointContact> point_contacts(const Space &space, const RuleTable &rules,
                                                       std::span<const Interface> interfaces);

/// How many points along a direction show any difference between the fields of two elements.
[[nodiscard]] int sample_count(const Space &space, Id a, Id b) noexcept;

}  // namespace ensmap
