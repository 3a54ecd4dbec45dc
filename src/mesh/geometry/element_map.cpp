#include "mesh/geometry/element_map.hpp"

#include "core/containers/scratch.hpp"
#include "core/error.hpp"
#include "mesh/geometry/coordinate_system.hpp"
#include "polynomial/partials.hpp"

namespace ensmap {
namespace {

[[gnu::always_inline]] inline void store_partial(const Orders &orders, const Point &value,
                                                 Frame &frame) noexcept {
  std::array<int, 2> axes{};
  int n = 0;
  for (int i = 0; i < 3; ++i) {
    for (int k = 0; k < orders[i]; ++k) axes[n++] = i;
  }
  if (n == 0) frame.position = value;
  if (n == 1) frame.first[axes[0]] = value;
  if (n == 2) frame.second[axes[0]][axes[1]] = frame.second[axes[1]][axes[0]] = value;
}

/// Sums a net of points against the Bernstein functions of one factor after another, once for each
/// derivative, and stores what comes out in a frame.
struct Contraction {
  const BernsteinSpace &space;
  const Point &xi;
  Frame &frame;

  void run(int factor, int axis, std::span<const Point> net, const Point &origin, const Orders &taken,
           int order) const {
    const int variables = space.dimension[factor];
    const BernsteinSpace simplex = {1, {variables}, {space.degree[factor]}};
    const int n = simplex.size();
    const Index rest = length(net) / n;
    Scratch<double> weights(n);
    Scratch<Point, 64> sums(rest);
    Point at{};
    std::copy_n(xi.begin() + axis, variables, at.begin());
    for (const Orders &partial : std::span(partials).first(partial_count[order])) {
      if ((variables < 3 && partial[2] > 0) || (variables < 2 && partial[1] > 0)) continue;
      bernstein_values<double>(simplex, at, partial, weights.values());
      for (Index r = 0; r < rest; ++r) {
        Point sum{};
        for (int i = 0; i < n; ++i) sum += weights.values()[i] * (net[r * n + i] - origin);
        sums.values()[r] = sum;
      }
      Orders orders = taken;
      std::copy_n(partial.begin(), variables, orders.begin() + axis);
      if (factor + 1 == space.factors) {
        store_partial(orders, sums.values()[0], frame);
      } else {
        run(factor + 1, axis + variables, sums.values(), {}, orders,
            order - partial[0] - partial[1] - partial[2]);
      }
    }
  }
};

/// For each Bernstein function on a line, its value and two derivatives.
using LineJets = std::array<Point, max_degree + 1>;

/// De Casteljau's recurrence, and its derivatives by the product rule.
void fill_line_jets(int degree, double t, LineJets &jets) noexcept {
  jets[0] = {1, 0, 0};
  for (int n = 1; n <= degree; ++n) {
    Point carried{};
    for (int i = 0; i < n; ++i) {
      const Point own = jets[i];
      const Point slope = {0, own[0], 2 * own[1]};
      jets[i] = carried + (1 - t) * own - slope;
      carried = t * own + slope;
    }
    jets[n] = carried;
  }
}

/// Contraction for a product of lines, which needs no scratch space.
template <int Order>
void contract_lines(const BernsteinSpace &space, std::span<const Point> net, const Point &xi,
                    Frame &frame) noexcept {
  std::array<LineJets, 3> jets;  // NOLINT(*-member-init): filled as far as they are read.
  for (int axis = 0; axis < 3; ++axis) fill_line_jets(space.degree[axis], xi[axis], jets[axis]);
  constexpr int count = partial_count[Order];
  std::array<Point, count> sums{};
  const Point *control = net.data();
  for (int k = 0; k <= space.degree[2]; ++k) {
    for (int j = 0; j <= space.degree[1]; ++j) {
      std::array<Point, Order + 1> row{};
      for (int i = 0; i <= space.degree[0]; ++i) {
        const Point offset = *control++ - net[0];
#pragma GCC unroll 3
        for (int d = 0; d <= Order; ++d) row[d] += jets[0][i][d] * offset;
      }
#pragma GCC unroll 10
      for (int p = 0; p < count; ++p)
        sums[p] += (jets[1][j][partials[p][1]] * jets[2][k][partials[p][2]]) * row[partials[p][0]];
    }
  }
#pragma GCC unroll 10
  for (int p = 0; p < count; ++p) store_partial(partials[p], sums[p], frame);
}

/// Turns the coefficients of a basis into Bernstein coefficients, factor by factor in extended precision.
void convert_to_bernstein(const Basis &basis, std::vector<std::array<Wide, 3>> &net,
                          std::vector<std::array<Wide, 3>> &spare) {
  Index before = 1;
  for (const BasisFactor &factor : basis.factors()) {
    const Index rows = factor.table.rows();
    const Index columns = factor.table.columns();
    const Index after = length(net) / (before * rows);
    spare.resize(before * columns * after);
    for (Index k = 0; k < length(spare); ++k) {
      const Index column = k / before % columns;
      const Index first = k / (before * columns) * before * rows + k % before;
      std::array<Wide, 3> sum{};
      for (Index row = 0; row < rows; ++row) {
        for (int i = 0; i < 3; ++i) sum[i] += factor.table(row, column) * net[first + row * before][i];
      }
      spare[k] = sum;
    }
    net.swap(spare);
    before *= columns;
  }
}

}  // namespace

ElementMap::ElementMap(const Mesh &mesh, Index element) noexcept
    : data_(&mesh.data()), control_(mesh.control_points(element)) {
  if (!control_.empty()) {
    space_ = &data_->curved_bases[data_->curving[element].basis]->space();
    return;
  }
  const std::span<const Id> corners = mesh.corners(element);
  const auto x = [&](int corner) {
    return point_from(data_->coordinates.data(), corners[corner], data_->space_dimension);
  };
  const Shape shape = mesh.shape(element);
  const bool square = shape == Shape::quadrilateral || shape == Shape::hexahedron;
  const auto layer = [&](int first, Point *terms) {
    terms[0] = x(first);
    terms[1] = x(first + 1) - terms[0];
    if (shape == Shape::line) return;
    const Point last = x(first + (square ? 3 : 2));
    terms[2] = last - terms[0];
    if (square) terms[3] = (x(first + 2) - last) - terms[1];
  };
  layer(0, terms_.data());
  if (shape == Shape::tetrahedron) terms_[4] = x(3) - terms_[0];
  if (shape == Shape::hexahedron || shape == Shape::wedge) {
    layer(square ? 4 : 3, terms_.data() + 4);
    for (int k = 0; k < 4; ++k) terms_[k + 4] = terms_[k + 4] - terms_[k];
  }
}

void ElementMap::multilinear_frame(const Point &xi, int order, Frame &frame) const noexcept {
  const auto [x, y, z] = xi;
  const auto &t = terms_;
  const Point twist = t[3] + z * t[7];
  const Point along_x = (t[1] + z * t[5]) + y * twist;
  const Point along_y = t[2] + z * t[6];
  frame.position = t[0] + (x * along_x + y * along_y + z * t[4]);
  if (order == 0) return;
  const Point xz = t[5] + y * t[7];
  frame.first = {along_x, along_y + x * twist, t[4] + y * t[6] + x * xz};
  if (order == 1) return;
  frame.second[0][1] = frame.second[1][0] = twist;
  frame.second[0][2] = frame.second[2][0] = xz;
  frame.second[1][2] = frame.second[2][1] = t[6] + x * t[7];
}

void ElementMap::curved_frame(const Point &xi, int order, Frame &frame) const {
  if (space_->variables() == space_->factors && std::ranges::max(space_->degree) <= max_degree) {
    (order == 0   ? contract_lines<0>
     : order == 1 ? contract_lines<1>
                  : contract_lines<2>)(*space_, control_, xi, frame);
  } else {
    Contraction{*space_, xi, frame}.run(0, 0, control_, control_[0], {}, order);
  }
  frame.position += control_[0];
}

Frame ElementMap::own_frame(const Point &xi, int order) const {
  Frame result;
  if (control_.empty()) {
    multilinear_frame(xi, order, result);
  } else {
    curved_frame(xi, order, result);
  }
  return result;
}

Frame ElementMap::frame(const Point &xi, int order) const {
  Frame result = own_frame(xi, order);
  if (data_->system != CoordinateSystem::cartesian) result = to_cartesian(*data_, result, order);
  return result;
}

bool ElementMap::affine() const {
  if (data_->system != CoordinateSystem::cartesian) return false;
  if (control_.empty()) {
    const double size = max_norm(terms_[0]) + max_norm(terms_[1]) + max_norm(terms_[2]) + max_norm(terms_[4]);
    const double bend =
        std::max({max_norm(terms_[3]), max_norm(terms_[5]), max_norm(terms_[6]), max_norm(terms_[7])});
    return bend <= 4 * unit_rounding * size;
  }
  // The Bernstein coefficients of an affine function are its values at the nodes.
  const std::vector<Point> nodes = bernstein_nodes(*space_);
  Triad axes{};
  double size = 0;
  for (Index k = 0; k < length(nodes); ++k) {
    size = std::max(size, max_norm(control_[k]));
    for (int i = 0; i < 3; ++i) {
      if (nodes[k][i] == 1 && dot(nodes[k], nodes[k]) == 1) axes[i] = control_[k] - control_[0];
    }
  }
  const double slack = 16 * unit_rounding * size * space_->highest_degree();
  for (Index k = 0; k < length(nodes); ++k) {
    if (max_norm(control_[k] - control_[0] - combination(axes, nodes[k])) > slack) return false;
  }
  return true;
}

std::vector<Point> bernstein_nodes(const BernsteinSpace &space) {
  Point degree = {1, 1, 1};
  for (int factor = 0, axis = 0; factor < space.factors; ++factor) {
    for (int k = 0; k < space.dimension[factor]; ++k) degree[axis++] = std::max(1, space.degree[factor]);
  }
  std::vector<Point> nodes;
  nodes.reserve(space.size());
  for (const Orders &power : exponents(space))
    nodes.push_back({power[0] / degree[0], power[1] / degree[1], power[2] / degree[2]});
  return nodes;
}

void find_control_points(const MeshData &data, Array<Index> &start, Array<Point> &control) {
  if (data.curving.empty()) return;
  start.assign(1, 0);
  for (const Curving &curving : data.curving) {
    start.push_back(start.back() +
                    (curving.basis == no_id ? 0 : data.curved_bases[curving.basis]->space().size()));
  }
  control.resize(start.back());
  std::vector<std::array<Wide, 3>> net;
  std::vector<std::array<Wide, 3>> spare;
  for (Index element = 0; element < length(data.curving); ++element) {
    const Curving &curving = data.curving[element];
    if (curving.basis == no_id) continue;
    const Basis &basis = *data.curved_bases[curving.basis];
    net.resize(basis.size());
    for (int function = 0; function < basis.size(); ++function) {
      const Point x =
          point_from(data.curved_coefficients.data() + curving.start, function, data.space_dimension);
      net[function] = {x[0], x[1], x[2]};
    }
    convert_to_bernstein(basis, net, spare);
    for (Index k = 0; k < length(net); ++k) {
      for (int i = 0; i < 3; ++i) control[start[element] + k][i] = static_cast<double>(net[k][i]);
    }
  }
}

void require_coordinates(const MeshData &data, std::string_view purpose) {
  if (data.space_dimension == 0)
    fail(ENSMAP_ERROR_STATE, purpose, " needs coordinates, but the mesh was made without.");
}

Frame frame_at(const Mesh &mesh, Index element, const Point &xi, int order) {
  require_coordinates(mesh.data(), "a position or a global derivative");
  return ElementMap(mesh, element).frame(xi, order);
}

std::optional<Triad> coordinate_gradients(const Frame &frame, int dimension) noexcept {
  const Triad gradients = dual_vectors(frame.first, dimension);
  const double longest = longest_of(frame.first);
  for (int i = 0; i < dimension; ++i) {
    if (!(flatness * norm(gradients[i]) * longest < 1)) return std::nullopt;
  }
  return gradients;
}

Point outward_covector(const Reference &shape, int face) noexcept {
  const Part &part = shape.faces()[face];
  Point across = {1, 0, 0};
  if (shape.dimension > 1) across = cross(part.axes[0], shape.dimension == 3 ? part.axes[1] : Point{0, 0, 1});
  return dot(across, shape.inward[face]) > 0 ? -1 * across : across;
}

FacePoint face_point(const Mesh &mesh, const Face &face, const Point &xi) {
  constexpr double normal_rounding = 1e-14;  // Of a unit normal: what a cross product leaves of a zero.
  require_coordinates(mesh.data(), "a normal");
  const Reference &shape = reference(mesh.shape(face.element));
  const Part &part = mesh.part(face);
  for (const Point &at : {xi, xi + 0.05 * (part.embed(reference(part.shape).centre) - xi)}) {
    const Frame frame = frame_at(mesh, face.element, at, 1);
    const std::optional<Triad> gradients = coordinate_gradients(frame, shape.dimension);
    if (!gradients) continue;
    Point normal = direction_of(combination(*gradients, outward_covector(shape, face.local)));
    for (double &component : normal) component = std::abs(component) < normal_rounding ? 0 : component;
    return {at, normal, spanned_measure(combinations(frame.first, part.axes), shape.dimension - 1)};
  }
  fail(ENSMAP_ERROR_GEOMETRY, "element ", label(face.element), " is flat at its face ", label(face.local),
       ", so it has no normal there.");
}

std::span<const Point> control_net(const Mesh &mesh, Index element, std::array<Point, 8> &storage) noexcept {
  if (const std::span<const Point> curved = mesh.control_points(element); !curved.empty()) return curved;
  const std::span<const Id> corners = mesh.corners(element);
  const bool is_box = mesh.shape(element) == Shape::quadrilateral || mesh.shape(element) == Shape::hexahedron;
  for (Index k = 0; k < length(corners); ++k) {
    // A box's corners run round each square, and its coefficients row by row.
    const Id vertex = corners[is_box && k % 4 >= 2 ? k ^ 1 : k];
    storage[k] = point_from(mesh.data().coordinates.data(), vertex, mesh.space_dimension());
  }
  return std::span(storage).first(corners.size());
}

bool is_affine(const Mesh &mesh, Index element) { return ElementMap(mesh, element).affine(); }

BernsteinSpace geometry_space(const Mesh &mesh, Index element) {
  if (mesh.control_points(element).empty()) return reference(mesh.shape(element)).linear;
  return mesh.data().curved_bases[mesh.data().curving[element].basis]->space();
}

}  // namespace ensmap
