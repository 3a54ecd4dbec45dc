// The "mesh" of a model file.
#include <algorithm>
#include <functional>
#include <map>
#include <numeric>

#include "io/ex/document.hpp"
#include "io/formats.hpp"
#include "io/mesh_filling.hpp"
#include "io/model/model_file.hpp"
#include "io/text/limits.hpp"
#include "io/text/text_file.hpp"
#include "mesh/refine/refinement.hpp"

namespace ensmap {
namespace {

void require_few_enough(Json request, double elements) {
  if (elements <= max_generated) return;
  request.fail_as(ENSMAP_ERROR_LIMIT, cat("there would be more than ", max_generated,
                                          " elements, the limit for those that a model generates."));
}

std::vector<Id> chosen_elements(Json rule, const MeshData &data) {
  if (auto listed = json_elements(rule, data)) return std::move(*listed);
  std::vector<Id> all(data.shapes.size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

/// The fewest elements that the rounds of "refine" can leave, from the words alone. `groups` tell the sizes
/// of those that are known. Fails if that is too many.
Index fewest_after_refining(Json mesh, Index elements, int dimension, std::span<const Group> groups) {
  const std::optional<Json> rounds = mesh.find("refine");
  if (!rounds) return elements;
  if (rounds->size() > max_refinement_rounds)
    rounds->fail_as(ENSMAP_ERROR_LIMIT, cat("there are ", rounds->size(), " rounds, but the limit is ",
                                            max_refinement_rounds, "."));
  std::map<std::string_view, Index> sizes;
  for (const Group &group : groups) sizes[group.name] = length(group.elements);
  for (const Json round : *rounds) {
    round.allow_keys({"elements", "group"});
    const std::optional<Json> name = round.find("group");
    const auto group = name && name->is_text() ? sizes.find(name->text()) : sizes.end();
    if (round.members().empty()) {
      elements <<= dimension;
      for (auto &known : sizes) known.second <<= dimension;
    } else if (group != sizes.end()) {
      elements += (group->second << dimension) - group->second;
      group->second <<= dimension;
    }
    require_few_enough(round, static_cast<double>(elements));
  }
  return elements;
}

/// What the model chooses of an EX file, if anything.
std::optional<ex::Selection> json_selection(Json mesh) {
  std::optional<ex::Selection> selection;
  for (const char *key : {"region", "dimension", "coordinates"}) {
    if (!mesh.find(key)) continue;
    if (!mesh.find("file")) mesh.at(key).fail("this key needs an EX \"file\".");
    selection.emplace();
  }
  if (!selection) return selection;
  if (const auto region = mesh.find("region")) selection->region = region->text();
  if (const auto dimension = mesh.find("dimension"))
    selection->dimension = static_cast<int>(dimension->integer(1, 3));
  if (const auto coordinates = mesh.find("coordinates")) selection->coordinates = coordinates->text();
  return selection;
}

MeshData mesh_from_file(Json file, const std::optional<ex::Selection> &selection) {
  std::string path = path_beside(file.document().name(), file.text());
  return file.with_path(
      [&] { return parse_mesh_file(read_bytes(path), path, selection ? &*selection : nullptr); });
}

std::vector<Index> grid_cells(Json grid) {
  grid.allow_keys({"cells", "min", "max"});
  std::vector<Index> cells;
  for (const Json count : grid.at("cells")) cells.push_back(count.integer(1, max_count));
  if (cells.empty() || cells.size() > 3)
    grid.at("cells").fail("a grid has 1 to 3 directions, not ", cells.size(), ".");
  require_few_enough(grid, std::accumulate(cells.begin(), cells.end(), 1.0, std::multiplies<double>()));
  return cells;
}

MeshData mesh_from_grid(Json grid) {
  const std::vector<Index> cells = grid_cells(grid);
  const auto bound = [&](const char *key, double fallback) {
    const std::optional<Json> list = grid.find(key);
    return list ? json_point(*list, static_cast<int>(cells.size())) : Point{fallback, fallback, fallback};
  };
  const Point low = bound("min", 0);
  const Point high = bound("max", 1);
  return grid.with_path([&] { return grid_mesh(cells, low, high); });
}

MeshData mesh_from_vertices(Json vertices) {
  if (vertices.is_number()) return mesh_of_vertices(0, vertices.integer(1, max_generated), {});
  const Index count = vertices.size();
  if (count == 0) vertices.fail("the list is empty.");
  const Index dimension = (*vertices.begin()).size();
  if (dimension < 1 || dimension > 3)
    (*vertices.begin()).fail("a vertex has 1 to 3 coordinates, not ", dimension, ".");
  Array<double> coordinates;
  coordinates.reserve(count * dimension);
  for (const Json vertex : vertices) {
    for (const double coordinate : vertex.numbers(dimension, "coordinates"))
      coordinates.push_back(coordinate);
  }
  return vertices.with_path([&] { return mesh_of_vertices(dimension, count, coordinates); });
}

void add_json_block(Json block, MeshData &data) {
  block.allow_keys({"shape", "vertices"});
  const int code = 1 + block.at("shape").choice({"line", "triangle", "quadrilateral", "tetrahedron",
                                                 "hexahedron", "wedge", "pyramid"});
  const bool pyramid = code == ENSMAP_SHAPE_PYRAMID;
  const Shape shape = pyramid ? Shape::hexahedron : static_cast<Shape>(code);
  const Json elements = block.at("vertices");
  const int corners = pyramid ? 5 : reference(shape).corner_count();
  const auto last = static_cast<double>(data.vertex_count);
  ElementBatch batch(data, shape, pyramid, elements.most_rows(corners));
  for (const Json element : elements) {
    const std::span numbers = element.numbers(corners, "vertices");
    Index *vertex = block.with_path([&] { return batch.next(); });
    for (const double number : numbers) {
      const Index whole = number >= 1 && number <= last ? static_cast<Index>(number) : -1;
      if (whole < 0 || static_cast<double>(whole) != number)
        static_cast<void>(element.indices(data.vertex_count, "vertex"));
      *vertex++ = whole - 1;
    }
  }
  block.with_path([&] { batch.flush(); });
}

/// [element, face]
Face json_face(Json pair, const MeshData &data) {
  pair.require_size(2, "items, an element and its face,");
  Json::Iterator item = pair.begin();
  const Id element = (*item).index(length(data.shapes), "element");
  ++item;
  return {element, (*item).index(length(reference(data.shapes[element]).faces()), "face")};
}

void add_json_group(std::string_view name, Json group, const MeshData &data, GroupIndex &groups) {
  group.allow_keys({"elements", "faces", "element_faces"});
  group.require_one_of({"elements", "faces", "element_faces"}, true);
  if (const auto list = group.find("elements")) {
    const std::vector<Id> elements = list->indices(length(data.shapes), "element");
    group.with_path([&] { groups.add_elements(name, elements); });
    return;
  }
  std::vector<Face> faces;
  if (const auto list = group.find("element_faces")) {
    for (const Json pair : *list) faces.push_back(json_face(pair, data));
  }
  group.with_path([&] { groups.add_faces(name, faces); });
  if (const auto list = group.find("faces")) {
    for (const Json face : *list) {
      const std::vector<Id> vertices = face.indices(data.vertex_count, "vertex");
      face.with_path([&] { groups.add_faces(name, length(vertices), vertices); });
    }
  }
}

void add_json_geometry(Json rule, const Registry &registry, MeshData &data) {
  rule.allow_keys({"use", "elements", "group", "coefficients"});
  const std::vector<Id> elements = chosen_elements(rule, data);
  const Json use = rule.at("use");
  const std::string_view name = use.text();
  const Json lists = rule.at("coefficients");
  lists.require_size(length(elements), "lists, one for each element,");
  const Id *element = elements.data();
  std::vector<double> coefficients;
  for (const Json list : lists) {
    const BasisPointer basis = use.with_path([&] { return registry.find(name, data.shapes[*element]); });
    list.require_size(basis->size(), "points, one for each function,");
    coefficients.clear();
    for (const Json item : list) {
      const Point point = json_point(item, data.space_dimension);
      coefficients.insert(coefficients.end(), point.begin(), point.begin() + data.space_dimension);
    }
    list.with_path([&] { set_geometry(data, basis, {element, 1}, coefficients); });
    ++element;
  }
}

void set_json_system(Json mesh, MeshData &data) {
  const std::optional<Json> name = mesh.find("coordinate_system");
  const std::optional<Json> focus = mesh.find("focus");
  const auto system = static_cast<CoordinateSystem>(
      name ? name->choice({"cartesian", "cylindrical", "spherical", "prolate", "oblate"}) : 0);
  if (focus && system < CoordinateSystem::prolate)
    focus->fail("a focus needs a \"prolate\" or \"oblate\" coordinate_system.");
  const double distance = focus ? focus->number() : 1;
  if (name) name->with_path([&] { set_coordinate_system(data, system, distance); });
}

void add_json_periodicity(Json rule, MeshData &data) {
  rule.allow_keys({"translation", "rotation", "vector", "from"});
  Periodicity motion;
  if (const auto vector = rule.find("vector")) motion.turns_components = vector->boolean();
  if (const auto from = rule.find("from")) {
    rule.allow_keys({"from", "vector"});
    static_cast<void>(from->choice({"file"}));
    rule.with_path([&] { use_file_periodicity(data, motion.turns_components); });
    return;
  }
  if (const auto translation = rule.find("translation"))
    motion.translation = json_point(*translation, data.space_dimension);
  if (const auto rotation = rule.find("rotation")) {
    const auto size = static_cast<int>(rotation->size() == 3 ? 3 : data.space_dimension);
    rotation->require_size(size, "rows");
    Point *next = motion.rotation.data();
    for (const Json row : *rotation) *next++ = json_point(row, size);
    for (int i = data.space_dimension; i < size; ++i) {
      if (motion.rotation[i][i] != 1) rotation->require_size(data.space_dimension, "rows");
    }
  }
  rule.with_path([&] { add_periodicity(data, motion); });
}

void declare_json_interfaces(Json list, MeshData &data) {
  const int size = element_dimension(data) - 1;
  for (const Json rule : list) {
    rule.allow_keys({"a", "b", "origin", "axes"});
    DeclaredInterface interface = {json_face(rule.at("a"), data), json_face(rule.at("b"), data), {}};
    for (int i = 0; i < size; ++i) interface.map.axes[i][i] = 1;
    if (const auto origin = rule.find("origin")) {
      std::copy_n(json_point(*origin, size).begin(), size, interface.map.origin.begin());
    }
    if (const auto axes = rule.find("axes")) {
      axes->require_size(size, "axes");
      auto *next = interface.map.axes.data();
      for (const Json axis : *axes) std::copy_n(json_point(axis, size).begin(), size, next++->begin());
    }
    rule.with_path([&] { declare_interfaces(data, {&interface, 1}); });
  }
}

void add_json_joins(Json mesh, MeshData &data) {
  if (const auto join = mesh.find("join")) {
    const bool touching = join->choice({"shared", "touching"}) == 1;
    join->with_path([&] { set_join_touching(data, touching); });
  }
  if (const auto periodic = mesh.find("periodic"); periodic && periodic->is_text()) {
    static_cast<void>(periodic->choice({"file"}));
    periodic->with_path([&] { use_file_periodicity(data); });
  } else if (periodic) {
    for (const Json rule : *periodic) add_json_periodicity(rule, data);
  }
  if (const auto interfaces = mesh.find("interfaces")) declare_json_interfaces(*interfaces, data);
}

}  // namespace

MeshData ModelFile::mesh_data() const {
  const Json mesh = document_.root().at("mesh");
  mesh.allow_keys({"file", "grid", "vertices", "elements", "groups", "geometry", "coordinate_system", "focus",
                   "join", "periodic", "interfaces", "refine", "region", "dimension", "coordinates"});
  mesh.require_one_of({"file", "grid", "vertices"}, true);
  mesh.require_one_of({"file", "grid", "elements"}, true);
  const std::optional<ex::Selection> selection = json_selection(mesh);
  MeshData data;
  if (const auto file = mesh.find("file")) {
    data = mesh_from_file(*file, selection);
  } else if (const auto grid = mesh.find("grid")) {
    const std::vector<Index> cells = grid_cells(*grid);
    const Index count = std::accumulate(cells.begin(), cells.end(), Index{1}, std::multiplies<>());
    require_few_parameters(
        fewest_after_refining(mesh, count, static_cast<int>(cells.size()), {}),
        std::array{Shape::line, Shape::quadrilateral, Shape::hexahedron}[cells.size() - 1]);
    data = mesh_from_grid(*grid);
  } else {
    data = mesh_from_vertices(mesh.at("vertices"));
    for (const Json block : mesh.at("elements")) add_json_block(block, data);
    if (data.shapes.empty()) mesh.at("elements").fail("the mesh has no elements.");
  }
  if (const auto groups = mesh.find("groups")) {
    GroupIndex index(data);
    for (const auto &[name, group] : groups->members()) add_json_group(name, group, data, index);
  }
  if (const auto geometry = mesh.find("geometry")) {
    for (const Json rule : *geometry) add_json_geometry(rule, registry_, data);
  }
  set_json_system(mesh, data);
  add_json_joins(mesh, data);
  return data;
}

bool ModelFile::refines() const { return document_.root().at("mesh").find("refine").has_value(); }

MeshPointer ModelFile::mesh() const {
  const Json description = document_.root().at("mesh");
  MeshData data = mesh_data();
  MeshPointer result = description.with_path([&] { return std::make_shared<const Mesh>(std::move(data)); });
  if (!refines()) return result;
  const int dimension = result->dimension();
  const Index fewest =
      fewest_after_refining(description, result->element_count(), dimension, result->data().groups);
  const Array<Shape> &shapes = result->data().shapes;
  if (std::ranges::count(shapes, shapes[0]) == length(shapes)) require_few_parameters(fewest, shapes[0]);
  for (const Json round : description.at("refine")) {
    const std::vector<Id> marked = chosen_elements(round, result->data());
    require_few_enough(
        round, static_cast<double>(result->element_count() + (length(marked) << dimension) - length(marked)));
    result = round.with_path([&] { return refine(*result, marked); });
  }
  return result;
}

}  // namespace ensmap
