"""The manual's examples, in the real kernel, and its links."""

import re
import shutil
from pathlib import Path

import pytest

from tools import notebooks
from tools.tests.support import notebook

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


@pytest.mark.parametrize(
    "page", [page for page in PAGES if cells(page)], ids=lambda page: page.stem
)
def test_examples_run_from_the_notebooks_folder(page: Path, tmp_path: Path) -> None:
    folder = shutil.copytree(notebooks.NOTEBOOKS, tmp_path / "notebooks")
    if faults := notebooks.faults(notebooks.run(notebook(*cells(page)), folder)):
        pytest.fail("\n".join(faults), pytrace=False)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page: Path) -> None:
    text = BLOCK.sub("", page.read_text(encoding="utf-8"))
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"
