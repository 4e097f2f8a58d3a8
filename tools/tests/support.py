"""What the tests share: a live kernel, small notebooks, and a browser."""

import shutil
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Any, cast

import nbformat
import pytest
from jupyter_client.manager import start_new_kernel
from nbformat import NotebookNode, v4
from playwright.sync_api import Locator, Page, sync_playwright

from tools import notebooks

SIR = """\
model SIR
compartment S = 990
compartment I = 10
compartment R = 0
parameter β = 0.3
parameter gamma = 0.1
S => I : beta*S*I/1000
I -> R : gamma*I
"""
# Oscillates for ever, so that the solver cannot take long steps.
ENDLESS = (
    'simulate(Model.parse("compartment x = 1\\nparameter w = 1\\nx\' = cos(w*t)"),'
    ' new double[] {0, 20000}, vary("w", linspace(1, 2, 100000)))'
)
SLIDER = 'sliders(m, 100, vary("β", 0.1, 0.2, 0.371))'
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
QUIET_CHROMIUM = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]


def notebook(*cells: str) -> NotebookNode:
    result: NotebookNode = v4.new_notebook(metadata=notebooks.METADATA)
    result.cells = [v4.new_code_cell(cell) for cell in cells]
    return result


class Kernel:
    """Runs cells one at a time, and keeps every message, where nbclient keeps the final outputs."""

    def __init__(self, folder: Path) -> None:
        self.manager, self.client = start_new_kernel(kernel_name="tblab", cwd=str(folder))

    def run(self, code: str, interrupt_on: str = "") -> list[NotebookNode]:
        """Interrupts the cell if it sends a message of the type `interrupt_on`."""
        return self.outputs(self.client.execute(code, stop_on_error=False), interrupt_on)

    def reply(self, request: str) -> dict[str, Any]:
        """The reply to a request. Replies to earlier ones are passed over."""
        while True:
            message = self.client.get_shell_msg(timeout=120)
            if message["parent_header"].get("msg_id") == request:
                return dict(message["content"])

    def outputs(self, request: str, interrupt_on: str = "") -> list[NotebookNode]:
        outputs: list[NotebookNode] = []
        while True:
            message = self.client.get_iopub_msg(timeout=120)
            kind, content = message["msg_type"], message["content"]
            if message["parent_header"].get("msg_id") != request:
                continue
            if kind == interrupt_on:
                self.manager.interrupt_kernel()
            if kind not in {"status", "execute_input"}:
                outputs.append(nbformat.from_dict({"output_type": kind, **content}))
            elif content.get("execution_state") == "idle":
                return outputs

    def text(self, code: str) -> str:
        outputs = self.run(code)
        assert not any(output.output_type == "error" for output in outputs), outputs
        return "".join(map(notebooks.text, outputs))

    def error(self, code: str, interrupt_on: str = "") -> str:
        errors = [o for o in self.run(code, interrupt_on) if o.output_type == "error"]
        assert len(errors) == 1
        return notebooks.text(errors[0])

    def close(self) -> None:
        self.client.stop_channels()
        self.manager.shutdown_kernel(now=True)


class NotebookRuns:
    """Runs a test's notebooks two at a time, since one kernel leaves much of a second core idle."""

    def __init__(self) -> None:
        self.pool = ThreadPoolExecutor(2)
        self.runs: dict[str, Future[NotebookNode]] = {}

    def of(self, case: pytest.FixtureRequest, run: Callable[[Path], NotebookNode]) -> NotebookNode:
        """The run for this case's `path`. The first case starts those of all that are selected."""
        if case.node.nodeid not in self.runs:
            for other in case.session.items:
                if isinstance(other, pytest.Function) and other.function is case.function:
                    path = cast(Path, other.callspec.params["path"])
                    self.runs[other.nodeid] = self.pool.submit(run, path)
        return self.runs[case.node.nodeid].result()


@contextmanager
def browser_page() -> Iterator[Page]:
    if CHROMIUM is None:
        pytest.skip("Chromium is not on the PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET_CHROMIUM)
        page = browser.new_page(viewport={"width": 1280, "height": 3000})
        page.set_default_timeout(120_000)
        yield page
        browser.close()


def move_slider(figure: Locator) -> None:
    """Checks that the keyboard moves the slider, and that the picture and R0 follow."""
    slider, picture = figure.get_by_role("slider"), figure.locator("svg").first
    slider.press("Home")
    before = picture.screenshot(), figure.inner_text()
    slider.press("End")
    assert picture.screenshot() != before[0]
    assert "3.71" not in before[1]
    assert "3.71" in figure.inner_text()  # R0 = 0.371 / 0.1
