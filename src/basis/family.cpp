#include "basis/family.hpp"

#include <algorithm>

#include "core/error.hpp"

namespace ensmap {
namespace {

constexpr std::array<Shape, 6> element_shapes = {Shape::line,        Shape::triangle,   Shape::quadrilateral,
                                                 Shape::tetrahedron, Shape::hexahedron, Shape::wedge};

/// Tables with at most this many entries are checked when their plugin is loaded.
constexpr Index probed_entries = 1024;

/// "1 to 21" or "2, 4, 6".
std::string order_list(const std::vector<int> &orders) {
  if (length(orders) > 2 && orders.back() - orders.front() + 1 == length(orders)) {
    return cat(orders.front(), " to ", orders.back());
  }
  std::string text;
  for (const int n : orders) text += cat(text.empty() ? "" : ", ", n);
  return text;
}

int32_t measure_monomials(void * /*data*/, ensmap_shape shape, int64_t n, int64_t *n_functions,
                          int64_t *degree) {
  const BernsteinSpace space = polynomials_on(static_cast<Shape>(shape), static_cast<int>(n) - 1);
  *n_functions = space.size();
  *degree = n - 1;
  return space.factors == 1 ? 0 : 1;
}

int32_t fill_monomials(void * /*data*/, ensmap_shape /*shape*/, int64_t /*n*/, int64_t n_functions,
                       int64_t n_monomials, const int64_t * /*exponents*/, double *coefficients,
                       double * /*corrections*/, double * /*denominators*/) {
  for (Index i = 0; i < n_functions; ++i) coefficients[i * n_monomials + i] = 1;
  return 0;
}

}  // namespace

std::string Origin::title() const { return file.empty() ? "the plugin in memory" : cat("plugin ", file); }

Family::Family(const ensmap_family &code, Origin origin)
    : name_(trimmed(code.name)),
      description_(code.description != nullptr ? code.description : ""),
      origin_(std::move(origin)),
      code_(code) {}

Family::Family(std::string_view name, MonomialTable table, std::string_view file)
    : name_(trimmed(name)), description_("A defined table."), table_(std::move(table)) {
  origin_.file = file;
  check_entries(*table_, subject({}, 0));
  check_independent(*table_, subject({}, 0));
}

bool Family::has_code(const ensmap_family &code) const noexcept {
  return code_.measure == code.measure && code_.fill == code.fill && code_.data == code.data;
}

std::string Family::member_name(int n) const { return table_ ? name_ : cat(name_, "-", n); }

std::string Family::subject(Shape shape, int n) const {
  if (table_) return cat("the basis \"", name_, "\"");
  return cat("\"", member_name(n), "\" on a ", reference(shape).name);
}

std::optional<Family::Size> Family::measure(Shape shape, int n) const {
  Size size;
  if (n < 1 || n > max_order) return std::nullopt;
  if (code_.measure(code_.data, static_cast<ensmap_shape>(shape), n, &size.functions, &size.degree) != 0) {
    return std::nullopt;
  }
  return size;
}

bool Family::offers(Shape shape, int n) const {
  return table_ ? table_->variables == reference(shape).dimension : measure(shape, n).has_value();
}

std::vector<int> Family::orders() const {
  if (table_) return {0};
  std::vector<int> result;
  for (int n = 1; n <= max_order; ++n) {
    if (std::ranges::any_of(element_shapes, [&](Shape shape) { return offers(shape, n); }))
      result.push_back(n);
  }
  return result;
}

std::string Family::summary() const {
  if (table_) {
    return cat(table_->coefficients.rows(), " functions of ", table_->variables,
               table_->variables == 1 ? " variable" : " variables");
  }
  std::vector<std::pair<std::string, std::vector<int>>> groups;
  for (const Shape shape : element_shapes) {
    std::vector<int> own = orders();
    std::erase_if(own, [&](int n) { return !offers(shape, n); });
    if (own.empty()) continue;
    const auto same = std::ranges::find_if(groups, [&](const auto &group) { return group.second == own; });
    if (same == groups.end()) {
      groups.emplace_back(reference(shape).name, own);
    } else {
      same->first += cat(", ", reference(shape).name);
    }
  }
  std::string text;
  for (const auto &[names, own] : groups)
    text += cat(text.empty() ? "" : "; ", names, ": n = ", order_list(own));
  return text;
}

MonomialTable Family::table(Shape shape, int n) const {
  if (table_) return *table_;
  const Size size = measure(shape, n).value_or(Size{});
  const std::string start = cat(origin_.title(), ": the table of ", subject(shape, n));
  if (size.degree < 0 || size.degree > max_degree) {
    fail(ENSMAP_ERROR_PLUGIN, start, " has degree ", size.degree, ", but must have 0 to ", max_degree, ".");
  }
  std::vector<Orders> monomials = exponents(polynomials_on(shape, static_cast<int>(size.degree)));
  if (shape == Shape::line && size.functions != n) {
    fail(ENSMAP_ERROR_PLUGIN, start, " has the wrong shape: ", size.functions, " functions, where n says ", n,
         ".");
  }
  if (size.functions < 1 || size.functions > length(monomials)) {
    fail(ENSMAP_ERROR_PLUGIN, start, " has the wrong shape: ", size.functions, " functions, where degree ",
         size.degree, " allows 1 to ", monomials.size(), ".");
  }
  const Index entries = size.functions * length(monomials);
  if (size.functions > max_table_functions || entries > max_table_entries) {
    fail(ENSMAP_ERROR_LIMIT, start, " has ", size.functions, " functions of ", monomials.size(),
         " monomials, but the limits are ", max_table_functions, " functions and ", max_table_entries,
         " entries.");
  }
  std::vector<int64_t> powers;
  for (const Orders &e : monomials) powers.insert(powers.end(), e.begin(), e.end());
  constexpr Index spare = 1024;  // Room that shows a short overrun, instead of suffering it.
  std::vector<double> coefficients(entries + spare, 0);
  std::vector<double> corrections(entries + spare, 0);
  std::vector<double> denominators(entries + spare, 1);
  const int32_t outcome =
      code_.fill(code_.data, static_cast<ensmap_shape>(shape), n, size.functions, length(monomials),
                 powers.data(), coefficients.data(), corrections.data(), denominators.data());
  if (outcome == ENSMAP_ERROR_MEMORY) throw std::bad_alloc();
  if (outcome != 0) fail(ENSMAP_ERROR_PLUGIN, start, " was not filled: the plugin returned ", outcome, ".");
  const auto overrun = [&](const std::vector<double> &array, double initial) {
    return std::count(array.end() - spare, array.end(), initial) != spare;
  };
  if (overrun(coefficients, 0) || overrun(corrections, 0) || overrun(denominators, 1)) {
    fail(ENSMAP_ERROR_PLUGIN, start, " has the wrong shape: it was filled past its ", size.functions,
         " rows of ", monomials.size(), ".");
  }
  MonomialTable result =
      rational_table(reference(shape).dimension, std::move(monomials), std::span(coefficients).first(entries),
                     std::span(corrections).first(entries), std::span(denominators).first(entries));
  try {
    check_entries(result, subject(shape, n));
    if (!origin_.proven) check_independent(result, subject(shape, n));
  } catch (const Error &error) {
    fail(ENSMAP_ERROR_PLUGIN, origin_.title(), ": ", error.what());
  }
  return result;
}

const BasisFactor &Family::factor(Shape shape, int n) const {
  const std::lock_guard lock(mutex_);
  const auto known = factors_.find({shape, n});
  if (known != factors_.end()) return known->second;
  return factors_.emplace(std::pair(shape, n), bernstein_form(table(shape, n), shape, subject(shape, n)))
      .first->second;
}

void Family::probe() const {
  if (orders().empty()) {
    fail(ENSMAP_ERROR_PLUGIN, origin_.title(), ": the family \"", name_,
         "\" has no table on any shape. Its measure function must return 0 for those that it has.");
  }
  for (const Shape shape : element_shapes) {
    bool first = true;
    for (int n = 1; n <= max_order; ++n) {
      const std::optional<Size> size = measure(shape, n);
      if (!size) continue;
      // A formula that outgrows the limits at high n is only refused there.
      const bool small =
          size->degree <= 7 && size->functions <= probed_entries &&
          size->functions * polynomials_on(shape, std::max<int>(size->degree, 0)).size() <= probed_entries;
      if (first || small) static_cast<void>(factor(shape, n));
      first = false;
    }
  }
}

const ensmap_plugin &monomial_plugin() {
  static constexpr ensmap_family family = {sizeof(ensmap_family), "monomial",     "1, x, x², ...",
                                           measure_monomials,     fill_monomials, nullptr};
  static constexpr ensmap_plugin plugin = {sizeof(ensmap_plugin), ENSMAP_PLUGIN_ABI_VERSION, 1, &family};
  return plugin;
}

}  // namespace ensmap
