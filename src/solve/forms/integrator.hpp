#pragma once
#include <atomic>

#include "solve/assembly/assembler.hpp"
#include "solve/forms/element_rule.hpp"
#include "solve/forms/weak_form.hpp"

namespace ensmap::solver {

/// A form on a space: where each term applies, by which rule, and its coefficient there. Thread-safe, but for
/// for_each_batch(), which calls the caller's functions.
class Integrator {
 public:
  /// Leaves out the terms of the matrix or of the load if they are not wanted.
  Integrator(WeakForm form, SpacePointer space, bool with_matrix = true, bool with_load = true);

  [[nodiscard]] const WeakForm &form() const noexcept { return form_; }
  [[nodiscard]] const Space &space() const noexcept { return *space_; }
  [[nodiscard]] const RuleCache &rules() const noexcept { return rules_; }
  /// The Gauss points along each direction of an element and its faces.
  [[nodiscard]] int points(Index element) const;

  /// A run of elements, with the values there of the coefficients that are functions.
  struct Batch {
    Index begin = 0;
    Index end = 0;
    std::vector<std::vector<double>> values;  ///< For each term.
    std::vector<std::vector<Index>> start;    ///< For each term, where each element's values start.
  };
  void for_each_batch(Index begin, Index end, const char *stage,
                      const std::function<void(const Batch &)> &body) const;

  /// One term on an element or on one of its faces.
  struct Site {
    const Integral *integral;
    int face;  ///< -1 for the element itself.
    const ElementRule *rule;
    const double *values;
    Index step;  ///< Between the coefficients of two points; 0 for a constant.

    [[nodiscard]] const double *coefficient(Index q) const noexcept { return values + q * step; }
  };
  /// Lists the sites of an element. `rule` remembers the element's own rule from one call to the next.
  void find_sites(const Batch &batch, Index element, std::vector<Site> &sites,
                  const ElementRule *&rule) const;

  /// Whether an unsymmetric tensor has been met.
  [[nodiscard]] bool unsymmetric() const noexcept { return unsymmetric_; }
  void note_unsymmetric() const noexcept { unsymmetric_ = true; }

 private:
  /// Where a term applies: everywhere, or at these elements (with local = -1) or faces, ascending.
  struct Domain {
    bool everywhere = false;
    std::vector<Face> places;
  };
  [[nodiscard]] Domain domain_of(const Integral &integral) const;
  template <class Visit>
  void for_each_place(Index term, Index element, const Visit &visit) const;
  void sample(Index term, Batch &batch) const;

  WeakForm form_;
  SpacePointer space_;
  bool has_function_ = false;
  std::vector<Domain> domains_;
  RuleCache rules_;
  mutable std::atomic<bool> unsymmetric_ = false;
};

/// Appends the Cartesian positions of a rule's points in an element.
void append_positions(const Mesh &mesh, Index element, const ElementRule &rule,
                      std::vector<double> &positions);

}  // namespace ensmap::solver
