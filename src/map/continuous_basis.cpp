#include "map/continuous_basis.hpp"

#include <numeric>
#include <set>

#include "continuity/derivative_equations.hpp"
#include "continuity/value_equations.hpp"
#include "core/error.hpp"
#include "linalg/sparse/row_sum.hpp"
#include "map/merge/merging.hpp"
#include "map/proof/continuity_report.hpp"
#include "map/substitute/substitution.hpp"

namespace ensmap {
namespace {

/// Errors of geometry add up round a vertex, so ranks are decided this far above them.
constexpr double noise_allowance = 30;

template <class Make>
std::vector<WorkingBasis> working_bases(const Space &space, const Make &make) {
  std::vector<WorkingBasis> bases(space.data().bases.size());
  for (const Id basis : space.data().basis_of) {
    if (!bases[basis].basis) bases[basis] = make(space.data().bases[basis]);
  }
  return bases;
}

/// The k with start[k] <= index < start[k + 1], at once if the steps are equal.
Index place_in(std::span<const Index> start, Index index) noexcept {
  const Index guess = index * (length(start) - 1) / start.back();
  if (start[guess] <= index && index < start[guess + 1]) return guess;
  return std::ranges::upper_bound(start, index) - start.begin() - 1;
}

/// The stages of docs/method.md, in order.
class Generator {
 public:
  Generator(const Space &space, double least_noise, Report &report)
      : space_(space),
        mesh_(space.mesh()),
        basis_of_(space.data().basis_of),
        rules_(space),
        report_(report),
        least_noise_(least_noise) {}

  LocalBasis run() {
    rules_.check_pairs();
    if (rules_.highest_order() < 0 && mesh_.collapsed_elements().empty())
      return {SparseMap::identity(space_.rows())};
    list_interfaces();
    choose_working_bases();
    const Traces traces(bases_);
    Numbering nodes = number_nodes(space_, bases_, working_.start, traces, Sharing(mesh_, rules_));
    couple_components(nodes);
    SparseMap z = std::move(nodes.map);

    PlacedEquations values = value_equations(working_, traces, unmatched_, nodes.links);
    DerivativeEquations derivatives =
        derivative_equations(working_, smooth_, least_noise_, merging_ ? nullptr : &z);
    notes_ = derivatives.notes;
    if (notes_.lopsided) report_lopsided(report_, (*notes_.lopsided)[0], (*notes_.lopsided)[1]);
    tolerance_ = std::max(settings().tolerance, noise_allowance * std::max(notes_.noise, mesh_.join_noise()));
    if (!merging_) values.append(std::exchange(derivatives.rows, {working_.start, working_.components}));

    std::optional<SparseMap> free;
    if (values.size() > 0) {
      // Freeing a vertex's value before an edge's would spread its support, so the higher dimension goes.
      free = recorded(substitute(values, z, {tolerance_, {}, nodes.dimension, 30 * notes_.noise}), values);
      if (!merging_ || free->combinations.rows() == 0) z = compose(std::move(z), *std::exchange(free, {}));
    }
    if (merging_) z = smoothed(std::move(z), free, derivatives);
    report_residual(report_, z, values);
    report_residual(report_, z, derivatives.rows);
    return {with_components(in_user_bases(std::move(z)), space_.components() / working_.components), merging_,
            tolerance_};
  }

 private:
  [[nodiscard]] int order_of(const Interface &interface) const {
    return rules_.across(interface).continuity.order;
  }

  /// Numbering settles the values on a shared face unless it is collapsed.
  void list_interfaces() {
    const std::span collapsed = mesh_.collapsed_elements();
    if (rules_.highest_order() > 0 || (!collapsed.empty() && mesh_.dimension() == 3))
      shared_ = mesh_.shared_interfaces();
    for (const Interface &interface : shared_) {
      const int order = order_of(interface);
      if (order > 0) smooth_.push_back(&interface);
      if (order >= 0 && !collapsed.empty() && (is_collapsed(interface.a) || is_collapsed(interface.b)))
        unmatched_.push_back(&interface);
    }
    for (const Interface &interface : mesh_.joins()) {
      const int order = order_of(interface);
      if (order > 0) smooth_.push_back(&interface);
      if (order >= 0) unmatched_.push_back(&interface);
    }
  }

  [[nodiscard]] bool is_collapsed(const Face &face) const {
    return distinct_vertices(mesh_.part(face), mesh_.corners(face.element).data()) <
           mesh_.part(face).corner_count;
  }

  /// Whether continuity of derivatives only identifies or substitutes parameters of the present bases.
  bool derivatives_are_simple() {
    std::set<std::array<int, 3>> layered;
    for (const Interface *interface : smooth_) {
      for (int order = 1; order <= order_of(*interface); ++order) {
        for (const Face &face : {interface->a, interface->b}) {
          const Id basis = basis_of_[face.element];
          if (layered.insert({basis, face.local, order}).second &&
              !is_layered(*bases_[basis].basis, face.local, order))
            return false;
        }
      }
    }
    DerivativeStencils stencils(space_, bases_, least_noise_);
    return std::ranges::all_of(smooth_, [&](const Interface *interface) {
      return stencils.is_aligned(*interface, rules_.across(*interface));
    });
  }

  void choose_working_bases() {
    bases_ = working_bases(space_, working_basis_for_values);
    merging_ = !smooth_.empty() && !derivatives_are_simple();
    if (merging_) bases_ = working_bases(space_, working_basis_for_derivatives);
    converts_ = std::ranges::any_of(bases_, &WorkingBasis::converted);
    working_.start = space_.function_start();
    if (!converts_) return;
    own_start_.assign(mesh_.element_count() + 1, 0);
    for (Index e = 0; e < mesh_.element_count(); ++e)
      own_start_[e + 1] = own_start_[e] + bases_[basis_of_[e]].basis->size();
    if (own_start_.back() > max_count / space_.components()) {
      fail(ENSMAP_ERROR_LIMIT, "in full polynomial bases the space has more than ", max_count,
           " element parameters.");
    }
    working_.start = own_start_;
  }

  /// Components are alike and independent, so one stands for all, unless a periodic motion turns them.
  void couple_components(Numbering &nodes) {
    if (std::ranges::none_of(mesh_.data().periodic, &Periodicity::turns_components)) return;
    working_.components = space_.components();
    if (working_.components != mesh_.space_dimension()) {
      fail(ENSMAP_ERROR_VALUE, "a periodic motion turns the field as a vector, so it must have ",
           mesh_.space_dimension(), " components, not ", working_.components, ".");
    }
    nodes.map = with_components(std::move(nodes.map), working_.components);
    Array<std::int8_t> dimension;
    for (const std::int8_t each : nodes.dimension)
      dimension.insert(dimension.end(), working_.components, each);
    nodes.dimension = std::move(dimension);
  }

  SparseMap recorded(Substitution result, const PlacedEquations &equations) {
    report_.redundant_equations += result.redundant * space_.components() / working_.components;
    report_ranks(report_, result.margin, equations, tolerance_);
    return std::move(result.map);
  }

  /// `z` takes the nodes to the working parameters. Without `free`, every node is.
  SparseMap smoothed(SparseMap z, const std::optional<SparseMap> &free, DerivativeEquations &equations) {
    int order = 1;
    if (!free && define_means(equations, z)) {
      std::optional<Substitution> means =
          substitute_definitions(equations.rows, equations.order_ends[0], z, 3 * notes_.noise);
      if (means) {
        z = compose(std::move(z), recorded(std::move(*means), equations.rows));
        if (++order > rules_.highest_order()) return z;
      }
    }
    SparseMap merged = merge_columns(z, free ? *free : SparseMap::identity(z.columns()), equations, order);
    return compose(std::move(z), std::move(merged));
  }

  [[nodiscard]] Owners owners(const SparseMap &nodes) const {
    const auto for_each_use = [&](const auto &visit) {
      Array<Id> last(nodes.columns(), no_id);
      for (Id element = 0; element < mesh_.element_count(); ++element) {
        for (Index row = first_row(element); row < first_row(element + 1); ++row) {
          nodes.for_each_entry(row, [&](Id node, double /*value*/) {
            if (std::exchange(last[node], element) != element) visit(node, element);
          });
        }
      }
    };
    Owners result{mesh_.element_count(), Array<Index>(nodes.columns() + 2, 0), {}};
    for_each_use([&](Id node, Id /*element*/) { ++result.start[node + 2]; });
    std::partial_sum(result.start.begin(), result.start.end(), result.start.begin());
    result.elements.resize(result.start.back());
    for_each_use([&](Id node, Id element) { result.elements[result.start[node + 1]++] = element; });
    result.start.pop_back();
    return result;
  }

  SparseMap merge_columns(const SparseMap &nodes, const SparseMap &start,
                          const DerivativeEquations &equations, int order) {
    const WrittenEquations written = written_out(equations, order, nodes);
    MergeOptions options{tolerance_, 3 * notes_.noise, written.stage_ends};
    if (notes_.is_general()) {  // Each small number that is dropped comes back magnified at a nearly special
                                // vertex.
      options.noise = 0;
      options.negligible = 0;
    }
    Merged result = merge(start, owners(nodes), mesh_, written.equations, options);
    Margin margin = result.outcome.margin;
    for (Index *place : {&margin.kept_at, &margin.dropped_at})
      *place = *place < 0 ? -1 : written.numbers[*place];
    const Index redundant = written.given - (start.columns() - result.map.columns());
    SparseMap map = recorded({std::move(result.map), redundant, margin}, equations.rows);
    report_condition(report_, result);
    return map;
  }

  [[nodiscard]] Index first_row(Index element) const noexcept {
    return working_.start[element] * working_.components;
  }

  [[nodiscard]] SparseMap in_user_bases(SparseMap z) const {
    if (!converts_) return z;
    const std::span<const Index> start = space_.function_start();
    const int components = working_.components;
    SparseMap result;
    result.combinations.columns = z.columns();
    result.source.resize(start.back() * components);
    set_rows(result, result.rows(), cancellation, [&](Index row, RowSum &sum) {
      const Index element = place_in(start, row / components);
      const Index function = row / components - start[element];
      const Index first = first_row(element) + row % components;
      const WorkingBasis &basis = bases_[basis_of_[element]];
      const SparseMatrix &table = basis.to_user;
      if (!basis.converted) {
        sum.add_row(z, first + function * components, 1);
        return row;
      }
      for (Index k = table.start[function]; k < table.start[function + 1]; ++k)
        sum.add_row(z, first + Index{table.index[k]} * components, table.value[k]);
      return row;
    });
    return result;
  }

  const Space &space_;
  const Mesh &mesh_;
  const Array<Id> &basis_of_;
  RuleTable rules_;
  Report &report_;
  double least_noise_;
  WorkingSpace working_{space_, rules_};
  std::vector<WorkingBasis> &bases_ = working_.bases;

  std::vector<Interface> shared_;
  std::vector<const Interface *> unmatched_;  ///< Those whose values need equations.
  std::vector<const Interface *> smooth_;
  bool merging_ = false;
  bool converts_ = false;
  Array<Index> own_start_;
  GeometryNotes notes_;
  double tolerance_ = 0;
};

/// A basis with its own report, of which the caller's log has heard nothing.
struct Attempt {
  Report report;
  LocalBasis basis;
  double noise = 0;

  Attempt(const Space &space, double least_noise) : noise(least_noise) {
    Settings quiet = settings();
    quiet.log = nullptr;
    const SettingsScope scope(quiet);
    basis = Generator(space, least_noise, report).run();
  }
  /// Whether what counted as zero lies well apart from what did not.
  [[nodiscard]] bool is_clear() const noexcept { return report.margin.ratio() >= 1e3; }
};

/// Quantities close to the tolerance on both sides of it are noise in the coordinates, and those above it
/// each cost a dimension. So the tolerance rises to a clear gap, if one is near and the caller has chosen
/// none.
Attempt clearest_attempt(const Space &space) {
  Attempt first(space, 0);
  if (first.is_clear() || settings().tolerance != Settings().tolerance ||
      RuleTable(space).highest_order() < 1)
    return first;
  for (const double rise : {10.0, 100.0, 1000.0}) {
    Attempt next(space, rise * first.basis.tolerance / noise_allowance);
    if (!next.is_clear()) continue;
    return std::move(next.basis.z.columns() > first.basis.z.columns() ? next : first);
  }
  return first;
}

}  // namespace

LocalBasis continuous_basis(const Space &space, Report &report) {
  Attempt attempt = clearest_attempt(space);
  if (attempt.noise > 0) {
    warn(report.warnings,
         cat("the coordinates are noisy, so ranks were decided at ", attempt.basis.tolerance,
             ". The space is that of the exact arrangement which the mesh is close to. Give more digits, or "
             "set the tolerance to decide otherwise."));
  }
  for (std::string &message : attempt.report.warnings) warn(report.warnings, std::move(message));
  report.redundant_equations += attempt.report.redundant_equations;
  report.residual = std::max(report.residual, attempt.report.residual);
  report.margin.include(attempt.report.margin);
  return std::move(attempt.basis);
}

}  // namespace ensmap
