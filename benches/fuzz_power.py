"""Aims the fuzzer at each claim that is expected to be false, from an empty corpus, with ten seeds.

Usage, from the project's root with teamcheck on the PATH and cargo-fuzz: python3 benches/fuzz_power.py [CLAIM...]
A run counts if it saves, within 30 s, a witness that replays. Two run at a time.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from command import print_header, print_row, teamcheck

SEEDS = range(1, 11)
SECONDS = 30


def refute(target: Path, claim: str, seed: int) -> float | None:
    """The seconds until the fuzzer has ended with a shrunk witness."""
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        subprocess.run(
            [target, f"-seed={seed}", f"-max_total_time={SECONDS}"],
            cwd=folder, env={**os.environ, "TEAMCHECK_CLAIM": claim, "TEAMCHECK_OUT": f"{folder}/found"},
            capture_output=True, check=False,
        )
        seconds = time.perf_counter() - start
        if seconds > SECONDS or not Path(folder, "found").exists():
            return None
        replayed = subprocess.check_output(["teamcheck", "replay", "found"], cwd=folder, text=True)
        assert f"{claim}: violated" in replayed, replayed
        return seconds


def main() -> None:
    # Once it is aimed, the two targets are the same.
    subprocess.run(["cargo", "fuzz", "build", "--sanitizer", "none", "greedy"], check=True)
    target = next(Path("fuzz/target").glob("*/release/greedy")).resolve()
    false = [claim["id"] for claim in teamcheck("claims")["claims"] if claim["expected"] == "refuted"]
    print_header(["claim", "seeds", "median", "slowest"])
    misses = []
    with ThreadPoolExecutor(2) as pool:
        for claim in sys.argv[1:] or false:
            times = [seconds for seconds in pool.map(partial(refute, target, claim), SEEDS) if seconds is not None]
            figures = [f"{figure(times):.1f} s" if times else "" for figure in (statistics.median, max)]
            print_row([f"`{claim}`", len(times), *figures])
            misses += [claim] * (len(times) < len(SEEDS) - 1)
    assert not misses, misses


if __name__ == "__main__":
    main()
