#pragma once
#include <atomic>

#include "capi/guard.hpp"
#include "map/map.hpp"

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
