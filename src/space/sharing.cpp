#include "space/sharing.hpp"

#include <algorithm>

#include "core/containers/union_find.hpp"
#include "core/error.hpp"

namespace ensmap {
namespace {

/// Sorts the uses of the parts of one dimension into sets that are joined. Use k of element e is
/// e * stride + k.
class Splitter {
 public:
  Splitter(const Mesh &mesh, const Sharing &whole, int dimension) : mesh_(mesh), dimension_(dimension) {
    uses_.stride = dimension == 0 ? 1 << mesh.dimension() : mesh.parts(dimension).stride;
    if (mesh.element_count() * uses_.stride > max_count) {
      fail(ENSMAP_ERROR_LIMIT, "a mesh with cuts can have at most ", max_count / uses_.stride, " elements.");
    }
    uses_.ids.assign(mesh.element_count() * uses_.stride, no_id);
    for (Index e = 0; e < mesh.element_count(); ++e) {
      std::copy_n(whole.parts(dimension, e), parts_of(e).size(), uses_.ids.begin() + e * uses_.stride);
    }
    sets_ = UnionFind(length(uses_.ids));
  }

  /// Joins the parts that lie in a shared face.
  void join_across(const Interface &interface) {
    const Id a = interface.a.element;
    const Id b = interface.b.element;
    for (int i = 0; i < length(parts_of(a)); ++i) {
      if ((parts_of(a)[i].mask & ~mesh_.part(interface.a).mask) != 0 || uses_(a, i) == no_id) continue;
      for (int k = 0; k < length(parts_of(b)); ++k) {
        if (uses_(a, i) == uses_(b, k)) sets_.join(a * uses_.stride + i, b * uses_.stride + k);
      }
    }
  }

  /// Joins what the rules join where elements meet in less than a face, and numbers the sets.
  PartNumbers finish(const RuleTable &rules) {
    std::vector<Id> order;
    for (Id use = 0; use < length(uses_.ids); ++use) {
      if (uses_.ids[use] != no_id) order.push_back(use);
    }
    std::ranges::stable_sort(order, {}, [&](Id use) { return uses_.ids[use]; });
    for (auto first = order.begin(); first != order.end();) {
      const auto last =
          std::find_if(first, order.end(), [&](Id use) { return uses_.ids[use] != uses_.ids[*first]; });
      join_users({first, last}, rules);
      first = last;
    }
    for (const Id use : order)
      uses_.ids[use] = sets_.find(use) == use ? static_cast<Id>(uses_.count++) : uses_.ids[sets_.find(use)];
    return std::move(uses_);
  }

 private:
  [[nodiscard]] std::span<const Part> parts_of(Index element) const noexcept {
    return reference(mesh_.shape(element)).parts[dimension_];
  }

  void join_users(std::span<const Id> users, const RuleTable &rules) {
    const bool is_face = dimension_ == mesh_.dimension() - 1;
    const Part &part = parts_of(users[0] / uses_.stride)[users[0] % uses_.stride];
    std::array<Id, 4> vertices{};
    for (int k = 0; k < part.corner_count; ++k)
      vertices[k] = mesh_.corners(users[0] / uses_.stride)[part.corners[k]];
    for (std::size_t i = 1; i < users.size(); ++i) {
      // Without a rule of order 0 or more, only the uses within one collapsed element can join.
      for (std::size_t k = i; k-- > 0;) {
        const Id a = users[i] / uses_.stride;
        const Id b = users[k] / uses_.stride;
        if (a != b && (is_face || rules.highest_order() < 0)) break;
        if (sets_.find(users[i]) == sets_.find(users[k])) continue;
        if (a == b || rules.joined_at(a, b, std::span(vertices).first(part.corner_count)))
          sets_.join(users[i], users[k]);
      }
    }
  }

  const Mesh &mesh_;
  int dimension_;
  PartNumbers uses_;
  UnionFind<> sets_;
};

}  // namespace

int distinct_vertices(const Part &part, const Id *corners) noexcept {
  int count = 0;
  for (int i = 0; i < part.corner_count; ++i) {
    int first = 0;
    while (corners[part.corners[first]] != corners[part.corners[i]]) ++first;
    count += first == i ? 1 : 0;
  }
  return count;
}

Sharing::Sharing(const Mesh &mesh, const RuleTable &rules) : mesh_(mesh) {
  if (rules.lowest_order() >= 0) return;
  std::vector<Interface> joined = mesh.shared_interfaces();
  std::erase_if(joined,
                [&](const Interface &interface) { return rules.across(interface).continuity.order < 0; });
  for (int dimension = 0; dimension < mesh.dimension(); ++dimension) {
    Splitter splitter(mesh, *this, dimension);
    for (const Interface &interface : joined) splitter.join_across(interface);
    pieces_[dimension] = splitter.finish(rules);
  }
  split_ = true;
}

}  // namespace ensmap
