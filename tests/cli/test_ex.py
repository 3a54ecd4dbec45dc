"""EX files and audits on the command line."""

from pathlib import Path

import pytest
import scipy.io
import scipy.sparse

FILES = Path(__file__).parents[1] / "ex/files"
LINE = {"ensmap": 1, "mesh": {"grid": {"cells": [2]}}, "bases": [{"use": "linear-Lagrange"}]}


def test_info_finds_the_wrong_weight_at_a_hanging_node(cli):
    report = cli.report("info", cli.examples / "hanging.exf")
    values, structure = report["audits"]
    assert values["interfaces"] == 3
    # The corner is off by 0.05 times node 2, which is at (2, 0); the samples stay inside the faces.
    assert 0.07 < values["value_jump"] <= 0.1 and 0.035 < structure["value_jump"] <= 0.05
    worst = [place for place in report["worst_places"] if place["of"] == "map" and "value_jump" in place]
    assert len(worst) == 2 and all(3 in place["elements"] for place in worst)
    assert worst[0]["parameter"] == "x value of node 2"

    cli.write("mended.exf", (cli.examples / "hanging.exf").read_text().replace("0.55", "0.5"))
    assert [audit["value_jump"] < 1e-14 for audit in cli.report("info", "mended.exf")["audits"]] == [
        True,
        True,
    ]
    assert cli.report("map", "mended.exf")["ensemble_parameters"] == 7


def test_info_audits_a_matrix_market_map(cli):
    cli.write("line.json", LINE)
    scipy.io.mmwrite(
        cli.folder / "nu.mtx", scipy.sparse.coo_matrix([[1.0, 0, 1], [0, 1, 0], [0, 0.75, 0], [2, 0, 2]])
    )
    report = cli.report("info", "line.json", "--map", "nu.mtx")
    (audit,) = report["audits"]
    assert (audit["violation"], audit["independent"], audit["dependent_parameters"]) == (0.25, False, 1)
    assert report["worst_places"][0]["parameter"] == 2


def test_info_audits_a_saved_map(cli):
    cli.report("map", cli.write("line.json", LINE), "--save", "--out", "out")
    (audit,) = cli.report("info", "out/map.ensmap")["audits"]
    assert (audit["violation"], audit["parameters"], audit["independent"]) == (0, 3, True)


def test_info_describes_data_points_without_a_mesh(cli):
    report = cli.report("info", FILES / "strip.exdata")
    assert (report["elements"], report["nodes"], report["data_points"]) == (0, 0, 2)
    assert cli.report("info", FILES / "strip.exnode", "--with", FILES / "strip.exdata")["data_points"] == 2


def test_a_model_takes_its_curved_mesh_and_groups_from_an_ex_file(cli):
    model = {**LINE, "mesh": {"file": str(FILES / "strip.exelem")}}
    model["constraints"] = [{"boundary": "inlet"}, {"boundary": "outlet", "equals": 1}]
    assert cli.report("map", cli.write("a.json", model))["ensemble_parameters"] == 2
    # The top of the first element rises by t (1 - t)², over a length of 2.
    assert cli.report("info", "a.json")["measure"] == pytest.approx(5 + 2 / 12)
    model = {**LINE, "mesh": {"file": str(FILES / "kinds.exf"), "region": "/rod", "coordinates": "height"}}
    assert cli.report("map", cli.write("b.json", model))["elements"] == 1
    model["mesh"]["region"] = "/rood"
    assert 'Did you mean "/rod"' in cli.refusal("map", cli.write("c.json", model))


def test_ex_refuses_what_zinc_cannot_hold_and_leaves_no_file(cli):
    cli.write("quintic.json", {**LINE, "bases": [{"use": "quintic-Hermite"}]})
    assert "Zinc has none above degree 3" in cli.refusal("ex", "quintic.json", "--out", "out")
    message = cli.refusal(
        "ex", cli.write("line.json", LINE), "--into", FILES / "strip.exnode", "--out", "out"
    )
    assert "has 2 elements of dimension 1" in message
    assert not (cli.folder / "out/model.exf").exists()
    assert "--out" in cli.refusal("ex", "line.json", status=2)


@pytest.mark.parametrize("encoding, end", [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("latin-1", "  \n\n")])
def test_files_are_read_as_people_save_them(cli, encoding, end):
    text = (FILES / "kinds.exf").read_text().replace("far end", "extrémité")
    expected = cli.report("info", cli.write("plain.exf", text))
    found = cli.report("info", cli.write("my file.exf", text.replace("\n", end).encode(encoding)))
    assert found["groups"][0]["name"] == "extrémité"
    assert {**found, "warnings": 0} == {**expected, "warnings": 0}
