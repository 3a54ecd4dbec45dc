#include "map/continuous_basis.hpp"

#include <numeric>
#include <set>

#include "constraint/derivative_stencils.hpp"
#include "constraint/value_stencils.hpp"
#include "core/error.hpp"
#include "map/continuity_report.hpp"
#include "map/elimination.hpp"
#include "map/merging.hpp"
#include "map/node_equations.hpp"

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
    Numbering nodes = number_nodes(space_, bases_, start_, traces, Sharing(mesh_, rules_));
    couple_components(nodes);

    NodeEquations values(nodes.map, start_, coupled_);
    add_value_equations(values, traces, nodes);
    NodeEquations derivatives(nodes.map, start_, coupled_);
    std::vector<Index> stage_ends = add_derivative_equations(merging_ ? derivatives : values);
    tolerance_ = std::max(settings().tolerance, noise_allowance * std::max(noise_, mesh_.join_noise()));

    SparseMap z = std::move(nodes.map);
    if (values.equations().size() > 0 || merging_) {
      SparseMap free = substitute(values, nodes.dimension);
      if (merging_) free = merge_columns(free, owners(z), derivatives, std::move(stage_ends));
      report_residual(report_, free, values);
      report_residual(report_, free, derivatives);
      z = compose(std::move(z), std::move(free));
    }
    return {with_components(in_user_bases(std::move(z)), space_.components() / coupled_), merging_,
            tolerance_};
  }

 private:
  [[nodiscard]] int order_of(const Interface &interface) const {
    return rules_.across(interface).continuity.order;
  }
  [[nodiscard]] const Periodicity *motion_of(const Interface &interface) const noexcept {
    return interface.periodicity == no_id ? nullptr : &mesh_.data().periodic[interface.periodicity];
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
    start_ = space_.function_start();
    if (!converts_) return;
    own_start_.assign(mesh_.element_count() + 1, 0);
    for (Index e = 0; e < mesh_.element_count(); ++e)
      own_start_[e + 1] = own_start_[e] + bases_[basis_of_[e]].basis->size();
    if (own_start_.back() > max_count / space_.components()) {
      fail(ENSMAP_ERROR_LIMIT, "in full polynomial bases the space has more than ", max_count,
           " element parameters.");
    }
    start_ = own_start_;
  }

  /// Components are alike and independent, so one stands for all, unless a periodic motion turns them.
  void couple_components(Numbering &nodes) {
    if (std::ranges::none_of(mesh_.data().periodic, &Periodicity::turns_components)) return;
    coupled_ = space_.components();
    if (coupled_ != mesh_.space_dimension()) {
      fail(ENSMAP_ERROR_VALUE, "a periodic motion turns the field as a vector, so it must have ",
           mesh_.space_dimension(), " components, not ", coupled_, ".");
    }
    nodes.map = with_components(std::move(nodes.map), coupled_);
    Array<std::int8_t> dimension;
    for (const std::int8_t each : nodes.dimension) dimension.insert(dimension.end(), coupled_, each);
    nodes.dimension = std::move(dimension);
  }

  void add_collapses(NodeEquations &equations, ValueStencils &stencils, const Traces &traces) const {
    for (const Id element : mesh_.collapsed_elements()) {
      const Reference &whole = reference(mesh_.shape(element));
      for (int d = 1; d < whole.dimension; ++d) {
        for (int k = 0; k < length(whole.parts[d]); ++k) {
          if (distinct_vertices(whole.parts[d][k], mesh_.corners(element).data()) > d) continue;
          equations.add(stencils.collapsing(element, basis_of_[element], d, k),
                        {element, &traces.view(basis_of_[element], d, k)});
        }
      }
    }
  }

  void add_memberships(NodeEquations &equations) const {
    std::vector<Stencil> stencils;
    for (const WorkingBasis &basis : bases_)
      stencils.push_back({basis.membership, std::vector<Id>(basis.membership.rows(), no_id), {}});
    for (Id element = 0; element < mesh_.element_count() && converts_; ++element) {
      if (stencils[basis_of_[element]].rows.rows() > 0)
        equations.add(stencils[basis_of_[element]], {element});
    }
  }

  void add_value_equations(NodeEquations &equations, const Traces &traces, const Numbering &nodes) const {
    ValueStencils stencils(mesh_, traces);
    add_collapses(equations, stencils, traces);
    const auto side = [&](const Face &face) {
      return PartUse{face.element, &traces.view(basis_of_[face.element], mesh_.dimension() - 1, face.local)};
    };
    Array<const Stencil *> found(unmatched_.size());
    Index rows = 0;
    Index entries = 0;
    for (std::size_t k = 0; k < unmatched_.size(); ++k) {
      found[k] = &stencils.across(*unmatched_[k], side(unmatched_[k]->a).view->trace,
                                  side(unmatched_[k]->b).view->trace);
      rows += found[k]->rows.rows();
      entries += found[k]->rows.entries();
    }
    equations.reserve(rows, entries);
    for (std::size_t k = 0; k < unmatched_.size(); ++k) {
      const Interface &interface = *unmatched_[k];
      equations.add(*found[k], side(interface.a), side(interface.b), motion_of(interface), interface.a_to_b);
    }
    for (const auto &[a, b] : nodes.links)
      equations.add(stencils.on_part(a.view->trace, b.view->trace), a, b);
    add_memberships(equations);
  }

  /// For substitution: a hanging face's parameters are to be defined by those of the face that holds it.
  [[nodiscard]] Stencil as_definitions(Stencil stencil, const Interface &interface) const {
    if (interface.fit == Interface::Fit::equal) std::ranges::fill(stencil.defines, any_unknown);
    if (interface.fit != Interface::Fit::nested) return stencil;
    std::vector<int> tiers(bases_[basis_of_[interface.a.element]].basis->size(), 1);
    tiers.resize(tiers.size() + bases_[basis_of_[interface.b.element]].basis->size(), 0);
    return reduced_stencil(stencil, tiers);
  }

  /// Returns where the rows of each order end.
  std::vector<Index> add_derivative_equations(NodeEquations &equations) {
    DerivativeStencils stencils(space_, bases_, least_noise_);
    Stencil definitions;
    std::vector<Index> ends;
    for (int order = 1; order <= rules_.highest_order(); ++order) {
      const std::array before = {equations.equations().size(), equations.equations().matrix.entries()};
      for (std::size_t k = 0; k < smooth_.size(); ++k) {
        if (k % 8192 == 0)
          report_progress("writing continuity equations",
                          static_cast<double>(k) / static_cast<double>(smooth_.size()));
        if (k == 1024) {  // The first interfaces tell roughly how much room the rest need.
          const SparseMatrix &matrix = equations.equations().matrix;
          const Index times = length(smooth_) / 512;
          equations.reserve((matrix.rows() - before[0]) * times, (matrix.entries() - before[1]) * times);
        }
        const Interface &interface = *smooth_[k];
        const RuleTable::Verdict rule = rules_.across(interface);
        if (rule.continuity.order < order) continue;
        const Stencil &stencil = stencils.across(interface, rule, order);
        if (!merging_) definitions = as_definitions(stencil, interface);
        equations.add(merging_ ? stencil : definitions, {interface.a.element}, {interface.b.element},
                      motion_of(interface), interface.a_to_b);
      }
      ends.push_back(equations.equations().size());
    }
    noise_ = stencils.noise();
    is_general_ = stencils.is_general();
    if (const auto &pair = stencils.lopsided()) report_lopsided(report_, (*pair)[0], (*pair)[1]);
    return ends;
  }

  void record(const Margin &margin, Index redundant, const NodeEquations &equations) {
    report_.redundant_equations += (redundant + equations.repeats()) * space_.components() / coupled_;
    report_ranks(report_, margin, equations, tolerance_);
  }

  SparseMap substitute(const NodeEquations &equations, std::span<const std::int8_t> dimension) {
    if (equations.equations().size() == 0) return SparseMap::identity(length(dimension));
    // Freeing a vertex's value before an edge's would spread its support, so the higher dimension goes.
    Elimination result =
        eliminate(equations.equations(), {tolerance_, equations.defines(), dimension, 30 * noise_});
    record(result.margin, result.redundant, equations);
    return std::move(result.map);
  }

  [[nodiscard]] Owners owners(const SparseMap &nodes) const {
    const auto for_each_use = [&](const auto &visit) {
      Array<Id> last(nodes.columns(), no_id);
      for (Id element = 0; element < mesh_.element_count(); ++element) {
        for (Index row = start_[element] * coupled_; row < start_[element + 1] * coupled_; ++row) {
          if (std::exchange(last[nodes.source[row]], element) != element) visit(nodes.source[row], element);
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

  SparseMap merge_columns(const SparseMap &start, const Owners &owners, const NodeEquations &equations,
                          std::vector<Index> stage_ends) {
    MergeOptions options{tolerance_, 3 * noise_, std::move(stage_ends)};
    if (is_general_) {  // Each small number that is dropped comes back magnified at a nearly special vertex.
      options.noise = 0;
      options.negligible = 0;
    }
    Merged result = merge(start, owners, mesh_, equations.equations(), options);
    record(result.outcome.margin, result.outcome.redundant, equations);
    report_condition(report_, result);
    return std::move(result.map);
  }

  [[nodiscard]] SparseMap in_user_bases(SparseMap z) const {
    if (!converts_) return z;
    SparseMap result;
    result.combinations.columns = z.columns();
    result.source.reserve(space_.function_start().back() * coupled_);
    Accumulator sum(z.columns());
    for (Index element = 0; element < mesh_.element_count(); ++element) {
      const WorkingBasis &basis = bases_[basis_of_[element]];
      const SparseMatrix &table = basis.to_user;
      for (Index f = 0; f < space_.basis(element).size(); ++f) {
        for (int c = 0; c < coupled_; ++c) {
          const auto add = [&](Index working, double weight) {
            z.for_each_entry((start_[element] + working) * coupled_ + c,
                             [&](Id column, double value) { sum.add(column, weight * value); });
          };
          if (!basis.converted) add(f, 1);
          for (Index k = basis.converted ? table.start[f] : 0; basis.converted && k < table.start[f + 1]; ++k)
            add(table.index[k], table.value[k]);
          result.append_row(sum.finish_sorted(cancellation));
        }
      }
    }
    return result;
  }

  const Space &space_;
  const Mesh &mesh_;
  const Array<Id> &basis_of_;
  RuleTable rules_;
  Report &report_;
  double least_noise_;
  bool is_general_ = false;

  std::vector<Interface> shared_;
  std::vector<const Interface *> unmatched_;  ///< Those whose values need equations.
  std::vector<const Interface *> smooth_;
  std::vector<WorkingBasis> bases_;
  bool merging_ = false;
  bool converts_ = false;
  std::span<const Index> start_;  ///< Of each element's working functions.
  Array<Index> own_start_;
  int coupled_ = 1;
  double noise_ = 0;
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
