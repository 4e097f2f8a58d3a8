"""Trajectories, equilibria and R0, from SymPy's derivatives and SciPy's solvers."""

# These libraries are installed only to run this package, and not for the project's checks.
# mypy: disable-error-code="import-not-found,import-untyped"

from collections.abc import Callable

import numpy as np
import sympy
from numpy.typing import NDArray
from scipy.integrate import solve_ivp
from scipy.linalg import null_space, qr
from scipy.optimize import brentq

from tools.reference.equations import TIME, Equations
from tools.reference.infection import Infection

type Array = NDArray[np.float64]
type Values = dict[str, float]

SOLVER_TOLERANCE = 1e-12
SOLVERS_AGREE = 1e-8  # A hundredth of what the Java tests allow the library.
NEWTON_STARTS = 4000
NEWTON_STEPS = 100
NEWTON_TOLERANCE = 1e-11
SAME_ROOT = 1e-6
DIVERGED = 1e6  # As a multiple of the population.
NEGLIGIBLE = 1e-12  # As a share of the population.
RELATIVE_STEP = 1e-5  # Near the best for a central difference: the cube root of rounding error.


class System:
    """A model's equations as functions of the time, the state and the parameters."""

    def __init__(self, equations: Equations, infection: Infection) -> None:
        self.equations = equations
        self.infection = infection
        self.names = list(equations.initial)
        self.initial = np.array(list(equations.initial.values()))
        self.infected = [self.names.index(name) for name in infection.infected.split()]
        self.state = [sympy.Symbol(name) for name in self.names]
        changes = sympy.Matrix(list(equations.changes.values()))
        self.rates = self.compiled([*changes, *equations.flows.values()])
        self.jacobian = self.compiled(changes.jacobian(self.state).tolist())
        self.steady_rates, self.steady_jacobian = self.rates, self.jacobian
        if infection.growing:
            shares = changes - sympy.Matrix(self.state) * sum(changes) / sum(self.state)
            self.steady_rates = self.compiled(list(shares))
            self.steady_jacobian = self.compiled(shares.jacobian(self.state).tolist())

    def compiled(self, entries: list[sympy.Expr]) -> Callable[[float, Array, Values], Array]:
        """A vector or a matrix at one state, or at each row of an array of states."""
        parameters = list(self.equations.parameters)
        table = np.array(entries, dtype=object)
        arguments = [TIME, self.state, [sympy.Symbol(name) for name in parameters]]
        function = sympy.lambdify(arguments, list(table.flat), cse=True, dummify=True)

        def evaluate(time: float, state: Array, values: Values) -> Array:
            flat = function(time, state.T, [values[name] for name in parameters])
            if state.ndim == 1:
                return np.array(flat, dtype=float).reshape(table.shape)
            columns = np.broadcast_arrays(state[:, 0], *flat)[1:]
            return np.stack(columns, axis=-1).reshape(len(state), *table.shape)

        return evaluate

    def simulate(self, values: Values, times: list[float]) -> dict[str, Array]:
        """Radau's solution, confirmed by LSODA. A named flow is the amount since the last time."""
        size = len(self.names)
        start = np.concatenate([self.initial, np.zeros(len(self.equations.flows))])
        floor = NEGLIGIBLE * self.initial.sum()
        radau, lsoda = (
            solve_ivp(
                lambda time, state: self.rates(time, state[:size], values),
                (0, times[-1]),
                start,
                method,
                times,
                rtol=SOLVER_TOLERANCE,
                atol=floor * SOLVERS_AGREE,
            ).y
            for method in ("Radau", "LSODA")
        )
        if not np.allclose(radau, lsoda, rtol=SOLVERS_AGREE, atol=floor):
            raise ArithmeticError("Radau and LSODA disagree.")
        radau[size:] = np.diff(radau[size:], prepend=0)
        return dict(zip([*self.names, *self.equations.flows], radau, strict=True))

    def conserved(self, values: Values) -> Array:
        """Rows of weights whose sums over the compartments never change."""
        size = len(self.names)
        states = np.random.default_rng(0).uniform(size=(4 * size, size)) * self.initial.max()
        rates = self.steady_rates(0, states, values)[:, :size]
        return np.array(null_space(rates, rcond=1e-13).T)

    def disease_free(self, values: Values) -> Array:
        """Newton's method, from the initial state with the infected in the first healthy class."""
        size = len(self.names)
        healthy = [i for i in range(size) if i not in self.infected]
        state = self.initial.copy()
        state[healthy[0]] += state[self.infected].sum()
        state[self.infected] = 0
        laws = self.conserved(values)
        for _ in range(NEWTON_STEPS):
            slopes = np.vstack([self.steady_jacobian(0, state, values), laws])[:, healthy]
            rates = self.steady_rates(0, state, values)[:size]
            residual = np.concatenate([rates, laws @ (state - self.initial)])
            step = np.linalg.lstsq(slopes, -residual)[0]
            state[healthy] += step
            if np.abs(step).max() < NEWTON_TOLERANCE * state.sum():
                return state
        raise ArithmeticError("No disease-free state was found.")

    def r0(self, values: Values) -> float:
        """The spectral radius of F/V; for periodic rates, the R0 of Wang and Zhao (2008)."""
        state = self.disease_free(values)
        block = np.ix_(self.infected, self.infected)
        without = values | dict.fromkeys(self.infection.transmission.split(), 0.0)

        def split(time: float) -> tuple[Array, Array]:
            v = -self.jacobian(time, state, without)[block]
            return self.jacobian(time, state, values)[block] + v, v

        f, v = split(0)
        frozen = spectral_radius(f @ np.linalg.inv(v))
        if self.infection.period is None:
            return frozen
        identity = np.eye(len(self.infected))

        def log_multiplier(divisor: float) -> float:
            """Zero where dividing F by `divisor` gives the monodromy matrix a radius of 1."""

            def change(time: float, flat: Array) -> Array:
                f, v = split(time)
                return np.ravel((f / divisor - v) @ flat.reshape(identity.shape))

            span = (0, self.infection.period)
            tolerances = {"rtol": SOLVER_TOLERANCE, "atol": SOLVER_TOLERANCE / 100}
            end = solve_ivp(change, span, identity.ravel(), "DOP853", **tolerances).y[:, -1]
            return float(np.log(spectral_radius(end.reshape(identity.shape))))

        return float(brentq(log_multiplier, frozen / 10, frozen * 10, xtol=SOLVER_TOLERANCE))

    def sensitivity(self, values: Values, name: str) -> float:
        """The normalised index of R0, by a central difference."""
        low, high = (
            self.r0(values | {name: values[name] * (1 + sign * RELATIVE_STEP)}) for sign in (-1, 1)
        )
        return (high - low) / (2 * RELATIVE_STEP * self.r0(values))

    def equilibria(self, values: Values) -> list[Array]:
        """The non-negative roots that Newton's method finds, least infected first."""
        size = len(self.names)
        free = self.disease_free(values)
        population = max(self.initial.sum(), free.sum())
        floor = NEGLIGIBLE * population
        random = np.random.default_rng(0)
        shape = (NEWTON_STARTS // 2, size)
        # Half start near the initial values, since compartments may have different units.
        anywhere = population * 10 ** random.uniform(-6, 0, shape)
        nearby = (self.initial + floor) * 10 ** random.uniform(-2, 1, shape)
        states = np.vstack([anywhere, nearby])
        # Each conservation law replaces one of the equations that it makes redundant.
        laws = self.conserved(values)
        redundant = qr(laws, pivoting=True)[2][: len(laws)] if len(laws) else []
        roots = [np.where(free > floor, free, 0)]
        for _ in range(NEWTON_STEPS):
            slopes = self.steady_jacobian(0, states, values)
            residuals = self.steady_rates(0, states, values)[:, :size]
            slopes[:, redundant] = laws
            residuals[:, redundant] = (states - self.initial) @ laws.T
            regular = np.isfinite(np.linalg.slogdet(slopes)[1])
            states = states[regular]
            steps = np.linalg.solve(slopes[regular], -residuals[regular, :, None])[..., 0]
            done = (np.abs(steps) <= NEWTON_TOLERANCE * states + floor).all(axis=1)
            found = (states + steps)[done]
            found[found < floor] = 0
            for root in roots:
                found = found[~np.isclose(found, root, SAME_ROOT, floor).all(axis=1)]
            while len(found):
                roots.append(found[0])
                found = found[~np.isclose(found, found[0], SAME_ROOT, floor).all(axis=1)]
            # A step may shrink a compartment tenfold, but not make it negative.
            states = np.maximum(states + steps, states / 10)[~done]
            states = states[states.max(axis=1) < DIVERGED * population]
        return sorted(roots, key=lambda root: float(root[self.infected].sum()))

    def is_stable(self, values: Values, state: Array) -> bool:
        """Against the disturbances that keep every conserved sum."""
        laws = self.conserved(values)
        basis = null_space(laws) if len(laws) else np.eye(len(state))
        reduced = basis.T @ self.steady_jacobian(0, state, values) @ basis
        return bool(np.linalg.eigvals(reduced).real.max() < 0)


def spectral_radius(matrix: Array) -> float:
    return float(np.abs(np.linalg.eigvals(matrix)).max())
