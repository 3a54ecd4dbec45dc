#pragma once
#include <atomic>

#include "basis/registry.hpp"
#include "capi/guard.hpp"
#include "conditions/constraints.hpp"
#include "field/audit/audit.hpp"
#include "io/ex/model.hpp"
#include "solve/assembly/assembler.hpp"
#include "solve/forms/weak_form.hpp"

namespace ensmap {

/// An object that is described call by call, then finished: by request, or by its first use.
template <class Data, class Finished>
class Staged {
 public:
  /// Finishing moves the description, so it waits for as long as one of these lives.
  struct Reading {
    std::unique_lock<CallbackMutex> lock;
    const Data &data;
    const Data *operator->() const noexcept { return &data; }
  };

  explicit Staged(Data data) : data_(std::move(data)) {}
  explicit Staged(std::shared_ptr<const Finished> finished) : finished_(std::move(finished)), done_(true) {}

  /// The description, to be changed.
  Data &open() {
    if (done_) {
      fail(ENSMAP_ERROR_STATE, "the ", is_mesh ? "mesh" : "space",
           " is finished and can no longer change. Describe it fully before using it.");
    }
    return *data_;
  }
  /// The description, finished or not.
  [[nodiscard]] Reading read() const {
    std::unique_lock lock = done_ ? std::unique_lock<CallbackMutex>() : std::unique_lock(mutex_);
    return {std::move(lock), done_ ? finished_->data() : *data_};
  }
  const std::shared_ptr<const Finished> &finished() const {
    if (const Reading reading = read(); !done_) {
      finished_ = std::make_shared<const Finished>(std::move(*data_));
      data_.reset();
      done_ = true;
    }
    return finished_;
  }

 private:
  static constexpr bool is_mesh = std::is_same_v<Finished, Mesh>;
  mutable CallbackMutex mutex_{is_mesh ? "the mesh is being finished" : "the space is being finished"};
  mutable std::optional<Data> data_;
  mutable std::shared_ptr<const Finished> finished_;
  mutable std::atomic<bool> done_ = false;
};

/// Calls change(registry) on a copy of a context's registry, which takes its place if nothing fails.
template <class Change>
void change_registry(ensmap_context &context, const Change &change) {
  require_unused(context.context.get(), "bases of the context");
  auto copy = std::make_shared<Registry>(*context.context->registry);
  change(*copy);
  context.context->registry = std::move(copy);
}

/// The caller's A and F, each of which is whole or absent.
[[nodiscard]] solver::SystemView system_argument(const solver::Assembler &assembler, Index n_entries,
                                                 double *values, Index n_ensemble, double *load);

}  // namespace ensmap

struct ensmap_basis {
  static constexpr const char *noun = "basis";
  ensmap::ContextPointer context;
  ensmap::BasisPointer basis;
};

struct ensmap_mesh {
  static constexpr const char *noun = "mesh";
  using Stages = ensmap::Staged<ensmap::MeshData, ensmap::Mesh>;
  ensmap::ContextPointer context;
  Stages mesh;
};

struct ensmap_space {
  static constexpr const char *noun = "space";
  using Stages = ensmap::Staged<ensmap::SpaceData, ensmap::Space>;
  ensmap::ContextPointer context;
  Stages space;
};

struct ensmap_map {
  static constexpr const char *noun = "map";
  ensmap::ContextPointer context;
  ensmap::MapPointer map;
};

struct ensmap_constraints {
  static constexpr const char *noun = "set of constraints";
  ensmap::ContextPointer context;
  ensmap::SpacePointer space;
  ensmap::Constraints constraints;
};

struct ensmap_field {
  static constexpr const char *noun = "field";
  ensmap::ContextPointer context;
  ensmap::FieldPointer field;
};

struct ensmap_audit {
  static constexpr const char *noun = "audit";
  ensmap::ContextPointer context;
  ensmap::Audit audit;
};

struct ensmap_assembler {
  static constexpr const char *noun = "assembler";
  ensmap::ContextPointer context;
  bool by_columns;
  ensmap::solver::Assembler assembler;
};

struct ensmap_form {
  static constexpr const char *noun = "form";
  ensmap::ContextPointer context;
  ensmap::solver::WeakForm form;
};

struct ensmap_ex {
  static constexpr const char *noun = "document";

  struct State {
    ensmap::ex::Document document;
    ensmap::Lazy<ensmap::ex::MeshChoice> choice;
    ensmap::Lazy<ensmap::MeshPointer> mesh;  ///< Finished, for the fields to share.
  };

  ensmap::ContextPointer context;
  std::unique_ptr<State> state;

  [[nodiscard]] const ensmap::ex::Document &document() const noexcept { return state->document; }

  /// try_choose_mesh(), found once for all the fields.
  [[nodiscard]] const ensmap::ex::MeshChoice &choice() const {
    return state->choice.get([&] { return ensmap::ex::try_choose_mesh(document()); });
  }

  /// Changes a copy of the document, and keeps it if that succeeds.
  template <class Change>
  void edit(const Change &change) {
    auto next = std::make_unique<State>(*state);
    change(next->document);
    state = std::move(next);
  }
};
