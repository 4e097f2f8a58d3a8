"""Recomputes the values in the tests' reference/*.csv and published/expected.csv.

python3 -m venv target/reference
target/reference/bin/pip install -r tools/reference/requirements.txt
target/reference/bin/python -m tools.reference            compares, and fails on a difference
target/reference/bin/python -m tools.reference --write    stores the values that differ

The files' rows say what to compute. To add a value, add its row with the value nan and use --write.
A new model also needs a line in infection.py.
"""

import argparse
import csv
import sys
from collections import defaultdict
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from tools.reference import equations
from tools.reference.infection import MODELS
from tools.reference.methods import NEGLIGIBLE, System

RESOURCES = Path(__file__).resolve().parents[2] / "kernel-lib/src/test/resources"
# Each is a tenth or less of what the Java tests allow the library.
TOLERANCES = {
    "R0": 1e-9,
    "simulate": 1e-8,
    "equilibrium": 1e-8,
    "endemic": 1e-7,
    "sensitivity": 1e-8,
    "stable": 0.0,
}
Row = dict[str, str]


class Remade(NamedTuple):
    """A row's new value. Its error is relative, but to no less than `scale`."""

    quantity: str
    value: float
    scale: float = 0.0

    def error(self, stored: float) -> float:
        return abs(stored - self.value) / max(abs(self.value), self.scale)


@cache
def system(path: Path) -> System:
    if path.stem not in MODELS:
        sys.exit(f"{path.name} needs a line in tools/reference/infection.py.")
    return System(equations.read(path), MODELS[path.stem])


def reference_values(path: Path, changes: str, rows: list[Row]) -> list[Remade]:
    """For the rows of reference/NAME.csv that have the same changed parameters."""
    model = system(path.with_suffix(".model"))
    values = dict(model.equations.parameters)
    for change in changes.split():
        name, _, number = change.partition("=")
        if name not in values:
            sys.exit(f"{path.name} changes {name}, which is not a parameter.")
        values[name] = float(number)

    def places(quantity: str) -> list[float]:
        wheres = (row["where"] for row in rows if row["quantity"] == quantity)
        return sorted({float(where.rpartition("@")[2]) for where in wheres})

    times, listed = places("simulate"), places("equilibrium")
    run = model.simulate(values, times) if times else {}
    states = model.equilibria(values) if listed else []
    if len(states) != len(listed):
        sys.exit(f"{path.name} ({changes}) lists {len(listed)} equilibria, of {len(states)}.")

    def remade(quantity: str, where: str) -> Remade:
        name, _, place = where.partition("@")
        if quantity == "R0":
            return Remade(quantity, model.r0(values))
        if quantity == "sensitivity":
            return Remade(quantity, model.sensitivity(values, name), 1)
        if quantity == "stable":
            return Remade(quantity, model.is_stable(values, states[int(name)]), 1)
        if quantity == "simulate":
            value = run[name][times.index(float(place))]
        else:
            value = states[int(place)][model.names.index(name)]
        return Remade(quantity, value, NEGLIGIBLE * model.initial.sum() / TOLERANCES[quantity])

    return [remade(row["quantity"], row["where"]) for row in rows]


def published_values(path: Path, name: str, rows: list[Row]) -> list[Remade]:
    """For one model's rows of published/expected.csv."""
    model = system(path.with_name(f"{name}.model"))
    values = model.equations.parameters
    remade = {"R0": Remade("R0", model.r0(values))}
    if any(row["quantity"] != "R0" for row in rows):
        endemic = (state for state in model.equilibria(values) if state[model.infected].any())
        stable = [state for state in endemic if model.is_stable(values, state)]
        if len(stable) != 1:
            sys.exit(f"{name} has {len(stable)} stable endemic states, and not one.")
        for compartment, value in zip(model.names, stable[0], strict=True):
            remade[f"endemic:{compartment}"] = Remade("endemic", value, NEGLIGIBLE)
    return [remade[row["quantity"]] for row in rows]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--write", action="store_true", help="store the values that differ")
    write = parser.parse_args().write
    files: list[tuple[Path, str, Callable[[Path, str, list[Row]], list[Remade]]]] = [
        *((path, "with", reference_values) for path in sorted(RESOURCES.glob("reference/*.csv"))),
        (RESOURCES / "published/expected.csv", "model", published_values),
    ]
    errors = defaultdict(list)
    differences = 0
    for path, key, compute in files:
        rows = list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))
        before = differences
        for group in dict.fromkeys(row[key] for row in rows):
            members = [row for row in rows if row[key] == group]
            for row, new in zip(members, compute(path, group, members), strict=True):
                error = new.error(float(row["value"]))
                errors[new.quantity].append(error)
                if not error <= TOLERANCES[new.quantity]:
                    differences += 1
                    print(f"{path.name}: {','.join(row.values())} comes out as {new.value:.10g}")
                    row["value"] = f"{new.value:.10g}"
        if write and differences > before:
            lines = [",".join(rows[0]), *(",".join(row.values()) for row in rows)]
            path.write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")
    for quantity, found in errors.items():
        print(f"{quantity}: {len(found)} values, largest difference {max(found):.1e}")
    if differences and not write:
        sys.exit(f"Values that differ: {differences}. Use --write to store them.")


if __name__ == "__main__":
    main()
