"""The headers keep the conventions that types.h and ensmap.h state, so that additions look like the rest."""

import keyword
import os
import re
from collections import Counter

import pytest
from api import EXTENTS, HEADERS, read_api

MAKING = {"create", "read", "load"}
VERBS = MAKING | set(
    """destroy get set add finish write save select merge define name find evaluate tabulate integrate measure
    refine transfer convert apply export condense assemble multiply solve estimate""".split()
)
# Polynomials are named after their algorithms, and the library as a whole has no object.
WITHOUT_VERB = r"polynomial_\w+|version|vector_target"
WITHOUT_HANDLE = {"model", "file", "array"}
# Words that a host language, its system headers or our own wrappers have taken.
TAKEN = {*keyword.kwlist, *"status code without new this class template operator vector bool complex".split()}


def naming_faults(api, function):
    if re.fullmatch(WITHOUT_VERB, function.name):
        return
    noun, verb, *_ = [*function.name.removesuffix("32").split("_"), ""]
    first = function.arguments[0]
    made = [a.type for a in function.of_kind("handle") if not a.reads]
    if noun not in {*api.handles, *WITHOUT_HANDLE} or verb not in VERBS:
        yield "is not named <object>_<verb>"
    elif noun in api.handles and first.type != f"ensmap_{noun}":
        if verb not in MAKING or made != [f"ensmap_{noun}"]:
            yield "neither takes its object first nor makes one"
    if verb in ("get", "write", "save") and not first.const:
        yield "only reads its object, so that must be const"
    if verb in ("write", "save") and not any(a.name.endswith("path") for a in function.arguments[:2]):
        yield "must take the path after the handle"


def order_faults(function):
    names = [a.name for a in function.arguments]
    sizes = {word for a in function.of_kind("array") for word in re.findall(r"\w+", a.extent)}
    outputs = [a for a in function.arguments if not a.reads]
    for argument in function.arguments[names.index(outputs[0].name) :] if outputs else []:
        if not argument.writes and argument.name not in sizes and argument.name != "capacity":
            yield f"has the input {argument.name} after an output"
    if re.search("na", "".join("a" if a.kind in ("array", "text") else "n" for a in outputs)):
        yield "must give its arrays before the numbers and handles"
    for array in function.of_kind("array"):
        if array.name not in EXTENTS.get(function.name, {}):
            if names.index(array.extent) > names.index(array.name):
                yield f"has {array.name} before its length"
            if not re.fullmatch(r"n_\w+|(\w+_)?capacity", array.extent):
                yield f"must call the length of {array.name} n_... or capacity"
    if function.of_kind("text") and names[-3:] != ["capacity", "text", "length"]:
        yield "must end with capacity, text, length"
    kinds = " ".join(a.kind for a in function.arguments)
    if re.search(r"callback(?! callback| data)", kinds):
        yield "has a callback without a data pointer"


def argument_faults(api, function):
    plain = {"int64_t", "double", "char", "void", *(f"ensmap_{name}" for name in [*api.handles, *api.enums])}
    for a in function.arguments:
        narrow = a.type == "int32_t" and a.kind == "array" and function.name.endswith("32")
        if a.type not in plain and a.kind != "callback" and not narrow:
            yield f"has {a.name} of the type {a.type}"
        if a.name in TAKEN or a.name != a.name.lower() or a.name.endswith("_"):
            yield f"has an argument {a.name}, which a binding cannot be given"
        if a.kind in ("handle", "array") and a.const == a.writes and not function.name.endswith("_destroy"):
            yield f"has {a.name} const unless it is written, or the reverse"
        if a.kind == "handle" and not a.reads and f"{a.type}_destroy()" not in a.doc:
            yield f"must say how {a.name} is released"
        if a.kind == "array" and a.name in ("points", "coordinates"):
            if not re.fullmatch(r"polynomial_\w+|mesh_create|mesh_get_vertices", function.name):
                yield f"must call {a.name} positions or local"


def type_faults(api, text):
    for name in re.findall(r"(?m)^ENSMAP_API (?!ensmap_status )[^;(]*?ensmap_(\w+)\(", text):
        if name not in ("error_message", "plugin_entry"):
            yield f"{name} must return ensmap_status"
    for noun in set(api.handles) - {f.name.removesuffix("_destroy") for f in api.functions}:
        yield f"{noun} cannot be destroyed"
    for name, body in re.findall(r"(?s)enum ensmap_(\w+)_code \{(.*?)\n\};", text):
        values = api.enums[name]
        if f"typedef int32_t ensmap_{name};" not in text:
            yield f"{name} must be an int32_t"
        if len(set(values.values())) != len(re.findall(r"(?m)^\s*ENSMAP_", body)):
            yield f"{name} needs a number of its own, written out, for each value"
        if name != "status" and not os.path.commonprefix(list(values)).startswith(name.upper().split("_")[0]):
            yield f"{name} must lend its name to its values"
    for name in re.findall(r"struct (\w+) \{(?!\s*int64_t size;)", text):
        yield f"{name} must start with its size"
    for name in re.findall(r"typedef \w+ \(\*(\w+)\)\((?!void \*data)", text):
        yield f"{name} must take void *data first"


def fortran_faults(api):
    """Fortran has one name space, ignores case, and allows 63 characters."""
    names = [*api.handles, *(f.name for f in api.functions), *(k for e in api.enums.values() for k in e)]
    for name, count in Counter(f"ensmap_{name}".lower() for name in [*names, "c", "constants"]).items():
        if count > 1 or len(name) > 63:
            yield f"{name} cannot be a name in Fortran"


def faults(folder):
    api = read_api(folder)
    found = [
        *type_faults(api, "".join(path.read_text() for path in folder.glob("*.h"))),
        *fortran_faults(api),
    ]
    for function in api.functions:
        for fault in [
            *naming_faults(api, function),
            *order_faults(function),
            *argument_faults(api, function),
        ]:
            found.append(f"{function.name} {fault}")
    return found


def test_the_headers_keep_the_conventions():
    assert faults(HEADERS) == []


def test_one_header_includes_all_the_others():
    included = re.findall(r'#include "(.*)"', (HEADERS / "ensmap.h").read_text())
    assert {*included, "ensmap.h"} == {path.name for path in HEADERS.glob("*.h")}


@pytest.mark.parametrize(
    ("header", "old", "new", "fault"),
    [
        ("map.h", "status ensmap_map_get_offset", "status ensmap_map_offset", "is not named"),
        ("map.h", "status ensmap_map_get_offset", "status ensmap_mesh_get_offset", "its object first"),
        ("map.h", "get_offset(const ensmap_map", "get_offset(ensmap_map", "must be const"),
        (
            "map.h",
            "int64_t n_element, double *offset)",
            "double *offset, int64_t n_element)",
            "before its length",
        ),
        ("map.h", "const char *name, double *value", "double *value, const char *name", "after an output"),
        ("map.h", "int64_t n_element, double *offset)", "long n_element, double *offset)", "the type long"),
        ("map.h", "ensmap_status ensmap_map_destroy", "void ensmap_map_destroy", "must return"),
        ("map.h", "ENSMAP_LAYOUT_CSC = 1", "ENSMAP_LAYOUT_CSC", "written out"),
        ("ex.h", "ENSMAP_EX_LINES", "ENSMAP_EX_READ", "a name in Fortran"),
        ("context.h", "log, void *data", "log", "without a data pointer"),
        ("plugin.h", "int64_t size;", "", "start with its size"),
    ],
)
def test_a_breach_is_named(mutated, header, old, new, fault):
    assert any(fault in line for line in faults(mutated(header, old, new)))
