#include "solve/forms/integrator.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "mesh/geometry/element_map.hpp"

namespace ensmap::solver {
namespace {

/// The faces of a group, with one side alone of each interface.
std::vector<Face> one_side_of(const Mesh &mesh, const std::vector<Face> &faces) {
  if (std::ranges::includes(mesh.boundary(), faces)) return faces;
  std::vector<Face> second_sides;
  const auto note = [&](std::span<const Interface> interfaces) {
    for (const Interface &both : interfaces) {
      if (std::ranges::binary_search(faces, both.a) && std::ranges::binary_search(faces, both.b))
        second_sides.push_back(std::max(both.a, both.b));
    }
  };
  note(mesh.shared_interfaces());
  note(mesh.joins());
  std::ranges::sort(second_sides);
  std::vector<Face> kept;
  std::ranges::set_difference(faces, second_sides, std::back_inserter(kept));
  return kept;
}

}  // namespace

Integrator::Integrator(WeakForm form, SpacePointer space, bool with_matrix, bool with_load)
    : form_(std::move(form)), space_(std::move(space)) {
  if (!form_.local) require_coordinates(space_->mesh().data(), "integration");
  has_function_ =
      std::ranges::any_of(form_.integrals, [](const Integral &term) { return term.constant.empty(); });
  std::erase_if(form_.integrals,
                [&](const Integral &term) { return !(term.is_load() ? with_load : with_matrix); });
  for (const Integral &integral : form_.integrals) {
    integral.check(space_->mesh().space_dimension(), space_->components());
    domains_.push_back(domain_of(integral));
  }
}

Integrator::Domain Integrator::domain_of(const Integral &integral) const {
  const Mesh &mesh = space_->mesh();
  if (integral.group.empty() || (integral.on_faces() && integral.group == "all")) {
    if (!integral.on_faces()) return {true, {}};
    return {false, {mesh.boundary().begin(), mesh.boundary().end()}};
  }
  const Group &group = mesh.group(integral.group);
  if (group.of_faces != integral.on_faces()) {
    fail(ENSMAP_ERROR_VALUE, integral.name(), " needs a group of ", group.of_faces ? "elements" : "faces",
         ", but \"", integral.group, "\" is a group of ", group.of_faces ? "faces." : "elements.");
  }
  if (group.of_faces) return {false, one_side_of(mesh, group.faces)};
  Domain domain;
  for (const Id element : group.elements) domain.places.push_back({element, -1});
  std::ranges::sort(domain.places);
  domain.places.erase(std::unique(domain.places.begin(), domain.places.end()), domain.places.end());
  return domain;
}

int Integrator::points(Index element) const {
  if (form_.points > 0) return form_.points;
  const int geometry = form_.local ? 1 : geometry_space(space_->mesh(), element).highest_degree();
  return space_->basis(element).space().highest_degree() + geometry + (has_function_ ? 1 : 0);
}

template <class Visit>
void Integrator::for_each_place(Index term, Index element, const Visit &visit) const {
  if (domains_[term].everywhere) return visit(-1);
  for (const Face &place : std::ranges::equal_range(domains_[term].places, element, {}, &Face::element))
    visit(place.local);
}

void append_positions(const Mesh &mesh, Index element, const ElementRule &rule,
                      std::vector<double> &positions) {
  const ElementMap map(mesh, element);
  for (Index q = 0; q < rule.size(); ++q) {
    const Point x = map.position(rule.point(q));
    positions.insert(positions.end(), x.begin(), x.begin() + mesh.space_dimension());
  }
}

void Integrator::sample(Index term, Batch &batch) const {
  const Integral &integral = form_.integrals[term];
  const Mesh &mesh = space_->mesh();
  std::vector<double> positions;
  for (Index element = batch.begin; element < batch.end; ++element) {
    batch.start[term].push_back(length(positions) / mesh.space_dimension() * integral.width);
    for_each_place(term, element, [&](int face) {
      const BasisPointer &basis = space_->data().bases[space_->data().basis_of[element]];
      append_positions(mesh, element, rules_.get(basis, points(element), face), positions);
    });
  }
  batch.values[term] =
      integral.function.at(positions, mesh.space_dimension(), integral.width, integral.name());
}

void Integrator::for_each_batch(Index begin, Index end, const char *stage,
                                const std::function<void(const Batch &)> &body) const {
  // A batch has about so many functions: few where each has samples to be held.
  const Index budget = has_function_ ? Index{1} << 16 : Index{1} << 22;
  const auto start = space_->function_start();
  const auto terms = form_.integrals.size();
  for (Index first = begin; first < end;) {
    if (stage != nullptr)
      report_progress(stage, static_cast<double>(first - begin) / static_cast<double>(end - begin));
    const Index next =
        std::min<Index>(end, std::ranges::lower_bound(start, start[first] + budget) - start.begin());
    Batch batch{first, next, std::vector<std::vector<double>>(terms), std::vector<std::vector<Index>>(terms)};
    for (Index term = 0; term < length(form_.integrals); ++term) {
      if (form_.integrals[term].constant.empty()) sample(term, batch);
    }
    body(batch);
    first = next;
  }
}

void Integrator::find_sites(const Batch &batch, Index element, std::vector<Site> &sites,
                            const ElementRule *&rule) const {
  const BasisPointer &basis = space_->data().bases[space_->data().basis_of[element]];
  const int along = points(element);
  Index size = 1;
  for (int k = 0; k < space_->mesh().dimension(); ++k) size *= along;
  if (rule == nullptr || &rule->basis() != basis.get() || rule->size() != size)
    rule = &rules_.get(basis, along);
  sites.clear();
  for (Index term = 0; term < length(form_.integrals); ++term) {
    const Integral &integral = form_.integrals[term];
    const Index step = integral.constant.empty() ? integral.width : 0;
    const double *values = step == 0 ? integral.constant.data()
                                     : batch.values[term].data() + batch.start[term][element - batch.begin];
    for_each_place(term, element, [&](int face) {
      sites.push_back({&integral, face, face < 0 ? rule : &rules_.get(basis, along, face), values, step});
      values += step * sites.back().rule->size();
    });
  }
}

}  // namespace ensmap::solver
