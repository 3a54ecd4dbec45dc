#include "mesh/checks/element_checks.hpp"

#include <numbers>

#include "core/text.hpp"
#include "mesh/checks/element_sides.hpp"
#include "mesh/checks/jacobian_sign.hpp"
#include "mesh/geometry/coordinate_system.hpp"
#include "mesh/geometry/element_map.hpp"
#include "mesh/tolerances.hpp"
#include "mesh/topology/face_census.hpp"
#include "mesh/topology/topology.hpp"

namespace ensmap {
namespace {

/// Returns whether it warned.
bool warn_of_wrapped_angle(const Mesh &mesh, Warnings &warnings) {
  const int azimuth = azimuth_of(mesh.data().system);
  for (Index element = 0; azimuth >= 0 && element < mesh.element_count(); ++element) {
    if (!mesh.control_points(element).empty()) continue;
    const auto angle = [&](Id vertex) {
      return mesh.data().coordinates[Index{vertex} * mesh.space_dimension() + azimuth];
    };
    const auto [least, most] = std::ranges::minmax(mesh.corners(element), {}, angle);
    if (angle(most) - angle(least) <= std::numbers::pi * (1 + input_precision)) continue;
    warn(warnings, cat("element ", label(element), " runs the long way round, from θ = ", angle(least),
                       " to ", angle(most),
                       ". To close a ring, give it vertices of its own past 2π and join faces that touch."));
    return true;
  }
  return false;
}

/// Whether the Jacobian of a straight-sided element has each sign at two corners or more.
bool is_twisted(const Mesh &mesh, Index element) {
  const ElementMap geometry(mesh, element);
  std::array<int, 2> signs{};
  for (const Point &corner : reference(mesh.shape(element)).corners) {
    const Frame frame = geometry.frame(corner, 1);
    if (!is_flat(frame, mesh.dimension()))
      ++signs[projected_measure(frame.first, mesh.dimension()) > 0 ? 1 : 0];
  }
  return geometry.straight() && signs[0] >= 2 && signs[1] >= 2;
}

/// " So it is with elements 3, 7 and 12 more.", or nothing.
std::string likewise(std::span<const Id> elements) {
  constexpr Index named = 8;
  if (elements.empty()) return {};
  std::string list;
  for (const Id element : elements.first(std::min(named, length(elements))))
    list += cat(list.empty() ? "" : ", ", label(element));
  if (length(elements) > named) list += cat(" and ", length(elements) - named, " more");
  return cat(" So it is with element", elements.size() == 1 ? " " : "s ", list, ".");
}

void warn_of_tangled(const Mesh &mesh, std::span<const Id> tangled, Warnings &warnings) {
  if (tangled.empty()) return;
  const Id element = tangled[0];
  const std::string others = likewise(tangled.subspan(1));
  if (is_twisted(mesh, element)) {
    return warn(warnings, cat("element ", label(element),
                              " is twisted: its edges cross, and its Jacobian changes sign.", others,
                              " The vertices of a quadrilateral must run round it, 00, 10, 11, 01, and those "
                              "of a solid likewise."));
  }
  const ElementMap geometry(mesh, element);
  const Point place = geometry.position(find_inversion(mesh, element).value_or(Point{}));
  warn(warnings,
       cat("element ", label(element), " is partly inverted: its Jacobian changes sign near ",
           brief(place, mesh.space_dimension()), ".", others,
           mesh.control_points(element).empty()
               ? " Move its vertices until it is convex, or split it."
               : " Check the order of its nodes, curve it less, or refine the mesh before curving it."));
}

/// One of two neighbours that lie on one side of their face.
struct Fold {
  Face face;
  Id neighbour;
  bool coincide;  ///< Otherwise they are on a surface in space, and meet at a sharp angle.
};

Frame central_frame(const Mesh &mesh, Id element) {
  return frame_at(mesh, element, reference(mesh.shape(element)).centre, 1);
}

/// The unit vector at a right angle to a face, from its centre towards its element's. Unlike the tangent, it
/// parts elements that meet in a cusp.
Point towards_centre(const Mesh &mesh, const Face &face) {
  const Part &part = mesh.part(face);
  const ElementMap geometry(mesh, face.element);
  const Frame frame = geometry.frame(part.embed(reference(part.shape).centre), 1);
  const Point along = direction_of(combination(frame.first, part.axes[0]));
  const Point way = geometry.position(reference(mesh.shape(face.element)).centre) - frame.position;
  return direction_of(way - dot(way, along) * along);
}

/// Adds the folds among the uses of one face.
void add_folds(const Mesh &mesh, const ElementSides &elements, std::span<const Face> uses,
               std::vector<Fold> &folds) {
  constexpr double sharp = 0.5;  // The distance between unit vectors at 29°.
  const bool fills_space = mesh.dimension() == mesh.space_dimension();
  // Sheets may branch, and so may a network whose one coordinate is the distance along it.
  if (uses.size() > 2 && (!fills_space || mesh.dimension() == 1)) return;
  std::array<Face, 2> first;  // On each side.
  for (const Face &face : uses) {
    if (std::ranges::binary_search(elements.tangled, face.element) ||
        is_flat(central_frame(mesh, face.element), mesh.dimension()))
      continue;
    Face &other = first[elements.sides[face.element] >> face.local & 1U];
    if (other.element == no_id) other = face;
    if (other.element == face.element) continue;
    const double angle = fills_space ? 0 : norm(towards_centre(mesh, face) - towards_centre(mesh, other));
    if (!(angle < sharp)) continue;
    folds.push_back({face, other.element, angle < near_miss});
    folds.push_back({other, face.element, angle < near_miss});
  }
}

/// Whether the folds of one element show an overlap. A sharp edge of a surface does not, but an element does
/// that turns back at every edge, under neighbours that are too large to be the other side of a thin body.
bool shows_overlap(const Mesh &mesh, std::span<const Fold> folds) {
  if (std::ranges::any_of(folds, &Fold::coincide)) return true;
  const Id element = folds[0].face.element;
  if (mesh.dimension() < 2 || folds.size() < reference(mesh.shape(element)).faces().size()) return false;
  const auto area = [&](Id e) {
    return spanned_measure(central_frame(mesh, e).first, 2) * (mesh.shape(e) == Shape::triangle ? 0.5 : 1);
  };
  double around = 0;
  for (const Fold &fold : folds) {
    if (std::ranges::count(folds, fold.neighbour, &Fold::neighbour) > 1) return false;
    around += area(fold.neighbour);
  }
  return around > 1.5 * area(element);
}

/// Calls visit(run) for each run of items with one key.
template <class Item, class Key, class Visit>
void for_each_run(std::vector<Item> &items, const Key &key, const Visit &visit) {
  std::ranges::stable_sort(items, {}, key);
  for (auto first = items.begin(), last = first; first != items.end(); first = last) {
    while (last != items.end() && key(*last) == key(*first)) ++last;
    visit(std::span<const Item>(first, last));
  }
}

void warn_of_folds(const Mesh &mesh, const ElementSides &elements, std::vector<Face> crowded,
                   Warnings &warnings) {
  std::vector<Fold> folds;
  for_each_run(
      crowded, [&](const Face &face) { return face_number(mesh, face); },
      [&](std::span<const Face> uses) { add_folds(mesh, elements, uses, folds); });
  std::vector<Id> overlapping;
  std::span<const Fold> worst;  // The element with the most folds is likeliest to be at fault.
  for_each_run(
      folds, [](const Fold &fold) { return fold.face.element; },
      [&](std::span<const Fold> own) {
        if (!shows_overlap(mesh, own)) return;
        overlapping.push_back(own[0].face.element);
        if (own.size() > worst.size()) worst = own;
      });
  if (worst.empty()) return;
  std::erase(overlapping, worst[0].face.element);
  for (const Fold &fold : worst) std::erase(overlapping, fold.neighbour);
  warn(warnings,
       cat("element ", label(worst[0].face.element), " overlaps element ", label(worst[0].neighbour),
           ": both lie on one side of ", describe(worst[0].face), ", so one is inverted or is listed twice.",
           likewise(overlapping), " Check their vertices' numbers and coordinates."));
}

}  // namespace

std::vector<Face> check_elements(const Mesh &mesh, Warnings &warnings) {
  // An element that runs the long way round overlaps others, which need not be said too.
  if (mesh.space_dimension() == 0 || warn_of_wrapped_angle(mesh, warnings)) return unshared_faces(mesh);
  const ElementSides elements = element_sides(mesh);
  FaceCensus census = face_census(mesh, elements.sides);
  warn_of_tangled(mesh, elements.tangled, warnings);
  warn_of_folds(mesh, elements, std::move(census.crowded), warnings);
  return std::move(census.unshared);
}

}  // namespace ensmap
