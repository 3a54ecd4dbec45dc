#pragma once
#include <array>
#include <cstdint>
#include <limits>

namespace ensmap {

/// Counts and offsets.
using Index = std::int64_t;
/// A stored vertex, element or parameter number. Half the width of Index, because memory traffic bounds
/// the speed of map generation.
using Id = std::int32_t;
/// Extended precision, for small tables that are computed once.
using Wide = long double;

/// Local or global coordinates; those past the dimension are 0.
using Point = std::array<double, 3>;
using WidePoint = std::array<Wide, 3>;
/// How often to differentiate along each direction, or the exponents of a monomial.
using Orders = std::array<int, 3>;

inline constexpr Id no_id = -1;
/// The most vertices, elements, element parameters or unknowns.
inline constexpr Index max_count = std::numeric_limits<Id>::max() - 1;
/// The highest polynomial degree of a basis along one direction.
inline constexpr int max_degree = 20;
inline constexpr int max_components = 1024;

/// A container's length as a signed count.
template <class Container>
[[nodiscard]] constexpr Index length(const Container &container) noexcept {
  return static_cast<Index>(container.size());
}

}  // namespace ensmap
