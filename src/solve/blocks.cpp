#include "solve/blocks.hpp"

#include <algorithm>
#include <numeric>

#include "core/parallel.hpp"

namespace ensmap::solver {

Index long_run(Index count) noexcept {
  const Index runs = settings().threads == 1 ? 1 : 4 * settings().threads;
  return std::max<Index>(256, (count + runs - 1) / runs);
}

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
  const Index run = long_run(count());
  shelves_.resize((count() + run - 1) / run);
  parallel_for(count(), run, [&](Index begin, Index end) { read_run(begin, end, shelves_[begin / run]); });
}

void Blocks::read_run(Index begin, Index end, Array<Id> &shelf) {
  Array<Id> place_of(map_.columns(), no_id);
  std::vector<Id> places;
  std::vector<Index> starts;
  shelf.reserve(2 * (end - begin) * partition_[begin].count);
  for (Index block = begin; block < end; ++block) {
    const BlockRows rows = partition_[block];
    const Index start = length(shelf);
    bool identity = true;
    places.clear();
    for (Index i = 0; i < rows.count; ++i) {
      map_.for_each_entry(rows[i], [&](Id column, double weight) {
        if (place_of[column] == no_id) {
          place_of[column] = static_cast<Id>(length(shelf) - start);
          shelf.push_back(column);
        }
        places.push_back(place_of[column]);
        identity = identity && weight == 1 && place_of[column] == i;
      });
      identity = identity && length(places) == i + 1 && map_.offset(rows[i]) == 0;
    }
    for (Index k = start; k < length(shelf); ++k) place_of[shelf[k]] = no_id;
    records_[block] = {nullptr, static_cast<Id>(length(shelf) - start), identity};
    if (!identity) shelf.insert(shelf.end(), places.begin(), places.end());
    starts.push_back(start);
  }
  for (Index block = begin; block < end; ++block)
    records_[block].columns = shelf.data() + starts[block - begin];
}

const Incidence &Blocks::incidence() const {
  return incidence_.get([&] {
    Incidence result;
    result.start.assign(column_count() + 2, 0);
    for (Index block = 0; block < count(); ++block) {
      for (const Id column : columns(block)) ++result.start[column + 2];
    }
    std::partial_sum(result.start.begin(), result.start.end(), result.start.begin());
    result.uses.resize(result.start.back());
    for (Id block = 0; block < count(); ++block) {
      Id place = 0;
      for (const Id column : columns(block)) result.uses[result.start[column + 1]++] = {block, place++};
    }
    result.start.pop_back();
    return result;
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

LocalSystem Blocks::condense(Index block, const LocalSystem &system, bool with_matrix,
                             Workspace &work) const {
  const Record &record = records_[block];
  if (record.identity || (system.matrix.data == nullptr && system.load == nullptr)) return system;
  const BlockRows rows = partition_[block];
  const Id *place = record.columns + record.count;
  work.entries.clear();
  for (Id i = 0; i < rows.count; ++i) {
    map_.for_each_entry(rows[i], [&](Id, double weight) { work.entries.push_back({i, *place++, weight}); });
  }

  LocalSystem result;
  if (element_load(map_, rows, system, work.element_load)) {
    work.load.assign(record.count, 0);
    for (const Entry &entry : work.entries)
      work.load[entry.column] += entry.weight * work.element_load[entry.row];
    result.load = work.load.data();
  }
  if (!with_matrix || system.matrix.data == nullptr) return result;

  // Rows combine in whole vectors and columns do not, so we form νᵀ (νᵀ K)ᵀ, the transpose of the result.
  if (!system.in_panel) work.copy.assign(rows.count, rows.count, system.matrix);
  work.half.reset(record.count, rows.count);
  add_sparse_product(work.entries, work.half.stride(),
                     system.in_panel ? system.matrix.data : work.copy.row(0), work.half.row(0));
  work.turned.assign(rows.count, record.count, work.half.view().transposed());
  work.result.reset(record.count, record.count);
  add_sparse_product(work.entries, work.result.stride(), work.turned.row(0), work.result.row(0));
  result.matrix = system.symmetric ? work.result.view() : work.result.view().transposed();
  return result;
}

}  // namespace ensmap::solver
