#include "solve/adapt/adaptation.hpp"

#include <algorithm>
#include <numeric>

#include "core/error.hpp"
#include "space/rules.hpp"

namespace ensmap::solver {
namespace {

bool same_functions(const Basis &a, const Basis &b) {
  return a.shape() == b.shape() &&
         std::ranges::equal(a.factors(), b.factors(), [](const auto &x, const auto &y) {
           return x.space == y.space && std::ranges::equal(x.table.values(), y.table.values());
         });
}

/// The basis so many degrees higher. One that the space has already is reused, so that their number stays
/// small.
BasisPointer raised(const BasisPointer &basis, int rise, Index element, std::vector<BasisPointer> &known) {
  if (rise == 0) return basis;
  BernsteinSpace space = basis->space();
  if (rise > max_degree - space.highest_degree()) {
    fail(ENSMAP_ERROR_LIMIT, "element ", label(element), " has degree ", space.highest_degree(),
         ", and raising it by ", rise, " would pass the limit of ", max_degree, ". Split it instead.");
  }
  for (int k = 0; k < space.factors; ++k) space.degree[k] += rise;
  const BasisPointer made = lobatto_basis(basis->shape(), space);
  const auto same =
      std::ranges::find_if(known, [&](const auto &other) { return same_functions(*other, *made); });
  return same != known.end() ? *same : known.emplace_back(made);
}

bool share_vertex(const Mesh &mesh, Id a, Id b) {
  return std::ranges::find_first_of(mesh.corners(a), mesh.corners(b)) != mesh.corners(a).end();
}

}  // namespace

Adaptation::Adaptation(SpacePointer coarse, const Marks &marks) : coarse_(std::move(coarse)) {
  SpaceData fine(marks.split.empty() ? coarse_->data().mesh : refine(coarse_->mesh(), marks.split));
  if (marks.split.empty()) {
    parent_.resize(coarse_->mesh().element_count());
    std::iota(parent_.begin(), parent_.end(), 0);
    child_.resize(parent_.size());
  } else {
    parent_ = fine.mesh->data().ancestry.parent;
    child_ = fine.mesh->data().ancestry.child;
  }
  fine.components = coarse_->components();
  choose_bases(marks.raise, fine);
  if (marks.split.empty()) {
    fine.rules = coarse_->data().rules;
  } else {
    carry_rules(fine);
  }
  fine_ = std::make_shared<const Space>(std::move(fine));
}

std::pair<Id, Id> Adaptation::children(Id parent) const noexcept {
  const auto [first, last] = std::ranges::equal_range(parent_, parent);
  return {static_cast<Id>(first - parent_.begin()), static_cast<Id>(last - parent_.begin())};
}

void Adaptation::choose_bases(std::span<const Id> raise, SpaceData &fine) const {
  const SpaceData &coarse = coarse_->data();
  std::vector<int> rise(coarse.basis_of.size());
  for (const Id element : raise) ++rise[element];
  std::vector<BasisPointer> known = coarse.bases;
  std::map<std::pair<Id, int>, Id> chosen;
  for (Index element = 0; element < length(parent_); ++element) {
    const Id parent = parent_[element];
    const auto [place, is_new] = chosen.try_emplace({coarse.basis_of[parent], rise[parent]});
    if (is_new)
      place->second =
          fine.add_basis(raised(coarse.bases[coarse.basis_of[parent]], rise[parent], parent, known));
    fine.assign(element, place->second);
  }
}

/// A rule for a pair holds wherever their children meet. Those that meet in a face follow in carry_rules().
void Adaptation::carry_pair(const ContinuityRule &rule, SpaceData &fine) const {
  const auto [a_first, a_last] = children((*rule.between)[0]);
  const auto [b_first, b_last] = children((*rule.between)[1]);
  for (Id a = a_first; a < a_last && a_first != b_first; ++a) {
    for (Id b = b_first; b < b_last; ++b) {
      if (share_vertex(*fine.mesh, a, b)) fine.rules.push_back({rule.continuity, {{a, b}}, ""});
    }
  }
}

// Halving an element halves its local derivatives, so bias and tension change with the sizes of the two
// sides; between the children of one parent the polynomial goes straight on.
void Adaptation::carry_rules(SpaceData &fine) const {
  const auto is_local = [](const Continuity &rule) {
    return rule.coordinates == ENSMAP_COORDINATES_ELEMENT && rule.order > 0;
  };
  std::map<std::pair<Id, Id>, const ContinuityRule *> pairs;
  bool by_interface = false;
  for (const ContinuityRule &rule : coarse_->data().rules) {
    by_interface = by_interface || rule.between || is_local(rule.continuity);
    if (!rule.between) {
      fine.rules.push_back(rule);
      continue;
    }
    pairs[std::minmax((*rule.between)[0], (*rule.between)[1])] = &rule;
    carry_pair(rule, fine);
  }
  if (!by_interface) return;

  SpaceData unpaired = fine;
  std::erase_if(unpaired.rules, [](const ContinuityRule &rule) { return rule.between.has_value(); });
  const Space by_groups(std::move(unpaired));
  const RuleTable table(by_groups);
  const auto carry = [&](const Interface &interface) {
    auto [a, b] = std::pair<Id, Id>(std::minmax(interface.a.element, interface.b.element));
    const bool siblings = parent_[a] == parent_[b] && interface.kind == Interface::Kind::shared;
    const auto pair = siblings ? pairs.end() : pairs.find({parent_[a], parent_[b]});
    Continuity rule = pair != pairs.end() ? pair->second->continuity : table.across(interface).continuity;
    if (pair != pairs.end() && (*pair->second->between)[0] != parent_[a]) std::swap(a, b);
    if (is_local(rule)) {
      const double size_a = child_[a] == 0 ? 1 : 0.5;
      const double size_b = child_[b] == 0 ? 1 : 0.5;
      if (rule.bias || fine.mesh->dimension() == 1)
        rule.bias = siblings ? 1 : rule.bias.value_or(1) * size_b / size_a;
      rule.tension *= siblings ? 0 : size_b * size_b / size_a;
    }
    if (pair != pairs.end() || is_local(rule)) fine.rules.push_back({rule, {{a, b}}, ""});
  };
  std::ranges::for_each(fine.mesh->shared_interfaces(), carry);
  std::ranges::for_each(fine.mesh->joins(), carry);
}

}  // namespace ensmap::solver
