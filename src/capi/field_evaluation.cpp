#include <ensmap/basis.h>
#include <ensmap/field.h>
#include <ensmap/geometry.h>

#include <algorithm>
#include <numeric>

#include "capi/arguments.hpp"
#include "capi/handles.hpp"
#include "core/parallel/loops.hpp"
#include "field/evaluator.hpp"
#include "mesh/builders.hpp"

using namespace ensmap;

namespace {

/// The three outputs of an evaluation, as the caller gave them.
struct Outputs {
  Index n_values;
  double *values;
  Index n_gradients;
  double *gradients;
  Index n_hessians;
  double *hessians;

  [[nodiscard]] bool has_derivatives() const noexcept { return n_gradients != 0 || n_hessians != 0; }
  [[nodiscard]] Results checked(Index size, Index directions) const {
    return {optional_array(n_values, values, "values", size).data(),
            optional_array(n_gradients, gradients, "gradients", size * directions).data(),
            optional_array(n_hessians, hessians, "hessians", size * directions * directions).data()};
  }
};

/// Fails at the first number that is not finite, or is so large that products of it would not be.
void require_coordinate_sized(std::span<const double> numbers, const char *name) {
  parallel_for(length(numbers), 4 * chunk_points, [&](Index begin, Index end) {
    if (kernels().all_within(numbers.subspan(begin, end - begin), 0, max_coordinate)) return;
    require_finite(numbers, name);
    fail(ENSMAP_ERROR_VALUE, "an entry of ", name, " is larger than the limit of ", max_coordinate, ".");
  });
}

void require_elements(std::span<const Index> elements, const Mesh &mesh) {
  const Index base = settings().index_base;
  const Index count = mesh.element_count();
  parallel_for(length(elements), 4 * chunk_points, [&](Index begin, Index end) {
    const auto some = elements.subspan(begin, end - begin);
    const auto [least, most] = kernels().extremes(some);
    if (least < base || most - base >= count) static_cast<void>(index_arguments(some, count, "element"));
  });
}

LocalPoints scattered_argument(const Mesh &mesh, Index n_elements, const Index *elements, Index n_local,
                               const double *local) {
  const auto xi = points_argument(n_local, local, "local", mesh.dimension());
  const Index count = n_local / mesh.dimension();
  if (n_elements != 1 && n_elements != count) {
    fail(ENSMAP_ERROR_SIZE, "elements has length ", n_elements, ", but must have length 1, or ", count,
         ": one for each point of ", mesh.dimension(), " local coordinates.");
  }
  const auto in = array_argument(n_elements, elements, "elements");
  require_elements(in, mesh);
  return {in, xi, false, settings().index_base};
}

void evaluate_checked(const Field &field, ensmap_coordinates coordinates, const LocalPoints &points,
                      const Outputs &outputs) {
  const bool global = global_argument(coordinates);
  const Mesh &mesh = field.mesh();
  check_points(mesh, points, global && outputs.has_derivatives());
  const Index size = points.count(mesh.dimension()) * field.components();
  evaluate(field, points, global, outputs.checked(size, global ? mesh.space_dimension() : mesh.dimension()));
}

/// Stands in for an output while the caller may still cancel, which must leave that output as it was.
class Cancellable {
 public:
  Cancellable(double *output, Index n, bool may_cancel) : output_(output), held_(may_cancel ? n : 0) {}
  [[nodiscard]] double *data() noexcept { return held_.empty() ? output_ : held_.data(); }
  void commit() const { std::ranges::copy(held_, output_); }

 private:
  double *output_;
  Array<double> held_;
};

}  // namespace

ensmap_status ensmap_field_evaluate(const ensmap_field *field, ensmap_coordinates coordinates,
                                    int64_t n_elements, const int64_t *elements, int64_t n_local,
                                    const double *local, int64_t n_values, double *values,
                                    int64_t n_gradients, double *gradients, int64_t n_hessians,
                                    double *hessians) {
  return guarded(__func__, field, [&] {
    evaluate_checked(*field->field, coordinates,
                     scattered_argument(field->field->mesh(), n_elements, elements, n_local, local),
                     {n_values, values, n_gradients, gradients, n_hessians, hessians});
  });
}

ensmap_status ensmap_field_evaluate_in_each(const ensmap_field *field, ensmap_coordinates coordinates,
                                            int64_t n_elements, const int64_t *elements, int64_t n_local,
                                            const double *local, int64_t n_values, double *values,
                                            int64_t n_gradients, double *gradients, int64_t n_hessians,
                                            double *hessians) {
  return guarded(__func__, field, [&] {
    const Mesh &mesh = field->field->mesh();
    Array<Index> first;
    if (elements == nullptr) {
      if (count_argument(n_elements, "n_elements") > mesh.element_count()) {
        fail(ENSMAP_ERROR_SIZE, "n_elements is ", n_elements, ", but the mesh has ", mesh.element_count(),
             ".");
      }
      first.resize(n_elements);
      std::iota(first.begin(), first.end(), settings().index_base);
    }
    const auto in = array_argument(n_elements, elements != nullptr ? elements : first.data(), "elements");
    require_elements(in, mesh);
    const auto xi = points_argument(n_local, local, "local", mesh.dimension());
    evaluate_checked(*field->field, coordinates, {in, xi, true, settings().index_base},
                     {n_values, values, n_gradients, gradients, n_hessians, hessians});
  });
}

ensmap_status ensmap_field_evaluate_at(const ensmap_field *field, double reach, int64_t n_positions,
                                       const double *positions, int64_t n_values, double *values,
                                       int64_t n_gradients, double *gradients, int64_t n_hessians,
                                       double *hessians, int64_t n_distances, double *distances,
                                       int64_t *n_outside) {
  return guarded(__func__, field, [&] {
    required(n_outside, "n_outside");
    if (!(reach >= 0)) fail(ENSMAP_ERROR_VALUE, "the reach is ", reach, ", but must be 0 or more.");
    require_coordinates(field->field->mesh().data(), "evaluating at positions");
    const int dimension = field->field->mesh().space_dimension();
    const auto points = points_argument(n_positions, positions, "positions", dimension);
    const Index count = n_positions / dimension;
    const Outputs outputs = {n_values, values, n_gradients, gradients, n_hessians, hessians};
    const Results to = outputs.checked(count * field->field->components(), dimension);
    const bool may_cancel = settings().progress != nullptr && count > chunk_points;
    std::array held = {Cancellable(to.values, n_values, may_cancel),
                       Cancellable(to.gradients, n_gradients, may_cancel),
                       Cancellable(to.hessians, n_hessians, may_cancel),
                       Cancellable(optional_array(n_distances, distances, "distances", count).data(),
                                   n_distances, may_cancel)};
    require_coordinate_sized(points, "positions");
    *n_outside = evaluate_at(*field->field, points, reach, {held[0].data(), held[1].data(), held[2].data()},
                             held[3].data());
    for (const Cancellable &output : held) output.commit();
  });
}

ensmap_status ensmap_mesh_evaluate(const ensmap_mesh *mesh, int64_t n_elements, const int64_t *elements,
                                   int64_t n_local, const double *local, int64_t n_positions,
                                   double *positions, int64_t n_jacobians, double *jacobians,
                                   int64_t n_metrics, double *metrics, int64_t n_densities,
                                   double *densities) {
  return guarded(__func__, mesh, [&] {
    const Mesh &finished = *mesh->mesh.finished();
    require_coordinates(finished.data(), "evaluating the geometry");
    const LocalPoints points = scattered_argument(finished, n_elements, elements, n_local, local);
    const Index n = finished.dimension();
    const Index d = finished.space_dimension();
    const Index count = n_local / n;
    check_points(finished, points, false);
    evaluate_geometry(finished, points,
                      {optional_array(n_positions, positions, "positions", count * d).data(),
                       optional_array(n_jacobians, jacobians, "jacobians", count * d * n).data(),
                       optional_array(n_metrics, metrics, "metrics", count * n * n).data(),
                       optional_array(n_densities, densities, "densities", count).data()});
  });
}

ensmap_status ensmap_basis_tabulate(const ensmap_basis *basis, int64_t n_local, const double *local,
                                    int64_t n_values, double *values, int64_t n_gradients, double *gradients,
                                    int64_t n_hessians, double *hessians) {
  return guarded(__func__, basis, [&] {
    const int dimension = basis->basis->space().variables();
    const auto points = points_argument(n_local, local, "local", dimension);
    require_coordinate_sized(points, "local");
    const Outputs outputs = {n_values, values, n_gradients, gradients, n_hessians, hessians};
    tabulate(*basis->basis, points, outputs.checked(n_local / dimension * basis->basis->size(), dimension));
  });
}

ensmap_status ensmap_vector_target(int64_t capacity, char *text, int64_t *length) {
  return guarded(__func__, [&] { text_output(kernels().name, capacity, text, length); });
}
