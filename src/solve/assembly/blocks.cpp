#include "solve/assembly/blocks.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "core/parallel/loops.hpp"

namespace ensmap::solver {

Partition::Partition(SpacePointer space, bool by_component)
    : space_(std::move(space)), per_element_(by_component ? space_->components() : 1) {}

Index Partition::count() const noexcept {
  return space_ ? space_->mesh().element_count() * per_element_ : length(start_) - 1;
}

BlockRows Partition::operator[](Index block) const noexcept {
  if (!space_) return {.count = start_[block + 1] - start_[block], .list = rows_.data() + start_[block]};
  if (per_element_ == 1) return {space_->row(block + 1) - space_->row(block), space_->row(block)};
  const Index element = block / per_element_;
  return {space_->basis(element).size(), space_->row(element, 0, block % per_element_), per_element_};
}

Blocks::Blocks(const SparseMap &map, const Partition &partition)
    : map_(map), partition_(partition), records_(partition.count()) {
  if (count() == 0) return;
  const Chunks runs = Chunks::per_thread(count(), 256);
  storage_.resize(runs.size());
  parallel_for(runs, [&](const Chunk &run) { read_run(run.begin, run.end, storage_[run.number]); });
  for (const Record &record : records_) widest_ = std::max<Index>(widest_, record.count);
}

namespace {

/// Whether each row is one parameter as it stands.
bool only_copies(const SparseMap &map, const BlockRows &rows) noexcept {
  bool copies = true;
  for (Index i = 0; i < rows.count; ++i) copies &= map.source[rows[i]] >= 0 && map.row_weight(rows[i]) == 1;
  return copies;
}

}  // namespace

void Blocks::read_run(Index begin, Index end, Array<Id> &storage) {
  Array<Id> place_of(map_.columns(), no_id);
  Array<Id> columns;
  Array<Id> places;
  std::vector<Index> starts;
  Array<Id> own;  // The runs' arrays are neighbours in memory, so threads must not grow them in place.
  own.reserve(3 * (end - begin) * partition_[begin].count);
  for (Index block = begin; block < end; ++block) {
    const BlockRows rows = partition_[block];
    Index entries = 0;
    for (Index i = 0; i < rows.count; ++i) entries += map_.row_length(rows[i]);
    if (entries > max_count)
      fail(ENSMAP_ERROR_LIMIT, "an element has ", entries, " entries in the map, too many to assemble.");
    columns.resize(entries);
    places.resize(entries);
    Id *next = places.data();
    Id count = 0;
    for (Index i = 0; i < rows.count; ++i) {
      map_.for_each_entry(
          rows[i], [&](Id column, double /*weight*/) __attribute__((always_inline)) {
            const bool is_new = place_of[column] == no_id;
            columns[count] = column;
            *next++ = place_of[column] = is_new ? count : place_of[column];
            count += is_new ? 1 : 0;
          });
    }
    for (Id k = 0; k < count; ++k) place_of[columns[k]] = no_id;
    const bool identity = count == rows.count && entries == count && only_copies(map_, rows);
    records_[block] = {nullptr, count, identity ? no_id : static_cast<Id>(entries)};
    starts.push_back(length(own));
    own.resize(starts.back() + count + (identity ? 0 : entries));
    Id *const after = std::copy_n(columns.data(), count, own.data() + starts.back());
    if (!identity) std::ranges::copy(places, after);
  }
  storage = std::move(own);
  for (Index block = begin; block < end; ++block)
    records_[block].columns = storage.data() + starts[block - begin];
}

const ColumnUses &Blocks::incidence() const {
  return incidence_.get([&] {
    return ColumnUses(column_count(), [&](const auto &put) {
      for (Id block = 0; block < count(); ++block) {
        Id place = 0;
        for (const Id column : columns(block)) put(column, ColumnUse{block, place++});
      }
    });
  });
}

namespace {

/// f - K u_c, or nothing if that is zero.
bool element_load(const SparseMap &map, const BlockRows &rows, const LocalSystem &system,
                  std::vector<double> &load) {
  bool any = system.load != nullptr;
  if (any) load.assign(system.load, system.load + rows.count);
  if (system.matrix.data == nullptr || map.constants.empty()) return any;
  for (Index j = 0; j < rows.count; ++j) {
    const double offset = map.offset(rows[j]);
    if (offset == 0) continue;
    if (!any) load.assign(rows.count, 0);
    any = true;
    for (Index i = 0; i < rows.count; ++i) load[i] -= system.matrix(i, j) * offset;
  }
  return any;
}

}  // namespace

CondenseBuffers Blocks::workspace(Index begin, Index end) const {
  Index entries = 0;
  Index order = 0;
  for (Index block = begin; block < end; ++block) {
    if (records_[block].entries == no_id) continue;
    entries = std::max<Index>(entries, records_[block].entries);
    order = std::max({order, Index{records_[block].count}, partition_[block].count});
  }
  CondenseBuffers work;
  if (order == 0) return work;
  work.entries.reserve(entries);
  work.element_load.reserve(order);
  work.load.reserve(order);
  for (Panel *panel : {&work.copy, &work.half, &work.turned, &work.result})
    panel->resize(Panel::padded(order), order);
  return work;
}

LocalSystem Blocks::condense(Index block, const LocalSystem &system, bool with_matrix,
                             CondenseBuffers &work) const {
  const Record &record = records_[block];
  if (record.entries == no_id || (system.matrix.data == nullptr && system.load == nullptr)) return system;
  const BlockRows rows = partition_[block];
  const Id *place = record.columns + record.count;
  work.entries.resize(record.entries);
  LocalEntry *next = work.entries.data();
  for (Id i = 0; i < rows.count; ++i) {
    map_.for_each_entry(rows[i], [&](Id, double weight) { *next++ = {i, *place++, weight}; });
  }

  LocalSystem result;
  if (element_load(map_, rows, system, work.element_load)) {
    work.load.assign(record.count, 0);
    for (const LocalEntry &entry : work.entries)
      work.load[entry.column] += entry.weight * work.element_load[entry.row];
    result.load = work.load.data();
  }
  if (!with_matrix || system.matrix.data == nullptr) return result;

  // Rows combine in whole vectors and columns do not, so we form νᵀ (νᵀ K)ᵀ, the transpose of the result.
  if (!system.in_panel) work.copy.assign(rows.count, rows.count, system.matrix);
  work.half.resize(record.count, rows.count);
  sparse_product(work.entries, work.half.stride(), system.in_panel ? system.matrix.data : work.copy.row(0),
                 work.half.row(0));
  work.turned.assign_transpose(work.half, rows.count);
  work.result.resize(record.count, record.count);
  sparse_product(work.entries, work.result.stride(), work.turned.row(0), work.result.row(0));
  result.matrix = system.symmetric ? work.result.view() : work.result.view().transposed();
  return result;
}

}  // namespace ensmap::solver
