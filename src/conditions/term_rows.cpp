#include "conditions/term_rows.hpp"

#include <numeric>

#include "conditions/derivative.hpp"
#include "core/error.hpp"
#include "linalg/sparse/sparse_algebra.hpp"
#include "mesh/search/search.hpp"

namespace ensmap {
namespace {

Derivative derivative_of(const Mesh &mesh, const Term &term) {
  if (!term.global) return Derivative(term.derivative);
  std::vector<Point> directions;
  if (mesh.dimension() == 1 && mesh.space_dimension() > 1) {
    directions.assign(term.derivative[0], direction_of(frame_at(mesh, term.element, term.at, 1).first[0]));
  } else {
    for (int axis = 0; axis < 3; ++axis) {
      Point unit{};
      unit[axis] = 1;
      directions.insert(directions.end(), term.derivative[axis], unit);
    }
  }
  return Derivative::in_space(mesh, term.element, term.at, directions);
}

std::string term_row_name(const Constraints &constraints, Index row) {
  const bool parameter = row < constraints.parameters.count;
  const Sums &sums = parameter ? constraints.parameters : constraints.constraints;
  const auto number = static_cast<Id>(parameter ? row : row - constraints.parameters.count);
  const auto named = sums.names.find(number);
  const std::string text = cat(parameter ? "parameter " : "constraint ", label(number));
  return named == sums.names.end() || named->second.empty() ? text : cat(text, " \"", named->second, '"');
}

class RowWriter {
 public:
  RowWriter(const Space &space, const Constraints &constraints) : space_(space), constraints_(constraints) {
    rows_.columns = space.rows();
  }

  void write(const Sums &sums) {
    Array<Index> order(sums.terms.size());
    std::iota(order.begin(), order.end(), 0);
    const auto equation_of = [&](Index k) { return sums.terms[k].equation; };
    if (!std::ranges::is_sorted(order, {}, equation_of)) std::ranges::stable_sort(order, {}, equation_of);
    auto next = order.begin();
    for (Index equation = 0; equation < sums.count; ++equation) {
      if (next == order.end() || equation_of(*next) != equation) {
        fail(ENSMAP_ERROR_STATE, name(), " has no terms. Give it one, or number the equations without gaps.");
      }
      for (; next != order.end() && equation_of(*next) == equation; ++next) add(sums.terms[*next]);
      end_equation();
      if (equation % 65536 == 0) {
        report_progress("evaluating terms", static_cast<double>(equation) / static_cast<double>(sums.count));
      }
    }
  }

  SparseMatrix finish() { return std::move(rows_); }

 private:
  [[nodiscard]] std::string name() const { return term_row_name(constraints_, rows_.rows()); }

  std::span<const double> coefficients(const Term &term) {
    const Basis &basis = space_.basis(term.element);
    if (term.derivative == Orders{}) return point_row_(basis, term.at);
    try {
      return point_row_(basis, term.at, derivative_of(space_.mesh(), term));
    } catch (const Error &error) {
      fail(error.status(), name(), ": ", error.what());
    }
  }

  void add(const Term &term) {
    if (term.function != no_id) {
      sum_.add(static_cast<Id>(space_.row(term.element, term.function, term.component)), term.weight);
      return;
    }
    const std::span<const double> row = coefficients(term);
    for (Index f = 0; f < length(row); ++f) {
      if (row[f] != 0)
        sum_.add(static_cast<Id>(space_.row(term.element, f, term.component)), term.weight * row[f]);
    }
  }

  void end_equation() {
    for (const SummedEntry &entry : sum_.finish()) {
      if (!std::isfinite(entry.terms)) fail(ENSMAP_ERROR_VALUE, "the coefficients of ", name(), " overflow.");
      if (!entry.cancels(cancellation)) rows_.push(entry.index, entry.value);
    }
    rows_.end_row();
  }

  const Space &space_;
  const Constraints &constraints_;
  PointRow point_row_;
  RowSum sum_;
  SparseMatrix rows_;
};

/// Relative to the element: the farthest that a position is moved onto a node.
constexpr double most_snap = 1e-7;

/// Moves local coordinates that only rounding keeps from a vertex or an equally spaced node onto it.
Point snapped(const Mesh &mesh, const Location &found) {
  const Frame frame = frame_at(mesh, found.element, found.xi, 1);
  const std::optional<Triad> gradients = coordinate_gradients(frame, mesh.dimension());
  Point xi = found.xi;
  for (int i = 0; i < mesh.dimension() && gradients; ++i) {
    const double noise = 8 * unit_rounding * (1 + max_norm(frame.position) * norm((*gradients)[i]));
    xi[i] = static_cast<double>(nearest_fraction(xi[i], std::min(noise, most_snap)));
  }
  return xi;
}

}  // namespace

int derivative_directions(const Mesh &mesh, bool global) noexcept {
  return global && mesh.dimension() > 1 ? std::max(mesh.space_dimension(), mesh.dimension())
                                        : mesh.dimension();
}

void locate_terms(const Mesh &mesh, std::span<const double> positions, std::span<Term> terms) {
  std::vector<Location> found(terms.size());
  locate(mesh, positions, found);
  for (Index k = 0; k < length(terms); ++k) {
    if (!found[k].inside) {
      const int dimension = mesh.space_dimension();
      fail(ENSMAP_ERROR_GEOMETRY, "the position ",
           brief(point_from(positions.data(), k, dimension), dimension), " is outside the mesh, ",
           found[k].distance, " from element ", label(found[k].element), ".");
    }
    terms[k].element = found[k].element;
    terms[k].at = snapped(mesh, found[k]);
  }
}

Equations term_rows(const Space &space, const Constraints &constraints) {
  RowWriter writer(space, constraints);
  writer.write(constraints.parameters);
  writer.write(constraints.constraints);
  Equations equations{writer.finish()};
  equations.names.begin_run(0, [&constraints](Index row) { return term_row_name(constraints, row); });
  equations.constants.assign(equations.size(), 0);
  for (const auto &[constraint, value] : constraints.constraints.constants) {
    equations.constants[constraints.parameters.count + constraint] = value;
  }
  return equations;
}

}  // namespace ensmap
