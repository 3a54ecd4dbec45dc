// The peer of evaluate.c: a tricubic value and global gradient by deal.II's FEPointEvaluation, one cell at a
// time.
//
// usage: dealii_evaluate SIDE ROUNDS
#include <deal.II/base/multithread_info.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/lac/vector.h>
#include <deal.II/matrix_free/fe_point_evaluation.h>

#include "tricubic.h"

namespace {

double evaluate(unsigned side, const std::vector<dealii::Point<3>> &local, const Points &results) {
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
      const dealii::Point<3> x = cell->vertex(0) + element.unit_support_point(k) / static_cast<double>(side);
      nodal[indices[k]] = tricubic(x[0], x[1], x[2]);
    }
  }
  const dealii::MappingQ<3> mapping(1);
  dealii::FEPointEvaluation<1, 3> evaluator(mapping, element,
                                            dealii::update_values | dealii::update_gradients);
  std::vector<double> own(64);
  const double start = now();
  int64_t p = 0;
  for (const auto &cell : dofs.active_cell_iterators()) {
    evaluator.reinit(cell, dealii::ArrayView<const dealii::Point<3>>(&local[p], EACH));
    cell->get_dof_values(nodal, own.begin(), own.end());
    evaluator.evaluate(dealii::make_array_view(own),
                       dealii::EvaluationFlags::values | dealii::EvaluationFlags::gradients);
    for (unsigned q = 0; q < EACH; ++q, ++p) {
      results.values[p] = evaluator.get_value(q);
      for (int k = 0; k < 3; ++k) results.gradients[3 * p + k] = evaluator.get_gradient(q)[k];
    }
  }
  return now() - start;
}

}  // namespace

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  dealii::MultithreadInfo::set_thread_limit(1);
  const Points points = create_points(std::stoi(argv[1]));
  std::vector<dealii::Point<3>> local(points.count);
  for (int64_t k = 0; k < 3 * points.count; ++k) local[k / 3][k % 3] = points.local[k];
  double best = 1e9;
  for (int round = std::stoi(argv[2]); round > 0; --round)
    best = std::min(best, evaluate(points.side, local, points));
  printf("{\"ns\": %.2f, \"error\": %.3g}\n", 1e9 * best / static_cast<double>(points.count),
         largest_error(&points));
}
