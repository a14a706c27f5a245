"""What the benchmarks share: running the teamcheck on the PATH, and printing a table."""

import json
import subprocess
import tempfile
import time
from collections.abc import Iterable
from typing import Any


def teamcheck(*arguments: object) -> Any:
    """The JSON output of one command. A refutation is no failure."""
    done = subprocess.run(["teamcheck", *map(str, arguments), "--json"], capture_output=True, text=True, check=False)
    if done.returncode > 1:
        raise RuntimeError(f"teamcheck {arguments}: exit {done.returncode}: {done.stderr}")
    return json.loads(done.stdout)


def measure(*arguments: str) -> tuple[float, int, Any]:
    """Seconds, peak memory in kB, and the JSON output of one command, run in an empty folder under GNU time."""
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        command = ["time", "-f", "%M", "teamcheck", *arguments, "--json"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
        return time.perf_counter() - start, int(done.stderr.split()[-1]), json.loads(done.stdout)


def print_row(cells: Iterable[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(cells: list[str]) -> None:
    print_row(cells)
    print("|---" * len(cells) + "|")
