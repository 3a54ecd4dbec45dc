/** @file
 *  @brief Pictures of fields, basis functions, meshes and maps, as SVG.
 *
 *  A plot is a page of panels, laid out in the order in which they are added. Surfaces in space, and the
 *  boundaries of solids, are drawn in parallel projection. Every title is optional. */
#ifndef ENSMAP_PLOT_H
#define ENSMAP_PLOT_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ensmap_plot ensmap_plot; /**< A page of pictures. */

/** @brief Starts an empty plot.
 *  @param[in]  context The context.
 *  @param[out] plot    The new plot; release it with ensmap_plot_destroy().
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_plot_create(const ensmap_context *context, ensmap_plot **plot);

/** @brief Releases a plot.
 *  @param[in] plot May be NULL.
 *  @retval ENSMAP_OK Always. */
ENSMAP_API ensmap_status ensmap_plot_destroy(ensmap_plot *plot);

/** @brief Sets the direction from which the panels that follow see space; z points up.
 *  @param[in,out] plot      The plot.
 *  @param[in]     azimuth   Degrees from the x axis towards the y axis; -60 at first.
 *  @param[in]     elevation Degrees above the xy plane; 25 at first.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE An angle is not finite. */
ENSMAP_API ensmap_status ensmap_plot_set_view(ensmap_plot *plot, double azimuth, double elevation);

/** @brief Adds a panel with one component of a field: its graph over a line, or else its contours in colour
 *  over the mesh.
 *  @param[in,out] plot      The plot.
 *  @param[in]     field     The field.
 *  @param[in]     component The component.
 *  @param[in]     title     The panel's title; optional.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_INDEX The component does not exist.
 *  @retval ENSMAP_ERROR_STATE The mesh has no coordinates. */
ENSMAP_API ensmap_status ensmap_plot_add_field(ensmap_plot *plot, const ensmap_field *field,
                                               int64_t component, const char *title);

/** @brief Adds a panel with the curve, surface or solid whose Cartesian coordinates are a field's components.
 *  @param[in,out] plot  The plot.
 *  @param[in]     field A field of 2 or 3 components.
 *  @param[in]     title The panel's title; optional.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE The field has another number of components. */
ENSMAP_API ensmap_status ensmap_plot_add_shape(ensmap_plot *plot, const ensmap_field *field,
                                               const char *title);

/** @brief Adds a panel with the mesh of a space, coloured by each element's degree.
 *  @param[in,out] plot  The plot.
 *  @param[in]     space The space, which is finished.
 *  @param[in]     title The panel's title; optional.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_STATE The mesh has no coordinates. */
ENSMAP_API ensmap_status ensmap_plot_add_space(ensmap_plot *plot, const ensmap_space *space,
                                               const char *title);

/** @brief Adds ensemble basis functions: over a line one panel with all their graphs, or else a panel for
 *  each. Of a function with several components, the largest is drawn.
 *  @param[in,out] plot         The plot.
 *  @param[in]     map          A map with a mesh.
 *  @param[in]     n_parameters Length of @p parameters, 1 to 64.
 *  @param[in]     parameters   Their ensemble parameters.
 *  @param[in]     title        Their title; optional.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_INDEX A parameter does not exist.
 *  @retval ENSMAP_ERROR_LIMIT There are too many. */
ENSMAP_API ensmap_status ensmap_plot_add_basis_functions(ensmap_plot *plot, const ensmap_map *map,
                                                         int64_t n_parameters, const int64_t *parameters,
                                                         const char *title);

/** @brief Adds a panel that shows where ν is not zero; a small map shows its entries.
 *  @param[in,out] plot  The plot.
 *  @param[in]     map   The map, with or without a mesh.
 *  @param[in]     title The panel's title; optional.
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_plot_add_sparsity(ensmap_plot *plot, const ensmap_map *map,
                                                  const char *title);

/** @brief Marks points, such as the data of a fit, in the last panel.
 *  @param[in,out] plot        The plot.
 *  @param[in]     dimension   Coordinates of a point, 2 or 3; on a graph, the position and the value.
 *  @param[in]     n_positions Length of @p positions.
 *  @param[in]     positions   Cartesian coordinates, point after point.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_STATE There is no panel, or the last shows sparsity. */
ENSMAP_API ensmap_status ensmap_plot_add_points(ensmap_plot *plot, int64_t dimension, int64_t n_positions,
                                                const double *positions);

/** @brief Writes a plot as SVG. The file appears whole or not at all.
 *  @param[in] plot The plot.
 *  @param[in] path The file.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_STATE The plot has no panel.
 *  @retval ENSMAP_ERROR_FILE  The file cannot be written. */
ENSMAP_API ensmap_status ensmap_plot_write_svg(const ensmap_plot *plot, const char *path);

#ifdef __cplusplus
}
#endif
#endif
