"""What every command shares: exit statuses, the report and the output folder."""

import json
import os
import resource

import pytest


def grid(cells):
    return {"ensmap": 1, "mesh": {"grid": {"cells": cells}}, "bases": [{"use": "linear-Lagrange"}]}


def test_the_report_has_the_promised_figures_and_is_saved(cli):
    report = cli.report("map", cli.write("m.json", grid([3, 2])), "--out", "a/b c")
    names = ["elements", "element_parameters", "ensemble_parameters", "entries", "max_support", "warnings"]
    assert [report[name] for name in names] == [6, 24, 12, 24, 4, []]
    assert report["residual"] == 0 and report["rank_margin"] > 1e6 and report["redundant_equations"] >= 0
    assert list(report["seconds"]) == ["read", "topology", "map", "write"]
    assert sorted(os.listdir(cli.folder / "a/b c")) == ["map.mtx", "offset.mtx", "report.json"]
    assert json.loads((cli.folder / "a/b c/report.json").read_text()) == report


def test_nothing_is_written_without_out(cli):
    done = cli.run("map", cli.write("m.json", grid([3])))
    assert "ensemble parameters  4\n" in done.stdout and done.stderr == ""
    assert os.listdir(cli.folder) == ["m.json"]


def test_no_progress_is_shown_off_a_terminal(cli):
    table = {"name": "mine", "monomial_coefficients": [[1, -1], [0, 1]]}
    plugin = cli.write("mine.json", {"ensmap": 1, "define_bases": [table]})
    done = cli.run("map", cli.write("m.json", grid([3])), "--plugin", plugin, "--out", "out")
    assert (done.returncode, done.stderr) == (0, "")


def test_a_model_may_come_through_a_pipe(cli):
    done = cli.run("map", "/dev/stdin", "--json", input=json.dumps(grid([3])))
    assert json.loads(done.stdout)["ensemble_parameters"] == 4


def test_warnings_go_to_standard_error_and_the_report(cli):
    mesh = {"vertices": [[0], [1], [1], [2]], "elements": [{"shape": "line", "vertices": [[1, 2], [3, 4]]}]}
    done = cli.run("map", cli.write("m.json", {**grid([1]), "mesh": mesh}), "--json")
    (warning,) = json.loads(done.stdout)["warnings"]
    assert "touching" in warning
    assert done.stderr == f"ensmap: warning: {warning}\n"


@pytest.mark.parametrize(
    "arguments",
    [
        "",
        "mop m.json",
        "map",
        "map m.json m.json",
        "map m.json --colour",
        "map m.json --threads many",
        "map m.json --threads -1",
        "map m.json --basis cubic-Lagrange",
        "map m.json --constants m.json",
        "map m.json --save",
        "info m.json --gauss 0",
    ],
)
def test_wrong_usage_has_status_2(cli, arguments):
    cli.write("m.json", grid([1]))
    assert cli.refusal(*arguments.split(), status=2)


@pytest.mark.parametrize("arguments", ["--help", "--version", "map --help"])
def test_help_is_no_error(cli, arguments):
    done = cli.run(*arguments.split())
    assert done.returncode == 0 and "ensmap" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("map absent.json", 'cannot read "absent.json": No such file'),
        ("map .", "Is a directory"),
        ("map m.json --plugin absent.so", "absent.so"),
        ("map m.json --out m.json/out", 'cannot write "m.json/out": Not a directory'),
    ],
)
def test_bad_input_has_status_1(cli, arguments, words):
    cli.write("m.json", grid([1]))
    assert words in cli.refusal(*arguments.split())
    assert os.listdir(cli.folder) == ["m.json"]


def test_a_run_without_room_leaves_the_folder_as_it_was(cli):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    cli.write("large.json", grid([100, 100]))
    assert 'cannot write "new/out/map.mtx"' in cli.refusal(
        "map", "large.json", "--out", "new/out", preexec_fn=limit_files
    )
    assert os.listdir(cli.folder) == ["large.json"]

    cli.report("map", cli.write("small.json", grid([2])), "--out", "out")
    before = {path.name: path.read_bytes() for path in (cli.folder / "out").iterdir()}
    cli.refusal("map", "large.json", "--out", "out", preexec_fn=limit_files)
    assert {path.name: path.read_bytes() for path in (cli.folder / "out").iterdir()} == before


def test_a_mesh_file_maps_as_the_model_of_its_options(cli):
    mesh = cli.examples / "bracket.msh"
    model = {"ensmap": 1, "mesh": {"file": str(mesh)}, "bases": [{"use": "Bezier-3"}], "components": 2}
    cli.report("map", cli.write("m.json", model), "--out", "a")
    cli.report("map", mesh, "--basis", "Bezier-3", "--components", 2, "--out", "b")
    assert (cli.folder / "a/map.mtx").read_bytes() == (cli.folder / "b/map.mtx").read_bytes()
    apart = cli.report("map", mesh, "--continuity", -1)
    assert apart["ensemble_parameters"] == 4 * apart["elements"]
