#include "field/audit/contacts.hpp"

#include <algorithm>

#include "core/containers/union_find.hpp"
#include "mesh/geometry/point_algebra.hpp"
#include "polynomial/quadrature.hpp"

namespace ensmap {
namespace {

/// The vertices (dimension 0) or edges (1) of every element, in classes whose values are known to be
/// compared already.
class Incidences {
 public:
  Incidences(const Mesh &mesh, int dimension)
      : mesh_(mesh),
        dimension_(dimension),
        stride_(dimension == 0 ? 8 : 12),
        classes_(mesh.element_count() * stride_) {
    for (const Id element : mesh.collapsed_elements()) join({element, element}, {~0U, ~0U});
  }

  /// Joins the parts with equal numbers that lie within a set of each element's corners.
  void join(const std::array<Id, 2> &elements, const std::array<unsigned, 2> &corners) {
    const auto [a, b] = elements;
    for (int i = 0; i < length(parts(a)); ++i) {
      if ((parts(a)[i].mask & ~corners[0]) != 0) continue;
      for (int j = 0; j < length(parts(b)); ++j) {
        if ((parts(b)[j].mask & ~corners[1]) != 0 || number(a, i) != number(b, j)) continue;
        classes_.join(a * stride_ + i, b * stride_ + j);
      }
    }
  }

  /// Calls visit(a, part of a, b, part of b) for two incidences of one part that are in different classes.
  template <class Visit>
  void for_each_unjoined(const Visit &visit) {
    std::vector<std::pair<Id, Index>> all;
    for (Id element = 0; element < mesh_.element_count(); ++element) {
      for (int k = 0; k < length(parts(element)); ++k) {
        if (number(element, k) != no_id) all.emplace_back(number(element, k), element * stride_ + k);
      }
    }
    std::ranges::sort(all);
    for (auto first = all.begin(), last = first; first != all.end(); first = last) {
      last = std::find_if(first, all.end(), [&](const auto &item) { return item.first != first->first; });
      const auto is_apart = [&](const auto &item) {
        return classes_.find(item.second) != classes_.find(first->second);
      };
      for (auto a = first; a != last && std::any_of(first, last, is_apart); ++a) {
        for (auto b = a + 1; b != last; ++b) {
          if (classes_.find(a->second) == classes_.find(b->second)) continue;
          visit(element_of(a->second), part_of(a->second), element_of(b->second), part_of(b->second));
        }
      }
    }
  }

 private:
  [[nodiscard]] std::span<const Part> parts(Id element) const noexcept {
    return reference(mesh_.shape(element)).parts[dimension_];
  }
  [[nodiscard]] Id number(Id element, int part) const noexcept {
    return dimension_ == 0 ? mesh_.corners(element)[part] : mesh_.parts(1)(element, part);
  }
  [[nodiscard]] Id element_of(Index incidence) const noexcept { return static_cast<Id>(incidence / stride_); }
  [[nodiscard]] const Part &part_of(Index incidence) const noexcept {
    return parts(element_of(incidence))[incidence % stride_];
  }

  const Mesh &mesh_;
  int dimension_;
  Index stride_;
  UnionFind<Index> classes_;
};

std::vector<Id> distinct_vertices(const Mesh &mesh, Id element, const Part &part) {
  std::vector<Id> vertices;
  vertices.reserve(part.corner_count);
  for (int k = 0; k < part.corner_count; ++k) vertices.push_back(mesh.corners(element)[part.corners[k]]);
  std::ranges::sort(vertices);
  vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
  return vertices;
}

/// Pairs each sample of a part that has collapsed to a vertex or an edge with the point that it coincides
/// with, on one of the part's own edges.
void add_collapsed_points(const Space &space, Id element, const Part &part, std::vector<PointPair> &points) {
  const Reference &whole = reference(space.mesh().shape(element));
  const auto vertex = [&](int k) { return space.mesh().corners(element)[part.corners[k]]; };
  int edge = 0;
  while (edge + 1 < part.corner_count && vertex(edge + 1) == vertex(0)) ++edge;
  const Point &from = whole.corners[part.corners[edge]];
  const Point &to = whole.corners[part.corners[(edge + 1) % part.corner_count]];
  for (const Point &s :
       gauss_rule(reference(part.shape).linear, sample_count(space, element, element)).points) {
    double along = 0;
    for (int k = 0; k < part.corner_count; ++k)
      along += vertex(k) != vertex(0) ? corner_weights(part.shape, s)[k] : 0;
    points.push_back({part.embed(s), from + along * (to - from)});
  }
}

void add_collapsed(const Space &space, const RuleTable &rules, std::vector<PointContact> &contacts) {
  const Mesh &mesh = space.mesh();
  for (const Id element : mesh.collapsed_elements()) {
    PointContact contact = {ENSMAP_CONTACT_COLLAPSED, {element, element}, {}};
    for (int dimension = 1; dimension < mesh.dimension(); ++dimension) {
      for (const Part &part : reference(mesh.shape(element)).parts[dimension]) {
        const std::vector<Id> vertices = distinct_vertices(mesh, element, part);
        if (length(vertices) > dimension || !rules.joined_at(element, element, vertices)) continue;
        add_collapsed_points(space, element, part, contact.points);
      }
    }
    if (!contact.points.empty()) contacts.push_back(std::move(contact));
  }
}

std::vector<PointPair> common_points(const Space &space, Id a, const Part &in_a, Id b, const Part &in_b) {
  if (in_a.shape == Shape::point) return {{in_a.origin, in_b.origin}};
  const bool opposed = space.mesh().corners(a)[in_a.corners[0]] != space.mesh().corners(b)[in_b.corners[0]];
  std::vector<PointPair> points;
  for (const Point &s : gauss_rule(reference(Shape::line).linear, sample_count(space, a, b)).points) {
    points.push_back({in_a.embed(s), in_b.embed(opposed ? Point{1 - s[0]} : s)});
  }
  return points;
}

}  // namespace

int sample_count(const Space &space, Id a, Id b) noexcept {
  const auto degree = [&](Id element) {
    // A face that is collapsed, or slants across a product, mixes the degrees of two directions.
    const bool mixes = std::ranges::binary_search(space.mesh().collapsed_elements(), element);
    return space.basis(element).space().highest_degree() * (mixes ? 2 : 1);
  };
  return std::max(degree(a), degree(b)) + 2;
}

std::vector<PointContact> point_contacts(const Space &space, const RuleTable &rules,
                                         std::span<const Interface> interfaces) {
  const Mesh &mesh = space.mesh();
  std::vector<PointContact> contacts;
  if (rules.highest_order() < 0) return contacts;
  std::vector<Incidences> levels;
  for (int dimension = 0; dimension < std::max(mesh.dimension() - 1, 1); ++dimension)
    levels.emplace_back(mesh, dimension);
  const auto join = [&](Id a, const Part &in_a, Id b, const Part &in_b) {
    for (Incidences &level : levels) level.join({a, b}, {in_a.mask, in_b.mask});
  };
  for (const Interface &interface : interfaces) {
    if (interface.kind == Interface::Kind::periodic || rules.across(interface).continuity.order < 0) continue;
    join(interface.a.element, mesh.part(interface.a), interface.b.element, mesh.part(interface.b));
  }
  // The ends of lines are their faces, so only the rules of interfaces hold there.
  for (int dimension = mesh.dimension() - 2; dimension >= 0; --dimension) {
    levels[dimension].for_each_unjoined([&](Id a, const Part &in_a, Id b, const Part &in_b) {
      if (!rules.joined_at(a, b, distinct_vertices(mesh, a, in_a))) return;
      contacts.push_back({dimension == 0 ? ENSMAP_CONTACT_VERTEX : ENSMAP_CONTACT_EDGE,
                          {a, b},
                          common_points(space, a, in_a, b, in_b)});
      join(a, in_a, b, in_b);
    });
  }
  add_collapsed(space, rules, contacts);
  return contacts;
}

}  // namespace ensmap
