! Tests of the module ensmap. Prints nothing unless one fails.
module facts
  use ensmap
  implicit none
  integer, save :: warnings = 0

contains

  subroutine expect(holds, fact)
    logical, intent(in) :: holds
    character(*), intent(in) :: fact
    if (holds) return
    print *, 'Not so: ', fact, '. The last message: ', ensmap_error_message()
    error stop 2
  end subroutine

  subroutine expect_refusal(status, expected, words)
    integer, intent(in) :: status, expected
    character(*), intent(in) :: words
    character(:), allocatable :: message
    message = ensmap_error_message()
    call expect(status == expected .and. index(message, words) > 0, 'the refusal says '//words)
  end subroutine

  subroutine saddle(points, values, status)
    double precision, intent(in) :: points(:, :)
    double precision, intent(out) :: values(:, :)
    integer, intent(inout) :: status
    values(1, :) = points(1, :)**2 - points(2, :)**2
    if (size(points, 1) /= 2) status = 1
  end subroutine

  subroutine saddle_gradient(points, values, status)
    double precision, intent(in) :: points(:, :)
    double precision, intent(out) :: values(:, :)
    integer, intent(inout) :: status
    values(1, :) = 2 * points(1, :)
    values(2, :) = -2 * points(2, :)
    if (size(values, 1) /= 2) status = 1
  end subroutine

  subroutine count_warning(message)
    character(*), intent(in) :: message
    if (index(message, 'touching') > 0) warnings = warnings + 1
  end subroutine

  subroutine cancel(stage, fraction, status)
    character(*), intent(in) :: stage
    double precision, intent(in) :: fraction
    integer, intent(inout) :: status
    if (len(stage) > 0 .and. fraction >= 0) status = 1
  end subroutine

  subroutine measure_taylor(shape, n, n_functions, degree)
    integer, intent(in) :: shape, n
    integer, intent(inout) :: n_functions, degree
    if (shape /= ENSMAP_SHAPE_LINE .or. n > 6) return
    n_functions = n
    degree = n - 1
  end subroutine

  subroutine fill_taylor(shape, n, n_functions, n_monomials, exponents, coefficients, denominators)
    integer, intent(in) :: shape, n, n_functions, n_monomials, exponents(3, n_monomials)
    double precision, intent(inout) :: coefficients(n_monomials, n_functions), denominators(n_monomials, n_functions)
    integer :: i
    call expect(shape == ENSMAP_SHAPE_LINE, 'only a table that was offered is asked for')
    do i = 1, n
      coefficients(i, i) = 1
      denominators(i, i) = gamma(exponents(1, i) + 1d0)
    end do
  end subroutine

  ! Linear, cubic Bezier and quadratic monomial elements on [0, 3], joined C1 and then C0.
  subroutine mixed_bases_join_in_either_numbering(base)
    integer, intent(in) :: base
    type(ensmap_context) :: context
    type(ensmap_mesh) :: mesh
    type(ensmap_space) :: space
    type(ensmap_constraints) :: constraints
    type(ensmap_map) :: map
    double precision :: u(18), matrix(16)
    integer :: columns(5), n_rows, n_columns
    character(:), allocatable :: name
    character(20) :: padded = 'cubic-Bezier'

    call ensmap_context_create(context)
    if (base == 0) call ensmap_context_set_index_base(context, 0)
    call ensmap_mesh_create(context, 1, 4, [0d0, 1d0, 2d0, 3d0], mesh)
    call ensmap_mesh_add_elements(mesh, ENSMAP_SHAPE_LINE, [0, 1, 1, 2, 2, 3] + base)
    call ensmap_space_create(mesh, 'linear-Lagrange', 1, space)
    call ensmap_space_set_bases(space, padded, [1 + base])
    call ensmap_space_set_bases(space, 'quadratic-monomial', [2 + base])
    call ensmap_space_set_continuity_between(space, [0, 1] + base, 1, ENSMAP_COORDINATES_GLOBAL, 0d0, 0d0)
    call ensmap_constraints_create(space, constraints)
    call ensmap_constraints_add_element_terms(constraints, ENSMAP_ROLE_PARAMETER, elements=[0, 0, 1, 1, 2, 2] + base, &
                                              functions=[0, 1, 2, 3, 1, 2] + base)
    call ensmap_constraints_set_name(constraints, ENSMAP_ROLE_PARAMETER, base, 'left end   ')
    call ensmap_map_create(space, constraints, map)

    ! The line 1 + 3x has the slope 3, so the Bezier points start 4, 5.
    u = -1
    call ensmap_map_apply(map, [1d0, 4d0, 7d0, 2d0, 8d0, 9d0], u(1::2))
    call expect(all(abs(u(1::2) - [1, 4, 4, 5, 7, 2, 2, 8, 9]) < 1d-12), 'u is as by hand')
    call expect(all(u(2::2) < 0), 'the gaps of a section are left alone')
    columns = -7
    call ensmap_map_get_block(map, 2 + base, columns, matrix, n_rows=n_rows, n_columns=n_columns)
    call expect(n_rows == 3 .and. n_columns == 3, 'the last block is 3 by 3')
    call expect(all(columns == [3 + base, 4 + base, 5 + base, -7, -7]), 'room that is not needed is left alone')
    call ensmap_map_get_parameter_name(map, base, name)
    call expect(name == 'left end' .and. len(name) == 8, 'text comes back at its own length')
    call ensmap_map_destroy(map)
    call ensmap_map_destroy(map)
  end subroutine

  subroutine a_harmonic_quadratic_is_solved_exactly_across_hanging_faces()
    type(ensmap_context) :: context
    type(ensmap_mesh) :: coarse, mesh
    type(ensmap_space) :: space
    type(ensmap_constraints) :: constraints
    type(ensmap_map) :: map
    type(ensmap_form) :: form
    type(ensmap_field) :: field
    double precision :: l2, h1, values(1, 2), gradients(2, 1, 2)
    double precision, parameter :: points(2, 2) = reshape([0.3d0, 0.1d0, 0.6d0, 0.9d0], [2, 2])
    integer :: wall, outside

    call ensmap_context_create(context)
    call ensmap_mesh_create_grid(context, [3, 3], mesh=coarse)
    call ensmap_mesh_refine(coarse, [1, 5], mesh)
    call ensmap_space_create(mesh, 'quadratic-Lagrange', 1, space)
    call ensmap_constraints_create(space, constraints)
    call ensmap_constraints_add_boundary_value(constraints, order=0, value=0d0, condition=wall)
    call ensmap_constraints_set_boundary_function(constraints, wall, saddle)
    call ensmap_map_create(space, constraints, map)
    call ensmap_form_create(context, form)
    call ensmap_form_add_constant(form, ENSMAP_INTEGRAL_STIFFNESS, values=[1d0])
    call ensmap_form_solve(form, map, field)
    call ensmap_field_measure_error(field, saddle, saddle_gradient, l2, h1)
    call expect(l2 < 1d-12 .and. h1 < 1d-11, 'the error vanishes')
    call ensmap_field_evaluate_at(field, 0d0, points, values, gradients, n_outside=outside)
    call expect(outside == 0 .and. all(abs(values(1, :) - [0.08d0, -0.45d0]) < 1d-12), 'the values are right')
    call expect(all(abs(gradients(:, 1, 2) - [1.2d0, -1.8d0]) < 1d-11), 'the gradient is right')
  end subroutine

  subroutine bad_arguments_are_refused_by_name()
    type(ensmap_context) :: context
    type(ensmap_mesh) :: mesh
    type(ensmap_space) :: space
    type(ensmap_constraints) :: never_made
    type(ensmap_map) :: map
    double precision :: xy(2, 4) = reshape([0, 0, 1, 0, 0, 1, 1, 1], [2, 4])
    integer :: triangles(3, 2) = reshape([1, 2, 3, 2, 4, 3], [3, 2]), status, n

    call ensmap_context_create(context)
    call ensmap_mesh_create(context, transpose(xy), mesh, status)
    call expect_refusal(status, ENSMAP_ERROR_SIZE, 'transposed')
    call ensmap_mesh_create(context, 2, 4, xy(1, :), mesh, status)
    call expect_refusal(status, ENSMAP_ERROR_SIZE, 'ensmap_mesh_create: coordinates has 4 numbers')
    call ensmap_mesh_create(context, xy, mesh)
    call ensmap_mesh_add_elements(mesh, ENSMAP_SHAPE_TRIANGLE, transpose(triangles), status)
    call expect_refusal(status, ENSMAP_ERROR_SIZE, 'vertices is 2, but must be 3')
    call ensmap_mesh_add_elements(mesh, ENSMAP_SHAPE_TRIANGLE, triangles - 1, status)
    call expect_refusal(status, ENSMAP_ERROR_INDEX, 'vertex 0')
    call ensmap_mesh_get_sizes(mesh, n_elements=n)
    call expect(n == 0, 'a failed call changes nothing')
    call ensmap_mesh_add_elements(mesh, ENSMAP_SHAPE_TRIANGLE, triangles)
    call ensmap_space_create(mesh, 'linear-Lagrange', 1, space)
    call ensmap_map_create(space, never_made, map, status)
    call expect_refusal(status, ENSMAP_ERROR_NULL, 'never created')
    call ensmap_map_create_from_rows(context, 3, [1, 3], [1, 2], [1d0], map=map, status=status)
    call expect_refusal(status, ENSMAP_ERROR_SIZE, 'coefficients has 1 numbers')
  end subroutine

  subroutine warnings_and_progress_reach_fortran()
    type(ensmap_context) :: context
    type(ensmap_mesh) :: mesh
    type(ensmap_space) :: space
    type(ensmap_map) :: map
    integer :: status

    call ensmap_context_create(context)
    call ensmap_context_set_log(context, count_warning)
    call ensmap_mesh_create(context, 1, 4, [0d0, 1d0, 1d0, 2d0], mesh)
    call ensmap_mesh_add_elements(mesh, ENSMAP_SHAPE_LINE, [1, 2, 3, 4])
    call ensmap_space_create(mesh, 'linear-Lagrange', 1, space)
    call expect(warnings == 1, 'faces that only touch are logged')
    call ensmap_context_set_progress(context, cancel)
    call ensmap_map_create(space, map=map, status=status)
    call expect(status == ENSMAP_ERROR_CANCELLED, 'progress cancels')
    call ensmap_context_set_progress(context)
    call ensmap_map_create(space, map=map)
  end subroutine

  subroutine a_family_can_be_written_in_fortran()
    type(ensmap_context) :: context
    type(ensmap_basis) :: basis
    double precision :: values(4)
    integer :: shape

    call ensmap_context_create(context)
    call ensmap_context_add_plugin(context, 'Taylor', measure_taylor, fill_taylor)
    call ensmap_basis_create(context, 'cubic-Taylor', ENSMAP_SHAPE_LINE, basis)
    call ensmap_basis_tabulate(basis, [3d0], values)
    call expect(all(abs(values - [1d0, 3d0, 4.5d0, 4.5d0]) < 1d-12), 'the functions are x^k / k!')
    call ensmap_basis_get_sizes(basis, shape)
    call expect(shape == ENSMAP_SHAPE_LINE, 'an option comes back')
  end subroutine
end module

program module_tests
  use facts
  implicit none
  type(ensmap_mesh) :: never_made
  if (command_argument_count() > 0) call ensmap_mesh_finish(never_made)
  call mixed_bases_join_in_either_numbering(1)
  call mixed_bases_join_in_either_numbering(0)
  call a_harmonic_quadratic_is_solved_exactly_across_hanging_faces()
  call bad_arguments_are_refused_by_name()
  call warnings_and_progress_reach_fortran()
  call a_family_can_be_written_in_fortran()
end program
