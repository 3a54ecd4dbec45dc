// The Laplace matrix of degree 2 on hexahedra, pattern included, by deal.II and by ensmap on the same mesh.
//
// usage: dealii_assemble [ROUNDS]
#include <deal.II/base/multithread_info.h>
#include <deal.II/base/quadrature_lib.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/affine_constraints.h>
#include <deal.II/lac/dynamic_sparsity_pattern.h>
#include <deal.II/lac/sparse_matrix.h>

#include "bench.h"
#include "dealii_mesh.h"

namespace {

using Mesh = dealii::Triangulation<3>;

struct Outcome {
  double seconds = 1e9;
  double again = 1e9;  ///< To reassemble in the same pattern.
  double squares = 0;  ///< Of the entries; it does not depend on the numbering.
};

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

void time_dealii(const Mesh &mesh, Outcome &best) {
  const dealii::FE_Q<3> element(2);
  dealii::DoFHandler<3> handler(mesh);
  handler.distribute_dofs(element);
  dealii::AffineConstraints<double> constraints;
  dealii::DoFTools::make_hanging_node_constraints(handler, constraints);
  constraints.close();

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
  best = {std::min(best.seconds, now() - start), std::min(best.again, now() - middle), 0};
  for (const auto &entry : matrix)
    best.squares += constraints.is_constrained(entry.row()) ? 0 : entry.value() * entry.value();
}

ensmap_map *map_of(const ensmap_context *context, const Mesh &from) {
  std::vector<double> coordinates;
  std::vector<int64_t> corners;
  for (const auto &vertex : from.get_vertices())
    coordinates.insert(coordinates.end(), {vertex[0], vertex[1], vertex[2]});
  for (const auto &cell : from.active_cell_iterators()) {
    for (const int k : {0, 1, 3, 2, 4, 5, 7, 6}) corners.push_back(cell->vertex_index(k));
  }
  ensmap_mesh *mesh = nullptr;
  ensmap_space *space = nullptr;
  ensmap_map *map = nullptr;
  must(ensmap_mesh_create(context, 3, from.n_vertices(), coordinates.data(), &mesh));
  must(ensmap_mesh_add_elements(mesh, ENSMAP_SHAPE_HEXAHEDRON, static_cast<int64_t>(corners.size()),
                                corners.data()));
  must(ensmap_mesh_set_join(mesh, ENSMAP_JOIN_TOUCHING));
  must(ensmap_space_create(mesh, "quadratic-Lagrange", 1, &space));
  must(ensmap_map_create(space, nullptr, &map));
  ensmap_space_destroy(space);
  ensmap_mesh_destroy(mesh);
  return map;
}

/// From the map to the caller's own three CSR arrays, which are fresh memory as deal.II's are.
void time_ensmap(const ensmap_context *context, const ensmap_map *map, Outcome &best) {
  const double start = now();
  ensmap_form *form = nullptr;
  ensmap_assembler *assembler = nullptr;
  const double one = 1;
  int64_t n = 0;
  int64_t entries = 0;
  must(ensmap_form_create(context, &form));
  must(ensmap_form_add_constant(form, ENSMAP_INTEGRAL_STIFFNESS, nullptr, 1, &one));
  must(ensmap_assembler_create(map, ENSMAP_PACKING_ROWS, ENSMAP_LAYOUT_CSR, &assembler));
  must(ensmap_assembler_get_sizes(assembler, &n, &entries, nullptr, nullptr));
  auto *starts = static_cast<int32_t *>(allocate(n + 1, sizeof(int32_t)));
  auto *columns = static_cast<int32_t *>(allocate(entries, sizeof(int32_t)));
  auto *values = static_cast<double *>(allocate(entries, sizeof(double)));
  must(ensmap_assembler_get_pattern32(assembler, n + 1, starts, entries, columns));
  must(ensmap_form_assemble(form, assembler, entries, values, 0, nullptr));
  const double middle = now();
  std::fill_n(values, entries, 0);
  must(ensmap_form_assemble(form, assembler, entries, values, 0, nullptr));
  best = {std::min(best.seconds, middle - start), std::min(best.again, now() - middle), 0};
  for (int64_t k = 0; k < entries; ++k) best.squares += values[k] * values[k];
  free(starts);
  free(columns);
  free(values);
  ensmap_assembler_destroy(assembler);
  ensmap_form_destroy(form);
}

void compare(const char *name, const Mesh &mesh, int rounds) {
  ensmap_context *context = nullptr;
  must(ensmap_context_create(&context));
  ensmap_map *map = map_of(context, mesh);
  Outcome peer;
  std::array<Outcome, 2> ours;
  for (int round = 0; round < rounds; ++round) {
    time_dealii(mesh, peer);
    for (int threads = 1; threads <= 2; ++threads) {
      must(ensmap_context_set_threads(context, threads));
      time_ensmap(context, map, ours[threads - 1]);
    }
  }
  printf("| %s | %u | %.3f s | %.3f s | %.1f | %.1f | %.2f |\n", name, mesh.n_active_cells(), ours[0].seconds,
         peer.seconds, peer.seconds / ours[0].seconds, peer.again / ours[0].again,
         ours[0].seconds / ours[1].seconds);
  if (std::abs(ours[0].squares / peer.squares - 1) > 1e-9 || ours[1].squares != ours[0].squares) {
    fprintf(stderr, "the matrices differ: %.17g, %.17g and %.17g\n", peer.squares, ours[0].squares,
            ours[1].squares);
    exit(1);
  }
  ensmap_map_destroy(map);
  ensmap_context_destroy(context);
}

}  // namespace

int main(int argc, char **argv) {
  const int rounds = argc > 1 ? std::stoi(argv[1]) : 3;
  dealii::MultithreadInfo::set_thread_limit(1);
  printf(
      "| Laplace matrix, degree 2 | elements | ensmap | deal.II | ratio | ratio, reassembly | second thread "
      "|\n");
  printf("|---|---|---|---|---|---|---|\n");
  Mesh hanging;
  refine_along_sphere(hanging, 7, 1, 3);
  compare("hanging faces", hanging, rounds);

  Mesh distorted;
  refine_along_sphere(distorted, 32, 0, 0);
  uint64_t seed = 1;
  for (auto vertex = distorted.begin_vertex(); vertex != distorted.end_vertex(); ++vertex) {
    for (int i = 0; i < 3; ++i) vertex->vertex()[i] += 0.01 * next_random(&seed);
  }
  compare("distorted, no element affine", distorted, rounds);
}
