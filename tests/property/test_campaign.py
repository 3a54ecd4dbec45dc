"""A sample of the campaign: no hard model loses a dimension, a linear field or a constant."""

import campaign
import pytest


@pytest.mark.parametrize("seed", range(50))
def test_a_hard_model_loses_nothing(ensmap, seed, tmp_path):
    if not campaign.EXACT.exists():
        pytest.skip(f"{campaign.EXACT} is absent")
    kind, verdict, _ = campaign.judge(ensmap, campaign.exact_counter(), seed, tmp_path / "model.json")
    assert verdict in ("exact", "larger"), kind
