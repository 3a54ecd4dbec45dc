#pragma once
#include <functional>

#include "core/containers/array.hpp"
#include "field/kernels.hpp"

namespace ensmap {

/// A polynomial of several components in each element, ready for the kernels. Immutable.
class Piecewise {
 public:
  /// An element's parameters, component fastest. They may be put together in `storage`. Called from threads.
  using Parameters = std::function<std::span<const double>(Index element, std::vector<double> &storage)>;

  Piecewise(std::span<const BasisPointer> bases, std::span<const Id> basis_of, int components,
            const Parameters &parameters);

  [[nodiscard]] int components() const noexcept { return components_; }
  [[nodiscard]] std::span<const KernelForm> forms() const noexcept { return forms_; }

  [[nodiscard]] const KernelForm &form(Index element) const noexcept { return forms_[form_of(element)]; }
  [[nodiscard]] const double *coefficients(Index element) const noexcept {
    return &coefficients_[start(element)];
  }

  /// One component's local derivatives up to an order, at the points of a block.
  void evaluate(const Kernels &vector, const PointBlock &block, int component, int order, Jets &jets) const;

 private:
  [[nodiscard]] Id form_of(Index element) const noexcept { return form_of_.empty() ? 0 : form_of_[element]; }
  [[nodiscard]] Index start(Index element) const noexcept {
    return start_.empty() ? element * forms_[0].size * components_ : start_[element];
  }

  int components_;
  std::vector<KernelForm> forms_;  ///< Each once, and only those in use.
  Array<Id> form_of_;              ///< For each element; empty when there is one form.
  Array<Index> start_;             ///< Likewise, and one past the last.
  Array<double> coefficients_;
};

}  // namespace ensmap
