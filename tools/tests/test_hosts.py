"""The jar away from the checkout: installed by itself, and loaded into other kernels."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest
from nbformat import NotebookNode

import lab
from tools import artifacts, compare, notebooks
from tools.tests.support import SIR, notebook

WORKBOOK = Path(__file__).with_name("cases.xlsx")
CELLS = (
    f"%%model m\n{SIR}",
    'var runs = simulate(m, linspace(0, 100, 101), vary("β", 0.2, 0.3));\nruns',
    'plot(runs, "I")',
    "diagram(m)",
    "r0Formula(m)",
    'writeTable(runs, "runs.csv");\nreadTable("runs.csv")',
    'help("plot")',
    "24 / 11.0",
    # A host's own libraries come first on its class path, and could break those that these use.
    'save(plot(runs, "I"), "figure.pdf");\nsave(diagram(m), "figure.svg");',
    f'readTable("{WORKBOOK.as_posix()}")',
)


@pytest.fixture(scope="module")
def in_our_kernel(tmp_path_factory: pytest.TempPathFactory) -> NotebookNode:
    return notebooks.run(notebook(*CELLS), tmp_path_factory.mktemp("ours"))


def test_the_installed_jar_needs_neither_the_checkout_nor_its_source(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    jar, prefix = tmp_path / "a download.jar", tmp_path / "a prefix"
    shutil.copy(lab.JAR, jar)
    install = [lab.find_java(), "-jar", jar.name, "install", "--prefix", prefix.name]
    subprocess.run(install, cwd=tmp_path, check=True)
    jar.unlink()
    spec = (prefix / "share/jupyter/kernels/tblab/kernel.json").read_text(encoding="utf-8")
    assert not any(str(lab.ROOT) in word for word in json.loads(spec)["argv"])

    monkeypatch.setenv("JUPYTER_PATH", str(prefix / "share/jupyter"))
    stored = notebooks.read(notebooks.NOTEBOOKS / "papers/suddin-bano.ipynb")
    stored.cells += notebook('System.getProperty("java.class.path")').cells
    fresh = notebooks.run(stored, tmp_path)
    stored.cells.pop()
    assert "a prefix" in notebooks.text(fresh.cells.pop().outputs[0])
    assert notebooks.faults(fresh) + compare.differences(stored, fresh) == []
    assert (prefix / "share/jupyter/labextensions/tblab/static/remoteEntry.js").is_file()


def register_stock_ijava(data: Path) -> None:
    jar = artifacts.fetch("com.github.waikato.thirdparty:ijava:1.3.0")
    argv = [lab.find_java(), "-Dfile.encoding=UTF-8", "-jar", str(jar), "{connection_file}"]
    spec = {"argv": argv, "display_name": "Java", "language": "java", "interrupt_mode": "message"}
    (data / "kernels/ijava").mkdir(parents=True)
    (data / "kernels/ijava/kernel.json").write_text(json.dumps(spec))


@pytest.mark.parametrize(("kernel", "magic"), [("ijava", "%jars"), ("java", "%classpath")])
def test_stock_ijava_and_jjava_show_the_same(
    kernel: str,
    magic: str,
    in_our_kernel: NotebookNode,
    tmp_path: Path,
    monkeypatch: pytest.MonkeyPatch,
) -> None:
    register_stock_ijava(tmp_path)  # JJava, whose kernel is named `java`, comes from pip.
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    shutil.copy(lab.JAR, tmp_path)
    load, mistake = "org.tblab.Lab.load()", f"%%model bad\n{SIR}R -> S : gama*R"
    slow = 'try (var p = org.tblab.support.Progress.start("Waiting", 0)) { Thread.sleep(2000); }'
    traps = (f"%%model bad\n{SIR}", mistake, 'r0(bad.with("beta", 1/14))')
    cells = notebook(f"{magic} tblab.jar", load, load, slow, *traps, *CELLS)
    fresh = notebooks.run(cells, tmp_path, kernel)

    assert [cell.outputs for cell in fresh.cells[:4]] == [[]] * 4
    [error] = fresh.cells[5].outputs
    assert "did you mean `gamma`?" in notebooks.text(error)
    assert "\tat " not in notebooks.text(error)
    assert "`bad` still has its old value" in compare.content(fresh.cells[6])
    assert "Write `1.0/14`" in compare.content(fresh.cells[6])
    del fresh.cells[:7]
    assert notebooks.faults(fresh) + compare.differences(in_our_kernel, fresh) == []
    assert sum(map(compare.figures, fresh.cells)) == 2
