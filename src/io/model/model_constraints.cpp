// The "parameters", "constraints" and "solve" of a model file.
#include <cmath>

#include "io/model/model_file.hpp"

namespace ensmap {
namespace {

/// Gathers the terms of parameters or of constraints, and searches for all their positions at once.
class SumsReader {
 public:
  explicit SumsReader(const Space &space) : space_(space), mesh_(space.mesh()) {}

  /// Adds the sum of an entry's "terms", under its "name".
  void add(Json entry) {
    const auto equation = static_cast<Id>(sums.count);
    const Json terms = entry.at("terms");
    if (terms.size() == 0) terms.fail("the list is empty, but a sum needs at least one term.");
    for (const Json item : terms) sums.add(read_term(item, equation));
    if (const auto name = entry.find("name")) sums.names[equation] = name->text();
  }

  Sums finish() {
    std::vector<Term> located;
    for (const auto &[place, item] : sought_) located.push_back(sums.terms[place]);
    if (!located.empty()) locate(0, length(located), located);
    for (Index k = 0; k < length(located); ++k) sums.terms[sought_[k].first] = located[k];
    return std::move(sums);
  }

  Sums sums;

 private:
  Term read_term(Json item, Id equation) {
    item.allow_keys({"element", "at", "position", "parameter", "derivative", "wrt", "component", "weight"});
    item.require_one_of({"at", "position", "parameter"}, true);
    item.require_one_of({"element", "position"}, true);
    Term term;
    term.equation = equation;
    if (const auto weight = item.find("weight")) term.weight = weight->number();
    if (const auto component = item.find("component"))
      term.component = component->index(space_.components(), "component");
    if (const auto element = item.find("element"))
      term.element = element->index(mesh_.element_count(), "element");
    if (const auto parameter = item.find("parameter")) {
      item.allow_keys({"element", "parameter", "component", "weight"});
      term.function = parameter->index(space_.basis(term.element).size(), "element parameter");
      return term;
    }
    if (const auto wrt = item.find("wrt")) term.global = wrt->choice({"global", "element"}) == 0;
    if (const auto orders = item.find("derivative")) {
      term.derivative =
          json_orders(*orders, derivative_directions(mesh_, term.global), "counts, one for each direction,");
    }
    if (const auto position = item.find("position")) {
      const Point point = json_point(*position, mesh_.space_dimension());
      positions_.insert(positions_.end(), point.begin(), point.begin() + mesh_.space_dimension());
      sought_.emplace_back(length(sums.terms), *position);
    } else {
      term.at = json_point(item.at("at"), mesh_.dimension());
    }
    return term;
  }

  /// If a position is outside the mesh, halving the range finds which term to blame.
  void locate(Index first, Index count, std::span<Term> terms) const {
    const Index dimension = mesh_.space_dimension();
    try {
      locate_terms(mesh_, std::span(positions_).subspan(first * dimension, count * dimension),
                   terms.subspan(first, count));
    } catch (const Error &error) {
      if (count > 1 && error.status() == ENSMAP_ERROR_GEOMETRY) {
        locate(first, count / 2, terms);
        locate(first + count / 2, count - count / 2, terms);
      }
      sought_[first].second.fail_as(error.status(), error.what());
    }
  }

  const Space &space_;
  const Mesh &mesh_;
  std::vector<double> positions_;
  std::vector<std::pair<Index, Json>> sought_;  ///< The terms that have those positions.
};

/// A polynomial in the global coordinates, at each point: one list of coefficients, or one for each quantity.
std::vector<double> polynomial_data(Json polynomial, std::span<const double> points, int dimension,
                                    int width) {
  std::vector<Orders> monomials;
  for (const Json tuple : polynomial.at("monomials"))
    monomials.push_back(json_orders(tuple, dimension, "exponents"));
  const Json lists = polynomial.at("coefficients");
  const bool shared = lists.size() == 0 || !(*lists.begin()).is_list();
  if (!shared) lists.require_size(width, "lists, one for each component held,");
  std::vector<std::vector<double>> coefficients;
  const auto take = [&](Json list) {
    list.require_size(length(monomials), "coefficients");
    coefficients.push_back(list.numbers());
  };
  if (shared) take(lists);
  for (auto list = lists.begin(); !shared && list != lists.end(); ++list) take(*list);

  std::vector<double> data(points.size() / dimension * width);
  for (Index k = 0; k < length(data); ++k) {
    const std::span point = points.subspan(k / width * dimension, dimension);
    for (Index m = 0; m < length(monomials); ++m) {
      double term = coefficients[shared ? 0 : k % width][m];
      for (int i = 0; i < dimension; ++i) term *= std::pow(point[i], monomials[m][i]);
      data[k] += term;
    }
    if (!std::isfinite(data[k])) polynomial.fail("the polynomial overflows on the boundary.");
  }
  return data;
}

std::vector<double> json_boundary_data(Json equals, const Space &space, const BoundaryCondition &condition) {
  equals.allow_keys({"values", "monomials", "coefficients"});
  equals.require_one_of({"values", "monomials"}, true);
  equals.require_one_of({"values", "coefficients"}, true);
  const std::vector<double> points =
      equals.with_path([&] { return boundary_points(space, condition).positions; });
  const int dimension = space.mesh().space_dimension();
  const std::optional<Json> values = equals.find("values");
  if (!values) return polynomial_data(equals, points, dimension, condition.width(space));
  values->require_size(length(points) / dimension * condition.width(space), "values");
  return values->numbers();
}

BoundaryCondition json_condition(Json entry, const Space &space) {
  using Kind = BoundaryCondition::Kind;
  entry.allow_keys({"name", "boundary", "kind", "equals", "order", "component", "weights", "corner_angle"});
  BoundaryCondition condition;
  if (const auto kind = entry.find("kind")) {
    condition.kind =
        static_cast<Kind>(kind->choice({"value", "normal-derivative", "combination", "sliding"}));
  }
  const auto applies = [&](const char *key, bool holds) {
    const std::optional<Json> value = entry.find(key);
    if (value && !holds) value->fail("this key does not go with the condition's \"kind\".");
    return value;
  };
  const Json place = entry.at("boundary");
  if (!place.is_text() || lowered(place.text()) != "all")
    condition.group = json_group(place, space.mesh().data(), true).name;
  if (const auto order = applies("order", condition.kind == Kind::value))
    condition.order = static_cast<int>(order->integer(0, 2));
  if (const auto held = applies("component", condition.kind <= Kind::normal_derivative)) {
    condition.components = held->is_list() ? held->indices(space.components(), "component")
                                           : std::vector{held->index(space.components(), "component")};
    if (condition.components.empty())
      held->fail("the list is empty. Leave the key out to hold every component.");
  }
  if (applies("weights", condition.kind == Kind::combination) || condition.kind == Kind::combination) {
    entry.at("weights").require_size(space.components(), "weights, one for each component,");
    condition.weights = entry.at("weights").numbers();
  }
  if (const auto angle = applies("corner_angle", condition.kind == Kind::sliding))
    condition.corner_angle = angle->number();
  applies("equals", condition.kind != Kind::sliding);
  entry.with_path([&] { check(space, condition); });
  return condition;
}

void add_json_boundary(Json entry, std::string name, const Space &space,
                       std::vector<BoundaryCondition> &conditions) {
  BoundaryCondition condition = json_condition(entry, space);
  condition.name = std::move(name);
  const std::optional<Json> equals = entry.find("equals");
  if (equals && equals->is_list() && condition.kind != BoundaryCondition::Kind::combination) {
    equals->require_size(condition.width(space), "values, one for each component held,");
    int held = 0;
    for (const Json value : *equals) {
      BoundaryCondition &single = conditions.emplace_back(condition);
      single.components = {condition.components.empty() ? held : condition.components[held]};
      single.constant = value.number();
      ++held;
    }
    return;
  }
  if (equals && equals->is_object()) {
    condition.data = json_boundary_data(*equals, space, condition);
  } else if (equals) {
    condition.constant = equals->number();
  }
  conditions.push_back(std::move(condition));
}

void add_json_constraints(Json list, const Space &space, Constraints &result) {
  SumsReader reader(space);
  Index number = 0;
  for (const Json entry : list) {
    ++number;
    // Boundary conditions are counted apart, so a bare number would not be the place in this list.
    const auto place_name = [&] { return cat("constraints[", number, "]"); };
    if (entry.find("boundary")) {
      const std::optional<Json> name = entry.find("name");
      add_json_boundary(entry, name ? std::string(name->text()) : place_name(), space, result.boundary);
      continue;
    }
    entry.allow_keys({"name", "terms", "equals", "boundary"});
    const auto equation = static_cast<Id>(reader.sums.count);
    if (equation + 1 != number) reader.sums.names[equation] = place_name();
    reader.add(entry);
    if (const auto equals = entry.find("equals"); equals && equals->number() != 0) {
      reader.sums.constants[equation] = equals->number();
    }
  }
  result.constraints = reader.finish();
}

SolveOptions json_solve(Json solve) {
  solve.allow_keys({"method", "underdetermined", "inconsistent", "tolerance"});
  SolveOptions options;
  if (const auto word = solve.find("method"))
    options.method = word->choice({"auto", "lu", "normal-equations", "qr", "svd"});
  if (const auto word = solve.find("underdetermined")) {
    options.underdetermined = word->choice({"error", "minimum-norm", "add-parameters"});
  }
  if (const auto word = solve.find("inconsistent"))
    options.inconsistent = word->choice({"error", "least-squares"});
  if (const auto tolerance = solve.find("tolerance")) {
    options.tolerance = tolerance->number();
    if (!is_usable_tolerance(options.tolerance)) tolerance->fail_expecting("a number from 1e-15 to 1e-3");
  }
  return options;
}

}  // namespace

Constraints ModelFile::constraints(const Space &space) const {
  const Json root = document_.root();
  Constraints result;
  if (const auto list = root.find("parameters")) {
    SumsReader reader(space);
    for (const Json entry : *list) {
      entry.allow_keys({"name", "terms"});
      reader.add(entry);
    }
    result.parameters = reader.finish();
  }
  if (const auto list = root.find("constraints")) add_json_constraints(*list, space, result);
  if (const auto solve = root.find("solve")) result.solve = json_solve(*solve);
  return result;
}

}  // namespace ensmap
