#pragma once
#include <algorithm>
#include <memory>
#include <mutex>
#include <vector>

#include "core/parallel.hpp"
#include "core/settings.hpp"

namespace ensmap {

/// As parallel_for(), but calls body(room, begin, end) with working room that no other thread is using.
/// make() gives a unique_ptr to a room. All are made first, so that a lack of memory cannot stop the loop
/// half way.
template <class Make, class Body>
void parallel_for_in_rooms(Index count, Index chunk, const Make &make, const Body &body,
                           const char *stage = nullptr) {
  std::vector<decltype(make())> rooms(std::min<Index>(settings().threads, (count + chunk - 1) / chunk));
  std::ranges::generate(rooms, make);
  std::mutex mutex;
  const auto work = [&](Index begin, Index end) {
    std::unique_lock lock(mutex);
    auto room = std::move(rooms.back());
    rooms.pop_back();
    lock.unlock();
    const auto give_back = [&] {
      lock.lock();
      rooms.push_back(std::move(room));
    };
    try {
      body(*room, begin, end);
    } catch (...) {
      give_back();
      throw;
    }
    give_back();
  };
  parallel_for(count, chunk, work, stage);
}

}  // namespace ensmap
