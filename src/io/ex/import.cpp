#include "io/ex/import.hpp"

#include <algorithm>
#include <cmath>

#include "io/ex/element_map.hpp"
#include "io/ex/install.hpp"
#include "io/text/text_file.hpp"
#include "linalg/sparse/sparse_algebra.hpp"

namespace ensmap::ex {
namespace {

/// Chooses Zinc's basis for each of ours, once.
class BasisChooser {
 public:
  const ZincBasis &choose(const FileShape &shape, const Basis &basis, Index element,
                          std::string_view subject) {
    const ZincBasis *&chosen = chosen_[{shape, &basis}];
    if (chosen == nullptr) chosen = bases.holding(shape, basis);
    if (chosen == nullptr) {
      fail(ENSMAP_ERROR_UNSUPPORTED, "in element ", label(element), " ", subject, " has the basis ",
           basis.name(), ", of degree ", basis.space().highest_degree(),
           ", but Zinc has none above degree 3. Convert it to a cubic basis first, which approximates it.");
    }
    return *chosen;
  }

  ZincBases bases;

 private:
  std::map<std::pair<FileShape, const Basis *>, const ZincBasis *> chosen_;
};

std::vector<std::string> component_names(const FieldInfo &info, int count) {
  constexpr std::array<std::array<const char *, 3>, 5> axes = {{{"x", "y", "z"},
                                                                {"r", "theta", "z"},
                                                                {"r", "theta", "phi"},
                                                                {"lambda", "mu", "theta"},
                                                                {"lambda", "mu", "theta"}}};
  constexpr std::array angles = {"fibre angle", "imbrication angle", "sheet angle"};
  std::vector<std::string> names;
  for (int c = 0; c < count; ++c) {
    if (info.role == ENSMAP_EX_ROLE_FIELD) {
      names.push_back(cat(c + 1));
    } else {
      names.emplace_back(info.fibre ? angles[c] : axes[static_cast<int>(info.system)][c]);
    }
  }
  return names;
}

/// Zinc keeps groups as fields, so they cannot share a name.
void require_free(const std::unordered_map<std::string, Id> &taken, const std::string &name) {
  if (taken.contains(name))
    fail(ENSMAP_ERROR_NAME, "a field and a group would both be named ", excerpt(name),
         ", which Zinc does not allow.");
}

/// Lists a face in its element, and returns its identifier. Both sides of a shared face have the same.
Id list_face(Region &region, const HostMesh &host, const Face &face, std::map<Id, Id> &identifiers) {
  ElementSet &set = region.mesh(host.dimension);
  ElementSet &faces = region.mesh(host.dimension - 1);
  Element &element = set.elements[host.elements[face.element]];
  if (element.faces < 0) {
    element.faces = length(set.faces);
    set.faces.resize(set.faces.size() + element.shape.face_count(), no_id);
  }
  const Id number = host.mesh.parts(host.dimension - 1)(face.element, face.local);
  Id &listed = set.faces[element.faces + face.local];
  if (listed != no_id) return listed;
  const FileShape shape = element.shape.face_shape(face.local);
  const auto known = identifiers.find(number);
  if (number != no_id && known != identifiers.end() &&
      faces.elements[faces.numbering.find(known->second)].shape == shape) {
    return listed = known->second;
  }
  listed = identifiers[number] = faces.numbering.next_identifier();
  faces.mention(listed, shape);
  return listed;
}

void add_groups(Region &region, const HostMesh &host, Id first_node) {
  std::map<Id, Id> face_identifiers;
  for (const Group &group : host.mesh.data().groups) {
    require_free(region.field_numbers, group.name);
    std::array<IdentifierRanges, 5> &sets = region.groups[region.add_group(group.name)].sets;
    for (const Id element : group.elements) extend(sets[host.dimension], element + 1);
    for (const Face &face : group.faces) {
      extend(sets[host.dimension - 1], host.dimension == 1
                                           ? first_node + host.mesh.corners(face.element)[face.local]
                                           : list_face(region, host, face, face_identifiers));
    }
  }
}

/// Adds the elements, a node for each vertex, and the groups.
HostMesh add_topology(Region &region, const Mesh &mesh) {
  HostMesh host = {mesh, mesh.dimension(), {}, {}};
  const Id first_node = region.nodes.numbering.next_identifier();
  std::vector<Id> node_of;
  for (Index vertex = 0; vertex < mesh.data().vertex_count; ++vertex) {
    node_of.push_back(region.nodes.add(region.nodes.numbering.next_identifier()));
  }
  ElementSet &set = region.mesh(host.dimension);
  for (Id element = 0; element < mesh.element_count(); ++element) {
    host.elements.push_back(set.mention(element + 1, FileShape::of(mesh.shape(element))));
    set.elements.back().shape_given = true;
    const std::vector<Point> &corners = reference(mesh.shape(element)).corners;
    for (Index k = 0; k < length(corners); ++k)
      host.node_at[{mesh, element, corners[k]}] = node_of[mesh.corners(element)[k]];
  }
  add_groups(region, host, first_node);
  return host;
}

/// Notes where the nodes of the document's coordinates lie, and fails if its corners are not the mesh's.
void find_nodes(const Document &document, const MeshChoice &choice, HostMesh &host) {
  const Region &region = document.region();
  const ElementSet &set = region.mesh(host.dimension);
  ZincBases bases;
  for (Index k = 0; k < length(host.elements); ++k) {
    const Id element = host.elements[k];
    const ComponentUse use = {
        document, region, host.dimension, element, choice.field, 0, set.find(element, choice.field)};
    const ZincBasis &basis = bases.get(set.elements[element].shape, use.stencil().basis);
    const std::vector<StencilTerm> &terms = use.stencil().terms;
    const bool has_corners = std::count(basis.file.family.begin(), basis.file.family.begin() + host.dimension,
                                        Family::constant) == 0;
    for (const StencilTerm &term : terms) {
      const bool alone =
          std::ranges::equal_range(terms, term.function, {}, &StencilTerm::function).size() == 1;
      if (!alone || !has_corners || basis.tags[term.function].label() != 0) continue;
      const Id node = use.resolve(term).node;
      const Site site(host.mesh, k, basis.nodes[term.function]);
      Id &known = host.node_at[site];
      if (known == no_id) known = node;
      if (known == node || site.vertex() == no_id || !term.scales.empty() ||
          std::ranges::count(reference(host.mesh.shape(k)).corners, basis.nodes[term.function]) == 0) {
        continue;
      }
      fail(ENSMAP_ERROR_VALUE, "vertex ", label(site.vertex()), " of the field's mesh is both node ",
           region.nodes.numbering.identifier(known), " and node ", use.node(term.node),
           " of the document, so the meshes differ.");
    }
  }
}

/// The document's elements, which must be those of the mesh.
HostMesh existing_host(const Document &document, const Mesh &mesh) {
  MeshChoice choice = try_choose_mesh(document);
  const bool described = choice.dimension > 0;
  if (!described)
    choice = {mesh.dimension(), no_id, false, document.region().mesh(mesh.dimension()).numbering.sorted()};
  if (choice.dimension != mesh.dimension() || length(choice.elements) != mesh.element_count()) {
    fail(ENSMAP_ERROR_VALUE, "the field's mesh has ", mesh.element_count(), " elements of dimension ",
         mesh.dimension(), ", but the document's has ", choice.elements.size(), " of dimension ",
         choice.dimension, ". Add the field to a new document.");
  }
  HostMesh host = {mesh, choice.dimension, choice.elements, {}};
  const ElementSet &set = document.region().mesh(host.dimension);
  for (Index k = 0; k < mesh.element_count(); ++k) {
    const Shape shape = set.elements[host.elements[k]].shape.shape();
    if (shape == mesh.shape(k)) continue;
    fail(ENSMAP_ERROR_VALUE, "element ", label(k), " of the field's mesh is a ",
         reference(mesh.shape(k)).name, ", but element ", set.numbering.identifier(host.elements[k]),
         " of the document is a ", reference(shape).name, ".");
  }
  if (described) find_nodes(document, choice, host);
  return host;
}

/// The coefficients of an element's geometry, function after function, and their basis.
const Basis &geometry_of(const Mesh &mesh, Index element, ZincBases &bases,
                         std::vector<double> &coefficients) {
  const MeshData &data = mesh.data();
  const int n = data.space_dimension;
  if (!data.curving.empty() && data.curving[element].basis != no_id) {
    const Basis &basis = *data.curved_bases[data.curving[element].basis];
    const double *first = &data.curved_coefficients[data.curving[element].start];
    coefficients.assign(first, first + Index{basis.size()} * n);
    return basis;
  }
  const FileShape shape = FileShape::of(mesh.shape(element));
  FileBasis linear = {shape.dimension, {}};
  for (int i = 0; i < shape.dimension; ++i)
    linear.family[i] = (shape.simplex >> i & 1) != 0 ? Family::linear_simplex : Family::linear;
  const ZincBasis &zinc = bases.get(shape, linear);
  coefficients.resize(zinc.tags.size() * n);
  for (Index corner = 0; corner < length(zinc.tags); ++corner) {
    const Index function = place_of_largest(zinc.at_corners.row(corner));
    std::copy_n(&data.coordinates[Index{mesh.corners(element)[corner]} * n], n, &coefficients[function * n]);
  }
  return *zinc.basis;
}

/// A mesh keeps its geometry element by element. Equal parameters at one site become one node parameter.
void add_geometry(Region &region, HostMesh &host) {
  const Mesh &mesh = host.mesh;
  const int n = mesh.space_dimension();
  if (n == 0) return;
  BasisChooser chooser;
  std::vector<const ZincBasis *> bases;
  std::vector<ComponentRows> components(n);
  std::array<SiteTable, label_names.size()> latest_at;  // A column, for each label and site.
  std::vector<Id> earlier;                              // For each column, the one before it there.
  std::vector<double> coefficients;
  for (Index element = 0; element < mesh.element_count(); ++element) {
    const Basis &own = geometry_of(mesh, element, chooser.bases, coefficients);
    const ZincBasis &zinc =
        *bases.emplace_back(&chooser.choose(FileShape::of(own.shape()), own, element, "the geometry"));
    const Matrix<double> &matrix = chooser.bases.converter(own, zinc);
    const double tolerance = parameter_rounding * largest(coefficients);
    for (Index k = 0; k < matrix.rows(); ++k) {
      Point value{};
      for (Index j = 0; j < matrix.columns(); ++j) {
        for (int c = 0; c < n && matrix(k, j) != 0; ++c) value[c] += matrix(k, j) * coefficients[j * n + c];
      }
      const auto differs = [&](Id column) {
        double difference = 0;
        for (int c = 0; c < n; ++c)
          difference = std::max(difference, std::abs(components[c].values[column] - value[c]));
        return difference > tolerance;
      };
      Id &latest = latest_at[zinc.tags[k].label()][{mesh, element, zinc.nodes[k]}];
      Id same = latest;
      while (same != no_id && differs(same)) same = earlier[same];
      if (same == no_id) {
        same = static_cast<Id>(earlier.size());
        earlier.push_back(std::exchange(latest, same));
        for (int c = 0; c < n; ++c) components[c].values.push_back(value[c]);
      }
      for (ComponentRows &component : components) {
        component.rows.push(same, 1);
        component.rows.end_row();
      }
    }
  }
  FieldInfo info;
  info.name = "coordinates";
  info.role = ENSMAP_EX_ROLE_COORDINATE;
  info.system = mesh.data().system;
  info.focus = mesh.data().focus;
  info.components = component_names(info, n);
  require_free(region.group_numbers, info.name);
  install(region, host, std::move(info), bases, components);
}

/// One component of the space, converted to Zinc's functions. The column after the map's own is for u_c.
SparseMatrix converted_rows(const Field &field, int component, std::span<const ZincBasis *const> bases,
                            ZincBases &cache) {
  const Space &space = field.space();
  const SparseMap &map = field.map()->sparse();
  SparseMatrix rows;
  rows.columns = map.columns() + 1;
  RowSum sum;
  const Id constant = static_cast<Id>(map.columns());
  std::map<const Matrix<double> *, SparseMatrix> converters;
  rows.start.reserve(map.rows() / space.components() + 1);
  rows.index.reserve(map.rows() / space.components());
  rows.value.reserve(map.rows() / space.components());
  for (Index element = 0; element < length(bases); ++element) {
    const Matrix<double> &dense = cache.converter(space.basis(element), *bases[element]);
    SparseMatrix &matrix = converters[&dense];
    if (matrix.rows() == 0) matrix = without_zeros(dense);
    const Index before = rows.entries();
    for (Index k = 0; k < matrix.rows(); ++k) {
      add_product(matrix, k, map, sum, {space.row(element, 0, component), space.components()});
      if (const double offset = sum.take_constant().value; field.with_offset()) sum.add(constant, offset);
      sum.end_row(rows);
    }
    if (rows.entries() > before) continue;
    // Zinc needs a node in every element, so a field that is 0 there is 0 times the constant.
    rows.push(constant, 0);
    ++rows.start.back();
  }
  return rows;
}

/// Leaves out the columns that are not used, and takes the values of the rest from one column of the field.
ComponentRows with_values(SparseMatrix rows, const Field &field, int field_column, std::vector<int> &uses) {
  std::vector<Id> place(rows.columns, no_id);
  for (const Id column : rows.index) place[column] = 0;
  std::vector<Id> used;
  for (Id column = 0; column < rows.columns; ++column) {
    if (place[column] == no_id) continue;
    place[column] = static_cast<Id>(used.size());
    used.push_back(column);
  }
  const Index last = rows.columns - 1;
  ComponentRows result = {std::move(rows), {}, used.back() == last};
  result.values.reserve(used.size());
  for (Id &column : result.rows.index) column = place[column];
  for (const Id column : used) {
    const bool constant = column == last;
    result.values.push_back(constant ? 1 : field.ensemble()[Index{column} * field.columns() + field_column]);
    if (!constant && field_column == 0) ++uses[column];
  }
  return result;
}

void check_declaration(const Region &region, const FieldInfo &info, int components) {
  if (info.name.empty() || info.name != trimmed(info.name) ||
      info.name.find_first_of(",\n\r") != std::string::npos) {
    fail(ENSMAP_ERROR_VALUE, "the name ", excerpt(info.name),
         " cannot stand in an EX file. It must not be empty, start or end with a blank, or hold a comma or "
         "line break.");
  }
  if (components > 3 && (info.role != ENSMAP_EX_ROLE_FIELD || info.system != CoordinateSystem::cartesian)) {
    fail(ENSMAP_ERROR_VALUE, "a position or fibre field has up to 3 components, but this field has ",
         components, ".");
  }
  require_free(region.group_numbers, info.name);
}

}  // namespace

void add_mesh(Document &document, const Mesh &mesh) {
  Region &region = document.regions[document.selected()];
  if (region.has_elements())
    fail(ENSMAP_ERROR_STATE, "the region ", excerpt(region.path),
         " has elements already. Add the mesh to a new document.");
  HostMesh host = add_topology(region, mesh);
  add_geometry(region, host);
}

void add_field(Document &document, FieldInfo info, const Field &field) {
  Region &region = document.regions[document.selected()];
  const bool fresh = !region.has_elements();
  HostMesh host = fresh ? add_topology(region, field.mesh()) : existing_host(document, field.mesh());
  check_declaration(region, info, field.components());
  if (fresh && info.name != "coordinates") add_geometry(region, host);

  BasisChooser chooser;
  std::vector<const ZincBasis *> bases;
  for (Index element = 0; element < length(host.elements); ++element) {
    const FileShape &shape = region.mesh(host.dimension).elements[host.elements[element]].shape;
    bases.push_back(&chooser.choose(shape, field.space().basis(element), element, "the field"));
  }
  std::vector<ComponentRows> components;
  std::vector<int> uses(field.map()->columns());
  for (int c = 0; c < field.space().components(); ++c) {
    SparseMatrix rows = converted_rows(field, c, bases, chooser.bases);
    for (int column = 0; column + 1 < field.columns(); ++column)
      components.push_back(with_values(rows, field, column, uses));
    components.push_back(with_values(std::move(rows), field, field.columns() - 1, uses));
  }
  if (const Index coupled = std::ranges::count_if(uses, [](int count) { return count > 1; }); coupled > 0) {
    warn(document.warnings, cat(coupled, " parameters of ", excerpt(info.name),
                                " act on several components, which EX cannot say. Each component gets its "
                                "own copy: the values are right, but the copies are not tied together."));
  }
  info.components = component_names(info, field.components());
  install(region, host, std::move(info), bases, components);
}

}  // namespace ensmap::ex
