"""Field evaluation beside Zinc: integrals over an EX model, which take one call in either library.

usage: python3 tests/bench/zinc_integral.py [FILE [FIELD]]

The default is the fibre field of prolate_heart.exfile, one of Zinc's sample files. Both use one thread and
four Gauss points a direction, the most that Zinc has.
"""

import ctypes
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from cmlibs.zinc.context import Context

ROOT = Path(__file__).resolve().parents[2]
GAUSS = 4
library = ctypes.CDLL(str(Path(os.environ.get("ENSMAP_BUILD", ROOT / "build")) / "lib/libensmap.so"))
library.ensmap_error_message.restype = ctypes.c_char_p
clock = time.process_time if os.environ.get("BENCH_CPU") else time.perf_counter


def call(name: str, *arguments: Any) -> None:
    converted = [ctypes.c_int64(a) if isinstance(a, int) else a for a in arguments]
    if getattr(library, "ensmap_" + name)(*converted) != 0:
        sys.exit(library.ensmap_error_message().decode())


def new(name: str, *arguments: Any) -> ctypes.c_void_p:
    handle = ctypes.c_void_p()
    call(name, *arguments, ctypes.byref(handle))
    return handle


def best_time(work: Callable[[], Any], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)


class Ours:
    def __init__(self, context: ctypes.c_void_p, path: str, name: str) -> None:
        document = new("ex_read", context, path.encode())
        self.field = new("ex_get_field", document, name.encode(), None)
        self.mesh = new("space_get_mesh", new("map_get_space", new("field_get_map", self.field)))
        components, dimension = ctypes.c_int64(), ctypes.c_int64()
        call(
            "field_get_sizes", self.field, ctypes.byref(components), ctypes.byref(dimension), None, None, None
        )
        call("ex_destroy", document)
        self.dimension = dimension.value
        self.values = (ctypes.c_double * components.value)()

    def measure(self) -> list[float]:
        call("mesh_measure", self.mesh, None, GAUSS, self.values)
        return [self.values[0]]

    def integral(self) -> list[float]:
        call("field_integrate", self.field, None, GAUSS, len(self.values), self.values)
        return list(self.values)


class Zinc:
    def __init__(self, context: Context, path: str, name: str, dimension: int) -> None:
        self.region = context.createRegion()
        if self.region.readFile(path) != 1:
            sys.exit(f"Zinc cannot read {path}")
        self.module = self.region.getFieldmodule()
        position = self.module.createFieldCoordinateTransformation(self.module.findFieldByName("coordinates"))
        self.mesh = self.module.findMeshByDimension(dimension)
        integrands = self.module.createFieldConstant(1.0), self.module.findFieldByName(name)
        self.integrals = [self.module.createFieldMeshIntegral(f, position, self.mesh) for f in integrands]
        for integral in self.integrals:
            integral.setNumbersOfPoints(GAUSS)

    def evaluate(self, integral: Any) -> list[float]:
        # A cache that was used before would hand back the last result.
        _, value = integral.evaluateReal(self.module.createFieldcache(), integral.getNumberOfComponents())
        return value if isinstance(value, list) else [value]

    def measure(self) -> list[float]:
        return self.evaluate(self.integrals[0])

    def integral(self) -> list[float]:
        return self.evaluate(self.integrals[1])


def print_row(work: str, ours: float, zinc: float) -> None:
    print(f"{work:42} ensmap {1e3 * ours:8.3f} ms   Zinc {1e3 * zinc:8.3f} ms   ratio {zinc / ours:5.1f}")


def main() -> None:
    path = sys.argv[1] if len(sys.argv) > 1 else str(ROOT.parent / "shared/data/ex/prolate_heart.exfile")
    name = sys.argv[2] if len(sys.argv) > 2 else "fibres"
    our_context, zinc_context = new("context_create"), Context("bench")
    ours = Ours(our_context, path, name)
    zinc = Zinc(zinc_context, path, name, ours.dimension)
    print(f"{Path(path).name}: {zinc.mesh.getSize()} elements, {GAUSS} Gauss points a direction")
    for work, own, peer in (
        ("measure", ours.measure, zinc.measure),
        (f"integral of {name}", ours.integral, zinc.integral),
    ):
        if any(abs(a - b) > 1e-9 * max(map(abs, peer())) for a, b in zip(own(), peer())):
            sys.exit(f"the {work} differs: {own()} and {peer()}")
        print_row(work, best_time(own, 200), best_time(peer, 50))
    print_row(
        "reading the file, then the first integral",
        best_time(lambda: Ours(our_context, path, name).integral(), 20),
        best_time(lambda: Zinc(zinc_context, path, name, ours.dimension).integral(), 20),
    )


if __name__ == "__main__":
    main()
