"""Runs notebooks in the real kernel. As a command, refreshes their stored outputs."""

import contextlib
import copy
import csv
import io
import os
import re
import statistics
import sys
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbformat import NotebookNode

ROOT = Path(__file__).resolve().parent.parent
NOTEBOOKS = ROOT / "notebooks"
CELL_SECONDS = 300
UNRENDERED = re.compile(r"[\w.$\[;]+@[0-9a-f]+")  # What Java prints for an object with no display.
METADATA = {
    "kernelspec": {"display_name": "TB Lab (Java)", "language": "java", "name": "tblab"},
    "language_info": {
        "codemirror_mode": "java",
        "file_extension": ".jshell",
        "mimetype": "text/x-java-source",
        "name": "Java",
        "pygments_lexer": "java",
    },
}


def find() -> list[Path]:
    """Every notebook of the project, the start notebook first."""
    paths = (p for p in NOTEBOOKS.rglob("*.ipynb") if ".ipynb_checkpoints" not in p.parts)
    return sorted(paths, key=lambda p: (len(p.parts), p))


def chosen(names: list[str]) -> list[Path]:
    """The notebooks named on a command line, or all of them if it names none."""
    for name in names:
        if not (name.endswith(".ipynb") and Path(name).is_file()):
            sys.exit(f"There is no notebook {name}.")
    return [Path(name).resolve() for name in names] or find()


def read(path: Path) -> NotebookNode:
    notebook: NotebookNode = nbformat.read(path, as_version=4)
    return notebook


def write(notebook: NotebookNode, path: Path) -> None:
    path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")


def code_cells(notebook: NotebookNode) -> Iterator[NotebookNode]:
    return (cell for cell in notebook.cells if cell.cell_type == "code")


def run(
    notebook: NotebookNode, folder: Path, kernel: str = "tblab", figure_data: bool = False
) -> NotebookNode:
    """A copy with fresh outputs, as it would be stored. An error is an output like any other.

    With `figure_data`, every figure, sliders included, also has a picture and its data as CSV.
    """
    fresh = copy.deepcopy(notebook)
    client = NotebookClient(
        fresh,
        kernel_name=kernel,
        timeout=CELL_SECONDS,
        allow_errors=True,
        record_timing=False,
        coalesce_streams=True,
    )
    client.execute(cwd=str(folder), env={**os.environ, "TBLAB_FIGURE_DATA": "1"})
    fresh.metadata = nbformat.from_dict(METADATA)
    for cell in code_cells(fresh):
        # A finished progress bar leaves an empty output, and only on a machine slow enough.
        cell.outputs = [output for output in cell.outputs if output.get("data") != {}]
        for output in cell.outputs:
            if "text/csv" in output.get("data", {}) and not figure_data:
                output.metadata["data_means"] = column_means(output.data.pop("text/csv"))
                if "text/html" in output.data:
                    del output.data["image/png"], output.metadata["image/png"]
    return fresh


def column_means(table: str) -> str:
    """Tells when a stored figure is out of date, which pixels cannot: they vary with the JDK."""
    means = []
    for column in zip(*list(csv.reader(io.StringIO(table)))[1:], strict=True):
        with contextlib.suppress(ValueError):  # A column of text, or an empty one.
            means.append(f"{statistics.fmean(abs(float(cell)) for cell in column if cell):.6g}")
    return " ".join(means)


def text(output: NotebookNode) -> str:
    """An output in its plain form."""
    if output.output_type == "error":
        return "\n".join(output.traceback)
    return str(output.text if output.output_type == "stream" else output.data.get("text/plain", ""))


def label(cell: NotebookNode) -> str:
    first_line = cell.source.strip().partition("\n")[0]
    return f"cell [{cell.execution_count}] `{first_line[:60]}`"


def faults(notebook: NotebookNode) -> list[str]:
    """Errors, stderr and undrawn objects. A cell tagged `raises-exception` must have an error."""
    found = []
    for cell in code_cells(notebook):
        errors = [output for output in cell.outputs if output.output_type == "error"]
        if "raises-exception" not in cell.metadata.get("tags", []):
            found += [f"{label(cell)} failed:\n{text(error)}" for error in errors]
        elif not errors:
            found.append(f"{label(cell)} is meant to show an error, and shows none")
        found += [
            f"{label(cell)} wrote to stderr:\n{output.text}"
            for output in cell.outputs
            if output.get("name") == "stderr"
        ]
        found += [
            f"{label(cell)} shows `{text(output)}`, not a figure or a table"
            for output in cell.outputs
            if UNRENDERED.fullmatch(text(output))
        ]
    return found


def run_or_exit(path: Path, figure_data: bool = False) -> NotebookNode:
    print(f"Running {os.path.relpath(path, ROOT)}", flush=True)
    fresh = run(read(path), path.parent, figure_data=figure_data)
    if found := faults(fresh):
        sys.exit("\n".join(found))
    return fresh


def main() -> None:
    for path in chosen(sys.argv[1:]):
        write(run_or_exit(path), path)


if __name__ == "__main__":
    main()
