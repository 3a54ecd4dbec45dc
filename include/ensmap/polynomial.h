/** @file
 *  @brief The classical ways to evaluate a polynomial, for many points at once.
 *
 *  These functions need no context, and may be called from any thread. Their messages count from 0. A
 *  polynomial has 1 to 1025 coefficients, lowest degree first. Where there are derivatives, the results run
 *  point after point: the value, then the first derivative, and so on. */
#ifndef ENSMAP_POLYNOMIAL_H
#define ENSMAP_POLYNOMIAL_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** @brief The polynomials q that coefficients multiply: one of ::ensmap_series_code. Each kind has q_0 = 1,
 *  q_-1 = 0 and q_(p+1) = (a_p x - b_p) q_p - c_p q_(p-1). */
typedef int32_t ensmap_series;

/** @brief The values of ::ensmap_series. */
enum ensmap_series_code {
  ENSMAP_SERIES_RECURRENCE = 0, /**< The caller gives a_p, b_p and c_p for each p below the degree. */
  ENSMAP_SERIES_MONOMIAL = 1,   /**< The powers of x. */
  ENSMAP_SERIES_LEGENDRE = 2,   /**< P, orthogonal on [-1, 1]. */
  ENSMAP_SERIES_CHEBYSHEV = 3,  /**< T, on [-1, 1]; the first coefficient is not halved. */
  ENSMAP_SERIES_LAGUERRE = 4,   /**< L, on [0, ∞) with the weight exp(-x). */
  ENSMAP_SERIES_HERMITE = 5     /**< H, with the weight exp(-x²). */
};

/** @brief Horner's rule, with derivatives.
 *  @param[in]  n_coefficients Length of @p coefficients.
 *  @param[in]  coefficients   Of 1, x, x², ...
 *  @param[in]  derivatives    How many are wanted besides the value, 0 to 170.
 *  @param[in]  n_points       Length of @p points.
 *  @param[in]  points         Values of x.
 *  @param[in]  n_values       Length of @p values: @p n_points times (@p derivatives + 1).
 *  @param[out] values         The results.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_SIZE  A length is wrong.
 *  @retval ENSMAP_ERROR_VALUE A number is not finite. */
ENSMAP_API ensmap_status ensmap_polynomial_horner(int64_t n_coefficients, const double *coefficients,
                                                  int64_t derivatives, int64_t n_points, const double *points,
                                                  int64_t n_values, double *values);

/** @brief The same results by the algorithm of Shaw and Traub, whose multiplications grow with the degree
 *  alone, however many derivatives are wanted. Where the highest power of x would leave the range of a
 *  double, as at 0, it uses Horner's rule. It fails as ensmap_polynomial_horner() does.
 *  @param[in]  n_coefficients Length of @p coefficients.
 *  @param[in]  coefficients   Of 1, x, x², ...
 *  @param[in]  derivatives    How many are wanted besides the value, 0 to 170.
 *  @param[in]  n_points       Length of @p points.
 *  @param[in]  points         Values of x.
 *  @param[in]  n_values       Length of @p values: @p n_points times (@p derivatives + 1).
 *  @param[out] values         The results.
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_polynomial_shaw_traub(int64_t n_coefficients, const double *coefficients,
                                                      int64_t derivatives, int64_t n_points,
                                                      const double *points, int64_t n_values, double *values);

/** @brief Clenshaw's sum of a series, with derivatives by Smith's extension. It fails as
 *  ensmap_polynomial_horner() does.
 *  @param[in]  series         The polynomials of the series.
 *  @param[in]  n_recurrence   Length of @p recurrence: 3 times the degree for ::ENSMAP_SERIES_RECURRENCE,
 *                             else 0.
 *  @param[in]  recurrence     a_0, b_0, c_0, a_1, ...
 *  @param[in]  n_coefficients Length of @p coefficients.
 *  @param[in]  coefficients   Of q_0, q_1, ...
 *  @param[in]  derivatives    How many are wanted besides the value, 0 to 170.
 *  @param[in]  n_points       Length of @p points.
 *  @param[in]  points         Values of x.
 *  @param[in]  n_values       Length of @p values: @p n_points times (@p derivatives + 1).
 *  @param[out] values         The results.
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_polynomial_clenshaw(ensmap_series series, int64_t n_recurrence,
                                                    const double *recurrence, int64_t n_coefficients,
                                                    const double *coefficients, int64_t derivatives,
                                                    int64_t n_points, const double *points, int64_t n_values,
                                                    double *values);

/** @brief The product leading (x - r_0) (x - r_1) ..., with derivatives. The value keeps its relative
 * accuracy even beside a root. It fails as ensmap_polynomial_horner() does.
 *  @param[in]  leading     The coefficient of the highest power.
 *  @param[in]  n_roots     Length of @p roots, 0 to 1024.
 *  @param[in]  roots       The roots.
 *  @param[in]  derivatives How many are wanted besides the value, 0 to 170.
 *  @param[in]  n_points    Length of @p points.
 *  @param[in]  points      Values of x.
 *  @param[in]  n_values    Length of @p values: @p n_points times (@p derivatives + 1).
 *  @param[out] values      The results.
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_polynomial_root_product(double leading, int64_t n_roots, const double *roots,
                                                        int64_t derivatives, int64_t n_points,
                                                        const double *points, int64_t n_values,
                                                        double *values);

/** @brief Rearranges a polynomial of degree P, in the manner of Knuth and Eve, so that
 *  ensmap_polynomial_preprocessed() needs ⌊P/2⌋ + 2 multiplications and P + 1 additions. The new coefficients
 *  are real. The form can be far less accurate than Horner's: compare the two over your range of x.
 *  @param[in]  n_coefficients Length of @p coefficients, at most 33.
 *  @param[in]  coefficients   Of 1, x, x², ...; the last is not 0, unless it is the only one.
 *  @param[in]  n_preprocessed Length of @p preprocessed: @p n_coefficients + 1.
 *  @param[out] preprocessed   A shift s; then, highest power first, a polynomial v in y = x - s of degree 2
 *                             if P is even and 1 if it is odd (or P, if that is less); then pairs α, β, each
 *                             of which replaces v by v (y² - α) + β.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE The last coefficient is 0, or the form cannot be found accurately. */
ENSMAP_API ensmap_status ensmap_polynomial_preprocess(int64_t n_coefficients, const double *coefficients,
                                                      int64_t n_preprocessed, double *preprocessed);

/** @brief Evaluates what ensmap_polynomial_preprocess() made. It fails as ensmap_polynomial_horner() does.
 *  @param[in]  n_preprocessed Length of @p preprocessed.
 *  @param[in]  preprocessed   The rearranged coefficients.
 *  @param[in]  n_points       Length of @p points.
 *  @param[in]  points         Values of x.
 *  @param[in]  n_values       Length of @p values: @p n_points.
 *  @param[out] values         The results.
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_polynomial_preprocessed(int64_t n_preprocessed, const double *preprocessed,
                                                        int64_t n_points, const double *points,
                                                        int64_t n_values, double *values);

/** @brief Values at start, start + step, start + 2 step, ... by forward differences: one addition for each
 *  degree and point. Rounding errors add up along the way, so long runs are best cut into several calls. It
 *  fails as ensmap_polynomial_horner() does.
 *  @param[in]  n_coefficients Length of @p coefficients.
 *  @param[in]  coefficients   Of 1, x, x², ...
 *  @param[in]  start          The first x.
 *  @param[in]  step           The spacing.
 *  @param[in]  n_values       Length of @p values.
 *  @param[out] values         The results.
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_polynomial_forward_differences(int64_t n_coefficients,
                                                               const double *coefficients, double start,
                                                               double step, int64_t n_values, double *values);

/** @brief A polynomial in several variables, or one of its partial derivatives, by Horner's rule in each
 *  variable in turn. It fails as ensmap_polynomial_horner() does.
 *  @param[in]  n_degrees      Length of @p degrees: the number of variables, 1 to 32.
 *  @param[in]  degrees        The degree in each variable, 0 to 1024.
 *  @param[in]  n_coefficients Length of @p coefficients: the product of the degrees, each plus 1.
 *  @param[in]  coefficients   Of each product of powers, that of the first variable varying fastest.
 *  @param[in]  n_derivatives  Length of @p derivatives: 0 for the value, or @p n_degrees.
 *  @param[in]  derivatives    How often to differentiate with respect to each variable, 0 to 170.
 *  @param[in]  n_points       Length of @p points: @p n_values times the number of variables.
 *  @param[in]  points         Coordinates, point after point.
 *  @param[in]  n_values       Length of @p values.
 *  @param[out] values         One result for each point.
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_polynomial_nested(int64_t n_degrees, const int64_t *degrees,
                                                  int64_t n_coefficients, const double *coefficients,
                                                  int64_t n_derivatives, const int64_t *derivatives,
                                                  int64_t n_points, const double *points, int64_t n_values,
                                                  double *values);

/** @brief The condition number of a form on an interval, as Gautschi defines it: ‖M‖ ‖M⁻¹‖, where M takes
 *  coefficients (measured by the largest) to their polynomial (measured by its largest value there). It is
 *  found on a fine grid, to 0.2%.
 *  @param[in]  series       The polynomials of the form.
 *  @param[in]  n_recurrence Length of @p recurrence, as in ensmap_polynomial_clenshaw().
 *  @param[in]  recurrence   As there; no a_p may be 0.
 *  @param[in]  degree       0 to 32.
 *  @param[in]  lower        The start of the interval.
 *  @param[in]  upper        Its end, which is greater.
 *  @param[out] condition    The condition number.
 *  @retval ENSMAP_OK          Done.
 *  @retval ENSMAP_ERROR_VALUE The interval is empty, or some a_p is 0. */
ENSMAP_API ensmap_status ensmap_polynomial_form_condition(ensmap_series series, int64_t n_recurrence,
                                                          const double *recurrence, int64_t degree,
                                                          double lower, double upper, double *condition);

/** @brief The condition number of one polynomial's value in a form: Σ |coefficient q(x)| / |value|, by which
 * a relative error in the coefficients can grow. It is infinite where terms cancel to 0, and 1 where all are
 * 0. It fails as ensmap_polynomial_horner() does.
 *  @param[in]  series         The polynomials of the form.
 *  @param[in]  n_recurrence   Length of @p recurrence, as in ensmap_polynomial_clenshaw().
 *  @param[in]  recurrence     As there.
 *  @param[in]  n_coefficients Length of @p coefficients.
 *  @param[in]  coefficients   Of q_0, q_1, ...
 *  @param[in]  n_points       Length of @p points.
 *  @param[in]  points         Values of x.
 *  @param[in]  n_conditions   Length of @p conditions: @p n_points.
 *  @param[out] conditions     The results.
 *  @retval ENSMAP_OK Done. */
ENSMAP_API ensmap_status ensmap_polynomial_value_condition(ensmap_series series, int64_t n_recurrence,
                                                           const double *recurrence, int64_t n_coefficients,
                                                           const double *coefficients, int64_t n_points,
                                                           const double *points, int64_t n_conditions,
                                                           double *conditions);

#ifdef __cplusplus
}
#endif
#endif
