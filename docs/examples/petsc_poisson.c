/* Poisson's equation on the unit square, with hanging faces and unequal degrees, where each rank makes only
 * its own rows of cells. u = x + sin(πx) sin(πy).
 *
 * usage: mpirun -n RANKS petsc_poisson [-cells 16] [-element_view] [PETSc's options] */
#include <ensmap/petsc.h>
#include <math.h>
#include <petscksp.h>
#include <sys/resource.h>

#define CHECK(call) \
  PetscCheck((call) == ENSMAP_OK, PETSC_COMM_SELF, PETSC_ERR_LIB, "%s", ensmap_error_message())

static int32_t exact(void *data, int64_t n, int64_t d, const double *x, int64_t width, double *u) {
  (void)data;
  for (int64_t i = 0; i < n; ++i)
    u[i * width] = x[d * i] + sin(PETSC_PI * x[d * i]) * sin(PETSC_PI * x[d * i + 1]);
  return 0;
}

static int32_t source(void *data, int64_t n, int64_t d, const double *x, int64_t width, double *f) {
  exact(data, n, d, x, width, f);
  for (int64_t i = 0; i < n; ++i) f[i * width] = 2 * PETSC_PI * PETSC_PI * (f[i * width] - x[d * i]);
  return 0;
}

/* Rows `first` to `last` of the cells. Every other row is split, so every cut has hanging faces. A vertex has
 * the number of its place on the grid of half cells, and the caller frees those numbers. */
static PetscErrorCode make_mesh(ensmap_context *context, int64_t cells, int64_t first, int64_t last,
                                ensmap_mesh **mesh, int64_t *n_vertices, int64_t **global) {
  const int64_t width = 2 * cells + 1;
  double *xy;

  PetscFunctionBeginUser;
  *n_vertices = width * (2 * (last - first) + 1);
  PetscCall(PetscMalloc1(*n_vertices, global));
  PetscCall(PetscMalloc1(2 * *n_vertices, &xy));
  for (int64_t v = 0; v < *n_vertices; ++v) {
    const int64_t i = v % width, j = v / width + 2 * first;
    (*global)[v] = j * width + i;
    xy[2 * v] = (double)i / (double)(2 * cells);
    xy[2 * v + 1] = (double)j / (double)(2 * cells);
  }
  CHECK(ensmap_mesh_create(context, 2, *n_vertices, xy, mesh));
  PetscCall(PetscFree(xy));
  for (int64_t j = 2 * first, e = 0, h; j < 2 * last; j += h) {
    h = j / 2 % 2 ? 1 : 2;
    for (int64_t i = 0; i < 2 * cells; i += h, ++e) {
      const int64_t v = (j - 2 * first) * width + i,
                    corners[4] = {v, v + h, v + h + h * width, v + h * width};
      const int outer[4] = {i == 0, i + h == 2 * cells, j == 0, j + h == 2 * cells};
      CHECK(ensmap_mesh_add_elements(*mesh, ENSMAP_SHAPE_QUADRILATERAL, 4, corners));
      CHECK(ensmap_mesh_add_element_group(*mesh, (i + j) % 3 ? "quadratic" : "cubic", 1, &e));
      for (int64_t face = 0; face < 4; ++face)
        if (outer[face]) CHECK(ensmap_mesh_add_face_group(*mesh, "wall", 2, (int64_t[]){e, face}));
    }
  }
  CHECK(ensmap_mesh_set_join(*mesh, ENSMAP_JOIN_TOUCHING));
  PetscFunctionReturn(0);
}

/* The map of this rank's elements alone, with their share of the boundary condition. */
static PetscErrorCode make_map(const ensmap_mesh *mesh, ensmap_space **space, ensmap_map **map) {
  ensmap_constraints *constraints;
  int64_t wall;

  PetscFunctionBeginUser;
  CHECK(ensmap_space_create(mesh, "quadratic-Lagrange", 1, space));
  CHECK(ensmap_space_set_group_bases(*space, "cubic-Lagrange", "cubic"));
  CHECK(ensmap_constraints_create(*space, &constraints));
  CHECK(ensmap_constraints_add_boundary_value(constraints, NULL, "wall", 0, NULL, 0, 0, &wall));
  CHECK(ensmap_constraints_set_boundary_function(constraints, wall, exact, NULL));
  CHECK(ensmap_map_create(*space, constraints, map));
  ensmap_constraints_destroy(constraints);
  PetscFunctionReturn(0);
}

/* K and f, element by element, over the rows of ν. A solver would use its own element routine here. */
static PetscErrorCode make_elements(const ensmap_context *context, const ensmap_space *space, Mat *k, Vec f) {
  ensmap_form *form;
  int64_t n, n_rows, *starts;
  PetscInt first, rows[16];
  double matrix[16 * 16], load[16];
  PetscScalar entries[16 * 16]; /* PETSc may be built for single precision or complex numbers. */

  PetscFunctionBeginUser;
  CHECK(ensmap_form_create(context, &form));
  CHECK(ensmap_form_add_constant(form, ENSMAP_INTEGRAL_STIFFNESS, NULL, 1, &(double){1}));
  CHECK(ensmap_form_add_function(form, ENSMAP_INTEGRAL_SOURCE, NULL, 1, source, NULL));
  CHECK(ensmap_space_get_sizes(space, &n, NULL, &n_rows));
  PetscCall(PetscMalloc1(n + 1, &starts));
  CHECK(ensmap_space_get_starts(space, n + 1, starts));
  PetscCall(MatCreateAIJ(PETSC_COMM_WORLD, (PetscInt)n_rows, (PetscInt)n_rows, PETSC_DETERMINE,
                         PETSC_DETERMINE, 16, NULL, 0, NULL, k));
  PetscCall(VecGetOwnershipRange(f, &first, NULL));
  for (int64_t e = 0; e < n; ++e) {
    const PetscInt order = (PetscInt)(starts[e + 1] - starts[e]);
    for (PetscInt i = 0; i < order; ++i) rows[i] = first + (PetscInt)starts[e] + i;
    CHECK(ensmap_form_integrate(form, space, e, 1, (int64_t)order * order, matrix, order, load));
    for (PetscInt i = 0; i < order * order; ++i) entries[i] = (PetscReal)matrix[i];
    PetscCall(MatSetValues(*k, order, rows, order, rows, entries, INSERT_VALUES));
    for (PetscInt i = 0; i < order; ++i) entries[i] = (PetscReal)load[i];
    PetscCall(VecSetValues(f, order, rows, entries, INSERT_VALUES));
  }
  PetscCall(MatAssemblyBegin(*k, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*k, MAT_FINAL_ASSEMBLY));
  PetscCall(VecAssemblyBegin(f));
  PetscCall(VecAssemblyEnd(f));
  PetscCall(PetscFree(starts));
  ensmap_form_destroy(form);
  PetscFunctionReturn(0);
}

/* Solves νᵀ K ν U = νᵀ (f - K u_c), and turns u from u_c into ν U + u_c. */
static PetscErrorCode solve(Mat nu, Mat k, Vec f, Vec u) {
  Mat a;
  Vec ensemble, load;
  KSP solver;

  PetscFunctionBeginUser;
  PetscCall(MatPtAP(k, nu, MAT_INITIAL_MATRIX, PETSC_DEFAULT, &a));
  PetscCall(MatCreateVecs(a, &ensemble, &load));
  PetscCall(VecScale(f, -1));
  PetscCall(MatMultAdd(k, u, f, f));
  PetscCall(VecScale(f, -1));
  PetscCall(MatMultTranspose(nu, f, load));
  PetscCall(KSPCreate(PETSC_COMM_WORLD, &solver));
  PetscCall(KSPSetOperators(solver, a, a));
  PetscCall(KSPSetType(solver, KSPCG));
  PetscCall(KSPSetTolerances(solver, 1e-14, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(KSPSetErrorIfNotConverged(solver, PETSC_TRUE));
  PetscCall(KSPSetFromOptions(solver));
  PetscCall(KSPSolve(solver, load, ensemble));
  PetscCall(MatMultAdd(nu, ensemble, u, u));
  PetscCall(KSPDestroy(&solver));
  PetscCall(VecDestroy(&load));
  PetscCall(VecDestroy(&ensemble));
  PetscCall(MatDestroy(&a));
  PetscFunctionReturn(0);
}

/* The L2 error of the whole solution, from each rank's element parameters. */
static PetscErrorCode measure_error(const ensmap_space *space, Vec u, double *error) {
  int64_t n, *starts;
  const PetscScalar *entries;
  double *values;
  ensmap_map *constant;
  ensmap_field *field;

  PetscFunctionBeginUser;
  CHECK(ensmap_space_get_sizes(space, NULL, NULL, &n));
  PetscCall(PetscCalloc1(n + 1, &starts));
  PetscCall(PetscMalloc1(n, &values));
  PetscCall(VecGetArrayRead(u, &entries));
  for (int64_t i = 0; i < n; ++i) values[i] = (double)PetscRealPart(entries[i]);
  PetscCall(VecRestoreArrayRead(u, &entries));
  CHECK(ensmap_map_create_from_matrix(space, 0, n, starts, 0, NULL, NULL, values, &constant));
  PetscCall(PetscFree(values));
  CHECK(ensmap_field_create(constant, 1, 0, NULL, &field));
  CHECK(ensmap_field_measure_error(field, exact, NULL, NULL, error, NULL, NULL));
  *error *= *error;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, error, 1, MPI_DOUBLE, MPI_SUM, PETSC_COMM_WORLD));
  *error = sqrt(*error);
  ensmap_field_destroy(field);
  ensmap_map_destroy(constant);
  PetscCall(PetscFree(starts));
  PetscFunctionReturn(0);
}

static double peak_megabytes(void) {
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  return (double)usage.ru_maxrss / 1024;
}

int main(int argc, char **argv) {
  PetscMPIInt rank, size;
  PetscInt cells = 16, n_ensemble;
  int64_t n_vertices, *global;
  ensmap_context *context;
  ensmap_mesh *mesh;
  ensmap_space *space;
  ensmap_map *own;
  Mat nu, k;
  Vec u, f;
  double error;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &size));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-cells", &cells, NULL));
  const double at_start = peak_megabytes();

  CHECK(ensmap_context_create(&context));
  PetscCall(
      make_mesh(context, cells, cells * rank / size, cells * (rank + 1) / size, &mesh, &n_vertices, &global));
  PetscCall(make_map(mesh, &space, &own));
  PetscCall(
      ensmap_petsc_join(PETSC_COMM_WORLD, context, own, n_vertices, global, ENSMAP_JOIN_TOUCHING, &nu, &u));
  const double with_map = peak_megabytes();

  PetscCall(VecDuplicate(u, &f));
  PetscCall(make_elements(context, space, &k, f));
  PetscCall(solve(nu, k, f, u));
  PetscCall(measure_error(space, u, &error));
  PetscCall(VecViewFromOptions(u, NULL, "-element_view"));
  PetscCall(MatGetSize(nu, NULL, &n_ensemble));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%" PetscInt_FMT " unknowns, error %.3e\n", n_ensemble, error));
  PetscCall(PetscSynchronizedPrintf(PETSC_COMM_WORLD,
                                    "rank %d: peak MB %.0f at the start, %.0f with the map, %.0f in all\n",
                                    rank, at_start, with_map, peak_megabytes()));
  PetscCall(PetscSynchronizedFlush(PETSC_COMM_WORLD, PETSC_STDOUT));

  PetscCall(MatDestroy(&k));
  PetscCall(MatDestroy(&nu));
  PetscCall(VecDestroy(&f));
  PetscCall(VecDestroy(&u));
  PetscCall(PetscFree(global));
  ensmap_map_destroy(own);
  ensmap_space_destroy(space);
  ensmap_mesh_destroy(mesh);
  ensmap_context_destroy(context);
  return PetscFinalize();
}
