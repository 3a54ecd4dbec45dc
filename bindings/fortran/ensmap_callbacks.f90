!> Lets the library call ordinary Fortran procedures.
module ensmap_callbacks
  use ensmap_arguments
  implicit none
  private :: same, evaluate

  abstract interface
    !> A function of position: values(:, i) at points(:, i). Set `status`, which is 0, to report failure.
    subroutine ensmap_function_procedure(points, values, status)
      import
      real(c_double), intent(in) :: points(:, :)
      real(c_double), intent(out) :: values(:, :)
      integer, intent(inout) :: status
    end subroutine

    !> The same in Fortran 77.
    subroutine ensmap_old_function_procedure(n_points, dimension, points, n_components, values, status)
      import
      integer :: n_points, dimension, n_components, status
      real(c_double) :: points(dimension, n_points), values(n_components, n_points)
    end subroutine

    subroutine ensmap_log_procedure(message)
      character(*), intent(in) :: message
    end subroutine

    !> Set `status`, which is 0, to cancel.
    subroutine ensmap_progress_procedure(stage, fraction, status)
      import
      character(*), intent(in) :: stage
      real(c_double), intent(in) :: fraction
      integer, intent(inout) :: status
    end subroutine

    !> The size of a family's table. Leave `n_functions` as 0 if there is no such table.
    subroutine ensmap_measure_procedure(shape, n, n_functions, degree)
      integer, intent(in) :: shape, n
      integer, intent(inout) :: n_functions, degree
    end subroutine

    !> Function i has coefficients(j, i) / denominators(j, i) times monomial j. They start as 0 and 1.
    subroutine ensmap_fill_procedure(shape, n, n_functions, n_monomials, exponents, coefficients, denominators)
      import
      integer, intent(in) :: shape, n, n_functions, n_monomials, exponents(3, n_monomials)
      real(c_double), intent(inout) :: coefficients(n_monomials, n_functions)
      real(c_double), intent(inout) :: denominators(n_monomials, n_functions)
    end subroutine
  end interface

  type :: function_of_position
    procedure(ensmap_function_procedure), pointer, nopass :: new => null()
    procedure(ensmap_old_function_procedure), pointer, nopass :: old => null()
  end type

  !> The procedures of one call, which C holds as its `data`.
  type :: callbacks
    type(function_of_position) :: functions(2)
    procedure(ensmap_log_procedure), pointer, nopass :: log => null()
    procedure(ensmap_progress_procedure), pointer, nopass :: progress => null()
    procedure(ensmap_measure_procedure), pointer, nopass :: measure => null()
    procedure(ensmap_fill_procedure), pointer, nopass :: fill => null()
    type(callbacks), pointer :: next => null()
  end type

  type, bind(c) :: c_family
    integer(c_int64_t) :: size
    type(c_ptr) :: name, description
    type(c_funptr) :: measure, fill
    type(c_ptr) :: data
  end type

  type, bind(c) :: c_plugin
    integer(c_int64_t) :: size, abi_version, n_families
    type(c_ptr) :: families
  end type

  interface
    integer(c_int32_t) function c_context_add_plugin(context, plugin) bind(c, name="ensmap_context_add_plugin")
      import
      type(c_ptr), value :: context
      type(c_plugin), intent(in) :: plugin
    end function
  end interface

  ! C may call these for as long as any handle lives, so each distinct set is kept, once, until the end.
  type(callbacks), pointer, save, private :: all_kept => null()
  !$omp threadprivate(all_kept)

contains

  recursive logical function same(a, b)
    type(callbacks), intent(in) :: a, b
    integer :: i
    same = .false.
    do i = 1, 2
      associate (f => a%functions(i), g => b%functions(i))
        if ((associated(f%new) .or. associated(g%new)) .and. .not. associated(f%new, g%new)) return
        if ((associated(f%old) .or. associated(g%old)) .and. .not. associated(f%old, g%old)) return
      end associate
    end do
    if ((associated(a%log) .or. associated(b%log)) .and. .not. associated(a%log, b%log)) return
    if ((associated(a%progress) .or. associated(b%progress)) .and. .not. associated(a%progress, b%progress)) return
    if ((associated(a%measure) .or. associated(b%measure)) .and. .not. associated(a%measure, b%measure)) return
    if ((associated(a%fill) .or. associated(b%fill)) .and. .not. associated(a%fill, b%fill)) return
    same = .true.
  end function

  !> The address of a lasting copy.
  recursive type(c_ptr) function kept(procedures)
    type(callbacks), intent(in) :: procedures
    type(callbacks), pointer :: copy
    copy => all_kept
    do while (associated(copy))
      if (same(copy, procedures)) exit
      copy => copy%next
    end do
    if (.not. associated(copy)) then
      allocate (copy, source=procedures)
      copy%next => all_kept
      all_kept => copy
    end if
    kept = c_loc(copy)
  end function

  recursive integer(c_int32_t) function evaluate(which, data, points, values)
    integer, intent(in) :: which
    type(c_ptr), intent(in) :: data
    real(c_double), contiguous :: points(:, :), values(:, :)
    type(callbacks), pointer :: procedures
    integer :: status
    call c_f_pointer(data, procedures)
    status = 0
    if (associated(procedures%functions(which)%new)) then
      call procedures%functions(which)%new(points, values, status)
    else
      call procedures%functions(which)%old(size(points, 2), size(points, 1), points, size(values, 1), values, status)
    end if
    evaluate = option(status)
  end function

  recursive integer(c_int32_t) function enter_function(data, n, dimension, points, width, values) bind(c, name="")
    type(c_ptr), value :: data
    integer(c_int64_t), value :: n, dimension, width
    real(c_double) :: points(dimension, n), values(width, n)
    enter_function = evaluate(1, data, points, values)
  end function

  recursive integer(c_int32_t) function enter_second(data, n, dimension, points, width, values) bind(c, name="")
    type(c_ptr), value :: data
    integer(c_int64_t), value :: n, dimension, width
    real(c_double) :: points(dimension, n), values(width, n)
    enter_second = evaluate(2, data, points, values)
  end function

  recursive subroutine enter_log(data, message) bind(c, name="")
    type(c_ptr), value :: data, message
    type(callbacks), pointer :: procedures
    character(:), allocatable :: text
    call c_f_pointer(data, procedures)
    call read_c_string(message, text)
    call procedures%log(text)
  end subroutine

  recursive integer(c_int32_t) function enter_progress(data, stage, fraction) bind(c, name="")
    type(c_ptr), value :: data, stage
    real(c_double), value :: fraction
    type(callbacks), pointer :: procedures
    character(:), allocatable :: text
    integer :: status
    call c_f_pointer(data, procedures)
    call read_c_string(stage, text)
    status = 0
    call procedures%progress(text, fraction, status)
    enter_progress = option(status)
  end function

  recursive integer(c_int32_t) function enter_measure(data, shape, n, n_functions, degree) bind(c, name="")
    type(c_ptr), value :: data
    integer(c_int32_t), value :: shape
    integer(c_int64_t), value :: n
    integer(c_int64_t), intent(out) :: n_functions, degree
    type(callbacks), pointer :: procedures
    integer :: sizes(2)
    call c_f_pointer(data, procedures)
    sizes = 0
    call procedures%measure(int(shape), int(n), sizes(1), sizes(2))
    n_functions = sizes(1)
    degree = sizes(2)
    enter_measure = merge(1_c_int32_t, 0_c_int32_t, n_functions == 0)
  end function

  recursive integer(c_int32_t) function enter_fill(data, shape, n, n_functions, n_monomials, exponents, &
                                                   coefficients, corrections, denominators) bind(c, name="")
    type(c_ptr), value :: data
    integer(c_int32_t), value :: shape
    integer(c_int64_t), value :: n, n_functions, n_monomials
    integer(c_int64_t), intent(in) :: exponents(3, n_monomials)
    real(c_double), dimension(n_monomials, n_functions) :: coefficients, corrections, denominators
    type(callbacks), pointer :: procedures
    call c_f_pointer(data, procedures)
    call procedures%fill(int(shape), int(n), int(n_functions), int(n_monomials), int(exponents), coefficients, &
                         denominators)
    corrections = 0
    enter_fill = 0
  end function

  recursive subroutine lend_function(a, function, procedures)
    type(argument), intent(inout) :: a
    procedure(ensmap_function_procedure) :: function
    type(callbacks), intent(inout) :: procedures
    procedures%functions(1)%new => function
    a%entry = c_funloc(enter_function)
  end subroutine

  recursive subroutine lend_second_function(a, function, procedures)
    type(argument), intent(inout) :: a
    procedure(ensmap_function_procedure) :: function
    type(callbacks), intent(inout) :: procedures
    procedures%functions(2)%new => function
    a%entry = c_funloc(enter_second)
  end subroutine

  recursive subroutine lend_old_function(a, function, procedures)
    type(argument), intent(inout) :: a
    procedure(ensmap_old_function_procedure) :: function
    type(callbacks), intent(inout) :: procedures
    procedures%functions(1)%old => function
    a%entry = c_funloc(enter_function)
  end subroutine

  recursive subroutine lend_second_old_function(a, function, procedures)
    type(argument), intent(inout) :: a
    procedure(ensmap_old_function_procedure) :: function
    type(callbacks), intent(inout) :: procedures
    procedures%functions(2)%old => function
    a%entry = c_funloc(enter_second)
  end subroutine

  recursive subroutine lend_log(a, log, procedures)
    type(argument), intent(inout) :: a
    procedure(ensmap_log_procedure) :: log
    type(callbacks), intent(inout) :: procedures
    procedures%log => log
    a%entry = c_funloc(enter_log)
  end subroutine

  recursive subroutine lend_progress(a, progress, procedures)
    type(argument), intent(inout) :: a
    procedure(ensmap_progress_procedure) :: progress
    type(callbacks), intent(inout) :: procedures
    procedures%progress => progress
    a%entry = c_funloc(enter_progress)
  end subroutine

  !> Adds a plugin of one family, and returns the status.
  recursive integer function add_family(context, name, measure, fill)
    type(c_ptr), intent(in) :: context
    character(*), intent(in) :: name
    procedure(ensmap_measure_procedure) :: measure
    procedure(ensmap_fill_procedure) :: fill
    integer(c_int64_t), parameter :: abi_version = 1
    type(callbacks) :: procedures
    type(argument), target :: name_
    type(c_family), target :: family
    type(c_plugin) :: plugin
    procedures%measure => measure
    procedures%fill => fill
    call lend_string(name_, name)
    family = c_family(0, name_%at, c_null_ptr, c_null_funptr, c_null_funptr, kept(procedures))
    family%size = c_sizeof(family)
    family%measure = c_funloc(enter_measure)
    family%fill = c_funloc(enter_fill)
    plugin = c_plugin(0, abi_version, 1, c_loc(family))
    plugin%size = c_sizeof(plugin)
    add_family = c_context_add_plugin(context, plugin)
  end function
end module
