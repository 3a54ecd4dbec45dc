! Written by bindings/generator/generate.py from the C headers. Do not edit.

!> The constants of the C interface.
module ensmap_constants
  implicit none
  integer, parameter :: ENSMAP_STRATEGY_H = 0
  integer, parameter :: ENSMAP_STRATEGY_P = 1
  integer, parameter :: ENSMAP_STRATEGY_HP = 2
  integer, parameter :: ENSMAP_PACKING_ROWS = 0
  integer, parameter :: ENSMAP_PACKING_COLUMNS = 1
  integer, parameter :: ENSMAP_CONTACT_FACE = 0
  integer, parameter :: ENSMAP_CONTACT_HANGING = 1
  integer, parameter :: ENSMAP_CONTACT_PERIODIC = 2
  integer, parameter :: ENSMAP_CONTACT_EDGE = 3
  integer, parameter :: ENSMAP_CONTACT_VERTEX = 4
  integer, parameter :: ENSMAP_CONTACT_COLLAPSED = 5
  integer, parameter :: ENSMAP_ROLE_PARAMETER = 0
  integer, parameter :: ENSMAP_ROLE_CONSTRAINT = 1
  integer, parameter :: ENSMAP_METHOD_AUTO = 0
  integer, parameter :: ENSMAP_METHOD_LU = 1
  integer, parameter :: ENSMAP_METHOD_NORMAL_EQUATIONS = 2
  integer, parameter :: ENSMAP_METHOD_QR = 3
  integer, parameter :: ENSMAP_METHOD_SVD = 4
  integer, parameter :: ENSMAP_UNDERDETERMINED_ERROR = 0
  integer, parameter :: ENSMAP_UNDERDETERMINED_MINIMUM_NORM = 1
  integer, parameter :: ENSMAP_UNDERDETERMINED_ADD_PARAMETERS = 2
  integer, parameter :: ENSMAP_INCONSISTENT_ERROR = 0
  integer, parameter :: ENSMAP_INCONSISTENT_LEAST_SQUARES = 1
  integer, parameter :: ENSMAP_INNER_PRODUCT_L2 = 0
  integer, parameter :: ENSMAP_INNER_PRODUCT_MONOMIAL = 1
  integer, parameter :: ENSMAP_EX_NODES = 0
  integer, parameter :: ENSMAP_EX_LINES = 1
  integer, parameter :: ENSMAP_EX_SURFACES = 2
  integer, parameter :: ENSMAP_EX_SOLIDS = 3
  integer, parameter :: ENSMAP_EX_DATA_POINTS = 4
  integer, parameter :: ENSMAP_EX_ROLE_FIELD = 0
  integer, parameter :: ENSMAP_EX_ROLE_COORDINATE = 1
  integer, parameter :: ENSMAP_EX_ROLE_ANATOMICAL = 2
  integer, parameter :: ENSMAP_EX_TYPE_REAL = 0
  integer, parameter :: ENSMAP_EX_TYPE_INTEGER = 1
  integer, parameter :: ENSMAP_EX_TYPE_TEXT = 2
  integer, parameter :: ENSMAP_EX_TYPE_LOCATION = 3
  integer, parameter :: ENSMAP_INTEGRAL_MASS = 0
  integer, parameter :: ENSMAP_INTEGRAL_STIFFNESS = 1
  integer, parameter :: ENSMAP_INTEGRAL_BENDING = 2
  integer, parameter :: ENSMAP_INTEGRAL_SOURCE = 3
  integer, parameter :: ENSMAP_INTEGRAL_ROBIN = 4
  integer, parameter :: ENSMAP_INTEGRAL_FLUX = 5
  integer, parameter :: ENSMAP_INTEGRAL_FLUX_VECTOR = 6
  integer, parameter :: ENSMAP_LAYOUT_CSR = 0
  integer, parameter :: ENSMAP_LAYOUT_CSC = 1
  integer, parameter :: ENSMAP_LAYOUT_TRIPLETS = 2
  integer, parameter :: ENSMAP_LAYOUT_CSR_UPPER = 3
  integer, parameter :: ENSMAP_LAYOUT_CSR_LOWER = 4
  integer, parameter :: ENSMAP_JOIN_SHARED = 0
  integer, parameter :: ENSMAP_JOIN_TOUCHING = 1
  integer, parameter :: ENSMAP_SYSTEM_CARTESIAN = 0
  integer, parameter :: ENSMAP_SYSTEM_CYLINDRICAL = 1
  integer, parameter :: ENSMAP_SYSTEM_SPHERICAL = 2
  integer, parameter :: ENSMAP_SYSTEM_PROLATE = 3
  integer, parameter :: ENSMAP_SYSTEM_OBLATE = 4
  integer, parameter :: ENSMAP_FORMAT_UNKNOWN = 0
  integer, parameter :: ENSMAP_FORMAT_MODEL = 1
  integer, parameter :: ENSMAP_FORMAT_GMSH = 2
  integer, parameter :: ENSMAP_FORMAT_EX = 3
  integer, parameter :: ENSMAP_FORMAT_MATRIX_MARKET = 4
  integer, parameter :: ENSMAP_FORMAT_SAVED = 5
  integer, parameter :: ENSMAP_FAMILY_NAME = 0
  integer, parameter :: ENSMAP_FAMILY_DESCRIPTION = 1
  integer, parameter :: ENSMAP_FAMILY_FILE = 2
  integer, parameter :: ENSMAP_FAMILY_TABLES = 3
  integer, parameter :: ENSMAP_SERIES_RECURRENCE = 0
  integer, parameter :: ENSMAP_SERIES_MONOMIAL = 1
  integer, parameter :: ENSMAP_SERIES_LEGENDRE = 2
  integer, parameter :: ENSMAP_SERIES_CHEBYSHEV = 3
  integer, parameter :: ENSMAP_SERIES_LAGUERRE = 4
  integer, parameter :: ENSMAP_SERIES_HERMITE = 5
  integer, parameter :: ENSMAP_OK = 0
  integer, parameter :: ENSMAP_ERROR_NULL = 1
  integer, parameter :: ENSMAP_ERROR_SIZE = 2
  integer, parameter :: ENSMAP_ERROR_INDEX = 3
  integer, parameter :: ENSMAP_ERROR_VALUE = 4
  integer, parameter :: ENSMAP_ERROR_STATE = 5
  integer, parameter :: ENSMAP_ERROR_NAME = 6
  integer, parameter :: ENSMAP_ERROR_FILE = 7
  integer, parameter :: ENSMAP_ERROR_FORMAT = 8
  integer, parameter :: ENSMAP_ERROR_PLUGIN = 9
  integer, parameter :: ENSMAP_ERROR_GEOMETRY = 10
  integer, parameter :: ENSMAP_ERROR_UNDERDETERMINED = 11
  integer, parameter :: ENSMAP_ERROR_INCONSISTENT = 12
  integer, parameter :: ENSMAP_ERROR_METHOD = 13
  integer, parameter :: ENSMAP_ERROR_UNSUPPORTED = 14
  integer, parameter :: ENSMAP_ERROR_LIMIT = 15
  integer, parameter :: ENSMAP_ERROR_MEMORY = 16
  integer, parameter :: ENSMAP_ERROR_CANCELLED = 17
  integer, parameter :: ENSMAP_ERROR_CALLBACK = 18
  integer, parameter :: ENSMAP_ERROR_INTERNAL = 19
  integer, parameter :: ENSMAP_SHAPE_LINE = 1
  integer, parameter :: ENSMAP_SHAPE_TRIANGLE = 2
  integer, parameter :: ENSMAP_SHAPE_QUADRILATERAL = 3
  integer, parameter :: ENSMAP_SHAPE_TETRAHEDRON = 4
  integer, parameter :: ENSMAP_SHAPE_HEXAHEDRON = 5
  integer, parameter :: ENSMAP_SHAPE_WEDGE = 6
  integer, parameter :: ENSMAP_SHAPE_PYRAMID = 7
  integer, parameter :: ENSMAP_COORDINATES_GLOBAL = 0
  integer, parameter :: ENSMAP_COORDINATES_ELEMENT = 1
  integer, parameter :: ENSMAP_COORDINATES_ARC_LENGTH = 2
end module

!> The C functions as they are.
module ensmap_c
  use, intrinsic :: iso_c_binding
  implicit none

  interface
    function c_adaptation_create(space, n_split, split, n_raise_degree, raise_degree, adaptation) &
        result(code) bind(c,name="ensmap_adaptation_create")
      import
      type(c_ptr), value :: space, split, raise_degree, adaptation
      integer(c_int64_t), value :: n_split, n_raise_degree
      integer(c_int32_t) :: code
    end function

    function c_adaptation_create_from_indicators(field, n_elements, indicators, fraction, strategy, &
        adaptation) result(code) bind(c,name="ensmap_adaptation_create_from_indicators")
      import
      type(c_ptr), value :: field, indicators, adaptation
      integer(c_int64_t), value :: n_elements
      real(c_double), value :: fraction
      integer(c_int32_t), value :: strategy
      integer(c_int32_t) :: code
    end function

    function c_adaptation_destroy(adaptation) result(code) bind(c,name="ensmap_adaptation_destroy")
      import
      type(c_ptr), value :: adaptation
      integer(c_int32_t) :: code
    end function

    function c_adaptation_get_space(adaptation, space) result(code) &
        bind(c,name="ensmap_adaptation_get_space")
      import
      type(c_ptr), value :: adaptation, space
      integer(c_int32_t) :: code
    end function

    function c_adaptation_get_parents(adaptation, n_elements, parents) result(code) &
        bind(c,name="ensmap_adaptation_get_parents")
      import
      type(c_ptr), value :: adaptation, parents
      integer(c_int64_t), value :: n_elements
      integer(c_int32_t) :: code
    end function

    function c_adaptation_transfer_constraints(adaptation, coarse, fine) result(code) &
        bind(c,name="ensmap_adaptation_transfer_constraints")
      import
      type(c_ptr), value :: adaptation, coarse, fine
      integer(c_int32_t) :: code
    end function

    function c_adaptation_transfer_field(adaptation, coarse, map, fine, mismatch) result(code) &
        bind(c,name="ensmap_adaptation_transfer_field")
      import
      type(c_ptr), value :: adaptation, coarse, map, fine, mismatch
      integer(c_int32_t) :: code
    end function

    function c_form_estimate_error(form, field, n_elements, indicators, estimate) result(code) &
        bind(c,name="ensmap_form_estimate_error")
      import
      type(c_ptr), value :: form, field, indicators, estimate
      integer(c_int64_t), value :: n_elements
      integer(c_int32_t) :: code
    end function

    function c_form_solve_adaptively(form, constraints, strategy, tolerance, max_parameters, field, &
        estimate, steps) result(code) bind(c,name="ensmap_form_solve_adaptively")
      import
      type(c_ptr), value :: form, constraints, field, estimate, steps
      integer(c_int32_t), value :: strategy
      real(c_double), value :: tolerance
      integer(c_int64_t), value :: max_parameters
      integer(c_int32_t) :: code
    end function

    function c_assembler_create(map, packing, layout, assembler) result(code) &
        bind(c,name="ensmap_assembler_create")
      import
      type(c_ptr), value :: map, assembler
      integer(c_int32_t), value :: packing, layout
      integer(c_int32_t) :: code
    end function

    function c_assembler_create_from_unknowns(map, packing, layout, n_starts, starts, n_unknowns, &
        unknowns, assembler) result(code) bind(c,name="ensmap_assembler_create_from_unknowns")
      import
      type(c_ptr), value :: map, starts, unknowns, assembler
      integer(c_int32_t), value :: packing, layout
      integer(c_int64_t), value :: n_starts, n_unknowns
      integer(c_int32_t) :: code
    end function

    function c_assembler_destroy(assembler) result(code) bind(c,name="ensmap_assembler_destroy")
      import
      type(c_ptr), value :: assembler
      integer(c_int32_t) :: code
    end function

    function c_assembler_get_sizes(assembler, n_ensemble, n_entries, bandwidth, max_rows) result(code) &
        bind(c,name="ensmap_assembler_get_sizes")
      import
      type(c_ptr), value :: assembler, n_ensemble, n_entries, bandwidth, max_rows
      integer(c_int32_t) :: code
    end function

    function c_assembler_get_skyline(assembler, n_ensemble, first) result(code) &
        bind(c,name="ensmap_assembler_get_skyline")
      import
      type(c_ptr), value :: assembler, first
      integer(c_int64_t), value :: n_ensemble
      integer(c_int32_t) :: code
    end function

    function c_assembler_condense(assembler, element, n_matrix, matrix, capacity, load, indices, n_rows) &
        result(code) bind(c,name="ensmap_assembler_condense")
      import
      type(c_ptr), value :: assembler, matrix, load, indices, n_rows
      integer(c_int64_t), value :: element, n_matrix, capacity
      integer(c_int32_t) :: code
    end function

    function c_assembler_get_pattern(assembler, n_starts, starts, n_entries, indices) result(code) &
        bind(c,name="ensmap_assembler_get_pattern")
      import
      type(c_ptr), value :: assembler, starts, indices
      integer(c_int64_t), value :: n_starts, n_entries
      integer(c_int32_t) :: code
    end function

    function c_assembler_get_pattern32(assembler, n_starts, starts, n_entries, indices) result(code) &
        bind(c,name="ensmap_assembler_get_pattern32")
      import
      type(c_ptr), value :: assembler, starts, indices
      integer(c_int64_t), value :: n_starts, n_entries
      integer(c_int32_t) :: code
    end function

    function c_assembler_add_elements(assembler, first, n_elements, n_matrices, matrices, n_loads, loads, &
        n_entries, values, n_ensemble, load) result(code) bind(c,name="ensmap_assembler_add_elements")
      import
      type(c_ptr), value :: assembler, matrices, loads, values, load
      integer(c_int64_t), value :: first, n_elements, n_matrices, n_loads, n_entries, n_ensemble
      integer(c_int32_t) :: code
    end function

    function c_assembler_multiply(assembler, n_matrices, matrices, n_ensemble, x, product) result(code) &
        bind(c,name="ensmap_assembler_multiply")
      import
      type(c_ptr), value :: assembler, matrices, x, product
      integer(c_int64_t), value :: n_matrices, n_ensemble
      integer(c_int32_t) :: code
    end function

    function c_map_condense(map, n_element, element_starts, n_element_entries, element_columns, &
        element_values, element_load, n_ensemble, starts, capacity, columns, values, load, n_entries) &
        result(code) bind(c,name="ensmap_map_condense")
      import
      type(c_ptr), value :: map, element_starts, element_columns, element_values, element_load, starts, &
          columns, values, load, n_entries
      integer(c_int64_t), value :: n_element, n_element_entries, n_ensemble, capacity
      integer(c_int32_t) :: code
    end function

    function c_map_condense32(map, n_element, element_starts, n_element_entries, element_columns, &
        element_values, element_load, n_ensemble, starts, capacity, columns, values, load, n_entries) &
        result(code) bind(c,name="ensmap_map_condense32")
      import
      type(c_ptr), value :: map, element_starts, element_columns, element_values, element_load, starts, &
          columns, values, load, n_entries
      integer(c_int64_t), value :: n_element, n_element_entries, n_ensemble, capacity
      integer(c_int32_t) :: code
    end function

    function c_map_create_banded(map, banded) result(code) bind(c,name="ensmap_map_create_banded")
      import
      type(c_ptr), value :: map, banded
      integer(c_int32_t) :: code
    end function

    function c_audit_create(map, order, audit) result(code) bind(c,name="ensmap_audit_create")
      import
      type(c_ptr), value :: map, audit
      integer(c_int64_t), value :: order
      integer(c_int32_t) :: code
    end function

    function c_audit_create_from_field(field, order, audit) result(code) &
        bind(c,name="ensmap_audit_create_from_field")
      import
      type(c_ptr), value :: field, audit
      integer(c_int64_t), value :: order
      integer(c_int32_t) :: code
    end function

    function c_audit_destroy(audit) result(code) bind(c,name="ensmap_audit_destroy")
      import
      type(c_ptr), value :: audit
      integer(c_int32_t) :: code
    end function

    function c_audit_get_figure(audit, name, value) result(code) bind(c,name="ensmap_audit_get_figure")
      import
      type(c_ptr), value :: audit, name, value
      integer(c_int32_t) :: code
    end function

    function c_audit_get_places(audit, derivative, n_places, jumps, contacts, elements, local, parameters) &
        result(code) bind(c,name="ensmap_audit_get_places")
      import
      type(c_ptr), value :: audit, jumps, contacts, elements, local, parameters
      integer(c_int64_t), value :: derivative, n_places
      integer(c_int32_t) :: code
    end function

    function c_audit_get_dependent(audit, n_parameters, parameters) result(code) &
        bind(c,name="ensmap_audit_get_dependent")
      import
      type(c_ptr), value :: audit, parameters
      integer(c_int64_t), value :: n_parameters
      integer(c_int32_t) :: code
    end function

    function c_context_define_basis(context, name, variables, n_functions, n_exponents, exponents, &
        n_coefficients, coefficients, n_denominators, denominators) result(code) &
        bind(c,name="ensmap_context_define_basis")
      import
      type(c_ptr), value :: context, name, exponents, coefficients, denominators
      integer(c_int64_t), value :: variables, n_functions, n_exponents, n_coefficients, n_denominators
      integer(c_int32_t) :: code
    end function

    function c_context_name_basis(context, name, basis) result(code) &
        bind(c,name="ensmap_context_name_basis")
      import
      type(c_ptr), value :: context, name, basis
      integer(c_int32_t) :: code
    end function

    function c_basis_create(context, use, shape, basis) result(code) bind(c,name="ensmap_basis_create")
      import
      type(c_ptr), value :: context, use, basis
      integer(c_int32_t), value :: shape
      integer(c_int32_t) :: code
    end function

    function c_basis_create_nodal(basis, n_local, local, n_derivatives, derivatives, nodal) result(code) &
        bind(c,name="ensmap_basis_create_nodal")
      import
      type(c_ptr), value :: basis, local, derivatives, nodal
      integer(c_int64_t), value :: n_local, n_derivatives
      integer(c_int32_t) :: code
    end function

    function c_basis_destroy(basis) result(code) bind(c,name="ensmap_basis_destroy")
      import
      type(c_ptr), value :: basis
      integer(c_int32_t) :: code
    end function

    function c_basis_get_sizes(basis, shape, element_dimension, n_functions, n_monomials, degree) &
        result(code) bind(c,name="ensmap_basis_get_sizes")
      import
      type(c_ptr), value :: basis, shape, element_dimension, n_functions, n_monomials, degree
      integer(c_int32_t) :: code
    end function

    function c_basis_get_name(basis, capacity, text, length) result(code) &
        bind(c,name="ensmap_basis_get_name")
      import
      type(c_ptr), value :: basis, text, length
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function

    function c_basis_get_table(basis, n_exponents, exponents, n_coefficients, coefficients) result(code) &
        bind(c,name="ensmap_basis_get_table")
      import
      type(c_ptr), value :: basis, exponents, coefficients
      integer(c_int64_t), value :: n_exponents, n_coefficients
      integer(c_int32_t) :: code
    end function

    function c_basis_get_homes(basis, n_dimensions, dimensions, n_vertices, vertices) result(code) &
        bind(c,name="ensmap_basis_get_homes")
      import
      type(c_ptr), value :: basis, dimensions, vertices
      integer(c_int64_t), value :: n_dimensions, n_vertices
      integer(c_int32_t) :: code
    end function

    function c_basis_get_properties(basis, sums_to_one, condition) result(code) &
        bind(c,name="ensmap_basis_get_properties")
      import
      type(c_ptr), value :: basis, sums_to_one, condition
      integer(c_int32_t) :: code
    end function

    function c_basis_tabulate(basis, n_local, local, n_values, values, n_gradients, gradients, n_hessians, &
        hessians) result(code) bind(c,name="ensmap_basis_tabulate")
      import
      type(c_ptr), value :: basis, local, values, gradients, hessians
      integer(c_int64_t), value :: n_local, n_values, n_gradients, n_hessians
      integer(c_int32_t) :: code
    end function

    function c_constraints_create(space, constraints) result(code) &
        bind(c,name="ensmap_constraints_create")
      import
      type(c_ptr), value :: space, constraints
      integer(c_int32_t) :: code
    end function

    function c_constraints_destroy(constraints) result(code) bind(c,name="ensmap_constraints_destroy")
      import
      type(c_ptr), value :: constraints
      integer(c_int32_t) :: code
    end function

    function c_constraints_add_local_terms(constraints, role, n_terms, equations, elements, components, &
        weights, n_local, local, n_derivatives, derivatives, coordinates) result(code) &
        bind(c,name="ensmap_constraints_add_local_terms")
      import
      type(c_ptr), value :: constraints, equations, elements, components, weights, local, derivatives
      integer(c_int32_t), value :: role, coordinates
      integer(c_int64_t), value :: n_terms, n_local, n_derivatives
      integer(c_int32_t) :: code
    end function

    function c_constraints_add_position_terms(constraints, role, n_terms, equations, components, weights, &
        n_positions, positions, n_derivatives, derivatives, coordinates) result(code) &
        bind(c,name="ensmap_constraints_add_position_terms")
      import
      type(c_ptr), value :: constraints, equations, components, weights, positions, derivatives
      integer(c_int32_t), value :: role, coordinates
      integer(c_int64_t), value :: n_terms, n_positions, n_derivatives
      integer(c_int32_t) :: code
    end function

    function c_constraints_add_element_terms(constraints, role, n_terms, equations, elements, components, &
        weights, functions) result(code) bind(c,name="ensmap_constraints_add_element_terms")
      import
      type(c_ptr), value :: constraints, equations, elements, components, weights, functions
      integer(c_int32_t), value :: role
      integer(c_int64_t), value :: n_terms
      integer(c_int32_t) :: code
    end function

    function c_constraints_set_constants(constraints, first, n_constants, constants) result(code) &
        bind(c,name="ensmap_constraints_set_constants")
      import
      type(c_ptr), value :: constraints, constants
      integer(c_int64_t), value :: first, n_constants
      integer(c_int32_t) :: code
    end function

    function c_constraints_set_name(constraints, role, equation, name) result(code) &
        bind(c,name="ensmap_constraints_set_name")
      import
      type(c_ptr), value :: constraints, name
      integer(c_int32_t), value :: role
      integer(c_int64_t), value :: equation
      integer(c_int32_t) :: code
    end function

    function c_constraints_get_sizes(constraints, n_parameters, n_constraints, n_conditions) result(code) &
        bind(c,name="ensmap_constraints_get_sizes")
      import
      type(c_ptr), value :: constraints, n_parameters, n_constraints, n_conditions
      integer(c_int32_t) :: code
    end function

    function c_constraints_set_solve(constraints, method, underdetermined, inconsistent, tolerance) &
        result(code) bind(c,name="ensmap_constraints_set_solve")
      import
      type(c_ptr), value :: constraints
      integer(c_int32_t), value :: method, underdetermined, inconsistent
      real(c_double), value :: tolerance
      integer(c_int32_t) :: code
    end function

    function c_constraints_add_boundary_value(constraints, name, group, n_components, components, order, &
        value, condition) result(code) bind(c,name="ensmap_constraints_add_boundary_value")
      import
      type(c_ptr), value :: constraints, name, group, components, condition
      integer(c_int64_t), value :: n_components, order
      real(c_double), value :: value
      integer(c_int32_t) :: code
    end function

    function c_constraints_add_boundary_derivative(constraints, name, group, n_components, components, &
        value, condition) result(code) bind(c,name="ensmap_constraints_add_boundary_derivative")
      import
      type(c_ptr), value :: constraints, name, group, components, condition
      integer(c_int64_t), value :: n_components
      real(c_double), value :: value
      integer(c_int32_t) :: code
    end function

    function c_constraints_add_boundary_combination(constraints, name, group, n_weights, weights, value, &
        condition) result(code) bind(c,name="ensmap_constraints_add_boundary_combination")
      import
      type(c_ptr), value :: constraints, name, group, weights, condition
      integer(c_int64_t), value :: n_weights
      real(c_double), value :: value
      integer(c_int32_t) :: code
    end function

    function c_constraints_add_sliding_wall(constraints, name, group, corner_angle) result(code) &
        bind(c,name="ensmap_constraints_add_sliding_wall")
      import
      type(c_ptr), value :: constraints, name, group
      real(c_double), value :: corner_angle
      integer(c_int32_t) :: code
    end function

    function c_constraints_get_boundary_points(constraints, condition, capacity, positions, normals, &
        n_points) result(code) bind(c,name="ensmap_constraints_get_boundary_points")
      import
      type(c_ptr), value :: constraints, positions, normals, n_points
      integer(c_int64_t), value :: condition, capacity
      integer(c_int32_t) :: code
    end function

    function c_constraints_set_boundary_values(constraints, condition, n_values, values) result(code) &
        bind(c,name="ensmap_constraints_set_boundary_values")
      import
      type(c_ptr), value :: constraints, values
      integer(c_int64_t), value :: condition, n_values
      integer(c_int32_t) :: code
    end function

    function c_constraints_set_boundary_function(constraints, condition, function, data) result(code) &
        bind(c,name="ensmap_constraints_set_boundary_function")
      import
      type(c_ptr), value :: constraints, data
      integer(c_int64_t), value :: condition
      type(c_funptr), value :: function
      integer(c_int32_t) :: code
    end function

    function c_version(major, minor, patch) result(code) bind(c,name="ensmap_version")
      import
      type(c_ptr), value :: major, minor, patch
      integer(c_int32_t) :: code
    end function

    function c_context_create(context) result(code) bind(c,name="ensmap_context_create")
      import
      type(c_ptr), value :: context
      integer(c_int32_t) :: code
    end function

    function c_context_destroy(context) result(code) bind(c,name="ensmap_context_destroy")
      import
      type(c_ptr), value :: context
      integer(c_int32_t) :: code
    end function

    function c_context_set_index_base(context, base) result(code) &
        bind(c,name="ensmap_context_set_index_base")
      import
      type(c_ptr), value :: context
      integer(c_int64_t), value :: base
      integer(c_int32_t) :: code
    end function

    function c_context_set_threads(context, threads) result(code) &
        bind(c,name="ensmap_context_set_threads")
      import
      type(c_ptr), value :: context
      integer(c_int64_t), value :: threads
      integer(c_int32_t) :: code
    end function

    function c_context_set_tolerance(context, tolerance) result(code) &
        bind(c,name="ensmap_context_set_tolerance")
      import
      type(c_ptr), value :: context
      real(c_double), value :: tolerance
      integer(c_int32_t) :: code
    end function

    function c_context_get_settings(context, base, threads, tolerance) result(code) &
        bind(c,name="ensmap_context_get_settings")
      import
      type(c_ptr), value :: context, base, threads, tolerance
      integer(c_int32_t) :: code
    end function

    function c_context_set_log(context, log, data) result(code) bind(c,name="ensmap_context_set_log")
      import
      type(c_ptr), value :: context, data
      type(c_funptr), value :: log
      integer(c_int32_t) :: code
    end function

    function c_context_set_progress(context, progress, data) result(code) &
        bind(c,name="ensmap_context_set_progress")
      import
      type(c_ptr), value :: context, data
      type(c_funptr), value :: progress
      integer(c_int32_t) :: code
    end function

    function c_basis_get_conversion(basis, target, inner_product, n_matrix, matrix, error) result(code) &
        bind(c,name="ensmap_basis_get_conversion")
      import
      type(c_ptr), value :: basis, target, matrix, error
      integer(c_int32_t), value :: inner_product
      integer(c_int64_t), value :: n_matrix
      integer(c_int32_t) :: code
    end function

    function c_basis_create_dual(basis, inner_product, dual) result(code) &
        bind(c,name="ensmap_basis_create_dual")
      import
      type(c_ptr), value :: basis, dual
      integer(c_int32_t), value :: inner_product
      integer(c_int32_t) :: code
    end function

    function c_map_convert(map, use, inner_product, converted, error) result(code) &
        bind(c,name="ensmap_map_convert")
      import
      type(c_ptr), value :: map, use, converted, error
      integer(c_int32_t), value :: inner_product
      integer(c_int32_t) :: code
    end function

    function c_field_convert(field, use, inner_product, converted, error) result(code) &
        bind(c,name="ensmap_field_convert")
      import
      type(c_ptr), value :: field, use, converted, error
      integer(c_int32_t), value :: inner_product
      integer(c_int32_t) :: code
    end function

    function c_ex_create(context, ex) result(code) bind(c,name="ensmap_ex_create")
      import
      type(c_ptr), value :: context, ex
      integer(c_int32_t) :: code
    end function

    function c_ex_read(context, path, ex) result(code) bind(c,name="ensmap_ex_read")
      import
      type(c_ptr), value :: context, path, ex
      integer(c_int32_t) :: code
    end function

    function c_ex_merge(ex, path) result(code) bind(c,name="ensmap_ex_merge")
      import
      type(c_ptr), value :: ex, path
      integer(c_int32_t) :: code
    end function

    function c_ex_destroy(ex) result(code) bind(c,name="ensmap_ex_destroy")
      import
      type(c_ptr), value :: ex
      integer(c_int32_t) :: code
    end function

    function c_ex_get_region_names(ex, capacity, text, length) result(code) &
        bind(c,name="ensmap_ex_get_region_names")
      import
      type(c_ptr), value :: ex, text, length
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function

    function c_ex_select(ex, region, dimension, coordinates) result(code) bind(c,name="ensmap_ex_select")
      import
      type(c_ptr), value :: ex, region, coordinates
      integer(c_int64_t), value :: dimension
      integer(c_int32_t) :: code
    end function

    function c_ex_get_mesh(ex, mesh) result(code) bind(c,name="ensmap_ex_get_mesh")
      import
      type(c_ptr), value :: ex, mesh
      integer(c_int32_t) :: code
    end function

    function c_ex_get_field_names(ex, capacity, text, length) result(code) &
        bind(c,name="ensmap_ex_get_field_names")
      import
      type(c_ptr), value :: ex, text, length
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function

    function c_ex_get_field_properties(ex, name, role, type, components, system, focus) result(code) &
        bind(c,name="ensmap_ex_get_field_properties")
      import
      type(c_ptr), value :: ex, name, role, type, components, system, focus
      integer(c_int32_t) :: code
    end function

    function c_ex_get_field(ex, name, component, field) result(code) bind(c,name="ensmap_ex_get_field")
      import
      type(c_ptr), value :: ex, name, component, field
      integer(c_int32_t) :: code
    end function

    function c_audit_create_from_ex(ex, name, of_map, order, audit) result(code) &
        bind(c,name="ensmap_audit_create_from_ex")
      import
      type(c_ptr), value :: ex, name, audit
      integer(c_int64_t), value :: of_map, order
      integer(c_int32_t) :: code
    end function

    function c_ex_get_group_names(ex, capacity, text, length) result(code) &
        bind(c,name="ensmap_ex_get_group_names")
      import
      type(c_ptr), value :: ex, text, length
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function

    function c_ex_get_members(ex, set, group, field, capacity, identifiers, n_members) result(code) &
        bind(c,name="ensmap_ex_get_members")
      import
      type(c_ptr), value :: ex, group, field, identifiers, n_members
      integer(c_int32_t), value :: set
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function

    function c_ex_get_elements(ex, field, capacity, identifiers, n_elements) result(code) &
        bind(c,name="ensmap_ex_get_elements")
      import
      type(c_ptr), value :: ex, field, identifiers, n_elements
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function

    function c_ex_get_values(ex, set, field, label, n_identifiers, identifiers, n_values, values) &
        result(code) bind(c,name="ensmap_ex_get_values")
      import
      type(c_ptr), value :: ex, field, label, identifiers, values
      integer(c_int32_t), value :: set
      integer(c_int64_t), value :: n_identifiers, n_values
      integer(c_int32_t) :: code
    end function

    function c_ex_get_text(ex, set, field, identifier, capacity, text, length) result(code) &
        bind(c,name="ensmap_ex_get_text")
      import
      type(c_ptr), value :: ex, field, text, length
      integer(c_int32_t), value :: set
      integer(c_int64_t), value :: identifier, capacity
      integer(c_int32_t) :: code
    end function

    function c_ex_add_mesh(ex, mesh) result(code) bind(c,name="ensmap_ex_add_mesh")
      import
      type(c_ptr), value :: ex, mesh
      integer(c_int32_t) :: code
    end function

    function c_ex_add_field(ex, name, field, role, system, focus) result(code) &
        bind(c,name="ensmap_ex_add_field")
      import
      type(c_ptr), value :: ex, name, field
      integer(c_int32_t), value :: role, system
      real(c_double), value :: focus
      integer(c_int32_t) :: code
    end function

    function c_ex_write(ex, path) result(code) bind(c,name="ensmap_ex_write")
      import
      type(c_ptr), value :: ex, path
      integer(c_int32_t) :: code
    end function

    function c_ex_get_warnings(ex, capacity, text, length) result(code) &
        bind(c,name="ensmap_ex_get_warnings")
      import
      type(c_ptr), value :: ex, text, length
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function

    function c_field_create(map, n_columns, n_ensemble, ensemble, field) result(code) &
        bind(c,name="ensmap_field_create")
      import
      type(c_ptr), value :: map, ensemble, field
      integer(c_int64_t), value :: n_columns, n_ensemble
      integer(c_int32_t) :: code
    end function

    function c_field_create_basis_function(map, parameter, field) result(code) &
        bind(c,name="ensmap_field_create_basis_function")
      import
      type(c_ptr), value :: map, field
      integer(c_int64_t), value :: parameter
      integer(c_int32_t) :: code
    end function

    function c_field_destroy(field) result(code) bind(c,name="ensmap_field_destroy")
      import
      type(c_ptr), value :: field
      integer(c_int32_t) :: code
    end function

    function c_field_get_sizes(field, components, dimension, element_dimension, n_columns, n_ensemble) &
        result(code) bind(c,name="ensmap_field_get_sizes")
      import
      type(c_ptr), value :: field, components, dimension, element_dimension, n_columns, n_ensemble
      integer(c_int32_t) :: code
    end function

    function c_field_get_ensemble(field, n_ensemble, ensemble) result(code) &
        bind(c,name="ensmap_field_get_ensemble")
      import
      type(c_ptr), value :: field, ensemble
      integer(c_int64_t), value :: n_ensemble
      integer(c_int32_t) :: code
    end function

    function c_field_get_element_parameters(field, n_element, element) result(code) &
        bind(c,name="ensmap_field_get_element_parameters")
      import
      type(c_ptr), value :: field, element
      integer(c_int64_t), value :: n_element
      integer(c_int32_t) :: code
    end function

    function c_field_get_map(field, map) result(code) bind(c,name="ensmap_field_get_map")
      import
      type(c_ptr), value :: field, map
      integer(c_int32_t) :: code
    end function

    function c_field_evaluate(field, coordinates, n_elements, elements, n_local, local, n_values, values, &
        n_gradients, gradients, n_hessians, hessians) result(code) bind(c,name="ensmap_field_evaluate")
      import
      type(c_ptr), value :: field, elements, local, values, gradients, hessians
      integer(c_int32_t), value :: coordinates
      integer(c_int64_t), value :: n_elements, n_local, n_values, n_gradients, n_hessians
      integer(c_int32_t) :: code
    end function

    function c_field_evaluate_in_each(field, coordinates, n_elements, elements, n_local, local, n_values, &
        values, n_gradients, gradients, n_hessians, hessians) result(code) &
        bind(c,name="ensmap_field_evaluate_in_each")
      import
      type(c_ptr), value :: field, elements, local, values, gradients, hessians
      integer(c_int32_t), value :: coordinates
      integer(c_int64_t), value :: n_elements, n_local, n_values, n_gradients, n_hessians
      integer(c_int32_t) :: code
    end function

    function c_field_evaluate_at(field, reach, n_positions, positions, n_values, values, n_gradients, &
        gradients, n_hessians, hessians, n_distances, distances, n_outside) result(code) &
        bind(c,name="ensmap_field_evaluate_at")
      import
      type(c_ptr), value :: field, positions, values, gradients, hessians, distances, n_outside
      real(c_double), value :: reach
      integer(c_int64_t), value :: n_positions, n_values, n_gradients, n_hessians, n_distances
      integer(c_int32_t) :: code
    end function

    function c_field_integrate(field, group, gauss, n_integrals, integrals) result(code) &
        bind(c,name="ensmap_field_integrate")
      import
      type(c_ptr), value :: field, group, integrals
      integer(c_int64_t), value :: gauss, n_integrals
      integer(c_int32_t) :: code
    end function

    function c_field_write_vtu(field, path, name) result(code) bind(c,name="ensmap_field_write_vtu")
      import
      type(c_ptr), value :: field, path, name
      integer(c_int32_t) :: code
    end function

    function c_vector_target(capacity, text, length) result(code) bind(c,name="ensmap_vector_target")
      import
      integer(c_int64_t), value :: capacity
      type(c_ptr), value :: text, length
      integer(c_int32_t) :: code
    end function

    function c_space_read_fieldml(space, path) result(code) bind(c,name="ensmap_space_read_fieldml")
      import
      type(c_ptr), value :: space, path
      integer(c_int32_t) :: code
    end function

    function c_space_write_fieldml(space, path) result(code) bind(c,name="ensmap_space_write_fieldml")
      import
      type(c_ptr), value :: space, path
      integer(c_int32_t) :: code
    end function

    function c_basis_write_fieldml(basis, path) result(code) bind(c,name="ensmap_basis_write_fieldml")
      import
      type(c_ptr), value :: basis, path
      integer(c_int32_t) :: code
    end function

    function c_fit_create(map, fit) result(code) bind(c,name="ensmap_fit_create")
      import
      type(c_ptr), value :: map, fit
      integer(c_int32_t) :: code
    end function

    function c_fit_destroy(fit) result(code) bind(c,name="ensmap_fit_destroy")
      import
      type(c_ptr), value :: fit
      integer(c_int32_t) :: code
    end function

    function c_fit_set_smoothing(fit, first, second, coordinates) result(code) &
        bind(c,name="ensmap_fit_set_smoothing")
      import
      type(c_ptr), value :: fit
      real(c_double), value :: first, second
      integer(c_int32_t), value :: coordinates
      integer(c_int32_t) :: code
    end function

    function c_fit_set_cross_validation(fit, folds) result(code) &
        bind(c,name="ensmap_fit_set_cross_validation")
      import
      type(c_ptr), value :: fit
      integer(c_int64_t), value :: folds
      integer(c_int32_t) :: code
    end function

    function c_fit_set_reach(fit, reach) result(code) bind(c,name="ensmap_fit_set_reach")
      import
      type(c_ptr), value :: fit
      real(c_double), value :: reach
      integer(c_int32_t) :: code
    end function

    function c_fit_solve_values(fit, n_positions, positions, n_values, values, n_weights, weights, &
        n_residuals, residuals, field) result(code) bind(c,name="ensmap_fit_solve_values")
      import
      type(c_ptr), value :: fit, positions, values, weights, residuals, field
      integer(c_int64_t), value :: n_positions, n_values, n_weights, n_residuals
      integer(c_int32_t) :: code
    end function

    function c_fit_solve_local_values(fit, n_elements, elements, n_local, local, n_values, values, &
        n_weights, weights, n_residuals, residuals, field) result(code) &
        bind(c,name="ensmap_fit_solve_local_values")
      import
      type(c_ptr), value :: fit, elements, local, values, weights, residuals, field
      integer(c_int64_t), value :: n_elements, n_local, n_values, n_weights, n_residuals
      integer(c_int32_t) :: code
    end function

    function c_fit_solve_cloud(fit, start, n_positions, positions, n_weights, weights, max_iterations, &
        tolerance, n_residuals, residuals, field) result(code) bind(c,name="ensmap_fit_solve_cloud")
      import
      type(c_ptr), value :: fit, start, positions, weights, residuals, field
      integer(c_int64_t), value :: n_positions, n_weights, max_iterations, n_residuals
      real(c_double), value :: tolerance
      integer(c_int32_t) :: code
    end function

    function c_fit_get_figure(fit, name, value) result(code) bind(c,name="ensmap_fit_get_figure")
      import
      type(c_ptr), value :: fit, name, value
      integer(c_int32_t) :: code
    end function

    function c_form_create(context, form) result(code) bind(c,name="ensmap_form_create")
      import
      type(c_ptr), value :: context, form
      integer(c_int32_t) :: code
    end function

    function c_form_destroy(form) result(code) bind(c,name="ensmap_form_destroy")
      import
      type(c_ptr), value :: form
      integer(c_int32_t) :: code
    end function

    function c_form_add_constant(form, integral, group, n_values, values) result(code) &
        bind(c,name="ensmap_form_add_constant")
      import
      type(c_ptr), value :: form, group, values
      integer(c_int32_t), value :: integral
      integer(c_int64_t), value :: n_values
      integer(c_int32_t) :: code
    end function

    function c_form_add_function(form, integral, group, width, function, data) result(code) &
        bind(c,name="ensmap_form_add_function")
      import
      type(c_ptr), value :: form, group, data
      integer(c_int32_t), value :: integral
      integer(c_int64_t), value :: width
      type(c_funptr), value :: function
      integer(c_int32_t) :: code
    end function

    function c_form_set_quadrature(form, gauss) result(code) bind(c,name="ensmap_form_set_quadrature")
      import
      type(c_ptr), value :: form
      integer(c_int64_t), value :: gauss
      integer(c_int32_t) :: code
    end function

    function c_form_integrate(form, space, first, n_elements, n_matrices, matrices, n_loads, loads) &
        result(code) bind(c,name="ensmap_form_integrate")
      import
      type(c_ptr), value :: form, space, matrices, loads
      integer(c_int64_t), value :: first, n_elements, n_matrices, n_loads
      integer(c_int32_t) :: code
    end function

    function c_form_assemble(form, assembler, n_entries, values, n_ensemble, load) result(code) &
        bind(c,name="ensmap_form_assemble")
      import
      type(c_ptr), value :: form, assembler, values, load
      integer(c_int64_t), value :: n_entries, n_ensemble
      integer(c_int32_t) :: code
    end function

    function c_form_multiply(form, map, n_ensemble, x, product) result(code) &
        bind(c,name="ensmap_form_multiply")
      import
      type(c_ptr), value :: form, map, x, product
      integer(c_int64_t), value :: n_ensemble
      integer(c_int32_t) :: code
    end function

    function c_form_solve(form, map, field) result(code) bind(c,name="ensmap_form_solve")
      import
      type(c_ptr), value :: form, map, field
      integer(c_int32_t) :: code
    end function

    function c_field_measure_error(field, exact, gradient, data, l2, h1, largest) result(code) &
        bind(c,name="ensmap_field_measure_error")
      import
      type(c_ptr), value :: field, data, l2, h1, largest
      type(c_funptr), value :: exact, gradient
      integer(c_int32_t) :: code
    end function

    function c_mesh_evaluate(mesh, n_elements, elements, n_local, local, n_positions, positions, &
        n_jacobians, jacobians, n_metrics, metrics, n_densities, densities) result(code) &
        bind(c,name="ensmap_mesh_evaluate")
      import
      type(c_ptr), value :: mesh, elements, local, positions, jacobians, metrics, densities
      integer(c_int64_t), value :: n_elements, n_local, n_positions, n_jacobians, n_metrics, n_densities
      integer(c_int32_t) :: code
    end function

    function c_mesh_measure(mesh, group, gauss, measure) result(code) bind(c,name="ensmap_mesh_measure")
      import
      type(c_ptr), value :: mesh, group, measure
      integer(c_int64_t), value :: gauss
      integer(c_int32_t) :: code
    end function

    function c_mesh_find_points(mesh, n_positions, positions, n_elements, elements, n_local, local, &
        n_distances, distances, n_outside) result(code) bind(c,name="ensmap_mesh_find_points")
      import
      type(c_ptr), value :: mesh, positions, elements, local, distances, n_outside
      integer(c_int64_t), value :: n_positions, n_elements, n_local, n_distances
      integer(c_int32_t) :: code
    end function

    function c_mesh_find_nearest(mesh, group, guessed, n_positions, positions, n_elements, elements, &
        n_local, local, n_distances, distances) result(code) bind(c,name="ensmap_mesh_find_nearest")
      import
      type(c_ptr), value :: mesh, group, positions, elements, local, distances
      integer(c_int64_t), value :: guessed, n_positions, n_elements, n_local, n_distances
      integer(c_int32_t) :: code
    end function

    function c_map_create(space, constraints, map) result(code) bind(c,name="ensmap_map_create")
      import
      type(c_ptr), value :: space, constraints, map
      integer(c_int32_t) :: code
    end function

    function c_map_create_from_rows(context, n_unknowns, n_constraints, starts, n_entries, unknowns, &
        coefficients, constants, map) result(code) bind(c,name="ensmap_map_create_from_rows")
      import
      type(c_ptr), value :: context, starts, unknowns, coefficients, constants, map
      integer(c_int64_t), value :: n_unknowns, n_constraints, n_entries
      integer(c_int32_t) :: code
    end function

    function c_map_create_from_matrix(space, n_ensemble, n_element, starts, n_entries, columns, values, &
        offset, map) result(code) bind(c,name="ensmap_map_create_from_matrix")
      import
      type(c_ptr), value :: space, starts, columns, values, offset, map
      integer(c_int64_t), value :: n_ensemble, n_element, n_entries
      integer(c_int32_t) :: code
    end function

    function c_map_destroy(map) result(code) bind(c,name="ensmap_map_destroy")
      import
      type(c_ptr), value :: map
      integer(c_int32_t) :: code
    end function

    function c_map_get_sizes(map, n_element, n_ensemble, n_entries) result(code) &
        bind(c,name="ensmap_map_get_sizes")
      import
      type(c_ptr), value :: map, n_element, n_ensemble, n_entries
      integer(c_int32_t) :: code
    end function

    function c_map_apply(map, n_ensemble, ensemble, n_element, element) result(code) &
        bind(c,name="ensmap_map_apply")
      import
      type(c_ptr), value :: map, ensemble, element
      integer(c_int64_t), value :: n_ensemble, n_element
      integer(c_int32_t) :: code
    end function

    function c_map_apply_linear(map, n_ensemble, ensemble, n_element, element) result(code) &
        bind(c,name="ensmap_map_apply_linear")
      import
      type(c_ptr), value :: map, ensemble, element
      integer(c_int64_t), value :: n_ensemble, n_element
      integer(c_int32_t) :: code
    end function

    function c_map_apply_transpose(map, n_element, element, n_ensemble, ensemble) result(code) &
        bind(c,name="ensmap_map_apply_transpose")
      import
      type(c_ptr), value :: map, element, ensemble
      integer(c_int64_t), value :: n_element, n_ensemble
      integer(c_int32_t) :: code
    end function

    function c_map_get_offset(map, n_element, offset) result(code) bind(c,name="ensmap_map_get_offset")
      import
      type(c_ptr), value :: map, offset
      integer(c_int64_t), value :: n_element
      integer(c_int32_t) :: code
    end function

    function c_map_export(map, layout, n_rows, rows, n_columns, columns, n_values, values) result(code) &
        bind(c,name="ensmap_map_export")
      import
      type(c_ptr), value :: map, rows, columns, values
      integer(c_int32_t), value :: layout
      integer(c_int64_t), value :: n_rows, n_columns, n_values
      integer(c_int32_t) :: code
    end function

    function c_map_export32(map, layout, n_rows, rows, n_columns, columns, n_values, values) result(code) &
        bind(c,name="ensmap_map_export32")
      import
      type(c_ptr), value :: map, rows, columns, values
      integer(c_int32_t), value :: layout
      integer(c_int64_t), value :: n_rows, n_columns, n_values
      integer(c_int32_t) :: code
    end function

    function c_map_get_max_block(map, n_rows, n_columns) result(code) &
        bind(c,name="ensmap_map_get_max_block")
      import
      type(c_ptr), value :: map, n_rows, n_columns
      integer(c_int32_t) :: code
    end function

    function c_map_get_block(map, element, columns_capacity, columns, matrix_capacity, matrix, &
        offset_capacity, offset, n_rows, n_columns) result(code) bind(c,name="ensmap_map_get_block")
      import
      type(c_ptr), value :: map, columns, matrix, offset, n_rows, n_columns
      integer(c_int64_t), value :: element, columns_capacity, matrix_capacity, offset_capacity
      integer(c_int32_t) :: code
    end function

    function c_map_get_support(map, parameter, capacity, elements, n_elements) result(code) &
        bind(c,name="ensmap_map_get_support")
      import
      type(c_ptr), value :: map, elements, n_elements
      integer(c_int64_t), value :: parameter, capacity
      integer(c_int32_t) :: code
    end function

    function c_map_get_free_unknowns(map, n_ensemble, unknowns) result(code) &
        bind(c,name="ensmap_map_get_free_unknowns")
      import
      type(c_ptr), value :: map, unknowns
      integer(c_int64_t), value :: n_ensemble
      integer(c_int32_t) :: code
    end function

    function c_map_get_parameter_name(map, parameter, capacity, text, length) result(code) &
        bind(c,name="ensmap_map_get_parameter_name")
      import
      type(c_ptr), value :: map, text, length
      integer(c_int64_t), value :: parameter, capacity
      integer(c_int32_t) :: code
    end function

    function c_map_get_space(map, space) result(code) bind(c,name="ensmap_map_get_space")
      import
      type(c_ptr), value :: map, space
      integer(c_int32_t) :: code
    end function

    function c_map_get_figure(map, name, value) result(code) bind(c,name="ensmap_map_get_figure")
      import
      type(c_ptr), value :: map, name, value
      integer(c_int32_t) :: code
    end function

    function c_map_get_warnings(map, capacity, text, length) result(code) &
        bind(c,name="ensmap_map_get_warnings")
      import
      type(c_ptr), value :: map, text, length
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function

    function c_map_read_rows(context, matrix_path, constants_path, map) result(code) &
        bind(c,name="ensmap_map_read_rows")
      import
      type(c_ptr), value :: context, matrix_path, constants_path, map
      integer(c_int32_t) :: code
    end function

    function c_map_read_matrix(space, matrix_path, offset_path, map) result(code) &
        bind(c,name="ensmap_map_read_matrix")
      import
      type(c_ptr), value :: space, matrix_path, offset_path, map
      integer(c_int32_t) :: code
    end function

    function c_map_write_matrix(map, matrix_path, offset_path) result(code) &
        bind(c,name="ensmap_map_write_matrix")
      import
      type(c_ptr), value :: map, matrix_path, offset_path
      integer(c_int32_t) :: code
    end function

    function c_array_write(context, path, n_columns, n_values, values) result(code) &
        bind(c,name="ensmap_array_write")
      import
      type(c_ptr), value :: context, path, values
      integer(c_int64_t), value :: n_columns, n_values
      integer(c_int32_t) :: code
    end function

    function c_mesh_create(context, dimension, n_vertices, coordinates, mesh) result(code) &
        bind(c,name="ensmap_mesh_create")
      import
      type(c_ptr), value :: context, coordinates, mesh
      integer(c_int64_t), value :: dimension, n_vertices
      integer(c_int32_t) :: code
    end function

    function c_mesh_create_grid(context, dimension, cells, low, high, mesh) result(code) &
        bind(c,name="ensmap_mesh_create_grid")
      import
      type(c_ptr), value :: context, cells, low, high, mesh
      integer(c_int64_t), value :: dimension
      integer(c_int32_t) :: code
    end function

    function c_mesh_destroy(mesh) result(code) bind(c,name="ensmap_mesh_destroy")
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t) :: code
    end function

    function c_mesh_add_elements(mesh, shape, n_indices, vertices) result(code) &
        bind(c,name="ensmap_mesh_add_elements")
      import
      type(c_ptr), value :: mesh, vertices
      integer(c_int32_t), value :: shape
      integer(c_int64_t), value :: n_indices
      integer(c_int32_t) :: code
    end function

    function c_mesh_add_element_group(mesh, name, n_elements, elements) result(code) &
        bind(c,name="ensmap_mesh_add_element_group")
      import
      type(c_ptr), value :: mesh, name, elements
      integer(c_int64_t), value :: n_elements
      integer(c_int32_t) :: code
    end function

    function c_mesh_add_face_group(mesh, name, n_indices, faces) result(code) &
        bind(c,name="ensmap_mesh_add_face_group")
      import
      type(c_ptr), value :: mesh, name, faces
      integer(c_int64_t), value :: n_indices
      integer(c_int32_t) :: code
    end function

    function c_mesh_add_face_group_by_vertices(mesh, name, n_corners, n_indices, vertices) result(code) &
        bind(c,name="ensmap_mesh_add_face_group_by_vertices")
      import
      type(c_ptr), value :: mesh, name, vertices
      integer(c_int64_t), value :: n_corners, n_indices
      integer(c_int32_t) :: code
    end function

    function c_mesh_set_join(mesh, join) result(code) bind(c,name="ensmap_mesh_set_join")
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t), value :: join
      integer(c_int32_t) :: code
    end function

    function c_mesh_add_periodicity(mesh, n_translation, translation, n_rotation, rotation, is_vector) &
        result(code) bind(c,name="ensmap_mesh_add_periodicity")
      import
      type(c_ptr), value :: mesh, translation, rotation
      integer(c_int64_t), value :: n_translation, n_rotation, is_vector
      integer(c_int32_t) :: code
    end function

    function c_mesh_add_interfaces(mesh, n_indices, faces, n_maps, maps) result(code) &
        bind(c,name="ensmap_mesh_add_interfaces")
      import
      type(c_ptr), value :: mesh, faces, maps
      integer(c_int64_t), value :: n_indices, n_maps
      integer(c_int32_t) :: code
    end function

    function c_mesh_set_geometry(mesh, basis, n_elements, elements, n_coefficients, coefficients) &
        result(code) bind(c,name="ensmap_mesh_set_geometry")
      import
      type(c_ptr), value :: mesh, basis, elements, coefficients
      integer(c_int64_t), value :: n_elements, n_coefficients
      integer(c_int32_t) :: code
    end function

    function c_mesh_set_coordinate_system(mesh, system, focus) result(code) &
        bind(c,name="ensmap_mesh_set_coordinate_system")
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t), value :: system
      real(c_double), value :: focus
      integer(c_int32_t) :: code
    end function

    function c_mesh_finish(mesh) result(code) bind(c,name="ensmap_mesh_finish")
      import
      type(c_ptr), value :: mesh
      integer(c_int32_t) :: code
    end function

    function c_mesh_get_sizes(mesh, dimension, element_dimension, n_vertices, n_elements, n_indices) &
        result(code) bind(c,name="ensmap_mesh_get_sizes")
      import
      type(c_ptr), value :: mesh, dimension, element_dimension, n_vertices, n_elements, n_indices
      integer(c_int32_t) :: code
    end function

    function c_mesh_get_vertices(mesh, n_coordinates, coordinates) result(code) &
        bind(c,name="ensmap_mesh_get_vertices")
      import
      type(c_ptr), value :: mesh, coordinates
      integer(c_int64_t), value :: n_coordinates
      integer(c_int32_t) :: code
    end function

    function c_mesh_get_elements(mesh, n_elements, shapes, n_indices, vertices) result(code) &
        bind(c,name="ensmap_mesh_get_elements")
      import
      type(c_ptr), value :: mesh, shapes, vertices
      integer(c_int64_t), value :: n_elements, n_indices
      integer(c_int32_t) :: code
    end function

    function c_mesh_get_coordinate_system(mesh, system, focus) result(code) &
        bind(c,name="ensmap_mesh_get_coordinate_system")
      import
      type(c_ptr), value :: mesh, system, focus
      integer(c_int32_t) :: code
    end function

    function c_mesh_get_group_names(mesh, capacity, text, length) result(code) &
        bind(c,name="ensmap_mesh_get_group_names")
      import
      type(c_ptr), value :: mesh, text, length
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function

    function c_mesh_get_group(mesh, name, capacity, members, n_indices, of_faces) result(code) &
        bind(c,name="ensmap_mesh_get_group")
      import
      type(c_ptr), value :: mesh, name, members, n_indices, of_faces
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function

    function c_mesh_get_boundary(mesh, capacity, faces, n_indices) result(code) &
        bind(c,name="ensmap_mesh_get_boundary")
      import
      type(c_ptr), value :: mesh, faces, n_indices
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function

    function c_mesh_get_interfaces(mesh, faces_capacity, faces, maps_capacity, maps, n_interfaces) &
        result(code) bind(c,name="ensmap_mesh_get_interfaces")
      import
      type(c_ptr), value :: mesh, faces, maps, n_interfaces
      integer(c_int64_t), value :: faces_capacity, maps_capacity
      integer(c_int32_t) :: code
    end function

    function c_mesh_get_warnings(mesh, capacity, text, length) result(code) &
        bind(c,name="ensmap_mesh_get_warnings")
      import
      type(c_ptr), value :: mesh, text, length
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function

    function c_mesh_refine(mesh, n_elements, elements, refined) result(code) &
        bind(c,name="ensmap_mesh_refine")
      import
      type(c_ptr), value :: mesh, elements, refined
      integer(c_int64_t), value :: n_elements
      integer(c_int32_t) :: code
    end function

    function c_mesh_get_parents(mesh, n_elements, parents, n_maps, maps) result(code) &
        bind(c,name="ensmap_mesh_get_parents")
      import
      type(c_ptr), value :: mesh, parents, maps
      integer(c_int64_t), value :: n_elements, n_maps
      integer(c_int32_t) :: code
    end function

    function c_model_read(context, path, mesh, space, constraints) result(code) &
        bind(c,name="ensmap_model_read")
      import
      type(c_ptr), value :: context, path, mesh, space, constraints
      integer(c_int32_t) :: code
    end function

    function c_mesh_read(context, path, periodic, mesh) result(code) bind(c,name="ensmap_mesh_read")
      import
      type(c_ptr), value :: context, path, mesh
      integer(c_int64_t), value :: periodic
      integer(c_int32_t) :: code
    end function

    function c_file_get_format(context, path, format) result(code) bind(c,name="ensmap_file_get_format")
      import
      type(c_ptr), value :: context, path, format
      integer(c_int32_t) :: code
    end function

    function c_plot_create(context, plot) result(code) bind(c,name="ensmap_plot_create")
      import
      type(c_ptr), value :: context, plot
      integer(c_int32_t) :: code
    end function

    function c_plot_destroy(plot) result(code) bind(c,name="ensmap_plot_destroy")
      import
      type(c_ptr), value :: plot
      integer(c_int32_t) :: code
    end function

    function c_plot_set_view(plot, azimuth, elevation) result(code) bind(c,name="ensmap_plot_set_view")
      import
      type(c_ptr), value :: plot
      real(c_double), value :: azimuth, elevation
      integer(c_int32_t) :: code
    end function

    function c_plot_add_field(plot, field, component, title) result(code) &
        bind(c,name="ensmap_plot_add_field")
      import
      type(c_ptr), value :: plot, field, title
      integer(c_int64_t), value :: component
      integer(c_int32_t) :: code
    end function

    function c_plot_add_shape(plot, field, title) result(code) bind(c,name="ensmap_plot_add_shape")
      import
      type(c_ptr), value :: plot, field, title
      integer(c_int32_t) :: code
    end function

    function c_plot_add_space(plot, space, title) result(code) bind(c,name="ensmap_plot_add_space")
      import
      type(c_ptr), value :: plot, space, title
      integer(c_int32_t) :: code
    end function

    function c_plot_add_basis_functions(plot, map, n_parameters, parameters, title) result(code) &
        bind(c,name="ensmap_plot_add_basis_functions")
      import
      type(c_ptr), value :: plot, map, parameters, title
      integer(c_int64_t), value :: n_parameters
      integer(c_int32_t) :: code
    end function

    function c_plot_add_sparsity(plot, map, title) result(code) bind(c,name="ensmap_plot_add_sparsity")
      import
      type(c_ptr), value :: plot, map, title
      integer(c_int32_t) :: code
    end function

    function c_plot_add_points(plot, dimension, n_positions, positions) result(code) &
        bind(c,name="ensmap_plot_add_points")
      import
      type(c_ptr), value :: plot, positions
      integer(c_int64_t), value :: dimension, n_positions
      integer(c_int32_t) :: code
    end function

    function c_plot_write_svg(plot, path) result(code) bind(c,name="ensmap_plot_write_svg")
      import
      type(c_ptr), value :: plot, path
      integer(c_int32_t) :: code
    end function

    function c_context_load_plugin(context, path) result(code) bind(c,name="ensmap_context_load_plugin")
      import
      type(c_ptr), value :: context, path
      integer(c_int32_t) :: code
    end function

    function c_context_get_family_count(context, n_families) result(code) &
        bind(c,name="ensmap_context_get_family_count")
      import
      type(c_ptr), value :: context, n_families
      integer(c_int32_t) :: code
    end function

    function c_context_get_family(context, family, item, capacity, text, length) result(code) &
        bind(c,name="ensmap_context_get_family")
      import
      type(c_ptr), value :: context, text, length
      integer(c_int64_t), value :: family, capacity
      integer(c_int32_t), value :: item
      integer(c_int32_t) :: code
    end function

    function c_polynomial_horner(n_coefficients, coefficients, derivatives, n_points, points, n_values, &
        values) result(code) bind(c,name="ensmap_polynomial_horner")
      import
      integer(c_int64_t), value :: n_coefficients, derivatives, n_points, n_values
      type(c_ptr), value :: coefficients, points, values
      integer(c_int32_t) :: code
    end function

    function c_polynomial_shaw_traub(n_coefficients, coefficients, derivatives, n_points, points, &
        n_values, values) result(code) bind(c,name="ensmap_polynomial_shaw_traub")
      import
      integer(c_int64_t), value :: n_coefficients, derivatives, n_points, n_values
      type(c_ptr), value :: coefficients, points, values
      integer(c_int32_t) :: code
    end function

    function c_polynomial_clenshaw(series, n_recurrence, recurrence, n_coefficients, coefficients, &
        derivatives, n_points, points, n_values, values) result(code) &
        bind(c,name="ensmap_polynomial_clenshaw")
      import
      integer(c_int32_t), value :: series
      integer(c_int64_t), value :: n_recurrence, n_coefficients, derivatives, n_points, n_values
      type(c_ptr), value :: recurrence, coefficients, points, values
      integer(c_int32_t) :: code
    end function

    function c_polynomial_root_product(leading, n_roots, roots, derivatives, n_points, points, n_values, &
        values) result(code) bind(c,name="ensmap_polynomial_root_product")
      import
      real(c_double), value :: leading
      integer(c_int64_t), value :: n_roots, derivatives, n_points, n_values
      type(c_ptr), value :: roots, points, values
      integer(c_int32_t) :: code
    end function

    function c_polynomial_preprocess(n_coefficients, coefficients, n_preprocessed, preprocessed) &
        result(code) bind(c,name="ensmap_polynomial_preprocess")
      import
      integer(c_int64_t), value :: n_coefficients, n_preprocessed
      type(c_ptr), value :: coefficients, preprocessed
      integer(c_int32_t) :: code
    end function

    function c_polynomial_preprocessed(n_preprocessed, preprocessed, n_points, points, n_values, values) &
        result(code) bind(c,name="ensmap_polynomial_preprocessed")
      import
      integer(c_int64_t), value :: n_preprocessed, n_points, n_values
      type(c_ptr), value :: preprocessed, points, values
      integer(c_int32_t) :: code
    end function

    function c_polynomial_forward_differences(n_coefficients, coefficients, start, step, n_values, values) &
        result(code) bind(c,name="ensmap_polynomial_forward_differences")
      import
      integer(c_int64_t), value :: n_coefficients, n_values
      type(c_ptr), value :: coefficients, values
      real(c_double), value :: start, step
      integer(c_int32_t) :: code
    end function

    function c_polynomial_nested(n_degrees, degrees, n_coefficients, coefficients, n_derivatives, &
        derivatives, n_points, points, n_values, values) result(code) &
        bind(c,name="ensmap_polynomial_nested")
      import
      integer(c_int64_t), value :: n_degrees, n_coefficients, n_derivatives, n_points, n_values
      type(c_ptr), value :: degrees, coefficients, derivatives, points, values
      integer(c_int32_t) :: code
    end function

    function c_polynomial_form_condition(series, n_recurrence, recurrence, degree, lower, upper, &
        condition) result(code) bind(c,name="ensmap_polynomial_form_condition")
      import
      integer(c_int32_t), value :: series
      integer(c_int64_t), value :: n_recurrence, degree
      type(c_ptr), value :: recurrence, condition
      real(c_double), value :: lower, upper
      integer(c_int32_t) :: code
    end function

    function c_polynomial_value_condition(series, n_recurrence, recurrence, n_coefficients, coefficients, &
        n_points, points, n_conditions, conditions) result(code) &
        bind(c,name="ensmap_polynomial_value_condition")
      import
      integer(c_int32_t), value :: series
      integer(c_int64_t), value :: n_recurrence, n_coefficients, n_points, n_conditions
      type(c_ptr), value :: recurrence, coefficients, points, conditions
      integer(c_int32_t) :: code
    end function

    function c_space_create(mesh, use, components, space) result(code) bind(c,name="ensmap_space_create")
      import
      type(c_ptr), value :: mesh, use, space
      integer(c_int64_t), value :: components
      integer(c_int32_t) :: code
    end function

    function c_space_destroy(space) result(code) bind(c,name="ensmap_space_destroy")
      import
      type(c_ptr), value :: space
      integer(c_int32_t) :: code
    end function

    function c_space_set_bases(space, use, n_elements, elements) result(code) &
        bind(c,name="ensmap_space_set_bases")
      import
      type(c_ptr), value :: space, use, elements
      integer(c_int64_t), value :: n_elements
      integer(c_int32_t) :: code
    end function

    function c_space_set_group_bases(space, use, group) result(code) &
        bind(c,name="ensmap_space_set_group_bases")
      import
      type(c_ptr), value :: space, use, group
      integer(c_int32_t) :: code
    end function

    function c_space_set_bases_by_handle(space, basis, n_elements, elements) result(code) &
        bind(c,name="ensmap_space_set_bases_by_handle")
      import
      type(c_ptr), value :: space, basis, elements
      integer(c_int64_t), value :: n_elements
      integer(c_int32_t) :: code
    end function

    function c_space_set_continuity(space, group, order, coordinates, bias, tension) result(code) &
        bind(c,name="ensmap_space_set_continuity")
      import
      type(c_ptr), value :: space, group
      integer(c_int64_t), value :: order
      integer(c_int32_t), value :: coordinates
      real(c_double), value :: bias, tension
      integer(c_int32_t) :: code
    end function

    function c_space_set_continuity_between(space, n_elements, elements, order, coordinates, bias, &
        tension) result(code) bind(c,name="ensmap_space_set_continuity_between")
      import
      type(c_ptr), value :: space, elements
      integer(c_int64_t), value :: n_elements, order
      integer(c_int32_t), value :: coordinates
      real(c_double), value :: bias, tension
      integer(c_int32_t) :: code
    end function

    function c_space_finish(space) result(code) bind(c,name="ensmap_space_finish")
      import
      type(c_ptr), value :: space
      integer(c_int32_t) :: code
    end function

    function c_space_get_sizes(space, n_elements, components, n_element_parameters) result(code) &
        bind(c,name="ensmap_space_get_sizes")
      import
      type(c_ptr), value :: space, n_elements, components, n_element_parameters
      integer(c_int32_t) :: code
    end function

    function c_space_get_orders(space, lowest, highest) result(code) &
        bind(c,name="ensmap_space_get_orders")
      import
      type(c_ptr), value :: space, lowest, highest
      integer(c_int32_t) :: code
    end function

    function c_space_get_starts(space, n_starts, starts) result(code) &
        bind(c,name="ensmap_space_get_starts")
      import
      type(c_ptr), value :: space, starts
      integer(c_int64_t), value :: n_starts
      integer(c_int32_t) :: code
    end function

    function c_space_get_basis(space, element, basis) result(code) bind(c,name="ensmap_space_get_basis")
      import
      type(c_ptr), value :: space, basis
      integer(c_int64_t), value :: element
      integer(c_int32_t) :: code
    end function

    function c_space_get_mesh(space, mesh) result(code) bind(c,name="ensmap_space_get_mesh")
      import
      type(c_ptr), value :: space, mesh
      integer(c_int32_t) :: code
    end function

    function c_map_save(map, path) result(code) bind(c,name="ensmap_map_save")
      import
      type(c_ptr), value :: map, path
      integer(c_int32_t) :: code
    end function

    function c_map_load(context, path, map) result(code) bind(c,name="ensmap_map_load")
      import
      type(c_ptr), value :: context, path, map
      integer(c_int32_t) :: code
    end function

    function c_field_save(field, path) result(code) bind(c,name="ensmap_field_save")
      import
      type(c_ptr), value :: field, path
      integer(c_int32_t) :: code
    end function

    function c_field_load(context, path, field) result(code) bind(c,name="ensmap_field_load")
      import
      type(c_ptr), value :: context, path, field
      integer(c_int32_t) :: code
    end function

    function c_table_read(context, path, separator, decimal, table) result(code) &
        bind(c,name="ensmap_table_read")
      import
      type(c_ptr), value :: context, path, separator, decimal, table
      integer(c_int32_t) :: code
    end function

    function c_table_destroy(table) result(code) bind(c,name="ensmap_table_destroy")
      import
      type(c_ptr), value :: table
      integer(c_int32_t) :: code
    end function

    function c_table_select(table, rows, where, selection) result(code) bind(c,name="ensmap_table_select")
      import
      type(c_ptr), value :: table, rows, where, selection
      integer(c_int32_t) :: code
    end function

    function c_table_get_sizes(table, columns, n_rows, n_columns) result(code) &
        bind(c,name="ensmap_table_get_sizes")
      import
      type(c_ptr), value :: table, columns, n_rows, n_columns
      integer(c_int32_t) :: code
    end function

    function c_table_get_values(table, columns, n_values, values) result(code) &
        bind(c,name="ensmap_table_get_values")
      import
      type(c_ptr), value :: table, columns, values
      integer(c_int64_t), value :: n_values
      integer(c_int32_t) :: code
    end function

    function c_table_get_names(table, columns, capacity, text, length) result(code) &
        bind(c,name="ensmap_table_get_names")
      import
      type(c_ptr), value :: table, columns, text, length
      integer(c_int64_t), value :: capacity
      integer(c_int32_t) :: code
    end function

    function c_table_get_lines(table, n_rows, lines) result(code) bind(c,name="ensmap_table_get_lines")
      import
      type(c_ptr), value :: table, lines
      integer(c_int64_t), value :: n_rows
      integer(c_int32_t) :: code
    end function
  end interface
end module
