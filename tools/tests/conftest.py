"""One kernel serves all the tests that run cells, since a start takes seconds."""

import shutil
from collections.abc import Iterator

import pytest

from tools import notebooks
from tools.tests.support import SIR, Kernel


@pytest.fixture(scope="session")
def kernel(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Kernel]:
    """It has the model `sir`, and `run`, a table of its trajectories."""
    folder = tmp_path_factory.mktemp("kernel")
    shutil.copytree(notebooks.NOTEBOOKS / "data", folder / "data")
    started = Kernel(folder)
    started.text(f"%%model sir\n{SIR}")
    started.text("var run = simulate(sir, 100);")
    yield started
    started.close()
