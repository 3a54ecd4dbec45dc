"""The includes of src/ follow the layers of docs/architecture.md."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LAYERS = re.findall(r"(?m)^\| `(\w+)` \|", (ROOT / "docs/architecture.md").read_text().split("## Layers")[1])


def includes():
    for path in sorted((ROOT / "src").rglob("*.[ch]pp")):
        for header in re.findall(r'(?m)^#include [<"](.+)[>"]', path.read_text()):
            yield path.relative_to(ROOT / "src"), header


def test_every_folder_is_a_layer():
    assert {path.name for path in (ROOT / "src").iterdir() if path.is_dir()} == set(LAYERS)


def test_a_layer_includes_only_those_above_it():
    for path, header in includes():
        layer, used = path.parts[0], header.rpartition("/")[0].split("/")[0]
        allowed = ["cli"] if layer == "cli" else LAYERS[: LAYERS.index(layer) + 1]
        assert used not in LAYERS or used in allowed, f"{path} includes {header}"


def test_only_linalg_sees_eigen_and_suitesparse():
    for path, header in includes():
        if re.match(r"Eigen/|SuiteSparse|cholmod|umfpack|klu|btf", header):
            assert path.parts[0] == "linalg", f"{path} includes {header}"
