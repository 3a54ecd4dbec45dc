#pragma once
#include <optional>

#include "basis/basis.hpp"

namespace ensmap {

/// The part reference(shape).parts[dimension][part].
struct Home {
  int dimension = 0;
  int part = 0;
  bool operator==(const Home &) const = default;
};

/// Where each function lives: the lowest part on which it is not zero. Nothing, unless every function
/// vanishes on all the parts that do not contain its home, each vertex has one function, and the functions
/// that live in the closure of a part have independent traces there.
[[nodiscard]] std::optional<std::vector<Home>> homes(const Basis &basis);

/// The same for each function on its own: nothing for one that is not zero on some part that does not
/// contain the lowest such part.
[[nodiscard]] std::vector<std::optional<Home>> single_homes(const Basis &basis);

}  // namespace ensmap
