#pragma once
#include "capi/guard.hpp"
#include "io/ex/document.hpp"
#include "mesh/mesh.hpp"

struct ensmap_ex {
  static constexpr const char *noun = "document";

  struct State {
    ensmap::ex::Document document;
    ensmap::Lazy<ensmap::MeshPointer> mesh;  ///< Finished, for the fields to share.
  };

  ensmap::ContextPointer context;
  std::unique_ptr<State> state;

  [[nodiscard]] const ensmap::ex::Document &document() const noexcept { return state->document; }

  /// Changes a copy of the document, and keeps it if that succeeds.
  template <class Change>
  void edit(const Change &change) {
    auto next = std::make_unique<State>(*state);
    change(next->document);
    state = std::move(next);
  }
};

namespace ensmap {

/// An optional name; empty for NULL.
[[nodiscard]] inline std::string_view optional_name(const char *name) noexcept {
  return name == nullptr ? "" : name;
}

}  // namespace ensmap
