"""Assembly beside deal.II, and the two ways to an element matrix."""

from generate import SCALING
from harness import Bench, agree, cost, digits, gain, growth, run, table
from meshes import Mesh, tenfold


def assembly(bench: Bench) -> str:
    beside, scaling, file = [], [], bench.scratch / "mesh"
    for title, recipe in (
        ("boxes with hanging faces", bench.size((7, 1, 3, 0), (3, 0, 2, 0))),
        ("distorted, no element affine", bench.size((32, 0, 0, 0.01), (6, 0, 0, 0.01))),
    ):
        # On a virtual machine a first run also pays for the host to find its pages.
        peer = bench.drive("dealii_assemble", *recipe, file, least=2)
        one, two = (bench.drive("assemble", file, threads, least=3) for threads in (1, 2))
        agree(title, one["squares"], peer["squares"], 1e-9 * peer["squares"])
        agree(f"{title}, two threads", one["squares"], two["squares"])
        large = bench.drive("assemble", tenfold(Mesh.read(file)).write(file), 1, least=2)
        ratios = gain(peer, one), gain(peer, one, "again_seconds")
        beside.append([title, one["elements"], cost(one), cost(peer), *ratios])
        scaling.append([title, f"{digits(two['seconds'])} s", gain(one, two), *growth(one, large)])
        if len(beside) == 1:
            ratio = peer["seconds"] / one["seconds"]
            bench.headline("assembly", "the Laplace matrix with hanging faces", **{"deal.II": ratio})
    first = table(["mesh", "elements", "ensmap", "deal.II", "ratio", "ratio on reassembly"], beside)
    return first + "\n" + table(["mesh", *SCALING], scaling)


def element_matrix(bench: Bench) -> str:
    rows = []
    for row in run("element_matrix", bench.size(2e7, 1)):
        times = (f"{digits(row[name])} µs" for name in ("factors", "moments", "alone"))
        rows.append([row["degree"], *times, f"{row['difference']:.0e}"])
    return table(
        ["degree", "sum factorisation", "moments", "without the change of basis", "difference"], rows
    )
