#include "solve/forms/point_geometry.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "mesh/geometry/element_map.hpp"

namespace ensmap::solver {

void PointGeometry::set_uniform(const Triad &tangents) {
  derivatives_.resize(3, 3 * Panel::lanes);
  for (Index n = 0; n < 9; ++n)
    std::fill_n(derivatives_.row(n / 3) + n % 3 * Panel::lanes, Panel::lanes, tangents[n % 3][n / 3]);
}

void PointGeometry::set_frame(Index q, const Frame &frame, int order) {
  const auto append = [&](const Point &derivative) {
    for (int k = 0; k < 3; ++k) derivatives_.row(k)[q] = derivative[k];
    q += metrics_.stride();
  };
  for (int i = 0; i < dimension_; ++i) append(frame.first[i]);
  for (int i = 0; i < dimension_ && order == 2; ++i) {
    for (int j = 0; j <= i; ++j) append(frame.second[i][j]);
  }
}

// The derivatives at all points are one product of the element's Bernstein coefficients with a table.
void PointGeometry::tabulate(const Mesh &mesh, Index element, const ElementRule &rule,
                             Derivatives derivatives) {
  std::array<Point, 8> storage;
  const std::span<const Point> net = control_net(mesh, element, storage);
  control_.reset(length(net), derivatives_.rows());
  for (Index i = 0; i < length(net); ++i)  // Differences stay accurate far from the origin.
    std::ranges::copy(net[i] - net[0], control_.row(i));
  const Panel &table = rule.with_bernstein(geometry_space(mesh, element)).by_function(derivatives);
  add_product(derivatives_.rows(), length(net), table.stride(), control_.view().transposed(), table.row(0),
              derivatives_.row(0));
}

void PointGeometry::require_regular(Index count, Index element) const {
  const double *density = metrics_.row(density_row);
  for (Index q = 0; q < count; ++q) {
    if (density[q] == 0)
      fail(ENSMAP_ERROR_GEOMETRY, "element ", label(element), " is flat, so it has no integrals.");
    if ((density[q] < 0) != (density[0] < 0)) {
      fail(ENSMAP_ERROR_GEOMETRY, "element ", label(element),
           " is folded: its Jacobian changes sign. Check the order of its vertices.");
    }
  }
}

void PointGeometry::turn_to_face(const Reference &element, int face, Index count) {
  const Point outward = outward_covector(element, face);
  for (Index q = 0; q < count; ++q) {
    const Point area = density(q) * combination(duals(q), outward);
    metrics_.row(density_row)[q] = norm(area);
    normals_.push_back(direction_of(area));
  }
}

void PointGeometry::compute(const Mesh &mesh, Index element, const ElementRule &rule, int face, int order,
                            bool local) {
  const auto map = local ? std::nullopt : std::make_optional<ElementMap>(mesh, element);
  dimension_ = mesh.dimension();
  step_ = !map || map->affine() ? 0 : 1;
  const Index count = uniform() ? 1 : rule.size();
  metrics_.resize(density_row + 1, count);
  if (uniform()) {
    set_uniform(map ? map->frame(rule.point(0), 1).first : Triad{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}});
  } else {
    const Derivatives derivatives = order == 2 ? Derivatives::curvatures : Derivatives::gradients;
    derivatives_.reset(4, rule.count(derivatives) * metrics_.stride());  // Products go by four rows.
    if (mesh.data().system == CoordinateSystem::cartesian) {
      tabulate(mesh, element, rule, derivatives);
    } else {
      for (Index q = 0; q < count; ++q) set_frame(q, map->frame(rule.point(q), order), order);
    }
  }
  find_metrics(dimension_, dimension_ == mesh.space_dimension(), derivatives_, metrics_);
  normals_.clear();
  if (face < 0) {
    require_regular(count, element);
  } else {
    turn_to_face(reference(mesh.shape(element)), face, count);
  }
}

}  // namespace ensmap::solver
