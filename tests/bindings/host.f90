! A host with floating-point traps, OpenMP threads, a decimal comma and an Eigen of its own.
! It prints nothing unless something is wrong.
program host
  use, intrinsic :: iso_c_binding
  use, intrinsic :: ieee_arithmetic
  use omp_lib
  use ensmap
  implicit none

  interface
    integer(c_int) function take_locale() bind(c)
      import
    end function

    integer(c_int) function host_is_intact() bind(c)
      import
    end function
  end interface

  integer :: job
  logical(4) :: halts(3)

  if (take_locale() == 0) error stop 'there is no locale with a decimal comma'
  call omp_set_num_threads(3)
  call work(0)
  !$omp parallel do
  do job = 1, 6
    call work(job)
  end do
  call ieee_get_halting_mode(ieee_usual, halts)
  if (.not. all(halts)) error stop 'the traps are off'
  if (omp_get_max_threads() /= 3) error stop 'the number of threads has changed'
  if (host_is_intact() == 0) error stop 'the locale or Eigen has changed'

contains

  recursive subroutine work(job)
    integer, intent(in) :: job
    type(ensmap_context) :: context
    call ensmap_context_create(context)
    call ensmap_context_set_threads(context, 2)
    call numbers_survive_files(context, 'map'//achar(iachar('0') + job))
    call hard_cases_do_not_trap(context)
    call each_thread_has_its_own_handles_and_message(job)
    call ensmap_context_destroy(context)
  end subroutine

  ! The model's slope of 0.25 over a length of 1.5 puts the second Bezier point 0.125 above the first.
  recursive subroutine numbers_survive_files(context, path)
    type(ensmap_context), intent(in) :: context
    character(*), intent(in) :: path
    type(ensmap_space) :: space
    type(ensmap_constraints) :: constraints
    type(ensmap_map) :: map, again
    double precision :: u(4)
    call ensmap_model_read(context, 'model.json', space=space, constraints=constraints)
    call ensmap_map_create(space, constraints, map)
    call ensmap_map_write_matrix(map, path//'.mtx', path//'-offset.mtx')
    call ensmap_map_read_matrix(space, path//'.mtx', path//'-offset.mtx', again)
    call ensmap_map_apply(again, [1d0, 2d0, 3d0], u)
    if (.not. abs(u(2) - u(1) - 0.125d0) < 1d-12) error stop 'a number was misread'
  end subroutine

  recursive subroutine hard_cases_do_not_trap(context)
    type(ensmap_context), intent(in) :: context
    type(ensmap_mesh) :: grid, mesh
    type(ensmap_space) :: space
    type(ensmap_constraints) :: constraints
    type(ensmap_map) :: map
    type(ensmap_form) :: form
    type(ensmap_field) :: field
    double precision :: value(1)
    integer :: status, outside, method

    call ensmap_mesh_create_grid(context, [4, 4], mesh=grid)
    call ensmap_mesh_refine(grid, [6], mesh)
    call ensmap_space_create(mesh, 'cubic-Bezier', 1, space)
    call ensmap_space_set_continuity(space, '', 1, ENSMAP_COORDINATES_GLOBAL, 0d0, 0d0)
    call ensmap_map_create(space, map=map)
    call ensmap_form_create(context, form)
    call ensmap_form_add_constant(form, ENSMAP_INTEGRAL_STIFFNESS, values=[-1d0])
    call ensmap_form_solve(form, map, field, status)
    if (status /= ENSMAP_ERROR_UNDERDETERMINED) error stop 'an indefinite matrix was factored'

    call ensmap_field_create_basis_function(map, 1, field)
    call ensmap_field_evaluate_at(field, 0d0, [5d0, 5d0], value, n_outside=outside)
    if (outside /= 1 .or. .not. ieee_is_nan(value(1))) error stop 'a point outside got a value'
    call ensmap_polynomial_horner([0d0, 0d0, 1d300], 0, [1d300], value, status)

    call ensmap_space_create(grid, 'linear-Lagrange', 1, space)
    call ensmap_constraints_create(space, constraints)
    call ensmap_constraints_add_element_terms(constraints, ENSMAP_ROLE_PARAMETER, elements=[1, 1], functions=[1, 1])
    do method = ENSMAP_METHOD_AUTO, ENSMAP_METHOD_SVD
      call ensmap_constraints_set_solve(constraints, method, 0, 0, 0d0)
      call ensmap_map_create(space, constraints, map, status)
      if (status == ENSMAP_OK) error stop 'a singular system was solved'
    end do
  end subroutine

  recursive subroutine each_thread_has_its_own_handles_and_message(job)
    integer, intent(in) :: job
    integer :: context, forms(500), wrong, status, i
    character(200) :: message
    call ens_context_create(context, status)
    do i = 1, size(forms)
      call ens_form_create(context, forms(i), status)
    end do
    do i = 1, size(forms)
      wrong = -job - 1
      call ens_form_destroy(wrong, status)
      call ens_form_destroy(forms(i), status)
      if (status /= ENSMAP_OK) error stop 'two threads got one handle'
      call ens_error_message(message)
      if (index(message, 'form -'//achar(iachar('1') + job)) == 0) error stop 'the message is of another thread'
    end do
  end subroutine
end program
