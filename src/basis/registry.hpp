#pragma once
#include <map>

#include "basis/basis.hpp"

struct ensmap_plugin;

namespace ensmap {

class Family;
struct MonomialTable;
struct Origin;

/// The basis families and defined bases that a context knows. A copy can be extended without touching the
/// original, which is how a failed plugin, or a model file's own definitions, leave the context as it was.
class Registry {
 public:
  Registry() = default;
  Registry(const Registry &other);

  /// `monomial` and the shipped plugins. io/plugin_files.hpp adds those of ENSMAP_PLUGIN_PATH.
  [[nodiscard]] static Registry standard();

  /// The basis that `use` names on a shape: one name, or one for each factor separated by commas. Equal
  /// requests give the same pointer. Thread-safe.
  [[nodiscard]] BasisPointer find(std::string_view use, Shape shape) const;

  /// As find() on the shape of another basis, but the name of a family alone stands for its least order that
  /// has that basis's degree.
  [[nodiscard]] BasisPointer find_like(std::string_view use, const Basis &model) const;

  /// Adds a named table, noting the file that it came from, if any.
  void define(std::string_view name, MonomialTable table, std::string_view file = {});

  /// Whether any table could be defined under this name.
  [[nodiscard]] bool is_free(std::string_view name) const;

  /// Adds the families of a descriptor. Fails with ENSMAP_ERROR_PLUGIN, and may have added some by then.
  void add(const ensmap_plugin &plugin, const Origin &origin);

  /// In order of arrival.
  [[nodiscard]] std::span<const std::shared_ptr<const Family>> families() const noexcept { return families_; }

 private:
  std::vector<std::shared_ptr<const Family>> families_;
  std::string advice_;  ///< Added to the message for an unknown name.
  mutable CallbackMutex mutex_{"the context is making a basis"};
  mutable std::map<std::pair<Shape, std::string>, BasisPointer> bases_;  ///< Those made so far.
};

}  // namespace ensmap
