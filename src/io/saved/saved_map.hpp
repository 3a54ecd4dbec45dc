#pragma once
#include "field/field.hpp"

namespace ensmap {

/// What a saved file holds.
struct Saved {
  MapPointer map;
  FieldPointer field;  ///< On that map, or null.
};

void save(const Saved &saved, const std::string &path);

/// A file that is damaged, or whose parts do not fit together, fails with ENSMAP_ERROR_FORMAT.
[[nodiscard]] Saved load_saved(const std::string &path);

}  // namespace ensmap
