"""`ensmap basis` and `ensmap convert`, and a model whose bases are in FieldML."""

import numpy as np
import scipy.io

SPLINE = {
    "ensmap": 1,
    "mesh": {"grid": {"cells": [3]}},
    "bases": [{"use": "cubic-Hermite"}],
    "continuity": [{"order": 2}],
    "constraints": [{"boundary": "all", "equals": 2}],
}
HERMITE_TO_BEZIER = np.array([[1, 0, 0, 0], [1, 1 / 3, 0, 0], [0, 0, 1, -1 / 3], [0, 0, 1, 0]])


def test_the_list_has_every_family_with_its_file_and_tables(cli):
    families = {entry["name"]: entry for entry in cli.report("basis")["families"]}
    assert {"Lagrange", "Bezier", "Hermite", "Timmer", "Chebyshev", "Legendre"} < set(families)
    assert [name for name, entry in families.items() if not entry["file"]] == ["monomial"]
    assert families["Bezier"]["tables"] == "line, triangle, tetrahedron: n = 1 to 21"
    assert "Timmer" in cli.run("basis").stdout


def test_a_description_says_where_each_function_lives(cli):
    report = cli.report("basis", "Lagrange-2, Lagrange-3", "--shape", "wedge")
    assert [home["vertices"] for home in report["homes"]] == [
        [1],
        [2],
        [3],
        [1, 4],
        [2, 5],
        [3, 6],
        [4],
        [5],
        [6],
    ]
    assert (report["functions"], report["degree"], report["sums_to_one"]) == (9, 2, True)
    assert [home["part"] for home in cli.report("basis", "monomial-3")["homes"]] == [
        "none",
        "vertex",
        "vertex",
    ]
    assert cli.report("basis", "Hermite-triangle")["shape"] == "triangle"
    assert "cubic-Hermite" in cli.refusal("basis", "cubic-Hermit")


def test_a_basis_at_the_users_nodes_is_written_as_a_plugin(cli):
    cli.report("basis", "Lagrange-3", "--nodes", "0,0.25,1", "--out", "own")
    cli.write(
        "graded.xml", (cli.folder / "own/basis.xml").read_text().replace("nodal form of Lagrange-3", "graded")
    )
    table = cli.report("basis", "graded", "--plugin", "graded.xml")["monomial_coefficients"]
    np.testing.assert_allclose(table @ np.vander([0, 0.25, 1], increasing=True).T, np.eye(3), atol=1e-15)


def test_the_matrix_between_two_bases_says_whether_it_is_exact(cli):
    report = cli.report("basis", "cubic-Hermite", "--to", "cubic-Bezier", "--out", "out")
    assert report["exact"] is True
    np.testing.assert_allclose(report["matrix"], HERMITE_TO_BEZIER, atol=1e-16)
    np.testing.assert_allclose(
        scipy.io.mmread(cli.folder / "out/conversion.mtx"), HERMITE_TO_BEZIER, atol=1e-16
    )
    report = cli.report("basis", "monomial-3", "--to", "monomial-2", "--inner-product", "monomial")
    assert (report["exact"], report["projection_error"]) == (False, 1)
    cli.refusal("basis", "--to", "Bezier", status=2)


def test_a_converted_map_has_the_same_parameters_and_a_model_can_read_its_bases(cli):
    nu, offset = cli.matrices(cli.write("spline.json", SPLINE))
    assert cli.report("convert", "spline.json", "--to", "Bezier", "--out", "new")["exact"] is True
    change = np.kron(np.eye(3), HERMITE_TO_BEZIER)
    np.testing.assert_allclose(scipy.io.mmread(cli.folder / "new/map.mtx").toarray(), change @ nu, atol=1e-14)
    np.testing.assert_allclose(
        scipy.io.mmread(cli.folder / "new/offset.mtx").ravel(), change @ offset, atol=1e-14
    )
    from_file, _ = cli.matrices(cli.write("again.json", {**SPLINE, "bases": {"fieldml": "new/bases.xml"}}))
    assert np.linalg.matrix_rank(np.hstack([from_file, change @ nu]), tol=1e-10) == from_file.shape[1] == 4


def test_a_converted_field_is_saved_with_its_element_parameters(cli):
    nu, offset = cli.matrices(cli.write("spline.json", SPLINE))
    cli.report("convert", "spline.json", "--values", "1,-2,3,5", "--to", "monomial", "--out", "powers")
    cli.report("convert", "powers/field.ensmap", "--to", "Hermite", "--out", "back")
    back = scipy.io.mmread(cli.folder / "back/element.mtx").ravel()
    np.testing.assert_allclose(back, nu @ [1, -2, 3, 5] + offset, atol=1e-12)
    assert "projected" in cli.report("convert", "back/field.ensmap", "--to", "Lagrange-2")["warnings"][0]
