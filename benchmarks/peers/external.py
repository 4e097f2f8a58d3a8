"""Solvers in other processes.

A request is a line: method, relative and absolute tolerance, members, rows, sigma, gamma2, 1 for
the model with ages, and how many numbers of the result are wanted. The answer is little-endian
doubles: the seconds that the sweep took, and then those numbers.
"""

import os
import subprocess
from pathlib import Path

import numpy as np

from peers.workloads import CONTACTS_FILE, Array, Solver, Tolerance, Workload

HERE = Path(__file__).resolve().parent.parent
JAR = HERE.parent / "kernel-lib/target/tblab.jar"
JAVA = str(Path(os.environ["JAVA_HOME"], "bin/java")) if "JAVA_HOME" in os.environ else "java"
CLASS_PATH = f"{HERE / 'target/benchmarks.jar'}:{JAR}"
# The kernel's collector and Binder's heap. Its pages are touched first, as Boost's result is.
CONTESTANT = [JAVA, "-XX:+UseSerialGC", "-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"]
CONTESTANT += ["-cp", CLASS_PATH, "org.tblab.benchmarks.Contestant", str(CONTACTS_FILE)]


class External(Solver):
    """The process may use the cores that this one has when it is made, and ends with this one."""

    def __init__(self, command: list[str]) -> None:
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def ask(self, work: Workload, method: str, tolerance: Tolerance, wanted: int) -> Array:
        assert self.process.stdin is not None
        assert self.process.stdout is not None
        request = (
            method,
            tolerance.relative,
            tolerance.absolute,
            *work[1:5],
            int(work.ages),
            wanted,
        )
        self.process.stdin.write(" ".join(map(str, request)).encode() + b"\n")
        self.process.stdin.flush()
        return np.frombuffer(self.process.stdout.read(8 * (1 + wanted)), "<f8", 1 + wanted)

    def solve(self, work: Workload, method: str, tolerance: Tolerance) -> Array:
        answer = self.ask(work, method, tolerance, work.members * work.rows * len(work.start))
        return answer[1:].reshape(work.members, work.rows, -1)

    def seconds(self, work: Workload, method: str, tolerance: Tolerance) -> float:
        return float(self.ask(work, method, tolerance, 0)[0])


class TbLab(External):
    name = "TB Lab"

    def __init__(self) -> None:
        super().__init__(CONTESTANT)

    def methods(self, work: Workload) -> list[str]:
        return ["matched"]


class CommonsMath(External):
    name = "Commons Math"

    def __init__(self) -> None:
        super().__init__(CONTESTANT)

    def methods(self, work: Workload) -> list[str]:
        return [] if work.stiff or work.ages else ["DormandPrince54", "DormandPrince853"]


class Boost(External):
    name = "Boost.odeint"

    def __init__(self) -> None:
        super().__init__([str(HERE / "target/boost"), str(CONTACTS_FILE)])

    def methods(self, work: Workload) -> list[str]:
        if work.stiff:
            return ["rosenbrock4"]
        return ["dopri5", "dopri5-dense", "cash_karp54", "fehlberg78"]
