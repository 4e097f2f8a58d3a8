"""The peers that Python calls, each used as its own documentation advises for speed."""

import functools
import math
import time
from collections.abc import Callable
from typing import Any

import diffrax
import heyoka
import jax
import numba
import numbalsoda
import numpy as np
import roadrunner
from scipy.integrate import odeint, solve_ivp

from peers.workloads import INFECTIVITY, START, Array, Solver, Tolerance, Workload, age_rates, rates

jax.config.update("jax_enable_x64", True)


def equations(work: Workload, alpha: float) -> Callable[[float, Array], Any]:
    if work.ages:
        return lambda _, x: age_rates(x, alpha)
    return lambda _, x: rates(x.tolist(), alpha, work.sigma, work.gamma2)


def jacobian(work: Workload, alpha: float) -> Callable[[float, Array], Array]:
    linear = linear_part(work.sigma, work.gamma2)

    def at(_: float, x: Array) -> Array:
        total = x.sum()
        force = alpha * (INFECTIVITY @ x) / total
        slopes = x[0] / total * (alpha * INFECTIVITY - force)
        slopes[0] += force
        matrix = linear.copy()
        matrix[0] -= slopes
        matrix[2] += slopes
        return matrix

    return at


@functools.cache
def linear_part(sigma: float, gamma2: float) -> Array:
    units = np.eye(len(START))
    return np.asarray(
        np.subtract(rates(2 * units, 0, sigma, gamma2), rates(units, 0, sigma, gamma2))
    )


class SolveIvp(Solver):
    name = "SciPy `solve_ivp`"

    def methods(self, work: Workload) -> list[str]:
        # Radau takes ten times as long as LSODA on the stiff workload.
        return ["LSODA"] if work.stiff else ["LSODA", "DOP853"]

    def solve(self, work: Workload, method: str, tolerance: Tolerance) -> Array:
        def one(alpha: float) -> Any:  # noqa: ANN401
            options = {"jac": jacobian(work, alpha)} if work.stiff else {}
            return solve_ivp(
                equations(work, alpha),
                (0, 50),
                work.start,
                method,
                work.times,
                rtol=tolerance.relative,
                atol=tolerance.absolute,
                **options,
            ).y.T

        return np.array([one(alpha) for alpha in work.alphas.tolist()])


class Odeint(Solver):
    name = "SciPy `odeint`"

    def methods(self, work: Workload) -> list[str]:
        return ["LSODA"]

    def solve(self, work: Workload, method: str, tolerance: Tolerance) -> Array:
        solve = functools.partial(
            odeint,
            y0=work.start,
            t=work.times,
            rtol=tolerance.relative,
            atol=tolerance.absolute,
            mxstep=100_000,
            tfirst=True,
        )
        return np.array(
            [
                solve(equations(work, a), Dfun=None if work.ages else jacobian(work, a))
                for a in work.alphas.tolist()
            ]
        )


class NumbaLsoda(Solver):
    name = "numbalsoda"

    def __init__(self) -> None:
        compiled = numba.njit(rates, fastmath=True, inline="always")

        def derivatives(_: float, x: Array, change: Array, p: Array) -> None:
            for i, value in enumerate(compiled(x, p[0], p[1], p[2])):
                change[i] = value

        def sweep(solve: Any, code: int, work: Array, times: Array, tol: Array) -> Array:  # noqa: ANN401
            result = np.empty((len(work), len(times), len(START)))
            for i in range(len(work)):
                result[i] = solve(code, START.copy(), times, work[i], tol[0], tol[1])[0]
            return result

        self.code = numba.cfunc(numbalsoda.lsoda_sig, fastmath=True)(derivatives)
        self.sweep = numba.njit(sweep)

    def methods(self, work: Workload) -> list[str]:
        if work.ages:
            return []
        return ["lsoda"] if work.stiff else ["lsoda", "dop853"]

    def solve(self, work: Workload, method: str, tolerance: Tolerance) -> Array:
        values = np.column_stack(np.broadcast_arrays(work.alphas, work.sigma, work.gamma2))
        limits = np.array([tolerance.relative, tolerance.absolute])
        solve = getattr(numbalsoda, method)
        return np.asarray(self.sweep(solve, self.code.address, values, work.times, limits))


class Formula(str):
    """Turns `rates` into the text that libRoadRunner compiles."""

    def join_with(self, sign: str, other: object) -> Formula:
        return Formula(f"({self} {sign} {other})")

    def __add__(self, other: object) -> Formula:
        return self.join_with("+", other)

    def __sub__(self, other: object) -> Formula:
        return self.join_with("-", other)

    def __rsub__(self, other: object) -> Formula:
        return Formula(other).join_with("-", self)

    def __mul__(self, other: object) -> Formula:
        return self.join_with("*", other)

    def __truediv__(self, other: object) -> Formula:
        return self.join_with("/", other)

    __radd__ = __add__
    __rmul__ = __mul__


class RoadRunner(Solver):
    name = "libRoadRunner"

    def __init__(self) -> None:
        self.models = functools.cache(self.build)

    @staticmethod
    def build(sigma: float, gamma2: float) -> Any:  # noqa: ANN401
        runner = roadrunner.RoadRunner()
        names = [f"x{i}" for i in range(len(START))]
        runner.addParameter("alpha", 1.0, False)
        for name, value in zip(names, START, strict=True):
            runner.addParameter(name, value, False)
        changes = rates([Formula(name) for name in names], Formula("alpha"), sigma, gamma2)
        for name, change in zip(names, changes, strict=True):
            runner.addRateRule(name, str(change), name == names[-1])
        runner.timeCourseSelections = names
        return runner

    def methods(self, work: Workload) -> list[str]:
        if work.ages:
            return []
        return ["CVODE BDF"] if work.stiff else ["CVODE BDF", "CVODE Adams"]

    def solve(self, work: Workload, method: str, tolerance: Tolerance) -> Array:
        runner = self.models(work.sigma, work.gamma2)
        runner.integrator.stiff = method.endswith("BDF")
        runner.integrator.relative_tolerance = tolerance.relative
        # It multiplies this by each compartment's initial value.
        runner.integrator.absolute_tolerance = tolerance.absolute / float(START.mean())
        result = np.empty((work.members, work.rows, len(START)))
        for i, alpha in enumerate(work.alphas.tolist()):
            runner.reset()
            runner.model["alpha"] = alpha
            result[i] = runner.simulate(0, 50, work.rows)
        return result


class Diffrax(Solver):
    """Members are vectorised by `vmap`, in batches that stay in the cache."""

    name = "diffrax"
    BATCH = 128

    def __init__(self) -> None:
        self.compiled = functools.cache(self.build)

    @staticmethod
    def build(work: Workload, method: str) -> Callable[[Array, float, float], Any]:
        def derivatives(_: Any, x: Any, alpha: Any) -> jax.Array:  # noqa: ANN401
            if work.ages:
                return jax.numpy.asarray(age_rates(x, alpha, jax.numpy))
            return jax.numpy.stack(rates(x, alpha, work.sigma, work.gamma2))

        def one(alpha: Array, relative: float, absolute: float) -> Any:  # noqa: ANN401
            return diffrax.diffeqsolve(
                diffrax.ODETerm(derivatives),
                getattr(diffrax, method)(),
                t0=0.0,
                t1=50.0,
                dt0=None,
                y0=jax.numpy.asarray(work.start),
                args=alpha,
                saveat=diffrax.SaveAt(ts=work.times.tolist())
                if work.rows > 2
                else diffrax.SaveAt(t0=True, t1=True),
                stepsize_controller=diffrax.PIDController(relative, absolute),
                adjoint=diffrax.ForwardMode(),
                throw=False,
            ).ys

        return jax.jit(jax.vmap(one, (0, None, None)))

    def methods(self, work: Workload) -> list[str]:
        return ["Kvaerno5"] if work.stiff else ["Tsit5", "Dopri8"]

    def solve(self, work: Workload, method: str, tolerance: Tolerance) -> Array:
        solve = self.compiled(work._replace(members=0), method)
        batches = np.pad(work.alphas, (0, -work.members % self.BATCH), "edge").reshape(
            -1, self.BATCH
        )
        parts = [solve(batch, tolerance.relative, tolerance.absolute) for batch in batches]
        return np.concatenate(parts)[: work.members]


class Heyoka(Solver):
    """Taylor series in vector lanes, with a whole step compiled by LLVM. It has no stiff method."""

    name = "heyoka"

    def __init__(self) -> None:
        self.compiled = functools.cache(self.build)

    @staticmethod
    def build(work: Workload, batch: int, order: int) -> Any:  # noqa: ANN401
        x = np.array(heyoka.make_vars(*(f"x{i}" for i in range(len(work.start)))))
        alpha = heyoka.par[0]
        changes = age_rates(x, alpha) if work.ages else rates(x, alpha, work.sigma, work.gamma2)
        return heyoka.taylor_adaptive_batch(
            list(zip(x, changes, strict=True)),
            np.zeros((len(x), batch)),
            tol=math.exp(3 - 2 * order),
            fast_math=True,
        )

    def methods(self, work: Workload) -> list[str]:
        sizes = () if work.stiff else (4, 8) if work.ages else (4, 8, 16, 32, 64)
        return [f"batches of {size}" for size in sizes]

    def solve(self, work: Workload, method: str, tolerance: Tolerance) -> Array:
        by_member = np.moveaxis(self.batches(work, method, tolerance), -1, 1)
        return by_member.reshape(-1, work.rows, len(work.start))[: work.members]

    def seconds(self, work: Workload, method: str, tolerance: Tolerance) -> float:
        """It is not charged for putting its results in the others' order."""
        start = time.perf_counter()
        self.batches(work, method, tolerance)
        return time.perf_counter() - start

    def batches(self, work: Workload, method: str, tolerance: Tolerance) -> Array:
        batch = int(method.split()[-1])
        # The tolerance does nothing but set the order, so one compiling serves for many.
        order = math.ceil(1 - math.log(tolerance.relative) / 2)
        solver = self.compiled(work._replace(members=0), batch, order)
        alphas = np.pad(work.alphas, (0, -work.members % batch), "edge").reshape(-1, batch)
        start = np.repeat(work.start[:, None], batch, axis=1)
        grid = np.repeat(work.times[:, None], batch, axis=1)
        state, parameter = solver.state, solver.pars[0]
        result = np.empty((len(alphas), work.rows, len(start), batch))
        result[:, 0] = start
        for i, values in enumerate(alphas):
            solver.set_time(0.0)
            state[:] = start
            parameter[:] = values
            if work.rows > 2:
                result[i] = solver.propagate_grid(grid)[1]
            else:
                solver.propagate_until(50.0)
                result[i, 1] = state
        return result
