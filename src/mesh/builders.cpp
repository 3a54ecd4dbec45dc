#include "mesh/builders.hpp"

#include <bit>

#include "core/error.hpp"
#include "core/parallel/loops.hpp"
#include "mesh/geometry/face_map.hpp"
#include "mesh/geometry/geometry.hpp"
#include "mesh/geometry/point_algebra.hpp"
#include "mesh/topology/topology.hpp"

namespace ensmap {
namespace {

/// The place of the first value that is NaN or too large, or -1.
Index first_unusable(std::span<const double> values) noexcept {
  const auto bad = std::ranges::find_if(values, [](double x) { return !(std::abs(x) <= max_coordinate); });
  return bad == values.end() ? -1 : bad - values.begin();
}

[[noreturn]] void refuse_coordinate(const std::string &which, double value) {
  fail(ENSMAP_ERROR_VALUE, which, " is ", std::isnan(value) ? "NaN" : brief(value),
       ", but must be a finite number no larger than ", max_coordinate, ".");
}

/// Makes room for more entries, so that adding them cannot fail, at a cost that stays linear over many calls.
template <class Vector>
void make_room(Vector &vector, Index more) {
  const std::size_t needed = vector.size() + more;
  if (needed > vector.capacity()) vector.reserve(std::max(needed, 2 * vector.size()));
}

[[noreturn]] void refuse_vertex(const MeshData &data, const std::string &owner, Index given, Index base) {
  const Index first = label(0);
  const bool callers_own = base == first;
  const char *cure = "";
  if (callers_own && base == 1 && given == 0)
    cure = " If your array counts from 0, set the context's index base to 0.";
  if (callers_own && base == 0 && given == data.vertex_count) {
    cure = " If your array counts from 1, set the context's index base to 1.";
  }
  const Index shown = callers_own || given > max_count ? given : given + (first - base);
  if (data.vertex_count == 0)
    fail(ENSMAP_ERROR_INDEX, owner, " refers to vertex ", shown, ", but this mesh has none.");
  fail(ENSMAP_ERROR_INDEX, owner, " refers to vertex ", shown, ", but this mesh numbers its vertices ", first,
       " to ", label(data.vertex_count - 1), ".", cure);
}

void check_element(const MeshData &data, Id element) {
  if (element >= 0 && element < length(data.shapes)) return;
  fail(ENSMAP_ERROR_INDEX, "there is no element ", label(element), ": the mesh has ", length(data.shapes),
       ".");
}

Shape checked_face_shape(const MeshData &data, const Face &face) {
  check_element(data, face.element);
  const Reference &shape = reference(data.shapes[face.element]);
  if (face.local < 0 || face.local >= length(shape.faces())) {
    fail(ENSMAP_ERROR_INDEX, "there is no ", describe(face), ": a ", shape.name, " has faces ", label(0),
         " to ", label(length(shape.faces()) - 1), ".");
  }
  return shape.faces()[face.local].shape;
}

/// Fails unless the corners that have one vertex are connected by edges, and on each face too.
void check_collapse(const Reference &shape, const Id *corners, Index element) {
  for (int corner = 0; corner < shape.corner_count(); ++corner) {
    unsigned same = 0;
    for (int other = 0; other < shape.corner_count(); ++other)
      same |= corners[other] == corners[corner] ? 1U << other : 0;
    const auto connected_on = [&](const Part &part) {
      const unsigned wanted = same & part.mask;
      unsigned reached = wanted & (0U - wanted);
      for (int step = 1; step < std::popcount(wanted); ++step) {
        for (const Part &edge : shape.parts[1]) {
          if ((edge.mask & ~wanted) == 0 && (edge.mask & reached) != 0) reached |= edge.mask;
        }
      }
      return reached == wanted;
    };
    if (std::ranges::all_of(shape.parts[2], connected_on) &&
        std::ranges::all_of(shape.parts[3], connected_on))
      continue;
    fail(ENSMAP_ERROR_VALUE, "element ", label(element), " has vertex ", label(corners[corner]),
         " at opposite corners. Only the ends of an edge may repeat a vertex; check the order of its "
         "vertices.");
  }
}

/// Copies and checks elements of N corners each, the first of which gets this number.
template <int N>
void copy_corners(const MeshData &data, const Reference &shape, std::span<const Index> vertices, Index base,
                  Index first, Id *out) {
  const auto limit = static_cast<std::uint64_t>(data.vertex_count);
  for (Index start = 0; start < length(vertices); start += N, out += N) {
    std::array<Id, N> corners{};
    bool repeats = false;
#pragma GCC unroll 8
    for (int i = 0; i < N; ++i) {
      const std::uint64_t vertex = static_cast<std::uint64_t>(vertices[start + i]) - base;
      if (vertex >= limit) {
        refuse_vertex(data, cat("element ", label(first + start / N)), vertices[start + i], base);
      }
      out[i] = corners[i] = static_cast<Id>(vertex);
#pragma GCC unroll 8
      for (int j = 0; j < i; ++j) repeats |= corners[j] == corners[i];
    }
    if (repeats) check_collapse(shape, out, first + start / N);
  }
}

void check_new_elements(const MeshData &data, const Reference &shape, Index count) {
  const int dimension = element_dimension(data);
  if (dimension != 0 && dimension != shape.dimension) {
    fail(ENSMAP_ERROR_VALUE, "element ", label(length(data.shapes)), " is a ", shape.name,
         ", but the elements before it have dimension ", dimension,
         ". Give faces as a group, not as elements.");
  }
  if (data.space_dimension != 0 && shape.dimension > data.space_dimension) {
    fail(ENSMAP_ERROR_VALUE, "a ", shape.name, " needs ", shape.dimension,
         " coordinates, but the vertices have ", data.space_dimension, ".");
  }
  if (length(data.shapes) + count > max_elements) {
    fail(ENSMAP_ERROR_LIMIT, "the mesh would have ", length(data.shapes) + count,
         " elements, but the limit is ", max_elements, ".");
  }
}

Index whole_items(Index indices, Index each, std::string_view item) {
  if (indices % each != 0) {
    fail(ENSMAP_ERROR_SIZE, "a ", item, " has ", each, " vertices, but the list has ", indices,
         ", which is no multiple of that.");
  }
  return indices / each;
}

/// Appends to one list of a group, which is made if it is new.
template <class Member>
void extend_group(MeshData &data, std::string_view name, bool of_faces, std::vector<Member> Group::*list,
                  std::span<const Member> members) {
  if (name.empty() || name.find_first_of("\r\n") != std::string_view::npos) {
    fail(ENSMAP_ERROR_NAME, "a group's name must not be empty, or hold a line break.");
  }
  if (name == "all")
    fail(ENSMAP_ERROR_NAME, "\"all\" means the whole boundary; give the group another name.");
  const auto found = std::ranges::find(data.groups, name, &Group::name);
  if (found == data.groups.end()) {
    Group group;
    group.name = name;
    group.of_faces = of_faces;
    (group.*list).assign(members.begin(), members.end());
    data.groups.push_back(std::move(group));
    return;
  }
  if (found->of_faces != of_faces) {
    fail(ENSMAP_ERROR_NAME, "the group \"", name, "\" holds ", of_faces ? "elements" : "faces",
         ", so it cannot hold ", of_faces ? "faces" : "elements", " too. Use another name.");
  }
  std::vector<Member> &target = (*found).*list;
  target.insert(target.end(), members.begin(), members.end());
}

void check_vertex_dimension(Index dimension, Index least) {
  if (dimension < least || dimension > 3) {
    fail(ENSMAP_ERROR_VALUE, "the dimension is ", dimension, ", but must be ", least, " to 3.");
  }
}

}  // namespace

MeshData mesh_of_vertices(Index dimension, Index count, std::span<const double> coordinates) {
  check_vertex_dimension(dimension, 0);
  if (count > max_count)
    fail(ENSMAP_ERROR_LIMIT, "there are ", count, " vertices, but the limit is ", max_count, ".");
  if (count < 0 || length(coordinates) != dimension * count) {
    fail(ENSMAP_ERROR_SIZE, "there are ", length(coordinates), " coordinates for ", count, " vertices of ",
         dimension, " each.");
  }
  MeshData data;
  data.space_dimension = static_cast<int>(dimension);
  data.vertex_count = count;
  data.coordinates.resize(coordinates.size());
  parallel_for(length(coordinates), Index{1} << 18, [&](Index begin, Index end) {
    const std::span<const double> part = coordinates.subspan(begin, end - begin);
    if (const Index bad = first_unusable(part); bad >= 0) {
      const Index k = begin + bad;
      refuse_coordinate(cat("coordinate ", label(k % dimension), " of vertex ", label(k / dimension)),
                        part[bad]);
    }
    std::ranges::copy(part, data.coordinates.begin() + begin);
  });
  return data;
}

int element_dimension(const MeshData &data) noexcept {
  return data.shapes.empty() ? 0 : reference(data.shapes[0]).dimension;
}

void add_elements(MeshData &data, Shape shape, std::span<const Index> vertices, Index base) {
  const Reference &element = reference(shape);
  const int n = element.corner_count();
  const Index count = whole_items(length(vertices), n, element.name);
  if (count == 0) return;
  check_new_elements(data, element, count);
  make_room(data.shapes, count);
  if (!data.curving.empty()) make_room(data.curving, count);
  const Index first = length(data.shapes);
  const Index start = length(data.corners);
  try {
    data.corners.resize(start + length(vertices));
    data.corner_start.resize(first + count + 1);
    const auto copy = n == 2   ? copy_corners<2>
                      : n == 3 ? copy_corners<3>
                      : n == 4 ? copy_corners<4>
                      : n == 6 ? copy_corners<6>
                               : copy_corners<8>;
    parallel_for(count, Index{1} << 16, [&](Index begin, Index end) {
      copy(data, element, vertices.subspan(begin * n, (end - begin) * n), base, first + begin,
           data.corners.data() + start + begin * n);
      for (Index k = begin + 1; k <= end; ++k) data.corner_start[first + k] = start + k * n;
    });
  } catch (...) {
    data.corners.resize(start);
    data.corner_start.resize(first + 1);
    throw;
  }
  data.shapes.insert(data.shapes.end(), count, shape);
  if (!data.curving.empty()) data.curving.resize(data.shapes.size());
}

void add_pyramids(MeshData &data, std::span<const Index> vertices, Index base) {
  const Index count = whole_items(length(vertices), 5, "pyramid");
  Array<Index> hexahedra(8 * count);
  for (Index k = 0; k < 8 * count; ++k) hexahedra[k] = vertices[k / 8 * 5 + std::min<Index>(k % 8, 4)];
  add_elements(data, Shape::hexahedron, hexahedra, base);
}

void add_element_group(MeshData &data, std::string_view name, std::span<const Id> elements) {
  for (const Id element : elements) check_element(data, element);
  extend_group(data, name, false, &Group::elements, elements);
}

void add_face_group(MeshData &data, std::string_view name, std::span<const Face> faces) {
  for (const Face &face : faces) checked_face_shape(data, face);
  extend_group(data, name, true, &Group::faces, faces);
}

void add_face_group(MeshData &data, std::string_view name, Index corners, std::span<const Id> vertices) {
  if (corners < 1 || corners > 4) {
    fail(ENSMAP_ERROR_VALUE, "a face of the group \"", name, "\" has ", corners,
         " vertices, but must have 1 to 4.");
  }
  std::vector<std::array<Id, 4>> faces(whole_items(length(vertices), corners, "face"),
                                       {no_id, no_id, no_id, no_id});
  for (Index k = 0; k < length(vertices); ++k) {
    if (vertices[k] < 0 || vertices[k] >= data.vertex_count) {
      refuse_vertex(data, cat("the group \"", name, "\""), vertices[k], 0);
    }
    faces[k / corners][k % corners] = vertices[k];
  }
  extend_group<std::array<Id, 4>>(data, name, true, &Group::face_vertices, faces);
}

void set_geometry(MeshData &data, const BasisPointer &basis, std::span<const Id> elements,
                  std::span<const double> coefficients) {
  require_coordinates(data, "curved geometry");
  const Index each = Index{basis->size()} * data.space_dimension;
  if (length(coefficients) != each * length(elements)) {
    fail(ENSMAP_ERROR_SIZE, "there are ", length(coefficients), " coefficients, but ", length(elements),
         " elements with ", basis->size(), " functions and ", data.space_dimension, " coordinates need ",
         each * length(elements), ".");
  }
  for (const Id element : elements) {
    check_element(data, element);
    if (data.shapes[element] == basis->shape()) continue;
    fail(ENSMAP_ERROR_VALUE, "element ", label(element), " is a ", reference(data.shapes[element]).name,
         ", but the basis of its geometry is on a ", reference(basis->shape()).name, ".");
  }
  if (const Index bad = first_unusable(coefficients); bad >= 0) {
    refuse_coordinate(
        cat("coefficient ", label(bad % each), " of the geometry of element ", label(elements[bad / each])),
        coefficients[bad]);
  }
  if (elements.empty()) return;
  make_room(data.curved_coefficients, length(coefficients));
  make_room(data.curved_bases, 1);
  data.curving.resize(data.shapes.size());
  const auto index = static_cast<Id>(std::ranges::find(data.curved_bases, basis) - data.curved_bases.begin());
  if (index == length(data.curved_bases)) data.curved_bases.push_back(basis);
  for (Index k = 0; k < length(elements); ++k) {
    data.curving[elements[k]] = {index, length(data.curved_coefficients) + k * each};
  }
  data.curved_coefficients.insert(data.curved_coefficients.end(), coefficients.begin(), coefficients.end());
}

void set_coordinate_system(MeshData &data, CoordinateSystem system, double focus) {
  const int needed = system == CoordinateSystem::cartesian     ? 0
                     : system == CoordinateSystem::cylindrical ? 2
                                                               : 3;
  if (data.space_dimension < needed) {
    fail(ENSMAP_ERROR_VALUE, "this coordinate system needs ", needed, " coordinates, but the vertices have ",
         data.space_dimension, ".");
  }
  const bool has_focus = system == CoordinateSystem::prolate || system == CoordinateSystem::oblate;
  if (has_focus && !(focus > 0 && focus <= max_coordinate)) {
    fail(ENSMAP_ERROR_VALUE, "the focus is ", focus, ", but must be a positive number.");
  }
  data.system = system;
  data.focus = has_focus ? focus : 1;
}

void set_join_touching(MeshData &data, bool touching) {
  if (touching) require_coordinates(data, "joining faces that touch");
  data.join_touching = touching;
}

void declare_interfaces(MeshData &data, std::span<const DeclaredInterface> interfaces) {
  for (Index k = 0; k < length(interfaces); ++k) {
    const auto &[a, b, map] = interfaces[k];
    const Shape shape_a = checked_face_shape(data, a);
    const Shape shape_b = checked_face_shape(data, b);
    const int dimension = reference(shape_a).dimension;
    const double scale = std::abs(determinant(map, dimension));
    const bool regular = scale > 0 && std::isfinite(scale) && std::isfinite(map.origin[0] + map.origin[1]);
    if (regular && overlap_of(shape_a, shape_b, map, declared_slack(map, dimension)).fraction > 0) continue;
    fail(ENSMAP_ERROR_GEOMETRY, "the map of interface ", label(k),
         regular ? " does not put any of " : " is singular on ", describe(b),
         regular ? " on " : ", so it cannot join it to ", describe(a),
         ". Give the image of its origin, then of each of its axes.");
  }
  data.declared.insert(data.declared.end(), interfaces.begin(), interfaces.end());
}

MeshData grid_mesh(std::span<const Index> cells, const Point &low, const Point &high) {
  check_vertex_dimension(length(cells), 1);
  const int dimension = static_cast<int>(cells.size());
  std::array<Index, 3> n = {1, 1, 1};
  std::array<Index, 4> stride = {1};
  Index count = 1;
  for (int i = 0; i < dimension; ++i) {
    if (cells[i] < 1)
      fail(ENSMAP_ERROR_VALUE, "the grid has ", cells[i], " cells along ", "xyz"[i],
           ", but needs at least 1.");
    if (!(low[i] < high[i] && low[i] >= -max_coordinate && high[i] <= max_coordinate)) {
      fail(ENSMAP_ERROR_VALUE, "the grid runs from ", low[i], " to ", high[i], " along ", "xyz"[i],
           ", but these must be finite and ascending.");
    }
    if (cells[i] > max_elements / count || cells[i] >= max_count / stride[i]) {
      fail(ENSMAP_ERROR_LIMIT, "the grid has too many cells: the limit is ", max_elements, ".");
    }
    count *= n[i] = cells[i];
    stride[i + 1] = stride[i] * (n[i] + 1);
  }

  MeshData data;
  data.space_dimension = dimension;
  data.vertex_count = stride[dimension];
  data.coordinates.resize(data.vertex_count * dimension);
  for (Index vertex = 0; vertex < data.vertex_count; ++vertex) {
    for (int i = 0; i < dimension; ++i) {
      const double t = static_cast<double>(vertex / stride[i] % (n[i] + 1)) /
                       static_cast<double>(n[i]);  // NOLINT(bugprone-integer-division)
      data.coordinates[vertex * dimension + i] = std::lerp(low[i], high[i], t);
    }
  }

  const Shape shape = std::array{Shape::line, Shape::quadrilateral, Shape::hexahedron}[dimension - 1];
  std::vector<Index> offsets;
  for (const Point &corner : reference(shape).corners) {
    offsets.push_back(static_cast<Index>(corner[0]) + static_cast<Index>(corner[1]) * stride[1] +
                      static_cast<Index>(corner[2]) * stride[2]);
  }
  Array<Index> vertices;
  vertices.reserve(count * length(offsets));
  std::array<std::vector<Face>, 6> sides;
  for (Id element = 0; element < count; ++element) {
    const std::array<Index, 3> at = {element % n[0], element / n[0] % n[1], element / n[0] / n[1]};
    for (const Index offset : offsets)
      vertices.push_back(at[0] + at[1] * stride[1] + at[2] * stride[2] + offset);
    for (int side = 0; side < 2 * dimension; ++side) {
      if (at[side / 2] == (side % 2 == 0 ? 0 : n[side / 2] - 1)) sides[side].push_back({element, side});
    }
  }
  add_elements(data, shape, vertices);
  for (int side = 0; side < 2 * dimension; ++side) {
    add_face_group(data, cat("xyz"[side / 2], side % 2 == 0 ? "min" : "max"), sides[side]);
  }
  return data;
}

}  // namespace ensmap
