#pragma once
#include "support/polynomial.hpp"

namespace plugins {

using Position = std::array<Quad, 3>;

/// For each node, the combination of the monomials that is 1 there and 0 at the others. Its coefficients may
/// have lost many digits, but elimination is backward stable, so its values have not.
[[nodiscard]] Functions interpolants(const std::vector<Triple> &monomials,
                                     const std::vector<Position> &nodes);

}  // namespace plugins
