#pragma once
#include "field/field.hpp"
#include "solve/forms/weak_form.hpp"

namespace ensmap::solver {

/// The residual indicator of each element, for the solution of a form without bending:
/// η² = (h/p)² ‖f - c u + ∇·σ‖² + Σ (h/p) ‖misfit of σ·n on a face‖², half of each interface going to either
/// side. σ is k ∇u projected on the element's polynomials.
[[nodiscard]] std::vector<double> error_indicators(const WeakForm &form, const Field &field);

/// For some elements, the factor by which a field's components of successive degrees fall off at the
/// element's own degree: small where the field is smooth, and near 1 at a singularity. It is 0 below
/// degree 2.
[[nodiscard]] std::vector<double> decay_rates(const Field &field, std::span<const Id> elements);

}  // namespace ensmap::solver
