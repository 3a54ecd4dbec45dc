#pragma once
#include <span>
#include <vector>

#include "core/index.hpp"

namespace ensmap {

/// Uninitialised values for one evaluation, which stay on the stack at the usual degrees.
template <class T, int Usual = 128>
class Scratch {
 public:
  explicit Scratch(Index size)  // NOLINT(*-member-init): written before it is read.
      : large_(size > Usual ? size : 0), values_(size > Usual ? large_.data() : small_.data(), size) {}
  Scratch(const Scratch &) = delete;
  Scratch &operator=(const Scratch &) = delete;
  [[nodiscard]] std::span<T> values() const noexcept { return values_; }

 private:
  std::array<T, Usual> small_;
  std::vector<T> large_;
  std::span<T> values_;
};

}  // namespace ensmap
