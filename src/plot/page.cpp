#include "plot/page.hpp"

#include <utility>

#include "core/error.hpp"
#include "io/text/output_file.hpp"
#include "linalg/sparse/sparse_algebra.hpp"
#include "mesh/geometry/geometry.hpp"

namespace ensmap::plot {
namespace {

constexpr double page_margin = 10;
constexpr double title_height = 26;
/// In a mesh of more elements, a basis function is shown with its surroundings alone.
constexpr Index most_around_function = 300;

bool is_graph(const Mesh &mesh) {
  require_coordinates(mesh.data(), "a picture");
  return mesh.space_dimension() == 1;
}

/// An ensemble basis function, in its largest component.
Series function_series(const MapPointer &map, Id parameter) {
  FieldPointer field = basis_function(map, parameter);
  const auto component =
      static_cast<int>(place_of_largest(field->element_parameters()) % field->components());
  const bool named = parameter < length(map->parameter_names) && !map->parameter_names[parameter].empty();
  return {std::move(field), component, named ? map->parameter_names[parameter] : cat("U", label(parameter))};
}

/// Some elements, and two layers of those that touch them.
std::vector<Id> neighbourhood(const Mesh &mesh, std::vector<Id> elements) {
  std::vector<bool> reached(mesh.data().vertex_count);
  for (int layer = 0; layer < 2; ++layer) {
    for (const Id e : std::exchange(elements, {})) {
      for (const Id vertex : mesh.corners(e)) reached[vertex] = true;
    }
    for (Id e = 0; e < mesh.element_count(); ++e) {
      if (std::ranges::any_of(mesh.corners(e), [&](Id vertex) { return reached[vertex]; }))
        elements.push_back(e);
    }
  }
  return elements;
}

}  // namespace

void Page::add(PanelPointer panel, std::string title) {
  panel->title = std::move(title);
  panels_.push_back(std::move(panel));
}

void Page::add_field(const FieldPointer &field, int component, std::string title) {
  const Series series = {field, component, {}};
  add(is_graph(field->mesh()) ? graph_panel({&series, 1})
                              : scene_panel({.space = &field->space(), .values = &series}, view),
      std::move(title));
}

void Page::add_shape(const Field &field, std::string title) {
  if (field.components() < 2 || field.components() > 3) {
    fail(ENSMAP_ERROR_VALUE, "a shape needs 2 or 3 components as its coordinates, but the field has ",
         field.components(), ".");
  }
  add(scene_panel({.space = &field.space(), .shape = &field}, view), std::move(title));
}

void Page::add_space(const Space &space, std::string title) {
  require_coordinates(space.mesh().data(), "a picture");
  add(scene_panel({.space = &space, .shows_degree = true}, view), std::move(title));
}

void Page::add_basis_functions(const MapPointer &map, std::span<const Id> parameters,
                               const std::string &title) {
  std::vector<Series> functions;
  for (const Id parameter : parameters) functions.push_back(function_series(map, parameter));
  if (is_graph(map->space->mesh())) {
    add(graph_panel(functions), title.empty() && functions.size() == 1 ? functions[0].name : title);
    return;
  }
  std::vector<PanelPointer> made;
  const Mesh &mesh = map->space->mesh();
  const bool zooms = mesh.dimension() < 3 && mesh.element_count() > most_around_function;
  for (Index k = 0; k < length(functions); ++k) {
    const Series &function = functions[k];
    const std::vector<Id> shown =
        zooms ? neighbourhood(mesh, support(map, parameters[k])) : std::vector<Id>();
    made.push_back(scene_panel(
        {.space = map->space.get(), .values = &function, .shows_support = true, .elements = shown}, view));
    made.back()->title = title.empty()           ? function.name
                         : functions.size() == 1 ? title
                                                 : cat(title, ": ", function.name);
    if (zooms && length(shown) < mesh.element_count()) made.back()->title += " (detail)";
  }
  panels_.insert(panels_.end(), std::move_iterator(made.begin()), std::move_iterator(made.end()));
}

void Page::add_points(int dimension, std::span<const double> positions) {
  if (panels_.empty() || !panels_.back()->takes_points()) {
    fail(ENSMAP_ERROR_STATE, "points need a panel of a field, a shape or a mesh. Add that first.");
  }
  std::vector<Point> &points = panels_.back()->points;
  const Index count = length(positions) / dimension;
  points.reserve(length(points) + count);
  for (Index p = 0; p < count; ++p) points.push_back(point_from(positions.data(), p, dimension));
}

void Page::write(const std::string &path) const {
  if (panels_.empty()) fail(ENSMAP_ERROR_STATE, "the plot has no panel. Add one before writing it.");
  OutputFile file(path);
  const Index count = length(panels_);
  const Index columns = count == 4 ? 2 : count <= 9 ? 3 : 4;
  const double height = count == 1 ? 420 : count == 2 ? 320 : 270;
  const bool titled =
      std::ranges::any_of(panels_, [](const PanelPointer &panel) { return !panel->title.empty(); });
  Canvas canvas;
  Box box = {page_margin, page_margin + (titled ? title_height : 0), 0, height};
  double width = 0;
  for (Index k = 0; k < count; ++k) {
    report_progress("drawing", static_cast<double>(k) / static_cast<double>(count));
    if (k > 0) box.left = k % columns == 0 ? page_margin : box.right() + page_margin;
    if (k > 0 && k % columns == 0) box.top = box.bottom() + page_margin + (titled ? title_height : 0);
    box.width = std::round(height * panels_[k]->aspect());
    if (!panels_[k]->title.empty()) {
      canvas.text({box.left + 6, box.top - title_height / 2}, panels_[k]->title, {Anchor::start, ink, 14},
                  box.width);
    }
    panels_[k]->draw(canvas, box);
    width = std::max(width, box.right());
  }
  file << canvas.document(width + page_margin, box.bottom() + page_margin);
  file.commit();
}

}  // namespace ensmap::plot
