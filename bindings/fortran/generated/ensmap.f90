! Written by bindings/generator/generate.py from the C headers. Do not edit.

!> The whole of ensmap, for Fortran 2008.
module ensmap
  use ensmap_c
  use ensmap_arguments
  use ensmap_callbacks
  implicit none
  private

  public :: ENSMAP_STRATEGY_H, ENSMAP_STRATEGY_P, ENSMAP_STRATEGY_HP, ENSMAP_PACKING_ROWS, &
      ENSMAP_PACKING_COLUMNS, ENSMAP_CONTACT_FACE, ENSMAP_CONTACT_HANGING, ENSMAP_CONTACT_PERIODIC, &
      ENSMAP_CONTACT_EDGE, ENSMAP_CONTACT_VERTEX, ENSMAP_CONTACT_COLLAPSED, ENSMAP_ROLE_PARAMETER, &
      ENSMAP_ROLE_CONSTRAINT, ENSMAP_METHOD_AUTO, ENSMAP_METHOD_LU, ENSMAP_METHOD_NORMAL_EQUATIONS, &
      ENSMAP_METHOD_QR, ENSMAP_METHOD_SVD, ENSMAP_UNDERDETERMINED_ERROR, &
      ENSMAP_UNDERDETERMINED_MINIMUM_NORM, ENSMAP_UNDERDETERMINED_ADD_PARAMETERS, &
      ENSMAP_INCONSISTENT_ERROR, ENSMAP_INCONSISTENT_LEAST_SQUARES, ENSMAP_INNER_PRODUCT_L2, &
      ENSMAP_INNER_PRODUCT_MONOMIAL, ENSMAP_EX_NODES, ENSMAP_EX_LINES, ENSMAP_EX_SURFACES, &
      ENSMAP_EX_SOLIDS, ENSMAP_EX_DATA_POINTS, ENSMAP_EX_ROLE_FIELD, ENSMAP_EX_ROLE_COORDINATE, &
      ENSMAP_EX_ROLE_ANATOMICAL, ENSMAP_EX_TYPE_REAL, ENSMAP_EX_TYPE_INTEGER, ENSMAP_EX_TYPE_TEXT, &
      ENSMAP_EX_TYPE_LOCATION, ENSMAP_INTEGRAL_MASS, ENSMAP_INTEGRAL_STIFFNESS, ENSMAP_INTEGRAL_BENDING, &
      ENSMAP_INTEGRAL_SOURCE, ENSMAP_INTEGRAL_ROBIN, ENSMAP_INTEGRAL_FLUX, ENSMAP_INTEGRAL_FLUX_VECTOR, &
      ENSMAP_LAYOUT_CSR, ENSMAP_LAYOUT_CSC, ENSMAP_LAYOUT_TRIPLETS, ENSMAP_LAYOUT_CSR_UPPER, &
      ENSMAP_LAYOUT_CSR_LOWER, ENSMAP_JOIN_SHARED, ENSMAP_JOIN_TOUCHING, ENSMAP_SYSTEM_CARTESIAN, &
      ENSMAP_SYSTEM_CYLINDRICAL, ENSMAP_SYSTEM_SPHERICAL, ENSMAP_SYSTEM_PROLATE, ENSMAP_SYSTEM_OBLATE, &
      ENSMAP_FORMAT_UNKNOWN, ENSMAP_FORMAT_MODEL, ENSMAP_FORMAT_GMSH, ENSMAP_FORMAT_EX, &
      ENSMAP_FORMAT_MATRIX_MARKET, ENSMAP_FORMAT_SAVED, ENSMAP_FAMILY_NAME, ENSMAP_FAMILY_DESCRIPTION, &
      ENSMAP_FAMILY_FILE, ENSMAP_FAMILY_TABLES, ENSMAP_SERIES_RECURRENCE, ENSMAP_SERIES_MONOMIAL, &
      ENSMAP_SERIES_LEGENDRE, ENSMAP_SERIES_CHEBYSHEV, ENSMAP_SERIES_LAGUERRE, ENSMAP_SERIES_HERMITE, &
      ENSMAP_OK, ENSMAP_ERROR_NULL, ENSMAP_ERROR_SIZE, ENSMAP_ERROR_INDEX, ENSMAP_ERROR_VALUE, &
      ENSMAP_ERROR_STATE, ENSMAP_ERROR_NAME, ENSMAP_ERROR_FILE, ENSMAP_ERROR_FORMAT, ENSMAP_ERROR_PLUGIN, &
      ENSMAP_ERROR_GEOMETRY, ENSMAP_ERROR_UNDERDETERMINED, ENSMAP_ERROR_INCONSISTENT, ENSMAP_ERROR_METHOD, &
      ENSMAP_ERROR_UNSUPPORTED, ENSMAP_ERROR_LIMIT, ENSMAP_ERROR_MEMORY, ENSMAP_ERROR_CANCELLED, &
      ENSMAP_ERROR_CALLBACK, ENSMAP_ERROR_INTERNAL, ENSMAP_SHAPE_LINE, ENSMAP_SHAPE_TRIANGLE, &
      ENSMAP_SHAPE_QUADRILATERAL, ENSMAP_SHAPE_TETRAHEDRON, ENSMAP_SHAPE_HEXAHEDRON, ENSMAP_SHAPE_WEDGE, &
      ENSMAP_SHAPE_PYRAMID, ENSMAP_COORDINATES_GLOBAL, ENSMAP_COORDINATES_ELEMENT, &
      ENSMAP_COORDINATES_ARC_LENGTH
  public :: ensmap_error_message, ensmap_context_add_plugin, ensmap_function_procedure, &
      ensmap_log_procedure, ensmap_progress_procedure, ensmap_measure_procedure, ensmap_fill_procedure

  type, public :: ensmap_adaptation
    type(c_ptr) :: handle = c_null_ptr
  end type
  type, public :: ensmap_assembler
    type(c_ptr) :: handle = c_null_ptr
  end type
  type, public :: ensmap_audit
    type(c_ptr) :: handle = c_null_ptr
  end type
  type, public :: ensmap_basis
    type(c_ptr) :: handle = c_null_ptr
  end type
  type, public :: ensmap_constraints
    type(c_ptr) :: handle = c_null_ptr
  end type
  type, public :: ensmap_context
    type(c_ptr) :: handle = c_null_ptr
  end type
  type, public :: ensmap_ex
    type(c_ptr) :: handle = c_null_ptr
  end type
  type, public :: ensmap_field
    type(c_ptr) :: handle = c_null_ptr
  end type
  type, public :: ensmap_fit
    type(c_ptr) :: handle = c_null_ptr
  end type
  type, public :: ensmap_form
    type(c_ptr) :: handle = c_null_ptr
  end type
  type, public :: ensmap_map
    type(c_ptr) :: handle = c_null_ptr
  end type
  type, public :: ensmap_mesh
    type(c_ptr) :: handle = c_null_ptr
  end type
  type, public :: ensmap_plot
    type(c_ptr) :: handle = c_null_ptr
  end type
  type, public :: ensmap_space
    type(c_ptr) :: handle = c_null_ptr
  end type
  type, public :: ensmap_table
    type(c_ptr) :: handle = c_null_ptr
  end type
  public :: ensmap_adaptation_create
  public :: ensmap_adaptation_create_from_indicators
  public :: ensmap_adaptation_destroy
  public :: ensmap_adaptation_get_space
  public :: ensmap_adaptation_get_parents
  public :: ensmap_adaptation_transfer_constraints
  public :: ensmap_adaptation_transfer_field
  public :: ensmap_form_estimate_error
  public :: ensmap_form_solve_adaptively
  public :: ensmap_assembler_create
  public :: ensmap_assembler_create_from_unknowns
  public :: ensmap_assembler_destroy
  public :: ensmap_assembler_get_sizes
  public :: ensmap_assembler_get_skyline
  public :: ensmap_assembler_condense
  interface ensmap_assembler_condense
    module procedure ensmap_assembler_condense, assembler_condense_shaped
  end interface
  public :: ensmap_assembler_get_pattern
  public :: ensmap_assembler_get_pattern32
  public :: ensmap_assembler_add_elements
  public :: ensmap_assembler_multiply
  interface ensmap_assembler_multiply
    module procedure ensmap_assembler_multiply, assembler_multiply_shaped
  end interface
  public :: ensmap_map_condense
  public :: ensmap_map_condense32
  public :: ensmap_map_create_banded
  public :: ensmap_audit_create
  public :: ensmap_audit_create_from_field
  public :: ensmap_audit_destroy
  public :: ensmap_audit_get_figure
  public :: ensmap_audit_get_places
  public :: ensmap_audit_get_dependent
  public :: ensmap_context_define_basis
  public :: ensmap_context_name_basis
  public :: ensmap_basis_create
  public :: ensmap_basis_create_nodal
  interface ensmap_basis_create_nodal
    module procedure ensmap_basis_create_nodal, basis_create_nodal_shaped
  end interface
  public :: ensmap_basis_destroy
  public :: ensmap_basis_get_sizes
  public :: ensmap_basis_get_name
  public :: ensmap_basis_get_table
  public :: ensmap_basis_get_homes
  public :: ensmap_basis_get_properties
  public :: ensmap_basis_tabulate
  interface ensmap_basis_tabulate
    module procedure ensmap_basis_tabulate, basis_tabulate_shaped
  end interface
  public :: ensmap_constraints_create
  public :: ensmap_constraints_destroy
  public :: ensmap_constraints_add_local_terms
  interface ensmap_constraints_add_local_terms
    module procedure ensmap_constraints_add_local_terms, constraints_add_local_terms_shaped
  end interface
  public :: ensmap_constraints_add_position_terms
  interface ensmap_constraints_add_position_terms
    module procedure ensmap_constraints_add_position_terms, constraints_add_position_terms_shaped
  end interface
  public :: ensmap_constraints_add_element_terms
  public :: ensmap_constraints_set_constants
  public :: ensmap_constraints_set_name
  public :: ensmap_constraints_get_sizes
  public :: ensmap_constraints_set_solve
  public :: ensmap_constraints_add_boundary_value
  public :: ensmap_constraints_add_boundary_derivative
  public :: ensmap_constraints_add_boundary_combination
  public :: ensmap_constraints_add_sliding_wall
  public :: ensmap_constraints_get_boundary_points
  public :: ensmap_constraints_set_boundary_values
  public :: ensmap_constraints_set_boundary_function
  public :: ensmap_version
  public :: ensmap_context_create
  public :: ensmap_context_destroy
  public :: ensmap_context_set_index_base
  public :: ensmap_context_set_threads
  public :: ensmap_context_set_tolerance
  public :: ensmap_context_get_settings
  public :: ensmap_context_set_log
  public :: ensmap_context_set_progress
  public :: ensmap_basis_get_conversion
  public :: ensmap_basis_create_dual
  public :: ensmap_map_convert
  public :: ensmap_field_convert
  public :: ensmap_ex_create
  public :: ensmap_ex_read
  public :: ensmap_ex_merge
  public :: ensmap_ex_destroy
  public :: ensmap_ex_get_region_names
  public :: ensmap_ex_select
  public :: ensmap_ex_get_mesh
  public :: ensmap_ex_get_field_names
  public :: ensmap_ex_get_field_properties
  public :: ensmap_ex_get_field
  public :: ensmap_audit_create_from_ex
  public :: ensmap_ex_get_group_names
  public :: ensmap_ex_get_members
  public :: ensmap_ex_get_elements
  public :: ensmap_ex_get_values
  public :: ensmap_ex_get_text
  public :: ensmap_ex_add_mesh
  public :: ensmap_ex_add_field
  public :: ensmap_ex_write
  public :: ensmap_ex_get_warnings
  public :: ensmap_field_create
  interface ensmap_field_create
    module procedure ensmap_field_create, field_create_shaped
  end interface
  public :: ensmap_field_create_basis_function
  public :: ensmap_field_destroy
  public :: ensmap_field_get_sizes
  public :: ensmap_field_get_ensemble
  public :: ensmap_field_get_element_parameters
  public :: ensmap_field_get_map
  public :: ensmap_field_evaluate
  interface ensmap_field_evaluate
    module procedure ensmap_field_evaluate, field_evaluate_shaped
  end interface
  public :: ensmap_field_evaluate_in_each
  interface ensmap_field_evaluate_in_each
    module procedure ensmap_field_evaluate_in_each, field_evaluate_in_each_shaped
  end interface
  public :: ensmap_field_evaluate_at
  interface ensmap_field_evaluate_at
    module procedure ensmap_field_evaluate_at, field_evaluate_at_shaped
  end interface
  public :: ensmap_field_integrate
  public :: ensmap_field_write_vtu
  public :: ensmap_vector_target
  public :: ensmap_space_read_fieldml
  public :: ensmap_space_write_fieldml
  public :: ensmap_basis_write_fieldml
  public :: ensmap_fit_create
  public :: ensmap_fit_destroy
  public :: ensmap_fit_set_smoothing
  public :: ensmap_fit_set_cross_validation
  public :: ensmap_fit_set_reach
  public :: ensmap_fit_solve_values
  interface ensmap_fit_solve_values
    module procedure ensmap_fit_solve_values, fit_solve_values_shaped
  end interface
  public :: ensmap_fit_solve_local_values
  interface ensmap_fit_solve_local_values
    module procedure ensmap_fit_solve_local_values, fit_solve_local_values_shaped
  end interface
  public :: ensmap_fit_solve_cloud
  interface ensmap_fit_solve_cloud
    module procedure ensmap_fit_solve_cloud, fit_solve_cloud_shaped
  end interface
  public :: ensmap_fit_get_figure
  public :: ensmap_form_create
  public :: ensmap_form_destroy
  public :: ensmap_form_add_constant
  public :: ensmap_form_add_function
  public :: ensmap_form_set_quadrature
  public :: ensmap_form_integrate
  public :: ensmap_form_assemble
  public :: ensmap_form_multiply
  public :: ensmap_form_solve
  public :: ensmap_field_measure_error
  public :: ensmap_mesh_evaluate
  interface ensmap_mesh_evaluate
    module procedure ensmap_mesh_evaluate, mesh_evaluate_shaped
  end interface
  public :: ensmap_mesh_measure
  public :: ensmap_mesh_find_points
  interface ensmap_mesh_find_points
    module procedure ensmap_mesh_find_points, mesh_find_points_shaped
  end interface
  public :: ensmap_mesh_find_nearest
  interface ensmap_mesh_find_nearest
    module procedure ensmap_mesh_find_nearest, mesh_find_nearest_shaped
  end interface
  public :: ensmap_map_create
  public :: ensmap_map_create_from_rows
  public :: ensmap_map_create_from_matrix
  public :: ensmap_map_destroy
  public :: ensmap_map_get_sizes
  public :: ensmap_map_apply
  public :: ensmap_map_apply_linear
  public :: ensmap_map_apply_transpose
  public :: ensmap_map_get_offset
  public :: ensmap_map_export
  public :: ensmap_map_export32
  public :: ensmap_map_get_max_block
  public :: ensmap_map_get_block
  public :: ensmap_map_get_support
  public :: ensmap_map_get_free_unknowns
  public :: ensmap_map_get_parameter_name
  public :: ensmap_map_get_space
  public :: ensmap_map_get_figure
  public :: ensmap_map_get_warnings
  public :: ensmap_map_read_rows
  public :: ensmap_map_read_matrix
  public :: ensmap_map_write_matrix
  public :: ensmap_array_write
  public :: ensmap_mesh_create
  interface ensmap_mesh_create
    module procedure ensmap_mesh_create, mesh_create_shaped
  end interface
  public :: ensmap_mesh_create_grid
  public :: ensmap_mesh_destroy
  public :: ensmap_mesh_add_elements
  interface ensmap_mesh_add_elements
    module procedure ensmap_mesh_add_elements, mesh_add_elements_shaped
  end interface
  public :: ensmap_mesh_add_element_group
  public :: ensmap_mesh_add_face_group
  interface ensmap_mesh_add_face_group
    module procedure ensmap_mesh_add_face_group, mesh_add_face_group_shaped
  end interface
  public :: ensmap_mesh_add_face_group_by_vertices
  interface ensmap_mesh_add_face_group_by_vertices
    module procedure ensmap_mesh_add_face_group_by_vertices, mesh_add_face_group_by_vertices_shaped
  end interface
  public :: ensmap_mesh_set_join
  public :: ensmap_mesh_add_periodicity
  public :: ensmap_mesh_add_interfaces
  interface ensmap_mesh_add_interfaces
    module procedure ensmap_mesh_add_interfaces, mesh_add_interfaces_shaped
  end interface
  public :: ensmap_mesh_set_geometry
  interface ensmap_mesh_set_geometry
    module procedure ensmap_mesh_set_geometry, mesh_set_geometry_shaped
  end interface
  public :: ensmap_mesh_set_coordinate_system
  public :: ensmap_mesh_finish
  public :: ensmap_mesh_get_sizes
  public :: ensmap_mesh_get_vertices
  interface ensmap_mesh_get_vertices
    module procedure ensmap_mesh_get_vertices, mesh_get_vertices_shaped
  end interface
  public :: ensmap_mesh_get_elements
  public :: ensmap_mesh_get_coordinate_system
  public :: ensmap_mesh_get_group_names
  public :: ensmap_mesh_get_group
  public :: ensmap_mesh_get_boundary
  public :: ensmap_mesh_get_interfaces
  public :: ensmap_mesh_get_warnings
  public :: ensmap_mesh_refine
  public :: ensmap_mesh_get_parents
  public :: ensmap_model_read
  public :: ensmap_mesh_read
  public :: ensmap_file_get_format
  public :: ensmap_plot_create
  public :: ensmap_plot_destroy
  public :: ensmap_plot_set_view
  public :: ensmap_plot_add_field
  public :: ensmap_plot_add_shape
  public :: ensmap_plot_add_space
  public :: ensmap_plot_add_basis_functions
  public :: ensmap_plot_add_sparsity
  public :: ensmap_plot_add_points
  interface ensmap_plot_add_points
    module procedure ensmap_plot_add_points, plot_add_points_shaped
  end interface
  public :: ensmap_plot_write_svg
  public :: ensmap_context_load_plugin
  public :: ensmap_context_get_family_count
  public :: ensmap_context_get_family
  public :: ensmap_polynomial_horner
  public :: ensmap_polynomial_shaw_traub
  public :: ensmap_polynomial_clenshaw
  public :: ensmap_polynomial_root_product
  public :: ensmap_polynomial_preprocess
  public :: ensmap_polynomial_preprocessed
  public :: ensmap_polynomial_forward_differences
  public :: ensmap_polynomial_nested
  public :: ensmap_polynomial_form_condition
  public :: ensmap_polynomial_value_condition
  public :: ensmap_space_create
  public :: ensmap_space_destroy
  public :: ensmap_space_set_bases
  public :: ensmap_space_set_group_bases
  public :: ensmap_space_set_bases_by_handle
  public :: ensmap_space_set_continuity
  public :: ensmap_space_set_continuity_between
  interface ensmap_space_set_continuity_between
    module procedure ensmap_space_set_continuity_between, space_set_continuity_between_shaped
  end interface
  public :: ensmap_space_finish
  public :: ensmap_space_get_sizes
  public :: ensmap_space_get_orders
  public :: ensmap_space_get_starts
  public :: ensmap_space_get_basis
  public :: ensmap_space_get_mesh
  public :: ensmap_map_save
  public :: ensmap_map_load
  public :: ensmap_field_save
  public :: ensmap_field_load
  public :: ensmap_table_read
  public :: ensmap_table_destroy
  public :: ensmap_table_select
  public :: ensmap_table_get_sizes
  public :: ensmap_table_get_values
  interface ensmap_table_get_values
    module procedure ensmap_table_get_values, table_get_values_shaped
  end interface
  public :: ensmap_table_get_names
  public :: ensmap_table_get_lines

contains

  include 'ensmap_by_hand.inc'

  !> Refines the elements that the caller lists.
  recursive subroutine ensmap_adaptation_create(space, split, raise_degree, adaptation, status)
    type(ensmap_space), intent(in) :: space
    integer, target, contiguous, intent(in) :: split(:)
    integer, target, contiguous, intent(in) :: raise_degree(:)
    type(ensmap_adaptation), intent(inout) :: adaptation
    integer(c_int64_t) :: n_split
    integer(c_int64_t) :: n_raise_degree
    integer, intent(out), optional :: status
    type(argument), target :: space_, split_, raise_degree_, adaptation_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(space_, space%handle)
    call lend_integers(split_, split, size(split,kind=c_int64_t), code)
    call lend_integers(raise_degree_, raise_degree, size(raise_degree,kind=c_int64_t), code)
    call lend_new_handle(adaptation_)
    n_split = max(0_c_int64_t, split_%size)
    n_raise_degree = max(0_c_int64_t, raise_degree_%size)
    if (code == ENSMAP_OK) code = c_adaptation_create(space_%at, n_split, split_%at, n_raise_degree, &
        raise_degree_%at, adaptation_%at)
    if (code == ENSMAP_OK) then
      call take_handle(adaptation_, adaptation%handle)
    end if
    call conclude('ensmap_adaptation_create', code, status)
  end subroutine

  !> Refines the fewest elements whose squared indicators make up a fraction of the sum (Dörfler).
  recursive subroutine ensmap_adaptation_create_from_indicators(field, indicators, fraction, strategy, &
      adaptation, status)
    type(ensmap_field), intent(in) :: field
    real(c_double), target, contiguous, intent(in) :: indicators(:)
    real(c_double), intent(in) :: fraction
    integer, intent(in) :: strategy
    type(ensmap_adaptation), intent(inout) :: adaptation
    integer(c_int64_t) :: n_elements
    integer, intent(out), optional :: status
    type(argument), target :: field_, indicators_, adaptation_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(field_, field%handle)
    call lend_reals(indicators_, indicators, size(indicators,kind=c_int64_t))
    call lend_new_handle(adaptation_)
    n_elements = max(0_c_int64_t, indicators_%size)
    if (code == ENSMAP_OK) code = c_adaptation_create_from_indicators(field_%at, n_elements, &
        indicators_%at, fraction, option(strategy), adaptation_%at)
    if (code == ENSMAP_OK) then
      call take_handle(adaptation_, adaptation%handle)
    end if
    call conclude('ensmap_adaptation_create_from_indicators', code, status)
  end subroutine

  !> Releases an adaptation.
  recursive subroutine ensmap_adaptation_destroy(adaptation, status)
    type(ensmap_adaptation), intent(inout) :: adaptation
    integer, intent(out), optional :: status
    type(argument), target :: adaptation_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(adaptation_, adaptation%handle)
    if (code == ENSMAP_OK) code = c_adaptation_destroy(adaptation_%at)
    if (code == ENSMAP_OK) then
      adaptation%handle = c_null_ptr
    end if
    call conclude('ensmap_adaptation_destroy', code, status)
  end subroutine

  !> The fine space.
  recursive subroutine ensmap_adaptation_get_space(adaptation, space, status)
    type(ensmap_adaptation), intent(in) :: adaptation
    type(ensmap_space), intent(inout) :: space
    integer, intent(out), optional :: status
    type(argument), target :: adaptation_, space_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(adaptation_, adaptation%handle)
    call lend_new_handle(space_)
    if (code == ENSMAP_OK) code = c_adaptation_get_space(adaptation_%at, space_%at)
    if (code == ENSMAP_OK) then
      call take_handle(space_, space%handle)
    end if
    call conclude('ensmap_adaptation_get_space', code, status)
  end subroutine

  !> The coarse element that each fine one lies in.
  recursive subroutine ensmap_adaptation_get_parents(adaptation, parents, status)
    type(ensmap_adaptation), intent(in) :: adaptation
    integer, target, contiguous, intent(inout) :: parents(:)
    integer(c_int64_t) :: n_elements
    integer, intent(out), optional :: status
    type(argument), target :: adaptation_, parents_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(adaptation_, adaptation%handle)
    call lend_room(parents_, size(parents,kind=c_int64_t), code)
    n_elements = max(0_c_int64_t, parents_%size)
    if (code == ENSMAP_OK) code = c_adaptation_get_parents(adaptation_%at, n_elements, parents_%at)
    if (code == ENSMAP_OK) then
      call take_integers(parents_, parents, code)
    end if
    call conclude('ensmap_adaptation_get_parents', code, status)
  end subroutine

  !> States the same constraints and parameters on the fine space.
  recursive subroutine ensmap_adaptation_transfer_constraints(adaptation, coarse, fine, status)
    type(ensmap_adaptation), intent(in) :: adaptation
    type(ensmap_constraints), intent(in) :: coarse
    type(ensmap_constraints), intent(inout) :: fine
    integer, intent(out), optional :: status
    type(argument), target :: adaptation_, coarse_, fine_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(adaptation_, adaptation%handle)
    call lend_handle(coarse_, coarse%handle)
    call lend_new_handle(fine_)
    if (code == ENSMAP_OK) code = c_adaptation_transfer_constraints(adaptation_%at, coarse_%at, fine_%at)
    if (code == ENSMAP_OK) then
      call take_handle(fine_, fine%handle)
    end if
    call conclude('ensmap_adaptation_transfer_constraints', code, status)
  end subroutine

  !> Carries a field to a map of the fine space.
  recursive subroutine ensmap_adaptation_transfer_field(adaptation, coarse, map, fine, mismatch, status)
    type(ensmap_adaptation), intent(in) :: adaptation
    type(ensmap_field), intent(in) :: coarse
    type(ensmap_map), intent(in) :: map
    type(ensmap_field), intent(inout) :: fine
    real(c_double), target, intent(inout), optional :: mismatch
    integer, intent(out), optional :: status
    type(argument), target :: adaptation_, coarse_, map_, fine_, mismatch_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(adaptation_, adaptation%handle)
    call lend_handle(coarse_, coarse%handle)
    call lend_handle(map_, map%handle)
    call lend_new_handle(fine_)
    if (present(mismatch)) call lend_real(mismatch_, mismatch)
    if (code == ENSMAP_OK) code = c_adaptation_transfer_field(adaptation_%at, coarse_%at, map_%at, &
        fine_%at, mismatch_%at)
    if (code == ENSMAP_OK) then
      call take_handle(fine_, fine%handle)
    end if
    call conclude('ensmap_adaptation_transfer_field', code, status)
  end subroutine

  !> Estimates, element by element, the error in the flux k ∇u of a solution.
  recursive subroutine ensmap_form_estimate_error(form, field, indicators, estimate, status)
    type(ensmap_form), intent(in) :: form
    type(ensmap_field), intent(in) :: field
    real(c_double), target, contiguous, intent(inout), optional :: indicators(:)
    real(c_double), target, intent(inout), optional :: estimate
    integer(c_int64_t) :: n_elements
    integer, intent(out), optional :: status
    type(argument), target :: form_, field_, indicators_, estimate_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(form_, form%handle)
    call lend_handle(field_, field%handle)
    if (present(indicators)) call lend_reals(indicators_, indicators, size(indicators,kind=c_int64_t))
    if (present(estimate)) call lend_real(estimate_, estimate)
    n_elements = max(0_c_int64_t, indicators_%size)
    if (code == ENSMAP_OK) code = c_form_estimate_error(form_%at, field_%at, n_elements, indicators_%at, &
        estimate_%at)
    call conclude('ensmap_form_estimate_error', code, status)
  end subroutine

  !> Solves, estimates and refines until the estimate is small enough or the space large enough.
  recursive subroutine ensmap_form_solve_adaptively(form, constraints, strategy, tolerance, &
      max_parameters, field, estimate, steps, status)
    type(ensmap_form), intent(in) :: form
    type(ensmap_constraints), intent(in) :: constraints
    integer, intent(in) :: strategy
    real(c_double), intent(in) :: tolerance
    integer, intent(in) :: max_parameters
    type(ensmap_field), intent(inout) :: field
    real(c_double), target, intent(inout), optional :: estimate
    integer, target, intent(inout), optional :: steps
    integer, intent(out), optional :: status
    type(argument), target :: form_, constraints_, field_, estimate_, steps_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(form_, form%handle)
    call lend_handle(constraints_, constraints%handle)
    call lend_new_handle(field_)
    if (present(estimate)) call lend_real(estimate_, estimate)
    if (present(steps)) call lend_integer(steps_)
    if (code == ENSMAP_OK) code = c_form_solve_adaptively(form_%at, constraints_%at, option(strategy), &
        tolerance, wide(max_parameters), field_%at, estimate_%at, steps_%at)
    if (code == ENSMAP_OK) then
      call take_handle(field_, field%handle)
      if (present(steps)) call take_integer(steps_, steps, code)
    end if
    call conclude('ensmap_form_solve_adaptively', code, status)
  end subroutine

  !> Makes an assembler for the elements of a map's mesh.
  recursive subroutine ensmap_assembler_create(map, packing, layout, assembler, status)
    type(ensmap_map), intent(in) :: map
    integer, intent(in) :: packing
    integer, intent(in) :: layout
    type(ensmap_assembler), intent(inout) :: assembler
    integer, intent(out), optional :: status
    type(argument), target :: map_, assembler_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    call lend_new_handle(assembler_)
    if (code == ENSMAP_OK) code = c_assembler_create(map_%at, option(packing), option(layout), &
        assembler_%at)
    if (code == ENSMAP_OK) then
      call take_handle(assembler_, assembler%handle)
    end if
    call conclude('ensmap_assembler_create', code, status)
  end subroutine

  !> Makes an assembler for elements that the caller lists by their unknowns, which are rows of ν.
  recursive subroutine ensmap_assembler_create_from_unknowns(map, packing, layout, starts, unknowns, &
      assembler, status)
    type(ensmap_map), intent(in) :: map
    integer, intent(in) :: packing
    integer, intent(in) :: layout
    integer, target, contiguous, intent(in) :: starts(:)
    integer, target, contiguous, intent(in) :: unknowns(:)
    type(ensmap_assembler), intent(inout) :: assembler
    integer(c_int64_t) :: n_starts
    integer(c_int64_t) :: n_unknowns
    integer, intent(out), optional :: status
    type(argument), target :: map_, starts_, unknowns_, assembler_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    call lend_integers(starts_, starts, size(starts,kind=c_int64_t), code)
    call lend_integers(unknowns_, unknowns, size(unknowns,kind=c_int64_t), code)
    call lend_new_handle(assembler_)
    n_starts = max(0_c_int64_t, starts_%size)
    n_unknowns = max(0_c_int64_t, unknowns_%size)
    if (code == ENSMAP_OK) code = c_assembler_create_from_unknowns(map_%at, option(packing), &
        option(layout), n_starts, starts_%at, n_unknowns, unknowns_%at, assembler_%at)
    if (code == ENSMAP_OK) then
      call take_handle(assembler_, assembler%handle)
    end if
    call conclude('ensmap_assembler_create_from_unknowns', code, status)
  end subroutine

  !> Releases an assembler.
  recursive subroutine ensmap_assembler_destroy(assembler, status)
    type(ensmap_assembler), intent(inout) :: assembler
    integer, intent(out), optional :: status
    type(argument), target :: assembler_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(assembler_, assembler%handle)
    if (code == ENSMAP_OK) code = c_assembler_destroy(assembler_%at)
    if (code == ENSMAP_OK) then
      assembler%handle = c_null_ptr
    end if
    call conclude('ensmap_assembler_destroy', code, status)
  end subroutine

  !> The sizes of A.
  recursive subroutine ensmap_assembler_get_sizes(assembler, n_ensemble, n_entries, bandwidth, max_rows, &
      status)
    type(ensmap_assembler), intent(in) :: assembler
    integer, target, intent(inout), optional :: n_ensemble
    integer, target, intent(inout), optional :: n_entries
    integer, target, intent(inout), optional :: bandwidth
    integer, target, intent(inout), optional :: max_rows
    integer, intent(out), optional :: status
    type(argument), target :: assembler_, n_ensemble_, n_entries_, bandwidth_, max_rows_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(assembler_, assembler%handle)
    if (present(n_ensemble)) call lend_integer(n_ensemble_)
    if (present(n_entries)) call lend_integer(n_entries_)
    if (present(bandwidth)) call lend_integer(bandwidth_)
    if (present(max_rows)) call lend_integer(max_rows_)
    if (code == ENSMAP_OK) code = c_assembler_get_sizes(assembler_%at, n_ensemble_%at, n_entries_%at, &
        bandwidth_%at, max_rows_%at)
    if (code == ENSMAP_OK) then
      if (present(n_ensemble)) call take_integer(n_ensemble_, n_ensemble, code)
      if (present(n_entries)) call take_integer(n_entries_, n_entries, code)
      if (present(bandwidth)) call take_integer(bandwidth_, bandwidth, code)
      if (present(max_rows)) call take_integer(max_rows_, max_rows, code)
    end if
    call conclude('ensmap_assembler_get_sizes', code, status)
  end subroutine

  !> The skyline of A.
  recursive subroutine ensmap_assembler_get_skyline(assembler, first, status)
    type(ensmap_assembler), intent(in) :: assembler
    integer, target, contiguous, intent(inout) :: first(:)
    integer(c_int64_t) :: n_ensemble
    integer, intent(out), optional :: status
    type(argument), target :: assembler_, first_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(assembler_, assembler%handle)
    call lend_room(first_, size(first,kind=c_int64_t), code)
    n_ensemble = max(0_c_int64_t, first_%size)
    if (code == ENSMAP_OK) code = c_assembler_get_skyline(assembler_%at, n_ensemble, first_%at)
    if (code == ENSMAP_OK) then
      call take_integers(first_, first, code)
    end if
    call conclude('ensmap_assembler_get_skyline', code, status)
  end subroutine

  !> Turns one element's K and f, in place, into its share of A and F, with the ensemble parameter of each
  !! row.
  recursive subroutine ensmap_assembler_condense(assembler, element, matrix, load, indices, n_rows, &
      status)
    type(ensmap_assembler), intent(in) :: assembler
    integer, intent(in) :: element
    real(c_double), target, contiguous, intent(inout) :: matrix(:)
    real(c_double), target, contiguous, intent(inout), optional :: load(:)
    integer, target, contiguous, intent(inout) :: indices(:)
    integer, target, intent(inout) :: n_rows
    integer(c_int64_t) :: n_matrix
    integer(c_int64_t) :: capacity
    integer, intent(out), optional :: status
    type(argument), target :: assembler_, matrix_, load_, indices_, n_rows_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(assembler_, assembler%handle)
    call lend_reals(matrix_, matrix, size(matrix,kind=c_int64_t))
    if (present(load)) call lend_reals(load_, load, size(load,kind=c_int64_t))
    call lend_room(indices_, size(indices,kind=c_int64_t), code)
    call lend_integer(n_rows_)
    n_matrix = max(0_c_int64_t, matrix_%size)
    capacity = max(0_c_int64_t, indices_%size)
    if (present(load)) call require_size(load_, capacity, 'load', code)
    call require_size(indices_, capacity, 'indices', code)
    if (code == ENSMAP_OK) code = c_assembler_condense(assembler_%at, wide(element), n_matrix, matrix_%at, &
        capacity, load_%at, indices_%at, n_rows_%at)
    if (code == ENSMAP_OK) then
      call take_integers(indices_, indices, code)
      call take_integer(n_rows_, n_rows, code)
    end if
    call conclude('ensmap_assembler_condense', code, status)
  end subroutine

  !> Turns one element's K and f, in place, into its share of A and F, with the ensemble parameter of each
  !! row.
  recursive subroutine assembler_condense_shaped(assembler, element, matrix, load, indices, n_rows, &
      status)
    type(ensmap_assembler), intent(in) :: assembler
    integer, intent(in) :: element
    real(c_double), target, contiguous, intent(inout) :: matrix(:,:)
    real(c_double), target, contiguous, intent(inout), optional :: load(:)
    integer, target, contiguous, intent(inout) :: indices(:)
    integer, target, intent(inout) :: n_rows
    integer(c_int64_t) :: n_matrix
    integer(c_int64_t) :: capacity
    integer, intent(out), optional :: status
    type(argument), target :: assembler_, matrix_, load_, indices_, n_rows_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(assembler_, assembler%handle)
    call require_first_extent(size(indices), size(matrix,1), 'matrix', code)
    call lend_reals(matrix_, matrix, size(matrix,kind=c_int64_t))
    if (present(load)) call lend_reals(load_, load, size(load,kind=c_int64_t))
    call lend_room(indices_, size(indices,kind=c_int64_t), code)
    call lend_integer(n_rows_)
    n_matrix = max(0_c_int64_t, matrix_%size)
    capacity = max(0_c_int64_t, indices_%size)
    if (present(load)) call require_size(load_, capacity, 'load', code)
    call require_size(indices_, capacity, 'indices', code)
    if (code == ENSMAP_OK) code = c_assembler_condense(assembler_%at, wide(element), n_matrix, matrix_%at, &
        capacity, load_%at, indices_%at, n_rows_%at)
    if (code == ENSMAP_OK) then
      call take_integers(indices_, indices, code)
      call take_integer(n_rows_, n_rows, code)
    end if
    call conclude('ensmap_assembler_condense', code, status)
  end subroutine

  !> Copies out the pattern of A, with ascending indices in each row or column.
  recursive subroutine ensmap_assembler_get_pattern(assembler, starts, indices, status)
    type(ensmap_assembler), intent(in) :: assembler
    integer, target, contiguous, intent(inout) :: starts(:)
    integer, target, contiguous, intent(inout) :: indices(:)
    integer(c_int64_t) :: n_starts
    integer(c_int64_t) :: n_entries
    integer, intent(out), optional :: status
    type(argument), target :: assembler_, starts_, indices_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(assembler_, assembler%handle)
    call lend_room(starts_, size(starts,kind=c_int64_t), code)
    call lend_room(indices_, size(indices,kind=c_int64_t), code)
    n_starts = max(0_c_int64_t, starts_%size)
    n_entries = max(0_c_int64_t, indices_%size)
    if (code == ENSMAP_OK) code = c_assembler_get_pattern(assembler_%at, n_starts, starts_%at, n_entries, &
        indices_%at)
    if (code == ENSMAP_OK) then
      call take_integers(starts_, starts, code)
      call take_integers(indices_, indices, code)
    end if
    call conclude('ensmap_assembler_get_pattern', code, status)
  end subroutine

  !> As ensmap_assembler_get_pattern(), with 32-bit indices.
  recursive subroutine ensmap_assembler_get_pattern32(assembler, starts, indices, status)
    type(ensmap_assembler), intent(in) :: assembler
    integer(c_int32_t), target, contiguous, intent(inout) :: starts(:)
    integer(c_int32_t), target, contiguous, intent(inout) :: indices(:)
    integer(c_int64_t) :: n_starts
    integer(c_int64_t) :: n_entries
    integer, intent(out), optional :: status
    type(argument), target :: assembler_, starts_, indices_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(assembler_, assembler%handle)
    call lend_integers32(starts_, starts, size(starts,kind=c_int64_t))
    call lend_integers32(indices_, indices, size(indices,kind=c_int64_t))
    n_starts = max(0_c_int64_t, starts_%size)
    n_entries = max(0_c_int64_t, indices_%size)
    if (code == ENSMAP_OK) code = c_assembler_get_pattern32(assembler_%at, n_starts, starts_%at, &
        n_entries, indices_%at)
    call conclude('ensmap_assembler_get_pattern32', code, status)
  end subroutine

  !> Adds the matrices and loads of one element, or of a run of them, to A and F.
  recursive subroutine ensmap_assembler_add_elements(assembler, first, n_elements, matrices, loads, &
      values, load, status)
    type(ensmap_assembler), intent(in) :: assembler
    integer, intent(in) :: first
    integer, intent(in) :: n_elements
    real(c_double), target, contiguous, intent(in), optional :: matrices(:)
    real(c_double), target, contiguous, intent(in), optional :: loads(:)
    real(c_double), target, contiguous, intent(inout), optional :: values(:)
    real(c_double), target, contiguous, intent(inout), optional :: load(:)
    integer(c_int64_t) :: n_matrices
    integer(c_int64_t) :: n_loads
    integer(c_int64_t) :: n_entries
    integer(c_int64_t) :: n_ensemble
    integer, intent(out), optional :: status
    type(argument), target :: assembler_, matrices_, loads_, values_, load_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(assembler_, assembler%handle)
    if (present(matrices)) call lend_reals(matrices_, matrices, size(matrices,kind=c_int64_t))
    if (present(loads)) call lend_reals(loads_, loads, size(loads,kind=c_int64_t))
    if (present(values)) call lend_reals(values_, values, size(values,kind=c_int64_t))
    if (present(load)) call lend_reals(load_, load, size(load,kind=c_int64_t))
    n_matrices = max(0_c_int64_t, matrices_%size)
    n_loads = max(0_c_int64_t, loads_%size)
    n_entries = max(0_c_int64_t, values_%size)
    n_ensemble = max(0_c_int64_t, load_%size)
    if (code == ENSMAP_OK) code = c_assembler_add_elements(assembler_%at, wide(first), wide(n_elements), &
        n_matrices, matrices_%at, n_loads, loads_%at, n_entries, values_%at, n_ensemble, load_%at)
    call conclude('ensmap_assembler_add_elements', code, status)
  end subroutine

  !> Computes A x from the element matrices, without forming A.
  recursive subroutine ensmap_assembler_multiply(assembler, matrices, x, product, status)
    type(ensmap_assembler), intent(in) :: assembler
    real(c_double), target, contiguous, intent(in) :: matrices(:)
    real(c_double), target, contiguous, intent(in) :: x(:)
    real(c_double), target, contiguous, intent(inout) :: product(:)
    integer(c_int64_t) :: n_matrices
    integer(c_int64_t) :: n_ensemble
    integer, intent(out), optional :: status
    type(argument), target :: assembler_, matrices_, x_, product_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(assembler_, assembler%handle)
    call lend_reals(matrices_, matrices, size(matrices,kind=c_int64_t))
    call lend_reals(x_, x, size(x,kind=c_int64_t))
    call lend_reals(product_, product, size(product,kind=c_int64_t))
    n_matrices = max(0_c_int64_t, matrices_%size)
    n_ensemble = max(0_c_int64_t, x_%size)
    call require_size(x_, n_ensemble, 'x', code)
    call require_size(product_, n_ensemble, 'product', code)
    if (code == ENSMAP_OK) code = c_assembler_multiply(assembler_%at, n_matrices, matrices_%at, &
        n_ensemble, x_%at, product_%at)
    call conclude('ensmap_assembler_multiply', code, status)
  end subroutine

  !> Computes A x from the element matrices, without forming A.
  recursive subroutine assembler_multiply_shaped(assembler, matrices, x, product, status)
    type(ensmap_assembler), intent(in) :: assembler
    real(c_double), target, contiguous, intent(in) :: matrices(:,:,:)
    real(c_double), target, contiguous, intent(in) :: x(:)
    real(c_double), target, contiguous, intent(inout) :: product(:)
    integer(c_int64_t) :: n_matrices
    integer(c_int64_t) :: n_ensemble
    integer, intent(out), optional :: status
    type(argument), target :: assembler_, matrices_, x_, product_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(assembler_, assembler%handle)
    call lend_reals(matrices_, matrices, size(matrices,kind=c_int64_t))
    call lend_reals(x_, x, size(x,kind=c_int64_t))
    call lend_reals(product_, product, size(product,kind=c_int64_t))
    n_matrices = max(0_c_int64_t, matrices_%size)
    n_ensemble = max(0_c_int64_t, x_%size)
    call require_size(x_, n_ensemble, 'x', code)
    call require_size(product_, n_ensemble, 'product', code)
    if (code == ENSMAP_OK) code = c_assembler_multiply(assembler_%at, n_matrices, matrices_%at, &
        n_ensemble, x_%at, product_%at)
    call conclude('ensmap_assembler_multiply', code, status)
  end subroutine

  !> Condenses a matrix K that is already assembled over the rows of ν into A and F.
  recursive subroutine ensmap_map_condense(map, element_starts, element_columns, element_values, &
      element_load, n_ensemble, starts, columns, values, load, n_entries, status)
    type(ensmap_map), intent(in) :: map
    integer, target, contiguous, intent(in) :: element_starts(:)
    integer, target, contiguous, intent(in) :: element_columns(:)
    real(c_double), target, contiguous, intent(in) :: element_values(:)
    real(c_double), target, contiguous, intent(in), optional :: element_load(:)
    integer, intent(in) :: n_ensemble
    integer, target, contiguous, intent(inout), optional :: starts(:)
    integer, target, contiguous, intent(inout), optional :: columns(:)
    real(c_double), target, contiguous, intent(inout), optional :: values(:)
    real(c_double), target, contiguous, intent(inout), optional :: load(:)
    integer, target, intent(inout), optional :: n_entries
    integer(c_int64_t) :: n_element
    integer(c_int64_t) :: n_element_entries
    integer(c_int64_t) :: capacity
    integer, intent(out), optional :: status
    type(argument), target :: map_, element_starts_, element_columns_, element_values_, element_load_, &
        starts_, columns_, values_, load_, n_entries_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    call lend_integers(element_starts_, element_starts, size(element_starts,kind=c_int64_t), code)
    call lend_integers(element_columns_, element_columns, size(element_columns,kind=c_int64_t), code)
    call lend_reals(element_values_, element_values, size(element_values,kind=c_int64_t))
    if (present(element_load)) call lend_reals(element_load_, element_load, &
        size(element_load,kind=c_int64_t))
    if (present(starts)) call lend_room(starts_, size(starts,kind=c_int64_t), code)
    if (present(columns)) call lend_room(columns_, size(columns,kind=c_int64_t), code)
    if (present(values)) call lend_reals(values_, values, size(values,kind=c_int64_t))
    if (present(load)) call lend_reals(load_, load, size(load,kind=c_int64_t))
    if (present(n_entries)) call lend_integer(n_entries_)
    n_element = max(0_c_int64_t, element_starts_%size - 1)
    n_element_entries = max(0_c_int64_t, element_columns_%size)
    capacity = max(0_c_int64_t, columns_%size)
    call require_size(element_starts_, n_element + 1, 'element_starts', code)
    call require_size(element_columns_, n_element_entries, 'element_columns', code)
    call require_size(element_values_, n_element_entries, 'element_values', code)
    if (present(element_load)) call require_size(element_load_, n_element, 'element_load', code)
    if (present(starts)) call require_size(starts_, wide(n_ensemble) + 1, 'starts', code)
    call require_size(columns_, capacity, 'columns', code)
    call require_size(values_, capacity, 'values', code)
    if (present(load)) call require_size(load_, wide(n_ensemble), 'load', code)
    if (code == ENSMAP_OK) code = c_map_condense(map_%at, n_element, element_starts_%at, &
        n_element_entries, element_columns_%at, element_values_%at, element_load_%at, wide(n_ensemble), &
        starts_%at, capacity, columns_%at, values_%at, load_%at, n_entries_%at)
    if (code == ENSMAP_OK) then
      if (present(starts)) call take_integers(starts_, starts, code)
      if (present(columns)) call take_integers(columns_, columns, code)
      if (present(n_entries)) call take_integer(n_entries_, n_entries, code)
    end if
    call conclude('ensmap_map_condense', code, status)
  end subroutine

  !> As ensmap_map_condense(), with 32-bit indices.
  recursive subroutine ensmap_map_condense32(map, element_starts, element_columns, element_values, &
      element_load, n_ensemble, starts, columns, values, load, n_entries, status)
    type(ensmap_map), intent(in) :: map
    integer(c_int32_t), target, contiguous, intent(in) :: element_starts(:)
    integer(c_int32_t), target, contiguous, intent(in) :: element_columns(:)
    real(c_double), target, contiguous, intent(in) :: element_values(:)
    real(c_double), target, contiguous, intent(in), optional :: element_load(:)
    integer, intent(in) :: n_ensemble
    integer(c_int32_t), target, contiguous, intent(inout), optional :: starts(:)
    integer(c_int32_t), target, contiguous, intent(inout), optional :: columns(:)
    real(c_double), target, contiguous, intent(inout), optional :: values(:)
    real(c_double), target, contiguous, intent(inout), optional :: load(:)
    integer, target, intent(inout), optional :: n_entries
    integer(c_int64_t) :: n_element
    integer(c_int64_t) :: n_element_entries
    integer(c_int64_t) :: capacity
    integer, intent(out), optional :: status
    type(argument), target :: map_, element_starts_, element_columns_, element_values_, element_load_, &
        starts_, columns_, values_, load_, n_entries_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    call lend_integers32(element_starts_, element_starts, size(element_starts,kind=c_int64_t))
    call lend_integers32(element_columns_, element_columns, size(element_columns,kind=c_int64_t))
    call lend_reals(element_values_, element_values, size(element_values,kind=c_int64_t))
    if (present(element_load)) call lend_reals(element_load_, element_load, &
        size(element_load,kind=c_int64_t))
    if (present(starts)) call lend_integers32(starts_, starts, size(starts,kind=c_int64_t))
    if (present(columns)) call lend_integers32(columns_, columns, size(columns,kind=c_int64_t))
    if (present(values)) call lend_reals(values_, values, size(values,kind=c_int64_t))
    if (present(load)) call lend_reals(load_, load, size(load,kind=c_int64_t))
    if (present(n_entries)) call lend_integer(n_entries_)
    n_element = max(0_c_int64_t, element_starts_%size - 1)
    n_element_entries = max(0_c_int64_t, element_columns_%size)
    capacity = max(0_c_int64_t, columns_%size)
    call require_size(element_starts_, n_element + 1, 'element_starts', code)
    call require_size(element_columns_, n_element_entries, 'element_columns', code)
    call require_size(element_values_, n_element_entries, 'element_values', code)
    if (present(element_load)) call require_size(element_load_, n_element, 'element_load', code)
    if (present(starts)) call require_size(starts_, wide(n_ensemble) + 1, 'starts', code)
    call require_size(columns_, capacity, 'columns', code)
    call require_size(values_, capacity, 'values', code)
    if (present(load)) call require_size(load_, wide(n_ensemble), 'load', code)
    if (code == ENSMAP_OK) code = c_map_condense32(map_%at, n_element, element_starts_%at, &
        n_element_entries, element_columns_%at, element_values_%at, element_load_%at, wide(n_ensemble), &
        starts_%at, capacity, columns_%at, values_%at, load_%at, n_entries_%at)
    if (code == ENSMAP_OK) then
      if (present(n_entries)) call take_integer(n_entries_, n_entries, code)
    end if
    call conclude('ensmap_map_condense32', code, status)
  end subroutine

  !> Makes the same map with its ensemble parameters in reverse Cuthill-McKee order, which gives A a
  !! narrow band and a low skyline.
  recursive subroutine ensmap_map_create_banded(map, banded, status)
    type(ensmap_map), intent(in) :: map
    type(ensmap_map), intent(inout) :: banded
    integer, intent(out), optional :: status
    type(argument), target :: map_, banded_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    call lend_new_handle(banded_)
    if (code == ENSMAP_OK) code = c_map_create_banded(map_%at, banded_%at)
    if (code == ENSMAP_OK) then
      call take_handle(banded_, banded%handle)
    end if
    call conclude('ensmap_map_create_banded', code, status)
  end subroutine

  !> Audits every field that a map can give.
  recursive subroutine ensmap_audit_create(map, order, audit, status)
    type(ensmap_map), intent(in) :: map
    integer, intent(in) :: order
    type(ensmap_audit), intent(inout) :: audit
    integer, intent(out), optional :: status
    type(argument), target :: map_, audit_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    call lend_new_handle(audit_)
    if (code == ENSMAP_OK) code = c_audit_create(map_%at, wide(order), audit_%at)
    if (code == ENSMAP_OK) then
      call take_handle(audit_, audit%handle)
    end if
    call conclude('ensmap_audit_create', code, status)
  end subroutine

  !> Audits one field, and the independence of its map's parameters.
  recursive subroutine ensmap_audit_create_from_field(field, order, audit, status)
    type(ensmap_field), intent(in) :: field
    integer, intent(in) :: order
    type(ensmap_audit), intent(inout) :: audit
    integer, intent(out), optional :: status
    type(argument), target :: field_, audit_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(field_, field%handle)
    call lend_new_handle(audit_)
    if (code == ENSMAP_OK) code = c_audit_create_from_field(field_%at, wide(order), audit_%at)
    if (code == ENSMAP_OK) then
      call take_handle(audit_, audit%handle)
    end if
    call conclude('ensmap_audit_create_from_field', code, status)
  end subroutine

  !> Releases an audit.
  recursive subroutine ensmap_audit_destroy(audit, status)
    type(ensmap_audit), intent(inout) :: audit
    integer, intent(out), optional :: status
    type(argument), target :: audit_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(audit_, audit%handle)
    if (code == ENSMAP_OK) code = c_audit_destroy(audit_%at)
    if (code == ENSMAP_OK) then
      audit%handle = c_null_ptr
    end if
    call conclude('ensmap_audit_destroy', code, status)
  end subroutine

  !> One figure of an audit.
  recursive subroutine ensmap_audit_get_figure(audit, name, value, status)
    type(ensmap_audit), intent(in) :: audit
    character(*), intent(in) :: name
    real(c_double), target, intent(inout) :: value
    integer, intent(out), optional :: status
    type(argument), target :: audit_, name_, value_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(audit_, audit%handle)
    call lend_string(name_, name)
    call lend_real(value_, value)
    if (code == ENSMAP_OK) code = c_audit_get_figure(audit_%at, name_%at, value_%at)
    call conclude('ensmap_audit_get_figure', code, status)
  end subroutine

  !> The places with the largest jumps in one derivative, worst first.
  recursive subroutine ensmap_audit_get_places(audit, derivative, n_places, jumps, contacts, elements, &
      local, parameters, status)
    type(ensmap_audit), intent(in) :: audit
    integer, intent(in) :: derivative
    integer, intent(in) :: n_places
    real(c_double), target, contiguous, intent(inout), optional :: jumps(:)
    integer, target, contiguous, intent(inout), optional :: contacts(:)
    integer, target, contiguous, intent(inout), optional :: elements(:)
    real(c_double), target, contiguous, intent(inout), optional :: local(:)
    integer, target, contiguous, intent(inout), optional :: parameters(:)
    integer, intent(out), optional :: status
    type(argument), target :: audit_, jumps_, contacts_, elements_, local_, parameters_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(audit_, audit%handle)
    if (present(jumps)) call lend_reals(jumps_, jumps, size(jumps,kind=c_int64_t))
    if (present(contacts)) call lend_room(contacts_, size(contacts,kind=c_int64_t), code)
    if (present(elements)) call lend_room(elements_, size(elements,kind=c_int64_t), code)
    if (present(local)) call lend_reals(local_, local, size(local,kind=c_int64_t))
    if (present(parameters)) call lend_room(parameters_, size(parameters,kind=c_int64_t), code)
    if (present(jumps)) call require_size(jumps_, wide(n_places), 'jumps', code)
    if (present(contacts)) call require_size(contacts_, wide(n_places), 'contacts', code)
    if (present(elements)) call require_size(elements_, 2 * wide(n_places), 'elements', code)
    if (present(local)) call require_size(local_, 6 * wide(n_places), 'local', code)
    if (present(parameters)) call require_size(parameters_, wide(n_places), 'parameters', code)
    if (code == ENSMAP_OK) code = c_audit_get_places(audit_%at, wide(derivative), wide(n_places), &
        jumps_%at, contacts_%at, elements_%at, local_%at, parameters_%at)
    if (code == ENSMAP_OK) then
      if (present(contacts)) call take_integers(contacts_, contacts, code)
      if (present(elements)) call take_integers(elements_, elements, code)
      if (present(parameters)) call take_integers(parameters_, parameters, code)
    end if
    call conclude('ensmap_audit_get_places', code, status)
  end subroutine

  !> Ensemble parameters whose functions are combinations of the others, which are independent.
  recursive subroutine ensmap_audit_get_dependent(audit, parameters, status)
    type(ensmap_audit), intent(in) :: audit
    integer, target, contiguous, intent(inout) :: parameters(:)
    integer(c_int64_t) :: n_parameters
    integer, intent(out), optional :: status
    type(argument), target :: audit_, parameters_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(audit_, audit%handle)
    call lend_room(parameters_, size(parameters,kind=c_int64_t), code)
    n_parameters = max(0_c_int64_t, parameters_%size)
    if (code == ENSMAP_OK) code = c_audit_get_dependent(audit_%at, n_parameters, parameters_%at)
    if (code == ENSMAP_OK) then
      call take_integers(parameters_, parameters, code)
    end if
    call conclude('ensmap_audit_get_dependent', code, status)
  end subroutine

  !> Gives a name to a table of monomial coefficients, for use wherever a family's name would do.
  recursive subroutine ensmap_context_define_basis(context, name, variables, n_functions, exponents, &
      coefficients, denominators, status)
    type(ensmap_context), intent(in) :: context
    character(*), intent(in) :: name
    integer, intent(in) :: variables
    integer, intent(in) :: n_functions
    integer, target, contiguous, intent(in), optional :: exponents(:)
    real(c_double), target, contiguous, intent(in) :: coefficients(:)
    real(c_double), target, contiguous, intent(in), optional :: denominators(:)
    integer(c_int64_t) :: n_exponents
    integer(c_int64_t) :: n_coefficients
    integer(c_int64_t) :: n_denominators
    integer, intent(out), optional :: status
    type(argument), target :: context_, name_, exponents_, coefficients_, denominators_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    call lend_string(name_, name)
    if (present(exponents)) call lend_integers(exponents_, exponents, size(exponents,kind=c_int64_t), &
        code)
    call lend_reals(coefficients_, coefficients, size(coefficients,kind=c_int64_t))
    if (present(denominators)) call lend_reals(denominators_, denominators, &
        size(denominators,kind=c_int64_t))
    n_exponents = max(0_c_int64_t, exponents_%size)
    n_coefficients = max(0_c_int64_t, coefficients_%size)
    n_denominators = max(0_c_int64_t, denominators_%size)
    if (code == ENSMAP_OK) code = c_context_define_basis(context_%at, name_%at, wide(variables), &
        wide(n_functions), n_exponents, exponents_%at, n_coefficients, coefficients_%at, n_denominators, &
        denominators_%at)
    call conclude('ensmap_context_define_basis', code, status)
  end subroutine

  !> Gives a name to the table of a basis, as ensmap_context_define_basis() does, without rounding it.
  recursive subroutine ensmap_context_name_basis(context, name, basis, status)
    type(ensmap_context), intent(in) :: context
    character(*), intent(in) :: name
    type(ensmap_basis), intent(in) :: basis
    integer, intent(out), optional :: status
    type(argument), target :: context_, name_, basis_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    call lend_string(name_, name)
    call lend_handle(basis_, basis%handle)
    if (code == ENSMAP_OK) code = c_context_name_basis(context_%at, name_%at, basis_%at)
    call conclude('ensmap_context_name_basis', code, status)
  end subroutine

  !> Finds a basis by name.
  recursive subroutine ensmap_basis_create(context, use, shape, basis, status)
    type(ensmap_context), intent(in) :: context
    character(*), intent(in) :: use
    integer, intent(in) :: shape
    type(ensmap_basis), intent(inout) :: basis
    integer, intent(out), optional :: status
    type(argument), target :: context_, use_, basis_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    call lend_string(use_, use)
    call lend_new_handle(basis_)
    if (code == ENSMAP_OK) code = c_basis_create(context_%at, use_%at, option(shape), basis_%at)
    if (code == ENSMAP_OK) then
      call take_handle(basis_, basis%handle)
    end if
    call conclude('ensmap_basis_create', code, status)
  end subroutine

  !> Makes the basis, of the same polynomials as another, whose parameters are values or derivatives at
  !! the caller's own points: Lagrange or Hermite interpolation at any nodes.
  recursive subroutine ensmap_basis_create_nodal(basis, local, derivatives, nodal, status)
    type(ensmap_basis), intent(in) :: basis
    real(c_double), target, contiguous, intent(in) :: local(:)
    integer, target, contiguous, intent(in), optional :: derivatives(:)
    type(ensmap_basis), intent(inout) :: nodal
    integer(c_int64_t) :: n_local
    integer(c_int64_t) :: n_derivatives
    integer, intent(out), optional :: status
    type(argument), target :: basis_, local_, derivatives_, nodal_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(basis_, basis%handle)
    call lend_reals(local_, local, size(local,kind=c_int64_t))
    if (present(derivatives)) call lend_integers(derivatives_, derivatives, &
        size(derivatives,kind=c_int64_t), code)
    call lend_new_handle(nodal_)
    n_local = max(0_c_int64_t, local_%size)
    n_derivatives = max(0_c_int64_t, derivatives_%size)
    if (code == ENSMAP_OK) code = c_basis_create_nodal(basis_%at, n_local, local_%at, n_derivatives, &
        derivatives_%at, nodal_%at)
    if (code == ENSMAP_OK) then
      call take_handle(nodal_, nodal%handle)
    end if
    call conclude('ensmap_basis_create_nodal', code, status)
  end subroutine

  !> Makes the basis, of the same polynomials as another, whose parameters are values or derivatives at
  !! the caller's own points: Lagrange or Hermite interpolation at any nodes.
  recursive subroutine basis_create_nodal_shaped(basis, local, derivatives, nodal, status)
    type(ensmap_basis), intent(in) :: basis
    real(c_double), target, contiguous, intent(in) :: local(:,:)
    integer, target, contiguous, intent(in), optional :: derivatives(:,:)
    type(ensmap_basis), intent(inout) :: nodal
    integer(c_int64_t) :: n_local
    integer(c_int64_t) :: n_derivatives
    integer, intent(out), optional :: status
    type(argument), target :: basis_, local_, derivatives_, nodal_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(basis_, basis%handle)
    call require_points(size(local,1), 'local', code)
    call lend_reals(local_, local, size(local,kind=c_int64_t))
    if (present(derivatives)) call require_points(size(derivatives,1), 'derivatives', code)
    if (present(derivatives)) call lend_integers(derivatives_, derivatives, &
        size(derivatives,kind=c_int64_t), code)
    call lend_new_handle(nodal_)
    n_local = max(0_c_int64_t, local_%size)
    n_derivatives = max(0_c_int64_t, derivatives_%size)
    if (code == ENSMAP_OK) code = c_basis_create_nodal(basis_%at, n_local, local_%at, n_derivatives, &
        derivatives_%at, nodal_%at)
    if (code == ENSMAP_OK) then
      call take_handle(nodal_, nodal%handle)
    end if
    call conclude('ensmap_basis_create_nodal', code, status)
  end subroutine

  !> Releases a basis.
  recursive subroutine ensmap_basis_destroy(basis, status)
    type(ensmap_basis), intent(inout) :: basis
    integer, intent(out), optional :: status
    type(argument), target :: basis_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(basis_, basis%handle)
    if (code == ENSMAP_OK) code = c_basis_destroy(basis_%at)
    if (code == ENSMAP_OK) then
      basis%handle = c_null_ptr
    end if
    call conclude('ensmap_basis_destroy', code, status)
  end subroutine

  !> The shape and sizes of a basis.
  recursive subroutine ensmap_basis_get_sizes(basis, shape, element_dimension, n_functions, n_monomials, &
      degree, status)
    type(ensmap_basis), intent(in) :: basis
    integer, target, intent(inout), optional :: shape
    integer, target, intent(inout), optional :: element_dimension
    integer, target, intent(inout), optional :: n_functions
    integer, target, intent(inout), optional :: n_monomials
    integer, target, intent(inout), optional :: degree
    integer, intent(out), optional :: status
    type(argument), target :: basis_, shape_, element_dimension_, n_functions_, n_monomials_, degree_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(basis_, basis%handle)
    if (present(shape)) call lend_option(shape_)
    if (present(element_dimension)) call lend_integer(element_dimension_)
    if (present(n_functions)) call lend_integer(n_functions_)
    if (present(n_monomials)) call lend_integer(n_monomials_)
    if (present(degree)) call lend_integer(degree_)
    if (code == ENSMAP_OK) code = c_basis_get_sizes(basis_%at, shape_%at, element_dimension_%at, &
        n_functions_%at, n_monomials_%at, degree_%at)
    if (code == ENSMAP_OK) then
      if (present(shape)) call take_option(shape_, shape)
      if (present(element_dimension)) call take_integer(element_dimension_, element_dimension, code)
      if (present(n_functions)) call take_integer(n_functions_, n_functions, code)
      if (present(n_monomials)) call take_integer(n_monomials_, n_monomials, code)
      if (present(degree)) call take_integer(degree_, degree, code)
    end if
    call conclude('ensmap_basis_get_sizes', code, status)
  end subroutine

  !> The name of a basis, for people to read.
  recursive subroutine ensmap_basis_get_name(basis, text, status)
    type(ensmap_basis), intent(in) :: basis
    character(:), allocatable, intent(inout) :: text
    integer, intent(out), optional :: status
    type(argument), target :: basis_, text_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(basis_, basis%handle)
    text_%size = 0
    if (code == ENSMAP_OK) code = c_basis_get_name(basis_%at, text_%size, text_%at, c_loc(text_%integer))
    call lend_text(text_)
    if (code == ENSMAP_OK) code = c_basis_get_name(basis_%at, text_%size, text_%at, c_loc(text_%integer))
    if (code == ENSMAP_OK) then
      call read_c_string(text_%at, text)
    end if
    call conclude('ensmap_basis_get_name', code, status)
  end subroutine

  !> The monomial coefficients of a basis, rounded to doubles.
  recursive subroutine ensmap_basis_get_table(basis, exponents, coefficients, status)
    type(ensmap_basis), intent(in) :: basis
    integer, target, contiguous, intent(inout), optional :: exponents(:)
    real(c_double), target, contiguous, intent(inout) :: coefficients(:)
    integer(c_int64_t) :: n_exponents
    integer(c_int64_t) :: n_coefficients
    integer, intent(out), optional :: status
    type(argument), target :: basis_, exponents_, coefficients_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(basis_, basis%handle)
    if (present(exponents)) call lend_room(exponents_, size(exponents,kind=c_int64_t), code)
    call lend_reals(coefficients_, coefficients, size(coefficients,kind=c_int64_t))
    n_exponents = max(0_c_int64_t, exponents_%size)
    n_coefficients = max(0_c_int64_t, coefficients_%size)
    if (code == ENSMAP_OK) code = c_basis_get_table(basis_%at, n_exponents, exponents_%at, n_coefficients, &
        coefficients_%at)
    if (code == ENSMAP_OK) then
      if (present(exponents)) call take_integers(exponents_, exponents, code)
    end if
    call conclude('ensmap_basis_get_table', code, status)
  end subroutine

  !> Where each function lives: the vertex, edge, face or interior on which it is not zero, if it is zero
  !! on every such part that does not contain that one.
  recursive subroutine ensmap_basis_get_homes(basis, dimensions, vertices, status)
    type(ensmap_basis), intent(in) :: basis
    integer, target, contiguous, intent(inout) :: dimensions(:)
    integer, target, contiguous, intent(inout) :: vertices(:)
    integer(c_int64_t) :: n_dimensions
    integer(c_int64_t) :: n_vertices
    integer, intent(out), optional :: status
    type(argument), target :: basis_, dimensions_, vertices_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(basis_, basis%handle)
    call lend_room(dimensions_, size(dimensions,kind=c_int64_t), code)
    call lend_room(vertices_, size(vertices,kind=c_int64_t), code)
    n_dimensions = max(0_c_int64_t, dimensions_%size)
    n_vertices = max(0_c_int64_t, vertices_%size)
    if (code == ENSMAP_OK) code = c_basis_get_homes(basis_%at, n_dimensions, dimensions_%at, n_vertices, &
        vertices_%at)
    if (code == ENSMAP_OK) then
      call take_integers(dimensions_, dimensions, code)
      call take_integers(vertices_, vertices, code)
    end if
    call conclude('ensmap_basis_get_homes', code, status)
  end subroutine

  !> Two properties of a basis.
  recursive subroutine ensmap_basis_get_properties(basis, sums_to_one, condition, status)
    type(ensmap_basis), intent(in) :: basis
    integer, target, intent(inout), optional :: sums_to_one
    real(c_double), target, intent(inout), optional :: condition
    integer, intent(out), optional :: status
    type(argument), target :: basis_, sums_to_one_, condition_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(basis_, basis%handle)
    if (present(sums_to_one)) call lend_integer(sums_to_one_)
    if (present(condition)) call lend_real(condition_, condition)
    if (code == ENSMAP_OK) code = c_basis_get_properties(basis_%at, sums_to_one_%at, condition_%at)
    if (code == ENSMAP_OK) then
      if (present(sums_to_one)) call take_integer(sums_to_one_, sums_to_one, code)
    end if
    call conclude('ensmap_basis_get_properties', code, status)
  end subroutine

  !> Tabulates every function of a basis, in n local coordinates, at points that may lie outside the
  !! element.
  recursive subroutine ensmap_basis_tabulate(basis, local, values, gradients, hessians, status)
    type(ensmap_basis), intent(in) :: basis
    real(c_double), target, contiguous, intent(in) :: local(:)
    real(c_double), target, contiguous, intent(inout), optional :: values(:)
    real(c_double), target, contiguous, intent(inout), optional :: gradients(:)
    real(c_double), target, contiguous, intent(inout), optional :: hessians(:)
    integer(c_int64_t) :: n_local
    integer(c_int64_t) :: n_values
    integer(c_int64_t) :: n_gradients
    integer(c_int64_t) :: n_hessians
    integer, intent(out), optional :: status
    type(argument), target :: basis_, local_, values_, gradients_, hessians_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(basis_, basis%handle)
    call lend_reals(local_, local, size(local,kind=c_int64_t))
    if (present(values)) call lend_reals(values_, values, size(values,kind=c_int64_t))
    if (present(gradients)) call lend_reals(gradients_, gradients, size(gradients,kind=c_int64_t))
    if (present(hessians)) call lend_reals(hessians_, hessians, size(hessians,kind=c_int64_t))
    n_local = max(0_c_int64_t, local_%size)
    n_values = max(0_c_int64_t, values_%size)
    n_gradients = max(0_c_int64_t, gradients_%size)
    n_hessians = max(0_c_int64_t, hessians_%size)
    if (code == ENSMAP_OK) code = c_basis_tabulate(basis_%at, n_local, local_%at, n_values, values_%at, &
        n_gradients, gradients_%at, n_hessians, hessians_%at)
    call conclude('ensmap_basis_tabulate', code, status)
  end subroutine

  !> Tabulates every function of a basis, in n local coordinates, at points that may lie outside the
  !! element.
  recursive subroutine basis_tabulate_shaped(basis, local, values, gradients, hessians, status)
    type(ensmap_basis), intent(in) :: basis
    real(c_double), target, contiguous, intent(in) :: local(:,:)
    real(c_double), target, contiguous, intent(inout), optional :: values(:,:)
    real(c_double), target, contiguous, intent(inout), optional :: gradients(:,:,:)
    real(c_double), target, contiguous, intent(inout), optional :: hessians(:,:,:,:)
    integer(c_int64_t) :: n_local
    integer(c_int64_t) :: n_values
    integer(c_int64_t) :: n_gradients
    integer(c_int64_t) :: n_hessians
    integer, intent(out), optional :: status
    type(argument), target :: basis_, local_, values_, gradients_, hessians_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(basis_, basis%handle)
    call require_points(size(local,1), 'local', code)
    call lend_reals(local_, local, size(local,kind=c_int64_t))
    if (present(values)) call lend_reals(values_, values, size(values,kind=c_int64_t))
    if (present(gradients)) call lend_reals(gradients_, gradients, size(gradients,kind=c_int64_t))
    if (present(hessians)) call lend_reals(hessians_, hessians, size(hessians,kind=c_int64_t))
    n_local = max(0_c_int64_t, local_%size)
    n_values = max(0_c_int64_t, values_%size)
    n_gradients = max(0_c_int64_t, gradients_%size)
    n_hessians = max(0_c_int64_t, hessians_%size)
    if (code == ENSMAP_OK) code = c_basis_tabulate(basis_%at, n_local, local_%at, n_values, values_%at, &
        n_gradients, gradients_%at, n_hessians, hessians_%at)
    call conclude('ensmap_basis_tabulate', code, status)
  end subroutine

  !> Starts an empty set of equations on a space, and finishes that space.
  recursive subroutine ensmap_constraints_create(space, constraints, status)
    type(ensmap_space), intent(in) :: space
    type(ensmap_constraints), intent(inout) :: constraints
    integer, intent(out), optional :: status
    type(argument), target :: space_, constraints_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(space_, space%handle)
    call lend_new_handle(constraints_)
    if (code == ENSMAP_OK) code = c_constraints_create(space_%at, constraints_%at)
    if (code == ENSMAP_OK) then
      call take_handle(constraints_, constraints%handle)
    end if
    call conclude('ensmap_constraints_create', code, status)
  end subroutine

  !> Releases a set of equations.
  recursive subroutine ensmap_constraints_destroy(constraints, status)
    type(ensmap_constraints), intent(inout) :: constraints
    integer, intent(out), optional :: status
    type(argument), target :: constraints_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(constraints_, constraints%handle)
    if (code == ENSMAP_OK) code = c_constraints_destroy(constraints_%at)
    if (code == ENSMAP_OK) then
      constraints%handle = c_null_ptr
    end if
    call conclude('ensmap_constraints_destroy', code, status)
  end subroutine

  !> Adds terms that are values or derivatives at local coordinates of elements.
  recursive subroutine ensmap_constraints_add_local_terms(constraints, role, equations, elements, &
      components, weights, local, derivatives, coordinates, status)
    type(ensmap_constraints), intent(in) :: constraints
    integer, intent(in) :: role
    integer, target, contiguous, intent(in), optional :: equations(:)
    integer, target, contiguous, intent(in) :: elements(:)
    integer, target, contiguous, intent(in), optional :: components(:)
    real(c_double), target, contiguous, intent(in), optional :: weights(:)
    real(c_double), target, contiguous, intent(in) :: local(:)
    integer, target, contiguous, intent(in), optional :: derivatives(:)
    integer, intent(in) :: coordinates
    integer(c_int64_t) :: n_terms
    integer(c_int64_t) :: n_local
    integer(c_int64_t) :: n_derivatives
    integer, intent(out), optional :: status
    type(argument), target :: constraints_, equations_, elements_, components_, weights_, local_, &
        derivatives_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(constraints_, constraints%handle)
    if (present(equations)) call lend_integers(equations_, equations, size(equations,kind=c_int64_t), &
        code)
    call lend_integers(elements_, elements, size(elements,kind=c_int64_t), code)
    if (present(components)) call lend_integers(components_, components, size(components,kind=c_int64_t), &
        code)
    if (present(weights)) call lend_reals(weights_, weights, size(weights,kind=c_int64_t))
    call lend_reals(local_, local, size(local,kind=c_int64_t))
    if (present(derivatives)) call lend_integers(derivatives_, derivatives, &
        size(derivatives,kind=c_int64_t), code)
    n_terms = max(0_c_int64_t, elements_%size)
    n_local = max(0_c_int64_t, local_%size)
    n_derivatives = max(0_c_int64_t, derivatives_%size)
    if (present(equations)) call require_size(equations_, n_terms, 'equations', code)
    call require_size(elements_, n_terms, 'elements', code)
    if (present(components)) call require_size(components_, n_terms, 'components', code)
    if (present(weights)) call require_size(weights_, n_terms, 'weights', code)
    if (code == ENSMAP_OK) code = c_constraints_add_local_terms(constraints_%at, option(role), n_terms, &
        equations_%at, elements_%at, components_%at, weights_%at, n_local, local_%at, n_derivatives, &
        derivatives_%at, option(coordinates))
    call conclude('ensmap_constraints_add_local_terms', code, status)
  end subroutine

  !> Adds terms that are values or derivatives at local coordinates of elements.
  recursive subroutine constraints_add_local_terms_shaped(constraints, role, equations, elements, &
      components, weights, local, derivatives, coordinates, status)
    type(ensmap_constraints), intent(in) :: constraints
    integer, intent(in) :: role
    integer, target, contiguous, intent(in), optional :: equations(:)
    integer, target, contiguous, intent(in) :: elements(:)
    integer, target, contiguous, intent(in), optional :: components(:)
    real(c_double), target, contiguous, intent(in), optional :: weights(:)
    real(c_double), target, contiguous, intent(in) :: local(:,:)
    integer, target, contiguous, intent(in), optional :: derivatives(:,:)
    integer, intent(in) :: coordinates
    integer(c_int64_t) :: n_terms
    integer(c_int64_t) :: n_local
    integer(c_int64_t) :: n_derivatives
    integer, intent(out), optional :: status
    type(argument), target :: constraints_, equations_, elements_, components_, weights_, local_, &
        derivatives_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(constraints_, constraints%handle)
    if (present(equations)) call lend_integers(equations_, equations, size(equations,kind=c_int64_t), &
        code)
    call lend_integers(elements_, elements, size(elements,kind=c_int64_t), code)
    if (present(components)) call lend_integers(components_, components, size(components,kind=c_int64_t), &
        code)
    if (present(weights)) call lend_reals(weights_, weights, size(weights,kind=c_int64_t))
    call require_points(size(local,1), 'local', code)
    call lend_reals(local_, local, size(local,kind=c_int64_t))
    if (present(derivatives)) call require_points(size(derivatives,1), 'derivatives', code)
    if (present(derivatives)) call lend_integers(derivatives_, derivatives, &
        size(derivatives,kind=c_int64_t), code)
    n_terms = max(0_c_int64_t, elements_%size)
    n_local = max(0_c_int64_t, local_%size)
    n_derivatives = max(0_c_int64_t, derivatives_%size)
    if (present(equations)) call require_size(equations_, n_terms, 'equations', code)
    call require_size(elements_, n_terms, 'elements', code)
    if (present(components)) call require_size(components_, n_terms, 'components', code)
    if (present(weights)) call require_size(weights_, n_terms, 'weights', code)
    if (code == ENSMAP_OK) code = c_constraints_add_local_terms(constraints_%at, option(role), n_terms, &
        equations_%at, elements_%at, components_%at, weights_%at, n_local, local_%at, n_derivatives, &
        derivatives_%at, option(coordinates))
    call conclude('ensmap_constraints_add_local_terms', code, status)
  end subroutine

  !> Adds terms that are values or derivatives at global positions, whose elements are found by search.
  recursive subroutine ensmap_constraints_add_position_terms(constraints, role, n_terms, equations, &
      components, weights, positions, derivatives, coordinates, status)
    type(ensmap_constraints), intent(in) :: constraints
    integer, intent(in) :: role
    integer, intent(in) :: n_terms
    integer, target, contiguous, intent(in), optional :: equations(:)
    integer, target, contiguous, intent(in), optional :: components(:)
    real(c_double), target, contiguous, intent(in), optional :: weights(:)
    real(c_double), target, contiguous, intent(in) :: positions(:)
    integer, target, contiguous, intent(in), optional :: derivatives(:)
    integer, intent(in) :: coordinates
    integer(c_int64_t) :: n_positions
    integer(c_int64_t) :: n_derivatives
    integer, intent(out), optional :: status
    type(argument), target :: constraints_, equations_, components_, weights_, positions_, derivatives_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(constraints_, constraints%handle)
    if (present(equations)) call lend_integers(equations_, equations, size(equations,kind=c_int64_t), &
        code)
    if (present(components)) call lend_integers(components_, components, size(components,kind=c_int64_t), &
        code)
    if (present(weights)) call lend_reals(weights_, weights, size(weights,kind=c_int64_t))
    call lend_reals(positions_, positions, size(positions,kind=c_int64_t))
    if (present(derivatives)) call lend_integers(derivatives_, derivatives, &
        size(derivatives,kind=c_int64_t), code)
    n_positions = max(0_c_int64_t, positions_%size)
    n_derivatives = max(0_c_int64_t, derivatives_%size)
    if (present(equations)) call require_size(equations_, wide(n_terms), 'equations', code)
    if (present(components)) call require_size(components_, wide(n_terms), 'components', code)
    if (present(weights)) call require_size(weights_, wide(n_terms), 'weights', code)
    if (code == ENSMAP_OK) code = c_constraints_add_position_terms(constraints_%at, option(role), &
        wide(n_terms), equations_%at, components_%at, weights_%at, n_positions, positions_%at, &
        n_derivatives, derivatives_%at, option(coordinates))
    call conclude('ensmap_constraints_add_position_terms', code, status)
  end subroutine

  !> Adds terms that are values or derivatives at global positions, whose elements are found by search.
  recursive subroutine constraints_add_position_terms_shaped(constraints, role, n_terms, equations, &
      components, weights, positions, derivatives, coordinates, status)
    type(ensmap_constraints), intent(in) :: constraints
    integer, intent(in) :: role
    integer, intent(in) :: n_terms
    integer, target, contiguous, intent(in), optional :: equations(:)
    integer, target, contiguous, intent(in), optional :: components(:)
    real(c_double), target, contiguous, intent(in), optional :: weights(:)
    real(c_double), target, contiguous, intent(in) :: positions(:,:)
    integer, target, contiguous, intent(in), optional :: derivatives(:,:)
    integer, intent(in) :: coordinates
    integer(c_int64_t) :: n_positions
    integer(c_int64_t) :: n_derivatives
    integer, intent(out), optional :: status
    type(argument), target :: constraints_, equations_, components_, weights_, positions_, derivatives_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(constraints_, constraints%handle)
    if (present(equations)) call lend_integers(equations_, equations, size(equations,kind=c_int64_t), &
        code)
    if (present(components)) call lend_integers(components_, components, size(components,kind=c_int64_t), &
        code)
    if (present(weights)) call lend_reals(weights_, weights, size(weights,kind=c_int64_t))
    call require_points(size(positions,1), 'positions', code)
    call lend_reals(positions_, positions, size(positions,kind=c_int64_t))
    if (present(derivatives)) call require_points(size(derivatives,1), 'derivatives', code)
    if (present(derivatives)) call lend_integers(derivatives_, derivatives, &
        size(derivatives,kind=c_int64_t), code)
    n_positions = max(0_c_int64_t, positions_%size)
    n_derivatives = max(0_c_int64_t, derivatives_%size)
    if (present(equations)) call require_size(equations_, wide(n_terms), 'equations', code)
    if (present(components)) call require_size(components_, wide(n_terms), 'components', code)
    if (present(weights)) call require_size(weights_, wide(n_terms), 'weights', code)
    if (code == ENSMAP_OK) code = c_constraints_add_position_terms(constraints_%at, option(role), &
        wide(n_terms), equations_%at, components_%at, weights_%at, n_positions, positions_%at, &
        n_derivatives, derivatives_%at, option(coordinates))
    call conclude('ensmap_constraints_add_position_terms', code, status)
  end subroutine

  !> Adds terms that are single element parameters.
  recursive subroutine ensmap_constraints_add_element_terms(constraints, role, equations, elements, &
      components, weights, functions, status)
    type(ensmap_constraints), intent(in) :: constraints
    integer, intent(in) :: role
    integer, target, contiguous, intent(in), optional :: equations(:)
    integer, target, contiguous, intent(in) :: elements(:)
    integer, target, contiguous, intent(in), optional :: components(:)
    real(c_double), target, contiguous, intent(in), optional :: weights(:)
    integer, target, contiguous, intent(in) :: functions(:)
    integer(c_int64_t) :: n_terms
    integer, intent(out), optional :: status
    type(argument), target :: constraints_, equations_, elements_, components_, weights_, functions_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(constraints_, constraints%handle)
    if (present(equations)) call lend_integers(equations_, equations, size(equations,kind=c_int64_t), &
        code)
    call lend_integers(elements_, elements, size(elements,kind=c_int64_t), code)
    if (present(components)) call lend_integers(components_, components, size(components,kind=c_int64_t), &
        code)
    if (present(weights)) call lend_reals(weights_, weights, size(weights,kind=c_int64_t))
    call lend_integers(functions_, functions, size(functions,kind=c_int64_t), code)
    n_terms = max(0_c_int64_t, elements_%size)
    if (present(equations)) call require_size(equations_, n_terms, 'equations', code)
    call require_size(elements_, n_terms, 'elements', code)
    if (present(components)) call require_size(components_, n_terms, 'components', code)
    if (present(weights)) call require_size(weights_, n_terms, 'weights', code)
    call require_size(functions_, n_terms, 'functions', code)
    if (code == ENSMAP_OK) code = c_constraints_add_element_terms(constraints_%at, option(role), n_terms, &
        equations_%at, elements_%at, components_%at, weights_%at, functions_%at)
    call conclude('ensmap_constraints_add_element_terms', code, status)
  end subroutine

  !> Sets what consecutive constraints equal, which is 0 until then.
  recursive subroutine ensmap_constraints_set_constants(constraints, first, constants, status)
    type(ensmap_constraints), intent(in) :: constraints
    integer, intent(in) :: first
    real(c_double), target, contiguous, intent(in) :: constants(:)
    integer(c_int64_t) :: n_constants
    integer, intent(out), optional :: status
    type(argument), target :: constraints_, constants_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(constraints_, constraints%handle)
    call lend_reals(constants_, constants, size(constants,kind=c_int64_t))
    n_constants = max(0_c_int64_t, constants_%size)
    if (code == ENSMAP_OK) code = c_constraints_set_constants(constraints_%at, wide(first), n_constants, &
        constants_%at)
    call conclude('ensmap_constraints_set_constants', code, status)
  end subroutine

  !> Names a parameter or constraint, for messages and for ensmap_map_get_parameter_name().
  recursive subroutine ensmap_constraints_set_name(constraints, role, equation, name, status)
    type(ensmap_constraints), intent(in) :: constraints
    integer, intent(in) :: role
    integer, intent(in) :: equation
    character(*), intent(in) :: name
    integer, intent(out), optional :: status
    type(argument), target :: constraints_, name_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(constraints_, constraints%handle)
    call lend_string(name_, name)
    if (code == ENSMAP_OK) code = c_constraints_set_name(constraints_%at, option(role), wide(equation), &
        name_%at)
    call conclude('ensmap_constraints_set_name', code, status)
  end subroutine

  !> How many equations of each kind there are.
  recursive subroutine ensmap_constraints_get_sizes(constraints, n_parameters, n_constraints, &
      n_conditions, status)
    type(ensmap_constraints), intent(in) :: constraints
    integer, target, intent(inout), optional :: n_parameters
    integer, target, intent(inout), optional :: n_constraints
    integer, target, intent(inout), optional :: n_conditions
    integer, intent(out), optional :: status
    type(argument), target :: constraints_, n_parameters_, n_constraints_, n_conditions_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(constraints_, constraints%handle)
    if (present(n_parameters)) call lend_integer(n_parameters_)
    if (present(n_constraints)) call lend_integer(n_constraints_)
    if (present(n_conditions)) call lend_integer(n_conditions_)
    if (code == ENSMAP_OK) code = c_constraints_get_sizes(constraints_%at, n_parameters_%at, &
        n_constraints_%at, n_conditions_%at)
    if (code == ENSMAP_OK) then
      if (present(n_parameters)) call take_integer(n_parameters_, n_parameters, code)
      if (present(n_constraints)) call take_integer(n_constraints_, n_constraints, code)
      if (present(n_conditions)) call take_integer(n_conditions_, n_conditions, code)
    end if
    call conclude('ensmap_constraints_get_sizes', code, status)
  end subroutine

  !> Chooses how the equations are solved.
  recursive subroutine ensmap_constraints_set_solve(constraints, method, underdetermined, inconsistent, &
      tolerance, status)
    type(ensmap_constraints), intent(in) :: constraints
    integer, intent(in) :: method
    integer, intent(in) :: underdetermined
    integer, intent(in) :: inconsistent
    real(c_double), intent(in) :: tolerance
    integer, intent(out), optional :: status
    type(argument), target :: constraints_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(constraints_, constraints%handle)
    if (code == ENSMAP_OK) code = c_constraints_set_solve(constraints_%at, option(method), &
        option(underdetermined), option(inconsistent), tolerance)
    call conclude('ensmap_constraints_set_solve', code, status)
  end subroutine

  !> Adds the boundary condition u = value, with the normal derivatives up to an order vanishing.
  recursive subroutine ensmap_constraints_add_boundary_value(constraints, name, group, components, order, &
      value, condition, status)
    type(ensmap_constraints), intent(in) :: constraints
    character(*), intent(in), optional :: name
    character(*), intent(in), optional :: group
    integer, target, contiguous, intent(in), optional :: components(:)
    integer, intent(in) :: order
    real(c_double), intent(in) :: value
    integer, target, intent(inout), optional :: condition
    integer(c_int64_t) :: n_components
    integer, intent(out), optional :: status
    type(argument), target :: constraints_, name_, group_, components_, condition_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(constraints_, constraints%handle)
    if (present(name)) call lend_optional_string(name_, name)
    if (present(group)) call lend_optional_string(group_, group)
    if (present(components)) call lend_integers(components_, components, size(components,kind=c_int64_t), &
        code)
    if (present(condition)) call lend_integer(condition_)
    n_components = max(0_c_int64_t, components_%size)
    if (code == ENSMAP_OK) code = c_constraints_add_boundary_value(constraints_%at, name_%at, group_%at, &
        n_components, components_%at, wide(order), value, condition_%at)
    if (code == ENSMAP_OK) then
      if (present(condition)) call take_integer(condition_, condition, code)
    end if
    call conclude('ensmap_constraints_add_boundary_value', code, status)
  end subroutine

  !> Adds the boundary condition ∂u/∂n = value, where n is the outward unit normal.
  recursive subroutine ensmap_constraints_add_boundary_derivative(constraints, name, group, components, &
      value, condition, status)
    type(ensmap_constraints), intent(in) :: constraints
    character(*), intent(in), optional :: name
    character(*), intent(in), optional :: group
    integer, target, contiguous, intent(in), optional :: components(:)
    real(c_double), intent(in) :: value
    integer, target, intent(inout), optional :: condition
    integer(c_int64_t) :: n_components
    integer, intent(out), optional :: status
    type(argument), target :: constraints_, name_, group_, components_, condition_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(constraints_, constraints%handle)
    if (present(name)) call lend_optional_string(name_, name)
    if (present(group)) call lend_optional_string(group_, group)
    if (present(components)) call lend_integers(components_, components, size(components,kind=c_int64_t), &
        code)
    if (present(condition)) call lend_integer(condition_)
    n_components = max(0_c_int64_t, components_%size)
    if (code == ENSMAP_OK) code = c_constraints_add_boundary_derivative(constraints_%at, name_%at, &
        group_%at, n_components, components_%at, value, condition_%at)
    if (code == ENSMAP_OK) then
      if (present(condition)) call take_integer(condition_, condition, code)
    end if
    call conclude('ensmap_constraints_add_boundary_derivative', code, status)
  end subroutine

  !> Adds the boundary condition Σ weights[i] u_i = value on a fixed combination of the components.
  recursive subroutine ensmap_constraints_add_boundary_combination(constraints, name, group, weights, &
      value, condition, status)
    type(ensmap_constraints), intent(in) :: constraints
    character(*), intent(in), optional :: name
    character(*), intent(in), optional :: group
    real(c_double), target, contiguous, intent(in) :: weights(:)
    real(c_double), intent(in) :: value
    integer, target, intent(inout), optional :: condition
    integer(c_int64_t) :: n_weights
    integer, intent(out), optional :: status
    type(argument), target :: constraints_, name_, group_, weights_, condition_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(constraints_, constraints%handle)
    if (present(name)) call lend_optional_string(name_, name)
    if (present(group)) call lend_optional_string(group_, group)
    call lend_reals(weights_, weights, size(weights,kind=c_int64_t))
    if (present(condition)) call lend_integer(condition_)
    n_weights = max(0_c_int64_t, weights_%size)
    if (code == ENSMAP_OK) code = c_constraints_add_boundary_combination(constraints_%at, name_%at, &
        group_%at, n_weights, weights_%at, value, condition_%at)
    if (code == ENSMAP_OK) then
      if (present(condition)) call take_integer(condition_, condition, code)
    end if
    call conclude('ensmap_constraints_add_boundary_combination', code, status)
  end subroutine

  !> Adds a sliding wall, u·n = 0, for a field whose leading components are a Cartesian vector.
  recursive subroutine ensmap_constraints_add_sliding_wall(constraints, name, group, corner_angle, status)
    type(ensmap_constraints), intent(in) :: constraints
    character(*), intent(in), optional :: name
    character(*), intent(in), optional :: group
    real(c_double), intent(in) :: corner_angle
    integer, intent(out), optional :: status
    type(argument), target :: constraints_, name_, group_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(constraints_, constraints%handle)
    if (present(name)) call lend_optional_string(name_, name)
    if (present(group)) call lend_optional_string(group_, group)
    if (code == ENSMAP_OK) code = c_constraints_add_sliding_wall(constraints_%at, name_%at, group_%at, &
        corner_angle)
    call conclude('ensmap_constraints_add_sliding_wall', code, status)
  end subroutine

  !> The points at which a boundary condition takes its data: the nodes of each face in turn.
  recursive subroutine ensmap_constraints_get_boundary_points(constraints, condition, positions, normals, &
      n_points, status)
    type(ensmap_constraints), intent(in) :: constraints
    integer, intent(in) :: condition
    real(c_double), target, contiguous, intent(inout), optional :: positions(:)
    real(c_double), target, contiguous, intent(inout), optional :: normals(:)
    integer, target, intent(inout), optional :: n_points
    integer(c_int64_t) :: capacity
    integer, intent(out), optional :: status
    type(argument), target :: constraints_, positions_, normals_, n_points_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(constraints_, constraints%handle)
    if (present(positions)) call lend_reals(positions_, positions, size(positions,kind=c_int64_t))
    if (present(normals)) call lend_reals(normals_, normals, size(normals,kind=c_int64_t))
    if (present(n_points)) call lend_integer(n_points_)
    capacity = max(0_c_int64_t, positions_%size, normals_%size)
    if (present(positions)) call require_size(positions_, capacity, 'positions', code)
    if (present(normals)) call require_size(normals_, capacity, 'normals', code)
    if (code == ENSMAP_OK) code = c_constraints_get_boundary_points(constraints_%at, wide(condition), &
        capacity, positions_%at, normals_%at, n_points_%at)
    if (code == ENSMAP_OK) then
      if (present(n_points)) call take_integer(n_points_, n_points, code)
    end if
    call conclude('ensmap_constraints_get_boundary_points', code, status)
  end subroutine

  !> Gives a boundary condition data in place of its constant. u_c is their least-squares fit within the
  !! continuous space, so data never conflict.
  recursive subroutine ensmap_constraints_set_boundary_values(constraints, condition, values, status)
    type(ensmap_constraints), intent(in) :: constraints
    integer, intent(in) :: condition
    real(c_double), target, contiguous, intent(in) :: values(:)
    integer(c_int64_t) :: n_values
    integer, intent(out), optional :: status
    type(argument), target :: constraints_, values_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(constraints_, constraints%handle)
    call lend_reals(values_, values, size(values,kind=c_int64_t))
    n_values = max(0_c_int64_t, values_%size)
    if (code == ENSMAP_OK) code = c_constraints_set_boundary_values(constraints_%at, wide(condition), &
        n_values, values_%at)
    call conclude('ensmap_constraints_set_boundary_values', code, status)
  end subroutine

  !> As ensmap_constraints_set_boundary_values(), with a function that is called now.
  recursive subroutine ensmap_constraints_set_boundary_function(constraints, condition, function, status)
    type(ensmap_constraints), intent(in) :: constraints
    integer, intent(in) :: condition
    procedure(ensmap_function_procedure) :: function
    type(callbacks) :: procedures
    integer, intent(out), optional :: status
    type(argument), target :: constraints_, function_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(constraints_, constraints%handle)
    call lend_function(function_, function, procedures)
    if (code == ENSMAP_OK) code = c_constraints_set_boundary_function(constraints_%at, wide(condition), &
        function_%entry, kept(procedures))
    call conclude('ensmap_constraints_set_boundary_function', code, status)
  end subroutine

  !> The version of the library that is running.
  recursive subroutine ensmap_version(major, minor, patch, status)
    integer, target, intent(inout), optional :: major
    integer, target, intent(inout), optional :: minor
    integer, target, intent(inout), optional :: patch
    integer, intent(out), optional :: status
    type(argument), target :: major_, minor_, patch_
    integer :: code
    code = ENSMAP_OK
    if (present(major)) call lend_integer(major_)
    if (present(minor)) call lend_integer(minor_)
    if (present(patch)) call lend_integer(patch_)
    if (code == ENSMAP_OK) code = c_version(major_%at, minor_%at, patch_%at)
    if (code == ENSMAP_OK) then
      if (present(major)) call take_integer(major_, major, code)
      if (present(minor)) call take_integer(minor_, minor, code)
      if (present(patch)) call take_integer(patch_, patch, code)
    end if
    call conclude('ensmap_version', code, status)
  end subroutine

  !> Makes a context with index base 0, one thread and the default tolerance.
  recursive subroutine ensmap_context_create(context, status)
    type(ensmap_context), intent(inout) :: context
    integer, intent(out), optional :: status
    type(argument), target :: context_
    integer :: code
    code = ENSMAP_OK
    call lend_new_handle(context_)
    if (code == ENSMAP_OK) code = c_context_create(context_%at)
    if (code == ENSMAP_OK) code = count_from_one(context_%handle)
    if (code == ENSMAP_OK) then
      call take_handle(context_, context%handle)
    end if
    call conclude('ensmap_context_create', code, status)
  end subroutine

  !> Releases a context.
  recursive subroutine ensmap_context_destroy(context, status)
    type(ensmap_context), intent(inout) :: context
    integer, intent(out), optional :: status
    type(argument), target :: context_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    if (code == ENSMAP_OK) code = c_context_destroy(context_%at)
    if (code == ENSMAP_OK) then
      context%handle = c_null_ptr
    end if
    call conclude('ensmap_context_destroy', code, status)
  end subroutine

  !> Chooses whether indices, in arguments and in messages, count from 0 or from 1.
  recursive subroutine ensmap_context_set_index_base(context, base, status)
    type(ensmap_context), intent(in) :: context
    integer, intent(in) :: base
    integer, intent(out), optional :: status
    type(argument), target :: context_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    if (code == ENSMAP_OK) code = c_context_set_index_base(context_%at, wide(base))
    call conclude('ensmap_context_set_index_base', code, status)
  end subroutine

  !> Sets the most threads that one call may use.
  recursive subroutine ensmap_context_set_threads(context, threads, status)
    type(ensmap_context), intent(in) :: context
    integer, intent(in) :: threads
    integer, intent(out), optional :: status
    type(argument), target :: context_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    if (code == ENSMAP_OK) code = c_context_set_threads(context_%at, wide(threads))
    call conclude('ensmap_context_set_threads', code, status)
  end subroutine

  !> Sets the size below which a scaled equation counts as zero when ranks are decided.
  recursive subroutine ensmap_context_set_tolerance(context, tolerance, status)
    type(ensmap_context), intent(in) :: context
    real(c_double), intent(in) :: tolerance
    integer, intent(out), optional :: status
    type(argument), target :: context_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    if (code == ENSMAP_OK) code = c_context_set_tolerance(context_%at, tolerance)
    call conclude('ensmap_context_set_tolerance', code, status)
  end subroutine

  !> Reads the settings.
  recursive subroutine ensmap_context_get_settings(context, base, threads, tolerance, status)
    type(ensmap_context), intent(in) :: context
    integer, target, intent(inout), optional :: base
    integer, target, intent(inout), optional :: threads
    real(c_double), target, intent(inout), optional :: tolerance
    integer, intent(out), optional :: status
    type(argument), target :: context_, base_, threads_, tolerance_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    if (present(base)) call lend_integer(base_)
    if (present(threads)) call lend_integer(threads_)
    if (present(tolerance)) call lend_real(tolerance_, tolerance)
    if (code == ENSMAP_OK) code = c_context_get_settings(context_%at, base_%at, threads_%at, &
        tolerance_%at)
    if (code == ENSMAP_OK) then
      if (present(base)) call take_integer(base_, base, code)
      if (present(threads)) call take_integer(threads_, threads, code)
    end if
    call conclude('ensmap_context_get_settings', code, status)
  end subroutine

  !> Has warnings passed to a function.
  recursive subroutine ensmap_context_set_log(context, log, status)
    type(ensmap_context), intent(in) :: context
    procedure(ensmap_log_procedure), optional :: log
    type(callbacks) :: procedures
    integer, intent(out), optional :: status
    type(argument), target :: context_, log_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    if (present(log)) call lend_log(log_, log, procedures)
    if (code == ENSMAP_OK) code = c_context_set_log(context_%at, log_%entry, kept(procedures))
    call conclude('ensmap_context_set_log', code, status)
  end subroutine

  !> Has the progress of long calls passed to a function, which can cancel them.
  recursive subroutine ensmap_context_set_progress(context, progress, status)
    type(ensmap_context), intent(in) :: context
    procedure(ensmap_progress_procedure), optional :: progress
    type(callbacks) :: procedures
    integer, intent(out), optional :: status
    type(argument), target :: context_, progress_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    if (present(progress)) call lend_progress(progress_, progress, procedures)
    if (code == ENSMAP_OK) code = c_context_set_progress(context_%at, progress_%entry, kept(procedures))
    call conclude('ensmap_context_set_progress', code, status)
  end subroutine

  !> The matrix T that turns the parameters of one basis into those of another, u' = T u.
  recursive subroutine ensmap_basis_get_conversion(basis, target, inner_product, matrix, error, status)
    type(ensmap_basis), intent(in) :: basis
    type(ensmap_basis), intent(in) :: target
    integer, intent(in) :: inner_product
    real(c_double), target, contiguous, intent(inout) :: matrix(:)
    real(c_double), target, intent(inout), optional :: error
    integer(c_int64_t) :: n_matrix
    integer, intent(out), optional :: status
    type(argument), target :: basis_, target_, matrix_, error_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(basis_, basis%handle)
    call lend_handle(target_, target%handle)
    call lend_reals(matrix_, matrix, size(matrix,kind=c_int64_t))
    if (present(error)) call lend_real(error_, error)
    n_matrix = max(0_c_int64_t, matrix_%size)
    if (code == ENSMAP_OK) code = c_basis_get_conversion(basis_%at, target_%at, option(inner_product), &
        n_matrix, matrix_%at, error_%at)
    call conclude('ensmap_basis_get_conversion', code, status)
  end subroutine

  !> Makes the dual basis: of the same polynomials, its function i having an inner product of 1 with
  !! function i of the given basis and 0 with the others.
  recursive subroutine ensmap_basis_create_dual(basis, inner_product, dual, status)
    type(ensmap_basis), intent(in) :: basis
    integer, intent(in) :: inner_product
    type(ensmap_basis), intent(inout) :: dual
    integer, intent(out), optional :: status
    type(argument), target :: basis_, dual_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(basis_, basis%handle)
    call lend_new_handle(dual_)
    if (code == ENSMAP_OK) code = c_basis_create_dual(basis_%at, option(inner_product), dual_%at)
    if (code == ENSMAP_OK) then
      call take_handle(dual_, dual%handle)
    end if
    call conclude('ensmap_basis_create_dual', code, status)
  end subroutine

  !> Makes the map from the same ensemble parameters to the element parameters of other bases.
  recursive subroutine ensmap_map_convert(map, use, inner_product, converted, error, status)
    type(ensmap_map), intent(in) :: map
    character(*), intent(in) :: use
    integer, intent(in) :: inner_product
    type(ensmap_map), intent(inout) :: converted
    real(c_double), target, intent(inout), optional :: error
    integer, intent(out), optional :: status
    type(argument), target :: map_, use_, converted_, error_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    call lend_string(use_, use)
    call lend_new_handle(converted_)
    if (present(error)) call lend_real(error_, error)
    if (code == ENSMAP_OK) code = c_map_convert(map_%at, use_%at, option(inner_product), converted_%at, &
        error_%at)
    if (code == ENSMAP_OK) then
      call take_handle(converted_, converted%handle)
    end if
    call conclude('ensmap_map_convert', code, status)
  end subroutine

  !> Makes the field with the same ensemble parameters on the map that ensmap_map_convert() gives.
  recursive subroutine ensmap_field_convert(field, use, inner_product, converted, error, status)
    type(ensmap_field), intent(in) :: field
    character(*), intent(in) :: use
    integer, intent(in) :: inner_product
    type(ensmap_field), intent(inout) :: converted
    real(c_double), target, intent(inout), optional :: error
    integer, intent(out), optional :: status
    type(argument), target :: field_, use_, converted_, error_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(field_, field%handle)
    call lend_string(use_, use)
    call lend_new_handle(converted_)
    if (present(error)) call lend_real(error_, error)
    if (code == ENSMAP_OK) code = c_field_convert(field_%at, use_%at, option(inner_product), &
        converted_%at, error_%at)
    if (code == ENSMAP_OK) then
      call take_handle(converted_, converted%handle)
    end if
    call conclude('ensmap_field_convert', code, status)
  end subroutine

  !> Makes an empty document.
  recursive subroutine ensmap_ex_create(context, ex, status)
    type(ensmap_context), intent(in) :: context
    type(ensmap_ex), intent(inout) :: ex
    integer, intent(out), optional :: status
    type(argument), target :: context_, ex_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    call lend_new_handle(ex_)
    if (code == ENSMAP_OK) code = c_ex_create(context_%at, ex_%at)
    if (code == ENSMAP_OK) then
      call take_handle(ex_, ex%handle)
    end if
    call conclude('ensmap_ex_create', code, status)
  end subroutine

  !> Reads a document.
  recursive subroutine ensmap_ex_read(context, path, ex, status)
    type(ensmap_context), intent(in) :: context
    character(*), intent(in) :: path
    type(ensmap_ex), intent(inout) :: ex
    integer, intent(out), optional :: status
    type(argument), target :: context_, path_, ex_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    call lend_string(path_, path)
    call lend_new_handle(ex_)
    if (code == ENSMAP_OK) code = c_ex_read(context_%at, path_%at, ex_%at)
    if (code == ENSMAP_OK) then
      call take_handle(ex_, ex%handle)
    end if
    call conclude('ensmap_ex_read', code, status)
  end subroutine

  !> Adds the content of one more file, which overrides what it repeats.
  recursive subroutine ensmap_ex_merge(ex, path, status)
    type(ensmap_ex), intent(in) :: ex
    character(*), intent(in) :: path
    integer, intent(out), optional :: status
    type(argument), target :: ex_, path_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(ex_, ex%handle)
    call lend_string(path_, path)
    if (code == ENSMAP_OK) code = c_ex_merge(ex_%at, path_%at)
    call conclude('ensmap_ex_merge', code, status)
  end subroutine

  !> Releases a document.
  recursive subroutine ensmap_ex_destroy(ex, status)
    type(ensmap_ex), intent(inout) :: ex
    integer, intent(out), optional :: status
    type(argument), target :: ex_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(ex_, ex%handle)
    if (code == ENSMAP_OK) code = c_ex_destroy(ex_%at)
    if (code == ENSMAP_OK) then
      ex%handle = c_null_ptr
    end if
    call conclude('ensmap_ex_destroy', code, status)
  end subroutine

  !> The paths of the regions, such as "/" and "/heart".
  recursive subroutine ensmap_ex_get_region_names(ex, text, status)
    type(ensmap_ex), intent(in) :: ex
    character(:), allocatable, intent(inout) :: text
    integer, intent(out), optional :: status
    type(argument), target :: ex_, text_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(ex_, ex%handle)
    text_%size = 0
    if (code == ENSMAP_OK) code = c_ex_get_region_names(ex_%at, text_%size, text_%at, &
        c_loc(text_%integer))
    call lend_text(text_)
    if (code == ENSMAP_OK) code = c_ex_get_region_names(ex_%at, text_%size, text_%at, &
        c_loc(text_%integer))
    if (code == ENSMAP_OK) then
      call read_c_string(text_%at, text)
    end if
    call conclude('ensmap_ex_get_region_names', code, status)
  end subroutine

  !> Chooses what later calls act on.
  recursive subroutine ensmap_ex_select(ex, region, dimension, coordinates, status)
    type(ensmap_ex), intent(in) :: ex
    character(*), intent(in), optional :: region
    integer, intent(in) :: dimension
    character(*), intent(in), optional :: coordinates
    integer, intent(out), optional :: status
    type(argument), target :: ex_, region_, coordinates_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(ex_, ex%handle)
    if (present(region)) call lend_optional_string(region_, region)
    if (present(coordinates)) call lend_optional_string(coordinates_, coordinates)
    if (code == ENSMAP_OK) code = c_ex_select(ex_%at, region_%at, wide(dimension), coordinates_%at)
    call conclude('ensmap_ex_select', code, status)
  end subroutine

  !> The mesh, with its curved geometry and groups.
  recursive subroutine ensmap_ex_get_mesh(ex, mesh, status)
    type(ensmap_ex), intent(in) :: ex
    type(ensmap_mesh), intent(inout) :: mesh
    integer, intent(out), optional :: status
    type(argument), target :: ex_, mesh_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(ex_, ex%handle)
    call lend_new_handle(mesh_)
    if (code == ENSMAP_OK) code = c_ex_get_mesh(ex_%at, mesh_%at)
    if (code == ENSMAP_OK) then
      call take_handle(mesh_, mesh%handle)
    end if
    call conclude('ensmap_ex_get_mesh', code, status)
  end subroutine

  !> The names of the fields.
  recursive subroutine ensmap_ex_get_field_names(ex, text, status)
    type(ensmap_ex), intent(in) :: ex
    character(:), allocatable, intent(inout) :: text
    integer, intent(out), optional :: status
    type(argument), target :: ex_, text_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(ex_, ex%handle)
    text_%size = 0
    if (code == ENSMAP_OK) code = c_ex_get_field_names(ex_%at, text_%size, text_%at, c_loc(text_%integer))
    call lend_text(text_)
    if (code == ENSMAP_OK) code = c_ex_get_field_names(ex_%at, text_%size, text_%at, c_loc(text_%integer))
    if (code == ENSMAP_OK) then
      call read_c_string(text_%at, text)
    end if
    call conclude('ensmap_ex_get_field_names', code, status)
  end subroutine

  !> How a field is declared.
  recursive subroutine ensmap_ex_get_field_properties(ex, name, role, type, components, system, focus, &
      status)
    type(ensmap_ex), intent(in) :: ex
    character(*), intent(in) :: name
    integer, target, intent(inout), optional :: role
    integer, target, intent(inout), optional :: type
    integer, target, intent(inout), optional :: components
    integer, target, intent(inout), optional :: system
    real(c_double), target, intent(inout), optional :: focus
    integer, intent(out), optional :: status
    type(argument), target :: ex_, name_, role_, type_, components_, system_, focus_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(ex_, ex%handle)
    call lend_string(name_, name)
    if (present(role)) call lend_option(role_)
    if (present(type)) call lend_option(type_)
    if (present(components)) call lend_integer(components_)
    if (present(system)) call lend_option(system_)
    if (present(focus)) call lend_real(focus_, focus)
    if (code == ENSMAP_OK) code = c_ex_get_field_properties(ex_%at, name_%at, role_%at, type_%at, &
        components_%at, system_%at, focus_%at)
    if (code == ENSMAP_OK) then
      if (present(role)) call take_option(role_, role)
      if (present(type)) call take_option(type_, type)
      if (present(components)) call take_integer(components_, components, code)
      if (present(system)) call take_option(system_, system)
    end if
    call conclude('ensmap_ex_get_field_properties', code, status)
  end subroutine

  !> A field over the elements, with the file's map.
  recursive subroutine ensmap_ex_get_field(ex, name, component, field, status)
    type(ensmap_ex), intent(in) :: ex
    character(*), intent(in) :: name
    character(*), intent(in), optional :: component
    type(ensmap_field), intent(inout) :: field
    integer, intent(out), optional :: status
    type(argument), target :: ex_, name_, component_, field_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(ex_, ex%handle)
    call lend_string(name_, name)
    if (present(component)) call lend_optional_string(component_, component)
    call lend_new_handle(field_)
    if (code == ENSMAP_OK) code = c_ex_get_field(ex_%at, name_%at, component_%at, field_%at)
    if (code == ENSMAP_OK) then
      call take_handle(field_, field%handle)
    end if
    call conclude('ensmap_ex_get_field', code, status)
  end subroutine

  !> Audits a field of a document, or its map, knowing its coordinate system: the values of a curvilinear
  !! field are compared as Cartesian positions, and multiples of 2π in u_c are no jump.
  recursive subroutine ensmap_audit_create_from_ex(ex, name, of_map, order, audit, status)
    type(ensmap_ex), intent(in) :: ex
    character(*), intent(in) :: name
    integer, intent(in) :: of_map
    integer, intent(in) :: order
    type(ensmap_audit), intent(inout) :: audit
    integer, intent(out), optional :: status
    type(argument), target :: ex_, name_, audit_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(ex_, ex%handle)
    call lend_string(name_, name)
    call lend_new_handle(audit_)
    if (code == ENSMAP_OK) code = c_audit_create_from_ex(ex_%at, name_%at, wide(of_map), wide(order), &
        audit_%at)
    if (code == ENSMAP_OK) then
      call take_handle(audit_, audit%handle)
    end if
    call conclude('ensmap_audit_create_from_ex', code, status)
  end subroutine

  !> The names of the groups.
  recursive subroutine ensmap_ex_get_group_names(ex, text, status)
    type(ensmap_ex), intent(in) :: ex
    character(:), allocatable, intent(inout) :: text
    integer, intent(out), optional :: status
    type(argument), target :: ex_, text_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(ex_, ex%handle)
    text_%size = 0
    if (code == ENSMAP_OK) code = c_ex_get_group_names(ex_%at, text_%size, text_%at, c_loc(text_%integer))
    call lend_text(text_)
    if (code == ENSMAP_OK) code = c_ex_get_group_names(ex_%at, text_%size, text_%at, c_loc(text_%integer))
    if (code == ENSMAP_OK) then
      call read_c_string(text_%at, text)
    end if
    call conclude('ensmap_ex_get_group_names', code, status)
  end subroutine

  !> The identifiers of nodes, data points or elements, ascending.
  recursive subroutine ensmap_ex_get_members(ex, set, group, field, identifiers, n_members, status)
    type(ensmap_ex), intent(in) :: ex
    integer, intent(in) :: set
    character(*), intent(in), optional :: group
    character(*), intent(in), optional :: field
    integer, target, contiguous, intent(inout), optional :: identifiers(:)
    integer, target, intent(inout), optional :: n_members
    integer(c_int64_t) :: capacity
    integer, intent(out), optional :: status
    type(argument), target :: ex_, group_, field_, identifiers_, n_members_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(ex_, ex%handle)
    if (present(group)) call lend_optional_string(group_, group)
    if (present(field)) call lend_optional_string(field_, field)
    if (present(identifiers)) call lend_room(identifiers_, size(identifiers,kind=c_int64_t), code)
    if (present(n_members)) call lend_integer(n_members_)
    capacity = max(0_c_int64_t, identifiers_%size)
    if (code == ENSMAP_OK) code = c_ex_get_members(ex_%at, option(set), group_%at, field_%at, capacity, &
        identifiers_%at, n_members_%at)
    if (code == ENSMAP_OK) then
      if (present(identifiers)) call take_integers(identifiers_, identifiers, code)
      if (present(n_members)) call take_integer(n_members_, n_members, code)
    end if
    call conclude('ensmap_ex_get_members', code, status)
  end subroutine

  !> The identifier of each element of the mesh, or of the mesh of one field.
  recursive subroutine ensmap_ex_get_elements(ex, field, identifiers, n_elements, status)
    type(ensmap_ex), intent(in) :: ex
    character(*), intent(in), optional :: field
    integer, target, contiguous, intent(inout), optional :: identifiers(:)
    integer, target, intent(inout), optional :: n_elements
    integer(c_int64_t) :: capacity
    integer, intent(out), optional :: status
    type(argument), target :: ex_, field_, identifiers_, n_elements_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(ex_, ex%handle)
    if (present(field)) call lend_optional_string(field_, field)
    if (present(identifiers)) call lend_room(identifiers_, size(identifiers,kind=c_int64_t), code)
    if (present(n_elements)) call lend_integer(n_elements_)
    capacity = max(0_c_int64_t, identifiers_%size)
    if (code == ENSMAP_OK) code = c_ex_get_elements(ex_%at, field_%at, capacity, identifiers_%at, &
        n_elements_%at)
    if (code == ENSMAP_OK) then
      if (present(identifiers)) call take_integers(identifiers_, identifiers, code)
      if (present(n_elements)) call take_integer(n_elements_, n_elements, code)
    end if
    call conclude('ensmap_ex_get_elements', code, status)
  end subroutine

  !> The numbers that nodes or data points hold for a field.
  recursive subroutine ensmap_ex_get_values(ex, set, field, label, identifiers, values, status)
    type(ensmap_ex), intent(in) :: ex
    integer, intent(in) :: set
    character(*), intent(in) :: field
    character(*), intent(in), optional :: label
    integer, target, contiguous, intent(in) :: identifiers(:)
    real(c_double), target, contiguous, intent(inout) :: values(:)
    integer(c_int64_t) :: n_identifiers
    integer(c_int64_t) :: n_values
    integer, intent(out), optional :: status
    type(argument), target :: ex_, field_, label_, identifiers_, values_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(ex_, ex%handle)
    call lend_string(field_, field)
    if (present(label)) call lend_optional_string(label_, label)
    call lend_integers(identifiers_, identifiers, size(identifiers,kind=c_int64_t), code)
    call lend_reals(values_, values, size(values,kind=c_int64_t))
    n_identifiers = max(0_c_int64_t, identifiers_%size)
    n_values = max(0_c_int64_t, values_%size)
    if (code == ENSMAP_OK) code = c_ex_get_values(ex_%at, option(set), field_%at, label_%at, &
        n_identifiers, identifiers_%at, n_values, values_%at)
    call conclude('ensmap_ex_get_values', code, status)
  end subroutine

  !> The text that a node or data point holds for a field, a line for each component.
  recursive subroutine ensmap_ex_get_text(ex, set, field, identifier, text, status)
    type(ensmap_ex), intent(in) :: ex
    integer, intent(in) :: set
    character(*), intent(in) :: field
    integer, intent(in) :: identifier
    character(:), allocatable, intent(inout) :: text
    integer, intent(out), optional :: status
    type(argument), target :: ex_, field_, text_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(ex_, ex%handle)
    call lend_string(field_, field)
    text_%size = 0
    if (code == ENSMAP_OK) code = c_ex_get_text(ex_%at, option(set), field_%at, wide(identifier), &
        text_%size, text_%at, c_loc(text_%integer))
    call lend_text(text_)
    if (code == ENSMAP_OK) code = c_ex_get_text(ex_%at, option(set), field_%at, wide(identifier), &
        text_%size, text_%at, c_loc(text_%integer))
    if (code == ENSMAP_OK) then
      call read_c_string(text_%at, text)
    end if
    call conclude('ensmap_ex_get_text', code, status)
  end subroutine

  !> Gives a region without elements those of a mesh, with its groups, and its geometry as the field
  !! "coordinates".
  recursive subroutine ensmap_ex_add_mesh(ex, mesh, status)
    type(ensmap_ex), intent(in) :: ex
    type(ensmap_mesh), intent(in) :: mesh
    integer, intent(out), optional :: status
    type(argument), target :: ex_, mesh_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(ex_, ex%handle)
    call lend_handle(mesh_, mesh%handle)
    if (code == ENSMAP_OK) code = c_ex_add_mesh(ex_%at, mesh_%at)
    call conclude('ensmap_ex_add_mesh', code, status)
  end subroutine

  !> Adds a field, or replaces one, with ν as general linear maps.
  recursive subroutine ensmap_ex_add_field(ex, name, field, role, system, focus, status)
    type(ensmap_ex), intent(in) :: ex
    character(*), intent(in) :: name
    type(ensmap_field), intent(in) :: field
    integer, intent(in) :: role
    integer, intent(in) :: system
    real(c_double), intent(in) :: focus
    integer, intent(out), optional :: status
    type(argument), target :: ex_, name_, field_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(ex_, ex%handle)
    call lend_string(name_, name)
    call lend_handle(field_, field%handle)
    if (code == ENSMAP_OK) code = c_ex_add_field(ex_%at, name_%at, field_%at, option(role), &
        option(system), focus)
    call conclude('ensmap_ex_add_field', code, status)
  end subroutine

  !> Writes every region as version 3.
  recursive subroutine ensmap_ex_write(ex, path, status)
    type(ensmap_ex), intent(in) :: ex
    character(*), intent(in) :: path
    integer, intent(out), optional :: status
    type(argument), target :: ex_, path_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(ex_, ex%handle)
    call lend_string(path_, path)
    if (code == ENSMAP_OK) code = c_ex_write(ex_%at, path_%at)
    call conclude('ensmap_ex_write', code, status)
  end subroutine

  !> The warnings from reading and from adding fields, one on each line; empty if there is none.
  recursive subroutine ensmap_ex_get_warnings(ex, text, status)
    type(ensmap_ex), intent(in) :: ex
    character(:), allocatable, intent(inout) :: text
    integer, intent(out), optional :: status
    type(argument), target :: ex_, text_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(ex_, ex%handle)
    text_%size = 0
    if (code == ENSMAP_OK) code = c_ex_get_warnings(ex_%at, text_%size, text_%at, c_loc(text_%integer))
    call lend_text(text_)
    if (code == ENSMAP_OK) code = c_ex_get_warnings(ex_%at, text_%size, text_%at, c_loc(text_%integer))
    if (code == ENSMAP_OK) then
      call read_c_string(text_%at, text)
    end if
    call conclude('ensmap_ex_get_warnings', code, status)
  end subroutine

  !> Makes the field u = ν U + u_c.
  recursive subroutine ensmap_field_create(map, n_columns, ensemble, field, status)
    type(ensmap_map), intent(in) :: map
    integer, intent(in) :: n_columns
    real(c_double), target, contiguous, intent(in) :: ensemble(:)
    type(ensmap_field), intent(inout) :: field
    integer(c_int64_t) :: n_ensemble
    integer, intent(out), optional :: status
    type(argument), target :: map_, ensemble_, field_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    call lend_reals(ensemble_, ensemble, size(ensemble,kind=c_int64_t))
    call lend_new_handle(field_)
    n_ensemble = max(0_c_int64_t, ensemble_%size)
    if (code == ENSMAP_OK) code = c_field_create(map_%at, wide(n_columns), n_ensemble, ensemble_%at, &
        field_%at)
    if (code == ENSMAP_OK) then
      call take_handle(field_, field%handle)
    end if
    call conclude('ensmap_field_create', code, status)
  end subroutine

  !> Makes the field u = ν U + u_c.
  recursive subroutine field_create_shaped(map, n_columns, ensemble, field, status)
    type(ensmap_map), intent(in) :: map
    integer, intent(in) :: n_columns
    real(c_double), target, contiguous, intent(in) :: ensemble(:,:)
    type(ensmap_field), intent(inout) :: field
    integer(c_int64_t) :: n_ensemble
    integer, intent(out), optional :: status
    type(argument), target :: map_, ensemble_, field_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    call require_first_extent(n_columns, size(ensemble,1), 'ensemble', code)
    call lend_reals(ensemble_, ensemble, size(ensemble,kind=c_int64_t))
    call lend_new_handle(field_)
    n_ensemble = max(0_c_int64_t, ensemble_%size)
    if (code == ENSMAP_OK) code = c_field_create(map_%at, wide(n_columns), n_ensemble, ensemble_%at, &
        field_%at)
    if (code == ENSMAP_OK) then
      call take_handle(field_, field%handle)
    end if
    call conclude('ensmap_field_create', code, status)
  end subroutine

  !> Makes one ensemble basis function: the field whose element parameters are one column of ν, without
  !! u_c.
  recursive subroutine ensmap_field_create_basis_function(map, parameter, field, status)
    type(ensmap_map), intent(in) :: map
    integer, intent(in) :: parameter
    type(ensmap_field), intent(inout) :: field
    integer, intent(out), optional :: status
    type(argument), target :: map_, field_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    call lend_new_handle(field_)
    if (code == ENSMAP_OK) code = c_field_create_basis_function(map_%at, wide(parameter), field_%at)
    if (code == ENSMAP_OK) then
      call take_handle(field_, field%handle)
    end if
    call conclude('ensmap_field_create_basis_function', code, status)
  end subroutine

  !> Releases a field.
  recursive subroutine ensmap_field_destroy(field, status)
    type(ensmap_field), intent(inout) :: field
    integer, intent(out), optional :: status
    type(argument), target :: field_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(field_, field%handle)
    if (code == ENSMAP_OK) code = c_field_destroy(field_%at)
    if (code == ENSMAP_OK) then
      field%handle = c_null_ptr
    end if
    call conclude('ensmap_field_destroy', code, status)
  end subroutine

  !> The sizes of a field.
  recursive subroutine ensmap_field_get_sizes(field, components, dimension, element_dimension, n_columns, &
      n_ensemble, status)
    type(ensmap_field), intent(in) :: field
    integer, target, intent(inout), optional :: components
    integer, target, intent(inout), optional :: dimension
    integer, target, intent(inout), optional :: element_dimension
    integer, target, intent(inout), optional :: n_columns
    integer, target, intent(inout), optional :: n_ensemble
    integer, intent(out), optional :: status
    type(argument), target :: field_, components_, dimension_, element_dimension_, n_columns_, n_ensemble_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(field_, field%handle)
    if (present(components)) call lend_integer(components_)
    if (present(dimension)) call lend_integer(dimension_)
    if (present(element_dimension)) call lend_integer(element_dimension_)
    if (present(n_columns)) call lend_integer(n_columns_)
    if (present(n_ensemble)) call lend_integer(n_ensemble_)
    if (code == ENSMAP_OK) code = c_field_get_sizes(field_%at, components_%at, dimension_%at, &
        element_dimension_%at, n_columns_%at, n_ensemble_%at)
    if (code == ENSMAP_OK) then
      if (present(components)) call take_integer(components_, components, code)
      if (present(dimension)) call take_integer(dimension_, dimension, code)
      if (present(element_dimension)) call take_integer(element_dimension_, element_dimension, code)
      if (present(n_columns)) call take_integer(n_columns_, n_columns, code)
      if (present(n_ensemble)) call take_integer(n_ensemble_, n_ensemble, code)
    end if
    call conclude('ensmap_field_get_sizes', code, status)
  end subroutine

  !> Copies out U.
  recursive subroutine ensmap_field_get_ensemble(field, ensemble, status)
    type(ensmap_field), intent(in) :: field
    real(c_double), target, contiguous, intent(inout) :: ensemble(:)
    integer(c_int64_t) :: n_ensemble
    integer, intent(out), optional :: status
    type(argument), target :: field_, ensemble_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(field_, field%handle)
    call lend_reals(ensemble_, ensemble, size(ensemble,kind=c_int64_t))
    n_ensemble = max(0_c_int64_t, ensemble_%size)
    if (code == ENSMAP_OK) code = c_field_get_ensemble(field_%at, n_ensemble, ensemble_%at)
    call conclude('ensmap_field_get_ensemble', code, status)
  end subroutine

  !> The element parameters u of a field: after a conversion, its control points or monomial coefficients.
  recursive subroutine ensmap_field_get_element_parameters(field, element, status)
    type(ensmap_field), intent(in) :: field
    real(c_double), target, contiguous, intent(inout) :: element(:)
    integer(c_int64_t) :: n_element
    integer, intent(out), optional :: status
    type(argument), target :: field_, element_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(field_, field%handle)
    call lend_reals(element_, element, size(element,kind=c_int64_t))
    n_element = max(0_c_int64_t, element_%size)
    if (code == ENSMAP_OK) code = c_field_get_element_parameters(field_%at, n_element, element_%at)
    call conclude('ensmap_field_get_element_parameters', code, status)
  end subroutine

  !> The map of a field.
  recursive subroutine ensmap_field_get_map(field, map, status)
    type(ensmap_field), intent(in) :: field
    type(ensmap_map), intent(inout) :: map
    integer, intent(out), optional :: status
    type(argument), target :: field_, map_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(field_, field%handle)
    call lend_new_handle(map_)
    if (code == ENSMAP_OK) code = c_field_get_map(field_%at, map_%at)
    if (code == ENSMAP_OK) then
      call take_handle(map_, map%handle)
    end if
    call conclude('ensmap_field_get_map', code, status)
  end subroutine

  !> Evaluates a field at points given by element and local coordinates: all in one element, or scattered
  !! in any order.
  recursive subroutine ensmap_field_evaluate(field, coordinates, elements, local, values, gradients, &
      hessians, status)
    type(ensmap_field), intent(in) :: field
    integer, intent(in) :: coordinates
    integer, target, contiguous, intent(in) :: elements(:)
    real(c_double), target, contiguous, intent(in) :: local(:)
    real(c_double), target, contiguous, intent(inout), optional :: values(:)
    real(c_double), target, contiguous, intent(inout), optional :: gradients(:)
    real(c_double), target, contiguous, intent(inout), optional :: hessians(:)
    integer(c_int64_t) :: n_elements
    integer(c_int64_t) :: n_local
    integer(c_int64_t) :: n_values
    integer(c_int64_t) :: n_gradients
    integer(c_int64_t) :: n_hessians
    integer, intent(out), optional :: status
    type(argument), target :: field_, elements_, local_, values_, gradients_, hessians_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(field_, field%handle)
    call lend_integers(elements_, elements, size(elements,kind=c_int64_t), code)
    call lend_reals(local_, local, size(local,kind=c_int64_t))
    if (present(values)) call lend_reals(values_, values, size(values,kind=c_int64_t))
    if (present(gradients)) call lend_reals(gradients_, gradients, size(gradients,kind=c_int64_t))
    if (present(hessians)) call lend_reals(hessians_, hessians, size(hessians,kind=c_int64_t))
    n_elements = max(0_c_int64_t, elements_%size)
    n_local = max(0_c_int64_t, local_%size)
    n_values = max(0_c_int64_t, values_%size)
    n_gradients = max(0_c_int64_t, gradients_%size)
    n_hessians = max(0_c_int64_t, hessians_%size)
    if (code == ENSMAP_OK) code = c_field_evaluate(field_%at, option(coordinates), n_elements, &
        elements_%at, n_local, local_%at, n_values, values_%at, n_gradients, gradients_%at, n_hessians, &
        hessians_%at)
    call conclude('ensmap_field_evaluate', code, status)
  end subroutine

  !> Evaluates a field at points given by element and local coordinates: all in one element, or scattered
  !! in any order.
  recursive subroutine field_evaluate_shaped(field, coordinates, elements, local, values, gradients, &
      hessians, status)
    type(ensmap_field), intent(in) :: field
    integer, intent(in) :: coordinates
    integer, target, contiguous, intent(in) :: elements(:)
    real(c_double), target, contiguous, intent(in) :: local(:,:)
    real(c_double), target, contiguous, intent(inout), optional :: values(:,:)
    real(c_double), target, contiguous, intent(inout), optional :: gradients(:,:,:)
    real(c_double), target, contiguous, intent(inout), optional :: hessians(:,:,:,:)
    integer(c_int64_t) :: n_elements
    integer(c_int64_t) :: n_local
    integer(c_int64_t) :: n_values
    integer(c_int64_t) :: n_gradients
    integer(c_int64_t) :: n_hessians
    integer, intent(out), optional :: status
    type(argument), target :: field_, elements_, local_, values_, gradients_, hessians_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(field_, field%handle)
    call lend_integers(elements_, elements, size(elements,kind=c_int64_t), code)
    call require_points(size(local,1), 'local', code)
    call lend_reals(local_, local, size(local,kind=c_int64_t))
    if (present(values)) call lend_reals(values_, values, size(values,kind=c_int64_t))
    if (present(gradients)) call lend_reals(gradients_, gradients, size(gradients,kind=c_int64_t))
    if (present(hessians)) call lend_reals(hessians_, hessians, size(hessians,kind=c_int64_t))
    n_elements = max(0_c_int64_t, elements_%size)
    n_local = max(0_c_int64_t, local_%size)
    n_values = max(0_c_int64_t, values_%size)
    n_gradients = max(0_c_int64_t, gradients_%size)
    n_hessians = max(0_c_int64_t, hessians_%size)
    if (code == ENSMAP_OK) code = c_field_evaluate(field_%at, option(coordinates), n_elements, &
        elements_%at, n_local, local_%at, n_values, values_%at, n_gradients, gradients_%at, n_hessians, &
        hessians_%at)
    call conclude('ensmap_field_evaluate', code, status)
  end subroutine

  !> Evaluates a field at the same local points in each of some elements, as for quadrature.
  recursive subroutine ensmap_field_evaluate_in_each(field, coordinates, n_elements, elements, local, &
      values, gradients, hessians, status)
    type(ensmap_field), intent(in) :: field
    integer, intent(in) :: coordinates
    integer, intent(in) :: n_elements
    integer, target, contiguous, intent(in), optional :: elements(:)
    real(c_double), target, contiguous, intent(in) :: local(:)
    real(c_double), target, contiguous, intent(inout), optional :: values(:)
    real(c_double), target, contiguous, intent(inout), optional :: gradients(:)
    real(c_double), target, contiguous, intent(inout), optional :: hessians(:)
    integer(c_int64_t) :: n_local
    integer(c_int64_t) :: n_values
    integer(c_int64_t) :: n_gradients
    integer(c_int64_t) :: n_hessians
    integer, intent(out), optional :: status
    type(argument), target :: field_, elements_, local_, values_, gradients_, hessians_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(field_, field%handle)
    if (present(elements)) call lend_integers(elements_, elements, size(elements,kind=c_int64_t), code)
    call lend_reals(local_, local, size(local,kind=c_int64_t))
    if (present(values)) call lend_reals(values_, values, size(values,kind=c_int64_t))
    if (present(gradients)) call lend_reals(gradients_, gradients, size(gradients,kind=c_int64_t))
    if (present(hessians)) call lend_reals(hessians_, hessians, size(hessians,kind=c_int64_t))
    n_local = max(0_c_int64_t, local_%size)
    n_values = max(0_c_int64_t, values_%size)
    n_gradients = max(0_c_int64_t, gradients_%size)
    n_hessians = max(0_c_int64_t, hessians_%size)
    if (present(elements)) call require_size(elements_, wide(n_elements), 'elements', code)
    if (code == ENSMAP_OK) code = c_field_evaluate_in_each(field_%at, option(coordinates), &
        wide(n_elements), elements_%at, n_local, local_%at, n_values, values_%at, n_gradients, &
        gradients_%at, n_hessians, hessians_%at)
    call conclude('ensmap_field_evaluate_in_each', code, status)
  end subroutine

  !> Evaluates a field at the same local points in each of some elements, as for quadrature.
  recursive subroutine field_evaluate_in_each_shaped(field, coordinates, n_elements, elements, local, &
      values, gradients, hessians, status)
    type(ensmap_field), intent(in) :: field
    integer, intent(in) :: coordinates
    integer, intent(in) :: n_elements
    integer, target, contiguous, intent(in), optional :: elements(:)
    real(c_double), target, contiguous, intent(in) :: local(:,:)
    real(c_double), target, contiguous, intent(inout), optional :: values(:,:,:)
    real(c_double), target, contiguous, intent(inout), optional :: gradients(:,:,:,:)
    real(c_double), target, contiguous, intent(inout), optional :: hessians(:,:,:,:,:)
    integer(c_int64_t) :: n_local
    integer(c_int64_t) :: n_values
    integer(c_int64_t) :: n_gradients
    integer(c_int64_t) :: n_hessians
    integer, intent(out), optional :: status
    type(argument), target :: field_, elements_, local_, values_, gradients_, hessians_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(field_, field%handle)
    if (present(elements)) call lend_integers(elements_, elements, size(elements,kind=c_int64_t), code)
    call require_points(size(local,1), 'local', code)
    call lend_reals(local_, local, size(local,kind=c_int64_t))
    if (present(values)) call lend_reals(values_, values, size(values,kind=c_int64_t))
    if (present(gradients)) call lend_reals(gradients_, gradients, size(gradients,kind=c_int64_t))
    if (present(hessians)) call lend_reals(hessians_, hessians, size(hessians,kind=c_int64_t))
    n_local = max(0_c_int64_t, local_%size)
    n_values = max(0_c_int64_t, values_%size)
    n_gradients = max(0_c_int64_t, gradients_%size)
    n_hessians = max(0_c_int64_t, hessians_%size)
    if (present(elements)) call require_size(elements_, wide(n_elements), 'elements', code)
    if (code == ENSMAP_OK) code = c_field_evaluate_in_each(field_%at, option(coordinates), &
        wide(n_elements), elements_%at, n_local, local_%at, n_values, values_%at, n_gradients, &
        gradients_%at, n_hessians, hessians_%at)
    call conclude('ensmap_field_evaluate_in_each', code, status)
  end subroutine

  !> Evaluates a field and its global derivatives at points in space, whose elements it finds.
  recursive subroutine ensmap_field_evaluate_at(field, reach, positions, values, gradients, hessians, &
      distances, n_outside, status)
    type(ensmap_field), intent(in) :: field
    real(c_double), intent(in) :: reach
    real(c_double), target, contiguous, intent(in) :: positions(:)
    real(c_double), target, contiguous, intent(inout), optional :: values(:)
    real(c_double), target, contiguous, intent(inout), optional :: gradients(:)
    real(c_double), target, contiguous, intent(inout), optional :: hessians(:)
    real(c_double), target, contiguous, intent(inout), optional :: distances(:)
    integer, target, intent(inout) :: n_outside
    integer(c_int64_t) :: n_positions
    integer(c_int64_t) :: n_values
    integer(c_int64_t) :: n_gradients
    integer(c_int64_t) :: n_hessians
    integer(c_int64_t) :: n_distances
    integer, intent(out), optional :: status
    type(argument), target :: field_, positions_, values_, gradients_, hessians_, distances_, n_outside_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(field_, field%handle)
    call lend_reals(positions_, positions, size(positions,kind=c_int64_t))
    if (present(values)) call lend_reals(values_, values, size(values,kind=c_int64_t))
    if (present(gradients)) call lend_reals(gradients_, gradients, size(gradients,kind=c_int64_t))
    if (present(hessians)) call lend_reals(hessians_, hessians, size(hessians,kind=c_int64_t))
    if (present(distances)) call lend_reals(distances_, distances, size(distances,kind=c_int64_t))
    call lend_integer(n_outside_)
    n_positions = max(0_c_int64_t, positions_%size)
    n_values = max(0_c_int64_t, values_%size)
    n_gradients = max(0_c_int64_t, gradients_%size)
    n_hessians = max(0_c_int64_t, hessians_%size)
    n_distances = max(0_c_int64_t, distances_%size)
    if (code == ENSMAP_OK) code = c_field_evaluate_at(field_%at, reach, n_positions, positions_%at, &
        n_values, values_%at, n_gradients, gradients_%at, n_hessians, hessians_%at, n_distances, &
        distances_%at, n_outside_%at)
    if (code == ENSMAP_OK) then
      call take_integer(n_outside_, n_outside, code)
    end if
    call conclude('ensmap_field_evaluate_at', code, status)
  end subroutine

  !> Evaluates a field and its global derivatives at points in space, whose elements it finds.
  recursive subroutine field_evaluate_at_shaped(field, reach, positions, values, gradients, hessians, &
      distances, n_outside, status)
    type(ensmap_field), intent(in) :: field
    real(c_double), intent(in) :: reach
    real(c_double), target, contiguous, intent(in) :: positions(:,:)
    real(c_double), target, contiguous, intent(inout), optional :: values(:,:)
    real(c_double), target, contiguous, intent(inout), optional :: gradients(:,:,:)
    real(c_double), target, contiguous, intent(inout), optional :: hessians(:,:,:,:)
    real(c_double), target, contiguous, intent(inout), optional :: distances(:)
    integer, target, intent(inout) :: n_outside
    integer(c_int64_t) :: n_positions
    integer(c_int64_t) :: n_values
    integer(c_int64_t) :: n_gradients
    integer(c_int64_t) :: n_hessians
    integer(c_int64_t) :: n_distances
    integer, intent(out), optional :: status
    type(argument), target :: field_, positions_, values_, gradients_, hessians_, distances_, n_outside_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(field_, field%handle)
    call require_points(size(positions,1), 'positions', code)
    call lend_reals(positions_, positions, size(positions,kind=c_int64_t))
    if (present(values)) call lend_reals(values_, values, size(values,kind=c_int64_t))
    if (present(gradients)) call lend_reals(gradients_, gradients, size(gradients,kind=c_int64_t))
    if (present(hessians)) call lend_reals(hessians_, hessians, size(hessians,kind=c_int64_t))
    if (present(distances)) call lend_reals(distances_, distances, size(distances,kind=c_int64_t))
    call lend_integer(n_outside_)
    n_positions = max(0_c_int64_t, positions_%size)
    n_values = max(0_c_int64_t, values_%size)
    n_gradients = max(0_c_int64_t, gradients_%size)
    n_hessians = max(0_c_int64_t, hessians_%size)
    n_distances = max(0_c_int64_t, distances_%size)
    if (code == ENSMAP_OK) code = c_field_evaluate_at(field_%at, reach, n_positions, positions_%at, &
        n_values, values_%at, n_gradients, gradients_%at, n_hessians, hessians_%at, n_distances, &
        distances_%at, n_outside_%at)
    if (code == ENSMAP_OK) then
      call take_integer(n_outside_, n_outside, code)
    end if
    call conclude('ensmap_field_evaluate_at', code, status)
  end subroutine

  !> Integrates each component of a field over length, area or volume.
  recursive subroutine ensmap_field_integrate(field, group, gauss, integrals, status)
    type(ensmap_field), intent(in) :: field
    character(*), intent(in), optional :: group
    integer, intent(in) :: gauss
    real(c_double), target, contiguous, intent(inout) :: integrals(:)
    integer(c_int64_t) :: n_integrals
    integer, intent(out), optional :: status
    type(argument), target :: field_, group_, integrals_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(field_, field%handle)
    if (present(group)) call lend_optional_string(group_, group)
    call lend_reals(integrals_, integrals, size(integrals,kind=c_int64_t))
    n_integrals = max(0_c_int64_t, integrals_%size)
    if (code == ENSMAP_OK) code = c_field_integrate(field_%at, group_%at, wide(gauss), n_integrals, &
        integrals_%at)
    call conclude('ensmap_field_integrate', code, status)
  end subroutine

  !> Writes a field as a VTK unstructured grid (.vtu) of Lagrange cells of each element's degree.
  recursive subroutine ensmap_field_write_vtu(field, path, name, status)
    type(ensmap_field), intent(in) :: field
    character(*), intent(in) :: path
    character(*), intent(in), optional :: name
    integer, intent(out), optional :: status
    type(argument), target :: field_, path_, name_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(field_, field%handle)
    call lend_string(path_, path)
    if (present(name)) call lend_optional_string(name_, name)
    if (code == ENSMAP_OK) code = c_field_write_vtu(field_%at, path_%at, name_%at)
    call conclude('ensmap_field_write_vtu', code, status)
  end subroutine

  !> The vector instructions that evaluation uses on this processor, such as "AVX3" (AVX-512) or "AVX2".
  recursive subroutine ensmap_vector_target(text, status)
    character(:), allocatable, intent(inout) :: text
    integer, intent(out), optional :: status
    type(argument), target :: text_
    integer :: code
    code = ENSMAP_OK
    text_%size = 0
    if (code == ENSMAP_OK) code = c_vector_target(text_%size, text_%at, c_loc(text_%integer))
    call lend_text(text_)
    if (code == ENSMAP_OK) code = c_vector_target(text_%size, text_%at, c_loc(text_%integer))
    if (code == ENSMAP_OK) then
      call read_c_string(text_%at, text)
    end if
    call conclude('ensmap_vector_target', code, status)
  end subroutine

  !> Gives elements the bases that a document's `<use-bases>` name, in place of those they had.
  recursive subroutine ensmap_space_read_fieldml(space, path, status)
    type(ensmap_space), intent(in) :: space
    character(*), intent(in) :: path
    integer, intent(out), optional :: status
    type(argument), target :: space_, path_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(space_, space%handle)
    call lend_string(path_, path)
    if (code == ENSMAP_OK) code = c_space_read_fieldml(space_%at, path_%at)
    call conclude('ensmap_space_read_fieldml', code, status)
  end subroutine

  !> Writes the bases of a space as a document, which defines all those that a reader need not know.
  recursive subroutine ensmap_space_write_fieldml(space, path, status)
    type(ensmap_space), intent(in) :: space
    character(*), intent(in) :: path
    integer, intent(out), optional :: status
    type(argument), target :: space_, path_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(space_, space%handle)
    call lend_string(path_, path)
    if (code == ENSMAP_OK) code = c_space_write_fieldml(space_%at, path_%at)
    call conclude('ensmap_space_write_fieldml', code, status)
  end subroutine

  !> Writes a document that gives every element one basis.
  recursive subroutine ensmap_basis_write_fieldml(basis, path, status)
    type(ensmap_basis), intent(in) :: basis
    character(*), intent(in) :: path
    integer, intent(out), optional :: status
    type(argument), target :: basis_, path_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(basis_, basis%handle)
    call lend_string(path_, path)
    if (code == ENSMAP_OK) code = c_basis_write_fieldml(basis_%at, path_%at)
    call conclude('ensmap_basis_write_fieldml', code, status)
  end subroutine

  !> Prepares a plain least-squares fit.
  recursive subroutine ensmap_fit_create(map, fit, status)
    type(ensmap_map), intent(in) :: map
    type(ensmap_fit), intent(inout) :: fit
    integer, intent(out), optional :: status
    type(argument), target :: map_, fit_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    call lend_new_handle(fit_)
    if (code == ENSMAP_OK) code = c_fit_create(map_%at, fit_%at)
    if (code == ENSMAP_OK) then
      call take_handle(fit_, fit%handle)
    end if
    call conclude('ensmap_fit_create', code, status)
  end subroutine

  !> Releases a fit.
  recursive subroutine ensmap_fit_destroy(fit, status)
    type(ensmap_fit), intent(inout) :: fit
    integer, intent(out), optional :: status
    type(argument), target :: fit_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(fit_, fit%handle)
    if (code == ENSMAP_OK) code = c_fit_destroy(fit_%at)
    if (code == ENSMAP_OK) then
      fit%handle = c_null_ptr
    end if
    call conclude('ensmap_fit_destroy', code, status)
  end subroutine

  !> Sets the weights of the Sobolev smoothing.
  recursive subroutine ensmap_fit_set_smoothing(fit, first, second, coordinates, status)
    type(ensmap_fit), intent(in) :: fit
    real(c_double), intent(in) :: first
    real(c_double), intent(in) :: second
    integer, intent(in) :: coordinates
    integer, intent(out), optional :: status
    type(argument), target :: fit_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(fit_, fit%handle)
    if (code == ENSMAP_OK) code = c_fit_set_smoothing(fit_%at, first, second, option(coordinates))
    call conclude('ensmap_fit_set_smoothing', code, status)
  end subroutine

  !> Has the factor `smoothing`, otherwise 1, chosen to predict best the points that are left out in turn.
  recursive subroutine ensmap_fit_set_cross_validation(fit, folds, status)
    type(ensmap_fit), intent(in) :: fit
    integer, intent(in) :: folds
    integer, intent(out), optional :: status
    type(argument), target :: fit_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(fit_, fit%handle)
    if (code == ENSMAP_OK) code = c_fit_set_cross_validation(fit_%at, wide(folds))
    call conclude('ensmap_fit_set_cross_validation', code, status)
  end subroutine

  !> Lets ensmap_fit_solve_values() take a point near the mesh as the nearest point of the mesh.
  recursive subroutine ensmap_fit_set_reach(fit, reach, status)
    type(ensmap_fit), intent(in) :: fit
    real(c_double), intent(in) :: reach
    integer, intent(out), optional :: status
    type(argument), target :: fit_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(fit_, fit%handle)
    if (code == ENSMAP_OK) code = c_fit_set_reach(fit_%at, reach)
    call conclude('ensmap_fit_set_reach', code, status)
  end subroutine

  !> Fits a field to values at points in space.
  recursive subroutine ensmap_fit_solve_values(fit, positions, values, weights, residuals, field, status)
    type(ensmap_fit), intent(in) :: fit
    real(c_double), target, contiguous, intent(in) :: positions(:)
    real(c_double), target, contiguous, intent(in) :: values(:)
    real(c_double), target, contiguous, intent(in), optional :: weights(:)
    real(c_double), target, contiguous, intent(inout), optional :: residuals(:)
    type(ensmap_field), intent(inout) :: field
    integer(c_int64_t) :: n_positions
    integer(c_int64_t) :: n_values
    integer(c_int64_t) :: n_weights
    integer(c_int64_t) :: n_residuals
    integer, intent(out), optional :: status
    type(argument), target :: fit_, positions_, values_, weights_, residuals_, field_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(fit_, fit%handle)
    call lend_reals(positions_, positions, size(positions,kind=c_int64_t))
    call lend_reals(values_, values, size(values,kind=c_int64_t))
    if (present(weights)) call lend_reals(weights_, weights, size(weights,kind=c_int64_t))
    if (present(residuals)) call lend_reals(residuals_, residuals, size(residuals,kind=c_int64_t))
    call lend_new_handle(field_)
    n_positions = max(0_c_int64_t, positions_%size)
    n_values = max(0_c_int64_t, values_%size)
    n_weights = max(0_c_int64_t, weights_%size)
    n_residuals = max(0_c_int64_t, residuals_%size)
    if (code == ENSMAP_OK) code = c_fit_solve_values(fit_%at, n_positions, positions_%at, n_values, &
        values_%at, n_weights, weights_%at, n_residuals, residuals_%at, field_%at)
    if (code == ENSMAP_OK) then
      call take_handle(field_, field%handle)
    end if
    call conclude('ensmap_fit_solve_values', code, status)
  end subroutine

  !> Fits a field to values at points in space.
  recursive subroutine fit_solve_values_shaped(fit, positions, values, weights, residuals, field, status)
    type(ensmap_fit), intent(in) :: fit
    real(c_double), target, contiguous, intent(in) :: positions(:,:)
    real(c_double), target, contiguous, intent(in) :: values(:,:)
    real(c_double), target, contiguous, intent(in), optional :: weights(:)
    real(c_double), target, contiguous, intent(inout), optional :: residuals(:,:)
    type(ensmap_field), intent(inout) :: field
    integer(c_int64_t) :: n_positions
    integer(c_int64_t) :: n_values
    integer(c_int64_t) :: n_weights
    integer(c_int64_t) :: n_residuals
    integer, intent(out), optional :: status
    type(argument), target :: fit_, positions_, values_, weights_, residuals_, field_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(fit_, fit%handle)
    call require_points(size(positions,1), 'positions', code)
    call lend_reals(positions_, positions, size(positions,kind=c_int64_t))
    call lend_reals(values_, values, size(values,kind=c_int64_t))
    if (present(weights)) call lend_reals(weights_, weights, size(weights,kind=c_int64_t))
    if (present(residuals)) call lend_reals(residuals_, residuals, size(residuals,kind=c_int64_t))
    call lend_new_handle(field_)
    n_positions = max(0_c_int64_t, positions_%size)
    n_values = max(0_c_int64_t, values_%size)
    n_weights = max(0_c_int64_t, weights_%size)
    n_residuals = max(0_c_int64_t, residuals_%size)
    if (code == ENSMAP_OK) code = c_fit_solve_values(fit_%at, n_positions, positions_%at, n_values, &
        values_%at, n_weights, weights_%at, n_residuals, residuals_%at, field_%at)
    if (code == ENSMAP_OK) then
      call take_handle(field_, field%handle)
    end if
    call conclude('ensmap_fit_solve_values', code, status)
  end subroutine

  !> Fits a field to values at points given by element and local coordinates.
  recursive subroutine ensmap_fit_solve_local_values(fit, elements, local, values, weights, residuals, &
      field, status)
    type(ensmap_fit), intent(in) :: fit
    integer, target, contiguous, intent(in) :: elements(:)
    real(c_double), target, contiguous, intent(in) :: local(:)
    real(c_double), target, contiguous, intent(in) :: values(:)
    real(c_double), target, contiguous, intent(in), optional :: weights(:)
    real(c_double), target, contiguous, intent(inout), optional :: residuals(:)
    type(ensmap_field), intent(inout) :: field
    integer(c_int64_t) :: n_elements
    integer(c_int64_t) :: n_local
    integer(c_int64_t) :: n_values
    integer(c_int64_t) :: n_weights
    integer(c_int64_t) :: n_residuals
    integer, intent(out), optional :: status
    type(argument), target :: fit_, elements_, local_, values_, weights_, residuals_, field_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(fit_, fit%handle)
    call lend_integers(elements_, elements, size(elements,kind=c_int64_t), code)
    call lend_reals(local_, local, size(local,kind=c_int64_t))
    call lend_reals(values_, values, size(values,kind=c_int64_t))
    if (present(weights)) call lend_reals(weights_, weights, size(weights,kind=c_int64_t))
    if (present(residuals)) call lend_reals(residuals_, residuals, size(residuals,kind=c_int64_t))
    call lend_new_handle(field_)
    n_elements = max(0_c_int64_t, elements_%size)
    n_local = max(0_c_int64_t, local_%size)
    n_values = max(0_c_int64_t, values_%size)
    n_weights = max(0_c_int64_t, weights_%size)
    n_residuals = max(0_c_int64_t, residuals_%size)
    if (code == ENSMAP_OK) code = c_fit_solve_local_values(fit_%at, n_elements, elements_%at, n_local, &
        local_%at, n_values, values_%at, n_weights, weights_%at, n_residuals, residuals_%at, field_%at)
    if (code == ENSMAP_OK) then
      call take_handle(field_, field%handle)
    end if
    call conclude('ensmap_fit_solve_local_values', code, status)
  end subroutine

  !> Fits a field to values at points given by element and local coordinates.
  recursive subroutine fit_solve_local_values_shaped(fit, elements, local, values, weights, residuals, &
      field, status)
    type(ensmap_fit), intent(in) :: fit
    integer, target, contiguous, intent(in) :: elements(:)
    real(c_double), target, contiguous, intent(in) :: local(:,:)
    real(c_double), target, contiguous, intent(in) :: values(:,:)
    real(c_double), target, contiguous, intent(in), optional :: weights(:)
    real(c_double), target, contiguous, intent(inout), optional :: residuals(:,:)
    type(ensmap_field), intent(inout) :: field
    integer(c_int64_t) :: n_elements
    integer(c_int64_t) :: n_local
    integer(c_int64_t) :: n_values
    integer(c_int64_t) :: n_weights
    integer(c_int64_t) :: n_residuals
    integer, intent(out), optional :: status
    type(argument), target :: fit_, elements_, local_, values_, weights_, residuals_, field_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(fit_, fit%handle)
    call lend_integers(elements_, elements, size(elements,kind=c_int64_t), code)
    call require_points(size(local,1), 'local', code)
    call lend_reals(local_, local, size(local,kind=c_int64_t))
    call lend_reals(values_, values, size(values,kind=c_int64_t))
    if (present(weights)) call lend_reals(weights_, weights, size(weights,kind=c_int64_t))
    if (present(residuals)) call lend_reals(residuals_, residuals, size(residuals,kind=c_int64_t))
    call lend_new_handle(field_)
    n_elements = max(0_c_int64_t, elements_%size)
    n_local = max(0_c_int64_t, local_%size)
    n_values = max(0_c_int64_t, values_%size)
    n_weights = max(0_c_int64_t, weights_%size)
    n_residuals = max(0_c_int64_t, residuals_%size)
    if (code == ENSMAP_OK) code = c_fit_solve_local_values(fit_%at, n_elements, elements_%at, n_local, &
        local_%at, n_values, values_%at, n_weights, weights_%at, n_residuals, residuals_%at, field_%at)
    if (code == ENSMAP_OK) then
      call take_handle(field_, field%handle)
    end if
    call conclude('ensmap_fit_solve_local_values', code, status)
  end subroutine

  !> Fits a curve or surface to a cloud of points.
  recursive subroutine ensmap_fit_solve_cloud(fit, start, positions, weights, max_iterations, tolerance, &
      residuals, field, status)
    type(ensmap_fit), intent(in) :: fit
    type(ensmap_field), intent(in), optional :: start
    real(c_double), target, contiguous, intent(in) :: positions(:)
    real(c_double), target, contiguous, intent(in), optional :: weights(:)
    integer, intent(in) :: max_iterations
    real(c_double), intent(in) :: tolerance
    real(c_double), target, contiguous, intent(inout), optional :: residuals(:)
    type(ensmap_field), intent(inout) :: field
    integer(c_int64_t) :: n_positions
    integer(c_int64_t) :: n_weights
    integer(c_int64_t) :: n_residuals
    integer, intent(out), optional :: status
    type(argument), target :: fit_, start_, positions_, weights_, residuals_, field_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(fit_, fit%handle)
    if (present(start)) call lend_handle(start_, start%handle, code)
    call lend_reals(positions_, positions, size(positions,kind=c_int64_t))
    if (present(weights)) call lend_reals(weights_, weights, size(weights,kind=c_int64_t))
    if (present(residuals)) call lend_reals(residuals_, residuals, size(residuals,kind=c_int64_t))
    call lend_new_handle(field_)
    n_positions = max(0_c_int64_t, positions_%size)
    n_weights = max(0_c_int64_t, weights_%size)
    n_residuals = max(0_c_int64_t, residuals_%size)
    if (code == ENSMAP_OK) code = c_fit_solve_cloud(fit_%at, start_%at, n_positions, positions_%at, &
        n_weights, weights_%at, wide(max_iterations), tolerance, n_residuals, residuals_%at, field_%at)
    if (code == ENSMAP_OK) then
      call take_handle(field_, field%handle)
    end if
    call conclude('ensmap_fit_solve_cloud', code, status)
  end subroutine

  !> Fits a curve or surface to a cloud of points.
  recursive subroutine fit_solve_cloud_shaped(fit, start, positions, weights, max_iterations, tolerance, &
      residuals, field, status)
    type(ensmap_fit), intent(in) :: fit
    type(ensmap_field), intent(in), optional :: start
    real(c_double), target, contiguous, intent(in) :: positions(:,:)
    real(c_double), target, contiguous, intent(in), optional :: weights(:)
    integer, intent(in) :: max_iterations
    real(c_double), intent(in) :: tolerance
    real(c_double), target, contiguous, intent(inout), optional :: residuals(:,:)
    type(ensmap_field), intent(inout) :: field
    integer(c_int64_t) :: n_positions
    integer(c_int64_t) :: n_weights
    integer(c_int64_t) :: n_residuals
    integer, intent(out), optional :: status
    type(argument), target :: fit_, start_, positions_, weights_, residuals_, field_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(fit_, fit%handle)
    if (present(start)) call lend_handle(start_, start%handle, code)
    call require_points(size(positions,1), 'positions', code)
    call lend_reals(positions_, positions, size(positions,kind=c_int64_t))
    if (present(weights)) call lend_reals(weights_, weights, size(weights,kind=c_int64_t))
    if (present(residuals)) call require_points(size(residuals,1), 'residuals', code)
    if (present(residuals)) call lend_reals(residuals_, residuals, size(residuals,kind=c_int64_t))
    call lend_new_handle(field_)
    n_positions = max(0_c_int64_t, positions_%size)
    n_weights = max(0_c_int64_t, weights_%size)
    n_residuals = max(0_c_int64_t, residuals_%size)
    if (code == ENSMAP_OK) code = c_fit_solve_cloud(fit_%at, start_%at, n_positions, positions_%at, &
        n_weights, weights_%at, wide(max_iterations), tolerance, n_residuals, residuals_%at, field_%at)
    if (code == ENSMAP_OK) then
      call take_handle(field_, field%handle)
    end if
    call conclude('ensmap_fit_solve_cloud', code, status)
  end subroutine

  !> One figure of the last fit that succeeded.
  recursive subroutine ensmap_fit_get_figure(fit, name, value, status)
    type(ensmap_fit), intent(in) :: fit
    character(*), intent(in) :: name
    real(c_double), target, intent(inout) :: value
    integer, intent(out), optional :: status
    type(argument), target :: fit_, name_, value_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(fit_, fit%handle)
    call lend_string(name_, name)
    call lend_real(value_, value)
    if (code == ENSMAP_OK) code = c_fit_get_figure(fit_%at, name_%at, value_%at)
    call conclude('ensmap_fit_get_figure', code, status)
  end subroutine

  !> Makes a form without terms.
  recursive subroutine ensmap_form_create(context, form, status)
    type(ensmap_context), intent(in) :: context
    type(ensmap_form), intent(inout) :: form
    integer, intent(out), optional :: status
    type(argument), target :: context_, form_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    call lend_new_handle(form_)
    if (code == ENSMAP_OK) code = c_form_create(context_%at, form_%at)
    if (code == ENSMAP_OK) then
      call take_handle(form_, form%handle)
    end if
    call conclude('ensmap_form_create', code, status)
  end subroutine

  !> Releases a form.
  recursive subroutine ensmap_form_destroy(form, status)
    type(ensmap_form), intent(inout) :: form
    integer, intent(out), optional :: status
    type(argument), target :: form_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(form_, form%handle)
    if (code == ENSMAP_OK) code = c_form_destroy(form_%at)
    if (code == ENSMAP_OK) then
      form%handle = c_null_ptr
    end if
    call conclude('ensmap_form_destroy', code, status)
  end subroutine

  !> Adds a term with a constant coefficient.
  recursive subroutine ensmap_form_add_constant(form, integral, group, values, status)
    type(ensmap_form), intent(in) :: form
    integer, intent(in) :: integral
    character(*), intent(in), optional :: group
    real(c_double), target, contiguous, intent(in) :: values(:)
    integer(c_int64_t) :: n_values
    integer, intent(out), optional :: status
    type(argument), target :: form_, group_, values_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(form_, form%handle)
    if (present(group)) call lend_optional_string(group_, group)
    call lend_reals(values_, values, size(values,kind=c_int64_t))
    n_values = max(0_c_int64_t, values_%size)
    if (code == ENSMAP_OK) code = c_form_add_constant(form_%at, option(integral), group_%at, n_values, &
        values_%at)
    call conclude('ensmap_form_add_constant', code, status)
  end subroutine

  !> Adds a term whose coefficient is a function of position.
  recursive subroutine ensmap_form_add_function(form, integral, group, width, function, status)
    type(ensmap_form), intent(in) :: form
    integer, intent(in) :: integral
    character(*), intent(in), optional :: group
    integer, intent(in) :: width
    procedure(ensmap_function_procedure) :: function
    type(callbacks) :: procedures
    integer, intent(out), optional :: status
    type(argument), target :: form_, group_, function_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(form_, form%handle)
    if (present(group)) call lend_optional_string(group_, group)
    call lend_function(function_, function, procedures)
    if (code == ENSMAP_OK) code = c_form_add_function(form_%at, option(integral), group_%at, wide(width), &
        function_%entry, kept(procedures))
    call conclude('ensmap_form_add_function', code, status)
  end subroutine

  !> Sets the Gauss rule.
  recursive subroutine ensmap_form_set_quadrature(form, gauss, status)
    type(ensmap_form), intent(in) :: form
    integer, intent(in) :: gauss
    integer, intent(out), optional :: status
    type(argument), target :: form_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(form_, form%handle)
    if (code == ENSMAP_OK) code = c_form_set_quadrature(form_%at, wide(gauss))
    call conclude('ensmap_form_set_quadrature', code, status)
  end subroutine

  !> Computes the matrices and loads of a run of elements.
  recursive subroutine ensmap_form_integrate(form, space, first, n_elements, matrices, loads, status)
    type(ensmap_form), intent(in) :: form
    type(ensmap_space), intent(in) :: space
    integer, intent(in) :: first
    integer, intent(in) :: n_elements
    real(c_double), target, contiguous, intent(inout), optional :: matrices(:)
    real(c_double), target, contiguous, intent(inout), optional :: loads(:)
    integer(c_int64_t) :: n_matrices
    integer(c_int64_t) :: n_loads
    integer, intent(out), optional :: status
    type(argument), target :: form_, space_, matrices_, loads_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(form_, form%handle)
    call lend_handle(space_, space%handle)
    if (present(matrices)) call lend_reals(matrices_, matrices, size(matrices,kind=c_int64_t))
    if (present(loads)) call lend_reals(loads_, loads, size(loads,kind=c_int64_t))
    n_matrices = max(0_c_int64_t, matrices_%size)
    n_loads = max(0_c_int64_t, loads_%size)
    if (code == ENSMAP_OK) code = c_form_integrate(form_%at, space_%at, wide(first), wide(n_elements), &
        n_matrices, matrices_%at, n_loads, loads_%at)
    call conclude('ensmap_form_integrate', code, status)
  end subroutine

  !> Adds the form to A and F, as ensmap_assembler_add_elements() would for every element.
  recursive subroutine ensmap_form_assemble(form, assembler, values, load, status)
    type(ensmap_form), intent(in) :: form
    type(ensmap_assembler), intent(in) :: assembler
    real(c_double), target, contiguous, intent(inout), optional :: values(:)
    real(c_double), target, contiguous, intent(inout), optional :: load(:)
    integer(c_int64_t) :: n_entries
    integer(c_int64_t) :: n_ensemble
    integer, intent(out), optional :: status
    type(argument), target :: form_, assembler_, values_, load_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(form_, form%handle)
    call lend_handle(assembler_, assembler%handle)
    if (present(values)) call lend_reals(values_, values, size(values,kind=c_int64_t))
    if (present(load)) call lend_reals(load_, load, size(load,kind=c_int64_t))
    n_entries = max(0_c_int64_t, values_%size)
    n_ensemble = max(0_c_int64_t, load_%size)
    if (code == ENSMAP_OK) code = c_form_assemble(form_%at, assembler_%at, n_entries, values_%at, &
        n_ensemble, load_%at)
    call conclude('ensmap_form_assemble', code, status)
  end subroutine

  !> Computes A x without storing any matrix.
  recursive subroutine ensmap_form_multiply(form, map, x, product, status)
    type(ensmap_form), intent(in) :: form
    type(ensmap_map), intent(in) :: map
    real(c_double), target, contiguous, intent(in) :: x(:)
    real(c_double), target, contiguous, intent(inout) :: product(:)
    integer(c_int64_t) :: n_ensemble
    integer, intent(out), optional :: status
    type(argument), target :: form_, map_, x_, product_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(form_, form%handle)
    call lend_handle(map_, map%handle)
    call lend_reals(x_, x, size(x,kind=c_int64_t))
    call lend_reals(product_, product, size(product,kind=c_int64_t))
    n_ensemble = max(0_c_int64_t, x_%size)
    call require_size(x_, n_ensemble, 'x', code)
    call require_size(product_, n_ensemble, 'product', code)
    if (code == ENSMAP_OK) code = c_form_multiply(form_%at, map_%at, n_ensemble, x_%at, product_%at)
    call conclude('ensmap_form_multiply', code, status)
  end subroutine

  !> Solves A U = F by sparse Cholesky factorisation.
  recursive subroutine ensmap_form_solve(form, map, field, status)
    type(ensmap_form), intent(in) :: form
    type(ensmap_map), intent(in) :: map
    type(ensmap_field), intent(inout) :: field
    integer, intent(out), optional :: status
    type(argument), target :: form_, map_, field_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(form_, form%handle)
    call lend_handle(map_, map%handle)
    call lend_new_handle(field_)
    if (code == ENSMAP_OK) code = c_form_solve(form_%at, map_%at, field_%at)
    if (code == ENSMAP_OK) then
      call take_handle(field_, field%handle)
    end if
    call conclude('ensmap_form_solve', code, status)
  end subroutine

  !> Measures how far a field is from a function, over all components.
  recursive subroutine ensmap_field_measure_error(field, exact, gradient, l2, h1, largest, status)
    type(ensmap_field), intent(in) :: field
    procedure(ensmap_function_procedure), optional :: exact
    procedure(ensmap_function_procedure), optional :: gradient
    type(callbacks) :: procedures
    real(c_double), target, intent(inout), optional :: l2
    real(c_double), target, intent(inout), optional :: h1
    real(c_double), target, intent(inout), optional :: largest
    integer, intent(out), optional :: status
    type(argument), target :: field_, exact_, gradient_, l2_, h1_, largest_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(field_, field%handle)
    if (present(exact)) call lend_function(exact_, exact, procedures)
    if (present(gradient)) call lend_second_function(gradient_, gradient, procedures)
    if (present(l2)) call lend_real(l2_, l2)
    if (present(h1)) call lend_real(h1_, h1)
    if (present(largest)) call lend_real(largest_, largest)
    if (code == ENSMAP_OK) code = c_field_measure_error(field_%at, exact_%entry, gradient_%entry, &
        kept(procedures), l2_%at, h1_%at, largest_%at)
    call conclude('ensmap_field_measure_error', code, status)
  end subroutine

  !> Evaluates the geometry of a mesh, with n local and d global coordinates, at points of elements.
  recursive subroutine ensmap_mesh_evaluate(mesh, elements, local, positions, jacobians, metrics, &
      densities, status)
    type(ensmap_mesh), intent(in) :: mesh
    integer, target, contiguous, intent(in) :: elements(:)
    real(c_double), target, contiguous, intent(in) :: local(:)
    real(c_double), target, contiguous, intent(inout), optional :: positions(:)
    real(c_double), target, contiguous, intent(inout), optional :: jacobians(:)
    real(c_double), target, contiguous, intent(inout), optional :: metrics(:)
    real(c_double), target, contiguous, intent(inout), optional :: densities(:)
    integer(c_int64_t) :: n_elements
    integer(c_int64_t) :: n_local
    integer(c_int64_t) :: n_positions
    integer(c_int64_t) :: n_jacobians
    integer(c_int64_t) :: n_metrics
    integer(c_int64_t) :: n_densities
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, elements_, local_, positions_, jacobians_, metrics_, densities_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    call lend_integers(elements_, elements, size(elements,kind=c_int64_t), code)
    call lend_reals(local_, local, size(local,kind=c_int64_t))
    if (present(positions)) call lend_reals(positions_, positions, size(positions,kind=c_int64_t))
    if (present(jacobians)) call lend_reals(jacobians_, jacobians, size(jacobians,kind=c_int64_t))
    if (present(metrics)) call lend_reals(metrics_, metrics, size(metrics,kind=c_int64_t))
    if (present(densities)) call lend_reals(densities_, densities, size(densities,kind=c_int64_t))
    n_elements = max(0_c_int64_t, elements_%size)
    n_local = max(0_c_int64_t, local_%size)
    n_positions = max(0_c_int64_t, positions_%size)
    n_jacobians = max(0_c_int64_t, jacobians_%size)
    n_metrics = max(0_c_int64_t, metrics_%size)
    n_densities = max(0_c_int64_t, densities_%size)
    if (code == ENSMAP_OK) code = c_mesh_evaluate(mesh_%at, n_elements, elements_%at, n_local, local_%at, &
        n_positions, positions_%at, n_jacobians, jacobians_%at, n_metrics, metrics_%at, n_densities, &
        densities_%at)
    call conclude('ensmap_mesh_evaluate', code, status)
  end subroutine

  !> Evaluates the geometry of a mesh, with n local and d global coordinates, at points of elements.
  recursive subroutine mesh_evaluate_shaped(mesh, elements, local, positions, jacobians, metrics, &
      densities, status)
    type(ensmap_mesh), intent(in) :: mesh
    integer, target, contiguous, intent(in) :: elements(:)
    real(c_double), target, contiguous, intent(in) :: local(:,:)
    real(c_double), target, contiguous, intent(inout), optional :: positions(:,:)
    real(c_double), target, contiguous, intent(inout), optional :: jacobians(:,:,:)
    real(c_double), target, contiguous, intent(inout), optional :: metrics(:,:,:)
    real(c_double), target, contiguous, intent(inout), optional :: densities(:)
    integer(c_int64_t) :: n_elements
    integer(c_int64_t) :: n_local
    integer(c_int64_t) :: n_positions
    integer(c_int64_t) :: n_jacobians
    integer(c_int64_t) :: n_metrics
    integer(c_int64_t) :: n_densities
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, elements_, local_, positions_, jacobians_, metrics_, densities_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    call lend_integers(elements_, elements, size(elements,kind=c_int64_t), code)
    call require_points(size(local,1), 'local', code)
    call lend_reals(local_, local, size(local,kind=c_int64_t))
    if (present(positions)) call require_points(size(positions,1), 'positions', code)
    if (present(positions)) call lend_reals(positions_, positions, size(positions,kind=c_int64_t))
    if (present(jacobians)) call require_points(size(jacobians,1), 'jacobians', code)
    if (present(jacobians)) call lend_reals(jacobians_, jacobians, size(jacobians,kind=c_int64_t))
    if (present(metrics)) call require_points(size(metrics,1), 'metrics', code)
    if (present(metrics)) call lend_reals(metrics_, metrics, size(metrics,kind=c_int64_t))
    if (present(densities)) call lend_reals(densities_, densities, size(densities,kind=c_int64_t))
    n_elements = max(0_c_int64_t, elements_%size)
    n_local = max(0_c_int64_t, local_%size)
    n_positions = max(0_c_int64_t, positions_%size)
    n_jacobians = max(0_c_int64_t, jacobians_%size)
    n_metrics = max(0_c_int64_t, metrics_%size)
    n_densities = max(0_c_int64_t, densities_%size)
    if (code == ENSMAP_OK) code = c_mesh_evaluate(mesh_%at, n_elements, elements_%at, n_local, local_%at, &
        n_positions, positions_%at, n_jacobians, jacobians_%at, n_metrics, metrics_%at, n_densities, &
        densities_%at)
    call conclude('ensmap_mesh_evaluate', code, status)
  end subroutine

  !> The length, area or volume of a mesh or of a group.
  recursive subroutine ensmap_mesh_measure(mesh, group, gauss, measure, status)
    type(ensmap_mesh), intent(in) :: mesh
    character(*), intent(in), optional :: group
    integer, intent(in) :: gauss
    real(c_double), target, intent(inout) :: measure
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, group_, measure_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    if (present(group)) call lend_optional_string(group_, group)
    call lend_real(measure_, measure)
    if (code == ENSMAP_OK) code = c_mesh_measure(mesh_%at, group_%at, wide(gauss), measure_%at)
    call conclude('ensmap_mesh_measure', code, status)
  end subroutine

  !> Finds the element and local coordinates of points.
  recursive subroutine ensmap_mesh_find_points(mesh, positions, elements, local, distances, n_outside, &
      status)
    type(ensmap_mesh), intent(in) :: mesh
    real(c_double), target, contiguous, intent(in) :: positions(:)
    integer, target, contiguous, intent(inout) :: elements(:)
    real(c_double), target, contiguous, intent(inout) :: local(:)
    real(c_double), target, contiguous, intent(inout), optional :: distances(:)
    integer, target, intent(inout), optional :: n_outside
    integer(c_int64_t) :: n_positions
    integer(c_int64_t) :: n_elements
    integer(c_int64_t) :: n_local
    integer(c_int64_t) :: n_distances
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, positions_, elements_, local_, distances_, n_outside_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    call lend_reals(positions_, positions, size(positions,kind=c_int64_t))
    call lend_room(elements_, size(elements,kind=c_int64_t), code)
    call lend_reals(local_, local, size(local,kind=c_int64_t))
    if (present(distances)) call lend_reals(distances_, distances, size(distances,kind=c_int64_t))
    if (present(n_outside)) call lend_integer(n_outside_)
    n_positions = max(0_c_int64_t, positions_%size)
    n_elements = max(0_c_int64_t, elements_%size)
    n_local = max(0_c_int64_t, local_%size)
    n_distances = max(0_c_int64_t, distances_%size)
    if (code == ENSMAP_OK) code = c_mesh_find_points(mesh_%at, n_positions, positions_%at, n_elements, &
        elements_%at, n_local, local_%at, n_distances, distances_%at, n_outside_%at)
    if (code == ENSMAP_OK) then
      call take_integers(elements_, elements, code)
      if (present(n_outside)) call take_integer(n_outside_, n_outside, code)
    end if
    call conclude('ensmap_mesh_find_points', code, status)
  end subroutine

  !> Finds the element and local coordinates of points.
  recursive subroutine mesh_find_points_shaped(mesh, positions, elements, local, distances, n_outside, &
      status)
    type(ensmap_mesh), intent(in) :: mesh
    real(c_double), target, contiguous, intent(in) :: positions(:,:)
    integer, target, contiguous, intent(inout) :: elements(:)
    real(c_double), target, contiguous, intent(inout) :: local(:,:)
    real(c_double), target, contiguous, intent(inout), optional :: distances(:)
    integer, target, intent(inout), optional :: n_outside
    integer(c_int64_t) :: n_positions
    integer(c_int64_t) :: n_elements
    integer(c_int64_t) :: n_local
    integer(c_int64_t) :: n_distances
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, positions_, elements_, local_, distances_, n_outside_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    call require_points(size(positions,1), 'positions', code)
    call lend_reals(positions_, positions, size(positions,kind=c_int64_t))
    call lend_room(elements_, size(elements,kind=c_int64_t), code)
    call require_points(size(local,1), 'local', code)
    call lend_reals(local_, local, size(local,kind=c_int64_t))
    if (present(distances)) call lend_reals(distances_, distances, size(distances,kind=c_int64_t))
    if (present(n_outside)) call lend_integer(n_outside_)
    n_positions = max(0_c_int64_t, positions_%size)
    n_elements = max(0_c_int64_t, elements_%size)
    n_local = max(0_c_int64_t, local_%size)
    n_distances = max(0_c_int64_t, distances_%size)
    if (code == ENSMAP_OK) code = c_mesh_find_points(mesh_%at, n_positions, positions_%at, n_elements, &
        elements_%at, n_local, local_%at, n_distances, distances_%at, n_outside_%at)
    if (code == ENSMAP_OK) then
      call take_integers(elements_, elements, code)
      if (present(n_outside)) call take_integer(n_outside_, n_outside, code)
    end if
    call conclude('ensmap_mesh_find_points', code, status)
  end subroutine

  !> Finds the point of a mesh, of its boundary or of a group that is nearest to each of some points.
  recursive subroutine ensmap_mesh_find_nearest(mesh, group, guessed, positions, elements, local, &
      distances, status)
    type(ensmap_mesh), intent(in) :: mesh
    character(*), intent(in), optional :: group
    integer, intent(in) :: guessed
    real(c_double), target, contiguous, intent(in) :: positions(:)
    integer, target, contiguous, intent(inout) :: elements(:)
    real(c_double), target, contiguous, intent(inout) :: local(:)
    real(c_double), target, contiguous, intent(inout), optional :: distances(:)
    integer(c_int64_t) :: n_positions
    integer(c_int64_t) :: n_elements
    integer(c_int64_t) :: n_local
    integer(c_int64_t) :: n_distances
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, group_, positions_, elements_, local_, distances_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    if (present(group)) call lend_optional_string(group_, group)
    call lend_reals(positions_, positions, size(positions,kind=c_int64_t))
    call lend_integers(elements_, elements, size(elements,kind=c_int64_t), code)
    call lend_reals(local_, local, size(local,kind=c_int64_t))
    if (present(distances)) call lend_reals(distances_, distances, size(distances,kind=c_int64_t))
    n_positions = max(0_c_int64_t, positions_%size)
    n_elements = max(0_c_int64_t, elements_%size)
    n_local = max(0_c_int64_t, local_%size)
    n_distances = max(0_c_int64_t, distances_%size)
    if (code == ENSMAP_OK) code = c_mesh_find_nearest(mesh_%at, group_%at, wide(guessed), n_positions, &
        positions_%at, n_elements, elements_%at, n_local, local_%at, n_distances, distances_%at)
    if (code == ENSMAP_OK) then
      call take_integers(elements_, elements, code)
    end if
    call conclude('ensmap_mesh_find_nearest', code, status)
  end subroutine

  !> Finds the point of a mesh, of its boundary or of a group that is nearest to each of some points.
  recursive subroutine mesh_find_nearest_shaped(mesh, group, guessed, positions, elements, local, &
      distances, status)
    type(ensmap_mesh), intent(in) :: mesh
    character(*), intent(in), optional :: group
    integer, intent(in) :: guessed
    real(c_double), target, contiguous, intent(in) :: positions(:,:)
    integer, target, contiguous, intent(inout) :: elements(:)
    real(c_double), target, contiguous, intent(inout) :: local(:,:)
    real(c_double), target, contiguous, intent(inout), optional :: distances(:)
    integer(c_int64_t) :: n_positions
    integer(c_int64_t) :: n_elements
    integer(c_int64_t) :: n_local
    integer(c_int64_t) :: n_distances
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, group_, positions_, elements_, local_, distances_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    if (present(group)) call lend_optional_string(group_, group)
    call require_points(size(positions,1), 'positions', code)
    call lend_reals(positions_, positions, size(positions,kind=c_int64_t))
    call lend_integers(elements_, elements, size(elements,kind=c_int64_t), code)
    call require_points(size(local,1), 'local', code)
    call lend_reals(local_, local, size(local,kind=c_int64_t))
    if (present(distances)) call lend_reals(distances_, distances, size(distances,kind=c_int64_t))
    n_positions = max(0_c_int64_t, positions_%size)
    n_elements = max(0_c_int64_t, elements_%size)
    n_local = max(0_c_int64_t, local_%size)
    n_distances = max(0_c_int64_t, distances_%size)
    if (code == ENSMAP_OK) code = c_mesh_find_nearest(mesh_%at, group_%at, wide(guessed), n_positions, &
        positions_%at, n_elements, elements_%at, n_local, local_%at, n_distances, distances_%at)
    if (code == ENSMAP_OK) then
      call take_integers(elements_, elements, code)
    end if
    call conclude('ensmap_mesh_find_nearest', code, status)
  end subroutine

  !> Generates the map of a space, and finishes that space.
  recursive subroutine ensmap_map_create(space, constraints, map, status)
    type(ensmap_space), intent(in) :: space
    type(ensmap_constraints), intent(in), optional :: constraints
    type(ensmap_map), intent(inout) :: map
    integer, intent(out), optional :: status
    type(argument), target :: space_, constraints_, map_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(space_, space%handle)
    if (present(constraints)) call lend_handle(constraints_, constraints%handle, code)
    call lend_new_handle(map_)
    if (code == ENSMAP_OK) code = c_map_create(space_%at, constraints_%at, map_%at)
    if (code == ENSMAP_OK) then
      call take_handle(map_, map%handle)
    end if
    call conclude('ensmap_map_create', code, status)
  end subroutine

  !> Generates a map without a mesh, from sparse constraint rows A u = c on the caller's own unknowns.
  recursive subroutine ensmap_map_create_from_rows(context, n_unknowns, starts, unknowns, coefficients, &
      constants, map, status)
    type(ensmap_context), intent(in) :: context
    integer, intent(in) :: n_unknowns
    integer, target, contiguous, intent(in) :: starts(:)
    integer, target, contiguous, intent(in) :: unknowns(:)
    real(c_double), target, contiguous, intent(in) :: coefficients(:)
    real(c_double), target, contiguous, intent(in), optional :: constants(:)
    type(ensmap_map), intent(inout) :: map
    integer(c_int64_t) :: n_constraints
    integer(c_int64_t) :: n_entries
    integer, intent(out), optional :: status
    type(argument), target :: context_, starts_, unknowns_, coefficients_, constants_, map_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    call lend_integers(starts_, starts, size(starts,kind=c_int64_t), code)
    call lend_integers(unknowns_, unknowns, size(unknowns,kind=c_int64_t), code)
    call lend_reals(coefficients_, coefficients, size(coefficients,kind=c_int64_t))
    if (present(constants)) call lend_reals(constants_, constants, size(constants,kind=c_int64_t))
    call lend_new_handle(map_)
    n_constraints = max(0_c_int64_t, starts_%size - 1)
    n_entries = max(0_c_int64_t, unknowns_%size)
    call require_size(starts_, n_constraints + 1, 'starts', code)
    call require_size(unknowns_, n_entries, 'unknowns', code)
    call require_size(coefficients_, n_entries, 'coefficients', code)
    if (present(constants)) call require_size(constants_, n_constraints, 'constants', code)
    if (code == ENSMAP_OK) code = c_map_create_from_rows(context_%at, wide(n_unknowns), n_constraints, &
        starts_%at, n_entries, unknowns_%at, coefficients_%at, constants_%at, map_%at)
    if (code == ENSMAP_OK) then
      call take_handle(map_, map%handle)
    end if
    call conclude('ensmap_map_create_from_rows', code, status)
  end subroutine

  !> Takes a map that was made elsewhere, as it is, so that it can be audited or used.
  recursive subroutine ensmap_map_create_from_matrix(space, n_ensemble, starts, columns, values, offset, &
      map, status)
    type(ensmap_space), intent(in) :: space
    integer, intent(in) :: n_ensemble
    integer, target, contiguous, intent(in) :: starts(:)
    integer, target, contiguous, intent(in) :: columns(:)
    real(c_double), target, contiguous, intent(in) :: values(:)
    real(c_double), target, contiguous, intent(in), optional :: offset(:)
    type(ensmap_map), intent(inout) :: map
    integer(c_int64_t) :: n_element
    integer(c_int64_t) :: n_entries
    integer, intent(out), optional :: status
    type(argument), target :: space_, starts_, columns_, values_, offset_, map_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(space_, space%handle)
    call lend_integers(starts_, starts, size(starts,kind=c_int64_t), code)
    call lend_integers(columns_, columns, size(columns,kind=c_int64_t), code)
    call lend_reals(values_, values, size(values,kind=c_int64_t))
    if (present(offset)) call lend_reals(offset_, offset, size(offset,kind=c_int64_t))
    call lend_new_handle(map_)
    n_element = max(0_c_int64_t, starts_%size - 1)
    n_entries = max(0_c_int64_t, columns_%size)
    call require_size(starts_, n_element + 1, 'starts', code)
    call require_size(columns_, n_entries, 'columns', code)
    call require_size(values_, n_entries, 'values', code)
    if (present(offset)) call require_size(offset_, n_element, 'offset', code)
    if (code == ENSMAP_OK) code = c_map_create_from_matrix(space_%at, wide(n_ensemble), n_element, &
        starts_%at, n_entries, columns_%at, values_%at, offset_%at, map_%at)
    if (code == ENSMAP_OK) then
      call take_handle(map_, map%handle)
    end if
    call conclude('ensmap_map_create_from_matrix', code, status)
  end subroutine

  !> Releases a map.
  recursive subroutine ensmap_map_destroy(map, status)
    type(ensmap_map), intent(inout) :: map
    integer, intent(out), optional :: status
    type(argument), target :: map_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    if (code == ENSMAP_OK) code = c_map_destroy(map_%at)
    if (code == ENSMAP_OK) then
      map%handle = c_null_ptr
    end if
    call conclude('ensmap_map_destroy', code, status)
  end subroutine

  !> The sizes of ν.
  recursive subroutine ensmap_map_get_sizes(map, n_element, n_ensemble, n_entries, status)
    type(ensmap_map), intent(in) :: map
    integer, target, intent(inout), optional :: n_element
    integer, target, intent(inout), optional :: n_ensemble
    integer, target, intent(inout), optional :: n_entries
    integer, intent(out), optional :: status
    type(argument), target :: map_, n_element_, n_ensemble_, n_entries_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    if (present(n_element)) call lend_integer(n_element_)
    if (present(n_ensemble)) call lend_integer(n_ensemble_)
    if (present(n_entries)) call lend_integer(n_entries_)
    if (code == ENSMAP_OK) code = c_map_get_sizes(map_%at, n_element_%at, n_ensemble_%at, n_entries_%at)
    if (code == ENSMAP_OK) then
      if (present(n_element)) call take_integer(n_element_, n_element, code)
      if (present(n_ensemble)) call take_integer(n_ensemble_, n_ensemble, code)
      if (present(n_entries)) call take_integer(n_entries_, n_entries, code)
    end if
    call conclude('ensmap_map_get_sizes', code, status)
  end subroutine

  !> Computes every element parameter from the ensemble parameters: u = ν U + u_c.
  recursive subroutine ensmap_map_apply(map, ensemble, element, status)
    type(ensmap_map), intent(in) :: map
    real(c_double), target, contiguous, intent(in) :: ensemble(:)
    real(c_double), target, contiguous, intent(inout) :: element(:)
    integer(c_int64_t) :: n_ensemble
    integer(c_int64_t) :: n_element
    integer, intent(out), optional :: status
    type(argument), target :: map_, ensemble_, element_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    call lend_reals(ensemble_, ensemble, size(ensemble,kind=c_int64_t))
    call lend_reals(element_, element, size(element,kind=c_int64_t))
    n_ensemble = max(0_c_int64_t, ensemble_%size)
    n_element = max(0_c_int64_t, element_%size)
    if (code == ENSMAP_OK) code = c_map_apply(map_%at, n_ensemble, ensemble_%at, n_element, element_%at)
    call conclude('ensmap_map_apply', code, status)
  end subroutine

  !> Computes u = ν U, without the constant term: the map of an increment.
  recursive subroutine ensmap_map_apply_linear(map, ensemble, element, status)
    type(ensmap_map), intent(in) :: map
    real(c_double), target, contiguous, intent(in) :: ensemble(:)
    real(c_double), target, contiguous, intent(inout) :: element(:)
    integer(c_int64_t) :: n_ensemble
    integer(c_int64_t) :: n_element
    integer, intent(out), optional :: status
    type(argument), target :: map_, ensemble_, element_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    call lend_reals(ensemble_, ensemble, size(ensemble,kind=c_int64_t))
    call lend_reals(element_, element, size(element,kind=c_int64_t))
    n_ensemble = max(0_c_int64_t, ensemble_%size)
    n_element = max(0_c_int64_t, element_%size)
    if (code == ENSMAP_OK) code = c_map_apply_linear(map_%at, n_ensemble, ensemble_%at, n_element, &
        element_%at)
    call conclude('ensmap_map_apply_linear', code, status)
  end subroutine

  !> Gathers element loads into ensemble loads: F = νᵀ f.
  recursive subroutine ensmap_map_apply_transpose(map, element, ensemble, status)
    type(ensmap_map), intent(in) :: map
    real(c_double), target, contiguous, intent(in) :: element(:)
    real(c_double), target, contiguous, intent(inout) :: ensemble(:)
    integer(c_int64_t) :: n_element
    integer(c_int64_t) :: n_ensemble
    integer, intent(out), optional :: status
    type(argument), target :: map_, element_, ensemble_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    call lend_reals(element_, element, size(element,kind=c_int64_t))
    call lend_reals(ensemble_, ensemble, size(ensemble,kind=c_int64_t))
    n_element = max(0_c_int64_t, element_%size)
    n_ensemble = max(0_c_int64_t, ensemble_%size)
    if (code == ENSMAP_OK) code = c_map_apply_transpose(map_%at, n_element, element_%at, n_ensemble, &
        ensemble_%at)
    call conclude('ensmap_map_apply_transpose', code, status)
  end subroutine

  !> Copies out the constant term u_c.
  recursive subroutine ensmap_map_get_offset(map, offset, status)
    type(ensmap_map), intent(in) :: map
    real(c_double), target, contiguous, intent(inout) :: offset(:)
    integer(c_int64_t) :: n_element
    integer, intent(out), optional :: status
    type(argument), target :: map_, offset_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    call lend_reals(offset_, offset, size(offset,kind=c_int64_t))
    n_element = max(0_c_int64_t, offset_%size)
    if (code == ENSMAP_OK) code = c_map_get_offset(map_%at, n_element, offset_%at)
    call conclude('ensmap_map_get_offset', code, status)
  end subroutine

  !> Copies out ν, sorted by row and then column (for CSC, by column and then row).
  recursive subroutine ensmap_map_export(map, layout, rows, columns, values, status)
    type(ensmap_map), intent(in) :: map
    integer, intent(in) :: layout
    integer, target, contiguous, intent(inout) :: rows(:)
    integer, target, contiguous, intent(inout) :: columns(:)
    real(c_double), target, contiguous, intent(inout) :: values(:)
    integer(c_int64_t) :: n_rows
    integer(c_int64_t) :: n_columns
    integer(c_int64_t) :: n_values
    integer, intent(out), optional :: status
    type(argument), target :: map_, rows_, columns_, values_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    call lend_room(rows_, size(rows,kind=c_int64_t), code)
    call lend_room(columns_, size(columns,kind=c_int64_t), code)
    call lend_reals(values_, values, size(values,kind=c_int64_t))
    n_rows = max(0_c_int64_t, rows_%size)
    n_columns = max(0_c_int64_t, columns_%size)
    n_values = max(0_c_int64_t, values_%size)
    if (code == ENSMAP_OK) code = c_map_export(map_%at, option(layout), n_rows, rows_%at, n_columns, &
        columns_%at, n_values, values_%at)
    if (code == ENSMAP_OK) then
      call take_integers(rows_, rows, code)
      call take_integers(columns_, columns, code)
    end if
    call conclude('ensmap_map_export', code, status)
  end subroutine

  !> As ensmap_map_export(), with 32-bit indices.
  recursive subroutine ensmap_map_export32(map, layout, rows, columns, values, status)
    type(ensmap_map), intent(in) :: map
    integer, intent(in) :: layout
    integer(c_int32_t), target, contiguous, intent(inout) :: rows(:)
    integer(c_int32_t), target, contiguous, intent(inout) :: columns(:)
    real(c_double), target, contiguous, intent(inout) :: values(:)
    integer(c_int64_t) :: n_rows
    integer(c_int64_t) :: n_columns
    integer(c_int64_t) :: n_values
    integer, intent(out), optional :: status
    type(argument), target :: map_, rows_, columns_, values_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    call lend_integers32(rows_, rows, size(rows,kind=c_int64_t))
    call lend_integers32(columns_, columns, size(columns,kind=c_int64_t))
    call lend_reals(values_, values, size(values,kind=c_int64_t))
    n_rows = max(0_c_int64_t, rows_%size)
    n_columns = max(0_c_int64_t, columns_%size)
    n_values = max(0_c_int64_t, values_%size)
    if (code == ENSMAP_OK) code = c_map_export32(map_%at, option(layout), n_rows, rows_%at, n_columns, &
        columns_%at, n_values, values_%at)
    call conclude('ensmap_map_export32', code, status)
  end subroutine

  !> The largest sizes that ensmap_map_get_block() gives for any element.
  recursive subroutine ensmap_map_get_max_block(map, n_rows, n_columns, status)
    type(ensmap_map), intent(in) :: map
    integer, target, intent(inout), optional :: n_rows
    integer, target, intent(inout), optional :: n_columns
    integer, intent(out), optional :: status
    type(argument), target :: map_, n_rows_, n_columns_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    if (present(n_rows)) call lend_integer(n_rows_)
    if (present(n_columns)) call lend_integer(n_columns_)
    if (code == ENSMAP_OK) code = c_map_get_max_block(map_%at, n_rows_%at, n_columns_%at)
    if (code == ENSMAP_OK) then
      if (present(n_rows)) call take_integer(n_rows_, n_rows, code)
      if (present(n_columns)) call take_integer(n_columns_, n_columns, code)
    end if
    call conclude('ensmap_map_get_max_block', code, status)
  end subroutine

  !> One element's part of the map, for an assembly loop: u[i] = Σ_j matrix[i * n_columns + j]
  !! U[columns[j]] + offset[i].
  recursive subroutine ensmap_map_get_block(map, element, columns, matrix, offset, n_rows, n_columns, &
      status)
    type(ensmap_map), intent(in) :: map
    integer, intent(in) :: element
    integer, target, contiguous, intent(inout), optional :: columns(:)
    real(c_double), target, contiguous, intent(inout), optional :: matrix(:)
    real(c_double), target, contiguous, intent(inout), optional :: offset(:)
    integer, target, intent(inout), optional :: n_rows
    integer, target, intent(inout), optional :: n_columns
    integer(c_int64_t) :: columns_capacity
    integer(c_int64_t) :: matrix_capacity
    integer(c_int64_t) :: offset_capacity
    integer, intent(out), optional :: status
    type(argument), target :: map_, columns_, matrix_, offset_, n_rows_, n_columns_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    if (present(columns)) call lend_room(columns_, size(columns,kind=c_int64_t), code)
    if (present(matrix)) call lend_reals(matrix_, matrix, size(matrix,kind=c_int64_t))
    if (present(offset)) call lend_reals(offset_, offset, size(offset,kind=c_int64_t))
    if (present(n_rows)) call lend_integer(n_rows_)
    if (present(n_columns)) call lend_integer(n_columns_)
    columns_capacity = max(0_c_int64_t, columns_%size)
    matrix_capacity = max(0_c_int64_t, matrix_%size)
    offset_capacity = max(0_c_int64_t, offset_%size)
    if (code == ENSMAP_OK) code = c_map_get_block(map_%at, wide(element), columns_capacity, columns_%at, &
        matrix_capacity, matrix_%at, offset_capacity, offset_%at, n_rows_%at, n_columns_%at)
    if (code == ENSMAP_OK) then
      if (present(columns)) call take_integers(columns_, columns, code)
      if (present(n_rows)) call take_integer(n_rows_, n_rows, code)
      if (present(n_columns)) call take_integer(n_columns_, n_columns, code)
    end if
    call conclude('ensmap_map_get_block', code, status)
  end subroutine

  !> The support of an ensemble basis function: the elements in which it is not zero.
  recursive subroutine ensmap_map_get_support(map, parameter, elements, n_elements, status)
    type(ensmap_map), intent(in) :: map
    integer, intent(in) :: parameter
    integer, target, contiguous, intent(inout), optional :: elements(:)
    integer, target, intent(inout), optional :: n_elements
    integer(c_int64_t) :: capacity
    integer, intent(out), optional :: status
    type(argument), target :: map_, elements_, n_elements_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    if (present(elements)) call lend_room(elements_, size(elements,kind=c_int64_t), code)
    if (present(n_elements)) call lend_integer(n_elements_)
    capacity = max(0_c_int64_t, elements_%size)
    if (code == ENSMAP_OK) code = c_map_get_support(map_%at, wide(parameter), capacity, elements_%at, &
        n_elements_%at)
    if (code == ENSMAP_OK) then
      if (present(elements)) call take_integers(elements_, elements, code)
      if (present(n_elements)) call take_integer(n_elements_, n_elements, code)
    end if
    call conclude('ensmap_map_get_support', code, status)
  end subroutine

  !> For a map from ensmap_map_create_from_rows(), which unknown each ensemble parameter is.
  recursive subroutine ensmap_map_get_free_unknowns(map, unknowns, status)
    type(ensmap_map), intent(in) :: map
    integer, target, contiguous, intent(inout) :: unknowns(:)
    integer(c_int64_t) :: n_ensemble
    integer, intent(out), optional :: status
    type(argument), target :: map_, unknowns_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    call lend_room(unknowns_, size(unknowns,kind=c_int64_t), code)
    n_ensemble = max(0_c_int64_t, unknowns_%size)
    if (code == ENSMAP_OK) code = c_map_get_free_unknowns(map_%at, n_ensemble, unknowns_%at)
    if (code == ENSMAP_OK) then
      call take_integers(unknowns_, unknowns, code)
    end if
    call conclude('ensmap_map_get_free_unknowns', code, status)
  end subroutine

  !> The name that the caller gave an ensemble parameter; empty if there is none.
  recursive subroutine ensmap_map_get_parameter_name(map, parameter, text, status)
    type(ensmap_map), intent(in) :: map
    integer, intent(in) :: parameter
    character(:), allocatable, intent(inout) :: text
    integer, intent(out), optional :: status
    type(argument), target :: map_, text_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    text_%size = 0
    if (code == ENSMAP_OK) code = c_map_get_parameter_name(map_%at, wide(parameter), text_%size, text_%at, &
        c_loc(text_%integer))
    call lend_text(text_)
    if (code == ENSMAP_OK) code = c_map_get_parameter_name(map_%at, wide(parameter), text_%size, text_%at, &
        c_loc(text_%integer))
    if (code == ENSMAP_OK) then
      call read_c_string(text_%at, text)
    end if
    call conclude('ensmap_map_get_parameter_name', code, status)
  end subroutine

  !> The space of a map.
  recursive subroutine ensmap_map_get_space(map, space, status)
    type(ensmap_map), intent(in) :: map
    type(ensmap_space), intent(inout) :: space
    integer, intent(out), optional :: status
    type(argument), target :: map_, space_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    call lend_new_handle(space_)
    if (code == ENSMAP_OK) code = c_map_get_space(map_%at, space_%at)
    if (code == ENSMAP_OK) then
      call take_handle(space_, space%handle)
    end if
    call conclude('ensmap_map_get_space', code, status)
  end subroutine

  !> One figure of the map's report.
  recursive subroutine ensmap_map_get_figure(map, name, value, status)
    type(ensmap_map), intent(in) :: map
    character(*), intent(in) :: name
    real(c_double), target, intent(inout) :: value
    integer, intent(out), optional :: status
    type(argument), target :: map_, name_, value_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    call lend_string(name_, name)
    call lend_real(value_, value)
    if (code == ENSMAP_OK) code = c_map_get_figure(map_%at, name_%at, value_%at)
    call conclude('ensmap_map_get_figure', code, status)
  end subroutine

  !> The warnings of the map and its mesh, one on each line; empty if there is none.
  recursive subroutine ensmap_map_get_warnings(map, text, status)
    type(ensmap_map), intent(in) :: map
    character(:), allocatable, intent(inout) :: text
    integer, intent(out), optional :: status
    type(argument), target :: map_, text_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    text_%size = 0
    if (code == ENSMAP_OK) code = c_map_get_warnings(map_%at, text_%size, text_%at, c_loc(text_%integer))
    call lend_text(text_)
    if (code == ENSMAP_OK) code = c_map_get_warnings(map_%at, text_%size, text_%at, c_loc(text_%integer))
    if (code == ENSMAP_OK) then
      call read_c_string(text_%at, text)
    end if
    call conclude('ensmap_map_get_warnings', code, status)
  end subroutine

  !> As ensmap_map_create_from_rows(), with the constraints A u = c taken from files.
  recursive subroutine ensmap_map_read_rows(context, matrix_path, constants_path, map, status)
    type(ensmap_context), intent(in) :: context
    character(*), intent(in) :: matrix_path
    character(*), intent(in), optional :: constants_path
    type(ensmap_map), intent(inout) :: map
    integer, intent(out), optional :: status
    type(argument), target :: context_, matrix_path_, constants_path_, map_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    call lend_string(matrix_path_, matrix_path)
    if (present(constants_path)) call lend_optional_string(constants_path_, constants_path)
    call lend_new_handle(map_)
    if (code == ENSMAP_OK) code = c_map_read_rows(context_%at, matrix_path_%at, constants_path_%at, &
        map_%at)
    if (code == ENSMAP_OK) then
      call take_handle(map_, map%handle)
    end if
    call conclude('ensmap_map_read_rows', code, status)
  end subroutine

  !> As ensmap_map_create_from_matrix(), with ν and u_c taken from files.
  recursive subroutine ensmap_map_read_matrix(space, matrix_path, offset_path, map, status)
    type(ensmap_space), intent(in) :: space
    character(*), intent(in) :: matrix_path
    character(*), intent(in), optional :: offset_path
    type(ensmap_map), intent(inout) :: map
    integer, intent(out), optional :: status
    type(argument), target :: space_, matrix_path_, offset_path_, map_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(space_, space%handle)
    call lend_string(matrix_path_, matrix_path)
    if (present(offset_path)) call lend_optional_string(offset_path_, offset_path)
    call lend_new_handle(map_)
    if (code == ENSMAP_OK) code = c_map_read_matrix(space_%at, matrix_path_%at, offset_path_%at, map_%at)
    if (code == ENSMAP_OK) then
      call take_handle(map_, map%handle)
    end if
    call conclude('ensmap_map_read_matrix', code, status)
  end subroutine

  !> Writes ν as `coordinate real general`, and u_c as an `array`.
  recursive subroutine ensmap_map_write_matrix(map, matrix_path, offset_path, status)
    type(ensmap_map), intent(in) :: map
    character(*), intent(in), optional :: matrix_path
    character(*), intent(in), optional :: offset_path
    integer, intent(out), optional :: status
    type(argument), target :: map_, matrix_path_, offset_path_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    if (present(matrix_path)) call lend_optional_string(matrix_path_, matrix_path)
    if (present(offset_path)) call lend_optional_string(offset_path_, offset_path)
    if (code == ENSMAP_OK) code = c_map_write_matrix(map_%at, matrix_path_%at, offset_path_%at)
    call conclude('ensmap_map_write_matrix', code, status)
  end subroutine

  !> Writes a vector or a dense matrix as an `array`.
  recursive subroutine ensmap_array_write(context, path, n_columns, values, status)
    type(ensmap_context), intent(in) :: context
    character(*), intent(in) :: path
    integer, intent(in) :: n_columns
    real(c_double), target, contiguous, intent(in) :: values(:)
    integer(c_int64_t) :: n_values
    integer, intent(out), optional :: status
    type(argument), target :: context_, path_, values_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    call lend_string(path_, path)
    call lend_reals(values_, values, size(values,kind=c_int64_t))
    n_values = max(0_c_int64_t, values_%size)
    if (code == ENSMAP_OK) code = c_array_write(context_%at, path_%at, wide(n_columns), n_values, &
        values_%at)
    call conclude('ensmap_array_write', code, status)
  end subroutine

  !> Starts a mesh from its vertices.
  recursive subroutine ensmap_mesh_create(context, dimension, n_vertices, coordinates, mesh, status)
    type(ensmap_context), intent(in) :: context
    integer, intent(in) :: dimension
    integer, intent(in) :: n_vertices
    real(c_double), target, contiguous, intent(in), optional :: coordinates(:)
    type(ensmap_mesh), intent(inout) :: mesh
    integer, intent(out), optional :: status
    type(argument), target :: context_, coordinates_, mesh_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    if (present(coordinates)) call lend_reals(coordinates_, coordinates, size(coordinates,kind=c_int64_t))
    call lend_new_handle(mesh_)
    if (present(coordinates)) call require_size(coordinates_, wide(dimension) * wide(n_vertices), &
        'coordinates', code)
    if (code == ENSMAP_OK) code = c_mesh_create(context_%at, wide(dimension), wide(n_vertices), &
        coordinates_%at, mesh_%at)
    if (code == ENSMAP_OK) then
      call take_handle(mesh_, mesh%handle)
    end if
    call conclude('ensmap_mesh_create', code, status)
  end subroutine

  !> Starts a mesh as a box of equal lines, quadrilaterals or hexahedra, numbered with x fastest.
  recursive subroutine ensmap_mesh_create_grid(context, cells, low, high, mesh, status)
    type(ensmap_context), intent(in) :: context
    integer, target, contiguous, intent(in) :: cells(:)
    real(c_double), target, contiguous, intent(in), optional :: low(:)
    real(c_double), target, contiguous, intent(in), optional :: high(:)
    type(ensmap_mesh), intent(inout) :: mesh
    integer(c_int64_t) :: dimension
    integer, intent(out), optional :: status
    type(argument), target :: context_, cells_, low_, high_, mesh_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    call lend_integers(cells_, cells, size(cells,kind=c_int64_t), code)
    if (present(low)) call lend_reals(low_, low, size(low,kind=c_int64_t))
    if (present(high)) call lend_reals(high_, high, size(high,kind=c_int64_t))
    call lend_new_handle(mesh_)
    dimension = max(0_c_int64_t, cells_%size)
    call require_size(cells_, dimension, 'cells', code)
    if (present(low)) call require_size(low_, dimension, 'low', code)
    if (present(high)) call require_size(high_, dimension, 'high', code)
    if (code == ENSMAP_OK) code = c_mesh_create_grid(context_%at, dimension, cells_%at, low_%at, high_%at, &
        mesh_%at)
    if (code == ENSMAP_OK) then
      call take_handle(mesh_, mesh%handle)
    end if
    call conclude('ensmap_mesh_create_grid', code, status)
  end subroutine

  !> Releases a mesh.
  recursive subroutine ensmap_mesh_destroy(mesh, status)
    type(ensmap_mesh), intent(inout) :: mesh
    integer, intent(out), optional :: status
    type(argument), target :: mesh_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    if (code == ENSMAP_OK) code = c_mesh_destroy(mesh_%at)
    if (code == ENSMAP_OK) then
      mesh%handle = c_null_ptr
    end if
    call conclude('ensmap_mesh_destroy', code, status)
  end subroutine

  !> Appends elements of one shape, in any orientation.
  recursive subroutine ensmap_mesh_add_elements(mesh, shape, vertices, status)
    type(ensmap_mesh), intent(in) :: mesh
    integer, intent(in) :: shape
    integer, target, contiguous, intent(in) :: vertices(:)
    integer(c_int64_t) :: n_indices
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, vertices_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    call lend_integers(vertices_, vertices, size(vertices,kind=c_int64_t), code)
    n_indices = max(0_c_int64_t, vertices_%size)
    if (code == ENSMAP_OK) code = c_mesh_add_elements(mesh_%at, option(shape), n_indices, vertices_%at)
    call conclude('ensmap_mesh_add_elements', code, status)
  end subroutine

  !> Appends elements of one shape, in any orientation.
  recursive subroutine mesh_add_elements_shaped(mesh, shape, vertices, status)
    type(ensmap_mesh), intent(in) :: mesh
    integer, intent(in) :: shape
    integer, target, contiguous, intent(in) :: vertices(:,:)
    integer(c_int64_t) :: n_indices
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, vertices_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    call require_first_extent(vertex_count(shape), size(vertices,1), 'vertices', code)
    call lend_integers(vertices_, vertices, size(vertices,kind=c_int64_t), code)
    n_indices = max(0_c_int64_t, vertices_%size)
    if (code == ENSMAP_OK) code = c_mesh_add_elements(mesh_%at, option(shape), n_indices, vertices_%at)
    call conclude('ensmap_mesh_add_elements', code, status)
  end subroutine

  !> Adds elements to a group, which is made if it is new.
  recursive subroutine ensmap_mesh_add_element_group(mesh, name, elements, status)
    type(ensmap_mesh), intent(in) :: mesh
    character(*), intent(in) :: name
    integer, target, contiguous, intent(in) :: elements(:)
    integer(c_int64_t) :: n_elements
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, name_, elements_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    call lend_string(name_, name)
    call lend_integers(elements_, elements, size(elements,kind=c_int64_t), code)
    n_elements = max(0_c_int64_t, elements_%size)
    if (code == ENSMAP_OK) code = c_mesh_add_element_group(mesh_%at, name_%at, n_elements, elements_%at)
    call conclude('ensmap_mesh_add_element_group', code, status)
  end subroutine

  !> Adds faces to a group, which is made if it is new.
  recursive subroutine ensmap_mesh_add_face_group(mesh, name, faces, status)
    type(ensmap_mesh), intent(in) :: mesh
    character(*), intent(in) :: name
    integer, target, contiguous, intent(in) :: faces(:)
    integer(c_int64_t) :: n_indices
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, name_, faces_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    call lend_string(name_, name)
    call lend_integers(faces_, faces, size(faces,kind=c_int64_t), code)
    n_indices = max(0_c_int64_t, faces_%size)
    if (code == ENSMAP_OK) code = c_mesh_add_face_group(mesh_%at, name_%at, n_indices, faces_%at)
    call conclude('ensmap_mesh_add_face_group', code, status)
  end subroutine

  !> Adds faces to a group, which is made if it is new.
  recursive subroutine mesh_add_face_group_shaped(mesh, name, faces, status)
    type(ensmap_mesh), intent(in) :: mesh
    character(*), intent(in) :: name
    integer, target, contiguous, intent(in) :: faces(:,:)
    integer(c_int64_t) :: n_indices
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, name_, faces_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    call lend_string(name_, name)
    call require_first_extent(2, size(faces,1), 'faces', code)
    call lend_integers(faces_, faces, size(faces,kind=c_int64_t), code)
    n_indices = max(0_c_int64_t, faces_%size)
    if (code == ENSMAP_OK) code = c_mesh_add_face_group(mesh_%at, name_%at, n_indices, faces_%at)
    call conclude('ensmap_mesh_add_face_group', code, status)
  end subroutine

  !> Adds faces, given by their vertices in any order, to a group, which is made if it is new.
  recursive subroutine ensmap_mesh_add_face_group_by_vertices(mesh, name, n_corners, vertices, status)
    type(ensmap_mesh), intent(in) :: mesh
    character(*), intent(in) :: name
    integer, intent(in) :: n_corners
    integer, target, contiguous, intent(in) :: vertices(:)
    integer(c_int64_t) :: n_indices
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, name_, vertices_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    call lend_string(name_, name)
    call lend_integers(vertices_, vertices, size(vertices,kind=c_int64_t), code)
    n_indices = max(0_c_int64_t, vertices_%size)
    if (code == ENSMAP_OK) code = c_mesh_add_face_group_by_vertices(mesh_%at, name_%at, wide(n_corners), &
        n_indices, vertices_%at)
    call conclude('ensmap_mesh_add_face_group_by_vertices', code, status)
  end subroutine

  !> Adds faces, given by their vertices in any order, to a group, which is made if it is new.
  recursive subroutine mesh_add_face_group_by_vertices_shaped(mesh, name, n_corners, vertices, status)
    type(ensmap_mesh), intent(in) :: mesh
    character(*), intent(in) :: name
    integer, intent(in) :: n_corners
    integer, target, contiguous, intent(in) :: vertices(:,:)
    integer(c_int64_t) :: n_indices
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, name_, vertices_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    call lend_string(name_, name)
    call require_first_extent(n_corners, size(vertices,1), 'vertices', code)
    call lend_integers(vertices_, vertices, size(vertices,kind=c_int64_t), code)
    n_indices = max(0_c_int64_t, vertices_%size)
    if (code == ENSMAP_OK) code = c_mesh_add_face_group_by_vertices(mesh_%at, name_%at, wide(n_corners), &
        n_indices, vertices_%at)
    call conclude('ensmap_mesh_add_face_group_by_vertices', code, status)
  end subroutine

  !> Chooses which elements meet.
  recursive subroutine ensmap_mesh_set_join(mesh, join, status)
    type(ensmap_mesh), intent(in) :: mesh
    integer, intent(in) :: join
    integer, intent(out), optional :: status
    type(argument), target :: mesh_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    if (code == ENSMAP_OK) code = c_mesh_set_join(mesh_%at, option(join))
    call conclude('ensmap_mesh_set_join', code, status)
  end subroutine

  !> Joins the unshared faces that the motion x' = R x + t carries onto each other, whether they match or
  !! hang.
  recursive subroutine ensmap_mesh_add_periodicity(mesh, translation, rotation, is_vector, status)
    type(ensmap_mesh), intent(in) :: mesh
    real(c_double), target, contiguous, intent(in), optional :: translation(:)
    real(c_double), target, contiguous, intent(in), optional :: rotation(:)
    integer, intent(in) :: is_vector
    integer(c_int64_t) :: n_translation
    integer(c_int64_t) :: n_rotation
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, translation_, rotation_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    if (present(translation)) call lend_reals(translation_, translation, size(translation,kind=c_int64_t))
    if (present(rotation)) call lend_reals(rotation_, rotation, size(rotation,kind=c_int64_t))
    n_translation = max(0_c_int64_t, translation_%size)
    n_rotation = max(0_c_int64_t, rotation_%size)
    if (code == ENSMAP_OK) code = c_mesh_add_periodicity(mesh_%at, n_translation, translation_%at, &
        n_rotation, rotation_%at, wide(is_vector))
    call conclude('ensmap_mesh_add_periodicity', code, status)
  end subroutine

  !> Joins pairs of faces a and b with no search and no need of coordinates.
  recursive subroutine ensmap_mesh_add_interfaces(mesh, faces, maps, status)
    type(ensmap_mesh), intent(in) :: mesh
    integer, target, contiguous, intent(in) :: faces(:)
    real(c_double), target, contiguous, intent(in), optional :: maps(:)
    integer(c_int64_t) :: n_indices
    integer(c_int64_t) :: n_maps
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, faces_, maps_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    call lend_integers(faces_, faces, size(faces,kind=c_int64_t), code)
    if (present(maps)) call lend_reals(maps_, maps, size(maps,kind=c_int64_t))
    n_indices = max(0_c_int64_t, faces_%size)
    n_maps = max(0_c_int64_t, maps_%size)
    if (code == ENSMAP_OK) code = c_mesh_add_interfaces(mesh_%at, n_indices, faces_%at, n_maps, maps_%at)
    call conclude('ensmap_mesh_add_interfaces', code, status)
  end subroutine

  !> Joins pairs of faces a and b with no search and no need of coordinates.
  recursive subroutine mesh_add_interfaces_shaped(mesh, faces, maps, status)
    type(ensmap_mesh), intent(in) :: mesh
    integer, target, contiguous, intent(in) :: faces(:,:)
    real(c_double), target, contiguous, intent(in), optional :: maps(:,:)
    integer(c_int64_t) :: n_indices
    integer(c_int64_t) :: n_maps
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, faces_, maps_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    call require_first_extent(4, size(faces,1), 'faces', code)
    call lend_integers(faces_, faces, size(faces,kind=c_int64_t), code)
    if (present(maps)) call lend_reals(maps_, maps, size(maps,kind=c_int64_t))
    n_indices = max(0_c_int64_t, faces_%size)
    n_maps = max(0_c_int64_t, maps_%size)
    if (code == ENSMAP_OK) code = c_mesh_add_interfaces(mesh_%at, n_indices, faces_%at, n_maps, maps_%at)
    call conclude('ensmap_mesh_add_interfaces', code, status)
  end subroutine

  !> Curves some elements, by giving their coordinates in any basis.
  recursive subroutine ensmap_mesh_set_geometry(mesh, basis, elements, coefficients, status)
    type(ensmap_mesh), intent(in) :: mesh
    type(ensmap_basis), intent(in) :: basis
    integer, target, contiguous, intent(in) :: elements(:)
    real(c_double), target, contiguous, intent(in) :: coefficients(:)
    integer(c_int64_t) :: n_elements
    integer(c_int64_t) :: n_coefficients
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, basis_, elements_, coefficients_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    call lend_handle(basis_, basis%handle)
    call lend_integers(elements_, elements, size(elements,kind=c_int64_t), code)
    call lend_reals(coefficients_, coefficients, size(coefficients,kind=c_int64_t))
    n_elements = max(0_c_int64_t, elements_%size)
    n_coefficients = max(0_c_int64_t, coefficients_%size)
    if (code == ENSMAP_OK) code = c_mesh_set_geometry(mesh_%at, basis_%at, n_elements, elements_%at, &
        n_coefficients, coefficients_%at)
    call conclude('ensmap_mesh_set_geometry', code, status)
  end subroutine

  !> Curves some elements, by giving their coordinates in any basis.
  recursive subroutine mesh_set_geometry_shaped(mesh, basis, elements, coefficients, status)
    type(ensmap_mesh), intent(in) :: mesh
    type(ensmap_basis), intent(in) :: basis
    integer, target, contiguous, intent(in) :: elements(:)
    real(c_double), target, contiguous, intent(in) :: coefficients(:,:,:)
    integer(c_int64_t) :: n_elements
    integer(c_int64_t) :: n_coefficients
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, basis_, elements_, coefficients_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    call lend_handle(basis_, basis%handle)
    call lend_integers(elements_, elements, size(elements,kind=c_int64_t), code)
    call require_points(size(coefficients,1), 'coefficients', code)
    call lend_reals(coefficients_, coefficients, size(coefficients,kind=c_int64_t))
    n_elements = max(0_c_int64_t, elements_%size)
    n_coefficients = max(0_c_int64_t, coefficients_%size)
    if (code == ENSMAP_OK) code = c_mesh_set_geometry(mesh_%at, basis_%at, n_elements, elements_%at, &
        n_coefficients, coefficients_%at)
    call conclude('ensmap_mesh_set_geometry', code, status)
  end subroutine

  !> Says what the coordinates of vertices and curved elements mean.
  recursive subroutine ensmap_mesh_set_coordinate_system(mesh, system, focus, status)
    type(ensmap_mesh), intent(in) :: mesh
    integer, intent(in) :: system
    real(c_double), intent(in) :: focus
    integer, intent(out), optional :: status
    type(argument), target :: mesh_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    if (code == ENSMAP_OK) code = c_mesh_set_coordinate_system(mesh_%at, option(system), focus)
    call conclude('ensmap_mesh_set_coordinate_system', code, status)
  end subroutine

  !> Finishes a mesh: finds how its elements meet.
  recursive subroutine ensmap_mesh_finish(mesh, status)
    type(ensmap_mesh), intent(in) :: mesh
    integer, intent(out), optional :: status
    type(argument), target :: mesh_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    if (code == ENSMAP_OK) code = c_mesh_finish(mesh_%at)
    call conclude('ensmap_mesh_finish', code, status)
  end subroutine

  !> The sizes of a mesh.
  recursive subroutine ensmap_mesh_get_sizes(mesh, dimension, element_dimension, n_vertices, n_elements, &
      n_indices, status)
    type(ensmap_mesh), intent(in) :: mesh
    integer, target, intent(inout), optional :: dimension
    integer, target, intent(inout), optional :: element_dimension
    integer, target, intent(inout), optional :: n_vertices
    integer, target, intent(inout), optional :: n_elements
    integer, target, intent(inout), optional :: n_indices
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, dimension_, element_dimension_, n_vertices_, n_elements_, n_indices_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    if (present(dimension)) call lend_integer(dimension_)
    if (present(element_dimension)) call lend_integer(element_dimension_)
    if (present(n_vertices)) call lend_integer(n_vertices_)
    if (present(n_elements)) call lend_integer(n_elements_)
    if (present(n_indices)) call lend_integer(n_indices_)
    if (code == ENSMAP_OK) code = c_mesh_get_sizes(mesh_%at, dimension_%at, element_dimension_%at, &
        n_vertices_%at, n_elements_%at, n_indices_%at)
    if (code == ENSMAP_OK) then
      if (present(dimension)) call take_integer(dimension_, dimension, code)
      if (present(element_dimension)) call take_integer(element_dimension_, element_dimension, code)
      if (present(n_vertices)) call take_integer(n_vertices_, n_vertices, code)
      if (present(n_elements)) call take_integer(n_elements_, n_elements, code)
      if (present(n_indices)) call take_integer(n_indices_, n_indices, code)
    end if
    call conclude('ensmap_mesh_get_sizes', code, status)
  end subroutine

  !> The coordinates of the vertices, in the mesh's coordinate system.
  recursive subroutine ensmap_mesh_get_vertices(mesh, coordinates, status)
    type(ensmap_mesh), intent(in) :: mesh
    real(c_double), target, contiguous, intent(inout) :: coordinates(:)
    integer(c_int64_t) :: n_coordinates
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, coordinates_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    call lend_reals(coordinates_, coordinates, size(coordinates,kind=c_int64_t))
    n_coordinates = max(0_c_int64_t, coordinates_%size)
    if (code == ENSMAP_OK) code = c_mesh_get_vertices(mesh_%at, n_coordinates, coordinates_%at)
    call conclude('ensmap_mesh_get_vertices', code, status)
  end subroutine

  !> The coordinates of the vertices, in the mesh's coordinate system.
  recursive subroutine mesh_get_vertices_shaped(mesh, coordinates, status)
    type(ensmap_mesh), intent(in) :: mesh
    real(c_double), target, contiguous, intent(inout) :: coordinates(:,:)
    integer(c_int64_t) :: n_coordinates
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, coordinates_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    call require_points(size(coordinates,1), 'coordinates', code)
    call lend_reals(coordinates_, coordinates, size(coordinates,kind=c_int64_t))
    n_coordinates = max(0_c_int64_t, coordinates_%size)
    if (code == ENSMAP_OK) code = c_mesh_get_vertices(mesh_%at, n_coordinates, coordinates_%at)
    call conclude('ensmap_mesh_get_vertices', code, status)
  end subroutine

  !> The elements.
  recursive subroutine ensmap_mesh_get_elements(mesh, shapes, vertices, status)
    type(ensmap_mesh), intent(in) :: mesh
    integer, target, contiguous, intent(inout), optional :: shapes(:)
    integer, target, contiguous, intent(inout), optional :: vertices(:)
    integer(c_int64_t) :: n_elements
    integer(c_int64_t) :: n_indices
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, shapes_, vertices_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    if (present(shapes)) call lend_room(shapes_, size(shapes,kind=c_int64_t), code)
    if (present(vertices)) call lend_room(vertices_, size(vertices,kind=c_int64_t), code)
    n_elements = max(0_c_int64_t, shapes_%size)
    n_indices = max(0_c_int64_t, vertices_%size)
    if (code == ENSMAP_OK) code = c_mesh_get_elements(mesh_%at, n_elements, shapes_%at, n_indices, &
        vertices_%at)
    if (code == ENSMAP_OK) then
      if (present(shapes)) call take_integers(shapes_, shapes, code)
      if (present(vertices)) call take_integers(vertices_, vertices, code)
    end if
    call conclude('ensmap_mesh_get_elements', code, status)
  end subroutine

  !> What the coordinates mean.
  recursive subroutine ensmap_mesh_get_coordinate_system(mesh, system, focus, status)
    type(ensmap_mesh), intent(in) :: mesh
    integer, target, intent(inout), optional :: system
    real(c_double), target, intent(inout), optional :: focus
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, system_, focus_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    if (present(system)) call lend_option(system_)
    if (present(focus)) call lend_real(focus_, focus)
    if (code == ENSMAP_OK) code = c_mesh_get_coordinate_system(mesh_%at, system_%at, focus_%at)
    if (code == ENSMAP_OK) then
      if (present(system)) call take_option(system_, system)
    end if
    call conclude('ensmap_mesh_get_coordinate_system', code, status)
  end subroutine

  !> The names of the groups, one on each line, in the order in which they were made.
  recursive subroutine ensmap_mesh_get_group_names(mesh, text, status)
    type(ensmap_mesh), intent(in) :: mesh
    character(:), allocatable, intent(inout) :: text
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, text_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    text_%size = 0
    if (code == ENSMAP_OK) code = c_mesh_get_group_names(mesh_%at, text_%size, text_%at, &
        c_loc(text_%integer))
    call lend_text(text_)
    if (code == ENSMAP_OK) code = c_mesh_get_group_names(mesh_%at, text_%size, text_%at, &
        c_loc(text_%integer))
    if (code == ENSMAP_OK) then
      call read_c_string(text_%at, text)
    end if
    call conclude('ensmap_mesh_get_group_names', code, status)
  end subroutine

  !> The members of a group, ascending.
  recursive subroutine ensmap_mesh_get_group(mesh, name, members, n_indices, of_faces, status)
    type(ensmap_mesh), intent(in) :: mesh
    character(*), intent(in) :: name
    integer, target, contiguous, intent(inout), optional :: members(:)
    integer, target, intent(inout), optional :: n_indices
    integer, target, intent(inout), optional :: of_faces
    integer(c_int64_t) :: capacity
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, name_, members_, n_indices_, of_faces_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    call lend_string(name_, name)
    if (present(members)) call lend_room(members_, size(members,kind=c_int64_t), code)
    if (present(n_indices)) call lend_integer(n_indices_)
    if (present(of_faces)) call lend_integer(of_faces_)
    capacity = max(0_c_int64_t, members_%size)
    if (code == ENSMAP_OK) code = c_mesh_get_group(mesh_%at, name_%at, capacity, members_%at, &
        n_indices_%at, of_faces_%at)
    if (code == ENSMAP_OK) then
      if (present(members)) call take_integers(members_, members, code)
      if (present(n_indices)) call take_integer(n_indices_, n_indices, code)
      if (present(of_faces)) call take_integer(of_faces_, of_faces, code)
    end if
    call conclude('ensmap_mesh_get_group', code, status)
  end subroutine

  !> The boundary: the faces that are joined to nothing and not collapsed, ascending.
  recursive subroutine ensmap_mesh_get_boundary(mesh, faces, n_indices, status)
    type(ensmap_mesh), intent(in) :: mesh
    integer, target, contiguous, intent(inout), optional :: faces(:)
    integer, target, intent(inout), optional :: n_indices
    integer(c_int64_t) :: capacity
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, faces_, n_indices_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    if (present(faces)) call lend_room(faces_, size(faces,kind=c_int64_t), code)
    if (present(n_indices)) call lend_integer(n_indices_)
    capacity = max(0_c_int64_t, faces_%size)
    if (code == ENSMAP_OK) code = c_mesh_get_boundary(mesh_%at, capacity, faces_%at, n_indices_%at)
    if (code == ENSMAP_OK) then
      if (present(faces)) call take_integers(faces_, faces, code)
      if (present(n_indices)) call take_integer(n_indices_, n_indices, code)
    end if
    call conclude('ensmap_mesh_get_boundary', code, status)
  end subroutine

  !> The interfaces that sharing vertices does not give: touching, periodic and declared ones, in the form
  !! of ensmap_mesh_add_interfaces().
  recursive subroutine ensmap_mesh_get_interfaces(mesh, faces, maps, n_interfaces, status)
    type(ensmap_mesh), intent(in) :: mesh
    integer, target, contiguous, intent(inout), optional :: faces(:)
    real(c_double), target, contiguous, intent(inout), optional :: maps(:)
    integer, target, intent(inout), optional :: n_interfaces
    integer(c_int64_t) :: faces_capacity
    integer(c_int64_t) :: maps_capacity
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, faces_, maps_, n_interfaces_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    if (present(faces)) call lend_room(faces_, size(faces,kind=c_int64_t), code)
    if (present(maps)) call lend_reals(maps_, maps, size(maps,kind=c_int64_t))
    if (present(n_interfaces)) call lend_integer(n_interfaces_)
    faces_capacity = max(0_c_int64_t, faces_%size)
    maps_capacity = max(0_c_int64_t, maps_%size)
    if (code == ENSMAP_OK) code = c_mesh_get_interfaces(mesh_%at, faces_capacity, faces_%at, &
        maps_capacity, maps_%at, n_interfaces_%at)
    if (code == ENSMAP_OK) then
      if (present(faces)) call take_integers(faces_, faces, code)
      if (present(n_interfaces)) call take_integer(n_interfaces_, n_interfaces, code)
    end if
    call conclude('ensmap_mesh_get_interfaces', code, status)
  end subroutine

  !> The warnings from reading and finishing a mesh, one on each line; empty if there is none.
  recursive subroutine ensmap_mesh_get_warnings(mesh, text, status)
    type(ensmap_mesh), intent(in) :: mesh
    character(:), allocatable, intent(inout) :: text
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, text_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    text_%size = 0
    if (code == ENSMAP_OK) code = c_mesh_get_warnings(mesh_%at, text_%size, text_%at, &
        c_loc(text_%integer))
    call lend_text(text_)
    if (code == ENSMAP_OK) code = c_mesh_get_warnings(mesh_%at, text_%size, text_%at, &
        c_loc(text_%integer))
    if (code == ENSMAP_OK) then
      call read_c_string(text_%at, text)
    end if
    call conclude('ensmap_mesh_get_warnings', code, status)
  end subroutine

  !> Splits elements in half along every direction: into 2, 4 or 8 of their own shape.
  recursive subroutine ensmap_mesh_refine(mesh, elements, refined, status)
    type(ensmap_mesh), intent(in) :: mesh
    integer, target, contiguous, intent(in) :: elements(:)
    type(ensmap_mesh), intent(inout) :: refined
    integer(c_int64_t) :: n_elements
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, elements_, refined_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    call lend_integers(elements_, elements, size(elements,kind=c_int64_t), code)
    call lend_new_handle(refined_)
    n_elements = max(0_c_int64_t, elements_%size)
    if (code == ENSMAP_OK) code = c_mesh_refine(mesh_%at, n_elements, elements_%at, refined_%at)
    if (code == ENSMAP_OK) then
      call take_handle(refined_, refined%handle)
    end if
    call conclude('ensmap_mesh_refine', code, status)
  end subroutine

  !> Where the elements of a refined mesh lie in the mesh that it was refined from.
  recursive subroutine ensmap_mesh_get_parents(mesh, parents, maps, status)
    type(ensmap_mesh), intent(in) :: mesh
    integer, target, contiguous, intent(inout), optional :: parents(:)
    real(c_double), target, contiguous, intent(inout), optional :: maps(:)
    integer(c_int64_t) :: n_elements
    integer(c_int64_t) :: n_maps
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, parents_, maps_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    if (present(parents)) call lend_room(parents_, size(parents,kind=c_int64_t), code)
    if (present(maps)) call lend_reals(maps_, maps, size(maps,kind=c_int64_t))
    n_elements = max(0_c_int64_t, parents_%size)
    n_maps = max(0_c_int64_t, maps_%size)
    if (code == ENSMAP_OK) code = c_mesh_get_parents(mesh_%at, n_elements, parents_%at, n_maps, maps_%at)
    if (code == ENSMAP_OK) then
      if (present(parents)) call take_integers(parents_, parents, code)
    end if
    call conclude('ensmap_mesh_get_parents', code, status)
  end subroutine

  !> Reads a model file (JSON).
  recursive subroutine ensmap_model_read(context, path, mesh, space, constraints, status)
    type(ensmap_context), intent(in) :: context
    character(*), intent(in) :: path
    type(ensmap_mesh), intent(inout), optional :: mesh
    type(ensmap_space), intent(inout), optional :: space
    type(ensmap_constraints), intent(inout), optional :: constraints
    integer, intent(out), optional :: status
    type(argument), target :: context_, path_, mesh_, space_, constraints_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    call lend_string(path_, path)
    if (present(mesh)) call lend_new_handle(mesh_)
    if (present(space)) call lend_new_handle(space_)
    if (present(constraints)) call lend_new_handle(constraints_)
    if (code == ENSMAP_OK) code = c_model_read(context_%at, path_%at, mesh_%at, space_%at, &
        constraints_%at)
    if (code == ENSMAP_OK) then
      if (present(mesh)) call take_handle(mesh_, mesh%handle)
      if (present(space)) call take_handle(space_, space%handle)
      if (present(constraints)) call take_handle(constraints_, constraints%handle)
    end if
    call conclude('ensmap_model_read', code, status)
  end subroutine

  !> Reads a mesh: Gmsh 2.2 or 4.1 (ASCII or binary), EX, or the mesh of a model file.
  recursive subroutine ensmap_mesh_read(context, path, periodic, mesh, status)
    type(ensmap_context), intent(in) :: context
    character(*), intent(in) :: path
    integer, intent(in) :: periodic
    type(ensmap_mesh), intent(inout) :: mesh
    integer, intent(out), optional :: status
    type(argument), target :: context_, path_, mesh_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    call lend_string(path_, path)
    call lend_new_handle(mesh_)
    if (code == ENSMAP_OK) code = c_mesh_read(context_%at, path_%at, wide(periodic), mesh_%at)
    if (code == ENSMAP_OK) then
      call take_handle(mesh_, mesh%handle)
    end if
    call conclude('ensmap_mesh_read', code, status)
  end subroutine

  !> Tells a file's format from how it starts, or failing that from its name.
  recursive subroutine ensmap_file_get_format(context, path, format, status)
    type(ensmap_context), intent(in) :: context
    character(*), intent(in) :: path
    integer, target, intent(inout) :: format
    integer, intent(out), optional :: status
    type(argument), target :: context_, path_, format_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    call lend_string(path_, path)
    call lend_option(format_)
    if (code == ENSMAP_OK) code = c_file_get_format(context_%at, path_%at, format_%at)
    if (code == ENSMAP_OK) then
      call take_option(format_, format)
    end if
    call conclude('ensmap_file_get_format', code, status)
  end subroutine

  !> Starts an empty plot.
  recursive subroutine ensmap_plot_create(context, plot, status)
    type(ensmap_context), intent(in) :: context
    type(ensmap_plot), intent(inout) :: plot
    integer, intent(out), optional :: status
    type(argument), target :: context_, plot_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    call lend_new_handle(plot_)
    if (code == ENSMAP_OK) code = c_plot_create(context_%at, plot_%at)
    if (code == ENSMAP_OK) then
      call take_handle(plot_, plot%handle)
    end if
    call conclude('ensmap_plot_create', code, status)
  end subroutine

  !> Releases a plot.
  recursive subroutine ensmap_plot_destroy(plot, status)
    type(ensmap_plot), intent(inout) :: plot
    integer, intent(out), optional :: status
    type(argument), target :: plot_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(plot_, plot%handle)
    if (code == ENSMAP_OK) code = c_plot_destroy(plot_%at)
    if (code == ENSMAP_OK) then
      plot%handle = c_null_ptr
    end if
    call conclude('ensmap_plot_destroy', code, status)
  end subroutine

  !> Sets the direction from which the panels that follow see space; z points up.
  recursive subroutine ensmap_plot_set_view(plot, azimuth, elevation, status)
    type(ensmap_plot), intent(in) :: plot
    real(c_double), intent(in) :: azimuth
    real(c_double), intent(in) :: elevation
    integer, intent(out), optional :: status
    type(argument), target :: plot_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(plot_, plot%handle)
    if (code == ENSMAP_OK) code = c_plot_set_view(plot_%at, azimuth, elevation)
    call conclude('ensmap_plot_set_view', code, status)
  end subroutine

  !> Adds a panel with one component of a field: its graph over a line, or else its contours in colour
  !! over the mesh.
  recursive subroutine ensmap_plot_add_field(plot, field, component, title, status)
    type(ensmap_plot), intent(in) :: plot
    type(ensmap_field), intent(in) :: field
    integer, intent(in) :: component
    character(*), intent(in), optional :: title
    integer, intent(out), optional :: status
    type(argument), target :: plot_, field_, title_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(plot_, plot%handle)
    call lend_handle(field_, field%handle)
    if (present(title)) call lend_optional_string(title_, title)
    if (code == ENSMAP_OK) code = c_plot_add_field(plot_%at, field_%at, wide(component), title_%at)
    call conclude('ensmap_plot_add_field', code, status)
  end subroutine

  !> Adds a panel with the curve, surface or solid whose Cartesian coordinates are a field's components.
  recursive subroutine ensmap_plot_add_shape(plot, field, title, status)
    type(ensmap_plot), intent(in) :: plot
    type(ensmap_field), intent(in) :: field
    character(*), intent(in), optional :: title
    integer, intent(out), optional :: status
    type(argument), target :: plot_, field_, title_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(plot_, plot%handle)
    call lend_handle(field_, field%handle)
    if (present(title)) call lend_optional_string(title_, title)
    if (code == ENSMAP_OK) code = c_plot_add_shape(plot_%at, field_%at, title_%at)
    call conclude('ensmap_plot_add_shape', code, status)
  end subroutine

  !> Adds a panel with the mesh of a space, coloured by each element's degree.
  recursive subroutine ensmap_plot_add_space(plot, space, title, status)
    type(ensmap_plot), intent(in) :: plot
    type(ensmap_space), intent(in) :: space
    character(*), intent(in), optional :: title
    integer, intent(out), optional :: status
    type(argument), target :: plot_, space_, title_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(plot_, plot%handle)
    call lend_handle(space_, space%handle)
    if (present(title)) call lend_optional_string(title_, title)
    if (code == ENSMAP_OK) code = c_plot_add_space(plot_%at, space_%at, title_%at)
    call conclude('ensmap_plot_add_space', code, status)
  end subroutine

  !> Adds ensemble basis functions: over a line one panel with all their graphs, or else a panel for each.
  recursive subroutine ensmap_plot_add_basis_functions(plot, map, parameters, title, status)
    type(ensmap_plot), intent(in) :: plot
    type(ensmap_map), intent(in) :: map
    integer, target, contiguous, intent(in) :: parameters(:)
    character(*), intent(in), optional :: title
    integer(c_int64_t) :: n_parameters
    integer, intent(out), optional :: status
    type(argument), target :: plot_, map_, parameters_, title_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(plot_, plot%handle)
    call lend_handle(map_, map%handle)
    call lend_integers(parameters_, parameters, size(parameters,kind=c_int64_t), code)
    if (present(title)) call lend_optional_string(title_, title)
    n_parameters = max(0_c_int64_t, parameters_%size)
    if (code == ENSMAP_OK) code = c_plot_add_basis_functions(plot_%at, map_%at, n_parameters, &
        parameters_%at, title_%at)
    call conclude('ensmap_plot_add_basis_functions', code, status)
  end subroutine

  !> Adds a panel that shows where ν is not zero; a small map shows its entries.
  recursive subroutine ensmap_plot_add_sparsity(plot, map, title, status)
    type(ensmap_plot), intent(in) :: plot
    type(ensmap_map), intent(in) :: map
    character(*), intent(in), optional :: title
    integer, intent(out), optional :: status
    type(argument), target :: plot_, map_, title_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(plot_, plot%handle)
    call lend_handle(map_, map%handle)
    if (present(title)) call lend_optional_string(title_, title)
    if (code == ENSMAP_OK) code = c_plot_add_sparsity(plot_%at, map_%at, title_%at)
    call conclude('ensmap_plot_add_sparsity', code, status)
  end subroutine

  !> Marks points, such as the data of a fit, in the last panel.
  recursive subroutine ensmap_plot_add_points(plot, dimension, positions, status)
    type(ensmap_plot), intent(in) :: plot
    integer, intent(in) :: dimension
    real(c_double), target, contiguous, intent(in) :: positions(:)
    integer(c_int64_t) :: n_positions
    integer, intent(out), optional :: status
    type(argument), target :: plot_, positions_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(plot_, plot%handle)
    call lend_reals(positions_, positions, size(positions,kind=c_int64_t))
    n_positions = max(0_c_int64_t, positions_%size)
    if (code == ENSMAP_OK) code = c_plot_add_points(plot_%at, wide(dimension), n_positions, positions_%at)
    call conclude('ensmap_plot_add_points', code, status)
  end subroutine

  !> Marks points, such as the data of a fit, in the last panel.
  recursive subroutine plot_add_points_shaped(plot, dimension, positions, status)
    type(ensmap_plot), intent(in) :: plot
    integer, intent(in) :: dimension
    real(c_double), target, contiguous, intent(in) :: positions(:,:)
    integer(c_int64_t) :: n_positions
    integer, intent(out), optional :: status
    type(argument), target :: plot_, positions_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(plot_, plot%handle)
    call require_first_extent(dimension, size(positions,1), 'positions', code)
    call lend_reals(positions_, positions, size(positions,kind=c_int64_t))
    n_positions = max(0_c_int64_t, positions_%size)
    if (code == ENSMAP_OK) code = c_plot_add_points(plot_%at, wide(dimension), n_positions, positions_%at)
    call conclude('ensmap_plot_add_points', code, status)
  end subroutine

  !> Writes a plot as SVG.
  recursive subroutine ensmap_plot_write_svg(plot, path, status)
    type(ensmap_plot), intent(in) :: plot
    character(*), intent(in) :: path
    integer, intent(out), optional :: status
    type(argument), target :: plot_, path_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(plot_, plot%handle)
    call lend_string(path_, path)
    if (code == ENSMAP_OK) code = c_plot_write_svg(plot_%at, path_%at)
    call conclude('ensmap_plot_write_svg', code, status)
  end subroutine

  !> Loads a plugin from a file, or all the plugins in a folder.
  recursive subroutine ensmap_context_load_plugin(context, path, status)
    type(ensmap_context), intent(in) :: context
    character(*), intent(in) :: path
    integer, intent(out), optional :: status
    type(argument), target :: context_, path_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    call lend_string(path_, path)
    if (code == ENSMAP_OK) code = c_context_load_plugin(context_%at, path_%at)
    call conclude('ensmap_context_load_plugin', code, status)
  end subroutine

  !> How many families and defined tables a context has.
  recursive subroutine ensmap_context_get_family_count(context, n_families, status)
    type(ensmap_context), intent(in) :: context
    integer, target, intent(inout) :: n_families
    integer, intent(out), optional :: status
    type(argument), target :: context_, n_families_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    call lend_integer(n_families_)
    if (code == ENSMAP_OK) code = c_context_get_family_count(context_%at, n_families_%at)
    if (code == ENSMAP_OK) then
      call take_integer(n_families_, n_families, code)
    end if
    call conclude('ensmap_context_get_family_count', code, status)
  end subroutine

  !> Describes a family or defined table.
  recursive subroutine ensmap_context_get_family(context, family, item, text, status)
    type(ensmap_context), intent(in) :: context
    integer, intent(in) :: family
    integer, intent(in) :: item
    character(:), allocatable, intent(inout) :: text
    integer, intent(out), optional :: status
    type(argument), target :: context_, text_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    text_%size = 0
    if (code == ENSMAP_OK) code = c_context_get_family(context_%at, wide(family), option(item), &
        text_%size, text_%at, c_loc(text_%integer))
    call lend_text(text_)
    if (code == ENSMAP_OK) code = c_context_get_family(context_%at, wide(family), option(item), &
        text_%size, text_%at, c_loc(text_%integer))
    if (code == ENSMAP_OK) then
      call read_c_string(text_%at, text)
    end if
    call conclude('ensmap_context_get_family', code, status)
  end subroutine

  !> Horner's rule, with derivatives.
  recursive subroutine ensmap_polynomial_horner(coefficients, derivatives, points, values, status)
    real(c_double), target, contiguous, intent(in) :: coefficients(:)
    integer, intent(in) :: derivatives
    real(c_double), target, contiguous, intent(in) :: points(:)
    real(c_double), target, contiguous, intent(inout) :: values(:)
    integer(c_int64_t) :: n_coefficients
    integer(c_int64_t) :: n_points
    integer(c_int64_t) :: n_values
    integer, intent(out), optional :: status
    type(argument), target :: coefficients_, points_, values_
    integer :: code
    code = ENSMAP_OK
    call lend_reals(coefficients_, coefficients, size(coefficients,kind=c_int64_t))
    call lend_reals(points_, points, size(points,kind=c_int64_t))
    call lend_reals(values_, values, size(values,kind=c_int64_t))
    n_coefficients = max(0_c_int64_t, coefficients_%size)
    n_points = max(0_c_int64_t, points_%size)
    n_values = max(0_c_int64_t, values_%size)
    if (code == ENSMAP_OK) code = c_polynomial_horner(n_coefficients, coefficients_%at, wide(derivatives), &
        n_points, points_%at, n_values, values_%at)
    call conclude('ensmap_polynomial_horner', code, status)
  end subroutine

  !> The same results by the algorithm of Shaw and Traub, whose multiplications grow with the degree
  !! alone, however many derivatives are wanted.
  recursive subroutine ensmap_polynomial_shaw_traub(coefficients, derivatives, points, values, status)
    real(c_double), target, contiguous, intent(in) :: coefficients(:)
    integer, intent(in) :: derivatives
    real(c_double), target, contiguous, intent(in) :: points(:)
    real(c_double), target, contiguous, intent(inout) :: values(:)
    integer(c_int64_t) :: n_coefficients
    integer(c_int64_t) :: n_points
    integer(c_int64_t) :: n_values
    integer, intent(out), optional :: status
    type(argument), target :: coefficients_, points_, values_
    integer :: code
    code = ENSMAP_OK
    call lend_reals(coefficients_, coefficients, size(coefficients,kind=c_int64_t))
    call lend_reals(points_, points, size(points,kind=c_int64_t))
    call lend_reals(values_, values, size(values,kind=c_int64_t))
    n_coefficients = max(0_c_int64_t, coefficients_%size)
    n_points = max(0_c_int64_t, points_%size)
    n_values = max(0_c_int64_t, values_%size)
    if (code == ENSMAP_OK) code = c_polynomial_shaw_traub(n_coefficients, coefficients_%at, &
        wide(derivatives), n_points, points_%at, n_values, values_%at)
    call conclude('ensmap_polynomial_shaw_traub', code, status)
  end subroutine

  !> Clenshaw's sum of a series, with derivatives by Smith's extension.
  recursive subroutine ensmap_polynomial_clenshaw(series, recurrence, coefficients, derivatives, points, &
      values, status)
    integer, intent(in) :: series
    real(c_double), target, contiguous, intent(in), optional :: recurrence(:)
    real(c_double), target, contiguous, intent(in) :: coefficients(:)
    integer, intent(in) :: derivatives
    real(c_double), target, contiguous, intent(in) :: points(:)
    real(c_double), target, contiguous, intent(inout) :: values(:)
    integer(c_int64_t) :: n_recurrence
    integer(c_int64_t) :: n_coefficients
    integer(c_int64_t) :: n_points
    integer(c_int64_t) :: n_values
    integer, intent(out), optional :: status
    type(argument), target :: recurrence_, coefficients_, points_, values_
    integer :: code
    code = ENSMAP_OK
    if (present(recurrence)) call lend_reals(recurrence_, recurrence, size(recurrence,kind=c_int64_t))
    call lend_reals(coefficients_, coefficients, size(coefficients,kind=c_int64_t))
    call lend_reals(points_, points, size(points,kind=c_int64_t))
    call lend_reals(values_, values, size(values,kind=c_int64_t))
    n_recurrence = max(0_c_int64_t, recurrence_%size)
    n_coefficients = max(0_c_int64_t, coefficients_%size)
    n_points = max(0_c_int64_t, points_%size)
    n_values = max(0_c_int64_t, values_%size)
    if (code == ENSMAP_OK) code = c_polynomial_clenshaw(option(series), n_recurrence, recurrence_%at, &
        n_coefficients, coefficients_%at, wide(derivatives), n_points, points_%at, n_values, values_%at)
    call conclude('ensmap_polynomial_clenshaw', code, status)
  end subroutine

  !> The product leading (x - r_0) (x - r_1) ..., with derivatives.
  recursive subroutine ensmap_polynomial_root_product(leading, roots, derivatives, points, values, status)
    real(c_double), intent(in) :: leading
    real(c_double), target, contiguous, intent(in) :: roots(:)
    integer, intent(in) :: derivatives
    real(c_double), target, contiguous, intent(in) :: points(:)
    real(c_double), target, contiguous, intent(inout) :: values(:)
    integer(c_int64_t) :: n_roots
    integer(c_int64_t) :: n_points
    integer(c_int64_t) :: n_values
    integer, intent(out), optional :: status
    type(argument), target :: roots_, points_, values_
    integer :: code
    code = ENSMAP_OK
    call lend_reals(roots_, roots, size(roots,kind=c_int64_t))
    call lend_reals(points_, points, size(points,kind=c_int64_t))
    call lend_reals(values_, values, size(values,kind=c_int64_t))
    n_roots = max(0_c_int64_t, roots_%size)
    n_points = max(0_c_int64_t, points_%size)
    n_values = max(0_c_int64_t, values_%size)
    if (code == ENSMAP_OK) code = c_polynomial_root_product(leading, n_roots, roots_%at, &
        wide(derivatives), n_points, points_%at, n_values, values_%at)
    call conclude('ensmap_polynomial_root_product', code, status)
  end subroutine

  !> Rearranges a polynomial of degree P, in the manner of Knuth and Eve, so that
  !! ensmap_polynomial_preprocessed() needs ⌊P/2⌋ + 2 multiplications and P + 1 additions.
  recursive subroutine ensmap_polynomial_preprocess(coefficients, preprocessed, status)
    real(c_double), target, contiguous, intent(in) :: coefficients(:)
    real(c_double), target, contiguous, intent(inout) :: preprocessed(:)
    integer(c_int64_t) :: n_coefficients
    integer(c_int64_t) :: n_preprocessed
    integer, intent(out), optional :: status
    type(argument), target :: coefficients_, preprocessed_
    integer :: code
    code = ENSMAP_OK
    call lend_reals(coefficients_, coefficients, size(coefficients,kind=c_int64_t))
    call lend_reals(preprocessed_, preprocessed, size(preprocessed,kind=c_int64_t))
    n_coefficients = max(0_c_int64_t, coefficients_%size)
    n_preprocessed = max(0_c_int64_t, preprocessed_%size)
    if (code == ENSMAP_OK) code = c_polynomial_preprocess(n_coefficients, coefficients_%at, &
        n_preprocessed, preprocessed_%at)
    call conclude('ensmap_polynomial_preprocess', code, status)
  end subroutine

  !> Evaluates what ensmap_polynomial_preprocess() made.
  recursive subroutine ensmap_polynomial_preprocessed(preprocessed, points, values, status)
    real(c_double), target, contiguous, intent(in) :: preprocessed(:)
    real(c_double), target, contiguous, intent(in) :: points(:)
    real(c_double), target, contiguous, intent(inout) :: values(:)
    integer(c_int64_t) :: n_preprocessed
    integer(c_int64_t) :: n_points
    integer(c_int64_t) :: n_values
    integer, intent(out), optional :: status
    type(argument), target :: preprocessed_, points_, values_
    integer :: code
    code = ENSMAP_OK
    call lend_reals(preprocessed_, preprocessed, size(preprocessed,kind=c_int64_t))
    call lend_reals(points_, points, size(points,kind=c_int64_t))
    call lend_reals(values_, values, size(values,kind=c_int64_t))
    n_preprocessed = max(0_c_int64_t, preprocessed_%size)
    n_points = max(0_c_int64_t, points_%size)
    n_values = max(0_c_int64_t, values_%size)
    if (code == ENSMAP_OK) code = c_polynomial_preprocessed(n_preprocessed, preprocessed_%at, n_points, &
        points_%at, n_values, values_%at)
    call conclude('ensmap_polynomial_preprocessed', code, status)
  end subroutine

  !> Values at start, start + step, start + 2 step, ... by forward differences: one addition for each
  !! degree and point.
  recursive subroutine ensmap_polynomial_forward_differences(coefficients, start, step, values, status)
    real(c_double), target, contiguous, intent(in) :: coefficients(:)
    real(c_double), intent(in) :: start
    real(c_double), intent(in) :: step
    real(c_double), target, contiguous, intent(inout) :: values(:)
    integer(c_int64_t) :: n_coefficients
    integer(c_int64_t) :: n_values
    integer, intent(out), optional :: status
    type(argument), target :: coefficients_, values_
    integer :: code
    code = ENSMAP_OK
    call lend_reals(coefficients_, coefficients, size(coefficients,kind=c_int64_t))
    call lend_reals(values_, values, size(values,kind=c_int64_t))
    n_coefficients = max(0_c_int64_t, coefficients_%size)
    n_values = max(0_c_int64_t, values_%size)
    if (code == ENSMAP_OK) code = c_polynomial_forward_differences(n_coefficients, coefficients_%at, &
        start, step, n_values, values_%at)
    call conclude('ensmap_polynomial_forward_differences', code, status)
  end subroutine

  !> A polynomial in several variables, or one of its partial derivatives, by Horner's rule in each
  !! variable in turn.
  recursive subroutine ensmap_polynomial_nested(degrees, coefficients, derivatives, points, values, &
      status)
    integer, target, contiguous, intent(in) :: degrees(:)
    real(c_double), target, contiguous, intent(in) :: coefficients(:)
    integer, target, contiguous, intent(in), optional :: derivatives(:)
    real(c_double), target, contiguous, intent(in) :: points(:)
    real(c_double), target, contiguous, intent(inout) :: values(:)
    integer(c_int64_t) :: n_degrees
    integer(c_int64_t) :: n_coefficients
    integer(c_int64_t) :: n_derivatives
    integer(c_int64_t) :: n_points
    integer(c_int64_t) :: n_values
    integer, intent(out), optional :: status
    type(argument), target :: degrees_, coefficients_, derivatives_, points_, values_
    integer :: code
    code = ENSMAP_OK
    call lend_integers(degrees_, degrees, size(degrees,kind=c_int64_t), code)
    call lend_reals(coefficients_, coefficients, size(coefficients,kind=c_int64_t))
    if (present(derivatives)) call lend_integers(derivatives_, derivatives, &
        size(derivatives,kind=c_int64_t), code)
    call lend_reals(points_, points, size(points,kind=c_int64_t))
    call lend_reals(values_, values, size(values,kind=c_int64_t))
    n_degrees = max(0_c_int64_t, degrees_%size)
    n_coefficients = max(0_c_int64_t, coefficients_%size)
    n_derivatives = max(0_c_int64_t, derivatives_%size)
    n_points = max(0_c_int64_t, points_%size)
    n_values = max(0_c_int64_t, values_%size)
    if (code == ENSMAP_OK) code = c_polynomial_nested(n_degrees, degrees_%at, n_coefficients, &
        coefficients_%at, n_derivatives, derivatives_%at, n_points, points_%at, n_values, values_%at)
    call conclude('ensmap_polynomial_nested', code, status)
  end subroutine

  !> The condition number of a form on an interval, as Gautschi defines it: ‖M‖ ‖M⁻¹‖, where M takes
  !! coefficients (measured by the largest) to their polynomial (measured by its largest value there).
  recursive subroutine ensmap_polynomial_form_condition(series, recurrence, degree, lower, upper, &
      condition, status)
    integer, intent(in) :: series
    real(c_double), target, contiguous, intent(in), optional :: recurrence(:)
    integer, intent(in) :: degree
    real(c_double), intent(in) :: lower
    real(c_double), intent(in) :: upper
    real(c_double), target, intent(inout) :: condition
    integer(c_int64_t) :: n_recurrence
    integer, intent(out), optional :: status
    type(argument), target :: recurrence_, condition_
    integer :: code
    code = ENSMAP_OK
    if (present(recurrence)) call lend_reals(recurrence_, recurrence, size(recurrence,kind=c_int64_t))
    call lend_real(condition_, condition)
    n_recurrence = max(0_c_int64_t, recurrence_%size)
    if (code == ENSMAP_OK) code = c_polynomial_form_condition(option(series), n_recurrence, &
        recurrence_%at, wide(degree), lower, upper, condition_%at)
    call conclude('ensmap_polynomial_form_condition', code, status)
  end subroutine

  !> The condition number of one polynomial's value in a form: Σ |coefficient q(x)| / |value|, by which a
  !! relative error in the coefficients can grow.
  recursive subroutine ensmap_polynomial_value_condition(series, recurrence, coefficients, points, &
      conditions, status)
    integer, intent(in) :: series
    real(c_double), target, contiguous, intent(in), optional :: recurrence(:)
    real(c_double), target, contiguous, intent(in) :: coefficients(:)
    real(c_double), target, contiguous, intent(in) :: points(:)
    real(c_double), target, contiguous, intent(inout) :: conditions(:)
    integer(c_int64_t) :: n_recurrence
    integer(c_int64_t) :: n_coefficients
    integer(c_int64_t) :: n_points
    integer(c_int64_t) :: n_conditions
    integer, intent(out), optional :: status
    type(argument), target :: recurrence_, coefficients_, points_, conditions_
    integer :: code
    code = ENSMAP_OK
    if (present(recurrence)) call lend_reals(recurrence_, recurrence, size(recurrence,kind=c_int64_t))
    call lend_reals(coefficients_, coefficients, size(coefficients,kind=c_int64_t))
    call lend_reals(points_, points, size(points,kind=c_int64_t))
    call lend_reals(conditions_, conditions, size(conditions,kind=c_int64_t))
    n_recurrence = max(0_c_int64_t, recurrence_%size)
    n_coefficients = max(0_c_int64_t, coefficients_%size)
    n_points = max(0_c_int64_t, points_%size)
    n_conditions = max(0_c_int64_t, conditions_%size)
    if (code == ENSMAP_OK) code = c_polynomial_value_condition(option(series), n_recurrence, &
        recurrence_%at, n_coefficients, coefficients_%at, n_points, points_%at, n_conditions, &
        conditions_%at)
    call conclude('ensmap_polynomial_value_condition', code, status)
  end subroutine

  !> Starts a C0 space on a mesh, and finishes that mesh.
  recursive subroutine ensmap_space_create(mesh, use, components, space, status)
    type(ensmap_mesh), intent(in) :: mesh
    character(*), intent(in), optional :: use
    integer, intent(in) :: components
    type(ensmap_space), intent(inout) :: space
    integer, intent(out), optional :: status
    type(argument), target :: mesh_, use_, space_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(mesh_, mesh%handle)
    if (present(use)) call lend_optional_string(use_, use)
    call lend_new_handle(space_)
    if (code == ENSMAP_OK) code = c_space_create(mesh_%at, use_%at, wide(components), space_%at)
    if (code == ENSMAP_OK) then
      call take_handle(space_, space%handle)
    end if
    call conclude('ensmap_space_create', code, status)
  end subroutine

  !> Releases a space.
  recursive subroutine ensmap_space_destroy(space, status)
    type(ensmap_space), intent(inout) :: space
    integer, intent(out), optional :: status
    type(argument), target :: space_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(space_, space%handle)
    if (code == ENSMAP_OK) code = c_space_destroy(space_%at)
    if (code == ENSMAP_OK) then
      space%handle = c_null_ptr
    end if
    call conclude('ensmap_space_destroy', code, status)
  end subroutine

  !> Gives some elements, of any shapes, the basis of a name, in place of the one they had.
  recursive subroutine ensmap_space_set_bases(space, use, elements, status)
    type(ensmap_space), intent(in) :: space
    character(*), intent(in) :: use
    integer, target, contiguous, intent(in) :: elements(:)
    integer(c_int64_t) :: n_elements
    integer, intent(out), optional :: status
    type(argument), target :: space_, use_, elements_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(space_, space%handle)
    call lend_string(use_, use)
    call lend_integers(elements_, elements, size(elements,kind=c_int64_t), code)
    n_elements = max(0_c_int64_t, elements_%size)
    if (code == ENSMAP_OK) code = c_space_set_bases(space_%at, use_%at, n_elements, elements_%at)
    call conclude('ensmap_space_set_bases', code, status)
  end subroutine

  !> Gives a group of elements the basis of a name, in place of the one they had.
  recursive subroutine ensmap_space_set_group_bases(space, use, group, status)
    type(ensmap_space), intent(in) :: space
    character(*), intent(in) :: use
    character(*), intent(in) :: group
    integer, intent(out), optional :: status
    type(argument), target :: space_, use_, group_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(space_, space%handle)
    call lend_string(use_, use)
    call lend_string(group_, group)
    if (code == ENSMAP_OK) code = c_space_set_group_bases(space_%at, use_%at, group_%at)
    call conclude('ensmap_space_set_group_bases', code, status)
  end subroutine

  !> Gives some elements a basis that the caller holds, in place of the one they had.
  recursive subroutine ensmap_space_set_bases_by_handle(space, basis, elements, status)
    type(ensmap_space), intent(in) :: space
    type(ensmap_basis), intent(in) :: basis
    integer, target, contiguous, intent(in) :: elements(:)
    integer(c_int64_t) :: n_elements
    integer, intent(out), optional :: status
    type(argument), target :: space_, basis_, elements_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(space_, space%handle)
    call lend_handle(basis_, basis%handle)
    call lend_integers(elements_, elements, size(elements,kind=c_int64_t), code)
    n_elements = max(0_c_int64_t, elements_%size)
    if (code == ENSMAP_OK) code = c_space_set_bases_by_handle(space_%at, basis_%at, n_elements, &
        elements_%at)
    call conclude('ensmap_space_set_bases_by_handle', code, status)
  end subroutine

  !> Sets the continuity in a group, or on every interface that no other rule covers.
  recursive subroutine ensmap_space_set_continuity(space, group, order, coordinates, bias, tension, &
      status)
    type(ensmap_space), intent(in) :: space
    character(*), intent(in), optional :: group
    integer, intent(in) :: order
    integer, intent(in) :: coordinates
    real(c_double), intent(in) :: bias
    real(c_double), intent(in) :: tension
    integer, intent(out), optional :: status
    type(argument), target :: space_, group_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(space_, space%handle)
    if (present(group)) call lend_optional_string(group_, group)
    if (code == ENSMAP_OK) code = c_space_set_continuity(space_%at, group_%at, wide(order), &
        option(coordinates), bias, tension)
    call conclude('ensmap_space_set_continuity', code, status)
  end subroutine

  !> Sets the continuity between pairs of elements, as ensmap_space_set_continuity() does in a group.
  recursive subroutine ensmap_space_set_continuity_between(space, elements, order, coordinates, bias, &
      tension, status)
    type(ensmap_space), intent(in) :: space
    integer, target, contiguous, intent(in) :: elements(:)
    integer, intent(in) :: order
    integer, intent(in) :: coordinates
    real(c_double), intent(in) :: bias
    real(c_double), intent(in) :: tension
    integer(c_int64_t) :: n_elements
    integer, intent(out), optional :: status
    type(argument), target :: space_, elements_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(space_, space%handle)
    call lend_integers(elements_, elements, size(elements,kind=c_int64_t), code)
    n_elements = max(0_c_int64_t, elements_%size)
    if (code == ENSMAP_OK) code = c_space_set_continuity_between(space_%at, n_elements, elements_%at, &
        wide(order), option(coordinates), bias, tension)
    call conclude('ensmap_space_set_continuity_between', code, status)
  end subroutine

  !> Sets the continuity between pairs of elements, as ensmap_space_set_continuity() does in a group.
  recursive subroutine space_set_continuity_between_shaped(space, elements, order, coordinates, bias, &
      tension, status)
    type(ensmap_space), intent(in) :: space
    integer, target, contiguous, intent(in) :: elements(:,:)
    integer, intent(in) :: order
    integer, intent(in) :: coordinates
    real(c_double), intent(in) :: bias
    real(c_double), intent(in) :: tension
    integer(c_int64_t) :: n_elements
    integer, intent(out), optional :: status
    type(argument), target :: space_, elements_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(space_, space%handle)
    call require_first_extent(2, size(elements,1), 'elements', code)
    call lend_integers(elements_, elements, size(elements,kind=c_int64_t), code)
    n_elements = max(0_c_int64_t, elements_%size)
    if (code == ENSMAP_OK) code = c_space_set_continuity_between(space_%at, n_elements, elements_%at, &
        wide(order), option(coordinates), bias, tension)
    call conclude('ensmap_space_set_continuity_between', code, status)
  end subroutine

  !> Finishes a space.
  recursive subroutine ensmap_space_finish(space, status)
    type(ensmap_space), intent(in) :: space
    integer, intent(out), optional :: status
    type(argument), target :: space_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(space_, space%handle)
    if (code == ENSMAP_OK) code = c_space_finish(space_%at)
    call conclude('ensmap_space_finish', code, status)
  end subroutine

  !> The sizes of a space, which is finished.
  recursive subroutine ensmap_space_get_sizes(space, n_elements, components, n_element_parameters, status)
    type(ensmap_space), intent(in) :: space
    integer, target, intent(inout), optional :: n_elements
    integer, target, intent(inout), optional :: components
    integer, target, intent(inout), optional :: n_element_parameters
    integer, intent(out), optional :: status
    type(argument), target :: space_, n_elements_, components_, n_element_parameters_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(space_, space%handle)
    if (present(n_elements)) call lend_integer(n_elements_)
    if (present(components)) call lend_integer(components_)
    if (present(n_element_parameters)) call lend_integer(n_element_parameters_)
    if (code == ENSMAP_OK) code = c_space_get_sizes(space_%at, n_elements_%at, components_%at, &
        n_element_parameters_%at)
    if (code == ENSMAP_OK) then
      if (present(n_elements)) call take_integer(n_elements_, n_elements, code)
      if (present(components)) call take_integer(components_, components, code)
      if (present(n_element_parameters)) call take_integer(n_element_parameters_, n_element_parameters, &
          code)
    end if
    call conclude('ensmap_space_get_sizes', code, status)
  end subroutine

  !> The range of the orders of continuity that a space asks for: that of the interfaces which no rule
  !! names, and those of its rules for groups and pairs.
  recursive subroutine ensmap_space_get_orders(space, lowest, highest, status)
    type(ensmap_space), intent(in) :: space
    integer, target, intent(inout), optional :: lowest
    integer, target, intent(inout), optional :: highest
    integer, intent(out), optional :: status
    type(argument), target :: space_, lowest_, highest_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(space_, space%handle)
    if (present(lowest)) call lend_integer(lowest_)
    if (present(highest)) call lend_integer(highest_)
    if (code == ENSMAP_OK) code = c_space_get_orders(space_%at, lowest_%at, highest_%at)
    if (code == ENSMAP_OK) then
      if (present(lowest)) call take_integer(lowest_, lowest, code)
      if (present(highest)) call take_integer(highest_, highest, code)
    end if
    call conclude('ensmap_space_get_orders', code, status)
  end subroutine

  !> Where each element's parameters start.
  recursive subroutine ensmap_space_get_starts(space, starts, status)
    type(ensmap_space), intent(in) :: space
    integer, target, contiguous, intent(inout) :: starts(:)
    integer(c_int64_t) :: n_starts
    integer, intent(out), optional :: status
    type(argument), target :: space_, starts_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(space_, space%handle)
    call lend_room(starts_, size(starts,kind=c_int64_t), code)
    n_starts = max(0_c_int64_t, starts_%size)
    if (code == ENSMAP_OK) code = c_space_get_starts(space_%at, n_starts, starts_%at)
    if (code == ENSMAP_OK) then
      call take_integers(starts_, starts, code)
    end if
    call conclude('ensmap_space_get_starts', code, status)
  end subroutine

  !> The basis of one element.
  recursive subroutine ensmap_space_get_basis(space, element, basis, status)
    type(ensmap_space), intent(in) :: space
    integer, intent(in) :: element
    type(ensmap_basis), intent(inout) :: basis
    integer, intent(out), optional :: status
    type(argument), target :: space_, basis_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(space_, space%handle)
    call lend_new_handle(basis_)
    if (code == ENSMAP_OK) code = c_space_get_basis(space_%at, wide(element), basis_%at)
    if (code == ENSMAP_OK) then
      call take_handle(basis_, basis%handle)
    end if
    call conclude('ensmap_space_get_basis', code, status)
  end subroutine

  !> The mesh of a space.
  recursive subroutine ensmap_space_get_mesh(space, mesh, status)
    type(ensmap_space), intent(in) :: space
    type(ensmap_mesh), intent(inout) :: mesh
    integer, intent(out), optional :: status
    type(argument), target :: space_, mesh_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(space_, space%handle)
    call lend_new_handle(mesh_)
    if (code == ENSMAP_OK) code = c_space_get_mesh(space_%at, mesh_%at)
    if (code == ENSMAP_OK) then
      call take_handle(mesh_, mesh%handle)
    end if
    call conclude('ensmap_space_get_mesh', code, status)
  end subroutine

  !> Saves a map, with or without a mesh.
  recursive subroutine ensmap_map_save(map, path, status)
    type(ensmap_map), intent(in) :: map
    character(*), intent(in) :: path
    integer, intent(out), optional :: status
    type(argument), target :: map_, path_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(map_, map%handle)
    call lend_string(path_, path)
    if (code == ENSMAP_OK) code = c_map_save(map_%at, path_%at)
    call conclude('ensmap_map_save', code, status)
  end subroutine

  !> Loads a saved map, or the map of a saved field.
  recursive subroutine ensmap_map_load(context, path, map, status)
    type(ensmap_context), intent(in) :: context
    character(*), intent(in) :: path
    type(ensmap_map), intent(inout) :: map
    integer, intent(out), optional :: status
    type(argument), target :: context_, path_, map_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    call lend_string(path_, path)
    call lend_new_handle(map_)
    if (code == ENSMAP_OK) code = c_map_load(context_%at, path_%at, map_%at)
    if (code == ENSMAP_OK) then
      call take_handle(map_, map%handle)
    end if
    call conclude('ensmap_map_load', code, status)
  end subroutine

  !> Saves a field with its map.
  recursive subroutine ensmap_field_save(field, path, status)
    type(ensmap_field), intent(in) :: field
    character(*), intent(in) :: path
    integer, intent(out), optional :: status
    type(argument), target :: field_, path_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(field_, field%handle)
    call lend_string(path_, path)
    if (code == ENSMAP_OK) code = c_field_save(field_%at, path_%at)
    call conclude('ensmap_field_save', code, status)
  end subroutine

  !> Loads a saved field.
  recursive subroutine ensmap_field_load(context, path, field, status)
    type(ensmap_context), intent(in) :: context
    character(*), intent(in) :: path
    type(ensmap_field), intent(inout) :: field
    integer, intent(out), optional :: status
    type(argument), target :: context_, path_, field_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    call lend_string(path_, path)
    call lend_new_handle(field_)
    if (code == ENSMAP_OK) code = c_field_load(context_%at, path_%at, field_%at)
    if (code == ENSMAP_OK) then
      call take_handle(field_, field%handle)
    end if
    call conclude('ensmap_field_load', code, status)
  end subroutine

  !> Reads a table.
  recursive subroutine ensmap_table_read(context, path, separator, decimal, table, status)
    type(ensmap_context), intent(in) :: context
    character(*), intent(in) :: path
    character(*), intent(in), optional :: separator
    character(*), intent(in), optional :: decimal
    type(ensmap_table), intent(inout) :: table
    integer, intent(out), optional :: status
    type(argument), target :: context_, path_, separator_, decimal_, table_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(context_, context%handle)
    call lend_string(path_, path)
    if (present(separator)) call lend_optional_string(separator_, separator)
    if (present(decimal)) call lend_optional_string(decimal_, decimal)
    call lend_new_handle(table_)
    if (code == ENSMAP_OK) code = c_table_read(context_%at, path_%at, separator_%at, decimal_%at, &
        table_%at)
    if (code == ENSMAP_OK) then
      call take_handle(table_, table%handle)
    end if
    call conclude('ensmap_table_read', code, status)
  end subroutine

  !> Releases a table.
  recursive subroutine ensmap_table_destroy(table, status)
    type(ensmap_table), intent(inout) :: table
    integer, intent(out), optional :: status
    type(argument), target :: table_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(table_, table%handle)
    if (code == ENSMAP_OK) code = c_table_destroy(table_%at)
    if (code == ENSMAP_OK) then
      table%handle = c_null_ptr
    end if
    call conclude('ensmap_table_destroy', code, status)
  end subroutine

  !> Makes a table of some of the rows, in their order.
  recursive subroutine ensmap_table_select(table, rows, where, selection, status)
    type(ensmap_table), intent(in) :: table
    character(*), intent(in), optional :: rows
    character(*), intent(in), optional :: where
    type(ensmap_table), intent(inout) :: selection
    integer, intent(out), optional :: status
    type(argument), target :: table_, rows_, where_, selection_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(table_, table%handle)
    if (present(rows)) call lend_optional_string(rows_, rows)
    if (present(where)) call lend_optional_string(where_, where)
    call lend_new_handle(selection_)
    if (code == ENSMAP_OK) code = c_table_select(table_%at, rows_%at, where_%at, selection_%at)
    if (code == ENSMAP_OK) then
      call take_handle(selection_, selection%handle)
    end if
    call conclude('ensmap_table_select', code, status)
  end subroutine

  !> The sizes of a table.
  recursive subroutine ensmap_table_get_sizes(table, columns, n_rows, n_columns, status)
    type(ensmap_table), intent(in) :: table
    character(*), intent(in), optional :: columns
    integer, target, intent(inout), optional :: n_rows
    integer, target, intent(inout), optional :: n_columns
    integer, intent(out), optional :: status
    type(argument), target :: table_, columns_, n_rows_, n_columns_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(table_, table%handle)
    if (present(columns)) call lend_optional_string(columns_, columns)
    if (present(n_rows)) call lend_integer(n_rows_)
    if (present(n_columns)) call lend_integer(n_columns_)
    if (code == ENSMAP_OK) code = c_table_get_sizes(table_%at, columns_%at, n_rows_%at, n_columns_%at)
    if (code == ENSMAP_OK) then
      if (present(n_rows)) call take_integer(n_rows_, n_rows, code)
      if (present(n_columns)) call take_integer(n_columns_, n_columns, code)
    end if
    call conclude('ensmap_table_get_sizes', code, status)
  end subroutine

  !> Copies out the numbers of some columns.
  recursive subroutine ensmap_table_get_values(table, columns, values, status)
    type(ensmap_table), intent(in) :: table
    character(*), intent(in), optional :: columns
    real(c_double), target, contiguous, intent(inout) :: values(:)
    integer(c_int64_t) :: n_values
    integer, intent(out), optional :: status
    type(argument), target :: table_, columns_, values_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(table_, table%handle)
    if (present(columns)) call lend_optional_string(columns_, columns)
    call lend_reals(values_, values, size(values,kind=c_int64_t))
    n_values = max(0_c_int64_t, values_%size)
    if (code == ENSMAP_OK) code = c_table_get_values(table_%at, columns_%at, n_values, values_%at)
    call conclude('ensmap_table_get_values', code, status)
  end subroutine

  !> Copies out the numbers of some columns.
  recursive subroutine table_get_values_shaped(table, columns, values, status)
    type(ensmap_table), intent(in) :: table
    character(*), intent(in), optional :: columns
    real(c_double), target, contiguous, intent(inout) :: values(:,:)
    integer(c_int64_t) :: n_values
    integer, intent(out), optional :: status
    type(argument), target :: table_, columns_, values_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(table_, table%handle)
    if (present(columns)) call lend_optional_string(columns_, columns)
    call lend_reals(values_, values, size(values,kind=c_int64_t))
    n_values = max(0_c_int64_t, values_%size)
    if (code == ENSMAP_OK) code = c_table_get_values(table_%at, columns_%at, n_values, values_%at)
    call conclude('ensmap_table_get_values', code, status)
  end subroutine

  !> The names that the header gives some columns, one on each line; empty if there is no header.
  recursive subroutine ensmap_table_get_names(table, columns, text, status)
    type(ensmap_table), intent(in) :: table
    character(*), intent(in), optional :: columns
    character(:), allocatable, intent(inout) :: text
    integer, intent(out), optional :: status
    type(argument), target :: table_, columns_, text_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(table_, table%handle)
    if (present(columns)) call lend_optional_string(columns_, columns)
    text_%size = 0
    if (code == ENSMAP_OK) code = c_table_get_names(table_%at, columns_%at, text_%size, text_%at, &
        c_loc(text_%integer))
    call lend_text(text_)
    if (code == ENSMAP_OK) code = c_table_get_names(table_%at, columns_%at, text_%size, text_%at, &
        c_loc(text_%integer))
    if (code == ENSMAP_OK) then
      call read_c_string(text_%at, text)
    end if
    call conclude('ensmap_table_get_names', code, status)
  end subroutine

  !> The line of the file, counted from 1, that each row came from: for messages about a row.
  recursive subroutine ensmap_table_get_lines(table, lines, status)
    type(ensmap_table), intent(in) :: table
    integer, target, contiguous, intent(inout) :: lines(:)
    integer(c_int64_t) :: n_rows
    integer, intent(out), optional :: status
    type(argument), target :: table_, lines_
    integer :: code
    code = ENSMAP_OK
    call lend_handle(table_, table%handle)
    call lend_room(lines_, size(lines,kind=c_int64_t), code)
    n_rows = max(0_c_int64_t, lines_%size)
    if (code == ENSMAP_OK) code = c_table_get_lines(table_%at, n_rows, lines_%at)
    if (code == ENSMAP_OK) then
      call take_integers(lines_, lines, code)
    end if
    call conclude('ensmap_table_get_lines', code, status)
  end subroutine
end module
