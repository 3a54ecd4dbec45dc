#pragma once
#include "field/field.hpp"
#include "solve/forms/weak_form.hpp"

namespace ensmap::solver {

/// The solution of a symmetric form in a map with a mesh, as ensmap_form_solve() describes it.
[[nodiscard]] FieldPointer solve_form(const WeakForm &form, const MapPointer &map);

struct ErrorNorms {
  double l2 = 0;
  double h1 = 0;
  double largest = 0;
};

/// The norms of field - exact. A function that is absent is zero.
[[nodiscard]] ErrorNorms error_norms(const Field &field, const Function &exact, const Function &gradient);

}  // namespace ensmap::solver
