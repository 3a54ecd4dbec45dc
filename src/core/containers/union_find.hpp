#pragma once
#include <algorithm>
#include <numeric>

#include "core/containers/array.hpp"

namespace ensmap {

/// Disjoint sets of the numbers below a count. The least member of a set stands for it.
template <class Number = Id>
class UnionFind {
 public:
  explicit UnionFind(Index count = 0) : parent_(count) { std::iota(parent_.begin(), parent_.end(), 0); }

  [[nodiscard]] Number find(Number member) noexcept {
    while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
    return member;
  }
  void join(Number a, Number b) noexcept {
    a = find(a);
    b = find(b);
    parent_[std::max(a, b)] = std::min(a, b);
  }

 private:
  Array<Number> parent_;
};

}  // namespace ensmap
