! A C1 cubic on two lines, whose ensemble parameters are the values and slopes at the three vertices.
program hermite
  use ensmap
  implicit none
  double precision, parameter :: x(1, 3) = reshape([0d0, 1d0, 3d0], [1, 3])
  integer, parameter :: lines(2, 2) = reshape([1, 2, 2, 3], [2, 2])
  type(ensmap_context) :: context
  type(ensmap_mesh) :: mesh
  type(ensmap_space) :: space
  type(ensmap_constraints) :: constraints
  type(ensmap_map) :: map
  double precision :: u(8)
  integer :: order, status

  call ensmap_context_create(context)
  call ensmap_mesh_create(context, x, mesh)
  call ensmap_mesh_add_elements(mesh, ENSMAP_SHAPE_LINE, lines)
  call ensmap_space_create(mesh, 'cubic-Bezier', 1, space)
  call ensmap_space_set_continuity(space, '', 1, ENSMAP_COORDINATES_GLOBAL, 0d0, 0d0)
  call ensmap_constraints_create(space, constraints)
  do order = 0, 1
    call ensmap_constraints_add_position_terms(constraints, ENSMAP_ROLE_PARAMETER, 3, positions=x(1, :), &
                                               derivatives=[order], coordinates=ENSMAP_COORDINATES_GLOBAL)
  end do
  call ensmap_map_create(space, constraints, map)

  call ensmap_map_apply(map, [0d0, 1d0, 0d0, 3d0, 0d0, -3d0], u)
  print '(8f5.1)', u

  call ensmap_map_apply(map, [0d0, 1d0], u, status)
  if (status /= ENSMAP_OK) print '(a)', ensmap_error_message()

  call ensmap_map_destroy(map)
  call ensmap_constraints_destroy(constraints)
  call ensmap_space_destroy(space)
  call ensmap_mesh_destroy(mesh)
  call ensmap_context_destroy(context)
end program
