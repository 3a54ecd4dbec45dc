"""Writes ensmap.capi, a typed function for each one of the C interface, and the enumerations."""

from __future__ import annotations

import keyword
import os

from api import Api, Argument, Function

NOTICE = "# Written by bindings/generator/generate.py from the C headers. Do not edit.\n"
PREAMBLE = '''# fmt: off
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
'''
DTYPES = {"double": "ffi.REAL", "int64_t": "ffi.INDEX", "int32_t": "ffi.INDEX32"}


def class_name(enum: str) -> str:
    return enum.removeprefix("ensmap_").title().replace("_", "")


def name_of(argument: Argument) -> str:
    return argument.name + "_" * keyword.iskeyword(argument.name)


def is_result(argument: Argument) -> bool:
    return argument.kind != "array" and not argument.reads


def annotation(argument: Argument) -> str:
    if argument.kind == "number":
        return "ffi.Choice" if argument.is_enum else "float" if argument.type == "double" else "int"
    if argument.kind == "array":
        base = "ffi.Array" if argument.writes else "ArrayLike"
    else:
        base = {"handle": "ffi.Handle", "string": "ffi.Text", "callback": "ffi.Callback"}[argument.kind]
    return base + " | None" * argument.optional


def result_types(argument: Argument) -> tuple[str, str]:
    """In C and in Python."""
    if argument.kind == "handle":
        return "c_void_p", "c_void_p"
    if argument.type == "double":
        return "c_double", "float"
    return "c_int32" if argument.is_enum else "c_int64", "int"


def actual(argument: Argument) -> str:
    name = name_of(argument)
    if argument.kind == "data":
        return "None"
    if argument.kind == "array":
        return f"ffi.address(_{argument.name})"
    if is_result(argument):
        return f'None if "{name}" in without else byref({name})' if argument.nullable else f"byref({name})"
    if argument.kind == "handle":
        return f'ffi.pointer({name}, "{argument.type.removeprefix("ensmap_")}")'
    if argument.kind == "string":
        return f"ffi.string({name})"
    if argument.is_enum:
        return f"ffi.choice(enums.{class_name(argument.type)}, {name})"
    if argument.kind == "number":
        return f"c_double({name})" if argument.type == "double" else f"ffi.integer({name})"
    return name


def array_lines(function: Function) -> list[str]:
    lines = []
    for array in function.of_kind("array"):
        name, convert = name_of(array), "output" if array.writes else "array"
        lines.append(f'_{array.name} = ffi.{convert}({name}, {DTYPES[array.type]}, "{name}")')
    for length, arrays in function.lengths.items():
        less = " - 1" * arrays[0].extent.endswith(" + 1")
        lines.append(f"{length} = ffi.size({', '.join('_' + array.name for array in arrays)}){less}")
    for array in filter(function.needs_check, function.of_kind("array")):
        lines.append(f'ffi.require_size(_{array.name}, {array.extent}, "{name_of(array)}", {array.nullable})')
    return lines


def definition(function: Function) -> str:
    has_text = bool(function.of_kind("text"))
    arguments = function.arguments[:-3] if has_text else function.arguments
    results = list(filter(is_result, arguments))
    given = [a for a in arguments if a not in results and a.kind != "data" and a.name not in function.lengths]
    required = max((i + 1 for i, a in enumerate(given) if not a.optional), default=0)
    dummies = [f"{name_of(a)}: {annotation(a)}" + " = None" * (i >= required) for i, a in enumerate(given)]
    if any(result.nullable for result in results):
        dummies.append("*, without: Container[str] = ()")

    body = [f'"""{function.summary}"""', *array_lines(function)]
    body += [f"{name_of(result)} = {result_types(result)[0]}()" for result in results]
    call = ", ".join([f'"ensmap_{function.name}"', *map(actual, arguments)])
    body.append(f"return ffi.call_for_text({call})" if has_text else f"ffi.call({call})")
    types = [result_types(result)[1] for result in results] + ["str"] * has_text
    if results:
        body.append("return " + ", ".join(name_of(r) + ".value" * (r.kind == "number") for r in results))
    returns = f"tuple[{', '.join(types)}]" if len(types) > 1 else types[0] if types else "None"
    return "\n    ".join([f"def {function.name}({', '.join(dummies)}) -> {returns}:", *body]) + "\n"


def enumeration(name: str, values: dict[str, int]) -> str:
    prefix = os.path.commonprefix(list(values)).rfind("_") + 1
    members = "".join(f"    {key[prefix:]} = {value}\n" for key, value in values.items())
    return f'class {class_name(name)}(IntEnum):\n    """The values of `ensmap_{name}`."""\n\n{members}'


def python_files(api: Api) -> dict[str, str]:
    enums = '"""The options of the C interface. A member\'s name, in any case, may stand for it."""\n'
    return {
        "python/ensmap/capi.py": "\n\n".join([NOTICE + PREAMBLE, *map(definition, api.functions)]),
        "python/ensmap/enums.py": "\n\n".join(
            [f"{NOTICE}{enums}\nfrom enum import IntEnum\n", *(enumeration(*e) for e in api.enums.items())]
        ),
    }
