import shutil
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "bindings/generator"))


@pytest.fixture
def mutated(tmp_path):
    """Gives a copy of the headers in which one text, which must occur, is replaced where it first does."""

    def mutate(header, old, new):
        folder = tmp_path / "include/ensmap"
        if not folder.exists():
            shutil.copytree(ROOT / "include/ensmap", folder)
        text = (folder / header).read_text()
        assert old in text
        (folder / header).write_text(text.replace(old, new, 1))
        return folder

    return mutate
