#pragma once
#include <mutex>

#include "capi/guard.hpp"
#include "map/map.hpp"

namespace ensmap {

/// An object that is described call by call, then finished: by request, or by its first use.
template <class Data, class Finished>
class Staged {
 public:
  explicit Staged(Data data) : data_(std::move(data)) {}
  explicit Staged(std::shared_ptr<const Finished> finished) : finished_(std::move(finished)) {}

  /// The description, to be changed.
  Data &open(const char *noun) {
    if (finished_) {
      fail(ENSMAP_ERROR_STATE, "the ", noun,
           " is finished and can no longer change. Describe it fully before using it.");
    }
    return *data_;
  }
  /// The description, finished or not.
  [[nodiscard]] const Data &data() const {
    const std::lock_guard lock(mutex_);
    return finished_ ? finished_->data() : *data_;
  }
  const std::shared_ptr<const Finished> &finished() const {
    const std::lock_guard lock(mutex_);
    if (!finished_) {
      finished_ = std::make_shared<const Finished>(std::move(*data_));
      data_.reset();
    }
    return finished_;
  }

 private:
  mutable std::mutex mutex_;
  mutable std::optional<Data> data_;
  mutable std::shared_ptr<const Finished> finished_;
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
