# Written by bindings/generator/generate.py from the C headers. Do not edit.
# fmt: off
# ruff: noqa: E501
"""The C interface, function for function, without the prefix `ensmap_`.

Lengths are taken from the arrays. Output arrays are passed in; other outputs are returned, apart from those
named in `without`, which are not computed. A failure raises `ensmap.Error`.
"""

from __future__ import annotations

from collections.abc import Container
from ctypes import byref, c_double, c_int32, c_int64, c_void_p

from numpy.typing import ArrayLike

from . import _ffi as ffi
from . import enums

error_message = ffi.error_message
context_add_plugin = ffi.context_add_plugin


def adaptation_create(space: ffi.Handle, split: ArrayLike, raise_degree: ArrayLike) -> c_void_p:
    """Refines the elements that the caller lists."""
    _split = ffi.array(split, ffi.INDEX, "split")
    _raise_degree = ffi.array(raise_degree, ffi.INDEX, "raise_degree")
    n_split = ffi.size(_split)
    n_raise_degree = ffi.size(_raise_degree)
    adaptation = c_void_p()
    ffi.call("ensmap_adaptation_create", ffi.pointer(space, "space"), ffi.integer(n_split), ffi.address(_split), ffi.integer(n_raise_degree), ffi.address(_raise_degree), byref(adaptation))
    return adaptation


def adaptation_create_from_indicators(field: ffi.Handle, indicators: ArrayLike, fraction: float, strategy: ffi.Choice) -> c_void_p:
    """Refines the fewest elements whose squared indicators make up a fraction of the sum (Dörfler)."""
    _indicators = ffi.array(indicators, ffi.REAL, "indicators")
    n_elements = ffi.size(_indicators)
    adaptation = c_void_p()
    ffi.call("ensmap_adaptation_create_from_indicators", ffi.pointer(field, "field"), ffi.integer(n_elements), ffi.address(_indicators), c_double(fraction), ffi.choice(enums.Strategy, strategy), byref(adaptation))
    return adaptation


def adaptation_destroy(adaptation: ffi.Handle) -> None:
    """Releases an adaptation."""
    ffi.call("ensmap_adaptation_destroy", ffi.pointer(adaptation, "adaptation"))


def adaptation_get_space(adaptation: ffi.Handle) -> c_void_p:
    """The fine space."""
    space = c_void_p()
    ffi.call("ensmap_adaptation_get_space", ffi.pointer(adaptation, "adaptation"), byref(space))
    return space


def adaptation_get_parents(adaptation: ffi.Handle, parents: ffi.Array) -> None:
    """The coarse element that each fine one lies in."""
    _parents = ffi.output(parents, ffi.INDEX, "parents")
    n_elements = ffi.size(_parents)
    ffi.call("ensmap_adaptation_get_parents", ffi.pointer(adaptation, "adaptation"), ffi.integer(n_elements), ffi.address(_parents))


def adaptation_transfer_constraints(adaptation: ffi.Handle, coarse: ffi.Handle) -> c_void_p:
    """States the same constraints and parameters on the fine space."""
    fine = c_void_p()
    ffi.call("ensmap_adaptation_transfer_constraints", ffi.pointer(adaptation, "adaptation"), ffi.pointer(coarse, "constraints"), byref(fine))
    return fine


def adaptation_transfer_field(adaptation: ffi.Handle, coarse: ffi.Handle, map: ffi.Handle, *, without: Container[str] = ()) -> tuple[c_void_p, float]:
    """Carries a field to a map of the fine space."""
    fine = c_void_p()
    mismatch = c_double()
    ffi.call("ensmap_adaptation_transfer_field", ffi.pointer(adaptation, "adaptation"), ffi.pointer(coarse, "field"), ffi.pointer(map, "map"), byref(fine), None if "mismatch" in without else byref(mismatch))
    return fine, mismatch.value


def form_estimate_error(form: ffi.Handle, field: ffi.Handle, indicators: ffi.Array | None = None, *, without: Container[str] = ()) -> float:
    """Estimates, element by element, the error in the flux k ∇u of a solution."""
    _indicators = ffi.output(indicators, ffi.REAL, "indicators")
    n_elements = ffi.size(_indicators)
    estimate = c_double()
    ffi.call("ensmap_form_estimate_error", ffi.pointer(form, "form"), ffi.pointer(field, "field"), ffi.integer(n_elements), ffi.address(_indicators), None if "estimate" in without else byref(estimate))
    return estimate.value


def form_solve_adaptively(form: ffi.Handle, constraints: ffi.Handle, strategy: ffi.Choice, tolerance: float, max_parameters: int, *, without: Container[str] = ()) -> tuple[c_void_p, float, int]:
    """Solves, estimates and refines until the estimate is small enough or the space large enough."""
    field = c_void_p()
    estimate = c_double()
    steps = c_int64()
    ffi.call("ensmap_form_solve_adaptively", ffi.pointer(form, "form"), ffi.pointer(constraints, "constraints"), ffi.choice(enums.Strategy, strategy), c_double(tolerance), ffi.integer(max_parameters), byref(field), None if "estimate" in without else byref(estimate), None if "steps" in without else byref(steps))
    return field, estimate.value, steps.value


def assembler_create(map: ffi.Handle, packing: ffi.Choice, layout: ffi.Choice) -> c_void_p:
    """Makes an assembler for the elements of a map's mesh."""
    assembler = c_void_p()
    ffi.call("ensmap_assembler_create", ffi.pointer(map, "map"), ffi.choice(enums.Packing, packing), ffi.choice(enums.Layout, layout), byref(assembler))
    return assembler


def assembler_create_from_unknowns(map: ffi.Handle, packing: ffi.Choice, layout: ffi.Choice, starts: ArrayLike, unknowns: ArrayLike) -> c_void_p:
    """Makes an assembler for elements that the caller lists by their unknowns, which are rows of ν."""
    _starts = ffi.array(starts, ffi.INDEX, "starts")
    _unknowns = ffi.array(unknowns, ffi.INDEX, "unknowns")
    n_starts = ffi.size(_starts)
    n_unknowns = ffi.size(_unknowns)
    assembler = c_void_p()
    ffi.call("ensmap_assembler_create_from_unknowns", ffi.pointer(map, "map"), ffi.choice(enums.Packing, packing), ffi.choice(enums.Layout, layout), ffi.integer(n_starts), ffi.address(_starts), ffi.integer(n_unknowns), ffi.address(_unknowns), byref(assembler))
    return assembler


def assembler_destroy(assembler: ffi.Handle) -> None:
    """Releases an assembler."""
    ffi.call("ensmap_assembler_destroy", ffi.pointer(assembler, "assembler"))


def assembler_get_sizes(assembler: ffi.Handle, *, without: Container[str] = ()) -> tuple[int, int, int, int]:
    """The sizes of A."""
    n_ensemble = c_int64()
    n_entries = c_int64()
    bandwidth = c_int64()
    max_rows = c_int64()
    ffi.call("ensmap_assembler_get_sizes", ffi.pointer(assembler, "assembler"), None if "n_ensemble" in without else byref(n_ensemble), None if "n_entries" in without else byref(n_entries), None if "bandwidth" in without else byref(bandwidth), None if "max_rows" in without else byref(max_rows))
    return n_ensemble.value, n_entries.value, bandwidth.value, max_rows.value


def assembler_get_skyline(assembler: ffi.Handle, first: ffi.Array) -> None:
    """The skyline of A."""
    _first = ffi.output(first, ffi.INDEX, "first")
    n_ensemble = ffi.size(_first)
    ffi.call("ensmap_assembler_get_skyline", ffi.pointer(assembler, "assembler"), ffi.integer(n_ensemble), ffi.address(_first))


def assembler_condense(assembler: ffi.Handle, element: int, matrix: ffi.Array, load: ffi.Array | None, indices: ffi.Array) -> int:
    """Turns one element's K and f, in place, into its share of A and F, with the ensemble parameter of each row."""
    _matrix = ffi.output(matrix, ffi.REAL, "matrix")
    _load = ffi.output(load, ffi.REAL, "load")
    _indices = ffi.output(indices, ffi.INDEX, "indices")
    n_matrix = ffi.size(_matrix)
    capacity = ffi.size(_indices, _load)
    ffi.require_size(_load, capacity, "load", True)
    ffi.require_size(_indices, capacity, "indices", False)
    n_rows = c_int64()
    ffi.call("ensmap_assembler_condense", ffi.pointer(assembler, "assembler"), ffi.integer(element), ffi.integer(n_matrix), ffi.address(_matrix), ffi.integer(capacity), ffi.address(_load), ffi.address(_indices), byref(n_rows))
    return n_rows.value


def assembler_get_pattern(assembler: ffi.Handle, starts: ffi.Array, indices: ffi.Array) -> None:
    """Copies out the pattern of A, with ascending indices in each row or column."""
    _starts = ffi.output(starts, ffi.INDEX, "starts")
    _indices = ffi.output(indices, ffi.INDEX, "indices")
    n_starts = ffi.size(_starts)
    n_entries = ffi.size(_indices)
    ffi.call("ensmap_assembler_get_pattern", ffi.pointer(assembler, "assembler"), ffi.integer(n_starts), ffi.address(_starts), ffi.integer(n_entries), ffi.address(_indices))


def assembler_get_pattern32(assembler: ffi.Handle, starts: ffi.Array, indices: ffi.Array) -> None:
    """As ensmap_assembler_get_pattern(), with 32-bit indices."""
    _starts = ffi.output(starts, ffi.INDEX32, "starts")
    _indices = ffi.output(indices, ffi.INDEX32, "indices")
    n_starts = ffi.size(_starts)
    n_entries = ffi.size(_indices)
    ffi.call("ensmap_assembler_get_pattern32", ffi.pointer(assembler, "assembler"), ffi.integer(n_starts), ffi.address(_starts), ffi.integer(n_entries), ffi.address(_indices))


def assembler_add_elements(assembler: ffi.Handle, first: int, n_elements: int, matrices: ArrayLike | None = None, loads: ArrayLike | None = None, values: ffi.Array | None = None, load: ffi.Array | None = None) -> None:
    """Adds the matrices and loads of one element, or of a run of them, to A and F."""
    _matrices = ffi.array(matrices, ffi.REAL, "matrices")
    _loads = ffi.array(loads, ffi.REAL, "loads")
    _values = ffi.output(values, ffi.REAL, "values")
    _load = ffi.output(load, ffi.REAL, "load")
    n_matrices = ffi.size(_matrices)
    n_loads = ffi.size(_loads)
    n_entries = ffi.size(_values)
    n_ensemble = ffi.size(_load)
    ffi.call("ensmap_assembler_add_elements", ffi.pointer(assembler, "assembler"), ffi.integer(first), ffi.integer(n_elements), ffi.integer(n_matrices), ffi.address(_matrices), ffi.integer(n_loads), ffi.address(_loads), ffi.integer(n_entries), ffi.address(_values), ffi.integer(n_ensemble), ffi.address(_load))


def assembler_multiply(assembler: ffi.Handle, matrices: ArrayLike, x: ArrayLike, product: ffi.Array) -> None:
    """Computes A x from the element matrices, without forming A."""
    _matrices = ffi.array(matrices, ffi.REAL, "matrices")
    _x = ffi.array(x, ffi.REAL, "x")
    _product = ffi.output(product, ffi.REAL, "product")
    n_matrices = ffi.size(_matrices)
    n_ensemble = ffi.size(_x, _product)
    ffi.require_size(_x, n_ensemble, "x", False)
    ffi.require_size(_product, n_ensemble, "product", False)
    ffi.call("ensmap_assembler_multiply", ffi.pointer(assembler, "assembler"), ffi.integer(n_matrices), ffi.address(_matrices), ffi.integer(n_ensemble), ffi.address(_x), ffi.address(_product))


def map_condense(map: ffi.Handle, element_starts: ArrayLike, element_columns: ArrayLike, element_values: ArrayLike, element_load: ArrayLike | None, n_ensemble: int, starts: ffi.Array | None = None, columns: ffi.Array | None = None, values: ffi.Array | None = None, load: ffi.Array | None = None, *, without: Container[str] = ()) -> int:
    """Condenses a matrix K that is already assembled over the rows of ν into A and F."""
    _element_starts = ffi.array(element_starts, ffi.INDEX, "element_starts")
    _element_columns = ffi.array(element_columns, ffi.INDEX, "element_columns")
    _element_values = ffi.array(element_values, ffi.REAL, "element_values")
    _element_load = ffi.array(element_load, ffi.REAL, "element_load")
    _starts = ffi.output(starts, ffi.INDEX, "starts")
    _columns = ffi.output(columns, ffi.INDEX, "columns")
    _values = ffi.output(values, ffi.REAL, "values")
    _load = ffi.output(load, ffi.REAL, "load")
    n_element = ffi.size(_element_starts, _element_load) - 1
    n_element_entries = ffi.size(_element_columns, _element_values)
    capacity = ffi.size(_columns, _values)
    ffi.require_size(_element_starts, n_element + 1, "element_starts", False)
    ffi.require_size(_element_columns, n_element_entries, "element_columns", False)
    ffi.require_size(_element_values, n_element_entries, "element_values", False)
    ffi.require_size(_element_load, n_element, "element_load", True)
    ffi.require_size(_starts, n_ensemble + 1, "starts", True)
    ffi.require_size(_columns, capacity, "columns", False)
    ffi.require_size(_values, capacity, "values", False)
    ffi.require_size(_load, n_ensemble, "load", True)
    n_entries = c_int64()
    ffi.call("ensmap_map_condense", ffi.pointer(map, "map"), ffi.integer(n_element), ffi.address(_element_starts), ffi.integer(n_element_entries), ffi.address(_element_columns), ffi.address(_element_values), ffi.address(_element_load), ffi.integer(n_ensemble), ffi.address(_starts), ffi.integer(capacity), ffi.address(_columns), ffi.address(_values), ffi.address(_load), None if "n_entries" in without else byref(n_entries))
    return n_entries.value


def map_condense32(map: ffi.Handle, element_starts: ArrayLike, element_columns: ArrayLike, element_values: ArrayLike, element_load: ArrayLike | None, n_ensemble: int, starts: ffi.Array | None = None, columns: ffi.Array | None = None, values: ffi.Array | None = None, load: ffi.Array | None = None, *, without: Container[str] = ()) -> int:
    """As ensmap_map_condense(), with 32-bit indices."""
    _element_starts = ffi.array(element_starts, ffi.INDEX32, "element_starts")
    _element_columns = ffi.array(element_columns, ffi.INDEX32, "element_columns")
    _element_values = ffi.array(element_values, ffi.REAL, "element_values")
    _element_load = ffi.array(element_load, ffi.REAL, "element_load")
    _starts = ffi.output(starts, ffi.INDEX32, "starts")
    _columns = ffi.output(columns, ffi.INDEX32, "columns")
    _values = ffi.output(values, ffi.REAL, "values")
    _load = ffi.output(load, ffi.REAL, "load")
    n_element = ffi.size(_element_starts, _element_load) - 1
    n_element_entries = ffi.size(_element_columns, _element_values)
    capacity = ffi.size(_columns, _values)
    ffi.require_size(_element_starts, n_element + 1, "element_starts", False)
    ffi.require_size(_element_columns, n_element_entries, "element_columns", False)
    ffi.require_size(_element_values, n_element_entries, "element_values", False)
    ffi.require_size(_element_load, n_element, "element_load", True)
    ffi.require_size(_starts, n_ensemble + 1, "starts", True)
    ffi.require_size(_columns, capacity, "columns", False)
    ffi.require_size(_values, capacity, "values", False)
    ffi.require_size(_load, n_ensemble, "load", True)
    n_entries = c_int64()
    ffi.call("ensmap_map_condense32", ffi.pointer(map, "map"), ffi.integer(n_element), ffi.address(_element_starts), ffi.integer(n_element_entries), ffi.address(_element_columns), ffi.address(_element_values), ffi.address(_element_load), ffi.integer(n_ensemble), ffi.address(_starts), ffi.integer(capacity), ffi.address(_columns), ffi.address(_values), ffi.address(_load), None if "n_entries" in without else byref(n_entries))
    return n_entries.value


def map_create_banded(map: ffi.Handle) -> c_void_p:
    """Makes the same map with its ensemble parameters in reverse Cuthill-McKee order, which gives A a narrow band and a low skyline."""
    banded = c_void_p()
    ffi.call("ensmap_map_create_banded", ffi.pointer(map, "map"), byref(banded))
    return banded


def audit_create(map: ffi.Handle, order: int) -> c_void_p:
    """Audits every field that a map can give."""
    audit = c_void_p()
    ffi.call("ensmap_audit_create", ffi.pointer(map, "map"), ffi.integer(order), byref(audit))
    return audit


def audit_create_from_field(field: ffi.Handle, order: int) -> c_void_p:
    """Audits one field, and the independence of its map's parameters."""
    audit = c_void_p()
    ffi.call("ensmap_audit_create_from_field", ffi.pointer(field, "field"), ffi.integer(order), byref(audit))
    return audit


def audit_destroy(audit: ffi.Handle) -> None:
    """Releases an audit."""
    ffi.call("ensmap_audit_destroy", ffi.pointer(audit, "audit"))


def audit_get_figure(audit: ffi.Handle, name: ffi.Text) -> float:
    """One figure of an audit."""
    value = c_double()
    ffi.call("ensmap_audit_get_figure", ffi.pointer(audit, "audit"), ffi.string(name), byref(value))
    return value.value


def audit_get_places(audit: ffi.Handle, derivative: int, n_places: int, jumps: ffi.Array | None = None, contacts: ffi.Array | None = None, elements: ffi.Array | None = None, local: ffi.Array | None = None, parameters: ffi.Array | None = None) -> None:
    """The places with the largest jumps in one derivative, worst first."""
    _jumps = ffi.output(jumps, ffi.REAL, "jumps")
    _contacts = ffi.output(contacts, ffi.INDEX, "contacts")
    _elements = ffi.output(elements, ffi.INDEX, "elements")
    _local = ffi.output(local, ffi.REAL, "local")
    _parameters = ffi.output(parameters, ffi.INDEX, "parameters")
    ffi.require_size(_jumps, n_places, "jumps", True)
    ffi.require_size(_contacts, n_places, "contacts", True)
    ffi.require_size(_elements, 2 * n_places, "elements", True)
    ffi.require_size(_local, 6 * n_places, "local", True)
    ffi.require_size(_parameters, n_places, "parameters", True)
    ffi.call("ensmap_audit_get_places", ffi.pointer(audit, "audit"), ffi.integer(derivative), ffi.integer(n_places), ffi.address(_jumps), ffi.address(_contacts), ffi.address(_elements), ffi.address(_local), ffi.address(_parameters))


def audit_get_dependent(audit: ffi.Handle, parameters: ffi.Array) -> None:
    """Ensemble parameters whose functions are combinations of the others, which are independent."""
    _parameters = ffi.output(parameters, ffi.INDEX, "parameters")
    n_parameters = ffi.size(_parameters)
    ffi.call("ensmap_audit_get_dependent", ffi.pointer(audit, "audit"), ffi.integer(n_parameters), ffi.address(_parameters))


def context_define_basis(context: ffi.Handle, name: ffi.Text, variables: int, n_functions: int, exponents: ArrayLike | None, coefficients: ArrayLike, denominators: ArrayLike | None = None) -> None:
    """Gives a name to a table of monomial coefficients, for use wherever a family's name would do."""
    _exponents = ffi.array(exponents, ffi.INDEX, "exponents")
    _coefficients = ffi.array(coefficients, ffi.REAL, "coefficients")
    _denominators = ffi.array(denominators, ffi.REAL, "denominators")
    n_exponents = ffi.size(_exponents)
    n_coefficients = ffi.size(_coefficients)
    n_denominators = ffi.size(_denominators)
    ffi.call("ensmap_context_define_basis", ffi.pointer(context, "context"), ffi.string(name), ffi.integer(variables), ffi.integer(n_functions), ffi.integer(n_exponents), ffi.address(_exponents), ffi.integer(n_coefficients), ffi.address(_coefficients), ffi.integer(n_denominators), ffi.address(_denominators))


def context_name_basis(context: ffi.Handle, name: ffi.Text, basis: ffi.Handle) -> None:
    """Gives a name to the table of a basis, as ensmap_context_define_basis() does, without rounding it."""
    ffi.call("ensmap_context_name_basis", ffi.pointer(context, "context"), ffi.string(name), ffi.pointer(basis, "basis"))


def basis_create(context: ffi.Handle, use: ffi.Text, shape: ffi.Choice) -> c_void_p:
    """Finds a basis by name."""
    basis = c_void_p()
    ffi.call("ensmap_basis_create", ffi.pointer(context, "context"), ffi.string(use), ffi.choice(enums.Shape, shape), byref(basis))
    return basis


def basis_create_nodal(basis: ffi.Handle, local: ArrayLike, derivatives: ArrayLike | None = None) -> c_void_p:
    """Makes the basis, of the same polynomials as another, whose parameters are values or derivatives at the caller's own points: Lagrange or Hermite interpolation at any nodes."""
    _local = ffi.array(local, ffi.REAL, "local")
    _derivatives = ffi.array(derivatives, ffi.INDEX, "derivatives")
    n_local = ffi.size(_local)
    n_derivatives = ffi.size(_derivatives)
    nodal = c_void_p()
    ffi.call("ensmap_basis_create_nodal", ffi.pointer(basis, "basis"), ffi.integer(n_local), ffi.address(_local), ffi.integer(n_derivatives), ffi.address(_derivatives), byref(nodal))
    return nodal


def basis_destroy(basis: ffi.Handle) -> None:
    """Releases a basis."""
    ffi.call("ensmap_basis_destroy", ffi.pointer(basis, "basis"))


def basis_get_sizes(basis: ffi.Handle, *, without: Container[str] = ()) -> tuple[int, int, int, int, int]:
    """The shape and sizes of a basis."""
    shape = c_int32()
    element_dimension = c_int64()
    n_functions = c_int64()
    n_monomials = c_int64()
    degree = c_int64()
    ffi.call("ensmap_basis_get_sizes", ffi.pointer(basis, "basis"), None if "shape" in without else byref(shape), None if "element_dimension" in without else byref(element_dimension), None if "n_functions" in without else byref(n_functions), None if "n_monomials" in without else byref(n_monomials), None if "degree" in without else byref(degree))
    return shape.value, element_dimension.value, n_functions.value, n_monomials.value, degree.value


def basis_get_name(basis: ffi.Handle) -> str:
    """The name of a basis, for people to read."""
    return ffi.call_for_text("ensmap_basis_get_name", ffi.pointer(basis, "basis"))


def basis_get_table(basis: ffi.Handle, exponents: ffi.Array | None, coefficients: ffi.Array) -> None:
    """The monomial coefficients of a basis, rounded to doubles."""
    _exponents = ffi.output(exponents, ffi.INDEX, "exponents")
    _coefficients = ffi.output(coefficients, ffi.REAL, "coefficients")
    n_exponents = ffi.size(_exponents)
    n_coefficients = ffi.size(_coefficients)
    ffi.call("ensmap_basis_get_table", ffi.pointer(basis, "basis"), ffi.integer(n_exponents), ffi.address(_exponents), ffi.integer(n_coefficients), ffi.address(_coefficients))


def basis_get_homes(basis: ffi.Handle, dimensions: ffi.Array, vertices: ffi.Array) -> None:
    """Where each function lives: the vertex, edge, face or interior on which it is not zero, if it is zero on every such part that does not contain that one."""
    _dimensions = ffi.output(dimensions, ffi.INDEX, "dimensions")
    _vertices = ffi.output(vertices, ffi.INDEX, "vertices")
    n_dimensions = ffi.size(_dimensions)
    n_vertices = ffi.size(_vertices)
    ffi.call("ensmap_basis_get_homes", ffi.pointer(basis, "basis"), ffi.integer(n_dimensions), ffi.address(_dimensions), ffi.integer(n_vertices), ffi.address(_vertices))


def basis_get_properties(basis: ffi.Handle, *, without: Container[str] = ()) -> tuple[int, float]:
    """Two properties of a basis."""
    sums_to_one = c_int64()
    condition = c_double()
    ffi.call("ensmap_basis_get_properties", ffi.pointer(basis, "basis"), None if "sums_to_one" in without else byref(sums_to_one), None if "condition" in without else byref(condition))
    return sums_to_one.value, condition.value


def basis_tabulate(basis: ffi.Handle, local: ArrayLike, values: ffi.Array | None = None, gradients: ffi.Array | None = None, hessians: ffi.Array | None = None) -> None:
    """Tabulates every function of a basis, in n local coordinates, at points that may lie outside the element."""
    _local = ffi.array(local, ffi.REAL, "local")
    _values = ffi.output(values, ffi.REAL, "values")
    _gradients = ffi.output(gradients, ffi.REAL, "gradients")
    _hessians = ffi.output(hessians, ffi.REAL, "hessians")
    n_local = ffi.size(_local)
    n_values = ffi.size(_values)
    n_gradients = ffi.size(_gradients)
    n_hessians = ffi.size(_hessians)
    ffi.call("ensmap_basis_tabulate", ffi.pointer(basis, "basis"), ffi.integer(n_local), ffi.address(_local), ffi.integer(n_values), ffi.address(_values), ffi.integer(n_gradients), ffi.address(_gradients), ffi.integer(n_hessians), ffi.address(_hessians))


def constraints_create(space: ffi.Handle) -> c_void_p:
    """Starts an empty set of equations on a space, and finishes that space."""
    constraints = c_void_p()
    ffi.call("ensmap_constraints_create", ffi.pointer(space, "space"), byref(constraints))
    return constraints


def constraints_destroy(constraints: ffi.Handle) -> None:
    """Releases a set of equations."""
    ffi.call("ensmap_constraints_destroy", ffi.pointer(constraints, "constraints"))


def constraints_add_local_terms(constraints: ffi.Handle, role: ffi.Choice, equations: ArrayLike | None, elements: ArrayLike, components: ArrayLike | None, weights: ArrayLike | None, local: ArrayLike, derivatives: ArrayLike | None, coordinates: ffi.Choice) -> None:
    """Adds terms that are values or derivatives at local coordinates of elements."""
    _equations = ffi.array(equations, ffi.INDEX, "equations")
    _elements = ffi.array(elements, ffi.INDEX, "elements")
    _components = ffi.array(components, ffi.INDEX, "components")
    _weights = ffi.array(weights, ffi.REAL, "weights")
    _local = ffi.array(local, ffi.REAL, "local")
    _derivatives = ffi.array(derivatives, ffi.INDEX, "derivatives")
    n_terms = ffi.size(_elements, _equations, _components, _weights)
    n_local = ffi.size(_local)
    n_derivatives = ffi.size(_derivatives)
    ffi.require_size(_equations, n_terms, "equations", True)
    ffi.require_size(_elements, n_terms, "elements", False)
    ffi.require_size(_components, n_terms, "components", True)
    ffi.require_size(_weights, n_terms, "weights", True)
    ffi.call("ensmap_constraints_add_local_terms", ffi.pointer(constraints, "constraints"), ffi.choice(enums.Role, role), ffi.integer(n_terms), ffi.address(_equations), ffi.address(_elements), ffi.address(_components), ffi.address(_weights), ffi.integer(n_local), ffi.address(_local), ffi.integer(n_derivatives), ffi.address(_derivatives), ffi.choice(enums.Coordinates, coordinates))


def constraints_add_position_terms(constraints: ffi.Handle, role: ffi.Choice, n_terms: int, equations: ArrayLike | None, components: ArrayLike | None, weights: ArrayLike | None, positions: ArrayLike, derivatives: ArrayLike | None, coordinates: ffi.Choice) -> None:
    """Adds terms that are values or derivatives at global positions, whose elements are found by search."""
    _equations = ffi.array(equations, ffi.INDEX, "equations")
    _components = ffi.array(components, ffi.INDEX, "components")
    _weights = ffi.array(weights, ffi.REAL, "weights")
    _positions = ffi.array(positions, ffi.REAL, "positions")
    _derivatives = ffi.array(derivatives, ffi.INDEX, "derivatives")
    n_positions = ffi.size(_positions)
    n_derivatives = ffi.size(_derivatives)
    ffi.require_size(_equations, n_terms, "equations", True)
    ffi.require_size(_components, n_terms, "components", True)
    ffi.require_size(_weights, n_terms, "weights", True)
    ffi.call("ensmap_constraints_add_position_terms", ffi.pointer(constraints, "constraints"), ffi.choice(enums.Role, role), ffi.integer(n_terms), ffi.address(_equations), ffi.address(_components), ffi.address(_weights), ffi.integer(n_positions), ffi.address(_positions), ffi.integer(n_derivatives), ffi.address(_derivatives), ffi.choice(enums.Coordinates, coordinates))


def constraints_add_element_terms(constraints: ffi.Handle, role: ffi.Choice, equations: ArrayLike | None, elements: ArrayLike, components: ArrayLike | None, weights: ArrayLike | None, functions: ArrayLike) -> None:
    """Adds terms that are single element parameters."""
    _equations = ffi.array(equations, ffi.INDEX, "equations")
    _elements = ffi.array(elements, ffi.INDEX, "elements")
    _components = ffi.array(components, ffi.INDEX, "components")
    _weights = ffi.array(weights, ffi.REAL, "weights")
    _functions = ffi.array(functions, ffi.INDEX, "functions")
    n_terms = ffi.size(_elements, _functions, _equations, _components, _weights)
    ffi.require_size(_equations, n_terms, "equations", True)
    ffi.require_size(_elements, n_terms, "elements", False)
    ffi.require_size(_components, n_terms, "components", True)
    ffi.require_size(_weights, n_terms, "weights", True)
    ffi.require_size(_functions, n_terms, "functions", False)
    ffi.call("ensmap_constraints_add_element_terms", ffi.pointer(constraints, "constraints"), ffi.choice(enums.Role, role), ffi.integer(n_terms), ffi.address(_equations), ffi.address(_elements), ffi.address(_components), ffi.address(_weights), ffi.address(_functions))


def constraints_set_constants(constraints: ffi.Handle, first: int, constants: ArrayLike) -> None:
    """Sets what consecutive constraints equal, which is 0 until then."""
    _constants = ffi.array(constants, ffi.REAL, "constants")
    n_constants = ffi.size(_constants)
    ffi.call("ensmap_constraints_set_constants", ffi.pointer(constraints, "constraints"), ffi.integer(first), ffi.integer(n_constants), ffi.address(_constants))


def constraints_set_name(constraints: ffi.Handle, role: ffi.Choice, equation: int, name: ffi.Text) -> None:
    """Names a parameter or constraint, for messages and for ensmap_map_get_parameter_name()."""
    ffi.call("ensmap_constraints_set_name", ffi.pointer(constraints, "constraints"), ffi.choice(enums.Role, role), ffi.integer(equation), ffi.string(name))


def constraints_get_sizes(constraints: ffi.Handle, *, without: Container[str] = ()) -> tuple[int, int, int]:
    """How many equations of each kind there are."""
    n_parameters = c_int64()
    n_constraints = c_int64()
    n_conditions = c_int64()
    ffi.call("ensmap_constraints_get_sizes", ffi.pointer(constraints, "constraints"), None if "n_parameters" in without else byref(n_parameters), None if "n_constraints" in without else byref(n_constraints), None if "n_conditions" in without else byref(n_conditions))
    return n_parameters.value, n_constraints.value, n_conditions.value


def constraints_set_solve(constraints: ffi.Handle, method: ffi.Choice, underdetermined: ffi.Choice, inconsistent: ffi.Choice, tolerance: float) -> None:
    """Chooses how the equations are solved."""
    ffi.call("ensmap_constraints_set_solve", ffi.pointer(constraints, "constraints"), ffi.choice(enums.Method, method), ffi.choice(enums.Underdetermined, underdetermined), ffi.choice(enums.Inconsistent, inconsistent), c_double(tolerance))


def constraints_add_boundary_value(constraints: ffi.Handle, name: ffi.Text | None, group: ffi.Text | None, components: ArrayLike | None, order: int, value: float, *, without: Container[str] = ()) -> int:
    """Adds the boundary condition u = value, with the normal derivatives up to an order vanishing."""
    _components = ffi.array(components, ffi.INDEX, "components")
    n_components = ffi.size(_components)
    condition = c_int64()
    ffi.call("ensmap_constraints_add_boundary_value", ffi.pointer(constraints, "constraints"), ffi.string(name), ffi.string(group), ffi.integer(n_components), ffi.address(_components), ffi.integer(order), c_double(value), None if "condition" in without else byref(condition))
    return condition.value


def constraints_add_boundary_derivative(constraints: ffi.Handle, name: ffi.Text | None, group: ffi.Text | None, components: ArrayLike | None, value: float, *, without: Container[str] = ()) -> int:
    """Adds the boundary condition ∂u/∂n = value, where n is the outward unit normal."""
    _components = ffi.array(components, ffi.INDEX, "components")
    n_components = ffi.size(_components)
    condition = c_int64()
    ffi.call("ensmap_constraints_add_boundary_derivative", ffi.pointer(constraints, "constraints"), ffi.string(name), ffi.string(group), ffi.integer(n_components), ffi.address(_components), c_double(value), None if "condition" in without else byref(condition))
    return condition.value


def constraints_add_boundary_combination(constraints: ffi.Handle, name: ffi.Text | None, group: ffi.Text | None, weights: ArrayLike, value: float, *, without: Container[str] = ()) -> int:
    """Adds the boundary condition Σ weights[i] u_i = value on a fixed combination of the components."""
    _weights = ffi.array(weights, ffi.REAL, "weights")
    n_weights = ffi.size(_weights)
    condition = c_int64()
    ffi.call("ensmap_constraints_add_boundary_combination", ffi.pointer(constraints, "constraints"), ffi.string(name), ffi.string(group), ffi.integer(n_weights), ffi.address(_weights), c_double(value), None if "condition" in without else byref(condition))
    return condition.value


def constraints_add_sliding_wall(constraints: ffi.Handle, name: ffi.Text | None, group: ffi.Text | None, corner_angle: float) -> None:
    """Adds a sliding wall, u·n = 0, for a field whose leading components are a Cartesian vector."""
    ffi.call("ensmap_constraints_add_sliding_wall", ffi.pointer(constraints, "constraints"), ffi.string(name), ffi.string(group), c_double(corner_angle))


def constraints_get_boundary_points(constraints: ffi.Handle, condition: int, positions: ffi.Array | None = None, normals: ffi.Array | None = None, *, without: Container[str] = ()) -> int:
    """The points at which a boundary condition takes its data: the nodes of each face in turn."""
    _positions = ffi.output(positions, ffi.REAL, "positions")
    _normals = ffi.output(normals, ffi.REAL, "normals")
    capacity = ffi.size(_positions, _normals)
    ffi.require_size(_positions, capacity, "positions", True)
    ffi.require_size(_normals, capacity, "normals", True)
    n_points = c_int64()
    ffi.call("ensmap_constraints_get_boundary_points", ffi.pointer(constraints, "constraints"), ffi.integer(condition), ffi.integer(capacity), ffi.address(_positions), ffi.address(_normals), None if "n_points" in without else byref(n_points))
    return n_points.value


def constraints_set_boundary_values(constraints: ffi.Handle, condition: int, values: ArrayLike) -> None:
    """Gives a boundary condition data in place of its constant. u_c is their least-squares fit within the continuous space, so data never conflict."""
    _values = ffi.array(values, ffi.REAL, "values")
    n_values = ffi.size(_values)
    ffi.call("ensmap_constraints_set_boundary_values", ffi.pointer(constraints, "constraints"), ffi.integer(condition), ffi.integer(n_values), ffi.address(_values))


def constraints_set_boundary_function(constraints: ffi.Handle, condition: int, function: ffi.Callback) -> None:
    """As ensmap_constraints_set_boundary_values(), with a function that is called now."""
    ffi.call("ensmap_constraints_set_boundary_function", ffi.pointer(constraints, "constraints"), ffi.integer(condition), function, None)


def version(*, without: Container[str] = ()) -> tuple[int, int, int]:
    """The version of the library that is running."""
    major = c_int64()
    minor = c_int64()
    patch = c_int64()
    ffi.call("ensmap_version", None if "major" in without else byref(major), None if "minor" in without else byref(minor), None if "patch" in without else byref(patch))
    return major.value, minor.value, patch.value


def context_create() -> c_void_p:
    """Makes a context with index base 0, one thread and the default tolerance."""
    context = c_void_p()
    ffi.call("ensmap_context_create", byref(context))
    return context


def context_destroy(context: ffi.Handle) -> None:
    """Releases a context."""
    ffi.call("ensmap_context_destroy", ffi.pointer(context, "context"))


def context_set_index_base(context: ffi.Handle, base: int) -> None:
    """Chooses whether indices, in arguments and in messages, count from 0 or from 1."""
    ffi.call("ensmap_context_set_index_base", ffi.pointer(context, "context"), ffi.integer(base))


def context_set_threads(context: ffi.Handle, threads: int) -> None:
    """Sets the most threads that one call may use."""
    ffi.call("ensmap_context_set_threads", ffi.pointer(context, "context"), ffi.integer(threads))


def context_set_tolerance(context: ffi.Handle, tolerance: float) -> None:
    """Sets the size below which a scaled equation counts as zero when ranks are decided."""
    ffi.call("ensmap_context_set_tolerance", ffi.pointer(context, "context"), c_double(tolerance))


def context_get_settings(context: ffi.Handle, *, without: Container[str] = ()) -> tuple[int, int, float]:
    """Reads the settings."""
    base = c_int64()
    threads = c_int64()
    tolerance = c_double()
    ffi.call("ensmap_context_get_settings", ffi.pointer(context, "context"), None if "base" in without else byref(base), None if "threads" in without else byref(threads), None if "tolerance" in without else byref(tolerance))
    return base.value, threads.value, tolerance.value


def context_set_log(context: ffi.Handle, log: ffi.Callback | None = None) -> None:
    """Has warnings passed to a function."""
    ffi.call("ensmap_context_set_log", ffi.pointer(context, "context"), log, None)


def context_set_progress(context: ffi.Handle, progress: ffi.Callback | None = None) -> None:
    """Has the progress of long calls passed to a function, which can cancel them."""
    ffi.call("ensmap_context_set_progress", ffi.pointer(context, "context"), progress, None)


def basis_get_conversion(basis: ffi.Handle, target: ffi.Handle, inner_product: ffi.Choice, matrix: ffi.Array, *, without: Container[str] = ()) -> float:
    """The matrix T that turns the parameters of one basis into those of another, u' = T u."""
    _matrix = ffi.output(matrix, ffi.REAL, "matrix")
    n_matrix = ffi.size(_matrix)
    error = c_double()
    ffi.call("ensmap_basis_get_conversion", ffi.pointer(basis, "basis"), ffi.pointer(target, "basis"), ffi.choice(enums.InnerProduct, inner_product), ffi.integer(n_matrix), ffi.address(_matrix), None if "error" in without else byref(error))
    return error.value


def basis_create_dual(basis: ffi.Handle, inner_product: ffi.Choice) -> c_void_p:
    """Makes the dual basis: of the same polynomials, its function i having an inner product of 1 with function i of the given basis and 0 with the others."""
    dual = c_void_p()
    ffi.call("ensmap_basis_create_dual", ffi.pointer(basis, "basis"), ffi.choice(enums.InnerProduct, inner_product), byref(dual))
    return dual


def map_convert(map: ffi.Handle, use: ffi.Text, inner_product: ffi.Choice, *, without: Container[str] = ()) -> tuple[c_void_p, float]:
    """Makes the map from the same ensemble parameters to the element parameters of other bases."""
    converted = c_void_p()
    error = c_double()
    ffi.call("ensmap_map_convert", ffi.pointer(map, "map"), ffi.string(use), ffi.choice(enums.InnerProduct, inner_product), byref(converted), None if "error" in without else byref(error))
    return converted, error.value


def field_convert(field: ffi.Handle, use: ffi.Text, inner_product: ffi.Choice, *, without: Container[str] = ()) -> tuple[c_void_p, float]:
    """Makes the field with the same ensemble parameters on the map that ensmap_map_convert() gives."""
    converted = c_void_p()
    error = c_double()
    ffi.call("ensmap_field_convert", ffi.pointer(field, "field"), ffi.string(use), ffi.choice(enums.InnerProduct, inner_product), byref(converted), None if "error" in without else byref(error))
    return converted, error.value


def ex_create(context: ffi.Handle) -> c_void_p:
    """Makes an empty document."""
    ex = c_void_p()
    ffi.call("ensmap_ex_create", ffi.pointer(context, "context"), byref(ex))
    return ex


def ex_read(context: ffi.Handle, path: ffi.Text) -> c_void_p:
    """Reads a document."""
    ex = c_void_p()
    ffi.call("ensmap_ex_read", ffi.pointer(context, "context"), ffi.string(path), byref(ex))
    return ex


def ex_merge(ex: ffi.Handle, path: ffi.Text) -> None:
    """Adds the content of one more file, which overrides what it repeats."""
    ffi.call("ensmap_ex_merge", ffi.pointer(ex, "ex"), ffi.string(path))


def ex_destroy(ex: ffi.Handle) -> None:
    """Releases a document."""
    ffi.call("ensmap_ex_destroy", ffi.pointer(ex, "ex"))


def ex_get_region_names(ex: ffi.Handle) -> str:
    """The paths of the regions, such as "/" and "/heart"."""
    return ffi.call_for_text("ensmap_ex_get_region_names", ffi.pointer(ex, "ex"))


def ex_select(ex: ffi.Handle, region: ffi.Text | None, dimension: int, coordinates: ffi.Text | None = None) -> None:
    """Chooses what later calls act on."""
    ffi.call("ensmap_ex_select", ffi.pointer(ex, "ex"), ffi.string(region), ffi.integer(dimension), ffi.string(coordinates))


def ex_get_mesh(ex: ffi.Handle) -> c_void_p:
    """The mesh, with its curved geometry and groups."""
    mesh = c_void_p()
    ffi.call("ensmap_ex_get_mesh", ffi.pointer(ex, "ex"), byref(mesh))
    return mesh


def ex_get_field_names(ex: ffi.Handle) -> str:
    """The names of the fields."""
    return ffi.call_for_text("ensmap_ex_get_field_names", ffi.pointer(ex, "ex"))


def ex_get_field_properties(ex: ffi.Handle, name: ffi.Text, *, without: Container[str] = ()) -> tuple[int, int, int, int, float]:
    """How a field is declared."""
    role = c_int32()
    type = c_int32()
    components = c_int64()
    system = c_int32()
    focus = c_double()
    ffi.call("ensmap_ex_get_field_properties", ffi.pointer(ex, "ex"), ffi.string(name), None if "role" in without else byref(role), None if "type" in without else byref(type), None if "components" in without else byref(components), None if "system" in without else byref(system), None if "focus" in without else byref(focus))
    return role.value, type.value, components.value, system.value, focus.value


def ex_get_field(ex: ffi.Handle, name: ffi.Text, component: ffi.Text | None = None) -> c_void_p:
    """A field over the elements, with the file's map."""
    field = c_void_p()
    ffi.call("ensmap_ex_get_field", ffi.pointer(ex, "ex"), ffi.string(name), ffi.string(component), byref(field))
    return field


def audit_create_from_ex(ex: ffi.Handle, name: ffi.Text, of_map: int, order: int) -> c_void_p:
    """Audits a field of a document, or its map, knowing its coordinate system: the values of a curvilinear field are compared as Cartesian positions, and multiples of 2π in u_c are no jump."""
    audit = c_void_p()
    ffi.call("ensmap_audit_create_from_ex", ffi.pointer(ex, "ex"), ffi.string(name), ffi.integer(of_map), ffi.integer(order), byref(audit))
    return audit


def ex_get_group_names(ex: ffi.Handle) -> str:
    """The names of the groups."""
    return ffi.call_for_text("ensmap_ex_get_group_names", ffi.pointer(ex, "ex"))


def ex_get_members(ex: ffi.Handle, set: ffi.Choice, group: ffi.Text | None = None, field: ffi.Text | None = None, identifiers: ffi.Array | None = None, *, without: Container[str] = ()) -> int:
    """The identifiers of nodes, data points or elements, ascending."""
    _identifiers = ffi.output(identifiers, ffi.INDEX, "identifiers")
    capacity = ffi.size(_identifiers)
    n_members = c_int64()
    ffi.call("ensmap_ex_get_members", ffi.pointer(ex, "ex"), ffi.choice(enums.ExSet, set), ffi.string(group), ffi.string(field), ffi.integer(capacity), ffi.address(_identifiers), None if "n_members" in without else byref(n_members))
    return n_members.value


def ex_get_elements(ex: ffi.Handle, field: ffi.Text | None = None, identifiers: ffi.Array | None = None, *, without: Container[str] = ()) -> int:
    """The identifier of each element of the mesh, or of the mesh of one field."""
    _identifiers = ffi.output(identifiers, ffi.INDEX, "identifiers")
    capacity = ffi.size(_identifiers)
    n_elements = c_int64()
    ffi.call("ensmap_ex_get_elements", ffi.pointer(ex, "ex"), ffi.string(field), ffi.integer(capacity), ffi.address(_identifiers), None if "n_elements" in without else byref(n_elements))
    return n_elements.value


def ex_get_values(ex: ffi.Handle, set: ffi.Choice, field: ffi.Text, label: ffi.Text | None, identifiers: ArrayLike, values: ffi.Array) -> None:
    """The numbers that nodes or data points hold for a field."""
    _identifiers = ffi.array(identifiers, ffi.INDEX, "identifiers")
    _values = ffi.output(values, ffi.REAL, "values")
    n_identifiers = ffi.size(_identifiers)
    n_values = ffi.size(_values)
    ffi.call("ensmap_ex_get_values", ffi.pointer(ex, "ex"), ffi.choice(enums.ExSet, set), ffi.string(field), ffi.string(label), ffi.integer(n_identifiers), ffi.address(_identifiers), ffi.integer(n_values), ffi.address(_values))


def ex_get_text(ex: ffi.Handle, set: ffi.Choice, field: ffi.Text, identifier: int) -> str:
    """The text that a node or data point holds for a field, a line for each component."""
    return ffi.call_for_text("ensmap_ex_get_text", ffi.pointer(ex, "ex"), ffi.choice(enums.ExSet, set), ffi.string(field), ffi.integer(identifier))


def ex_add_mesh(ex: ffi.Handle, mesh: ffi.Handle) -> None:
    """Gives a region without elements those of a mesh, with its groups, and its geometry as the field "coordinates"."""
    ffi.call("ensmap_ex_add_mesh", ffi.pointer(ex, "ex"), ffi.pointer(mesh, "mesh"))


def ex_add_field(ex: ffi.Handle, name: ffi.Text, field: ffi.Handle, role: ffi.Choice, system: ffi.Choice, focus: float) -> None:
    """Adds a field, or replaces one, with ν as general linear maps."""
    ffi.call("ensmap_ex_add_field", ffi.pointer(ex, "ex"), ffi.string(name), ffi.pointer(field, "field"), ffi.choice(enums.ExRole, role), ffi.choice(enums.System, system), c_double(focus))


def ex_write(ex: ffi.Handle, path: ffi.Text) -> None:
    """Writes every region as version 3."""
    ffi.call("ensmap_ex_write", ffi.pointer(ex, "ex"), ffi.string(path))


def ex_get_warnings(ex: ffi.Handle) -> str:
    """The warnings from reading and from adding fields, one on each line; empty if there is none."""
    return ffi.call_for_text("ensmap_ex_get_warnings", ffi.pointer(ex, "ex"))


def field_create(map: ffi.Handle, n_columns: int, ensemble: ArrayLike) -> c_void_p:
    """Makes the field u = ν U + u_c."""
    _ensemble = ffi.array(ensemble, ffi.REAL, "ensemble")
    n_ensemble = ffi.size(_ensemble)
    field = c_void_p()
    ffi.call("ensmap_field_create", ffi.pointer(map, "map"), ffi.integer(n_columns), ffi.integer(n_ensemble), ffi.address(_ensemble), byref(field))
    return field


def field_create_basis_function(map: ffi.Handle, parameter: int) -> c_void_p:
    """Makes one ensemble basis function: the field whose element parameters are one column of ν, without u_c."""
    field = c_void_p()
    ffi.call("ensmap_field_create_basis_function", ffi.pointer(map, "map"), ffi.integer(parameter), byref(field))
    return field


def field_destroy(field: ffi.Handle) -> None:
    """Releases a field."""
    ffi.call("ensmap_field_destroy", ffi.pointer(field, "field"))


def field_get_sizes(field: ffi.Handle, *, without: Container[str] = ()) -> tuple[int, int, int, int, int]:
    """The sizes of a field."""
    components = c_int64()
    dimension = c_int64()
    element_dimension = c_int64()
    n_columns = c_int64()
    n_ensemble = c_int64()
    ffi.call("ensmap_field_get_sizes", ffi.pointer(field, "field"), None if "components" in without else byref(components), None if "dimension" in without else byref(dimension), None if "element_dimension" in without else byref(element_dimension), None if "n_columns" in without else byref(n_columns), None if "n_ensemble" in without else byref(n_ensemble))
    return components.value, dimension.value, element_dimension.value, n_columns.value, n_ensemble.value


def field_get_ensemble(field: ffi.Handle, ensemble: ffi.Array) -> None:
    """Copies out U."""
    _ensemble = ffi.output(ensemble, ffi.REAL, "ensemble")
    n_ensemble = ffi.size(_ensemble)
    ffi.call("ensmap_field_get_ensemble", ffi.pointer(field, "field"), ffi.integer(n_ensemble), ffi.address(_ensemble))


def field_get_element_parameters(field: ffi.Handle, element: ffi.Array) -> None:
    """The element parameters u of a field: after a conversion, its control points or monomial coefficients."""
    _element = ffi.output(element, ffi.REAL, "element")
    n_element = ffi.size(_element)
    ffi.call("ensmap_field_get_element_parameters", ffi.pointer(field, "field"), ffi.integer(n_element), ffi.address(_element))


def field_get_map(field: ffi.Handle) -> c_void_p:
    """The map of a field."""
    map = c_void_p()
    ffi.call("ensmap_field_get_map", ffi.pointer(field, "field"), byref(map))
    return map


def field_evaluate(field: ffi.Handle, coordinates: ffi.Choice, elements: ArrayLike, local: ArrayLike, values: ffi.Array | None = None, gradients: ffi.Array | None = None, hessians: ffi.Array | None = None) -> None:
    """Evaluates a field at points given by element and local coordinates: all in one element, or scattered in any order."""
    _elements = ffi.array(elements, ffi.INDEX, "elements")
    _local = ffi.array(local, ffi.REAL, "local")
    _values = ffi.output(values, ffi.REAL, "values")
    _gradients = ffi.output(gradients, ffi.REAL, "gradients")
    _hessians = ffi.output(hessians, ffi.REAL, "hessians")
    n_elements = ffi.size(_elements)
    n_local = ffi.size(_local)
    n_values = ffi.size(_values)
    n_gradients = ffi.size(_gradients)
    n_hessians = ffi.size(_hessians)
    ffi.call("ensmap_field_evaluate", ffi.pointer(field, "field"), ffi.choice(enums.Coordinates, coordinates), ffi.integer(n_elements), ffi.address(_elements), ffi.integer(n_local), ffi.address(_local), ffi.integer(n_values), ffi.address(_values), ffi.integer(n_gradients), ffi.address(_gradients), ffi.integer(n_hessians), ffi.address(_hessians))


def field_evaluate_in_each(field: ffi.Handle, coordinates: ffi.Choice, n_elements: int, elements: ArrayLike | None, local: ArrayLike, values: ffi.Array | None = None, gradients: ffi.Array | None = None, hessians: ffi.Array | None = None) -> None:
    """Evaluates a field at the same local points in each of some elements, as for quadrature."""
    _elements = ffi.array(elements, ffi.INDEX, "elements")
    _local = ffi.array(local, ffi.REAL, "local")
    _values = ffi.output(values, ffi.REAL, "values")
    _gradients = ffi.output(gradients, ffi.REAL, "gradients")
    _hessians = ffi.output(hessians, ffi.REAL, "hessians")
    n_local = ffi.size(_local)
    n_values = ffi.size(_values)
    n_gradients = ffi.size(_gradients)
    n_hessians = ffi.size(_hessians)
    ffi.require_size(_elements, n_elements, "elements", True)
    ffi.call("ensmap_field_evaluate_in_each", ffi.pointer(field, "field"), ffi.choice(enums.Coordinates, coordinates), ffi.integer(n_elements), ffi.address(_elements), ffi.integer(n_local), ffi.address(_local), ffi.integer(n_values), ffi.address(_values), ffi.integer(n_gradients), ffi.address(_gradients), ffi.integer(n_hessians), ffi.address(_hessians))


def field_evaluate_at(field: ffi.Handle, reach: float, positions: ArrayLike, values: ffi.Array | None = None, gradients: ffi.Array | None = None, hessians: ffi.Array | None = None, distances: ffi.Array | None = None) -> int:
    """Evaluates a field and its global derivatives at points in space, whose elements it finds."""
    _positions = ffi.array(positions, ffi.REAL, "positions")
    _values = ffi.output(values, ffi.REAL, "values")
    _gradients = ffi.output(gradients, ffi.REAL, "gradients")
    _hessians = ffi.output(hessians, ffi.REAL, "hessians")
    _distances = ffi.output(distances, ffi.REAL, "distances")
    n_positions = ffi.size(_positions)
    n_values = ffi.size(_values)
    n_gradients = ffi.size(_gradients)
    n_hessians = ffi.size(_hessians)
    n_distances = ffi.size(_distances)
    n_outside = c_int64()
    ffi.call("ensmap_field_evaluate_at", ffi.pointer(field, "field"), c_double(reach), ffi.integer(n_positions), ffi.address(_positions), ffi.integer(n_values), ffi.address(_values), ffi.integer(n_gradients), ffi.address(_gradients), ffi.integer(n_hessians), ffi.address(_hessians), ffi.integer(n_distances), ffi.address(_distances), byref(n_outside))
    return n_outside.value


def field_integrate(field: ffi.Handle, group: ffi.Text | None, gauss: int, integrals: ffi.Array) -> None:
    """Integrates each component of a field over length, area or volume."""
    _integrals = ffi.output(integrals, ffi.REAL, "integrals")
    n_integrals = ffi.size(_integrals)
    ffi.call("ensmap_field_integrate", ffi.pointer(field, "field"), ffi.string(group), ffi.integer(gauss), ffi.integer(n_integrals), ffi.address(_integrals))


def field_write_vtu(field: ffi.Handle, path: ffi.Text, name: ffi.Text | None = None) -> None:
    """Writes a field as a VTK unstructured grid (.vtu) of Lagrange cells of each element's degree."""
    ffi.call("ensmap_field_write_vtu", ffi.pointer(field, "field"), ffi.string(path), ffi.string(name))


def vector_target() -> str:
    """The vector instructions that evaluation uses on this processor, such as "AVX3" (AVX-512) or "AVX2"."""
    return ffi.call_for_text("ensmap_vector_target")


def space_read_fieldml(space: ffi.Handle, path: ffi.Text) -> None:
    """Gives elements the bases that a document's `<use-bases>` name, in place of those they had."""
    ffi.call("ensmap_space_read_fieldml", ffi.pointer(space, "space"), ffi.string(path))


def space_write_fieldml(space: ffi.Handle, path: ffi.Text) -> None:
    """Writes the bases of a space as a document, which defines all those that a reader need not know."""
    ffi.call("ensmap_space_write_fieldml", ffi.pointer(space, "space"), ffi.string(path))


def basis_write_fieldml(basis: ffi.Handle, path: ffi.Text) -> None:
    """Writes a document that gives every element one basis."""
    ffi.call("ensmap_basis_write_fieldml", ffi.pointer(basis, "basis"), ffi.string(path))


def fit_create(map: ffi.Handle) -> c_void_p:
    """Prepares a plain least-squares fit."""
    fit = c_void_p()
    ffi.call("ensmap_fit_create", ffi.pointer(map, "map"), byref(fit))
    return fit


def fit_destroy(fit: ffi.Handle) -> None:
    """Releases a fit."""
    ffi.call("ensmap_fit_destroy", ffi.pointer(fit, "fit"))


def fit_set_smoothing(fit: ffi.Handle, first: float, second: float, coordinates: ffi.Choice) -> None:
    """Sets the weights of the Sobolev smoothing."""
    ffi.call("ensmap_fit_set_smoothing", ffi.pointer(fit, "fit"), c_double(first), c_double(second), ffi.choice(enums.Coordinates, coordinates))


def fit_set_cross_validation(fit: ffi.Handle, folds: int) -> None:
    """Has the factor `smoothing`, otherwise 1, chosen to predict best the points that are left out in turn."""
    ffi.call("ensmap_fit_set_cross_validation", ffi.pointer(fit, "fit"), ffi.integer(folds))


def fit_set_reach(fit: ffi.Handle, reach: float) -> None:
    """Lets ensmap_fit_solve_values() take a point near the mesh as the nearest point of the mesh."""
    ffi.call("ensmap_fit_set_reach", ffi.pointer(fit, "fit"), c_double(reach))


def fit_solve_values(fit: ffi.Handle, positions: ArrayLike, values: ArrayLike, weights: ArrayLike | None = None, residuals: ffi.Array | None = None) -> c_void_p:
    """Fits a field to values at points in space."""
    _positions = ffi.array(positions, ffi.REAL, "positions")
    _values = ffi.array(values, ffi.REAL, "values")
    _weights = ffi.array(weights, ffi.REAL, "weights")
    _residuals = ffi.output(residuals, ffi.REAL, "residuals")
    n_positions = ffi.size(_positions)
    n_values = ffi.size(_values)
    n_weights = ffi.size(_weights)
    n_residuals = ffi.size(_residuals)
    field = c_void_p()
    ffi.call("ensmap_fit_solve_values", ffi.pointer(fit, "fit"), ffi.integer(n_positions), ffi.address(_positions), ffi.integer(n_values), ffi.address(_values), ffi.integer(n_weights), ffi.address(_weights), ffi.integer(n_residuals), ffi.address(_residuals), byref(field))
    return field


def fit_solve_local_values(fit: ffi.Handle, elements: ArrayLike, local: ArrayLike, values: ArrayLike, weights: ArrayLike | None = None, residuals: ffi.Array | None = None) -> c_void_p:
    """Fits a field to values at points given by element and local coordinates."""
    _elements = ffi.array(elements, ffi.INDEX, "elements")
    _local = ffi.array(local, ffi.REAL, "local")
    _values = ffi.array(values, ffi.REAL, "values")
    _weights = ffi.array(weights, ffi.REAL, "weights")
    _residuals = ffi.output(residuals, ffi.REAL, "residuals")
    n_elements = ffi.size(_elements)
    n_local = ffi.size(_local)
    n_values = ffi.size(_values)
    n_weights = ffi.size(_weights)
    n_residuals = ffi.size(_residuals)
    field = c_void_p()
    ffi.call("ensmap_fit_solve_local_values", ffi.pointer(fit, "fit"), ffi.integer(n_elements), ffi.address(_elements), ffi.integer(n_local), ffi.address(_local), ffi.integer(n_values), ffi.address(_values), ffi.integer(n_weights), ffi.address(_weights), ffi.integer(n_residuals), ffi.address(_residuals), byref(field))
    return field


def fit_solve_cloud(fit: ffi.Handle, start: ffi.Handle | None, positions: ArrayLike, weights: ArrayLike | None, max_iterations: int, tolerance: float, residuals: ffi.Array | None = None) -> c_void_p:
    """Fits a curve or surface to a cloud of points."""
    _positions = ffi.array(positions, ffi.REAL, "positions")
    _weights = ffi.array(weights, ffi.REAL, "weights")
    _residuals = ffi.output(residuals, ffi.REAL, "residuals")
    n_positions = ffi.size(_positions)
    n_weights = ffi.size(_weights)
    n_residuals = ffi.size(_residuals)
    field = c_void_p()
    ffi.call("ensmap_fit_solve_cloud", ffi.pointer(fit, "fit"), ffi.pointer(start, "field"), ffi.integer(n_positions), ffi.address(_positions), ffi.integer(n_weights), ffi.address(_weights), ffi.integer(max_iterations), c_double(tolerance), ffi.integer(n_residuals), ffi.address(_residuals), byref(field))
    return field


def fit_get_figure(fit: ffi.Handle, name: ffi.Text) -> float:
    """One figure of the last fit that succeeded."""
    value = c_double()
    ffi.call("ensmap_fit_get_figure", ffi.pointer(fit, "fit"), ffi.string(name), byref(value))
    return value.value


def form_create(context: ffi.Handle) -> c_void_p:
    """Makes a form without terms."""
    form = c_void_p()
    ffi.call("ensmap_form_create", ffi.pointer(context, "context"), byref(form))
    return form


def form_destroy(form: ffi.Handle) -> None:
    """Releases a form."""
    ffi.call("ensmap_form_destroy", ffi.pointer(form, "form"))


def form_add_constant(form: ffi.Handle, integral: ffi.Choice, group: ffi.Text | None, values: ArrayLike) -> None:
    """Adds a term with a constant coefficient."""
    _values = ffi.array(values, ffi.REAL, "values")
    n_values = ffi.size(_values)
    ffi.call("ensmap_form_add_constant", ffi.pointer(form, "form"), ffi.choice(enums.Integral, integral), ffi.string(group), ffi.integer(n_values), ffi.address(_values))


def form_add_function(form: ffi.Handle, integral: ffi.Choice, group: ffi.Text | None, width: int, function: ffi.Callback) -> None:
    """Adds a term whose coefficient is a function of position."""
    ffi.call("ensmap_form_add_function", ffi.pointer(form, "form"), ffi.choice(enums.Integral, integral), ffi.string(group), ffi.integer(width), function, None)


def form_set_quadrature(form: ffi.Handle, gauss: int) -> None:
    """Sets the Gauss rule."""
    ffi.call("ensmap_form_set_quadrature", ffi.pointer(form, "form"), ffi.integer(gauss))


def form_integrate(form: ffi.Handle, space: ffi.Handle, first: int, n_elements: int, matrices: ffi.Array | None = None, loads: ffi.Array | None = None) -> None:
    """Computes the matrices and loads of a run of elements."""
    _matrices = ffi.output(matrices, ffi.REAL, "matrices")
    _loads = ffi.output(loads, ffi.REAL, "loads")
    n_matrices = ffi.size(_matrices)
    n_loads = ffi.size(_loads)
    ffi.call("ensmap_form_integrate", ffi.pointer(form, "form"), ffi.pointer(space, "space"), ffi.integer(first), ffi.integer(n_elements), ffi.integer(n_matrices), ffi.address(_matrices), ffi.integer(n_loads), ffi.address(_loads))


def form_assemble(form: ffi.Handle, assembler: ffi.Handle, values: ffi.Array | None = None, load: ffi.Array | None = None) -> None:
    """Adds the form to A and F, as ensmap_assembler_add_elements() would for every element."""
    _values = ffi.output(values, ffi.REAL, "values")
    _load = ffi.output(load, ffi.REAL, "load")
    n_entries = ffi.size(_values)
    n_ensemble = ffi.size(_load)
    ffi.call("ensmap_form_assemble", ffi.pointer(form, "form"), ffi.pointer(assembler, "assembler"), ffi.integer(n_entries), ffi.address(_values), ffi.integer(n_ensemble), ffi.address(_load))


def form_multiply(form: ffi.Handle, map: ffi.Handle, x: ArrayLike, product: ffi.Array) -> None:
    """Computes A x without storing any matrix."""
    _x = ffi.array(x, ffi.REAL, "x")
    _product = ffi.output(product, ffi.REAL, "product")
    n_ensemble = ffi.size(_x, _product)
    ffi.require_size(_x, n_ensemble, "x", False)
    ffi.require_size(_product, n_ensemble, "product", False)
    ffi.call("ensmap_form_multiply", ffi.pointer(form, "form"), ffi.pointer(map, "map"), ffi.integer(n_ensemble), ffi.address(_x), ffi.address(_product))


def form_solve(form: ffi.Handle, map: ffi.Handle) -> c_void_p:
    """Solves A U = F by sparse Cholesky factorisation."""
    field = c_void_p()
    ffi.call("ensmap_form_solve", ffi.pointer(form, "form"), ffi.pointer(map, "map"), byref(field))
    return field


def field_measure_error(field: ffi.Handle, exact: ffi.Callback | None = None, gradient: ffi.Callback | None = None, *, without: Container[str] = ()) -> tuple[float, float, float]:
    """Measures how far a field is from a function, over all components."""
    l2 = c_double()
    h1 = c_double()
    largest = c_double()
    ffi.call("ensmap_field_measure_error", ffi.pointer(field, "field"), exact, gradient, None, None if "l2" in without else byref(l2), None if "h1" in without else byref(h1), None if "largest" in without else byref(largest))
    return l2.value, h1.value, largest.value


def mesh_evaluate(mesh: ffi.Handle, elements: ArrayLike, local: ArrayLike, positions: ffi.Array | None = None, jacobians: ffi.Array | None = None, metrics: ffi.Array | None = None, densities: ffi.Array | None = None) -> None:
    """Evaluates the geometry of a mesh, with n local and d global coordinates, at points of elements."""
    _elements = ffi.array(elements, ffi.INDEX, "elements")
    _local = ffi.array(local, ffi.REAL, "local")
    _positions = ffi.output(positions, ffi.REAL, "positions")
    _jacobians = ffi.output(jacobians, ffi.REAL, "jacobians")
    _metrics = ffi.output(metrics, ffi.REAL, "metrics")
    _densities = ffi.output(densities, ffi.REAL, "densities")
    n_elements = ffi.size(_elements)
    n_local = ffi.size(_local)
    n_positions = ffi.size(_positions)
    n_jacobians = ffi.size(_jacobians)
    n_metrics = ffi.size(_metrics)
    n_densities = ffi.size(_densities)
    ffi.call("ensmap_mesh_evaluate", ffi.pointer(mesh, "mesh"), ffi.integer(n_elements), ffi.address(_elements), ffi.integer(n_local), ffi.address(_local), ffi.integer(n_positions), ffi.address(_positions), ffi.integer(n_jacobians), ffi.address(_jacobians), ffi.integer(n_metrics), ffi.address(_metrics), ffi.integer(n_densities), ffi.address(_densities))


def mesh_measure(mesh: ffi.Handle, group: ffi.Text | None, gauss: int) -> float:
    """The length, area or volume of a mesh or of a group."""
    measure = c_double()
    ffi.call("ensmap_mesh_measure", ffi.pointer(mesh, "mesh"), ffi.string(group), ffi.integer(gauss), byref(measure))
    return measure.value


def mesh_find_points(mesh: ffi.Handle, positions: ArrayLike, elements: ffi.Array, local: ffi.Array, distances: ffi.Array | None = None, *, without: Container[str] = ()) -> int:
    """Finds the element and local coordinates of points."""
    _positions = ffi.array(positions, ffi.REAL, "positions")
    _elements = ffi.output(elements, ffi.INDEX, "elements")
    _local = ffi.output(local, ffi.REAL, "local")
    _distances = ffi.output(distances, ffi.REAL, "distances")
    n_positions = ffi.size(_positions)
    n_elements = ffi.size(_elements)
    n_local = ffi.size(_local)
    n_distances = ffi.size(_distances)
    n_outside = c_int64()
    ffi.call("ensmap_mesh_find_points", ffi.pointer(mesh, "mesh"), ffi.integer(n_positions), ffi.address(_positions), ffi.integer(n_elements), ffi.address(_elements), ffi.integer(n_local), ffi.address(_local), ffi.integer(n_distances), ffi.address(_distances), None if "n_outside" in without else byref(n_outside))
    return n_outside.value


def mesh_find_nearest(mesh: ffi.Handle, group: ffi.Text | None, guessed: int, positions: ArrayLike, elements: ffi.Array, local: ffi.Array, distances: ffi.Array | None = None) -> None:
    """Finds the point of a mesh, of its boundary or of a group that is nearest to each of some points."""
    _positions = ffi.array(positions, ffi.REAL, "positions")
    _elements = ffi.output(elements, ffi.INDEX, "elements")
    _local = ffi.output(local, ffi.REAL, "local")
    _distances = ffi.output(distances, ffi.REAL, "distances")
    n_positions = ffi.size(_positions)
    n_elements = ffi.size(_elements)
    n_local = ffi.size(_local)
    n_distances = ffi.size(_distances)
    ffi.call("ensmap_mesh_find_nearest", ffi.pointer(mesh, "mesh"), ffi.string(group), ffi.integer(guessed), ffi.integer(n_positions), ffi.address(_positions), ffi.integer(n_elements), ffi.address(_elements), ffi.integer(n_local), ffi.address(_local), ffi.integer(n_distances), ffi.address(_distances))


def map_create(space: ffi.Handle, constraints: ffi.Handle | None = None) -> c_void_p:
    """Generates the map of a space, and finishes that space."""
    map = c_void_p()
    ffi.call("ensmap_map_create", ffi.pointer(space, "space"), ffi.pointer(constraints, "constraints"), byref(map))
    return map


def map_create_from_rows(context: ffi.Handle, n_unknowns: int, starts: ArrayLike, unknowns: ArrayLike, coefficients: ArrayLike, constants: ArrayLike | None = None) -> c_void_p:
    """Generates a map without a mesh, from sparse constraint rows A u = c on the caller's own unknowns."""
    _starts = ffi.array(starts, ffi.INDEX, "starts")
    _unknowns = ffi.array(unknowns, ffi.INDEX, "unknowns")
    _coefficients = ffi.array(coefficients, ffi.REAL, "coefficients")
    _constants = ffi.array(constants, ffi.REAL, "constants")
    n_constraints = ffi.size(_starts, _constants) - 1
    n_entries = ffi.size(_unknowns, _coefficients)
    ffi.require_size(_starts, n_constraints + 1, "starts", False)
    ffi.require_size(_unknowns, n_entries, "unknowns", False)
    ffi.require_size(_coefficients, n_entries, "coefficients", False)
    ffi.require_size(_constants, n_constraints, "constants", True)
    map = c_void_p()
    ffi.call("ensmap_map_create_from_rows", ffi.pointer(context, "context"), ffi.integer(n_unknowns), ffi.integer(n_constraints), ffi.address(_starts), ffi.integer(n_entries), ffi.address(_unknowns), ffi.address(_coefficients), ffi.address(_constants), byref(map))
    return map


def map_create_from_matrix(space: ffi.Handle, n_ensemble: int, starts: ArrayLike, columns: ArrayLike, values: ArrayLike, offset: ArrayLike | None = None) -> c_void_p:
    """Takes a map that was made elsewhere, as it is, so that it can be audited or used."""
    _starts = ffi.array(starts, ffi.INDEX, "starts")
    _columns = ffi.array(columns, ffi.INDEX, "columns")
    _values = ffi.array(values, ffi.REAL, "values")
    _offset = ffi.array(offset, ffi.REAL, "offset")
    n_element = ffi.size(_starts, _offset) - 1
    n_entries = ffi.size(_columns, _values)
    ffi.require_size(_starts, n_element + 1, "starts", False)
    ffi.require_size(_columns, n_entries, "columns", False)
    ffi.require_size(_values, n_entries, "values", False)
    ffi.require_size(_offset, n_element, "offset", True)
    map = c_void_p()
    ffi.call("ensmap_map_create_from_matrix", ffi.pointer(space, "space"), ffi.integer(n_ensemble), ffi.integer(n_element), ffi.address(_starts), ffi.integer(n_entries), ffi.address(_columns), ffi.address(_values), ffi.address(_offset), byref(map))
    return map


def map_destroy(map: ffi.Handle) -> None:
    """Releases a map."""
    ffi.call("ensmap_map_destroy", ffi.pointer(map, "map"))


def map_get_sizes(map: ffi.Handle, *, without: Container[str] = ()) -> tuple[int, int, int]:
    """The sizes of ν."""
    n_element = c_int64()
    n_ensemble = c_int64()
    n_entries = c_int64()
    ffi.call("ensmap_map_get_sizes", ffi.pointer(map, "map"), None if "n_element" in without else byref(n_element), None if "n_ensemble" in without else byref(n_ensemble), None if "n_entries" in without else byref(n_entries))
    return n_element.value, n_ensemble.value, n_entries.value


def map_apply(map: ffi.Handle, ensemble: ArrayLike, element: ffi.Array) -> None:
    """Computes every element parameter from the ensemble parameters: u = ν U + u_c."""
    _ensemble = ffi.array(ensemble, ffi.REAL, "ensemble")
    _element = ffi.output(element, ffi.REAL, "element")
    n_ensemble = ffi.size(_ensemble)
    n_element = ffi.size(_element)
    ffi.call("ensmap_map_apply", ffi.pointer(map, "map"), ffi.integer(n_ensemble), ffi.address(_ensemble), ffi.integer(n_element), ffi.address(_element))


def map_apply_linear(map: ffi.Handle, ensemble: ArrayLike, element: ffi.Array) -> None:
    """Computes u = ν U, without the constant term: the map of an increment."""
    _ensemble = ffi.array(ensemble, ffi.REAL, "ensemble")
    _element = ffi.output(element, ffi.REAL, "element")
    n_ensemble = ffi.size(_ensemble)
    n_element = ffi.size(_element)
    ffi.call("ensmap_map_apply_linear", ffi.pointer(map, "map"), ffi.integer(n_ensemble), ffi.address(_ensemble), ffi.integer(n_element), ffi.address(_element))


def map_apply_transpose(map: ffi.Handle, element: ArrayLike, ensemble: ffi.Array) -> None:
    """Gathers element loads into ensemble loads: F = νᵀ f."""
    _element = ffi.array(element, ffi.REAL, "element")
    _ensemble = ffi.output(ensemble, ffi.REAL, "ensemble")
    n_element = ffi.size(_element)
    n_ensemble = ffi.size(_ensemble)
    ffi.call("ensmap_map_apply_transpose", ffi.pointer(map, "map"), ffi.integer(n_element), ffi.address(_element), ffi.integer(n_ensemble), ffi.address(_ensemble))


def map_get_offset(map: ffi.Handle, offset: ffi.Array) -> None:
    """Copies out the constant term u_c."""
    _offset = ffi.output(offset, ffi.REAL, "offset")
    n_element = ffi.size(_offset)
    ffi.call("ensmap_map_get_offset", ffi.pointer(map, "map"), ffi.integer(n_element), ffi.address(_offset))


def map_export(map: ffi.Handle, layout: ffi.Choice, rows: ffi.Array, columns: ffi.Array, values: ffi.Array) -> None:
    """Copies out ν, sorted by row and then column (for CSC, by column and then row)."""
    _rows = ffi.output(rows, ffi.INDEX, "rows")
    _columns = ffi.output(columns, ffi.INDEX, "columns")
    _values = ffi.output(values, ffi.REAL, "values")
    n_rows = ffi.size(_rows)
    n_columns = ffi.size(_columns)
    n_values = ffi.size(_values)
    ffi.call("ensmap_map_export", ffi.pointer(map, "map"), ffi.choice(enums.Layout, layout), ffi.integer(n_rows), ffi.address(_rows), ffi.integer(n_columns), ffi.address(_columns), ffi.integer(n_values), ffi.address(_values))


def map_export32(map: ffi.Handle, layout: ffi.Choice, rows: ffi.Array, columns: ffi.Array, values: ffi.Array) -> None:
    """As ensmap_map_export(), with 32-bit indices."""
    _rows = ffi.output(rows, ffi.INDEX32, "rows")
    _columns = ffi.output(columns, ffi.INDEX32, "columns")
    _values = ffi.output(values, ffi.REAL, "values")
    n_rows = ffi.size(_rows)
    n_columns = ffi.size(_columns)
    n_values = ffi.size(_values)
    ffi.call("ensmap_map_export32", ffi.pointer(map, "map"), ffi.choice(enums.Layout, layout), ffi.integer(n_rows), ffi.address(_rows), ffi.integer(n_columns), ffi.address(_columns), ffi.integer(n_values), ffi.address(_values))


def map_get_max_block(map: ffi.Handle, *, without: Container[str] = ()) -> tuple[int, int]:
    """The largest sizes that ensmap_map_get_block() gives for any element."""
    n_rows = c_int64()
    n_columns = c_int64()
    ffi.call("ensmap_map_get_max_block", ffi.pointer(map, "map"), None if "n_rows" in without else byref(n_rows), None if "n_columns" in without else byref(n_columns))
    return n_rows.value, n_columns.value


def map_get_block(map: ffi.Handle, element: int, columns: ffi.Array | None = None, matrix: ffi.Array | None = None, offset: ffi.Array | None = None, *, without: Container[str] = ()) -> tuple[int, int]:
    """One element's part of the map, for an assembly loop: u[i] = Σ_j matrix[i * n_columns + j] U[columns[j]] + offset[i]."""
    _columns = ffi.output(columns, ffi.INDEX, "columns")
    _matrix = ffi.output(matrix, ffi.REAL, "matrix")
    _offset = ffi.output(offset, ffi.REAL, "offset")
    columns_capacity = ffi.size(_columns)
    matrix_capacity = ffi.size(_matrix)
    offset_capacity = ffi.size(_offset)
    n_rows = c_int64()
    n_columns = c_int64()
    ffi.call("ensmap_map_get_block", ffi.pointer(map, "map"), ffi.integer(element), ffi.integer(columns_capacity), ffi.address(_columns), ffi.integer(matrix_capacity), ffi.address(_matrix), ffi.integer(offset_capacity), ffi.address(_offset), None if "n_rows" in without else byref(n_rows), None if "n_columns" in without else byref(n_columns))
    return n_rows.value, n_columns.value


def map_get_support(map: ffi.Handle, parameter: int, elements: ffi.Array | None = None, *, without: Container[str] = ()) -> int:
    """The support of an ensemble basis function: the elements in which it is not zero."""
    _elements = ffi.output(elements, ffi.INDEX, "elements")
    capacity = ffi.size(_elements)
    n_elements = c_int64()
    ffi.call("ensmap_map_get_support", ffi.pointer(map, "map"), ffi.integer(parameter), ffi.integer(capacity), ffi.address(_elements), None if "n_elements" in without else byref(n_elements))
    return n_elements.value


def map_get_free_unknowns(map: ffi.Handle, unknowns: ffi.Array) -> None:
    """For a map from ensmap_map_create_from_rows(), which unknown each ensemble parameter is."""
    _unknowns = ffi.output(unknowns, ffi.INDEX, "unknowns")
    n_ensemble = ffi.size(_unknowns)
    ffi.call("ensmap_map_get_free_unknowns", ffi.pointer(map, "map"), ffi.integer(n_ensemble), ffi.address(_unknowns))


def map_get_parameter_name(map: ffi.Handle, parameter: int) -> str:
    """The name that the caller gave an ensemble parameter; empty if there is none."""
    return ffi.call_for_text("ensmap_map_get_parameter_name", ffi.pointer(map, "map"), ffi.integer(parameter))


def map_get_space(map: ffi.Handle) -> c_void_p:
    """The space of a map."""
    space = c_void_p()
    ffi.call("ensmap_map_get_space", ffi.pointer(map, "map"), byref(space))
    return space


def map_get_figure(map: ffi.Handle, name: ffi.Text) -> float:
    """One figure of the map's report."""
    value = c_double()
    ffi.call("ensmap_map_get_figure", ffi.pointer(map, "map"), ffi.string(name), byref(value))
    return value.value


def map_get_warnings(map: ffi.Handle) -> str:
    """The warnings of the map and its mesh, one on each line; empty if there is none."""
    return ffi.call_for_text("ensmap_map_get_warnings", ffi.pointer(map, "map"))


def map_read_rows(context: ffi.Handle, matrix_path: ffi.Text, constants_path: ffi.Text | None = None) -> c_void_p:
    """As ensmap_map_create_from_rows(), with the constraints A u = c taken from files."""
    map = c_void_p()
    ffi.call("ensmap_map_read_rows", ffi.pointer(context, "context"), ffi.string(matrix_path), ffi.string(constants_path), byref(map))
    return map


def map_read_matrix(space: ffi.Handle, matrix_path: ffi.Text, offset_path: ffi.Text | None = None) -> c_void_p:
    """As ensmap_map_create_from_matrix(), with ν and u_c taken from files."""
    map = c_void_p()
    ffi.call("ensmap_map_read_matrix", ffi.pointer(space, "space"), ffi.string(matrix_path), ffi.string(offset_path), byref(map))
    return map


def map_write_matrix(map: ffi.Handle, matrix_path: ffi.Text | None = None, offset_path: ffi.Text | None = None) -> None:
    """Writes ν as `coordinate real general`, and u_c as an `array`."""
    ffi.call("ensmap_map_write_matrix", ffi.pointer(map, "map"), ffi.string(matrix_path), ffi.string(offset_path))


def array_write(context: ffi.Handle, path: ffi.Text, n_columns: int, values: ArrayLike) -> None:
    """Writes a vector or a dense matrix as an `array`."""
    _values = ffi.array(values, ffi.REAL, "values")
    n_values = ffi.size(_values)
    ffi.call("ensmap_array_write", ffi.pointer(context, "context"), ffi.string(path), ffi.integer(n_columns), ffi.integer(n_values), ffi.address(_values))


def mesh_create(context: ffi.Handle, dimension: int, n_vertices: int, coordinates: ArrayLike | None = None) -> c_void_p:
    """Starts a mesh from its vertices."""
    _coordinates = ffi.array(coordinates, ffi.REAL, "coordinates")
    ffi.require_size(_coordinates, dimension * n_vertices, "coordinates", True)
    mesh = c_void_p()
    ffi.call("ensmap_mesh_create", ffi.pointer(context, "context"), ffi.integer(dimension), ffi.integer(n_vertices), ffi.address(_coordinates), byref(mesh))
    return mesh


def mesh_create_grid(context: ffi.Handle, cells: ArrayLike, low: ArrayLike | None = None, high: ArrayLike | None = None) -> c_void_p:
    """Starts a mesh as a box of equal lines, quadrilaterals or hexahedra, numbered with x fastest."""
    _cells = ffi.array(cells, ffi.INDEX, "cells")
    _low = ffi.array(low, ffi.REAL, "low")
    _high = ffi.array(high, ffi.REAL, "high")
    dimension = ffi.size(_cells, _low, _high)
    ffi.require_size(_cells, dimension, "cells", False)
    ffi.require_size(_low, dimension, "low", True)
    ffi.require_size(_high, dimension, "high", True)
    mesh = c_void_p()
    ffi.call("ensmap_mesh_create_grid", ffi.pointer(context, "context"), ffi.integer(dimension), ffi.address(_cells), ffi.address(_low), ffi.address(_high), byref(mesh))
    return mesh


def mesh_destroy(mesh: ffi.Handle) -> None:
    """Releases a mesh."""
    ffi.call("ensmap_mesh_destroy", ffi.pointer(mesh, "mesh"))


def mesh_add_elements(mesh: ffi.Handle, shape: ffi.Choice, vertices: ArrayLike) -> None:
    """Appends elements of one shape, in any orientation."""
    _vertices = ffi.array(vertices, ffi.INDEX, "vertices")
    n_indices = ffi.size(_vertices)
    ffi.call("ensmap_mesh_add_elements", ffi.pointer(mesh, "mesh"), ffi.choice(enums.Shape, shape), ffi.integer(n_indices), ffi.address(_vertices))


def mesh_add_element_group(mesh: ffi.Handle, name: ffi.Text, elements: ArrayLike) -> None:
    """Adds elements to a group, which is made if it is new."""
    _elements = ffi.array(elements, ffi.INDEX, "elements")
    n_elements = ffi.size(_elements)
    ffi.call("ensmap_mesh_add_element_group", ffi.pointer(mesh, "mesh"), ffi.string(name), ffi.integer(n_elements), ffi.address(_elements))


def mesh_add_face_group(mesh: ffi.Handle, name: ffi.Text, faces: ArrayLike) -> None:
    """Adds faces to a group, which is made if it is new."""
    _faces = ffi.array(faces, ffi.INDEX, "faces")
    n_indices = ffi.size(_faces)
    ffi.call("ensmap_mesh_add_face_group", ffi.pointer(mesh, "mesh"), ffi.string(name), ffi.integer(n_indices), ffi.address(_faces))


def mesh_add_face_group_by_vertices(mesh: ffi.Handle, name: ffi.Text, n_corners: int, vertices: ArrayLike) -> None:
    """Adds faces, given by their vertices in any order, to a group, which is made if it is new."""
    _vertices = ffi.array(vertices, ffi.INDEX, "vertices")
    n_indices = ffi.size(_vertices)
    ffi.call("ensmap_mesh_add_face_group_by_vertices", ffi.pointer(mesh, "mesh"), ffi.string(name), ffi.integer(n_corners), ffi.integer(n_indices), ffi.address(_vertices))


def mesh_set_join(mesh: ffi.Handle, join: ffi.Choice) -> None:
    """Chooses which elements meet."""
    ffi.call("ensmap_mesh_set_join", ffi.pointer(mesh, "mesh"), ffi.choice(enums.Join, join))


def mesh_add_periodicity(mesh: ffi.Handle, translation: ArrayLike | None, rotation: ArrayLike | None, is_vector: int) -> None:
    """Joins the unshared faces that the motion x' = R x + t carries onto each other, whether they match or hang."""
    _translation = ffi.array(translation, ffi.REAL, "translation")
    _rotation = ffi.array(rotation, ffi.REAL, "rotation")
    n_translation = ffi.size(_translation)
    n_rotation = ffi.size(_rotation)
    ffi.call("ensmap_mesh_add_periodicity", ffi.pointer(mesh, "mesh"), ffi.integer(n_translation), ffi.address(_translation), ffi.integer(n_rotation), ffi.address(_rotation), ffi.integer(is_vector))


def mesh_add_interfaces(mesh: ffi.Handle, faces: ArrayLike, maps: ArrayLike | None = None) -> None:
    """Joins pairs of faces a and b with no search and no need of coordinates."""
    _faces = ffi.array(faces, ffi.INDEX, "faces")
    _maps = ffi.array(maps, ffi.REAL, "maps")
    n_indices = ffi.size(_faces)
    n_maps = ffi.size(_maps)
    ffi.call("ensmap_mesh_add_interfaces", ffi.pointer(mesh, "mesh"), ffi.integer(n_indices), ffi.address(_faces), ffi.integer(n_maps), ffi.address(_maps))


def mesh_set_geometry(mesh: ffi.Handle, basis: ffi.Handle, elements: ArrayLike, coefficients: ArrayLike) -> None:
    """Curves some elements, by giving their coordinates in any basis."""
    _elements = ffi.array(elements, ffi.INDEX, "elements")
    _coefficients = ffi.array(coefficients, ffi.REAL, "coefficients")
    n_elements = ffi.size(_elements)
    n_coefficients = ffi.size(_coefficients)
    ffi.call("ensmap_mesh_set_geometry", ffi.pointer(mesh, "mesh"), ffi.pointer(basis, "basis"), ffi.integer(n_elements), ffi.address(_elements), ffi.integer(n_coefficients), ffi.address(_coefficients))


def mesh_set_coordinate_system(mesh: ffi.Handle, system: ffi.Choice, focus: float) -> None:
    """Says what the coordinates of vertices and curved elements mean."""
    ffi.call("ensmap_mesh_set_coordinate_system", ffi.pointer(mesh, "mesh"), ffi.choice(enums.System, system), c_double(focus))


def mesh_finish(mesh: ffi.Handle) -> None:
    """Finishes a mesh: finds how its elements meet."""
    ffi.call("ensmap_mesh_finish", ffi.pointer(mesh, "mesh"))


def mesh_get_sizes(mesh: ffi.Handle, *, without: Container[str] = ()) -> tuple[int, int, int, int, int]:
    """The sizes of a mesh."""
    dimension = c_int64()
    element_dimension = c_int64()
    n_vertices = c_int64()
    n_elements = c_int64()
    n_indices = c_int64()
    ffi.call("ensmap_mesh_get_sizes", ffi.pointer(mesh, "mesh"), None if "dimension" in without else byref(dimension), None if "element_dimension" in without else byref(element_dimension), None if "n_vertices" in without else byref(n_vertices), None if "n_elements" in without else byref(n_elements), None if "n_indices" in without else byref(n_indices))
    return dimension.value, element_dimension.value, n_vertices.value, n_elements.value, n_indices.value


def mesh_get_vertices(mesh: ffi.Handle, coordinates: ffi.Array) -> None:
    """The coordinates of the vertices, in the mesh's coordinate system."""
    _coordinates = ffi.output(coordinates, ffi.REAL, "coordinates")
    n_coordinates = ffi.size(_coordinates)
    ffi.call("ensmap_mesh_get_vertices", ffi.pointer(mesh, "mesh"), ffi.integer(n_coordinates), ffi.address(_coordinates))


def mesh_get_elements(mesh: ffi.Handle, shapes: ffi.Array | None = None, vertices: ffi.Array | None = None) -> None:
    """The elements."""
    _shapes = ffi.output(shapes, ffi.INDEX, "shapes")
    _vertices = ffi.output(vertices, ffi.INDEX, "vertices")
    n_elements = ffi.size(_shapes)
    n_indices = ffi.size(_vertices)
    ffi.call("ensmap_mesh_get_elements", ffi.pointer(mesh, "mesh"), ffi.integer(n_elements), ffi.address(_shapes), ffi.integer(n_indices), ffi.address(_vertices))


def mesh_get_coordinate_system(mesh: ffi.Handle, *, without: Container[str] = ()) -> tuple[int, float]:
    """What the coordinates mean."""
    system = c_int32()
    focus = c_double()
    ffi.call("ensmap_mesh_get_coordinate_system", ffi.pointer(mesh, "mesh"), None if "system" in without else byref(system), None if "focus" in without else byref(focus))
    return system.value, focus.value


def mesh_get_group_names(mesh: ffi.Handle) -> str:
    """The names of the groups, one on each line, in the order in which they were made."""
    return ffi.call_for_text("ensmap_mesh_get_group_names", ffi.pointer(mesh, "mesh"))


def mesh_get_group(mesh: ffi.Handle, name: ffi.Text, members: ffi.Array | None = None, *, without: Container[str] = ()) -> tuple[int, int]:
    """The members of a group, ascending."""
    _members = ffi.output(members, ffi.INDEX, "members")
    capacity = ffi.size(_members)
    n_indices = c_int64()
    of_faces = c_int64()
    ffi.call("ensmap_mesh_get_group", ffi.pointer(mesh, "mesh"), ffi.string(name), ffi.integer(capacity), ffi.address(_members), None if "n_indices" in without else byref(n_indices), None if "of_faces" in without else byref(of_faces))
    return n_indices.value, of_faces.value


def mesh_get_boundary(mesh: ffi.Handle, faces: ffi.Array | None = None, *, without: Container[str] = ()) -> int:
    """The boundary: the faces that are joined to nothing and not collapsed, ascending."""
    _faces = ffi.output(faces, ffi.INDEX, "faces")
    capacity = ffi.size(_faces)
    n_indices = c_int64()
    ffi.call("ensmap_mesh_get_boundary", ffi.pointer(mesh, "mesh"), ffi.integer(capacity), ffi.address(_faces), None if "n_indices" in without else byref(n_indices))
    return n_indices.value


def mesh_get_interfaces(mesh: ffi.Handle, faces: ffi.Array | None = None, maps: ffi.Array | None = None, *, without: Container[str] = ()) -> int:
    """The interfaces that sharing vertices does not give: touching, periodic and declared ones, in the form of ensmap_mesh_add_interfaces()."""
    _faces = ffi.output(faces, ffi.INDEX, "faces")
    _maps = ffi.output(maps, ffi.REAL, "maps")
    faces_capacity = ffi.size(_faces)
    maps_capacity = ffi.size(_maps)
    n_interfaces = c_int64()
    ffi.call("ensmap_mesh_get_interfaces", ffi.pointer(mesh, "mesh"), ffi.integer(faces_capacity), ffi.address(_faces), ffi.integer(maps_capacity), ffi.address(_maps), None if "n_interfaces" in without else byref(n_interfaces))
    return n_interfaces.value


def mesh_get_warnings(mesh: ffi.Handle) -> str:
    """The warnings from reading and finishing a mesh, one on each line; empty if there is none."""
    return ffi.call_for_text("ensmap_mesh_get_warnings", ffi.pointer(mesh, "mesh"))


def mesh_refine(mesh: ffi.Handle, elements: ArrayLike) -> c_void_p:
    """Splits elements in half along every direction: into 2, 4 or 8 of their own shape."""
    _elements = ffi.array(elements, ffi.INDEX, "elements")
    n_elements = ffi.size(_elements)
    refined = c_void_p()
    ffi.call("ensmap_mesh_refine", ffi.pointer(mesh, "mesh"), ffi.integer(n_elements), ffi.address(_elements), byref(refined))
    return refined


def mesh_get_parents(mesh: ffi.Handle, parents: ffi.Array | None = None, maps: ffi.Array | None = None) -> None:
    """Where the elements of a refined mesh lie in the mesh that it was refined from."""
    _parents = ffi.output(parents, ffi.INDEX, "parents")
    _maps = ffi.output(maps, ffi.REAL, "maps")
    n_elements = ffi.size(_parents)
    n_maps = ffi.size(_maps)
    ffi.call("ensmap_mesh_get_parents", ffi.pointer(mesh, "mesh"), ffi.integer(n_elements), ffi.address(_parents), ffi.integer(n_maps), ffi.address(_maps))


def model_read(context: ffi.Handle, path: ffi.Text, *, without: Container[str] = ()) -> tuple[c_void_p, c_void_p, c_void_p]:
    """Reads a model file (JSON)."""
    mesh = c_void_p()
    space = c_void_p()
    constraints = c_void_p()
    ffi.call("ensmap_model_read", ffi.pointer(context, "context"), ffi.string(path), None if "mesh" in without else byref(mesh), None if "space" in without else byref(space), None if "constraints" in without else byref(constraints))
    return mesh, space, constraints


def mesh_read(context: ffi.Handle, path: ffi.Text, periodic: int) -> c_void_p:
    """Reads a mesh: Gmsh 2.2 or 4.1 (ASCII or binary), EX, or the mesh of a model file."""
    mesh = c_void_p()
    ffi.call("ensmap_mesh_read", ffi.pointer(context, "context"), ffi.string(path), ffi.integer(periodic), byref(mesh))
    return mesh


def file_get_format(context: ffi.Handle, path: ffi.Text) -> int:
    """Tells a file's format from how it starts, or failing that from its name."""
    format = c_int32()
    ffi.call("ensmap_file_get_format", ffi.pointer(context, "context"), ffi.string(path), byref(format))
    return format.value


def plot_create(context: ffi.Handle) -> c_void_p:
    """Starts an empty plot."""
    plot = c_void_p()
    ffi.call("ensmap_plot_create", ffi.pointer(context, "context"), byref(plot))
    return plot


def plot_destroy(plot: ffi.Handle) -> None:
    """Releases a plot."""
    ffi.call("ensmap_plot_destroy", ffi.pointer(plot, "plot"))


def plot_set_view(plot: ffi.Handle, azimuth: float, elevation: float) -> None:
    """Sets the direction from which the panels that follow see space; z points up."""
    ffi.call("ensmap_plot_set_view", ffi.pointer(plot, "plot"), c_double(azimuth), c_double(elevation))


def plot_add_field(plot: ffi.Handle, field: ffi.Handle, component: int, title: ffi.Text | None = None) -> None:
    """Adds a panel with one component of a field: its graph over a line, or else its contours in colour over the mesh."""
    ffi.call("ensmap_plot_add_field", ffi.pointer(plot, "plot"), ffi.pointer(field, "field"), ffi.integer(component), ffi.string(title))


def plot_add_shape(plot: ffi.Handle, field: ffi.Handle, title: ffi.Text | None = None) -> None:
    """Adds a panel with the curve, surface or solid whose Cartesian coordinates are a field's components."""
    ffi.call("ensmap_plot_add_shape", ffi.pointer(plot, "plot"), ffi.pointer(field, "field"), ffi.string(title))


def plot_add_space(plot: ffi.Handle, space: ffi.Handle, title: ffi.Text | None = None) -> None:
    """Adds a panel with the mesh of a space, coloured by each element's degree."""
    ffi.call("ensmap_plot_add_space", ffi.pointer(plot, "plot"), ffi.pointer(space, "space"), ffi.string(title))


def plot_add_basis_functions(plot: ffi.Handle, map: ffi.Handle, parameters: ArrayLike, title: ffi.Text | None = None) -> None:
    """Adds ensemble basis functions: over a line one panel with all their graphs, or else a panel for each."""
    _parameters = ffi.array(parameters, ffi.INDEX, "parameters")
    n_parameters = ffi.size(_parameters)
    ffi.call("ensmap_plot_add_basis_functions", ffi.pointer(plot, "plot"), ffi.pointer(map, "map"), ffi.integer(n_parameters), ffi.address(_parameters), ffi.string(title))


def plot_add_sparsity(plot: ffi.Handle, map: ffi.Handle, title: ffi.Text | None = None) -> None:
    """Adds a panel that shows where ν is not zero; a small map shows its entries."""
    ffi.call("ensmap_plot_add_sparsity", ffi.pointer(plot, "plot"), ffi.pointer(map, "map"), ffi.string(title))


def plot_add_points(plot: ffi.Handle, dimension: int, positions: ArrayLike) -> None:
    """Marks points, such as the data of a fit, in the last panel."""
    _positions = ffi.array(positions, ffi.REAL, "positions")
    n_positions = ffi.size(_positions)
    ffi.call("ensmap_plot_add_points", ffi.pointer(plot, "plot"), ffi.integer(dimension), ffi.integer(n_positions), ffi.address(_positions))


def plot_write_svg(plot: ffi.Handle, path: ffi.Text) -> None:
    """Writes a plot as SVG."""
    ffi.call("ensmap_plot_write_svg", ffi.pointer(plot, "plot"), ffi.string(path))


def context_load_plugin(context: ffi.Handle, path: ffi.Text) -> None:
    """Loads a plugin from a file, or all the plugins in a folder."""
    ffi.call("ensmap_context_load_plugin", ffi.pointer(context, "context"), ffi.string(path))


def context_get_family_count(context: ffi.Handle) -> int:
    """How many families and defined tables a context has."""
    n_families = c_int64()
    ffi.call("ensmap_context_get_family_count", ffi.pointer(context, "context"), byref(n_families))
    return n_families.value


def context_get_family(context: ffi.Handle, family: int, item: ffi.Choice) -> str:
    """Describes a family or defined table."""
    return ffi.call_for_text("ensmap_context_get_family", ffi.pointer(context, "context"), ffi.integer(family), ffi.choice(enums.FamilyItem, item))


def polynomial_horner(coefficients: ArrayLike, derivatives: int, points: ArrayLike, values: ffi.Array) -> None:
    """Horner's rule, with derivatives."""
    _coefficients = ffi.array(coefficients, ffi.REAL, "coefficients")
    _points = ffi.array(points, ffi.REAL, "points")
    _values = ffi.output(values, ffi.REAL, "values")
    n_coefficients = ffi.size(_coefficients)
    n_points = ffi.size(_points)
    n_values = ffi.size(_values)
    ffi.call("ensmap_polynomial_horner", ffi.integer(n_coefficients), ffi.address(_coefficients), ffi.integer(derivatives), ffi.integer(n_points), ffi.address(_points), ffi.integer(n_values), ffi.address(_values))


def polynomial_shaw_traub(coefficients: ArrayLike, derivatives: int, points: ArrayLike, values: ffi.Array) -> None:
    """The same results by the algorithm of Shaw and Traub, whose multiplications grow with the degree alone, however many derivatives are wanted."""
    _coefficients = ffi.array(coefficients, ffi.REAL, "coefficients")
    _points = ffi.array(points, ffi.REAL, "points")
    _values = ffi.output(values, ffi.REAL, "values")
    n_coefficients = ffi.size(_coefficients)
    n_points = ffi.size(_points)
    n_values = ffi.size(_values)
    ffi.call("ensmap_polynomial_shaw_traub", ffi.integer(n_coefficients), ffi.address(_coefficients), ffi.integer(derivatives), ffi.integer(n_points), ffi.address(_points), ffi.integer(n_values), ffi.address(_values))


def polynomial_clenshaw(series: ffi.Choice, recurrence: ArrayLike | None, coefficients: ArrayLike, derivatives: int, points: ArrayLike, values: ffi.Array) -> None:
    """Clenshaw's sum of a series, with derivatives by Smith's extension."""
    _recurrence = ffi.array(recurrence, ffi.REAL, "recurrence")
    _coefficients = ffi.array(coefficients, ffi.REAL, "coefficients")
    _points = ffi.array(points, ffi.REAL, "points")
    _values = ffi.output(values, ffi.REAL, "values")
    n_recurrence = ffi.size(_recurrence)
    n_coefficients = ffi.size(_coefficients)
    n_points = ffi.size(_points)
    n_values = ffi.size(_values)
    ffi.call("ensmap_polynomial_clenshaw", ffi.choice(enums.Series, series), ffi.integer(n_recurrence), ffi.address(_recurrence), ffi.integer(n_coefficients), ffi.address(_coefficients), ffi.integer(derivatives), ffi.integer(n_points), ffi.address(_points), ffi.integer(n_values), ffi.address(_values))


def polynomial_root_product(leading: float, roots: ArrayLike, derivatives: int, points: ArrayLike, values: ffi.Array) -> None:
    """The product leading (x - r_0) (x - r_1) ..., with derivatives."""
    _roots = ffi.array(roots, ffi.REAL, "roots")
    _points = ffi.array(points, ffi.REAL, "points")
    _values = ffi.output(values, ffi.REAL, "values")
    n_roots = ffi.size(_roots)
    n_points = ffi.size(_points)
    n_values = ffi.size(_values)
    ffi.call("ensmap_polynomial_root_product", c_double(leading), ffi.integer(n_roots), ffi.address(_roots), ffi.integer(derivatives), ffi.integer(n_points), ffi.address(_points), ffi.integer(n_values), ffi.address(_values))


def polynomial_preprocess(coefficients: ArrayLike, preprocessed: ffi.Array) -> None:
    """Rearranges a polynomial of degree P, in the manner of Knuth and Eve, so that ensmap_polynomial_preprocessed() needs ⌊P/2⌋ + 2 multiplications and P + 1 additions."""
    _coefficients = ffi.array(coefficients, ffi.REAL, "coefficients")
    _preprocessed = ffi.output(preprocessed, ffi.REAL, "preprocessed")
    n_coefficients = ffi.size(_coefficients)
    n_preprocessed = ffi.size(_preprocessed)
    ffi.call("ensmap_polynomial_preprocess", ffi.integer(n_coefficients), ffi.address(_coefficients), ffi.integer(n_preprocessed), ffi.address(_preprocessed))


def polynomial_preprocessed(preprocessed: ArrayLike, points: ArrayLike, values: ffi.Array) -> None:
    """Evaluates what ensmap_polynomial_preprocess() made."""
    _preprocessed = ffi.array(preprocessed, ffi.REAL, "preprocessed")
    _points = ffi.array(points, ffi.REAL, "points")
    _values = ffi.output(values, ffi.REAL, "values")
    n_preprocessed = ffi.size(_preprocessed)
    n_points = ffi.size(_points)
    n_values = ffi.size(_values)
    ffi.call("ensmap_polynomial_preprocessed", ffi.integer(n_preprocessed), ffi.address(_preprocessed), ffi.integer(n_points), ffi.address(_points), ffi.integer(n_values), ffi.address(_values))


def polynomial_forward_differences(coefficients: ArrayLike, start: float, step: float, values: ffi.Array) -> None:
    """Values at start, start + step, start + 2 step, ... by forward differences: one addition for each degree and point."""
    _coefficients = ffi.array(coefficients, ffi.REAL, "coefficients")
    _values = ffi.output(values, ffi.REAL, "values")
    n_coefficients = ffi.size(_coefficients)
    n_values = ffi.size(_values)
    ffi.call("ensmap_polynomial_forward_differences", ffi.integer(n_coefficients), ffi.address(_coefficients), c_double(start), c_double(step), ffi.integer(n_values), ffi.address(_values))


def polynomial_nested(degrees: ArrayLike, coefficients: ArrayLike, derivatives: ArrayLike | None, points: ArrayLike, values: ffi.Array) -> None:
    """A polynomial in several variables, or one of its partial derivatives, by Horner's rule in each variable in turn."""
    _degrees = ffi.array(degrees, ffi.INDEX, "degrees")
    _coefficients = ffi.array(coefficients, ffi.REAL, "coefficients")
    _derivatives = ffi.array(derivatives, ffi.INDEX, "derivatives")
    _points = ffi.array(points, ffi.REAL, "points")
    _values = ffi.output(values, ffi.REAL, "values")
    n_degrees = ffi.size(_degrees)
    n_coefficients = ffi.size(_coefficients)
    n_derivatives = ffi.size(_derivatives)
    n_points = ffi.size(_points)
    n_values = ffi.size(_values)
    ffi.call("ensmap_polynomial_nested", ffi.integer(n_degrees), ffi.address(_degrees), ffi.integer(n_coefficients), ffi.address(_coefficients), ffi.integer(n_derivatives), ffi.address(_derivatives), ffi.integer(n_points), ffi.address(_points), ffi.integer(n_values), ffi.address(_values))


def polynomial_form_condition(series: ffi.Choice, recurrence: ArrayLike | None, degree: int, lower: float, upper: float) -> float:
    """The condition number of a form on an interval, as Gautschi defines it: ‖M‖ ‖M⁻¹‖, where M takes coefficients (measured by the largest) to their polynomial (measured by its largest value there)."""
    _recurrence = ffi.array(recurrence, ffi.REAL, "recurrence")
    n_recurrence = ffi.size(_recurrence)
    condition = c_double()
    ffi.call("ensmap_polynomial_form_condition", ffi.choice(enums.Series, series), ffi.integer(n_recurrence), ffi.address(_recurrence), ffi.integer(degree), c_double(lower), c_double(upper), byref(condition))
    return condition.value


def polynomial_value_condition(series: ffi.Choice, recurrence: ArrayLike | None, coefficients: ArrayLike, points: ArrayLike, conditions: ffi.Array) -> None:
    """The condition number of one polynomial's value in a form: Σ |coefficient q(x)| / |value|, by which a relative error in the coefficients can grow."""
    _recurrence = ffi.array(recurrence, ffi.REAL, "recurrence")
    _coefficients = ffi.array(coefficients, ffi.REAL, "coefficients")
    _points = ffi.array(points, ffi.REAL, "points")
    _conditions = ffi.output(conditions, ffi.REAL, "conditions")
    n_recurrence = ffi.size(_recurrence)
    n_coefficients = ffi.size(_coefficients)
    n_points = ffi.size(_points)
    n_conditions = ffi.size(_conditions)
    ffi.call("ensmap_polynomial_value_condition", ffi.choice(enums.Series, series), ffi.integer(n_recurrence), ffi.address(_recurrence), ffi.integer(n_coefficients), ffi.address(_coefficients), ffi.integer(n_points), ffi.address(_points), ffi.integer(n_conditions), ffi.address(_conditions))


def space_create(mesh: ffi.Handle, use: ffi.Text | None, components: int) -> c_void_p:
    """Starts a C0 space on a mesh, and finishes that mesh."""
    space = c_void_p()
    ffi.call("ensmap_space_create", ffi.pointer(mesh, "mesh"), ffi.string(use), ffi.integer(components), byref(space))
    return space


def space_destroy(space: ffi.Handle) -> None:
    """Releases a space."""
    ffi.call("ensmap_space_destroy", ffi.pointer(space, "space"))


def space_set_bases(space: ffi.Handle, use: ffi.Text, elements: ArrayLike) -> None:
    """Gives some elements, of any shapes, the basis of a name, in place of the one they had."""
    _elements = ffi.array(elements, ffi.INDEX, "elements")
    n_elements = ffi.size(_elements)
    ffi.call("ensmap_space_set_bases", ffi.pointer(space, "space"), ffi.string(use), ffi.integer(n_elements), ffi.address(_elements))


def space_set_group_bases(space: ffi.Handle, use: ffi.Text, group: ffi.Text) -> None:
    """Gives a group of elements the basis of a name, in place of the one they had."""
    ffi.call("ensmap_space_set_group_bases", ffi.pointer(space, "space"), ffi.string(use), ffi.string(group))


def space_set_bases_by_handle(space: ffi.Handle, basis: ffi.Handle, elements: ArrayLike) -> None:
    """Gives some elements a basis that the caller holds, in place of the one they had."""
    _elements = ffi.array(elements, ffi.INDEX, "elements")
    n_elements = ffi.size(_elements)
    ffi.call("ensmap_space_set_bases_by_handle", ffi.pointer(space, "space"), ffi.pointer(basis, "basis"), ffi.integer(n_elements), ffi.address(_elements))


def space_set_continuity(space: ffi.Handle, group: ffi.Text | None, order: int, coordinates: ffi.Choice, bias: float, tension: float) -> None:
    """Sets the continuity in a group, or on every interface that no other rule covers."""
    ffi.call("ensmap_space_set_continuity", ffi.pointer(space, "space"), ffi.string(group), ffi.integer(order), ffi.choice(enums.Coordinates, coordinates), c_double(bias), c_double(tension))


def space_set_continuity_between(space: ffi.Handle, elements: ArrayLike, order: int, coordinates: ffi.Choice, bias: float, tension: float) -> None:
    """Sets the continuity between pairs of elements, as ensmap_space_set_continuity() does in a group."""
    _elements = ffi.array(elements, ffi.INDEX, "elements")
    n_elements = ffi.size(_elements)
    ffi.call("ensmap_space_set_continuity_between", ffi.pointer(space, "space"), ffi.integer(n_elements), ffi.address(_elements), ffi.integer(order), ffi.choice(enums.Coordinates, coordinates), c_double(bias), c_double(tension))


def space_finish(space: ffi.Handle) -> None:
    """Finishes a space."""
    ffi.call("ensmap_space_finish", ffi.pointer(space, "space"))


def space_get_sizes(space: ffi.Handle, *, without: Container[str] = ()) -> tuple[int, int, int]:
    """The sizes of a space, which is finished."""
    n_elements = c_int64()
    components = c_int64()
    n_element_parameters = c_int64()
    ffi.call("ensmap_space_get_sizes", ffi.pointer(space, "space"), None if "n_elements" in without else byref(n_elements), None if "components" in without else byref(components), None if "n_element_parameters" in without else byref(n_element_parameters))
    return n_elements.value, components.value, n_element_parameters.value


def space_get_orders(space: ffi.Handle, *, without: Container[str] = ()) -> tuple[int, int]:
    """The range of the orders of continuity that a space asks for: that of the interfaces which no rule names, and those of its rules for groups and pairs."""
    lowest = c_int64()
    highest = c_int64()
    ffi.call("ensmap_space_get_orders", ffi.pointer(space, "space"), None if "lowest" in without else byref(lowest), None if "highest" in without else byref(highest))
    return lowest.value, highest.value


def space_get_starts(space: ffi.Handle, starts: ffi.Array) -> None:
    """Where each element's parameters start."""
    _starts = ffi.output(starts, ffi.INDEX, "starts")
    n_starts = ffi.size(_starts)
    ffi.call("ensmap_space_get_starts", ffi.pointer(space, "space"), ffi.integer(n_starts), ffi.address(_starts))


def space_get_basis(space: ffi.Handle, element: int) -> c_void_p:
    """The basis of one element."""
    basis = c_void_p()
    ffi.call("ensmap_space_get_basis", ffi.pointer(space, "space"), ffi.integer(element), byref(basis))
    return basis


def space_get_mesh(space: ffi.Handle) -> c_void_p:
    """The mesh of a space."""
    mesh = c_void_p()
    ffi.call("ensmap_space_get_mesh", ffi.pointer(space, "space"), byref(mesh))
    return mesh


def map_save(map: ffi.Handle, path: ffi.Text) -> None:
    """Saves a map, with or without a mesh."""
    ffi.call("ensmap_map_save", ffi.pointer(map, "map"), ffi.string(path))


def map_load(context: ffi.Handle, path: ffi.Text) -> c_void_p:
    """Loads a saved map, or the map of a saved field."""
    map = c_void_p()
    ffi.call("ensmap_map_load", ffi.pointer(context, "context"), ffi.string(path), byref(map))
    return map


def field_save(field: ffi.Handle, path: ffi.Text) -> None:
    """Saves a field with its map."""
    ffi.call("ensmap_field_save", ffi.pointer(field, "field"), ffi.string(path))


def field_load(context: ffi.Handle, path: ffi.Text) -> c_void_p:
    """Loads a saved field."""
    field = c_void_p()
    ffi.call("ensmap_field_load", ffi.pointer(context, "context"), ffi.string(path), byref(field))
    return field


def table_read(context: ffi.Handle, path: ffi.Text, separator: ffi.Text | None = None, decimal: ffi.Text | None = None) -> c_void_p:
    """Reads a table."""
    table = c_void_p()
    ffi.call("ensmap_table_read", ffi.pointer(context, "context"), ffi.string(path), ffi.string(separator), ffi.string(decimal), byref(table))
    return table


def table_destroy(table: ffi.Handle) -> None:
    """Releases a table."""
    ffi.call("ensmap_table_destroy", ffi.pointer(table, "table"))


def table_select(table: ffi.Handle, rows: ffi.Text | None = None, where: ffi.Text | None = None) -> c_void_p:
    """Makes a table of some of the rows, in their order."""
    selection = c_void_p()
    ffi.call("ensmap_table_select", ffi.pointer(table, "table"), ffi.string(rows), ffi.string(where), byref(selection))
    return selection


def table_get_sizes(table: ffi.Handle, columns: ffi.Text | None = None, *, without: Container[str] = ()) -> tuple[int, int]:
    """The sizes of a table."""
    n_rows = c_int64()
    n_columns = c_int64()
    ffi.call("ensmap_table_get_sizes", ffi.pointer(table, "table"), ffi.string(columns), None if "n_rows" in without else byref(n_rows), None if "n_columns" in without else byref(n_columns))
    return n_rows.value, n_columns.value


def table_get_values(table: ffi.Handle, columns: ffi.Text | None, values: ffi.Array) -> None:
    """Copies out the numbers of some columns."""
    _values = ffi.output(values, ffi.REAL, "values")
    n_values = ffi.size(_values)
    ffi.call("ensmap_table_get_values", ffi.pointer(table, "table"), ffi.string(columns), ffi.integer(n_values), ffi.address(_values))


def table_get_names(table: ffi.Handle, columns: ffi.Text | None = None) -> str:
    """The names that the header gives some columns, one on each line; empty if there is no header."""
    return ffi.call_for_text("ensmap_table_get_names", ffi.pointer(table, "table"), ffi.string(columns))


def table_get_lines(table: ffi.Handle, lines: ffi.Array) -> None:
    """The line of the file, counted from 1, that each row came from: for messages about a row."""
    _lines = ffi.output(lines, ffi.INDEX, "lines")
    n_rows = ffi.size(_lines)
    ffi.call("ensmap_table_get_lines", ffi.pointer(table, "table"), ffi.integer(n_rows), ffi.address(_lines))
