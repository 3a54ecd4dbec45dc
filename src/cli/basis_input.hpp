// What `basis` and `convert` share: naming a basis on a shape, and showing tables.
#pragma once
#include <ensmap/ensmap.h>

#include <span>

#include "command.hpp"

namespace ensmap::cli {

/// Adds --shape.
void describe_shape(Options &options, std::string *shape);

/// Adds --inner-product, and reads it.
void describe_inner_product(Options &options, std::string *name);
[[nodiscard]] ensmap_inner_product inner_product(const std::string &name);

/// Adds `exact` and `projection_error`.
void report_exactness(Report &report, double error);

/// A basis, with its sizes.
struct NamedBasis {
  Handle<ensmap_basis> handle{ensmap_basis_destroy};
  std::string name;
  ensmap_shape shape = 0;
  int64_t dimension = 0;
  int64_t functions = 0;
  int64_t monomials = 0;
  int64_t degree = 0;

  /// Reads the rest from the handle.
  void measure();
  [[nodiscard]] const char *shape_name() const;
};

/// The first of line, quadrilateral, hexahedron, triangle, wedge and tetrahedron that has all these bases. If
/// none has, the one whose refusal is most to the point.
[[nodiscard]] std::string likely_shape(Session &session, const std::vector<std::string> &uses);

[[nodiscard]] NamedBasis find_basis(Session &session, const std::string &use, const std::string &shape);

/// Rows of so many numbers, as a list of lists.
template <class Number>
[[nodiscard]] Report matrix_report(const std::vector<Number> &entries, int64_t columns) {
  Report rows = std::vector<int>{};
  for (auto row = entries.begin(); row != entries.end(); row += columns)
    rows.push(std::vector<Number>(row, row + columns));
  return rows;
}

using TextRows = std::vector<std::vector<std::string>>;

/// The cells in columns: the first few to the left, the others to the right.
[[nodiscard]] std::string aligned(const TextRows &rows, std::size_t left_columns);

/// Tables with more entries than this are left to --json and --out.
inline constexpr int64_t most_printed_entries = 2500;

}  // namespace ensmap::cli
