// A peer of generate.c: deal.II builds a mesh, numbers it and closes its hanging-node constraints.
//
// usage: dealii_generate MESH
//        dealii_generate DIMENSION CELLS UNIFORM LOCAL DEGREE MESH
// The first reads a matching mesh of solids. deal.II gets hanging faces only by refining, so the second makes
// a mesh and writes it: the unit box has CELLS cells a side, and is refined UNIFORM times everywhere, then
// LOCAL times along a sphere. DEGREE 0 means degrees 1 to 4 in slabs along x.
#include <deal.II/base/multithread_info.h>
#include <deal.II/dofs/dof_tools.h>
#include <deal.II/fe/fe_q.h>
#include <deal.II/fe/fe_simplex_p.h>
#include <deal.II/hp/fe_collection.h>
#include <deal.II/lac/affine_constraints.h>

#include "dealii_mesh.h"

namespace {

void print(double start, double memory, unsigned count) {
  printf("{\"seconds\": %.6f, \"mib\": %.1f, \"ensemble_parameters\": %u}\n", now() - start,
         peak_mib() - memory, count);
}

void matching(const MeshFile &file) {
  const bool boxes = file.n_corners == 8;
  std::vector<dealii::Point<3>> vertices(file.n_vertices);
  for (int64_t k = 0; k < 3 * file.n_vertices; ++k) vertices[k / 3][k % 3] = file.coordinates[k];
  std::vector<dealii::CellData<3>> cells(file.n_elements, dealii::CellData<3>(file.n_corners));
  for (int64_t e = 0; e < file.n_elements; ++e) {
    for (int k = 0; k < file.n_corners; ++k)
      cells[e].vertices[boxes ? other_order(k) : k] = file.corners[e * file.n_corners + k];
  }
  const auto element =
      boxes ? dealii::FE_Q<3>(file.degrees[0]).clone() : dealii::FE_SimplexP<3>(file.degrees[0]).clone();
  const double memory = peak_mib();
  const double start = now();
  dealii::Triangulation<3> mesh;
  mesh.create_triangulation(vertices, cells, {});
  dealii::DoFHandler<3> handler(mesh);
  handler.distribute_dofs(*element);
  print(start, memory, handler.n_dofs());
}

template <int dim>
void hanging(int cells, int uniform, int local, int degree, const char *path) {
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
  print(start, memory, handler.n_dofs() - constraints.n_constraints());
  write_mesh(handler, path);
}

}  // namespace

int main(int argc, char **argv) {
  if (argc != 2 && argc != 7) return 2;
  dealii::MultithreadInfo::set_thread_limit(1);
  const auto number = [&](int k) { return std::stoi(argv[k]); };
  if (argc == 2) {
    matching(read_mesh_file(argv[1]));
  } else {
    (number(1) == 2 ? hanging<2> : hanging<3>)(number(2), number(3), number(4), number(5), argv[6]);
  }
}
