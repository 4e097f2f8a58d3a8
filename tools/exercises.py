"""The course's exercises: a cell tagged `exercise`, then its solution folded in the next cell."""

import copy
import re

from nbformat import NotebookNode

from tools import notebooks

SOLUTION = re.compile(r"<details>.*?```java\n(.*?)```.*?</details>", re.DOTALL)


def positions(notebook: NotebookNode) -> list[int]:
    cells = enumerate(notebook.cells)
    return [i for i, cell in cells if "exercise" in cell.metadata.get("tags", [])]


def solved(notebook: NotebookNode) -> NotebookNode:
    """A copy with each solution in place of its exercise."""
    result = copy.deepcopy(notebook)
    for i in positions(notebook):
        solution = SOLUTION.search("".join(cell.source for cell in notebook.cells[i + 1 : i + 2]))
        if solution is None:
            raise ValueError(f"No folded solution follows {notebooks.label(notebook.cells[i])}")
        result.cells[i].source = solution[1]
    return result


def not_saying(verdict: str, notebook: NotebookNode) -> list[str]:
    """The exercises that have no check, or a check with another verdict."""
    found = []
    for cell in (notebook.cells[i] for i in positions(notebook)):
        said = "\n".join(notebooks.text(output) for output in cell.outputs)
        if set(re.findall(r"(?m)^(Correct|Not yet)", said)) != {verdict}:
            found.append(f"{notebooks.label(cell)} should say `{verdict}`, and says: {said}")
    return found
