"""JupyterLab in Chromium, as a student uses it. Screenshots go to target/screenshots."""

import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator

import pytest
from playwright.sync_api import Locator, Page, expect

import lab
from tools import notebooks
from tools.tests.support import ENDLESS, SIR, SLIDER, browser_page, move_slider, notebook

SCREENSHOTS = lab.ROOT / "target/screenshots"
SHOWN = (f"%%model m\n{SIR}", "simulate(m, 100)", "plot(simulate(m, 100))", SLIDER)
MISTAKES = (f"%%model bad\n{SIR}R -> S : gama*R", 'double x = "one";')
EXTENSION = lab.LIBRARY / "src/main/resources/org/tblab/kernel/labextension"

expect.set_options(timeout=120_000)


@pytest.fixture(scope="module")
def server(tmp_path_factory: pytest.TempPathFactory) -> Iterator[dict[str, str]]:
    """JupyterLab with lab.py's options, in a folder of its own. Gives its address and token."""
    root, state = tmp_path_factory.mktemp("root"), tmp_path_factory.mktemp("state")
    (root / "notebooks").mkdir()
    session = notebook(*SHOWN, *MISTAKES, ENDLESS, "6 * 7", 'r0(m.with("beta", 1/14))', "")
    for mistake in session.cells[4:6]:
        mistake.metadata.tags = ["raises-exception"]
    notebooks.write(session, root / "notebooks/start.ipynb")
    shutil.copytree(EXTENSION, state / "labextensions/tblab")
    notebooks.write(notebooks.run(notebook(*SHOWN), root), root / "untrusted.ipynb")
    folders = ("JUPYTER_RUNTIME_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR")
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", *lab.jupyter_options(root)]
    command.append(f"--LabApp.app_settings_dir={lab.ROOT / 'binder'}")
    process = subprocess.Popen(command, env={**os.environ, **dict.fromkeys(folders, str(state))})
    try:
        deadline = time.monotonic() + 120
        while not list(state.glob("jpserver-*-open.html")):
            assert process.poll() is None
            assert time.monotonic() < deadline
            time.sleep(0.2)
        yield json.loads(next(state.glob("jpserver-*.json")).read_text())
    finally:
        process.terminate()
        process.wait()


@pytest.fixture
def page() -> Iterator[Page]:
    with browser_page() as opened:
        yield opened


def menu(page: Page, *items: str) -> None:
    for item in items:
        page.locator(".lm-MenuBar, .lm-Menu").get_by_text(item, exact=True).last.click()


def cell(page: Page, index: int) -> Locator:
    return page.locator(".jp-CodeCell:visible").nth(index)


def output(page: Page, index: int) -> Locator:
    return cell(page, index).locator(".jp-OutputArea")


def colour(text: Locator) -> str:
    return str(text.evaluate("element => getComputedStyle(element).color"))


def retype(page: Page, text: str) -> None:
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.type(text)


def type_with_help(page: Page, editor: Locator) -> None:
    editor.click()
    page.keyboard.type("e")
    page.keyboard.press("Tab")
    expect(page.locator(".jp-Completer-item:visible").first).to_contain_text("effectiveR")
    page.screenshot(path=SCREENSHOTS / "tab.png")
    page.keyboard.press("Enter")
    expect(editor).to_have_text("effectiveR(")

    retype(page, 'm.with("')
    page.keyboard.press("Tab")
    expect(page.locator(".jp-Completer:visible")).to_contain_text("gamma")
    page.keyboard.press("Escape")

    editor.click()
    retype(page, "%%model z\nlet gamma = 1\nlet gap = 2*ga")
    page.keyboard.press("Tab")
    expect(page.locator(".jp-Completer-item:visible")).to_have_text(["gamma", "gap"])
    page.keyboard.press("Escape")

    editor.click()
    retype(page, "simulate(")
    page.keyboard.press("Shift+Tab")
    expect(page.locator(".jp-Tooltip")).to_contain_text("Runs a model")
    expect(page.locator(".jp-Tooltip")).to_contain_text("simulate(m, 100)")
    page.screenshot(path=SCREENSHOTS / "shift-tab.png")
    page.keyboard.press("Escape")


def test_the_server_keeps_its_token_and_stays_on_loopback(server: dict[str, str]) -> None:
    assert server["url"].startswith("http://127.0.0.1:")
    assert len(server["token"]) >= 32


def test_a_students_first_session(page: Page, server: dict[str, str]) -> None:
    page.goto(f"{server['url']}?token={server['token']}")
    expect(page.get_by_text("TB Lab (Java) | Idle")).to_be_visible()
    menu(page, "Run", "Run All Cells")
    expect(output(page, 6).locator("progress")).to_be_visible()
    menu(page, "Kernel", "Interrupt Kernel")
    expect(output(page, 6)).to_contain_text("interrupted")
    expect(output(page, 6).locator("progress")).to_have_count(0)
    # Run All has passed the two cells that are tagged to fail, and stops at this one.
    expect(cell(page, 8).locator(".jp-InputPrompt")).to_have_text("[ ]:")
    expect(output(page, 7)).to_be_empty()
    cell(page, 7).locator(".cm-content").click()
    menu(page, "Run", "Run Selected Cell and All Below")
    expect(output(page, 7)).to_contain_text("42")
    expect(output(page, 8)).to_contain_text("Write 1.0/14")
    type_with_help(page, cell(page, 9).locator(".cm-content"))

    expect(cell(page, 0).locator(".cm-lineNumbers")).to_be_visible()
    keyword = cell(page, 0).locator(".cm-line span").get_by_text("compartment", exact=True).first
    assert colour(keyword) != colour(cell(page, 0).locator(".cm-content"))

    expect(output(page, 0).locator("mjx-container").first).to_be_visible()
    expect(output(page, 1).locator("table")).to_contain_text("990")
    expect(output(page, 2).locator("img")).to_be_visible()
    move_slider(output(page, 3))
    expect(output(page, 4)).to_contain_text("did you mean `gamma`?")
    expect(output(page, 4)).not_to_contain_text("Exception")
    expect(output(page, 5)).to_contain_text("String cannot be converted to double")

    for theme in ("Dark", "Light"):
        menu(page, "Settings", "Theme", f"JupyterLab {theme}")
        expect(page.locator("body")).to_have_attribute("data-jp-theme-name", f"JupyterLab {theme}")
        expect(page.locator("#jupyterlab-splash")).to_have_count(0)
        page.screenshot(path=SCREENSHOTS / f"{theme.lower()}.png")


def test_an_untrusted_notebook_has_equations_and_a_still_picture(
    page: Page, server: dict[str, str]
) -> None:
    page.goto(f"{server['url']}lab/workspaces/other/tree/untrusted.ipynb?token={server['token']}")
    expect(output(page, 0).locator("mjx-container").first).to_be_visible()
    still = output(page, 3).locator("img:visible")
    expect(still).to_have_count(1)
    assert still.evaluate("image => image.naturalWidth") > 300
    expect(output(page, 3).get_by_role("slider")).to_have_count(0)
    page.screenshot(path=SCREENSHOTS / "untrusted.png")
