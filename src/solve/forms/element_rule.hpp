#pragma once
#include <map>
#include <mutex>

#include "basis/basis.hpp"
#include "polynomial/quadrature.hpp"
#include "solve/assembly/kernels.hpp"

namespace ensmap::solver {

/// Which local derivatives of the functions a term needs: the values, the first derivatives, or the first and
/// then the second, as 00, 10, 11, 20, 21, 22.
enum class Derivatives : std::uint8_t { values, gradients, curvatures };

/// Storage that ElementRule::add_matrix() reuses.
struct ProductBuffers {
  std::vector<LocalEntry> terms;
  Panel first, third;
  std::array<Panel, 9> second;
};

/// A basis at the points of a quadrature rule, and the element matrices that follow from that:
/// K_ij = Σ_q Σ_ab W_qab ∂a ψi(q) ∂b ψj(q). Its tables are made on first use. Thread-safe.
class ElementRule {
 public:
  /// Any points and weights, in the element's coordinates.
  ElementRule(BasisPointer basis, Quadrature quadrature);
  /// The Gauss rule of the element, or with `face` 0 or more that of a face.
  ElementRule(const BasisPointer &basis, int points, int face);

  [[nodiscard]] const Basis &basis() const noexcept { return *basis_; }
  [[nodiscard]] Index size() const noexcept { return length(quadrature_.points); }
  [[nodiscard]] const Point &point(Index q) const noexcept { return quadrature_.points[q]; }
  [[nodiscard]] double weight(Index q) const noexcept { return quadrature_.weights[q]; }
  /// How many derivatives of this kind there are.
  [[nodiscard]] int count(Derivatives derivatives) const noexcept;
  /// A row for each derivative at each point, and a column for each function.
  [[nodiscard]] const Panel &table(Derivatives derivatives) const;
  /// A row for each function, which holds one derivative after another, each padded to whole vectors of
  /// points.
  [[nodiscard]] const Panel &by_function(Derivatives derivatives) const;
  /// The Bernstein functions of a space on the same shape, at the same points.
  [[nodiscard]] const ElementRule &with_bernstein(const BernsteinSpace &space) const;

  /// Adds K for weights that include those of the rule, with a row for each (a, b) and a column for each q.
  /// Unless `adding`, the matrix counts as zero, and takes its size.
  void add_matrix(Derivatives derivatives, const Panel &weights, bool adding, Panel &matrix,
                  ProductBuffers &work) const;

  /// Whether add_uniform_matrix() may be used; for large bases its tables would outgrow the caches.
  [[nodiscard]] bool has_moments() const noexcept { return basis_->size() <= 256; }
  /// Adds K for one column of symmetric weights that hold at every point, as on an affine element with a
  /// constant coefficient, from the moments ∫ ∂a ψi ∂b ψj of the reference element.
  void add_uniform_matrix(Derivatives derivatives, const Panel &weights, bool adding, Panel &matrix,
                          ProductBuffers &work) const;

 private:
  /// For each direction, and each pair of orders a + 3 b, the products ψi^(a) ψj^(b) at the rule's points.
  using LineProducts = std::array<std::array<Panel, 9>, 3>;

  /// The functions of one direction at its points: row 3 q + n has derivative n at point q.
  [[nodiscard]] Matrix<double> line_values(Index direction) const;
  [[nodiscard]] LineProducts line_products() const;
  [[nodiscard]] CubeTables cube_tables() const;
  [[nodiscard]] Panel moments(Derivatives derivatives) const;
  void add_by_points(Derivatives derivatives, const Panel &weights, Panel &matrix,
                     ProductBuffers &work) const;
  void add_by_factors(Derivatives derivatives, const Panel &weights, Panel &matrix,
                      ProductBuffers &work) const;

  BasisPointer basis_;
  Quadrature quadrature_;
  int line_points_ = 0;   ///< Of each direction, if both rule and basis are products of lines; else 0.
  bool is_cube_ = false;  ///< Whether cube_stiffness() applies.
  std::array<std::vector<Orders>, 3> orders_;
  std::array<Lazy<Panel>, 3> tables_;
  std::array<Lazy<Panel>, 3> by_function_;
  std::array<Lazy<Panel>, 3> moments_;
  Lazy<CubeTables> cube_tables_;
  Lazy<std::unique_ptr<const ElementRule>> linear_;  ///< Apart from bernstein_, so that it needs no lock.
  Lazy<LineProducts> line_products_;
  mutable std::mutex mutex_;
  mutable std::map<std::array<int, 3>, std::unique_ptr<const ElementRule>> bernstein_;
};

/// The Gauss rule of a face, in the face's own coordinates.
[[nodiscard]] Quadrature face_rule(const Part &face, int points);

/// Keeps one of each rule that is asked for. Thread-safe.
class RuleCache {
 public:
  [[nodiscard]] const ElementRule &get(const BasisPointer &basis, int points, int face = -1) const;

 private:
  mutable std::mutex mutex_;
  mutable std::map<std::tuple<const Basis *, int, int>, ElementRule> rules_;
};

}  // namespace ensmap::solver
