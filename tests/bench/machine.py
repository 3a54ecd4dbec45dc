"""The hardware and the versions, as this machine reports them."""

import os
import platform
import re
import subprocess
from importlib.metadata import version
from pathlib import Path

import ensmap
from harness import BUILD, Bench, table


def output_of(*command: str) -> str:
    return subprocess.run(command, capture_output=True, text=True).stdout


def first(pattern: str, text: str) -> str:
    return (re.findall(pattern, text, re.MULTILINE) or ["unknown"])[0].strip()


def cached(folder: Path, name: str) -> str:
    return first(f"^{name}:\\w+=(.*)", (folder / "CMakeCache.txt").read_text())


def defined(header: Path, *names: str) -> str:
    return ".".join(first(f'^#\\s*define {name}\\s+"?([\\d.]+)', header.read_text()) for name in names)


def hardware() -> list[list[str]]:
    processor = output_of("env", "LC_ALL=C", "lscpu")
    virtual = ", virtual" if "Hypervisor vendor" in processor else ""
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    threads = f"{len(os.sched_getaffinity(0))}, at {first('per core:(.*)', processor)} a core"
    return [
        ["processor", first("^Model name:(.*)", processor) + virtual],
        ["hardware threads", threads],
        ["vector instructions used", ensmap.capi.vector_target()],
        ["memory", f"{memory:.0f} GiB"],
    ]


def software() -> list[list[str]]:
    bench = BUILD / "bench"
    compiler = output_of(cached(BUILD, "CMAKE_CXX_COMPILER"), "--version").splitlines()[0]
    blas = Path(first(r"libblas\S* => (\S+)", output_of("ldd", str(bench / "generate")))).resolve()
    suitesparse = defined(
        Path(cached(bench, "CHOLMOD_INCLUDE"), "SuiteSparse_config.h"),
        *(f"SUITESPARSE_{part}_VERSION" for part in ("MAIN", "SUB", "SUBSUB")),
    )
    mfem = bench / "wheel/mfem/external/ser/include/mfem/config/_config.hpp"
    packages = {"SciPy": "scipy", "Basix": "fenics-basix", "Zinc": "cmlibs.zinc", "meshio": "meshio"}
    peers = [
        f"deal.II {(bench / 'dealii_version').read_text()}",
        f"MFEM {defined(mfem, 'MFEM_VERSION_STRING')}",
        *(f"{name} {version(package)}" for name, package in packages.items()),
    ]
    return [
        ["system", platform.freedesktop_os_release()["PRETTY_NAME"]],
        ["ensmap", f"{ensmap.__version__}, {cached(BUILD, 'CMAKE_BUILD_TYPE')} build by {compiler}"],
        ["libraries", f"SuiteSparse {suitesparse}, BLAS from {blas.parent.name}"],
        ["peers", ", ".join(peers)],
    ]


def machine(_: Bench) -> str:
    return table(["part", "what was used"], hardware() + software(), words=2)
