#pragma once
#include "core/index.hpp"

// What the readers refuse. docs/limits.md states each of these.

namespace ensmap {

/// A fuzzer's inputs are small and must be quick. Its build therefore has lower thresholds, which small
/// inputs can cross.
[[nodiscard]] constexpr Index scaled_for_fuzzing([[maybe_unused]] Index usual,
                                                 [[maybe_unused]] Index fuzzed) noexcept {
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
  return fuzzed;
#else
  return usual;
#endif
}

inline constexpr Index max_file_size = Index{1} << 36;
/// A pipe does not tell its size, so an endless one is known only by passing this.
inline constexpr Index max_pipe_size = Index{1} << 30;
/// How long a named pipe may be without a writer.
inline constexpr int max_pipe_seconds = 2;

inline constexpr int max_json_depth = 32;
inline constexpr int max_xml_depth = 256;

/// The most elements or vertices that a model may ask for without listing them.
inline constexpr Index max_generated = scaled_for_fuzzing(100'000'000, 300);
inline constexpr Index max_refinement_rounds = 1000;

/// A sparse matrix may have far more rows or columns than entries, but a few bytes must not claim gigabytes.
inline constexpr Index matrix_rows_allowed = scaled_for_fuzzing(10'000'000, 1000);
inline constexpr Index matrix_columns_allowed = scaled_for_fuzzing(100'000'000, 1000);
/// A large file may have this many for each of its bytes.
inline constexpr Index matrix_size_per_byte = scaled_for_fuzzing(100, 1);

inline constexpr Index max_table_columns = 100'000;
/// The cells of a sparse matrix that is read as a table, besides matrix_size_per_byte.
inline constexpr Index table_cells_allowed = scaled_for_fuzzing(1'000'000, 1000);

/// A Gmsh entity puts each of its elements in each of its groups, so their product can far exceed the file.
inline constexpr Index memberships_allowed = scaled_for_fuzzing(1'000'000, 100);
inline constexpr Index memberships_per_byte = 4;

}  // namespace ensmap
