"""Time xlint beside Saxon-HE, and print the table of docs/benchmark.md.

    sudo apt-get install libsaxonhe-java default-jre-headless docbook-xml
    python corpus/benchmark.py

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
from pathlib import Path
from typing import NamedTuple

from download import download

XLINT = Path(sys.executable).with_name("xlint")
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


def wide_stylesheet(folder: Path, size: int) -> Path:
    """So many templates, and a chain of so many branches."""
    templates = "".join(
        f'<xsl:template match="{pattern}"><xsl:value-of select="title"/></xsl:template>\n'
        for pattern in (f"item[@kind = 'k{n}']" if n % 2 else f"e{n}" for n in range(size))
    )
    branches = "".join(f"<xsl:when test=\"@code = 'c{n}'\">{n}</xsl:when>\n" for n in range(size))
    path = folder / f"wide-{size}.xsl"
    path.write_text(
        '<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">\n'
        f'{templates}<xsl:template match="entry"><xsl:choose>\n{branches}'
        "</xsl:choose></xsl:template></xsl:stylesheet>\n"
    )
    return path


def vouched_copy(docbook: Path, folder: Path) -> Path:
    """A copy in which the schema binds every mode, although other documents reach most."""
    copy = shutil.copytree(docbook, folder / "docbook", ignore_dangling_symlinks=True)
    (copy / "xlint.toml").write_text(
        f"[[schemas]]\nfiles = ['html/**']\nschema = '{DOCBOOK_DTD}'\nsource-modes = ['#all']\n"
    )
    return copy


def ratio(work: str, cost: Cost, peer: str, base: Cost, *targets: float) -> Row:
    against = f"{peer}: {base.seconds:.2f} s"
    return Row(work, f"{cost.seconds:.2f} s", against, cost.seconds / base.seconds, *targets)


def rows(docbook: Path, scratch: Path, runs: int) -> list[Row]:
    def saxon(path: Path) -> list:
        return ["java", "-cp", SAXON, "net.sf.saxon.Transform", "-nogo", f"-xsl:{path}"]

    fresh = [XLINT, "check", "--no-cache"]
    small = scratch / SMALL.name  # Away from the example's configuration and its schema.
    small.write_bytes(SMALL.read_bytes())
    one, saxon_one = measure(runs, [*fresh, small], saxon(small))
    saxon_html, html, with_dtd, vouched = measure(
        runs,
        saxon(docbook / "html/docbook.xsl"),
        [*fresh, docbook / "html"],
        [*fresh, "--schema", DOCBOOK_DTD, docbook / "html"],
        [*fresh, vouched_copy(docbook, scratch) / "html"],
    )
    whole, unchanged = measure(runs, [*fresh, docbook], [XLINT, "check", docbook])
    narrow, wide = measure(runs, *([*fresh, wide_stylesheet(scratch, n)] for n in (300, 3000)))
    return [
        ratio("DocBook XSL `html`, no cache", html, "Saxon", saxon_html, 1.0, 0.25),
        ratio("one small file, no cache", one, "Saxon", saxon_one, 0.4, 0.15),
        ratio("all of DocBook XSL, unchanged", unchanged, "no cache", whole, 0.1, 0.02),
        ratio("3,000 templates and 3,000 branches", wide, "300 of each", narrow, 15, 10),
        ratio("DocBook XSL `html` with the DocBook 4.5 DTD", with_dtd, "no schema", html, 3),
        ratio("the same, with the DTD binding every mode", vouched, "no schema", html, 3),
        Row("memory on all of DocBook XSL, in MB", "peak of a process", "", whole.megabytes, 300),
    ]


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
    options = parser.parse_args()
    if missing := [str(path) for path in (XLINT, SAXON, DOCBOOK_DTD) if not path.exists()]:
        parser.error(f"missing: {', '.join(missing)}\n{__doc__}")
    docbook = options.docbook or download("docbook-xsl") / STYLESHEETS
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["XLINT_CACHE_DIR"] = os.path.join(scratch, "cache")
        # An installed xlint has its bytecode compiled, so a checkout is allowed to keep its own.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        results = rows(docbook, Path(scratch), options.runs)
    print_table(results)
    print(
        f"\nMedians of {options.runs} runs on {os.cpu_count()} cores ({platform.machine()}, "
        f"{platform.system()}), with Python {platform.python_version()} "
        f"and {saxon_version()}."
    )
    return int(any(row.figure > row.limit for row in results))


if __name__ == "__main__":
    sys.exit(main())
