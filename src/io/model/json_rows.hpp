#pragma once
#include "io/model/json.hpp"

namespace ensmap {

/// Reads the number that starts the text, and returns its length: 0 unless it is finite and has no leading
/// zero, which is what a decimal comma leaves of 1,05.
[[nodiscard]] std::size_t scan_json_number(std::string_view text, double &value) noexcept;

/// Reads the bulk of a large model, "[1, 2, 3], [4, 5, 6], ", on all threads.
class JsonRows {
 public:
  struct Taken {
    std::size_t size = 0;  ///< Of the text, up to the start of a row.
    bool more = false;     ///< Whether it is worth going on.
  };

  /// Adds rows of numbers, each with the comma after it, from the start of the text to the document.
  static Taken take(std::string_view text, JsonDocument &document);

 private:
  /// Whether a piece, which "[" and seven more characters follow, is such rows. They go to `place` on.
  static bool read_piece(std::string_view piece, JsonDocument &document, Index place) noexcept;
};

}  // namespace ensmap
