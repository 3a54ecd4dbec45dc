#include "continuity/traces/traces.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "continuity/traces/part_restriction.hpp"
#include "core/tolerances.hpp"

namespace ensmap {
namespace {

/// Values at these tell most functions apart at once. They prove nothing: at high degree one of a function's
/// values may dwarf the rest.
constexpr std::array<WidePoint, 6> general_points = {{{0.3183098861837907L, 0.2718281828459045L, 0},
                                                      {0.5772156649015329L, 0.1414213562373095L, 0},
                                                      {0.0866025403784439L, 0.6931471805599453L, 0},
                                                      {0.9159655941772190L, 0.0618033988749895L, 0},
                                                      {0.7357588823428847L, 0.8862269254527580L, 0},
                                                      {0.1202056903159594L, 0.0466920160910299L, 0}}};

Part turned(const Reference &whole, const Part &part, int turn) {
  const int n = part.corner_count;
  Part result = part;
  for (int k = 0; k < n; ++k) result.corners[k] = part.corners[(turn / 2 + (turn % 2 == 0 ? k : n - k)) % n];
  return make_part(whole, part.shape, std::span(result.corners).first(n));
}

/// Trace::values() from the trace's own rows and columns of the basis's tables.
Matrix<Wide> restricted_values(const Trace &trace, std::span<const WidePoint> points) {
  PartRestriction restriction(*trace.basis, trace.part);
  Matrix<Wide> bernstein(length(points), restriction.space().size());
  for (Index i = 0; i < bernstein.rows(); ++i)
    bernstein_values<Wide>(restriction.space(), points[i], {}, bernstein.row(i));
  Matrix<Wide> values(bernstein.rows(), trace.size());
  for (Index k = 0; k < values.columns(); ++k) {
    const std::span<const Wide> own = restriction.coefficients(trace.functions[k]);
    for (Index i = 0; i < values.rows(); ++i)
      values(i, k) = std::inner_product(own.begin(), own.end(), bernstein.row(i).begin(), Wide{0});
  }
  return values;
}

/// The w with target = w source, or 0 if there is none.
double ratio(std::span<const Wide> target, std::span<const Wide> source) {
  const auto peak =
      std::ranges::max_element(target, {}, [](Wide value) { return std::abs(value); }) - target.begin();
  if (source[peak] == 0) return 0;
  const Wide w = target[peak] / source[peak];
  for (Index k = 0; k < length(target); ++k) {
    if (!(std::abs(target[k] - w * source[k]) <= table_tolerance * std::abs(target[peak]))) return 0;
  }
  return static_cast<double>(std::abs(std::abs(w) - 1) <= table_tolerance ? std::round(w) : w);
}

/// The Bernstein coefficients of two traces' functions, in the least space that holds both.
struct ComparedTraces {
  PartRestriction known;
  PartRestriction candidate;

  ComparedTraces(const Trace &a, const Trace &b) : known(*a.basis, a.part), candidate(*b.basis, b.part) {
    BernsteinSpace both = known.space();
    for (int k = 0; k < both.factors; ++k)
      both.degree[k] = std::max(both.degree[k], candidate.space().degree[k]);
    known.elevate_to(both);
    candidate.elevate_to(both);
  }
};

/// The candidate's functions in the order of the known trace's; none if the two differ.
std::vector<TraceView::Member> match(const Trace &known, const Trace &candidate) {
  std::vector<TraceView::Member> members;
  if (known.part.shape != candidate.part.shape || known.size() != candidate.size() ||
      known.own != candidate.own)
    return {};
  std::optional<ComparedTraces> exact;
  for (Index i = 0; i < known.size(); ++i) {
    for (Index k = 0; k < candidate.size() && length(members) == i; ++k) {
      if (known.home_dimensions[i] != candidate.home_dimensions[k]) continue;
      if (ratio(known.signature.row(i), candidate.signature.row(k)) == 0) continue;
      if (!exact) exact.emplace(known, candidate);
      const double weight = ratio(exact->known.coefficients(known.functions[i]),
                                  exact->candidate.coefficients(candidate.functions[k]));
      if (weight != 0) members.push_back({candidate.functions[k], weight});
    }
    if (length(members) == i) return {};
  }
  return members;
}

TraceView view_of(Id trace, int own, std::vector<TraceView::Member> members) {
  const bool weighted = std::any_of(members.begin(), members.begin() + own,
                                    [](const auto &member) { return member.weight != 1; });
  return {trace, own, weighted, false, std::move(members)};
}

/// Whether a part's views in all its orientations number its own functions alike.
bool are_alike(std::span<const TraceView> views) {
  return std::ranges::all_of(views, [&](const TraceView &view) {
    return view.trace == no_id || (view.trace == views[0].trace && view.own <= 1 && !view.is_weighted);
  });
}

}  // namespace

Matrix<Wide> Trace::values(std::span<const WidePoint> points) const {
  // A product is cheap to evaluate whole, but one table for a solid may have millions of entries.
  if (basis->factors().size() == 1) return restricted_values(*this, points);
  Matrix<Wide> result(length(points), size());
  std::vector<Wide> all(basis->size());
  for (Index i = 0; i < result.rows(); ++i) {
    basis->evaluate<Wide>(part.embed(points[i]), {}, all);
    for (Index k = 0; k < size(); ++k) result(i, k) = all[functions[k]];
  }
  return result;
}

Traces::Traces(std::span<const WorkingBasis> bases) : views_(bases.size()) {
  for (std::size_t b = 0; b < bases.size(); ++b) {
    if (!bases[b].basis) continue;
    const Reference &whole = reference(bases[b].basis->shape());
    for (int dimension = 0; dimension < whole.dimension; ++dimension) {
      views_[b][dimension].resize(8 * whole.parts[dimension].size());
      for (int part = 0; part < length(whole.parts[dimension]); ++part) {
        for (int turn = 0; turn < 2 * whole.parts[dimension][part].corner_count;
             turn += dimension < 2 ? 2 : 1) {
          views_[b][dimension][8 * part + turn] = classify(bases[b], dimension, part, turn);
        }
        const std::span turns = std::span(views_[b][dimension]).subspan(8 * part, 8);
        turns[0].ignores_orientation = are_alike(turns);
      }
    }
  }
}

TraceView Traces::classify(const WorkingBasis &working, int dimension, int part, int turn) {
  const Reference &whole = reference(working.basis->shape());
  Trace candidate;
  candidate.part = turned(whole, whole.parts[dimension][part], turn);
  candidate.basis = working.basis.get();
  for (int lower = dimension; lower >= 0; --lower) {
    for (int f = 0; f < working.basis->size(); ++f) {
      const Home &home = working.homes[f];
      if (home.dimension != lower || (whole.parts[lower][home.part].mask & ~candidate.part.mask) != 0)
        continue;
      candidate.functions.push_back(f);
      candidate.home_dimensions.push_back(lower);
      if (lower == dimension) ++candidate.own;
    }
  }
  candidate.signature = transposed(candidate.values(general_points));
  for (Id trace = 0; trace < length(traces_); ++trace) {
    if (auto members = match(traces_[trace], candidate); !members.empty())
      return view_of(trace, candidate.own, std::move(members));
  }
  std::vector<TraceView::Member> members;
  for (const int f : candidate.functions) members.push_back({f, 1});
  traces_.push_back(std::move(candidate));
  return view_of(static_cast<Id>(traces_.size() - 1), traces_.back().own, std::move(members));
}

bool Traces::is_uniform(int dimension) const noexcept {
  std::array<int, shape_count> counts{};
  for (const Trace &trace : traces_) {
    if (reference(trace.part.shape).dimension == dimension) ++counts[static_cast<int>(trace.part.shape)];
  }
  return std::ranges::max(counts) <= 1;
}

}  // namespace ensmap
