#pragma once
#include "io/saved/archive.hpp"
#include "space/space.hpp"

namespace ensmap {

/// A space with its mesh and its bases, as they were described.
void write_space(ArchiveWriter &out, const Space &space);

/// Puts the description through the checks that a caller's would meet, and finishes it.
[[nodiscard]] SpacePointer read_space(ArchiveReader &in);

}  // namespace ensmap
