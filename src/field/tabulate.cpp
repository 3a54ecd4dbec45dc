#include <algorithm>
#include <memory>

#include "core/parallel/loops.hpp"
#include "field/evaluator.hpp"

namespace ensmap {
namespace {

/// One factor of a basis, in the form that the kernels evaluate.
struct FactorForm {
  KernelForm form;
  Matrix<double> table;
  int first_axis;

  [[nodiscard]] int variables() const noexcept { return form.space.variables(); }
};

/// The directions of a derivative; -1 for none.
struct Directions {
  int i = -1;
  int j = -1;
};

/// The row of a factor's jets that holds its share of a derivative.
int row_for(const FactorForm &factor, Directions along) noexcept {
  const auto own = [&](int axis) {
    return axis >= factor.first_axis && axis < factor.first_axis + factor.variables()
               ? axis - factor.first_axis
               : -1;
  };
  const int low = std::min(own(along.i), own(along.j));
  const int high = std::max(own(along.i), own(along.j));
  return high < 0 ? 0 : low < 0 ? first_row(high) : second_row(low, high);
}

/// Tabulates each factor's functions with the kernels, then multiplies the factors out.
class Tabulator {
 public:
  Tabulator(std::span<const FactorForm> factors, int order) : factors_(factors), order_(order) {
    for (Index f = 0; f < length(factors); ++f) {
      const int n = factors[f].variables();
      const int rows = 1 + (order == 0 ? 0 : order == 1 ? n : second_row(n - 1, n - 1));
      tables_[f].resize(rows * factors[f].table.rows() * block_points);
    }
    if (length(factors) == 3) plane_.resize(factors[0].table.rows() * factors[1].table.rows() * block_points);
  }

  void tabulate_factors(int dimension, const double *points, int count) {
    count_ = count;
    vector_.load(dimension, points, count, all_xi_, 0);
    for (Index f = 0; f < length(factors_); ++f) tabulate_factor(f);
  }

  void multiply(Directions along, PointTable<double> out) {
    const auto share = [&](Index f) {
      const Index size = factors_[f].table.rows();
      return PointTable<const double>{table(f, row_for(factors_[f], along)), size, size};
    };
    static constexpr double one = 1;
    if (length(factors_) < 3) {
      vector_.outer(share(0), length(factors_) == 2 ? share(1) : PointTable<const double>{&one, 0, 1}, count_,
                    out);
      return;
    }
    const Index size = share(0).size * share(1).size;
    vector_.outer(share(0), share(1), count_, {plane_.data(), size, size});
    vector_.outer({plane_.data(), size, size}, share(2), count_, out);
  }

 private:
  double *table(Index f, int row) noexcept {
    return &tables_[f][row * factors_[f].table.rows() * block_points];
  }

  void tabulate_factor(Index f) {
    const FactorForm &factor = factors_[f];
    const int n = factor.variables();
    for (int i = 0; i < n; ++i) xi_.rows[i] = all_xi_.rows[factor.first_axis + i];
    const Kernels::Polynomial kernel = vector_.polynomial(factor.form, order_);
    const Segment all = {factor.table.values().data(), 0, count_};
    for (Index function = 0; function < factor.table.rows(); ++function) {
      kernel(factor.form, {&all, 1}, function * factor.form.size, xi_, jets_);
      const auto keep = [&](int row) {
        const double *from = jets_[row];
        vector_.store(&from, count_, {table(f, row) + function, factor.table.rows(), 1});
      };
      keep(0);
      for (int j = 0; j < n && order_ >= 1; ++j) {
        keep(first_row(j));
        for (int i = 0; i <= j && order_ >= 2; ++i) keep(second_row(i, j));
      }
    }
  }

  const Kernels &vector_ = kernels();
  std::span<const FactorForm> factors_;
  int order_;
  int count_ = 0;
  std::array<Array<double>, 3> tables_;  ///< For each factor: by row of its jets, point and function.
  Array<double> plane_;                  ///< The products of the first two of three factors.
  BlockRows<3> all_xi_{};
  BlockPoints xi_;
  Jets jets_;
};

}  // namespace

void tabulate(const Basis &basis, std::span<const double> local, const Results &results) {
  std::vector<FactorForm> factors;
  for (int axis = 0; const BasisFactor &factor : basis.factors()) {
    const KernelForm form(factor.space);
    factors.push_back({form, Matrix<double>(table_in(form, 0, factor)), axis});
    axis += factor.space.variables();
  }
  const int n = basis.space().variables();
  const Index size = basis.size();
  const auto make = [&] { return std::make_unique<Tabulator>(factors, results.order()); };
  parallel_for_with(
      make, Chunks(length(local) / n, 8 * Index{block_points}),
      [&](Tabulator &tabulator, Index begin, Index end) {
        for (Index first = begin; first < end; first += block_points) {
          tabulator.tabulate_factors(n, &local[first * n],
                                     static_cast<int>(std::min<Index>(block_points, end - first)));
          const auto put = [&](double *to, Index per_point, Index place, Directions along) {
            if (to != nullptr)
              tabulator.multiply(along, {to + (first * per_point + place) * size, per_point * size, size});
          };
          put(results.values, 1, 0, {});
          for (int i = 0; i < n; ++i) put(results.gradients, n, i, {i});
          for (int k = 0; k < n * n; ++k) put(results.hessians, Index{n} * n, k, {k / n, k % n});
        }
      });
}

}  // namespace ensmap
