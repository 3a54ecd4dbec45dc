/** @file
 *  @brief Refining a space by h, p or hp, carrying fields and constraints to it, and the adaptive loop.
 *
 *  The refined space holds every field of the coarse one. Hanging faces are known from the splitting, at any
 *  depth, and groups, periodicity and continuity carry over. An element whose degree is raised gets the
 *  Lagrange basis on Gauss-Lobatto nodes; the others keep their basis. */
#ifndef ENSMAP_ADAPT_H
#define ENSMAP_ADAPT_H

#include "form.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @brief A coarse space, a fine one, and where each fine element lies in its parent. It never changes. */
typedef struct ensmap_adaptation ensmap_adaptation;

/** @brief What is done to a marked element: one of ::ensmap_strategy_code. */
typedef int32_t ensmap_strategy;

/** @brief The values of ::ensmap_strategy. */
enum ensmap_strategy_code {
  ENSMAP_STRATEGY_H = 0, /**< It is split. */
  ENSMAP_STRATEGY_P = 1, /**< Its degree is raised by 1. */
  ENSMAP_STRATEGY_HP = 2 /**< Its degree is raised where the field looks smooth; elsewhere it is split. */
};

/** @brief Refines the elements that the caller lists. One may be in both lists.
 *  @param[in]  space          The coarse space, which is finished.
 *  @param[in]  n_split        Length of @p split.
 *  @param[in]  split          Elements to halve in every direction.
 *  @param[in]  n_raise_degree Length of @p raise_degree.
 *  @param[in]  raise_degree   Elements whose degree rises, by 1 for each time that they are listed.
 *  @param[out] adaptation     The new adaptation; release it with ensmap_adaptation_destroy().
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_INDEX An element does not exist.
 *  @retval ENSMAP_ERROR_LIMIT A degree would pass 20. */
ENSMAP_API ensmap_status ensmap_adaptation_create(const ensmap_space *space, int64_t n_split,
                                                  const int64_t *split, int64_t n_raise_degree,
                                                  const int64_t *raise_degree,
                                                  ensmap_adaptation **adaptation);

/** @brief Refines the fewest elements whose squared indicators make up a fraction of the sum (Dörfler).
 *  @param[in]  field      A field on the coarse space.
 *  @param[in]  n_elements Length of @p indicators; must equal the number of elements.
 *  @param[in]  indicators From ensmap_form_estimate_error(), or the caller's own; none negative.
 *  @param[in]  fraction   Above 0, at most 1; 0.5 is usual.
 *  @param[in]  strategy   What is done to those elements.
 *  @param[out] adaptation The new adaptation; release it with ensmap_adaptation_destroy().
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE An indicator or option is out of range. */
ENSMAP_API ensmap_status ensmap_adaptation_create_from_indicators(const ensmap_field *field,
                                                                  int64_t n_elements,
                                                                  const double *indicators, double fraction,
                                                                  ensmap_strategy strategy,
                                                                  ensmap_adaptation **adaptation);

/** @brief Releases an adaptation.
 *  @param[in] adaptation May be NULL.
 *  @retval ENSMAP_OK Always. */
ENSMAP_API ensmap_status ensmap_adaptation_destroy(ensmap_adaptation *adaptation);

/** @brief The fine space.
 *  @param[in]  adaptation The adaptation.
 *  @param[out] space      A new handle to the finished space; release it with ensmap_space_destroy().
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_adaptation_get_space(const ensmap_adaptation *adaptation,
                                                     ensmap_space **space);

/** @brief The coarse element that each fine one lies in.
 *  @param[in]  adaptation The adaptation.
 *  @param[in]  n_elements Length of @p parents; must equal the number of fine elements.
 *  @param[out] parents    The parents.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE The length is wrong. */
ENSMAP_API ensmap_status ensmap_adaptation_get_parents(const ensmap_adaptation *adaptation,
                                                       int64_t n_elements, int64_t *parents);

/** @brief States the same constraints and parameters on the fine space. A boundary function is called again,
 *  so it and its data must still be valid. The fine map has more freedom than the caller's parameters take
 *  up, so the library adds its own after them, unless the least norm was asked for.
 *  @param[in]  adaptation The adaptation.
 *  @param[in]  coarse     Constraints on the coarse space.
 *  @param[out] fine       The new constraints; release them with ensmap_constraints_destroy().
 *  @retval ENSMAP_OK                Done.
 *  @retval ENSMAP_ERROR_UNSUPPORTED Boundary data were given as values, or a term is an element parameter of
 *                                   a refined element. */
ENSMAP_API ensmap_status ensmap_adaptation_transfer_constraints(const ensmap_adaptation *adaptation,
                                                                const ensmap_constraints *coarse,
                                                                ensmap_constraints **fine);

/** @brief Carries a field to a map of the fine space. That is exact unless the map's constraints exclude the
 *  field, as boundary data do that the fine space follows more closely.
 *  @param[in]  adaptation The adaptation.
 *  @param[in]  coarse     A field on the coarse space.
 *  @param[in]  map        A map of the fine space, or of another on its mesh whose bases hold the coarse
 * ones.
 *  @param[out] fine       The new field; release it with ensmap_field_destroy().
 *  @param[out] mismatch   The largest change of an element parameter, relative to the largest parameter; the
 *                         field is the nearest in least squares. With NULL, the transfer must be exact.
 *  @retval ENSMAP_OK                 Done.
 *  @retval ENSMAP_ERROR_VALUE        The field or the map is on another space.
 *  @retval ENSMAP_ERROR_INCONSISTENT The transfer is not exact, and @p mismatch is NULL. */
ENSMAP_API ensmap_status ensmap_adaptation_transfer_field(const ensmap_adaptation *adaptation,
                                                          const ensmap_field *coarse, const ensmap_map *map,
                                                          ensmap_field **fine, double *mismatch);

/** @brief Estimates, element by element, the error in the flux k ∇u of a solution. The indicator weighs the
 *  residual of the equation by h / p, and the jumps and misfits of the flux on faces by its square root.
 *  @param[in]  form       A form without bending.
 *  @param[in]  field      Its solution.
 *  @param[in]  n_elements Length of @p indicators: the number of elements, or 0 to go without.
 *  @param[out] indicators One for each element.
 *  @param[out] estimate   The root of the sum of their squares; optional.
 *  @retval ENSMAP_OK                Done.
 *  @retval ENSMAP_ERROR_UNSUPPORTED The form has a bending term. */
ENSMAP_API ensmap_status ensmap_form_estimate_error(const ensmap_form *form, const ensmap_field *field,
                                                    int64_t n_elements, double *indicators, double *estimate);

/** @brief Solves, estimates and refines until the estimate is small enough or the space large enough. Compare
 *  @p estimate with @p tolerance to learn which.
 *  @param[in]  form           A symmetric form without bending.
 *  @param[in]  constraints    The starting space and its boundary conditions, which may be none. They are
 *                             carried as by ensmap_adaptation_transfer_constraints().
 *  @param[in]  strategy       What is done to marked elements.
 *  @param[in]  tolerance      The estimate at which to stop.
 *  @param[in]  max_parameters Stops at the first map with at least so many ensemble parameters.
 *  @param[out] field          The last solution; release it with ensmap_field_destroy().
 *  @param[out] estimate       Its estimate; optional.
 *  @param[out] steps          How often the space was refined; optional.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE An option is out of range; otherwise it fails as ensmap_form_solve() does. */
ENSMAP_API ensmap_status ensmap_form_solve_adaptively(const ensmap_form *form,
                                                      const ensmap_constraints *constraints,
                                                      ensmap_strategy strategy, double tolerance,
                                                      int64_t max_parameters, ensmap_field **field,
                                                      double *estimate, int64_t *steps);

#ifdef __cplusplus
}
#endif
#endif
