"""Writes the Fortran interfaces to the C functions, the module `ensmap` and the Fortran 77 layer."""

from __future__ import annotations

import re
import textwrap
from dataclasses import dataclass, field

from api import Api, Argument, Function

NOTICE = "Written by bindings/generator/generate.py from the C headers."

# Every procedure of the module takes flat arrays. These take shaped ones too. A first extent other than ":"
# is checked, which catches an array that is transposed; "d" is a number of coordinates.
RESULTS = "values(:,:) gradients(:,:,:) hessians(:,:,:,:)"
SHAPES = {
    "mesh_add_elements": "vertices(vertex_count(shape),:)",
    "mesh_add_face_group": "faces(2,:)",
    "mesh_add_face_group_by_vertices": "vertices(n_corners,:)",
    "mesh_add_interfaces": "faces(4,:) maps(:,:)",
    "mesh_set_geometry": "coefficients(d,:,:)",
    "mesh_get_vertices": "coordinates(d,:)",
    "mesh_find_points": "positions(d,:) local(d,:)",
    "mesh_find_nearest": "positions(d,:) local(d,:)",
    "mesh_evaluate": "local(d,:) positions(d,:) jacobians(d,:,:) metrics(d,:,:)",
    "space_set_continuity_between": "elements(2,:)",
    "basis_create_nodal": "local(d,:) derivatives(d,:)",
    "basis_tabulate": f"local(d,:) {RESULTS}",
    "constraints_add_local_terms": "local(d,:) derivatives(d,:)",
    "constraints_add_position_terms": "positions(d,:) derivatives(d,:)",
    "assembler_condense": "matrix(size(indices),:)",
    "assembler_multiply": "matrices(:,:,:)",
    "field_create": "ensemble(n_columns,:)",
    "field_evaluate": f"local(d,:) {RESULTS}",
    "field_evaluate_at": f"positions(d,:) {RESULTS}",
    "field_evaluate_in_each": "local(d,:) values(:,:,:) gradients(:,:,:,:) hessians(:,:,:,:,:)",
    "fit_solve_values": "positions(d,:) values(:,:) residuals(:,:)",
    "fit_solve_local_values": "local(d,:) values(:,:) residuals(:,:)",
    "fit_solve_cloud": "positions(d,:) residuals(d,:)",
    "plot_add_points": "positions(dimension,:)",
    "table_get_values": "values(:,:)",
}
ELEMENTS = {"double": "reals", "int64_t": "integers", "int32_t": "integers32"}
TYPES = {"double": "real(c_double)", "int32_t": "integer(c_int32_t)"}


def lay_out(lines: list[str], depth: int) -> str:
    """Indents free-form lines, and continues the long ones."""
    pieces = []
    for line in lines:
        indent = "  " * depth + line[: len(line) - len(line.lstrip())]
        comment = line.lstrip().startswith("!")
        more = indent + ("!! " if comment else "    ")
        parts = textwrap.wrap(
            line.lstrip(), 106, initial_indent=indent, subsequent_indent=more, break_long_words=False
        )
        pieces.append(("\n" if comment else " &\n").join(parts))
    return "\n".join(pieces) + "\n"


def c_type(argument: Argument) -> str:
    if argument.kind == "callback":
        return "type(c_funptr)"
    if argument.kind != "number" or argument.writes:
        return "type(c_ptr)"
    return "integer(c_int32_t)" if argument.is_enum else TYPES.get(argument.type, "integer(c_int64_t)")


def c_interface(function: Function) -> list[str]:
    names: dict[str, list[str]] = {}
    for argument in function.arguments:
        names.setdefault(c_type(argument), []).append(argument.name)
    dummies = ", ".join(argument.name for argument in function.arguments)
    head = f'function c_{function.name}({dummies}) result(code) bind(c,name="ensmap_{function.name}")'
    body = [f"  {type_}, value :: {', '.join(group)}" for type_, group in names.items()]
    return [head, "  import", *body, "  integer(c_int32_t) :: code", "end function"]


@dataclass
class Wrapper:
    """One procedure that calls a C function. `old` asks for the Fortran 77 form."""

    function: Function
    old: bool
    shapes: dict[str, str] = field(default_factory=dict)
    dummies: list[str] = field(default_factory=list)
    declarations: list[str] = field(default_factory=list)
    lent: list[str] = field(default_factory=list)
    before: list[str] = field(default_factory=list)
    after: list[str] = field(default_factory=list)

    def declare(self, argument: Argument, type_: str, shape: str = "") -> None:
        # Outputs are inout, because a call that fails leaves them as they were.
        changes = argument.writes and not (argument.kind == "handle" and argument.reads)
        if argument.kind != "callback":
            type_ += ", intent(inout)" if changes or self.destroys else ", intent(in)"
        self.dummies.append(argument.name)
        optional = ", optional" * (argument.optional and not self.old)
        self.declarations.append(f"{type_}{optional} :: {argument.name}{shape}")

    @property
    def destroys(self) -> bool:
        return self.function.name.endswith("_destroy")

    def if_given(self, argument: Argument, statement: str) -> str:
        if self.old and argument.optional and argument.kind != "string":
            if argument.kind == "callback":
                return f"if (is_procedure({argument.name})) {statement}"
            if not (argument.kind == "handle" and argument.reads):
                first = "(1)" * (argument.kind == "array")
                return f"if (is_given(c_loc({argument.name}{first}))) {statement}"
        return (
            f"if (present({argument.name})) {statement}" if argument.optional and not self.old else statement
        )

    def lend(self, argument: Argument, what: str, rest: str = "") -> str:
        self.lent.append(f"{argument.name}_")
        self.before.append(self.if_given(argument, f"call {what}({argument.name}_{rest})"))
        return f"{argument.name}_%at"

    def take_back(self, argument: Argument, what: str, rest: str = "") -> None:
        name = argument.name
        self.after.append(self.if_given(argument, f"call {what}({name}_, {name}{rest})"))

    def extent(self, argument: Argument) -> str:
        def wide(match: re.Match[str]) -> str:
            return match[0] if match[0] in self.function.lengths and not self.old else f"wide({match[0]})"

        return re.sub(r"[a-z]\w*", wide, argument.extent)

    def add_handle(self, argument: Argument) -> str:
        name, noun = argument.name, argument.type.removeprefix("ensmap_")
        self.declare(argument, "integer, target" if self.old else f"type({argument.type})")
        if not argument.reads:
            if self.old:
                self.before.append("call require_free_handle(code)")
                self.take_back(argument, "take_old_handle", f", '{noun}', code")
            else:
                self.take_back(argument, "take_handle", "%handle")
            return self.lend(argument, "lend_new_handle")
        if self.destroys:
            self.after.append(f"call forget_handle({name})" if self.old else f"{name}%handle = c_null_ptr")
        if self.old:
            return self.lend(argument, "lend_old_handle", f", {name}, '{noun}', code")
        return self.lend(argument, "lend_handle", f", {name}%handle" + ", code" * argument.optional)

    def add_number(self, argument: Argument) -> str:
        name, real = argument.name, argument.type == "double"
        if name in self.function.lengths and not self.old:
            return name
        self.declare(argument, TYPES.get(argument.type, "integer") + ", target" * argument.writes)
        if not argument.writes:
            return name if real else f"option({name})" if argument.is_enum else f"wide({name})"
        if real:
            return self.lend(argument, "lend_real", f", {name}")
        what = "option" if argument.is_enum else "integer"
        self.take_back(argument, f"take_{what}", "" if argument.is_enum else ", code")
        return self.lend(argument, f"lend_{what}")

    def add_array(self, argument: Argument) -> str:
        name, elements = argument.name, ELEMENTS[argument.type]
        type_ = TYPES.get(argument.type, "integer") + ", target" + ", contiguous" * (not self.old)
        rank = self.shapes.get(name, ":").count(",") + 1
        self.declare(argument, type_, "(*)" if self.old else f"({','.join(':' * rank)})")
        size = self.extent(argument) if self.old else f"size({name},kind=c_int64_t)"
        if first := self.shapes.get(name, ":").split(",")[0].strip(":"):
            check = "require_points(" if first == "d" else f"require_first_extent({first}, "
            self.before.append(self.if_given(argument, f"call {check}size({name},1), '{name}', code)"))
        if elements != "integers":
            return self.lend(argument, f"lend_{elements}", f", {name}, {size}")
        if argument.writes:
            self.take_back(argument, "take_integers", ", code")
        if argument.reads:
            return self.lend(argument, "lend_integers", f", {name}, {size}, code")
        return self.lend(argument, "lend_room", f", {size}, code")

    def add_callback(self, argument: Argument) -> str:
        what = argument.type.removeprefix("ensmap_").removesuffix("_function")
        if what == "function":
            what = "old_function" if self.old else what
        self.declare(argument, f"procedure(ensmap_{what}_procedure)")
        if what.endswith("function") and argument is not self.function.of_kind("callback")[0]:
            what = f"second_{what}"
        self.lend(argument, f"lend_{what}", f", {argument.name}, procedures")
        return f"{argument.name}_%entry"

    def add(self, argument: Argument) -> str:
        """Returns what is passed to C."""
        if argument.kind == "data":
            self.declarations.append("type(callbacks) :: procedures")
            return "kept(procedures)"
        if argument.kind == "string":
            self.declare(argument, "character(*)")
            return self.lend(
                argument, "lend_optional_string" if argument.nullable else "lend_string", f", {argument.name}"
            )
        return getattr(self, f"add_{argument.kind}")(argument)

    def add_lengths(self) -> None:
        for length, arrays in self.function.lengths.items():
            self.declarations.append(f"integer(c_int64_t) :: {length}")
            sizes = [f"{array.name}_%size" + " - 1" * array.extent.endswith(" + 1") for array in arrays]
            required = not arrays[0].nullable
            self.before.append(f"{length} = max(0_c_int64_t, {', '.join(sizes[:1] if required else sizes)})")
        for array in filter(self.function.needs_check, self.function.of_kind("array")):
            check = f"call require_size({array.name}_, {self.extent(array)}, '{array.name}', code)"
            self.before.append(self.if_given(array, check) if array.nullable else check)

    def call_for_text(self, actuals: list[str]) -> list[str]:
        """Asks for the length, then for the text."""
        self.dummies += ["text", "length"] if self.old else ["text"]
        self.lent.append("text_")
        if self.old:
            self.declarations += ["character(*), intent(inout) :: text", "integer, intent(inout) :: length"]
        else:
            self.declarations.append("character(:), allocatable, intent(inout) :: text")
        self.after.append(
            "call take_old_text(text_, text, length, code)"
            if self.old
            else "call read_c_string(text_%at, text)"
        )
        call = self.call([*actuals, "text_%size", "text_%at", "c_loc(text_%integer)"])
        return ["text_%size = 0", call, "call lend_text(text_)", call]

    def call(self, actuals: list[str]) -> str:
        return f"if (code == ENSMAP_OK) code = c_{self.function.name}({', '.join(actuals)})"

    def lines(self, name: str) -> list[str]:
        function = self.function
        has_text = bool(function.of_kind("text"))
        actuals = [self.add(a) for a in (function.arguments[:-3] if has_text else function.arguments)]
        if not self.old:
            self.add_lengths()
        calls = self.call_for_text(actuals) if has_text else [self.call(actuals)]
        if function.name == "context_create":
            calls.append("if (code == ENSMAP_OK) code = count_from_one(context_%handle)")
        if self.after:
            calls += ["if (code == ENSMAP_OK) then", *(f"  {line}" for line in self.after), "end if"]
        # Reading the module of all the interfaces in each routine would take most of the compiler's time.
        interface = ["interface", *(f"  {line}" for line in c_interface(function)), "end interface"]
        body = [
            *["use ensmap77_support", "implicit none", *interface] * self.old,
            *self.declarations,
            f"integer, intent(out){', optional' * (not self.old)} :: status",
            *[f"type(argument), target :: {', '.join(self.lent)}"] * bool(self.lent),
            "integer :: code",
            "code = ENSMAP_OK",
            *self.before,
            *calls,
            f"call conclude('ensmap_{function.name}', code, status)",
        ]
        head = f"recursive subroutine {name}({', '.join([*self.dummies, 'status'])})"
        return [f"!> {function.summary}", head, *(f"  {line}" for line in body), "end subroutine"]


def c_module(api: Api) -> str:
    constants = [
        f"integer, parameter :: ENSMAP_{key} = {value}"
        for enum in api.enums.values()
        for key, value in enum.items()
    ]
    return (
        f"! {NOTICE} Do not edit.\n\n!> The constants of the C interface.\nmodule ensmap_constants\n"
        + lay_out(["implicit none", *constants], 1)
        + "end module\n\n!> The C functions as they are.\nmodule ensmap_c\n"
        + lay_out(["use, intrinsic :: iso_c_binding", "implicit none", "", "interface"], 1)
        + "\n".join(lay_out(c_interface(function), 2) for function in api.functions)
        + "  end interface\nend module\n"
    )


def module(api: Api) -> str:
    head, procedures = [], []
    for noun in api.handles:
        head += [f"type, public :: ensmap_{noun}", "  type(c_ptr) :: handle = c_null_ptr", "end type"]
    for function in api.functions:
        name = f"ensmap_{function.name}"
        head.append(f"public :: {name}")
        shapes = dict(re.findall(r"(\w+)\((\S+)\)", SHAPES.get(function.name, "")))
        if shapes or function.name == "mesh_create":
            head += [
                f"interface {name}",
                f"  module procedure {name}, {function.name}_shaped",
                "end interface",
            ]
        procedures.append(lay_out(Wrapper(function, old=False).lines(name), 1))
        if shapes:
            procedures.append(lay_out(Wrapper(function, False, shapes).lines(f"{function.name}_shaped"), 1))
    constants = ", ".join(f"ENSMAP_{key}" for enum in api.enums.values() for key in enum)
    uses = ["use ensmap_c", "use ensmap_arguments", "use ensmap_callbacks", "implicit none", "private"]
    by_hand = "ensmap_error_message, ensmap_context_add_plugin, " + ", ".join(
        f"ensmap_{what}_procedure" for what in ("function", "log", "progress", "measure", "fill")
    )
    return (
        f"! {NOTICE} Do not edit.\n\n!> The whole of ensmap, for Fortran 2008.\nmodule ensmap\n"
        + lay_out([*uses, "", f"public :: {constants}", f"public :: {by_hand}", "", *head], 1)
        + "\ncontains\n\n  include 'ensmap_by_hand.inc'\n\n"
        + "\n".join(procedures)
        + "end module\n"
    )


def include_file(api: Api) -> str:
    lines = [
        f"! {NOTICE}",
        "! For fixed or free form. The last five names stand for an optional",
        "! argument that is left out.",
    ]
    for enum in api.enums.values():
        for key, value in enum.items():
            lines += [f"      INTEGER ENSMAP_{key}", f"      PARAMETER (ENSMAP_{key} = {value})"]
    lines += [
        "      DOUBLE PRECISION ENS_NO_REALS(1), ENS_NO_REAL",
        "      INTEGER ENS_NO_INTEGERS(1), ENS_NO_INTEGER",
        "      COMMON /ENSNUL/ ENS_NO_REALS, ENS_NO_REAL",
        "      COMMON /ENSNUL/ ENS_NO_INTEGERS, ENS_NO_INTEGER",
        "      EXTERNAL ENS_NO_PROCEDURE",
    ]
    return "\n".join(lines) + "\n"


def fortran_files(api: Api) -> dict[str, str]:
    old = [
        lay_out(Wrapper(function, old=True).lines(f"ens_{function.name}"), 0) for function in api.functions
    ]
    return {
        "fortran/generated/ensmap_c.f90": c_module(api),
        "fortran/generated/ensmap.f90": module(api),
        "fortran/generated/ensmap77.f90": "\n".join([f"! {NOTICE} Do not edit.\n", *old]),
        "fortran/generated/ensmap.inc": include_file(api),
    }
