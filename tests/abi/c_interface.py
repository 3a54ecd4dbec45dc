"""Compares the C headers with the released ABI, through a stub library that has debug information.

The real library has none, and takes minutes to build. It is compiled against the same headers, so its types
are the stub's. The stub also has a variable for each enumeration, which no signature mentions, and two for
each member of a struct. The structs themselves stay opaque, so that they may grow at the end.
"""

import re
import subprocess
from pathlib import Path

BASELINE = Path(__file__).resolve().parent / "released/libensmap.abi"
SONAME = "libensmap.so.1"
PETSC_HEADER = Path(__file__).resolve().parents[2] / "bindings/petsc/ensmap/petsc.h"
# PETSc's own types are its business, and it need not be installed.
PETSC_TYPES = "typedef int PetscErrorCode, MPI_Comm; typedef struct Mat *Mat; typedef struct Vec *Vec;\n"


def stub_source(headers):
    text = "".join(path.read_text(encoding="utf-8") for path in [*sorted(headers.glob("*.h")), PETSC_HEADER])
    text = re.sub(r"(?s)/\*.*?\*/", "", text)
    lines = ["#include <stddef.h>", "#include <ensmap/petsc.h>"]
    lines += [f"{head} {{}}" for head in re.findall(r"(?m)^ENSMAP_API ([^;]*);", text)]
    lines += [f"enum {name} values_of_{name};" for name in re.findall(r"enum (\w+) \{", text)]
    for struct, body in re.findall(r"struct (\w+) \{([^}]*)\}", text):
        for member in re.findall(r"(\w+);", body):
            lines.append(f"__typeof__((({struct} *)0)->{member}) type_of_{struct}_{member};")
            lines.append(f"char place_of_{struct}_{member}[offsetof({struct}, {member}) + 1];")
    return "\n".join(lines) + "\n"


def build_stub(headers, folder):
    (folder / "stub.c").write_text(stub_source(headers))
    (folder / "petscmat.h").write_text(PETSC_TYPES)
    includes = [f"-I{path}" for path in (folder, headers.parent, PETSC_HEADER.parents[1])]
    options = ["-g", "-femit-struct-debug-baseonly", "-w", "-shared", "-fPIC", "-nostdlib"]
    subprocess.run(
        ["gcc", *options, *includes, f"-Wl,-soname,{SONAME}", "stub.c", "-o", SONAME], cwd=folder, check=True
    )
    return folder / SONAME


def write_baseline(stub):
    omitted = ["corpus-path", "comp-dir-path", "show-locs", "architecture", "elf-needed", "parameter-names"]
    options = [*(f"--no-{what}" for what in omitted), "--type-id-style", "hash"]
    subprocess.run(["abidw", *options, "--out-file", BASELINE, stub], check=True)


def breaches(stub):
    """What abidiff has to say of anything but additions; empty if programs keep working."""
    done = subprocess.run(
        ["abidiff", "--no-added-syms", "--no-default-suppression", "--no-architecture", BASELINE, stub],
        capture_output=True,
        text=True,
    )
    return "" if done.returncode == 0 else f"abidiff returned {done.returncode}\n{done.stdout}{done.stderr}"


def released_functions():
    """Those of the library itself."""
    names = re.findall(r"<elf-symbol name='(\w+)' type='func-type'", BASELINE.read_text())
    return {name for name in names if name != "ensmap_plugin_entry" and not name.startswith("ensmap_petsc_")}
