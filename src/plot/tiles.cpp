#include "plot/tiles.hpp"

#include "core/error.hpp"
#include "mesh/geometry/geometry.hpp"

namespace ensmap::plot {
namespace {

/// Relative to the way from a face to its element's centre: the step that shows which side is inside.
constexpr double probe_step = 1e-3;
constexpr Index most_pieces = 1'000'000;
/// About how many tiles make a curved surface look smooth, and how many cells make contours do so.
constexpr double wanted_tiles = 1600;
constexpr double wanted_cells = 60'000;

/// The elements, or of solids the faces that are not hidden by a neighbour. Their `local` is -1 for an
/// element.
std::vector<Face> visible_pieces(const Mesh &mesh, std::span<const Id> only) {
  std::vector<Face> pieces;
  if (mesh.dimension() < 3) {
    for (const Id e : only) pieces.push_back({e, -1});
    for (Id e = 0; only.empty() && e < mesh.element_count(); ++e) pieces.push_back({e, -1});
    return pieces;
  }
  pieces.assign(mesh.boundary().begin(), mesh.boundary().end());
  pieces.insert(pieces.end(), mesh.partly_joined().begin(), mesh.partly_joined().end());
  for (const Interface &join : mesh.joins()) {
    if (join.kind == Interface::Kind::periodic || join.kind == Interface::Kind::declared) {
      pieces.insert(pieces.end(), {join.a, join.b});
    }
  }
  std::ranges::sort(pieces);
  pieces.erase(std::unique(pieces.begin(), pieces.end()), pieces.end());
  return pieces;
}

/// Points of a mesh, gathered one at a time.
struct Samples {
  int dimension;
  std::vector<Index> elements = {};
  std::vector<double> local = {};

  void add(Index element, const Point &xi) {
    elements.push_back(element);
    local.insert(local.end(), xi.begin(), xi.begin() + dimension);
  }
};

std::vector<Point> positions_of(const SceneContent &content, const Samples &samples) {
  const Mesh &mesh = content.space->mesh();
  const int dimension = content.shape != nullptr ? content.shape->components() : mesh.space_dimension();
  std::vector<double> flat(length(samples.elements) * dimension);
  if (content.shape != nullptr) {
    evaluate(*content.shape, {samples.elements, samples.local}, false, {.values = flat.data()});
  } else {
    evaluate_geometry(mesh, {samples.elements, samples.local}, {.positions = flat.data()});
  }
  std::vector<Point> positions(samples.elements.size());
  for (Index p = 0; p < length(positions); ++p) positions[p] = point_from(flat.data(), p, dimension);
  return positions;
}

/// How many ways to cut each direction of so many pieces, to have about `wanted` in all.
int cuts_for(double wanted, Index pieces, bool lines, int most) {
  const double each = wanted / static_cast<double>(std::max<Index>(pieces, 1));
  return std::clamp(static_cast<int>(std::lround(lines ? each : std::sqrt(each))), 1, most);
}

}  // namespace

void require_drawable(Index count) {
  if (count <= most_pieces) return;
  fail(ENSMAP_ERROR_LIMIT, "the picture would show ", count, " elements, but the limit is ", most_pieces,
       ". Write a VTU file instead.");
}

std::vector<double> component_values(const Series &series, const LocalPoints &points) {
  const Index components = series.field->components();
  const Index count = points.count(series.field->mesh().dimension());
  std::vector<double> values(count * components);
  evaluate(*series.field, points, false, {.values = values.data()});
  for (Index p = 0; p < count; ++p) values[p] = values[p * components + series.component];
  values.resize(count);
  return values;
}

Tiling::Tiling(const SceneContent &content, bool in_space) {
  const Mesh &mesh = content.space->mesh();
  const std::vector<Face> visible = visible_pieces(mesh, content.elements);
  require_drawable(pieces = length(visible));
  const bool lines = mesh.dimension() == 1;
  const int cuts = in_space || lines ? cuts_for(wanted_tiles, pieces, lines, lines ? 64 : 24) : 1;
  const int across = lines ? 1 : cuts;
  const int steps =
      lines ? 2 : cuts_for(in_space ? wanted_cells / 4 : wanted_cells, pieces * cuts * cuts, false, 64);
  columns = steps + 1;
  rows = lines ? 1 : columns;

  Samples grid = {mesh.dimension()};
  Samples probes = {mesh.dimension()};
  for (const Face &piece : visible) {
    const Reference &cell = reference(mesh.shape(piece.element));
    const Part &part = piece.local < 0 ? cell.parts[cell.dimension][0] : mesh.part(piece);
    for (int tile = 0; tile < cuts * across; ++tile) {
      const int i = tile % cuts;
      const int j = tile / cuts;
      const auto local = [&](double s, double t) {
        t = (j + t) / cuts;
        return part.embed(Point{(i + s) / cuts * (part.shape == Shape::triangle ? 1 - t : 1), t, 0});
      };
      tiles.push_back({piece.element, {!lines && j == 0, i == cuts - 1, !lines && j == cuts - 1, i == 0}});
      for (int row = 0; row < rows; ++row) {
        for (int column = 0; column < columns; ++column)
          grid.add(piece.element, local(1.0 * column / steps, 1.0 * row / steps));
      }
      if (piece.local < 0) continue;
      probes.add(piece.element, local(0.5, 0.5));
      probes.add(piece.element, local(0.5, 0.5) + probe_step * (cell.centre - local(0.5, 0.5)));
    }
  }
  positions = positions_of(content, grid);
  if (content.values != nullptr) values = component_values(*content.values, {grid.elements, grid.local});
  for (Index tile = 0; tile < length(tiles) && content.shows_degree; ++tile)
    values.insert(values.end(), samples(),
                  content.space->basis(tiles[tile].element).space().highest_degree());
  const std::vector<Point> probed = positions_of(content, probes);
  for (Index p = 0; p < length(probed); p += 2) inwards.push_back(probed[p + 1] - probed[p]);
}

}  // namespace ensmap::plot
