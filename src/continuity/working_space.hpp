#pragma once
#include "continuity/working_basis.hpp"
#include "linalg/sparse/sparse_map.hpp"
#include "space/rules.hpp"

namespace ensmap {

/// The interfaces on which continuity takes equations. Numbering settles the values on a shared face unless
/// it is collapsed.
struct Interfaces {
  std::vector<Interface> shared;
  std::vector<const Interface *> unmatched;  ///< Those whose values need equations.
  std::vector<const Interface *> smooth;     ///< Those whose derivatives do.
};

[[nodiscard]] Interfaces list_interfaces(const Mesh &mesh, const RuleTable &rules);

/// A space in the bases in which its continuity is worked out.
struct WorkingSpace {
  /// Every element's shape is taken to have a relative error of at least `least_noise`.
  WorkingSpace(const Space &of, const RuleTable &its_rules, std::span<const Interface *const> smooth,
               double least_noise);
  WorkingSpace(const WorkingSpace &) = delete;
  WorkingSpace &operator=(const WorkingSpace &) = delete;

  const Space &space;
  const RuleTable &rules;
  std::vector<WorkingBasis> bases;  ///< For each of the space's own.
  std::span<const Index> start;     ///< Of each element's working functions.
  /// Those that are worked out together. They are alike and independent, so one stands for all, unless a
  /// periodic motion turns them.
  int components = 1;
  bool needs_merging = false;  ///< Whether rows on derivatives do more than identify or define parameters.

  [[nodiscard]] const Mesh &mesh() const noexcept { return space.mesh(); }
  [[nodiscard]] Id basis_of(Index element) const noexcept { return space.data().basis_of[element]; }
  [[nodiscard]] Index first_row(Index element) const noexcept { return start[element] * components; }
  /// A map to the working parameters as one to those of the space, for all components.
  [[nodiscard]] SparseMap in_user_bases(SparseMap z) const;
  [[nodiscard]] const Periodicity *motion_of(const Interface &interface) const noexcept {
    return interface.periodicity == no_id ? nullptr : &mesh().data().periodic[interface.periodicity];
  }

 private:
  Array<Index> converted_start_;  ///< Empty if the working bases are the space's own.
};

}  // namespace ensmap
