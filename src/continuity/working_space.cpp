#include "continuity/working_space.hpp"

#include <set>

#include "continuity/stencils/derivative_stencils.hpp"
#include "core/error.hpp"
#include "space/sharing.hpp"

namespace ensmap {
namespace {

template <class Make>
std::vector<WorkingBasis> working_bases(const Space &space, const Make &make) {
  std::vector<WorkingBasis> bases(space.data().bases.size());
  for (const Id basis : space.data().basis_of) {
    if (!bases[basis].basis) bases[basis] = make(space.data().bases[basis]);
  }
  return bases;
}

/// Whether continuity of derivatives only identifies or substitutes parameters of the present bases.
bool derivatives_are_simple(const WorkingSpace &working, std::span<const Interface *const> smooth,
                            double least_noise) {
  std::set<std::array<int, 3>> layered;
  for (const Interface *interface : smooth) {
    for (int order = 1; order <= working.rules.across(*interface).continuity.order; ++order) {
      for (const Face &face : {interface->a, interface->b}) {
        const Id basis = working.basis_of(face.element);
        if (layered.insert({basis, face.local, order}).second &&
            !is_layered(*working.bases[basis].basis, face.local, order))
          return false;
      }
    }
  }
  DerivativeStencils stencils(working.space, working.bases, least_noise);
  return std::ranges::all_of(smooth, [&](const Interface *interface) {
    return stencils.is_aligned(*interface, working.rules.across(*interface));
  });
}

}  // namespace

Interfaces list_interfaces(const Mesh &mesh, const RuleTable &rules) {
  const bool collapses = !mesh.collapsed_elements().empty();
  const auto is_collapsed = [&](const Face &face) {
    return distinct_vertices(mesh.part(face), mesh.corners(face.element).data()) <
           mesh.part(face).corner_count;
  };
  Interfaces lists;
  if (rules.highest_order() > 0 || (collapses && mesh.dimension() == 3))
    lists.shared = mesh.shared_interfaces();
  for (const Interface &interface : lists.shared) {
    const int order = rules.across(interface).continuity.order;
    if (order > 0) lists.smooth.push_back(&interface);
    if (order >= 0 && collapses && (is_collapsed(interface.a) || is_collapsed(interface.b)))
      lists.unmatched.push_back(&interface);
  }
  for (const Interface &interface : mesh.joins()) {
    const int order = rules.across(interface).continuity.order;
    if (order > 0) lists.smooth.push_back(&interface);
    if (order >= 0) lists.unmatched.push_back(&interface);
  }
  return lists;
}

WorkingSpace::WorkingSpace(const Space &of, const RuleTable &its_rules,
                           std::span<const Interface *const> smooth, double least_noise)
    : space(of),
      rules(its_rules),
      bases(working_bases(of, working_basis_for_values)),
      start(of.function_start()) {
  if (std::ranges::any_of(mesh().data().periodic, &Periodicity::turns_components)) {
    components = space.components();
    if (components != mesh().space_dimension()) {
      fail(ENSMAP_ERROR_VALUE, "a periodic motion turns the field as a vector, so it must have ",
           mesh().space_dimension(), " components, not ", components, ".");
    }
  }
  needs_merging = !smooth.empty() && !derivatives_are_simple(*this, smooth, least_noise);
  if (needs_merging) bases = working_bases(space, working_basis_for_derivatives);
  if (std::ranges::none_of(bases, &WorkingBasis::converted)) return;
  converted_start_.assign(mesh().element_count() + 1, 0);
  for (Index e = 0; e < mesh().element_count(); ++e)
    converted_start_[e + 1] = converted_start_[e] + bases[basis_of(e)].basis->size();
  if (converted_start_.back() > max_count / space.components()) {
    fail(ENSMAP_ERROR_LIMIT, "in full polynomial bases the space has more than ", max_count,
         " element parameters.");
  }
  start = converted_start_;
}

SparseMap WorkingSpace::in_user_bases(SparseMap z) const {
  if (!converted_start_.empty()) {
    std::vector<const SparseMatrix *> blocks;
    for (const WorkingBasis &basis : bases) blocks.push_back(basis.converted ? &basis.to_user : nullptr);
    z = in_other_bases(z, start, space.function_start(), components, space.data().basis_of, blocks,
                       cancellation);
  }
  return with_components(std::move(z), space.components() / components);
}

}  // namespace ensmap
