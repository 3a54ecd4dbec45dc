#include "map/diagnose/diagnosis.hpp"

#include "core/random.hpp"
#include "core/text.hpp"
#include "linalg/sparse/sparse_algebra.hpp"

namespace ensmap {
namespace {

/// "a, b and c depend on each other: they can only hold if a - 2 b = 3".
std::string describe_dependence(const Conflict &conflict, const Restriction &system) {
  const Names &name = system.equations.names;
  const auto weight = [&](Index k) { return conflict.weights[k] * system.scale[conflict.rows[k]]; };
  const Index count = std::ranges::lower_bound(conflict.rows, system.parameters) - conflict.rows.begin();
  const double unit = weight(place_of_largest(std::span(conflict.weights).first(count)));
  double constant = 0;
  std::vector<std::string> names;
  for (Index k = 0; k < length(conflict.rows); ++k) {
    constant -= conflict.weights[k] * system.equations.constants[conflict.rows[k]] / unit;
    if (std::string text = name(conflict.rows[k]); names.empty() || names.back() != text)
      names.push_back(text);
  }
  constexpr Index most = 6;
  std::string sum;
  for (Index k = 0; k < std::min(count, most); ++k) {
    const std::string factor = brief(std::abs(weight(k) / unit));
    const bool negative = weight(k) / unit < 0;
    sum += cat(k == 0 ? (negative ? "-" : "") : (negative ? " - " : " + "), factor == "1" ? "" : factor + " ",
               "U", label(conflict.rows[k]));
  }
  return cat(listed(length(names), [&](Index k) { return names[k]; }),
             names.size() == 1 ? " is fixed by the space" : " depend on each other",
             ", so not every value can be taken: the parameters U must satisfy ", sum,
             count > most ? " + ..." : "", " = ", constant + 0.0);
}

}  // namespace

std::string explain_conflict(const Space &space, const SparseMap &z, const Equations &equations,
                             Index parameters, Index suspect) {
  const Names &name = equations.names;
  const Restriction system = restrict_to(z, equations, parameters);
  const Equations trial = system.with_arbitrary_parameters();
  const ReductionOptions options = system.reduction_options();
  const std::vector<Contradiction> suspects = reduce(trial, options).ranks.conflicts;
  std::string cause = cat(name(suspect), " conflicts with the others by about the tolerance");
  if (!suspects.empty()) {
    const Conflict conflict = smallest_conflict(trial, suspects, options);
    cause = conflict.rows[0] < parameters ? describe_dependence(conflict, system)
                                          : describe(conflict, system.scale, name) +
                                                place_of_row(space, equations.matrix, conflict.rows.back());
  }
  return cat("the equations are inconsistent: ", cause,
             ". Change one of them, or set \"inconsistent\" to \"least-squares\".");
}

std::string explain_freedoms(const Space &space, const SparseMap &z, const Reduction &reduction) {
  const std::vector<Id> free = complement(reduction.columns, z.columns());
  std::vector<double> y(z.columns());
  for (const Id column : free) y[column] = pseudo_random_nonzero(column);
  reduction.complete_null_vector(y);
  Array<double> u(z.rows());
  z.apply(y, u, false);
  std::vector<Index> elements;
  for (Index element = 0; element < space.mesh().element_count(); ++element) {
    const auto own = std::span(u).subspan(space.row(element), space.row(element + 1) - space.row(element));
    if (!(largest(own) <= default_tolerance)) elements.push_back(element);
  }
  return cat("the map is underdetermined: the parameters and constraints leave ", free.size(), " of ",
             z.columns(), " freedoms, in element", elements.size() == 1 ? " " : "s ",
             listed(length(elements), [&](Index k) { return cat(label(elements[k])); }),
             ". Give more of them, or set \"underdetermined\" to \"minimum-norm\" or \"add-parameters\".");
}

std::string place_of_row(const Space &space, const SparseMatrix &rows, Index row) {
  if (rows.row_length(row) == 0) return "";
  return cat(" in element ", label(space.element_of_row(rows.index[rows.start[row]])));
}

void note_margin(const Margin &margin, const Names &name, Report &report) {
  warn_if_thin(margin, name, report.warnings);
  report.margin.include(margin);
}

}  // namespace ensmap
