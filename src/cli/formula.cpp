#include "formula.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include <muParser.h>

#include "library.hpp"
#include "report.hpp"

namespace ensmap::cli {
namespace {

std::string formula_failure;

/// Fortran and Python write a power as **.
std::string with_carets(std::string text) {
  for (std::size_t at = text.find("**"); at != std::string::npos; at = text.find("**"))
    text.replace(at, 2, "^ ");
  return text;
}

/// muparser wants a function's bracket straight after its name. The rest of the text keeps its positions.
std::string with_tight_calls(std::string text) {
  for (std::size_t at = text.find('(', 1); at != std::string::npos; at = text.find('(', at + 1)) {
    const std::size_t last = text.find_last_not_of(" \t", at - 1);
    if (last != std::string::npos) std::swap(text[last + 1], text[at]);
  }
  return text;
}

/// muparser takes a lone = as an assignment, which here can only be a slip.
bool assigns(const std::string &text) {
  for (std::size_t at = text.find('='); at != std::string::npos; at = text.find('=', at + 1)) {
    const bool compares = text[at + 1] == '=' || (at > 0 && text.find_first_of("=<>!", at - 1) == at - 1);
    if (!compares) return true;
  }
  return false;
}

void require_modest(const std::string &text, const std::string &option) {
  constexpr std::size_t longest = 5000;
  constexpr int deepest = 100;
  if (text.size() > longest)
    throw Failure(option + " is longer than the limit of " + std::to_string(longest) + " characters.");
  int depth = 0;
  for (const char letter : text) {
    depth += letter == '(' ? 1 : letter == ')' ? -1 : 0;
    if (depth > deepest)
      throw Failure(option + " nests brackets deeper than the limit of " + std::to_string(deepest) + ".");
  }
}

}  // namespace

struct Formula::Parser {
  mu::Parser parser;
  std::array<double, 3> point{};
  std::string description;
  int count = 0;

  void evaluate(int64_t dimension, const double *at, int64_t n_components, double *values) {
    point = {};
    std::copy_n(at, std::min<int64_t>(dimension, 3), point.begin());
    const double *results = parser.Eval(count);
    for (int64_t c = 0; c < n_components; ++c) {
      values[c] = results[count == 1 ? 0 : c];
      if (std::isfinite(values[c])) continue;
      std::string place;
      for (int64_t i = 0; i < dimension; ++i) place += (i > 0 ? ", " : "") + rounded(at[i]);
      throw Failure(description + " is not a finite number at (" + place + ").");
    }
  }
};

Formula::Formula(const std::string &text, std::string option) : parser_(std::make_unique<Parser>()) {
  require_modest(text, option);
  parser_->description = std::move(option) + " \"" + text + "\"";
  if (assigns(text)) throw Failure(parser_->description + ": give the formula alone, without \"=\".");
  try {
    mu::Parser &parser = parser_->parser;
    for (int i = 0; i < 3; ++i) parser.DefineVar(std::string(1, "xyz"[i]), &parser_->point[i]);
    parser.DefineConst("pi", std::numbers::pi);
    parser.DefineConst("e", std::numbers::e);
    parser.DefineFun(
        "pow", +[](double base, double power) { return std::pow(base, power); });
    parser.DefineFun(
        "floor", +[](double value) { return std::floor(value); });
    parser.DefineFun(
        "ceil", +[](double value) { return std::ceil(value); });
    parser.SetExpr(with_tight_calls(with_carets(text)));
    parser.Eval(parser_->count);
  } catch (const mu::ParserError &error) {
    std::string reason = error.GetMsg();
    if (!reason.ends_with('.')) reason += '.';
    throw Failure(parser_->description + ": " + reason +
                  " A formula may use x, y, z, pi, + - * / ^ and functions such as sin, exp and sqrt.");
  }
}

Formula::~Formula() = default;

int64_t Formula::count() const noexcept { return parser_->count; }

int32_t Formula::function(void *formula, int64_t n_points, int64_t dimension, const double *points,
                          int64_t n_components, double *values) noexcept {
  Parser &parser = *static_cast<Formula *>(formula)->parser_;
  try {
    if (parser.count != 1 && parser.count != n_components) {
      throw Failure(parser.description + " is " + std::to_string(parser.count) + " formulas, but " +
                    std::to_string(n_components) +
                    " are wanted. Commas separate components; write decimals with a point.");
    }
    for (int64_t i = 0; i < n_points; ++i) {
      parser.evaluate(dimension, points + i * dimension, n_components, values + i * n_components);
    }
    return 0;
  } catch (const mu::ParserError &error) {
    formula_failure = parser.description + ": " + error.GetMsg();
  } catch (const std::exception &error) {
    formula_failure = error.what();
  }
  return 1;
}

const std::string &Formula::last_failure() noexcept { return formula_failure; }

}  // namespace ensmap::cli
