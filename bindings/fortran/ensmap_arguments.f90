!> Carries Fortran arguments to C and back. Each is lent before the call, and outputs are taken after it.
!! A routine with a `code` leaves it alone unless it refuses the argument.
module ensmap_arguments
  use, intrinsic :: iso_c_binding
  use, intrinsic :: iso_fortran_env, only: error_unit
  use ensmap_constants
  implicit none

  !> What C sees of one argument. It starts as one that is absent.
  type :: argument
    type(c_ptr) :: at = c_null_ptr
    type(c_funptr) :: entry = c_null_funptr
    integer(c_int64_t) :: size = 0
    type(c_ptr) :: handle = c_null_ptr
    integer(c_int64_t) :: integer = 0
    integer(c_int32_t) :: option = 0
    integer(c_int64_t), allocatable :: integers(:)
    character(kind=c_char), allocatable :: text(:)
  end type

  integer(c_int64_t), parameter, private :: unwritten = -huge(0_c_int64_t)

  ! The last failure of this thread, if the refusal was ours and not the C library's.
  character(400), save, private :: refusal = ''
  logical, save, private :: refusing = .false.
  !$omp threadprivate(refusal, refusing)

  interface
    type(c_ptr) function c_error_message() bind(c, name="ensmap_error_message")
      import
    end function

    integer(c_size_t) function c_strlen(text) bind(c, name="strlen")
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  !> The message of this thread's last failed call.
  recursive function ensmap_error_message() result(message)
    character(:), allocatable :: message
    if (refusal /= '') then
      message = trim(refusal)
    else
      call read_c_string(c_error_message(), message)
    end if
  end function

  recursive subroutine refuse(code, status, message)
    integer, intent(inout) :: code
    integer, intent(in) :: status
    character(*), intent(in) :: message
    if (code /= ENSMAP_OK) return
    code = status
    refusal = message
    refusing = .true.
  end subroutine

  !> Hands over the status. A caller who takes none has asked to stop on failure, as with ALLOCATE or OPEN.
  recursive subroutine conclude(name, code, status)
    character(*), intent(in) :: name
    integer, intent(in) :: code
    integer, intent(out), optional :: status
    if (present(status)) status = code
    if (code == ENSMAP_OK) return
    if (refusing) then
      refusal = name//': '//trim(refusal)
    else
      refusal = ''
    end if
    refusing = .false.
    if (present(status)) return
    write (error_unit, '(a)') ensmap_error_message()
    flush (error_unit)
    error stop 1
  end subroutine

  !> Makes no use of WRITE, which the caller may be in the middle of.
  pure recursive function numeral(number) result(text)
    integer(c_int64_t), intent(in) :: number
    character(20) :: text
    integer(c_int64_t) :: rest
    text = ''
    rest = number
    do
      text = achar(iachar('0') + abs(mod(rest, 10_c_int64_t)))//text(:19)
      rest = rest / 10
      if (rest == 0) exit
    end do
    if (number < 0) text = '-'//text(:19)
  end function

  !> Returns the status.
  recursive integer function count_from_one(context)
    use ensmap_c, only: c_context_set_index_base
    type(c_ptr), intent(in) :: context
    count_from_one = c_context_set_index_base(context, 1_c_int64_t)
  end function

  pure integer(c_int64_t) function wide(number)
    integer, intent(in) :: number
    wide = number
  end function

  !> A number too large for an option stays one that is not allowed.
  pure integer(c_int32_t) function option(number)
    integer, intent(in) :: number
    option = int(max(-999999, min(999999, number)), c_int32_t)
  end function

  !> 0 for an unknown shape, which the library will name.
  pure integer function vertex_count(shape)
    integer, intent(in) :: shape
    integer, parameter :: counts(ENSMAP_SHAPE_LINE:ENSMAP_SHAPE_PYRAMID) = [2, 3, 4, 4, 8, 6, 5]
    vertex_count = 0
    if (shape >= ENSMAP_SHAPE_LINE .and. shape <= ENSMAP_SHAPE_PYRAMID) vertex_count = counts(shape)
  end function

  recursive subroutine require_size(array, expected, name, code)
    type(argument), intent(in) :: array
    integer(c_int64_t), intent(in) :: expected
    character(*), intent(in) :: name
    integer, intent(inout) :: code
    if (array%size == expected) return
    call refuse(code, ENSMAP_ERROR_SIZE, name//' has '//trim(numeral(array%size))// &
                ' numbers, but the other arguments call for '//trim(numeral(expected))//'.')
  end subroutine

  recursive subroutine require_first_extent(expected, extent, name, code)
    integer, intent(in) :: expected, extent
    character(*), intent(in) :: name
    integer, intent(inout) :: code
    if (expected <= 0 .or. extent == expected) return
    call refuse(code, ENSMAP_ERROR_SIZE, 'the first extent of '//name//' is '//trim(numeral(wide(extent)))// &
                ', but must be '//trim(numeral(wide(expected)))//'. Is the array transposed?')
  end subroutine

  recursive subroutine require_points(extent, name, code)
    integer, intent(in) :: extent
    character(*), intent(in) :: name
    integer, intent(inout) :: code
    if (extent <= 3) return
    call refuse(code, ENSMAP_ERROR_SIZE, 'the first extent of '//name//' is '//trim(numeral(wide(extent)))// &
                ', but must count the coordinates of one point. Is the array transposed?')
  end subroutine

  !> With `code`, the handle is an optional one that was given, so it must not pass for one left out.
  recursive subroutine lend_handle(a, handle, code)
    type(argument), intent(inout) :: a
    type(c_ptr), intent(in) :: handle
    integer, intent(inout), optional :: code
    a%at = handle
    if (c_associated(handle) .or. .not. present(code)) return
    call refuse(code, ENSMAP_ERROR_NULL, 'an optional handle is given, but was never created or is destroyed.')
  end subroutine

  recursive subroutine lend_new_handle(a)
    type(argument), target, intent(inout) :: a
    a%at = c_loc(a%handle)
  end subroutine

  recursive subroutine take_handle(a, handle)
    type(argument), intent(in) :: a
    type(c_ptr), intent(out) :: handle
    handle = a%handle
  end subroutine

  recursive subroutine lend_real(a, number)
    type(argument), intent(inout) :: a
    real(c_double), target :: number
    a%at = c_loc(number)
  end subroutine

  recursive subroutine lend_integer(a)
    type(argument), target, intent(inout) :: a
    a%at = c_loc(a%integer)
  end subroutine

  recursive subroutine require_narrow(largest, code)
    integer(c_int64_t), intent(in) :: largest
    integer, intent(inout) :: code
    if (largest <= huge(0)) return
    call refuse(code, ENSMAP_ERROR_LIMIT, 'the result '//trim(numeral(largest))// &
                ' does not fit in a default integer. Compile with 8-byte integers.')
  end subroutine

  recursive subroutine take_integer(a, number, code)
    type(argument), intent(in) :: a
    integer, intent(inout) :: number, code
    call require_narrow(a%integer, code)
    if (code == ENSMAP_OK) number = int(a%integer)
  end subroutine

  recursive subroutine lend_option(a)
    type(argument), target, intent(inout) :: a
    a%at = c_loc(a%option)
  end subroutine

  recursive subroutine take_option(a, number)
    type(argument), intent(in) :: a
    integer, intent(out) :: number
    number = a%option
  end subroutine

  recursive subroutine lend_reals(a, array, n)
    type(argument), intent(inout) :: a
    real(c_double), target :: array(*)
    integer(c_int64_t), intent(in) :: n
    a%size = n
    if (n > 0) a%at = c_loc(array)
  end subroutine

  recursive subroutine lend_integers32(a, array, n)
    type(argument), intent(inout) :: a
    integer(c_int32_t), target :: array(*)
    integer(c_int64_t), intent(in) :: n
    a%size = n
    if (n > 0) a%at = c_loc(array)
  end subroutine

  !> Room for integers that come out.
  recursive subroutine lend_room(a, n, code)
    type(argument), target, intent(inout) :: a
    integer(c_int64_t), intent(in) :: n
    integer, intent(inout) :: code
    integer :: failed
    a%size = n
    if (n <= 0) return
    allocate (a%integers(n), stat=failed)
    if (failed /= 0) then
      call refuse(code, ENSMAP_ERROR_MEMORY, 'out of memory.')
    else
      a%integers(:) = unwritten
      a%at = c_loc(a%integers)
    end if
  end subroutine

  recursive subroutine lend_integers(a, array, n, code)
    type(argument), target, intent(inout) :: a
    integer, intent(in) :: array(*)
    integer(c_int64_t), intent(in) :: n
    integer, intent(inout) :: code
    call lend_room(a, n, code)
    if (allocated(a%integers)) a%integers(:) = array(:n)
  end subroutine

  recursive subroutine take_integers(a, array, code)
    type(argument), intent(in) :: a
    integer, intent(inout) :: array(*), code
    if (.not. allocated(a%integers)) return
    call require_narrow(maxval(a%integers), code)
    if (code /= ENSMAP_OK) return
    where (a%integers /= unwritten) array(:a%size) = int(a%integers)
  end subroutine

  recursive subroutine lend_string(a, string)
    type(argument), target, intent(inout) :: a
    character(*), intent(in) :: string
    a%text = transfer(trim(string)//c_null_char, c_null_char, len_trim(string) + 1)
    a%at = c_loc(a%text)
  end subroutine

  !> A blank string is one that is left out.
  recursive subroutine lend_optional_string(a, string)
    type(argument), target, intent(inout) :: a
    character(*), intent(in) :: string
    if (string /= '') call lend_string(a, string)
  end subroutine

  !> Room for a text whose length is in `a%integer`.
  recursive subroutine lend_text(a)
    type(argument), target, intent(inout) :: a
    a%size = a%integer + 1
    allocate (a%text(a%size))
    a%at = c_loc(a%text)
  end subroutine

  recursive subroutine read_c_string(at, string)
    type(c_ptr), intent(in) :: at
    character(:), allocatable, intent(out) :: string
    character(kind=c_char), pointer :: letters(:)
    integer :: i
    call c_f_pointer(at, letters, [c_strlen(at)])
    allocate (character(size(letters)) :: string)
    do i = 1, size(letters)
      string(i:i) = letters(i)
    end do
  end subroutine
end module
