#pragma once
#include "capi/guard.hpp"
#include "conditions/constraints.hpp"

struct ensmap_constraints {
  static constexpr const char *noun = "set of constraints";
  ensmap::ContextPointer context;
  ensmap::SpacePointer space;
  ensmap::Constraints constraints;
};
