"""`ensmap poisson` and `ensmap fit`, judged by exact solutions and by SciPy."""

import numpy as np
import pytest
import scipy.io
from scipy.interpolate import LSQBivariateSpline


def square(cli, use="quadratic-Lagrange", cells=3, **more):
    model = {"ensmap": 1, "mesh": {"grid": {"cells": [cells, cells]}}, "bases": [{"use": use}], **more}
    return cli.write("model.json", model)


def table(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def test_poisson_writes_the_nodal_values_of_a_polynomial(cli):
    cli.report("poisson", square(cli, cells=1), "--source", "-4", "--dirichlet", "x^2+y^2+x", "--out", "out")
    nodes = [(x, y) for y in (0, 0.5, 1) for x in (0, 0.5, 1)]
    assert scipy.io.mmread(cli.folder / "out/element.mtx").ravel() == pytest.approx(
        [x * x + y * y + x for x, y in nodes]
    )
    assert scipy.io.mmread(cli.folder / "out/ensemble.mtx").ravel() == pytest.approx([1])
    assert {"field.vtu", "field.ensmap", "report.json"} <= {
        path.name for path in (cli.folder / "out").iterdir()
    }


@pytest.mark.parametrize(
    "options",
    [
        "--source=-2 --dirichlet-on xmin,ymax=x^2-1/3 --neumann-on xmax=2",
        "--source=-2 --neumann-on xmax=2",
        "--source=-2 --robin-on xmax=3 --neumann-on xmax=4",
        "--source=5*x^2-5/3-2-4*x --coefficient 1+x --reaction 5 --neumann-on xmax=4",
        "--source=-6 --coefficient 3,1,1,2 --dirichlet x^2-1/3",
    ],
)
def test_poisson_meets_every_kind_of_condition(cli, options):
    report = cli.report(
        "poisson", square(cli), *options.split(), "--exact", "x^2-1/3", "--exact-gradient", "2*x,0"
    )
    assert max(report["l2_error"], report["h1_error"], report["max_error"]) < 1e-12


def test_poisson_adapts_until_the_tolerance(cli):
    u = "exp(x)*sin(y)"
    report = cli.report(
        "poisson", square(cli), "--dirichlet", u, "--exact", u, "--adapt", "p", "--tolerance", "1e-7"
    )
    assert report["l2_error"] < report["error_estimate"] <= 1e-7
    assert report["elements"] == 9


def test_poisson_refusals_name_the_cure_and_leave_no_file(cli):
    model = square(cli)
    assert "Dirichlet condition" in cli.refusal("poisson", model, "--source", "1", "--out", "out")
    assert not list(cli.folder.glob("out/*"))
    assert "xmin" in cli.refusal("poisson", model, "--dirichlet-on", "xmn=0")
    assert "--dirichlet-on" in cli.refusal(
        "poisson", model, "--dirichlet", "0", "--neumann-on", "xmin=1", status=2
    )
    assert "--source" in cli.refusal("poisson", model, "--dirichlet", "0", "--source", "sqrt(-x)")


@pytest.fixture
def rows():
    """x, y, a noisy value and a weight."""
    x, y, noise, weight = np.random.default_rng(1).random((4, 500)).round(6)
    return np.column_stack([x, y, (np.sin(3 * x) * y + 0.1 * noise).round(6), (0.5 + weight).round(2)])


def test_a_weighted_fit_has_the_residuals_of_scipy(cli, rows):
    model = square(cli, "cubic-Bezier", 4, continuity=[{"order": 2}])
    report = cli.report("fit", model, cli.write("data.csv", table(rows)), "--weights", "4", "--out", "out")
    x, y, value, weight = rows.T
    knots = [0.25, 0.5, 0.75]
    spline = LSQBivariateSpline(x, y, value, knots, knots, w=np.sqrt(weight), bbox=[0, 1, 0, 1])
    written = np.loadtxt(cli.folder / "out/residuals.csv", delimiter=",", skiprows=1)
    assert written[:, 3] == pytest.approx(spline.ev(x, y) - value, abs=1e-10)
    assert report["rms_residual"] == pytest.approx(np.sqrt(spline.get_residual() / weight.sum()), rel=1e-10)


def test_a_table_gives_the_same_fit_however_it_was_saved(cli, rows):
    model = square(cli)
    plain = rows[:, :3].tolist()
    tagged = [
        ["id", "kind", "u", "v", "h"],
        *([k, "good", *row] for k, row in enumerate(plain)),
        [0, "bad", 9, 9, 9],
    ]
    saved = {
        table(plain): [],
        table([["x", "y", "value"], *plain], "\t").replace("\n", "\r\n"): [],
        "\ufeff" + table([["x", "y", "value"], *plain], ";").replace(".", ","): [],
        table([["value", "Y", "X"], *(row[::-1] for row in plain)]): [],
        table([["", "x", "", "y", "value"], *(["", x, "", y, u] for x, y, u in plain)]): [],
        table([["", "y", "x", "value"], *([k, y, x, u] for k, (x, y, u) in enumerate(plain))]): [],
        table(tagged): ["--columns", "u,v,h", "--where", "kind=good"],
        table([*plain, [0.5, 0.5, 99]]): ["--rows", "1-500"],
        table([[7, 7, 7], *plain]): ["--skip-outside"],
    }
    fits = [
        cli.report("fit", model, cli.write("data.csv", text), *options) for text, options in saved.items()
    ]
    assert len({(fit["points"], fit["rms_residual"]) for fit in fits}) == 1
    assert not any("order of the file" in warning for fit in fits for warning in fit["warnings"])


def test_fit_refusals_name_the_line_or_the_elements(cli, rows):
    model = square(cli)
    outside = cli.write("outside.csv", table([["x", "y", "u"], [0.5, 0.5, 1], [1.5, 0.5, 1]]))
    assert "line 3: the point is 0.5 outside" in cli.refusal("fit", model, outside)
    assert "--columns" in cli.refusal("fit", model, cli.write("wide.csv", table(rows)))
    gap = cli.write("gap.csv", table(row[:3] for row in rows if min(row[:2]) < 2 / 3))
    assert "no points in element 9." in cli.refusal("fit", model, gap, "--smoothing", "0")
    assert cli.report("fit", model, gap, "--smoothing", "1e-3")["empty_elements"] == 1
    assert cli.report("fit", model, gap, "--smoothing", "auto")["validation_rms"] == pytest.approx(
        0.1 / 12**0.5, rel=0.15
    )
    assert "--smoothing" in cli.refusal("fit", model, gap, "--smoothing", "0,1", status=2)


def test_a_square_is_fitted_to_a_cloud_on_a_circle(cli):
    lines = {"shape": "line", "vertices": [[1, 2], [2, 3], [3, 4], [4, 1]]}
    mesh = {"vertices": [[1, 0], [0, 1], [-1, 0], [0, -1]], "elements": [lines]}
    model = square(cli, "quintic-Bezier", mesh=mesh, components=2, continuity=[{"order": 2}])
    angles = np.linspace(0, 2 * np.pi, 80, endpoint=False)
    cloud = cli.write("cloud.csv", table(np.column_stack([np.cos(angles), np.sin(angles)])))
    assert cli.report("fit", model, cloud, "--cloud", "--smoothing", "1e-8")["max_residual"] < 1e-3


def test_a_blank_may_stand_before_the_bracket_of_a_function(cli):
    def error(formula):
        return cli.report("poisson", square(cli), "--dirichlet", "x + 2*y", "--exact", formula)["max_error"]

    assert error("asin (sin\t(x)) + max  (2 * (y), -1)") < 1e-12
