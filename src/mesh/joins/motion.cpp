#include "mesh/joins/motion.hpp"

#include "core/error.hpp"
#include "mesh/builders.hpp"
#include "mesh/geometry/geometry.hpp"
#include "mesh/tolerances.hpp"

namespace ensmap {
namespace {

constexpr Triad no_rotation = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

double largest_difference(const Triad &a, const Triad &b) noexcept {
  return std::max({max_norm(a[0] - b[0]), max_norm(a[1] - b[1]), max_norm(a[2] - b[2])});
}

Triad transpose(const Triad &a) noexcept {
  return {dots(a, no_rotation[0]), dots(a, no_rotation[1]), dots(a, no_rotation[2])};
}

/// The orthogonal matrix nearest to one that nearly is, by Newton's iteration for the polar factor. Entries
/// that are 0 or ±1 to rounding become exact.
Triad made_orthogonal(Triad r) {
  const Triad gram = {dots(r, r[0]), dots(r, r[1]), dots(r, r[2])};
  const double defect = largest_difference(gram, no_rotation);
  if (!(defect <= input_precision) || std::isnan(dot(r[0] + r[1], r[2]))) {
    fail(ENSMAP_ERROR_VALUE, "the rotation is not orthogonal: R Rᵀ differs from the identity by ", defect,
         ". Give a rotation or reflection by rows, to at least seven digits.");
  }
  for (int step = 0; step < 2 && defect > 4 * unit_rounding; ++step) {
    const Triad dual = dual_vectors(r, 3);
    for (int i = 0; i < 3; ++i) r[i] = 0.5 * (r[i] + dual[i]);
  }
  for (Point &row : r) {
    for (double &entry : row) {
      if (std::abs(entry - std::round(entry)) <= 2 * unit_rounding) entry = std::round(entry) + 0.0;
    }
  }
  return r;
}

Periodicity checked_motion(Periodicity motion) {
  for (const double t : motion.translation) {
    if (!(std::abs(t) <= max_coordinate))
      fail(ENSMAP_ERROR_VALUE, "the translation holds ", t, ", but must be finite.");
  }
  motion.rotation = made_orthogonal(motion.rotation);
  if (motion.rotation == no_rotation && motion.translation == Point{}) {
    fail(ENSMAP_ERROR_VALUE, "the periodic motion moves nothing. Give a translation or a rotation.");
  }
  return motion;
}

/// The positions of paired vertices: an image, then its source.
using PairedPoints = std::vector<std::array<Point, 2>>;

/// Orthonormal axes from up to two directions; with one, they turn about z.
Triad axes_along(const Point &first, const Point &second) noexcept {
  const Point u = direction_of(first);
  const Point w = second == Point{} ? no_rotation[2] : direction_of(cross(u, second));
  return {u, cross(w, u), w};
}

/// The rotation that takes three well-spread sources to their images, or two in the plane.
Triad rotation_of(const PairedPoints &pairs, int space_dimension) {
  const auto arm = [&](const std::array<Point, 2> &pair, int side) { return pair[side] - pairs[0][side]; };
  const auto far = std::ranges::max(pairs, {}, [&](const auto &pair) { return norm(arm(pair, 1)); });
  const auto wide = space_dimension < 3 ? pairs[0] : std::ranges::max(pairs, {}, [&](const auto &pair) {
    return norm(cross(direction_of(arm(far, 1)), arm(pair, 1)));
  });
  const Triad to = transpose(axes_along(arm(far, 0), arm(wide, 0)));
  return combinations(axes_along(arm(far, 1), arm(wide, 1)), to);
}

/// The translation, or else the rotation, that carries the sources of a link onto their images.
Periodicity fitted_motion(const MeshData &data, const PeriodicLink &link) {
  PairedPoints pairs;
  double slack = 0;
  for (const auto &[image, source] : link.pairs) {
    pairs.push_back({vertex_position(data, image), vertex_position(data, source)});
    slack = std::max(slack, input_precision * norm(pairs.back()[1] - pairs[0][1]) +
                                16 * unit_rounding * (max_norm(pairs.back()[0]) + max_norm(pairs.back()[1])));
  }
  for (const Triad &rotation : {no_rotation, rotation_of(pairs, data.space_dimension)}) {
    Periodicity motion;
    motion.rotation = rotation;
    motion.translation = pairs[0][0] - dots(rotation, pairs[0][1]);
    const auto fits = [&](const auto &pair) { return norm(moved_by(motion, pair[1]) - pair[0]) <= slack; };
    if (std::ranges::all_of(pairs, fits)) return motion;
  }
  fail(ENSMAP_ERROR_GEOMETRY, "the file makes vertex ", label(link.pairs[0][0]),
       " a periodic image of vertex ", label(link.pairs[0][1]),
       ", but no translation or rotation fits all the pairs listed with them. Give the motion itself.");
}

}  // namespace

bool equivalent_motions(const Periodicity &a, const Periodicity &b, double slack) noexcept {
  return (largest_difference(a.rotation, b.rotation) <= local_rounding &&
          max_norm(a.translation - b.translation) <= slack) ||
         (largest_difference(a.rotation, transpose(b.rotation)) <= local_rounding &&
          max_norm(moved_by(a, b.translation)) <= slack);
}

void add_periodicity(MeshData &data, Periodicity motion) {
  require_coordinates(data, "periodicity");
  data.periodic.push_back(checked_motion(motion));
}

void use_file_periodicity(MeshData &data, bool turns_components) {
  require_coordinates(data, "periodicity");
  std::vector<Periodicity> motions;
  for (const PeriodicLink &link : data.file_links) {
    if (link.dimension != element_dimension(data) - 1 || (!link.motion && link.pairs.empty())) continue;
    Periodicity motion = checked_motion(link.motion ? *link.motion : fitted_motion(data, link));
    motion.turns_components = turns_components;
    motion.from_file = true;
    const auto repeats = [&](const Periodicity &other) {
      return equivalent_motions(motion, other, local_rounding * max_norm(motion.translation));
    };
    if (std::ranges::none_of(motions, repeats)) motions.push_back(motion);
  }
  if (motions.empty()) {
    fail(ENSMAP_ERROR_STATE,
         "the mesh's file makes no faces periodic. Give the translation or rotation itself.");
  }
  data.periodic.insert(data.periodic.end(), motions.begin(), motions.end());
}

}  // namespace ensmap
