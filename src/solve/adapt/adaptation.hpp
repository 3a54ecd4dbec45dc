#pragma once
#include <ensmap/adapt.h>

#include "conditions/constraints.hpp"
#include "field/field.hpp"
#include "mesh/refine/refinement.hpp"
#include "solve/forms/weak_form.hpp"

namespace ensmap::solver {

/// The elements to split, and those whose degree rises, once for each mention.
struct Marks {
  std::vector<Id> split;
  std::vector<Id> raise;
};

/// A space and a refinement of it that holds all of its fields. Immutable.
class Adaptation {
 public:
  Adaptation(SpacePointer coarse, const Marks &marks);

  [[nodiscard]] const SpacePointer &coarse() const noexcept { return coarse_; }
  [[nodiscard]] const SpacePointer &fine() const noexcept { return fine_; }
  /// For each fine element, ascending.
  [[nodiscard]] std::span<const Id> parents() const noexcept { return parent_; }

  [[nodiscard]] Constraints transfer(const Constraints &coarse) const;

  /// The nearest field of a map on the fine mesh, and by how much it misses, relatively.
  [[nodiscard]] std::pair<FieldPointer, double> transfer(const Field &coarse, const MapPointer &map) const;

 private:
  void choose_bases(std::span<const Id> raise, SpaceData &fine) const;
  void carry_rules(SpaceData &fine) const;
  void carry_pair(const ContinuityRule &rule, SpaceData &fine) const;
  void carry_term(Term &term) const;
  /// The first fine element of a coarse one, and one past its last.
  [[nodiscard]] std::pair<Id, Id> children(Id parent) const noexcept;

  SpacePointer coarse_;
  SpacePointer fine_;
  std::vector<Id> parent_;
  std::vector<std::uint8_t> child_;  ///< The place in child_maps(); 0 if the parent was not split.
};

/// Dörfler's marking, and for each marked element the choice that the strategy makes.
[[nodiscard]] Marks mark(const Field &field, std::span<const double> indicators, double fraction,
                         ensmap_strategy strategy);

struct AdaptiveSolution {
  FieldPointer field;
  double estimate = 0;
  Index steps = 0;
};

[[nodiscard]] AdaptiveSolution solve_adaptively(const WeakForm &form, SpacePointer space,
                                                Constraints constraints, ensmap_strategy strategy,
                                                double tolerance, Index max_parameters);

/// The 2-norm.
[[nodiscard]] double root_sum_of_squares(std::span<const double> values) noexcept;

}  // namespace ensmap::solver
