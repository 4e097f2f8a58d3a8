"""The notebook checks catch what they are there to catch."""

import copy
from pathlib import Path

import pytest
from nbformat import NotebookNode, v4

from tools import compare, exercises, notebooks
from tools.tests.support import SIR, notebook


def showing(*outputs: NotebookNode) -> NotebookNode:
    result = notebook("cell")
    result.cells[0].outputs = list(outputs)
    return result


def printing(text: str) -> NotebookNode:
    return showing(v4.new_output("stream", text=text))


@pytest.mark.parametrize(
    ("stored", "fresh"),
    [
        ("2.9699999999999998", "2.97"),
        ("R0 = 1.23456", "R0 =  1.23457"),
        ("0.1235", "0.1234"),
        ("1.2", "1.19999"),
        ("-3.1e-17", "0"),
    ],
)
def test_noise_in_the_last_digit_passes(stored: str, fresh: str) -> None:
    assert compare.differences(printing(stored), printing(fresh)) == []


@pytest.mark.parametrize(
    ("stored", "fresh"),
    [
        ("1.23456", "1.23466"),
        ("0.5", "0.6"),
        ("2035", "2036"),
        ("0.25", "-0.25"),
        ("1e-9", "2e-9"),
        ("stable", "unstable"),
        ("1 2", "1 2 3"),
        ("", "1"),
    ],
)
def test_a_real_change_fails(stored: str, fresh: str) -> None:
    assert len(compare.differences(printing(stored), printing(fresh))) == 1


def test_a_number_changed_only_in_html_fails() -> None:
    stored, fresh = (
        showing(v4.new_output("display_data", {"text/plain": "table", "text/html": html}))
        for html in ("<td>1.5</td>", "<td>2.5</td>")
    )
    assert "stored `table 1.5`, now `table 2.5`" in compare.differences(stored, fresh)[0]


def test_faults_and_stale_figures_are_found_in_a_real_run(tmp_path: Path) -> None:
    cells = [f"%%model m\n{SIR}", "plot(simulate(m, 100))", "1 / 0", 'System.err.println("x");']
    fresh = notebooks.run(notebook(*cells, "new Object()"), tmp_path)
    error, stderr, undrawn = notebooks.faults(fresh)
    assert "`1 / 0` failed" in error
    assert "stderr" in stderr
    assert "not a figure" in undrawn

    changed = copy.deepcopy(fresh)
    assert compare.differences(fresh, changed) == []
    changed.cells[1].outputs[0].metadata.data_means += "e1"
    assert len(compare.differences(fresh, changed)) == 1
    del changed.cells[1].outputs[0].data["image/png"]
    assert "1 figures stored, 0 drawn" in compare.differences(fresh, changed)[0]


def test_an_exercise_needs_its_verdict_and_a_solution() -> None:
    lesson = printing("Not yet: think of gamma.")
    lesson.cells[0].metadata.tags = ["exercise"]
    assert exercises.not_saying("Not yet", lesson) == []
    assert len(exercises.not_saying("Correct", lesson)) == 1
    with pytest.raises(ValueError, match="No folded solution"):
        exercises.solved(lesson)
    lesson.cells.append(v4.new_markdown_cell("<details>\n\n```java\nanswer\n```\n</details>"))
    assert exercises.solved(lesson).cells[0].source == "answer\n"
