#include "field/piecewise.hpp"

#include <algorithm>
#include <optional>

#include "core/parallel/loops.hpp"

namespace ensmap {

Piecewise::Piecewise(std::span<const BasisPointer> bases, std::span<const Id> basis_of, int components,
                     const Parameters &parameters)
    : components_(components) {
  std::vector<std::optional<FormConversion>> conversions(bases.size());
  std::vector<Id> form_of_basis(bases.size());
  for (const Id basis : basis_of) {
    if (conversions[basis]) continue;
    const KernelForm &form = conversions[basis].emplace(*bases[basis]).form();
    form_of_basis[basis] =
        static_cast<Id>(std::ranges::find(forms_, form.space, &KernelForm::space) - forms_.begin());
    if (form_of_basis[basis] == length(forms_)) forms_.push_back(form);
  }
  if (forms_.empty()) return;
  if (forms_.size() > 1) {
    start_.push_back(0);
    for (const Id basis : basis_of) {
      form_of_.push_back(form_of_basis[basis]);
      start_.push_back(start_.back() + Index{forms_[form_of_.back()].size} * components);
    }
  }
  coefficients_.resize(start(length(basis_of)));
  const Index chunk = std::max<Index>(1, length(basis_of) * 16384 / length(coefficients_));
  parallel_for(length(basis_of), chunk, [&](Index begin, Index end) {
    std::vector<double> storage;
    FormConversion::Scratch scratch;
    for (Index e = begin; e < end; ++e) {
      conversions[basis_of[e]]->apply(parameters(e, storage), &coefficients_[start(e)], scratch);
    }
  });
}

void Piecewise::evaluate(const Kernels &vector, const PointBlock &block, int component, int order,
                         Jets &jets) const {
  std::array<Segment, block_points> segments;
  for (int first = 0, run = 0; first < block.runs; first = run) {
    const Id id = form_of(block.element[first]);
    const KernelForm &form = forms_[id];
    const Index offset = Index{component} * form.size;
    for (; run < block.runs && form_of(block.element[run]) == id; ++run) {
      const double *data = coefficients(block.element[run]);
      segments[run] = {data, block.start[run], block.start[run + 1]};
      // Scattered points wait for memory, so ask for all their coefficients before using any.
      __builtin_prefetch(data + offset);
      __builtin_prefetch(data + offset + form.size / 2);
      __builtin_prefetch(data + offset + form.size - 1);
    }
    vector.polynomial(form, order)(form, std::span(segments).subspan(first, run - first), offset, block.xi,
                                   jets);
  }
}

}  // namespace ensmap
