"""A command's JSON as Python values."""

from __future__ import annotations

import json
import shutil
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ._display import Printed
from ._instance import Instance, PathName

INSTANCES = ("counterexample", "witness", "worst", "closest")


class Record(dict[str, Any]):
    """A JSON object, whose keys are attributes too."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"there is no {name!r}; there are {', '.join(self)}")
        return self[name]


def decoded(entries: dict[str, Any]) -> Any:
    if "exact" in entries and "approx" in entries:
        return entries["approx"] if entries["exact"] is None else Fraction(entries["exact"])
    if isinstance(entries.get("team"), list):
        entries["team"] = frozenset(entries["team"])
    for key in ("sets", "teams"):
        if isinstance(entries.get(key), dict):
            entries[key] = {name: frozenset(members) for name, members in entries[key].items()}
    return Record(entries)


def stored_files(value: Any) -> Iterator[str]:
    for key, inner in value.items() if isinstance(value, dict) else enumerate(value if isinstance(value, list) else []):
        is_path = key in (*INSTANCES, "certificate", "path") and isinstance(inner, str)
        yield from [inner] if is_path else inner if key == "smallest_certificates" else stored_files(inner)


class Result(Printed):
    """What a command gave. Each key of its JSON is an attribute, and `json` has them all.

    Exact values are Fractions, and `counterexample`, `witness`, `worst` and `closest` are instances or None.
    """

    def __init__(self, text: str, document: str, folder: TemporaryDirectory[str] | None = None) -> None:
        # Files in a temporary folder last only as long as the result, so they are not named.
        lines = [line for line in text.splitlines() if folder is None or folder.name not in line]
        super().__init__("\n".join(lines))
        self.json: Record = json.loads(document, object_hook=decoded)
        self._folder = folder

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name == "json":
            raise AttributeError(name)
        value = getattr(self.json, name)
        return Instance.from_file(value) if name in INSTANCES and value is not None else value

    def __getitem__(self, name: str) -> Any:
        return getattr(self, name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self.json]

    def __bool__(self) -> bool:
        """True only for a proof or a pass that checked something."""
        known = self.json
        if "as_expected" in known:
            return bool(known.as_expected)
        if "changed" in known:
            return known.confirmed > 0 and not (known.changed or known.unreadable)
        return known.get("outcome", known.get("verdict", "holds")) in ("proved", "held", "holds")

    def explain(self) -> str:
        """The proof, or else the text."""
        return str(self.json.get("explanation") or self._text)

    def save(self, folder: PathName) -> list[Path]:
        """Copies its certificates and findings into the folder, for `teamcheck replay`."""
        Path(folder).mkdir(parents=True, exist_ok=True)
        copies = {Path(path): Path(folder, Path(path).name) for path in stored_files(self.json)}
        for path, copy in copies.items():
            if path.resolve() != copy.resolve():
                shutil.copyfile(path, copy)
        return list(copies.values())
