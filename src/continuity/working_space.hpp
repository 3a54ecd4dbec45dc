#pragma once
#include "continuity/working_basis.hpp"
#include "space/rules.hpp"

namespace ensmap {

/// A space in the bases in which its continuity is worked out.
struct WorkingSpace {
  const Space &space;
  const RuleTable &rules;
  std::vector<WorkingBasis> bases = {};  ///< For each of the space's own.
  std::span<const Index> start = {};     ///< Of each element's working functions.
  int components = 1;                    ///< Those that are worked out together.

  [[nodiscard]] const Mesh &mesh() const noexcept { return space.mesh(); }
  [[nodiscard]] Id basis_of(Index element) const noexcept { return space.data().basis_of[element]; }
  [[nodiscard]] const Periodicity *motion_of(const Interface &interface) const noexcept {
    return interface.periodicity == no_id ? nullptr : &mesh().data().periodic[interface.periodicity];
  }
};

}  // namespace ensmap
