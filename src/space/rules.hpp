#pragma once
#include <map>

#include "space/space.hpp"

namespace ensmap {

/// Answers which of a space's continuity rules holds where.
class RuleTable {
 public:
  explicit RuleTable(const Space &space);

  struct Verdict {
    const Continuity &continuity;
    bool reversed;  ///< Whether the rule's element a is the interface's b.
  };
  [[nodiscard]] Verdict across(const Interface &interface) const;

  /// Whether two elements are continuous at a vertex or edge that they share. A cut along a group of faces
  /// opens their vertices and edges too, or the crack would be pinned shut at each of them.
  [[nodiscard]] bool joined_at(Id a, Id b, std::span<const Id> vertices) const;

  /// Over all rules.
  [[nodiscard]] int lowest_order() const noexcept { return lowest_; }
  [[nodiscard]] int highest_order() const noexcept { return highest_; }

  /// Fails if a rule names a pair of elements that do not meet.
  void check_pairs() const;

 private:
  struct GroupRule {
    const Group *group;
    const Continuity *continuity;
    std::vector<bool> has_element;
    std::multimap<Id, Face> faces_at_vertex;  ///< Only for a cut.
  };
  [[nodiscard]] GroupRule group_rule(const ContinuityRule &rule) const;
  [[nodiscard]] const ContinuityRule *pair_rule(Id a, Id b) const;
  [[nodiscard]] bool cuts(const GroupRule &rule, std::span<const Id> vertices) const;

  const Mesh &mesh_;
  Continuity rest_;
  std::map<std::pair<Id, Id>, const ContinuityRule *> pairs_;
  std::vector<GroupRule> groups_;  ///< The latest first.
  int lowest_ = 0;
  int highest_ = 0;
};

}  // namespace ensmap
