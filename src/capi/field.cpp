#include <ensmap/field.h>
#include <ensmap/geometry.h>
#include <ensmap/map.h>

#include <algorithm>

#include "capi/arguments.hpp"
#include "capi/handles.hpp"
#include "field/integrate.hpp"
#include "io/vtk/vtu.hpp"

using namespace ensmap;

namespace {

int gauss_argument(Index gauss) {
  if (gauss < 0 || gauss > max_gauss_points) {
    fail(ENSMAP_ERROR_VALUE, "the number of Gauss points is ", gauss, ", but must be 1 to ", max_gauss_points,
         ", or 0 to have it chosen.");
  }
  return static_cast<int>(gauss);
}

}  // namespace

ensmap_status ensmap_field_create(const ensmap_map *map, int64_t n_columns, int64_t n_ensemble,
                                  const double *ensemble, ensmap_field **field) {
  return create(__func__, map, field, "field", [&] {
    if (n_columns < 1 || n_columns > max_components) {
      fail(ENSMAP_ERROR_SIZE, "n_columns is ", n_columns, ", but must be 1 to ", max_components, ".");
    }
    const auto values = finite_array(n_ensemble, ensemble, "ensemble", map->map->columns() * n_columns);
    return new ensmap_field{map->context,
                            std::make_shared<const Field>(map->map, std::vector(values.begin(), values.end()),
                                                          static_cast<int>(n_columns))};
  });
}

ensmap_status ensmap_field_create_basis_function(const ensmap_map *map, int64_t parameter,
                                                 ensmap_field **field) {
  return create(__func__, map, field, "field", [&] {
    const Id column = index_argument(parameter, map->map->columns(), "ensemble parameter");
    return new ensmap_field{map->context, basis_function(map->map, column)};
  });
}

ensmap_status ensmap_field_destroy(ensmap_field *field) { return destroy(field); }

ensmap_status ensmap_field_get_sizes(const ensmap_field *field, int64_t *components, int64_t *dimension,
                                     int64_t *element_dimension, int64_t *n_columns, int64_t *n_ensemble) {
  return guarded(__func__, field, [&] {
    optional_output(components, field->field->components());
    optional_output(element_dimension, field->field->mesh().dimension());
    optional_output(dimension, field->field->mesh().space_dimension());
    optional_output(n_columns, field->field->columns());
    optional_output(n_ensemble, length(field->field->ensemble()));
  });
}

ensmap_status ensmap_field_get_ensemble(const ensmap_field *field, int64_t n_ensemble, double *ensemble) {
  return guarded(__func__, field, [&] {
    const std::span<const double> values = field->field->ensemble();
    std::ranges::copy(values, array_argument(n_ensemble, ensemble, "ensemble", length(values)).begin());
  });
}

ensmap_status ensmap_field_get_element_parameters(const ensmap_field *field, int64_t n_element,
                                                  double *element) {
  return guarded(__func__, field, [&] {
    const Field &own = *field->field;
    const auto result = array_argument(n_element, element, "element", own.map()->rows() * own.columns());
    std::ranges::copy(own.element_parameters(), result.begin());
  });
}

ensmap_status ensmap_field_get_map(const ensmap_field *field, ensmap_map **map) {
  return create(__func__, field, map, "map", [&] {
    return new ensmap_map{field->context, field->field->map()};
  });
}

ensmap_status ensmap_field_integrate(const ensmap_field *field, const char *group, int64_t gauss,
                                     int64_t n_integrals, double *integrals) {
  return guarded(__func__, field, [&] {
    const auto out = array_argument(n_integrals, integrals, "integrals", field->field->components());
    std::ranges::copy(integrate(*field->field, optional_text(group), gauss_argument(gauss)), out.begin());
  });
}

ensmap_status ensmap_mesh_measure(const ensmap_mesh *mesh, const char *group, int64_t gauss,
                                  double *measure) {
  return guarded(__func__, mesh, [&] {
    required(measure, "measure");
    const int points = gauss_argument(gauss);
    *measure = ensmap::measure(*mesh->mesh.finished(), optional_text(group), points);
  });
}

ensmap_status ensmap_map_get_support(const ensmap_map *map, int64_t parameter, int64_t capacity,
                                     int64_t *elements, int64_t *n_elements) {
  return guarded(__func__, map, [&] {
    const std::vector<Id> found =
        support(map->map, index_argument(parameter, map->map->columns(), "ensemble parameter"));
    if (capacity != 0) {
      if (capacity < length(found)) {
        fail(ENSMAP_ERROR_SIZE, "the support has ", length(found), " elements, but the capacity is ",
             capacity, ".");
      }
      std::ranges::transform(found, array_argument(capacity, elements, "elements").begin(), label);
    }
    optional_output(n_elements, length(found));
  });
}

ensmap_status ensmap_field_write_vtu(const ensmap_field *field, const char *path, const char *name) {
  return guarded(__func__, field, [&] {
    write_vtu(*field->field, name != nullptr && *name != '\0' ? name : "u", text_argument(path, "path"));
  });
}
