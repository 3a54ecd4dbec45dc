#pragma once
#include "capi/guard.hpp"
#include "solve/forms/weak_form.hpp"

struct ensmap_form {
  static constexpr const char *noun = "form";
  ensmap::ContextPointer context;
  ensmap::solver::WeakForm form;
};
