"""Integrals over an EX model beside Zinc, which take one call in either library."""

import os
from pathlib import Path
from typing import Any

import ensmap
import numpy as np
from cmlibs.zinc.context import Context
from harness import ROOT, Bench, Unavailable, agree, digits, table, times

MODEL = Path(os.environ.get("ENSMAP_HEART", ROOT.parent / "shared/data/ex/prolate_heart.exfile"))
GAUSS = 4  # The most that Zinc has.


class Ours:
    def __init__(self, context: ensmap.Context) -> None:
        self.field = ensmap.Ex(MODEL, context=context).field("fibres")
        self.mesh = self.field.map.space.mesh

    def volume(self) -> Any:
        return self.mesh.measure(gauss=GAUSS)

    def integral(self) -> Any:
        return self.field.integrate(gauss=GAUSS)


class Zinc:
    def __init__(self, context: Context) -> None:
        self.region = context.createRegion()
        if self.region.readFile(str(MODEL)) != 1:
            raise SystemExit(f"Zinc cannot read {MODEL}.")
        self.module = self.region.getFieldmodule()
        position = self.module.createFieldCoordinateTransformation(self.module.findFieldByName("coordinates"))
        mesh = self.module.findMeshByDimension(3)
        integrands = self.module.createFieldConstant(1.0), self.module.findFieldByName("fibres")
        self.integrals = [self.module.createFieldMeshIntegral(f, position, mesh) for f in integrands]
        for integral in self.integrals:
            integral.setNumbersOfPoints(GAUSS)

    def evaluate(self, integral: Any) -> Any:
        # A cache that was used before would hand back the last result.
        return integral.evaluateReal(self.module.createFieldcache(), integral.getNumberOfComponents())[1]

    def volume(self) -> Any:
        return self.evaluate(self.integrals[0])

    def integral(self) -> Any:
        return self.evaluate(self.integrals[1])


def zinc(bench: Bench) -> str:
    if not MODEL.exists():
        raise Unavailable("ENSMAP_HEART does not name a copy of Zinc's prolate_heart.exfile.")
    our_context, their_context = ensmap.Context(), Context("bench")
    ours, theirs = Ours(our_context), Zinc(their_context)
    rows = []
    for work, own, peer in (
        (f"volume of {ours.mesh.n_elements} elements", ours.volume, theirs.volume),
        ("integral of the fibre field", ours.integral, theirs.integral),
        (
            "reading the file, then the first integral",
            lambda: Ours(our_context).integral(),
            lambda: Zinc(their_context).integral(),
        ),
    ):
        agree(work, np.abs(np.subtract(own(), peer())).max(), 0, 1e-9 * np.abs(peer()).max())
        seconds = [bench.seconds(call, most=50)[0] for call in (own, peer)]
        rows.append([work, *(f"{digits(1e3 * s)} ms" for s in seconds), times(seconds[1] / seconds[0])])
    return table(["work", "ensmap", "Zinc", "ratio"], rows)
