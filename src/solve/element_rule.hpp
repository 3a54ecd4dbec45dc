#pragma once
#include <map>
#include <mutex>

#include "basis/basis.hpp"
#include "polynomial/quadrature.hpp"
#include "solve/panel.hpp"

namespace ensmap::solver {

/// Which local derivatives of the functions a term needs: the values, the first derivatives, or the first and
/// then the second, as 00, 10, 11, 20, 21, 22.
enum class Derivatives : std::uint8_t { values, gradients, curvatures };

[[nodiscard]] std::vector<Orders> orders_of(Derivatives derivatives, int dimension);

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
  /// The Bernstein functions of a space on the same shape, at the same points.
  [[nodiscard]] const ElementRule &with_bernstein(const BernsteinSpace &space) const;

  /// Storage that add_matrix() reuses.
  struct Workspace {
    Panel first, third;
    std::array<Panel, 9> second;
  };

  /// Adds K for weights W[q][a][b] that include those of the rule.
  void add_matrix(Derivatives derivatives, const double *weights, Panel &matrix, Workspace &work) const;

  /// Whether add_uniform_matrix() may be used; for large bases its tables would outgrow the caches.
  [[nodiscard]] bool has_moments() const noexcept { return basis_->size() <= 256; }
  /// Adds K for symmetric weights W[a][b] that hold at every point, as on an affine element with a constant
  /// coefficient, from the moments ∫ ∂a ψi ∂b ψj of the reference element.
  void add_uniform_matrix(Derivatives derivatives, const double *weights, Panel &matrix) const;

 private:
  /// For each direction, and each pair of orders a + 3 b, the products ψi^(a) ψj^(b) at the rule's points.
  using LineProducts = std::array<std::array<Panel, 9>, 3>;

  [[nodiscard]] LineProducts line_products() const;
  [[nodiscard]] Panel moments(Derivatives derivatives) const;
  void add_by_points(Derivatives derivatives, const double *weights, Panel &matrix, Workspace &work) const;
  void add_by_factors(Derivatives derivatives, const double *weights, Panel &matrix, Workspace &work) const;

  BasisPointer basis_;
  Quadrature quadrature_;
  int line_points_ = 0;  ///< Of each direction, if sum factorisation is to be used; else 0.
  std::array<std::vector<Orders>, 3> orders_;
  std::array<Lazy<Panel>, 3> tables_;
  std::array<Lazy<Panel>, 3> moments_;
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
