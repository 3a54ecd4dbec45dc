"""The route without a mesh, with SciPy writing and reading the files."""

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp

BANNER = "%%MatrixMarket matrix coordinate real general\n"
GENERAL = np.array([[1, -1, 0, 0], [0, 1, -1, 0], [-1, 0, 1, 0], [0, 0, 0, 0]])
MATRICES = {"general": GENERAL, "symmetric": GENERAL.T @ GENERAL, "skew-symmetric": GENERAL - GENERAL.T}


@pytest.mark.parametrize("symmetry", MATRICES)
@pytest.mark.parametrize("layout", [np.array, sp.coo_matrix])
@pytest.mark.parametrize("kind", [int, float])
def test_the_map_solves_the_rows_in_every_form(cli, symmetry, layout, kind):
    rows = MATRICES[symmetry].astype(kind)
    constants = rows @ [0.1, 2, 3, 4]
    scipy.io.mmwrite(cli.folder / "a.mtx", layout(rows), symmetry=symmetry, comment="a comment")
    scipy.io.mmwrite(cli.folder / "c.mtx", layout(constants[:, None]))
    nu, offset = cli.matrices("a.mtx", "--constants", "c.mtx")
    free = scipy.io.mmread(cli.folder / "out/free.mtx").ravel() - 1
    assert nu.shape == (4, 2)
    assert abs(rows @ nu).max() < 1e-14
    assert rows @ offset == pytest.approx(constants)
    assert (nu[free] == np.eye(2)).all()


def test_repeats_are_summed_and_fortran_numbers_read(cli):
    text = BANNER.upper() + "%\n\n1 2 3\n1 1 0.5D+00\n 1 2 -3.\n\n1 1 +.5d0  "
    nu, _ = cli.matrices(cli.write("a.txt", text.replace("\n", "\r\n").encode("utf-16")))
    assert nu[0, 0] == pytest.approx(3 * nu[1, 0])


@pytest.mark.parametrize("threads", [1, 3])
def test_numbers_are_written_exactly_and_in_order(cli, threads):
    count = 150_000
    constants = np.random.default_rng(2).standard_normal(count) * 10.0 ** (np.arange(count) % 41 - 20)
    cli.write(
        "a.mtx",
        BANNER + f"{count} {2 * count} {count}\n" + "".join(f"{k} {2 * k} 1\n" for k in range(1, count + 1)),
    )
    cli.write(
        "c.mtx",
        f"%%MatrixMarket matrix array real general\n{count} 1\n" + "\n".join(map(repr, constants.tolist())),
    )
    cli.report("map", "a.mtx", "--constants", "c.mtx", "--out", "out", "--threads", threads)
    expected = (
        BANNER
        + f"{2 * count} {count} {count}\n"
        + "".join(f"{2 * k - 1} {k} 1\n" for k in range(1, count + 1))
    )
    assert (cli.folder / "out/map.mtx").read_text().splitlines() == expected.splitlines()
    assert (np.array((cli.folder / "out/offset.mtx").read_text().split()[8::2], float) == constants).all()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("2 2 1\n1 1 1\n", 'line 1: expected "%%MatrixMarket"'),
        (BANNER.replace("real", "complex") + "1 1 1\n1 1 1 0\n", "complex"),
        (BANNER + "2 2 1000000000\n1 1 1\n", "line 2: the file announces 1000000000 entries"),
        (BANNER + "1000000000 2 1\n1 1 1\n", "announces 1000000000 rows, but the limit"),
        (BANNER + "2 2 2\n1 1 1\n2 2", "the file ends"),
        (BANNER + "2 2 1\n1 1 1\n2 2 1\n", "line 4: the file announces 1 entries, but goes on"),
        (
            BANNER + "2 2 1\n0 1 1\n",
            "line 3: expected a row from 1 to 2, but found 0. Matrix Market counts from 1.",
        ),
        (BANNER + "2 2 1\n1 1 inf\n", 'line 3: expected a finite number, but found "inf"'),
        (BANNER + "2 2 1\n1 1 1 5\n", "line 3: expected the line to end"),
        (BANNER.replace("general", "symmetric") + "2 2 2\n2 1 1\n1 2 1\n", "entries in both"),
        (BANNER.replace("coordinate", "array") + "2 2\n1 2\n3 4\n", "line 3: expected the line to end"),
    ],
)
def test_a_malformed_file_is_refused_with_its_cause(cli, text, words):
    assert words in cli.refusal("map", cli.write("a.mtx", text))


def test_constants_must_be_one_for_each_row(cli):
    cli.write("a.mtx", BANNER + "2 3 1\n1 1 1\n")
    assert "each of the 2 constraints" in cli.refusal("map", "a.mtx", "--constants", "a.mtx")
