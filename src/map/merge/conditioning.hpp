#pragma once
#include <unordered_map>

#include "map/merge/column_basis.hpp"

namespace ensmap {

/// Keeps a basis well conditioned while it is merged. Columns that are nearly dependent all have a large
/// growth, so those few are remembered, and the worst of them gives up what it has in common with the others.
/// That widens its support; waiting until the end would magnify rounding errors as well.
class Conditioner {
 public:
  static constexpr double suspect_growth = 20;
  static constexpr double intolerable_growth = 500;

  struct Step {
    Id source;
    double factor;
  };

  explicit Conditioner(const ColumnBasis &basis) : basis_(basis) {}

  /// To be told of each column whose probe has changed. Returns whether it needs mending.
  bool notice(Id column);
  /// The multiples of other columns to subtract from this one; none if that would not help.
  [[nodiscard]] std::vector<Step> remedy(Id column) const;

 private:
  [[nodiscard]] std::vector<Id> suspects_near(Id column) const;

  const ColumnBasis &basis_;
  std::unordered_map<Id, std::vector<Id>> suspects_;  ///< By the elements of their supports.
};

}  // namespace ensmap
