#include "space/rules.hpp"

#include <algorithm>
#include <set>

#include "core/error.hpp"

namespace ensmap {

RuleTable::RuleTable(const Space &space) : mesh_(space.mesh()) {
  for (const ContinuityRule &rule : space.data().rules) {
    if (rule.between) {
      pairs_[std::minmax((*rule.between)[0], (*rule.between)[1])] = &rule;
    } else if (!rule.group.empty()) {
      groups_.push_back(group_rule(rule));
    } else {
      rest_ = rule.continuity;
    }
  }
  std::ranges::reverse(groups_);
  lowest_ = highest_ = rest_.order;
  const auto include = [&](const Continuity &continuity) {
    lowest_ = std::min(lowest_, continuity.order);
    highest_ = std::max(highest_, continuity.order);
  };
  for (const auto &[pair, rule] : pairs_) include(rule->continuity);
  for (const GroupRule &rule : groups_) include(*rule.continuity);
}

RuleTable::GroupRule RuleTable::group_rule(const ContinuityRule &rule) const {
  GroupRule result{&mesh_.group(rule.group), &rule.continuity, {}, {}};
  if (!result.group->of_faces) {
    result.has_element.assign(mesh_.element_count(), false);
    for (const Id element : result.group->elements) result.has_element[element] = true;
  } else if (rule.continuity.order < 0) {
    for (const Face &face : result.group->faces) {
      const Part &part = mesh_.part(face);
      for (int k = 0; k < part.corner_count; ++k)
        result.faces_at_vertex.emplace(mesh_.corners(face.element)[part.corners[k]], face);
    }
  }
  return result;
}

const ContinuityRule *RuleTable::pair_rule(Id a, Id b) const {
  const auto found = pairs_.find(std::minmax(a, b));
  return found == pairs_.end() ? nullptr : found->second;
}

RuleTable::Verdict RuleTable::across(const Interface &interface) const {
  const Id a = interface.a.element;
  const Id b = interface.b.element;
  // An element that meets itself is left through its later face, that is along a rising coordinate.
  const bool reversed = a == b ? interface.a.local < interface.b.local : a > b;
  if (const ContinuityRule *rule = pair_rule(a, b))
    return {rule->continuity, a == b ? reversed : (*rule->between)[0] != a};
  for (const GroupRule &rule : groups_) {
    const auto listed = [&](const Face &face) { return std::ranges::binary_search(rule.group->faces, face); };
    if (rule.group->of_faces ? listed(interface.a) || listed(interface.b)
                             : rule.has_element[a] && rule.has_element[b]) {
      return {*rule.continuity, reversed};
    }
  }
  return {rest_, reversed};
}

bool RuleTable::cuts(const GroupRule &rule, std::span<const Id> vertices) const {
  const auto [first, last] = rule.faces_at_vertex.equal_range(vertices[0]);
  return std::any_of(first, last, [&](const auto &entry) {
    const Part &part = mesh_.part(entry.second);
    const std::span corners = mesh_.corners(entry.second.element);
    return std::ranges::all_of(vertices, [&](Id vertex) {
      return std::any_of(part.corners.begin(), part.corners.begin() + part.corner_count,
                         [&](int corner) { return corners[corner] == vertex; });
    });
  });
}

bool RuleTable::joined_at(Id a, Id b, std::span<const Id> vertices) const {
  if (const ContinuityRule *rule = pair_rule(a, b)) return rule->continuity.order >= 0;
  for (const GroupRule &rule : groups_) {
    if (rule.group->of_faces ? cuts(rule, vertices) : rule.has_element[a] && rule.has_element[b]) {
      return rule.continuity->order >= 0;
    }
  }
  return rest_.order >= 0;
}

void RuleTable::check_pairs() const {
  if (pairs_.empty()) return;
  std::set<std::pair<Id, Id>> joined;
  for (const Interface &join : mesh_.joins()) joined.insert(std::minmax(join.a.element, join.b.element));
  for (const auto &[pair, rule] : pairs_) {
    const std::span a = mesh_.corners(pair.first);
    const bool share =
        pair.first != pair.second && std::ranges::find_first_of(a, mesh_.corners(pair.second)) != a.end();
    if (share || joined.contains(pair)) continue;
    fail(ENSMAP_ERROR_VALUE, "continuity is set between elements ", label((*rule->between)[0]), " and ",
         label((*rule->between)[1]),
         ", but they do not meet. Check their numbers, or join faces that are touching.");
  }
}

}  // namespace ensmap
