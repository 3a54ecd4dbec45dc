#include "map/merge/column_fit.hpp"

#include <numeric>

namespace ensmap {

ColumnFit::ColumnFit(const ColumnBasis &basis, Id target, std::span<const Id> others, Id element)
    : count_(length(others)), history_(Matrix<double>::identity(count_ + 1)), taken_(count_ + 1, false) {
  const auto entries = [&](Index i) { return basis.entries(i < count_ ? others[i] : target); };
  std::vector<Id> rows;
  for (Index i = 0; i <= count_; ++i) {
    for (const ColumnEntry &entry : entries(i)) {
      const std::span<const Id> owners = basis.owners()[entry.index];
      if (element == no_id || std::find(owners.begin(), owners.end(), element) != owners.end())
        rows.push_back(entry.index);
    }
  }
  std::sort(rows.begin(), rows.end());
  rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
  vectors_ = Matrix<double>(count_ + 1, length(rows));
  for (Index i = 0; i <= count_; ++i) {
    const double scale = basis.scale(i < count_ ? others[i] : target);
    Index k = 0;
    for (const auto &[row, value] : entries(i)) {
      while (k < length(rows) && rows[k] < row) ++k;
      if (k < length(rows) && rows[k] == row) vectors_(i, k) = value / scale;
    }
  }
}

double ColumnFit::product(Index a, Index b) const noexcept {
  // Unlike std::inner_product, this need not wait for each sum before it starts the next.
  return std::transform_reduce(vectors_.row(a).begin(), vectors_.row(a).end(), vectors_.row(b).begin(), 0.0);
}

double ColumnFit::gain(Index other) const noexcept {
  const double shared = product(other, count_);
  return shared * shared / product(other, other);
}

void ColumnFit::take(Index other) {
  const double norm = product(other, other);
  taken_[other] = true;
  for (Index i = 0; i <= count_; ++i) {
    if (taken_[i]) continue;
    const double part = product(i, other) / norm;
    for (Index k = 0; k < vectors_.columns(); ++k) vectors_(i, k) -= part * vectors_(other, k);
    for (Index k = 0; k < count_; ++k) history_(i, k) -= part * history_(other, k);
  }
}

}  // namespace ensmap
