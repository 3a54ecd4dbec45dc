#include <ensmap/polynomial.h>

#include <algorithm>
#include <cmath>

#include "capi/arguments.hpp"
#include "polynomial/evaluation.hpp"
#include "polynomial/preprocessing.hpp"

using namespace ensmap;

namespace {

constexpr Index highest_degree = 1024;
constexpr Index highest_derivative = 170;  // The last whose factorial is a double.
constexpr Index highest_analysed_degree = 32;
constexpr Index most_variables = 32;

Index bounded(Index value, Index least, Index most, const char *name) {
  if (value >= least && value <= most) return value;
  fail(value < least ? ENSMAP_ERROR_SIZE : ENSMAP_ERROR_LIMIT, name, " is ", value, ", but must be ", least,
       " to ", most, ".");
}

double finite_number(double value, const char *name) {
  if (!std::isfinite(value)) fail(ENSMAP_ERROR_VALUE, name, " is ", value, ", but must be a finite number.");
  return value;
}

std::span<const double> coefficient_array(Index n, const double *coefficients,
                                          Index degree = highest_degree) {
  return finite_array(bounded(n, 1, degree + 1, "n_coefficients"), coefficients, "coefficients");
}

/// The points, and room for the value and so many derivatives at each.
struct Samples {
  std::span<const double> points;
  std::span<double> values;
};

Samples samples(Index derivatives, Index n_points, const double *points, Index n_values, double *values) {
  const Index each = bounded(derivatives, 0, highest_derivative, "derivatives") + 1;
  const auto results =
      array_argument(n_values, values, "values", count_argument(n_points, "n_points") * each);
  return {finite_array(n_points, points, "points"), results};
}

Recurrence recurrence_argument(ensmap_series series, Index n, const double *recurrence, Index degree) {
  option_argument(series, ENSMAP_SERIES_HERMITE, "the series", "ENSMAP_SERIES");
  const bool given = series == ENSMAP_SERIES_RECURRENCE;
  const auto numbers = finite_array(n, recurrence, "recurrence", given ? 3 * degree : 0);
  if (!given) return classical_recurrence(series, degree);
  Recurrence steps;
  for (Index k = 0; k < n; k += 3) steps.push_back({numbers[k], numbers[k + 1], numbers[k + 2]});
  return steps;
}

}  // namespace

ensmap_status ensmap_polynomial_horner(int64_t n_coefficients, const double *coefficients,
                                       int64_t derivatives, int64_t n_points, const double *points,
                                       int64_t n_values, double *values) {
  return guarded(__func__, [&] {
    const auto a = coefficient_array(n_coefficients, coefficients);
    const Samples at = samples(derivatives, n_points, points, n_values, values);
    horner(a, derivatives, at.points, at.values);
  });
}

ensmap_status ensmap_polynomial_shaw_traub(int64_t n_coefficients, const double *coefficients,
                                           int64_t derivatives, int64_t n_points, const double *points,
                                           int64_t n_values, double *values) {
  return guarded(__func__, [&] {
    const auto a = coefficient_array(n_coefficients, coefficients);
    const Samples at = samples(derivatives, n_points, points, n_values, values);
    shaw_traub(a, derivatives, at.points, at.values);
  });
}

ensmap_status ensmap_polynomial_clenshaw(ensmap_series series, int64_t n_recurrence, const double *recurrence,
                                         int64_t n_coefficients, const double *coefficients,
                                         int64_t derivatives, int64_t n_points, const double *points,
                                         int64_t n_values, double *values) {
  return guarded(__func__, [&] {
    const auto a = coefficient_array(n_coefficients, coefficients);
    const Recurrence steps = recurrence_argument(series, n_recurrence, recurrence, n_coefficients - 1);
    const Samples at = samples(derivatives, n_points, points, n_values, values);
    clenshaw(steps, a, derivatives, at.points, at.values);
  });
}

ensmap_status ensmap_polynomial_root_product(double leading, int64_t n_roots, const double *roots,
                                             int64_t derivatives, int64_t n_points, const double *points,
                                             int64_t n_values, double *values) {
  return guarded(__func__, [&] {
    const auto zeros = finite_array(bounded(n_roots, 0, highest_degree, "n_roots"), roots, "roots");
    const Samples at = samples(derivatives, n_points, points, n_values, values);
    root_product(finite_number(leading, "leading"), zeros, derivatives, at.points, at.values);
  });
}

ensmap_status ensmap_polynomial_preprocess(int64_t n_coefficients, const double *coefficients,
                                           int64_t n_preprocessed, double *preprocessed) {
  return guarded(__func__, [&] {
    const auto a = coefficient_array(n_coefficients, coefficients, highest_analysed_degree);
    const auto form = array_argument(n_preprocessed, preprocessed, "preprocessed", n_coefficients + 1);
    if (n_coefficients > 1 && a.back() == 0)
      fail(ENSMAP_ERROR_VALUE, "the last coefficient is 0. Leave it out.");
    std::ranges::copy(preprocess(a), form.begin());
  });
}

ensmap_status ensmap_polynomial_preprocessed(int64_t n_preprocessed, const double *preprocessed,
                                             int64_t n_points, const double *points, int64_t n_values,
                                             double *values) {
  return guarded(__func__, [&] {
    const auto form = finite_array(bounded(n_preprocessed, 2, highest_analysed_degree + 2, "n_preprocessed"),
                                   preprocessed, "preprocessed");
    const Samples at = samples(0, n_points, points, n_values, values);
    evaluate_preprocessed(form, at.points, at.values);
  });
}

ensmap_status ensmap_polynomial_forward_differences(int64_t n_coefficients, const double *coefficients,
                                                    double start, double step, int64_t n_values,
                                                    double *values) {
  return guarded(__func__, [&] {
    forward_differences(coefficient_array(n_coefficients, coefficients), finite_number(start, "start"),
                        finite_number(step, "step"), array_argument(n_values, values, "values"));
  });
}

ensmap_status ensmap_polynomial_nested(int64_t n_degrees, const int64_t *degrees, int64_t n_coefficients,
                                       const double *coefficients, int64_t n_derivatives,
                                       const int64_t *derivatives, int64_t n_points, const double *points,
                                       int64_t n_values, double *values) {
  return guarded(__func__, [&] {
    const auto powers =
        array_argument(bounded(n_degrees, 1, most_variables, "n_degrees"), degrees, "degrees");
    Index terms = 1;
    for (const Index degree : powers) {
      terms =
          count_argument(terms * (bounded(degree, 0, highest_degree, "a degree") + 1), "the number of terms");
    }
    const auto a = finite_array(n_coefficients, coefficients, "coefficients", terms);
    const auto orders = optional_array(n_derivatives, derivatives, "derivatives", n_degrees);
    for (const Index order : orders) bounded(order, 0, highest_derivative, "the order of a derivative");
    const auto at =
        finite_array(n_points, points, "points", count_argument(n_values, "n_values") * n_degrees);
    nested(powers, a, orders, at, array_argument(n_values, values, "values"));
  });
}

ensmap_status ensmap_polynomial_form_condition(ensmap_series series, int64_t n_recurrence,
                                               const double *recurrence, int64_t degree, double lower,
                                               double upper, double *condition) {
  return guarded(__func__, [&] {
    double &result = required(condition, "condition");
    const Recurrence steps = recurrence_argument(series, n_recurrence, recurrence,
                                                 bounded(degree, 0, highest_analysed_degree, "degree"));
    if (finite_number(lower, "lower") >= finite_number(upper, "upper")) {
      fail(ENSMAP_ERROR_VALUE, "the interval from ", lower, " to ", upper, " is empty.");
    }
    const auto flat = std::ranges::find(steps, 0.0, &Step::a);
    if (flat != steps.end()) {
      fail(ENSMAP_ERROR_VALUE, "a_", flat - steps.begin(),
           " of the recurrence is 0, so its polynomials are no basis.");
    }
    result = form_condition(steps, lower, upper);
  });
}

ensmap_status ensmap_polynomial_value_condition(ensmap_series series, int64_t n_recurrence,
                                                const double *recurrence, int64_t n_coefficients,
                                                const double *coefficients, int64_t n_points,
                                                const double *points, int64_t n_conditions,
                                                double *conditions) {
  return guarded(__func__, [&] {
    const auto a = coefficient_array(n_coefficients, coefficients);
    const Recurrence steps = recurrence_argument(series, n_recurrence, recurrence, n_coefficients - 1);
    const auto results = array_argument(n_conditions, conditions, "conditions", n_points);
    std::ranges::transform(finite_array(n_points, points, "points"), results.begin(),
                           [&](double x) { return value_condition(steps, a, x); });
  });
}
