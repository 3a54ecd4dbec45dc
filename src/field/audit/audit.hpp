#pragma once
#include <ensmap/audit.h>

#include "field/field.hpp"

namespace ensmap {

/// The largest jump in one derivative at one place.
struct Jump {
  double size = 0;
  std::array<std::array<float, 3>, 2> local{};  ///< Where, in each of the two elements.
  Id parameter = no_id;
};

struct AuditedPlace {
  ensmap_contact contact = ENSMAP_CONTACT_FACE;
  std::array<Id, 2> elements{};
  int required = 0;  ///< The highest derivative that the space makes continuous here.
  std::array<Jump, 3> jumps;
};

/// The columns of a map that are combinations of the others.
struct Dependence {
  std::vector<Id> dependent;  ///< Ascending.
  Margin margin;
};

[[nodiscard]] Dependence find_dependence(const SparseMap &map);

/// What sampling found of a map or a field; see ensmap/audit.h. Immutable.
class Audit {
 public:
  /// Of every ensemble basis function, and of u_c if asked. Fails if the map has no mesh.
  [[nodiscard]] static Audit of_map(const MapPointer &map, int order, bool with_offset = true);
  [[nodiscard]] static Audit of_field(const Field &field, int order);
  /// Of the Cartesian positions in a mesh that has the elements of the map's mesh.
  [[nodiscard]] static Audit of_positions(const MapPointer &map, const Mesh &positions, int order);

  Audit(MapPointer map, std::vector<AuditedPlace> places) noexcept
      : map_(std::move(map)), places_(std::move(places)) {}

  [[nodiscard]] std::span<const AuditedPlace> places() const noexcept { return places_; }
  /// The places with the largest jumps in a derivative, worst first.
  [[nodiscard]] std::vector<const AuditedPlace *> worst(int derivative, Index count) const;
  /// Found on first use.
  [[nodiscard]] const Dependence &dependence() const;
  /// One of the figures that ensmap/audit.h lists.
  [[nodiscard]] double figure(std::string_view name) const;

 private:
  MapPointer map_;
  std::vector<AuditedPlace> places_;
  Lazy<Dependence> dependence_;
};

}  // namespace ensmap
