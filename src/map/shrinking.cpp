#include "map/shrinking.hpp"

#include <numeric>

#include "linalg/matrix.hpp"

namespace ensmap {
namespace {

/// The largest multiple of one scaled column that may be subtracted from another.
constexpr double largest_factor = 100;

double dot(std::span<const double> a, std::span<const double> b) noexcept {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Weights with which the other rows of a matrix add up to its last, or none. Gram-Schmidt with pivoting.
std::vector<double> express_last(Matrix<double> vectors, double tolerance) {
  const Index count = vectors.rows() - 1;
  auto history = Matrix<double>::identity(count + 1);  // Each row as a combination of the given ones.
  std::vector<bool> used(count, false);
  while (dot(vectors.row(count), vectors.row(count)) > tolerance * tolerance) {
    Index best = -1;
    double best_norm = 1e-10;
    for (Index i = 0; i < count; ++i) {
      const double norm = used[i] ? 0 : dot(vectors.row(i), vectors.row(i));
      if (norm <= best_norm) continue;
      best = i;
      best_norm = norm;
    }
    if (best < 0) return {};
    used[best] = true;
    for (Index i = 0; i <= count; ++i) {
      if (i < count && used[i]) continue;
      const double part = dot(vectors.row(i), vectors.row(best)) / best_norm;
      for (Index k = 0; k < vectors.columns(); ++k) vectors(i, k) -= part * vectors(best, k);
      for (Index k = 0; k < count; ++k) history(i, k) -= part * history(best, k);
    }
  }
  std::vector<double> weights(count);
  for (Index i = 0; i < count; ++i) weights[i] = -history(count, i);
  return weights;
}

class Shrinker {
 public:
  Shrinker(ColumnBasis &basis, const Mesh &mesh, double tolerance)
      : basis_(basis),
        mesh_(mesh),
        noise_(1e-3 * tolerance),
        anchored_(mesh.element_count()),
        pool_(2 * basis.size()),
        place_(length(basis.owners().start), no_id) {}

  void run() {
    std::vector<Id> wide;
    for (Id j = 0; j < basis_.size(); ++j) {
      if (basis_.support(j).empty()) continue;
      pool_.push(anchored_[basis_.support(j)[0]], j);
      if (basis_.is_changed(j) && !is_within_a_star(j)) wide.push_back(j);
    }
    // Narrow columns go first, since the smaller they are the more they can free in others.
    std::ranges::stable_sort(wide, {}, [&](Id j) { return basis_.support(j).size(); });
    for (std::size_t k = 0; k < wide.size(); ++k) {
      if (k % 4096 == 0)
        report_progress("shrinking", static_cast<double>(k) / static_cast<double>(wide.size()));
      shrink_column(wide[k]);
    }
  }

 private:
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
      for (const Id other : pool_[anchored_[element]]) {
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
      if (!std::ranges::binary_search(basis_.support(column), element) || !free_element(column, element))
        continue;
      std::erase_if(inner_, [&](Id other) {
        return !std::ranges::includes(basis_.support(column), basis_.support(other));
      });
    }
    if (basis_.support(column)[0] != elements[0]) pool_.push(anchored_[basis_.support(column)[0]], column);
  }

  /// The scaled columns on one element, one in each row.
  Matrix<double> restricted(std::span<const Id> columns, Id element) {
    std::vector<Id> rows;
    for (const Id j : columns) {
      for (const Entry &entry : basis_.entries(j)) {
        if (place_[entry.index] != no_id || std::ranges::count(basis_.owners()[entry.index], element) == 0)
          continue;
        place_[entry.index] = static_cast<Id>(rows.size());
        rows.push_back(entry.index);
      }
    }
    Matrix<double> values(length(columns), length(rows));
    for (Index i = 0; i < values.rows(); ++i) {
      for (const auto &[row, value] : basis_.entries(columns[i])) {
        if (place_[row] != no_id) values(i, place_[row]) = value / basis_.scale(columns[i]);
      }
    }
    for (const Id row : rows) place_[row] = no_id;
    return values;
  }

  bool free_element(Id column, Id element) {
    std::vector<Id> columns;
    std::ranges::copy_if(inner_, std::back_inserter(columns),
                         [&](Id j) { return std::ranges::binary_search(basis_.support(j), element); });
    if (columns.empty()) return false;
    columns.push_back(column);
    const std::vector<double> weights = express_last(restricted(columns, element), noise_);
    const auto is_large = [](double weight) { return std::abs(weight) > largest_factor; };
    if (weights.empty() || std::ranges::any_of(weights, is_large)) return false;
    const double scale = basis_.scale(column);
    for (std::size_t i = 0; i < weights.size(); ++i) {
      if (std::abs(weights[i]) > 0.01 * noise_)
        basis_.subtract(column, weights[i] * scale / basis_.scale(columns[i]), columns[i]);
    }
    basis_.drop_small(column, 2 * noise_ * scale);
    return true;
  }

  ColumnBasis &basis_;
  const Mesh &mesh_;
  double noise_;
  /// For each element, the columns whose supports begin with it, or once did.
  Array<ListPool<Id>::List> anchored_;
  ListPool<Id> pool_;
  Array<Id> place_;
  std::vector<Id> inner_;  ///< The columns whose supports lie in that of the one in hand.
};

}  // namespace

void shrink(ColumnBasis &basis, const Mesh &mesh, double tolerance) {
  Shrinker(basis, mesh, tolerance).run();
}

}  // namespace ensmap
