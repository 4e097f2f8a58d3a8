"""Reads the part of the model text that the reference models use, into SymPy."""

# SymPy is installed only to run this package, and not for the project's checks.
# mypy: disable-error-code="import-not-found,import-untyped"

import re
from dataclasses import dataclass, field
from pathlib import Path

import sympy

TIME = sympy.Symbol("t")
NAME = re.compile(r"(?<![\w.])[^\W\d]\w*")
DECLARATION = re.compile(r"(compartment|parameter|let) +(\w+) *= *(.+)")
EQUATION = re.compile(r"(\w+)' *= *(.+)")
FLOW = re.compile(r"(\w*) *[-=]> *(\w*) *: *(.+?)(?: as (\w+))?")
IGNORED = re.compile(r"(model|time|infected) .*|")


@dataclass
class Equations:
    """`changes` has each compartment's derivative, and `flows` each named flow's rate."""

    initial: dict[str, float] = field(default_factory=dict)
    parameters: dict[str, float] = field(default_factory=dict)
    changes: dict[str, sympy.Expr] = field(default_factory=dict)
    flows: dict[str, sympy.Expr] = field(default_factory=dict)


def read(path: Path) -> Equations:
    model = Equations()
    known = {"t": TIME, "cos": sympy.cos}

    def parse(text: str) -> sympy.Expr:
        if unknown := set(NAME.findall(text)) - set(known):
            raise ValueError(f"{path.name} does not define {', '.join(sorted(unknown))}.")
        # Numbered names, because Python reserves lambda, and takes two forms of theta for one.
        alias = {name: f"v{i}" for i, name in enumerate(known)}
        numbered = NAME.sub(lambda name: alias[name[0]], text).replace("^", "**")
        return sympy.parse_expr(numbered, {alias[name]: value for name, value in known.items()})

    for written in path.read_text(encoding="utf-8").splitlines():
        line = written.partition("#")[0].strip()
        if match := DECLARATION.fullmatch(line):
            kind, name, text = match.groups()
            value = parse(text)
            known[name] = value if kind == "let" else sympy.Symbol(name)
            if kind == "parameter":
                model.parameters[name] = float(value)
            elif kind == "compartment":
                model.initial[name] = float(value)
                model.changes[name] = sympy.Integer(0)
        elif match := EQUATION.fullmatch(line):
            model.changes[match[1]] += parse(match[2])
        elif match := FLOW.fullmatch(line):
            source, target, text, name = match.groups()
            rate = parse(text)
            if source:
                model.changes[source] -= rate
            if target:
                model.changes[target] += rate
            if name:
                model.flows[name] = rate
        elif not IGNORED.fullmatch(line):
            raise ValueError(f"{path.name} has a line that this script cannot read: {line}")
    return model
