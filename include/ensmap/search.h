/** @file
 *  @brief From Cartesian positions to elements and local coordinates, and back.
 *
 *  These functions finish the mesh, which must have coordinates. The first search builds a spatial index,
 *  which the mesh keeps. They use the context's threads, and their results do not depend on how many. */
#ifndef ENSMAP_SEARCH_H
#define ENSMAP_SEARCH_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @brief The Cartesian positions of points of elements.
 *  @param[in]  mesh          The mesh.
 *  @param[in]  n_points      Length of @p elements.
 *  @param[in]  elements      Each point's element.
 *  @param[in]  n_local       Length of @p local: points × the elements' dimension.
 *  @param[in]  local         Local coordinates, point after point.
 *  @param[in]  n_coordinates Length of @p positions: points × the coordinates of a vertex.
 *  @param[out] positions     Point after point.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_INDEX An element does not exist.
 *  @retval ENSMAP_ERROR_STATE The mesh has no coordinates. */
ENSMAP_API ensmap_status ensmap_mesh_get_positions(const ensmap_mesh *mesh, int64_t n_points,
                                                   const int64_t *elements, int64_t n_local,
                                                   const double *local, int64_t n_coordinates,
                                                   double *positions);

/** @brief Finds the element and local coordinates of points.
 *
 *  A point on a face, at a vertex or at a pole is found in one of the elements that hold it. A point further
 *  from the mesh than rounding, or 1e-9 of an element, is outside: its element is one less than the index
 *  base, its local coordinates are NaN, and its distance says how far it is.
 *  @param[in]  mesh          The mesh.
 *  @param[in]  n_coordinates Length of @p positions: points × the coordinates of a vertex.
 *  @param[in]  positions     Cartesian coordinates, point after point.
 *  @param[in]  n_points      Length of @p elements.
 *  @param[out] elements      Each point's element.
 *  @param[in]  n_local       Length of @p local: points × the elements' dimension.
 *  @param[out] local         Local coordinates, point after point.
 *  @param[in]  n_distances   Length of @p distances: the number of points, or 0 to go without.
 *  @param[out] distances     Each point's distance from the mesh; 0 for one that is found.
 *  @param[out] n_outside     How many are outside; optional.
 *  @retval ENSMAP_OK          Done, whether or not all were found.
 *  @retval ENSMAP_ERROR_VALUE A coordinate is not finite, or past 1e100.
 *  @retval ENSMAP_ERROR_STATE The mesh has no coordinates. */
ENSMAP_API ensmap_status ensmap_mesh_find_points(const ensmap_mesh *mesh, int64_t n_coordinates,
                                                 const double *positions, int64_t n_points, int64_t *elements,
                                                 int64_t n_local, double *local, int64_t n_distances,
                                                 double *distances, int64_t *n_outside);

/** @brief Finds the point of a mesh, of its boundary or of a group that is nearest to each of some points.
 *  @param[in]     mesh          The mesh: a curve, a surface or a solid.
 *  @param[in]     group         A group of elements or of faces, or "all" for the whole boundary. NULL or
 *                               empty means every element; optional.
 *  @param[in]     guessed       1 if @p elements and @p local come in holding guesses, such as the answers on
 *                               a mesh that has since moved; otherwise 0. A good guess saves time, and a
 *                               bad one does no harm.
 *  @param[in]     n_coordinates Length of @p positions: points × the coordinates of a vertex.
 *  @param[in]     positions     Cartesian coordinates, point after point.
 *  @param[in]     n_points      Length of @p elements.
 *  @param[in,out] elements      The element of each nearest point.
 *  @param[in]     n_local       Length of @p local: points × the elements' dimension.
 *  @param[in,out] local         Their local coordinates in those elements, point after point.
 *  @param[in]     n_distances   Length of @p distances: the number of points, or 0 to go without.
 *  @param[out]    distances     How far each is.
 *  @retval ENSMAP_OK             Done.
 *  @retval ENSMAP_ERROR_NAME     There is no such group.
 *  @retval ENSMAP_ERROR_GEOMETRY The group or boundary is empty.
 *  @retval ENSMAP_ERROR_STATE    The mesh has no coordinates. */
ENSMAP_API ensmap_status ensmap_mesh_find_nearest(const ensmap_mesh *mesh, const char *group, int64_t guessed,
                                                  int64_t n_coordinates, const double *positions,
                                                  int64_t n_points, int64_t *elements, int64_t n_local,
                                                  double *local, int64_t n_distances, double *distances);

#ifdef __cplusplus
}
#endif
#endif
