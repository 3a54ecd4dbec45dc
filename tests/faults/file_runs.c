/* Runs that read and write every format. */
#include "faults/run.h"

#define EXAMPLES SOURCE_DIR "/docs/examples/"
#define INPUTS SOURCE_DIR "/tests/fuzz/inputs/"

/* A call that writes the run's first file, and perhaps its second. */
#define WRITE(call)     \
  do {                  \
    run->writes = true; \
    TRY(call);          \
  } while (0)

static void read_model(Run *run, const char *path) {
  Handles *made = &run->made;
  TRY(ensmap_file_get_format(run->context, path, (ensmap_format *)run->ints));
  TRY(ensmap_model_read(run->context, path, made->mesh, made->space, made->constraints));
  SURE(ensmap_map_create(*made->space, *made->constraints, made->map));
  see_map(run, *made->map);
}

static void model(Run *run) { read_model(run, EXAMPLES "hedley.json"); }

static void model_with_every_key(Run *run) { read_model(run, INPUTS "model/every-key.json"); }

static void gmsh(Run *run) {
  Handles *made = &run->made;
  LONG(ensmap_mesh_read(run->context, INPUTS "gmsh/text-4.msh", 1, made->mesh));
  LONG(ensmap_mesh_read(run->context, INPUTS "gmsh/binary-2.msh", 0, made->mesh + 1));
  for (int k = 0; k < 2; ++k) {
    TRY(ensmap_mesh_measure(made->mesh[k], NULL, 0, run->reals));
    TRY(ensmap_mesh_get_group_names(made->mesh[k], ALL(run->text), run->n));
    TRY(ensmap_mesh_get_boundary(made->mesh[k], 64, run->ints, run->n));
  }
}

static void saved_map(Run *run) {
  Handles *made = &run->made;
  SURE(ensmap_model_read(run->context, EXAMPLES "hedley.json", made->mesh, made->space, made->constraints));
  SURE(ensmap_map_create(*made->space, *made->constraints, made->map));
  WRITE(ensmap_map_save(*made->map, run->path[0]));
  TRY(ensmap_map_load(run->context, run->path[0], made->map + 1));
  see_map(run, made->map[1]);
}

static void saved_field(Run *run) {
  const ensmap_field *field = random_field(run, grid_map(run, 2, 2, "Bezier-2", 0));
  WRITE(ensmap_field_save(field, run->path[1]));
  TRY(ensmap_field_load(run->context, run->path[1], run->made.field + 1));
  see_field(run, run->made.field[1]);
}

static void matrix_market(Run *run) {
  Handles *made = &run->made;
  const ensmap_map *map = grid_map(run, 1, 3, "Bezier-3", 1);
  TRY(ensmap_map_read_rows(run->context, INPUTS "matrix/cycle.mtx", NULL, made->map + 1));
  see_map(run, made->map[1]);
  WRITE(ensmap_map_write_matrix(map, run->path[0], run->path[1]));
  see_files(run);
  TRY(ensmap_map_read_matrix(*made->space, run->path[0], run->path[1], made->map + 2));
  see_map(run, made->map[2]);
}

static void large_files(Run *run) {
  enum { NUMBERS = 36000 };
  ensmap_table **table = run->made.table;
  WRITE(ensmap_array_write(run->context, run->path[0], 2, NUMBERS, run->random));
  TRY(ensmap_table_read(run->context, run->path[0], NULL, NULL, table));
  TRY(ensmap_table_get_values(*table, NULL, NUMBERS, run->reals));
}

static void tables(Run *run) {
  ensmap_table **table = run->made.table;
  write_text(run->path[0], "# x y\n1.0D+00 2\n3 4\n");
  TRY(ensmap_table_read(run->context, run->path[0], NULL, NULL, table));
  TRY(ensmap_table_get_values(table[0], NULL, 4, run->reals));
  TRY(ensmap_table_read(run->context, INPUTS "table/semicolons.csv", NULL, "comma", table + 1));
  TRY(ensmap_table_select(table[1], "1-2", "label=a*", table + 2));
  TRY(ensmap_table_get_sizes(table[2], "x,y", run->n, run->n + 1));
  TRY(ensmap_table_get_names(table[2], "1-3", ALL(run->text), run->n));
  TRY(ensmap_table_get_values(table[2], "y,x", 2, run->reals));
}

static void fieldml(Run *run) {
  const int64_t cells[] = {3, 1};
  Handles *made = &run->made;
  SURE(ensmap_mesh_create_grid(run->context, ALL(cells), NULL, NULL, made->mesh));
  SURE(ensmap_space_create(*made->mesh, "monomial-2", 1, made->space));
  SURE(ensmap_space_create(*made->mesh, NULL, 1, made->space + 1));
  TRY(ensmap_space_read_fieldml(*made->space, INPUTS "fieldml/bases.xml"));
  TRY(ensmap_space_get_starts(*made->space, 4, run->ints));
  WRITE(ensmap_space_write_fieldml(*made->space, run->path[0]));
  see_files(run);
  TRY(ensmap_space_read_fieldml(made->space[1], run->path[0]));
  TRY(ensmap_space_get_starts(made->space[1], 4, run->ints));
}

static void fieldml_basis(Run *run) {
  SURE(ensmap_basis_create(run->context, "Bezier-3", ENSMAP_SHAPE_LINE, run->made.basis));
  WRITE(ensmap_basis_write_fieldml(*run->made.basis, run->path[0]));
  see_files(run);
}

static void ex_reading(Run *run) {
  Handles *made = &run->made;
  LONG(ensmap_ex_read(run->context, EXAMPLES "hanging.exf", made->ex));
  TRY(ensmap_ex_get_mesh(*made->ex, made->mesh));
  TRY(ensmap_ex_get_field(*made->ex, "coordinates", NULL, made->field));
  see_field(run, *made->field);
  TRY(ensmap_ex_get_elements(*made->ex, NULL, 64, run->ints, run->n));
  TRY(ensmap_audit_create_from_ex(*made->ex, "coordinates", 0, 0, made->audit));
  TRY(ensmap_audit_get_figure(*made->audit, "places", run->reals));
}

static void ex_merging(Run *run) {
  ensmap_ex **ex = run->made.ex;
  LONG(ensmap_ex_read(run->context, SOURCE_DIR "/tests/ex/files/strip.exnode", ex));
  LONG(ensmap_ex_merge(*ex, SOURCE_DIR "/tests/ex/files/kinds.exf"));
  TRY(ensmap_ex_get_region_names(*ex, ALL(run->text), run->n));
  TRY(ensmap_ex_select(*ex, "/rod", 0, NULL));
  TRY(ensmap_ex_get_field_names(*ex, ALL(run->text), run->n));
  TRY(ensmap_ex_get_members(*ex, ENSMAP_EX_NODES, NULL, "height", 64, run->ints, run->n));
  TRY(ensmap_ex_get_values(*ex, ENSMAP_EX_NODES, "height", NULL, 1, run->ints, 1, run->reals));
  TRY(ensmap_ex_get_warnings(*ex, 0, NULL, run->n));
}

static void ex_writing(Run *run) {
  const ensmap_field *field = random_field(run, grid_map(run, 2, 2, "Bezier-3", 1));
  ensmap_ex **ex = run->made.ex;
  TRY(ensmap_ex_create(run->context, ex));
  TRY(ensmap_ex_add_mesh(*ex, *run->made.mesh));
  LONG(ensmap_ex_add_field(*ex, "u", field, ENSMAP_EX_ROLE_FIELD, ENSMAP_SYSTEM_CARTESIAN, 0));
  WRITE(ensmap_ex_write(*ex, run->path[0]));
  see_files(run);
}

static void vtu(Run *run) {
  const ensmap_field *field = random_field(run, grid_map(run, 2, 2, "Bezier-3", 0));
  WRITE(ensmap_field_write_vtu(field, run->path[0], "u"));
  see_files(run);
}

static void plot_of_a_curve(Run *run) {
  const ensmap_map *map = grid_map(run, 1, 1, "Bezier-2", 0);
  const ensmap_field *field = random_field(run, map);
  ensmap_plot **plot = run->made.plot;
  TRY(ensmap_plot_create(run->context, plot));
  TRY(ensmap_plot_add_field(*plot, field, 0, "A field along a line"));
  TRY(ensmap_plot_add_basis_functions(*plot, map, 1, run->zeros, NULL));
  TRY(ensmap_plot_add_sparsity(*plot, map, NULL));
  WRITE(ensmap_plot_write_svg(*plot, run->path[0]));
  see_files(run);
}

static void plot_of_a_surface(Run *run) {
  const ensmap_field *field = random_field(run, grid_map(run, 2, 1, "Bezier-2", 0));
  ensmap_plot **plot = run->made.plot;
  SURE(ensmap_plot_create(run->context, plot));
  TRY(ensmap_plot_add_field(*plot, field, 0, NULL));
  TRY(ensmap_plot_add_points(*plot, 2, 6, run->random));
  TRY(ensmap_plot_add_space(*plot, *run->made.space, NULL));
  WRITE(ensmap_plot_write_svg(*plot, run->path[0]));
  see_files(run);
}

const Scenario file_scenarios[] = {
    {"model", model, 64, false},
    {"model_with_every_key", model_with_every_key, 256, false},
    {"gmsh", gmsh, 64, false},
    {"saved_map", saved_map, 64, false},
    {"saved_field", saved_field, 64, false},
    {"matrix_market", matrix_market, 64, false},
    {"large_files", large_files, 36000, true},
    {"tables", tables, 64, false},
    {"fieldml", fieldml, 64, false},
    {"fieldml_basis", fieldml_basis, 64, false},
    {"ex_reading", ex_reading, 256, false},
    {"ex_merging", ex_merging, 64, false},
    {"ex_writing", ex_writing, 64, false},
    {"vtu", vtu, 64, false},
    {"plot_of_a_curve", plot_of_a_curve, 64, false},
    {"plot_of_a_surface", plot_of_a_surface, 64, false},
    {NULL, NULL, 0, false},
};
