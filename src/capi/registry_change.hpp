#pragma once
#include "basis/registry.hpp"
#include "capi/guard.hpp"

namespace ensmap {

/// Calls change(registry) on a copy of a context's registry, which takes its place if nothing fails.
template <class Change>
void change_registry(ensmap_context &context, const Change &change) {
  require_unused(context.context.get(), "bases of the context");
  auto copy = std::make_shared<Registry>(*context.context->registry);
  change(*copy);
  context.context->registry = std::move(copy);
}

}  // namespace ensmap
