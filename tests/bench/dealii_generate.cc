// The peer of generate.c: deal.II builds a mesh, numbers it and closes its hanging-node constraints.
//
// usage: dealii_generate DIMENSION CELLS UNIFORM LOCAL DEGREE MESH
// The unit box has CELLS cells a side, is refined UNIFORM times everywhere, then LOCAL times along the sphere
// of radius 0.6. DEGREE 0 means degrees 1 to 4 in slabs along x. The mesh is written for generate.c.
#include <deal.II/base/multithread_info.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/hp/fe_collection.h>
#include <deal.II/lac/affine_constraints.h>

#include <fstream>

#include "bench.h"
#include "dealii_mesh.h"

namespace {

template <int dim>
void write_mesh(const dealii::DoFHandler<dim> &handler, bool touching, const char *path) {
  const auto &mesh = handler.get_triangulation();
  std::ofstream file(path, std::ios::binary);
  const auto put = [&](auto value) { file.write(reinterpret_cast<const char *>(&value), sizeof value); };
  put(std::array<int64_t, 6>{{dim, dim == 2 ? ENSMAP_SHAPE_QUADRILATERAL : ENSMAP_SHAPE_HEXAHEDRON,
                              mesh.n_vertices(), mesh.n_active_cells(), 1 << dim, touching ? 1 : 0}});
  for (const auto &vertex : mesh.get_vertices()) {
    for (int d = 0; d < dim; ++d) put(vertex[d]);
  }
  for (const auto &cell : handler.active_cell_iterators()) {
    // deal.II lists corners lexicographically; we go round each quadrilateral.
    for (int k = 0; k < 1 << dim; ++k) put(int64_t{cell->vertex_index(k ^ (k >> 1 & 1))});
  }
  for (const auto &cell : handler.active_cell_iterators()) put(int64_t{cell->get_fe().degree});
}

template <int dim>
void run(int cells, int uniform, int local, int degree, const char *path) {
  dealii::hp::FECollection<dim> elements;
  for (int p = degree > 0 ? degree : 1; p <= (degree > 0 ? degree : 4); ++p)
    elements.push_back(dealii::FE_Q<dim>(p));
  const double memory = peak_mib();
  const double start = now();
  dealii::Triangulation<dim> mesh;
  refine_along_sphere(mesh, cells, uniform, local);
  dealii::DoFHandler<dim> handler(mesh);
  if (degree == 0) {
    for (const auto &cell : handler.active_cell_iterators())
      cell->set_active_fe_index(std::min(3, static_cast<int>(6 * cell->center()[0])));
  }
  handler.distribute_dofs(elements);
  dealii::AffineConstraints<double> constraints;
  dealii::DoFTools::make_hanging_node_constraints(handler, constraints);
  constraints.close();
  printf("{\"seconds\": %.4f, \"mib\": %.1f, \"ensemble_parameters\": %u}\n", now() - start,
         peak_mib() - memory, handler.n_dofs() - constraints.n_constraints());
  write_mesh(handler, local > 0, path);
}

}  // namespace

int main(int argc, char **argv) {
  if (argc != 7) return 2;
  dealii::MultithreadInfo::set_thread_limit(1);
  const auto number = [&](int k) { return std::stoi(argv[k]); };
  (number(1) == 2 ? run<2> : run<3>)(number(2), number(3), number(4), number(5), argv[6]);
}
