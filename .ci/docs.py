"""Checks the manual: its examples, its links and its length. Name checks to run only those.

The examples are the fenced blocks of the pages in EXAMPLES. Each page runs from top to bottom in an empty folder.

    console   Each `$ command` is run, and must print the lines below it.
    python    It is run, and must print the `text` block that comes next.
              If its first line is `# NAME.py`, it is saved under that name for later examples.
    sh        It is not run.

In an output, a line `...` stands for one or more lines. `teamcheck` comes from PATH, and `python` is this interpreter.
"""

import os
import posixpath
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote

PROJECT = Path(__file__).resolve().parent.parent
EXAMPLES = ("README.md", "docs/tutorial.md")
MOST_WORDS = 26_000
TIMEOUT_SECONDS = 120
GAP = "..."

FENCE = re.compile(r"^ *```(?P<language>\w*)\n(?P<body>.*?)^ *```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ (?P<command>(?:.*\\\n)*.*)\n(?P<output>(?:(?!\$ ).*\n)*)", re.MULTILINE)
CODE_OR_FORMULA = re.compile(r"(`+).+?\1|\$\$(?s:.+?)\$\$|\$[^$\s][^$\n]*\$")
LINK = re.compile(r"\]\(\s*<?([^\s)>]+)|^ *\[[^\]^]+\]: +<?([^\s>]+)|<\w+ [^>]*(?:href|src)=\"([^\"]+)", re.MULTILINE)


@dataclass
class Example:
    place: str
    arguments: list[str]
    output: str


@dataclass
class File:
    name: str
    text: str


def read(page: str) -> str:
    return (PROJECT / page).read_text(encoding="utf-8")


def place(page: str, text: str, offset: int) -> str:
    line = text.count("\n", 0, offset) + 1
    return f"{page}:{line}"


def steps(page: str) -> Iterator[Example | File | str]:
    """What the page's blocks ask for, in order. A string is a fault."""
    text = read(page)
    blocks = list(FENCE.finditer(text))
    if text.count("```") != 2 * len(blocks):
        yield f"{page}: a fence is not closed, or has more than a language after it"
    while blocks:
        block = blocks.pop(0)
        language, body, here = block["language"], block["body"], place(page, text, block.start())
        if language == "console" and body.startswith("$ "):
            for one in COMMAND.finditer(body):
                script = 'python() { "$0" "$@"; }\n' + one["command"]
                start = block.start("body") + one.start()
                yield Example(place(page, text, start), ["bash", "-c", script, sys.executable], one["output"])
        elif language == "python" and (named := re.match(r"# (\w+)\.py\n", body)):
            if not blocks or len(re.findall(rf"\b{named[1]}\b", text)) == 1:
                yield f"{here}: no later example uses {named[1]}.py"
            yield File(f"{named[1]}.py", body)
        elif language == "python" and blocks and blocks[0]["language"] == "text":
            yield Example(here, [sys.executable, "-c", body], blocks.pop(0)["body"])
        elif language != "sh" or COMMAND.search(body):
            yield f"{here}: this block would not be checked; the top of .ci/docs.py lists the kinds of block"


def trimmed(text: str) -> list[str]:
    return [line.rstrip() for line in text.rstrip().splitlines()]


def matches(shown: list[str], printed: list[str]) -> bool:
    if not shown or not printed:
        return shown == printed
    if shown[0].strip() == GAP:
        return any(matches(shown[1:], printed[skip:]) for skip in range(1, len(printed) + 1))
    return shown[0] == printed[0] and matches(shown[1:], printed[1:])


def run(example: Example, folder: str) -> Iterator[str]:
    shown = trimmed(example.output)
    if all(line.strip() in ("", GAP) for line in shown):
        yield f"{example.place}: this example shows no output to compare"
        return
    environment = {name: value for name, value in os.environ.items() if not name.startswith("TEAMCHECK_")}
    # Python's cache would miss a file that is saved twice within a second.
    environment |= {"COLUMNS": "80", "NO_COLOR": "1", "PYTHONUTF8": "1", "PYTHONDONTWRITEBYTECODE": "1"}
    try:
        done = subprocess.run(
            example.arguments,
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            timeout=TIMEOUT_SECONDS,
        )
    except subprocess.TimeoutExpired:
        yield f"{example.place}: this example did not end within {TIMEOUT_SECONDS} s"
        return
    # Exit code 1 is a refutation or a failed test, which a page may show, but also an uncaught exception.
    if done.returncode not in (0, 1) or "Traceback" in done.stderr or (done.returncode and not done.stdout):
        yield f"{example.place}: this example failed with exit code {done.returncode}\n{done.stdout}{done.stderr}"
    elif not matches(shown, trimmed(done.stdout)):
        yield f"{example.place}: the output differs\n--- shown\n{example.output}--- printed\n{done.stdout}{done.stderr}"


def check_examples() -> Iterator[str]:
    if shutil.which("teamcheck") is None:
        yield "teamcheck is not on PATH"
        return
    for page in EXAMPLES:
        count = 0
        with tempfile.TemporaryDirectory() as folder:
            for step in steps(page):
                if isinstance(step, Example):
                    count += 1
                    yield from run(step, folder)
                elif isinstance(step, File):
                    Path(folder, step.name).write_text(step.text, encoding="utf-8")
                else:
                    yield step
        print(f"examples: {count} in {page}")
        if count == 0:
            yield f"{page}: it has no example"


def blanked(pattern: re.Pattern[str], text: str) -> str:
    """The text without the pattern's matches, and with its lines still in their places."""
    return pattern.sub(lambda found: "\n" * found[0].count("\n"), text)


def anchors(page: str) -> set[str]:
    """The anchors that GitHub gives the page's headings."""
    found: set[str] = set()
    for heading in re.findall(r"^#{1,6} +(.*?) *$", blanked(FENCE, read(page)), re.MULTILINE):
        words = re.sub(r"\]\([^)]*\)", "", heading).lower()
        anchor = first = re.sub(r"[^\w -]", "", words).replace(" ", "-")
        repeats = 0
        while anchor in found:
            repeats += 1
            anchor = f"{first}-{repeats}"
        found.add(anchor)
    return found


def check_links() -> Iterator[str]:
    listed = subprocess.run(["git", "ls-files", "-z"], cwd=PROJECT, check=True, stdout=subprocess.PIPE, text=True)
    files = {name for name in listed.stdout.split("\0") if (PROJECT / name).is_file()}
    folders = {folder.as_posix() for name in files for folder in Path(name).parents}
    pages = {name: anchors(name) for name in sorted(files) if name.endswith(".md")}
    count = 0
    for page in pages:
        text = blanked(CODE_OR_FORMULA, blanked(FENCE, read(page)))
        for found in LINK.finditer(text):
            link = found[1] or found[2] or found[3]
            if re.match(r"[a-z]+:", link):
                continue
            count += 1
            path, _, anchor = unquote(link).partition("#")
            target = posixpath.normpath(posixpath.join(posixpath.dirname(page), path)) if path else page
            if target not in files and target not in folders:
                yield f"{place(page, text, found.start())}: {link} leads to no tracked file"
            elif anchor and anchor not in pages.get(target, ()):
                yield f"{place(page, text, found.start())}: {target} has no heading #{anchor}"
    print(f"links: {count} in {len(pages)} pages")
    if count == 0:
        yield "no link was found"


def check_words() -> Iterator[str]:
    pages = ["README.md", *sorted(f"docs/{path.name}" for path in PROJECT.glob("docs/*.md"))]
    counts = {page: len(read(page).split()) for page in pages}
    total = sum(counts.values())
    print(f"words: {total:,} in {len(pages)} pages")
    if total > MOST_WORDS:
        table = "".join(f"\n{count:7,} {page}" for page, count in counts.items())
        yield f"the manual is {total - MOST_WORDS:,} words over its limit of {MOST_WORDS:,}{table}"


def main(names: list[str]) -> int:
    checks = {"examples": check_examples, "links": check_links, "words": check_words}
    if not set(names) <= checks.keys():
        print(f"usage: docs.py [{' | '.join(checks)}]...", file=sys.stderr)
        return 2
    faults = [fault for name in names or checks for fault in checks[name]()]
    sys.stdout.flush()
    for fault in faults:
        print(f"error: {fault}", file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
