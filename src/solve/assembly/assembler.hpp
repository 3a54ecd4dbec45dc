#pragma once
#include <ensmap/assembly.h>

#include <functional>

#include "solve/assembly/shares.hpp"
#include "solve/assembly/undo.hpp"

namespace ensmap::solver {

/// Gives the local system of a block, valid until it is next called. Blocks come in ascending order.
using BlockSource = std::function<LocalSystem(Index block)>;

/// A = νᵀ K ν and F = νᵀ (f - K u_c). Either may be empty, to go without.
struct SystemView {
  std::span<double> values;
  std::span<double> load;
};

/// Adds local systems into the ensemble system. Its blocks and pattern are made on first use. Thread-safe.
class Assembler {
 public:
  Assembler(MapPointer map, Partition partition, ensmap_layout storage)
      : map_(std::move(map)), partition_(std::move(partition)), storage_(storage) {}
  Assembler(const Assembler &) = delete;
  Assembler &operator=(const Assembler &) = delete;

  [[nodiscard]] const MapPointer &map() const noexcept { return map_; }
  [[nodiscard]] const Partition &partition() const noexcept { return partition_; }
  [[nodiscard]] const Blocks &blocks() const;
  [[nodiscard]] const Pattern &pattern() const;

  /// The pattern, with zero values.
  [[nodiscard]] SparseMatrix zero_matrix() const;
  /// The first column of each row of the whole matrix.
  [[nodiscard]] std::vector<Id> skyline() const;
  /// The most rows of a block, before or after condensing it.
  [[nodiscard]] Index max_order() const;

  /// Adds the blocks from `begin` up to `end`. Each thread makes a source of its own. Every entry receives
  /// its terms in the order of the blocks, so the result does not depend on the number of threads. Once
  /// adding has begun, only a source or `undo` can fail.
  void add(Index begin, Index end, const std::function<BlockSource()> &make_source, SystemView system,
           Undo *undo = nullptr) const;

  /// A x, from every block's matrix, packed one after another by rows or by columns.
  void multiply(std::span<const double> matrices, bool by_columns, std::span<const double> x,
                std::span<double> product) const;

 private:
  MapPointer map_;
  Partition partition_;
  ensmap_layout storage_;
  Lazy<Blocks> blocks_;
  Lazy<Pattern> pattern_;
  Lazy<BlockLocations> locations_;
};

/// Readies an array that is about to be added to throughout, leaving its numbers as they are. Fresh memory
/// that is read before it is written faults twice for each small page, which costs more than assembling into
/// it.
void ready_for_adding(std::span<double> values);

/// The space of a map. Fails if it has none; `purpose` is the subject of "... needs a map with a mesh".
const SpacePointer &space_of(const Map &map, const char *purpose);

/// The same map with its columns in reverse Cuthill-McKee order.
[[nodiscard]] MapPointer banded(const MapPointer &map);

}  // namespace ensmap::solver
