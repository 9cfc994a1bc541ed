"""Time xlint beside Saxon-HE, and print the table of docs/benchmark.md.

    sudo apt-get install libsaxonhe-java default-jre-headless docbook-xml jing
    python corpus/benchmark.py [--tei tei_all.rng]

The exit code is 1 if a limit is missed.
"""

import argparse
import os
import platform
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import generated
from download import download
from editing import measure_editing

XLINT = Path(sys.executable).with_name("xlint")
FRESH = [XLINT, "check", "--no-cache"]
SMALL = Path(__file__).parent / "examples" / "recipes" / "recipes.xsl"
STYLESHEETS = "usr/share/xml/docbook/stylesheet/docbook-xsl"
SAXON = Path("/usr/share/java/Saxon-HE.jar")
DOCBOOK_DTD = Path("/usr/share/xml/docbook/schema/dtd/4.5/docbookx.dtd")


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    """The peak of the largest process."""


class Row(NamedTuple):
    work: str
    measured: str
    against: str
    figure: float
    limit: float
    goal: float | None = None


def run_once(command: list) -> Cost:
    """A function before the command's words prepares the run, and is not timed."""
    if callable(command[0]):
        prepare, *command = command
        prepare()
    good_codes = (0, 1) if command[0] == XLINT else (0,)
    with tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if os.waitstatus_to_exitcode(status) not in good_codes:
            errors.seek(0)
            sys.exit(f"{' '.join(map(str, command))} failed:\n{errors.read()[-2000:]}")
    print(f"{seconds:7.2f} s  {' '.join(map(str, command))}", file=sys.stderr)
    return Cost(seconds, usage.ru_maxrss * 1024 / 1e6)


def measure(runs: int, *commands: list) -> list[Cost]:
    """For each command the median time and the highest peak, after a run that fills the caches.

    The commands take turns, so that a change in the machine's speed falls on all alike.
    """
    rounds = [[run_once(command) for command in commands] for _ in range(runs + 1)][1:]
    return [
        Cost(statistics.median(c.seconds for c in costs), max(c.megabytes for c in costs))
        for costs in zip(*rounds, strict=True)
    ]


def configured_copy(docbook: Path, folder: Path) -> Path:
    """A copy whose `html` and `common` folders are under the DTD."""
    copy = shutil.copytree(docbook, folder / "docbook", ignore_dangling_symlinks=True)
    entry = f"[[schemas]]\nfiles = ['/html', '/common']\nschema = '{DOCBOOK_DTD}'\n"
    (copy / "xlint.toml").write_text(entry)
    return copy


def edit_text(path: Path) -> None:
    """Each call makes a template write another string."""
    text = path.read_text()
    added = f'<xsl:value-of select="title[{text.count("title[") + 1}]"/>\n</xsl:template>'
    path.write_text(text.replace("</xsl:template>", added, 1))


def edit_flow(path: Path) -> None:
    """Each call makes a template apply templates to other nodes."""
    text = path.read_text()
    added = f'<xsl:apply-templates select="{"../" * text.count("../term")}../term"/>\n'
    path.write_text(text.replace("</xsl:template>", f"{added}</xsl:template>", 1))


def ratio(work: str, cost: Cost, peer: str, base: Cost, *targets: float) -> Row:
    against = f"{peer}: {base.seconds:.2f} s"
    return Row(work, f"{cost.seconds:.2f} s", against, cost.seconds / base.seconds, *targets)


def saxon(path: Path) -> list:
    return ["java", "-cp", SAXON, "net.sf.saxon.Transform", "-nogo", f"-xsl:{path}"]


def small_file(scratch: Path, runs: int) -> Iterator[Row]:
    small = scratch / "small" / SMALL.name  # Away from the example's configuration and its schema.
    small.parent.mkdir()
    small.write_bytes(SMALL.read_bytes())
    own, peer = measure(runs, [*FRESH, small], saxon(small))
    yield ratio("one small file, no cache", own, "Saxon", peer, 0.2, 0.1)


def docbook_rows(docbook: Path, scratch: Path, runs: int) -> Iterator[Row]:
    copy = configured_copy(docbook, scratch)
    edited = copy / "html/lists.xsl"
    peer, html, with_dtd, after_text, after_flow = measure(
        runs,
        saxon(docbook / "html/docbook.xsl"),
        [*FRESH, docbook / "html"],
        [*FRESH, copy / "html"],
        [partial(edit_text, edited), XLINT, "check", "--affected", edited],
        [partial(edit_flow, edited), XLINT, "check", "--affected", edited],
    )
    yield ratio("DocBook XSL `html`, no cache", html, "Saxon", peer, 0.5, 0.25)
    yield ratio("the same under the DocBook 4.5 DTD", with_dtd, "no schema", html, 2.5)
    yield Row("its memory, in MB", "peak of a process", "", with_dtd.megabytes, 400)
    for what, cost in (("text", after_text), ("flow", after_flow)):
        work = f"`--affected` after an edit to one template's {what}, under the DTD"
        yield ratio(work, cost, "`html`, no cache", with_dtd, 0.15, 0.05)
    whole, unchanged = measure(runs, [*FRESH, docbook], [XLINT, "check", docbook])
    yield ratio("all of DocBook XSL, unchanged", unchanged, "no cache", whole, 0.03)
    yield Row("its memory with no cache, in MB", "peak of a process", "", whole.megabytes, 300)


def editor_rows(docbook: Path, scratch: Path, runs: int) -> Iterator[Row]:
    folder = scratch / "editor"
    small = folder / "small" / SMALL.name
    small.parent.mkdir(parents=True)
    small.write_bytes(SMALL.read_bytes())
    (start,) = measure(runs, [*FRESH, small])
    edited = configured_copy(docbook, folder) / "html/lists.xsl"
    wait, early, late = measure_editing(XLINT, edited, 1000)
    work = "the server's findings after an edit, under the DTD"
    yield ratio(work, Cost(wait, late), "one small file", start, 1.5, 0.5)
    against = f"after 100: {early:.0f} MB"
    yield Row("its memory after 1,000 edits", f"{late:.0f} MB", against, late / early, 1.2)


def growth(scratch: Path, runs: int) -> Iterator[Row]:
    sizes = {
        generated.templates: 300,
        generated.modes: 100,
        generated.modules: 50,
        generated.findings: 100,
    }
    for write, size in sizes.items():
        folders = {n: scratch / f"{write.__name__}-{n}" for n in (size, 10 * size)}
        for n, folder in folders.items():
            folder.mkdir()
            write(folder, n)
        small, large = measure(runs, *([*FRESH, folder] for folder in folders.values()))
        yield ratio(f"{10 * size:,} {write.__name__}", large, f"{size}", small, 12, 10)


def first_question(tei: Path, runs: int) -> Iterator[Row]:
    empty = partial(shutil.rmtree, Path(os.environ["XLINT_CACHE_DIR"], "schemas"), True)
    question = ["sat", "//t:p/t:hi", "--ns", "t=http://www.tei-c.org/ns/1.0", "--schema", tei]
    own, peer = measure(runs, [empty, XLINT, *question], ["jing", tei])
    yield ratio("first `sat` under TEI's schema", own, "Jing", peer, 5, 1)


def print_table(results: list[Row]) -> None:
    print("| work | xlint | against | figure | at most | goal | result |")
    print("|---|---|---|---|---|---|---|")
    for row in results:
        result = "within the limit" if row.figure <= row.limit else "**missed**"
        if row.goal and row.figure <= row.goal:
            result = "goal met"
        cells = (
            row.work,
            row.measured,
            row.against,
            f"{row.figure:.3g}",
            f"{row.limit:g}",
            row.goal or "",
            result,
        )
        print(f"| {' | '.join(map(str, cells))} |")


def saxon_version() -> str:
    command = ["java", "-cp", SAXON, "net.sf.saxon.Version"]
    said = subprocess.run(command, capture_output=True, text=True, check=True)
    return "Saxon-HE " + re.search(r"[\d.]{3,}", said.stdout + said.stderr)[0]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=5, help="timed runs of each command")
    parser.add_argument("--docbook", type=Path, help="DocBook XSL (default: download it)")
    parser.add_argument("--tei", type=Path, help="tei_all.rng (default: leave that row out)")
    options = parser.parse_args()
    if missing := [str(path) for path in (XLINT, SAXON, DOCBOOK_DTD) if not path.exists()]:
        parser.error(f"missing: {', '.join(missing)}\n{__doc__}")
    docbook = options.docbook or download("docbook-xsl") / STYLESHEETS
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["XLINT_CACHE_DIR"] = os.path.join(scratch, "cache")
        # An installed xlint has its bytecode compiled, so a checkout is allowed to keep its own.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        results = [
            *small_file(Path(scratch), options.runs),
            *docbook_rows(docbook, Path(scratch), options.runs),
            *editor_rows(docbook, Path(scratch), options.runs),
            *growth(Path(scratch), options.runs),
            *(first_question(options.tei, options.runs) if options.tei else ()),
        ]
    print_table(results)
    print(
        f"\nMedians of {options.runs} runs on {os.cpu_count()} cores ({platform.machine()}, "
        f"{platform.system()}), with Python {platform.python_version()} "
        f"and {saxon_version()}."
    )
    return int(any(row.figure > row.limit for row in results))


if __name__ == "__main__":
    sys.exit(main())
