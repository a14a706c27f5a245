"""Worst cases over several settings."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import product
from pathlib import Path
from typing import Any

from . import _native
from ._display import Progress, annotate
from ._guard import Algorithm
from ._keywords import PathName, span
from ._results import Result
from ._worst_case import WorstCase, worst_case

NUMERIC = ("n", "k", "agents", "budget", "curvature", "dr_ratio", "epsilon", "sample")


class Sweep(Result):
    """What `sweep` gives. `formula` fits every row, and is only a guess. In a notebook it shows its plot."""

    formula: str | None

    def __init__(self, rows: list[WorstCase]) -> None:
        (text, document, files, _), self.svg = _native.sweep([row._found() for row in rows])
        super().__init__(text, document)
        self.rows, self._files = rows, dict(files)

    def _repr_html_(self) -> str:
        return self.svg + super()._repr_html_()


def values(name: str, given: Any) -> list[Any]:
    is_a_range = isinstance(given, str) and ".." in given
    if is_a_range and name not in ("n", "k", "agents", "sample"):
        raise ValueError(f"give {name} as a list of numbers")
    ends = span(name, given) if is_a_range else None
    if ends is not None:
        return list(range(ends[0] or 0, (ends[1] or 0) + 1))
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def sweep(
    algorithm: Algorithm | str, *, seconds: float | None = None, svg: PathName | None = None, **keywords: Any
) -> Sweep:
    """A worst case for each combination of values. It takes the keywords of `worst_case`, with a list for any number.

    Combinations with k above n are left out. `seconds` is for all of them together, and `svg` is a file for the plot.

    >>> tc.sweep("reverse-greedy", n=[3, 4, 5], k=[1, 2]).formula
    'k/(n-1)'
    """
    lists = {name: values(name, keywords.pop(name)) for name in NUMERIC if keywords.get(name) is not None}
    settings = [dict(zip(lists, chosen)) for chosen in product(*lists.values())]
    settings = [one for one in settings if one.get("k", 0) <= one.get("n", float("inf"))] or settings
    if not settings:
        raise ValueError("a list of values is empty")
    # An iterator would be used up by the first setting.
    fixed: dict[str, Any] = {name: list(one) if hasattr(one, "__next__") else one for name, one in keywords.items()}
    clock = Progress()

    def left() -> float | None:
        return None if seconds is None else max(seconds - clock.seconds(), 1e-9)

    rows: list[WorstCase] = []
    for one in settings:
        try:
            rows.append(worst_case(algorithm, seconds=left(), **fixed, **one))
        except BaseException as error:
            error.__dict__["rows"] = rows
            where = ", ".join(f"{name} = {value}" for name, value in one.items())
            annotate(error, f"That was at {where}. Its attribute `rows` has the {len(rows)} finished worst cases.")
            raise
    found = Sweep(rows)
    if svg is not None:
        Path(svg).write_text(found.svg, encoding="utf-8")
    return found
