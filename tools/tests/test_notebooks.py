"""Every notebook of the project, in the real kernel."""

from pathlib import Path

import pytest

from tools import compare, exercises, notebooks
from tools.tests.support import NotebookRuns

ALL = notebooks.find()
LESSONS = [path for path in ALL if exercises.positions(notebooks.read(path))]


@pytest.mark.parametrize("path", ALL, ids=lambda path: path.stem)
def test_runs_cleanly_and_gives_its_stored_outputs(
    path: Path, runs: NotebookRuns, request: pytest.FixtureRequest
) -> None:
    stored = notebooks.read(path)
    fresh = runs.of(request, lambda each: notebooks.run(notebooks.read(each), each.parent))
    assert stored.metadata.kernelspec.name == "tblab"
    if faults := notebooks.faults(fresh) + exercises.not_saying("Not yet", fresh):
        pytest.fail("\n".join(faults), pytrace=False)
    if stale := compare.differences(stored, fresh):
        advice = "If the new outputs are right, store them with `python3 lab.py refresh`."
        pytest.fail("\n".join([*stale, advice]), pytrace=False)


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_solutions_pass_their_checks(
    path: Path, runs: NotebookRuns, request: pytest.FixtureRequest
) -> None:
    fresh = runs.of(
        request, lambda each: notebooks.run(exercises.solved(notebooks.read(each)), each.parent)
    )
    assert notebooks.faults(fresh) + exercises.not_saying("Correct", fresh) == []


def test_every_lesson_has_exercises() -> None:
    assert LESSONS == [path for path in ALL if path.parent.name == "course"] != []
