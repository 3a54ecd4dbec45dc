"""What the built library and its plugins export, import and link."""

import os
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("ENSMAP_BUILD", ROOT / "build"))
LIBRARY = BUILD / "lib/libensmap.so"
PLUGINS = [BUILD / f"lib/ensmap/plugins/ensmap-{path.stem}.so" for path in sorted(ROOT.glob("plugins/*.cpp"))]
FORBIDDEN = {
    "prints": r"(__)?v?[fd]?printf(_chk)?|f?puts|putchar|perror|stdout|stderr|std::w?c(out|err|log)",
    "ends the process": r"_?exit|_Exit|quick_exit|abort|raise|kill|__assert_fail",
    "changes the host": r"signal|sigaction|setlocale|setenv|putenv|chdir|umask|s?rand(om)?|strtok|GOMP_.*",
    "depends on the locale": r"strto(d|f|ld)|atof|.*scanf|to(low|upp)er|is(alpha|digit|space|alnum)"
    r"|__ctype_.*|strn?casecmp|strcoll|std::locale.*|std::ios_base.*",
}


def output_of(*command):
    return subprocess.check_output(command, text=True)


def symbols(path, which):
    names = output_of("nm", "--dynamic", "--demangle", "--format=just-symbols", which, path)
    return [name.partition("@")[0] for name in names.splitlines()]


def needed_by(path):
    return re.findall(r"\(NEEDED\).*\[(.+)\]", output_of("readelf", "--dynamic", path))


def test_the_library_exports_only_its_own_names():
    exported = symbols(LIBRARY, "--defined-only")
    assert "ensmap_map_create" in exported
    assert [name for name in exported if not name.lower().startswith("ensmap_")] == []


@pytest.mark.parametrize("path", [LIBRARY, *PLUGINS], ids=lambda path: path.stem)
def test_nothing_is_imported_that_a_guest_must_not_use(path):
    imported = symbols(path, "--undefined-only")
    assert imported
    if path == LIBRARY:  # nlohmann-json calls it, after putting in the decimal mark of the locale.
        imported = [name for name in imported if name != "strtod"]
    found = [
        (name, why) for name in imported for why, names in FORBIDDEN.items() if re.fullmatch(names, name)
    ]
    assert found == []


@pytest.mark.parametrize("path", PLUGINS, ids=lambda path: path.stem)
def test_a_plugin_exports_its_entry_point_and_links_nothing_of_ours(path):
    exported = [name for name in symbols(path, "--defined-only") if not name.isupper()]
    assert exported == ["ensmap_plugin_entry"]
    assert "ensmap" not in " ".join(needed_by(path) + symbols(path, "--undefined-only"))


def test_the_library_links_nothing_of_the_command_line():
    assert "muparser" in " ".join(needed_by(BUILD / "bin/ensmap"))
    assert "muparser" not in " ".join(needed_by(LIBRARY))
