"""Jupyter's messaging protocol, with Tab and Shift-Tab. In a cell, | marks the cursor."""

from pathlib import Path
from typing import Any

import pytest
from nbclient.exceptions import CellExecutionError
from nbconvert.preprocessors import ExecutePreprocessor

from tools.tests.support import Kernel, notebook


def test_an_error_aborts_the_cells_that_are_queued_and_no_others(kernel: Kernel) -> None:
    client = kernel.client
    kernel.text("int ran = 0;")
    queue = [client.execute("Thread.sleep(300); nonsense"), client.execute("ran++")]
    queue += [client.history(), client.execute("ran++")]
    replies = [kernel.reply(request) for request in queue]
    assert [reply["status"] for reply in replies] == ["error", "aborted", "ok", "aborted"]
    assert "execution_count" not in replies[1]  # JupyterLab would number the cell as if it had run.
    assert kernel.reply(client.execute("ran += 10"))["status"] == "ok"
    assert kernel.text("ran") == "10"


def test_a_cell_that_may_fail_aborts_nothing(kernel: Kernel) -> None:
    queue = [kernel.client.execute(code, stop_on_error=False) for code in ("nonsense", "1")]
    assert [kernel.reply(request)["status"] for request in queue] == ["error", "ok"]


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ('sir.with("gama", 1)', "did you mean `gamma`?"),
        ("%%model broken\ncompartment S = x", "Line 2"),
        ('double wrong = "one";', "String cannot be converted to double"),
        ('throw new IllegalStateException("mine");', "mine"),
    ],
)
def test_the_reply_says_why_a_cell_failed(kernel: Kernel, cell: str, message: str) -> None:
    reply = kernel.reply(kernel.client.execute(cell))
    assert message in reply["evalue"]
    assert message in "\n".join(reply["traceback"])
    assert reply["ename"].endswith("Exception")


def test_nbconvert_says_why_it_stopped(tmp_path: Path) -> None:
    cells = notebook("%%model m\ncompartment S = gama", "r0(m)")
    with pytest.raises(CellExecutionError, match="`gama` is not defined"):
        ExecutePreprocessor().preprocess(cells, {"metadata": {"path": tmp_path}})


def test_a_silent_request_runs_but_is_neither_shown_nor_counted(kernel: Kernel) -> None:
    count = kernel.reply(kernel.client.execute("1"))["execution_count"]
    request = kernel.client.execute("int quiet = 7; System.out.println(1/2); quiet", silent=True)
    assert kernel.outputs(request) == []
    assert kernel.reply(request)["execution_count"] == count
    [shown] = kernel.run("quiet")
    assert (shown.data["text/plain"], shown.execution_count) == ("7", count + 1)


def test_every_kind_of_history_request_is_answered(kernel: Kernel) -> None:
    def history(kind: str, **options: object) -> list[str]:
        request = kernel.client.history(hist_access_type=kind, **options)
        return [code for _, _, code in kernel.reply(request)["history"]]

    count = kernel.reply(kernel.client.execute("40 + 1"))["execution_count"]
    kernel.text("40 + 2")
    assert history("tail", n=1) == ["40 + 2"]
    assert history("range", session=0, start=count, stop=count + 1) == ["40 + 1"]
    assert history("range")[-1] == "40 + 2"
    assert history("search", pattern="40 + ?") == ["40 + 1", "40 + 2"]


def test_an_interrupt_while_idle_spares_the_next_cell(kernel: Kernel) -> None:
    for _ in range(5):
        kernel.manager.interrupt_kernel()
        assert kernel.text("Thread.sleep(100); 1") == "1"


def complete(kernel: Kernel, cell: str) -> dict[str, Any]:
    return kernel.reply(kernel.client.complete(cell.replace("|", ""), cell.index("|")))


@pytest.mark.parametrize(
    ("cell", "first"),
    [
        ("eq|", "equilibria("),
        ("Mod|", "Model"),
        ("var drawn = plot(run);\ndrawn.l|", "logX()"),
        ("Math.ex|", "exp("),
        ('sir.with("gam|", 1)', "gamma"),
        ('sir.value("2*be|', "β"),
        ('plot(run, "ti|")', "time"),
        ("%%mo|", "%%model"),
        ("%%model m\nparameter gamma = 1\nI -> R : ga|", "gamma"),
        ("%%model m\ncomp|", "compartment"),
        ("%%model m\nwh|", "when"),
        ("%%model m\nlet b = smo|", "smooth("),
    ],
)
def test_tab_offers_ours_first(kernel: Kernel, cell: str, first: str) -> None:
    assert complete(kernel, cell)["matches"][0] == first


def test_tab_offers_files_to_read(kernel: Kernel) -> None:
    kernel.text('Files.createDirectory(Path.of("tabs")); writeTable(run, "tabs/a b.csv");')
    assert complete(kernel, 'readTable("tab|")')["matches"] == ["tabs/"]
    assert complete(kernel, 'readTable("tabs/a|")')["matches"] == ["tabs/a b.csv"]


def test_tab_offers_nothing_internal(kernel: Kernel) -> None:
    matches = complete(kernel, "sir.|")["matches"]
    assert matches.index("with(") < matches.index("hashCode()")
    assert "structure()" not in matches


def test_cursors_count_code_points(kernel: Kernel) -> None:
    cell = "/* \U0001d6fd\U0001d6fe */ sir.wi|"
    reply = complete(kernel, cell)
    assert reply["matches"] == ["with("]
    assert cell[reply["cursor_start"] : reply["cursor_end"]] == "wi"


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("simulate(|", "simulate(m, 100)"),
        ("simu|late(sir, 5)", "Runs a model"),
        ("simulate(sir, linspace(0, 1, 2), |", "Runs a model"),
        ("/* \U0001d6fd\U0001d6fe */ plot(simulate(sir, 5), vary(|", "An axis of a sweep"),
        ('sir.with("beta", |', 'm.with("beta", 0.4)'),
        ("plot(run).title(|)", "title(String"),
        ("Math.pow(|", "pow(double"),
        ("%%model m|", "S => I"),
    ],
)
def test_shift_tab_describes_the_call(kernel: Kernel, cell: str, words: str) -> None:
    reply = kernel.reply(kernel.client.inspect(cell.replace("|", ""), cell.index("|")))
    assert words in reply["data"]["text/plain"]
