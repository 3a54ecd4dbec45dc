#pragma once
#include "basis/basis.hpp"

namespace ensmap {

/// The basis families and defined bases that a context knows. A copy can be extended without touching the
/// original, which is how a failed plugin, or a model file's own definitions, leave the context as it was.
class Registry {
 public:
  /// `monomial`, the shipped plugins and those of ENSMAP_PLUGIN_PATH.
  [[nodiscard]] static Registry standard();

  /// The basis that `use` names on a shape: one name, or one for each factor separated by commas. Equal
  /// requests give the same pointer. Thread-safe.
  [[nodiscard]] BasisPointer find(std::string_view use, Shape shape) const;

  /// Adds a named table: row i holds function i's coefficient of each monomial in so many variables.
  void define(std::string_view name, int variables, std::span<const Orders> monomials,
              const Matrix<Wide> &coefficients);
};

}  // namespace ensmap
