#include <array>

#include "basis_input.hpp"

namespace ensmap::cli {
namespace {

/// A report holds each number separately, so larger tables are left to the C interface.
constexpr int64_t most_reported_entries = 5'000'000;

void list_families(Session &session) {
  int64_t count = 0;
  check(ensmap_context_get_family_count(session.context(), &count));
  for (int64_t family = 1; family <= count; ++family) {
    const auto text = [&](ensmap_family_item item) {
      return text_of(ensmap_context_get_family, session.context(), family, item);
    };
    Report &entry = session.report()["families"].push();
    entry["name"] = text(ENSMAP_FAMILY_NAME);
    entry["description"] = text(ENSMAP_FAMILY_DESCRIPTION);
    entry["tables"] = text(ENSMAP_FAMILY_TABLES);
    entry["file"] = text(ENSMAP_FAMILY_FILE);
    session.print(text(ENSMAP_FAMILY_NAME) + ": " + text(ENSMAP_FAMILY_DESCRIPTION) + "\n    " +
                  text(ENSMAP_FAMILY_TABLES) + "\n");
  }
}

/// Reports where each function lives, and returns the same in words, such as "edge 1 2".
std::vector<std::string> report_homes(Report &report, const NamedBasis &basis) {
  std::vector<int64_t> dimensions(basis.functions);
  std::vector<int64_t> masks(basis.functions);
  check(ensmap_basis_get_homes(basis.handle, basis.functions, dimensions.data(), basis.functions,
                               masks.data()));
  std::vector<std::string> words;
  for (int64_t i = 0; i < basis.functions; ++i) {
    constexpr std::array kinds = {"none", "vertex", "edge", "face"};
    const bool inside = dimensions[i] == basis.dimension;
    std::string &home = words.emplace_back(inside ? "interior" : kinds[dimensions[i] + 1]);
    Report &entry = report["homes"].push();
    entry["part"] = home;
    std::vector<int> vertices;
    for (int vertex = 1; vertex <= 8; ++vertex) {
      if ((masks[i] >> (vertex - 1) & 1) == 0) continue;
      vertices.push_back(vertex);
      if (!inside) home.append(" ").append(std::to_string(vertex));
    }
    entry["vertices"] = vertices;
  }
  return words;
}

/// "1", "x" or "x^2 y".
std::string monomial_name(std::span<const int64_t> powers) {
  std::string name;
  for (std::size_t axis = 0; axis < powers.size(); ++axis) {
    if (powers[axis] == 0) continue;
    name.append(name.empty() ? "" : " ").push_back("xyz"[axis]);
    if (powers[axis] > 1) name.append("^").append(std::to_string(powers[axis]));
  }
  return name.empty() ? "1" : name;
}

void report_table(Session &session, const NamedBasis &basis) {
  const std::vector<std::string> homes = report_homes(session.report(), basis);
  TextRows rows = {{"", "home"}};
  for (int64_t i = 0; i < basis.functions; ++i) rows.push_back({std::to_string(i + 1), homes[i]});
  const int64_t entries = basis.functions * basis.monomials;
  if (entries > most_reported_entries) {
    session.warn("the table has " + std::to_string(entries) +
                 " entries, and is left out. Ask for each factor on its own.");
  } else if (entries <= most_printed_entries || session.json() || session.has_out()) {
    std::vector<int64_t> powers(basis.monomials * basis.dimension);
    std::vector<double> table(entries);
    check(ensmap_basis_get_table(basis.handle, std::ssize(powers), powers.data(), entries, table.data()));
    session.report()["monomials"] = matrix_report(powers, basis.dimension);
    session.report()["monomial_coefficients"] = matrix_report(table, basis.monomials);
    for (int64_t j = 0; j < basis.monomials && entries <= most_printed_entries; ++j) {
      rows[0].push_back(monomial_name(std::span(powers).subspan(j * basis.dimension, basis.dimension)));
      for (int64_t i = 0; i < basis.functions; ++i)
        rows[i + 1].push_back(rounded(table[i * basis.monomials + j]));
    }
  }
  session.print(aligned(rows, 2));
  if (entries > most_printed_entries && entries <= most_reported_entries)
    session.print("The table is shown by --json.\n");
  if (entries <= most_reported_entries && session.has_out()) {
    check(ensmap_basis_write_fieldml(basis.handle, session.out_file("basis.xml").c_str()));
  }
}

void report_basis(Session &session, const NamedBasis &basis) {
  int64_t sums_to_one = 0;
  double condition = 0;
  check(ensmap_basis_get_properties(basis.handle, &sums_to_one, &condition));
  Report &report = session.report();
  report["name"] = basis.name;
  report["shape"] = basis.shape_name();
  report["functions"] = basis.functions;
  report["degree"] = basis.degree;
  report["sums_to_one"] = sums_to_one != 0;
  report["condition"] = condition;
  session.print(basis.name + " on a " + basis.shape_name() + ": " + std::to_string(basis.functions) +
                " functions of degree " + std::to_string(basis.degree) + ", which " +
                (sums_to_one != 0 ? "sum" : "do not sum") + " to 1; condition " + rounded(condition, 4) +
                "\n");
  report_table(session, basis);
}

void report_conversion(Session &session, const NamedBasis &from, const NamedBasis &to,
                       ensmap_inner_product product) {
  const int64_t entries = from.functions * to.functions;
  if (entries > most_reported_entries) {
    throw Failure("the matrix would have " + std::to_string(entries) +
                  " entries. Ask for each factor on its own.");
  }
  std::vector<double> matrix(entries);
  double error = 0;
  check(ensmap_basis_get_conversion(from.handle, to.handle, product, entries, matrix.data(), &error));
  Report &report = session.report();
  report["from"] = from.name;
  report["to"] = to.name;
  report["shape"] = to.shape_name();
  report_exactness(report, error);
  if (session.json()) report["matrix"] = matrix_report(matrix, from.functions);
  if (session.has_out()) {
    check(ensmap_array_write(session.context(), session.out_file("conversion.mtx").c_str(), from.functions,
                             entries, matrix.data()));
  }
  session.print(from.name + " to " + to.name + " on a " + to.shape_name() + ": " +
                (error == 0 ? "exact" : "a projection, with a relative error of up to " + rounded(error, 3)) +
                "\n");
  if (entries > most_printed_entries) {
    session.print("The matrix is shown by --json.\n");
    return;
  }
  TextRows rows(to.functions);
  for (int64_t k = 0; k < entries; ++k) rows[k / from.functions].push_back(rounded(matrix[k]));
  session.print(aligned(rows, 0));
}

class BasisCommand : public Command {
 public:
  void describe(Options &options) override {
    options.add("NAME", &name_, "A basis, such as cubic-Hermite; without one, the families are listed");
    describe_shape(options, &shape_);
    options.add("--nodes", &nodes_,
                "Take the basis of the same polynomials that interpolates at these points", "LIST");
    options.add("--dual", &dual_, "Take the dual basis");
    options.add("--to", &to_, "Show the matrix that turns the parameters into those of this basis", "NAME");
    describe_inner_product(options, &product_);
  }

  void run(Session &session) override {
    if (!product_.empty() && !dual_ && to_.empty())
      throw UsageError("--inner-product goes with --dual or --to.");
    if (name_.empty()) {
      if (!shape_.empty() || !nodes_.empty() || dual_ || !to_.empty())
        throw UsageError("Give the NAME of a basis.");
      list_families(session);
      return;
    }
    if (shape_.empty())
      shape_ = likely_shape(session, to_.empty() ? std::vector{name_} : std::vector{name_, to_});
    const NamedBasis basis = chosen_basis(session);
    if (to_.empty()) {
      report_basis(session, basis);
    } else {
      report_conversion(session, basis, find_basis(session, to_, shape_), inner_product(product_));
    }
  }

 private:
  NamedBasis chosen_basis(Session &session) const {
    NamedBasis basis = find_basis(session, name_, shape_);
    Handle<ensmap_basis> derived(ensmap_basis_destroy);
    if (!nodes_.empty()) {
      check(ensmap_basis_create_nodal(basis.handle, std::ssize(nodes_), nodes_.data(), 0, nullptr,
                                      derived.out()));
      std::swap(basis.handle, derived);
    }
    if (dual_) {
      check(ensmap_basis_create_dual(basis.handle, inner_product(product_), derived.out()));
      std::swap(basis.handle, derived);
    }
    basis.measure();
    return basis;
  }

  std::string name_;
  std::string shape_;
  std::vector<double> nodes_;
  bool dual_ = false;
  std::string to_;
  std::string product_;
};

const Registration<BasisCommand> basis_command("basis",
                                               "List the basis families, describe a basis, or compare two");

}  // namespace
}  // namespace ensmap::cli
