#include "io/saved/saved_space.hpp"

#include <algorithm>
#include <cmath>

#include "io/mesh_filling.hpp"
#include "mesh/geometry/face_map.hpp"

namespace ensmap {
namespace {

/// Relative to the largest entry of its row: far below the rounding of extended precision.
constexpr Wide negligible_entry = 1e-30L;

// Each of these lists the members of a record, for writing and for reading.

constexpr auto item_record = [](auto &archive, auto &item) { archive(item); };
constexpr auto face_record = [](auto &archive, auto &face) { archive(face.element, face.local); };

constexpr auto pair_record = [](auto &archive, auto &pair) {
  face_record(archive, pair.a);
  face_record(archive, pair.b);
  archive(pair.map.origin, pair.map.axes);
};

constexpr auto known_record = [](auto &archive, auto &known) {
  archive(known.noise);
  archive.records(known.joins, [](auto &inner, auto &join) {
    pair_record(inner, join);
    inner(join.kind, join.fit, join.affine, join.a_to_b, join.periodicity);
  });
};

constexpr auto motion_record = [](auto &archive, auto &motion) {
  archive(motion.translation, motion.rotation, motion.turns_components, motion.from_file);
};

constexpr auto link_record = [](auto &archive, auto &link) {
  archive(link.dimension, link.pairs);
  archive.maybe(link.motion, motion_record);
};

constexpr auto group_record = [](auto &archive, auto &group) {
  archive(group.name, group.of_faces, group.elements);
  archive.records(group.faces, face_record);
};

/// All of a mesh but its number of vertices and its bases.
constexpr auto mesh_record = [](auto &archive, auto &mesh) {
  archive(mesh.space_dimension, mesh.system, mesh.focus, mesh.coordinates, mesh.shapes, mesh.corners);
  archive.records(mesh.curving, [](auto &inner, auto &curving) { inner(curving.basis, curving.start); });
  archive(mesh.curved_coefficients);
  archive.records(mesh.groups, group_record);
  archive(mesh.join_touching);
  archive.records(mesh.periodic, motion_record);
  archive.records(mesh.declared, pair_record);
  archive.records(mesh.file_links, link_record);
  archive.maybe(mesh.known, known_record);
  archive(mesh.ancestry.parent, mesh.ancestry.child);
  archive.records(mesh.ancestry.midpoints,
                  [](auto &inner, auto &midpoint) { inner(midpoint.of, midpoint.vertex); });
  archive(mesh.warnings);
};

constexpr auto rule_record = [](auto &archive, auto &rule) {
  archive(rule.continuity.order, rule.continuity.coordinates, rule.continuity.tension, rule.group);
  archive.maybe(rule.continuity.bias, item_record);
  archive.maybe(rule.between, item_record);
};

/// Each entry of a table is the sum of two doubles, which keeps its extended precision.
void write_basis(ArchiveWriter &out, const BasisPointer &basis) {
  out(basis->shape(), basis->name());
  out.records(basis->factors(), [](ArchiveWriter &inner, const BasisFactor &factor) {
    std::vector<double> parts;
    for (const Wide entry : factor.table.values()) {
      parts.push_back(static_cast<double>(entry));
      parts.push_back(static_cast<double>(entry - parts.back()));
    }
    inner(factor.space.factors, factor.space.degree, parts);
  });
}

bool is_element_shape(Shape shape) noexcept { return shape >= Shape::line && shape <= Shape::wedge; }

/// No function is zero, and as in a table that we convert, no entry is far below the rounding of its row.
void clean_basis_table(Matrix<Wide> &table) {
  for (Index i = 0; i < table.rows(); ++i) {
    Wide size = 0;
    for (const Wide entry : table.row(i)) size = std::max(size, std::abs(entry));
    require_sound(size > 0, "a function of a basis");
    for (Wide &entry : table.row(i)) entry = std::abs(entry) < negligible_entry * size ? 0 : entry;
  }
}

void read_basis(ArchiveReader &in, BasisPointer &basis) {
  const auto shape = in.next<Shape>();
  require_sound(is_element_shape(shape), "the shape of a basis");
  auto name = in.next<std::string>();
  const BernsteinSpace &whole = reference(shape).linear;
  int covered = 0;
  std::vector<BasisFactor> factors;
  in.records(factors, [&](ArchiveReader & /*same*/, BasisFactor &factor) {
    const auto count = in.next<int>();
    const auto degree = in.next<Orders>();
    require_sound(count >= 1 && count <= whole.factors - covered && all_between(degree, 0, max_degree + 1),
                  "a factor of a basis");
    for (int k = 0; k < count; ++k) {
      factor.space.dimension[k] = whole.dimension[covered++];
      factor.space.degree[k] = degree[k];
    }
    factor.space.factors = count;
    const auto parts = in.next<std::vector<double>>();
    const Index columns = factor.space.size();
    const Index rows = length(parts) / 2 / columns;
    require_sound(rows >= 1 && rows <= columns && length(parts) == 2 * rows * columns,
                  "the table of a basis");
    factor.table = Matrix<Wide>(rows, columns);
    for (Index k = 0; k < rows * columns; ++k)
      factor.table.values()[k] = Wide{parts[2 * k]} + parts[2 * k + 1];
    clean_basis_table(factor.table);
  });
  require_sound(covered == whole.factors, "a factor of a basis");
  basis = std::make_shared<const Basis>(shape, std::move(name), std::move(factors));
}

void copy_elements(const MeshData &from, MeshData &to) {
  Index corner = 0;
  for (auto first = from.shapes.begin(); first != from.shapes.end();) {
    const Shape shape = *first;
    require_sound(is_element_shape(shape), "the shape of an element");
    const auto last = std::find_if(first, from.shapes.end(), [&](Shape other) { return other != shape; });
    const Index end = corner + (last - first) * reference(shape).corner_count();
    require_sound(end <= length(from.corners), "the list of vertices");
    ElementBatch batch(to, shape, false, last - first);
    for (; corner < end; corner += batch.corner_count())
      std::copy_n(&from.corners[corner], batch.corner_count(), batch.next());
    batch.flush();
    first = last;
  }
  require_sound(corner == length(from.corners), "the list of vertices");
}

void copy_geometry(const MeshData &from, MeshData &to) {
  require_sound(from.system <= CoordinateSystem::oblate, "the coordinate system");
  set_coordinate_system(to, from.system, from.focus);
  Index left = length(from.curved_coefficients);
  for (Id e = 0; e < length(from.curving); ++e) {
    const auto [basis, start] = from.curving[e];
    if (basis == no_id) continue;
    require_sound(basis >= 0 && basis < length(from.curved_bases), "the basis of a curved element");
    const Index size = Index{from.curved_bases[basis]->size()} * from.space_dimension;
    left -= size;
    require_sound(left >= 0 && start >= 0 && start <= length(from.curved_coefficients) - size,
                  "a curved element");
    set_geometry(to, from.curved_bases[basis], {&e, 1},
                 std::span(from.curved_coefficients).subspan(start, size));
  }
}

bool is_face(const MeshData &mesh, const Face &face) noexcept {
  return face.element >= 0 && face.element < length(mesh.shapes) && face.local >= 0 &&
         face.local < length(reference(mesh.shapes[face.element]).faces());
}

void copy_joins(MeshData &from, MeshData &to) {
  set_join_touching(to, from.join_touching);
  for (const PeriodicLink &link : from.file_links) {
    const auto exists = [&](const std::array<Id, 2> &pair) { return all_between(pair, 0, to.vertex_count); };
    require_sound(link.dimension >= 0 && link.dimension <= 3 && std::ranges::all_of(link.pairs, exists),
                  "a periodic link");
  }
  to.file_links = std::move(from.file_links);
  for (const Periodicity &motion : from.periodic) add_periodicity(to, motion);
  declare_interfaces(to, from.declared);
  if (!from.known) return;
  for (const Interface &join : from.known->joins) {
    const bool periodic = join.kind == Interface::Kind::periodic;
    require_sound(is_face(to, join.a) && is_face(to, join.b) && join.kind <= Interface::Kind::declared &&
                      join.fit <= Interface::Fit::overlapping && join.periodicity >= (periodic ? 0 : no_id) &&
                      join.periodicity < length(to.periodic) &&
                      determinant(join.map, element_dimension(to) - 1) != 0,
                  "an interface");
  }
  to.known = std::move(from.known);
}

void check_ancestry(const Ancestry &ancestry, const MeshData &mesh) {
  const Index count = ancestry.parent.empty() ? 0 : length(mesh.shapes);
  bool sound = length(ancestry.parent) == count && length(ancestry.child) == count &&
               all_between(ancestry.parent, 0, count);
  for (Index e = 0; sound && e < count; ++e) sound = ancestry.child[e] <= 1 << element_dimension(mesh);
  for (const Midpoint &midpoint : ancestry.midpoints) {
    sound = sound && all_between(midpoint.of, no_id, mesh.vertex_count) && midpoint.vertex >= 0 &&
            midpoint.vertex < mesh.vertex_count;
  }
  require_sound(sound, "the record of refinement");
}

MeshPointer read_mesh(ArchiveReader &in) {
  const Index vertex_count = in.backed_count();
  MeshData given;
  in.records(given.curved_bases, read_basis);
  mesh_record(in, given);

  MeshData data = mesh_of_vertices(given.space_dimension, vertex_count, given.coordinates);
  copy_elements(given, data);
  copy_geometry(given, data);
  GroupIndex groups(data);
  for (const Group &group : given.groups) {
    if (group.of_faces) {
      groups.add_faces(group.name, group.faces);
    } else {
      groups.add_elements(group.name, group.elements);
    }
  }
  copy_joins(given, data);
  check_ancestry(given.ancestry, data);
  data.ancestry = std::move(given.ancestry);
  data.warnings = std::move(given.warnings);
  return std::make_shared<const Mesh>(std::move(data));
}

}  // namespace

void write_space(ArchiveWriter &out, const Space &space) {
  const MeshData &mesh = space.mesh().data();
  out.backed_count(mesh.vertex_count);
  out.records(mesh.curved_bases, write_basis);
  mesh_record(out, mesh);
  out.records(space.data().bases, write_basis);
  out(space.data().components, space.data().basis_of);
  out.records(space.data().rules, rule_record);
}

SpacePointer read_space(ArchiveReader &in) {
  SpaceData data(read_mesh(in));
  const Index elements = data.mesh->element_count();
  in.records(data.bases, read_basis);
  in(data.components);
  require_sound(data.components >= 1 && data.components <= max_components, "the number of components");
  const auto basis_of = in.next<Array<Id>>();
  require_sound(length(basis_of) == elements && all_between(basis_of, 0, length(data.bases)),
                "the basis of an element");
  for (Index e = 0; e < elements; ++e) data.assign(e, basis_of[e]);
  std::vector<ContinuityRule> rules;
  in.records(rules, rule_record);
  for (ContinuityRule &rule : rules) {
    require_sound(!rule.between || all_between(*rule.between, 0, elements), "a rule of continuity");
    data.add_rule(std::move(rule));
  }
  return std::make_shared<const Space>(std::move(data));
}

}  // namespace ensmap
