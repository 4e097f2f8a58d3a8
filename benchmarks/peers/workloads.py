"""The sweeps, and what a solver must offer to be timed on them."""

import time
from abc import ABC, abstractmethod
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

type Array = NDArray[np.float64]

START = np.array([1.2e8, 1.5e7, 3e7, 4e6, 1e6, 2e5, 5e4, 6.9e6])
INFECTIVITY = np.array([0, 0, 0, 1, 0.826, 0.296, 0.05, 0])
MU = 0.0189

AGES = 16
AGES_START = np.repeat([1e7, 2e6, 1e5, 1e6], AGES)
CONTACTS_FILE = Path(__file__).resolve().parents[2] / "notebooks/data/indonesia-contacts.csv"
CONTACTS = np.loadtxt(CONTACTS_FILE, delimiter=",", skiprows=1, usecols=range(1, AGES + 1))


class Workload(NamedTuple):
    """A sweep of Eguda's model, or of the one in `ages.model`."""

    title: str
    members: int
    rows: int
    sigma: float = 0.5
    gamma2: float = 0.5
    ages: bool = False

    @property
    def start(self) -> Array:
        return AGES_START if self.ages else START

    @property
    def stiff(self) -> bool:
        return self.sigma > 100

    @property
    def times(self) -> Array:
        return np.linspace(0, 50, self.rows)

    @property
    def alphas(self) -> Array:
        return np.linspace(0.05, 1, self.members)


WORKLOADS = [
    Workload("Final state", 20_000, 2),
    Workload("200 output times", 2_000, 200),
    Workload("Stiff", 2_000, 2, sigma=1e4, gamma2=1e6),
    Workload("Sixteen ages", 2_000, 2, ages=True),
]


class Tolerance(NamedTuple):
    relative: float

    @property
    def absolute(self) -> float:
        """At a size a little under the smallest compartment at the start."""
        return 1e4 * self.relative


def rates(x: Any, alpha: Any, sigma: float, gamma2: float) -> Any:  # noqa: ANN401
    """Plain arithmetic, so that Python, Numba and JAX can all run it."""
    total = x[0] + x[1] + x[2] + x[3] + x[4] + x[5] + x[6] + x[7]
    infections = alpha * (x[3] + 0.826 * x[4] + 0.296 * x[5] + 0.05 * x[6]) / total * x[0]
    return (
        0.9 * 3348245 + 0.067 * x[1] + 0.4 * x[7] - infections - MU * x[0],
        0.1 * 3348245 - (0.067 + MU) * x[1],
        infections - (sigma + MU) * x[2],
        sigma * x[2] - (0.1 + MU + 0.00292) * x[3],
        0.1 * x[3] - (2 + 0.226 + MU + 0.00032) * x[4],
        0.226 * x[4] + 0.06 * x[6] - (0.1 + MU + 0.00144) * x[5],
        0.1 * x[5] - (gamma2 + 0.06 + MU + 0.0005) * x[6],
        2 * x[4] + gamma2 * x[6] - (0.4 + MU) * x[7],
    )


def age_rates(x: Any, alpha: Any, arrays: Any = np) -> Any:  # noqa: ANN401
    """`arrays` is NumPy, whose arrays can hold heyoka's expressions too, or JAX's stand-in."""
    s, latent, ill, r = groups = x.reshape(4, AGES)
    infections = CONTACTS @ (ill / (s + latent + ill + r)) * s * alpha

    def aged(group: Any, births: float, exits: float, gains: Any) -> Any:  # noqa: ANN401
        entering = arrays.concatenate([arrays.array([births]), 0.2 * group[:-1]])
        return entering + gains - (exits + np.append(np.full(AGES - 1, 0.2), 0)) * group

    gains = (0.1 * r - infections, infections, 0.1 * latent, ill)
    changes = map(aged, groups, (4e6, 0.0, 0.0, 0.0), (0.02, 0.12, 1.02, 0.12), gains, strict=False)
    return arrays.concatenate(list(changes))


class Solver(ABC):
    name: str

    @abstractmethod
    def methods(self, work: Workload) -> list[str]:
        """Those that suit the workload. The fastest is the one reported."""

    @abstractmethod
    def solve(self, work: Workload, method: str, tolerance: Tolerance) -> Array:
        """By member, time and compartment."""

    def seconds(self, work: Workload, method: str, tolerance: Tolerance) -> float:
        start = time.perf_counter()
        self.solve(work, method, tolerance)
        return time.perf_counter() - start
