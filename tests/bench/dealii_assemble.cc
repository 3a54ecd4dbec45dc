// The peer of assemble.c: deal.II's Laplace matrix of degree 2 on hexahedra, pattern included.
//
// usage: dealii_assemble CELLS UNIFORM LOCAL DISTORTION MESH
// The mesh is as in dealii_generate, with each coordinate moved by up to DISTORTION. It is written to MESH.
#include <deal.II/base/multithread_info.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparse_matrix.h>

#include "dealii_mesh.h"

namespace {

using Mesh = dealii::Triangulation<3>;

void laplace_cell(const dealii::FEValues<3> &values, dealii::FullMatrix<double> &matrix) {
  matrix = 0;
  std::array<dealii::Tensor<1, 3>, 27> gradients;
  for (const unsigned q : values.quadrature_point_indices()) {
    for (unsigned i = 0; i < 27; ++i) gradients[i] = values.shape_grad(i, q);
    for (unsigned i = 0; i < 27; ++i) {
      const auto weighted = values.JxW(q) * gradients[i];
      for (unsigned j = i; j < 27; ++j) matrix(i, j) += weighted * gradients[j];
    }
  }
  for (unsigned i = 0; i < 27; ++i) {
    for (unsigned j = 0; j < i; ++j) matrix(i, j) = matrix(j, i);
  }
}

void assemble(const Mesh &mesh, const char *path) {
  const dealii::FE_Q<3> element(2);
  dealii::DoFHandler<3> handler(mesh);
  handler.distribute_dofs(element);
  dealii::AffineConstraints<double> constraints;
  dealii::DoFTools::make_hanging_node_constraints(handler, constraints);
  constraints.close();

  forget_peak();
  const double memory = peak_mib();
  const double start = now();
  dealii::DynamicSparsityPattern growing(handler.n_dofs());
  dealii::DoFTools::make_sparsity_pattern(handler, growing, constraints, false);
  dealii::SparsityPattern pattern;
  pattern.copy_from(growing);
  dealii::SparseMatrix<double> matrix(pattern);
  const double middle = now();
  dealii::FEValues<3> values(element, dealii::QGauss<3>(3),
                             dealii::update_gradients | dealii::update_JxW_values);
  dealii::FullMatrix<double> local(27, 27);
  std::vector<dealii::types::global_dof_index> indices(27);
  for (const auto &cell : handler.active_cell_iterators()) {
    values.reinit(cell);
    laplace_cell(values, local);
    cell->get_dof_indices(indices);
    constraints.distribute_local_to_global(local, indices, matrix);
  }
  const double end = now();
  double squares = 0;
  for (const auto &entry : matrix)
    squares += constraints.is_constrained(entry.row()) ? 0 : entry.value() * entry.value();
  printf("{\"seconds\": %.6f, \"again_seconds\": %.6f, \"mib\": %.1f, \"squares\": %.17g}\n", end - start,
         end - middle, peak_mib() - memory, squares);
  write_mesh(handler, path);
}

}  // namespace

int main(int argc, char **argv) {
  if (argc != 6) return 2;
  dealii::MultithreadInfo::set_thread_limit(1);
  Mesh mesh;
  refine_along_sphere(mesh, std::stoi(argv[1]), std::stoi(argv[2]), std::stoi(argv[3]));
  const double distortion = std::stod(argv[4]);
  uint64_t seed = 1;
  for (auto vertex = mesh.begin_vertex(); vertex != mesh.end_vertex(); ++vertex) {
    // The two ends stay flat, so that mirror images of the mesh can be joined to them.
    const bool at_end = vertex->vertex()[0] == 0 || vertex->vertex()[0] == 1;
    for (int i = at_end ? 1 : 0; i < 3; ++i) vertex->vertex()[i] += distortion * next_random(&seed);
  }
  assemble(mesh, argv[5]);
}
