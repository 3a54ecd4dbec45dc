#include <algorithm>
#include <cmath>
#include <utility>

#include "basis/names.hpp"
#include "core/error.hpp"
#include "io/fieldml/fieldml.hpp"
#include "io/text/escape.hpp"
#include "io/text/output_file.hpp"

namespace ensmap {
namespace {

/// A fraction is written only if a double holds its parts exactly, and it is too simple to fit by chance.
constexpr Wide max_numerator = 1e15;
constexpr Wide max_denominator = 1e9;
/// Relative to an entry in extended precision: a fraction this close is that entry.
constexpr Wide fraction_rounding = 2e-18;

/// A `<cn>`: as a fraction where that is exact and a decimal is not.
std::string cn_element(Quad entry) {
  const auto value = static_cast<Wide>(entry);
  Wide rest = std::abs(value) - std::floor(std::abs(value));
  // The denominators of its continued fraction.
  for (Wide denominator = 1, before = 0; denominator <= max_denominator;) {
    const Wide numerator = std::round(value * denominator);
    if (std::abs(numerator) > max_numerator) break;
    if (std::abs(value * denominator - numerator) <= fraction_rounding * std::abs(numerator)) {
      if (static_cast<double>(numerator / denominator) == numerator / denominator) break;
      return cat("<cn type=\"rational\">", static_cast<Index>(numerator), "<sep/>",
                 static_cast<Index>(denominator), "</cn>");
    }
    if (rest == 0) break;
    const Wide quotient = std::floor(1 / rest);
    rest = 1 / rest - quotient;
    before = std::exchange(denominator, quotient * denominator + before);
  }
  return cat("<cn>", exact(static_cast<double>(value) + 0.0), "</cn>");
}

void write_math_matrix(OutputFile &file, std::string_view tag, const Matrix<Quad> &matrix) {
  file << "    <" << tag << ">\n      <matrix>\n";
  for (Index i = 0; i < matrix.rows(); ++i) {
    file << "        <matrixrow>";
    for (const Quad entry : matrix.row(i)) file << ' ' << cn_element(entry);
    file << " </matrixrow>\n";
  }
  file << "      </matrix>\n    </" << tag << ">\n";
}

void write_define_bases(OutputFile &file, std::string_view name, const MonomialTable &table) {
  file << "  <define-bases>\n    <name>" << xml_escaped(name) << "</name>\n";
  file << "    <num-functions>" << table.coefficients.rows() << "</num-functions>\n";
  if (table.variables == 1) {
    file << "    <monomial-order>" << table.coefficients.columns() << "</monomial-order>\n";
  } else {
    Matrix<Quad> powers(length(table.monomials), table.variables);
    for (Index j = 0; j < powers.rows(); ++j)
      std::copy_n(table.monomials[j].begin(), table.variables, powers.row(j).begin());
    write_math_matrix(file, "monomial-exponents", powers);
  }
  write_math_matrix(file, "monomial-coefficients", table.coefficients);
  file << "  </define-bases>\n";
}

/// Names the factors of bases, and defines each the first time that it needs it.
class FactorNamer {
 public:
  FactorNamer(OutputFile &file, const Registry &registry) : file_(file), registry_(registry) {}

  std::string use(const Basis &basis) {
    const std::vector<std::string_view> own = split_at_commas(basis.name());
    std::string names;
    for (Index k = 0; k < length(basis.factors()); ++k) {
      names += cat(k > 0 ? ", " : "",
                   name(basis.factors()[k], own.size() == basis.factors().size() ? own[k] : ""));
    }
    return names;
  }

 private:
  [[nodiscard]] bool stands_for(std::string_view name, Shape shape, const MonomialTable &table) const {
    const std::optional<Member> member = member_named(registry_.families(), name);
    return member && member->offered_on(shape) &&
           same_functions(member->family->table(shape, member->n), table);
  }

  std::string name(const BasisFactor &factor, std::string_view wish) {
    const Shape shape = shape_of(factor.space);
    MonomialTable table = monomial_form(factor);
    // Every reader knows these.
    for (const char *family : {"Lagrange-", "monomial-"}) {
      std::string known = cat(family, factor.space.highest_degree() + 1);
      if (stands_for(known, shape, table)) return known;
    }
    if (stands_for(fieldml_hermite, shape, table)) return "cubic-Hermite";

    for (const auto &[earlier, its_table] : defined_) {
      if (same_functions(its_table, table)) return earlier;
    }
    const auto usable = [&](const std::string &candidate) {
      const auto same = [&](const auto &entry) { return lowered(entry.first) == lowered(candidate); };
      if (candidate.empty() || lowered(candidate) == "cubic-hermite" || std::ranges::any_of(defined_, same))
        return false;
      return stands_for(candidate, shape, table) || registry_.is_free(candidate);
    };
    std::string chosen(wish);
    for (int k = 1; !usable(chosen); ++k) chosen = cat("basis_", k);
    write_define_bases(file_, chosen, table);
    defined_.emplace_back(chosen, std::move(table));
    return chosen;
  }

  OutputFile &file_;
  const Registry &registry_;
  std::vector<std::pair<std::string, MonomialTable>> defined_;
};

/// For each basis, its elements as "1, 4-6".
std::vector<std::string> element_lists(Index bases, std::span<const Id> basis_of) {
  std::vector<std::string> lists(bases);
  for (Index first = 0, end = 0; first < length(basis_of); first = end) {
    while (end < length(basis_of) && basis_of[end] == basis_of[first]) ++end;
    std::string &list = lists[basis_of[first]];
    list += cat(list.empty() ? "" : ", ", first + 1, end > first + 1 ? cat("-", end) : "");
  }
  return lists;
}

}  // namespace

void write_element_bases(const std::string &path, std::span<const BasisPointer> bases,
                         std::span<const Id> basis_of, const Registry &registry) {
  OutputFile file(path);
  file << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<element-bases>\n";
  std::vector<std::string> lists = element_lists(length(bases), basis_of);
  if (!basis_of.empty())
    *std::ranges::max_element(lists, {}, [](const std::string &list) { return list.size(); }) = "all";
  FactorNamer namer(file, registry);
  std::string uses;
  for (Index k = 0; k < length(bases); ++k) {
    if (lists[k].empty()) continue;
    uses +=
        cat("  <use-bases elements=\"", lists[k], "\">", xml_escaped(namer.use(*bases[k])), "</use-bases>\n");
  }
  file << uses << "</element-bases>\n";
  file.commit();
}

}  // namespace ensmap
