"""Runs clang-tidy on the C and C++ files of a build, several to a translation unit.

usage: tidy.py BUILD [FOLDER ...]

Most of the time for one file goes on the same standard headers, so files of one folder are checked together,
unless a name that is private to one is declared in another. The batches are left in BUILD/tidy/batches.cmake,
with which CMake compiles them together too.
"""

from __future__ import annotations

import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
MOST_FILES = 16
TYPE = r"(?:struct|class|enum(?: class)?|using|concept) (?:alignas\(\d+\) )?(\w+)"
FUNCTION_OR_VARIABLE = r"(?:[^\s#/}][^(={;\n]*?[ &*])?(\w+)(?:\(|\{| =|;)"
DECLARATION = re.compile(f"(?m)^(?:{TYPE}|{FUNCTION_OR_VARIABLE})")
PRIVATE_PART = re.compile(r"(?ms)^namespace \{$(.*?)^\}(?:  // namespace)?$")
NOT_NAMES = {"namespace", "static_assert", "ensmap"}


@dataclass(frozen=True)
class Source:
    path: Path
    flags: tuple[str, ...]
    target: str


def declared(text: str) -> set[str]:
    """The names at namespace scope, which the formatting puts in the first column."""
    return {kind or other for kind, other in DECLARATION.findall(text)} - NOT_NAMES


@cache
def private_names(path: Path) -> set[str]:
    return declared("".join(PRIVATE_PART.findall(path.read_text())))


@cache
def visible_names(path: Path) -> set[str]:
    """Those that a file declares, or the project's headers that it includes."""
    text = path.read_text()
    names = declared(text)
    for header in re.findall(r'(?m)^#include "(.+\.hpp)"', text):
        for found in (path.parent / header, ROOT / "src" / header):
            if found.exists() and found != path:
                names |= visible_names(found)
    return names


def can_share(a: Source, b: Source) -> bool:
    if (a.path.parent, a.flags, a.target) != (b.path.parent, b.flags, b.target):
        return False
    return not (
        private_names(a.path) & visible_names(b.path) or private_names(b.path) & visible_names(a.path)
    )


@cache
def stands_alone(source: Source) -> bool:
    in_a_batched_target = source.target in ("ensmap", "ensmap_cli") and source.path.suffix == ".cpp"
    return not in_a_batched_target or bool(re.search(r"(?m)^#(define|undef)", source.path.read_text()))


def batches_of(sources: list[Source]) -> list[list[Source]]:
    batches: list[list[Source]] = []
    for source in sources:
        for batch in batches:
            has_room = len(batch) < MOST_FILES and not stands_alone(batch[0]) and not stands_alone(source)
            if has_room and all(can_share(source, other) for other in batch):
                batch.append(source)
                break
        else:
            batches.append([source])
    return sorted(batches, key=len, reverse=True)


def sources_of(build: Path, folders: list[Path]) -> list[Source]:
    sources = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        path, command = Path(entry["file"]), entry["command"]
        wanted = any(path.is_relative_to(folder) for folder in folders) and not path.is_relative_to(build)
        if (wanted and path.suffix in (".c", ".cpp")) or path.parent.name == "Unity":
            words = shlex.split(command.replace("-isystem ", "-isystem"))
            flags = tuple(
                word for word in words if word.startswith(("-I", "-D", "-isystem", "-std", "-fopenmp"))
            )
            sources[path] = Source(path, flags, re.findall(r"CMakeFiles/([^/]+)\.dir", command)[-1])
    return [sources[path] for path in sorted(sources)]


def tidy(batch: list[Source], folder: Path) -> list[tuple[list[Source], str]]:
    """Each batch that was checked, with its findings. One that does not compile is halved."""
    unit = batch[0].path
    if len(batch) > 1:
        unit = folder / f"{unit.parent.name}_{unit.name}"
        unit.write_text("".join(f'#include "{source.path}"\n' for source in batch))
    command = [
        "clang-tidy",
        "--quiet",
        f"--config-file={ROOT / '.clang-tidy'}",
        str(unit),
        "--",
        *batch[0].flags,
    ]
    command += ["-w", f"-idirafter{compiler_headers()}"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if len(batch) > 1 and "[clang-diagnostic-error]" in done.stdout:
        print(
            "A batch is split, after", re.findall(r".*\[clang-diagnostic-error\]", done.stdout)[0], flush=True
        )
        return tidy(batch[: len(batch) // 2], folder) + tidy(batch[len(batch) // 2 :], folder)
    return [(batch, done.stdout + done.stderr if done.returncode else "")]


@cache
def compiler_headers() -> str:
    """The folder of omp.h, which clang-tidy does not bring."""
    return subprocess.check_output(["g++", "-print-file-name=include"], text=True).strip()


def cmake_script(batches: list[list[Source]]) -> str:
    lines = ["function(ensmap_batch_sources)"]
    for batch in (batch for batch in batches if len(batch) > 1):
        paths = " ".join(f'"{source.path}"' for source in batch)
        target = batch[0].target
        lines += [f"  set_target_properties({target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)"]
        group = f"{batch[0].path.parent.name}_{batch[0].path.stem}"
        lines += [f"  set_property(SOURCE {paths} TARGET_DIRECTORY {target} PROPERTY UNITY_GROUP {group})"]
    return "\n".join([*lines, "endfunction()", "cmake_language(DEFER CALL ensmap_batch_sources)", ""])


def main() -> int:
    build, *folders = (Path(argument).resolve() for argument in sys.argv[1:])
    folder = build / "tidy"
    folder.mkdir(exist_ok=True)
    sources = sources_of(build, folders or [ROOT])
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = [
            item
            for items in pool.map(lambda batch: tidy(batch, folder), batches_of(sources))
            for item in items
        ]
    (folder / "batches.cmake").write_text(cmake_script([batch for batch, _ in results]))
    findings = [text for _, text in results if text]
    print("".join(findings), end="")
    print(f"clang-tidy: {len(sources)} files in {len(results)} batches, {len(findings)} with findings")
    return 1 if findings or not sources else 0


if __name__ == "__main__":
    sys.exit(main())
