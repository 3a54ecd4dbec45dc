"""Inputs on which a careless method takes quadratic time, each at two sizes."""

import json
import subprocess
from collections.abc import Callable
from functools import partial

from harness import BUILD, Bench, agree, digits, table, timed

LINEAR = "x. l.Lagrange, no modify, standard node based.\n#Nodes=2\n" + "".join(
    f"{k}. #Values=1\nValue labels: value\n" for k in (1, 2)
)


def ex_field(name: str, role: str, cells: int) -> str:
    """A field on a row of lines, under headers of its own."""
    declaration = f"#Fields=1\n1) {name}, {role}, rectangular cartesian, real, #Components=1\n"
    text = f"!#nodeset nodes\nShape. Dimension=0\n{declaration}x. #Values=1 (value)\n"
    text += "".join(f"Node: {k}\n{k}\n" for k in range(1, cells + 2))
    text += "!#mesh mesh1d, dimension=1\nShape. Dimension=1, line\n#Scale factor sets=0\n#Nodes=2\n"
    return (
        text
        + declaration
        + LINEAR
        + "".join(f"Element: {k}\nNodes: {k} {k + 1}\n" for k in range(1, cells + 1))
    )


def many_fields(count: int) -> str:
    fields = "".join(ex_field(f"f{k}", "field", 50) for k in range(count - 1))
    return "EX Version: 2\nRegion: /\n" + ex_field("coordinates", "coordinate", 50) + fields


def many_groups(count: int) -> str:
    groups = "".join(f"Group name: g{k}\n!#nodeset nodes\nNode group:\n{k + 1}\n" for k in range(count))
    return "EX Version: 2\nRegion: /\n" + ex_field("coordinates", "coordinate", count) + groups


def square(nodes: int, *, zero_mean: bool) -> str:
    cells = round(nodes**0.5) - 1
    mean = [{"terms": [{"element": e + 1, "at": [0.5, 0.5]} for e in range(cells**2)]}] if zero_mean else []
    mesh = {"grid": {"cells": [cells, cells]}}
    return json.dumps({"ensmap": 1, "mesh": mesh, "bases": [{"use": "linear-Lagrange"}], "constraints": mean})


def timed_run(command: list[str]) -> tuple[float, bytes]:
    return timed(lambda: subprocess.check_output(command))


def growth(bench: Bench) -> str:
    poisson = ["poisson", "--source", "pi^2*cos(pi*x)", "--exact", "cos(pi*x)"]
    cases: list[tuple[str, Callable[[int], str], list[str], int, str]] = [
        ("`info`: EX fields under separate headers, on 50 elements", many_fields, ["info"], 1000, "fields"),
        ("`info`: EX node groups, on as many elements", many_groups, ["info"], 10000, "groups"),
        ("`poisson`: nodes of a Neumann problem", lambda n: square(n, zero_mean=False), poisson, 25000, ""),
        ("`poisson`: the same with a zero-mean row", lambda n: square(n, zero_mean=True), poisson, 25000, ""),
    ]
    rows = []
    for work, make, (word, *options), full, counted in cases:
        size = bench.size(full, full // 50)
        command = [
            str(BUILD / "bin/ensmap"),
            word,
            str(bench.scratch / "input"),
            *options,
            "--json",
            "--threads",
            "1",
        ]
        row = [work, f"{size:,}"]
        for n in size, 4 * size:
            (bench.scratch / "input").write_text(make(n))
            seconds, text = min(bench.repeat(partial(timed_run, command), 3))
            report = json.loads(text)
            agree(
                work,
                len(report[counted]) if counted else int(report["max_error"] < 3 / n),
                n if counted else 1,
            )
            row.append(f"{digits(seconds)} s")
        rows.append(row)
    return table(["the whole command, on one thread", "n", "time for n", "for 4 n"], rows)
