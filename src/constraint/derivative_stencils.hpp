#pragma once
#include "constraint/face_polynomials.hpp"
#include "constraint/stencil.hpp"
#include "constraint/transition.hpp"
#include "constraint/working_basis.hpp"

namespace ensmap {

/// The equations that make the first or second derivative continuous across an interface, given that the
/// lower ones are. With its denominators cleared, the condition is a polynomial identity along the face, and
/// each of its Bernstein coefficients is one short row. Where it is no such identity, it is sampled.
class DerivativeStencils {
 public:
  /// Every element's shape is taken to have a relative error of at least `least_noise`.
  DerivativeStencils(const Space &space, std::span<const WorkingBasis> bases, double least_noise)
      : space_(space), bases_(bases), least_noise_(least_noise) {}

  /// The rows of one order, on the working functions of a and b. Valid until the next call.
  const Stencil &across(const Interface &interface, const RuleTable::Verdict &rule, int order);

  /// Whether the derivatives across the interface are, all along it, multiples of the other side's.
  [[nodiscard]] bool is_aligned(const Interface &interface, const RuleTable::Verdict &rule);

  /// The largest relative error of geometry met so far: ignored as noise, or to be expected from rounding.
  [[nodiscard]] double noise() const noexcept { return noise_; }

  /// Whether the interfaces so far were mostly between affine elements in general position, with no noise
  /// seen. Their rows are exact, and however small a product with them is, it is seldom a disguised zero.
  [[nodiscard]] bool is_general() const noexcept {
    return !noise_seen_ && least_noise_ == 0 && general_majority_ > 0;
  }

  /// The elements of an interface met so far, if any, whose sizes differ so much that one side's share of a
  /// row is below the tolerance.
  [[nodiscard]] const std::optional<std::array<Id, 2>> &lopsided() const noexcept { return lopsided_; }

 private:
  /// The derivatives in an identity: a's three first and six second ones, then b's first and second across.
  static constexpr int term_count = 11;
  using Coefficients = std::array<double, term_count>;

  struct Term {
    BernsteinSpace space;
    SparseMatrix coefficients;  ///< A row for each Bernstein function, over the functions of a and b.
  };
  using Terms = std::array<std::optional<Term>, term_count>;
  /// A polynomial by which a term is multiplied; it is absent if there are no coefficients.
  struct Multiplier {
    BernsteinSpace space;
    std::vector<double> coefficients;
  };

  struct Shaping {
    float rounding = -1;  ///< Negative until it is known.
    bool affine = false;
  };
  const Shaping &shaping(Id element);

  [[nodiscard]] static Coefficients coefficients_of(const Transition &transition, int order) noexcept;
  [[nodiscard]] FaceTrace trace_of(const Interface &interface, int term) const;
  const Term &term(const Interface &interface, Terms &terms, int term) const;

  [[nodiscard]] std::optional<Transition> constant_transition(const Interface &interface,
                                                              const RuleTable::Verdict &rule, int order);
  void set_constant(Shape face, const Transition &transition, int order);
  [[nodiscard]] bool set_polynomial(Shape face, int order, int power);
  [[nodiscard]] bool set_multipliers(const Interface &interface, const RuleTable::Verdict &rule, int order);
  void from_identity(const Interface &interface, bool by_arc_length, int order);
  [[nodiscard]] Terms &terms_of(const Interface &interface);
  void add_terms(const Interface &interface, Terms &terms, const BernsteinSpace &target, int first, int end);
  void limit_degree(Interface interface, const BernsteinSpace &target, const BernsteinSpace &allowed);
  void scale_by_arc_length(const Interface &interface, const BernsteinSpace &space, int order);
  void from_samples(const Interface &interface, const RuleTable::Verdict &rule, int order);
  [[nodiscard]] int degree_bound(const Interface &interface, int order) const;

  const Space &space_;
  std::span<const WorkingBasis> bases_;
  double least_noise_;
  FacePolynomials polynomials_;
  std::map<std::tuple<Id, int, Id, int, FaceMap>, Terms> terms_;
  double noise_ = 0;
  bool noise_seen_ = false;
  Index general_majority_ = 0;
  std::optional<std::array<Id, 2>> lopsided_;
  Array<Shaping> shapings_;

  // Of the interface in hand.
  double rounding_ = 0;
  int sample_count_ = 0;
  std::vector<Transition> samples_;
  std::array<Multiplier, term_count> multipliers_;
  Matrix<double> rows_;
  Stencil stencil_;
};

}  // namespace ensmap
