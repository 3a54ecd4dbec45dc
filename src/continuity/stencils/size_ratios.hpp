#pragma once
#include <set>
#include <vector>

namespace ensmap {

/// The ratios of the sizes of aligned neighbours. On a grid all the faces between two layers have one ratio,
/// but rounded coordinates give each its own, and the equations round a vertex then contradict each other.
/// So ratios that agree to within their errors are given the value of the best known.
class SizeRatios {
 public:
  struct Measured {
    double ratio;  ///< Positive.
    double error;  ///< Relative.
  };

  SizeRatios() = default;
  explicit SizeRatios(std::vector<Measured> all);

  /// The agreed value; the given one if none is near. A ratio and its inverse are treated alike.
  [[nodiscard]] double agreed(const Measured &measured) const noexcept;

 private:
  /// The nearest to a ratio of 1 or more that is within the error, or 0.
  [[nodiscard]] double nearest(double ratio, double error) const noexcept;

  std::set<double> values_;  ///< 1 or more.
};

}  // namespace ensmap
