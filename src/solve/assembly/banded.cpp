#include <algorithm>

#include "solve/assembly/assembler.hpp"

namespace ensmap::solver {
namespace {

/// Breadth-first searches of a matrix's graph that take each vertex's neighbours by rising degree.
class CuthillMcKee {
 public:
  explicit CuthillMcKee(const SparseMatrix &graph) : graph_(graph), level_(graph.rows(), no_id) {
    for (Id vertex = 0; vertex < graph.rows(); ++vertex) {
      if (level_[vertex] == no_id) add_piece(vertex);
    }
  }
  [[nodiscard]] const std::vector<Id> &order() const noexcept { return order_; }

 private:
  /// Starts again from the far end for as long as that makes the search deeper (George and Liu).
  void add_piece(Id root) {
    const Index first = length(order_);
    for (Id depth = -1;;) {
      search(root);
      const Id reached = level_[order_.back()];
      if (reached <= depth) return;
      depth = reached;
      root = order_.back();
      for (Index k = length(order_); k-- > first;) {
        const Id vertex = order_[k];
        if (level_[vertex] == depth && graph_.row_length(vertex) < graph_.row_length(root)) root = vertex;
        level_[vertex] = no_id;
      }
      order_.resize(first);
    }
  }

  void search(Id root) {
    level_[root] = 0;
    order_.push_back(root);
    for (Index next = length(order_) - 1; next < length(order_); ++next) {
      const Id vertex = order_[next];
      const Index known = length(order_);
      for (Index k = graph_.start[vertex]; k < graph_.start[vertex + 1]; ++k) {
        if (level_[graph_.index[k]] != no_id) continue;
        level_[graph_.index[k]] = level_[vertex] + 1;
        order_.push_back(graph_.index[k]);
      }
      std::sort(order_.begin() + known, order_.end(), [&](Id a, Id b) {
        return std::pair(graph_.row_length(a), a) < std::pair(graph_.row_length(b), b);
      });
    }
  }

  const SparseMatrix &graph_;
  std::vector<Id> level_;
  std::vector<Id> order_;
};

}  // namespace

MapPointer banded(const MapPointer &map) {
  const Assembler assembler(map, Partition(space_of(*map, "renumbering"), false), ENSMAP_LAYOUT_CSR);
  const SparseMatrix graph = assembler.zero_matrix();
  const CuthillMcKee search(graph);
  const Index n = graph.rows();
  SparseMap renumbering = SparseMap::identity(n);
  for (Index k = 0; k < n; ++k) renumbering.source[search.order()[k]] = static_cast<Id>(n - 1 - k);

  auto result = std::make_shared<Map>();
  result->space = map->space;
  result->report = map->report;
  if (!map->parameter_names.empty()) result->parameter_names.resize(n);
  for (Index k = 0; k < length(map->parameter_names); ++k)
    result->parameter_names[renumbering.source[k]] = map->parameter_names[k];
  result->z = compose(map->sparse(), std::move(renumbering));
  return result;
}

}  // namespace ensmap::solver
