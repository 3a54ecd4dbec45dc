#pragma once
#include "basis/basis.hpp"
#include "core/tolerances.hpp"
#include "linalg/dense/echelon.hpp"
#include "polynomial/monomial.hpp"

namespace ensmap {

/// The most functions in one table. A product of tables may have more.
inline constexpr Index max_table_functions = 2048;
/// The most entries of one table, over all the monomials of its degree.
inline constexpr Index max_table_entries = max_table_functions * max_table_functions;

/// Relative to its Bernstein coefficients: a function that is missed by less, at any degree, is held exactly.
inline constexpr double span_tolerance = 1e-11;

/// Of dependent columns, the last that takes part in one relation among them.
[[nodiscard]] Index dependent_column(const Echelon &form);

/// Divides each row by its largest entry, and returns those.
std::vector<Wide> scale_rows(Matrix<Wide> &rows);

/// Functions as their author gave them: row i holds function i's coefficient of each monomial.
struct MonomialTable {
  int variables = 1;
  std::vector<Orders> monomials;
  Matrix<Quad> coefficients;
  /// Whether the entries are good to about 30 digits, rather than rounded to doubles.
  bool precise = false;
};

/// The entries (coefficients + corrections) / denominators, function after function. The last two may be
/// empty. The table is precise if it has corrections, or integers alone.
[[nodiscard]] MonomialTable rational_table(int variables, std::vector<Orders> monomials,
                                           std::span<const double> coefficients,
                                           std::span<const double> corrections,
                                           std::span<const double> denominators);

/// Fails unless the sizes and exponents are within the limits and the entries finite. `subject` begins the
/// message, as in `the basis "mine"`.
void check_entries(const MonomialTable &table, std::string_view subject);

/// Fails, naming a function, if the rows are dependent or as good as dependent.
void check_independent(const MonomialTable &table, std::string_view subject);

/// A checked table in Bernstein form, on a shape with as many variables. An entry that is 0 or 1 but for the
/// rounding of the table becomes exactly that.
[[nodiscard]] BasisFactor bernstein_form(const MonomialTable &table, Shape shape, std::string_view subject);

/// The coefficients of all the monomials of the space, in order.
[[nodiscard]] MonomialTable monomial_form(const BasisFactor &factor);
[[nodiscard]] MonomialTable monomial_form(const Basis &basis);

/// Whether two tables hold the same functions in the same order, but for rounding to doubles.
[[nodiscard]] bool same_functions(const MonomialTable &a, const MonomialTable &b);

/// The shape that is the product of the space's simplices.
[[nodiscard]] Shape shape_of(const BernsteinSpace &space) noexcept;

}  // namespace ensmap
