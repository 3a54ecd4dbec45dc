#pragma once
#include "continuity/working_basis.hpp"

namespace ensmap {

/// The functions of an element that are not zero on one of its parts, matched with those of a trace.
struct TraceView {
  struct Member {
    int function;
    double weight;  ///< The trace's function is the element's times this.
  };
  Id trace = no_id;
  int own = 0;               ///< How many of the members live on the part itself; they come first.
  bool is_weighted = false;  ///< Whether one of those has a weight other than 1.
  bool ignores_orientation =
      false;  ///< Whether the part has one trace and these own members however it is turned.
  std::vector<Member> members;  ///< In the order of the trace's functions.
};

/// One element's use of one of its parts.
struct PartUse {
  Id element = no_id;
  const TraceView *view = nullptr;  ///< Null for the whole element.
};

/// A set of functions on a vertex, edge or face. Parts of elements that have the same trace are joined by
/// identifying parameters, whichever bases they come from.
struct Trace {
  Part part;  ///< Of `basis`, turned as the trace is.
  const Basis *basis = nullptr;
  std::vector<int> functions;  ///< Of `basis`: those that live on the part itself, then those of its border.
  std::vector<int> home_dimensions;
  int own = 0;             ///< How many live on the part itself.
  Matrix<Wide> signature;  ///< Each function at a few points in general position.

  [[nodiscard]] Index size() const noexcept { return length(functions); }
  /// Row i holds every function at point i, which is in the part's coordinates.
  [[nodiscard]] Matrix<Wide> values(std::span<const WidePoint> points) const;
};

/// How a part must be turned so that its vertex numbers come in one agreed order: twice the place of the
/// lowest, plus 1 if the lower of its neighbours comes before it. 0 leaves it as it is.
[[nodiscard]] inline int orientation(const Part &part, const Id *corners) noexcept {
  const auto vertex = [&](int k) { return corners[part.corners[k]]; };
  const int n = part.corner_count;
  if (n <= 2) return n == 2 && vertex(1) < vertex(0) ? 2 : 0;
  int first = 0;
  for (int k = 1; k < n; ++k) first = vertex(k) < vertex(first) ? k : first;
  return 2 * first +
         (vertex(first == 0 ? n - 1 : first - 1) < vertex(first == n - 1 ? 0 : first + 1) ? 1 : 0);
}

/// The distinct traces of some working bases, on every part in every orientation.
class Traces {
 public:
  explicit Traces(std::span<const WorkingBasis> bases);

  [[nodiscard]] const Trace &operator[](Id trace) const noexcept { return traces_[trace]; }
  [[nodiscard]] const TraceView &view(Id basis, int dimension, int part, int turn = 0) const noexcept {
    return views_[basis][dimension][8 * part + turn];
  }
  /// Whether all parts of this dimension and of one shape have the same trace.
  [[nodiscard]] bool is_uniform(int dimension) const noexcept;

 private:
  [[nodiscard]] TraceView classify(const WorkingBasis &working, int dimension, int part, int turn);

  std::vector<Trace> traces_;
  std::vector<std::array<std::vector<TraceView>, 3>> views_;
};

}  // namespace ensmap
