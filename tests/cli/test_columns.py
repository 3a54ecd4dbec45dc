"""`eval` and `fit` find their columns by one rule."""

import numpy as np
import pytest

MODEL = {"ensmap": 1, "mesh": {"grid": {"cells": [1, 1]}}, "bases": [{"use": "linear-Lagrange"}]}
ROWS = [(x, y, x + 2 * y) for x, y in [(0, 0), (1, 0), (0, 1), (1, 1), (0.5, 0.25)]]
DATES = ["2024-03-01", "01/03/2024", "1.3.2024", "01-Mar-24", "2024-03-01T12:30:00Z", "12:30", "Mar 1"]
ORDINARY = [
    *(
        (f"height (m),x{unit},y{unit}", "{2},{0},{1}")
        for unit in (" (m)", "[mm]", "/m", "_m", " in mm", "..m.")
    ),
    ("height,Y-coordinate,X-coordinate", "{2},{1},{0}"),
    ("height \uff08m\uff09,x \uff08m\uff09,y \uff08m\uff09", "{2},{0},{1}"),
    ("height,x,y,date\nm,m,m,", "{2},{0},{1},2024-03-01"),
    ('"height, m",x,y', "{2},{0},{1}"),
    ('"height, m","y, m","x, m"', "{2},{1},{0}"),
    ("note,x,y,height", ",{0},{1},{2}"),
    ("x,y,height,note", "{0},{1},{2},"),
    ("x,y,height,error", "{0},{1},{2},NA"),
    ("height,height 2,y,x", "{2},none given,{1},{0}"),
    *(("x,y,height,date", "{0},{1},{2}," + date) for date in DATES),
    ("date;height;y;x", "01.03.2024 12:30;{2};{1};{0}"),
]


def data(cli, header, line):
    return cli.write("data.csv", "\n".join([header, *(line.format(*row) for row in ROWS)]))


def fit(cli, header, line, *options):
    """The warnings of a fit, which must be the plane x + 2 y."""
    report = cli.report(
        "fit", cli.write("model.json", MODEL), data(cli, header, line), *options, "--out", "out"
    )
    values = cli.report("eval", "out/field.ensmap", cli.write("point.txt", "0.2 0.7\n"))["values"]
    assert values == [[pytest.approx(1.6)]]
    return report["warnings"]


@pytest.mark.parametrize(("header", "line"), ORDINARY)
def test_both_commands_find_named_coordinates(cli, header, line):
    assert fit(cli, header, line) == []
    report = cli.report("eval", "out/field.ensmap", "data.csv")
    assert report["warnings"] == []
    np.testing.assert_allclose(np.ravel(report["values"]), np.array(ROWS)[:, 2], atol=1e-12)


def test_notes_may_start_with_a_digit(cli):
    assert fit(cli, "note,x,y,height\n2nd try,0,0,0", "good,{0},{1},{2}") == []


def test_weights_are_no_values_even_where_they_equal_them(cli):
    assert fit(cli, '"w, kg",height,y,x', "1,{2},{1},{0}", "--weights", "w, kg") == []
    assert fit(cli, "w,a,b,c,day", "{2},{0},{1},{2},2024-03-01", "--weights", "1") == []


def test_a_doubtful_choice_is_named(cli):
    (warning,) = fit(cli, "x,y,height,depth", "{0},{1},,{2}")
    assert '"height" comes first, and is empty' in warning
    (warning,) = fit(cli, "east,pos_x,height", "{0},{1},{2}")
    assert '"pos_x" is named like another coordinate' in warning
    assert fit(cli, "east,pos_x,height", "{0},{1},{2}", "--columns", "1-3") == []
    (warning,) = cli.report("eval", "out/field.ensmap", data(cli, "pos_y,pos_x", "{1},{0}"))["warnings"]
    assert '"pos_x" is named like another coordinate' in warning


def test_an_open_choice_is_refused_with_its_candidates(cli):
    fit(cli, "x,y,u", "{0},{1},{2}")
    assert '"id", "u". Choose them' in cli.refusal(
        "fit", "model.json", data(cli, "id,x,y,u", "7,{0},{1},{2}")
    )
    twice = data(cli, "x (m),x (ft),y", "{0},{2},{1}")
    for command in ("fit", "model.json"), ("eval", "out/field.ensmap"):
        assert 'several columns named "x"' in cli.refusal(*command, twice)
    assert "line 2: column 3" in cli.refusal("fit", "model.json", data(cli, "x,y,u", "{0},{1},{2}m"))
    assert 'holds "0.125000 m"' in cli.refusal("fit", "model.json", data(cli, "u,x,y", "0.125000 m,{0},{1}"))
