! Solves -u'' = 2 on [0, 3] with C1 cubics and u = 0 at the ends. Prints the number of parameters, u and u'
! at x = 1/2, and the integral of u.
program client
  use ensmap
  implicit none
  type(ensmap_context) :: context
  type(ensmap_mesh) :: mesh
  type(ensmap_space) :: space
  type(ensmap_constraints) :: ends
  type(ensmap_map) :: map
  type(ensmap_form) :: form
  type(ensmap_field) :: field
  double precision :: value(1), slope(1), integral(1)
  integer :: parameters, outside, status

  call ensmap_context_create(context)
  call ensmap_mesh_create(context, reshape([0d0, 1d0, 3d0], [1, 3]), mesh)
  call ensmap_mesh_add_elements(mesh, ENSMAP_SHAPE_LINE, reshape([1, 2, 2, 3], [2, 2]))
  call ensmap_space_create(mesh, use='cubic-Bezier', components=1, space=space)
  call ensmap_space_set_continuity(space, '', 1, ENSMAP_COORDINATES_GLOBAL, bias=0d0, tension=0d0)
  call ensmap_constraints_create(space, ends)
  call ensmap_constraints_add_boundary_value(ends, group='all', order=0, value=0d0)
  call ensmap_map_create(space, ends, map)
  call ensmap_map_get_sizes(map, n_ensemble=parameters)
  call ensmap_form_create(context, form)
  call ensmap_form_add_constant(form, ENSMAP_INTEGRAL_STIFFNESS, values=[1d0])
  call ensmap_form_add_constant(form, ENSMAP_INTEGRAL_SOURCE, values=[2d0])
  call ensmap_form_solve(form, map, field)
  call ensmap_field_evaluate_at(field, 0d0, [0.5d0], value, gradients=slope, n_outside=outside)
  call ensmap_field_integrate(field, gauss=0, integrals=integral, status=status)
  if (status /= ENSMAP_OK) print *, ensmap_error_message()
  print *, parameters, value, slope, integral
end program
