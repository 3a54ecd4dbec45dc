"""Lists what Python, Fortran and shell scripts can use, a line for each thing, as `name(part, ...)`.

A released line still holds if a current one has the same name and serves every use of it.
"""

import enum
import inspect
import re
import subprocess
from pathlib import Path

RELEASED = Path(__file__).parent / "released"
FORTRAN = Path(__file__).resolve().parents[2] / "bindings/fortran"


def line(name, parts=()):
    return f"{name}({', '.join(parts)})"


def parse(text):
    name, parts = re.fullmatch(r"(.*?)\((.*)\)", text).groups()
    return name, parts.split(", ") if parts else []


def python_call(name, function):
    parts = []
    for parameter in inspect.signature(function).parameters.values():
        if parameter.kind is parameter.KEYWORD_ONLY and "*" not in parts:
            parts.append("*")
        default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
        parts += [parameter.name + default] * (parameter.name != "self")
    return line(name, parts)


def python_class(name, kind):
    if issubclass(kind, enum.Enum):
        return [line(f"{name}.{member.name}", [str(member.value)]) for member in kind]
    if issubclass(kind, tuple):
        return [line(f"{name} fields", kind._fields)]
    lines = [python_call(name, kind.__init__)]
    for key, member in vars(kind).items():
        if isinstance(member, property):
            lines += [line(f"{name}.{key} {verb}") for verb in ("get", "set") if getattr(member, f"f{verb}")]
        elif re.match(r"[a-z]|__(call|len)__", key) and callable(getattr(kind, key)):
            lines.append(python_call(f"{name}.{key}", getattr(kind, key)))
    return lines


def python_names(thing, name="ensmap"):
    if inspect.isclass(thing):
        return python_class(name, thing)
    if not inspect.ismodule(thing):
        return [python_call(name, thing)]
    keys = getattr(thing, "__all__", None) or [
        key
        for key, member in vars(thing).items()
        if key[0] != "_" and getattr(member, "__module__", "").startswith("ensmap.")
    ]
    return [text for key in keys for text in python_names(getattr(thing, key), f"{name}.{key}")]


def fortran_procedure(name, dummies, body):
    """Each argument as keyword:type, then its rank, and ? if it is optional."""
    declared = {}
    body = re.sub(r"(?ms)^\s*interface$.*?end interface", "", body)
    for kind, attributes, names in re.findall(r"(?m)^ *(\w+(?:\([^)]*\))?)(.*?) :: (.*)", body):
        kind = {"real(c_double)": "real", "integer": "int", "integer(c_int32_t)": "int32"}.get(kind, kind)
        kind = re.sub(r"^(?:type|procedure)\(ensmap_(\w+)\)|^(char)acter.*", r"\1\2", kind)
        for dummy, shape in re.findall(r"(\w+)(\([^)]*\))?", names):
            rank = f"[{shape.count(',') + 1}]" if shape else ""
            declared[dummy] = kind + rank + "?" * ("optional" in attributes)
    # Fortran 77 has no keywords.
    keyword = not name.startswith("ens_")
    return line(name, [f"{dummy}:" * keyword + declared[dummy] for dummy in re.findall(r"\w+", dummies)])


def fortran_names():
    files = ["generated/ensmap.f90", "ensmap_by_hand.inc", "generated/ensmap77.f90", "ensmap77_support.f90"]
    text = "".join((FORTRAN / file).read_text() for file in [*files, "ensmap_callbacks.f90"])
    text = re.sub(r"&\n\s*", "", re.sub(r"(?m)^\s*!.*\n", "", text))
    procedures = re.findall(
        r"(?s)subroutine (ens(?:map)?_\w+|\w+_shaped)\((.*?)\)\n(.*?)end subroutine", text
    )
    constants = re.findall(r"PARAMETER \((\w+) = (\d+)\)", (FORTRAN / "generated/ensmap.inc").read_text())
    return [
        *(fortran_procedure(*procedure) for procedure in procedures),
        *(line(name, [value]) for name, value in constants),
        *(line(f"type {name}") for name in re.findall(r"type, public :: (\w+)", text)),
    ]


def command_names(program):
    """Each command with its positional arguments, and each flag with the words that it takes."""

    def usage(*words):
        return subprocess.run([program, *words, "--help"], capture_output=True, text=True, check=True).stdout

    lines = []
    for command in ["", *re.findall(r"(?m)^  (\w+)", usage().split("Subcommands:")[1])]:
        text, name = usage(*command.split()), f"ensmap {command}".strip()
        positionals = re.search(r"Usage:.*\[OPTIONS\](.*)", text)[1].split()
        lines.append(line(name, [re.sub(r"\[(.*)\]", r"\1=", word) for word in positionals]))
        for flag, value in re.findall(r"(?m)^  (?:-\w,)?(--[\w-]+)( [^ \n]+)?", text):
            lines.append(line(f"{name} {flag}", ["value"] * bool(value)))
            for choices in re.findall(r"\{(.*)\}", value):
                lines += [line(f"{name} {flag} {choice}") for choice in choices.split(",")]
    return lines


def serves(old, new):
    """A call may gain arguments that have defaults: after its positional ones, and among its keywords."""

    def halves(parts):
        star = parts.index("*") if "*" in parts else len(parts)
        return parts[:star], set(parts[star + 1 :])

    (old_order, old_keys), (new_order, new_keys) = halves(old), halves(new)
    added = [*new_order[len(old_order) :], *new_keys - old_keys]
    return new_order[: len(old_order)] == old_order and old_keys <= new_keys and all("=" in a for a in added)


def breaches(released, current):
    now = dict(map(parse, current))
    return [
        text
        for text in released
        for name, old in [parse(text)]
        if name not in now or not serves(old, now[name])
    ]


def released(file):
    return (RELEASED / file).read_text().splitlines()


def current(package, program):
    """The lines of each file in released/."""
    return {
        "python.txt": sorted(python_names(package)),
        "fortran.txt": sorted(fortran_names()),
        "command-line.txt": sorted(command_names(program)),
    }
