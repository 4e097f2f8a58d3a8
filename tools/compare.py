"""Finds stored outputs that a fresh run no longer gives."""

import math
import re
from decimal import Decimal
from itertools import zip_longest

from bs4 import BeautifulSoup
from nbformat import NotebookNode

from tools import notebooks

NUMBER = r"-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?"
TOKEN = re.compile(rf"{NUMBER}|[^\W\d]+|\S")
# Processors and JDKs differ in the last bit of exp and pow. That can move the last digit shown,
# and it decides all the digits of a result that is zero but for rounding.
RELATIVE_NOISE = 1e-5
ZERO_NOISE = 1e-12
DIGITS_BEFORE_NOISE = 4


def same_token(stored: str, fresh: str) -> bool:
    if not (re.fullmatch(NUMBER, stored) and re.fullmatch(NUMBER, fresh)):
        return stored == fresh
    if math.isclose(float(stored), float(fresh), rel_tol=RELATIVE_NOISE, abs_tol=ZERO_NOISE):
        return True
    # Trailing zeros may have been dropped, so the longer of the two tells the precision.
    longer = max(stored, fresh, key=len)
    _, digits, exponent = Decimal(longer).as_tuple()
    step = Decimal(10) ** int(exponent)
    precise = "." in longer and len(digits) >= DIGITS_BEFORE_NOISE
    return precise and abs(Decimal(stored) - Decimal(fresh)) <= step


def first_difference(stored: str, fresh: str) -> str | None:
    old, new = TOKEN.findall(stored), TOKEN.findall(fresh)
    for i, (a, b) in enumerate(zip_longest(old, new, fillvalue="")):
        if not same_token(a, b):
            around = slice(max(0, i - 6), i + 4)
            return f"stored `{' '.join(old[around])}`, now `{' '.join(new[around])}`"
    return None


def figures(cell: NotebookNode) -> int:
    bundles = [output.get("data", {}) for output in cell.outputs]
    return sum(("image/png" in data) + data.get("text/html", "").count("<img") for data in bundles)


def content(cell: NotebookNode) -> str:
    """What a reader takes from the cell's outputs."""
    parts = []
    for output in cell.outputs:
        parts.append(notebooks.text(output))
        if html := output.get("data", {}).get("text/html"):
            parts.append(BeautifulSoup(html, "html.parser").get_text(" "))
        if means := output.get("metadata", {}).get("data_means"):
            parts.append(f"figure data with means {means}")
    return "\n".join(parts)


def differences(stored: NotebookNode, fresh: NotebookNode) -> list[str]:
    found = []
    for old, new in zip(notebooks.code_cells(stored), notebooks.code_cells(fresh), strict=True):
        if figures(old) != figures(new):
            change = f"{figures(old)} figures stored, {figures(new)} drawn"
            found.append(f"{notebooks.label(new)}: {change}")
        elif difference := first_difference(content(old), content(new)):
            found.append(f"{notebooks.label(new)}: {difference}")
    return found
