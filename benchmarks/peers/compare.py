"""Times every solver on every workload, at the loosest tolerance that meets one measured error."""

import math
import os
import sys
from typing import NamedTuple

import numpy as np

from peers.external import Boost, CommonsMath, External, TbLab
from peers.workloads import WORKLOADS, Array, Solver, Tolerance, Workload

ERROR = 1e-6
CHECKED_MEMBERS = 32
FEWEST_TIMED = 128
SECONDS_A_SWEEP = 0.25


class Entry(NamedTuple):
    solver: str
    method: str
    tolerance: Tolerance
    error: float
    microseconds: float


class Race:
    def __init__(self, work: Workload, accurate: Solver) -> None:
        self.work = work
        self.sample = work._replace(members=CHECKED_MEMBERS)
        self.reference: Array = accurate.solve(self.sample, "LSODA", Tolerance(1e-13))

    def error(self, solver: Solver, method: str, tolerance: Tolerance) -> float:
        result = solver.solve(self.sample, method, tolerance)
        return float(np.max(np.abs(result / self.reference - 1)))

    def loosest(self, solver: Solver, method: str) -> Tolerance:
        """By bisection, to within a factor of 1.2."""
        tight, loose = 1e-13, 1e-3
        while loose > 1.2 * tight:
            middle = math.sqrt(tight * loose)
            if self.error(solver, method, Tolerance(middle)) <= ERROR:
                tight = middle
            else:
                loose = middle
        return Tolerance(tight)

    def microseconds(self, solver: Solver, method: str, tolerance: Tolerance) -> float:
        """The best of several sweeps. A slow solver gets fewer members, over the same range."""
        work = self.work._replace(members=FEWEST_TIMED)
        each: list[float] = []
        spent = 0.0
        # The longer run lets a JIT compiler finish.
        while len(each) < 2 or spent < (4 if isinstance(solver, External) else 1):
            seconds = solver.seconds(work, method, tolerance)
            spent += seconds
            each.append(seconds / work.members)
            batches = max(1, int(SECONDS_A_SWEEP / each[-1] / FEWEST_TIMED))
            work = work._replace(members=min(self.work.members, batches * FEWEST_TIMED))
        return 1e6 * min(each[1:])

    def enter(self, solver: Solver, method: str, tolerance: Tolerance | None = None) -> Entry:
        print(f"{self.work.title}: {solver.name}, {method}", file=sys.stderr)
        tolerance = tolerance or self.loosest(solver, method)
        error = self.error(solver, method, tolerance)
        return Entry(
            solver.name, method, tolerance, error, self.microseconds(solver, method, tolerance)
        )

    def best(self, solver: Solver) -> Entry | None:
        entries = [self.enter(solver, method) for method in solver.methods(self.work)]
        accurate = (entry for entry in entries if entry.error <= ERROR)
        return min(accurate, key=lambda entry: entry.microseconds, default=None)


def show(work: Workload, ours: list[Entry], peers: list[Entry]) -> None:
    peers.sort(key=lambda entry: entry.microseconds)
    print(f"### {work.title}\n")
    print("| Solver | Method | Tolerance | Error | µs a run | Speed against the fastest peer |")
    print("|---|---|---:|---:|---:|---:|")
    for solver, method, tolerance, error, time in ours + peers:
        figure = f"{time:.1f}" if time < 100 else f"{time:,.0f}"
        ratio = (
            f"{peers[0].microseconds / time:#.2g}".rstrip(".")
            if time > peers[0].microseconds
            else f"{peers[0].microseconds / time:.1f}"
        )
        print(
            f"| {solver} | {method} | {tolerance.relative:.1e} | {error:.1e} | {figure} | {ratio} |"
        )
    print(flush=True)


def main() -> None:
    cores = sorted(os.sched_getaffinity(0))
    os.sched_setaffinity(0, cores[-2:])
    on_two = TbLab()
    os.sched_setaffinity(0, cores[-1:])
    from peers import in_python  # JAX counts the cores as it loads.

    on_one, odeint = TbLab(), in_python.Odeint()
    peers = [Boost(), CommonsMath(), in_python.NumbaLsoda(), in_python.RoadRunner()]
    peers += [in_python.Heyoka(), in_python.Diffrax(), odeint, in_python.SolveIvp()]
    default = Tolerance(1e-9)
    for work in WORKLOADS:
        race = Race(work, odeint)
        ours = [race.enter(on_one, "matched"), race.enter(on_one, "default", default)]
        if len(cores) > 1:
            ours.append(race.enter(on_two, "default", default)._replace(solver="TB Lab, two cores"))
        show(work, ours, [entry for entry in map(race.best, peers) if entry])


if __name__ == "__main__":
    main()
