#pragma once
#include "capi/guard.hpp"
#include "field/audit/audit.hpp"

struct ensmap_audit {
  static constexpr const char *noun = "audit";
  ensmap::ContextPointer context;
  ensmap::Audit audit;
};

namespace ensmap {

/// The order of a derivative that an audit can compare.
[[nodiscard]] int audit_order_argument(Index order);

}  // namespace ensmap
