#include "polynomial/binomial.hpp"

namespace ensmap {
namespace {

constexpr int tabulated = 65;
constexpr auto pascal_triangle = [] {
  std::array<std::array<std::int64_t, tabulated>, tabulated> rows{};
  for (int n = 0; n < tabulated; ++n) {
    rows[n][0] = 1;
    for (int k = 1; k <= n; ++k) rows[n][k] = rows[n - 1][k - 1] + rows[n - 1][k];
  }
  return rows;
}();

}  // namespace

Wide binomial(int n, int k) noexcept {
  if (k < 0 || k > n) return 0;
  if (n < tabulated) return static_cast<Wide>(pascal_triangle[n][k]);
  Wide result = 1;
  for (int i = 1; i <= k; ++i) result = result * (n - k + i) / i;
  return result;
}

}  // namespace ensmap
