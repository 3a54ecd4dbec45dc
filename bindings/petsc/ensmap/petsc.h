/** @file
 *  @brief The map as a distributed PETSc matrix. Link with `ensmap::petsc`.
 *
 *  Both functions are collective, and give ν as a `MATAIJ` and u_c as a `Vec`. Each rank owns the rows of its
 *  own elements, in their order. They fail as PETSc's functions do, on the rank that meets the fault. */
#ifndef ENSMAP_PETSC_H
#define ENSMAP_PETSC_H

#include <ensmap/ensmap.h>
#include <petscmat.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @brief Joins the ranks' own maps, with C0 continuity, into the map of the whole mesh.
 *
 *  No rank holds more than its own elements and those along one cut between two sets of ranks. Each ensemble
 *  parameter belongs to a rank whose elements depend on it.
 *  @param[in]  comm       The ranks.
 *  @param[in]  context    That of @p map. Every rank must have the same families.
 *  @param[in]  map        The map of this rank's elements, with its boundary conditions; NULL if it has none.
 *                         On its mesh the group "all" includes the cuts, so name the true boundary.
 *  @param[in]  n_vertices Length of @p vertices; must equal the vertices of that mesh.
 *  @param[in]  vertices   The global number of each; any numbers will do. Vertices with one number are one,
 *                         so with ::ENSMAP_JOIN_SHARED they can also pair periodic faces.
 *  @param[in]  join       How elements of different ranks meet. ::ENSMAP_JOIN_TOUCHING finds hanging faces,
 *                         between elements that are not curved.
 *  @param[out] nu         ν; release it with `MatDestroy`.
 *  @param[out] offset     u_c; release it with `VecDestroy`.
 *  @return 0, or a PETSc error code. */
ENSMAP_API PetscErrorCode ensmap_petsc_join(MPI_Comm comm, const ensmap_context *context,
                                            const ensmap_map *map, int64_t n_vertices,
                                            const int64_t *vertices, ensmap_join join, Mat *nu, Vec *offset);

/** @brief Deals out a map of any kind that rank 0 holds whole. The ensemble parameters keep their order, and
 *  are split evenly.
 *  @param[in]  comm       The ranks.
 *  @param[in]  context    Gives the index base of @p elements; on rank 0, that of @p map.
 *  @param[in]  map        A map with a mesh; read on rank 0 alone.
 *  @param[in]  n_elements Length of @p elements.
 *  @param[in]  elements   This rank's elements, in any order.
 *  @param[out] nu         ν; release it with `MatDestroy`.
 *  @param[out] offset     u_c; release it with `VecDestroy`.
 *  @return 0, or a PETSc error code. */
ENSMAP_API PetscErrorCode ensmap_petsc_distribute(MPI_Comm comm, const ensmap_context *context,
                                                  const ensmap_map *map, int64_t n_elements,
                                                  const int64_t *elements, Mat *nu, Vec *offset);

#ifdef __cplusplus
}
#endif
#endif
