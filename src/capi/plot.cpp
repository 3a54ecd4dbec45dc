#include <ensmap/plot.h>

#include <cmath>

#include "capi/arguments.hpp"
#include "capi/handles.hpp"
#include "plot/page.hpp"

using namespace ensmap;

struct ensmap_plot {
  static constexpr const char *noun = "plot";
  ContextPointer context;
  plot::Page page;
};

ensmap_status ensmap_plot_create(const ensmap_context *context, ensmap_plot **plot) {
  return create(__func__, context, plot, "plot", [&] { return new ensmap_plot{context->context, {}}; });
}

ensmap_status ensmap_plot_destroy(ensmap_plot *plot) { return destroy(plot); }

ensmap_status ensmap_plot_set_view(ensmap_plot *plot, double azimuth, double elevation) {
  return guarded(__func__, plot, [&] {
    if (!std::isfinite(azimuth) || !std::isfinite(elevation)) {
      fail(ENSMAP_ERROR_VALUE, "the angles are ", azimuth, " and ", elevation, ", but must be finite.");
    }
    plot->page.view = {azimuth, elevation};
  });
}

ensmap_status ensmap_plot_add_field(ensmap_plot *plot, const ensmap_field *field, int64_t component,
                                    const char *title) {
  return guarded(__func__, plot, [&] {
    const FieldPointer &drawn = required(field, "the field").field;
    plot->page.add_field(drawn, index_argument(component, drawn->components(), "component"),
                         optional_text(title));
  });
}

ensmap_status ensmap_plot_add_shape(ensmap_plot *plot, const ensmap_field *field, const char *title) {
  return guarded(__func__, plot,
                 [&] { plot->page.add_shape(*required(field, "the field").field, optional_text(title)); });
}

ensmap_status ensmap_plot_add_space(ensmap_plot *plot, const ensmap_space *space, const char *title) {
  return guarded(__func__, plot, [&] {
    plot->page.add_space(*required(space, "the space").space.finished(), optional_text(title));
  });
}

ensmap_status ensmap_plot_add_basis_functions(ensmap_plot *plot, const ensmap_map *map, int64_t n_parameters,
                                              const int64_t *parameters, const char *title) {
  return guarded(__func__, plot, [&] {
    const MapPointer &drawn = required(map, "the map").map;
    if (n_parameters < 1 || n_parameters > plot::most_functions) {
      fail(n_parameters < 1 ? ENSMAP_ERROR_SIZE : ENSMAP_ERROR_LIMIT, "there are ", n_parameters,
           " basis functions to draw, but there must be 1 to ", plot::most_functions, ".");
    }
    const auto given = array_argument(n_parameters, parameters, "parameters");
    plot->page.add_basis_functions(drawn, index_arguments(given, drawn->columns(), "ensemble parameter"),
                                   optional_text(title));
  });
}

ensmap_status ensmap_plot_add_sparsity(ensmap_plot *plot, const ensmap_map *map, const char *title) {
  return guarded(__func__, plot, [&] {
    plot->page.add(plot::sparsity_panel(required(map, "the map").map), optional_text(title));
  });
}

ensmap_status ensmap_plot_add_points(ensmap_plot *plot, int64_t dimension, int64_t n_positions,
                                     const double *positions) {
  return guarded(__func__, plot, [&] {
    if (dimension < 2 || dimension > 3)
      fail(ENSMAP_ERROR_VALUE, "the dimension is ", dimension, ", but must be 2 or 3.");
    const auto given = points_argument(n_positions, positions, "positions", dimension);
    require_finite(given, "positions");
    plot->page.add_points(static_cast<int>(dimension), given);
  });
}

ensmap_status ensmap_plot_write_svg(const ensmap_plot *plot, const char *path) {
  return guarded(__func__, plot, [&] { plot->page.write(text_argument(path, "path")); });
}
