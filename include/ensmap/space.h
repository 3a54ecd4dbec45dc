/** @file
 *  @brief The space: a basis for each element of a mesh, and the continuity between elements.
 *
 *  The space is the whole set of fields that satisfy its rules. It is finished, and can no longer change,
 *  once ensmap_space_finish() is called or anything is made from it. */
#ifndef ENSMAP_SPACE_H
#define ENSMAP_SPACE_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @brief Starts a C0 space on a mesh, and finishes that mesh.
 *  @param[in]  mesh       The mesh.
 *  @param[in]  use        The basis of every element that is not given another, such as "cubic-Lagrange":
 *                         one name, or one for each factor of the shape, separated by commas. Optional.
 *  @param[in]  components Values at a point, 1 to 1024. All components share the bases.
 *  @param[out] space      The new space; release it with ensmap_space_destroy().
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_NAME No basis has that name on any shape of the mesh. */
ENSMAP_API ensmap_status ensmap_space_create(const ensmap_mesh *mesh, const char *use, int64_t components,
                                             ensmap_space **space);

/** @brief Releases a space.
 *  @param[in] space May be NULL.
 *  @retval ENSMAP_OK Always. */
ENSMAP_API ensmap_status ensmap_space_destroy(ensmap_space *space);

/** @brief Gives some elements, of any shapes, the basis of a name, in place of the one they had.
 *  @param[in,out] space      An unfinished space.
 *  @param[in]     use        As in ensmap_space_create().
 *  @param[in]     n_elements Length of @p elements.
 *  @param[in]     elements   The elements.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_NAME  No basis has that name on the shape of one of the elements.
 *  @retval ENSMAP_ERROR_INDEX An element does not exist. */
ENSMAP_API ensmap_status ensmap_space_set_bases(ensmap_space *space, const char *use, int64_t n_elements,
                                                const int64_t *elements);

/** @brief Gives a group of elements the basis of a name, in place of the one they had.
 *  @param[in,out] space An unfinished space.
 *  @param[in]     use   As in ensmap_space_create().
 *  @param[in]     group The name of a group of elements.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_NAME There is no such group or basis. */
ENSMAP_API ensmap_status ensmap_space_set_group_bases(ensmap_space *space, const char *use,
                                                      const char *group);

/** @brief Gives some elements a basis that the caller holds, in place of the one they had.
 *  @param[in,out] space      An unfinished space.
 *  @param[in]     basis      A basis on the shape of all those elements.
 *  @param[in]     n_elements Length of @p elements.
 *  @param[in]     elements   The elements.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE An element has another shape. */
ENSMAP_API ensmap_status ensmap_space_set_bases_by_handle(ensmap_space *space, const ensmap_basis *basis,
                                                          int64_t n_elements, const int64_t *elements);

/** @brief Sets the continuity in a group, or on every interface that no other rule covers.
 *
 *  A rule for a pair outranks one for a group, and a later group an earlier one. Orders 1 and 2 hold across
 *  faces; elements that meet in less are only C0 there. In element coordinates the derivatives are taken
 *  along the local coordinate that crosses the face, from element a to element b, and
 *  u'_b = bias u'_a, u''_b = bias² u''_a + tension u'_a. Here a is the element with the lower number.
 *  @param[in,out] space       An unfinished space.
 *  @param[in]     group       A group of faces means those faces, a group of elements the interfaces among
 *                             them. NULL or empty means all the rest.
 *  @param[in]     order       -1 (none), 0, 1 or 2.
 *  @param[in]     coordinates What the derivatives are taken with respect to.
 *  @param[in]     bias        Positive, or 0 for the default: 1, or across a hanging face the ratio of the
 *                             sizes, b to a. Must be 0 except in element coordinates.
 *  @param[in]     tension     Must be 0 except in element coordinates.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE An option is out of range.
 *  @retval ENSMAP_ERROR_NAME  There is no such group. */
ENSMAP_API ensmap_status ensmap_space_set_continuity(ensmap_space *space, const char *group, int64_t order,
                                                     ensmap_coordinates coordinates, double bias,
                                                     double tension);

/** @brief Sets the continuity between pairs of elements, as ensmap_space_set_continuity() does in a group.
 *  Generating a map fails if the elements of a pair do not meet.
 *  @param[in,out] space       An unfinished space.
 *  @param[in]     n_elements  Length of @p elements: twice the number of pairs.
 *  @param[in]     elements    a, then b, for each pair.
 *  @param[in]     order       -1 (none), 0, 1 or 2.
 *  @param[in]     coordinates What the derivatives are taken with respect to.
 *  @param[in]     bias        Positive, or 0 for the default.
 *  @param[in]     tension     The tension.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE An option is out of range.
 *  @retval ENSMAP_ERROR_INDEX An element does not exist. */
ENSMAP_API ensmap_status ensmap_space_set_continuity_between(ensmap_space *space, int64_t n_elements,
                                                             const int64_t *elements, int64_t order,
                                                             ensmap_coordinates coordinates, double bias,
                                                             double tension);

/** @brief Finishes a space. Doing so again is harmless.
 *  @param[in,out] space The space.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_STATE An element has no basis. */
ENSMAP_API ensmap_status ensmap_space_finish(ensmap_space *space);

/** @brief The sizes of a space, which is finished. Each output is optional.
 *  @param[in]  space                The space.
 *  @param[out] n_elements           Elements of the mesh.
 *  @param[out] components           Values at a point.
 *  @param[out] n_element_parameters Element parameters in all: the rows of a map.
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_space_get_sizes(const ensmap_space *space, int64_t *n_elements,
                                                int64_t *components, int64_t *n_element_parameters);

/** @brief The range of the orders of continuity that a space asks for: that of the interfaces which no rule
 *  names, and those of its rules for groups and pairs. Each output is optional.
 *  @param[in]  space   The space.
 *  @param[out] lowest  The least, from -1 to 2.
 *  @param[out] highest The greatest.
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_space_get_orders(const ensmap_space *space, int64_t *lowest,
                                                 int64_t *highest);

/** @brief Where each element's parameters start. They run function by function, component fastest.
 *  @param[in]  space    The space, which is finished.
 *  @param[in]  n_starts Length of @p starts: the number of elements plus 1.
 *  @param[out] starts   The first row of each element, then one past the last row.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE The length is wrong. */
ENSMAP_API ensmap_status ensmap_space_get_starts(const ensmap_space *space, int64_t n_starts,
                                                 int64_t *starts);

/** @brief The basis of one element.
 *  @param[in]  space   The space, which is finished.
 *  @param[in]  element The element.
 *  @param[out] basis   A new handle; release it with ensmap_basis_destroy().
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_INDEX The element does not exist. */
ENSMAP_API ensmap_status ensmap_space_get_basis(const ensmap_space *space, int64_t element,
                                                ensmap_basis **basis);

/** @brief The mesh of a space.
 *  @param[in]  space The space.
 *  @param[out] mesh  A new handle to the finished mesh; release it with ensmap_mesh_destroy().
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_space_get_mesh(const ensmap_space *space, ensmap_mesh **mesh);

#ifdef __cplusplus
}
#endif
#endif
