"""Whatever was released is still there: the C ABI, and the names in Python, Fortran and the command line."""

import re
import shutil
import struct
import subprocess

import c_interface
import names
import pytest
from api import HEADERS

CURE = "Undo the change, and add something new beside what was released."


@pytest.fixture
def abi_breaches(tmp_path):
    if not shutil.which("abidiff") or struct.calcsize("P") != 8:
        pytest.skip("the baseline is for abidiff, and for 64-bit pointers")
    return lambda headers: c_interface.breaches(c_interface.build_stub(headers, tmp_path))


def test_the_headers_keep_the_released_abi(abi_breaches):
    assert abi_breaches(HEADERS) == "", CURE


def test_the_library_has_the_released_soname_and_functions(cli):
    library = cli.program.parents[1] / "lib/libensmap.so"
    listing = subprocess.check_output(["readelf", "--wide", "--dynamic", "--dyn-syms", library], text=True)
    soname = re.search(r"soname: \[(.*)\]", listing)[1]
    assert f"soname='{soname}'" in c_interface.BASELINE.read_text()
    released = c_interface.released_functions()
    assert "ensmap_map_create" in released
    assert released - set(re.findall(r"(?m)FUNC +GLOBAL +DEFAULT +\d+ (\w+)$", listing)) == set(), CURE


def test_the_baseline_names_no_folder():
    assert not re.search(r"='[^']*/", c_interface.BASELINE.read_text())


@pytest.mark.parametrize(
    ("header", "old", "new", "named"),
    [
        ("map.h", "ENSMAP_API ensmap_status ensmap_map_destroy(ensmap_map *map);", "", "ensmap_map_destroy"),
        (
            "map.h",
            "int64_t n_element, double *offset)",
            "int32_t n_element, double *offset)",
            "map_get_offset",
        ),
        (
            "map.h",
            "int64_t n_element, double *offset)",
            "int64_t n_element, float *offset)",
            "map_get_offset",
        ),
        ("map.h", "destroy(ensmap_map *map)", "destroy(ensmap_map *map, int64_t how)", "ensmap_map_destroy"),
        ("map.h", "destroy(ensmap_map *map)", "destroy(ensmap_mesh *map)", "ensmap_map_destroy"),
        ("map.h", "int32_t ensmap_layout", "int64_t ensmap_layout", "ensmap_layout"),
        ("map.h", "ENSMAP_LAYOUT_CSC = 1", "ENSMAP_LAYOUT_CSC = 9", "ENSMAP_LAYOUT_CSC"),
        ("types.h", "ENSMAP_ERROR_LIMIT = 15", "ENSMAP_ERROR_LIMIT = 99", "ENSMAP_ERROR_LIMIT"),
        ("audit.h", "ENSMAP_CONTACT_EDGE = 3", "ENSMAP_CONTACT_EDGE = 9", "ENSMAP_CONTACT_EDGE"),
        ("audit.h", "ENSMAP_CONTACT_EDGE = 3,", "", "ENSMAP_CONTACT_EDGE"),
        ("context.h", "double fraction);", "float fraction);", "ensmap_progress_function"),
        ("plugin.h", "double *corrections, double *denominators)", "double *denominators)", "fill"),
        ("plugin.h", "const char *name;", "void *first; const char *name;", "place_of_ensmap_family_name"),
        ("plugin.h", "int64_t n_families;", "double n_families;", "type_of_ensmap_plugin_n_families"),
    ],
)
def test_a_change_to_the_abi_is_caught(abi_breaches, mutated, header, old, new, named):
    assert named in abi_breaches(mutated(header, old, new))


def test_additions_to_the_abi_are_allowed(abi_breaches, mutated):
    mutated("map.h", "ENSMAP_API", "ENSMAP_API ensmap_status ensmap_map_get_age(double *age);\nENSMAP_API")
    mutated("types.h", "ENSMAP_OK = 0,", "ENSMAP_OK = 0, ENSMAP_ERROR_NEW = 1000,")
    mutated("plugin.h", "} ensmap_family;", "int64_t more; } ensmap_family;")
    assert abi_breaches(mutated("plugin.h", "} ensmap_plugin;", "int64_t more; } ensmap_plugin;")) == ""


def test_the_bindings_and_the_command_keep_the_released_names(ensmap, cli):
    for file, lines in names.current(ensmap, cli.program).items():
        assert len(names.released(file)) > 100
        assert names.breaches(names.released(file), lines) == [], CURE


@pytest.mark.parametrize(
    ("now", "holds"),
    [
        ("f(a, b=1, *, c=2)", True),
        ("f(a, b=1, d=3, *, e=4, c=2)", True),
        ("g(a, b=1, *, c=2)", False),
        ("f(z, b=1, *, c=2)", False),
        ("f(a, d=3, b=1, *, c=2)", False),
        ("f(a, b=2, *, c=2)", False),
        ("f(a, b=1)", False),
        ("f(a, b=1, *, c=2, d)", False),
    ],
)
def test_a_call_may_only_gain_arguments_with_defaults(now, holds):
    assert (names.breaches(["f(a, b=1, *, c=2)"], [now]) == []) == holds
