#include <numeric>

#include "core/containers/buckets.hpp"
#include "core/error.hpp"
#include "core/random.hpp"
#include "core/stopwatch.hpp"
#include "linalg/sparse/sparse_algebra.hpp"
#include "map/diagnose/conflict.hpp"
#include "map/generate.hpp"

namespace ensmap {
namespace {

/// The caller's rows in a form that depends on neither their order nor their scale.
struct Canonical {
  Equations equations;
  Array<Id> given;      ///< The caller's number of each row.
  Array<double> scale;  ///< What it was multiplied by.
};

/// Sorts each row, sums its repeats, and divides it by its first largest entry, which is returned.
Array<double> normalise(Equations &equations) {
  SparseMatrix &a = equations.matrix;
  equations.constants.resize(a.rows(), 0);
  Array<double> divisors(a.rows());
  RowSum repeats;
  Index end = 0;
  for (Index row = 0; row < a.rows(); ++row) {
    add_row(a, row, 1, repeats);
    a.start[row] = end;
    for (const SummedEntry &sum : repeats.finish()) {
      if (sum.cancels(cancellation / 2)) continue;
      a.index[end] = sum.index;
      a.value[end++] = sum.value;
    }
    const std::span<double> values(a.value.data() + a.start[row], a.value.data() + end);
    divisors[row] = values.empty() ? 1 : values[place_of_largest(values)];
    for (double &value : values) value /= divisors[row];
    equations.constants[row] /= divisors[row];
    if (!std::isfinite(divisors[row]) || !std::isfinite(equations.constants[row]) ||
        std::ranges::find(values, 0.0) != values.end()) {
      fail(ENSMAP_ERROR_LIMIT, "the numbers of constraint ", label(row),
           " span more than the range of a double.");
    }
  }
  a.start.back() = end;
  a.index.resize(end);
  a.value.resize(end);
  return divisors;
}

/// The rows by their first unknown, then their other unknowns, coefficients and constant.
Array<Id> canonical_order(const Equations &equations) {
  const SparseMatrix &a = equations.matrix;
  const auto first = [&](Index row) { return a.row_length(row) == 0 ? 0 : a.index[a.start[row]]; };
  Buckets<Id> order(a.columns + 1, [&](const auto &put) {
    for (Id row = 0; row < a.rows(); ++row) put(first(row), row);
  });

  const auto before = [&](Id i, Id k) {
    if (!std::ranges::equal(row_columns(a, i), row_columns(a, k))) {
      return std::ranges::lexicographical_compare(row_columns(a, i), row_columns(a, k));
    }
    if (!std::ranges::equal(row_values(a, i), row_values(a, k))) {
      return std::ranges::lexicographical_compare(row_values(a, i), row_values(a, k));
    }
    return std::pair(equations.constants[i], i) < std::pair(equations.constants[k], k);
  };
  for (Index column = 0; column < order.size(); ++column) {
    const std::span<Id> rows = order[column];
    if (!std::is_sorted(rows.begin(), rows.end(), before)) std::sort(rows.begin(), rows.end(), before);
  }
  return std::move(order.items);
}

Canonical canonical_form(Equations equations) {
  const Array<double> divisors = normalise(equations);
  Canonical form;
  form.given = canonical_order(equations);
  form.equations = select_rows(equations, form.given);
  form.equations.names.begin_run(
      0, [given = form.given.data()](Index row) { return cat("constraint ", label(given[row])); });
  form.scale.reserve(equations.size());
  for (const Id row : form.given) form.scale.push_back(1 / divisors[row]);
  return form;
}

[[noreturn]] void refuse(const Canonical &form, const Reduction &reduction, const ReductionOptions &options) {
  const Conflict found = smallest_conflict(form.equations, reduction.ranks.conflicts, options);
  std::vector<Index> order(found.rows.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](Index k) { return form.given[found.rows[k]]; });
  Conflict sorted{{}, {}, found.excess};
  for (const Index k : order) {
    sorted.rows.push_back(found.rows[k]);
    sorted.weights.push_back(found.weights[k]);
  }
  fail(ENSMAP_ERROR_INCONSISTENT,
       "the constraints are inconsistent: ", describe(sorted, form.scale, form.equations.names), ".");
}

/// Expresses every unknown in the free ones, last pivot first. Nothing if that takes over `budget` entries.
std::optional<SparseMap> substitute_back(const Reduction &reduction, std::span<const Id> free, Index budget) {
  const SparseMatrix &definitions = reduction.definitions;
  SparseMap map;
  map.combinations.columns = length(free);
  map.source.resize(definitions.columns);
  map.weight.assign(definitions.columns, 1);
  for (Id column = 0; column < length(free); ++column) map.source[free[column]] = column;
  RowSum sum;
  Index entries = 0;
  for (Index k = reduction.rank(); k-- > 0;) {
    const Id unknown = reduction.columns[k];
    if (definitions.row_length(k) == 1 && reduction.constants[k] == 0) {  // A multiple of one row shares it.
      const Id other = definitions.index[definitions.start[k]];
      map.source[unknown] = map.source[other];
      map.weight[unknown] = definitions.value[definitions.start[k]] * map.weight[other];
      entries += map.row_length(unknown);
      if (std::isnormal(map.weight[unknown])) continue;
      map.weight[unknown] = 1;
    }
    sum.constant = Constant(reduction.constants[k]);
    add_product(definitions, k, map, sum);
    for (const SummedEntry &entry : sum.finish()) {
      if (!entry.cancels(cancellation) && std::fpclassify(entry.value) != FP_SUBNORMAL)
        map.combinations.push(entry.index, entry.value);
    }
    map.source[unknown] = ~static_cast<Id>(map.combinations.rows());
    map.combinations.end_row();
    map.constants.push_back(sum.take_constant().value);
    entries += map.row_length(unknown);
    if (entries > budget) return std::nullopt;
  }
  if (entries > budget) return std::nullopt;
  if (std::ranges::all_of(map.weight, [](double weight) { return weight == 1; })) map.weight = {};
  if (largest(map.constants) == 0) map.constants = {};
  return map;
}

/// Fills in the map, unless that takes more entries than the options allow.
bool solve(const Canonical &form, const ReductionOptions &options, Map &map) {
  const Reduction reduction = reduce(form.equations, options);
  if (!reduction.finished) return false;
  if (!reduction.ranks.conflicts.empty()) refuse(form, reduction, options);
  map.free_unknowns = complement(reduction.columns, form.equations.matrix.columns);
  std::optional<SparseMap> z = substitute_back(reduction, map.free_unknowns, options.budget);
  if (!z) return false;
  map.z = std::move(*z);
  map.report.redundant_equations = reduction.ranks.redundant;
  map.report.margin = reduction.ranks.margin;
  return true;
}

/// Tries the map on one vector, and warns of whatever is in doubt.
void prove(const Canonical &form, Map &map) {
  Array<double> y(map.columns());
  for (Index j = 0; j < length(y); ++j) y[j] = pseudo_random_nonzero(j);
  Array<double> u(map.rows());
  map.apply(y, u);
  const double size = largest(u);
  if (!std::isfinite(size)) {
    fail(ENSMAP_ERROR_LIMIT, "the constraints make unknown ", label(place_of_largest(u)),
         " too large for a double.");
  }
  Report &report = map.report;
  Index worst = 0;
  for (Index row = 0; row < form.equations.size(); ++row) {
    const double miss = std::abs(dot(form.equations.matrix, row, u) - form.equations.constants[row]);
    if (miss > report.residual) worst = row;
    report.residual = std::max(report.residual, miss);
  }
  const Names &name = form.equations.names;
  if (report.residual > 10 * settings().tolerance * std::max(1.0, size)) {
    warn(report.warnings, cat(name(worst), " is missed by ", report.residual, "."));
  }
  warn_if_thin(report.margin, name, report.warnings);
  map.apply(y, u, false);
  report.condition = std::max(1.0, largest(u));
  if (largest(u) > most_growth()) {
    warn(report.warnings, cat("the map is ill conditioned: unknown ", label(place_of_largest(u)),
                              " moves about ", largest(u), " times as far as the free unknowns."));
  }
}

/// Every coefficient is taken as meant. But those of computed rows may be rounding error, so the caller is
/// told if the size of the map hangs on ones that small.
void warn_if_rounding_counts(const Canonical &form, const ReductionOptions &options, Map &map) {
  const auto is_rounding_error = [](double value) { return std::abs(value) <= cancellation; };
  const SparseMatrix &all = form.equations.matrix;
  if (std::ranges::none_of(all.value, is_rounding_error)) return;
  SparseMatrix clean;
  clean.columns = all.columns;
  Index example = 0;
  for (Index row = 0; row < all.rows(); ++row) {
    for (Index k = all.start[row]; k < all.start[row + 1]; ++k) {
      if (is_rounding_error(all.value[k])) {
        example = row;
      } else {
        clean.push(all.index[k], all.value[k]);
      }
    }
    clean.end_row();
  }
  const Reduction reduction = reduce({std::move(clean)}, options);
  const Index freedoms = all.columns - reduction.rank();
  if (!reduction.finished || freedoms == map.columns()) return;
  warn(map.report.warnings, cat("the map has ", map.columns(), " ensemble parameters, but would have ",
                                freedoms, " without the coefficients that are ",
                                "as small as rounding error beside the rest of their row, such as one in ",
                                form.equations.names(example), ". If those are not meant, leave them out."));
}

}  // namespace

MapPointer map_from_rows(Equations equations) {
  const Stopwatch watch;
  const Canonical form = canonical_form(std::move(equations));
  const Index size = form.equations.matrix.entries();
  auto map = std::make_shared<Map>();
  // The largest pivots give the best conditioned map. Only if that fills up are smaller ones allowed.
  ReductionOptions options{.tolerance = settings().tolerance, .noisy = false, .budget = 8 * size + 10'000};
  if (!solve(form, options, *map)) {
    options.small_pivots = true;
    if (!solve(form, options, *map)) {
      options.small_pivots = false;
      options.budget = std::max<Index>(200'000'000, 16 * size);
      if (!solve(form, options, *map)) {
        fail(ENSMAP_ERROR_LIMIT, "the constraints are so coupled that their map needs more than ",
             options.budget, " entries.");
      }
    }
  }
  prove(form, *map);
  warn_if_rounding_counts(form, options, *map);
  map->report.seconds = watch.seconds();
  return map;
}

}  // namespace ensmap
