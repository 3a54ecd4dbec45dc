#include "io/saved/saved_map.hpp"

#include <algorithm>

#include "io/saved/saved_space.hpp"
#include "map/parameters/lu_factor.hpp"

namespace ensmap {
namespace {

constexpr auto report_record = [](auto &archive, auto &report) {
  archive(report.redundant_equations, report.residual, report.margin.smallest_kept,
          report.margin.largest_dropped, report.margin.kept_at, report.margin.dropped_at, report.warnings,
          report.seconds);
};

void write_matrix(ArchiveWriter &out, const SparseMatrix &matrix) {
  out.backed_count(matrix.columns);
  out(matrix.start, matrix.index, matrix.value);
}

void read_matrix(ArchiveReader &in, SparseMatrix &matrix) {
  matrix.columns = in.backed_count();
  in(matrix.start, matrix.index, matrix.value);
  require_sound(!matrix.start.empty() && matrix.start[0] == 0 && std::ranges::is_sorted(matrix.start) &&
                    matrix.start.back() == matrix.entries() && length(matrix.value) == matrix.entries() &&
                    matrix.rows() <= max_count && all_between(matrix.index, 0, matrix.columns),
                "a sparse matrix");
}

void read_sparse_map(ArchiveReader &in, SparseMap &z) {
  const SparseMatrix &table = z.combinations;
  read_matrix(in, z.combinations);
  in(z.source, z.weight, z.constants);
  bool sound = z.rows() <= max_count && all_between(z.source, -table.rows(), table.columns) &&
               (z.weight.empty() || length(z.weight) == z.rows()) &&
               (z.constants.empty() || length(z.constants) == table.rows());
  for (Index row = 0; sound && row < table.rows(); ++row) {
    const auto end = table.index.begin() + table.start[row + 1];
    sound = std::adjacent_find(table.index.begin() + table.start[row], end, std::greater_equal{}) == end;
  }
  require_sound(sound, "the map");
}

void write_map(ArchiveWriter &out, const Map &map) {
  out(map.space != nullptr);
  if (map.space) write_space(out, *map.space);
  write_matrix(out, map.z.combinations);
  out(map.z.source, map.z.weight, map.z.constants);
  out(map.factor != nullptr);
  if (map.factor) {
    write_matrix(out, factor_data(*map.factor).system);
    write_matrix(out, factor_data(*map.factor).inputs);
  }
  report_record(out, map.report);
  out(map.report.reproduction_error, map.report.condition);
  out(map.parameter_names, map.free_unknowns);
}

MapPointer read_map(ArchiveReader &in) {
  const auto map = std::make_shared<Map>();
  if (in.next<bool>()) map->space = read_space(in);
  read_sparse_map(in, map->z);
  require_sound(!map->space || map->space->rows() == map->rows(), "the number of element parameters");
  if (in.next<bool>()) {
    FactorData factor;
    read_matrix(in, factor.system);
    read_matrix(in, factor.inputs);
    map->factor = restore_factor(std::move(factor), map->z.columns());
  }
  report_record(in, map->report);
  if (in.version() >= 2) in(map->report.reproduction_error, map->report.condition);
  in(map->parameter_names, map->free_unknowns);
  require_sound(length(map->parameter_names) <= map->columns(), "the list of names");
  require_sound(length(map->free_unknowns) == (map->space ? 0 : map->columns()) &&
                    all_between(map->free_unknowns, 0, map->rows()),
                "the list of free unknowns");
  return map;
}

Saved read_content(ArchiveReader &in) {
  Saved saved = {read_map(in), nullptr};
  if (in.next<bool>()) {
    const auto columns = in.next<int>();
    const auto with_offset = in.next<bool>();
    saved.field =
        std::make_shared<const Field>(saved.map, in.next<std::vector<double>>(), columns, with_offset);
  }
  require_sound(in.at_end(), "the length of the content");
  return saved;
}

}  // namespace

void save(const Saved &saved, const std::string &path) {
  ArchiveWriter::save(path, [&](ArchiveWriter &out) {
    write_map(out, *saved.map);
    out(saved.field != nullptr);
    if (saved.field) out(saved.field->columns(), saved.field->with_offset(), saved.field->ensemble());
  });
}

Saved load_saved(const std::string &path) {
  ArchiveReader in(path);
  try {
    return read_content(in);
  } catch (const Error &error) {
    if (error.status() == ENSMAP_ERROR_CANCELLED || error.status() == ENSMAP_ERROR_MEMORY) throw;
    fail(ENSMAP_ERROR_FORMAT, path, " is not as this library saves it: ", error.what());
  }
}

}  // namespace ensmap
