#include "io/ex/zinc_basis.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "core/tolerances.hpp"
#include "io/ex/document.hpp"
#include "linalg/dense/echelon.hpp"
#include "polynomial/quadrature.hpp"

namespace ensmap::ex {
namespace {

/// Points at which no polynomial of ours vanishes by accident.
constexpr std::array<WidePoint, 3> generic_points = {
    {{0.2113L, 0.3719L, 0.1327L}, {0.5903L, 0.1171L, 0.2293L}, {0.0839L, 0.2609L, 0.6133L}}};

int degree(Family family) noexcept {
  return std::array{0, 1, 2, 3, 3, 2, 2, 1, 2, 3}[static_cast<int>(family)];
}

int last_node(Family family) noexcept {
  return std::array{0, 1, 2, 3, 1, 1, 1, 1, 2, 1}[static_cast<int>(family)];
}

bool is_simplex(Family family) noexcept {
  return family == Family::linear_simplex || family == Family::quadratic_simplex;
}

/// The polynomial of degree p that is 1 at t = p / m, and 0 at the nodes before it.
Wide rising(int m, int p, Wide t) noexcept {
  Wide value = 1;
  for (int k = 0; k < p; ++k) value *= (m * t - k) / (k + 1);
  return value;
}

Wide line_function(Family family, int node, int derivative, Wide t) noexcept {
  switch (family) {
    case Family::hermite:
      if (derivative != 0) return node == 0 ? t * (1 - t) * (1 - t) : t * t * (t - 1);
      return node == 0 ? 1 - t * t * (3 - 2 * t) : t * t * (3 - 2 * t);
    case Family::lagrange_hermite:
      if (derivative != 0) return t * (t - 1);
      return node == 0 ? (1 - t) * (1 - t) : t * (2 - t);
    case Family::hermite_lagrange:
      if (derivative != 0) return t * (1 - t);
      return node == 0 ? 1 - t * t : t * t;
    default: return rising(degree(family), node, t) * rising(degree(family), degree(family) - node, 1 - t);
  }
}

Wide serendipity_function(const std::vector<int> &directions, const FunctionTag &tag, const WidePoint &xi) {
  const auto cubic_along = [&](int special) {
    Wide value = 1;
    for (const int i : directions) {
      value *= line_function(i == special ? Family::hermite : Family::linear, tag.node[i], tag.derivative[i],
                             xi[i]);
    }
    return value;
  };
  Wide sum = static_cast<Wide>(1 - length(directions)) * cubic_along(-1);
  for (const int i : directions) {
    if (tag.derivative[i] != 0) return cubic_along(i);
    sum += cubic_along(i);
  }
  return sum;
}

/// The part of a function that lies in some of the file's directions.
Wide file_function(const FileBasis &file, std::span<const int> directions, const FunctionTag &tag,
                   const WidePoint &xi) {
  Wide value = 1;
  Wide remainder = 1;
  int simplex_degree = 0;
  int simplex_nodes = 0;
  std::vector<int> serendipity;
  for (const int i : directions) {
    const Family family = file.family[i];
    if (family == Family::serendipity) {
      serendipity.push_back(i);
    } else if (is_simplex(family)) {
      simplex_degree = degree(family);
      simplex_nodes += tag.node[i];
      remainder -= xi[i];
      value *= rising(simplex_degree, tag.node[i], xi[i]);
    } else {
      value *= line_function(family, tag.node[i], tag.derivative[i], xi[i]);
    }
  }
  if (!serendipity.empty()) value *= serendipity_function(serendipity, tag, xi);
  return value * rising(simplex_degree, simplex_degree - simplex_nodes, remainder);
}

/// The degree on each factor of the shape.
BernsteinSpace space_of(const FileShape &shape, const FileBasis &file) {
  BernsteinSpace space = polynomials_on(shape.shape(), 0);
  for (int factor = 0, axis = 0; factor < space.factors; ++factor) {
    int linked = 0;
    for (int k = 0; k < space.dimension[factor]; ++k, ++axis) {
      const Family family = file.family[shape.directions()[axis]];
      if (is_simplex(family)) {
        linked = degree(family);
      } else {
        space.degree[factor] += degree(family);
      }
    }
    space.degree[factor] += linked;
  }
  return space;
}

/// Whether the functions are products over the factors of the shape.
bool follows_factors(const FileShape &shape, const FileBasis &file) noexcept {
  for (int i = 0; i < 3; ++i) {
    if (file.family[i] == Family::serendipity) return false;
    if (is_simplex(file.family[i]) != ((shape.simplex >> i & 1) != 0)) return false;
  }
  return true;
}

FunctionTag restricted(const FunctionTag &tag, std::span<const int> directions) noexcept {
  FunctionTag part;
  for (const int i : directions) {
    part.node[i] = tag.node[i];
    part.derivative[i] = tag.derivative[i];
  }
  return part;
}

/// The distinct functions along some directions, the first of which varies fastest.
std::vector<FunctionTag> factor_tags(const std::vector<FunctionTag> &tags, std::span<const int> directions) {
  std::vector<FunctionTag> parts;
  for (const FunctionTag &tag : tags) {
    const FunctionTag part = restricted(tag, directions);
    if (std::ranges::find(parts, part) == parts.end()) parts.push_back(part);
  }
  std::ranges::sort(parts, {}, [&](const FunctionTag &tag) {
    int key = 0;
    for (Index k = length(directions); k-- > 0;) key = 4 * key + tag.node[directions[k]];
    return 8 * key + tag.label();
  });
  return parts;
}

/// Removes the rounding noise from a number that should be whole.
Wide snapped(Wide value) noexcept {
  const Wide whole = std::round(value);
  return std::abs(value - whole) < parameter_rounding ? whole + 0 : value;
}

BasisFactor interpolate(const FileBasis &file, const BernsteinSpace &space, std::span<const int> directions,
                        const std::vector<FunctionTag> &tags) {
  const std::vector<WidePoint> nodes = lobatto_nodes(space);
  Matrix<Wide> bernstein(length(nodes), length(nodes));
  Matrix<Wide> values(length(nodes), length(tags));
  for (Index i = 0; i < length(nodes); ++i) {
    bernstein_values(space, nodes[i], {}, bernstein.row(i));
    WidePoint xi{};
    for (Index k = 0; k < length(directions); ++k) xi[directions[k]] = nodes[i][k];
    for (Index j = 0; j < length(tags); ++j) values(i, j) = file_function(file, directions, tags[j], xi);
  }
  const std::optional<Matrix<Wide>> table = solve(bernstein, values);
  if (!table) fail(ENSMAP_ERROR_INTERNAL, "the basis ", file.description(), " cannot be tabulated.");
  BasisFactor factor = {space, transposed(*table)};
  for (Wide &entry : factor.table.values()) entry = snapped(entry);
  return factor;
}

void tabulate(ZincBasis &zinc) {
  const BernsteinSpace whole = space_of(zinc.shape, zinc.file);
  const std::array<int, 3> all = zinc.shape.directions();
  const bool split = follows_factors(zinc.shape, zinc.file);
  std::vector<BasisFactor> factors;
  zinc.place.assign(zinc.tags.size(), 0);
  for (int factor = 0, axis = 0, stride = 1; axis < whole.variables(); ++factor) {
    const BernsteinSpace space =
        split ? BernsteinSpace{1, {whole.dimension[factor]}, {whole.degree[factor]}} : whole;
    const std::span<const int> directions = std::span(all).subspan(axis, space.variables());
    const std::vector<FunctionTag> tags = factor_tags(zinc.tags, directions);
    factors.push_back(interpolate(zinc.file, space, directions, tags));
    for (Index k = 0; k < length(zinc.tags); ++k) {
      const auto found = std::ranges::find(tags, restricted(zinc.tags[k], directions));
      zinc.place[k] += stride * static_cast<int>(found - tags.begin());
    }
    stride *= static_cast<int>(tags.size());
    axis += space.variables();
  }
  zinc.basis = std::make_shared<const Basis>(zinc.shape.shape(), zinc.file.description(), std::move(factors));
}

void find_places(ZincBasis &zinc) {
  const Reference &whole = reference(zinc.shape.shape());
  const int size = zinc.basis->size();
  zinc.at_corners = Matrix<double>(whole.corner_count(), size);
  for (int corner = 0; corner < whole.corner_count(); ++corner) {
    zinc.basis->evaluate(whole.corners[corner], {}, zinc.at_corners.row(corner));
  }
  for (double &value : zinc.at_corners.values()) value = static_cast<double>(snapped(value));

  zinc.on_faces.assign(size, 0);
  std::vector<Wide> values(size);
  for (Index face = 0; face < length(whole.faces()); ++face) {
    zinc.basis->evaluate<Wide>(whole.faces()[face].embed(generic_points[0]), {}, values);
    for (int j = 0; j < size; ++j) zinc.on_faces[j] |= std::abs(values[j]) > table_tolerance ? 1U << face : 0;
  }

  for (const FunctionTag &tag : zinc.tags) {
    Point &node = zinc.nodes.emplace_back();
    for (int axis = 0; axis < whole.dimension; ++axis) {
      const int i = zinc.shape.directions()[axis];
      const int last = last_node(zinc.file.family[i]);
      node[axis] = last == 0 ? whole.centre[axis] : static_cast<double>(tag.node[i]) / last;
    }
  }
}

/// The families of exactly one degree along a line.
std::vector<Family> line_families(int order) {
  if (order == 2) return {Family::quadratic, Family::lagrange_hermite, Family::hermite_lagrange};
  if (order == 3) return {Family::hermite, Family::cubic};
  return {static_cast<Family>(order)};
}

/// The Zinc bases that may hold a space of degree 3 or less. Zinc has no cubic simplex, but accepts a
/// product of cubics on a simplex.
std::vector<FileBasis> candidates(const FileShape &shape, const BernsteinSpace &space) {
  std::vector<FileBasis> all = {{shape.dimension, {}}};
  unsigned cubic_lines = 0;
  for (int factor = 0, axis = 0; factor < space.factors; axis += space.dimension[factor++]) {
    const int order = space.degree[factor];
    std::vector<Family> families = line_families(std::min(order, 3));
    if (space.dimension[factor] > 1) {
      families = {std::array{Family::constant, Family::linear_simplex, Family::quadratic_simplex,
                             Family::cubic}[std::min(order, 3)]};
    } else if (order == 3) {
      cubic_lines |= 1U << shape.directions()[axis];
    }
    std::vector<FileBasis> longer;
    for (FileBasis basis : all) {
      for (const Family family : families) {
        for (int k = 0; k < space.dimension[factor]; ++k) basis.family[shape.directions()[axis + k]] = family;
        longer.push_back(basis);
      }
    }
    all = std::move(longer);
  }
  if ((cubic_lines & (cubic_lines - 1)) != 0) {
    FileBasis basis = all.front();
    for (int i = 0; i < 3; ++i) {
      if ((cubic_lines >> i & 1) != 0) basis.family[i] = Family::serendipity;
    }
    all.push_back(basis);
  }
  return all;
}

/// As ZincBases::converter(), but nothing if `to` does not contain `from`.
std::optional<Matrix<double>> conversion(const Basis &from, const ZincBasis &to) {
  // A Zinc basis is dual to the values and derivatives that its tags name.
  Matrix<Wide> matrix(length(to.tags), from.size());
  for (Index k = 0; k < matrix.rows(); ++k) {
    WidePoint xi{};
    Orders orders{};
    for (int axis = 0; axis < to.shape.dimension; ++axis) {
      xi[axis] = std::round(12 * to.nodes[k][axis]) / 12.0L;
      orders[axis] = to.tags[k].derivative[to.shape.directions()[axis]];
    }
    from.evaluate(xi, orders, matrix.row(k));
  }

  std::vector<Wide> wanted(from.size());
  std::vector<Wide> values(to.tags.size());
  for (Index j = 0; j < from.size(); ++j) {
    Wide size = 0;
    for (Index k = 0; k < matrix.rows(); ++k) size = std::max(size, std::abs(matrix(k, j)));
    for (Index k = 0; k < matrix.rows(); ++k) {
      Wide &entry = matrix(k, j);
      if (std::abs(entry) < parameter_rounding * size) entry = 0;
      if (std::abs(entry) > 0.5L) entry = snapped(entry);
    }
  }
  for (const WidePoint &xi : generic_points) {
    from.evaluate<Wide>(xi, {}, wanted);
    to.basis->evaluate<Wide>(xi, {}, values);
    for (Index j = 0; j < from.size(); ++j) {
      Wide sum = 0;
      Wide size = std::abs(wanted[j]);
      for (Index k = 0; k < matrix.rows(); ++k) {
        sum += matrix(k, j) * values[to.place[k]];
        size += std::abs(matrix(k, j));
      }
      if (std::abs(sum - wanted[j]) > dense_rounding * size) return std::nullopt;
    }
  }
  return Matrix<double>(matrix);
}

}  // namespace

const ZincBasis &ZincBases::get(const FileShape &shape, const FileBasis &file) {
  const auto found = bases_.find({shape, file});
  if (found != bases_.end()) return found->second;
  ZincBasis zinc;
  zinc.shape = shape;
  zinc.file = file;
  zinc.tags = file.tags();
  tabulate(zinc);
  find_places(zinc);
  return bases_.emplace(std::pair(shape, file), std::move(zinc)).first->second;
}

const ZincBasis &ZincBases::common(const ZincBasis &a, const ZincBasis &b) {
  if (&a == &b) return a;
  const auto links = [](const FileBasis &file, int i) { return is_simplex(file.family[i]); };
  const auto is_constant_at = [&](const FileBasis &file, const FileBasis &other) {
    for (int i = 0; i < 3; ++i) {
      if (links(file, i) != links(other, i) && file.family[i] != Family::constant) return false;
    }
    return true;
  };
  const bool keep_links = is_constant_at(a.file, b.file) || is_constant_at(b.file, a.file);
  FileBasis file = a.file;
  for (int i = 0; i < 3; ++i) {
    Family &family = file.family[i];
    if (degree(b.file.family[i]) > degree(family)) family = b.file.family[i];
    if (family == Family::serendipity) family = Family::hermite;
    if (is_simplex(family) && !keep_links) family = static_cast<Family>(degree(family));
  }
  return get(a.shape, file);
}

const ZincBasis *ZincBases::holding(const FileShape &shape, const Basis &basis) {
  const ZincBasis *best = nullptr;
  Index fewest = 0;
  for (const FileBasis &file : candidates(shape, basis.space())) {
    const ZincBasis &zinc = get(shape, file);
    const std::optional<Matrix<double>> matrix = conversion(basis, zinc);
    if (!matrix) continue;
    const Index entries = length(matrix->values()) - std::ranges::count(matrix->values(), 0.0);
    if (best != nullptr && entries >= fewest) continue;
    best = &zinc;
    fewest = entries;
  }
  return best;
}

const Matrix<double> &ZincBases::converter(const Basis &from, const ZincBasis &to) {
  const auto found = converters_.find({&from, &to});
  if (found != converters_.end()) return found->second;
  std::optional<Matrix<double>> matrix = conversion(from, to);
  if (!matrix) fail(ENSMAP_ERROR_INTERNAL, to.basis->name(), " does not contain ", from.name(), ".");
  return converters_.emplace(std::pair(&from, &to), std::move(*matrix)).first->second;
}

}  // namespace ensmap::ex
