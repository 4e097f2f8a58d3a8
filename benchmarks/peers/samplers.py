"""Effective draws a CPU second on the boarding school: TB Lab, emcee and NumPyro.

All run on one core, after compiling. Warm-up is timed and its draws are dropped. ArviZ finds the
effective draws of each: the least bulk size of the three unknowns. Each row is a median of three.
"""

import math
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

import arviz
import diffrax
import emcee
import jax
import numba
import numpy as np
import numpyro
from numpyro import distributions

from peers.external import CLASS_PATH, HERE, JAVA
from peers.workloads import Array

DATA = HERE.parent / "notebooks/data/boarding-school.csv"
IN_BED = np.loadtxt(DATA, delimiter=",", skiprows=1, usecols=-1)
REPEATS = 3
# Of beta, gamma and phi, by quadrature.
MEANS = np.array([1.7349, 0.54197, 0.13749])
SDS = np.array([0.052855, 0.04537, 0.074829])
# Runge-Kutta steps a day. They give about 1e-5, where TB Lab's sampler solves to 1e-7.
STEPS = 10
# Many walkers share out emcee's own cost for each step.
WALKERS = 256
BURN_IN = 60
BURN_IN_FROM_PRIOR = 200
NUTS_WARM_UP = 200
NUTS_DRAWS = 1000


class Result(NamedTuple):
    seconds: float
    draws: Array  # By chain, draw and unknown.


@numba.njit(fastmath=True)
def log_posterior(logs: Array) -> Array:
    """For each walker's log beta, log gamma and log phi. The inner loop runs in vector lanes."""
    count = len(logs)
    beta, gamma, phi = np.exp(logs[:, 0]), np.exp(logs[:, 1]), np.exp(logs[:, 2])
    total = logs.sum(axis=1) - (beta - 2) ** 2 / 2 - (gamma - 0.4) ** 2 / 0.5 - phi / 0.2
    well, ill, h = np.full(count, 762.0), np.ones(count), 1 / STEPS
    for seen in IN_BED:
        for _ in range(STEPS):
            for w in range(count):
                b, g, s, i = beta[w] / 763, gamma[w], well[w], ill[w]
                a1, r1 = b * s * i, g * i
                j = i + h / 2 * (a1 - r1)
                a2, r2 = b * (s - h / 2 * a1) * j, g * j
                j = i + h / 2 * (a2 - r2)
                a3, r3 = b * (s - h / 2 * a2) * j, g * j
                j = i + h * (a3 - r3)
                a4, r4 = b * (s - h * a3) * j, g * j
                infected = h / 6 * (a1 + 2 * a2 + 2 * a3 + a4)
                well[w] = s - infected
                ill[w] = i + infected - h / 6 * (r1 + 2 * r2 + 2 * r3 + r4)
        for w in range(count):
            k, mean = 1 / phi[w], max(ill[w], 1e-12)
            total[w] += math.lgamma(seen + k) - math.lgamma(k)
            total[w] -= k * math.log1p(mean / k) + seen * math.log1p(k / mean)
    return np.asarray(total)


def with_emcee(move: emcee.moves.Move, from_prior: bool, steps: int, seed: int) -> Result:
    """A start at the answer spares it the search that TB Lab makes from the prior."""
    random = np.random.default_rng(seed)
    if from_prior:
        rates = random.normal([2, 0.4], [1, 0.5], (4 * WALKERS, 2))
        rates = rates[(rates > 0).all(axis=1)][:WALKERS]
        start = np.log(np.column_stack([rates, random.exponential(0.2, WALKERS)]))
    else:
        start = np.log(MEANS) + 0.05 * random.normal(size=(WALKERS, 3))
    burn_in = BURN_IN_FROM_PRIOR if from_prior else BURN_IN
    before = time.process_time()
    sampler = emcee.EnsembleSampler(
        WALKERS,
        3,
        lambda logs: np.nan_to_num(log_posterior(logs), nan=-np.inf, posinf=-np.inf),
        moves=move,
        vectorize=True,
    )
    sampler.random_state = np.random.RandomState(seed).get_state()
    sampler.run_mcmc(start, burn_in + steps)
    draws = np.exp(sampler.get_chain(discard=burn_in)).transpose(1, 0, 2)
    return Result(time.process_time() - before, draws)


def school() -> None:
    """The same model for NumPyro."""
    beta = numpyro.sample("beta", distributions.TruncatedNormal(2.0, 1.0, low=0.0))
    gamma = numpyro.sample("gamma", distributions.TruncatedNormal(0.4, 0.5, low=0.0))
    phi = numpyro.sample("phi", distributions.Exponential(5.0))

    def derivatives(_: Any, x: Any, rates: Any) -> jax.Array:  # noqa: ANN401
        infections = rates[0] * x[0] * x[1] / 763
        return jax.numpy.stack([-infections, infections - rates[1] * x[1]])

    run: Any = diffrax.diffeqsolve(
        diffrax.ODETerm(derivatives),
        diffrax.Tsit5(),
        t0=0.0,
        t1=float(len(IN_BED)),
        dt0=None,
        y0=jax.numpy.array([762.0, 1.0]),
        args=(beta, gamma),
        saveat=diffrax.SaveAt(ts=jax.numpy.arange(1.0, len(IN_BED) + 1)),
        stepsize_controller=diffrax.PIDController(rtol=1e-5, atol=1e-5),
        adjoint=diffrax.ForwardMode(),
        throw=False,
    )
    mean = jax.numpy.maximum(run.ys[:, 1], 1e-12)
    numpyro.sample("seen", distributions.NegativeBinomial2(mean, 1 / phi), obs=IN_BED)


def with_numpyro() -> list[Result]:
    """One chain of NUTS from the answer. The whole chain is compiled once, before the timing."""
    numpyro.enable_x64()
    names = ("beta", "gamma", "phi")
    start = numpyro.infer.init_to_value(values=dict(zip(names, MEANS, strict=True)))

    @jax.jit
    def chain(key: jax.Array) -> jax.Array:
        nuts = numpyro.infer.NUTS(school, init_strategy=start, forward_mode_differentiation=True)
        mcmc = numpyro.infer.MCMC(
            nuts, num_warmup=NUTS_WARM_UP, num_samples=NUTS_DRAWS, progress_bar=False
        )
        mcmc.run(key)
        return jax.numpy.stack([mcmc.get_samples()[name] for name in names], axis=1)

    compiled = chain.lower(jax.random.key(0)).compile()
    results = []
    for seed in range(REPEATS):
        before = time.process_time()
        draws = np.asarray(compiled(jax.random.key(seed)))
        results.append(Result(time.process_time() - before, draws[np.newaxis]))
    return results


def with_tb_lab(wanted: list[int]) -> list[Result]:
    with tempfile.TemporaryDirectory() as folder:
        command = [
            JAVA,
            "-XX:+UseSerialGC",
            "-cp",
            CLASS_PATH,
            "org.tblab.benchmarks.BoardingSchool",
        ]
        printed = subprocess.check_output([*command, str(DATA), folder, *map(str, wanted)])
        return [
            Result(
                float(seconds),
                np.loadtxt(
                    Path(folder, f"{run}.csv"), delimiter=",", skiprows=1, usecols=(2, 3, 4)
                ).reshape(4, -1, 3),
            )
            for run, seconds in enumerate(printed.split())
        ]


def effective(draws: Array) -> float:
    ess: Any = arviz.ess
    return min(float(ess(draws[:, :, j], method="bulk")) for j in range(3))


def row(name: str, results: list[Result]) -> None:
    sizes = [effective(one.draws) for one in results]
    rate = statistics.median(size / one.seconds for size, one in zip(sizes, results, strict=True))
    seconds = statistics.median(one.seconds for one in results)
    error = max(np.max(np.abs(one.draws.mean(axis=(0, 1)) - MEANS) / SDS) for one in results)
    size = statistics.median(sizes)
    print(f"| {name} | {size:,.0f} | {seconds:.2f} | {rate:,.0f} | {error:.3f} |", flush=True)


def main() -> None:
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    print("| Sampler | Effective draws | CPU seconds | A CPU second | Error of means, in sd |")
    print("|---|---:|---:|---:|---:|")
    ours = with_tb_lab([1000] * REPEATS + [20_000] * REPEATS)
    row("TB Lab, by default", ours[:REPEATS])
    row("TB Lab, `effectiveDraws(20000)`", ours[REPEATS:])
    evolution, stretch = emcee.moves.DEMove, emcee.moves.StretchMove
    with_emcee(evolution(), False, 1, 0)
    for name, move, from_prior, steps in [
        ("emcee, differential evolution from the prior, short", evolution, True, 130),
        ("The same from the answer, short", evolution, False, 130),
        ("The same from the answer, long", evolution, False, 1200),
        ("emcee, its default move from the answer, long", stretch, False, 1200),
    ]:
        row(name, [with_emcee(move(), from_prior, steps, seed) for seed in range(REPEATS)])
    row("NumPyro's NUTS with diffrax, from the answer", with_numpyro())


if __name__ == "__main__":
    main()
