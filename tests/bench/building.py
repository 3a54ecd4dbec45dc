"""The processor time that the README's first command spends on building."""

import os
import resource
import shutil
import subprocess

from harness import ROOT, Bench, Unavailable, digits, table

# What a fresh checkout needs for that command.
PARTS = ["CMakeLists.txt", "include", "src", "plugins", "bindings", "docs", "tests/setup.sh"]


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def building(bench: Bench) -> str:
    if bench.quick:
        raise Unavailable("a build has no small size")
    copy = bench.scratch / "checkout"
    listed = subprocess.check_output(["git", "ls-files", "-z", *PARTS], cwd=ROOT, text=True)
    names = listed.split("\0")[:-1]
    for name in names:
        (copy / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, copy / name)
    lines = sum(
        (copy / name).read_bytes().count(b"\n") for name in names if name.startswith(("src/", "plugins/"))
    )
    before = children_seconds()
    subprocess.run(
        [copy / "docs/examples/run"],
        check=True,
        stdout=subprocess.DEVNULL,
        env={**os.environ, "CCACHE_DISABLE": "1"},
    )
    seconds = children_seconds() - before
    row = [f"{digits(seconds)} s", lines, f"{digits(1000 * seconds / lines)} s"]
    return table(["processor time", "lines in src and plugins", "for 1,000 lines"], [row], words=0)
