"""The manual's examples, in the real kernel, and its links."""

import re
import shutil
import tempfile
from pathlib import Path

import pytest
from nbformat import NotebookNode

from tools import notebooks
from tools.tests.support import NotebookRuns, notebook

PAGES = sorted([*notebooks.ROOT.glob("*.md"), *notebooks.ROOT.glob("docs/*.md")])
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
NOT_CODE = {"sh", "text", "latex"}


def blocks(page: Path) -> list[tuple[str, str]]:
    return BLOCK.findall(page.read_text(encoding="utf-8"))


def cells(page: Path) -> list[str]:
    """A `java` block is a cell, and a `model` block is the text of a whole model."""
    return [
        code if kind == "java" or code.startswith("%%model") else f"%%model example\n{code}"
        for kind, code in blocks(page)
        if kind not in NOT_CODE
    ]


def anchors(page: Path) -> set[str]:
    text = BLOCK.sub("", page.read_text(encoding="utf-8"))
    headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def run(page: Path) -> NotebookNode:
    with tempfile.TemporaryDirectory() as scratch:
        folder = shutil.copytree(notebooks.NOTEBOOKS, Path(scratch, "notebooks"))
        return notebooks.run(notebook(*cells(page)), folder)


@pytest.mark.parametrize(
    "path", [page for page in PAGES if cells(page)], ids=lambda page: page.stem
)
def test_examples_run_from_the_notebooks_folder(
    path: Path, runs: NotebookRuns, request: pytest.FixtureRequest
) -> None:
    if faults := notebooks.faults(runs.of(request, run)):
        pytest.fail("\n".join(faults), pytrace=False)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page: Path) -> None:
    text = BLOCK.sub("", page.read_text(encoding="utf-8"))
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"
