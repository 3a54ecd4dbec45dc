#pragma once
#include <map>
#include <tuple>

#include "continuity/stencils/stencil.hpp"
#include "continuity/traces/traces.hpp"
#include "mesh/mesh.hpp"

namespace ensmap {

/// The equations that make a field continuous where identifying parameters does not. Each distinct stencil is
/// computed once.
class ValueStencils {
 public:
  ValueStencils(const Mesh &mesh, const Traces &traces) : mesh_(mesh), traces_(traces) {}

  /// Between two traces on one part, both in the agreed orientation.
  const Stencil &on_part(Id a, Id b);
  /// Between the traces on the two faces of an interface, each as its element sees it.
  const Stencil &across(const Interface &interface, Id a, Id b);
  /// On the trace of a collapsed part, giving one value wherever its points coincide.
  const Stencil &collapsing(Index element, Id basis, int dimension, int part);

 private:
  const Stencil &affine(Id a, Id b, const FaceMap &map, Interface::Fit fit);
  bool is_invariant(Id trace);

  const Mesh &mesh_;
  const Traces &traces_;
  std::map<std::tuple<Id, Id, Interface::Fit, FaceMap>, Stencil> affine_;
  std::map<std::tuple<Id, Id, std::vector<Point>>, Stencil> sampled_;
  std::map<std::tuple<Id, int, int, std::array<int, 4>>, Stencil> collapsing_;
  std::map<Id, bool> invariant_;
};

}  // namespace ensmap
