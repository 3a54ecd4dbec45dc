"""Reads the C interface from include/ensmap: handles, constants, functions and the length of each array."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from pathlib import Path

HEADERS = Path(__file__).resolve().parents[2] / "include/ensmap"
NOT_IN_THE_LIBRARY = {"plugin_entry"}
WRITTEN_BY_HAND = {"error_message", "context_add_plugin"}

# The lengths that a header does not state as "Length of @p array" or "Room in @p array".
CONDENSE = {"element_starts": "n_element + 1", "starts": "n_ensemble + 1"}
EXTENTS = {
    "mesh_create": {"coordinates": "dimension * n_vertices"},
    "mesh_create_grid": dict.fromkeys(["cells", "low", "high"], "dimension"),
    "map_create_from_rows": {"starts": "n_constraints + 1", "constants": "n_constraints"},
    "map_create_from_matrix": {"starts": "n_element + 1", "offset": "n_element"},
    "map_condense": CONDENSE,
    "map_condense32": CONDENSE,
    "constraints_add_element_terms": dict.fromkeys(
        ["equations", "elements", "components", "weights", "functions"], "n_terms"
    ),
    "field_evaluate_in_each": {"elements": "n_elements"},
    "audit_get_places": {
        **dict.fromkeys(["jumps", "contacts", "parameters"], "n_places"),
        "elements": "2 * n_places",
        "local": "6 * n_places",
    },
}


@dataclass
class Argument:
    """`kind` is handle, number, array, string, text, callback or data; `type` is the C type, bare."""

    name: str
    type: str
    kind: str
    reads: bool
    writes: bool
    doc: str
    const: bool
    nullable: bool = False
    may_be_empty: bool = False
    extent: str = ""

    @property
    def optional(self) -> bool:
        return self.nullable or self.may_be_empty

    @property
    def is_enum(self) -> bool:
        return self.kind == "number" and self.type.startswith("ensmap_")


@dataclass
class Function:
    name: str
    header: str
    summary: str
    arguments: list[Argument]
    # The lengths that a language with sized arrays need not ask for, and the arrays that tell them.
    lengths: dict[str, list[Argument]] = field(default_factory=dict)

    def of_kind(self, kind: str) -> list[Argument]:
        return [argument for argument in self.arguments if argument.kind == kind]

    def needs_check(self, array: Argument) -> bool:
        """Whether its size can differ from what the library is told."""
        return [array] != self.lengths.get(array.extent.removesuffix(" + 1"))


@dataclass
class Api:
    handles: list[str]
    enums: dict[str, dict[str, int]]
    functions: list[Function]


def prose(comment: str) -> str:
    return " ".join(re.sub(r"(?m)^\s*\*+", "", comment).split())


def kind_of(type_: str, stars: int, const: bool, handles: list[str]) -> str:
    if type_.removeprefix("ensmap_") in handles:
        return "handle"
    if type_.endswith("_function"):
        return "callback"
    if type_ == "char":
        return "string" if const else "text"
    if type_ == "void":
        return "data"
    return "array" if stars and const else "number"


def read_argument(declaration: str, comment: str, handles: list[str]) -> Argument:
    words = re.findall(r"\w+", declaration)
    type_, name = words[-2:]
    found = re.search(rf"@param\[([a-z,]+)\] {name} (.*?)(?= @param| @ret|$)", comment)
    if not found:
        raise ValueError(f"{name} has no @param")
    direction, doc = found.groups()
    kind = kind_of(type_, declaration.count("*"), "const" in words, handles)
    argument = Argument(name, type_, kind, "in" in direction, "out" in direction, doc, "const" in words)
    is_pointer = "*" in declaration or kind == "callback"
    argument.nullable = is_pointer and bool(
        re.search(r"(?i:\boptional\b)|(?<!May be )NULL", doc)
        or (name == "group" and doc.startswith("As in"))
        or (argument.writes and "Each output is optional" in comment)
    )
    return argument


def find_extents(function: Function, comment: str) -> None:
    by_name = {argument.name: argument for argument in function.arguments}
    extents = {}
    for length in function.of_kind("number"):
        for listed in re.findall(r"(?:[Ll]ength of|Room in) ((?:@p \w+(?:, | and in | and )?)+)", length.doc):
            extents.update(dict.fromkeys(re.findall(r"@p (\w+)", listed), length.name))
    for name, extent in {**extents, **EXTENTS.get(function.name, {})}.items():
        array = by_name[name]
        if array.kind != "text":
            array.kind, array.extent = "array", extent
            zero = r"\bor 0|\b0 (for|when|stands)|else 0|: 0,|as in ensmap_"
            array.may_be_empty = bool(re.search(zero, by_name[extent].doc if extent in by_name else "")) or (
                array.writes and "giving it the length 0" in comment
            )
    for argument in function.arguments:
        looks_like_array = argument.writes and re.search(
            r"(?i)^(for )?each\b|(\w+) after \2|offsets", argument.doc
        )
        if not argument.extent and (
            argument.kind == "array" or argument.kind == "number" and looks_like_array
        ):
            raise ValueError(f"nothing gives the length of {argument.name}; add it to EXTENTS in {__file__}")


def find_lengths(function: Function) -> None:
    for length in function.of_kind("number"):
        arrays = [a for a in function.of_kind("array") if a.extent.removesuffix(" + 1") == length.name]
        required = [array for array in arrays if not array.nullable]
        if required or (arrays and "capacity" in length.name):
            function.lengths[length.name] = required + [array for array in arrays if array.nullable]


def read_function(header: str, comment: str, name: str, declarations: str, handles: list[str]) -> Function:
    summary = re.split(r"(?<=\.) (?=[A-Z|@])| @param", comment.removeprefix("@brief "))[0]
    try:
        arguments = [read_argument(part, comment, handles) for part in declarations.split(",")]
        function = Function(name, header, re.sub(r"@p |::", "", summary), arguments)
        find_extents(function, comment)
    except (KeyError, ValueError) as fault:
        raise SystemExit(f"{header}: ensmap_{name}: {fault}") from fault
    find_lengths(function)
    return function


def read_api(headers: Path = HEADERS) -> Api:
    texts = {path.name: path.read_text(encoding="utf-8") for path in sorted(headers.glob("*.h"))}
    whole = "\n".join(texts.values())
    handles = sorted(re.findall(r"typedef struct ensmap_(\w+) ensmap_\1;", whole))
    enums = {
        name: {key: int(value) for key, value in re.findall(r"(?m)^\s*ENSMAP_(\w+) =\s+(-?\d+)", body)}
        for name, body in re.findall(r"(?s)enum ensmap_(\w+)_code \{(.*?)\n\};", whole)
    }
    declared = r"(?s)/\*\*((?:(?!\*/).)*)\*/\s*ENSMAP_API [^;(]*?ensmap_(\w+)\(([^;]*)\);"
    functions = [
        read_function(header, prose(comment), name, declarations, handles)
        for header, text in texts.items()
        for comment, name, declarations in re.findall(declared, text)
        if name not in NOT_IN_THE_LIBRARY | WRITTEN_BY_HAND
    ]
    return Api(handles, enums, functions)
