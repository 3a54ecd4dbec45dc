#pragma once
#include "model_input.hpp"

namespace ensmap::cli {

/// A file with a field, or with a map to which the options give values. What is asked for is made on demand.
class FieldInput {
 public:
  /// Adds SOURCE and the options.
  void describe(Options &options);
  void read(Session &session);

  [[nodiscard]] bool has_field() const noexcept { return field_ != nullptr; }
  /// Fails, naming the options that would make one, if there is none.
  [[nodiscard]] const ensmap_field *field() const;
  [[nodiscard]] const ensmap_map *map();
  [[nodiscard]] const ensmap_space *space();
  /// What the values are called.
  [[nodiscard]] const std::string &name() const noexcept { return name_; }

  [[nodiscard]] const ModelInput &model_input() const noexcept { return input_; }
  /// Whether the options give ensemble parameters.
  [[nodiscard]] bool gives_values() const noexcept { return !ensemble_.empty() || !ensemble_path_.empty(); }

 private:
  void read_saved(Session &session);
  void read_ex(Session &session);
  void take_ensemble(Session &session);

  ModelInput input_;
  std::string ensemble_path_;
  std::vector<double> ensemble_;
  std::string name_;
  Model model_;
  Handle<ensmap_map> map_{ensmap_map_destroy};
  Handle<ensmap_field> field_{ensmap_field_destroy};
};

}  // namespace ensmap::cli
