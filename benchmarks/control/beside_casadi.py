"""Jung, Lenhart and Feng's two-strain problem to 1e-5: TB Lab beside CasADi with IPOPT.

python beside_casadi.py JAVA CLASS_PATH

Both run on one core, and are timed in CPU seconds from the equations to the answer. CasADi uses
three-stage Radau collocation with exact second derivatives, on the coarsest even mesh of a list
that is accurate enough. Finding that mesh is not timed. An error is that of an accurate run under
the controls found.
"""

import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import casadi
import numpy as np

HERE = Path(__file__).resolve().parent
MODEL = HERE.parents[1] / "kernel-lib/src/test/resources/reference/control/two-strain.model"
LEAST_COST = 5152.073
ACCURACY = 1e-5
END, LOW, HIGH = 5, 0.05, 0.95
PEOPLE = 30_000
START = np.array([19_000, 250, 9000, 1000, 500, 250]) / PEOPLE
MESHES = (10, 15, 20, 25, 30, 40, 50, 60, 80, 100, 150, 200, 300)
STAGES = 3
REPEATS = 5
WARM_UPS = 200


class Result(NamedTuple):
    controls: casadi.DM  # By control and time of the mesh.
    seconds: float
    in_ipopt: float


def equations() -> casadi.Function:
    """The rates and the running cost. IPOPT is far faster with states as shares of everyone."""
    x, u = casadi.SX.sym("x", 6), casadi.SX.sym("u", 2)
    s, t, l1, i1, l2, i2 = casadi.vertsplit(x)
    mu, sensitive, resistant = 0.0143, 13 * i1, 0.029 * i2
    found, failed = 2 * u[0] * l1, (1 - u[1]) * i1
    rates = casadi.vertcat(
        mu - (sensitive + resistant + mu) * s,
        found + i1 - 0.5 * failed - (sensitive + resistant + mu) * t,
        sensitive * (s + t) - (mu + 0.5 + resistant) * l1 - found + 0.4 * failed,
        0.5 * l1 - (mu + 1) * i1,
        0.1 * failed - (mu + 1) * l2 + resistant * (s + l1 + t),
        l2 - mu * i2,
    )
    cost = PEOPLE * (l2 + i2) + 25 * u[0] ** 2 + 250 * u[1] ** 2
    return casadi.Function("f", [x, u], [rates, cost])


def solve(intervals: int, straight: bool) -> Result:
    """The controls are straight lines between the times of the mesh, or else constant."""
    before = time.process_time()
    nodes = casadi.collocation_points(STAGES, "radau")
    slopes, _, weights = casadi.collocation_coeff(nodes)
    f, h = equations().map(STAGES), END / intervals
    x = casadi.SX.sym("x", 6, STAGES * intervals)
    u = casadi.SX.sym("u", 2, intervals + straight)
    last, cost, defects = casadi.SX(START), 0, []
    for k in range(intervals):
        stages = x[:, STAGES * k : STAGES * (k + 1)]
        rise = u[:, k + straight] - u[:, k]
        rates, costs = f(stages, casadi.horzcat(*(u[:, k] + node * rise for node in nodes)))
        defects.append(casadi.vec(casadi.horzcat(last, stages) @ slopes - h * rates))
        cost += h * costs @ weights
        last = stages[:, -1]
    problem = {"x": casadi.veccat(u, x), "f": cost / PEOPLE, "g": casadi.vertcat(*defects)}
    options = {"print_time": False, "ipopt": {"print_level": 0, "sb": "yes", "tol": 1e-8}}
    solver = casadi.nlpsol("solver", "ipopt", problem, options)
    built = time.process_time()
    answer = solver(
        x0=np.r_[np.full(u.numel(), 0.5), np.tile(START, STAGES * intervals)],
        lbx=np.r_[np.full(u.numel(), LOW), np.zeros(x.numel())],
        ubx=np.r_[np.full(u.numel(), HIGH), np.full(x.numel(), np.inf)],
        lbg=0,
        ubg=0,
    )
    after = time.process_time()
    return Result(answer["x"][: u.numel()].reshape(u.shape), after - before, after - built)


def accurate_cost(controls: casadi.DM, straight: bool) -> float:
    intervals = controls.shape[1] - straight
    x, ends, t = casadi.SX.sym("x", 6), casadi.SX.sym("ends", 2, 2), casadi.SX.sym("t")
    h = END / intervals
    rates, cost = equations()(x, ends[:, 0] + t / h * (ends[:, 1] - ends[:, 0]))
    system = {"x": x, "p": casadi.vec(ends), "t": t, "ode": rates, "quad": cost}
    options = {"reltol": 1e-11, "abstol": 1e-13, "quad_err_con": True}
    step = casadi.integrator("step", "cvodes", system, 0, h, options)
    state, total = START, 0.0
    for k in range(intervals):
        end = step(x0=state, p=casadi.vertcat(controls[:, k], controls[:, k + straight]))
        state, total = end["xf"], total + float(end["qf"])
    return total


def row(name: str, cost: float, seconds: float) -> None:
    print(f"| {name} | {abs(cost / LEAST_COST - 1):.0e} | {seconds:.3f} |", flush=True)


def with_casadi(name: str, straight: bool) -> None:
    for intervals in MESHES:
        cost = accurate_cost(solve(intervals, straight).controls, straight)
        if abs(cost / LEAST_COST - 1) <= ACCURACY:
            break
    runs = [solve(intervals, straight) for _ in range(REPEATS)]
    row(f"{name} on {intervals} intervals", cost, statistics.median(run.seconds for run in runs))
    row("Of that, IPOPT alone", cost, statistics.median(run.in_ipopt for run in runs))


def with_tb_lab(name: str, java: str, class_path: str, warm_ups: int) -> None:
    command = [java, "-XX:+UseSerialGC", "-cp", class_path, str(HERE / "TwoStrain.java")]
    cost, seconds = subprocess.check_output([*command, str(MODEL), str(warm_ups)]).split()
    row(name, float(cost), float(seconds))


def main(java: str, class_path: str) -> None:
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    print("| Solver | Error | CPU seconds |")
    print("|---|---:|---:|")
    with_tb_lab("TB Lab", java, class_path, WARM_UPS)
    with_tb_lab("TB Lab, the first solve in a new JVM", java, class_path, 0)
    with_casadi("CasADi, constant controls", False)
    with_casadi("CasADi, straight controls", True)


if __name__ == "__main__":
    main(*sys.argv[1:])
