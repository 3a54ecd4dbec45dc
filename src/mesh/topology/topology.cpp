#include "mesh/topology/topology.hpp"

#include <numeric>

#include "core/parallel/loops.hpp"
#include "mesh/geometry/element_map.hpp"
#include "mesh/geometry/face_map.hpp"

namespace ensmap {
namespace {

/// Where an edge or polygon lies.
struct Placement {
  Point middle{};
  Index edges = -1;  ///< The sum of the numbers of a polygon's edges; -1 until the part is met.
  Id twin = no_id;   ///< The next part with the same vertices.
};

double longest_chord(const ElementMap &geometry, const Reference &shape, const Part &part) {
  const Point first = geometry.position(part.origin);
  double chord = 0;
  for (int k = 1; k < part.corner_count; ++k) {
    chord = std::max(chord, norm(geometry.position(shape.corners[part.corners[k]]) - first));
  }
  return chord;
}

Index edge_signature(const PartNumbers &edges, Index element, const Reference &shape, const Part &part) {
  Index sum = 0;
  for (int k = 0; k < length(shape.parts[1]) && part.corner_count > 2; ++k) {
    if ((shape.parts[1][k].mask & ~part.mask) == 0) sum += Index{edges(element, k)} + 1;
  }
  return sum;
}

void separate_twins_of(const Mesh &mesh, int dimension, std::array<PartNumbers, 2> &parts) {
  constexpr double position_rounding = 1e3 * unit_rounding;  // Of its size, on an element of high degree.
  PartNumbers &numbers = parts[dimension - 1];
  std::vector<Placement> placed(numbers.count);
  for (Index element = 0; element < mesh.element_count(); ++element) {
    const Reference &shape = reference(mesh.shape(element));
    const ElementMap geometry(mesh, element);
    for (int k = 0; k < length(shape.parts[dimension]); ++k) {
      Id &number = numbers.ids[element * numbers.stride + k];
      if (number == no_id) continue;
      const Part &part = shape.parts[dimension][k];
      const Placement own = {geometry.position(part.embed(reference(part.shape).centre)),
                             edge_signature(parts[0], element, shape, part)};
      const auto differs = [&](const Placement &other) {
        const double distance = norm(own.middle - other.middle);
        return other.edges != own.edges || (distance > position_rounding * max_norm(own.middle) &&
                                            lie_apart(distance, longest_chord(geometry, shape, part)));
      };
      while (placed[number].edges >= 0 && differs(placed[number])) {
        if (placed[number].twin == no_id) {
          placed[number].twin = static_cast<Id>(numbers.count++);
          placed.emplace_back();
        }
        number = placed[number].twin;
      }
      if (placed[number].edges < 0) placed[number] = own;
    }
  }
}

}  // namespace

void separate_twins(const Mesh &mesh, std::array<PartNumbers, 2> &parts) {
  if (mesh.data().curving.empty()) return;
  for (int dimension = 1; dimension < mesh.dimension(); ++dimension)
    separate_twins_of(mesh, dimension, parts);
}

std::array<Id, 4> vertices_of(const Mesh &mesh, const Face &face) noexcept {
  const Part &part = mesh.part(face);
  const std::span<const Id> corners = mesh.corners(face.element);
  std::array<Id, 4> vertices = {no_id, no_id, no_id, no_id};
  for (int k = 0; k < part.corner_count; ++k) vertices[k] = corners[part.corners[k]];
  return vertices;
}

Interface shared_interface(const Mesh &mesh, const Face &a, const Face &b) noexcept {
  return matching_interface(mesh, a, b, vertices_of(mesh, a), vertices_of(mesh, b));
}

Interface matching_interface(const Mesh &mesh, const Face &a, const Face &b, const std::array<Id, 4> &of_a,
                             const std::array<Id, 4> &of_b) noexcept {
  Interface interface;
  interface.a = a;
  interface.b = b;
  const Reference &shape = reference(mesh.part(a).shape);
  const int n = shape.corner_count();
  for (int start = 0; start < n && n == mesh.part(b).corner_count; ++start) {
    if (of_a[start] != of_b[0]) continue;
    for (const int step : {1, n - 1}) {
      std::array<int, 4> image = {start};
      bool same = true;
      for (int k = 1; k < n; ++k) {
        image[k] = image[k - 1] + step - (image[k - 1] + step >= n ? n : 0);
        same = same && of_a[image[k]] == of_b[k];
      }
      if (!same) continue;
      interface.map = face_map_through(
          {shape.corners[start], shape.corners[image[1]], shape.corners[image[n - 1]]}, shape.dimension);
      return interface;
    }
  }
  interface.affine = false;  // A quadrilateral collapsed to a triangle, against another form of it.
  return interface;
}

std::vector<Interface> Mesh::shared_interfaces() const {
  // Each face is linked to the one before it that has its number.
  const Index stride = dimension_ == 1 ? 2 : parts(dimension_ - 1).stride;
  Array<Index> last(face_number_count(*this), -1);
  Array<Index> before(element_count() * stride);
  constexpr Index chunk = 4096;
  std::vector<Index> start(element_count() / chunk + 2, 0);
  for_each_numbered_face(*this, [&](const Face &face, Id number) {
    const Index own = face.element * stride + face.local;
    before[own] = std::exchange(last[number], own);
    for (Index k = before[own]; k >= 0; k = before[k]) ++start[face.element / chunk + 1];
  });
  std::partial_sum(start.begin(), start.end(), start.begin());
  std::vector<Interface> interfaces;
  reserve_interfaces(interfaces, start.back());
  interfaces.resize(start.back());
  parallel_for(element_count(), chunk, [&](Index begin, Index end) {
    Interface *next = interfaces.data() + start[begin / chunk];
    for_each_numbered_face(*this, begin, end, [&](const Face &face, Id /*number*/) {
      Interface *first = next;
      for (Index k = before[face.element * stride + face.local]; k >= 0; k = before[k])
        *next++ = shared_interface(*this, {static_cast<Id>(k / stride), static_cast<int>(k % stride)}, face);
      std::reverse(first, next);
    });
  });
  return interfaces;
}

}  // namespace ensmap
