/** @file
 *  @brief The library's own matrices and loads, and solving with them: Poisson's equation, plates and more.
 *
 *  A form is a sum of terms, a(u, v) = l(v). It names groups but no mesh, so one form serves every space of a
 *  refinement. Matrix terms act on each component alike. Derivatives are in space; on a curve or surface they
 *  are those along it. Dirichlet values and periodicity are not terms: they belong to the map. */
#ifndef ENSMAP_FORM_H
#define ENSMAP_FORM_H

#include "assembly.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @brief The terms of a linear equation in weak form. */
typedef struct ensmap_form ensmap_form;

/** @brief A kind of term: one of ::ensmap_integral_code. */
typedef int32_t ensmap_integral;

/** @brief The values of ::ensmap_integral, with their coefficients; d is the number of coordinates. */
enum ensmap_integral_code {
  ENSMAP_INTEGRAL_MASS = 0,      /**< ∫ c u v over elements: c. */
  ENSMAP_INTEGRAL_STIFFNESS = 1, /**< ∫ ∇v · k ∇u over elements: k, or the d × d tensor k by rows. */
  ENSMAP_INTEGRAL_BENDING = 2, /**< ∫ D ((1 - μ) ∇∇u : ∇∇v + μ Δu Δv) over elements: D, or D and μ. */
  ENSMAP_INTEGRAL_SOURCE = 3,     /**< ∫ f v over elements: f for each component. */
  ENSMAP_INTEGRAL_ROBIN = 4,      /**< ∫ h u v over faces: h. */
  ENSMAP_INTEGRAL_FLUX = 5,       /**< ∫ g v over faces: g for each component. */
  ENSMAP_INTEGRAL_FLUX_VECTOR = 6 /**< ∫ (q · n) v over faces, n pointing out: q for each component. */
};

/** @brief Makes a form without terms.
 *  @param[in]  context The context.
 *  @param[out] form    The new form; release it with ensmap_form_destroy().
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_form_create(const ensmap_context *context, ensmap_form **form);

/** @brief Releases a form.
 *  @param[in] form May be NULL.
 *  @retval ENSMAP_OK Always. */
ENSMAP_API ensmap_status ensmap_form_destroy(ensmap_form *form);

/** @brief Adds a term with a constant coefficient.
 *  @param[in,out] form     The form.
 *  @param[in]     integral The kind of term.
 *  @param[in]     group    The elements or faces to integrate over. NULL or empty means every element, or the
 *                          whole boundary. A face between two elements counts once, as a face of the first.
 *  @param[in]     n_values Length of @p values.
 *  @param[in]     values   The coefficient.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE The kind is unknown, or a value is not finite. */
ENSMAP_API ensmap_status ensmap_form_add_constant(ensmap_form *form, ensmap_integral integral,
                                                  const char *group, int64_t n_values, const double *values);

/** @brief Adds a term whose coefficient is a function of position.
 *  @param[in,out] form     The form.
 *  @param[in]     integral The kind of term.
 *  @param[in]     group    As in ensmap_form_add_constant().
 *  @param[in]     width    How many numbers the function gives at a point.
 *  @param[in]     function The coefficient. It is called whenever the form is used.
 *  @param[in]     data     Passed to @p function; optional.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE The kind is unknown. */
ENSMAP_API ensmap_status ensmap_form_add_function(ensmap_form *form, ensmap_integral integral,
                                                  const char *group, int64_t width, ensmap_function function,
                                                  void *data);

/** @brief Sets the Gauss rule. With n points it is exact to degree 2 n - 1.
 *  @param[in,out] form  The form.
 *  @param[in]     gauss Points along each direction, 1 to 64. The default, 0, takes the element's degree plus
 *                       that of its geometry, and one more where a coefficient is a function.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE Any other count. */
ENSMAP_API ensmap_status ensmap_form_set_quadrature(ensmap_form *form, int64_t gauss);

/** @brief Computes the matrices and loads of a run of elements.
 *  @param[in]  form       The form.
 *  @param[in]  space      The space, which is finished.
 *  @param[in]  first      The first element.
 *  @param[in]  n_elements How many elements.
 *  @param[in]  n_matrices Length of @p matrices, or 0 to go without.
 *  @param[out] matrices   Their matrices by rows, packed one after another; v picks the row.
 *  @param[in]  n_loads    Length of @p loads, or 0 to go without.
 *  @param[out] loads      Their loads, one after another.
 *  @retval ENSMAP_OK             Done.
 *  @retval ENSMAP_ERROR_SIZE     A length is wrong, or a coefficient has the wrong number of values.
 *  @retval ENSMAP_ERROR_NAME     The mesh lacks a group.
 *  @retval ENSMAP_ERROR_GEOMETRY An element is flat or folded. */
ENSMAP_API ensmap_status ensmap_form_integrate(const ensmap_form *form, const ensmap_space *space,
                                               int64_t first, int64_t n_elements, int64_t n_matrices,
                                               double *matrices, int64_t n_loads, double *loads);

/** @brief Adds the form to A and F, as ensmap_assembler_add_elements() would for every element.
 *  @param[in]     form       The form.
 *  @param[in]     assembler  From ensmap_assembler_create().
 *  @param[in]     n_entries  Length of @p values: the entries of the pattern, or 0 to go without A.
 *  @param[in,out] values     The entries of A, in the order of the pattern.
 *  @param[in]     n_ensemble Length of @p load: the rows of A, or 0 to go without F.
 *  @param[in,out] load       F.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE A length is wrong; otherwise it fails as ensmap_form_integrate() does. */
ENSMAP_API ensmap_status ensmap_form_assemble(const ensmap_form *form, const ensmap_assembler *assembler,
                                              int64_t n_entries, double *values, int64_t n_ensemble,
                                              double *load);

/** @brief Computes A x without storing any matrix. A factored map is not expanded.
 *  @param[in]  form       The form.
 *  @param[in]  map        A map with a mesh.
 *  @param[in]  n_ensemble Length of @p x and @p product; must equal the columns of ν.
 *  @param[in]  x          The vector.
 *  @param[out] product    A x.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE A length is wrong; otherwise it fails as ensmap_form_integrate() does. */
ENSMAP_API ensmap_status ensmap_form_multiply(const ensmap_form *form, const ensmap_map *map,
                                              int64_t n_ensemble, const double *x, double *product);

/** @brief Solves A U = F by sparse Cholesky factorisation.
 *
 *  Where a connected piece of the mesh leaves a constant undetermined, as in the pure Neumann problem, the
 *  solution has mean zero there. Its sources and fluxes must then balance. An imbalance of up to 5% of their
 *  magnitude, as quadrature or a polygonal boundary may cause, is removed as a uniform source, with a warning
 *  to the log if it is above 1e-6.
 *  @param[in]  form  A symmetric form.
 *  @param[in]  map   A map with a mesh.
 *  @param[out] field The solution; release it with ensmap_field_destroy().
 *  @retval ENSMAP_OK                    Done.
 *  @retval ENSMAP_ERROR_UNDERDETERMINED A is singular in another way, or not positive definite.
 *  @retval ENSMAP_ERROR_INCONSISTENT    Sources and fluxes do not balance.
 *  @retval ENSMAP_ERROR_UNSUPPORTED     A tensor coefficient is not symmetric. */
ENSMAP_API ensmap_status ensmap_form_solve(const ensmap_form *form, const ensmap_map *map,
                                           ensmap_field **field);

/** @brief Measures how far a field is from a function, over all components. Each output is optional.
 *  @param[in]  field    The field.
 *  @param[in]  exact    The function; with NULL it is 0.
 *  @param[in]  gradient Its gradient, component after component; with NULL it is 0. Used for @p h1 alone.
 *  @param[in]  data     Passed to both; optional.
 *  @param[out] l2       The L2 norm of the difference.
 *  @param[out] h1       The L2 norm of the difference of the gradients.
 *  @param[out] largest  The largest difference at a Gauss point.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_NULL  @p h1 is wanted and @p exact is given, but @p gradient is not.
 *  @retval ENSMAP_ERROR_VALUE A function gave a value that is not finite. */
ENSMAP_API ensmap_status ensmap_field_measure_error(const ensmap_field *field, ensmap_function exact,
                                                    ensmap_function gradient, void *data, double *l2,
                                                    double *h1, double *largest);

#ifdef __cplusplus
}
#endif
#endif
