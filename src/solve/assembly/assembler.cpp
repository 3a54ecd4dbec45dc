#include "solve/assembly/assembler.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>

#include "core/error.hpp"
#include "core/parallel/loops.hpp"

namespace ensmap::solver {

const SpacePointer &space_of(const Map &map, const char *purpose) {
  if (!map.space)
    fail(ENSMAP_ERROR_STATE, purpose, " needs a map with a mesh, and this one was made from rows.");
  return map.space;
}

void ready_for_adding(std::span<double> values) {
  constexpr Index page = 4096 / sizeof(double);
  advise_huge_pages(values.data(), values.size_bytes());
  parallel_for(length(values), 2048 * page, [&](Index begin, Index end) {
    for (Index k = begin; k < end; k += page) {
      double zero = 0;  // The processor takes this for a write, whatever it finds.
      std::atomic_ref(values[k]).compare_exchange_strong(zero, 0, std::memory_order_relaxed);
    }
  });
}

const Blocks &Assembler::blocks() const {
  return blocks_.get([&] { return Blocks(map_->sparse(), partition_); });
}

const Pattern &Assembler::pattern() const {
  const Triangle triangle = storage_ == ENSMAP_LAYOUT_CSR_UPPER   ? Triangle::upper
                            : storage_ == ENSMAP_LAYOUT_CSR_LOWER ? Triangle::lower
                                                                  : Triangle::both;
  return pattern_.get([&] { return Pattern(blocks(), triangle); });
}

SparseMatrix Assembler::zero_matrix() const {
  SparseMatrix matrix;
  matrix.columns = map_->columns();
  matrix.start.assign(pattern().start().begin(), pattern().start().end());
  matrix.index.resize(pattern().entries());
  matrix.value.assign(pattern().entries(), 0);
  pattern().write_columns<Id>(matrix.index.data(), 0);
  return matrix;
}

std::vector<Id> Assembler::skyline() const {
  std::vector<Id> first(map_->columns());
  std::iota(first.begin(), first.end(), 0);
  for (Index block = 0; block < partition_.count(); ++block) {
    const auto columns = blocks().columns(block);
    if (columns.empty()) continue;
    const Id least = std::ranges::min(columns);
    for (const Id column : columns) first[column] = std::min(first[column], least);
  }
  return first;
}

Index Assembler::max_order() const {
  Index order = 0;
  for (Index block = 0; block < partition_.count(); ++block)
    order = std::max({order, partition_[block].count, length(blocks().columns(block))});
  return order;
}

void Assembler::add(Index begin, Index end, const std::function<BlockSource()> &make_source,
                    SystemView system, Undo *undo) const {
  const Blocks &all = blocks();
  const Pattern *const slots = system.values.empty() ? nullptr : &pattern();
  const Index threads = Chunks((end - begin) / 32, 1).workers();
  const std::vector<Share> shares =
      threads <= 1 ? std::vector<Share>(1)
                   : divide_rows(all, locations_.get([&] { return BlockLocations(all, partition_); }), begin,
                                 end, threads);
  std::vector<std::tuple<BlockSource, CondenseBuffers, Array<Id>>> workspaces(shares.size());
  for (auto &workspace : workspaces)
    workspace = {make_source(), end - begin > 1 ? all.workspace(begin, end) : CondenseBuffers{},
                 Array<Id>(all.widest())};
  parallel_for(Chunks(length(shares), 1), [&](const Chunk &share) {
    auto [source, work, selected] = std::move(workspaces[share.number]);
    for (Index block = begin; block < end; ++block) {
      const auto columns = all.columns(block);
      const auto places = shares[share.number].select(all, block, selected);
      if (places.empty()) continue;
      const LocalSystem local = all.condense(block, source(block), slots != nullptr, work);
      if (slots != nullptr && local.matrix.data != nullptr) {
        const Strided matrix = storage_ == ENSMAP_LAYOUT_CSC ? local.matrix.transposed() : local.matrix;
        if (undo != nullptr) undo->keep_rows(columns, places);
        slots->scatter(block, places, matrix, system.values.data(),
                       all.columns(std::min(block + 1, end - 1)));
      }
      if (system.load.empty() || local.load == nullptr) continue;
      for (const Id place : places) system.load[columns[place]] += local.load[place];
    }
  });
}

void Assembler::multiply(std::span<const double> matrices, bool by_columns, std::span<const double> x,
                         std::span<double> product) const {
  Array<double> u(map_->rows());
  Array<double> f(map_->rows(), 0);
  map_->apply(x, u, false);
  const double *next = matrices.data();
  std::vector<double> local;
  for (Index block = 0; block < partition_.count(); ++block) {
    const BlockRows rows = partition_[block];
    const Strided matrix = by_columns ? Strided{next, 1, rows.count} : Strided{next, rows.count, 1};
    local.resize(rows.count);
    for (Index j = 0; j < rows.count; ++j) local[j] = u[rows[j]];
    for (Index i = 0; i < rows.count; ++i) {
      double sum = 0;
      for (Index j = 0; j < rows.count; ++j) sum += matrix(i, j) * local[j];
      f[rows[i]] += sum;
    }
    next += rows.count * rows.count;
  }
  map_->apply_transpose(f, product);
}

}  // namespace ensmap::solver
