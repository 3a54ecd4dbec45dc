  ! The procedures of the module ensmap whose arguments do not follow from those in C.

  !> Starts a mesh from coordinates(dimension, n_vertices).
  recursive subroutine mesh_create_shaped(context, coordinates, mesh, status)
    type(ensmap_context), intent(in) :: context
    real(c_double), target, contiguous, intent(in) :: coordinates(:, :)
    type(ensmap_mesh), target, intent(inout) :: mesh
    integer, intent(out), optional :: status
    type(argument) :: coordinates_
    integer :: code
    code = ENSMAP_OK
    call require_points(size(coordinates, 1), 'coordinates', code)
    call lend_reals(coordinates_, coordinates, size(coordinates, kind=c_int64_t))
    if (code == ENSMAP_OK) code = c_mesh_create(context%handle, wide(size(coordinates, 1)), &
                                                wide(size(coordinates, 2)), coordinates_%at, c_loc(mesh%handle))
    call conclude('ensmap_mesh_create', code, status)
  end subroutine

  !> Adds a basis family that two procedures define.
  recursive subroutine ensmap_context_add_plugin(context, name, measure, fill, status)
    type(ensmap_context), intent(in) :: context
    character(*), intent(in) :: name
    procedure(ensmap_measure_procedure) :: measure
    procedure(ensmap_fill_procedure) :: fill
    integer, intent(out), optional :: status
    call conclude('ensmap_context_add_plugin', add_family(context%handle, name, measure, fill), status)
  end subroutine
