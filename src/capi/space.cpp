#include <ensmap/space.h>

#include "capi/arguments.hpp"
#include "capi/handles.hpp"

using namespace ensmap;

namespace {

/// Gives each element the basis chosen for its shape, changing nothing unless all have one.
template <class Choose>
void assign(SpaceData &data, std::span<const Id> elements, const Choose &choose) {
  std::array<BasisPointer, shape_count> chosen;
  for (const Id element : elements) {
    BasisPointer &basis = chosen[static_cast<int>(data.mesh->shape(element))];
    if (!basis) basis = choose(element);
  }
  data.bases.reserve(data.bases.size() + shape_count);
  std::array<Id, shape_count> ids{};
  for (int shape = 0; shape < shape_count; ++shape)
    ids[shape] = chosen[shape] ? data.add_basis(chosen[shape]) : no_id;
  for (const Id element : elements) data.assign(element, ids[static_cast<int>(data.mesh->shape(element))]);
}

void assign_named(ensmap_space &space, const char *use, std::span<const Id> elements) {
  SpaceData &data = space.space.open();
  const std::string_view name = text_argument(use, "use");
  assign(data, elements,
         [&](Id element) { return space.context->registry->find(name, data.mesh->shape(element)); });
}

/// Gives a basis to the elements of each shape that has it. The others may get theirs later.
void assign_default(SpaceData &data, const Registry &registry, std::string_view use) {
  std::array<std::optional<Id>, shape_count> ids;
  std::exception_ptr failure;
  for (Index element = 0; element < data.mesh->element_count(); ++element) {
    std::optional<Id> &id = ids[static_cast<int>(data.mesh->shape(element))];
    if (!id) {
      try {
        id = data.add_basis(registry.find(use, data.mesh->shape(element)));
      } catch (const Error &) {
        failure = std::current_exception();
        id = no_id;
      }
    }
    data.basis_of[element] = *id;
  }
  if (failure && data.bases.empty()) std::rethrow_exception(failure);
}

Continuity continuity_argument(Index order, ensmap_coordinates coordinates, double bias, double tension) {
  if (order < -1 || order > 2) {
    fail(ENSMAP_ERROR_VALUE, "the order of continuity is ", order, ", but must be -1, 0, 1 or 2.");
  }
  return {static_cast<int>(order), coordinates, bias == 0 ? std::nullopt : std::optional(bias), tension};
}

Index element_count(const ensmap_space &space) { return space.space.read()->mesh->element_count(); }

}  // namespace

ensmap_status ensmap_space_create(const ensmap_mesh *mesh, const char *use, int64_t components,
                                  ensmap_space **space) {
  return create(__func__, mesh, space, "space", [&] {
    if (components < 1 || components > max_components) {
      fail(components < 1 ? ENSMAP_ERROR_VALUE : ENSMAP_ERROR_LIMIT, "components is ", components,
           ", but must be 1 to ", max_components, ".");
    }
    SpaceData data(mesh->mesh.finished());
    data.components = static_cast<int>(components);
    if (use != nullptr && !trimmed(use).empty()) assign_default(data, *mesh->context->registry, use);
    return new ensmap_space{mesh->context, ensmap_space::Stages(std::move(data))};
  });
}

ensmap_status ensmap_space_destroy(ensmap_space *space) { return destroy(space); }

ensmap_status ensmap_space_set_bases(ensmap_space *space, const char *use, int64_t n_elements,
                                     const int64_t *elements) {
  return guarded(__func__, space, [&] {
    assign_named(*space, use, elements_argument(n_elements, elements, element_count(*space)));
  });
}

ensmap_status ensmap_space_set_group_bases(ensmap_space *space, const char *use, const char *group) {
  return guarded(__func__, space, [&] {
    const Group &found = space->space.read()->mesh->group(text_argument(group, "group"));
    if (found.of_faces)
      fail(ENSMAP_ERROR_NAME, "the group \"", group,
           "\" holds faces, but a basis needs a group of elements.");
    assign_named(*space, use, found.elements);
  });
}

ensmap_status ensmap_space_set_bases_by_handle(ensmap_space *space, const ensmap_basis *basis,
                                               int64_t n_elements, const int64_t *elements) {
  return guarded(__func__, space, [&] {
    const BasisPointer &chosen = required(basis, "basis").basis;
    SpaceData &data = space->space.open();
    assign(data, elements_argument(n_elements, elements, element_count(*space)), [&](Id element) {
      data.require_shape(element, *chosen);
      return chosen;
    });
  });
}

ensmap_status ensmap_space_set_continuity(ensmap_space *space, const char *group, int64_t order,
                                          ensmap_coordinates coordinates, double bias, double tension) {
  return guarded(__func__, space, [&] {
    space->space.open().add_rule(
        {continuity_argument(order, coordinates, bias, tension), std::nullopt, optional_text(group)});
  });
}

ensmap_status ensmap_space_set_continuity_between(ensmap_space *space, int64_t n_elements,
                                                  const int64_t *elements, int64_t order,
                                                  ensmap_coordinates coordinates, double bias,
                                                  double tension) {
  return guarded(__func__, space, [&] {
    SpaceData &data = space->space.open();
    const Continuity continuity = continuity_argument(order, coordinates, bias, tension);
    const std::vector<Id> ids = elements_argument(n_elements, elements, element_count(*space));
    if (ids.size() % 2 != 0)
      fail(ENSMAP_ERROR_SIZE, "elements has length ", n_elements, ", but pairs need an even length.");
    const std::size_t before = data.rules.size();
    try {
      for (std::size_t k = 0; k < ids.size(); k += 2)
        data.add_rule({continuity, std::array{ids[k], ids[k + 1]}, ""});
    } catch (...) {
      data.rules.resize(before);
      throw;
    }
  });
}

ensmap_status ensmap_space_finish(ensmap_space *space) {
  return guarded(__func__, space, [&] { space->space.finished(); });
}

ensmap_status ensmap_space_get_sizes(const ensmap_space *space, int64_t *n_elements, int64_t *components,
                                     int64_t *n_element_parameters) {
  return guarded(__func__, space, [&] {
    const Space &finished = *space->space.finished();
    optional_output(n_elements, finished.mesh().element_count());
    optional_output(components, finished.components());
    optional_output(n_element_parameters, finished.rows());
  });
}

ensmap_status ensmap_space_get_orders(const ensmap_space *space, int64_t *lowest, int64_t *highest) {
  return guarded(__func__, space, [&] {
    std::vector<int> orders = {0};  // First that of the interfaces which no rule names.
    const auto [lock, data] = space->space.read();
    for (const ContinuityRule &rule : data.rules) {
      (rule.between || !rule.group.empty() ? orders.emplace_back() : orders.front()) = rule.continuity.order;
    }
    optional_output(lowest, std::ranges::min(orders));
    optional_output(highest, std::ranges::max(orders));
  });
}

ensmap_status ensmap_space_get_starts(const ensmap_space *space, int64_t n_starts, int64_t *starts) {
  return guarded(__func__, space, [&] {
    const std::span out = array_argument(n_starts, starts, "starts", element_count(*space) + 1);
    const Space &finished = *space->space.finished();
    for (Index element = 0; element < n_starts; ++element) out[element] = label(finished.row(element));
  });
}

ensmap_status ensmap_space_get_basis(const ensmap_space *space, int64_t element, ensmap_basis **basis) {
  return create(__func__, space, basis, "basis", [&] {
    const Id id = index_argument(element, element_count(*space), "element");
    const SpaceData &data = space->space.finished()->data();
    return new ensmap_basis{space->context, data.bases[data.basis_of[id]]};
  });
}

ensmap_status ensmap_space_get_mesh(const ensmap_space *space, ensmap_mesh **mesh) {
  return create(__func__, space, mesh, "mesh", [&] {
    return new ensmap_mesh{space->context, ensmap_mesh::Stages(space->space.read()->mesh)};
  });
}
