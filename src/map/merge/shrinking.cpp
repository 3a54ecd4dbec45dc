#include "map/merge/shrinking.hpp"

#include "core/parallel/loops.hpp"
#include "map/merge/column_fit.hpp"

namespace ensmap {
namespace {

/// An element is not worth freeing if that makes the columns this nearly dependent.
constexpr double largest_growth = 1e3;

/// Squared, for a column scaled to 1: one that adds less than this to the others cannot help to free an
/// element.
constexpr double least_novelty_in_element = 1e-10;

class Shrinker {
 public:
  Shrinker(ColumnBasis &basis, const Mesh &mesh, double noise)
      : basis_(basis), mesh_(mesh), noise_(noise), anchored_(mesh.element_count()) {}

  void run() {
    Array<std::uint8_t> is_wide(basis_.size());
    parallel_for(basis_.size(), 16384, [&](Index begin, Index end) {
      for (auto j = static_cast<Id>(begin); j < end; ++j)
        is_wide[j] = !basis_.support(j).empty() && basis_.is_changed(j) && !is_within_a_star(j) ? 1 : 0;
    });
    std::vector<Id> wide;
    for (Id j = 0; j < basis_.size(); ++j) {
      if (is_wide[j] != 0) wide.push_back(j);
    }
    for (Id j = 0; j < basis_.size() && !wide.empty(); ++j) {
      if (!basis_.support(j).empty()) pool_.push(anchored_[basis_.support(j)[0]], j);
    }
    // A column that has shrunk may now lie inside one that was tried before it.
    for (Index budget = 2 * length(wide); budget > 0 && !wide.empty();) {
      budget -= length(wide) + mesh_.element_count() / 64;
      std::vector<bool> is_new(mesh_.element_count());
      shrink_all(wide, is_new);
      std::erase_if(wide, [&](Id j) {
        return std::ranges::none_of(basis_.support(j), [&](Id element) { return is_new[element]; });
      });
    }
  }

 private:
  /// Marks the first element of each column that shrinks.
  void shrink_all(std::vector<Id> &wide, std::vector<bool> &is_new) {
    // Narrow columns go first, since the smaller they are the more they can free in others.
    std::ranges::stable_sort(wide, {}, [&](Id j) { return basis_.support(j).size(); });
    for (std::size_t k = 0; k < wide.size(); ++k) {
      if (k % 4096 == 0)
        report_progress("shrinking", static_cast<double>(k) / static_cast<double>(wide.size()));
      const std::size_t before = basis_.support(wide[k]).size();
      shrink_column(wide[k]);
      if (basis_.support(wide[k]).size() < before) is_new[basis_.support(wide[k])[0]] = true;
    }
  }

  [[nodiscard]] bool is_within_a_star(Id column) const {
    const std::span<const Id> support = basis_.support(column);
    return std::ranges::any_of(mesh_.corners(support[0]), [&](Id vertex) {
      return std::ranges::all_of(
          support, [&](Id element) { return std::ranges::count(mesh_.corners(element), vertex) > 0; });
    });
  }

  void find_inner(Id column) {
    inner_.clear();
    const std::span<const Id> support = basis_.support(column);
    for (const Id element : support) {
      for (const Id other : anchored_[element].span()) {
        const std::span<const Id> its = basis_.support(other);
        if (other != column && its[0] == element && its.back() <= support.back() &&
            std::ranges::includes(support, its))
          inner_.push_back(other);
      }
    }
  }

  void shrink_column(Id column) {
    find_inner(column);
    if (inner_.empty()) return;
    const std::vector<Id> elements(basis_.support(column).begin(), basis_.support(column).end());
    for (const Id element : elements) {
      if (!contains(column, element) || !free_element(column, element)) continue;
      std::erase_if(inner_, [&](Id other) {
        return !std::ranges::includes(basis_.support(column), basis_.support(other));
      });
    }
    if (basis_.support(column)[0] != elements[0]) pool_.push(anchored_[basis_.support(column)[0]], column);
  }

  bool free_element(Id column, Id element) {
    std::vector<Id> others;
    for (const Id other : inner_) {
      if (contains(other, element)) others.push_back(other);
    }
    if (others.empty()) return false;
    ColumnFit fit(basis_, column, others, element);
    while (fit.residual() > noise_ * noise_) {
      Index best = 0;
      for (Index i = 1; i < length(others); ++i) best = fit.novelty(i) > fit.novelty(best) ? i : best;
      if (fit.novelty(best) < least_novelty_in_element) return false;
      fit.take(best);
    }
    for (Index i = 0; i < length(others); ++i) {
      const double growth = basis_.growth(others[i]) + std::abs(fit.weight(i)) * basis_.growth(column);
      if (std::abs(fit.weight(i)) > 1 && growth > largest_growth) return false;
    }
    const double scale = basis_.scale(column);
    for (Index i = 0; i < length(others); ++i) {
      if (std::abs(fit.weight(i)) > 0.01 * noise_)
        basis_.subtract(column, fit.weight(i) * scale / basis_.scale(others[i]), others[i]);
    }
    basis_.drop_small(column, 2 * noise_ * scale);
    return true;
  }

  [[nodiscard]] bool contains(Id column, Id element) const noexcept {
    return std::binary_search(basis_.support(column).begin(), basis_.support(column).end(), element);
  }

  ColumnBasis &basis_;
  const Mesh &mesh_;
  double noise_;
  /// For each element, the columns whose supports begin with it, or once did.
  Array<PooledList<Id>> anchored_;
  ListPool<Id> pool_;
  std::vector<Id> inner_;  ///< The columns whose supports lie in that of the one in hand.
};

}  // namespace

void shrink(ColumnBasis &basis, const Mesh &mesh, double noise) { Shrinker(basis, mesh, noise).run(); }

}  // namespace ensmap
