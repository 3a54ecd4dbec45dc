"""The order of the package's modules."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[2] / "bindings/python/ensmap"


def imported_by(file):
    """The package's own modules, wherever the statement stands: in a function, or only for a type checker."""
    for node in ast.walk(ast.parse(file.read_text())):
        if isinstance(node, ast.Import):
            assert not any(name.name.split(".")[0] == "ensmap" for name in node.names), "Import relatively."
        elif isinstance(node, ast.ImportFrom) and node.level == 0:
            assert node.module.split(".")[0] != "ensmap", "Import relatively."
        elif isinstance(node, ast.ImportFrom):
            for name in [node.module] if node.module else [name.name for name in node.names]:
                yield name if (PACKAGE / f"{name}.py").exists() else "__init__"


def test_the_modules_have_no_import_cycle():
    imports = {file.stem: set(imported_by(file)) for file in PACKAGE.glob("*.py")}
    order = list(TopologicalSorter(imports).static_order())  # Raises CycleError, which names the cycle.
    assert order.index("mesh") < order.index("space") < order.index("map")
