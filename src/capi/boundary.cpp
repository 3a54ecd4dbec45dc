#include <ensmap/constraints.h>

#include <algorithm>

#include "capi/arguments.hpp"
#include "capi/handles.hpp"

using namespace ensmap;

namespace {

using Kind = BoundaryCondition::Kind;

BoundaryCondition condition_of(Kind kind, const char *name, const char *group, double constant) {
  BoundaryCondition condition;
  condition.kind = kind;
  condition.name = optional_text(name);
  condition.group = optional_text(group);
  condition.constant = constant;
  return condition;
}

std::vector<int> components_argument(const Space &space, Index count, const Index *components) {
  return index_arguments(array_argument(count, components, "components"), space.components(), "component");
}

void add(ensmap_constraints &handle, BoundaryCondition condition, Index *number) {
  check(*handle.space, condition);
  handle.constraints.boundary.push_back(std::move(condition));
  optional_output(number, label(length(handle.constraints.boundary) - 1));
}

template <class Handle>
auto &condition_argument(Handle &handle, Index condition) {
  auto &all = handle.constraints.boundary;
  return all[index_argument(condition, length(all), "boundary condition")];
}

}  // namespace

ensmap_status ensmap_constraints_add_boundary_value(ensmap_constraints *constraints, const char *name,
                                                    const char *group, int64_t n_components,
                                                    const int64_t *components, int64_t order, double value,
                                                    int64_t *condition) {
  return guarded(__func__, constraints, [&] {
    BoundaryCondition made = condition_of(Kind::value, name, group, value);
    made.components = components_argument(*constraints->space, n_components, components);
    made.order = static_cast<int>(std::clamp(order, -max_count, max_count));
    add(*constraints, std::move(made), condition);
  });
}

ensmap_status ensmap_constraints_add_boundary_derivative(ensmap_constraints *constraints, const char *name,
                                                         const char *group, int64_t n_components,
                                                         const int64_t *components, double value,
                                                         int64_t *condition) {
  return guarded(__func__, constraints, [&] {
    BoundaryCondition made = condition_of(Kind::normal_derivative, name, group, value);
    made.components = components_argument(*constraints->space, n_components, components);
    add(*constraints, std::move(made), condition);
  });
}

ensmap_status ensmap_constraints_add_boundary_combination(ensmap_constraints *constraints, const char *name,
                                                          const char *group, int64_t n_weights,
                                                          const double *weights, double value,
                                                          int64_t *condition) {
  return guarded(__func__, constraints, [&] {
    BoundaryCondition made = condition_of(Kind::combination, name, group, value);
    const auto given = finite_array(n_weights, weights, "weights", constraints->space->components());
    made.weights.assign(given.begin(), given.end());
    add(*constraints, std::move(made), condition);
  });
}

ensmap_status ensmap_constraints_add_sliding_wall(ensmap_constraints *constraints, const char *name,
                                                  const char *group, double corner_angle) {
  return guarded(__func__, constraints, [&] {
    BoundaryCondition made = condition_of(Kind::sliding, name, group, 0);
    made.corner_angle = corner_angle;
    add(*constraints, std::move(made), nullptr);
  });
}

ensmap_status ensmap_constraints_get_boundary_points(const ensmap_constraints *constraints, int64_t condition,
                                                     int64_t capacity, double *positions, double *normals,
                                                     int64_t *n_points) {
  return guarded(__func__, constraints, [&] {
    const Space &space = *constraints->space;
    const BoundaryPoints found = boundary_points(space, condition_argument(*constraints, condition),
                                                 capacity != 0 && normals != nullptr);
    if (capacity != 0) {
      if (capacity < length(found.positions)) {
        fail(ENSMAP_ERROR_SIZE, "the points need a capacity of ", found.positions.size(), ", but it is ",
             capacity, ".");
      }
      if (positions != nullptr) std::ranges::copy(found.positions, positions);
      if (normals != nullptr) std::ranges::copy(found.normals, normals);
    }
    optional_output(n_points, length(found.positions) / space.mesh().space_dimension());
  });
}

ensmap_status ensmap_constraints_set_boundary_values(ensmap_constraints *constraints, int64_t condition,
                                                     int64_t n_values, const double *values) {
  return guarded(__func__, constraints, [&] {
    const Space &space = *constraints->space;
    BoundaryCondition &changed = condition_argument(*constraints, condition);
    const Index coordinates = length(boundary_points(space, changed).positions);
    const auto given = finite_array(n_values, values, "values",
                                    coordinates / space.mesh().space_dimension() * changed.width(space));
    changed.data = std::vector<double>(given.begin(), given.end());
    changed.function = nullptr;
  });
}

ensmap_status ensmap_constraints_set_boundary_function(ensmap_constraints *constraints, int64_t condition,
                                                       ensmap_function function, void *data) {
  return guarded(__func__, constraints, [&] {
    BoundaryCondition &changed = condition_argument(*constraints, condition);
    changed.data = sample_boundary(*constraints->space, changed, &required(function, "function"), data);
    changed.function = function;
    changed.function_data = data;
  });
}
