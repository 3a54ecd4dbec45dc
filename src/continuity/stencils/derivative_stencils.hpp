#pragma once
#include "continuity/stencils/size_ratios.hpp"
#include "continuity/stencils/stencil.hpp"
#include "continuity/stencils/transition.hpp"
#include "continuity/traces/face_polynomials.hpp"
#include "continuity/working_basis.hpp"

namespace ensmap {

/// What writing the equations on some interfaces showed of the geometry.
struct GeometryNotes {
  double noise = 0;  ///< The largest relative error: ignored as noise, or to be expected from rounding.
  bool noise_seen = false;
  Index general_majority =
      0;  ///< Of interfaces between affine elements in general position, over the others.
  /// Two neighbours whose sizes differ so much that one side's share of a row is below the tolerance.
  std::optional<std::array<Id, 2>> disparate = {};

  /// Then the rows are exact, and however small a product with them is, it is seldom a disguised zero.
  [[nodiscard]] bool is_general() const noexcept { return !noise_seen && general_majority > 0; }
  void include(const GeometryNotes &other) noexcept;
};

/// The equations that make the first or second derivative continuous across an interface, given that the
/// lower ones are. With its denominators cleared, the condition is a polynomial identity along the face, and
/// each of its Bernstein coefficients is one short row. Where it is no such identity, it is sampled.
class DerivativeStencils {
 public:
  /// Every element's shape is taken to have a relative error of at least `least_noise`.
  DerivativeStencils(const Space &space, std::span<const WorkingBasis> bases, double least_noise,
                     const SizeRatios *ratios = nullptr)
      : space_(space),
        bases_(bases),
        ratios_(ratios),
        least_noise_(least_noise),
        notes_{0, least_noise > 0} {}

  /// The rows of one order, on the working functions of a and b. Valid until the next call.
  const Stencil &across(const Interface &interface, const RuleTable::Verdict &rule, int order);

  /// Whether the derivatives across the interface are, all along it, multiples of the other side's.
  [[nodiscard]] bool is_aligned(const Interface &interface, const RuleTable::Verdict &rule);

  /// That multiple, if they are, and if it comes from the coordinates.
  [[nodiscard]] std::optional<SizeRatios::Measured> size_ratio(const Interface &interface,
                                                               const RuleTable::Verdict &rule);
  [[nodiscard]] const GeometryNotes &notes() const noexcept { return notes_; }

 private:
  /// The derivatives in an identity: a's three first and six second ones, then b's first and second across.
  static constexpr int term_count = 11;
  using Coefficients = std::array<double, term_count>;

  struct TraceTable {
    BernsteinSpace space;
    SparseMatrix coefficients;  ///< A row for each Bernstein function, over the functions of a and b.
  };
  using TraceTables = std::array<std::optional<TraceTable>, term_count>;
  /// A polynomial by which a term is multiplied; it is absent if there are no coefficients.
  struct Multiplier {
    BernsteinSpace space;
    std::vector<double> coefficients;
  };

  struct ElementShape {
    Id element = no_id;
    float rounding = 0;
    bool affine = false;
  };
  ElementShape shape_of(Id element);

  [[nodiscard]] static Coefficients coefficients_of(const Transition &transition, int order) noexcept;
  [[nodiscard]] FaceTrace trace_of(const Interface &interface, int term) const;
  const TraceTable &term(const Interface &interface, TraceTables &terms, int term) const;

  [[nodiscard]] std::optional<Transition> constant_transition(const Interface &interface,
                                                              const RuleTable::Verdict &rule, int order);
  void set_constant(Shape face, const Transition &transition, int order);
  [[nodiscard]] bool set_polynomial(Shape face, int order, int power);
  [[nodiscard]] bool set_multipliers(const Interface &interface, const RuleTable::Verdict &rule, int order);
  void from_identity(const Interface &interface, bool by_arc_length, int order);
  [[nodiscard]] TraceTables &terms_of(const Interface &interface);
  void add_terms(const Interface &interface, TraceTables &terms, const BernsteinSpace &target, int first,
                 int end);
  void limit_degree(Interface interface, const BernsteinSpace &target, const BernsteinSpace &allowed);
  void scale_by_arc_length(const Interface &interface, const BernsteinSpace &space, int order);
  void from_samples(const Interface &interface, const RuleTable::Verdict &rule, int order);
  [[nodiscard]] int degree_bound(const Interface &interface, int order) const;

  const Space &space_;
  std::span<const WorkingBasis> bases_;
  const SizeRatios *ratios_;
  double least_noise_;
  FacePolynomials polynomials_;
  std::map<std::tuple<Id, int, Id, int, FaceMap>, TraceTables> terms_;
  GeometryNotes notes_;
  std::array<ElementShape, 1024> shapes_;  ///< Of recent elements.

  // Of the interface in hand.
  double rounding_ = 0;
  int sample_count_ = 0;
  std::vector<Transition> samples_;
  std::array<Multiplier, term_count> multipliers_;
  Matrix<double> rows_;
  Stencil stencil_;
};

}  // namespace ensmap
