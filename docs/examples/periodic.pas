{ The map of three quadratic elements on a ring, from Free Pascal, with nothing but the shared library. }
program periodic;

const
  lib = 'ensmap';

function ensmap_error_message: PChar; cdecl; external lib;
function ensmap_context_create(var context: Pointer): Int32; cdecl; external lib;
function ensmap_mesh_create_grid(context: Pointer; dimension: Int64; cells: PInt64; low, high: PDouble;
  var mesh: Pointer): Int32; cdecl; external lib;
function ensmap_mesh_add_periodicity(mesh: Pointer; n_translation: Int64; translation: PDouble;
  n_rotation: Int64; rotation: PDouble; vector: Int64): Int32; cdecl; external lib;
function ensmap_space_create(mesh: Pointer; use: PChar; components: Int64; var space: Pointer): Int32;
  cdecl; external lib;
function ensmap_map_create(space, constraints: Pointer; var map: Pointer): Int32; cdecl; external lib;
function ensmap_map_get_sizes(map: Pointer; n_element, n_ensemble, n_entries: PInt64): Int32;
  cdecl; external lib;
function ensmap_map_apply(map: Pointer; n_ensemble: Int64; ensemble: PDouble; n_element: Int64;
  element: PDouble): Int32; cdecl; external lib;

procedure check(status: Int32);
begin
  if status <> 0 then
  begin
    writeln(ensmap_error_message);
    halt(1);
  end;
end;

var
  context, mesh, space, map: Pointer;
  cells: Int64 = 3;
  shift: Double = 1;
  rows, columns: Int64;
  ensemble: array[1..6] of Double = (1, 2, 3, 4, 5, 6);
  element: array[1..9] of Double;

begin
  check(ensmap_context_create(context));
  check(ensmap_mesh_create_grid(context, 1, @cells, nil, nil, mesh));
  check(ensmap_mesh_add_periodicity(mesh, 1, @shift, 0, nil, 0));
  check(ensmap_space_create(mesh, 'quadratic-Lagrange', 1, space));
  check(ensmap_map_create(space, nil, map));
  check(ensmap_map_get_sizes(map, @rows, @columns, nil));
  check(ensmap_map_apply(map, 6, @ensemble[1], 9, @element[1]));
  writeln(rows, ' element parameters from ', columns);
  writeln('the ends differ by ', element[9] - element[1]:0:1);
end.
