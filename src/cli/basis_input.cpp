#include "basis_input.hpp"

#include <algorithm>
#include <array>

namespace ensmap::cli {
namespace {

/// In the order of ensmap_shape, which starts at 1.
constexpr std::array shape_names = {"line",        "triangle",   "quadrilateral",
                                    "tetrahedron", "hexahedron", "wedge"};

/// Characters, for text whose characters are each one column wide.
std::size_t width(const std::string &text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xC0) != 0x80; });
}

}  // namespace

void describe_shape(Options &options, std::string *shape) {
  options.add("--shape", shape, "The element's shape (default: the simplest that has the basis)", "SHAPE")
      .choices.assign(shape_names.begin(), shape_names.end());
}

void describe_inner_product(Options &options, std::string *name) {
  options.add("--inner-product", name, "The measure of distance between polynomials (default: l2)", "PRODUCT")
      .choices = {"l2", "monomial"};
}

ensmap_inner_product inner_product(const std::string &name) {
  return name == "monomial" ? ENSMAP_INNER_PRODUCT_MONOMIAL : ENSMAP_INNER_PRODUCT_L2;
}

void report_exactness(Report &report, double error) {
  report["exact"] = error == 0;
  report["projection_error"] = error;
}

void NamedBasis::measure() {
  check(ensmap_basis_get_sizes(handle, &shape, &dimension, &functions, &monomials, &degree));
  name = text_of(ensmap_basis_get_name, handle);
}

const char *NamedBasis::shape_name() const { return shape_names[shape - 1]; }

std::string likely_shape(Session &session, const std::vector<std::string> &uses) {
  constexpr std::array<ensmap_shape, 6> shapes = {ENSMAP_SHAPE_LINE,       ENSMAP_SHAPE_QUADRILATERAL,
                                                  ENSMAP_SHAPE_HEXAHEDRON, ENSMAP_SHAPE_TRIANGLE,
                                                  ENSMAP_SHAPE_WEDGE,      ENSMAP_SHAPE_TETRAHEDRON};
  for (const ensmap_shape shape : shapes) {
    const auto absent = [&](const std::string &use) {
      Handle<ensmap_basis> trial(ensmap_basis_destroy);
      return ensmap_basis_create(session.context(), use.c_str(), shape, trial.out()) == ENSMAP_ERROR_NAME;
    };
    if (std::ranges::none_of(uses, absent)) return shape_names[shape - 1];
  }
  return shape_names[shapes[std::min<std::ptrdiff_t>(std::ranges::count(uses[0], ','), 2)] - 1];
}

NamedBasis find_basis(Session &session, const std::string &use, const std::string &shape) {
  const auto code =
      static_cast<ensmap_shape>(std::ranges::find(shape_names, shape) - shape_names.begin() + 1);
  NamedBasis basis;
  check(ensmap_basis_create(session.context(), use.c_str(), code, basis.handle.out()));
  basis.measure();
  return basis;
}

std::string aligned(const TextRows &rows, std::size_t left_columns) {
  std::vector<std::size_t> widths;
  for (const auto &row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t j = 0; j < row.size(); ++j) widths[j] = std::max(widths[j], width(row[j]));
  }
  std::string text;
  for (const auto &row : rows) {
    std::string line;
    for (std::size_t j = 0; j < row.size(); ++j) {
      const std::string padding(widths[j] - width(row[j]), ' ');
      line.append(j < left_columns ? row[j] + padding : padding + row[j]).append("  ");
    }
    text.append(line, 0, line.find_last_not_of(' ') + 1).push_back('\n');
  }
  return text;
}

}  // namespace ensmap::cli
