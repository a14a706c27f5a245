"""Keywords, as the library's options."""

import os
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any

from ._display import Progress

PathName = str | os.PathLike[str]
Sizes = int | range | str
# A test of a team, or the maximal teams.
Teams = Callable[[frozenset[int]], object] | Iterable[Iterable[int]]


class UnknownKeyword(TypeError, ValueError):
    """A keyword that the function does not take."""


def refuse_unknown(function: str, keywords: Mapping[str, Any]) -> None:
    """`json` and a value of None ask for nothing."""
    for name, value in keywords.items():
        if name != "json" and value is not None:
            raise UnknownKeyword(f"{function}() got an unexpected keyword argument {name!r}")


def whole(name: str, value: Any, least: int = 1, most: int = 2**63) -> int | None:
    if value is None:
        return None
    try:
        number = Fraction(str(value).replace("_", "").replace(",", ""))
    except (ValueError, ZeroDivisionError):
        number = Fraction(-1)
    if number.denominator != 1 or not least <= number <= most:
        raise ValueError(f"{name} must be a whole number from {least} to {most}, but is {value!r}")
    return int(number)


def span(name: str, sizes: Sizes | None) -> tuple[int | None, int | None] | None:
    """A number, a range, or a text such as "3..6", as its least and its greatest value."""
    if isinstance(sizes, range) and sizes.step == 1:
        return whole(name, sizes.start), whole(name, sizes.stop - 1)
    only = listed(sizes)[0] if isinstance(sizes, list | tuple) and len(sizes) == 1 else sizes
    least, _, most = str(only).partition("..")
    return None if sizes is None else (whole(name, least), whole(name, most.lstrip("=") or least))


def listed(values: Any) -> list[Any]:
    """An iterable, one value, or a text with commas."""
    if isinstance(values, str):
        return values.split(",")
    return list(values) if isinstance(values, Iterable) else [] if values is None else [values]


def texts(given: Iterable[str] | str | None) -> list[str]:
    return [given] if isinstance(given, str) else listed(given)


def number(value: Any) -> Any:
    return Fraction(value) if isinstance(value, str) else value


def as_teams(name: str, teams: Teams | None) -> Teams | None:
    """A function as it is, or else a list of teams, which rows of 0 and 1 must not pass for."""
    if teams is None or callable(teams):
        return teams
    lists = [list(team) if isinstance(team, Iterable) and not isinstance(team, str) else None for team in teams]
    for team in lists:
        if team is None or len(set(team)) < len(team) or any(type(i).__name__.startswith("bool") for i in team):
            raise ValueError(f"{name} must be a function, or a list of teams that each name their members once")
    return [team for team in lists if team is not None]


def constraint(keywords: dict[str, Any]) -> dict[str, Any]:
    """Takes out the keywords that say which teams are allowed, and which are compared with."""
    groups, sizes = keywords.pop("groups", None), keywords.pop("sizes", None)
    return {
        "groups": None if groups is None else [whole("a group's size", size, 0) for size in listed(groups)],
        "sizes": None if sizes is None else list(map(number, listed(sizes))),
        "budget": number(keywords.pop("budget", None)),
        "agents": whole("agents", keywords.pop("agents", None)),
        **{name: as_teams(name, keywords.pop(name, None)) for name in ("feasible", "against")},
    }


def functions(keywords: dict[str, Any]) -> dict[str, Any]:
    """Takes out the keywords that say which functions."""
    names = [keywords.pop(name, None) for name in ("class", "function_class")]
    shares = {name: number(keywords.pop(name, None)) for name in ("curvature", "dr_ratio")}
    return {"function_class": names[0] or names[1], **shares}


def matrix_format(keywords: dict[str, Any]) -> dict[str, Any]:
    """Takes out the keywords that say how to read a matrix."""
    names = {name: keywords.pop(name, None) for name in ("kind", "labels", "decimal", "encoding")}
    return {**names, "kind": keywords.pop("as", None) or names["kind"], "k": whole("k", keywords.pop("k", None))}


def plan(keywords: dict[str, Any]) -> dict[str, Any]:
    """Takes out the keywords of a campaign."""

    def take(name: str) -> Any:
        return keywords.pop(name, None)

    seconds, seed = take("seconds"), whole("seed", take("seed"), 0, 2**64 - 1)
    return {
        **{name: whole(name, take(name)) for name in ("cases", "threads")},
        **{name: span(name, take(name)) for name in ("n", "k")},
        **{name: take(name) for name in ("shard", "utility", "cost", "production", "own_production", "stats", "hooks")},
        "seconds": None if seconds is None else float(seconds),
        "seed": 1 if seed is None else seed,
        "strategy": take("strategy") or "auto",
        "constraint": constraint(keywords),
        "functions": functions(keywords),
    }


def outputs(explain: bool = False, **paths: PathName | None) -> dict[str, Any]:
    given = {name: paths.get(name) for name in ("out", "html", "svg", "latex", "lean")}
    return {**given, "explain": bool(explain), "listener": Progress().hear}
