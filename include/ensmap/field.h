/** @file
 *  @brief Fields: a map with values of its ensemble parameters, evaluated at arrays of points.
 *
 *  Points and results run point after point. For each point there is one value for each component, one
 *  gradient of d numbers for each component, and one symmetric d × d Hessian for each component. In element
 *  coordinates d is the dimension of the elements; in global coordinates it is that of space. Each of the
 *  three results is left out by giving it the length 0.
 *
 *  Global derivatives are Cartesian in every coordinate system. On a curve or surface they are tangential:
 *  the gradient is a tangent vector and the Hessian the covariant one. They are NaN at a point where the
 *  element's Jacobian is singular, such as a pole.
 *
 *  A field never changes, so many threads may use one at once. */
#ifndef ENSMAP_FIELD_H
#define ENSMAP_FIELD_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @brief Makes the field u = ν U + u_c.
 *
 *  With several columns, each is a U of its own, so that one scalar map carries a vector field. The field has
 *  @p n_columns components for each component of the space, column fastest.
 *  @param[in]  map        A map with a mesh.
 *  @param[in]  n_columns  Values for each ensemble parameter; usually 1.
 *  @param[in]  n_ensemble Length of @p ensemble: the map's ensemble parameters times @p n_columns.
 *  @param[in]  ensemble   U, parameter after parameter, column fastest.
 *  @param[out] field      The new field; release it with ensmap_field_destroy().
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_SIZE  The length is wrong, or there would be more than 1024 components.
 *  @retval ENSMAP_ERROR_VALUE An entry of U is not finite.
 *  @retval ENSMAP_ERROR_STATE The map has no mesh. */
ENSMAP_API ensmap_status ensmap_field_create(const ensmap_map *map, int64_t n_columns, int64_t n_ensemble,
                                             const double *ensemble, ensmap_field **field);

/** @brief Makes one ensemble basis function: the field whose element parameters are one column of ν, without
 *  u_c.
 *  @param[in]  map       A map with a mesh.
 *  @param[in]  parameter The ensemble parameter.
 *  @param[out] field     The new field; release it with ensmap_field_destroy().
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_INDEX The parameter does not exist.
 *  @retval ENSMAP_ERROR_STATE The map has no mesh. */
ENSMAP_API ensmap_status ensmap_field_create_basis_function(const ensmap_map *map, int64_t parameter,
                                                            ensmap_field **field);

/** @brief Releases a field.
 *  @param[in] field May be NULL.
 *  @retval ENSMAP_OK Always. */
ENSMAP_API ensmap_status ensmap_field_destroy(ensmap_field *field);

/** @brief The sizes of a field. Each output is optional.
 *  @param[in]  field             The field.
 *  @param[out] components        Values at a point.
 *  @param[out] dimension         Global coordinates of a point; 0 if the mesh has none.
 *  @param[out] element_dimension Local coordinates of a point.
 *  @param[out] n_columns         Values for each ensemble parameter.
 *  @param[out] n_ensemble        The length of U.
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_field_get_sizes(const ensmap_field *field, int64_t *components,
                                                int64_t *dimension, int64_t *element_dimension,
                                                int64_t *n_columns, int64_t *n_ensemble);

/** @brief Copies out U.
 *  @param[in]  field      The field.
 *  @param[in]  n_ensemble Length of @p ensemble, as ensmap_field_get_sizes() gives it.
 *  @param[out] ensemble   U, parameter after parameter, column fastest.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE The length is wrong. */
ENSMAP_API ensmap_status ensmap_field_get_ensemble(const ensmap_field *field, int64_t n_ensemble,
                                                   double *ensemble);

/** @brief The element parameters u of a field: after a conversion, its control points or monomial
 * coefficients.
 *  @param[in]  field     The field.
 *  @param[in]  n_element Length of @p element: the rows of its map times its columns.
 *  @param[out] element   Row after row, column fastest.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE The length is wrong. */
ENSMAP_API ensmap_status ensmap_field_get_element_parameters(const ensmap_field *field, int64_t n_element,
                                                             double *element);

/** @brief The map of a field.
 *  @param[in]  field The field.
 *  @param[out] map   A new handle; release it with ensmap_map_destroy().
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_field_get_map(const ensmap_field *field, ensmap_map **map);

/** @brief Evaluates a field at points given by element and local coordinates: all in one element, or
 *  scattered in any order. It is fastest when the points of an element follow each other.
 *  @param[in]  field       The field.
 *  @param[in]  coordinates What the derivatives are taken with respect to: global or element coordinates.
 *  @param[in]  n_elements  Length of @p elements: 1, or the number of points.
 *  @param[in]  elements    The element of all the points, or of each.
 *  @param[in]  n_local     Length of @p local: the points times the dimension of the elements.
 *  @param[in]  local       Local coordinates.
 *  @param[in]  n_values    Length of @p values: the points times the components, or 0.
 *  @param[out] values      The values.
 *  @param[in]  n_gradients Length of @p gradients: d for each value, or 0.
 *  @param[out] gradients   The gradients.
 *  @param[in]  n_hessians  Length of @p hessians: d² for each value, or 0.
 *  @param[out] hessians    The Hessians.
 *  @retval ENSMAP_OK             Done.
 *  @retval ENSMAP_ERROR_SIZE     A length is wrong.
 *  @retval ENSMAP_ERROR_INDEX    An element does not exist.
 *  @retval ENSMAP_ERROR_VALUE    A coordinate is not finite.
 *  @retval ENSMAP_ERROR_GEOMETRY A point is more than 1e-6 outside its element, or a global derivative is
 *                                wanted in a flat element. */
ENSMAP_API ensmap_status ensmap_field_evaluate(const ensmap_field *field, ensmap_coordinates coordinates,
                                               int64_t n_elements, const int64_t *elements, int64_t n_local,
                                               const double *local, int64_t n_values, double *values,
                                               int64_t n_gradients, double *gradients, int64_t n_hessians,
                                               double *hessians);

/** @brief Evaluates a field at the same local points in each of some elements, as for quadrature. The results
 *  run element by element. It fails as ensmap_field_evaluate() does.
 *  @param[in]  field       The field.
 *  @param[in]  coordinates What the derivatives are taken with respect to: global or element coordinates.
 *  @param[in]  n_elements  The number of elements.
 *  @param[in]  elements    The elements; optional, NULL meaning the first @p n_elements of the mesh.
 *  @param[in]  n_local     Length of @p local: the points of one element times the dimension.
 *  @param[in]  local       Local coordinates.
 *  @param[in]  n_values    Length of @p values: elements times points times components, or 0.
 *  @param[out] values      The values.
 *  @param[in]  n_gradients Length of @p gradients: d for each value, or 0.
 *  @param[out] gradients   The gradients.
 *  @param[in]  n_hessians  Length of @p hessians: d² for each value, or 0.
 *  @param[out] hessians    The Hessians.
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_field_evaluate_in_each(const ensmap_field *field,
                                                       ensmap_coordinates coordinates, int64_t n_elements,
                                                       const int64_t *elements, int64_t n_local,
                                                       const double *local, int64_t n_values, double *values,
                                                       int64_t n_gradients, double *gradients,
                                                       int64_t n_hessians, double *hessians);

/** @brief Evaluates a field and its global derivatives at points in space, whose elements it finds.
 *
 *  Nothing is extrapolated. A point outside the mesh but within @p reach of it takes the results of the
 *  nearest point of the mesh; one farther away gets NaN, and is counted in @p n_outside.
 *  Unlike other calls, this one may have written part of its arrays when it runs out of memory.
 *  @param[in]  field       The field.
 *  @param[in]  reach       A distance: 0 for points in the mesh alone, up to infinity.
 *  @param[in]  n_positions Length of @p positions: the points times the dimension of space.
 *  @param[in]  positions   Cartesian coordinates.
 *  @param[in]  n_values    Length of @p values: the points times the components, or 0.
 *  @param[out] values      The values.
 *  @param[in]  n_gradients Length of @p gradients: d for each value, or 0.
 *  @param[out] gradients   The gradients.
 *  @param[in]  n_hessians  Length of @p hessians: d² for each value, or 0.
 *  @param[out] hessians    The Hessians.
 *  @param[in]  n_distances Length of @p distances: the points, or 0.
 *  @param[out] distances   How far each point is from the mesh; exactly 0 for one in it.
 *  @param[out] n_outside   How many points are beyond reach.
 *  @retval ENSMAP_OK          Done, even if points are outside.
 *  @retval ENSMAP_ERROR_SIZE  A length is wrong.
 *  @retval ENSMAP_ERROR_VALUE A coordinate is not finite, or the reach is negative.
 *  @retval ENSMAP_ERROR_STATE The mesh has no coordinates. */
ENSMAP_API ensmap_status ensmap_field_evaluate_at(const ensmap_field *field, double reach,
                                                  int64_t n_positions, const double *positions,
                                                  int64_t n_values, double *values, int64_t n_gradients,
                                                  double *gradients, int64_t n_hessians, double *hessians,
                                                  int64_t n_distances, double *distances, int64_t *n_outside);

/** @brief Integrates each component of a field over length, area or volume.
 *  @param[in]  field       The field.
 *  @param[in]  group       A group of elements or of faces, or "all" for the boundary; optional, NULL or
 *                          empty meaning every element.
 *  @param[in]  gauss       Gauss points along each direction, 1 to 64; or 0 for enough to be exact where the
 *                          integrand is a polynomial, and a few more where it is not.
 *  @param[in]  n_integrals Length of @p integrals: the components.
 *  @param[out] integrals   The integrals.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_NAME  There is no such group.
 *  @retval ENSMAP_ERROR_STATE The mesh has no coordinates. */
ENSMAP_API ensmap_status ensmap_field_integrate(const ensmap_field *field, const char *group, int64_t gauss,
                                                int64_t n_integrals, double *integrals);

/** @brief Writes a field as a VTK unstructured grid (.vtu) of Lagrange cells of each element's degree.
 *  The file appears whole or not at all.
 *  @param[in] field The field.
 *  @param[in] path  The file.
 *  @param[in] name  The name of the values in the file; optional, NULL or empty meaning "u".
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_FILE  The file cannot be written.
 *  @retval ENSMAP_ERROR_STATE The mesh has no coordinates. */
ENSMAP_API ensmap_status ensmap_field_write_vtu(const ensmap_field *field, const char *path,
                                                const char *name);

/** @brief The vector instructions that evaluation uses on this processor, such as "AVX3" (AVX-512) or "AVX2".
 *  @param[in]  capacity Room in @p text, or 0 to ask for the length.
 *  @param[out] text     Their name.
 *  @param[out] length   Its length; optional.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE The capacity is too small. */
ENSMAP_API ensmap_status ensmap_vector_target(int64_t capacity, char *text, int64_t *length);

#ifdef __cplusplus
}
#endif
#endif
