"""Measures notebooks on one core, from the kernel's start: first figure, last cell, peak memory."""

import os
import statistics
import sys
import time
from pathlib import Path
from typing import NamedTuple

from nbclient import NotebookClient

from tools import compare, notebooks

RUNS = 3


class Measurement(NamedTuple):
    first_figure: float
    whole: float
    megabytes: float


def peak_megabytes(pid: int) -> float:
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6


def measure(path: Path) -> Measurement:
    notebook = notebooks.read(path)
    client = NotebookClient(notebook, kernel_name="tblab", timeout=notebooks.CELL_SECONDS)
    figure_times = []
    start = time.perf_counter()
    with client.setup_kernel(cwd=str(path.parent)):
        for index, cell in enumerate(notebook.cells):
            client.execute_cell(cell, index)
            if cell.cell_type == "code" and compare.figures(cell):
                figure_times.append(time.perf_counter() - start)
        whole = time.perf_counter() - start
        pid = client.km.provisioner.pid  # type: ignore[union-attr]
        return Measurement(min(figure_times, default=float("nan")), whole, peak_megabytes(pid))


def main() -> None:
    if sys.platform != "linux":
        sys.exit("Measuring needs Linux, to hold the kernel to one core and read its peak memory.")
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})  # The kernel inherits it.
    print(f"Medians of {RUNS} runs on one core, from the kernel's start\n")
    print("| Notebook | First figure (s) | Whole notebook (s) | Peak memory (MB) |")
    print("|---|---:|---:|---:|")
    for path in notebooks.chosen(sys.argv[1:]):
        runs = [measure(path) for _ in range(RUNS)]
        first, whole, memory = map(statistics.median, zip(*runs, strict=True))
        print(f"| {path.stem} | {first:.1f} | {whole:.1f} | {memory:.0f} |", flush=True)


if __name__ == "__main__":
    main()
