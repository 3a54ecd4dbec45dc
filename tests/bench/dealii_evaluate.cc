// A tricubic value and global gradient at 1,000 points in each of 1,000 cells, by deal.II's FEPointEvaluation
// and by ensmap. Each starts from the vector of parameters, and takes one cell at a time. Prints JSON.
#include <deal.II/base/multithread_info.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/vector.h>
#include <deal.II/matrix_free/fe_point_evaluation.h>

#include "evaluate.h"

namespace {

constexpr int64_t side = 10;
constexpr int64_t each = 1000;
constexpr int64_t all = side * side * side * each;

struct Results {
  std::vector<double> values = std::vector<double>(all);
  std::vector<double> gradients = std::vector<double>(3 * all);
};

double time_dealii(const std::vector<dealii::Point<3>> &local, Results &results) {
  dealii::Triangulation<3> mesh;
  dealii::GridGenerator::subdivided_hyper_cube(mesh, side);
  const dealii::FE_Q<3> element(3);
  dealii::DoFHandler<3> dofs(mesh);
  dofs.distribute_dofs(element);
  dealii::Vector<double> nodal(dofs.n_dofs());
  std::vector<dealii::types::global_dof_index> indices(64);
  for (const auto &cell : dofs.active_cell_iterators()) {
    cell->get_dof_indices(indices);
    for (unsigned k = 0; k < 64; ++k) {
      const dealii::Point<3> x = cell->vertex(0) + element.unit_support_point(k) / double{side};
      nodal[indices[k]] = x[0] * x[0] * x[0] * x[1] + x[2] * x[2];
    }
  }
  const dealii::MappingQ<3> mapping(1);
  dealii::FEPointEvaluation<1, 3> evaluator(mapping, element,
                                            dealii::update_values | dealii::update_gradients);
  std::vector<double> own(64);
  const double start = now();
  int64_t p = 0;
  for (const auto &cell : dofs.active_cell_iterators()) {
    evaluator.reinit(cell, dealii::ArrayView<const dealii::Point<3>>(&local[p], each));
    cell->get_dof_values(nodal, own.begin(), own.end());
    evaluator.evaluate(dealii::make_array_view(own),
                       dealii::EvaluationFlags::values | dealii::EvaluationFlags::gradients);
    for (unsigned q = 0; q < each; ++q, ++p) {
      results.values[p] = evaluator.get_value(q);
      for (int k = 0; k < 3; ++k) results.gradients[3 * p + k] = evaluator.get_gradient(q)[k];
    }
  }
  return now() - start;
}

double time_ensmap(const std::vector<double> &local, Results &results) {
  ensmap_context *context = nullptr;
  must(ensmap_context_create(&context));
  ensmap_field *field = tricubic_field(context, side);  // It applies the map when first evaluated.
  const double start = now();
  for (int64_t cell = 0, p = 0; p < all; ++cell, p += each) {
    must(ensmap_field_evaluate(field, ENSMAP_COORDINATES_GLOBAL, 1, &cell, 3 * each, &local[3 * p], each,
                               &results.values[p], 3 * each, &results.gradients[3 * p], 0, nullptr));
  }
  const double seconds = now() - start;
  ensmap_field_destroy(field);
  ensmap_context_destroy(context);
  return seconds;
}

}  // namespace

int main() {
  dealii::MultithreadInfo::set_thread_limit(1);
  std::vector<double> local(3 * all);
  std::vector<dealii::Point<3>> points(all);
  uint64_t seed = 1;
  for (int64_t k = 0; k < 3 * all; ++k) points[k / 3][k % 3] = local[k] = next_random(&seed);
  Results ours;
  Results theirs;
  double our_best = 1e9;
  double their_best = 1e9;
  for (int round = 0; round < 5; ++round) {
    their_best = std::min(their_best, time_dealii(points, theirs));
    our_best = std::min(our_best, time_ensmap(local, ours));
  }
  double difference = 0;
  for (int64_t k = 0; k < 3 * all; ++k) {
    difference = std::max({difference, std::abs(ours.values[k / 3] - theirs.values[k / 3]),
                           std::abs(ours.gradients[k] - theirs.gradients[k])});
  }
  printf("{\"ensmap_ns\": %.2f, \"peer_ns\": %.2f, \"difference\": %.2g}\n", 1e9 * our_best / all,
         1e9 * their_best / all, difference);
}
