"""Times calls as a Binder user meets them: each in a new kernel, on one core, with a 1 GB heap."""

import json
import os
import re
import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

from jupyter_client.manager import start_new_kernel

ROOT = Path(__file__).resolve().parent.parent.parent
EGUDA = ROOT / "kernel-lib/src/test/resources/reference/eguda.model"
READ_EGUDA = f"var m = Model.read({json.dumps(str(EGUDA))});"
DATA = ROOT / "notebooks/data"
GUIDE = ROOT / "notebooks/guides/fit-to-data.ipynb"
RUNS = 3


class TimedCell(NamedTuple):
    title: str
    before: str
    timed: str
    runs: int = RUNS


def groups(count: int) -> str:
    """An SEIR model for each of so many groups, who infect their own and everyone else."""
    lines = ["parameter beta = 8", "parameter mu = 0.02"]
    group = [
        "compartment S# = 1000 + #",
        "compartment E# = 10",
        "compartment I# = 1",
        "compartment R# = 0",
        "-> S# : 20",
        "S# => E# : beta*S#*(I#/(S# + E# + I# + R#) + ill/N)/2",
        "E# -> I# : (0.1 + #/2000)*E#",
        "I# -> R# : 2*I#",
        *(f"{name}# -> : mu*{name}#" for name in "SEIR"),
    ]
    lines += [line.replace("#", str(i)) for i in range(count) for line in group]
    lines.append("let ill = " + " + ".join(f"I{i}" for i in range(count)))
    lines.append("let N = " + " + ".join(f"{name}{i}" for i in range(count) for name in "SEIR"))
    return "\n".join(lines)


def stratified(places: int) -> str:
    """Eguda's model in sixteen ages, each of which is split into so many places."""
    labels = ", ".join(f"p{place}" for place in range(places))
    rates = ", ".join(f"{0.5 + 0.1 * place:.1f}" for place in range(places))
    text = EGUDA.read_text(encoding="utf-8")
    text = text.replace("sigma = 0.5", f"sigma[place] = {rates}")
    text = re.sub("let force = alpha\\*(.*)", r"let force = alpha*mix(C, \1)", text)
    ages = ", ".join(str(5 * band) for band in range(16))
    text += f"ages {ages}\nstrata place = {labels}\nparameter C[age, age] = 1\n"
    contacts = json.dumps(str(DATA / "indonesia-contacts.csv"))
    return f'var m = Model.parse({json.dumps(text)}).with("C", readTable({contacts}));'


def data_file(rows: int) -> str:
    """Of the same kind as WHO's estimates, which have 4,917 rows and 50 columns."""
    lines = ["country,code,year," + ",".join(f"e_{column}" for column in range(47))]
    for row in range(rows):
        cells = (
            "" if (row + c) % 9 == 0 else f"{row * 37 * (c + 1) % 9973 / 10}" for c in range(47)
        )
        lines.append(f'"Land {row // 23}, North",L{row // 23},{2000 + row % 23},' + ",".join(cells))
    return "\n".join(lines)


def guide_cell(beginning: str) -> str:
    cells = json.loads(GUIDE.read_text(encoding="utf-8"))["cells"]
    sources = ("".join(cell["source"]) for cell in cells)
    return next(source for source in sources if source.startswith(beginning))


FIT_DATA = """
var m = Model.parse(String.join("\\n", "compartment S = 6e4", "compartment L = 39000",
    "compartment I = 1000", "parameter beta = 8", "parameter k = 0.01", "parameter r = 0.8",
    "-> S : 2000", "S => L : beta*S*I/(S + L + I)", "L -> I : k*L as cases", "I -> S : r*I",
    "S -> : 0.02*S", "L -> : 0.02*L", "I -> : 0.12*I"));
var data = simulate(m.with("beta", 6).with("r", 0.6), linspace(2000, 2022, 23));
var noise = new Random(1);
data.addColumns(data.doubleColumn("I").map(x -> x*(1 + 0.01*noise.nextGaussian())).setName("seen"));
"""
FIT = """fit(m, data).time("time").observe("seen", "I").estimate("beta", 1, 20)
    .estimate("k", 0.001, 0.1).estimate("r", 0.1, 3).run().estimates()"""
SCHOOL = f"""
var m = Model.parse(String.join("\\n", "compartment S = 762", "compartment I = 1",
    "parameter beta = 1", "parameter gamma = 0.3", "parameter phi = 0.2",
    "S => I : beta*S*I/763", "I -> : gamma*I"));
var data = readTable({json.dumps(str(DATA / "boarding-school.csv"))});
"""
SAMPLE_SCHOOL = """plot(fit(m, data).time("day").startAt(0)
    .observe("in bed", "I", Noise.negativeBinomial("1/phi"))
    .prior("beta", Prior.normal(2, 1)).prior("gamma", Prior.normal(0.4, 0.5))
    .prior("phi", Prior.exponential(0.2)).sample())"""
INDONESIA = f"""
var tb = Model.parse({json.dumps(guide_cell("%%model tb").removeprefix("%%model tb"))});
var who = readTable({json.dumps(str(DATA / "who-tb-incidence.csv"))});
var indonesia = who.where(who.stringColumn("country").isEqualTo("Indonesia"));
{guide_cell("var disrupted").partition(";")[0]};
"""
# The guide settles for fewer effective draws than the default.
SAMPLE_INDONESIA = guide_cell("var posterior").partition(".effectiveDraws")[0]
SAMPLE_INDONESIA += ".sample(); plot(posterior)"
MAP = 'heatmap(r0(m, vary("alpha", linspace(0.01, 1, 500)), vary("tau1", linspace(0.01, 1, 500))))'
SWEEP = 'simulate(m, new double[] {0, 50}, vary("alpha", linspace(0.05, 1, 10000)))'
BANDS = 'uncertainty(m).around(0.25).samples(1000000).bands(linspace(0, 50, 51), "I1")'
GROUPS = 'var m = Model.read("{}.model"); var run = simulate(m, 50); r0(m)'
READ_TWO_STRAIN = READ_EGUDA.replace("eguda.model", "control/two-strain.model")
CONTROL = """plot(optimalControl(m, 5).control("u1", 0.05, 0.95).control("u2", 0.05, 0.95)
    .minimise("L2 + I2 + 25*u1^2 + 250*u2^2").run())"""
CHITNIS = json.dumps(str(EGUDA.parent.parent / "published/chitnis2008.paste"))
CELLS = [
    TimedCell("10,000 runs of Eguda's model", READ_EGUDA, SWEEP),
    TimedCell("A 500 × 500 map of its R0, drawn", READ_EGUDA, MAP),
    TimedCell("Its `report`", READ_EGUDA, "report(m)"),
    TimedCell(
        "Chitnis's malaria model, pasted, to its `report`", "1", f"report(Model.read({CHITNIS}))"
    ),
    TimedCell(
        "Bands of a million runs at 51 times, all 20 parameters varied", READ_EGUDA, BANDS, 1
    ),
    TimedCell("200 compartments: read, `simulate` and `r0`", "1", GROUPS.format(200)),
    TimedCell("1,000 compartments: the same", "1", GROUPS.format(1000), 1),
    TimedCell("Their `report`", GROUPS.format(1000), "report(m)", 1),
    TimedCell(
        "16 ages × 2 × 8 compartments: `simulate` and `r0`", stratified(2), "simulate(m, 50); r0(m)"
    ),
    TimedCell("Their `report`", stratified(2), "report(m)", 1),
    TimedCell("`fit` of three parameters to 23 points, with intervals", FIT_DATA, FIT),
    TimedCell("Optimal control of the two-strain model, drawn", READ_TWO_STRAIN, CONTROL),
    TimedCell("The boarding school's posterior, sampled and drawn", SCHOOL, SAMPLE_SCHOOL),
    TimedCell("The same for a TB model with ten unknowns", INDONESIA, SAMPLE_INDONESIA, 1),
    TimedCell("`readTable`, 4,917 rows of 50 columns", "1", 'readTable("4917.csv")', 1),
    TimedCell("`readTable`, 49,170 rows", "1", 'readTable("49170.csv")', 1),
]


def measure(cell: TimedCell, folder: str) -> tuple[float, float, float]:
    """The seconds for the first time and for the second, and the process's peak megabytes."""
    manager: Any
    manager, client = start_new_kernel(kernel_name="tblab", cwd=folder)

    def execute(code: str) -> float:
        start = time.perf_counter()
        reply = client.execute_interactive(code, output_hook=lambda _: None)["content"]
        if reply["status"] != "ok":
            sys.exit(f"{cell.title} failed: {reply.get('evalue')}")
        return time.perf_counter() - start

    try:
        execute(cell.before)
        first, second = execute(cell.timed), execute(cell.timed)
        status = Path(f"/proc/{manager.provisioner.pid}/status").read_text()
        return first, second, int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def main() -> None:
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    print("| Cell | First time (s) | Again (s) | Peak memory (MB) |")
    print("|---|---:|---:|---:|")
    with tempfile.TemporaryDirectory() as folder:
        for compartments in (200, 1000):
            Path(folder, f"{compartments}.model").write_text(groups(compartments // 4))
        for rows in (4917, 49170):
            Path(folder, f"{rows}.csv").write_text(data_file(rows))
        for cell in CELLS:
            runs = [measure(cell, folder) for _ in range(cell.runs)]
            first, again, memory = map(statistics.median, zip(*runs, strict=True))
            print(
                f"| {cell.title} | {first:.2f} | {again:.2f} | {memory:.0f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
