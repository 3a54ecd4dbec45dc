/** @file
 *  @brief The functions of one element: finding a basis by name, defining one, and describing one.
 *
 *  A basis is immutable. Its functions are polynomials in the element's local coordinates. */
#ifndef ENSMAP_BASIS_H
#define ENSMAP_BASIS_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @brief Gives a name to a table of monomial coefficients, for use wherever a family's name would do.
 *
 *  A table in one variable serves on a line, and as a factor of other shapes; one in two or three variables
 *  serves on any shape, or run of factors, with that many. Defining a name again with the same table is
 *  harmless.
 *  @param[in,out] context        The context.
 *  @param[in]     name           Without commas. Letter case does not matter.
 *  @param[in]     variables      1 to 3.
 *  @param[in]     n_functions    Rows of the table, at most 2048.
 *  @param[in]     n_exponents    Length of @p exponents. In one variable, 0 stands for 1, x, x², ...
 *  @param[in]     exponents      @p variables powers, 0 to 20, for each monomial.
 *  @param[in]     n_coefficients Length of @p coefficients: the functions times the monomials.
 *  @param[in]     coefficients   Function after function, its coefficient of each monomial.
 *  @param[in]     n_denominators Length of @p denominators: 0, or @p n_coefficients.
 *  @param[in]     denominators   What to divide each coefficient by, so that a rational table is exact.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_NAME  The name stands for another table already.
 *  @retval ENSMAP_ERROR_VALUE The rows are dependent, or an entry is not finite. */
ENSMAP_API ensmap_status ensmap_context_define_basis(ensmap_context *context, const char *name,
                                                     int64_t variables, int64_t n_functions,
                                                     int64_t n_exponents, const int64_t *exponents,
                                                     int64_t n_coefficients, const double *coefficients,
                                                     int64_t n_denominators, const double *denominators);

/** @brief Gives a name to the table of a basis, as ensmap_context_define_basis() does, without rounding it.
 *  @param[in,out] context The context.
 *  @param[in]     name    Without commas.
 *  @param[in]     basis   The basis.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_NAME The name stands for another table already. */
ENSMAP_API ensmap_status ensmap_context_name_basis(ensmap_context *context, const char *name,
                                                   const ensmap_basis *basis);

/** @brief Finds a basis by name.
 *  @param[in]  context The context.
 *  @param[in]  use     One name, such as "cubic-Lagrange" or "Lagrange-4", or one for each factor of the
 *                      shape, separated by commas. The first factor's functions vary fastest.
 *  @param[in]  shape   The shape.
 *  @param[out] basis   The basis; release it with ensmap_basis_destroy().
 *  @retval ENSMAP_OK           Done.
 *  @retval ENSMAP_ERROR_NAME   No basis has that name on that shape.
 *  @retval ENSMAP_ERROR_PLUGIN A plugin's table is unusable. */
ENSMAP_API ensmap_status ensmap_basis_create(const ensmap_context *context, const char *use,
                                             ensmap_shape shape, ensmap_basis **basis);

/** @brief Makes the basis, of the same polynomials as another, whose parameters are values or derivatives at
 *  the caller's own points: Lagrange or Hermite interpolation at any nodes.
 *  @param[in]  basis         Gives the shape and the polynomials; at most 2048 functions.
 *  @param[in]  n_local       Length of @p local: the functions times the shape's dimension.
 *  @param[in]  local         Local coordinates, node after node.
 *  @param[in]  n_derivatives Length of @p derivatives: 0 for values alone, or @p n_local.
 *  @param[in]  derivatives   How often to differentiate along each local coordinate, node after node.
 *  @param[out] nodal         The new basis; release it with ensmap_basis_destroy().
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE The nodes do not determine a polynomial, as when two coincide. */
ENSMAP_API ensmap_status ensmap_basis_create_nodal(const ensmap_basis *basis, int64_t n_local,
                                                   const double *local, int64_t n_derivatives,
                                                   const int64_t *derivatives, ensmap_basis **nodal);

/** @brief Releases a basis.
 *  @param[in] basis May be NULL.
 *  @retval ENSMAP_OK Always. */
ENSMAP_API ensmap_status ensmap_basis_destroy(ensmap_basis *basis);

/** @brief The shape and sizes of a basis. Each output is optional.
 *  @param[in]  basis             The basis.
 *  @param[out] shape             Its shape; a pyramid's is the hexahedron.
 *  @param[out] element_dimension Local coordinates.
 *  @param[out] n_functions       Functions.
 *  @param[out] n_monomials       Columns of its table.
 *  @param[out] degree            The highest total degree on any one factor of the shape.
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_basis_get_sizes(const ensmap_basis *basis, ensmap_shape *shape,
                                                int64_t *element_dimension, int64_t *n_functions,
                                                int64_t *n_monomials, int64_t *degree);

/** @brief The name of a basis, for people to read.
 *  @param[in]  basis    The basis.
 *  @param[in]  capacity Bytes that @p text can hold, or 0 to ask for the length alone.
 *  @param[out] text     The name.
 *  @param[out] length   Its length; optional.
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_basis_get_name(const ensmap_basis *basis, int64_t capacity, char *text,
                                               int64_t *length);

/** @brief The monomial coefficients of a basis, rounded to doubles. At high degree, summing them loses digits
 *  that the library's own evaluation keeps.
 *  @param[in]  basis          The basis.
 *  @param[in]  n_exponents    Length of @p exponents: the monomials times the dimension, or 0.
 *  @param[out] exponents      The powers of each monomial; that of x varies fastest.
 *  @param[in]  n_coefficients Length of @p coefficients: the functions times the monomials.
 *  @param[out] coefficients   Function after function, its coefficient of each monomial.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE A length is wrong. */
ENSMAP_API ensmap_status ensmap_basis_get_table(const ensmap_basis *basis, int64_t n_exponents,
                                                int64_t *exponents, int64_t n_coefficients,
                                                double *coefficients);

/** @brief Where each function lives: the vertex, edge, face or interior on which it is not zero, if it is
 * zero on every such part that does not contain that one. This is read from the table.
 *  @param[in]  basis        The basis.
 *  @param[in]  n_dimensions Length of @p dimensions: the number of functions.
 *  @param[out] dimensions   0 for a vertex, 1 for an edge and so on; -1 for a function with no one home.
 *  @param[in]  n_vertices   Length of @p vertices: the number of functions.
 *  @param[out] vertices     The home's vertices as a sum: 1 for the shape's first, 2 for its second, 4 for
 *                           its third and so on; 0 for a function with no one home.
 *  @retval ENSMAP_OK         Done.
 *  @retval ENSMAP_ERROR_SIZE A length is wrong. */
ENSMAP_API ensmap_status ensmap_basis_get_homes(const ensmap_basis *basis, int64_t n_dimensions,
                                                int64_t *dimensions, int64_t n_vertices, int64_t *vertices);

/** @brief Two properties of a basis. Each output is optional.
 *  @param[in]  basis       The basis.
 *  @param[out] sums_to_one 1 if the functions sum to 1 everywhere, else 0.
 *  @param[out] condition   The most by which a relative change in the parameters (2-norm) and the relative
 *                          change in the field (L2 norm on the element) can differ: the square root of the
 *                          mass matrix's condition number. An orthonormal basis has 1.
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_basis_get_properties(const ensmap_basis *basis, int64_t *sums_to_one,
                                                     double *condition);

/** @brief Tabulates every function of a basis, in n local coordinates, at points that may lie outside the
 *  element. The results run point by point, then direction by direction, function fastest. Each is left out
 *  by giving it the length 0.
 *  @param[in]  basis       The basis.
 *  @param[in]  n_local     Length of @p local: n for each point.
 *  @param[in]  local       Local coordinates.
 *  @param[in]  n_values    Length of @p values: the points times the functions.
 *  @param[out] values      The values.
 *  @param[in]  n_gradients Length of @p gradients: n for each value.
 *  @param[out] gradients   The first derivatives.
 *  @param[in]  n_hessians  Length of @p hessians: n² for each value.
 *  @param[out] hessians    The second derivatives.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_SIZE  A length is wrong.
 *  @retval ENSMAP_ERROR_VALUE A coordinate is not finite. */
ENSMAP_API ensmap_status ensmap_basis_tabulate(const ensmap_basis *basis, int64_t n_local,
                                               const double *local, int64_t n_values, double *values,
                                               int64_t n_gradients, double *gradients, int64_t n_hessians,
                                               double *hessians);

#ifdef __cplusplus
}
#endif
#endif
