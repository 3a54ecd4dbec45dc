#pragma once
#include <ensmap/types.h>

#include <stdexcept>

#include "core/text.hpp"

namespace ensmap {

/// A failure that the C interface turns into a status and a message.
class Error : public std::runtime_error {
 public:
  Error(ensmap_status status, const std::string &message) : std::runtime_error(message), status_(status) {}
  [[nodiscard]] ensmap_status status() const noexcept { return status_; }

 private:
  ensmap_status status_;
};

[[noreturn, gnu::cold]] void throw_error(ensmap_status status, std::initializer_list<TextPart> parts);

/// Throws an Error whose message is the parts in a row.
template <class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void fail(ensmap_status status, const Parts &...parts) {
  throw_error(status, {TextPart(parts)...});
}

}  // namespace ensmap
