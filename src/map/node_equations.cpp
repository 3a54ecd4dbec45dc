#include "map/node_equations.hpp"

#include "core/error.hpp"

namespace ensmap {

namespace {

/// Makes one entry of those that the row being built has for one node, as when both sides share it.
void sum_repeats(SparseMatrix &matrix) {
  const Index first = matrix.start.back();
  if (matrix.entries() - first > 64) return;  // It only saves work later, and takes quadratic time.
  Index end = first;
  for (Index k = first; k < matrix.entries(); ++k) {
    Index place = first;
    while (place < end && matrix.index[place] != matrix.index[k]) ++place;
    matrix.value[place] = matrix.value[k] + (place < end ? matrix.value[place] : 0);
    if (place == end) matrix.index[end++] = matrix.index[k];
  }
  matrix.index.resize(end);
  matrix.value.resize(end);
}

}  // namespace

NodeEquations::NodeEquations(const SparseMap &nodes, std::span<const Index> start, int components)
    : nodes_(nodes), start_(start), components_(components) {
  equations_.matrix.columns = nodes.columns();
}

void NodeEquations::list_columns(const Side &side) {
  if (side.element == no_id) return;
  const Index count =
      side.view != nullptr ? length(side.view->members) : start_[side.element + 1] - start_[side.element];
  columns_.resize(columns_.size() + count);
  Column *column = columns_.data() + columns_.size() - count;
  for (Index k = 0; k < count; ++k) {
    const Index row =
        (start_[side.element] + (side.view != nullptr ? side.view->members[k].function : k)) * components_;
    column[k] = {nodes_.source[row], nodes_.row_weight(row)};
    if (side.view != nullptr) column[k].weight /= side.view->members[k].weight;
  }
}

void NodeEquations::reserve(Index rows, Index entries) {
  SparseMatrix &matrix = equations_.matrix;
  matrix.start.reserve(matrix.start.size() + rows * components_);
  defines_.reserve(defines_.size() + rows * components_);
  matrix.index.reserve(matrix.entries() + entries * components_);
  matrix.value.reserve(matrix.entries() + entries * components_);
}

/// Whether the row being built has the entries of an earlier one, in any order.
bool NodeEquations::repeats_row(Index row) const noexcept {
  const SparseMatrix &matrix = equations_.matrix;
  const Index first = matrix.start.back();
  if (matrix.entries() - first != matrix.row_length(row) || matrix.row_length(row) > 32) return false;
  std::uint32_t matched = 0;
  for (Index k = first; k < matrix.entries(); ++k) {
    const auto agrees = [&](Index i) {
      const Index at = matrix.start[row] + i;
      return matrix.index[at] == matrix.index[k] && (matched >> i & 1) == 0 &&
             std::abs(matrix.value[at] - matrix.value[k]) <= 1e-15;
    };
    Index i = 0;
    while (i < matrix.row_length(row) && !agrees(i)) ++i;
    if (i == matrix.row_length(row)) return false;
    matched |= 1U << i;
  }
  return true;
}

/// Every face round a vertex or edge writes the equations there again, mostly in the same way. So a row is
/// compared with the latest that defined the same node or, if it defines none, reached the same highest node.
void NodeEquations::end_row(Id defined) {
  SparseMatrix &matrix = equations_.matrix;
  const Index first = matrix.start.back();
  if (matrix.entries() > first) {
    latest_row_.resize(matrix.columns, no_id);
    Id &earlier =
        latest_row_[defined >= 0 ? defined
                                 : *std::max_element(matrix.index.begin() + first, matrix.index.end())];
    const bool is_trivial = matrix.entries() == first + 2 && matrix.index[first] == matrix.index[first + 1] &&
                            matrix.value[first] == -matrix.value[first + 1];
    if (is_trivial || (earlier != no_id && repeats_row(earlier))) {
      matrix.index.resize(first);
      matrix.value.resize(first);
      ++repeats_;
      return;
    }
    earlier = static_cast<Id>(matrix.rows());
  }
  if (matrix.rows() == max_count)
    fail(ENSMAP_ERROR_LIMIT, "continuity takes more than ", max_count, " equations.");
  matrix.end_row();
  defines_.push_back(defined);
}

void NodeEquations::add(const Stencil &stencil, Side a, Side b, const Periodicity *motion, bool forwards) {
  SparseMatrix &matrix = equations_.matrix;
  origins_.push_back({matrix.rows(), a.element, b.element});
  margin_.keep(stencil.margin.smallest_kept, matrix.rows());
  margin_.drop(stencil.margin.largest_dropped, matrix.rows());
  columns_.clear();
  list_columns(a);
  const Index turned = motion != nullptr && motion->turns_components ? length(columns_) : 0;
  list_columns(b);
  const SparseMatrix &rows = stencil.rows;
  for (Index row = 0; row < rows.rows(); ++row) {
    for (int c = 0; c < components_; ++c) {
      for (Index k = rows.start[row]; k < rows.start[row + 1]; ++k) {
        const auto &[node, weight] = columns_[rows.index[k]];
        if (rows.index[k] >= turned) {
          matrix.push(node + c, weight * rows.value[k]);
          continue;
        }
        for (int other = 0; other < components_; ++other) {
          const double part = forwards ? motion->rotation[c][other] : motion->rotation[other][c];
          if (std::abs(part) > 1e-15) matrix.push(node + other, part * weight * rows.value[k]);
        }
      }
      if (a.view == nullptr) sum_repeats(matrix);
      end_row(stencil.defines[row] < 0 ? stencil.defines[row] : columns_[stencil.defines[row]].node + c);
    }
  }
}

std::string NodeEquations::place(Index row) const {
  const Origin &origin = *(std::ranges::upper_bound(origins_, row, {}, &Origin::first_row) - 1);
  if (origin.b == no_id || origin.b == origin.a) return cat("in element ", label(origin.a));
  return cat("between elements ", label(std::min(origin.a, origin.b)), " and ",
             label(std::max(origin.a, origin.b)));
}

}  // namespace ensmap
