#pragma once
#include <ensmap/types.h>

#include <memory>
#include <string>

namespace ensmap::cli {

/// A formula in x, y and z, with pi, e, ^ and the usual functions; or several, separated by commas, one for
/// each component. Hand it to the library as the pair `Formula::function, &formula`.
class Formula {
 public:
  /// Fails if the text is no formula. `option` names it in messages, such as "--source".
  Formula(const std::string &text, std::string option);
  ~Formula();
  Formula(const Formula &) = delete;
  Formula &operator=(const Formula &) = delete;

  /// How many formulas there are. A single one serves any number of components.
  [[nodiscard]] int64_t count() const noexcept;

  /// An ensmap_function. Coordinates past the dimension are 0. It fails where a value is not finite, and
  /// check() then reports the formula and the point.
  static int32_t function(void *formula, int64_t n_points, int64_t dimension, const double *points,
                          int64_t n_components, double *values) noexcept;

  /// Why the last formula to fail did so; empty if none has.
  [[nodiscard]] static const std::string &last_failure() noexcept;

 private:
  struct Parser;
  std::unique_ptr<Parser> parser_;
};

}  // namespace ensmap::cli
