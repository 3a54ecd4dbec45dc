#include "mesh/joins/joins.hpp"

#include "core/containers/buckets.hpp"
#include "core/error.hpp"
#include "mesh/geometry/face_map.hpp"
#include "mesh/joins/cracks.hpp"
#include "mesh/joins/exact_joins.hpp"
#include "mesh/joins/face_search.hpp"
#include "mesh/joins/motion.hpp"
#include "mesh/topology/topology.hpp"

namespace ensmap {
namespace {

/// Whether sharing vertices gives an interface already.
bool is_shared(const Mesh &mesh, const Interface &interface) {
  if (interface.kind == Interface::Kind::periodic || interface.a == interface.b) return false;
  if (face_number(mesh, interface.a) != face_number(mesh, interface.b)) return false;
  return !interface.affine || shared_interface(mesh, interface.a, interface.b).map == interface.map;
}

void add_declared(const Mesh &mesh, Snapper &joins) {
  const int dimension = mesh.dimension() - 1;
  for (const DeclaredInterface &declared : mesh.data().declared) {
    Interface interface;
    interface.a = declared.a;
    interface.b = declared.b;
    interface.kind = Interface::Kind::declared;
    interface.map = declared.map;
    if (std::abs(determinant(declared.map, dimension)) > 1) exchange_sides(interface, dimension);
    if (is_shared(mesh, interface)) continue;
    MeasuredMap measured = as_measured(interface.map, declared_slack(interface.map, dimension), 0);
    if (!align(measured, mesh.part(interface.a).shape, mesh.part(interface.b).shape)) {
      fail(ENSMAP_ERROR_GEOMETRY, "the declared map makes ", describe(declared.b), " and ",
           describe(declared.a), " overlap by no more than noise.");
    }
    joins.add(interface, measured);
  }
}

/// A known join without an affine map is a pair of faces that may overlap.
void add_known(const Mesh &mesh, const KnownJoins &known, Snapper &joins) {
  joins.admit_noise(known.noise);
  for (Interface interface : known.joins) {
    if (is_shared(mesh, interface)) continue;
    if (interface.affine) {
      // Snapping again keeps rounding from doubling with each halving, but could erase a tiny face.
      const double slack = inherited_slack(interface.map, mesh.dimension() - 1, known.noise);
      if (slack < local_rounding) {
        joins.add_final(interface);
      } else {
        joins.add(interface, as_measured(interface.map, slack, snapped_slack));
      }
      continue;
    }
    if (const InterfaceSides sides(mesh, interface); sides.b().patch.measure > sides.a().patch.measure) {
      exchange_sides(interface, mesh.dimension() - 1);
    }
    const InterfaceSides sides(mesh, interface);
    if (sides.b().patch.flat()) continue;
    const Contact contact = contact_of(mesh, sides.a(), sides.b(), true);
    if (contact.overlaps()) add_contact(interface, contact, mesh.dimension() - 1, joins);
  }
}

bool repeats_earlier_motion(std::span<const Periodicity> motions, Index own) {
  const Periodicity &motion = motions[own];
  return std::ranges::any_of(motions.first(own), [&](const Periodicity &other) {
    return other.turns_components == motion.turns_components && (motion.from_file || !other.from_file) &&
           equivalent_motions(motion, other, motion_rounding * max_norm(motion.translation));
  });
}

/// Removes from `unshared` faces that are known to be wholly joined, and returns the search among the rest.
FaceSearch search_for_joins(const Mesh &mesh, std::vector<Face> &unshared, Snapper &joins,
                            Warnings &warnings) {
  const MeshData &data = mesh.data();
  if (data.join_touching) {
    joins.expect(length(unshared));
    unshared = join_exact_faces(mesh, unshared, joins);
  }
  FaceSearch search(mesh, unshared, warnings);
  for (Id k = 0; k < length(data.periodic); ++k) {
    if (!repeats_earlier_motion(data.periodic, k)) search.join_periodic(k, joins);
  }
  if (data.join_touching) {
    search.join_touching(joins);
    return search;
  }
  std::vector<Face> joined;
  for (const Interface &interface : joins.interfaces())
    joined.insert(joined.end(), {interface.a, interface.b});
  std::ranges::sort(joined);
  search.warn_of_touching(joined);
  return search;
}

/// The fractions of a and of b that an interface covers; for curved faces without a map, only estimates.
std::array<double, 2> coverage_of(const Mesh &mesh, const Interface &interface) {
  using Fit = Interface::Fit;
  if (interface.fit == Fit::equal) return {1, 1};
  if (!interface.affine) {
    const InterfaceSides sides(mesh, interface);
    const double area = interface.fit == Fit::nested ? sides.b().patch.measure
                                                     : contact_of(mesh, sides.a(), sides.b(), true).area;
    return {area / sides.a().patch.measure, area / sides.b().patch.measure};
  }
  const Shape a = mesh.part(interface.a).shape;
  const Shape b = mesh.part(interface.b).shape;
  const double of_b =
      interface.fit == Fit::nested ? 1 : overlap_of(a, b, interface.map, snapped_slack).fraction;
  return {of_b * measure_ratio(a, b, interface.map), of_b};
}

/// Parts the unshared faces into the boundary, the partly joined and the joined.
void sort_faces(const Mesh &mesh, std::span<const Face> unshared, Joining &joining) {
  constexpr double covered_rounding = 1e-11;  // Of a face: that of summing the shares of very many pieces.
  const Buckets<int> locals(mesh.element_count(), [&](const auto &put) {
    for (const Face &face : unshared) put(face.element, face.local);
  });
  const auto place_of = [&](const Face &face) -> Index {  // In `unshared`, or -1.
    for (const int &local : locals[face.element]) {
      if (local == face.local) return &local - locals.items.data();
    }
    return -1;
  };
  std::vector<double> covered(unshared.size(), -1);
  std::vector<bool> estimated(unshared.size());
  bool any_estimate = false;
  for (const Interface &interface : joining.joins) {
    const std::array places = {place_of(interface.a), place_of(interface.b)};
    if (places[0] < 0 && places[1] < 0) continue;
    const std::array<double, 2> fractions = coverage_of(mesh, interface);
    for (int side = 0; side < 2; ++side) {
      if (places[side] < 0) continue;
      covered[places[side]] = std::max(covered[places[side]], 0.0) + fractions[side];
      if (!interface.affine) estimated[places[side]] = any_estimate = true;
    }
  }
  const double slack = covered_rounding + 16 * joining.noise;
  std::vector<std::vector<Interface>> to_probe;
  for (const Interface &interface : std::span(joining.joins).first(any_estimate ? joining.joins.size() : 0)) {
    for (const Face &face : {interface.a, interface.b}) {
      const Index place = place_of(face);
      if (place < 0 || !estimated[place] || std::abs(covered[place] - 1) <= slack) continue;
      to_probe.resize(unshared.size());
      to_probe[place].push_back(interface);
    }
  }
  for (Index k = 0; k < length(unshared); ++k) {
    const bool probe = !to_probe.empty() && !to_probe[k].empty();
    if (covered[k] < 0) {
      joining.boundary.push_back(unshared[k]);
    } else if (probe ? !is_covered(mesh, unshared[k], to_probe[k]) : covered[k] < 1 - slack) {
      joining.partly_joined.push_back(unshared[k]);
    }
  }
}

void warn_of_partly_joined(std::span<const Face> faces, Warnings &warnings) {
  constexpr Index named = 8;
  if (faces.empty()) return;
  std::string list;
  for (const Face &face : faces.first(std::min(named, length(faces))))
    list += cat(list.empty() ? "" : ", ", describe(face));
  if (length(faces) > named) list += cat(" and ", length(faces) - named, " more");
  warn(warnings, cat(list, faces.size() == 1 ? " is" : " are",
                     " only partly joined, and so left out of the boundary \"all\"."));
}

/// Polynomials that agree where two faces overlap agree on all of both, so such overlaps chain faces
/// together.
void warn_of_locking(std::span<const Interface> joins, Warnings &warnings) {
  const auto overlapping = [](const Interface &interface) {
    return interface.fit == Interface::Fit::overlapping;
  };
  const auto first = std::ranges::find_if(joins, overlapping);
  if (first == joins.end()) return;
  const Index others = std::ranges::count_if(joins, overlapping) - 1;
  warn(warnings,
       cat(describe(first->a), " and ", describe(first->b), " overlap with neither inside the other",
           others > 0 ? cat(", as do ", others, others == 1 ? " more pair" : " more pairs") : "",
           ". A continuous field locks into one polynomial along each chain of such faces; nest the faces to "
           "free it."));
}

/// A file may make a curve or a point periodic without any face round it.
void warn_of_unused_pairs(const Mesh &mesh, std::span<const Interface> joins, Warnings &warnings) {
  const MeshData &data = mesh.data();
  if (std::ranges::none_of(data.periodic, &Periodicity::from_file)) return;
  std::vector<bool> unjoined(data.vertex_count);
  for (const Id vertex : data.corners) unjoined[vertex] = true;
  for (const Interface &interface : joins) {
    for (const Face &face : {interface.a, interface.b}) {
      for (const Id vertex : vertices_of(mesh, face)) {
        if (vertex != no_id && interface.kind == Interface::Kind::periodic) unjoined[vertex] = false;
      }
    }
  }
  for (const PeriodicLink &link : data.file_links) {
    for (const auto &[image, source] : link.pairs) {
      if (image == source || !(unjoined[image] || unjoined[source])) continue;
      warn(warnings, cat("the file makes vertex ", label(image), " a periodic image of vertex ",
                         label(source), ", but no periodic faces hold them, so they are not joined."));
      return;
    }
  }
}

void warn_of_idle_touching(const Mesh &mesh, std::span<const Interface> joins, Warnings &warnings) {
  const auto is_periodic = [](const Interface &join) { return join.kind == Interface::Kind::periodic; };
  if (!mesh.data().join_touching || !std::ranges::all_of(joins, is_periodic)) return;
  warn(warnings,
       "the mesh's join is \"touching\", but that joins nothing: no unshared faces touch. If some should, "
       "close the gap between them; otherwise leave the join as \"shared\".");
}

}  // namespace

Joining join_faces(const Mesh &mesh, std::vector<Face> unshared, Warnings &warnings) {
  const MeshData &data = mesh.data();
  std::optional<FaceSearch> search;
  Snapper snapper(mesh);
  if (data.known) {
    add_known(mesh, *data.known, snapper);
  } else {
    add_declared(mesh, snapper);
    if (data.space_dimension > 0) search = search_for_joins(mesh, unshared, snapper, warnings);
  }
  KnownJoins snapped = snapper.finish();
  Joining joining{std::move(snapped.joins), {}, {}, snapped.noise};
  if (joining.joins.empty()) {
    joining.boundary = std::move(unshared);
  } else {
    sort_faces(mesh, unshared, joining);
    warn_of_partly_joined(joining.partly_joined, warnings);
    warn_of_locking(joining.joins, warnings);
    warn_of_unused_pairs(mesh, joining.joins, warnings);
  }
  // One cause of a crack is enough to name.
  if (search && !search->has_warned() && !warn_of_cracks(mesh, search->patches(), joining, warnings))
    warn_of_idle_touching(mesh, joining.joins, warnings);
  return joining;
}

}  // namespace ensmap
