"""The plugins, files and programs of version 1.0 still give what mathematics says they must."""

import runpy
import struct
import subprocess
import zlib
from math import comb, factorial
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate

OLD = Path(__file__).parent / "version1"
ROOT = OLD.parents[2]
# u = x (3 - x) among C1 cubics on two elements, which have 6 parameters less the two ends.
CLIENT_OUTPUT = [4, 1.25, 2, 4.5]


def test_the_compiled_plugin_loads(ensmap, tmp_path):
    subprocess.run(
        ["cc", "-shared", "-fPIC", f"-I{OLD}", OLD / "plugin.c", "-o", tmp_path / "old.so"], check=True
    )
    context = ensmap.Context()
    context.load_plugin(tmp_path / "old.so")
    backward, divided = (
        ensmap.Basis(use, "line", context=context) for use in ("Backward-5", "cubic-Divided")
    )
    assert_allclose(backward.table()[0], [[(-1) ** j * comb(i, j) for j in range(5)] for i in range(5)])
    assert_allclose(divided.table()[0], np.diag([1 / factorial(i) for i in range(4)]))
    assert context.families[-1].description == "Powers over factorials."


@pytest.mark.parametrize(
    ("file", "name", "at_a_quarter"),
    [("table.json", "spline", [9 / 32, 22 / 32, 1 / 32]), ("table.xml", "centred", [1, -0.25])],
)
def test_the_tables_load(ensmap, file, name, at_a_quarter):
    context = ensmap.Context()
    context.load_plugin(OLD / file)
    assert_allclose(ensmap.Basis(name, "line", context=context).tabulate([0.25]), [at_a_quarter])
    midpoints = [[0.5, 0.5], [0, 0.5], [0.5, 0]]
    assert_allclose(
        ensmap.Basis("Crouzeix", "triangle", context=context).tabulate(midpoints), np.eye(3), atol=1e-14
    )


@pytest.mark.parametrize(("read", "file"), [("from_model", "strip.json"), ("load", "strip.ensmap")])
def test_the_strip_has_its_two_splines(ensmap, read, file):
    nu = getattr(ensmap.Map, read)(OLD / file)
    assert (nu.shape, nu.parameter_name(0)) == ((24, 2), "knot")
    x = np.linspace(0, 3, 13)
    assert_allclose(ensmap.Field(nu, [1, -2])(np.c_[x, x / 4]), np.c_[x**2, 3 - x], atol=1e-12)
    # Both ends and the slope at 0 are held, so a change at the knot is x² there, and C1 beyond.
    assert_allclose(ensmap.Field(nu, [2, -2])([[0.5, 0], [2, 0]])[:, 0], [0.25 + 0.25, 4 + 1.75])


def shell_volume():
    def density(mu, lam):
        return 2**3 * np.sinh(lam) * np.sin(mu) * (np.sinh(lam) ** 2 + np.sin(mu) ** 2)

    return integrate.dblquad(density, 0.5, 1, 1, 2)[0]


@pytest.mark.parametrize(
    ("file", "shape", "measure"),
    [
        ("shell.json", (16 * 8, 5 * 3 * 3), shell_volume()),
        ("ring.json", (2 * 9, 4 * 3), 2),
        ("rod.json", (4, 4), 5),
    ],
)
def test_the_other_models_have_their_sizes(ensmap, file, shape, measure):
    nu = ensmap.Map.from_model(OLD / file)
    assert nu.shape == shape
    assert_allclose(nu.space.mesh.measure(gauss=6), measure)


def test_the_factored_map_sums_its_slopes(ensmap):
    """Linear elements of length 1, with u(0) = 7 and each element's slope as a parameter."""
    nu = ensmap.Map.load(OLD / "slopes.ensmap")
    assert nu.figure("factored") == 1
    x = np.arange(nu.shape[1])
    assert_allclose(ensmap.Field(nu, 2 * x + 1)(x), 7 + x**2)


def test_the_map_without_a_mesh_solves_its_rows(ensmap):
    nu = ensmap.Map.load(OLD / "rows.ensmap")
    u = nu.apply([3, 5])
    assert_allclose([4 * u[0] - u[1] - u[3], u[2] - 2 * u[3]], [2, 0], atol=1e-13)
    assert_allclose(u[nu.free_unknowns()], [3, 5])


def test_the_saved_field_is_x_and_its_square(ensmap):
    assert_allclose(
        ensmap.Field.load(OLD / "field.ensmap")([[0.2, 0.7], [1.5, 0.5]]), [[0.2, 0.04], [1.5, 2.25]]
    )


@pytest.mark.parametrize("file", ["client.c", "client.f90", "client.f"])
def test_the_compiled_clients_run(cli, file):
    build = cli.program.parents[1]
    if file == "client.c":
        command = ["cc", "-std=c99", "-Werror", f"-I{ROOT}/include", OLD / file]
    elif (build / "lib/libensmap_fortran.a").exists():
        command = ["gfortran", f"-I{build}/modules/default", OLD / file, "-lensmap_fortran"]
    else:
        pytest.skip("the Fortran libraries were not built")
    subprocess.run(
        [*command, f"-L{build}/lib", f"-Wl,-rpath,{build}/lib", "-lensmap"], cwd=cli.folder, check=True
    )
    printed = subprocess.check_output([cli.folder / "a.out"], text=True)
    assert_allclose([float(word) for word in printed.split()], CLIENT_OUTPUT)


def test_the_python_client_runs(ensmap, capsys):
    runpy.run_path(str(OLD / "client.py"))
    assert_allclose([float(word) for word in capsys.readouterr().out.split()], CLIENT_OUTPUT)


def later_text(file):
    """A later version may well have keys that this one does not know."""
    return (OLD / file).read_text().replace('"ensmap": 1,', '"new": true, "ensmap": 99,')


def later_archive(file):
    old = (OLD / file).read_bytes()[:-4]
    new = old.replace(struct.pack("<q", 1), struct.pack("<q", 99), 1)
    return new + struct.pack("<I", zlib.crc32(new))


def test_later_versions_of_each_format_are_refused_as_such(cli):
    assert "version 99" in cli.refusal("map", cli.write("model.json", later_text("strip.json")))
    assert "version 1" in cli.refusal("basis", "--plugin", cli.write("table.json", later_text("table.json")))
    for file in ("strip.ensmap", "field.ensmap"):
        assert "version 99" in cli.refusal("info", cli.write(file, later_archive(file)))
    assert "element-bases" in cli.refusal(
        "basis", "--plugin", cli.write("new.xml", '<Fieldml version="0.5"/>')
    )
    cli.write("new.c", (OLD / "plugin.c").read_text().replace("ENSMAP_PLUGIN_ABI_VERSION", "99"))
    subprocess.run(
        ["cc", "-shared", "-fPIC", f"-I{OLD}", "new.c", "-o", "new.so"], cwd=cli.folder, check=True
    )
    assert "version 99" in cli.refusal("basis", "--plugin", "new.so")
