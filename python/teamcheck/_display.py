"""How results print, and how long calls show progress."""

import html
import sys
import time


class Printed:
    """Something that shows its text at a prompt and in a notebook."""

    def __init__(self, text: str) -> None:
        self._text = text.rstrip()

    def __repr__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self._text)}</pre>"


class Progress:
    """Writes a line to stderr after 5 s, and ever more seldom from then on."""

    def __init__(self) -> None:
        self._start, self._due = time.monotonic(), 5.0

    def seconds(self) -> float:
        return time.monotonic() - self._start

    def is_due(self) -> bool:
        return self.seconds() >= self._due

    def hear(self, message: str, is_note: bool = False) -> None:
        if is_note:
            print(message, file=sys.stderr, flush=True)
        elif self.is_due():
            self.show(message)

    def show(self, message: str, state: str = "still running") -> None:
        self._due = min(2 * self.seconds(), self.seconds() + 60)
        print(f"{state} after {self.seconds():.0f} s: {message}".removesuffix(": "), file=sys.stderr, flush=True)


def annotate(error: BaseException, note: str) -> None:
    """Python 3.11 and later print it below the traceback."""
    error.__dict__.setdefault("__notes__", []).append(note)
