"""The left-ventricle examples, on their synthetic points and on two frames of a real MRI study."""

import re
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest


def run_example(cli, name, *arguments):
    program = cli.program.parents[1] / "tests" / f"example_{name}"
    return subprocess.run(
        [program, *arguments], cwd=cli.folder, capture_output=True, text=True, check=True
    ).stdout


def fit_ventricle(cli, points):
    """The control points, then points, RMS and left-out RMS for each surface, then the volume."""
    numbers = [float(word) for word in re.findall(r"[\d.]+", run_example(cli, "ventricle", points))]
    return numbers[0], numbers[1:4], numbers[4:7], numbers[7]


def test_the_atlas_ventricle_has_160_parameters_and_134_when_closed(cli):
    assert re.findall(r"\d+", run_example(cli, "atlas")) == ["160", "134"]


def test_the_synthetic_ventricle_has_the_volume_and_noise_it_was_made_with(cli):
    # An ellipsoid with semi-axes of 26, 22 and 60 mm, cut 20 mm above its centre; noise of 0.5 mm.
    _, inner, outer, volume = fit_ventricle(cli, cli.examples / "guide_points.txt")
    assert volume == pytest.approx(np.pi * 26 * 22 * (80 - (20**3 + 60**3) / (3 * 60**2)) / 1000, rel=0.03)
    for _, rms, left_out in (inner, outer):
        assert rms < 0.5 < left_out < 1
    assert ElementTree.parse(cli.folder / "ventricle.svg").getroot().tag.endswith("svg")
    assert (cli.folder / "ventricle_endocardium.ensmap").is_file()


# The fit that biv-me publishes: the points and RMS distance of each surface, and the volume.
@pytest.mark.parametrize(
    ("frame", "published", "cavity"),
    [("000", [(441, 1.18), (416, 1.38)], 172), ("009", [(269, 1.68), (313, 1.48)], 70)],
)
def test_a_real_ventricle_is_fitted_as_closely_as_by_the_published_model(
    cli, shared_data, frame, published, cavity
):
    control, *surfaces, volume = fit_ventricle(cli, shared_data / f"mri/example_patient1_GPFile_{frame}.txt")
    assert control <= 134
    for (count, rms, left_out), (expected_count, bound) in zip(surfaces, published):
        assert count == expected_count
        assert rms <= bound
        assert rms < left_out < 1.5 * bound
    assert volume == pytest.approx(cavity, rel=0.15)
