#pragma once
#include "conditions/constraints.hpp"
#include "linalg/sparse/equations.hpp"
#include "linalg/sparse/sparse_map.hpp"

namespace ensmap {

/// What every boundary condition but a sliding wall asks at the nodes of its faces.
struct BoundarySamples {
  Equations equations;          ///< On the element parameters, scaled.
  std::vector<Id> condition;    ///< Of each row.
  SparseMatrix continuous;      ///< The rows on the continuous basis, scaled to length 1.
  std::vector<double> lengths;  ///< What they were divided by.
  double variation = 0;  ///< The most by which data change within one face, which bounds their approximation.
};

[[nodiscard]] BoundarySamples sample_conditions(const Space &space, const Constraints &constraints,
                                                const SparseMap &continuous);

/// Data are expected to be missed by the space's own approximation. This warns of each condition that is
/// missed by far more, and names what it contradicts.
void warn_of_missed_data(const Space &space, const Constraints &constraints, const BoundarySamples &samples,
                         std::span<const double> offset, Warnings &warnings);

}  // namespace ensmap
