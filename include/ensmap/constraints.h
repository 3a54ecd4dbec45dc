/** @file
 *  @brief The caller's own equations on a space: ensemble parameters, constraints and boundary conditions,
 *  and what to do when they determine too little or too much.
 *
 *  A parameter says U_i = Σ terms, and a constraint Σ terms = c. A term is a weight times a value or a
 *  derivative at a point, or times one element parameter. Parameters and constraints are numbered
 *  separately, and each exists once it has a term. The calls that add terms share these arguments:
 *
 *  - `equations` holds the parameter or constraint that each term is added to. With NULL each term makes a
 *    new one, after those that exist.
 *  - `components` holds each term's component, and `weights` its weight. NULL means the first, and 1.
 *  - `derivatives` holds how often to differentiate along each direction: nothing for values, one set for
 *    all the terms, or a set for each. In element coordinates the directions are the element's. In global
 *    coordinates they are those of space, on a surface for the derivatives within it; a curve in the plane or
 *    in space has one, its arc length.
 *
 *  Continuity always holds exactly. The handle stays open after ensmap_map_create(), which only reads it. */
#ifndef ENSMAP_CONSTRAINTS_H
#define ENSMAP_CONSTRAINTS_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @brief What an equation is for: one of ::ensmap_role_code. */
typedef int32_t ensmap_role;

/** @brief The values of ::ensmap_role. */
enum ensmap_role_code {
  ENSMAP_ROLE_PARAMETER = 0, /**< The sum of its terms is an ensemble parameter. */
  ENSMAP_ROLE_CONSTRAINT = 1 /**< The sum of its terms equals a constant. */
};

/** @brief How the equations are solved: one of ::ensmap_method_code. */
typedef int32_t ensmap_method;

/** @brief The values of ::ensmap_method. All but the first need parameters, and suit small systems. */
enum ensmap_method_code {
  ENSMAP_METHOD_AUTO = 0,             /**< Block by block, each with the cheapest method that can do it. */
  ENSMAP_METHOD_LU = 1,               /**< Sparse LU: for square systems that are not singular. */
  ENSMAP_METHOD_NORMAL_EQUATIONS = 2, /**< Sparse Cholesky: for systems that leave no freedom. */
  ENSMAP_METHOD_QR = 3,               /**< Sparse QR: for any system. */
  ENSMAP_METHOD_SVD = 4               /**< Dense singular value decomposition: for any small system. */
};

/** @brief What to do with freedoms that the parameters leave: one of ::ensmap_underdetermined_code. */
typedef int32_t ensmap_underdetermined;

/** @brief The values of ::ensmap_underdetermined. */
enum ensmap_underdetermined_code {
  ENSMAP_UNDERDETERMINED_ERROR = 0,         /**< Fail, saying how many there are and where. */
  ENSMAP_UNDERDETERMINED_MINIMUM_NORM = 1,  /**< Take the least 2-norm of the element parameters. */
  ENSMAP_UNDERDETERMINED_ADD_PARAMETERS = 2 /**< Append parameters of the library's choice. */
};

/** @brief What to do with equations that conflict: one of ::ensmap_inconsistent_code. */
typedef int32_t ensmap_inconsistent;

/** @brief The values of ::ensmap_inconsistent. */
enum ensmap_inconsistent_code {
  ENSMAP_INCONSISTENT_ERROR = 0,        /**< Fail, naming a smallest set that conflicts. */
  ENSMAP_INCONSISTENT_LEAST_SQUARES = 1 /**< Miss them by the least sum of squares, weighted as written. */
};

/** @brief Starts an empty set of equations on a space, and finishes that space.
 *  @param[in]  space       The space.
 *  @param[out] constraints The new set; release it with ensmap_constraints_destroy().
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_constraints_create(const ensmap_space *space,
                                                   ensmap_constraints **constraints);

/** @brief Releases a set of equations.
 *  @param[in] constraints May be NULL.
 *  @retval ENSMAP_OK Always. */
ENSMAP_API ensmap_status ensmap_constraints_destroy(ensmap_constraints *constraints);

/** @brief Adds terms that are values or derivatives at local coordinates of elements.
 *  @param[in,out] constraints   The set.
 *  @param[in]     role          Whether the terms belong to parameters or to constraints.
 *  @param[in]     n_terms       Length of @p equations, @p elements, @p components and @p weights.
 *  @param[in]     equations     The equation of each term; optional.
 *  @param[in]     elements      The element of each term.
 *  @param[in]     components    The component of each term; optional.
 *  @param[in]     weights       The weight of each term; optional.
 *  @param[in]     n_local       Length of @p local: @p n_terms times the dimension of the elements.
 *  @param[in]     local         Local coordinates, term after term. Outside its element a term extrapolates.
 *  @param[in]     n_derivatives Length of @p derivatives: 0, the directions, or @p n_terms times the
 *                               directions.
 *  @param[in]     derivatives   How often to differentiate along each direction.
 *  @param[in]     coordinates   What the derivatives are taken with respect to: global or element.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_SIZE  A length is wrong.
 *  @retval ENSMAP_ERROR_INDEX An equation, element or component is out of range.
 *  @retval ENSMAP_ERROR_VALUE A number is not finite, or an order is negative. */
ENSMAP_API ensmap_status ensmap_constraints_add_local_terms(
    ensmap_constraints *constraints, ensmap_role role, int64_t n_terms, const int64_t *equations,
    const int64_t *elements, const int64_t *components, const double *weights, int64_t n_local,
    const double *local, int64_t n_derivatives, const int64_t *derivatives, ensmap_coordinates coordinates);

/** @brief Adds terms that are values or derivatives at global positions, whose elements are found by search.
 *  Where elements meet and the quantity jumps, use ensmap_constraints_add_local_terms() to choose the side.
 *  @param[in,out] constraints   The set.
 *  @param[in]     role          Whether the terms belong to parameters or to constraints.
 *  @param[in]     n_terms       Length of @p equations, @p components and @p weights.
 *  @param[in]     equations     The equation of each term; optional.
 *  @param[in]     components    The component of each term; optional.
 *  @param[in]     weights       The weight of each term; optional.
 *  @param[in]     n_positions   Length of @p positions: @p n_terms times the dimension of space.
 *  @param[in]     positions     Cartesian coordinates, term after term.
 *  @param[in]     n_derivatives Length of @p derivatives: 0, the directions, or @p n_terms times the
 *                               directions.
 *  @param[in]     derivatives   How often to differentiate along each direction.
 *  @param[in]     coordinates   What the derivatives are taken with respect to: global or element.
 *  @retval ENSMAP_OK             Done.
 *  @retval ENSMAP_ERROR_SIZE     A length is wrong.
 *  @retval ENSMAP_ERROR_GEOMETRY A position is outside the mesh. */
ENSMAP_API ensmap_status ensmap_constraints_add_position_terms(
    ensmap_constraints *constraints, ensmap_role role, int64_t n_terms, const int64_t *equations,
    const int64_t *components, const double *weights, int64_t n_positions, const double *positions,
    int64_t n_derivatives, const int64_t *derivatives, ensmap_coordinates coordinates);

/** @brief Adds terms that are single element parameters.
 *  @param[in,out] constraints The set.
 *  @param[in]     role        Whether the terms belong to parameters or to constraints.
 *  @param[in]     n_terms     Length of each array.
 *  @param[in]     equations   The equation of each term; optional.
 *  @param[in]     elements    The element of each term.
 *  @param[in]     components  The component of each term; optional.
 *  @param[in]     weights     The weight of each term; optional.
 *  @param[in]     functions   The function of the element's basis whose coefficient each term is.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_INDEX An equation, element, component or function is out of range. */
ENSMAP_API ensmap_status ensmap_constraints_add_element_terms(
    ensmap_constraints *constraints, ensmap_role role, int64_t n_terms, const int64_t *equations,
    const int64_t *elements, const int64_t *components, const double *weights, const int64_t *functions);

/** @brief Sets what consecutive constraints equal, which is 0 until then.
 *  @param[in,out] constraints The set.
 *  @param[in]     first       The first of those constraints.
 *  @param[in]     n_constants Length of @p constants.
 *  @param[in]     constants   One for each constraint.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_INDEX One of the constraints does not exist yet. */
ENSMAP_API ensmap_status ensmap_constraints_set_constants(ensmap_constraints *constraints, int64_t first,
                                                          int64_t n_constants, const double *constants);

/** @brief Names a parameter or constraint, for messages and for ensmap_map_get_parameter_name().
 *  @param[in,out] constraints The set.
 *  @param[in]     role        Which of the two it is.
 *  @param[in]     equation    Its number.
 *  @param[in]     name        The name.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_INDEX It does not exist yet. */
ENSMAP_API ensmap_status ensmap_constraints_set_name(ensmap_constraints *constraints, ensmap_role role,
                                                     int64_t equation, const char *name);

/** @brief How many equations of each kind there are. Each output is optional.
 *  @param[in]  constraints   The set.
 *  @param[out] n_parameters  Parameters.
 *  @param[out] n_constraints Constraints.
 *  @param[out] n_conditions  Boundary conditions.
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_constraints_get_sizes(const ensmap_constraints *constraints,
                                                      int64_t *n_parameters, int64_t *n_constraints,
                                                      int64_t *n_conditions);

/** @brief Chooses how the equations are solved. The defaults are the options numbered 0.
 *  @param[in,out] constraints     The set.
 *  @param[in]     method          The method.
 *  @param[in]     underdetermined What to do with freedoms that the parameters leave. Without parameters
 *                                 the library chooses them all, and this has no effect.
 *  @param[in]     inconsistent    What to do with equations that conflict.
 *  @param[in]     tolerance       From 1e-15 to 1e-3, or 0 for the context's.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE An option is out of range. */
ENSMAP_API ensmap_status ensmap_constraints_set_solve(ensmap_constraints *constraints, ensmap_method method,
                                                      ensmap_underdetermined underdetermined,
                                                      ensmap_inconsistent inconsistent, double tolerance);

/** @brief Adds the boundary condition u = value, with the normal derivatives up to an order vanishing.
 *  @param[in,out] constraints  The set.
 *  @param[in]     name         For messages; optional.
 *  @param[in]     group        A group of faces, or of elements for their faces on the boundary. NULL, empty
 *                              or "all" means every face that is joined to nothing.
 *  @param[in]     n_components Length of @p components; 0 for all of them.
 *  @param[in]     components   The components that are held.
 *  @param[in]     order        0, 1 (clamped) or 2.
 *  @param[in]     value        The constant, which holds exactly.
 *  @param[out]    condition    The condition's number, for giving it data in place of a constant; optional.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_NAME There is no such group. */
ENSMAP_API ensmap_status ensmap_constraints_add_boundary_value(ensmap_constraints *constraints,
                                                               const char *name, const char *group,
                                                               int64_t n_components,
                                                               const int64_t *components, int64_t order,
                                                               double value, int64_t *condition);

/** @brief Adds the boundary condition ∂u/∂n = value, where n is the outward unit normal.
 *  @param[in,out] constraints  The set.
 *  @param[in]     name         For messages; optional.
 *  @param[in]     group        As in ensmap_constraints_add_boundary_value().
 *  @param[in]     n_components Length of @p components; 0 for all of them.
 *  @param[in]     components   The components that are held.
 *  @param[in]     value        The constant. Unless it is 0 it is fitted, as data are.
 *  @param[out]    condition    The condition's number; optional.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_NAME There is no such group. */
ENSMAP_API ensmap_status ensmap_constraints_add_boundary_derivative(ensmap_constraints *constraints,
                                                                    const char *name, const char *group,
                                                                    int64_t n_components,
                                                                    const int64_t *components, double value,
                                                                    int64_t *condition);

/** @brief Adds the boundary condition Σ weights[i] u_i = value on a fixed combination of the components.
 *  @param[in,out] constraints The set.
 *  @param[in]     name        For messages; optional.
 *  @param[in]     group       As in ensmap_constraints_add_boundary_value().
 *  @param[in]     n_weights   Length of @p weights; must equal the number of components.
 *  @param[in]     weights     Not all 0.
 *  @param[in]     value       The constant, which holds exactly.
 *  @param[out]    condition   The condition's number; optional.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE The length is wrong. */
ENSMAP_API ensmap_status ensmap_constraints_add_boundary_combination(ensmap_constraints *constraints,
                                                                     const char *name, const char *group,
                                                                     int64_t n_weights, const double *weights,
                                                                     double value, int64_t *condition);

/** @brief Adds a sliding wall, u·n = 0, for a field whose leading components are a Cartesian vector.
 *
 *  On a flat wall it holds exactly. On a curved or faceted one it holds at the nodes of each face, with the
 *  mean normal of the faces that share the node. Faces whose normals differ there by more than the corner
 *  angle each keep their own, so the field cannot slide round a corner, but can along an edge.
 *  @param[in,out] constraints  The set.
 *  @param[in]     name         For messages; optional.
 *  @param[in]     group        As in ensmap_constraints_add_boundary_value().
 *  @param[in]     corner_angle In degrees, from 0 to below 90; 40 suits most meshes.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE The field has fewer components than space has dimensions. */
ENSMAP_API ensmap_status ensmap_constraints_add_sliding_wall(ensmap_constraints *constraints,
                                                             const char *name, const char *group,
                                                             double corner_angle);

/** @brief The points at which a boundary condition takes its data: the nodes of each face in turn.
 *  @param[in]  constraints The set.
 *  @param[in]  condition   The condition.
 *  @param[in]  capacity    Room in @p positions and in @p normals, or 0 to ask for the count alone.
 *  @param[out] positions   Cartesian coordinates, point after point; optional.
 *  @param[out] normals     The outward unit normal at each point; optional.
 *  @param[out] n_points    How many there are; optional.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_SIZE  The capacity is too small.
 *  @retval ENSMAP_ERROR_STATE The mesh has no coordinates, or the condition is a sliding wall. */
ENSMAP_API ensmap_status ensmap_constraints_get_boundary_points(const ensmap_constraints *constraints,
                                                                int64_t condition, int64_t capacity,
                                                                double *positions, double *normals,
                                                                int64_t *n_points);

/** @brief Gives a boundary condition data in place of its constant.
 *
 *  u_c is their least-squares fit within the continuous space, so data never conflict. Whatever the space
 *  holds is reproduced, and matching Lagrange elements interpolate at their nodes.
 *  @param[in,out] constraints The set.
 *  @param[in]     condition   The condition.
 *  @param[in]     n_values    Length of @p values: the points times the components held (1 for a
 * combination).
 *  @param[in]     values      At the points of ensmap_constraints_get_boundary_points(), component fastest.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_SIZE  The length is wrong.
 *  @retval ENSMAP_ERROR_VALUE A value is not finite. */
ENSMAP_API ensmap_status ensmap_constraints_set_boundary_values(ensmap_constraints *constraints,
                                                                int64_t condition, int64_t n_values,
                                                                const double *values);

/** @brief As ensmap_constraints_set_boundary_values(), with a function that is called now. Only
 *  adaptive refinement calls it again.
 *  @param[in,out] constraints The set.
 *  @param[in]     condition   The condition.
 *  @param[in]     function    Gives one value for each component held (one in all for a combination).
 *  @param[in]     data        Passed to @p function; optional.
 *  @retval ENSMAP_OK             Done.
 *  @retval ENSMAP_ERROR_CALLBACK The function failed.
 *  @retval ENSMAP_ERROR_VALUE    It gave a value that is not finite. */
ENSMAP_API ensmap_status ensmap_constraints_set_boundary_function(ensmap_constraints *constraints,
                                                                  int64_t condition, ensmap_function function,
                                                                  void *data);

#ifdef __cplusplus
}
#endif
#endif
