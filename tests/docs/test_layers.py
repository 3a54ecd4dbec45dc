"""The includes of src/ follow the layers of docs/architecture.md."""

import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
TABLE = (ROOT / "docs/architecture.md").read_text().split("## Layers")[1].split("\n## ")[0]
ROOMS = {
    layer: set(re.findall(r"`(\w+)`", rooms))
    for layer, rooms in re.findall(r"(?m)^\| `(\w+)` \|.*\|(.*)\|$", TABLE)
}
LAYERS = list(ROOMS)


def includes():
    for path in sorted((ROOT / "src").rglob("*.*")):
        for header in re.findall(r'(?m)^#include [<"](.+)[>"]', path.read_text()):
            yield path.relative_to(ROOT / "src"), header


def test_every_folder_is_a_layer():
    assert {path.name for path in (ROOT / "src").iterdir() if path.is_dir()} == set(LAYERS)


def test_each_layer_has_the_rooms_that_the_architecture_lists():
    for layer, rooms in ROOMS.items():
        assert {path.name for path in (ROOT / "src" / layer).iterdir() if path.is_dir()} == rooms


def test_no_folder_is_crowded():
    for folder in (path for path in (ROOT / "src").rglob("*") if path.is_dir()):
        units = {path.stem for path in folder.glob("*.[ch]pp")}
        assert len(units) <= 20 or folder.name in ("capi", "cli"), f"{folder} has {len(units)} units"


def test_a_layer_includes_only_those_above_it():
    for path, header in includes():
        layer, used = path.parts[0], header.rpartition("/")[0].split("/")[0]
        allowed = ["cli"] if layer == "cli" else LAYERS[: LAYERS.index(layer) + 1]
        assert used not in LAYERS or used in allowed, f"{path} includes {header}"


def test_only_linalg_sees_eigen_and_suitesparse():
    for path, header in includes():
        if re.match(r"Eigen/|SuiteSparse|cholmod|umfpack|klu|btf", header):
            assert path.parts[0] == "linalg", f"{path} includes {header}"


def test_only_the_command_line_sees_cli11_and_muparser():
    for path, header in includes():
        assert path.parts[0] == "cli" or not re.match(r"CLI/|muParser", header), f"{path} includes {header}"


def test_no_include_climbs_out_of_its_folder():
    assert [f"{path} includes {header}" for path, header in includes() if ".." in header] == []


def test_no_layer_reaches_suitesparse_through_linalg():
    for path, header in includes():
        if header == "linalg/factor/suitesparse.hpp":
            assert (path.parts[0], path.suffix) == ("linalg", ".cpp"), path


def test_plugins_and_public_headers_include_nothing_of_src():
    for path in [*ROOT.glob("plugins/**/*.[ch]pp"), *ROOT.glob("include/**/*.h")]:
        for header in re.findall(r'(?m)^#include [<"](.+)[>"]', path.read_text()):
            if (path.name, header) == ("node_orders.cpp", "../src/basis/node_order.hpp"):
                continue  # It compiles its own copy of that one file, and links nothing.
            assert not header.startswith(tuple(f"{name}/" for name in [*LAYERS, ".."])), (
                f"{path} includes {header}"
            )


def test_the_top_level_holds_only_what_the_architecture_names():
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a checkout")
    tracked = subprocess.check_output(["git", "ls-files"], cwd=ROOT, text=True).splitlines()
    entries = {name.split("/")[0] for name in tracked if not name.startswith(".")}
    assert entries == {
        "include",
        "src",
        "plugins",
        "bindings",
        "tests",
        "docs",
        "CMakeLists.txt",
        "README.md",
    }
