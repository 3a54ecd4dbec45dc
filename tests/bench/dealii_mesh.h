// The mesh on which deal.II is timed.
#pragma once
#include <deal.II/grid/grid_generator.h>
#include <deal.II/grid/tria.h>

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
