#include "linalg/factor/sparse_lu.hpp"

#include <klu.h>

#include <algorithm>
#include <functional>

#include "core/random.hpp"
#include "linalg/factor/suitesparse.hpp"
#include "linalg/sparse/sparse_algebra.hpp"

namespace ensmap {
namespace {

// These are relative to equations and right-hand sides of size 1.
constexpr double decayed_fill = 1e-200;     ///< An entry of a factor that would only breed subnormal numbers.
constexpr double decayed_solution = 1e-18;  ///< Where a decaying solution is cut off.
constexpr double least_kept = 100 * decayed_solution;  ///< An unknown that the cut has not spoilt.

struct Columns {
  Array<Long> start;
  Array<Long> index;
  Array<double> value;

  Columns(Index n, Index entries) : start(n + 1, 0), index(entries + 1), value(entries + 1) {}
};

/// KLU's factors of the transpose: Aᵀ(unknowns, equations) = L U + F, where F lies above the blocks.
struct Factors {
  Columns lower, upper, off;
  Array<Long> unknowns, equations, blocks;
};

class Klu {
 public:
  Klu() noexcept {
    klu_l_defaults(&common_);
    common_.ordering = 1;  // COLAMD, which bounds the fill whatever the pivots are.
    common_.tol = 1;       // A lower threshold lets errors grow geometrically along a band.
    common_.scale = 0;
  }
  ~Klu() {
    klu_l_free_numeric(&numeric_, &common_);
    klu_l_free_symbolic(&symbolic_, &common_);
  }
  Klu(const Klu &) = delete;
  Klu &operator=(const Klu &) = delete;

  bool factorise(const SparseMatrix &a) {
    TransposeView view(a);
    auto *start = static_cast<Long *>(view.get()->p);
    auto *index = static_cast<Long *>(view.get()->i);
    symbolic_ = klu_l_analyze(a.rows(), start, index, &common_);
    if (symbolic_ != nullptr && symbolic_->structural_rank == a.rows()) {
      numeric_ = klu_l_factor(start, index, static_cast<double *>(view.get()->x), symbolic_, &common_);
    }
    if (common_.status == KLU_OUT_OF_MEMORY || common_.status == KLU_TOO_LARGE) throw std::bad_alloc();
    if (common_.status < 0) fail(ENSMAP_ERROR_INTERNAL, "KLU failed with status ", common_.status, ".");
    return numeric_ != nullptr && common_.status == KLU_OK;
  }

  Factors extract() {
    const Index n = symbolic_->n;
    Factors f{{n, numeric_->lnz}, {n, numeric_->unz}, {n, numeric_->nzoff},
              Array<Long>(n),     Array<Long>(n),     Array<Long>(symbolic_->nblocks + 1)};
    klu_l_extract(numeric_, symbolic_, f.lower.start.data(), f.lower.index.data(), f.lower.value.data(),
                  f.upper.start.data(), f.upper.index.data(), f.upper.value.data(), f.off.start.data(),
                  f.off.index.data(), f.off.value.data(), f.unknowns.data(), f.equations.data(), nullptr,
                  f.blocks.data(), &common_);
    return f;
  }

 private:
  klu_l_common common_{};
  klu_l_symbolic *symbolic_ = nullptr;
  klu_l_numeric *numeric_ = nullptr;
};

std::optional<Factors> factors_of(const SparseMatrix &a) {
  Klu klu;
  if (!klu.factorise(a)) return std::nullopt;
  return klu.extract();
}

}  // namespace

/// Lays the factors out as a graph: for each block, Uᵀ w = b - Fᵀ x forwards, then Lᵀ x = w backwards.
class LuBuilder {
 public:
  static SparseLu build(const SparseMatrix &a, bool &singular) {
    LuBuilder builder;
    if (a.rows() > 0) {
      const std::optional<Factors> factors = factors_of(a);
      singular = !factors;
      if (factors) builder.add_blocks(*factors);
    }
    builder.incoming_.columns = builder.incoming_.rows();
    builder.lu_.edges_ = transposed(builder.incoming_);
    return std::move(builder.lu_);
  }

 private:
  void add_blocks(const Factors &f) {
    const Index n = length(f.unknowns);
    if (n > max_count / 2)
      fail(ENSMAP_ERROR_LIMIT, "a system of ", n, " equations is too large to factorise.");
    w_node_.resize(n);
    x_node_.resize(n);
    lu_.entry_.resize(n);
    for (Index block = 0; block + 1 < length(f.blocks); ++block) {
      for (Index k = f.blocks[block]; k < f.blocks[block + 1]; ++k) {
        gather(f.off, k, x_node_);
        w_node_[k] = end_node(gather(f.upper, k, w_node_));
        lu_.entry_[f.equations[k]] = w_node_[k];
      }
      for (Index k = f.blocks[block + 1]; k-- > f.blocks[block];) {
        x_node_[k] = w_node_[k];
        if (k + 1 < f.blocks[block + 1]) {
          incoming_.push(w_node_[k], 1);
          gather(f.lower, k, x_node_);
          x_node_[k] = end_node(1);
        }
        lu_.unknown_[x_node_[k]] = static_cast<Id>(f.unknowns[k]);
      }
    }
  }

  /// Adds the edges of one column into the node being built, and returns the column's diagonal entry.
  double gather(const Columns &factor, Index column, const Array<Id> &node) {
    double pivot = 0;
    for (Index k = factor.start[column]; k < factor.start[column + 1]; ++k) {
      if (factor.index[k] == column) {
        pivot = factor.value[k];
      } else if (std::abs(factor.value[k]) > decayed_fill) {
        incoming_.push(node[factor.index[k]], -factor.value[k]);
      }
    }
    return pivot;
  }

  Id end_node(double pivot) {
    incoming_.end_row();
    lu_.pivot_.push_back(pivot);
    lu_.unknown_.push_back(no_id);
    return static_cast<Id>(incoming_.rows() - 1);
  }

  SparseLu lu_;
  SparseMatrix incoming_;
  Array<Id> w_node_;
  Array<Id> x_node_;
};

std::optional<SparseLu> SparseLu::factorise(const SparseMatrix &a) {
  bool singular = false;
  SparseLu lu = LuBuilder::build(a, singular);
  if (singular) return std::nullopt;
  return lu;
}

void SparseLu::solve(std::span<double> b) const {
  Array<double> received(pivot_.size(), 0.0);
  for (Index i = 0; i < size(); ++i) received[entry_[i]] = b[i];
  for (Index node = 0; node < length(pivot_); ++node) {
    const double value = received[node] / pivot_[node];
    if (unknown_[node] != no_id) b[unknown_[node]] = value;
    if (value != 0) add_row(edges_, node, value, received);
  }
}

void SparseLu::solve_transpose(std::span<double> b) const {
  Array<double> value(pivot_.size());
  for (Index node = length(pivot_); node-- > 0;) {
    value[node] =
        ((unknown_[node] == no_id ? 0 : b[unknown_[node]]) + dot(edges_, node, value)) / pivot_[node];
  }
  for (Index i = 0; i < size(); ++i) b[i] = value[entry_[i]];
}

SparseLu::Growth SparseLu::growth(Index rows, Index unknowns) const {
  if (rows == 0 || unknowns == 0) return {};
  // One step of Hager's estimator: the row of the inverse that a probe excites most, and its 1-norm.
  std::vector<double> x(size());
  for (Index i = 0; i < rows; ++i) x[i] = pseudo_random_nonzero(i);
  solve(x);
  const Index unknown = place_of_largest(std::span(x).first(unknowns));
  std::ranges::fill(x, 0.0);
  x[unknown] = 1;
  solve_transpose(x);
  x.resize(rows);
  double norm = 0;
  for (const double value : x) norm += std::abs(value);
  return {std::isfinite(norm) ? norm : HUGE_VAL, place_of_largest(x)};
}

SparseLu::SparseSolver::SparseSolver(const SparseLu &lu) : lu_(lu), nodes_(lu.pivot_.size()) {}

void SparseLu::SparseSolver::add_to_node(Id node, double value) {
  if (value == 0) return;
  if (nodes_[node].size == 0) {
    pending_.push_back(node);
    std::ranges::push_heap(pending_, std::greater{});
  }
  nodes_[node].value += value;
  nodes_[node].size += std::abs(value);
}

Index SparseLu::SparseSolver::solve(SparseMatrix &out) {
  Index work = 0;
  while (!pending_.empty()) {
    std::ranges::pop_heap(pending_, std::greater{});
    const Id node = pending_.back();
    pending_.pop_back();
    const Node received = std::exchange(nodes_[node], {});
    const double value = received.value / lu_.pivot_[node];
    if (std::abs(received.value) <= cancellation * received.size) continue;
    if (std::max(std::abs(value), std::abs(received.value)) <= decayed_solution) continue;
    const Id unknown = lu_.unknown_[node];
    if (unknown != no_id && unknown < out.columns && std::abs(value) > least_kept) out.push(unknown, value);
    for (Index k = lu_.edges_.start[node]; k < lu_.edges_.start[node + 1]; ++k) {
      add_to_node(lu_.edges_.index[k], value * lu_.edges_.value[k]);
    }
    work += 1 + lu_.edges_.row_length(node);
  }
  out.end_row();
  return work;
}

}  // namespace ensmap
