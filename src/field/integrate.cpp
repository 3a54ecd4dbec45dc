#include "field/integrate.hpp"

#include <algorithm>
#include <numeric>

#include "core/parallel/loops.hpp"
#include "field/geometry.hpp"
#include "mesh/topology/topology.hpp"
#include "polynomial/quadrature.hpp"

namespace ensmap {
namespace {

/// An element, or one of its faces.
struct IntegrationRegion {
  Id element;
  const Part *part;
};

/// A face that two elements share is taken once.
std::vector<IntegrationRegion> face_regions(const Mesh &mesh, std::span<const Face> faces) {
  std::vector<bool> seen(face_number_count(mesh));
  std::vector<IntegrationRegion> regions;
  for (const Face &face : faces) {
    const Id id = face_number(mesh, face);
    if (id == no_id || seen[id]) continue;
    seen[id] = true;
    regions.push_back({face.element, &mesh.part(face)});
  }
  return regions;
}

std::vector<IntegrationRegion> regions_of(const Mesh &mesh, std::string_view name) {
  if (name == "all") return face_regions(mesh, mesh.boundary());
  std::vector<IntegrationRegion> regions;
  const auto add = [&](Id e) {
    regions.push_back({e, reference(mesh.shape(e)).parts[mesh.dimension()].data()});
  };
  if (name.empty()) {
    for (Id e = 0; e < mesh.element_count(); ++e) add(e);
    return regions;
  }
  const Group &group = mesh.group(name);
  if (group.of_faces) return face_regions(mesh, group.faces);
  for (const Id e : group.elements) add(e);
  return regions;
}

/// Enough Gauss points for the field's degree plus that of the Jacobian's determinant. Where the density is a
/// square root or a transcendental function instead, a few more.
int enough_points(const Mesh &mesh, const Piecewise *field, int dimension) {
  int density = 0;
  for (const KernelForm &form : Geometry::of(mesh).coordinates().forms()) {
    const int degree = form.space.highest_degree();
    density = std::max(density, form.space.factors == 1 ? dimension * (degree - 1) : dimension * degree - 1);
  }
  int degree = 0;
  for (const KernelForm &form : field != nullptr ? field->forms() : std::span<const KernelForm>()) {
    degree = std::max(degree, form.space.highest_degree());
  }
  const bool polynomial = mesh.data().system == CoordinateSystem::cartesian &&
                          (dimension == mesh.space_dimension() || density == 0);
  return std::min(max_gauss_points, (degree + density) / 2 + (polynomial ? 1 : 6));
}

/// Adds regions to some sums, a block of points at a time. Without a field the integrand is 1.
class RegionSums {
 public:
  RegionSums(const Mesh &mesh, const Piecewise *field, int dimension, std::span<double> sums)
      : geometry_(Geometry::of(mesh)),
        field_(field),
        dimension_(dimension),
        on_faces_(dimension < mesh.dimension()),
        sums_(sums) {
    block_.clear();
  }

  void add(const IntegrationRegion &region, const Quadrature &rule) {
    for (Index next = 0; next < length(rule.points);) {
      const int at = block_.size();
      const auto count = static_cast<int>(std::min<Index>(block_.free_points(), length(rule.points) - next));
      for (int p = at; p < at + count; ++p, ++next) {
        const Point xi = on_faces_ ? region.part->embed(rule.points[next]) : rule.points[next];
        for (int i = 0; i < 3; ++i) block_.xi[i][p] = xi[i];
        weights_[p] = rule.weights[next];
      }
      parts_[block_.runs] = region.part;
      block_.add_run(region.element, count);
      if (block_.free_points() == 0) flush();
    }
  }

  void flush() {
    geometry_.evaluate(vector_, block_, 1, frames_);
    for (int run = 0; run < block_.runs; ++run) {
      for (int p = block_.start[run]; p < block_.start[run + 1]; ++p) weights_[p] *= density(*parts_[run], p);
    }
    const double *begin = weights_.data();
    const double *end = begin + block_.size();
    if (field_ == nullptr) sums_[0] += std::accumulate(begin, end, 0.0);
    for (int c = 0; field_ != nullptr && c < field_->components(); ++c) {
      field_->evaluate(vector_, block_, c, 0, values_);
      sums_[c] += std::inner_product(begin, end, values_[0], 0.0);
    }
    block_.clear();
  }

 private:
  [[nodiscard]] double density(const Part &part, int p) const noexcept {
    if (!on_faces_) return spanned_measure(tangents_at(frames_, dimension_, p), dimension_);
    return spanned_measure(combinations(tangents_at(frames_, dimension_ + 1, p), part.axes), dimension_);
  }

  const Kernels &vector_ = kernels();
  const Geometry &geometry_;
  const Piecewise *field_;
  int dimension_;  ///< Of the regions.
  bool on_faces_;
  std::span<double> sums_;
  PointBlock block_;
  std::array<const Part *, block_points> parts_;
  std::array<double, block_points> weights_;
  Jets values_;
  Frames frames_;
};

std::vector<double> integrals(const Mesh &mesh, const Piecewise *field, std::string_view group, int gauss) {
  static_cast<void>(Geometry::of(mesh));  // Made here, by all the threads.
  const Index components = field != nullptr ? field->components() : 1;
  const std::vector<IntegrationRegion> regions = regions_of(mesh, group);
  std::vector<double> total(components);
  if (regions.empty()) return total;
  const int dimension = reference(regions[0].part->shape).dimension;
  if (gauss == 0) gauss = enough_points(mesh, field, dimension);
  std::array<Quadrature, shape_count> rules;
  for (const IntegrationRegion &region : regions) {
    Quadrature &rule = rules[static_cast<int>(region.part->shape)];
    if (rule.points.empty()) rule = gauss_rule(reference(region.part->shape).linear, gauss);
  }
  const auto rule = [&](Index r) -> const Quadrature & {
    return rules[static_cast<int>(regions[r].part->shape)];
  };

  const Chunks chunks(length(regions), std::max<Index>(1, 8192 / length(rule(0).points)));
  Matrix<double> sums(chunks.size(), components);
  const auto work = [&](const Chunk &chunk) {
    const auto adder = std::make_unique<RegionSums>(mesh, field, dimension, sums.row(chunk.number));
    for (Index r = chunk.begin; r < chunk.end; ++r) adder->add(regions[r], rule(r));
    adder->flush();
  };
  parallel_for(chunks, work, "integrating");
  for (Index i = 0; i < sums.rows(); ++i) {
    for (Index c = 0; c < components; ++c) total[c] += sums(i, c);
  }
  return total;
}

}  // namespace

double measure(const Mesh &mesh, std::string_view group, int gauss) {
  return integrals(mesh, nullptr, group, gauss)[0];
}

std::vector<double> integrate(const Field &field, std::string_view group, int gauss) {
  return integrals(field.mesh(), &field.polynomials(), group, gauss);
}

}  // namespace ensmap
