#include "map/map.hpp"

namespace ensmap {

const SparseMap &Map::sparse() const {
  return factor ? expansion.get([&] { return compose(z, factor->expanded()); }) : z;
}

void Map::apply(std::span<const double> ensemble, std::span<double> element, bool with_offset) const {
  if (!factor) return z.apply(ensemble, element, with_offset);
  Array<double> y(z.columns());
  factor->apply(ensemble, y);
  z.apply(y, element, with_offset);
}

void Map::apply_transpose(std::span<const double> element, std::span<double> ensemble) const {
  if (!factor) return z.apply_transpose(element, ensemble);
  Array<double> y(z.columns());
  z.apply_transpose(element, y);
  factor->apply_transpose(y, ensemble);
}

Index max_support(const Map &map) {
  struct Count {
    Id last = no_id;
    Id elements = 0;
  };
  const SparseMap &nu = map.sparse();
  Array<Count> counts(nu.columns());
  Id most = 0;
  const Index elements = map.space ? map.space->mesh().element_count() : nu.rows();
  for (Id element = 0; element < elements; ++element) {
    const Index end = map.space ? map.space->row(element + 1) : element + 1;
    for (Index row = map.space ? map.space->row(element) : element; row < end; ++row) {
      nu.for_each_entry(row, [&](Id column, double /*value*/) {
        Count &count = counts[column];
        count = {element, count.elements + (count.last != element ? 1 : 0)};
        most = std::max(most, count.elements);
      });
    }
  }
  return most;
}

std::array<Index, 2> max_block(const Space &space, const SparseMap &nu) {
  std::array<Index, 2> most{};
  Array<Id> last_user(nu.columns(), no_id);
  for (Id element = 0; element < space.mesh().element_count(); ++element) {
    Index columns = 0;
    for (Index row = space.row(element); row < space.row(element + 1); ++row) {
      nu.for_each_entry(row, [&](Id column, double /*value*/) {
        if (std::exchange(last_user[column], element) != element) ++columns;
      });
    }
    most = {std::max(most[0], space.row(element + 1) - space.row(element)), std::max(most[1], columns)};
  }
  return most;
}

}  // namespace ensmap
