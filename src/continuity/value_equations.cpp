#include "continuity/value_equations.hpp"

#include <bit>
#include <unordered_map>

#include "continuity/stencils/value_stencils.hpp"
#include "continuity/traces/face_polynomials.hpp"
#include "space/sharing.hpp"

namespace ensmap {
namespace {

/// All that decides the pattern between two traces.
struct Arrangement {
  const TraceView *a;
  const TraceView *b;
  FaceMap map = {};
  Id periodicity = no_id;
  Interface::Fit fit = Interface::Fit::equal;
  bool a_to_b = true;

  bool operator==(const Arrangement &) const = default;
};

struct ArrangementHash {
  std::size_t operator()(const Arrangement &key) const noexcept {
    std::uint64_t hash = hash_in(std::bit_cast<std::uintptr_t>(key.a), std::bit_cast<std::uintptr_t>(key.b));
    for (const auto &[x, y] : {key.map.origin, key.map.axes[0], key.map.axes[1]})
      hash = hash_in(hash, std::rotl(std::bit_cast<std::uint64_t>(x), 12) ^
                               std::rotl(std::bit_cast<std::uint64_t>(y), 40));
    return hash;
  }
};

/// The mean degree of a trace along the edges of its face, rounded down.
int edge_degree(const Trace &trace) noexcept {
  const int edges = trace.part.shape == Shape::line ? 1 : trace.part.corner_count;
  return 1 + static_cast<int>(std::ranges::count(trace.home_dimensions, 1)) / edges;
}

class ValueWriter {
 public:
  ValueWriter(const WorkingSpace &working, const Traces &traces, PlacedEquations &equations)
      : working_(working),
        mesh_(working.mesh()),
        traces_(traces),
        stencils_(mesh_, traces),
        equations_(equations) {}

  void add_collapses() {
    for (const Id element : mesh_.collapsed_elements()) {
      const Reference &whole = reference(mesh_.shape(element));
      const Id basis = working_.basis_of(element);
      for (int d = 1; d < whole.dimension; ++d) {
        for (int k = 0; k < length(whole.parts[d]); ++k) {
          if (distinct_vertices(whole.parts[d][k], mesh_.corners(element).data()) > d) continue;
          const Stencil &stencil = stencils_.collapsing(element, basis, d, k);
          const auto [known, is_new] = collapses_.try_emplace(&stencil);
          const std::array sides = {PartUse{element, &traces_.view(basis, d, k)}};
          if (is_new) known->second = equations_.add_pattern(stencil, sides);
          equations_.place(known->second, sides);
        }
      }
    }
  }

  /// Returns whether the interface locks.
  bool add_interface(const Interface &interface) {
    const std::array sides = {side(interface.a), side(interface.b)};
    const auto make = [&] {
      const Stencil &stencil = stencils_.across(interface, sides[0].view->trace, sides[1].view->trace);
      return Made{equations_.add_pattern(stencil, sides, working_.motion_of(interface), interface.a_to_b),
                  stencil.border_freedoms};
    };
    const Arrangement key{sides[0].view,         sides[1].view, interface.map,
                          interface.periodicity, interface.fit, interface.a_to_b};
    const Made made = interface.affine ? pattern_of(key, make) : make();
    equations_.place(made.pattern, sides);
    if (interface.fit == Interface::Fit::overlapping || (interface.affine && mesh_.dimension() < 3))
      return false;
    const Trace &a = traces_[sides[0].view->trace];
    const Trace &b = traces_[sides[1].view->trace];
    const bool alike =
        a.part.shape == b.part.shape && (a.part.shape == Shape::triangle || is_aligned(interface.map));
    if (interface.affine && alike) return false;
    int corners = distinct_vertices(mesh_.part(interface.a), mesh_.corners(interface.a.element).data());
    if (interface.fit == Interface::Fit::equal) corners = std::min(corners, b.part.corner_count);
    const int degree = std::min(edge_degree(a), edge_degree(b));
    return made.border_freedoms < (mesh_.dimension() == 2 ? degree + 1 : corners * degree);
  }

  void add_link(const PartUse &a, const PartUse &b) {
    const auto make = [&] {
      return Made{equations_.add_pattern(stencils_.on_part(a.view->trace, b.view->trace), std::array{a, b})};
    };
    equations_.place(pattern_of({a.view, b.view}, make).pattern, std::array{a, b});
  }

  void add_memberships() {
    const auto is_partial = [](const WorkingBasis &basis) { return basis.membership.rows() > 0; };
    if (std::ranges::none_of(working_.bases, is_partial)) return;
    std::vector<std::optional<Pattern>> patterns(working_.bases.size());
    for (Id element = 0; element < mesh_.element_count(); ++element) {
      const SparseMatrix &rows = working_.bases[working_.basis_of(element)].membership;
      std::optional<Pattern> &pattern = patterns[working_.basis_of(element)];
      const std::array sides = {PartUse{element}};
      if (!pattern)
        pattern = equations_.add_pattern({{rows, {}, std::vector<Id>(rows.rows(), no_id)}}, sides);
      equations_.place(*pattern, sides);
    }
  }

 private:
  using Pattern = PlacedEquations::Pattern;
  struct Made {
    Pattern pattern;
    int border_freedoms = 0;
  };

  [[nodiscard]] PartUse side(const Face &face) const noexcept {
    return {face.element, &traces_.view(working_.basis_of(face.element), mesh_.dimension() - 1, face.local)};
  }

  template <class Make>
  Made pattern_of(const Arrangement &key, const Make &make) {
    const auto [known, is_new] = patterns_.try_emplace(key);
    if (is_new) known->second = make();
    return known->second;
  }

  const WorkingSpace &working_;
  const Mesh &mesh_;
  const Traces &traces_;
  ValueStencils stencils_;
  PlacedEquations &equations_;
  std::unordered_map<Arrangement, Made, ArrangementHash> patterns_;
  std::map<const Stencil *, Pattern> collapses_;
};

}  // namespace

PlacedEquations value_equations(const WorkingSpace &working, const Traces &traces,
                                std::span<const Interface *const> unmatched,
                                std::span<const std::array<PartUse, 2>> links,
                                std::vector<const Interface *> &locked) {
  PlacedEquations equations(working.start, working.components);
  equations.reserve_placements(length(unmatched) + length(links));
  ValueWriter writer(working, traces, equations);
  writer.add_collapses();
  for (Index k = 0; k < length(unmatched); ++k) {
    if (k % 32768 == 0)
      report_progress("writing continuity equations",
                      static_cast<double>(k) / static_cast<double>(unmatched.size()));
    if (writer.add_interface(*unmatched[k])) locked.push_back(unmatched[k]);
  }
  for (const auto &[a, b] : links) writer.add_link(a, b);
  writer.add_memberships();
  return equations;
}

}  // namespace ensmap
