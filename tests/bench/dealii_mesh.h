// The meshes on which deal.II is timed, and their passage to and from the other drivers.
#pragma once
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/tria.h>

#include <fstream>

#include "mesh_file.h"

/// The unit box with so many cells a side, refined everywhere and then where the sphere |x| = 0.6 cuts a
/// cell.
template <int dim>
void refine_along_sphere(dealii::Triangulation<dim> &mesh, int cells, int uniform, int local) {
  dealii::GridGenerator::subdivided_hyper_cube(mesh, cells);
  mesh.refine_global(uniform);
  for (; local > 0; --local) {
    for (const auto &cell : mesh.active_cell_iterators()) {
      const double nearest = cell->vertex(0).norm();
      const double farthest = cell->vertex(cell->n_vertices() - 1).norm();
      if (nearest < 0.6 && farthest > 0.6) cell->set_refine_flag();
    }
    mesh.execute_coarsening_and_refinement();
  }
}

/// deal.II lists the corners of a box lexicographically; a mesh file goes round each quadrilateral.
inline int other_order(int corner) { return corner ^ (corner >> 1 & 1); }

template <int dim>
void write_mesh(const dealii::DoFHandler<dim> &handler, const char *path) {
  const auto &mesh = handler.get_triangulation();
  std::ofstream file(path, std::ios::binary);
  const auto put = [&](auto value) { file.write(reinterpret_cast<const char *>(&value), sizeof value); };
  put(std::array<int64_t, 6>{{dim, dim == 2 ? 3 : 5, mesh.n_vertices(), mesh.n_active_cells(), 1 << dim,
                              mesh.has_hanging_nodes() ? 1 : 0}});
  for (const auto &vertex : mesh.get_vertices()) {
    for (int d = 0; d < dim; ++d) put(vertex[d]);
  }
  for (const auto &cell : handler.active_cell_iterators()) {
    for (int k = 0; k < 1 << dim; ++k) put(int64_t{cell->vertex_index(other_order(k))});
  }
  for (const auto &cell : handler.active_cell_iterators()) put(int64_t{cell->get_fe().degree});
}
