"""What keeps the tests quick, where a kernel takes seconds to start."""

import shutil
from collections.abc import Iterator

import pytest

from tools import notebooks
from tools.tests.support import SIR, Kernel, NotebookRuns


@pytest.fixture(scope="session")
def kernel(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Kernel]:
    """One for all tests. It has the model `sir`, and `run`, a table of its trajectories."""
    folder = tmp_path_factory.mktemp("kernel")
    shutil.copytree(notebooks.NOTEBOOKS / "data", folder / "data")
    started = Kernel(folder)
    started.text(f"%%model sir\n{SIR}")
    started.text("var run = simulate(sir, 100);")
    yield started
    started.close()


@pytest.fixture(scope="module")
def runs() -> Iterator[NotebookRuns]:
    started = NotebookRuns()
    yield started
    started.pool.shutdown(cancel_futures=True)
