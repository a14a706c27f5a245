"""What the commands give back."""

from __future__ import annotations

import json
import shutil
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from . import _native
from ._display import Printed
from ._instance import Instance, from_json
from ._keywords import PathName
from ._numbers import fraction

INSTANCES = ("counterexample", "witness", "worst", "closest")
Kind = TypeVar("Kind", bound="Result")
# A float only where the number is irrational.
Value = Fraction | float


class Record(dict[str, Any]):
    """A JSON object, whose keys are attributes too."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"there is no {name!r}; there are {', '.join(self)}")
        return self[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]


class Pick(Record):
    """One algorithm's team. A randomised algorithm has expectations, and no team."""

    team: frozenset[int] | None
    utility: Value
    cost: Value
    profit: Value


class Finding(Record):
    """An instance that a search kept, and what it says about the claim."""

    role: str
    path: str
    verdict: str
    reason: str
    lhs: Value | None
    rhs: Value | None
    teams: dict[str, frozenset[int]]


class ClaimResult(Record):
    """The campaign on one built-in claim. It also has the keys of a search."""

    id: str
    outcome: str
    expected: str
    decided: int
    proved_for: str | None
    taken_on_trust: list[str]
    findings: list[Finding]


class ReplayedFile(Record):
    """One stored file, decided again."""

    path: str
    status: Literal["confirmed", "changed", "unreadable", "not-rerun"]
    detail: str


def decoded(entries: dict[str, Any]) -> Any:
    if "exact" in entries and "approx" in entries:
        return entries["approx"] if entries["exact"] is None else fraction(entries["exact"])
    if isinstance(entries.get("team"), list):
        entries["team"] = frozenset(entries["team"])
    for key in ("sets", "teams"):
        if isinstance(entries.get(key), dict):
            entries[key] = {name: frozenset(members) for name, members in entries[key].items()}
    kinds = {"profit": Pick, "role": Finding, "proved_for": ClaimResult, "status": ReplayedFile}
    return next((kind for key, kind in kinds.items() if key in entries), Record)(entries)


def file_places(value: Any, are_paths: bool = False) -> Iterator[tuple[Any, Any]]:
    """The container and the key of every path in a JSON value."""
    for key, inner in value.items() if isinstance(value, dict) else enumerate(value if isinstance(value, list) else []):
        if isinstance(inner, str) and (are_paths or key in (*INSTANCES, "certificate", "path")):
            yield value, key
        yield from file_places(inner, key == "smallest_certificates")


def getter(name: str) -> Callable[[Result], Any]:
    return lambda result: result._key(name)


class Result(Printed):
    """What a command gave. Each key of its JSON is an attribute, and `json` has them all.

    Exact values are Fractions, and `counterexample`, `witness`, `worst` and `closest` are instances or None. Without
    `out=` its files stay in memory. Asking for a path writes them to a folder that lasts as long as the result.

    >>> proof = tc.prove("u(A + B) <= u(A) + u(B)")
    >>> proof.outcome, proof.json["outcome"], "submodularity" in proof.explain(), len(proof.save("kept"))
    ('proved', 'proved', True, 1)
    """

    def __init__(self, text: str, document: str, folder: TemporaryDirectory[str] | None = None) -> None:
        super().__init__(text)
        self._document, self._folder = document, folder
        self._files: Mapping[str, str] = {}

    def __init_subclass__(cls) -> None:
        for name in cls.__annotations__:
            setattr(cls, name, property(getter(name)))

    @classmethod
    def of(cls: type[Kind], reply: _native.Reply) -> Kind:
        result = cls.__new__(cls)
        Result.__init__(result, reply[0], reply[1])
        result._files = dict(reply[2])
        return result

    @cached_property
    def _record(self) -> Record:
        record: Record = json.loads(self._document, object_hook=decoded)
        return record

    @cached_property
    def json(self) -> Record:
        record: Record = json.loads(self._document, object_hook=decoded)
        for holder, key in file_places(record):
            if holder[key] in self._files:
                self._folder = self._folder or TemporaryDirectory(prefix="teamcheck-")
                holder[key] = str(self._copy(holder[key], self._folder.name))
        return record

    def _copy(self, file: str, folder: PathName) -> Path:
        copy = Path(folder, Path(file).name)
        if file in self._files:
            copy.write_text(self._files[file], encoding="utf-8")
        elif Path(file).resolve() != copy.resolve():
            shutil.copyfile(file, copy)
        return copy

    def _instance(self, file: str) -> Instance:
        return from_json(self._files[file]) if file in self._files else Instance(file)

    def _key(self, name: str) -> Any:
        value = getattr(self._record, name)
        if name in INSTANCES and value is not None:
            return self._instance(value)
        return self.json[name] if any(file_places({name: value})) else value

    # Hidden from type checkers, so that they catch a misspelt name.
    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name.startswith("_") or name == "json":
                raise AttributeError(name)
            return self._key(name)

    def __getitem__(self, name: str) -> Any:
        return getattr(self, name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._record]

    def __getstate__(self) -> dict[str, Any]:
        return {"_text": self._text, "_document": self._document, "_files": self._files, "_folder": None}

    def __bool__(self) -> bool:
        """True only for a proof or a pass that checked something."""
        known = self._record
        if "as_expected" in known:
            return bool(known.as_expected)
        if "changed" in known:
            return known.confirmed > 0 and not (known.changed or known.unreadable)
        return known.get("outcome", known.get("verdict", "holds")) in ("proved", "held", "holds")

    def explain(self) -> str:
        """The proof, or else the text."""
        return str(self._record.get("explanation") or self._text)

    def save(self, folder: PathName) -> list[Path]:
        """Copies its certificates and findings into the folder, for `teamcheck replay`."""
        Path(folder).mkdir(parents=True, exist_ok=True)
        files = dict.fromkeys(holder[key] for holder, key in file_places(self._record))
        return [self._copy(file, folder) for file in files]


class Proof(Result):
    """What `prove` gives: a proof, or a counterexample with the sets and the two sides at which the statement fails.

    With `for_`, each value's answer is in `rows`, beside `formula` and `formula_proved`.
    """

    outcome: Literal["proved", "refuted", "undecided"]
    statement: str
    assume: list[str]
    constant: Fraction | None
    theorem: str | None
    taken_on_trust: list[str]
    certificate: str | None
    steps: int | None
    counterexample: Instance | None
    witness: Instance | None
    sets: dict[str, frozenset[int]] | None
    lhs: Fraction | None
    rhs: Fraction | None
    warnings: list[str]
    size: int | None
    smallest: bool | None
    parameters: dict[str, Fraction] | None
    checked_up_to: int | None
    rows: list[Record]
    formula: str | None
    formula_proved: bool

    def _repr_html_(self) -> str:
        return self._record.get("typeset") or super()._repr_html_()


class SearchResult(Result):
    """What `search` gives. `decided` counts the cases that met the hypotheses and got a verdict."""

    outcome: Literal["held", "refuted", "inconclusive"]
    ending: Literal["finished", "out-of-time", "interrupted"]
    cases: int
    decided: int
    violated: int
    inapplicable: int
    undecided: int
    counterexample: Instance | None
    worst: Instance | None
    closest: Instance | None
    findings: list[Finding]
    provably_smallest: bool | None
    statistical: bool
    reason: str | None
    warning: str | None
    stats: dict[str, dict[str, Record]] | None
    seed: int


class CheckResult(Result):
    """What `check` gives: the verdict, and the inequality that decided it."""

    verdict: Literal["holds", "violated", "inapplicable", "undecided"]
    reason: str
    lhs: Value | None
    relation: str | None
    rhs: Value | None
    teams: dict[str, frozenset[int]]


class Solution(Result):
    """What `solve` gives. Each other algorithm that applies is under its name, with underscores."""

    optimum: Pick
    greedy: Pick


class Verification(Result):
    """What `verify` gives."""

    as_expected: bool
    claims: list[ClaimResult]
    tightness: list[Record]
    certificates: list[Record]
    seed: int


class Replay(Result):
    """What `replay` gives: the number of files with each status, and each file."""

    confirmed: int
    changed: int
    unreadable: int
    not_rerun: int
    files: list[ReplayedFile]
