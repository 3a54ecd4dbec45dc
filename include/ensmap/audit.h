/** @file
 *  @brief The audit: how far the fields of any map jump between elements, and whether its parameters are
 *  independent.
 *
 *  An audit samples the elements' polynomials on both sides of each place where they meet. It uses none of
 *  the equations that generate a map, so it checks a generated map as well as one made elsewhere.
 *
 *  The slope is the derivative across the interface. It is taken along the local coordinates, with bias and
 *  tension, where the space asks for that; otherwise it is by distance along the normal to the face within
 *  each element. For the coordinates of a surface its jump is thus 2 sin(θ/2) at a kink of angle θ.
 *
 *  The audit of a map tries every ensemble basis function, and u_c. Its jumps have no unit: they are
 *  divided by the size of that function, and derivatives are per width of the narrower element. The audit of
 *  a field gives the length of the jump in its components, in the units of the field and the mesh. */
#ifndef ENSMAP_AUDIT_H
#define ENSMAP_AUDIT_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ensmap_audit ensmap_audit; /**< The findings of an audit. */

/** @brief How elements meet at an audited place: one of ::ensmap_contact_code. */
typedef int32_t ensmap_contact;

/** @brief The values of ::ensmap_contact. At the last three only the value is compared. */
enum ensmap_contact_code {
  ENSMAP_CONTACT_FACE = 0,     /**< Two faces that match. */
  ENSMAP_CONTACT_HANGING = 1,  /**< A face that covers part of another. */
  ENSMAP_CONTACT_PERIODIC = 2, /**< Faces that a periodic motion joins. */
  ENSMAP_CONTACT_EDGE = 3,     /**< An edge of solids that no chain of faces joins there. */
  ENSMAP_CONTACT_VERTEX = 4,   /**< A vertex of elements that no chain of faces joins there. */
  ENSMAP_CONTACT_COLLAPSED = 5 /**< Points of one element that coincide, as at a pole. */
};

/** @brief Audits every field that a map can give.
 *  @param[in]  map   A map with a mesh.
 *  @param[in]  order The highest derivative to compare on every face, 0 to 2. Those that the space asks for
 *                    are compared in any case. Without coordinates, derivatives are local.
 *  @param[out] audit The findings; release them with ensmap_audit_destroy().
 *  @retval ENSMAP_OK          Done, whatever was found.
 *  @retval ENSMAP_ERROR_STATE The map has no mesh.
 *  @retval ENSMAP_ERROR_VALUE The order is out of range. */
ENSMAP_API ensmap_status ensmap_audit_create(const ensmap_map *map, int64_t order, ensmap_audit **audit);

/** @brief Audits one field, and the independence of its map's parameters.
 *  @param[in]  field The field.
 *  @param[in]  order As in ensmap_audit_create().
 *  @param[out] audit The findings; release them with ensmap_audit_destroy().
 *  @retval ENSMAP_OK          Done, whatever was found.
 *  @retval ENSMAP_ERROR_VALUE The order is out of range. */
ENSMAP_API ensmap_status ensmap_audit_create_from_field(const ensmap_field *field, int64_t order,
                                                        ensmap_audit **audit);

/** @brief Releases an audit.
 *  @param[in] audit May be NULL.
 *  @retval ENSMAP_OK Always. */
ENSMAP_API ensmap_status ensmap_audit_destroy(ensmap_audit *audit);

/** @brief One figure of an audit.
 *
 *  | name | meaning |
 *  |---|---|
 *  | `violation` | the largest jump that the space's continuity forbids; rounding error for a sound map |
 *  | `value_jump`, `slope_jump`, `curvature_jump` | the largest jump in derivative 0, 1 or 2 that was seen |
 *  | `interfaces` | pairs of faces that meet |
 *  | `places` | those, and the contacts at edges, at vertices and within collapsed elements |
 *  | `parameters` | ensemble parameters |
 *  | `dependent_parameters` | by how many they exceed the rank of ν; 0 if they are independent |
 *  | `rank_margin` | the smallest quantity taken as nonzero over the largest taken as zero, for that rank |
 *
 *  @param[in]  audit The audit.
 *  @param[in]  name  One of those names.
 *  @param[out] value The figure.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_NAME  There is no such figure.
 *  @retval ENSMAP_ERROR_LIMIT The rank was asked of a factored map that is too large to expand. */
ENSMAP_API ensmap_status ensmap_audit_get_figure(const ensmap_audit *audit, const char *name, double *value);

/** @brief The places with the largest jumps in one derivative, worst first. Each output is optional.
 *  @param[in]  audit      The audit.
 *  @param[in]  derivative 0 for the value, 1 for the slope, 2 for the second derivative.
 *  @param[in]  n_places   How many places to give, up to the figure `places`.
 *  @param[out] jumps      For each place, its largest jump; 0 where that derivative was not compared.
 *  @param[out] contacts   For each place, an ::ensmap_contact_code.
 *  @param[out] elements   For each place, its two elements; a collapsed one is given twice.
 *  @param[out] local      For each place, three local coordinates in each element, of the worst point.
 *  @param[out] parameters For each place, the ensemble parameter whose function jumps most. It is one below
 *                         the index base for u_c, for a field, and where nothing jumps.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_SIZE  There are fewer places.
 *  @retval ENSMAP_ERROR_VALUE The derivative is out of range. */
ENSMAP_API ensmap_status ensmap_audit_get_places(const ensmap_audit *audit, int64_t derivative,
                                                 int64_t n_places, double *jumps, int64_t *contacts,
                                                 int64_t *elements, double *local, int64_t *parameters);

/** @brief Ensemble parameters whose functions are combinations of the others, which are independent.
 *  @param[in]  audit        The audit.
 *  @param[in]  n_parameters Length of @p parameters: the figure `dependent_parameters`.
 *  @param[out] parameters   Those parameters, ascending.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE The length is wrong. */
ENSMAP_API ensmap_status ensmap_audit_get_dependent(const ensmap_audit *audit, int64_t n_parameters,
                                                    int64_t *parameters);

#ifdef __cplusplus
}
#endif
#endif
