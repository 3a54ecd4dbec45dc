!> What Fortran 77 needs besides: integers for handles, and marks for arguments that are left out.
module ensmap77_support
  use ensmap_arguments
  use ensmap_callbacks
  implicit none

  ! A handle is slot + slots * generation, so one that was destroyed does not name the slot's next tenant.
  integer, parameter, private :: slots = 65536, generations = 32767
  integer, save, private :: taken(slots - 1) = 0, generation(slots - 1) = 0
  integer(c_intptr_t), save, private :: addresses(slots - 1) = 0
  character(16), save, private :: nouns(slots - 1)

  real(c_double), target, private :: no_reals(2)
  integer, target, private :: no_integers(2)
  common /ensnul/ no_reals, no_integers

contains

  recursive logical function is_given(at)
    type(c_ptr), intent(in) :: at
    type(c_ptr) :: marks(4)
    integer :: i
    marks = [c_loc(no_reals(1)), c_loc(no_reals(2)), c_loc(no_integers(1)), c_loc(no_integers(2))]
    is_given = .true.
    do i = 1, size(marks)
      if (c_associated(at, marks(i))) is_given = .false.
    end do
  end function

  recursive logical function is_procedure(given)
    external :: given, ens_no_procedure
    procedure(), pointer :: something, nothing
    something => given
    nothing => ens_no_procedure
    is_procedure = .not. associated(something, nothing)
  end function

  !> 0 unless the handle is alive.
  recursive integer function slot_of(handle)
    integer, intent(in) :: handle
    slot_of = max(0, mod(handle, slots))
    if (slot_of == 0) return
    if (addresses(slot_of) == 0 .or. generation(slot_of) /= handle / slots) slot_of = 0
  end function

  recursive subroutine lend_old_handle(a, handle, noun, code)
    type(argument), intent(inout) :: a
    integer, intent(in) :: handle
    character(*), intent(in) :: noun
    integer, intent(inout) :: code
    integer :: slot
    if (handle == 0) return
    slot = slot_of(handle)
    if (slot == 0) then
      call refuse(code, ENSMAP_ERROR_VALUE, 'the '//noun//' '//trim(numeral(wide(handle)))// &
                  ' was never created, or is destroyed. Is it declared INTEGER?')
    else if (nouns(slot) /= noun) then
      call refuse(code, ENSMAP_ERROR_VALUE, 'a '//noun//' is expected where a '//trim(nouns(slot))//' is given.')
    else
      a%at = transfer(addresses(slot), a%at)
    end if
  end subroutine

  !> Refuses before an object is made that no integer could name.
  recursive subroutine require_free_handle(code)
    integer, intent(inout) :: code
    if (any(taken == 0)) return
    call refuse(code, ENSMAP_ERROR_LIMIT, '65535 handles are in use. Destroy those that are no longer needed.')
  end subroutine

  recursive subroutine take_old_handle(a, handle, noun, code)
    type(argument), intent(in) :: a
    integer, intent(inout) :: handle, code
    character(*), intent(in) :: noun
    integer :: slot, was_taken
    do slot = 1, slots - 1
      if (taken(slot) /= 0) cycle
      !$omp atomic capture seq_cst
      was_taken = taken(slot)
      taken(slot) = 1
      !$omp end atomic
      if (was_taken /= 0) cycle
      generation(slot) = mod(generation(slot), generations) + 1
      addresses(slot) = transfer(a%handle, addresses(slot))
      nouns(slot) = noun
      handle = slot + slots * generation(slot)
      return
    end do
    call refuse(code, ENSMAP_ERROR_LIMIT, 'the last free handle has just been taken.')
  end subroutine

  recursive subroutine forget_handle(handle)
    integer, intent(inout) :: handle
    integer :: slot
    slot = slot_of(handle)
    if (slot == 0) return
    addresses(slot) = 0
    handle = 0
    !$omp atomic write seq_cst
    taken(slot) = 0
  end subroutine

  recursive subroutine take_old_text(a, text, length, code)
    type(argument), intent(in) :: a
    character(*), intent(inout) :: text
    integer, intent(inout) :: length, code
    character(:), allocatable :: whole
    call read_c_string(a%at, whole)
    if (len(whole) > len(text)) then
      call refuse(code, ENSMAP_ERROR_SIZE, 'the text has '//trim(numeral(wide(len(whole))))// &
                  ' characters, but the variable holds '//trim(numeral(wide(len(text))))//'.')
    else
      text = whole
      length = len(whole)
    end if
  end subroutine
end module

!> Stands for an optional procedure that is left out.
subroutine ens_no_procedure()
end subroutine

!> The message of this thread's last failed call, padded or cut to fit.
recursive subroutine ens_error_message(text)
  use ensmap77_support
  implicit none
  character(*), intent(out) :: text
  text = ensmap_error_message()
end subroutine

!> Adds a basis family that two subroutines define.
recursive subroutine ens_context_add_plugin(context, name, measure, fill, status)
  use ensmap77_support
  implicit none
  integer, intent(in) :: context
  character(*), intent(in) :: name
  procedure(ensmap_measure_procedure) :: measure
  procedure(ensmap_fill_procedure) :: fill
  integer, intent(out) :: status
  type(argument) :: context_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  if (code == ENSMAP_OK) code = add_family(context_%at, name, measure, fill)
  call conclude('ensmap_context_add_plugin', code, status)
end subroutine
