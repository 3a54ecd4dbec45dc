#pragma once
#include "capi/guard.hpp"
#include "field/field.hpp"

struct ensmap_field {
  static constexpr const char *noun = "field";
  ensmap::ContextPointer context;
  ensmap::FieldPointer field;
};
