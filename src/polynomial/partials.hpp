#pragma once
#include "core/index.hpp"

namespace ensmap {

/// The partial derivatives in three variables up to the second, by ascending order.
inline constexpr std::array<Orders, 10> partials = {{{0, 0, 0},
                                                     {1, 0, 0},
                                                     {0, 1, 0},
                                                     {0, 0, 1},
                                                     {2, 0, 0},
                                                     {1, 1, 0},
                                                     {1, 0, 1},
                                                     {0, 2, 0},
                                                     {0, 1, 1},
                                                     {0, 0, 2}}};
/// How many of them have each order or less.
inline constexpr std::array<int, 3> partial_count = {1, 4, 10};

}  // namespace ensmap
