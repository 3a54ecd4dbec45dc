! Written by bindings/generator/generate.py from the C headers. Do not edit.

!> Refines the elements that the caller lists.
recursive subroutine ens_adaptation_create(space, n_split, split, n_raise_degree, raise_degree, &
    adaptation, status)
  use ensmap77_support
  implicit none
  interface
    function c_adaptation_create(space, n_split, split, n_raise_degree, raise_degree, adaptation) &
        result(code) bind(c,name="ensmap_adaptation_create")
      import
      type(c_ptr), value :: space, split, raise_degree, adaptation
      integer(c_int64_t), value :: n_split, n_raise_degree
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: space
  integer, intent(in) :: n_split
  integer, target, intent(in) :: split(*)
  integer, intent(in) :: n_raise_degree
  integer, target, intent(in) :: raise_degree(*)
  integer, target, intent(inout) :: adaptation
  integer, intent(out) :: status
  type(argument), target :: space_, split_, raise_degree_, adaptation_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(space_, space, 'space', code)
  call lend_integers(split_, split, wide(n_split), code)
  call lend_integers(raise_degree_, raise_degree, wide(n_raise_degree), code)
  call require_free_handle(code)
  call lend_new_handle(adaptation_)
  if (code == ENSMAP_OK) code = c_adaptation_create(space_%at, wide(n_split), split_%at, &
      wide(n_raise_degree), raise_degree_%at, adaptation_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(adaptation_, adaptation, 'adaptation', code)
  end if
  call conclude('ensmap_adaptation_create', code, status)
end subroutine

!> Refines the fewest elements whose squared indicators make up a fraction of the sum (Dörfler).
recursive subroutine ens_adaptation_create_from_indicators(field, n_elements, indicators, fraction, &
    strategy, adaptation, status)
  use ensmap77_support
  implicit none
  interface
    function c_adaptation_create_from_indicators(field, n_elements, indicators, fraction, strategy, &
        adaptation) result(code) bind(c,name="ensmap_adaptation_create_from_indicators")
      import
      type(c_ptr), value :: field, indicators, adaptation
      integer(c_int64_t), value :: n_elements
      real(c_double), value :: fraction
      integer(c_int32_t), value :: strategy
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: field
  integer, intent(in) :: n_elements
  real(c_double), target, intent(in) :: indicators(*)
  real(c_double), intent(in) :: fraction
  integer, intent(in) :: strategy
  integer, target, intent(inout) :: adaptation
  integer, intent(out) :: status
  type(argument), target :: field_, indicators_, adaptation_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(field_, field, 'field', code)
  call lend_reals(indicators_, indicators, wide(n_elements))
  call require_free_handle(code)
  call lend_new_handle(adaptation_)
  if (code == ENSMAP_OK) code = c_adaptation_create_from_indicators(field_%at, wide(n_elements), &
      indicators_%at, fraction, option(strategy), adaptation_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(adaptation_, adaptation, 'adaptation', code)
  end if
  call conclude('ensmap_adaptation_create_from_indicators', code, status)
end subroutine

!> Releases an adaptation.
recursive subroutine ens_adaptation_destroy(adaptation, status)
  use ensmap77_support
  implicit none
  interface
    function c_adaptation_destroy(adaptation) result(code) bind(c,name="ensmap_adaptation_destroy")
      import
      type(c_ptr), value :: adaptation
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(inout) :: adaptation
  integer, intent(out) :: status
  type(argument), target :: adaptation_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(adaptation_, adaptation, 'adaptation', code)
  if (code == ENSMAP_OK) code = c_adaptation_destroy(adaptation_%at)
  if (code == ENSMAP_OK) then
    call forget_handle(adaptation)
  end if
  call conclude('ensmap_adaptation_destroy', code, status)
end subroutine

!> The fine space.
recursive subroutine ens_adaptation_get_space(adaptation, space, status)
  use ensmap77_support
  implicit none
  interface
    function c_adaptation_get_space(adaptation, space) result(code) &
        bind(c,name="ensmap_adaptation_get_space")
      import
      type(c_ptr), value :: adaptation, space
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: adaptation
  integer, target, intent(inout) :: space
  integer, intent(out) :: status
  type(argument), target :: adaptation_, space_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(adaptation_, adaptation, 'adaptation', code)
  call require_free_handle(code)
  call lend_new_handle(space_)
  if (code == ENSMAP_OK) code = c_adaptation_get_space(adaptation_%at, space_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(space_, space, 'space', code)
  end if
  call conclude('ensmap_adaptation_get_space', code, status)
end subroutine

!> The coarse element that each fine one lies in.
recursive subroutine ens_adaptation_get_parents(adaptation, n_elements, parents, status)
  use ensmap77_support
  implicit none
  interface
    function c_adaptation_get_parents(adaptation, n_elements, parents) result(code) &
        bind(c,name="ensmap_adaptation_get_parents")
      import
      type(c_ptr), value :: adaptation, parents
      integer(c_int64_t), value :: n_elements
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: adaptation
  integer, intent(in) :: n_elements
  integer, target, intent(inout) :: parents(*)
  integer, intent(out) :: status
  type(argument), target :: adaptation_, parents_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(adaptation_, adaptation, 'adaptation', code)
  call lend_room(parents_, wide(n_elements), code)
  if (code == ENSMAP_OK) code = c_adaptation_get_parents(adaptation_%at, wide(n_elements), parents_%at)
  if (code == ENSMAP_OK) then
    call take_integers(parents_, parents, code)
  end if
  call conclude('ensmap_adaptation_get_parents', code, status)
end subroutine

!> States the same constraints and parameters on the fine space.
recursive subroutine ens_adaptation_transfer_constraints(adaptation, coarse, fine, status)
  use ensmap77_support
  implicit none
  interface
    function c_adaptation_transfer_constraints(adaptation, coarse, fine) result(code) &
        bind(c,name="ensmap_adaptation_transfer_constraints")
      import
      type(c_ptr), value :: adaptation, coarse, fine
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: adaptation
  integer, target, intent(in) :: coarse
  integer, target, intent(inout) :: fine
  integer, intent(out) :: status
  type(argument), target :: adaptation_, coarse_, fine_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(adaptation_, adaptation, 'adaptation', code)
  call lend_old_handle(coarse_, coarse, 'constraints', code)
  call require_free_handle(code)
  call lend_new_handle(fine_)
  if (code == ENSMAP_OK) code = c_adaptation_transfer_constraints(adaptation_%at, coarse_%at, fine_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(fine_, fine, 'constraints', code)
  end if
  call conclude('ensmap_adaptation_transfer_constraints', code, status)
end subroutine

!> Carries a field to a map of the fine space.
recursive subroutine ens_adaptation_transfer_field(adaptation, coarse, map, fine, mismatch, status)
  use ensmap77_support
  implicit none
  interface
    function c_adaptation_transfer_field(adaptation, coarse, map, fine, mismatch) result(code) &
        bind(c,name="ensmap_adaptation_transfer_field")
      import
      type(c_ptr), value :: adaptation, coarse, map, fine, mismatch
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: adaptation
  integer, target, intent(in) :: coarse
  integer, target, intent(in) :: map
  integer, target, intent(inout) :: fine
  real(c_double), target, intent(inout) :: mismatch
  integer, intent(out) :: status
  type(argument), target :: adaptation_, coarse_, map_, fine_, mismatch_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(adaptation_, adaptation, 'adaptation', code)
  call lend_old_handle(coarse_, coarse, 'field', code)
  call lend_old_handle(map_, map, 'map', code)
  call require_free_handle(code)
  call lend_new_handle(fine_)
  if (is_given(c_loc(mismatch))) call lend_real(mismatch_, mismatch)
  if (code == ENSMAP_OK) code = c_adaptation_transfer_field(adaptation_%at, coarse_%at, map_%at, fine_%at, &
      mismatch_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(fine_, fine, 'field', code)
  end if
  call conclude('ensmap_adaptation_transfer_field', code, status)
end subroutine

!> Estimates, element by element, the error in the flux k ∇u of a solution.
recursive subroutine ens_form_estimate_error(form, field, n_elements, indicators, estimate, status)
  use ensmap77_support
  implicit none
  interface
    function c_form_estimate_error(form, field, n_elements, indicators, estimate) result(code) &
        bind(c,name="ensmap_form_estimate_error")
      import
      type(c_ptr), value :: form, field, indicators, estimate
      integer(c_int64_t), value :: n_elements
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: form
  integer, target, intent(in) :: field
  integer, intent(in) :: n_elements
  real(c_double), target, intent(inout) :: indicators(*)
  real(c_double), target, intent(inout) :: estimate
  integer, intent(out) :: status
  type(argument), target :: form_, field_, indicators_, estimate_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(form_, form, 'form', code)
  call lend_old_handle(field_, field, 'field', code)
  if (is_given(c_loc(indicators(1)))) call lend_reals(indicators_, indicators, wide(n_elements))
  if (is_given(c_loc(estimate))) call lend_real(estimate_, estimate)
  if (code == ENSMAP_OK) code = c_form_estimate_error(form_%at, field_%at, wide(n_elements), &
      indicators_%at, estimate_%at)
  call conclude('ensmap_form_estimate_error', code, status)
end subroutine

!> Solves, estimates and refines until the estimate is small enough or the space large enough.
recursive subroutine ens_form_solve_adaptively(form, constraints, strategy, tolerance, max_parameters, &
    field, estimate, steps, status)
  use ensmap77_support
  implicit none
  interface
    function c_form_solve_adaptively(form, constraints, strategy, tolerance, max_parameters, field, &
        estimate, steps) result(code) bind(c,name="ensmap_form_solve_adaptively")
      import
      type(c_ptr), value :: form, constraints, field, estimate, steps
      integer(c_int32_t), value :: strategy
      real(c_double), value :: tolerance
      integer(c_int64_t), value :: max_parameters
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: form
  integer, target, intent(in) :: constraints
  integer, intent(in) :: strategy
  real(c_double), intent(in) :: tolerance
  integer, intent(in) :: max_parameters
  integer, target, intent(inout) :: field
  real(c_double), target, intent(inout) :: estimate
  integer, target, intent(inout) :: steps
  integer, intent(out) :: status
  type(argument), target :: form_, constraints_, field_, estimate_, steps_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(form_, form, 'form', code)
  call lend_old_handle(constraints_, constraints, 'constraints', code)
  call require_free_handle(code)
  call lend_new_handle(field_)
  if (is_given(c_loc(estimate))) call lend_real(estimate_, estimate)
  if (is_given(c_loc(steps))) call lend_integer(steps_)
  if (code == ENSMAP_OK) code = c_form_solve_adaptively(form_%at, constraints_%at, option(strategy), &
      tolerance, wide(max_parameters), field_%at, estimate_%at, steps_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(field_, field, 'field', code)
    if (is_given(c_loc(steps))) call take_integer(steps_, steps, code)
  end if
  call conclude('ensmap_form_solve_adaptively', code, status)
end subroutine

!> Makes an assembler for the elements of a map's mesh.
recursive subroutine ens_assembler_create(map, packing, layout, assembler, status)
  use ensmap77_support
  implicit none
  interface
    function c_assembler_create(map, packing, layout, assembler) result(code) &
        bind(c,name="ensmap_assembler_create")
      import
      type(c_ptr), value :: map, assembler
      integer(c_int32_t), value :: packing, layout
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  integer, intent(in) :: packing
  integer, intent(in) :: layout
  integer, target, intent(inout) :: assembler
  integer, intent(out) :: status
  type(argument), target :: map_, assembler_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  call require_free_handle(code)
  call lend_new_handle(assembler_)
  if (code == ENSMAP_OK) code = c_assembler_create(map_%at, option(packing), option(layout), &
      assembler_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(assembler_, assembler, 'assembler', code)
  end if
  call conclude('ensmap_assembler_create', code, status)
end subroutine

!> Makes an assembler for elements that the caller lists by their unknowns, which are rows of ν.
recursive subroutine ens_assembler_create_from_unknowns(map, packing, layout, n_starts, starts, &
    n_unknowns, unknowns, assembler, status)
  use ensmap77_support
  implicit none
  interface
    function c_assembler_create_from_unknowns(map, packing, layout, n_starts, starts, n_unknowns, &
        unknowns, assembler) result(code) bind(c,name="ensmap_assembler_create_from_unknowns")
      import
      type(c_ptr), value :: map, starts, unknowns, assembler
      integer(c_int32_t), value :: packing, layout
      integer(c_int64_t), value :: n_starts, n_unknowns
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  integer, intent(in) :: packing
  integer, intent(in) :: layout
  integer, intent(in) :: n_starts
  integer, target, intent(in) :: starts(*)
  integer, intent(in) :: n_unknowns
  integer, target, intent(in) :: unknowns(*)
  integer, target, intent(inout) :: assembler
  integer, intent(out) :: status
  type(argument), target :: map_, starts_, unknowns_, assembler_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  call lend_integers(starts_, starts, wide(n_starts), code)
  call lend_integers(unknowns_, unknowns, wide(n_unknowns), code)
  call require_free_handle(code)
  call lend_new_handle(assembler_)
  if (code == ENSMAP_OK) code = c_assembler_create_from_unknowns(map_%at, option(packing), option(layout), &
      wide(n_starts), starts_%at, wide(n_unknowns), unknowns_%at, assembler_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(assembler_, assembler, 'assembler', code)
  end if
  call conclude('ensmap_assembler_create_from_unknowns', code, status)
end subroutine

!> Releases an assembler.
recursive subroutine ens_assembler_destroy(assembler, status)
  use ensmap77_support
  implicit none
  interface
    function c_assembler_destroy(assembler) result(code) bind(c,name="ensmap_assembler_destroy")
      import
      type(c_ptr), value :: assembler
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(inout) :: assembler
  integer, intent(out) :: status
  type(argument), target :: assembler_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(assembler_, assembler, 'assembler', code)
  if (code == ENSMAP_OK) code = c_assembler_destroy(assembler_%at)
  if (code == ENSMAP_OK) then
    call forget_handle(assembler)
  end if
  call conclude('ensmap_assembler_destroy', code, status)
end subroutine

!> The sizes of A.
recursive subroutine ens_assembler_get_sizes(assembler, n_ensemble, n_entries, bandwidth, max_rows, &
    status)
  use ensmap77_support
  implicit none
  interface
    function c_assembler_get_sizes(assembler, n_ensemble, n_entries, bandwidth, max_rows) result(code) &
        bind(c,name="ensmap_assembler_get_sizes")
      import
      type(c_ptr), value :: assembler, n_ensemble, n_entries, bandwidth, max_rows
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: assembler
  integer, target, intent(inout) :: n_ensemble
  integer, target, intent(inout) :: n_entries
  integer, target, intent(inout) :: bandwidth
  integer, target, intent(inout) :: max_rows
  integer, intent(out) :: status
  type(argument), target :: assembler_, n_ensemble_, n_entries_, bandwidth_, max_rows_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(assembler_, assembler, 'assembler', code)
  if (is_given(c_loc(n_ensemble))) call lend_integer(n_ensemble_)
  if (is_given(c_loc(n_entries))) call lend_integer(n_entries_)
  if (is_given(c_loc(bandwidth))) call lend_integer(bandwidth_)
  if (is_given(c_loc(max_rows))) call lend_integer(max_rows_)
  if (code == ENSMAP_OK) code = c_assembler_get_sizes(assembler_%at, n_ensemble_%at, n_entries_%at, &
      bandwidth_%at, max_rows_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(n_ensemble))) call take_integer(n_ensemble_, n_ensemble, code)
    if (is_given(c_loc(n_entries))) call take_integer(n_entries_, n_entries, code)
    if (is_given(c_loc(bandwidth))) call take_integer(bandwidth_, bandwidth, code)
    if (is_given(c_loc(max_rows))) call take_integer(max_rows_, max_rows, code)
  end if
  call conclude('ensmap_assembler_get_sizes', code, status)
end subroutine

!> The skyline of A.
recursive subroutine ens_assembler_get_skyline(assembler, n_ensemble, first, status)
  use ensmap77_support
  implicit none
  interface
    function c_assembler_get_skyline(assembler, n_ensemble, first) result(code) &
        bind(c,name="ensmap_assembler_get_skyline")
      import
      type(c_ptr), value :: assembler, first
      integer(c_int64_t), value :: n_ensemble
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: assembler
  integer, intent(in) :: n_ensemble
  integer, target, intent(inout) :: first(*)
  integer, intent(out) :: status
  type(argument), target :: assembler_, first_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(assembler_, assembler, 'assembler', code)
  call lend_room(first_, wide(n_ensemble), code)
  if (code == ENSMAP_OK) code = c_assembler_get_skyline(assembler_%at, wide(n_ensemble), first_%at)
  if (code == ENSMAP_OK) then
    call take_integers(first_, first, code)
  end if
  call conclude('ensmap_assembler_get_skyline', code, status)
end subroutine

!> Turns one element's K and f, in place, into its share of A and F, with the ensemble parameter of each
!! row.
recursive subroutine ens_assembler_condense(assembler, element, n_matrix, matrix, capacity, load, indices, &
    n_rows, status)
  use ensmap77_support
  implicit none
  interface
    function c_assembler_condense(assembler, element, n_matrix, matrix, capacity, load, indices, n_rows) &
        result(code) bind(c,name="ensmap_assembler_condense")
      import
      type(c_ptr), value :: assembler, matrix, load, indices, n_rows
      integer(c_int64_t), value :: element, n_matrix, capacity
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: assembler
  integer, intent(in) :: element
  integer, intent(in) :: n_matrix
  real(c_double), target, intent(inout) :: matrix(*)
  integer, intent(in) :: capacity
  real(c_double), target, intent(inout) :: load(*)
  integer, target, intent(inout) :: indices(*)
  integer, target, intent(inout) :: n_rows
  integer, intent(out) :: status
  type(argument), target :: assembler_, matrix_, load_, indices_, n_rows_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(assembler_, assembler, 'assembler', code)
  call lend_reals(matrix_, matrix, wide(n_matrix))
  if (is_given(c_loc(load(1)))) call lend_reals(load_, load, wide(capacity))
  call lend_room(indices_, wide(capacity), code)
  call lend_integer(n_rows_)
  if (code == ENSMAP_OK) code = c_assembler_condense(assembler_%at, wide(element), wide(n_matrix), &
      matrix_%at, wide(capacity), load_%at, indices_%at, n_rows_%at)
  if (code == ENSMAP_OK) then
    call take_integers(indices_, indices, code)
    call take_integer(n_rows_, n_rows, code)
  end if
  call conclude('ensmap_assembler_condense', code, status)
end subroutine

!> Copies out the pattern of A, with ascending indices in each row or column.
recursive subroutine ens_assembler_get_pattern(assembler, n_starts, starts, n_entries, indices, status)
  use ensmap77_support
  implicit none
  interface
    function c_assembler_get_pattern(assembler, n_starts, starts, n_entries, indices) result(code) &
        bind(c,name="ensmap_assembler_get_pattern")
      import
      type(c_ptr), value :: assembler, starts, indices
      integer(c_int64_t), value :: n_starts, n_entries
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: assembler
  integer, intent(in) :: n_starts
  integer, target, intent(inout) :: starts(*)
  integer, intent(in) :: n_entries
  integer, target, intent(inout) :: indices(*)
  integer, intent(out) :: status
  type(argument), target :: assembler_, starts_, indices_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(assembler_, assembler, 'assembler', code)
  call lend_room(starts_, wide(n_starts), code)
  call lend_room(indices_, wide(n_entries), code)
  if (code == ENSMAP_OK) code = c_assembler_get_pattern(assembler_%at, wide(n_starts), starts_%at, &
      wide(n_entries), indices_%at)
  if (code == ENSMAP_OK) then
    call take_integers(starts_, starts, code)
    call take_integers(indices_, indices, code)
  end if
  call conclude('ensmap_assembler_get_pattern', code, status)
end subroutine

!> As ensmap_assembler_get_pattern(), with 32-bit indices.
recursive subroutine ens_assembler_get_pattern32(assembler, n_starts, starts, n_entries, indices, status)
  use ensmap77_support
  implicit none
  interface
    function c_assembler_get_pattern32(assembler, n_starts, starts, n_entries, indices) result(code) &
        bind(c,name="ensmap_assembler_get_pattern32")
      import
      type(c_ptr), value :: assembler, starts, indices
      integer(c_int64_t), value :: n_starts, n_entries
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: assembler
  integer, intent(in) :: n_starts
  integer(c_int32_t), target, intent(inout) :: starts(*)
  integer, intent(in) :: n_entries
  integer(c_int32_t), target, intent(inout) :: indices(*)
  integer, intent(out) :: status
  type(argument), target :: assembler_, starts_, indices_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(assembler_, assembler, 'assembler', code)
  call lend_integers32(starts_, starts, wide(n_starts))
  call lend_integers32(indices_, indices, wide(n_entries))
  if (code == ENSMAP_OK) code = c_assembler_get_pattern32(assembler_%at, wide(n_starts), starts_%at, &
      wide(n_entries), indices_%at)
  call conclude('ensmap_assembler_get_pattern32', code, status)
end subroutine

!> Adds the matrices and loads of one element, or of a run of them, to A and F.
recursive subroutine ens_assembler_add_elements(assembler, first, n_elements, n_matrices, matrices, &
    n_loads, loads, n_entries, values, n_ensemble, load, status)
  use ensmap77_support
  implicit none
  interface
    function c_assembler_add_elements(assembler, first, n_elements, n_matrices, matrices, n_loads, loads, &
        n_entries, values, n_ensemble, load) result(code) bind(c,name="ensmap_assembler_add_elements")
      import
      type(c_ptr), value :: assembler, matrices, loads, values, load
      integer(c_int64_t), value :: first, n_elements, n_matrices, n_loads, n_entries, n_ensemble
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: assembler
  integer, intent(in) :: first
  integer, intent(in) :: n_elements
  integer, intent(in) :: n_matrices
  real(c_double), target, intent(in) :: matrices(*)
  integer, intent(in) :: n_loads
  real(c_double), target, intent(in) :: loads(*)
  integer, intent(in) :: n_entries
  real(c_double), target, intent(inout) :: values(*)
  integer, intent(in) :: n_ensemble
  real(c_double), target, intent(inout) :: load(*)
  integer, intent(out) :: status
  type(argument), target :: assembler_, matrices_, loads_, values_, load_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(assembler_, assembler, 'assembler', code)
  if (is_given(c_loc(matrices(1)))) call lend_reals(matrices_, matrices, wide(n_matrices))
  if (is_given(c_loc(loads(1)))) call lend_reals(loads_, loads, wide(n_loads))
  if (is_given(c_loc(values(1)))) call lend_reals(values_, values, wide(n_entries))
  if (is_given(c_loc(load(1)))) call lend_reals(load_, load, wide(n_ensemble))
  if (code == ENSMAP_OK) code = c_assembler_add_elements(assembler_%at, wide(first), wide(n_elements), &
      wide(n_matrices), matrices_%at, wide(n_loads), loads_%at, wide(n_entries), values_%at, &
      wide(n_ensemble), load_%at)
  call conclude('ensmap_assembler_add_elements', code, status)
end subroutine

!> Computes A x from the element matrices, without forming A.
recursive subroutine ens_assembler_multiply(assembler, n_matrices, matrices, n_ensemble, x, product, &
    status)
  use ensmap77_support
  implicit none
  interface
    function c_assembler_multiply(assembler, n_matrices, matrices, n_ensemble, x, product) result(code) &
        bind(c,name="ensmap_assembler_multiply")
      import
      type(c_ptr), value :: assembler, matrices, x, product
      integer(c_int64_t), value :: n_matrices, n_ensemble
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: assembler
  integer, intent(in) :: n_matrices
  real(c_double), target, intent(in) :: matrices(*)
  integer, intent(in) :: n_ensemble
  real(c_double), target, intent(in) :: x(*)
  real(c_double), target, intent(inout) :: product(*)
  integer, intent(out) :: status
  type(argument), target :: assembler_, matrices_, x_, product_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(assembler_, assembler, 'assembler', code)
  call lend_reals(matrices_, matrices, wide(n_matrices))
  call lend_reals(x_, x, wide(n_ensemble))
  call lend_reals(product_, product, wide(n_ensemble))
  if (code == ENSMAP_OK) code = c_assembler_multiply(assembler_%at, wide(n_matrices), matrices_%at, &
      wide(n_ensemble), x_%at, product_%at)
  call conclude('ensmap_assembler_multiply', code, status)
end subroutine

!> Condenses a matrix K that is already assembled over the rows of ν into A and F.
recursive subroutine ens_map_condense(map, n_element, element_starts, n_element_entries, element_columns, &
    element_values, element_load, n_ensemble, starts, capacity, columns, values, load, n_entries, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_condense(map, n_element, element_starts, n_element_entries, element_columns, &
        element_values, element_load, n_ensemble, starts, capacity, columns, values, load, n_entries) &
        result(code) bind(c,name="ensmap_map_condense")
      import
      type(c_ptr), value :: map, element_starts, element_columns, element_values, element_load, starts, &
          columns, values, load, n_entries
      integer(c_int64_t), value :: n_element, n_element_entries, n_ensemble, capacity
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  integer, intent(in) :: n_element
  integer, target, intent(in) :: element_starts(*)
  integer, intent(in) :: n_element_entries
  integer, target, intent(in) :: element_columns(*)
  real(c_double), target, intent(in) :: element_values(*)
  real(c_double), target, intent(in) :: element_load(*)
  integer, intent(in) :: n_ensemble
  integer, target, intent(inout) :: starts(*)
  integer, intent(in) :: capacity
  integer, target, intent(inout) :: columns(*)
  real(c_double), target, intent(inout) :: values(*)
  real(c_double), target, intent(inout) :: load(*)
  integer, target, intent(inout) :: n_entries
  integer, intent(out) :: status
  type(argument), target :: map_, element_starts_, element_columns_, element_values_, element_load_, &
      starts_, columns_, values_, load_, n_entries_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  call lend_integers(element_starts_, element_starts, wide(n_element) + 1, code)
  call lend_integers(element_columns_, element_columns, wide(n_element_entries), code)
  call lend_reals(element_values_, element_values, wide(n_element_entries))
  if (is_given(c_loc(element_load(1)))) call lend_reals(element_load_, element_load, wide(n_element))
  if (is_given(c_loc(starts(1)))) call lend_room(starts_, wide(n_ensemble) + 1, code)
  if (is_given(c_loc(columns(1)))) call lend_room(columns_, wide(capacity), code)
  if (is_given(c_loc(values(1)))) call lend_reals(values_, values, wide(capacity))
  if (is_given(c_loc(load(1)))) call lend_reals(load_, load, wide(n_ensemble))
  if (is_given(c_loc(n_entries))) call lend_integer(n_entries_)
  if (code == ENSMAP_OK) code = c_map_condense(map_%at, wide(n_element), element_starts_%at, &
      wide(n_element_entries), element_columns_%at, element_values_%at, element_load_%at, &
      wide(n_ensemble), starts_%at, wide(capacity), columns_%at, values_%at, load_%at, n_entries_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(starts(1)))) call take_integers(starts_, starts, code)
    if (is_given(c_loc(columns(1)))) call take_integers(columns_, columns, code)
    if (is_given(c_loc(n_entries))) call take_integer(n_entries_, n_entries, code)
  end if
  call conclude('ensmap_map_condense', code, status)
end subroutine

!> As ensmap_map_condense(), with 32-bit indices.
recursive subroutine ens_map_condense32(map, n_element, element_starts, n_element_entries, &
    element_columns, element_values, element_load, n_ensemble, starts, capacity, columns, values, load, &
    n_entries, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_condense32(map, n_element, element_starts, n_element_entries, element_columns, &
        element_values, element_load, n_ensemble, starts, capacity, columns, values, load, n_entries) &
        result(code) bind(c,name="ensmap_map_condense32")
      import
      type(c_ptr), value :: map, element_starts, element_columns, element_values, element_load, starts, &
          columns, values, load, n_entries
      integer(c_int64_t), value :: n_element, n_element_entries, n_ensemble, capacity
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  integer, intent(in) :: n_element
  integer(c_int32_t), target, intent(in) :: element_starts(*)
  integer, intent(in) :: n_element_entries
  integer(c_int32_t), target, intent(in) :: element_columns(*)
  real(c_double), target, intent(in) :: element_values(*)
  real(c_double), target, intent(in) :: element_load(*)
  integer, intent(in) :: n_ensemble
  integer(c_int32_t), target, intent(inout) :: starts(*)
  integer, intent(in) :: capacity
  integer(c_int32_t), target, intent(inout) :: columns(*)
  real(c_double), target, intent(inout) :: values(*)
  real(c_double), target, intent(inout) :: load(*)
  integer, target, intent(inout) :: n_entries
  integer, intent(out) :: status
  type(argument), target :: map_, element_starts_, element_columns_, element_values_, element_load_, &
      starts_, columns_, values_, load_, n_entries_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  call lend_integers32(element_starts_, element_starts, wide(n_element) + 1)
  call lend_integers32(element_columns_, element_columns, wide(n_element_entries))
  call lend_reals(element_values_, element_values, wide(n_element_entries))
  if (is_given(c_loc(element_load(1)))) call lend_reals(element_load_, element_load, wide(n_element))
  if (is_given(c_loc(starts(1)))) call lend_integers32(starts_, starts, wide(n_ensemble) + 1)
  if (is_given(c_loc(columns(1)))) call lend_integers32(columns_, columns, wide(capacity))
  if (is_given(c_loc(values(1)))) call lend_reals(values_, values, wide(capacity))
  if (is_given(c_loc(load(1)))) call lend_reals(load_, load, wide(n_ensemble))
  if (is_given(c_loc(n_entries))) call lend_integer(n_entries_)
  if (code == ENSMAP_OK) code = c_map_condense32(map_%at, wide(n_element), element_starts_%at, &
      wide(n_element_entries), element_columns_%at, element_values_%at, element_load_%at, &
      wide(n_ensemble), starts_%at, wide(capacity), columns_%at, values_%at, load_%at, n_entries_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(n_entries))) call take_integer(n_entries_, n_entries, code)
  end if
  call conclude('ensmap_map_condense32', code, status)
end subroutine

!> Makes the same map with its ensemble parameters in reverse Cuthill-McKee order, which gives A a narrow
!! band and a low skyline.
recursive subroutine ens_map_create_banded(map, banded, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_create_banded(map, banded) result(code) bind(c,name="ensmap_map_create_banded")
      import
      type(c_ptr), value :: map, banded
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  integer, target, intent(inout) :: banded
  integer, intent(out) :: status
  type(argument), target :: map_, banded_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  call require_free_handle(code)
  call lend_new_handle(banded_)
  if (code == ENSMAP_OK) code = c_map_create_banded(map_%at, banded_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(banded_, banded, 'map', code)
  end if
  call conclude('ensmap_map_create_banded', code, status)
end subroutine

!> Audits every field that a map can give.
recursive subroutine ens_audit_create(map, order, audit, status)
  use ensmap77_support
  implicit none
  interface
    function c_audit_create(map, order, audit) result(code) bind(c,name="ensmap_audit_create")
      import
      type(c_ptr), value :: map, audit
      integer(c_int64_t), value :: order
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  integer, intent(in) :: order
  integer, target, intent(inout) :: audit
  integer, intent(out) :: status
  type(argument), target :: map_, audit_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  call require_free_handle(code)
  call lend_new_handle(audit_)
  if (code == ENSMAP_OK) code = c_audit_create(map_%at, wide(order), audit_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(audit_, audit, 'audit', code)
  end if
  call conclude('ensmap_audit_create', code, status)
end subroutine

!> Audits one field, and the independence of its map's parameters.
recursive subroutine ens_audit_create_from_field(field, order, audit, status)
  use ensmap77_support
  implicit none
  interface
    function c_audit_create_from_field(field, order, audit) result(code) &
        bind(c,name="ensmap_audit_create_from_field")
      import
      type(c_ptr), value :: field, audit
      integer(c_int64_t), value :: order
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: field
  integer, intent(in) :: order
  integer, target, intent(inout) :: audit
  integer, intent(out) :: status
  type(argument), target :: field_, audit_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(field_, field, 'field', code)
  call require_free_handle(code)
  call lend_new_handle(audit_)
  if (code == ENSMAP_OK) code = c_audit_create_from_field(field_%at, wide(order), audit_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(audit_, audit, 'audit', code)
  end if
  call conclude('ensmap_audit_create_from_field', code, status)
end subroutine

!> Releases an audit.
recursive subroutine ens_audit_destroy(audit, status)
  use ensmap77_support
  implicit none
  interface
    function c_audit_destroy(audit) result(code) bind(c,name="ensmap_audit_destroy")
      import
      type(c_ptr), value :: audit
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(inout) :: audit
  integer, intent(out) :: status
  type(argument), target :: audit_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(audit_, audit, 'audit', code)
  if (code == ENSMAP_OK) code = c_audit_destroy(audit_%at)
  if (code == ENSMAP_OK) then
    call forget_handle(audit)
  end if
  call conclude('ensmap_audit_destroy', code, status)
end subroutine

!> One figure of an audit.
recursive subroutine ens_audit_get_figure(audit, name, value, status)
  use ensmap77_support
  implicit none
  interface
    function c_audit_get_figure(audit, name, value) result(code) bind(c,name="ensmap_audit_get_figure")
      import
      type(c_ptr), value :: audit, name, value
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: audit
  character(*), intent(in) :: name
  real(c_double), target, intent(inout) :: value
  integer, intent(out) :: status
  type(argument), target :: audit_, name_, value_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(audit_, audit, 'audit', code)
  call lend_string(name_, name)
  call lend_real(value_, value)
  if (code == ENSMAP_OK) code = c_audit_get_figure(audit_%at, name_%at, value_%at)
  call conclude('ensmap_audit_get_figure', code, status)
end subroutine

!> The places with the largest jumps in one derivative, worst first.
recursive subroutine ens_audit_get_places(audit, derivative, n_places, jumps, contacts, elements, local, &
    parameters, status)
  use ensmap77_support
  implicit none
  interface
    function c_audit_get_places(audit, derivative, n_places, jumps, contacts, elements, local, parameters) &
        result(code) bind(c,name="ensmap_audit_get_places")
      import
      type(c_ptr), value :: audit, jumps, contacts, elements, local, parameters
      integer(c_int64_t), value :: derivative, n_places
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: audit
  integer, intent(in) :: derivative
  integer, intent(in) :: n_places
  real(c_double), target, intent(inout) :: jumps(*)
  integer, target, intent(inout) :: contacts(*)
  integer, target, intent(inout) :: elements(*)
  real(c_double), target, intent(inout) :: local(*)
  integer, target, intent(inout) :: parameters(*)
  integer, intent(out) :: status
  type(argument), target :: audit_, jumps_, contacts_, elements_, local_, parameters_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(audit_, audit, 'audit', code)
  if (is_given(c_loc(jumps(1)))) call lend_reals(jumps_, jumps, wide(n_places))
  if (is_given(c_loc(contacts(1)))) call lend_room(contacts_, wide(n_places), code)
  if (is_given(c_loc(elements(1)))) call lend_room(elements_, 2 * wide(n_places), code)
  if (is_given(c_loc(local(1)))) call lend_reals(local_, local, 6 * wide(n_places))
  if (is_given(c_loc(parameters(1)))) call lend_room(parameters_, wide(n_places), code)
  if (code == ENSMAP_OK) code = c_audit_get_places(audit_%at, wide(derivative), wide(n_places), jumps_%at, &
      contacts_%at, elements_%at, local_%at, parameters_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(contacts(1)))) call take_integers(contacts_, contacts, code)
    if (is_given(c_loc(elements(1)))) call take_integers(elements_, elements, code)
    if (is_given(c_loc(parameters(1)))) call take_integers(parameters_, parameters, code)
  end if
  call conclude('ensmap_audit_get_places', code, status)
end subroutine

!> Ensemble parameters whose functions are combinations of the others, which are independent.
recursive subroutine ens_audit_get_dependent(audit, n_parameters, parameters, status)
  use ensmap77_support
  implicit none
  interface
    function c_audit_get_dependent(audit, n_parameters, parameters) result(code) &
        bind(c,name="ensmap_audit_get_dependent")
      import
      type(c_ptr), value :: audit, parameters
      integer(c_int64_t), value :: n_parameters
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: audit
  integer, intent(in) :: n_parameters
  integer, target, intent(inout) :: parameters(*)
  integer, intent(out) :: status
  type(argument), target :: audit_, parameters_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(audit_, audit, 'audit', code)
  call lend_room(parameters_, wide(n_parameters), code)
  if (code == ENSMAP_OK) code = c_audit_get_dependent(audit_%at, wide(n_parameters), parameters_%at)
  if (code == ENSMAP_OK) then
    call take_integers(parameters_, parameters, code)
  end if
  call conclude('ensmap_audit_get_dependent', code, status)
end subroutine

!> Gives a name to a table of monomial coefficients, for use wherever a family's name would do.
recursive subroutine ens_context_define_basis(context, name, variables, n_functions, n_exponents, &
    exponents, n_coefficients, coefficients, n_denominators, denominators, status)
  use ensmap77_support
  implicit none
  interface
    function c_context_define_basis(context, name, variables, n_functions, n_exponents, exponents, &
        n_coefficients, coefficients, n_denominators, denominators) result(code) &
        bind(c,name="ensmap_context_define_basis")
      import
      type(c_ptr), value :: context, name, exponents, coefficients, denominators
      integer(c_int64_t), value :: variables, n_functions, n_exponents, n_coefficients, n_denominators
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  character(*), intent(in) :: name
  integer, intent(in) :: variables
  integer, intent(in) :: n_functions
  integer, intent(in) :: n_exponents
  integer, target, intent(in) :: exponents(*)
  integer, intent(in) :: n_coefficients
  real(c_double), target, intent(in) :: coefficients(*)
  integer, intent(in) :: n_denominators
  real(c_double), target, intent(in) :: denominators(*)
  integer, intent(out) :: status
  type(argument), target :: context_, name_, exponents_, coefficients_, denominators_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  call lend_string(name_, name)
  if (is_given(c_loc(exponents(1)))) call lend_integers(exponents_, exponents, wide(n_exponents), code)
  call lend_reals(coefficients_, coefficients, wide(n_coefficients))
  if (is_given(c_loc(denominators(1)))) call lend_reals(denominators_, denominators, wide(n_denominators))
  if (code == ENSMAP_OK) code = c_context_define_basis(context_%at, name_%at, wide(variables), &
      wide(n_functions), wide(n_exponents), exponents_%at, wide(n_coefficients), coefficients_%at, &
      wide(n_denominators), denominators_%at)
  call conclude('ensmap_context_define_basis', code, status)
end subroutine

!> Gives a name to the table of a basis, as ensmap_context_define_basis() does, without rounding it.
recursive subroutine ens_context_name_basis(context, name, basis, status)
  use ensmap77_support
  implicit none
  interface
    function c_context_name_basis(context, name, basis) result(code) &
        bind(c,name="ensmap_context_name_basis")
      import
      type(c_ptr), value :: context, name, basis
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  character(*), intent(in) :: name
  integer, target, intent(in) :: basis
  integer, intent(out) :: status
  type(argument), target :: context_, name_, basis_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  call lend_string(name_, name)
  call lend_old_handle(basis_, basis, 'basis', code)
  if (code == ENSMAP_OK) code = c_context_name_basis(context_%at, name_%at, basis_%at)
  call conclude('ensmap_context_name_basis', code, status)
end subroutine

!> Finds a basis by name.
recursive subroutine ens_basis_create(context, use, shape, basis, status)
  use ensmap77_support
  implicit none
  interface
    function c_basis_create(context, use, shape, basis) result(code) bind(c,name="ensmap_basis_create")
      import
      type(c_ptr), value :: context, use, basis
      integer(c_int32_t), value :: shape
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  character(*), intent(in) :: use
  integer, intent(in) :: shape
  integer, target, intent(inout) :: basis
  integer, intent(out) :: status
  type(argument), target :: context_, use_, basis_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  call lend_string(use_, use)
  call require_free_handle(code)
  call lend_new_handle(basis_)
  if (code == ENSMAP_OK) code = c_basis_create(context_%at, use_%at, option(shape), basis_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(basis_, basis, 'basis', code)
  end if
  call conclude('ensmap_basis_create', code, status)
end subroutine

!> Makes the basis, of the same polynomials as another, whose parameters are values or derivatives at the
!! caller's own points: Lagrange or Hermite interpolation at any nodes.
recursive subroutine ens_basis_create_nodal(basis, n_local, local, n_derivatives, derivatives, nodal, &
    status)
  use ensmap77_support
  implicit none
  interface
    function c_basis_create_nodal(basis, n_local, local, n_derivatives, derivatives, nodal) result(code) &
        bind(c,name="ensmap_basis_create_nodal")
      import
      type(c_ptr), value :: basis, local, derivatives, nodal
      integer(c_int64_t), value :: n_local, n_derivatives
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: basis
  integer, intent(in) :: n_local
  real(c_double), target, intent(in) :: local(*)
  integer, intent(in) :: n_derivatives
  integer, target, intent(in) :: derivatives(*)
  integer, target, intent(inout) :: nodal
  integer, intent(out) :: status
  type(argument), target :: basis_, local_, derivatives_, nodal_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(basis_, basis, 'basis', code)
  call lend_reals(local_, local, wide(n_local))
  if (is_given(c_loc(derivatives(1)))) call lend_integers(derivatives_, derivatives, wide(n_derivatives), &
      code)
  call require_free_handle(code)
  call lend_new_handle(nodal_)
  if (code == ENSMAP_OK) code = c_basis_create_nodal(basis_%at, wide(n_local), local_%at, &
      wide(n_derivatives), derivatives_%at, nodal_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(nodal_, nodal, 'basis', code)
  end if
  call conclude('ensmap_basis_create_nodal', code, status)
end subroutine

!> Releases a basis.
recursive subroutine ens_basis_destroy(basis, status)
  use ensmap77_support
  implicit none
  interface
    function c_basis_destroy(basis) result(code) bind(c,name="ensmap_basis_destroy")
      import
      type(c_ptr), value :: basis
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(inout) :: basis
  integer, intent(out) :: status
  type(argument), target :: basis_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(basis_, basis, 'basis', code)
  if (code == ENSMAP_OK) code = c_basis_destroy(basis_%at)
  if (code == ENSMAP_OK) then
    call forget_handle(basis)
  end if
  call conclude('ensmap_basis_destroy', code, status)
end subroutine

!> The shape and sizes of a basis.
recursive subroutine ens_basis_get_sizes(basis, shape, element_dimension, n_functions, n_monomials, &
    degree, status)
  use ensmap77_support
  implicit none
  interface
    function c_basis_get_sizes(basis, shape, element_dimension, n_functions, n_monomials, degree) &
        result(code) bind(c,name="ensmap_basis_get_sizes")
      import
      type(c_ptr), value :: basis, shape, element_dimension, n_functions, n_monomials, degree
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: basis
  integer, target, intent(inout) :: shape
  integer, target, intent(inout) :: element_dimension
  integer, target, intent(inout) :: n_functions
  integer, target, intent(inout) :: n_monomials
  integer, target, intent(inout) :: degree
  integer, intent(out) :: status
  type(argument), target :: basis_, shape_, element_dimension_, n_functions_, n_monomials_, degree_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(basis_, basis, 'basis', code)
  if (is_given(c_loc(shape))) call lend_option(shape_)
  if (is_given(c_loc(element_dimension))) call lend_integer(element_dimension_)
  if (is_given(c_loc(n_functions))) call lend_integer(n_functions_)
  if (is_given(c_loc(n_monomials))) call lend_integer(n_monomials_)
  if (is_given(c_loc(degree))) call lend_integer(degree_)
  if (code == ENSMAP_OK) code = c_basis_get_sizes(basis_%at, shape_%at, element_dimension_%at, &
      n_functions_%at, n_monomials_%at, degree_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(shape))) call take_option(shape_, shape)
    if (is_given(c_loc(element_dimension))) call take_integer(element_dimension_, element_dimension, code)
    if (is_given(c_loc(n_functions))) call take_integer(n_functions_, n_functions, code)
    if (is_given(c_loc(n_monomials))) call take_integer(n_monomials_, n_monomials, code)
    if (is_given(c_loc(degree))) call take_integer(degree_, degree, code)
  end if
  call conclude('ensmap_basis_get_sizes', code, status)
end subroutine

!> The name of a basis, for people to read.
recursive subroutine ens_basis_get_name(basis, text, length, status)
  use ensmap77_support
  implicit none
  interface
    function c_basis_get_name(basis, capacity, text, length) result(code) &
        bind(c,name="ensmap_basis_get_name")
      import
      type(c_ptr), value :: basis, text, length
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: basis
  character(*), intent(inout) :: text
  integer, intent(inout) :: length
  integer, intent(out) :: status
  type(argument), target :: basis_, text_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(basis_, basis, 'basis', code)
  text_%size = 0
  if (code == ENSMAP_OK) code = c_basis_get_name(basis_%at, text_%size, text_%at, c_loc(text_%integer))
  call lend_text(text_)
  if (code == ENSMAP_OK) code = c_basis_get_name(basis_%at, text_%size, text_%at, c_loc(text_%integer))
  if (code == ENSMAP_OK) then
    call take_old_text(text_, text, length, code)
  end if
  call conclude('ensmap_basis_get_name', code, status)
end subroutine

!> The monomial coefficients of a basis, rounded to doubles.
recursive subroutine ens_basis_get_table(basis, n_exponents, exponents, n_coefficients, coefficients, &
    status)
  use ensmap77_support
  implicit none
  interface
    function c_basis_get_table(basis, n_exponents, exponents, n_coefficients, coefficients) result(code) &
        bind(c,name="ensmap_basis_get_table")
      import
      type(c_ptr), value :: basis, exponents, coefficients
      integer(c_int64_t), value :: n_exponents, n_coefficients
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: basis
  integer, intent(in) :: n_exponents
  integer, target, intent(inout) :: exponents(*)
  integer, intent(in) :: n_coefficients
  real(c_double), target, intent(inout) :: coefficients(*)
  integer, intent(out) :: status
  type(argument), target :: basis_, exponents_, coefficients_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(basis_, basis, 'basis', code)
  if (is_given(c_loc(exponents(1)))) call lend_room(exponents_, wide(n_exponents), code)
  call lend_reals(coefficients_, coefficients, wide(n_coefficients))
  if (code == ENSMAP_OK) code = c_basis_get_table(basis_%at, wide(n_exponents), exponents_%at, &
      wide(n_coefficients), coefficients_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(exponents(1)))) call take_integers(exponents_, exponents, code)
  end if
  call conclude('ensmap_basis_get_table', code, status)
end subroutine

!> Where each function lives: the vertex, edge, face or interior on which it is not zero, if it is zero on
!! every such part that does not contain that one.
recursive subroutine ens_basis_get_homes(basis, n_dimensions, dimensions, n_vertices, vertices, status)
  use ensmap77_support
  implicit none
  interface
    function c_basis_get_homes(basis, n_dimensions, dimensions, n_vertices, vertices) result(code) &
        bind(c,name="ensmap_basis_get_homes")
      import
      type(c_ptr), value :: basis, dimensions, vertices
      integer(c_int64_t), value :: n_dimensions, n_vertices
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: basis
  integer, intent(in) :: n_dimensions
  integer, target, intent(inout) :: dimensions(*)
  integer, intent(in) :: n_vertices
  integer, target, intent(inout) :: vertices(*)
  integer, intent(out) :: status
  type(argument), target :: basis_, dimensions_, vertices_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(basis_, basis, 'basis', code)
  call lend_room(dimensions_, wide(n_dimensions), code)
  call lend_room(vertices_, wide(n_vertices), code)
  if (code == ENSMAP_OK) code = c_basis_get_homes(basis_%at, wide(n_dimensions), dimensions_%at, &
      wide(n_vertices), vertices_%at)
  if (code == ENSMAP_OK) then
    call take_integers(dimensions_, dimensions, code)
    call take_integers(vertices_, vertices, code)
  end if
  call conclude('ensmap_basis_get_homes', code, status)
end subroutine

!> Two properties of a basis.
recursive subroutine ens_basis_get_properties(basis, sums_to_one, condition, status)
  use ensmap77_support
  implicit none
  interface
    function c_basis_get_properties(basis, sums_to_one, condition) result(code) &
        bind(c,name="ensmap_basis_get_properties")
      import
      type(c_ptr), value :: basis, sums_to_one, condition
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: basis
  integer, target, intent(inout) :: sums_to_one
  real(c_double), target, intent(inout) :: condition
  integer, intent(out) :: status
  type(argument), target :: basis_, sums_to_one_, condition_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(basis_, basis, 'basis', code)
  if (is_given(c_loc(sums_to_one))) call lend_integer(sums_to_one_)
  if (is_given(c_loc(condition))) call lend_real(condition_, condition)
  if (code == ENSMAP_OK) code = c_basis_get_properties(basis_%at, sums_to_one_%at, condition_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(sums_to_one))) call take_integer(sums_to_one_, sums_to_one, code)
  end if
  call conclude('ensmap_basis_get_properties', code, status)
end subroutine

!> Tabulates every function of a basis, in n local coordinates, at points that may lie outside the
!! element.
recursive subroutine ens_basis_tabulate(basis, n_local, local, n_values, values, n_gradients, gradients, &
    n_hessians, hessians, status)
  use ensmap77_support
  implicit none
  interface
    function c_basis_tabulate(basis, n_local, local, n_values, values, n_gradients, gradients, n_hessians, &
        hessians) result(code) bind(c,name="ensmap_basis_tabulate")
      import
      type(c_ptr), value :: basis, local, values, gradients, hessians
      integer(c_int64_t), value :: n_local, n_values, n_gradients, n_hessians
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: basis
  integer, intent(in) :: n_local
  real(c_double), target, intent(in) :: local(*)
  integer, intent(in) :: n_values
  real(c_double), target, intent(inout) :: values(*)
  integer, intent(in) :: n_gradients
  real(c_double), target, intent(inout) :: gradients(*)
  integer, intent(in) :: n_hessians
  real(c_double), target, intent(inout) :: hessians(*)
  integer, intent(out) :: status
  type(argument), target :: basis_, local_, values_, gradients_, hessians_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(basis_, basis, 'basis', code)
  call lend_reals(local_, local, wide(n_local))
  if (is_given(c_loc(values(1)))) call lend_reals(values_, values, wide(n_values))
  if (is_given(c_loc(gradients(1)))) call lend_reals(gradients_, gradients, wide(n_gradients))
  if (is_given(c_loc(hessians(1)))) call lend_reals(hessians_, hessians, wide(n_hessians))
  if (code == ENSMAP_OK) code = c_basis_tabulate(basis_%at, wide(n_local), local_%at, wide(n_values), &
      values_%at, wide(n_gradients), gradients_%at, wide(n_hessians), hessians_%at)
  call conclude('ensmap_basis_tabulate', code, status)
end subroutine

!> Starts an empty set of equations on a space, and finishes that space.
recursive subroutine ens_constraints_create(space, constraints, status)
  use ensmap77_support
  implicit none
  interface
    function c_constraints_create(space, constraints) result(code) &
        bind(c,name="ensmap_constraints_create")
      import
      type(c_ptr), value :: space, constraints
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: space
  integer, target, intent(inout) :: constraints
  integer, intent(out) :: status
  type(argument), target :: space_, constraints_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(space_, space, 'space', code)
  call require_free_handle(code)
  call lend_new_handle(constraints_)
  if (code == ENSMAP_OK) code = c_constraints_create(space_%at, constraints_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(constraints_, constraints, 'constraints', code)
  end if
  call conclude('ensmap_constraints_create', code, status)
end subroutine

!> Releases a set of equations.
recursive subroutine ens_constraints_destroy(constraints, status)
  use ensmap77_support
  implicit none
  interface
    function c_constraints_destroy(constraints) result(code) bind(c,name="ensmap_constraints_destroy")
      import
      type(c_ptr), value :: constraints
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(inout) :: constraints
  integer, intent(out) :: status
  type(argument), target :: constraints_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(constraints_, constraints, 'constraints', code)
  if (code == ENSMAP_OK) code = c_constraints_destroy(constraints_%at)
  if (code == ENSMAP_OK) then
    call forget_handle(constraints)
  end if
  call conclude('ensmap_constraints_destroy', code, status)
end subroutine

!> Adds terms that are values or derivatives at local coordinates of elements.
recursive subroutine ens_constraints_add_local_terms(constraints, role, n_terms, equations, elements, &
    components, weights, n_local, local, n_derivatives, derivatives, coordinates, status)
  use ensmap77_support
  implicit none
  interface
    function c_constraints_add_local_terms(constraints, role, n_terms, equations, elements, components, &
        weights, n_local, local, n_derivatives, derivatives, coordinates) result(code) &
        bind(c,name="ensmap_constraints_add_local_terms")
      import
      type(c_ptr), value :: constraints, equations, elements, components, weights, local, derivatives
      integer(c_int32_t), value :: role, coordinates
      integer(c_int64_t), value :: n_terms, n_local, n_derivatives
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: constraints
  integer, intent(in) :: role
  integer, intent(in) :: n_terms
  integer, target, intent(in) :: equations(*)
  integer, target, intent(in) :: elements(*)
  integer, target, intent(in) :: components(*)
  real(c_double), target, intent(in) :: weights(*)
  integer, intent(in) :: n_local
  real(c_double), target, intent(in) :: local(*)
  integer, intent(in) :: n_derivatives
  integer, target, intent(in) :: derivatives(*)
  integer, intent(in) :: coordinates
  integer, intent(out) :: status
  type(argument), target :: constraints_, equations_, elements_, components_, weights_, local_, &
      derivatives_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(constraints_, constraints, 'constraints', code)
  if (is_given(c_loc(equations(1)))) call lend_integers(equations_, equations, wide(n_terms), code)
  call lend_integers(elements_, elements, wide(n_terms), code)
  if (is_given(c_loc(components(1)))) call lend_integers(components_, components, wide(n_terms), code)
  if (is_given(c_loc(weights(1)))) call lend_reals(weights_, weights, wide(n_terms))
  call lend_reals(local_, local, wide(n_local))
  if (is_given(c_loc(derivatives(1)))) call lend_integers(derivatives_, derivatives, wide(n_derivatives), &
      code)
  if (code == ENSMAP_OK) code = c_constraints_add_local_terms(constraints_%at, option(role), &
      wide(n_terms), equations_%at, elements_%at, components_%at, weights_%at, wide(n_local), local_%at, &
      wide(n_derivatives), derivatives_%at, option(coordinates))
  call conclude('ensmap_constraints_add_local_terms', code, status)
end subroutine

!> Adds terms that are values or derivatives at global positions, whose elements are found by search.
recursive subroutine ens_constraints_add_position_terms(constraints, role, n_terms, equations, components, &
    weights, n_positions, positions, n_derivatives, derivatives, coordinates, status)
  use ensmap77_support
  implicit none
  interface
    function c_constraints_add_position_terms(constraints, role, n_terms, equations, components, weights, &
        n_positions, positions, n_derivatives, derivatives, coordinates) result(code) &
        bind(c,name="ensmap_constraints_add_position_terms")
      import
      type(c_ptr), value :: constraints, equations, components, weights, positions, derivatives
      integer(c_int32_t), value :: role, coordinates
      integer(c_int64_t), value :: n_terms, n_positions, n_derivatives
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: constraints
  integer, intent(in) :: role
  integer, intent(in) :: n_terms
  integer, target, intent(in) :: equations(*)
  integer, target, intent(in) :: components(*)
  real(c_double), target, intent(in) :: weights(*)
  integer, intent(in) :: n_positions
  real(c_double), target, intent(in) :: positions(*)
  integer, intent(in) :: n_derivatives
  integer, target, intent(in) :: derivatives(*)
  integer, intent(in) :: coordinates
  integer, intent(out) :: status
  type(argument), target :: constraints_, equations_, components_, weights_, positions_, derivatives_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(constraints_, constraints, 'constraints', code)
  if (is_given(c_loc(equations(1)))) call lend_integers(equations_, equations, wide(n_terms), code)
  if (is_given(c_loc(components(1)))) call lend_integers(components_, components, wide(n_terms), code)
  if (is_given(c_loc(weights(1)))) call lend_reals(weights_, weights, wide(n_terms))
  call lend_reals(positions_, positions, wide(n_positions))
  if (is_given(c_loc(derivatives(1)))) call lend_integers(derivatives_, derivatives, wide(n_derivatives), &
      code)
  if (code == ENSMAP_OK) code = c_constraints_add_position_terms(constraints_%at, option(role), &
      wide(n_terms), equations_%at, components_%at, weights_%at, wide(n_positions), positions_%at, &
      wide(n_derivatives), derivatives_%at, option(coordinates))
  call conclude('ensmap_constraints_add_position_terms', code, status)
end subroutine

!> Adds terms that are single element parameters.
recursive subroutine ens_constraints_add_element_terms(constraints, role, n_terms, equations, elements, &
    components, weights, functions, status)
  use ensmap77_support
  implicit none
  interface
    function c_constraints_add_element_terms(constraints, role, n_terms, equations, elements, components, &
        weights, functions) result(code) bind(c,name="ensmap_constraints_add_element_terms")
      import
      type(c_ptr), value :: constraints, equations, elements, components, weights, functions
      integer(c_int32_t), value :: role
      integer(c_int64_t), value :: n_terms
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: constraints
  integer, intent(in) :: role
  integer, intent(in) :: n_terms
  integer, target, intent(in) :: equations(*)
  integer, target, intent(in) :: elements(*)
  integer, target, intent(in) :: components(*)
  real(c_double), target, intent(in) :: weights(*)
  integer, target, intent(in) :: functions(*)
  integer, intent(out) :: status
  type(argument), target :: constraints_, equations_, elements_, components_, weights_, functions_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(constraints_, constraints, 'constraints', code)
  if (is_given(c_loc(equations(1)))) call lend_integers(equations_, equations, wide(n_terms), code)
  call lend_integers(elements_, elements, wide(n_terms), code)
  if (is_given(c_loc(components(1)))) call lend_integers(components_, components, wide(n_terms), code)
  if (is_given(c_loc(weights(1)))) call lend_reals(weights_, weights, wide(n_terms))
  call lend_integers(functions_, functions, wide(n_terms), code)
  if (code == ENSMAP_OK) code = c_constraints_add_element_terms(constraints_%at, option(role), &
      wide(n_terms), equations_%at, elements_%at, components_%at, weights_%at, functions_%at)
  call conclude('ensmap_constraints_add_element_terms', code, status)
end subroutine

!> Sets what consecutive constraints equal, which is 0 until then.
recursive subroutine ens_constraints_set_constants(constraints, first, n_constants, constants, status)
  use ensmap77_support
  implicit none
  interface
    function c_constraints_set_constants(constraints, first, n_constants, constants) result(code) &
        bind(c,name="ensmap_constraints_set_constants")
      import
      type(c_ptr), value :: constraints, constants
      integer(c_int64_t), value :: first, n_constants
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: constraints
  integer, intent(in) :: first
  integer, intent(in) :: n_constants
  real(c_double), target, intent(in) :: constants(*)
  integer, intent(out) :: status
  type(argument), target :: constraints_, constants_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(constraints_, constraints, 'constraints', code)
  call lend_reals(constants_, constants, wide(n_constants))
  if (code == ENSMAP_OK) code = c_constraints_set_constants(constraints_%at, wide(first), &
      wide(n_constants), constants_%at)
  call conclude('ensmap_constraints_set_constants', code, status)
end subroutine

!> Names a parameter or constraint, for messages and for ensmap_map_get_parameter_name().
recursive subroutine ens_constraints_set_name(constraints, role, equation, name, status)
  use ensmap77_support
  implicit none
  interface
    function c_constraints_set_name(constraints, role, equation, name) result(code) &
        bind(c,name="ensmap_constraints_set_name")
      import
      type(c_ptr), value :: constraints, name
      integer(c_int32_t), value :: role
      integer(c_int64_t), value :: equation
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: constraints
  integer, intent(in) :: role
  integer, intent(in) :: equation
  character(*), intent(in) :: name
  integer, intent(out) :: status
  type(argument), target :: constraints_, name_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(constraints_, constraints, 'constraints', code)
  call lend_string(name_, name)
  if (code == ENSMAP_OK) code = c_constraints_set_name(constraints_%at, option(role), wide(equation), &
      name_%at)
  call conclude('ensmap_constraints_set_name', code, status)
end subroutine

!> How many equations of each kind there are.
recursive subroutine ens_constraints_get_sizes(constraints, n_parameters, n_constraints, n_conditions, &
    status)
  use ensmap77_support
  implicit none
  interface
    function c_constraints_get_sizes(constraints, n_parameters, n_constraints, n_conditions) result(code) &
        bind(c,name="ensmap_constraints_get_sizes")
      import
      type(c_ptr), value :: constraints, n_parameters, n_constraints, n_conditions
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: constraints
  integer, target, intent(inout) :: n_parameters
  integer, target, intent(inout) :: n_constraints
  integer, target, intent(inout) :: n_conditions
  integer, intent(out) :: status
  type(argument), target :: constraints_, n_parameters_, n_constraints_, n_conditions_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(constraints_, constraints, 'constraints', code)
  if (is_given(c_loc(n_parameters))) call lend_integer(n_parameters_)
  if (is_given(c_loc(n_constraints))) call lend_integer(n_constraints_)
  if (is_given(c_loc(n_conditions))) call lend_integer(n_conditions_)
  if (code == ENSMAP_OK) code = c_constraints_get_sizes(constraints_%at, n_parameters_%at, &
      n_constraints_%at, n_conditions_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(n_parameters))) call take_integer(n_parameters_, n_parameters, code)
    if (is_given(c_loc(n_constraints))) call take_integer(n_constraints_, n_constraints, code)
    if (is_given(c_loc(n_conditions))) call take_integer(n_conditions_, n_conditions, code)
  end if
  call conclude('ensmap_constraints_get_sizes', code, status)
end subroutine

!> Chooses how the equations are solved.
recursive subroutine ens_constraints_set_solve(constraints, method, underdetermined, inconsistent, &
    tolerance, status)
  use ensmap77_support
  implicit none
  interface
    function c_constraints_set_solve(constraints, method, underdetermined, inconsistent, tolerance) &
        result(code) bind(c,name="ensmap_constraints_set_solve")
      import
      type(c_ptr), value :: constraints
      integer(c_int32_t), value :: method, underdetermined, inconsistent
      real(c_double), value :: tolerance
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: constraints
  integer, intent(in) :: method
  integer, intent(in) :: underdetermined
  integer, intent(in) :: inconsistent
  real(c_double), intent(in) :: tolerance
  integer, intent(out) :: status
  type(argument), target :: constraints_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(constraints_, constraints, 'constraints', code)
  if (code == ENSMAP_OK) code = c_constraints_set_solve(constraints_%at, option(method), &
      option(underdetermined), option(inconsistent), tolerance)
  call conclude('ensmap_constraints_set_solve', code, status)
end subroutine

!> Adds the boundary condition u = value, with the normal derivatives up to an order vanishing.
recursive subroutine ens_constraints_add_boundary_value(constraints, name, group, n_components, &
    components, order, value, condition, status)
  use ensmap77_support
  implicit none
  interface
    function c_constraints_add_boundary_value(constraints, name, group, n_components, components, order, &
        value, condition) result(code) bind(c,name="ensmap_constraints_add_boundary_value")
      import
      type(c_ptr), value :: constraints, name, group, components, condition
      integer(c_int64_t), value :: n_components, order
      real(c_double), value :: value
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: constraints
  character(*), intent(in) :: name
  character(*), intent(in) :: group
  integer, intent(in) :: n_components
  integer, target, intent(in) :: components(*)
  integer, intent(in) :: order
  real(c_double), intent(in) :: value
  integer, target, intent(inout) :: condition
  integer, intent(out) :: status
  type(argument), target :: constraints_, name_, group_, components_, condition_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(constraints_, constraints, 'constraints', code)
  call lend_optional_string(name_, name)
  call lend_optional_string(group_, group)
  if (is_given(c_loc(components(1)))) call lend_integers(components_, components, wide(n_components), &
      code)
  if (is_given(c_loc(condition))) call lend_integer(condition_)
  if (code == ENSMAP_OK) code = c_constraints_add_boundary_value(constraints_%at, name_%at, group_%at, &
      wide(n_components), components_%at, wide(order), value, condition_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(condition))) call take_integer(condition_, condition, code)
  end if
  call conclude('ensmap_constraints_add_boundary_value', code, status)
end subroutine

!> Adds the boundary condition ∂u/∂n = value, where n is the outward unit normal.
recursive subroutine ens_constraints_add_boundary_derivative(constraints, name, group, n_components, &
    components, value, condition, status)
  use ensmap77_support
  implicit none
  interface
    function c_constraints_add_boundary_derivative(constraints, name, group, n_components, components, &
        value, condition) result(code) bind(c,name="ensmap_constraints_add_boundary_derivative")
      import
      type(c_ptr), value :: constraints, name, group, components, condition
      integer(c_int64_t), value :: n_components
      real(c_double), value :: value
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: constraints
  character(*), intent(in) :: name
  character(*), intent(in) :: group
  integer, intent(in) :: n_components
  integer, target, intent(in) :: components(*)
  real(c_double), intent(in) :: value
  integer, target, intent(inout) :: condition
  integer, intent(out) :: status
  type(argument), target :: constraints_, name_, group_, components_, condition_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(constraints_, constraints, 'constraints', code)
  call lend_optional_string(name_, name)
  call lend_optional_string(group_, group)
  if (is_given(c_loc(components(1)))) call lend_integers(components_, components, wide(n_components), &
      code)
  if (is_given(c_loc(condition))) call lend_integer(condition_)
  if (code == ENSMAP_OK) code = c_constraints_add_boundary_derivative(constraints_%at, name_%at, &
      group_%at, wide(n_components), components_%at, value, condition_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(condition))) call take_integer(condition_, condition, code)
  end if
  call conclude('ensmap_constraints_add_boundary_derivative', code, status)
end subroutine

!> Adds the boundary condition Σ weights[i] u_i = value on a fixed combination of the components.
recursive subroutine ens_constraints_add_boundary_combination(constraints, name, group, n_weights, &
    weights, value, condition, status)
  use ensmap77_support
  implicit none
  interface
    function c_constraints_add_boundary_combination(constraints, name, group, n_weights, weights, value, &
        condition) result(code) bind(c,name="ensmap_constraints_add_boundary_combination")
      import
      type(c_ptr), value :: constraints, name, group, weights, condition
      integer(c_int64_t), value :: n_weights
      real(c_double), value :: value
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: constraints
  character(*), intent(in) :: name
  character(*), intent(in) :: group
  integer, intent(in) :: n_weights
  real(c_double), target, intent(in) :: weights(*)
  real(c_double), intent(in) :: value
  integer, target, intent(inout) :: condition
  integer, intent(out) :: status
  type(argument), target :: constraints_, name_, group_, weights_, condition_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(constraints_, constraints, 'constraints', code)
  call lend_optional_string(name_, name)
  call lend_optional_string(group_, group)
  call lend_reals(weights_, weights, wide(n_weights))
  if (is_given(c_loc(condition))) call lend_integer(condition_)
  if (code == ENSMAP_OK) code = c_constraints_add_boundary_combination(constraints_%at, name_%at, &
      group_%at, wide(n_weights), weights_%at, value, condition_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(condition))) call take_integer(condition_, condition, code)
  end if
  call conclude('ensmap_constraints_add_boundary_combination', code, status)
end subroutine

!> Adds a sliding wall, u·n = 0, for a field whose leading components are a Cartesian vector.
recursive subroutine ens_constraints_add_sliding_wall(constraints, name, group, corner_angle, status)
  use ensmap77_support
  implicit none
  interface
    function c_constraints_add_sliding_wall(constraints, name, group, corner_angle) result(code) &
        bind(c,name="ensmap_constraints_add_sliding_wall")
      import
      type(c_ptr), value :: constraints, name, group
      real(c_double), value :: corner_angle
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: constraints
  character(*), intent(in) :: name
  character(*), intent(in) :: group
  real(c_double), intent(in) :: corner_angle
  integer, intent(out) :: status
  type(argument), target :: constraints_, name_, group_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(constraints_, constraints, 'constraints', code)
  call lend_optional_string(name_, name)
  call lend_optional_string(group_, group)
  if (code == ENSMAP_OK) code = c_constraints_add_sliding_wall(constraints_%at, name_%at, group_%at, &
      corner_angle)
  call conclude('ensmap_constraints_add_sliding_wall', code, status)
end subroutine

!> The points at which a boundary condition takes its data: the nodes of each face in turn.
recursive subroutine ens_constraints_get_boundary_points(constraints, condition, capacity, positions, &
    normals, n_points, status)
  use ensmap77_support
  implicit none
  interface
    function c_constraints_get_boundary_points(constraints, condition, capacity, positions, normals, &
        n_points) result(code) bind(c,name="ensmap_constraints_get_boundary_points")
      import
      type(c_ptr), value :: constraints, positions, normals, n_points
      integer(c_int64_t), value :: condition, capacity
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: constraints
  integer, intent(in) :: condition
  integer, intent(in) :: capacity
  real(c_double), target, intent(inout) :: positions(*)
  real(c_double), target, intent(inout) :: normals(*)
  integer, target, intent(inout) :: n_points
  integer, intent(out) :: status
  type(argument), target :: constraints_, positions_, normals_, n_points_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(constraints_, constraints, 'constraints', code)
  if (is_given(c_loc(positions(1)))) call lend_reals(positions_, positions, wide(capacity))
  if (is_given(c_loc(normals(1)))) call lend_reals(normals_, normals, wide(capacity))
  if (is_given(c_loc(n_points))) call lend_integer(n_points_)
  if (code == ENSMAP_OK) code = c_constraints_get_boundary_points(constraints_%at, wide(condition), &
      wide(capacity), positions_%at, normals_%at, n_points_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(n_points))) call take_integer(n_points_, n_points, code)
  end if
  call conclude('ensmap_constraints_get_boundary_points', code, status)
end subroutine

!> Gives a boundary condition data in place of its constant. u_c is their least-squares fit within the
!! continuous space, so data never conflict.
recursive subroutine ens_constraints_set_boundary_values(constraints, condition, n_values, values, status)
  use ensmap77_support
  implicit none
  interface
    function c_constraints_set_boundary_values(constraints, condition, n_values, values) result(code) &
        bind(c,name="ensmap_constraints_set_boundary_values")
      import
      type(c_ptr), value :: constraints, values
      integer(c_int64_t), value :: condition, n_values
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: constraints
  integer, intent(in) :: condition
  integer, intent(in) :: n_values
  real(c_double), target, intent(in) :: values(*)
  integer, intent(out) :: status
  type(argument), target :: constraints_, values_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(constraints_, constraints, 'constraints', code)
  call lend_reals(values_, values, wide(n_values))
  if (code == ENSMAP_OK) code = c_constraints_set_boundary_values(constraints_%at, wide(condition), &
      wide(n_values), values_%at)
  call conclude('ensmap_constraints_set_boundary_values', code, status)
end subroutine

!> As ensmap_constraints_set_boundary_values(), with a function that is called now.
recursive subroutine ens_constraints_set_boundary_function(constraints, condition, function, status)
  use ensmap77_support
  implicit none
  interface
    function c_constraints_set_boundary_function(constraints, condition, function, data) result(code) &
        bind(c,name="ensmap_constraints_set_boundary_function")
      import
      type(c_ptr), value :: constraints, data
      integer(c_int64_t), value :: condition
      type(c_funptr), value :: function
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: constraints
  integer, intent(in) :: condition
  procedure(ensmap_old_function_procedure) :: function
  type(callbacks) :: procedures
  integer, intent(out) :: status
  type(argument), target :: constraints_, function_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(constraints_, constraints, 'constraints', code)
  call lend_old_function(function_, function, procedures)
  if (code == ENSMAP_OK) code = c_constraints_set_boundary_function(constraints_%at, wide(condition), &
      function_%entry, kept(procedures))
  call conclude('ensmap_constraints_set_boundary_function', code, status)
end subroutine

!> The version of the library that is running.
recursive subroutine ens_version(major, minor, patch, status)
  use ensmap77_support
  implicit none
  interface
    function c_version(major, minor, patch) result(code) bind(c,name="ensmap_version")
      import
      type(c_ptr), value :: major, minor, patch
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(inout) :: major
  integer, target, intent(inout) :: minor
  integer, target, intent(inout) :: patch
  integer, intent(out) :: status
  type(argument), target :: major_, minor_, patch_
  integer :: code
  code = ENSMAP_OK
  if (is_given(c_loc(major))) call lend_integer(major_)
  if (is_given(c_loc(minor))) call lend_integer(minor_)
  if (is_given(c_loc(patch))) call lend_integer(patch_)
  if (code == ENSMAP_OK) code = c_version(major_%at, minor_%at, patch_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(major))) call take_integer(major_, major, code)
    if (is_given(c_loc(minor))) call take_integer(minor_, minor, code)
    if (is_given(c_loc(patch))) call take_integer(patch_, patch, code)
  end if
  call conclude('ensmap_version', code, status)
end subroutine

!> Makes a context with index base 0, one thread and the default tolerance.
recursive subroutine ens_context_create(context, status)
  use ensmap77_support
  implicit none
  interface
    function c_context_create(context) result(code) bind(c,name="ensmap_context_create")
      import
      type(c_ptr), value :: context
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(inout) :: context
  integer, intent(out) :: status
  type(argument), target :: context_
  integer :: code
  code = ENSMAP_OK
  call require_free_handle(code)
  call lend_new_handle(context_)
  if (code == ENSMAP_OK) code = c_context_create(context_%at)
  if (code == ENSMAP_OK) code = count_from_one(context_%handle)
  if (code == ENSMAP_OK) then
    call take_old_handle(context_, context, 'context', code)
  end if
  call conclude('ensmap_context_create', code, status)
end subroutine

!> Releases a context.
recursive subroutine ens_context_destroy(context, status)
  use ensmap77_support
  implicit none
  interface
    function c_context_destroy(context) result(code) bind(c,name="ensmap_context_destroy")
      import
      type(c_ptr), value :: context
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(inout) :: context
  integer, intent(out) :: status
  type(argument), target :: context_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  if (code == ENSMAP_OK) code = c_context_destroy(context_%at)
  if (code == ENSMAP_OK) then
    call forget_handle(context)
  end if
  call conclude('ensmap_context_destroy', code, status)
end subroutine

!> Chooses whether indices, in arguments and in messages, count from 0 or from 1.
recursive subroutine ens_context_set_index_base(context, base, status)
  use ensmap77_support
  implicit none
  interface
    function c_context_set_index_base(context, base) result(code) &
        bind(c,name="ensmap_context_set_index_base")
      import
      type(c_ptr), value :: context
      integer(c_int64_t), value :: base
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  integer, intent(in) :: base
  integer, intent(out) :: status
  type(argument), target :: context_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  if (code == ENSMAP_OK) code = c_context_set_index_base(context_%at, wide(base))
  call conclude('ensmap_context_set_index_base', code, status)
end subroutine

!> Sets the most threads that one call may use.
recursive subroutine ens_context_set_threads(context, threads, status)
  use ensmap77_support
  implicit none
  interface
    function c_context_set_threads(context, threads) result(code) &
        bind(c,name="ensmap_context_set_threads")
      import
      type(c_ptr), value :: context
      integer(c_int64_t), value :: threads
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  integer, intent(in) :: threads
  integer, intent(out) :: status
  type(argument), target :: context_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  if (code == ENSMAP_OK) code = c_context_set_threads(context_%at, wide(threads))
  call conclude('ensmap_context_set_threads', code, status)
end subroutine

!> Sets the size below which a scaled equation counts as zero when ranks are decided.
recursive subroutine ens_context_set_tolerance(context, tolerance, status)
  use ensmap77_support
  implicit none
  interface
    function c_context_set_tolerance(context, tolerance) result(code) &
        bind(c,name="ensmap_context_set_tolerance")
      import
      type(c_ptr), value :: context
      real(c_double), value :: tolerance
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  real(c_double), intent(in) :: tolerance
  integer, intent(out) :: status
  type(argument), target :: context_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  if (code == ENSMAP_OK) code = c_context_set_tolerance(context_%at, tolerance)
  call conclude('ensmap_context_set_tolerance', code, status)
end subroutine

!> Reads the settings.
recursive subroutine ens_context_get_settings(context, base, threads, tolerance, status)
  use ensmap77_support
  implicit none
  interface
    function c_context_get_settings(context, base, threads, tolerance) result(code) &
        bind(c,name="ensmap_context_get_settings")
      import
      type(c_ptr), value :: context, base, threads, tolerance
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  integer, target, intent(inout) :: base
  integer, target, intent(inout) :: threads
  real(c_double), target, intent(inout) :: tolerance
  integer, intent(out) :: status
  type(argument), target :: context_, base_, threads_, tolerance_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  if (is_given(c_loc(base))) call lend_integer(base_)
  if (is_given(c_loc(threads))) call lend_integer(threads_)
  if (is_given(c_loc(tolerance))) call lend_real(tolerance_, tolerance)
  if (code == ENSMAP_OK) code = c_context_get_settings(context_%at, base_%at, threads_%at, tolerance_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(base))) call take_integer(base_, base, code)
    if (is_given(c_loc(threads))) call take_integer(threads_, threads, code)
  end if
  call conclude('ensmap_context_get_settings', code, status)
end subroutine

!> Has warnings passed to a function.
recursive subroutine ens_context_set_log(context, log, status)
  use ensmap77_support
  implicit none
  interface
    function c_context_set_log(context, log, data) result(code) bind(c,name="ensmap_context_set_log")
      import
      type(c_ptr), value :: context, data
      type(c_funptr), value :: log
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  procedure(ensmap_log_procedure) :: log
  type(callbacks) :: procedures
  integer, intent(out) :: status
  type(argument), target :: context_, log_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  if (is_procedure(log)) call lend_log(log_, log, procedures)
  if (code == ENSMAP_OK) code = c_context_set_log(context_%at, log_%entry, kept(procedures))
  call conclude('ensmap_context_set_log', code, status)
end subroutine

!> Has the progress of long calls passed to a function, which can cancel them.
recursive subroutine ens_context_set_progress(context, progress, status)
  use ensmap77_support
  implicit none
  interface
    function c_context_set_progress(context, progress, data) result(code) &
        bind(c,name="ensmap_context_set_progress")
      import
      type(c_ptr), value :: context, data
      type(c_funptr), value :: progress
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  procedure(ensmap_progress_procedure) :: progress
  type(callbacks) :: procedures
  integer, intent(out) :: status
  type(argument), target :: context_, progress_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  if (is_procedure(progress)) call lend_progress(progress_, progress, procedures)
  if (code == ENSMAP_OK) code = c_context_set_progress(context_%at, progress_%entry, kept(procedures))
  call conclude('ensmap_context_set_progress', code, status)
end subroutine

!> The matrix T that turns the parameters of one basis into those of another, u' = T u.
recursive subroutine ens_basis_get_conversion(basis, target, inner_product, n_matrix, matrix, error, &
    status)
  use ensmap77_support
  implicit none
  interface
    function c_basis_get_conversion(basis, target, inner_product, n_matrix, matrix, error) result(code) &
        bind(c,name="ensmap_basis_get_conversion")
      import
      type(c_ptr), value :: basis, target, matrix, error
      integer(c_int32_t), value :: inner_product
      integer(c_int64_t), value :: n_matrix
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: basis
  integer, target, intent(in) :: target
  integer, intent(in) :: inner_product
  integer, intent(in) :: n_matrix
  real(c_double), target, intent(inout) :: matrix(*)
  real(c_double), target, intent(inout) :: error
  integer, intent(out) :: status
  type(argument), target :: basis_, target_, matrix_, error_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(basis_, basis, 'basis', code)
  call lend_old_handle(target_, target, 'basis', code)
  call lend_reals(matrix_, matrix, wide(n_matrix))
  if (is_given(c_loc(error))) call lend_real(error_, error)
  if (code == ENSMAP_OK) code = c_basis_get_conversion(basis_%at, target_%at, option(inner_product), &
      wide(n_matrix), matrix_%at, error_%at)
  call conclude('ensmap_basis_get_conversion', code, status)
end subroutine

!> Makes the dual basis: of the same polynomials, its function i having an inner product of 1 with
!! function i of the given basis and 0 with the others.
recursive subroutine ens_basis_create_dual(basis, inner_product, dual, status)
  use ensmap77_support
  implicit none
  interface
    function c_basis_create_dual(basis, inner_product, dual) result(code) &
        bind(c,name="ensmap_basis_create_dual")
      import
      type(c_ptr), value :: basis, dual
      integer(c_int32_t), value :: inner_product
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: basis
  integer, intent(in) :: inner_product
  integer, target, intent(inout) :: dual
  integer, intent(out) :: status
  type(argument), target :: basis_, dual_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(basis_, basis, 'basis', code)
  call require_free_handle(code)
  call lend_new_handle(dual_)
  if (code == ENSMAP_OK) code = c_basis_create_dual(basis_%at, option(inner_product), dual_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(dual_, dual, 'basis', code)
  end if
  call conclude('ensmap_basis_create_dual', code, status)
end subroutine

!> Makes the map from the same ensemble parameters to the element parameters of other bases.
recursive subroutine ens_map_convert(map, use, inner_product, converted, error, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_convert(map, use, inner_product, converted, error) result(code) &
        bind(c,name="ensmap_map_convert")
      import
      type(c_ptr), value :: map, use, converted, error
      integer(c_int32_t), value :: inner_product
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  character(*), intent(in) :: use
  integer, intent(in) :: inner_product
  integer, target, intent(inout) :: converted
  real(c_double), target, intent(inout) :: error
  integer, intent(out) :: status
  type(argument), target :: map_, use_, converted_, error_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  call lend_string(use_, use)
  call require_free_handle(code)
  call lend_new_handle(converted_)
  if (is_given(c_loc(error))) call lend_real(error_, error)
  if (code == ENSMAP_OK) code = c_map_convert(map_%at, use_%at, option(inner_product), converted_%at, &
      error_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(converted_, converted, 'map', code)
  end if
  call conclude('ensmap_map_convert', code, status)
end subroutine

!> Makes the field with the same ensemble parameters on the map that ensmap_map_convert() gives.
recursive subroutine ens_field_convert(field, use, inner_product, converted, error, status)
  use ensmap77_support
  implicit none
  interface
    function c_field_convert(field, use, inner_product, converted, error) result(code) &
        bind(c,name="ensmap_field_convert")
      import
      type(c_ptr), value :: field, use, converted, error
      integer(c_int32_t), value :: inner_product
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: field
  character(*), intent(in) :: use
  integer, intent(in) :: inner_product
  integer, target, intent(inout) :: converted
  real(c_double), target, intent(inout) :: error
  integer, intent(out) :: status
  type(argument), target :: field_, use_, converted_, error_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(field_, field, 'field', code)
  call lend_string(use_, use)
  call require_free_handle(code)
  call lend_new_handle(converted_)
  if (is_given(c_loc(error))) call lend_real(error_, error)
  if (code == ENSMAP_OK) code = c_field_convert(field_%at, use_%at, option(inner_product), converted_%at, &
      error_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(converted_, converted, 'field', code)
  end if
  call conclude('ensmap_field_convert', code, status)
end subroutine

!> Makes an empty document.
recursive subroutine ens_ex_create(context, ex, status)
  use ensmap77_support
  implicit none
  interface
    function c_ex_create(context, ex) result(code) bind(c,name="ensmap_ex_create")
      import
      type(c_ptr), value :: context, ex
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  integer, target, intent(inout) :: ex
  integer, intent(out) :: status
  type(argument), target :: context_, ex_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  call require_free_handle(code)
  call lend_new_handle(ex_)
  if (code == ENSMAP_OK) code = c_ex_create(context_%at, ex_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(ex_, ex, 'ex', code)
  end if
  call conclude('ensmap_ex_create', code, status)
end subroutine

!> Reads a document.
recursive subroutine ens_ex_read(context, path, ex, status)
  use ensmap77_support
  implicit none
  interface
    function c_ex_read(context, path, ex) result(code) bind(c,name="ensmap_ex_read")
      import
      type(c_ptr), value :: context, path, ex
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  character(*), intent(in) :: path
  integer, target, intent(inout) :: ex
  integer, intent(out) :: status
  type(argument), target :: context_, path_, ex_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  call lend_string(path_, path)
  call require_free_handle(code)
  call lend_new_handle(ex_)
  if (code == ENSMAP_OK) code = c_ex_read(context_%at, path_%at, ex_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(ex_, ex, 'ex', code)
  end if
  call conclude('ensmap_ex_read', code, status)
end subroutine

!> Adds the content of one more file, which overrides what it repeats.
recursive subroutine ens_ex_merge(ex, path, status)
  use ensmap77_support
  implicit none
  interface
    function c_ex_merge(ex, path) result(code) bind(c,name="ensmap_ex_merge")
      import
      type(c_ptr), value :: ex, path
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: ex
  character(*), intent(in) :: path
  integer, intent(out) :: status
  type(argument), target :: ex_, path_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(ex_, ex, 'ex', code)
  call lend_string(path_, path)
  if (code == ENSMAP_OK) code = c_ex_merge(ex_%at, path_%at)
  call conclude('ensmap_ex_merge', code, status)
end subroutine

!> Releases a document.
recursive subroutine ens_ex_destroy(ex, status)
  use ensmap77_support
  implicit none
  interface
    function c_ex_destroy(ex) result(code) bind(c,name="ensmap_ex_destroy")
      import
      type(c_ptr), value :: ex
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(inout) :: ex
  integer, intent(out) :: status
  type(argument), target :: ex_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(ex_, ex, 'ex', code)
  if (code == ENSMAP_OK) code = c_ex_destroy(ex_%at)
  if (code == ENSMAP_OK) then
    call forget_handle(ex)
  end if
  call conclude('ensmap_ex_destroy', code, status)
end subroutine

!> The paths of the regions, such as "/" and "/heart".
recursive subroutine ens_ex_get_region_names(ex, text, length, status)
  use ensmap77_support
  implicit none
  interface
    function c_ex_get_region_names(ex, capacity, text, length) result(code) &
        bind(c,name="ensmap_ex_get_region_names")
      import
      type(c_ptr), value :: ex, text, length
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: ex
  character(*), intent(inout) :: text
  integer, intent(inout) :: length
  integer, intent(out) :: status
  type(argument), target :: ex_, text_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(ex_, ex, 'ex', code)
  text_%size = 0
  if (code == ENSMAP_OK) code = c_ex_get_region_names(ex_%at, text_%size, text_%at, c_loc(text_%integer))
  call lend_text(text_)
  if (code == ENSMAP_OK) code = c_ex_get_region_names(ex_%at, text_%size, text_%at, c_loc(text_%integer))
  if (code == ENSMAP_OK) then
    call take_old_text(text_, text, length, code)
  end if
  call conclude('ensmap_ex_get_region_names', code, status)
end subroutine

!> Chooses what later calls act on.
recursive subroutine ens_ex_select(ex, region, dimension, coordinates, status)
  use ensmap77_support
  implicit none
  interface
    function c_ex_select(ex, region, dimension, coordinates) result(code) bind(c,name="ensmap_ex_select")
      import
      type(c_ptr), value :: ex, region, coordinates
      integer(c_int64_t), value :: dimension
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: ex
  character(*), intent(in) :: region
  integer, intent(in) :: dimension
  character(*), intent(in) :: coordinates
  integer, intent(out) :: status
  type(argument), target :: ex_, region_, coordinates_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(ex_, ex, 'ex', code)
  call lend_optional_string(region_, region)
  call lend_optional_string(coordinates_, coordinates)
  if (code == ENSMAP_OK) code = c_ex_select(ex_%at, region_%at, wide(dimension), coordinates_%at)
  call conclude('ensmap_ex_select', code, status)
end subroutine

!> The mesh, with its curved geometry and groups.
recursive subroutine ens_ex_get_mesh(ex, mesh, status)
  use ensmap77_support
  implicit none
  interface
    function c_ex_get_mesh(ex, mesh) result(code) bind(c,name="ensmap_ex_get_mesh")
      import
      type(c_ptr), value :: ex, mesh
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: ex
  integer, target, intent(inout) :: mesh
  integer, intent(out) :: status
  type(argument), target :: ex_, mesh_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(ex_, ex, 'ex', code)
  call require_free_handle(code)
  call lend_new_handle(mesh_)
  if (code == ENSMAP_OK) code = c_ex_get_mesh(ex_%at, mesh_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(mesh_, mesh, 'mesh', code)
  end if
  call conclude('ensmap_ex_get_mesh', code, status)
end subroutine

!> The names of the fields.
recursive subroutine ens_ex_get_field_names(ex, text, length, status)
  use ensmap77_support
  implicit none
  interface
    function c_ex_get_field_names(ex, capacity, text, length) result(code) &
        bind(c,name="ensmap_ex_get_field_names")
      import
      type(c_ptr), value :: ex, text, length
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: ex
  character(*), intent(inout) :: text
  integer, intent(inout) :: length
  integer, intent(out) :: status
  type(argument), target :: ex_, text_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(ex_, ex, 'ex', code)
  text_%size = 0
  if (code == ENSMAP_OK) code = c_ex_get_field_names(ex_%at, text_%size, text_%at, c_loc(text_%integer))
  call lend_text(text_)
  if (code == ENSMAP_OK) code = c_ex_get_field_names(ex_%at, text_%size, text_%at, c_loc(text_%integer))
  if (code == ENSMAP_OK) then
    call take_old_text(text_, text, length, code)
  end if
  call conclude('ensmap_ex_get_field_names', code, status)
end subroutine

!> How a field is declared.
recursive subroutine ens_ex_get_field_properties(ex, name, role, type, components, system, focus, status)
  use ensmap77_support
  implicit none
  interface
    function c_ex_get_field_properties(ex, name, role, type, components, system, focus) result(code) &
        bind(c,name="ensmap_ex_get_field_properties")
      import
      type(c_ptr), value :: ex, name, role, type, components, system, focus
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: ex
  character(*), intent(in) :: name
  integer, target, intent(inout) :: role
  integer, target, intent(inout) :: type
  integer, target, intent(inout) :: components
  integer, target, intent(inout) :: system
  real(c_double), target, intent(inout) :: focus
  integer, intent(out) :: status
  type(argument), target :: ex_, name_, role_, type_, components_, system_, focus_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(ex_, ex, 'ex', code)
  call lend_string(name_, name)
  if (is_given(c_loc(role))) call lend_option(role_)
  if (is_given(c_loc(type))) call lend_option(type_)
  if (is_given(c_loc(components))) call lend_integer(components_)
  if (is_given(c_loc(system))) call lend_option(system_)
  if (is_given(c_loc(focus))) call lend_real(focus_, focus)
  if (code == ENSMAP_OK) code = c_ex_get_field_properties(ex_%at, name_%at, role_%at, type_%at, &
      components_%at, system_%at, focus_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(role))) call take_option(role_, role)
    if (is_given(c_loc(type))) call take_option(type_, type)
    if (is_given(c_loc(components))) call take_integer(components_, components, code)
    if (is_given(c_loc(system))) call take_option(system_, system)
  end if
  call conclude('ensmap_ex_get_field_properties', code, status)
end subroutine

!> A field over the elements, with the file's map.
recursive subroutine ens_ex_get_field(ex, name, component, field, status)
  use ensmap77_support
  implicit none
  interface
    function c_ex_get_field(ex, name, component, field) result(code) bind(c,name="ensmap_ex_get_field")
      import
      type(c_ptr), value :: ex, name, component, field
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: ex
  character(*), intent(in) :: name
  character(*), intent(in) :: component
  integer, target, intent(inout) :: field
  integer, intent(out) :: status
  type(argument), target :: ex_, name_, component_, field_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(ex_, ex, 'ex', code)
  call lend_string(name_, name)
  call lend_optional_string(component_, component)
  call require_free_handle(code)
  call lend_new_handle(field_)
  if (code == ENSMAP_OK) code = c_ex_get_field(ex_%at, name_%at, component_%at, field_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(field_, field, 'field', code)
  end if
  call conclude('ensmap_ex_get_field', code, status)
end subroutine

!> Audits a field of a document, or its map, knowing its coordinate system: the values of a curvilinear
!! field are compared as Cartesian positions, and multiples of 2π in u_c are no jump.
recursive subroutine ens_audit_create_from_ex(ex, name, of_map, order, audit, status)
  use ensmap77_support
  implicit none
  interface
    function c_audit_create_from_ex(ex, name, of_map, order, audit) result(code) &
        bind(c,name="ensmap_audit_create_from_ex")
      import
      type(c_ptr), value :: ex, name, audit
      integer(c_int64_t), value :: of_map, order
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: ex
  character(*), intent(in) :: name
  integer, intent(in) :: of_map
  integer, intent(in) :: order
  integer, target, intent(inout) :: audit
  integer, intent(out) :: status
  type(argument), target :: ex_, name_, audit_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(ex_, ex, 'ex', code)
  call lend_string(name_, name)
  call require_free_handle(code)
  call lend_new_handle(audit_)
  if (code == ENSMAP_OK) code = c_audit_create_from_ex(ex_%at, name_%at, wide(of_map), wide(order), &
      audit_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(audit_, audit, 'audit', code)
  end if
  call conclude('ensmap_audit_create_from_ex', code, status)
end subroutine

!> The names of the groups.
recursive subroutine ens_ex_get_group_names(ex, text, length, status)
  use ensmap77_support
  implicit none
  interface
    function c_ex_get_group_names(ex, capacity, text, length) result(code) &
        bind(c,name="ensmap_ex_get_group_names")
      import
      type(c_ptr), value :: ex, text, length
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: ex
  character(*), intent(inout) :: text
  integer, intent(inout) :: length
  integer, intent(out) :: status
  type(argument), target :: ex_, text_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(ex_, ex, 'ex', code)
  text_%size = 0
  if (code == ENSMAP_OK) code = c_ex_get_group_names(ex_%at, text_%size, text_%at, c_loc(text_%integer))
  call lend_text(text_)
  if (code == ENSMAP_OK) code = c_ex_get_group_names(ex_%at, text_%size, text_%at, c_loc(text_%integer))
  if (code == ENSMAP_OK) then
    call take_old_text(text_, text, length, code)
  end if
  call conclude('ensmap_ex_get_group_names', code, status)
end subroutine

!> The identifiers of nodes, data points or elements, ascending.
recursive subroutine ens_ex_get_members(ex, set, group, field, capacity, identifiers, n_members, status)
  use ensmap77_support
  implicit none
  interface
    function c_ex_get_members(ex, set, group, field, capacity, identifiers, n_members) result(code) &
        bind(c,name="ensmap_ex_get_members")
      import
      type(c_ptr), value :: ex, group, field, identifiers, n_members
      integer(c_int32_t), value :: set
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: ex
  integer, intent(in) :: set
  character(*), intent(in) :: group
  character(*), intent(in) :: field
  integer, intent(in) :: capacity
  integer, target, intent(inout) :: identifiers(*)
  integer, target, intent(inout) :: n_members
  integer, intent(out) :: status
  type(argument), target :: ex_, group_, field_, identifiers_, n_members_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(ex_, ex, 'ex', code)
  call lend_optional_string(group_, group)
  call lend_optional_string(field_, field)
  if (is_given(c_loc(identifiers(1)))) call lend_room(identifiers_, wide(capacity), code)
  if (is_given(c_loc(n_members))) call lend_integer(n_members_)
  if (code == ENSMAP_OK) code = c_ex_get_members(ex_%at, option(set), group_%at, field_%at, &
      wide(capacity), identifiers_%at, n_members_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(identifiers(1)))) call take_integers(identifiers_, identifiers, code)
    if (is_given(c_loc(n_members))) call take_integer(n_members_, n_members, code)
  end if
  call conclude('ensmap_ex_get_members', code, status)
end subroutine

!> The identifier of each element of the mesh, or of the mesh of one field.
recursive subroutine ens_ex_get_elements(ex, field, capacity, identifiers, n_elements, status)
  use ensmap77_support
  implicit none
  interface
    function c_ex_get_elements(ex, field, capacity, identifiers, n_elements) result(code) &
        bind(c,name="ensmap_ex_get_elements")
      import
      type(c_ptr), value :: ex, field, identifiers, n_elements
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: ex
  character(*), intent(in) :: field
  integer, intent(in) :: capacity
  integer, target, intent(inout) :: identifiers(*)
  integer, target, intent(inout) :: n_elements
  integer, intent(out) :: status
  type(argument), target :: ex_, field_, identifiers_, n_elements_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(ex_, ex, 'ex', code)
  call lend_optional_string(field_, field)
  if (is_given(c_loc(identifiers(1)))) call lend_room(identifiers_, wide(capacity), code)
  if (is_given(c_loc(n_elements))) call lend_integer(n_elements_)
  if (code == ENSMAP_OK) code = c_ex_get_elements(ex_%at, field_%at, wide(capacity), identifiers_%at, &
      n_elements_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(identifiers(1)))) call take_integers(identifiers_, identifiers, code)
    if (is_given(c_loc(n_elements))) call take_integer(n_elements_, n_elements, code)
  end if
  call conclude('ensmap_ex_get_elements', code, status)
end subroutine

!> The numbers that nodes or data points hold for a field.
recursive subroutine ens_ex_get_values(ex, set, field, label, n_identifiers, identifiers, n_values, &
    values, status)
  use ensmap77_support
  implicit none
  interface
    function c_ex_get_values(ex, set, field, label, n_identifiers, identifiers, n_values, values) &
        result(code) bind(c,name="ensmap_ex_get_values")
      import
      type(c_ptr), value :: ex, field, label, identifiers, values
      integer(c_int32_t), value :: set
      integer(c_int64_t), value :: n_identifiers, n_values
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: ex
  integer, intent(in) :: set
  character(*), intent(in) :: field
  character(*), intent(in) :: label
  integer, intent(in) :: n_identifiers
  integer, target, intent(in) :: identifiers(*)
  integer, intent(in) :: n_values
  real(c_double), target, intent(inout) :: values(*)
  integer, intent(out) :: status
  type(argument), target :: ex_, field_, label_, identifiers_, values_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(ex_, ex, 'ex', code)
  call lend_string(field_, field)
  call lend_optional_string(label_, label)
  call lend_integers(identifiers_, identifiers, wide(n_identifiers), code)
  call lend_reals(values_, values, wide(n_values))
  if (code == ENSMAP_OK) code = c_ex_get_values(ex_%at, option(set), field_%at, label_%at, &
      wide(n_identifiers), identifiers_%at, wide(n_values), values_%at)
  call conclude('ensmap_ex_get_values', code, status)
end subroutine

!> The text that a node or data point holds for a field, a line for each component.
recursive subroutine ens_ex_get_text(ex, set, field, identifier, text, length, status)
  use ensmap77_support
  implicit none
  interface
    function c_ex_get_text(ex, set, field, identifier, capacity, text, length) result(code) &
        bind(c,name="ensmap_ex_get_text")
      import
      type(c_ptr), value :: ex, field, text, length
      integer(c_int32_t), value :: set
      integer(c_int64_t), value :: identifier, capacity
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: ex
  integer, intent(in) :: set
  character(*), intent(in) :: field
  integer, intent(in) :: identifier
  character(*), intent(inout) :: text
  integer, intent(inout) :: length
  integer, intent(out) :: status
  type(argument), target :: ex_, field_, text_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(ex_, ex, 'ex', code)
  call lend_string(field_, field)
  text_%size = 0
  if (code == ENSMAP_OK) code = c_ex_get_text(ex_%at, option(set), field_%at, wide(identifier), &
      text_%size, text_%at, c_loc(text_%integer))
  call lend_text(text_)
  if (code == ENSMAP_OK) code = c_ex_get_text(ex_%at, option(set), field_%at, wide(identifier), &
      text_%size, text_%at, c_loc(text_%integer))
  if (code == ENSMAP_OK) then
    call take_old_text(text_, text, length, code)
  end if
  call conclude('ensmap_ex_get_text', code, status)
end subroutine

!> Gives a region without elements those of a mesh, with its groups, and its geometry as the field
!! "coordinates".
recursive subroutine ens_ex_add_mesh(ex, mesh, status)
  use ensmap77_support
  implicit none
  interface
    function c_ex_add_mesh(ex, mesh) result(code) bind(c,name="ensmap_ex_add_mesh")
      import
      type(c_ptr), value :: ex, mesh
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: ex
  integer, target, intent(in) :: mesh
  integer, intent(out) :: status
  type(argument), target :: ex_, mesh_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(ex_, ex, 'ex', code)
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  if (code == ENSMAP_OK) code = c_ex_add_mesh(ex_%at, mesh_%at)
  call conclude('ensmap_ex_add_mesh', code, status)
end subroutine

!> Adds a field, or replaces one, with ν as general linear maps.
recursive subroutine ens_ex_add_field(ex, name, field, role, system, focus, status)
  use ensmap77_support
  implicit none
  interface
    function c_ex_add_field(ex, name, field, role, system, focus) result(code) &
        bind(c,name="ensmap_ex_add_field")
      import
      type(c_ptr), value :: ex, name, field
      integer(c_int32_t), value :: role, system
      real(c_double), value :: focus
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: ex
  character(*), intent(in) :: name
  integer, target, intent(in) :: field
  integer, intent(in) :: role
  integer, intent(in) :: system
  real(c_double), intent(in) :: focus
  integer, intent(out) :: status
  type(argument), target :: ex_, name_, field_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(ex_, ex, 'ex', code)
  call lend_string(name_, name)
  call lend_old_handle(field_, field, 'field', code)
  if (code == ENSMAP_OK) code = c_ex_add_field(ex_%at, name_%at, field_%at, option(role), option(system), &
      focus)
  call conclude('ensmap_ex_add_field', code, status)
end subroutine

!> Writes every region as version 3.
recursive subroutine ens_ex_write(ex, path, status)
  use ensmap77_support
  implicit none
  interface
    function c_ex_write(ex, path) result(code) bind(c,name="ensmap_ex_write")
      import
      type(c_ptr), value :: ex, path
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: ex
  character(*), intent(in) :: path
  integer, intent(out) :: status
  type(argument), target :: ex_, path_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(ex_, ex, 'ex', code)
  call lend_string(path_, path)
  if (code == ENSMAP_OK) code = c_ex_write(ex_%at, path_%at)
  call conclude('ensmap_ex_write', code, status)
end subroutine

!> The warnings from reading and from adding fields, one on each line; empty if there is none.
recursive subroutine ens_ex_get_warnings(ex, text, length, status)
  use ensmap77_support
  implicit none
  interface
    function c_ex_get_warnings(ex, capacity, text, length) result(code) &
        bind(c,name="ensmap_ex_get_warnings")
      import
      type(c_ptr), value :: ex, text, length
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: ex
  character(*), intent(inout) :: text
  integer, intent(inout) :: length
  integer, intent(out) :: status
  type(argument), target :: ex_, text_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(ex_, ex, 'ex', code)
  text_%size = 0
  if (code == ENSMAP_OK) code = c_ex_get_warnings(ex_%at, text_%size, text_%at, c_loc(text_%integer))
  call lend_text(text_)
  if (code == ENSMAP_OK) code = c_ex_get_warnings(ex_%at, text_%size, text_%at, c_loc(text_%integer))
  if (code == ENSMAP_OK) then
    call take_old_text(text_, text, length, code)
  end if
  call conclude('ensmap_ex_get_warnings', code, status)
end subroutine

!> Makes the field u = ν U + u_c.
recursive subroutine ens_field_create(map, n_columns, n_ensemble, ensemble, field, status)
  use ensmap77_support
  implicit none
  interface
    function c_field_create(map, n_columns, n_ensemble, ensemble, field) result(code) &
        bind(c,name="ensmap_field_create")
      import
      type(c_ptr), value :: map, ensemble, field
      integer(c_int64_t), value :: n_columns, n_ensemble
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  integer, intent(in) :: n_columns
  integer, intent(in) :: n_ensemble
  real(c_double), target, intent(in) :: ensemble(*)
  integer, target, intent(inout) :: field
  integer, intent(out) :: status
  type(argument), target :: map_, ensemble_, field_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  call lend_reals(ensemble_, ensemble, wide(n_ensemble))
  call require_free_handle(code)
  call lend_new_handle(field_)
  if (code == ENSMAP_OK) code = c_field_create(map_%at, wide(n_columns), wide(n_ensemble), ensemble_%at, &
      field_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(field_, field, 'field', code)
  end if
  call conclude('ensmap_field_create', code, status)
end subroutine

!> Makes one ensemble basis function: the field whose element parameters are one column of ν, without u_c.
recursive subroutine ens_field_create_basis_function(map, parameter, field, status)
  use ensmap77_support
  implicit none
  interface
    function c_field_create_basis_function(map, parameter, field) result(code) &
        bind(c,name="ensmap_field_create_basis_function")
      import
      type(c_ptr), value :: map, field
      integer(c_int64_t), value :: parameter
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  integer, intent(in) :: parameter
  integer, target, intent(inout) :: field
  integer, intent(out) :: status
  type(argument), target :: map_, field_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  call require_free_handle(code)
  call lend_new_handle(field_)
  if (code == ENSMAP_OK) code = c_field_create_basis_function(map_%at, wide(parameter), field_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(field_, field, 'field', code)
  end if
  call conclude('ensmap_field_create_basis_function', code, status)
end subroutine

!> Releases a field.
recursive subroutine ens_field_destroy(field, status)
  use ensmap77_support
  implicit none
  interface
    function c_field_destroy(field) result(code) bind(c,name="ensmap_field_destroy")
      import
      type(c_ptr), value :: field
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(inout) :: field
  integer, intent(out) :: status
  type(argument), target :: field_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(field_, field, 'field', code)
  if (code == ENSMAP_OK) code = c_field_destroy(field_%at)
  if (code == ENSMAP_OK) then
    call forget_handle(field)
  end if
  call conclude('ensmap_field_destroy', code, status)
end subroutine

!> The sizes of a field.
recursive subroutine ens_field_get_sizes(field, components, dimension, element_dimension, n_columns, &
    n_ensemble, status)
  use ensmap77_support
  implicit none
  interface
    function c_field_get_sizes(field, components, dimension, element_dimension, n_columns, n_ensemble) &
        result(code) bind(c,name="ensmap_field_get_sizes")
      import
      type(c_ptr), value :: field, components, dimension, element_dimension, n_columns, n_ensemble
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: field
  integer, target, intent(inout) :: components
  integer, target, intent(inout) :: dimension
  integer, target, intent(inout) :: element_dimension
  integer, target, intent(inout) :: n_columns
  integer, target, intent(inout) :: n_ensemble
  integer, intent(out) :: status
  type(argument), target :: field_, components_, dimension_, element_dimension_, n_columns_, n_ensemble_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(field_, field, 'field', code)
  if (is_given(c_loc(components))) call lend_integer(components_)
  if (is_given(c_loc(dimension))) call lend_integer(dimension_)
  if (is_given(c_loc(element_dimension))) call lend_integer(element_dimension_)
  if (is_given(c_loc(n_columns))) call lend_integer(n_columns_)
  if (is_given(c_loc(n_ensemble))) call lend_integer(n_ensemble_)
  if (code == ENSMAP_OK) code = c_field_get_sizes(field_%at, components_%at, dimension_%at, &
      element_dimension_%at, n_columns_%at, n_ensemble_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(components))) call take_integer(components_, components, code)
    if (is_given(c_loc(dimension))) call take_integer(dimension_, dimension, code)
    if (is_given(c_loc(element_dimension))) call take_integer(element_dimension_, element_dimension, code)
    if (is_given(c_loc(n_columns))) call take_integer(n_columns_, n_columns, code)
    if (is_given(c_loc(n_ensemble))) call take_integer(n_ensemble_, n_ensemble, code)
  end if
  call conclude('ensmap_field_get_sizes', code, status)
end subroutine

!> Copies out U.
recursive subroutine ens_field_get_ensemble(field, n_ensemble, ensemble, status)
  use ensmap77_support
  implicit none
  interface
    function c_field_get_ensemble(field, n_ensemble, ensemble) result(code) &
        bind(c,name="ensmap_field_get_ensemble")
      import
      type(c_ptr), value :: field, ensemble
      integer(c_int64_t), value :: n_ensemble
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: field
  integer, intent(in) :: n_ensemble
  real(c_double), target, intent(inout) :: ensemble(*)
  integer, intent(out) :: status
  type(argument), target :: field_, ensemble_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(field_, field, 'field', code)
  call lend_reals(ensemble_, ensemble, wide(n_ensemble))
  if (code == ENSMAP_OK) code = c_field_get_ensemble(field_%at, wide(n_ensemble), ensemble_%at)
  call conclude('ensmap_field_get_ensemble', code, status)
end subroutine

!> The element parameters u of a field: after a conversion, its control points or monomial coefficients.
recursive subroutine ens_field_get_element_parameters(field, n_element, element, status)
  use ensmap77_support
  implicit none
  interface
    function c_field_get_element_parameters(field, n_element, element) result(code) &
        bind(c,name="ensmap_field_get_element_parameters")
      import
      type(c_ptr), value :: field, element
      integer(c_int64_t), value :: n_element
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: field
  integer, intent(in) :: n_element
  real(c_double), target, intent(inout) :: element(*)
  integer, intent(out) :: status
  type(argument), target :: field_, element_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(field_, field, 'field', code)
  call lend_reals(element_, element, wide(n_element))
  if (code == ENSMAP_OK) code = c_field_get_element_parameters(field_%at, wide(n_element), element_%at)
  call conclude('ensmap_field_get_element_parameters', code, status)
end subroutine

!> The map of a field.
recursive subroutine ens_field_get_map(field, map, status)
  use ensmap77_support
  implicit none
  interface
    function c_field_get_map(field, map) result(code) bind(c,name="ensmap_field_get_map")
      import
      type(c_ptr), value :: field, map
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: field
  integer, target, intent(inout) :: map
  integer, intent(out) :: status
  type(argument), target :: field_, map_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(field_, field, 'field', code)
  call require_free_handle(code)
  call lend_new_handle(map_)
  if (code == ENSMAP_OK) code = c_field_get_map(field_%at, map_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(map_, map, 'map', code)
  end if
  call conclude('ensmap_field_get_map', code, status)
end subroutine

!> Evaluates a field at points given by element and local coordinates: all in one element, or scattered in
!! any order.
recursive subroutine ens_field_evaluate(field, coordinates, n_elements, elements, n_local, local, &
    n_values, values, n_gradients, gradients, n_hessians, hessians, status)
  use ensmap77_support
  implicit none
  interface
    function c_field_evaluate(field, coordinates, n_elements, elements, n_local, local, n_values, values, &
        n_gradients, gradients, n_hessians, hessians) result(code) bind(c,name="ensmap_field_evaluate")
      import
      type(c_ptr), value :: field, elements, local, values, gradients, hessians
      integer(c_int32_t), value :: coordinates
      integer(c_int64_t), value :: n_elements, n_local, n_values, n_gradients, n_hessians
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: field
  integer, intent(in) :: coordinates
  integer, intent(in) :: n_elements
  integer, target, intent(in) :: elements(*)
  integer, intent(in) :: n_local
  real(c_double), target, intent(in) :: local(*)
  integer, intent(in) :: n_values
  real(c_double), target, intent(inout) :: values(*)
  integer, intent(in) :: n_gradients
  real(c_double), target, intent(inout) :: gradients(*)
  integer, intent(in) :: n_hessians
  real(c_double), target, intent(inout) :: hessians(*)
  integer, intent(out) :: status
  type(argument), target :: field_, elements_, local_, values_, gradients_, hessians_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(field_, field, 'field', code)
  call lend_integers(elements_, elements, wide(n_elements), code)
  call lend_reals(local_, local, wide(n_local))
  if (is_given(c_loc(values(1)))) call lend_reals(values_, values, wide(n_values))
  if (is_given(c_loc(gradients(1)))) call lend_reals(gradients_, gradients, wide(n_gradients))
  if (is_given(c_loc(hessians(1)))) call lend_reals(hessians_, hessians, wide(n_hessians))
  if (code == ENSMAP_OK) code = c_field_evaluate(field_%at, option(coordinates), wide(n_elements), &
      elements_%at, wide(n_local), local_%at, wide(n_values), values_%at, wide(n_gradients), &
      gradients_%at, wide(n_hessians), hessians_%at)
  call conclude('ensmap_field_evaluate', code, status)
end subroutine

!> Evaluates a field at the same local points in each of some elements, as for quadrature.
recursive subroutine ens_field_evaluate_in_each(field, coordinates, n_elements, elements, n_local, local, &
    n_values, values, n_gradients, gradients, n_hessians, hessians, status)
  use ensmap77_support
  implicit none
  interface
    function c_field_evaluate_in_each(field, coordinates, n_elements, elements, n_local, local, n_values, &
        values, n_gradients, gradients, n_hessians, hessians) result(code) &
        bind(c,name="ensmap_field_evaluate_in_each")
      import
      type(c_ptr), value :: field, elements, local, values, gradients, hessians
      integer(c_int32_t), value :: coordinates
      integer(c_int64_t), value :: n_elements, n_local, n_values, n_gradients, n_hessians
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: field
  integer, intent(in) :: coordinates
  integer, intent(in) :: n_elements
  integer, target, intent(in) :: elements(*)
  integer, intent(in) :: n_local
  real(c_double), target, intent(in) :: local(*)
  integer, intent(in) :: n_values
  real(c_double), target, intent(inout) :: values(*)
  integer, intent(in) :: n_gradients
  real(c_double), target, intent(inout) :: gradients(*)
  integer, intent(in) :: n_hessians
  real(c_double), target, intent(inout) :: hessians(*)
  integer, intent(out) :: status
  type(argument), target :: field_, elements_, local_, values_, gradients_, hessians_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(field_, field, 'field', code)
  if (is_given(c_loc(elements(1)))) call lend_integers(elements_, elements, wide(n_elements), code)
  call lend_reals(local_, local, wide(n_local))
  if (is_given(c_loc(values(1)))) call lend_reals(values_, values, wide(n_values))
  if (is_given(c_loc(gradients(1)))) call lend_reals(gradients_, gradients, wide(n_gradients))
  if (is_given(c_loc(hessians(1)))) call lend_reals(hessians_, hessians, wide(n_hessians))
  if (code == ENSMAP_OK) code = c_field_evaluate_in_each(field_%at, option(coordinates), wide(n_elements), &
      elements_%at, wide(n_local), local_%at, wide(n_values), values_%at, wide(n_gradients), &
      gradients_%at, wide(n_hessians), hessians_%at)
  call conclude('ensmap_field_evaluate_in_each', code, status)
end subroutine

!> Evaluates a field and its global derivatives at points in space, whose elements it finds.
recursive subroutine ens_field_evaluate_at(field, reach, n_positions, positions, n_values, values, &
    n_gradients, gradients, n_hessians, hessians, n_distances, distances, n_outside, status)
  use ensmap77_support
  implicit none
  interface
    function c_field_evaluate_at(field, reach, n_positions, positions, n_values, values, n_gradients, &
        gradients, n_hessians, hessians, n_distances, distances, n_outside) result(code) &
        bind(c,name="ensmap_field_evaluate_at")
      import
      type(c_ptr), value :: field, positions, values, gradients, hessians, distances, n_outside
      real(c_double), value :: reach
      integer(c_int64_t), value :: n_positions, n_values, n_gradients, n_hessians, n_distances
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: field
  real(c_double), intent(in) :: reach
  integer, intent(in) :: n_positions
  real(c_double), target, intent(in) :: positions(*)
  integer, intent(in) :: n_values
  real(c_double), target, intent(inout) :: values(*)
  integer, intent(in) :: n_gradients
  real(c_double), target, intent(inout) :: gradients(*)
  integer, intent(in) :: n_hessians
  real(c_double), target, intent(inout) :: hessians(*)
  integer, intent(in) :: n_distances
  real(c_double), target, intent(inout) :: distances(*)
  integer, target, intent(inout) :: n_outside
  integer, intent(out) :: status
  type(argument), target :: field_, positions_, values_, gradients_, hessians_, distances_, n_outside_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(field_, field, 'field', code)
  call lend_reals(positions_, positions, wide(n_positions))
  if (is_given(c_loc(values(1)))) call lend_reals(values_, values, wide(n_values))
  if (is_given(c_loc(gradients(1)))) call lend_reals(gradients_, gradients, wide(n_gradients))
  if (is_given(c_loc(hessians(1)))) call lend_reals(hessians_, hessians, wide(n_hessians))
  if (is_given(c_loc(distances(1)))) call lend_reals(distances_, distances, wide(n_distances))
  call lend_integer(n_outside_)
  if (code == ENSMAP_OK) code = c_field_evaluate_at(field_%at, reach, wide(n_positions), positions_%at, &
      wide(n_values), values_%at, wide(n_gradients), gradients_%at, wide(n_hessians), hessians_%at, &
      wide(n_distances), distances_%at, n_outside_%at)
  if (code == ENSMAP_OK) then
    call take_integer(n_outside_, n_outside, code)
  end if
  call conclude('ensmap_field_evaluate_at', code, status)
end subroutine

!> Integrates each component of a field over length, area or volume.
recursive subroutine ens_field_integrate(field, group, gauss, n_integrals, integrals, status)
  use ensmap77_support
  implicit none
  interface
    function c_field_integrate(field, group, gauss, n_integrals, integrals) result(code) &
        bind(c,name="ensmap_field_integrate")
      import
      type(c_ptr), value :: field, group, integrals
      integer(c_int64_t), value :: gauss, n_integrals
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: field
  character(*), intent(in) :: group
  integer, intent(in) :: gauss
  integer, intent(in) :: n_integrals
  real(c_double), target, intent(inout) :: integrals(*)
  integer, intent(out) :: status
  type(argument), target :: field_, group_, integrals_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(field_, field, 'field', code)
  call lend_optional_string(group_, group)
  call lend_reals(integrals_, integrals, wide(n_integrals))
  if (code == ENSMAP_OK) code = c_field_integrate(field_%at, group_%at, wide(gauss), wide(n_integrals), &
      integrals_%at)
  call conclude('ensmap_field_integrate', code, status)
end subroutine

!> Writes a field as a VTK unstructured grid (.vtu) of Lagrange cells of each element's degree.
recursive subroutine ens_field_write_vtu(field, path, name, status)
  use ensmap77_support
  implicit none
  interface
    function c_field_write_vtu(field, path, name) result(code) bind(c,name="ensmap_field_write_vtu")
      import
      type(c_ptr), value :: field, path, name
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: field
  character(*), intent(in) :: path
  character(*), intent(in) :: name
  integer, intent(out) :: status
  type(argument), target :: field_, path_, name_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(field_, field, 'field', code)
  call lend_string(path_, path)
  call lend_optional_string(name_, name)
  if (code == ENSMAP_OK) code = c_field_write_vtu(field_%at, path_%at, name_%at)
  call conclude('ensmap_field_write_vtu', code, status)
end subroutine

!> The vector instructions that evaluation uses on this processor, such as "AVX3" (AVX-512) or "AVX2".
recursive subroutine ens_vector_target(text, length, status)
  use ensmap77_support
  implicit none
  interface
    function c_vector_target(capacity, text, length) result(code) bind(c,name="ensmap_vector_target")
      import
      integer(c_int64_t), value :: capacity
      type(c_ptr), value :: text, length
      integer(c_int32_t) :: code
    end function
  end interface
  character(*), intent(inout) :: text
  integer, intent(inout) :: length
  integer, intent(out) :: status
  type(argument), target :: text_
  integer :: code
  code = ENSMAP_OK
  text_%size = 0
  if (code == ENSMAP_OK) code = c_vector_target(text_%size, text_%at, c_loc(text_%integer))
  call lend_text(text_)
  if (code == ENSMAP_OK) code = c_vector_target(text_%size, text_%at, c_loc(text_%integer))
  if (code == ENSMAP_OK) then
    call take_old_text(text_, text, length, code)
  end if
  call conclude('ensmap_vector_target', code, status)
end subroutine

!> Gives elements the bases that a document's `<use-bases>` name, in place of those they had.
recursive subroutine ens_space_read_fieldml(space, path, status)
  use ensmap77_support
  implicit none
  interface
    function c_space_read_fieldml(space, path) result(code) bind(c,name="ensmap_space_read_fieldml")
      import
      type(c_ptr), value :: space, path
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: space
  character(*), intent(in) :: path
  integer, intent(out) :: status
  type(argument), target :: space_, path_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(space_, space, 'space', code)
  call lend_string(path_, path)
  if (code == ENSMAP_OK) code = c_space_read_fieldml(space_%at, path_%at)
  call conclude('ensmap_space_read_fieldml', code, status)
end subroutine

!> Writes the bases of a space as a document, which defines all those that a reader need not know.
recursive subroutine ens_space_write_fieldml(space, path, status)
  use ensmap77_support
  implicit none
  interface
    function c_space_write_fieldml(space, path) result(code) bind(c,name="ensmap_space_write_fieldml")
      import
      type(c_ptr), value :: space, path
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: space
  character(*), intent(in) :: path
  integer, intent(out) :: status
  type(argument), target :: space_, path_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(space_, space, 'space', code)
  call lend_string(path_, path)
  if (code == ENSMAP_OK) code = c_space_write_fieldml(space_%at, path_%at)
  call conclude('ensmap_space_write_fieldml', code, status)
end subroutine

!> Writes a document that gives every element one basis.
recursive subroutine ens_basis_write_fieldml(basis, path, status)
  use ensmap77_support
  implicit none
  interface
    function c_basis_write_fieldml(basis, path) result(code) bind(c,name="ensmap_basis_write_fieldml")
      import
      type(c_ptr), value :: basis, path
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: basis
  character(*), intent(in) :: path
  integer, intent(out) :: status
  type(argument), target :: basis_, path_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(basis_, basis, 'basis', code)
  call lend_string(path_, path)
  if (code == ENSMAP_OK) code = c_basis_write_fieldml(basis_%at, path_%at)
  call conclude('ensmap_basis_write_fieldml', code, status)
end subroutine

!> Prepares a plain least-squares fit.
recursive subroutine ens_fit_create(map, fit, status)
  use ensmap77_support
  implicit none
  interface
    function c_fit_create(map, fit) result(code) bind(c,name="ensmap_fit_create")
      import
      type(c_ptr), value :: map, fit
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  integer, target, intent(inout) :: fit
  integer, intent(out) :: status
  type(argument), target :: map_, fit_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  call require_free_handle(code)
  call lend_new_handle(fit_)
  if (code == ENSMAP_OK) code = c_fit_create(map_%at, fit_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(fit_, fit, 'fit', code)
  end if
  call conclude('ensmap_fit_create', code, status)
end subroutine

!> Releases a fit.
recursive subroutine ens_fit_destroy(fit, status)
  use ensmap77_support
  implicit none
  interface
    function c_fit_destroy(fit) result(code) bind(c,name="ensmap_fit_destroy")
      import
      type(c_ptr), value :: fit
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(inout) :: fit
  integer, intent(out) :: status
  type(argument), target :: fit_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(fit_, fit, 'fit', code)
  if (code == ENSMAP_OK) code = c_fit_destroy(fit_%at)
  if (code == ENSMAP_OK) then
    call forget_handle(fit)
  end if
  call conclude('ensmap_fit_destroy', code, status)
end subroutine

!> Sets the weights of the Sobolev smoothing.
recursive subroutine ens_fit_set_smoothing(fit, first, second, coordinates, status)
  use ensmap77_support
  implicit none
  interface
    function c_fit_set_smoothing(fit, first, second, coordinates) result(code) &
        bind(c,name="ensmap_fit_set_smoothing")
      import
      type(c_ptr), value :: fit
      real(c_double), value :: first, second
      integer(c_int32_t), value :: coordinates
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: fit
  real(c_double), intent(in) :: first
  real(c_double), intent(in) :: second
  integer, intent(in) :: coordinates
  integer, intent(out) :: status
  type(argument), target :: fit_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(fit_, fit, 'fit', code)
  if (code == ENSMAP_OK) code = c_fit_set_smoothing(fit_%at, first, second, option(coordinates))
  call conclude('ensmap_fit_set_smoothing', code, status)
end subroutine

!> Has the factor `smoothing`, otherwise 1, chosen to predict best the points that are left out in turn.
recursive subroutine ens_fit_set_cross_validation(fit, folds, status)
  use ensmap77_support
  implicit none
  interface
    function c_fit_set_cross_validation(fit, folds) result(code) &
        bind(c,name="ensmap_fit_set_cross_validation")
      import
      type(c_ptr), value :: fit
      integer(c_int64_t), value :: folds
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: fit
  integer, intent(in) :: folds
  integer, intent(out) :: status
  type(argument), target :: fit_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(fit_, fit, 'fit', code)
  if (code == ENSMAP_OK) code = c_fit_set_cross_validation(fit_%at, wide(folds))
  call conclude('ensmap_fit_set_cross_validation', code, status)
end subroutine

!> Lets ensmap_fit_solve_values() take a point near the mesh as the nearest point of the mesh.
recursive subroutine ens_fit_set_reach(fit, reach, status)
  use ensmap77_support
  implicit none
  interface
    function c_fit_set_reach(fit, reach) result(code) bind(c,name="ensmap_fit_set_reach")
      import
      type(c_ptr), value :: fit
      real(c_double), value :: reach
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: fit
  real(c_double), intent(in) :: reach
  integer, intent(out) :: status
  type(argument), target :: fit_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(fit_, fit, 'fit', code)
  if (code == ENSMAP_OK) code = c_fit_set_reach(fit_%at, reach)
  call conclude('ensmap_fit_set_reach', code, status)
end subroutine

!> Fits a field to values at points in space.
recursive subroutine ens_fit_solve_values(fit, n_positions, positions, n_values, values, n_weights, &
    weights, n_residuals, residuals, field, status)
  use ensmap77_support
  implicit none
  interface
    function c_fit_solve_values(fit, n_positions, positions, n_values, values, n_weights, weights, &
        n_residuals, residuals, field) result(code) bind(c,name="ensmap_fit_solve_values")
      import
      type(c_ptr), value :: fit, positions, values, weights, residuals, field
      integer(c_int64_t), value :: n_positions, n_values, n_weights, n_residuals
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: fit
  integer, intent(in) :: n_positions
  real(c_double), target, intent(in) :: positions(*)
  integer, intent(in) :: n_values
  real(c_double), target, intent(in) :: values(*)
  integer, intent(in) :: n_weights
  real(c_double), target, intent(in) :: weights(*)
  integer, intent(in) :: n_residuals
  real(c_double), target, intent(inout) :: residuals(*)
  integer, target, intent(inout) :: field
  integer, intent(out) :: status
  type(argument), target :: fit_, positions_, values_, weights_, residuals_, field_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(fit_, fit, 'fit', code)
  call lend_reals(positions_, positions, wide(n_positions))
  call lend_reals(values_, values, wide(n_values))
  if (is_given(c_loc(weights(1)))) call lend_reals(weights_, weights, wide(n_weights))
  if (is_given(c_loc(residuals(1)))) call lend_reals(residuals_, residuals, wide(n_residuals))
  call require_free_handle(code)
  call lend_new_handle(field_)
  if (code == ENSMAP_OK) code = c_fit_solve_values(fit_%at, wide(n_positions), positions_%at, &
      wide(n_values), values_%at, wide(n_weights), weights_%at, wide(n_residuals), residuals_%at, &
      field_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(field_, field, 'field', code)
  end if
  call conclude('ensmap_fit_solve_values', code, status)
end subroutine

!> Fits a field to values at points given by element and local coordinates.
recursive subroutine ens_fit_solve_local_values(fit, n_elements, elements, n_local, local, n_values, &
    values, n_weights, weights, n_residuals, residuals, field, status)
  use ensmap77_support
  implicit none
  interface
    function c_fit_solve_local_values(fit, n_elements, elements, n_local, local, n_values, values, &
        n_weights, weights, n_residuals, residuals, field) result(code) &
        bind(c,name="ensmap_fit_solve_local_values")
      import
      type(c_ptr), value :: fit, elements, local, values, weights, residuals, field
      integer(c_int64_t), value :: n_elements, n_local, n_values, n_weights, n_residuals
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: fit
  integer, intent(in) :: n_elements
  integer, target, intent(in) :: elements(*)
  integer, intent(in) :: n_local
  real(c_double), target, intent(in) :: local(*)
  integer, intent(in) :: n_values
  real(c_double), target, intent(in) :: values(*)
  integer, intent(in) :: n_weights
  real(c_double), target, intent(in) :: weights(*)
  integer, intent(in) :: n_residuals
  real(c_double), target, intent(inout) :: residuals(*)
  integer, target, intent(inout) :: field
  integer, intent(out) :: status
  type(argument), target :: fit_, elements_, local_, values_, weights_, residuals_, field_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(fit_, fit, 'fit', code)
  call lend_integers(elements_, elements, wide(n_elements), code)
  call lend_reals(local_, local, wide(n_local))
  call lend_reals(values_, values, wide(n_values))
  if (is_given(c_loc(weights(1)))) call lend_reals(weights_, weights, wide(n_weights))
  if (is_given(c_loc(residuals(1)))) call lend_reals(residuals_, residuals, wide(n_residuals))
  call require_free_handle(code)
  call lend_new_handle(field_)
  if (code == ENSMAP_OK) code = c_fit_solve_local_values(fit_%at, wide(n_elements), elements_%at, &
      wide(n_local), local_%at, wide(n_values), values_%at, wide(n_weights), weights_%at, &
      wide(n_residuals), residuals_%at, field_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(field_, field, 'field', code)
  end if
  call conclude('ensmap_fit_solve_local_values', code, status)
end subroutine

!> Fits a curve or surface to a cloud of points.
recursive subroutine ens_fit_solve_cloud(fit, start, n_positions, positions, n_weights, weights, &
    max_iterations, tolerance, n_residuals, residuals, field, status)
  use ensmap77_support
  implicit none
  interface
    function c_fit_solve_cloud(fit, start, n_positions, positions, n_weights, weights, max_iterations, &
        tolerance, n_residuals, residuals, field) result(code) bind(c,name="ensmap_fit_solve_cloud")
      import
      type(c_ptr), value :: fit, start, positions, weights, residuals, field
      integer(c_int64_t), value :: n_positions, n_weights, max_iterations, n_residuals
      real(c_double), value :: tolerance
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: fit
  integer, target, intent(in) :: start
  integer, intent(in) :: n_positions
  real(c_double), target, intent(in) :: positions(*)
  integer, intent(in) :: n_weights
  real(c_double), target, intent(in) :: weights(*)
  integer, intent(in) :: max_iterations
  real(c_double), intent(in) :: tolerance
  integer, intent(in) :: n_residuals
  real(c_double), target, intent(inout) :: residuals(*)
  integer, target, intent(inout) :: field
  integer, intent(out) :: status
  type(argument), target :: fit_, start_, positions_, weights_, residuals_, field_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(fit_, fit, 'fit', code)
  call lend_old_handle(start_, start, 'field', code)
  call lend_reals(positions_, positions, wide(n_positions))
  if (is_given(c_loc(weights(1)))) call lend_reals(weights_, weights, wide(n_weights))
  if (is_given(c_loc(residuals(1)))) call lend_reals(residuals_, residuals, wide(n_residuals))
  call require_free_handle(code)
  call lend_new_handle(field_)
  if (code == ENSMAP_OK) code = c_fit_solve_cloud(fit_%at, start_%at, wide(n_positions), positions_%at, &
      wide(n_weights), weights_%at, wide(max_iterations), tolerance, wide(n_residuals), residuals_%at, &
      field_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(field_, field, 'field', code)
  end if
  call conclude('ensmap_fit_solve_cloud', code, status)
end subroutine

!> One figure of the last fit that succeeded.
recursive subroutine ens_fit_get_figure(fit, name, value, status)
  use ensmap77_support
  implicit none
  interface
    function c_fit_get_figure(fit, name, value) result(code) bind(c,name="ensmap_fit_get_figure")
      import
      type(c_ptr), value :: fit, name, value
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: fit
  character(*), intent(in) :: name
  real(c_double), target, intent(inout) :: value
  integer, intent(out) :: status
  type(argument), target :: fit_, name_, value_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(fit_, fit, 'fit', code)
  call lend_string(name_, name)
  call lend_real(value_, value)
  if (code == ENSMAP_OK) code = c_fit_get_figure(fit_%at, name_%at, value_%at)
  call conclude('ensmap_fit_get_figure', code, status)
end subroutine

!> Makes a form without terms.
recursive subroutine ens_form_create(context, form, status)
  use ensmap77_support
  implicit none
  interface
    function c_form_create(context, form) result(code) bind(c,name="ensmap_form_create")
      import
      type(c_ptr), value :: context, form
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  integer, target, intent(inout) :: form
  integer, intent(out) :: status
  type(argument), target :: context_, form_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  call require_free_handle(code)
  call lend_new_handle(form_)
  if (code == ENSMAP_OK) code = c_form_create(context_%at, form_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(form_, form, 'form', code)
  end if
  call conclude('ensmap_form_create', code, status)
end subroutine

!> Releases a form.
recursive subroutine ens_form_destroy(form, status)
  use ensmap77_support
  implicit none
  interface
    function c_form_destroy(form) result(code) bind(c,name="ensmap_form_destroy")
      import
      type(c_ptr), value :: form
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(inout) :: form
  integer, intent(out) :: status
  type(argument), target :: form_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(form_, form, 'form', code)
  if (code == ENSMAP_OK) code = c_form_destroy(form_%at)
  if (code == ENSMAP_OK) then
    call forget_handle(form)
  end if
  call conclude('ensmap_form_destroy', code, status)
end subroutine

!> Adds a term with a constant coefficient.
recursive subroutine ens_form_add_constant(form, integral, group, n_values, values, status)
  use ensmap77_support
  implicit none
  interface
    function c_form_add_constant(form, integral, group, n_values, values) result(code) &
        bind(c,name="ensmap_form_add_constant")
      import
      type(c_ptr), value :: form, group, values
      integer(c_int32_t), value :: integral
      integer(c_int64_t), value :: n_values
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: form
  integer, intent(in) :: integral
  character(*), intent(in) :: group
  integer, intent(in) :: n_values
  real(c_double), target, intent(in) :: values(*)
  integer, intent(out) :: status
  type(argument), target :: form_, group_, values_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(form_, form, 'form', code)
  call lend_optional_string(group_, group)
  call lend_reals(values_, values, wide(n_values))
  if (code == ENSMAP_OK) code = c_form_add_constant(form_%at, option(integral), group_%at, wide(n_values), &
      values_%at)
  call conclude('ensmap_form_add_constant', code, status)
end subroutine

!> Adds a term whose coefficient is a function of position.
recursive subroutine ens_form_add_function(form, integral, group, width, function, status)
  use ensmap77_support
  implicit none
  interface
    function c_form_add_function(form, integral, group, width, function, data) result(code) &
        bind(c,name="ensmap_form_add_function")
      import
      type(c_ptr), value :: form, group, data
      integer(c_int32_t), value :: integral
      integer(c_int64_t), value :: width
      type(c_funptr), value :: function
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: form
  integer, intent(in) :: integral
  character(*), intent(in) :: group
  integer, intent(in) :: width
  procedure(ensmap_old_function_procedure) :: function
  type(callbacks) :: procedures
  integer, intent(out) :: status
  type(argument), target :: form_, group_, function_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(form_, form, 'form', code)
  call lend_optional_string(group_, group)
  call lend_old_function(function_, function, procedures)
  if (code == ENSMAP_OK) code = c_form_add_function(form_%at, option(integral), group_%at, wide(width), &
      function_%entry, kept(procedures))
  call conclude('ensmap_form_add_function', code, status)
end subroutine

!> Sets the Gauss rule.
recursive subroutine ens_form_set_quadrature(form, gauss, status)
  use ensmap77_support
  implicit none
  interface
    function c_form_set_quadrature(form, gauss) result(code) bind(c,name="ensmap_form_set_quadrature")
      import
      type(c_ptr), value :: form
      integer(c_int64_t), value :: gauss
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: form
  integer, intent(in) :: gauss
  integer, intent(out) :: status
  type(argument), target :: form_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(form_, form, 'form', code)
  if (code == ENSMAP_OK) code = c_form_set_quadrature(form_%at, wide(gauss))
  call conclude('ensmap_form_set_quadrature', code, status)
end subroutine

!> Computes the matrices and loads of a run of elements.
recursive subroutine ens_form_integrate(form, space, first, n_elements, n_matrices, matrices, n_loads, &
    loads, status)
  use ensmap77_support
  implicit none
  interface
    function c_form_integrate(form, space, first, n_elements, n_matrices, matrices, n_loads, loads) &
        result(code) bind(c,name="ensmap_form_integrate")
      import
      type(c_ptr), value :: form, space, matrices, loads
      integer(c_int64_t), value :: first, n_elements, n_matrices, n_loads
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: form
  integer, target, intent(in) :: space
  integer, intent(in) :: first
  integer, intent(in) :: n_elements
  integer, intent(in) :: n_matrices
  real(c_double), target, intent(inout) :: matrices(*)
  integer, intent(in) :: n_loads
  real(c_double), target, intent(inout) :: loads(*)
  integer, intent(out) :: status
  type(argument), target :: form_, space_, matrices_, loads_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(form_, form, 'form', code)
  call lend_old_handle(space_, space, 'space', code)
  if (is_given(c_loc(matrices(1)))) call lend_reals(matrices_, matrices, wide(n_matrices))
  if (is_given(c_loc(loads(1)))) call lend_reals(loads_, loads, wide(n_loads))
  if (code == ENSMAP_OK) code = c_form_integrate(form_%at, space_%at, wide(first), wide(n_elements), &
      wide(n_matrices), matrices_%at, wide(n_loads), loads_%at)
  call conclude('ensmap_form_integrate', code, status)
end subroutine

!> Adds the form to A and F, as ensmap_assembler_add_elements() would for every element.
recursive subroutine ens_form_assemble(form, assembler, n_entries, values, n_ensemble, load, status)
  use ensmap77_support
  implicit none
  interface
    function c_form_assemble(form, assembler, n_entries, values, n_ensemble, load) result(code) &
        bind(c,name="ensmap_form_assemble")
      import
      type(c_ptr), value :: form, assembler, values, load
      integer(c_int64_t), value :: n_entries, n_ensemble
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: form
  integer, target, intent(in) :: assembler
  integer, intent(in) :: n_entries
  real(c_double), target, intent(inout) :: values(*)
  integer, intent(in) :: n_ensemble
  real(c_double), target, intent(inout) :: load(*)
  integer, intent(out) :: status
  type(argument), target :: form_, assembler_, values_, load_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(form_, form, 'form', code)
  call lend_old_handle(assembler_, assembler, 'assembler', code)
  if (is_given(c_loc(values(1)))) call lend_reals(values_, values, wide(n_entries))
  if (is_given(c_loc(load(1)))) call lend_reals(load_, load, wide(n_ensemble))
  if (code == ENSMAP_OK) code = c_form_assemble(form_%at, assembler_%at, wide(n_entries), values_%at, &
      wide(n_ensemble), load_%at)
  call conclude('ensmap_form_assemble', code, status)
end subroutine

!> Computes A x without storing any matrix.
recursive subroutine ens_form_multiply(form, map, n_ensemble, x, product, status)
  use ensmap77_support
  implicit none
  interface
    function c_form_multiply(form, map, n_ensemble, x, product) result(code) &
        bind(c,name="ensmap_form_multiply")
      import
      type(c_ptr), value :: form, map, x, product
      integer(c_int64_t), value :: n_ensemble
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: form
  integer, target, intent(in) :: map
  integer, intent(in) :: n_ensemble
  real(c_double), target, intent(in) :: x(*)
  real(c_double), target, intent(inout) :: product(*)
  integer, intent(out) :: status
  type(argument), target :: form_, map_, x_, product_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(form_, form, 'form', code)
  call lend_old_handle(map_, map, 'map', code)
  call lend_reals(x_, x, wide(n_ensemble))
  call lend_reals(product_, product, wide(n_ensemble))
  if (code == ENSMAP_OK) code = c_form_multiply(form_%at, map_%at, wide(n_ensemble), x_%at, product_%at)
  call conclude('ensmap_form_multiply', code, status)
end subroutine

!> Solves A U = F by sparse Cholesky factorisation.
recursive subroutine ens_form_solve(form, map, field, status)
  use ensmap77_support
  implicit none
  interface
    function c_form_solve(form, map, field) result(code) bind(c,name="ensmap_form_solve")
      import
      type(c_ptr), value :: form, map, field
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: form
  integer, target, intent(in) :: map
  integer, target, intent(inout) :: field
  integer, intent(out) :: status
  type(argument), target :: form_, map_, field_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(form_, form, 'form', code)
  call lend_old_handle(map_, map, 'map', code)
  call require_free_handle(code)
  call lend_new_handle(field_)
  if (code == ENSMAP_OK) code = c_form_solve(form_%at, map_%at, field_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(field_, field, 'field', code)
  end if
  call conclude('ensmap_form_solve', code, status)
end subroutine

!> Measures how far a field is from a function, over all components.
recursive subroutine ens_field_measure_error(field, exact, gradient, l2, h1, largest, status)
  use ensmap77_support
  implicit none
  interface
    function c_field_measure_error(field, exact, gradient, data, l2, h1, largest) result(code) &
        bind(c,name="ensmap_field_measure_error")
      import
      type(c_ptr), value :: field, data, l2, h1, largest
      type(c_funptr), value :: exact, gradient
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: field
  procedure(ensmap_old_function_procedure) :: exact
  procedure(ensmap_old_function_procedure) :: gradient
  type(callbacks) :: procedures
  real(c_double), target, intent(inout) :: l2
  real(c_double), target, intent(inout) :: h1
  real(c_double), target, intent(inout) :: largest
  integer, intent(out) :: status
  type(argument), target :: field_, exact_, gradient_, l2_, h1_, largest_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(field_, field, 'field', code)
  if (is_procedure(exact)) call lend_old_function(exact_, exact, procedures)
  if (is_procedure(gradient)) call lend_second_old_function(gradient_, gradient, procedures)
  if (is_given(c_loc(l2))) call lend_real(l2_, l2)
  if (is_given(c_loc(h1))) call lend_real(h1_, h1)
  if (is_given(c_loc(largest))) call lend_real(largest_, largest)
  if (code == ENSMAP_OK) code = c_field_measure_error(field_%at, exact_%entry, gradient_%entry, &
      kept(procedures), l2_%at, h1_%at, largest_%at)
  call conclude('ensmap_field_measure_error', code, status)
end subroutine

!> Evaluates the geometry of a mesh, with n local and d global coordinates, at points of elements.
recursive subroutine ens_mesh_evaluate(mesh, n_elements, elements, n_local, local, n_positions, positions, &
    n_jacobians, jacobians, n_metrics, metrics, n_densities, densities, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_evaluate(mesh, n_elements, elements, n_local, local, n_positions, positions, &
        n_jacobians, jacobians, n_metrics, metrics, n_densities, densities) result(code) &
        bind(c,name="ensmap_mesh_evaluate")
      import
      type(c_ptr), value :: mesh, elements, local, positions, jacobians, metrics, densities
      integer(c_int64_t), value :: n_elements, n_local, n_positions, n_jacobians, n_metrics, n_densities
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  integer, intent(in) :: n_elements
  integer, target, intent(in) :: elements(*)
  integer, intent(in) :: n_local
  real(c_double), target, intent(in) :: local(*)
  integer, intent(in) :: n_positions
  real(c_double), target, intent(inout) :: positions(*)
  integer, intent(in) :: n_jacobians
  real(c_double), target, intent(inout) :: jacobians(*)
  integer, intent(in) :: n_metrics
  real(c_double), target, intent(inout) :: metrics(*)
  integer, intent(in) :: n_densities
  real(c_double), target, intent(inout) :: densities(*)
  integer, intent(out) :: status
  type(argument), target :: mesh_, elements_, local_, positions_, jacobians_, metrics_, densities_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  call lend_integers(elements_, elements, wide(n_elements), code)
  call lend_reals(local_, local, wide(n_local))
  if (is_given(c_loc(positions(1)))) call lend_reals(positions_, positions, wide(n_positions))
  if (is_given(c_loc(jacobians(1)))) call lend_reals(jacobians_, jacobians, wide(n_jacobians))
  if (is_given(c_loc(metrics(1)))) call lend_reals(metrics_, metrics, wide(n_metrics))
  if (is_given(c_loc(densities(1)))) call lend_reals(densities_, densities, wide(n_densities))
  if (code == ENSMAP_OK) code = c_mesh_evaluate(mesh_%at, wide(n_elements), elements_%at, wide(n_local), &
      local_%at, wide(n_positions), positions_%at, wide(n_jacobians), jacobians_%at, wide(n_metrics), &
      metrics_%at, wide(n_densities), densities_%at)
  call conclude('ensmap_mesh_evaluate', code, status)
end subroutine

!> The length, area or volume of a mesh or of a group.
recursive subroutine ens_mesh_measure(mesh, group, gauss, measure, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_measure(mesh, group, gauss, measure) result(code) bind(c,name="ensmap_mesh_measure")
      import
      type(c_ptr), value :: mesh, group, measure
      integer(c_int64_t), value :: gauss
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  character(*), intent(in) :: group
  integer, intent(in) :: gauss
  real(c_double), target, intent(inout) :: measure
  integer, intent(out) :: status
  type(argument), target :: mesh_, group_, measure_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  call lend_optional_string(group_, group)
  call lend_real(measure_, measure)
  if (code == ENSMAP_OK) code = c_mesh_measure(mesh_%at, group_%at, wide(gauss), measure_%at)
  call conclude('ensmap_mesh_measure', code, status)
end subroutine

!> Finds the element and local coordinates of points.
recursive subroutine ens_mesh_find_points(mesh, n_positions, positions, n_elements, elements, n_local, &
    local, n_distances, distances, n_outside, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_find_points(mesh, n_positions, positions, n_elements, elements, n_local, local, &
        n_distances, distances, n_outside) result(code) bind(c,name="ensmap_mesh_find_points")
      import
      type(c_ptr), value :: mesh, positions, elements, local, distances, n_outside
      integer(c_int64_t), value :: n_positions, n_elements, n_local, n_distances
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  integer, intent(in) :: n_positions
  real(c_double), target, intent(in) :: positions(*)
  integer, intent(in) :: n_elements
  integer, target, intent(inout) :: elements(*)
  integer, intent(in) :: n_local
  real(c_double), target, intent(inout) :: local(*)
  integer, intent(in) :: n_distances
  real(c_double), target, intent(inout) :: distances(*)
  integer, target, intent(inout) :: n_outside
  integer, intent(out) :: status
  type(argument), target :: mesh_, positions_, elements_, local_, distances_, n_outside_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  call lend_reals(positions_, positions, wide(n_positions))
  call lend_room(elements_, wide(n_elements), code)
  call lend_reals(local_, local, wide(n_local))
  if (is_given(c_loc(distances(1)))) call lend_reals(distances_, distances, wide(n_distances))
  if (is_given(c_loc(n_outside))) call lend_integer(n_outside_)
  if (code == ENSMAP_OK) code = c_mesh_find_points(mesh_%at, wide(n_positions), positions_%at, &
      wide(n_elements), elements_%at, wide(n_local), local_%at, wide(n_distances), distances_%at, &
      n_outside_%at)
  if (code == ENSMAP_OK) then
    call take_integers(elements_, elements, code)
    if (is_given(c_loc(n_outside))) call take_integer(n_outside_, n_outside, code)
  end if
  call conclude('ensmap_mesh_find_points', code, status)
end subroutine

!> Finds the point of a mesh, of its boundary or of a group that is nearest to each of some points.
recursive subroutine ens_mesh_find_nearest(mesh, group, guessed, n_positions, positions, n_elements, &
    elements, n_local, local, n_distances, distances, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_find_nearest(mesh, group, guessed, n_positions, positions, n_elements, elements, &
        n_local, local, n_distances, distances) result(code) bind(c,name="ensmap_mesh_find_nearest")
      import
      type(c_ptr), value :: mesh, group, positions, elements, local, distances
      integer(c_int64_t), value :: guessed, n_positions, n_elements, n_local, n_distances
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  character(*), intent(in) :: group
  integer, intent(in) :: guessed
  integer, intent(in) :: n_positions
  real(c_double), target, intent(in) :: positions(*)
  integer, intent(in) :: n_elements
  integer, target, intent(inout) :: elements(*)
  integer, intent(in) :: n_local
  real(c_double), target, intent(inout) :: local(*)
  integer, intent(in) :: n_distances
  real(c_double), target, intent(inout) :: distances(*)
  integer, intent(out) :: status
  type(argument), target :: mesh_, group_, positions_, elements_, local_, distances_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  call lend_optional_string(group_, group)
  call lend_reals(positions_, positions, wide(n_positions))
  call lend_integers(elements_, elements, wide(n_elements), code)
  call lend_reals(local_, local, wide(n_local))
  if (is_given(c_loc(distances(1)))) call lend_reals(distances_, distances, wide(n_distances))
  if (code == ENSMAP_OK) code = c_mesh_find_nearest(mesh_%at, group_%at, wide(guessed), wide(n_positions), &
      positions_%at, wide(n_elements), elements_%at, wide(n_local), local_%at, wide(n_distances), &
      distances_%at)
  if (code == ENSMAP_OK) then
    call take_integers(elements_, elements, code)
  end if
  call conclude('ensmap_mesh_find_nearest', code, status)
end subroutine

!> Generates the map of a space, and finishes that space.
recursive subroutine ens_map_create(space, constraints, map, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_create(space, constraints, map) result(code) bind(c,name="ensmap_map_create")
      import
      type(c_ptr), value :: space, constraints, map
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: space
  integer, target, intent(in) :: constraints
  integer, target, intent(inout) :: map
  integer, intent(out) :: status
  type(argument), target :: space_, constraints_, map_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(space_, space, 'space', code)
  call lend_old_handle(constraints_, constraints, 'constraints', code)
  call require_free_handle(code)
  call lend_new_handle(map_)
  if (code == ENSMAP_OK) code = c_map_create(space_%at, constraints_%at, map_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(map_, map, 'map', code)
  end if
  call conclude('ensmap_map_create', code, status)
end subroutine

!> Generates a map without a mesh, from sparse constraint rows A u = c on the caller's own unknowns.
recursive subroutine ens_map_create_from_rows(context, n_unknowns, n_constraints, starts, n_entries, &
    unknowns, coefficients, constants, map, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_create_from_rows(context, n_unknowns, n_constraints, starts, n_entries, unknowns, &
        coefficients, constants, map) result(code) bind(c,name="ensmap_map_create_from_rows")
      import
      type(c_ptr), value :: context, starts, unknowns, coefficients, constants, map
      integer(c_int64_t), value :: n_unknowns, n_constraints, n_entries
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  integer, intent(in) :: n_unknowns
  integer, intent(in) :: n_constraints
  integer, target, intent(in) :: starts(*)
  integer, intent(in) :: n_entries
  integer, target, intent(in) :: unknowns(*)
  real(c_double), target, intent(in) :: coefficients(*)
  real(c_double), target, intent(in) :: constants(*)
  integer, target, intent(inout) :: map
  integer, intent(out) :: status
  type(argument), target :: context_, starts_, unknowns_, coefficients_, constants_, map_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  call lend_integers(starts_, starts, wide(n_constraints) + 1, code)
  call lend_integers(unknowns_, unknowns, wide(n_entries), code)
  call lend_reals(coefficients_, coefficients, wide(n_entries))
  if (is_given(c_loc(constants(1)))) call lend_reals(constants_, constants, wide(n_constraints))
  call require_free_handle(code)
  call lend_new_handle(map_)
  if (code == ENSMAP_OK) code = c_map_create_from_rows(context_%at, wide(n_unknowns), wide(n_constraints), &
      starts_%at, wide(n_entries), unknowns_%at, coefficients_%at, constants_%at, map_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(map_, map, 'map', code)
  end if
  call conclude('ensmap_map_create_from_rows', code, status)
end subroutine

!> Takes a map that was made elsewhere, as it is, so that it can be audited or used.
recursive subroutine ens_map_create_from_matrix(space, n_ensemble, n_element, starts, n_entries, columns, &
    values, offset, map, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_create_from_matrix(space, n_ensemble, n_element, starts, n_entries, columns, values, &
        offset, map) result(code) bind(c,name="ensmap_map_create_from_matrix")
      import
      type(c_ptr), value :: space, starts, columns, values, offset, map
      integer(c_int64_t), value :: n_ensemble, n_element, n_entries
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: space
  integer, intent(in) :: n_ensemble
  integer, intent(in) :: n_element
  integer, target, intent(in) :: starts(*)
  integer, intent(in) :: n_entries
  integer, target, intent(in) :: columns(*)
  real(c_double), target, intent(in) :: values(*)
  real(c_double), target, intent(in) :: offset(*)
  integer, target, intent(inout) :: map
  integer, intent(out) :: status
  type(argument), target :: space_, starts_, columns_, values_, offset_, map_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(space_, space, 'space', code)
  call lend_integers(starts_, starts, wide(n_element) + 1, code)
  call lend_integers(columns_, columns, wide(n_entries), code)
  call lend_reals(values_, values, wide(n_entries))
  if (is_given(c_loc(offset(1)))) call lend_reals(offset_, offset, wide(n_element))
  call require_free_handle(code)
  call lend_new_handle(map_)
  if (code == ENSMAP_OK) code = c_map_create_from_matrix(space_%at, wide(n_ensemble), wide(n_element), &
      starts_%at, wide(n_entries), columns_%at, values_%at, offset_%at, map_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(map_, map, 'map', code)
  end if
  call conclude('ensmap_map_create_from_matrix', code, status)
end subroutine

!> Releases a map.
recursive subroutine ens_map_destroy(map, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_destroy(map) result(code) bind(c,name="ensmap_map_destroy")
      import
      type(c_ptr), value :: map
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(inout) :: map
  integer, intent(out) :: status
  type(argument), target :: map_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  if (code == ENSMAP_OK) code = c_map_destroy(map_%at)
  if (code == ENSMAP_OK) then
    call forget_handle(map)
  end if
  call conclude('ensmap_map_destroy', code, status)
end subroutine

!> The sizes of ν.
recursive subroutine ens_map_get_sizes(map, n_element, n_ensemble, n_entries, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_get_sizes(map, n_element, n_ensemble, n_entries) result(code) &
        bind(c,name="ensmap_map_get_sizes")
      import
      type(c_ptr), value :: map, n_element, n_ensemble, n_entries
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  integer, target, intent(inout) :: n_element
  integer, target, intent(inout) :: n_ensemble
  integer, target, intent(inout) :: n_entries
  integer, intent(out) :: status
  type(argument), target :: map_, n_element_, n_ensemble_, n_entries_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  if (is_given(c_loc(n_element))) call lend_integer(n_element_)
  if (is_given(c_loc(n_ensemble))) call lend_integer(n_ensemble_)
  if (is_given(c_loc(n_entries))) call lend_integer(n_entries_)
  if (code == ENSMAP_OK) code = c_map_get_sizes(map_%at, n_element_%at, n_ensemble_%at, n_entries_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(n_element))) call take_integer(n_element_, n_element, code)
    if (is_given(c_loc(n_ensemble))) call take_integer(n_ensemble_, n_ensemble, code)
    if (is_given(c_loc(n_entries))) call take_integer(n_entries_, n_entries, code)
  end if
  call conclude('ensmap_map_get_sizes', code, status)
end subroutine

!> Computes every element parameter from the ensemble parameters: u = ν U + u_c.
recursive subroutine ens_map_apply(map, n_ensemble, ensemble, n_element, element, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_apply(map, n_ensemble, ensemble, n_element, element) result(code) &
        bind(c,name="ensmap_map_apply")
      import
      type(c_ptr), value :: map, ensemble, element
      integer(c_int64_t), value :: n_ensemble, n_element
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  integer, intent(in) :: n_ensemble
  real(c_double), target, intent(in) :: ensemble(*)
  integer, intent(in) :: n_element
  real(c_double), target, intent(inout) :: element(*)
  integer, intent(out) :: status
  type(argument), target :: map_, ensemble_, element_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  call lend_reals(ensemble_, ensemble, wide(n_ensemble))
  call lend_reals(element_, element, wide(n_element))
  if (code == ENSMAP_OK) code = c_map_apply(map_%at, wide(n_ensemble), ensemble_%at, wide(n_element), &
      element_%at)
  call conclude('ensmap_map_apply', code, status)
end subroutine

!> Computes u = ν U, without the constant term: the map of an increment.
recursive subroutine ens_map_apply_linear(map, n_ensemble, ensemble, n_element, element, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_apply_linear(map, n_ensemble, ensemble, n_element, element) result(code) &
        bind(c,name="ensmap_map_apply_linear")
      import
      type(c_ptr), value :: map, ensemble, element
      integer(c_int64_t), value :: n_ensemble, n_element
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  integer, intent(in) :: n_ensemble
  real(c_double), target, intent(in) :: ensemble(*)
  integer, intent(in) :: n_element
  real(c_double), target, intent(inout) :: element(*)
  integer, intent(out) :: status
  type(argument), target :: map_, ensemble_, element_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  call lend_reals(ensemble_, ensemble, wide(n_ensemble))
  call lend_reals(element_, element, wide(n_element))
  if (code == ENSMAP_OK) code = c_map_apply_linear(map_%at, wide(n_ensemble), ensemble_%at, &
      wide(n_element), element_%at)
  call conclude('ensmap_map_apply_linear', code, status)
end subroutine

!> Gathers element loads into ensemble loads: F = νᵀ f.
recursive subroutine ens_map_apply_transpose(map, n_element, element, n_ensemble, ensemble, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_apply_transpose(map, n_element, element, n_ensemble, ensemble) result(code) &
        bind(c,name="ensmap_map_apply_transpose")
      import
      type(c_ptr), value :: map, element, ensemble
      integer(c_int64_t), value :: n_element, n_ensemble
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  integer, intent(in) :: n_element
  real(c_double), target, intent(in) :: element(*)
  integer, intent(in) :: n_ensemble
  real(c_double), target, intent(inout) :: ensemble(*)
  integer, intent(out) :: status
  type(argument), target :: map_, element_, ensemble_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  call lend_reals(element_, element, wide(n_element))
  call lend_reals(ensemble_, ensemble, wide(n_ensemble))
  if (code == ENSMAP_OK) code = c_map_apply_transpose(map_%at, wide(n_element), element_%at, &
      wide(n_ensemble), ensemble_%at)
  call conclude('ensmap_map_apply_transpose', code, status)
end subroutine

!> Copies out the constant term u_c.
recursive subroutine ens_map_get_offset(map, n_element, offset, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_get_offset(map, n_element, offset) result(code) bind(c,name="ensmap_map_get_offset")
      import
      type(c_ptr), value :: map, offset
      integer(c_int64_t), value :: n_element
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  integer, intent(in) :: n_element
  real(c_double), target, intent(inout) :: offset(*)
  integer, intent(out) :: status
  type(argument), target :: map_, offset_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  call lend_reals(offset_, offset, wide(n_element))
  if (code == ENSMAP_OK) code = c_map_get_offset(map_%at, wide(n_element), offset_%at)
  call conclude('ensmap_map_get_offset', code, status)
end subroutine

!> Copies out ν, sorted by row and then column (for CSC, by column and then row).
recursive subroutine ens_map_export(map, layout, n_rows, rows, n_columns, columns, n_values, values, &
    status)
  use ensmap77_support
  implicit none
  interface
    function c_map_export(map, layout, n_rows, rows, n_columns, columns, n_values, values) result(code) &
        bind(c,name="ensmap_map_export")
      import
      type(c_ptr), value :: map, rows, columns, values
      integer(c_int32_t), value :: layout
      integer(c_int64_t), value :: n_rows, n_columns, n_values
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  integer, intent(in) :: layout
  integer, intent(in) :: n_rows
  integer, target, intent(inout) :: rows(*)
  integer, intent(in) :: n_columns
  integer, target, intent(inout) :: columns(*)
  integer, intent(in) :: n_values
  real(c_double), target, intent(inout) :: values(*)
  integer, intent(out) :: status
  type(argument), target :: map_, rows_, columns_, values_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  call lend_room(rows_, wide(n_rows), code)
  call lend_room(columns_, wide(n_columns), code)
  call lend_reals(values_, values, wide(n_values))
  if (code == ENSMAP_OK) code = c_map_export(map_%at, option(layout), wide(n_rows), rows_%at, &
      wide(n_columns), columns_%at, wide(n_values), values_%at)
  if (code == ENSMAP_OK) then
    call take_integers(rows_, rows, code)
    call take_integers(columns_, columns, code)
  end if
  call conclude('ensmap_map_export', code, status)
end subroutine

!> As ensmap_map_export(), with 32-bit indices.
recursive subroutine ens_map_export32(map, layout, n_rows, rows, n_columns, columns, n_values, values, &
    status)
  use ensmap77_support
  implicit none
  interface
    function c_map_export32(map, layout, n_rows, rows, n_columns, columns, n_values, values) result(code) &
        bind(c,name="ensmap_map_export32")
      import
      type(c_ptr), value :: map, rows, columns, values
      integer(c_int32_t), value :: layout
      integer(c_int64_t), value :: n_rows, n_columns, n_values
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  integer, intent(in) :: layout
  integer, intent(in) :: n_rows
  integer(c_int32_t), target, intent(inout) :: rows(*)
  integer, intent(in) :: n_columns
  integer(c_int32_t), target, intent(inout) :: columns(*)
  integer, intent(in) :: n_values
  real(c_double), target, intent(inout) :: values(*)
  integer, intent(out) :: status
  type(argument), target :: map_, rows_, columns_, values_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  call lend_integers32(rows_, rows, wide(n_rows))
  call lend_integers32(columns_, columns, wide(n_columns))
  call lend_reals(values_, values, wide(n_values))
  if (code == ENSMAP_OK) code = c_map_export32(map_%at, option(layout), wide(n_rows), rows_%at, &
      wide(n_columns), columns_%at, wide(n_values), values_%at)
  call conclude('ensmap_map_export32', code, status)
end subroutine

!> The largest sizes that ensmap_map_get_block() gives for any element.
recursive subroutine ens_map_get_max_block(map, n_rows, n_columns, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_get_max_block(map, n_rows, n_columns) result(code) &
        bind(c,name="ensmap_map_get_max_block")
      import
      type(c_ptr), value :: map, n_rows, n_columns
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  integer, target, intent(inout) :: n_rows
  integer, target, intent(inout) :: n_columns
  integer, intent(out) :: status
  type(argument), target :: map_, n_rows_, n_columns_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  if (is_given(c_loc(n_rows))) call lend_integer(n_rows_)
  if (is_given(c_loc(n_columns))) call lend_integer(n_columns_)
  if (code == ENSMAP_OK) code = c_map_get_max_block(map_%at, n_rows_%at, n_columns_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(n_rows))) call take_integer(n_rows_, n_rows, code)
    if (is_given(c_loc(n_columns))) call take_integer(n_columns_, n_columns, code)
  end if
  call conclude('ensmap_map_get_max_block', code, status)
end subroutine

!> One element's part of the map, for an assembly loop: u[i] = Σ_j matrix[i * n_columns + j] U[columns[j]]
!! + offset[i].
recursive subroutine ens_map_get_block(map, element, columns_capacity, columns, matrix_capacity, matrix, &
    offset_capacity, offset, n_rows, n_columns, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_get_block(map, element, columns_capacity, columns, matrix_capacity, matrix, &
        offset_capacity, offset, n_rows, n_columns) result(code) bind(c,name="ensmap_map_get_block")
      import
      type(c_ptr), value :: map, columns, matrix, offset, n_rows, n_columns
      integer(c_int64_t), value :: element, columns_capacity, matrix_capacity, offset_capacity
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  integer, intent(in) :: element
  integer, intent(in) :: columns_capacity
  integer, target, intent(inout) :: columns(*)
  integer, intent(in) :: matrix_capacity
  real(c_double), target, intent(inout) :: matrix(*)
  integer, intent(in) :: offset_capacity
  real(c_double), target, intent(inout) :: offset(*)
  integer, target, intent(inout) :: n_rows
  integer, target, intent(inout) :: n_columns
  integer, intent(out) :: status
  type(argument), target :: map_, columns_, matrix_, offset_, n_rows_, n_columns_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  if (is_given(c_loc(columns(1)))) call lend_room(columns_, wide(columns_capacity), code)
  if (is_given(c_loc(matrix(1)))) call lend_reals(matrix_, matrix, wide(matrix_capacity))
  if (is_given(c_loc(offset(1)))) call lend_reals(offset_, offset, wide(offset_capacity))
  if (is_given(c_loc(n_rows))) call lend_integer(n_rows_)
  if (is_given(c_loc(n_columns))) call lend_integer(n_columns_)
  if (code == ENSMAP_OK) code = c_map_get_block(map_%at, wide(element), wide(columns_capacity), &
      columns_%at, wide(matrix_capacity), matrix_%at, wide(offset_capacity), offset_%at, n_rows_%at, &
      n_columns_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(columns(1)))) call take_integers(columns_, columns, code)
    if (is_given(c_loc(n_rows))) call take_integer(n_rows_, n_rows, code)
    if (is_given(c_loc(n_columns))) call take_integer(n_columns_, n_columns, code)
  end if
  call conclude('ensmap_map_get_block', code, status)
end subroutine

!> The support of an ensemble basis function: the elements in which it is not zero.
recursive subroutine ens_map_get_support(map, parameter, capacity, elements, n_elements, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_get_support(map, parameter, capacity, elements, n_elements) result(code) &
        bind(c,name="ensmap_map_get_support")
      import
      type(c_ptr), value :: map, elements, n_elements
      integer(c_int64_t), value :: parameter, capacity
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  integer, intent(in) :: parameter
  integer, intent(in) :: capacity
  integer, target, intent(inout) :: elements(*)
  integer, target, intent(inout) :: n_elements
  integer, intent(out) :: status
  type(argument), target :: map_, elements_, n_elements_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  if (is_given(c_loc(elements(1)))) call lend_room(elements_, wide(capacity), code)
  if (is_given(c_loc(n_elements))) call lend_integer(n_elements_)
  if (code == ENSMAP_OK) code = c_map_get_support(map_%at, wide(parameter), wide(capacity), elements_%at, &
      n_elements_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(elements(1)))) call take_integers(elements_, elements, code)
    if (is_given(c_loc(n_elements))) call take_integer(n_elements_, n_elements, code)
  end if
  call conclude('ensmap_map_get_support', code, status)
end subroutine

!> For a map from ensmap_map_create_from_rows(), which unknown each ensemble parameter is.
recursive subroutine ens_map_get_free_unknowns(map, n_ensemble, unknowns, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_get_free_unknowns(map, n_ensemble, unknowns) result(code) &
        bind(c,name="ensmap_map_get_free_unknowns")
      import
      type(c_ptr), value :: map, unknowns
      integer(c_int64_t), value :: n_ensemble
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  integer, intent(in) :: n_ensemble
  integer, target, intent(inout) :: unknowns(*)
  integer, intent(out) :: status
  type(argument), target :: map_, unknowns_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  call lend_room(unknowns_, wide(n_ensemble), code)
  if (code == ENSMAP_OK) code = c_map_get_free_unknowns(map_%at, wide(n_ensemble), unknowns_%at)
  if (code == ENSMAP_OK) then
    call take_integers(unknowns_, unknowns, code)
  end if
  call conclude('ensmap_map_get_free_unknowns', code, status)
end subroutine

!> The name that the caller gave an ensemble parameter; empty if there is none.
recursive subroutine ens_map_get_parameter_name(map, parameter, text, length, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_get_parameter_name(map, parameter, capacity, text, length) result(code) &
        bind(c,name="ensmap_map_get_parameter_name")
      import
      type(c_ptr), value :: map, text, length
      integer(c_int64_t), value :: parameter, capacity
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  integer, intent(in) :: parameter
  character(*), intent(inout) :: text
  integer, intent(inout) :: length
  integer, intent(out) :: status
  type(argument), target :: map_, text_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  text_%size = 0
  if (code == ENSMAP_OK) code = c_map_get_parameter_name(map_%at, wide(parameter), text_%size, text_%at, &
      c_loc(text_%integer))
  call lend_text(text_)
  if (code == ENSMAP_OK) code = c_map_get_parameter_name(map_%at, wide(parameter), text_%size, text_%at, &
      c_loc(text_%integer))
  if (code == ENSMAP_OK) then
    call take_old_text(text_, text, length, code)
  end if
  call conclude('ensmap_map_get_parameter_name', code, status)
end subroutine

!> The space of a map.
recursive subroutine ens_map_get_space(map, space, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_get_space(map, space) result(code) bind(c,name="ensmap_map_get_space")
      import
      type(c_ptr), value :: map, space
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  integer, target, intent(inout) :: space
  integer, intent(out) :: status
  type(argument), target :: map_, space_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  call require_free_handle(code)
  call lend_new_handle(space_)
  if (code == ENSMAP_OK) code = c_map_get_space(map_%at, space_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(space_, space, 'space', code)
  end if
  call conclude('ensmap_map_get_space', code, status)
end subroutine

!> One figure of the map's report.
recursive subroutine ens_map_get_figure(map, name, value, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_get_figure(map, name, value) result(code) bind(c,name="ensmap_map_get_figure")
      import
      type(c_ptr), value :: map, name, value
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  character(*), intent(in) :: name
  real(c_double), target, intent(inout) :: value
  integer, intent(out) :: status
  type(argument), target :: map_, name_, value_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  call lend_string(name_, name)
  call lend_real(value_, value)
  if (code == ENSMAP_OK) code = c_map_get_figure(map_%at, name_%at, value_%at)
  call conclude('ensmap_map_get_figure', code, status)
end subroutine

!> The warnings of the map and its mesh, one on each line; empty if there is none.
recursive subroutine ens_map_get_warnings(map, text, length, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_get_warnings(map, capacity, text, length) result(code) &
        bind(c,name="ensmap_map_get_warnings")
      import
      type(c_ptr), value :: map, text, length
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  character(*), intent(inout) :: text
  integer, intent(inout) :: length
  integer, intent(out) :: status
  type(argument), target :: map_, text_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  text_%size = 0
  if (code == ENSMAP_OK) code = c_map_get_warnings(map_%at, text_%size, text_%at, c_loc(text_%integer))
  call lend_text(text_)
  if (code == ENSMAP_OK) code = c_map_get_warnings(map_%at, text_%size, text_%at, c_loc(text_%integer))
  if (code == ENSMAP_OK) then
    call take_old_text(text_, text, length, code)
  end if
  call conclude('ensmap_map_get_warnings', code, status)
end subroutine

!> As ensmap_map_create_from_rows(), with the constraints A u = c taken from files.
recursive subroutine ens_map_read_rows(context, matrix_path, constants_path, map, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_read_rows(context, matrix_path, constants_path, map) result(code) &
        bind(c,name="ensmap_map_read_rows")
      import
      type(c_ptr), value :: context, matrix_path, constants_path, map
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  character(*), intent(in) :: matrix_path
  character(*), intent(in) :: constants_path
  integer, target, intent(inout) :: map
  integer, intent(out) :: status
  type(argument), target :: context_, matrix_path_, constants_path_, map_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  call lend_string(matrix_path_, matrix_path)
  call lend_optional_string(constants_path_, constants_path)
  call require_free_handle(code)
  call lend_new_handle(map_)
  if (code == ENSMAP_OK) code = c_map_read_rows(context_%at, matrix_path_%at, constants_path_%at, map_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(map_, map, 'map', code)
  end if
  call conclude('ensmap_map_read_rows', code, status)
end subroutine

!> As ensmap_map_create_from_matrix(), with ν and u_c taken from files.
recursive subroutine ens_map_read_matrix(space, matrix_path, offset_path, map, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_read_matrix(space, matrix_path, offset_path, map) result(code) &
        bind(c,name="ensmap_map_read_matrix")
      import
      type(c_ptr), value :: space, matrix_path, offset_path, map
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: space
  character(*), intent(in) :: matrix_path
  character(*), intent(in) :: offset_path
  integer, target, intent(inout) :: map
  integer, intent(out) :: status
  type(argument), target :: space_, matrix_path_, offset_path_, map_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(space_, space, 'space', code)
  call lend_string(matrix_path_, matrix_path)
  call lend_optional_string(offset_path_, offset_path)
  call require_free_handle(code)
  call lend_new_handle(map_)
  if (code == ENSMAP_OK) code = c_map_read_matrix(space_%at, matrix_path_%at, offset_path_%at, map_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(map_, map, 'map', code)
  end if
  call conclude('ensmap_map_read_matrix', code, status)
end subroutine

!> Writes ν as `coordinate real general`, and u_c as an `array`.
recursive subroutine ens_map_write_matrix(map, matrix_path, offset_path, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_write_matrix(map, matrix_path, offset_path) result(code) &
        bind(c,name="ensmap_map_write_matrix")
      import
      type(c_ptr), value :: map, matrix_path, offset_path
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  character(*), intent(in) :: matrix_path
  character(*), intent(in) :: offset_path
  integer, intent(out) :: status
  type(argument), target :: map_, matrix_path_, offset_path_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  call lend_optional_string(matrix_path_, matrix_path)
  call lend_optional_string(offset_path_, offset_path)
  if (code == ENSMAP_OK) code = c_map_write_matrix(map_%at, matrix_path_%at, offset_path_%at)
  call conclude('ensmap_map_write_matrix', code, status)
end subroutine

!> Writes a vector or a dense matrix as an `array`.
recursive subroutine ens_array_write(context, path, n_columns, n_values, values, status)
  use ensmap77_support
  implicit none
  interface
    function c_array_write(context, path, n_columns, n_values, values) result(code) &
        bind(c,name="ensmap_array_write")
      import
      type(c_ptr), value :: context, path, values
      integer(c_int64_t), value :: n_columns, n_values
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  character(*), intent(in) :: path
  integer, intent(in) :: n_columns
  integer, intent(in) :: n_values
  real(c_double), target, intent(in) :: values(*)
  integer, intent(out) :: status
  type(argument), target :: context_, path_, values_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  call lend_string(path_, path)
  call lend_reals(values_, values, wide(n_values))
  if (code == ENSMAP_OK) code = c_array_write(context_%at, path_%at, wide(n_columns), wide(n_values), &
      values_%at)
  call conclude('ensmap_array_write', code, status)
end subroutine

!> Starts a mesh from its vertices.
recursive subroutine ens_mesh_create(context, dimension, n_vertices, coordinates, mesh, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_create(context, dimension, n_vertices, coordinates, mesh) result(code) &
        bind(c,name="ensmap_mesh_create")
      import
      type(c_ptr), value :: context, coordinates, mesh
      integer(c_int64_t), value :: dimension, n_vertices
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  integer, intent(in) :: dimension
  integer, intent(in) :: n_vertices
  real(c_double), target, intent(in) :: coordinates(*)
  integer, target, intent(inout) :: mesh
  integer, intent(out) :: status
  type(argument), target :: context_, coordinates_, mesh_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  if (is_given(c_loc(coordinates(1)))) call lend_reals(coordinates_, coordinates, wide(dimension) * &
      wide(n_vertices))
  call require_free_handle(code)
  call lend_new_handle(mesh_)
  if (code == ENSMAP_OK) code = c_mesh_create(context_%at, wide(dimension), wide(n_vertices), &
      coordinates_%at, mesh_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(mesh_, mesh, 'mesh', code)
  end if
  call conclude('ensmap_mesh_create', code, status)
end subroutine

!> Starts a mesh as a box of equal lines, quadrilaterals or hexahedra, numbered with x fastest.
recursive subroutine ens_mesh_create_grid(context, dimension, cells, low, high, mesh, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_create_grid(context, dimension, cells, low, high, mesh) result(code) &
        bind(c,name="ensmap_mesh_create_grid")
      import
      type(c_ptr), value :: context, cells, low, high, mesh
      integer(c_int64_t), value :: dimension
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  integer, intent(in) :: dimension
  integer, target, intent(in) :: cells(*)
  real(c_double), target, intent(in) :: low(*)
  real(c_double), target, intent(in) :: high(*)
  integer, target, intent(inout) :: mesh
  integer, intent(out) :: status
  type(argument), target :: context_, cells_, low_, high_, mesh_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  call lend_integers(cells_, cells, wide(dimension), code)
  if (is_given(c_loc(low(1)))) call lend_reals(low_, low, wide(dimension))
  if (is_given(c_loc(high(1)))) call lend_reals(high_, high, wide(dimension))
  call require_free_handle(code)
  call lend_new_handle(mesh_)
  if (code == ENSMAP_OK) code = c_mesh_create_grid(context_%at, wide(dimension), cells_%at, low_%at, &
      high_%at, mesh_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(mesh_, mesh, 'mesh', code)
  end if
  call conclude('ensmap_mesh_create_grid', code, status)
end subroutine

!> Releases a mesh.
recursive subroutine ens_mesh_destroy(mesh, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_destroy(mesh) result(code) bind(c,name="ensmap_mesh_destroy")
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(inout) :: mesh
  integer, intent(out) :: status
  type(argument), target :: mesh_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  if (code == ENSMAP_OK) code = c_mesh_destroy(mesh_%at)
  if (code == ENSMAP_OK) then
    call forget_handle(mesh)
  end if
  call conclude('ensmap_mesh_destroy', code, status)
end subroutine

!> Appends elements of one shape, in any orientation.
recursive subroutine ens_mesh_add_elements(mesh, shape, n_indices, vertices, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_add_elements(mesh, shape, n_indices, vertices) result(code) &
        bind(c,name="ensmap_mesh_add_elements")
      import
      type(c_ptr), value :: mesh, vertices
      integer(c_int32_t), value :: shape
      integer(c_int64_t), value :: n_indices
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  integer, intent(in) :: shape
  integer, intent(in) :: n_indices
  integer, target, intent(in) :: vertices(*)
  integer, intent(out) :: status
  type(argument), target :: mesh_, vertices_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  call lend_integers(vertices_, vertices, wide(n_indices), code)
  if (code == ENSMAP_OK) code = c_mesh_add_elements(mesh_%at, option(shape), wide(n_indices), &
      vertices_%at)
  call conclude('ensmap_mesh_add_elements', code, status)
end subroutine

!> Adds elements to a group, which is made if it is new.
recursive subroutine ens_mesh_add_element_group(mesh, name, n_elements, elements, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_add_element_group(mesh, name, n_elements, elements) result(code) &
        bind(c,name="ensmap_mesh_add_element_group")
      import
      type(c_ptr), value :: mesh, name, elements
      integer(c_int64_t), value :: n_elements
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  character(*), intent(in) :: name
  integer, intent(in) :: n_elements
  integer, target, intent(in) :: elements(*)
  integer, intent(out) :: status
  type(argument), target :: mesh_, name_, elements_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  call lend_string(name_, name)
  call lend_integers(elements_, elements, wide(n_elements), code)
  if (code == ENSMAP_OK) code = c_mesh_add_element_group(mesh_%at, name_%at, wide(n_elements), &
      elements_%at)
  call conclude('ensmap_mesh_add_element_group', code, status)
end subroutine

!> Adds faces to a group, which is made if it is new.
recursive subroutine ens_mesh_add_face_group(mesh, name, n_indices, faces, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_add_face_group(mesh, name, n_indices, faces) result(code) &
        bind(c,name="ensmap_mesh_add_face_group")
      import
      type(c_ptr), value :: mesh, name, faces
      integer(c_int64_t), value :: n_indices
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  character(*), intent(in) :: name
  integer, intent(in) :: n_indices
  integer, target, intent(in) :: faces(*)
  integer, intent(out) :: status
  type(argument), target :: mesh_, name_, faces_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  call lend_string(name_, name)
  call lend_integers(faces_, faces, wide(n_indices), code)
  if (code == ENSMAP_OK) code = c_mesh_add_face_group(mesh_%at, name_%at, wide(n_indices), faces_%at)
  call conclude('ensmap_mesh_add_face_group', code, status)
end subroutine

!> Adds faces, given by their vertices in any order, to a group, which is made if it is new.
recursive subroutine ens_mesh_add_face_group_by_vertices(mesh, name, n_corners, n_indices, vertices, &
    status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_add_face_group_by_vertices(mesh, name, n_corners, n_indices, vertices) result(code) &
        bind(c,name="ensmap_mesh_add_face_group_by_vertices")
      import
      type(c_ptr), value :: mesh, name, vertices
      integer(c_int64_t), value :: n_corners, n_indices
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  character(*), intent(in) :: name
  integer, intent(in) :: n_corners
  integer, intent(in) :: n_indices
  integer, target, intent(in) :: vertices(*)
  integer, intent(out) :: status
  type(argument), target :: mesh_, name_, vertices_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  call lend_string(name_, name)
  call lend_integers(vertices_, vertices, wide(n_indices), code)
  if (code == ENSMAP_OK) code = c_mesh_add_face_group_by_vertices(mesh_%at, name_%at, wide(n_corners), &
      wide(n_indices), vertices_%at)
  call conclude('ensmap_mesh_add_face_group_by_vertices', code, status)
end subroutine

!> Chooses which elements meet.
recursive subroutine ens_mesh_set_join(mesh, join, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_set_join(mesh, join) result(code) bind(c,name="ensmap_mesh_set_join")
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t), value :: join
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  integer, intent(in) :: join
  integer, intent(out) :: status
  type(argument), target :: mesh_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  if (code == ENSMAP_OK) code = c_mesh_set_join(mesh_%at, option(join))
  call conclude('ensmap_mesh_set_join', code, status)
end subroutine

!> Joins the unshared faces that the motion x' = R x + t carries onto each other, whether they match or
!! hang.
recursive subroutine ens_mesh_add_periodicity(mesh, n_translation, translation, n_rotation, rotation, &
    is_vector, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_add_periodicity(mesh, n_translation, translation, n_rotation, rotation, is_vector) &
        result(code) bind(c,name="ensmap_mesh_add_periodicity")
      import
      type(c_ptr), value :: mesh, translation, rotation
      integer(c_int64_t), value :: n_translation, n_rotation, is_vector
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  integer, intent(in) :: n_translation
  real(c_double), target, intent(in) :: translation(*)
  integer, intent(in) :: n_rotation
  real(c_double), target, intent(in) :: rotation(*)
  integer, intent(in) :: is_vector
  integer, intent(out) :: status
  type(argument), target :: mesh_, translation_, rotation_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  if (is_given(c_loc(translation(1)))) call lend_reals(translation_, translation, wide(n_translation))
  if (is_given(c_loc(rotation(1)))) call lend_reals(rotation_, rotation, wide(n_rotation))
  if (code == ENSMAP_OK) code = c_mesh_add_periodicity(mesh_%at, wide(n_translation), translation_%at, &
      wide(n_rotation), rotation_%at, wide(is_vector))
  call conclude('ensmap_mesh_add_periodicity', code, status)
end subroutine

!> Joins pairs of faces a and b with no search and no need of coordinates.
recursive subroutine ens_mesh_add_interfaces(mesh, n_indices, faces, n_maps, maps, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_add_interfaces(mesh, n_indices, faces, n_maps, maps) result(code) &
        bind(c,name="ensmap_mesh_add_interfaces")
      import
      type(c_ptr), value :: mesh, faces, maps
      integer(c_int64_t), value :: n_indices, n_maps
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  integer, intent(in) :: n_indices
  integer, target, intent(in) :: faces(*)
  integer, intent(in) :: n_maps
  real(c_double), target, intent(in) :: maps(*)
  integer, intent(out) :: status
  type(argument), target :: mesh_, faces_, maps_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  call lend_integers(faces_, faces, wide(n_indices), code)
  if (is_given(c_loc(maps(1)))) call lend_reals(maps_, maps, wide(n_maps))
  if (code == ENSMAP_OK) code = c_mesh_add_interfaces(mesh_%at, wide(n_indices), faces_%at, wide(n_maps), &
      maps_%at)
  call conclude('ensmap_mesh_add_interfaces', code, status)
end subroutine

!> Curves some elements, by giving their coordinates in any basis.
recursive subroutine ens_mesh_set_geometry(mesh, basis, n_elements, elements, n_coefficients, &
    coefficients, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_set_geometry(mesh, basis, n_elements, elements, n_coefficients, coefficients) &
        result(code) bind(c,name="ensmap_mesh_set_geometry")
      import
      type(c_ptr), value :: mesh, basis, elements, coefficients
      integer(c_int64_t), value :: n_elements, n_coefficients
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  integer, target, intent(in) :: basis
  integer, intent(in) :: n_elements
  integer, target, intent(in) :: elements(*)
  integer, intent(in) :: n_coefficients
  real(c_double), target, intent(in) :: coefficients(*)
  integer, intent(out) :: status
  type(argument), target :: mesh_, basis_, elements_, coefficients_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  call lend_old_handle(basis_, basis, 'basis', code)
  call lend_integers(elements_, elements, wide(n_elements), code)
  call lend_reals(coefficients_, coefficients, wide(n_coefficients))
  if (code == ENSMAP_OK) code = c_mesh_set_geometry(mesh_%at, basis_%at, wide(n_elements), elements_%at, &
      wide(n_coefficients), coefficients_%at)
  call conclude('ensmap_mesh_set_geometry', code, status)
end subroutine

!> Says what the coordinates of vertices and curved elements mean.
recursive subroutine ens_mesh_set_coordinate_system(mesh, system, focus, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_set_coordinate_system(mesh, system, focus) result(code) &
        bind(c,name="ensmap_mesh_set_coordinate_system")
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t), value :: system
      real(c_double), value :: focus
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  integer, intent(in) :: system
  real(c_double), intent(in) :: focus
  integer, intent(out) :: status
  type(argument), target :: mesh_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  if (code == ENSMAP_OK) code = c_mesh_set_coordinate_system(mesh_%at, option(system), focus)
  call conclude('ensmap_mesh_set_coordinate_system', code, status)
end subroutine

!> Finishes a mesh: finds how its elements meet.
recursive subroutine ens_mesh_finish(mesh, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_finish(mesh) result(code) bind(c,name="ensmap_mesh_finish")
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  integer, intent(out) :: status
  type(argument), target :: mesh_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  if (code == ENSMAP_OK) code = c_mesh_finish(mesh_%at)
  call conclude('ensmap_mesh_finish', code, status)
end subroutine

!> The sizes of a mesh.
recursive subroutine ens_mesh_get_sizes(mesh, dimension, element_dimension, n_vertices, n_elements, &
    n_indices, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_get_sizes(mesh, dimension, element_dimension, n_vertices, n_elements, n_indices) &
        result(code) bind(c,name="ensmap_mesh_get_sizes")
      import
      type(c_ptr), value :: mesh, dimension, element_dimension, n_vertices, n_elements, n_indices
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  integer, target, intent(inout) :: dimension
  integer, target, intent(inout) :: element_dimension
  integer, target, intent(inout) :: n_vertices
  integer, target, intent(inout) :: n_elements
  integer, target, intent(inout) :: n_indices
  integer, intent(out) :: status
  type(argument), target :: mesh_, dimension_, element_dimension_, n_vertices_, n_elements_, n_indices_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  if (is_given(c_loc(dimension))) call lend_integer(dimension_)
  if (is_given(c_loc(element_dimension))) call lend_integer(element_dimension_)
  if (is_given(c_loc(n_vertices))) call lend_integer(n_vertices_)
  if (is_given(c_loc(n_elements))) call lend_integer(n_elements_)
  if (is_given(c_loc(n_indices))) call lend_integer(n_indices_)
  if (code == ENSMAP_OK) code = c_mesh_get_sizes(mesh_%at, dimension_%at, element_dimension_%at, &
      n_vertices_%at, n_elements_%at, n_indices_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(dimension))) call take_integer(dimension_, dimension, code)
    if (is_given(c_loc(element_dimension))) call take_integer(element_dimension_, element_dimension, code)
    if (is_given(c_loc(n_vertices))) call take_integer(n_vertices_, n_vertices, code)
    if (is_given(c_loc(n_elements))) call take_integer(n_elements_, n_elements, code)
    if (is_given(c_loc(n_indices))) call take_integer(n_indices_, n_indices, code)
  end if
  call conclude('ensmap_mesh_get_sizes', code, status)
end subroutine

!> The coordinates of the vertices, in the mesh's coordinate system.
recursive subroutine ens_mesh_get_vertices(mesh, n_coordinates, coordinates, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_get_vertices(mesh, n_coordinates, coordinates) result(code) &
        bind(c,name="ensmap_mesh_get_vertices")
      import
      type(c_ptr), value :: mesh, coordinates
      integer(c_int64_t), value :: n_coordinates
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  integer, intent(in) :: n_coordinates
  real(c_double), target, intent(inout) :: coordinates(*)
  integer, intent(out) :: status
  type(argument), target :: mesh_, coordinates_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  call lend_reals(coordinates_, coordinates, wide(n_coordinates))
  if (code == ENSMAP_OK) code = c_mesh_get_vertices(mesh_%at, wide(n_coordinates), coordinates_%at)
  call conclude('ensmap_mesh_get_vertices', code, status)
end subroutine

!> The elements.
recursive subroutine ens_mesh_get_elements(mesh, n_elements, shapes, n_indices, vertices, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_get_elements(mesh, n_elements, shapes, n_indices, vertices) result(code) &
        bind(c,name="ensmap_mesh_get_elements")
      import
      type(c_ptr), value :: mesh, shapes, vertices
      integer(c_int64_t), value :: n_elements, n_indices
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  integer, intent(in) :: n_elements
  integer, target, intent(inout) :: shapes(*)
  integer, intent(in) :: n_indices
  integer, target, intent(inout) :: vertices(*)
  integer, intent(out) :: status
  type(argument), target :: mesh_, shapes_, vertices_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  if (is_given(c_loc(shapes(1)))) call lend_room(shapes_, wide(n_elements), code)
  if (is_given(c_loc(vertices(1)))) call lend_room(vertices_, wide(n_indices), code)
  if (code == ENSMAP_OK) code = c_mesh_get_elements(mesh_%at, wide(n_elements), shapes_%at, &
      wide(n_indices), vertices_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(shapes(1)))) call take_integers(shapes_, shapes, code)
    if (is_given(c_loc(vertices(1)))) call take_integers(vertices_, vertices, code)
  end if
  call conclude('ensmap_mesh_get_elements', code, status)
end subroutine

!> What the coordinates mean.
recursive subroutine ens_mesh_get_coordinate_system(mesh, system, focus, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_get_coordinate_system(mesh, system, focus) result(code) &
        bind(c,name="ensmap_mesh_get_coordinate_system")
      import
      type(c_ptr), value :: mesh, system, focus
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  integer, target, intent(inout) :: system
  real(c_double), target, intent(inout) :: focus
  integer, intent(out) :: status
  type(argument), target :: mesh_, system_, focus_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  if (is_given(c_loc(system))) call lend_option(system_)
  if (is_given(c_loc(focus))) call lend_real(focus_, focus)
  if (code == ENSMAP_OK) code = c_mesh_get_coordinate_system(mesh_%at, system_%at, focus_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(system))) call take_option(system_, system)
  end if
  call conclude('ensmap_mesh_get_coordinate_system', code, status)
end subroutine

!> The names of the groups, one on each line, in the order in which they were made.
recursive subroutine ens_mesh_get_group_names(mesh, text, length, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_get_group_names(mesh, capacity, text, length) result(code) &
        bind(c,name="ensmap_mesh_get_group_names")
      import
      type(c_ptr), value :: mesh, text, length
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  character(*), intent(inout) :: text
  integer, intent(inout) :: length
  integer, intent(out) :: status
  type(argument), target :: mesh_, text_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  text_%size = 0
  if (code == ENSMAP_OK) code = c_mesh_get_group_names(mesh_%at, text_%size, text_%at, &
      c_loc(text_%integer))
  call lend_text(text_)
  if (code == ENSMAP_OK) code = c_mesh_get_group_names(mesh_%at, text_%size, text_%at, &
      c_loc(text_%integer))
  if (code == ENSMAP_OK) then
    call take_old_text(text_, text, length, code)
  end if
  call conclude('ensmap_mesh_get_group_names', code, status)
end subroutine

!> The members of a group, ascending.
recursive subroutine ens_mesh_get_group(mesh, name, capacity, members, n_indices, of_faces, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_get_group(mesh, name, capacity, members, n_indices, of_faces) result(code) &
        bind(c,name="ensmap_mesh_get_group")
      import
      type(c_ptr), value :: mesh, name, members, n_indices, of_faces
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  character(*), intent(in) :: name
  integer, intent(in) :: capacity
  integer, target, intent(inout) :: members(*)
  integer, target, intent(inout) :: n_indices
  integer, target, intent(inout) :: of_faces
  integer, intent(out) :: status
  type(argument), target :: mesh_, name_, members_, n_indices_, of_faces_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  call lend_string(name_, name)
  if (is_given(c_loc(members(1)))) call lend_room(members_, wide(capacity), code)
  if (is_given(c_loc(n_indices))) call lend_integer(n_indices_)
  if (is_given(c_loc(of_faces))) call lend_integer(of_faces_)
  if (code == ENSMAP_OK) code = c_mesh_get_group(mesh_%at, name_%at, wide(capacity), members_%at, &
      n_indices_%at, of_faces_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(members(1)))) call take_integers(members_, members, code)
    if (is_given(c_loc(n_indices))) call take_integer(n_indices_, n_indices, code)
    if (is_given(c_loc(of_faces))) call take_integer(of_faces_, of_faces, code)
  end if
  call conclude('ensmap_mesh_get_group', code, status)
end subroutine

!> The boundary: the faces that are joined to nothing and not collapsed, ascending.
recursive subroutine ens_mesh_get_boundary(mesh, capacity, faces, n_indices, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_get_boundary(mesh, capacity, faces, n_indices) result(code) &
        bind(c,name="ensmap_mesh_get_boundary")
      import
      type(c_ptr), value :: mesh, faces, n_indices
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  integer, intent(in) :: capacity
  integer, target, intent(inout) :: faces(*)
  integer, target, intent(inout) :: n_indices
  integer, intent(out) :: status
  type(argument), target :: mesh_, faces_, n_indices_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  if (is_given(c_loc(faces(1)))) call lend_room(faces_, wide(capacity), code)
  if (is_given(c_loc(n_indices))) call lend_integer(n_indices_)
  if (code == ENSMAP_OK) code = c_mesh_get_boundary(mesh_%at, wide(capacity), faces_%at, n_indices_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(faces(1)))) call take_integers(faces_, faces, code)
    if (is_given(c_loc(n_indices))) call take_integer(n_indices_, n_indices, code)
  end if
  call conclude('ensmap_mesh_get_boundary', code, status)
end subroutine

!> The interfaces that sharing vertices does not give: touching, periodic and declared ones, in the form
!! of ensmap_mesh_add_interfaces().
recursive subroutine ens_mesh_get_interfaces(mesh, faces_capacity, faces, maps_capacity, maps, &
    n_interfaces, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_get_interfaces(mesh, faces_capacity, faces, maps_capacity, maps, n_interfaces) &
        result(code) bind(c,name="ensmap_mesh_get_interfaces")
      import
      type(c_ptr), value :: mesh, faces, maps, n_interfaces
      integer(c_int64_t), value :: faces_capacity, maps_capacity
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  integer, intent(in) :: faces_capacity
  integer, target, intent(inout) :: faces(*)
  integer, intent(in) :: maps_capacity
  real(c_double), target, intent(inout) :: maps(*)
  integer, target, intent(inout) :: n_interfaces
  integer, intent(out) :: status
  type(argument), target :: mesh_, faces_, maps_, n_interfaces_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  if (is_given(c_loc(faces(1)))) call lend_room(faces_, wide(faces_capacity), code)
  if (is_given(c_loc(maps(1)))) call lend_reals(maps_, maps, wide(maps_capacity))
  if (is_given(c_loc(n_interfaces))) call lend_integer(n_interfaces_)
  if (code == ENSMAP_OK) code = c_mesh_get_interfaces(mesh_%at, wide(faces_capacity), faces_%at, &
      wide(maps_capacity), maps_%at, n_interfaces_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(faces(1)))) call take_integers(faces_, faces, code)
    if (is_given(c_loc(n_interfaces))) call take_integer(n_interfaces_, n_interfaces, code)
  end if
  call conclude('ensmap_mesh_get_interfaces', code, status)
end subroutine

!> The warnings from reading and finishing a mesh, one on each line; empty if there is none.
recursive subroutine ens_mesh_get_warnings(mesh, text, length, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_get_warnings(mesh, capacity, text, length) result(code) &
        bind(c,name="ensmap_mesh_get_warnings")
      import
      type(c_ptr), value :: mesh, text, length
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  character(*), intent(inout) :: text
  integer, intent(inout) :: length
  integer, intent(out) :: status
  type(argument), target :: mesh_, text_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  text_%size = 0
  if (code == ENSMAP_OK) code = c_mesh_get_warnings(mesh_%at, text_%size, text_%at, c_loc(text_%integer))
  call lend_text(text_)
  if (code == ENSMAP_OK) code = c_mesh_get_warnings(mesh_%at, text_%size, text_%at, c_loc(text_%integer))
  if (code == ENSMAP_OK) then
    call take_old_text(text_, text, length, code)
  end if
  call conclude('ensmap_mesh_get_warnings', code, status)
end subroutine

!> Splits elements in half along every direction: into 2, 4 or 8 of their own shape.
recursive subroutine ens_mesh_refine(mesh, n_elements, elements, refined, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_refine(mesh, n_elements, elements, refined) result(code) &
        bind(c,name="ensmap_mesh_refine")
      import
      type(c_ptr), value :: mesh, elements, refined
      integer(c_int64_t), value :: n_elements
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  integer, intent(in) :: n_elements
  integer, target, intent(in) :: elements(*)
  integer, target, intent(inout) :: refined
  integer, intent(out) :: status
  type(argument), target :: mesh_, elements_, refined_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  call lend_integers(elements_, elements, wide(n_elements), code)
  call require_free_handle(code)
  call lend_new_handle(refined_)
  if (code == ENSMAP_OK) code = c_mesh_refine(mesh_%at, wide(n_elements), elements_%at, refined_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(refined_, refined, 'mesh', code)
  end if
  call conclude('ensmap_mesh_refine', code, status)
end subroutine

!> Where the elements of a refined mesh lie in the mesh that it was refined from.
recursive subroutine ens_mesh_get_parents(mesh, n_elements, parents, n_maps, maps, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_get_parents(mesh, n_elements, parents, n_maps, maps) result(code) &
        bind(c,name="ensmap_mesh_get_parents")
      import
      type(c_ptr), value :: mesh, parents, maps
      integer(c_int64_t), value :: n_elements, n_maps
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  integer, intent(in) :: n_elements
  integer, target, intent(inout) :: parents(*)
  integer, intent(in) :: n_maps
  real(c_double), target, intent(inout) :: maps(*)
  integer, intent(out) :: status
  type(argument), target :: mesh_, parents_, maps_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  if (is_given(c_loc(parents(1)))) call lend_room(parents_, wide(n_elements), code)
  if (is_given(c_loc(maps(1)))) call lend_reals(maps_, maps, wide(n_maps))
  if (code == ENSMAP_OK) code = c_mesh_get_parents(mesh_%at, wide(n_elements), parents_%at, wide(n_maps), &
      maps_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(parents(1)))) call take_integers(parents_, parents, code)
  end if
  call conclude('ensmap_mesh_get_parents', code, status)
end subroutine

!> Reads a model file (JSON).
recursive subroutine ens_model_read(context, path, mesh, space, constraints, status)
  use ensmap77_support
  implicit none
  interface
    function c_model_read(context, path, mesh, space, constraints) result(code) &
        bind(c,name="ensmap_model_read")
      import
      type(c_ptr), value :: context, path, mesh, space, constraints
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  character(*), intent(in) :: path
  integer, target, intent(inout) :: mesh
  integer, target, intent(inout) :: space
  integer, target, intent(inout) :: constraints
  integer, intent(out) :: status
  type(argument), target :: context_, path_, mesh_, space_, constraints_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  call lend_string(path_, path)
  call require_free_handle(code)
  if (is_given(c_loc(mesh))) call lend_new_handle(mesh_)
  call require_free_handle(code)
  if (is_given(c_loc(space))) call lend_new_handle(space_)
  call require_free_handle(code)
  if (is_given(c_loc(constraints))) call lend_new_handle(constraints_)
  if (code == ENSMAP_OK) code = c_model_read(context_%at, path_%at, mesh_%at, space_%at, constraints_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(mesh))) call take_old_handle(mesh_, mesh, 'mesh', code)
    if (is_given(c_loc(space))) call take_old_handle(space_, space, 'space', code)
    if (is_given(c_loc(constraints))) call take_old_handle(constraints_, constraints, 'constraints', code)
  end if
  call conclude('ensmap_model_read', code, status)
end subroutine

!> Reads a mesh: Gmsh 2.2 or 4.1 (ASCII or binary), EX, or the mesh of a model file.
recursive subroutine ens_mesh_read(context, path, periodic, mesh, status)
  use ensmap77_support
  implicit none
  interface
    function c_mesh_read(context, path, periodic, mesh) result(code) bind(c,name="ensmap_mesh_read")
      import
      type(c_ptr), value :: context, path, mesh
      integer(c_int64_t), value :: periodic
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  character(*), intent(in) :: path
  integer, intent(in) :: periodic
  integer, target, intent(inout) :: mesh
  integer, intent(out) :: status
  type(argument), target :: context_, path_, mesh_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  call lend_string(path_, path)
  call require_free_handle(code)
  call lend_new_handle(mesh_)
  if (code == ENSMAP_OK) code = c_mesh_read(context_%at, path_%at, wide(periodic), mesh_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(mesh_, mesh, 'mesh', code)
  end if
  call conclude('ensmap_mesh_read', code, status)
end subroutine

!> Tells a file's format from how it starts, or failing that from its name.
recursive subroutine ens_file_get_format(context, path, format, status)
  use ensmap77_support
  implicit none
  interface
    function c_file_get_format(context, path, format) result(code) bind(c,name="ensmap_file_get_format")
      import
      type(c_ptr), value :: context, path, format
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  character(*), intent(in) :: path
  integer, target, intent(inout) :: format
  integer, intent(out) :: status
  type(argument), target :: context_, path_, format_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  call lend_string(path_, path)
  call lend_option(format_)
  if (code == ENSMAP_OK) code = c_file_get_format(context_%at, path_%at, format_%at)
  if (code == ENSMAP_OK) then
    call take_option(format_, format)
  end if
  call conclude('ensmap_file_get_format', code, status)
end subroutine

!> Starts an empty plot.
recursive subroutine ens_plot_create(context, plot, status)
  use ensmap77_support
  implicit none
  interface
    function c_plot_create(context, plot) result(code) bind(c,name="ensmap_plot_create")
      import
      type(c_ptr), value :: context, plot
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  integer, target, intent(inout) :: plot
  integer, intent(out) :: status
  type(argument), target :: context_, plot_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  call require_free_handle(code)
  call lend_new_handle(plot_)
  if (code == ENSMAP_OK) code = c_plot_create(context_%at, plot_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(plot_, plot, 'plot', code)
  end if
  call conclude('ensmap_plot_create', code, status)
end subroutine

!> Releases a plot.
recursive subroutine ens_plot_destroy(plot, status)
  use ensmap77_support
  implicit none
  interface
    function c_plot_destroy(plot) result(code) bind(c,name="ensmap_plot_destroy")
      import
      type(c_ptr), value :: plot
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(inout) :: plot
  integer, intent(out) :: status
  type(argument), target :: plot_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(plot_, plot, 'plot', code)
  if (code == ENSMAP_OK) code = c_plot_destroy(plot_%at)
  if (code == ENSMAP_OK) then
    call forget_handle(plot)
  end if
  call conclude('ensmap_plot_destroy', code, status)
end subroutine

!> Sets the direction from which the panels that follow see space; z points up.
recursive subroutine ens_plot_set_view(plot, azimuth, elevation, status)
  use ensmap77_support
  implicit none
  interface
    function c_plot_set_view(plot, azimuth, elevation) result(code) bind(c,name="ensmap_plot_set_view")
      import
      type(c_ptr), value :: plot
      real(c_double), value :: azimuth, elevation
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: plot
  real(c_double), intent(in) :: azimuth
  real(c_double), intent(in) :: elevation
  integer, intent(out) :: status
  type(argument), target :: plot_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(plot_, plot, 'plot', code)
  if (code == ENSMAP_OK) code = c_plot_set_view(plot_%at, azimuth, elevation)
  call conclude('ensmap_plot_set_view', code, status)
end subroutine

!> Adds a panel with one component of a field: its graph over a line, or else its contours in colour over
!! the mesh.
recursive subroutine ens_plot_add_field(plot, field, component, title, status)
  use ensmap77_support
  implicit none
  interface
    function c_plot_add_field(plot, field, component, title) result(code) &
        bind(c,name="ensmap_plot_add_field")
      import
      type(c_ptr), value :: plot, field, title
      integer(c_int64_t), value :: component
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: plot
  integer, target, intent(in) :: field
  integer, intent(in) :: component
  character(*), intent(in) :: title
  integer, intent(out) :: status
  type(argument), target :: plot_, field_, title_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(plot_, plot, 'plot', code)
  call lend_old_handle(field_, field, 'field', code)
  call lend_optional_string(title_, title)
  if (code == ENSMAP_OK) code = c_plot_add_field(plot_%at, field_%at, wide(component), title_%at)
  call conclude('ensmap_plot_add_field', code, status)
end subroutine

!> Adds a panel with the curve, surface or solid whose Cartesian coordinates are a field's components.
recursive subroutine ens_plot_add_shape(plot, field, title, status)
  use ensmap77_support
  implicit none
  interface
    function c_plot_add_shape(plot, field, title) result(code) bind(c,name="ensmap_plot_add_shape")
      import
      type(c_ptr), value :: plot, field, title
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: plot
  integer, target, intent(in) :: field
  character(*), intent(in) :: title
  integer, intent(out) :: status
  type(argument), target :: plot_, field_, title_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(plot_, plot, 'plot', code)
  call lend_old_handle(field_, field, 'field', code)
  call lend_optional_string(title_, title)
  if (code == ENSMAP_OK) code = c_plot_add_shape(plot_%at, field_%at, title_%at)
  call conclude('ensmap_plot_add_shape', code, status)
end subroutine

!> Adds a panel with the mesh of a space, coloured by each element's degree.
recursive subroutine ens_plot_add_space(plot, space, title, status)
  use ensmap77_support
  implicit none
  interface
    function c_plot_add_space(plot, space, title) result(code) bind(c,name="ensmap_plot_add_space")
      import
      type(c_ptr), value :: plot, space, title
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: plot
  integer, target, intent(in) :: space
  character(*), intent(in) :: title
  integer, intent(out) :: status
  type(argument), target :: plot_, space_, title_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(plot_, plot, 'plot', code)
  call lend_old_handle(space_, space, 'space', code)
  call lend_optional_string(title_, title)
  if (code == ENSMAP_OK) code = c_plot_add_space(plot_%at, space_%at, title_%at)
  call conclude('ensmap_plot_add_space', code, status)
end subroutine

!> Adds ensemble basis functions: over a line one panel with all their graphs, or else a panel for each.
recursive subroutine ens_plot_add_basis_functions(plot, map, n_parameters, parameters, title, status)
  use ensmap77_support
  implicit none
  interface
    function c_plot_add_basis_functions(plot, map, n_parameters, parameters, title) result(code) &
        bind(c,name="ensmap_plot_add_basis_functions")
      import
      type(c_ptr), value :: plot, map, parameters, title
      integer(c_int64_t), value :: n_parameters
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: plot
  integer, target, intent(in) :: map
  integer, intent(in) :: n_parameters
  integer, target, intent(in) :: parameters(*)
  character(*), intent(in) :: title
  integer, intent(out) :: status
  type(argument), target :: plot_, map_, parameters_, title_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(plot_, plot, 'plot', code)
  call lend_old_handle(map_, map, 'map', code)
  call lend_integers(parameters_, parameters, wide(n_parameters), code)
  call lend_optional_string(title_, title)
  if (code == ENSMAP_OK) code = c_plot_add_basis_functions(plot_%at, map_%at, wide(n_parameters), &
      parameters_%at, title_%at)
  call conclude('ensmap_plot_add_basis_functions', code, status)
end subroutine

!> Adds a panel that shows where ν is not zero; a small map shows its entries.
recursive subroutine ens_plot_add_sparsity(plot, map, title, status)
  use ensmap77_support
  implicit none
  interface
    function c_plot_add_sparsity(plot, map, title) result(code) bind(c,name="ensmap_plot_add_sparsity")
      import
      type(c_ptr), value :: plot, map, title
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: plot
  integer, target, intent(in) :: map
  character(*), intent(in) :: title
  integer, intent(out) :: status
  type(argument), target :: plot_, map_, title_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(plot_, plot, 'plot', code)
  call lend_old_handle(map_, map, 'map', code)
  call lend_optional_string(title_, title)
  if (code == ENSMAP_OK) code = c_plot_add_sparsity(plot_%at, map_%at, title_%at)
  call conclude('ensmap_plot_add_sparsity', code, status)
end subroutine

!> Marks points, such as the data of a fit, in the last panel.
recursive subroutine ens_plot_add_points(plot, dimension, n_positions, positions, status)
  use ensmap77_support
  implicit none
  interface
    function c_plot_add_points(plot, dimension, n_positions, positions) result(code) &
        bind(c,name="ensmap_plot_add_points")
      import
      type(c_ptr), value :: plot, positions
      integer(c_int64_t), value :: dimension, n_positions
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: plot
  integer, intent(in) :: dimension
  integer, intent(in) :: n_positions
  real(c_double), target, intent(in) :: positions(*)
  integer, intent(out) :: status
  type(argument), target :: plot_, positions_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(plot_, plot, 'plot', code)
  call lend_reals(positions_, positions, wide(n_positions))
  if (code == ENSMAP_OK) code = c_plot_add_points(plot_%at, wide(dimension), wide(n_positions), &
      positions_%at)
  call conclude('ensmap_plot_add_points', code, status)
end subroutine

!> Writes a plot as SVG.
recursive subroutine ens_plot_write_svg(plot, path, status)
  use ensmap77_support
  implicit none
  interface
    function c_plot_write_svg(plot, path) result(code) bind(c,name="ensmap_plot_write_svg")
      import
      type(c_ptr), value :: plot, path
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: plot
  character(*), intent(in) :: path
  integer, intent(out) :: status
  type(argument), target :: plot_, path_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(plot_, plot, 'plot', code)
  call lend_string(path_, path)
  if (code == ENSMAP_OK) code = c_plot_write_svg(plot_%at, path_%at)
  call conclude('ensmap_plot_write_svg', code, status)
end subroutine

!> Loads a plugin from a file, or all the plugins in a folder.
recursive subroutine ens_context_load_plugin(context, path, status)
  use ensmap77_support
  implicit none
  interface
    function c_context_load_plugin(context, path) result(code) bind(c,name="ensmap_context_load_plugin")
      import
      type(c_ptr), value :: context, path
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  character(*), intent(in) :: path
  integer, intent(out) :: status
  type(argument), target :: context_, path_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  call lend_string(path_, path)
  if (code == ENSMAP_OK) code = c_context_load_plugin(context_%at, path_%at)
  call conclude('ensmap_context_load_plugin', code, status)
end subroutine

!> How many families and defined tables a context has.
recursive subroutine ens_context_get_family_count(context, n_families, status)
  use ensmap77_support
  implicit none
  interface
    function c_context_get_family_count(context, n_families) result(code) &
        bind(c,name="ensmap_context_get_family_count")
      import
      type(c_ptr), value :: context, n_families
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  integer, target, intent(inout) :: n_families
  integer, intent(out) :: status
  type(argument), target :: context_, n_families_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  call lend_integer(n_families_)
  if (code == ENSMAP_OK) code = c_context_get_family_count(context_%at, n_families_%at)
  if (code == ENSMAP_OK) then
    call take_integer(n_families_, n_families, code)
  end if
  call conclude('ensmap_context_get_family_count', code, status)
end subroutine

!> Describes a family or defined table.
recursive subroutine ens_context_get_family(context, family, item, text, length, status)
  use ensmap77_support
  implicit none
  interface
    function c_context_get_family(context, family, item, capacity, text, length) result(code) &
        bind(c,name="ensmap_context_get_family")
      import
      type(c_ptr), value :: context, text, length
      integer(c_int64_t), value :: family, capacity
      integer(c_int32_t), value :: item
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  integer, intent(in) :: family
  integer, intent(in) :: item
  character(*), intent(inout) :: text
  integer, intent(inout) :: length
  integer, intent(out) :: status
  type(argument), target :: context_, text_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  text_%size = 0
  if (code == ENSMAP_OK) code = c_context_get_family(context_%at, wide(family), option(item), text_%size, &
      text_%at, c_loc(text_%integer))
  call lend_text(text_)
  if (code == ENSMAP_OK) code = c_context_get_family(context_%at, wide(family), option(item), text_%size, &
      text_%at, c_loc(text_%integer))
  if (code == ENSMAP_OK) then
    call take_old_text(text_, text, length, code)
  end if
  call conclude('ensmap_context_get_family', code, status)
end subroutine

!> Horner's rule, with derivatives.
recursive subroutine ens_polynomial_horner(n_coefficients, coefficients, derivatives, n_points, points, &
    n_values, values, status)
  use ensmap77_support
  implicit none
  interface
    function c_polynomial_horner(n_coefficients, coefficients, derivatives, n_points, points, n_values, &
        values) result(code) bind(c,name="ensmap_polynomial_horner")
      import
      integer(c_int64_t), value :: n_coefficients, derivatives, n_points, n_values
      type(c_ptr), value :: coefficients, points, values
      integer(c_int32_t) :: code
    end function
  end interface
  integer, intent(in) :: n_coefficients
  real(c_double), target, intent(in) :: coefficients(*)
  integer, intent(in) :: derivatives
  integer, intent(in) :: n_points
  real(c_double), target, intent(in) :: points(*)
  integer, intent(in) :: n_values
  real(c_double), target, intent(inout) :: values(*)
  integer, intent(out) :: status
  type(argument), target :: coefficients_, points_, values_
  integer :: code
  code = ENSMAP_OK
  call lend_reals(coefficients_, coefficients, wide(n_coefficients))
  call lend_reals(points_, points, wide(n_points))
  call lend_reals(values_, values, wide(n_values))
  if (code == ENSMAP_OK) code = c_polynomial_horner(wide(n_coefficients), coefficients_%at, &
      wide(derivatives), wide(n_points), points_%at, wide(n_values), values_%at)
  call conclude('ensmap_polynomial_horner', code, status)
end subroutine

!> The same results by the algorithm of Shaw and Traub, whose multiplications grow with the degree alone,
!! however many derivatives are wanted.
recursive subroutine ens_polynomial_shaw_traub(n_coefficients, coefficients, derivatives, n_points, &
    points, n_values, values, status)
  use ensmap77_support
  implicit none
  interface
    function c_polynomial_shaw_traub(n_coefficients, coefficients, derivatives, n_points, points, &
        n_values, values) result(code) bind(c,name="ensmap_polynomial_shaw_traub")
      import
      integer(c_int64_t), value :: n_coefficients, derivatives, n_points, n_values
      type(c_ptr), value :: coefficients, points, values
      integer(c_int32_t) :: code
    end function
  end interface
  integer, intent(in) :: n_coefficients
  real(c_double), target, intent(in) :: coefficients(*)
  integer, intent(in) :: derivatives
  integer, intent(in) :: n_points
  real(c_double), target, intent(in) :: points(*)
  integer, intent(in) :: n_values
  real(c_double), target, intent(inout) :: values(*)
  integer, intent(out) :: status
  type(argument), target :: coefficients_, points_, values_
  integer :: code
  code = ENSMAP_OK
  call lend_reals(coefficients_, coefficients, wide(n_coefficients))
  call lend_reals(points_, points, wide(n_points))
  call lend_reals(values_, values, wide(n_values))
  if (code == ENSMAP_OK) code = c_polynomial_shaw_traub(wide(n_coefficients), coefficients_%at, &
      wide(derivatives), wide(n_points), points_%at, wide(n_values), values_%at)
  call conclude('ensmap_polynomial_shaw_traub', code, status)
end subroutine

!> Clenshaw's sum of a series, with derivatives by Smith's extension.
recursive subroutine ens_polynomial_clenshaw(series, n_recurrence, recurrence, n_coefficients, &
    coefficients, derivatives, n_points, points, n_values, values, status)
  use ensmap77_support
  implicit none
  interface
    function c_polynomial_clenshaw(series, n_recurrence, recurrence, n_coefficients, coefficients, &
        derivatives, n_points, points, n_values, values) result(code) &
        bind(c,name="ensmap_polynomial_clenshaw")
      import
      integer(c_int32_t), value :: series
      integer(c_int64_t), value :: n_recurrence, n_coefficients, derivatives, n_points, n_values
      type(c_ptr), value :: recurrence, coefficients, points, values
      integer(c_int32_t) :: code
    end function
  end interface
  integer, intent(in) :: series
  integer, intent(in) :: n_recurrence
  real(c_double), target, intent(in) :: recurrence(*)
  integer, intent(in) :: n_coefficients
  real(c_double), target, intent(in) :: coefficients(*)
  integer, intent(in) :: derivatives
  integer, intent(in) :: n_points
  real(c_double), target, intent(in) :: points(*)
  integer, intent(in) :: n_values
  real(c_double), target, intent(inout) :: values(*)
  integer, intent(out) :: status
  type(argument), target :: recurrence_, coefficients_, points_, values_
  integer :: code
  code = ENSMAP_OK
  if (is_given(c_loc(recurrence(1)))) call lend_reals(recurrence_, recurrence, wide(n_recurrence))
  call lend_reals(coefficients_, coefficients, wide(n_coefficients))
  call lend_reals(points_, points, wide(n_points))
  call lend_reals(values_, values, wide(n_values))
  if (code == ENSMAP_OK) code = c_polynomial_clenshaw(option(series), wide(n_recurrence), recurrence_%at, &
      wide(n_coefficients), coefficients_%at, wide(derivatives), wide(n_points), points_%at, &
      wide(n_values), values_%at)
  call conclude('ensmap_polynomial_clenshaw', code, status)
end subroutine

!> The product leading (x - r_0) (x - r_1) ..., with derivatives.
recursive subroutine ens_polynomial_root_product(leading, n_roots, roots, derivatives, n_points, points, &
    n_values, values, status)
  use ensmap77_support
  implicit none
  interface
    function c_polynomial_root_product(leading, n_roots, roots, derivatives, n_points, points, n_values, &
        values) result(code) bind(c,name="ensmap_polynomial_root_product")
      import
      real(c_double), value :: leading
      integer(c_int64_t), value :: n_roots, derivatives, n_points, n_values
      type(c_ptr), value :: roots, points, values
      integer(c_int32_t) :: code
    end function
  end interface
  real(c_double), intent(in) :: leading
  integer, intent(in) :: n_roots
  real(c_double), target, intent(in) :: roots(*)
  integer, intent(in) :: derivatives
  integer, intent(in) :: n_points
  real(c_double), target, intent(in) :: points(*)
  integer, intent(in) :: n_values
  real(c_double), target, intent(inout) :: values(*)
  integer, intent(out) :: status
  type(argument), target :: roots_, points_, values_
  integer :: code
  code = ENSMAP_OK
  call lend_reals(roots_, roots, wide(n_roots))
  call lend_reals(points_, points, wide(n_points))
  call lend_reals(values_, values, wide(n_values))
  if (code == ENSMAP_OK) code = c_polynomial_root_product(leading, wide(n_roots), roots_%at, &
      wide(derivatives), wide(n_points), points_%at, wide(n_values), values_%at)
  call conclude('ensmap_polynomial_root_product', code, status)
end subroutine

!> Rearranges a polynomial of degree P, in the manner of Knuth and Eve, so that
!! ensmap_polynomial_preprocessed() needs ⌊P/2⌋ + 2 multiplications and P + 1 additions.
recursive subroutine ens_polynomial_preprocess(n_coefficients, coefficients, n_preprocessed, preprocessed, &
    status)
  use ensmap77_support
  implicit none
  interface
    function c_polynomial_preprocess(n_coefficients, coefficients, n_preprocessed, preprocessed) &
        result(code) bind(c,name="ensmap_polynomial_preprocess")
      import
      integer(c_int64_t), value :: n_coefficients, n_preprocessed
      type(c_ptr), value :: coefficients, preprocessed
      integer(c_int32_t) :: code
    end function
  end interface
  integer, intent(in) :: n_coefficients
  real(c_double), target, intent(in) :: coefficients(*)
  integer, intent(in) :: n_preprocessed
  real(c_double), target, intent(inout) :: preprocessed(*)
  integer, intent(out) :: status
  type(argument), target :: coefficients_, preprocessed_
  integer :: code
  code = ENSMAP_OK
  call lend_reals(coefficients_, coefficients, wide(n_coefficients))
  call lend_reals(preprocessed_, preprocessed, wide(n_preprocessed))
  if (code == ENSMAP_OK) code = c_polynomial_preprocess(wide(n_coefficients), coefficients_%at, &
      wide(n_preprocessed), preprocessed_%at)
  call conclude('ensmap_polynomial_preprocess', code, status)
end subroutine

!> Evaluates what ensmap_polynomial_preprocess() made.
recursive subroutine ens_polynomial_preprocessed(n_preprocessed, preprocessed, n_points, points, n_values, &
    values, status)
  use ensmap77_support
  implicit none
  interface
    function c_polynomial_preprocessed(n_preprocessed, preprocessed, n_points, points, n_values, values) &
        result(code) bind(c,name="ensmap_polynomial_preprocessed")
      import
      integer(c_int64_t), value :: n_preprocessed, n_points, n_values
      type(c_ptr), value :: preprocessed, points, values
      integer(c_int32_t) :: code
    end function
  end interface
  integer, intent(in) :: n_preprocessed
  real(c_double), target, intent(in) :: preprocessed(*)
  integer, intent(in) :: n_points
  real(c_double), target, intent(in) :: points(*)
  integer, intent(in) :: n_values
  real(c_double), target, intent(inout) :: values(*)
  integer, intent(out) :: status
  type(argument), target :: preprocessed_, points_, values_
  integer :: code
  code = ENSMAP_OK
  call lend_reals(preprocessed_, preprocessed, wide(n_preprocessed))
  call lend_reals(points_, points, wide(n_points))
  call lend_reals(values_, values, wide(n_values))
  if (code == ENSMAP_OK) code = c_polynomial_preprocessed(wide(n_preprocessed), preprocessed_%at, &
      wide(n_points), points_%at, wide(n_values), values_%at)
  call conclude('ensmap_polynomial_preprocessed', code, status)
end subroutine

!> Values at start, start + step, start + 2 step, ... by forward differences: one addition for each degree
!! and point.
recursive subroutine ens_polynomial_forward_differences(n_coefficients, coefficients, start, step, &
    n_values, values, status)
  use ensmap77_support
  implicit none
  interface
    function c_polynomial_forward_differences(n_coefficients, coefficients, start, step, n_values, values) &
        result(code) bind(c,name="ensmap_polynomial_forward_differences")
      import
      integer(c_int64_t), value :: n_coefficients, n_values
      type(c_ptr), value :: coefficients, values
      real(c_double), value :: start, step
      integer(c_int32_t) :: code
    end function
  end interface
  integer, intent(in) :: n_coefficients
  real(c_double), target, intent(in) :: coefficients(*)
  real(c_double), intent(in) :: start
  real(c_double), intent(in) :: step
  integer, intent(in) :: n_values
  real(c_double), target, intent(inout) :: values(*)
  integer, intent(out) :: status
  type(argument), target :: coefficients_, values_
  integer :: code
  code = ENSMAP_OK
  call lend_reals(coefficients_, coefficients, wide(n_coefficients))
  call lend_reals(values_, values, wide(n_values))
  if (code == ENSMAP_OK) code = c_polynomial_forward_differences(wide(n_coefficients), coefficients_%at, &
      start, step, wide(n_values), values_%at)
  call conclude('ensmap_polynomial_forward_differences', code, status)
end subroutine

!> A polynomial in several variables, or one of its partial derivatives, by Horner's rule in each variable
!! in turn.
recursive subroutine ens_polynomial_nested(n_degrees, degrees, n_coefficients, coefficients, &
    n_derivatives, derivatives, n_points, points, n_values, values, status)
  use ensmap77_support
  implicit none
  interface
    function c_polynomial_nested(n_degrees, degrees, n_coefficients, coefficients, n_derivatives, &
        derivatives, n_points, points, n_values, values) result(code) &
        bind(c,name="ensmap_polynomial_nested")
      import
      integer(c_int64_t), value :: n_degrees, n_coefficients, n_derivatives, n_points, n_values
      type(c_ptr), value :: degrees, coefficients, derivatives, points, values
      integer(c_int32_t) :: code
    end function
  end interface
  integer, intent(in) :: n_degrees
  integer, target, intent(in) :: degrees(*)
  integer, intent(in) :: n_coefficients
  real(c_double), target, intent(in) :: coefficients(*)
  integer, intent(in) :: n_derivatives
  integer, target, intent(in) :: derivatives(*)
  integer, intent(in) :: n_points
  real(c_double), target, intent(in) :: points(*)
  integer, intent(in) :: n_values
  real(c_double), target, intent(inout) :: values(*)
  integer, intent(out) :: status
  type(argument), target :: degrees_, coefficients_, derivatives_, points_, values_
  integer :: code
  code = ENSMAP_OK
  call lend_integers(degrees_, degrees, wide(n_degrees), code)
  call lend_reals(coefficients_, coefficients, wide(n_coefficients))
  if (is_given(c_loc(derivatives(1)))) call lend_integers(derivatives_, derivatives, wide(n_derivatives), &
      code)
  call lend_reals(points_, points, wide(n_points))
  call lend_reals(values_, values, wide(n_values))
  if (code == ENSMAP_OK) code = c_polynomial_nested(wide(n_degrees), degrees_%at, wide(n_coefficients), &
      coefficients_%at, wide(n_derivatives), derivatives_%at, wide(n_points), points_%at, wide(n_values), &
      values_%at)
  call conclude('ensmap_polynomial_nested', code, status)
end subroutine

!> The condition number of a form on an interval, as Gautschi defines it: ‖M‖ ‖M⁻¹‖, where M takes
!! coefficients (measured by the largest) to their polynomial (measured by its largest value there).
recursive subroutine ens_polynomial_form_condition(series, n_recurrence, recurrence, degree, lower, upper, &
    condition, status)
  use ensmap77_support
  implicit none
  interface
    function c_polynomial_form_condition(series, n_recurrence, recurrence, degree, lower, upper, &
        condition) result(code) bind(c,name="ensmap_polynomial_form_condition")
      import
      integer(c_int32_t), value :: series
      integer(c_int64_t), value :: n_recurrence, degree
      type(c_ptr), value :: recurrence, condition
      real(c_double), value :: lower, upper
      integer(c_int32_t) :: code
    end function
  end interface
  integer, intent(in) :: series
  integer, intent(in) :: n_recurrence
  real(c_double), target, intent(in) :: recurrence(*)
  integer, intent(in) :: degree
  real(c_double), intent(in) :: lower
  real(c_double), intent(in) :: upper
  real(c_double), target, intent(inout) :: condition
  integer, intent(out) :: status
  type(argument), target :: recurrence_, condition_
  integer :: code
  code = ENSMAP_OK
  if (is_given(c_loc(recurrence(1)))) call lend_reals(recurrence_, recurrence, wide(n_recurrence))
  call lend_real(condition_, condition)
  if (code == ENSMAP_OK) code = c_polynomial_form_condition(option(series), wide(n_recurrence), &
      recurrence_%at, wide(degree), lower, upper, condition_%at)
  call conclude('ensmap_polynomial_form_condition', code, status)
end subroutine

!> The condition number of one polynomial's value in a form: Σ |coefficient q(x)| / |value|, by which a
!! relative error in the coefficients can grow.
recursive subroutine ens_polynomial_value_condition(series, n_recurrence, recurrence, n_coefficients, &
    coefficients, n_points, points, n_conditions, conditions, status)
  use ensmap77_support
  implicit none
  interface
    function c_polynomial_value_condition(series, n_recurrence, recurrence, n_coefficients, coefficients, &
        n_points, points, n_conditions, conditions) result(code) &
        bind(c,name="ensmap_polynomial_value_condition")
      import
      integer(c_int32_t), value :: series
      integer(c_int64_t), value :: n_recurrence, n_coefficients, n_points, n_conditions
      type(c_ptr), value :: recurrence, coefficients, points, conditions
      integer(c_int32_t) :: code
    end function
  end interface
  integer, intent(in) :: series
  integer, intent(in) :: n_recurrence
  real(c_double), target, intent(in) :: recurrence(*)
  integer, intent(in) :: n_coefficients
  real(c_double), target, intent(in) :: coefficients(*)
  integer, intent(in) :: n_points
  real(c_double), target, intent(in) :: points(*)
  integer, intent(in) :: n_conditions
  real(c_double), target, intent(inout) :: conditions(*)
  integer, intent(out) :: status
  type(argument), target :: recurrence_, coefficients_, points_, conditions_
  integer :: code
  code = ENSMAP_OK
  if (is_given(c_loc(recurrence(1)))) call lend_reals(recurrence_, recurrence, wide(n_recurrence))
  call lend_reals(coefficients_, coefficients, wide(n_coefficients))
  call lend_reals(points_, points, wide(n_points))
  call lend_reals(conditions_, conditions, wide(n_conditions))
  if (code == ENSMAP_OK) code = c_polynomial_value_condition(option(series), wide(n_recurrence), &
      recurrence_%at, wide(n_coefficients), coefficients_%at, wide(n_points), points_%at, &
      wide(n_conditions), conditions_%at)
  call conclude('ensmap_polynomial_value_condition', code, status)
end subroutine

!> Starts a C0 space on a mesh, and finishes that mesh.
recursive subroutine ens_space_create(mesh, use, components, space, status)
  use ensmap77_support
  implicit none
  interface
    function c_space_create(mesh, use, components, space) result(code) bind(c,name="ensmap_space_create")
      import
      type(c_ptr), value :: mesh, use, space
      integer(c_int64_t), value :: components
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: mesh
  character(*), intent(in) :: use
  integer, intent(in) :: components
  integer, target, intent(inout) :: space
  integer, intent(out) :: status
  type(argument), target :: mesh_, use_, space_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(mesh_, mesh, 'mesh', code)
  call lend_optional_string(use_, use)
  call require_free_handle(code)
  call lend_new_handle(space_)
  if (code == ENSMAP_OK) code = c_space_create(mesh_%at, use_%at, wide(components), space_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(space_, space, 'space', code)
  end if
  call conclude('ensmap_space_create', code, status)
end subroutine

!> Releases a space.
recursive subroutine ens_space_destroy(space, status)
  use ensmap77_support
  implicit none
  interface
    function c_space_destroy(space) result(code) bind(c,name="ensmap_space_destroy")
      import
      type(c_ptr), value :: space
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(inout) :: space
  integer, intent(out) :: status
  type(argument), target :: space_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(space_, space, 'space', code)
  if (code == ENSMAP_OK) code = c_space_destroy(space_%at)
  if (code == ENSMAP_OK) then
    call forget_handle(space)
  end if
  call conclude('ensmap_space_destroy', code, status)
end subroutine

!> Gives some elements, of any shapes, the basis of a name, in place of the one they had.
recursive subroutine ens_space_set_bases(space, use, n_elements, elements, status)
  use ensmap77_support
  implicit none
  interface
    function c_space_set_bases(space, use, n_elements, elements) result(code) &
        bind(c,name="ensmap_space_set_bases")
      import
      type(c_ptr), value :: space, use, elements
      integer(c_int64_t), value :: n_elements
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: space
  character(*), intent(in) :: use
  integer, intent(in) :: n_elements
  integer, target, intent(in) :: elements(*)
  integer, intent(out) :: status
  type(argument), target :: space_, use_, elements_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(space_, space, 'space', code)
  call lend_string(use_, use)
  call lend_integers(elements_, elements, wide(n_elements), code)
  if (code == ENSMAP_OK) code = c_space_set_bases(space_%at, use_%at, wide(n_elements), elements_%at)
  call conclude('ensmap_space_set_bases', code, status)
end subroutine

!> Gives a group of elements the basis of a name, in place of the one they had.
recursive subroutine ens_space_set_group_bases(space, use, group, status)
  use ensmap77_support
  implicit none
  interface
    function c_space_set_group_bases(space, use, group) result(code) &
        bind(c,name="ensmap_space_set_group_bases")
      import
      type(c_ptr), value :: space, use, group
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: space
  character(*), intent(in) :: use
  character(*), intent(in) :: group
  integer, intent(out) :: status
  type(argument), target :: space_, use_, group_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(space_, space, 'space', code)
  call lend_string(use_, use)
  call lend_string(group_, group)
  if (code == ENSMAP_OK) code = c_space_set_group_bases(space_%at, use_%at, group_%at)
  call conclude('ensmap_space_set_group_bases', code, status)
end subroutine

!> Gives some elements a basis that the caller holds, in place of the one they had.
recursive subroutine ens_space_set_bases_by_handle(space, basis, n_elements, elements, status)
  use ensmap77_support
  implicit none
  interface
    function c_space_set_bases_by_handle(space, basis, n_elements, elements) result(code) &
        bind(c,name="ensmap_space_set_bases_by_handle")
      import
      type(c_ptr), value :: space, basis, elements
      integer(c_int64_t), value :: n_elements
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: space
  integer, target, intent(in) :: basis
  integer, intent(in) :: n_elements
  integer, target, intent(in) :: elements(*)
  integer, intent(out) :: status
  type(argument), target :: space_, basis_, elements_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(space_, space, 'space', code)
  call lend_old_handle(basis_, basis, 'basis', code)
  call lend_integers(elements_, elements, wide(n_elements), code)
  if (code == ENSMAP_OK) code = c_space_set_bases_by_handle(space_%at, basis_%at, wide(n_elements), &
      elements_%at)
  call conclude('ensmap_space_set_bases_by_handle', code, status)
end subroutine

!> Sets the continuity in a group, or on every interface that no other rule covers.
recursive subroutine ens_space_set_continuity(space, group, order, coordinates, bias, tension, status)
  use ensmap77_support
  implicit none
  interface
    function c_space_set_continuity(space, group, order, coordinates, bias, tension) result(code) &
        bind(c,name="ensmap_space_set_continuity")
      import
      type(c_ptr), value :: space, group
      integer(c_int64_t), value :: order
      integer(c_int32_t), value :: coordinates
      real(c_double), value :: bias, tension
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: space
  character(*), intent(in) :: group
  integer, intent(in) :: order
  integer, intent(in) :: coordinates
  real(c_double), intent(in) :: bias
  real(c_double), intent(in) :: tension
  integer, intent(out) :: status
  type(argument), target :: space_, group_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(space_, space, 'space', code)
  call lend_optional_string(group_, group)
  if (code == ENSMAP_OK) code = c_space_set_continuity(space_%at, group_%at, wide(order), &
      option(coordinates), bias, tension)
  call conclude('ensmap_space_set_continuity', code, status)
end subroutine

!> Sets the continuity between pairs of elements, as ensmap_space_set_continuity() does in a group.
recursive subroutine ens_space_set_continuity_between(space, n_elements, elements, order, coordinates, &
    bias, tension, status)
  use ensmap77_support
  implicit none
  interface
    function c_space_set_continuity_between(space, n_elements, elements, order, coordinates, bias, &
        tension) result(code) bind(c,name="ensmap_space_set_continuity_between")
      import
      type(c_ptr), value :: space, elements
      integer(c_int64_t), value :: n_elements, order
      integer(c_int32_t), value :: coordinates
      real(c_double), value :: bias, tension
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: space
  integer, intent(in) :: n_elements
  integer, target, intent(in) :: elements(*)
  integer, intent(in) :: order
  integer, intent(in) :: coordinates
  real(c_double), intent(in) :: bias
  real(c_double), intent(in) :: tension
  integer, intent(out) :: status
  type(argument), target :: space_, elements_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(space_, space, 'space', code)
  call lend_integers(elements_, elements, wide(n_elements), code)
  if (code == ENSMAP_OK) code = c_space_set_continuity_between(space_%at, wide(n_elements), elements_%at, &
      wide(order), option(coordinates), bias, tension)
  call conclude('ensmap_space_set_continuity_between', code, status)
end subroutine

!> Finishes a space.
recursive subroutine ens_space_finish(space, status)
  use ensmap77_support
  implicit none
  interface
    function c_space_finish(space) result(code) bind(c,name="ensmap_space_finish")
      import
      type(c_ptr), value :: space
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: space
  integer, intent(out) :: status
  type(argument), target :: space_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(space_, space, 'space', code)
  if (code == ENSMAP_OK) code = c_space_finish(space_%at)
  call conclude('ensmap_space_finish', code, status)
end subroutine

!> The sizes of a space, which is finished.
recursive subroutine ens_space_get_sizes(space, n_elements, components, n_element_parameters, status)
  use ensmap77_support
  implicit none
  interface
    function c_space_get_sizes(space, n_elements, components, n_element_parameters) result(code) &
        bind(c,name="ensmap_space_get_sizes")
      import
      type(c_ptr), value :: space, n_elements, components, n_element_parameters
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: space
  integer, target, intent(inout) :: n_elements
  integer, target, intent(inout) :: components
  integer, target, intent(inout) :: n_element_parameters
  integer, intent(out) :: status
  type(argument), target :: space_, n_elements_, components_, n_element_parameters_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(space_, space, 'space', code)
  if (is_given(c_loc(n_elements))) call lend_integer(n_elements_)
  if (is_given(c_loc(components))) call lend_integer(components_)
  if (is_given(c_loc(n_element_parameters))) call lend_integer(n_element_parameters_)
  if (code == ENSMAP_OK) code = c_space_get_sizes(space_%at, n_elements_%at, components_%at, &
      n_element_parameters_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(n_elements))) call take_integer(n_elements_, n_elements, code)
    if (is_given(c_loc(components))) call take_integer(components_, components, code)
    if (is_given(c_loc(n_element_parameters))) call take_integer(n_element_parameters_, &
        n_element_parameters, code)
  end if
  call conclude('ensmap_space_get_sizes', code, status)
end subroutine

!> The range of the orders of continuity that a space asks for: that of the interfaces which no rule
!! names, and those of its rules for groups and pairs.
recursive subroutine ens_space_get_orders(space, lowest, highest, status)
  use ensmap77_support
  implicit none
  interface
    function c_space_get_orders(space, lowest, highest) result(code) &
        bind(c,name="ensmap_space_get_orders")
      import
      type(c_ptr), value :: space, lowest, highest
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: space
  integer, target, intent(inout) :: lowest
  integer, target, intent(inout) :: highest
  integer, intent(out) :: status
  type(argument), target :: space_, lowest_, highest_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(space_, space, 'space', code)
  if (is_given(c_loc(lowest))) call lend_integer(lowest_)
  if (is_given(c_loc(highest))) call lend_integer(highest_)
  if (code == ENSMAP_OK) code = c_space_get_orders(space_%at, lowest_%at, highest_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(lowest))) call take_integer(lowest_, lowest, code)
    if (is_given(c_loc(highest))) call take_integer(highest_, highest, code)
  end if
  call conclude('ensmap_space_get_orders', code, status)
end subroutine

!> Where each element's parameters start.
recursive subroutine ens_space_get_starts(space, n_starts, starts, status)
  use ensmap77_support
  implicit none
  interface
    function c_space_get_starts(space, n_starts, starts) result(code) &
        bind(c,name="ensmap_space_get_starts")
      import
      type(c_ptr), value :: space, starts
      integer(c_int64_t), value :: n_starts
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: space
  integer, intent(in) :: n_starts
  integer, target, intent(inout) :: starts(*)
  integer, intent(out) :: status
  type(argument), target :: space_, starts_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(space_, space, 'space', code)
  call lend_room(starts_, wide(n_starts), code)
  if (code == ENSMAP_OK) code = c_space_get_starts(space_%at, wide(n_starts), starts_%at)
  if (code == ENSMAP_OK) then
    call take_integers(starts_, starts, code)
  end if
  call conclude('ensmap_space_get_starts', code, status)
end subroutine

!> The basis of one element.
recursive subroutine ens_space_get_basis(space, element, basis, status)
  use ensmap77_support
  implicit none
  interface
    function c_space_get_basis(space, element, basis) result(code) bind(c,name="ensmap_space_get_basis")
      import
      type(c_ptr), value :: space, basis
      integer(c_int64_t), value :: element
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: space
  integer, intent(in) :: element
  integer, target, intent(inout) :: basis
  integer, intent(out) :: status
  type(argument), target :: space_, basis_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(space_, space, 'space', code)
  call require_free_handle(code)
  call lend_new_handle(basis_)
  if (code == ENSMAP_OK) code = c_space_get_basis(space_%at, wide(element), basis_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(basis_, basis, 'basis', code)
  end if
  call conclude('ensmap_space_get_basis', code, status)
end subroutine

!> The mesh of a space.
recursive subroutine ens_space_get_mesh(space, mesh, status)
  use ensmap77_support
  implicit none
  interface
    function c_space_get_mesh(space, mesh) result(code) bind(c,name="ensmap_space_get_mesh")
      import
      type(c_ptr), value :: space, mesh
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: space
  integer, target, intent(inout) :: mesh
  integer, intent(out) :: status
  type(argument), target :: space_, mesh_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(space_, space, 'space', code)
  call require_free_handle(code)
  call lend_new_handle(mesh_)
  if (code == ENSMAP_OK) code = c_space_get_mesh(space_%at, mesh_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(mesh_, mesh, 'mesh', code)
  end if
  call conclude('ensmap_space_get_mesh', code, status)
end subroutine

!> Saves a map, with or without a mesh.
recursive subroutine ens_map_save(map, path, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_save(map, path) result(code) bind(c,name="ensmap_map_save")
      import
      type(c_ptr), value :: map, path
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: map
  character(*), intent(in) :: path
  integer, intent(out) :: status
  type(argument), target :: map_, path_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(map_, map, 'map', code)
  call lend_string(path_, path)
  if (code == ENSMAP_OK) code = c_map_save(map_%at, path_%at)
  call conclude('ensmap_map_save', code, status)
end subroutine

!> Loads a saved map, or the map of a saved field.
recursive subroutine ens_map_load(context, path, map, status)
  use ensmap77_support
  implicit none
  interface
    function c_map_load(context, path, map) result(code) bind(c,name="ensmap_map_load")
      import
      type(c_ptr), value :: context, path, map
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  character(*), intent(in) :: path
  integer, target, intent(inout) :: map
  integer, intent(out) :: status
  type(argument), target :: context_, path_, map_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  call lend_string(path_, path)
  call require_free_handle(code)
  call lend_new_handle(map_)
  if (code == ENSMAP_OK) code = c_map_load(context_%at, path_%at, map_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(map_, map, 'map', code)
  end if
  call conclude('ensmap_map_load', code, status)
end subroutine

!> Saves a field with its map.
recursive subroutine ens_field_save(field, path, status)
  use ensmap77_support
  implicit none
  interface
    function c_field_save(field, path) result(code) bind(c,name="ensmap_field_save")
      import
      type(c_ptr), value :: field, path
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: field
  character(*), intent(in) :: path
  integer, intent(out) :: status
  type(argument), target :: field_, path_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(field_, field, 'field', code)
  call lend_string(path_, path)
  if (code == ENSMAP_OK) code = c_field_save(field_%at, path_%at)
  call conclude('ensmap_field_save', code, status)
end subroutine

!> Loads a saved field.
recursive subroutine ens_field_load(context, path, field, status)
  use ensmap77_support
  implicit none
  interface
    function c_field_load(context, path, field) result(code) bind(c,name="ensmap_field_load")
      import
      type(c_ptr), value :: context, path, field
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  character(*), intent(in) :: path
  integer, target, intent(inout) :: field
  integer, intent(out) :: status
  type(argument), target :: context_, path_, field_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  call lend_string(path_, path)
  call require_free_handle(code)
  call lend_new_handle(field_)
  if (code == ENSMAP_OK) code = c_field_load(context_%at, path_%at, field_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(field_, field, 'field', code)
  end if
  call conclude('ensmap_field_load', code, status)
end subroutine

!> Reads a table.
recursive subroutine ens_table_read(context, path, separator, decimal, table, status)
  use ensmap77_support
  implicit none
  interface
    function c_table_read(context, path, separator, decimal, table) result(code) &
        bind(c,name="ensmap_table_read")
      import
      type(c_ptr), value :: context, path, separator, decimal, table
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: context
  character(*), intent(in) :: path
  character(*), intent(in) :: separator
  character(*), intent(in) :: decimal
  integer, target, intent(inout) :: table
  integer, intent(out) :: status
  type(argument), target :: context_, path_, separator_, decimal_, table_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(context_, context, 'context', code)
  call lend_string(path_, path)
  call lend_optional_string(separator_, separator)
  call lend_optional_string(decimal_, decimal)
  call require_free_handle(code)
  call lend_new_handle(table_)
  if (code == ENSMAP_OK) code = c_table_read(context_%at, path_%at, separator_%at, decimal_%at, table_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(table_, table, 'table', code)
  end if
  call conclude('ensmap_table_read', code, status)
end subroutine

!> Releases a table.
recursive subroutine ens_table_destroy(table, status)
  use ensmap77_support
  implicit none
  interface
    function c_table_destroy(table) result(code) bind(c,name="ensmap_table_destroy")
      import
      type(c_ptr), value :: table
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(inout) :: table
  integer, intent(out) :: status
  type(argument), target :: table_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(table_, table, 'table', code)
  if (code == ENSMAP_OK) code = c_table_destroy(table_%at)
  if (code == ENSMAP_OK) then
    call forget_handle(table)
  end if
  call conclude('ensmap_table_destroy', code, status)
end subroutine

!> Makes a table of some of the rows, in their order.
recursive subroutine ens_table_select(table, rows, where, selection, status)
  use ensmap77_support
  implicit none
  interface
    function c_table_select(table, rows, where, selection) result(code) bind(c,name="ensmap_table_select")
      import
      type(c_ptr), value :: table, rows, where, selection
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: table
  character(*), intent(in) :: rows
  character(*), intent(in) :: where
  integer, target, intent(inout) :: selection
  integer, intent(out) :: status
  type(argument), target :: table_, rows_, where_, selection_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(table_, table, 'table', code)
  call lend_optional_string(rows_, rows)
  call lend_optional_string(where_, where)
  call require_free_handle(code)
  call lend_new_handle(selection_)
  if (code == ENSMAP_OK) code = c_table_select(table_%at, rows_%at, where_%at, selection_%at)
  if (code == ENSMAP_OK) then
    call take_old_handle(selection_, selection, 'table', code)
  end if
  call conclude('ensmap_table_select', code, status)
end subroutine

!> The sizes of a table.
recursive subroutine ens_table_get_sizes(table, columns, n_rows, n_columns, status)
  use ensmap77_support
  implicit none
  interface
    function c_table_get_sizes(table, columns, n_rows, n_columns) result(code) &
        bind(c,name="ensmap_table_get_sizes")
      import
      type(c_ptr), value :: table, columns, n_rows, n_columns
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: table
  character(*), intent(in) :: columns
  integer, target, intent(inout) :: n_rows
  integer, target, intent(inout) :: n_columns
  integer, intent(out) :: status
  type(argument), target :: table_, columns_, n_rows_, n_columns_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(table_, table, 'table', code)
  call lend_optional_string(columns_, columns)
  if (is_given(c_loc(n_rows))) call lend_integer(n_rows_)
  if (is_given(c_loc(n_columns))) call lend_integer(n_columns_)
  if (code == ENSMAP_OK) code = c_table_get_sizes(table_%at, columns_%at, n_rows_%at, n_columns_%at)
  if (code == ENSMAP_OK) then
    if (is_given(c_loc(n_rows))) call take_integer(n_rows_, n_rows, code)
    if (is_given(c_loc(n_columns))) call take_integer(n_columns_, n_columns, code)
  end if
  call conclude('ensmap_table_get_sizes', code, status)
end subroutine

!> Copies out the numbers of some columns.
recursive subroutine ens_table_get_values(table, columns, n_values, values, status)
  use ensmap77_support
  implicit none
  interface
    function c_table_get_values(table, columns, n_values, values) result(code) &
        bind(c,name="ensmap_table_get_values")
      import
      type(c_ptr), value :: table, columns, values
      integer(c_int64_t), value :: n_values
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: table
  character(*), intent(in) :: columns
  integer, intent(in) :: n_values
  real(c_double), target, intent(inout) :: values(*)
  integer, intent(out) :: status
  type(argument), target :: table_, columns_, values_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(table_, table, 'table', code)
  call lend_optional_string(columns_, columns)
  call lend_reals(values_, values, wide(n_values))
  if (code == ENSMAP_OK) code = c_table_get_values(table_%at, columns_%at, wide(n_values), values_%at)
  call conclude('ensmap_table_get_values', code, status)
end subroutine

!> The names that the header gives some columns, one on each line; empty if there is no header.
recursive subroutine ens_table_get_names(table, columns, text, length, status)
  use ensmap77_support
  implicit none
  interface
    function c_table_get_names(table, columns, capacity, text, length) result(code) &
        bind(c,name="ensmap_table_get_names")
      import
      type(c_ptr), value :: table, columns, text, length
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: table
  character(*), intent(in) :: columns
  character(*), intent(inout) :: text
  integer, intent(inout) :: length
  integer, intent(out) :: status
  type(argument), target :: table_, columns_, text_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(table_, table, 'table', code)
  call lend_optional_string(columns_, columns)
  text_%size = 0
  if (code == ENSMAP_OK) code = c_table_get_names(table_%at, columns_%at, text_%size, text_%at, &
      c_loc(text_%integer))
  call lend_text(text_)
  if (code == ENSMAP_OK) code = c_table_get_names(table_%at, columns_%at, text_%size, text_%at, &
      c_loc(text_%integer))
  if (code == ENSMAP_OK) then
    call take_old_text(text_, text, length, code)
  end if
  call conclude('ensmap_table_get_names', code, status)
end subroutine

!> The line of the file, counted from 1, that each row came from: for messages about a row.
recursive subroutine ens_table_get_lines(table, n_rows, lines, status)
  use ensmap77_support
  implicit none
  interface
    function c_table_get_lines(table, n_rows, lines) result(code) bind(c,name="ensmap_table_get_lines")
      import
      type(c_ptr), value :: table, lines
      integer(c_int64_t), value :: n_rows
      integer(c_int32_t) :: code
    end function
  end interface
  integer, target, intent(in) :: table
  integer, intent(in) :: n_rows
  integer, target, intent(inout) :: lines(*)
  integer, intent(out) :: status
  type(argument), target :: table_, lines_
  integer :: code
  code = ENSMAP_OK
  call lend_old_handle(table_, table, 'table', code)
  call lend_room(lines_, wide(n_rows), code)
  if (code == ENSMAP_OK) code = c_table_get_lines(table_%at, wide(n_rows), lines_%at)
  if (code == ENSMAP_OK) then
    call take_integers(lines_, lines, code)
  end if
  call conclude('ensmap_table_get_lines', code, status)
end subroutine
