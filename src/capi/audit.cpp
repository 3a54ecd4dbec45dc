#include <ensmap/audit.h>

#include <algorithm>

#include "capi/arguments.hpp"
#include "capi/handles.hpp"

using namespace ensmap;

ensmap_status ensmap_audit_create(const ensmap_map *map, int64_t order, ensmap_audit **audit) {
  return create(__func__, map, audit, "audit", [&] {
    return new ensmap_audit{map->context, Audit::of_map(map->map, audit_order_argument(order))};
  });
}

ensmap_status ensmap_audit_create_from_field(const ensmap_field *field, int64_t order, ensmap_audit **audit) {
  return create(__func__, field, audit, "audit", [&] {
    return new ensmap_audit{field->context, Audit::of_field(*field->field, audit_order_argument(order))};
  });
}

ensmap_status ensmap_audit_destroy(ensmap_audit *audit) { return destroy(audit); }

ensmap_status ensmap_audit_get_figure(const ensmap_audit *audit, const char *name, double *value) {
  return guarded(__func__, audit, [&] {
    required(value, "value");
    *value = audit->audit.figure(text_argument(name, "name"));
  });
}

ensmap_status ensmap_audit_get_places(const ensmap_audit *audit, int64_t derivative, int64_t n_places,
                                      double *jumps, int64_t *contacts, int64_t *elements, double *local,
                                      int64_t *parameters) {
  return guarded(__func__, audit, [&] {
    const int order = audit_order_argument(derivative);
    if (n_places < 0 || n_places > length(audit->audit.places())) {
      fail(ENSMAP_ERROR_SIZE, n_places, " places are asked for, but the audit has ",
           audit->audit.places().size(), ".");
    }
    const std::vector<const AuditedPlace *> worst = audit->audit.worst(order, n_places);
    for (Index k = 0; k < n_places; ++k) {
      const Jump &jump = worst[k]->jumps[order];
      if (jumps != nullptr) jumps[k] = jump.size;
      if (contacts != nullptr) contacts[k] = worst[k]->contact;
      if (parameters != nullptr) parameters[k] = label(jump.parameter);
      for (Index side = 0; side < 2; ++side) {
        if (elements != nullptr) elements[2 * k + side] = label(worst[k]->elements[side]);
        if (local != nullptr) std::ranges::copy(jump.local[side], local + 6 * k + 3 * side);
      }
    }
  });
}

ensmap_status ensmap_audit_get_dependent(const ensmap_audit *audit, int64_t n_parameters,
                                         int64_t *parameters) {
  return guarded(__func__, audit, [&] {
    const std::vector<Id> &dependent = audit->audit.dependence().dependent;
    std::ranges::transform(
        dependent, array_argument(n_parameters, parameters, "parameters", length(dependent)).begin(), label);
  });
}
