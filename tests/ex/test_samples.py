"""Zinc's own sample files, and the values that its test suite asserts for them."""

import numpy as np
import pytest
import scipy.optimize

SAMPLES = """allshapes.ex3 basic_sphere.exf cylinder_texture.ex2 element_bases_3d.ex2 figure8.exfile
flattened_vagus.exf heart_surface.exfile hemisphere.exfile nerve_box.exf prolate_heart.exfile tetmesh.ex2
twohermitecubes_noscalefactors.exfile wheel.ex2""".split()


@pytest.mark.parametrize(
    "name, options, measure",
    [
        ("prolate_heart.exfile", "--gauss 4", 199205.30541176599),
        ("hemisphere.exfile", "--gauss 4", 9.5681385964832906),
        ("figure8.exfile", "--gauss 3", 31.445204155883715),
        ("tetmesh.ex2", "--gauss 1", 0.41723178864303812),
        ("wheel.ex2", "--gauss 2", 100.28718664065387),
        ("allshapes.ex3", "--gauss 3", 19 / 6),
        ("element_bases_3d.ex2", "--gauss 4 --elements 401", 0.23053849440649571),
        ("element_bases_3d.ex2", "--gauss 4 --elements 901", 0.64343999856732226),
    ],
)
def test_measures_are_zincs(cli, shared_data, name, options, measure):
    report = cli.report("info", shared_data / "ex" / name, *options.split())
    assert report["measure"] == pytest.approx(measure, rel=1e-8)


def test_every_file_loads_and_maps(cli, shared_data):
    for path in sorted((shared_data / "ex").iterdir()):
        assert cli.report("info", path)["measure"] > 0
        audit = cli.report("info", path, "--basis", "quadratic-Lagrange", "--audit")["audits"][0]
        assert audit["violation"] < 1e-12 and audit["independent"], path


def test_the_two_elements_of_the_cylinder_meet_in_two_faces(cli, shared_data):
    report = cli.report("info", shared_data / "ex/cylinder_texture.ex2")
    assert (report["elements"], report["vertices"], report["boundary_faces"]) == (2, 8, 8)
    assert report["audits"][0]["interfaces"] == 2
    assert report["audits"][0]["value_jump"] < 1e-12


def test_the_nearest_point_of_the_heart_surface(ours, zinc, shared_data):
    """Zinc's test suite gives the point at which its search stops after 50 steps. That is 0.002 farther away
    than the minimum of the distance, which is found here from Zinc's own values."""
    judge, target = zinc(shared_data / "ex/heart_surface.exfile"), np.array([-150.0, -75, 350])
    document = ours.read(shared_data / "ex/heart_surface.exfile")
    mesh = ours.new("ex_get_mesh", document)
    element, local, distance = np.zeros(1, int), np.zeros(2), np.zeros(1)
    ours.mesh_find_nearest(mesh, None, 0, 3, target, 1, element, 2, local, 1, distance)
    assert ours.identifiers("ex_get_elements", document, None)[element[0]] == 17
    expected = [0.12406714819971967, 0.25562651372669704]
    patch = judge.module.findMeshByDimension(2).findElementByIdentifier(17)

    def zinc_distance(xi):
        return np.linalg.norm(judge.evaluate("coordinates", patch, [xi])[0] - target)

    least = scipy.optimize.minimize(zinc_distance, expected, method="Nelder-Mead", tol=1e-9)
    assert local == pytest.approx(least.x, abs=1e-6)
    assert distance[0] == pytest.approx(least.fun, abs=1e-9) and distance[0] < zinc_distance(expected) - 0.002
    position = ours.evaluate(ours.new("ex_get_field", document, "coordinates", None), element[0], [expected])
    assert position[0] == pytest.approx(
        [-40.908162481673017, -40.601121600661465, 362.32017916586187], rel=1e-9
    )


@pytest.mark.parametrize("name", SAMPLES)
def test_fields_equal_zincs_before_and_after_writing(ours, zinc, shared_data, tmp_path, name):
    original, copy = shared_data / "ex" / name, tmp_path / "copy.exf"
    judge, document = zinc(original), ours.read(original)
    assert judge.check_document(ours, document) > 0
    ours.ex_write(document, copy)
    assert judge.check_document(ours, ours.read(copy)) > 0

    # Nodes, data points, faces and groups are kept as well.
    assert contents(zinc(copy)) == contents(judge)


def contents(judge):
    """Every field at every node, data point and element, as Zinc sees it."""
    found = {}
    for field in judge.fields():
        for name in ("nodes", "datapoints"):
            for node in judge.each(judge.module.findNodesetByName(name).createNodeiterator()):
                judge.cache.setNode(node)
                found[field.getName(), name, node.getIdentifier()] = field.evaluateString(judge.cache)
        for dimension in (1, 2, 3):
            for element in judge.elements(dimension):
                judge.cache.setMeshLocation(element, [0.2, 0.3, 0.4][:dimension])
                value = judge.value(field)
                key = field.getName(), dimension, element.getIdentifier()
                found[key] = None if value is None else value.round(10).tolist()
    return found


@pytest.mark.parametrize("name", SAMPLES)
def test_our_mesh_and_map_of_a_sample_go_back_to_zinc(ours, zinc, shared_data, tmp_path, name):
    document = ours.read(shared_data / "ex" / name)
    mesh = ours.new("ex_get_mesh", document)
    nu = ours.new("map_create", ours.new("space_create", mesh, "quadratic-Bezier", 1), None)
    field, geometry = ours.random_field(nu), ours.new("ex_get_field", document, "coordinates", None)
    identifiers, dimension = ours.identifiers("ex_get_elements", document, None), np.zeros(1, int)
    ours.mesh_get_sizes(mesh, None, dimension, None, None, None)
    fresh = ours.new("ex_create", ours.context)
    for target, numbers in ((document, identifiers), (fresh, range(1, len(identifiers) + 1))):
        ours.ex_add_field(target, "u", field, 0, 0, 0.0)
        ours.ex_write(target, tmp_path / "out.exf")
        judge = zinc(tmp_path / "out.exf")
        elements = [
            judge.module.findMeshByDimension(int(dimension[0])).findElementByIdentifier(k) for k in numbers
        ]
        assert judge.difference(ours, field, "u", elements) < 1e-12
        assert judge.difference(ours, geometry, "coordinates", elements) < 1e-12
