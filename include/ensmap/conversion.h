/** @file
 *  @brief Changing basis: of one element, of a whole map, or of a field.
 *
 *  Where the new basis holds the old functions the change is exact. Where it does not, each function is
 *  replaced by the nearest one that it holds, and the error says how near that is. */
#ifndef ENSMAP_CONVERSION_H
#define ENSMAP_CONVERSION_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @brief How the distance between two polynomials is measured: one of ::ensmap_inner_product_code. */
typedef int32_t ensmap_inner_product;

/** @brief The values of ::ensmap_inner_product. */
enum ensmap_inner_product_code {
  ENSMAP_INNER_PRODUCT_L2 = 0,      /**< The integral of the product over the reference element. */
  ENSMAP_INNER_PRODUCT_MONOMIAL = 1 /**< That in which the monomials are orthonormal. */
};

/** @brief The matrix T that turns the parameters of one basis into those of another, u' = T u.
 *  @param[in]  basis         The old basis.
 *  @param[in]  target        The new one, in as many coordinates. Its shape is the reference element.
 *  @param[in]  inner_product For the projection, if one is needed.
 *  @param[in]  n_matrix      Length of @p matrix: the new functions times the old.
 *  @param[out] matrix        T by rows: a row for each new function, a column for each old one.
 *  @param[out] error         Exactly 0 if the change is exact. Otherwise the greatest distance of an old
 *                            function from its projection, over its own norm: at most 1. Optional.
 *  @retval ENSMAP_OK          Done, exactly or not.
 *  @retval ENSMAP_ERROR_VALUE The dimensions differ. */
ENSMAP_API ensmap_status ensmap_basis_get_conversion(const ensmap_basis *basis, const ensmap_basis *target,
                                                     ensmap_inner_product inner_product, int64_t n_matrix,
                                                     double *matrix, double *error);

/** @brief Makes the dual basis: of the same polynomials, its function i having an inner product of 1 with
 *  function i of the given basis and 0 with the others.
 *  @param[in]  basis         The basis.
 *  @param[in]  inner_product The inner product.
 *  @param[out] dual          The new basis; release it with ensmap_basis_destroy().
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_basis_create_dual(const ensmap_basis *basis,
                                                  ensmap_inner_product inner_product, ensmap_basis **dual);

/** @brief Makes the map from the same ensemble parameters to the element parameters of other bases. With
 *  "Bezier" this is Bezier extraction. A projection acts element by element and can break continuity, so a
 *  map that is not exact carries a warning, and its space has no continuity.
 *  @param[in]  map           A map with a mesh. A factored map stays factored.
 *  @param[in]  use           The new basis, as in ensmap_space_create(); or the name of a family alone, such
 *                            as "Bezier" or "monomial", for its least order that has each element's degree.
 *  @param[in]  inner_product For the projection, if one is needed.
 *  @param[out] converted     The new map; release it with ensmap_map_destroy().
 *  @param[out] error         The greatest error of ensmap_basis_get_conversion() on any element. Optional.
 *  @retval ENSMAP_OK          Done, exactly or not.
 *  @retval ENSMAP_ERROR_NAME  No basis has that name on the shape of some element.
 *  @retval ENSMAP_ERROR_STATE The map has no mesh. */
ENSMAP_API ensmap_status ensmap_map_convert(const ensmap_map *map, const char *use,
                                            ensmap_inner_product inner_product, ensmap_map **converted,
                                            double *error);

/** @brief Makes the field with the same ensemble parameters on the map that ensmap_map_convert() gives.
 *  @param[in]  field         The field.
 *  @param[in]  use           As in ensmap_map_convert().
 *  @param[in]  inner_product For the projection, if one is needed.
 *  @param[out] converted     The new field; release it with ensmap_field_destroy().
 *  @param[out] error         As in ensmap_map_convert(). Optional.
 *  @retval ENSMAP_OK         Done, exactly or not.
 *  @retval ENSMAP_ERROR_NAME No basis has that name on the shape of some element. */
ENSMAP_API ensmap_status ensmap_field_convert(const ensmap_field *field, const char *use,
                                              ensmap_inner_product inner_product, ensmap_field **converted,
                                              double *error);

#ifdef __cplusplus
}
#endif
#endif
