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

class BasisCommand : public Command {
 public:
  void describe(Options &options) override {
    options.add("NAME", &name_, "A basis, such as cubic-Hermite; without one, the families are listed");
    describe_shape(options, &shape_);
    options.add("--nodes", &nodes_,
                "Show the basis of the same polynomials that interpolates at these points", "X,...");
    options.add("--dual", &dual_, "Show the dual basis under this inner product", "PRODUCT").choices = {
        "l2", "monomial"};
  }

  void run(Session &session) override {
    if (name_.empty()) {
      if (!shape_.empty() || !nodes_.empty() || !dual_.empty())
        throw UsageError("these options need the NAME of a basis.");
      list_families(session);
      return;
    }
    NamedBasis basis = find_basis(session, name_, shape_);
    Handle<ensmap_basis> derived(ensmap_basis_destroy);
    if (!nodes_.empty()) {
      check(ensmap_basis_create_nodal(basis.handle, std::ssize(nodes_), nodes_.data(), 0, nullptr,
                                      derived.out()));
      std::swap(basis.handle, derived);
    }
    if (!dual_.empty()) {
      check(ensmap_basis_create_dual(basis.handle,
                                     dual_ == "l2" ? ENSMAP_INNER_PRODUCT_L2 : ENSMAP_INNER_PRODUCT_MONOMIAL,
                                     derived.out()));
      std::swap(basis.handle, derived);
    }
    basis.measure();
    report_basis(session, basis);
  }

 private:
  std::string name_;
  std::string shape_;
  std::vector<double> nodes_;
  std::string dual_;
};

const Registration<BasisCommand> basis_command("basis", "List the basis families, or describe one basis");

}  // namespace
}  // namespace ensmap::cli
