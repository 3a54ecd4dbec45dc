#pragma once
#include <string>

#include "io/text/output_file.hpp"
#include "linalg/sparse/sparse_map.hpp"

namespace ensmap {

/// Any real Matrix Market matrix. Entries that a file repeats are kept, to be summed. `text` comes from
/// decode_text(), and `name` is for messages.
[[nodiscard]] SparseMatrix parse_matrix_market(std::string_view text, std::string_view name);
[[nodiscard]] SparseMatrix read_matrix_market(const std::string &path);

/// A file of one column or one row, which must have so many numbers. `things` says what they correspond to.
[[nodiscard]] Array<double> read_matrix_market_vector(const std::string &path, Index size,
                                                      const char *things);

/// The matrix of a map, as `coordinate real general`.
void write_matrix_market(OutputFile &file, const SparseMap &map);
/// The constant term of a map, as an `array`.
void write_matrix_market_offset(OutputFile &file, const SparseMap &map);
/// A dense matrix, given by rows, as an `array`.
void write_matrix_market(OutputFile &file, std::span<const double> values, Index columns);

}  // namespace ensmap
