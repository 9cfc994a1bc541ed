"""Run a file of modal formulas through `xlint solve` and through a peer, and count who solves them.

    sudo apt-get install konclude fact++
    python corpus/provers.py FORMULAS [--peer konclude] [--peer fact++] [--seconds 5]
    python corpus/provers.py --memory

Each line of FORMULAS (which may be compressed as .xz) is a formula whose validity is asked, or a
JSON object with the key `formula`, and optionally `valid` and `family`. As in the LWB benchmark,
a prover leaves a family at the first formula that it does not solve in time. Start-up is timed;
turning a formula into the peer's syntax is not. The exit code is 1 after a wrong answer, if a
peer solves more, or if the limit on memory is missed.
"""

import argparse
import json
import lzma
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from benchmark import XLINT

from translators.errors import InputError
from translators.hxpath import terms
from translators.hxpath.meaning import term_of
from translators.hxpath.parser import parse_formula

KINDS = (terms.TOP, terms.BOTTOM, terms.PROP, terms.NOT_PROP, terms.AND, terms.OR)
KINDS += (terms.DIAMOND, terms.BOX)
OWL = (
    *("owl:Thing", "owl:Nothing", ":p_{}", "ObjectComplementOf(:p_{})"),
    *("ObjectIntersectionOf(", "ObjectUnionOf("),
    *("ObjectSomeValuesFrom(:r_{}", "ObjectAllValuesFrom(:r_{}"),
)
KRSS = ("*TOP*", "*BOTTOM*", "p_{}", "(not p_{})", "(and", "(or", "(some r_{}", "(all r_{}")
MEMORY_LIMIT = 1.5
# A process inherits the peak of its parent, so a bare interpreter starts the one to be measured.
PEAK = "import os, sys; print(os.wait4(os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]), 0)[2][2])"


def counter_concept(formula: str, syntax: tuple[str, ...]) -> str:
    """The description-logic concept that is satisfiable unless the formula is valid."""
    words, pending = [], [term_of(parse_formula(formula).negated(), verbatim=True)]
    while pending:
        term = pending.pop()
        if term is None:
            words.append(")")
        elif term.kind not in KINDS:
            raise InputError("the peers take no nominals and no comparisons")
        else:
            words.append(syntax[KINDS.index(term.kind)].format(term.symbol))
            pending += [None, *reversed(term.parts)] if term.parts else []
    return " ".join(words)


def xlint(formula: str, folder: Path) -> tuple[list, str, str]:
    """The command, and what it prints for a valid formula and for any other."""
    (folder / "formula.hx").write_text(formula, "utf-8")
    flags = ["--valid", "--no-model", "--budget", "0", "--format", "json"]
    return [XLINT, "solve", "-f", "formula.hx", *flags], '"yes"', '"no"'


def konclude(formula: str, folder: Path) -> tuple[list, str, str]:
    axioms = f"Declaration(Class(:Q)) SubClassOf(:Q {counter_concept(formula, OWL)})"
    prefixes = "Prefix(:=<urn:x:>) Prefix(owl:=<http://www.w3.org/2002/07/owl#>)"
    (folder / "formula.ofn").write_text(f"{prefixes} Ontology(<urn:x> {axioms})\n", "utf-8")
    command = ["Konclude", "satisfiability", "-w", "2", "-i", "formula.ofn", "-x", "urn:x:Q"]
    return command, "is not satisfiable", "is satisfiable"


def fact(formula: str, folder: Path) -> tuple[list, str, str]:
    concept = counter_concept(formula, KRSS)
    (folder / "formula.tbox").write_text(f"(defconcept Q {concept})\n", "utf-8")
    (folder / "fact.conf").write_text("[Tuning]\n[Query]\nTBox = formula.tbox\nTarget = Q\n")
    return ["FaCT++", "fact.conf"], "is unsatisfiable", "is satisfiable"


PROVERS = {"xlint": xlint, "konclude": konclude, "fact++": fact}


def ask(prover: str, formula: str, seconds: float) -> bool | None:
    """Whether the formula is valid; None for no answer in time."""
    with tempfile.TemporaryDirectory() as folder:
        command, yes, no = PROVERS[prover](formula, Path(folder))
        if shutil.which(command[0]) is None:
            raise InputError(f"{command[0]} is not installed")
        try:
            done = subprocess.run(command, cwd=folder, capture_output=True, timeout=seconds)
        except subprocess.TimeoutExpired:
            return None
    output = (done.stdout + done.stderr).decode(errors="replace")
    return True if yes in output else False if no in output else None


def read_cases(path: Path) -> list[dict]:
    with (lzma.open if path.suffix == ".xz" else open)(path, "rt", encoding="utf-8") as file:
        lines = [line.strip() for line in file if line.strip()]
    cases = [json.loads(line) if line[0] == "{" else {"formula": line} for line in lines]
    return [{"family": f"formula {number}", **case} for number, case in enumerate(cases, 1)]


def compare(cases: list[dict], provers: list[str], seconds: float) -> bool:
    """Print a table of how many each prover solves; whether xlint was right and not beaten."""
    ask("xlint", "p", 60)  # Fills the cache of parser tables.
    totals, agreed = Counter(), True
    print("| family | formulas |", " | ".join(provers), "|")
    print("|---|" + "---:|" * (len(provers) + 1))
    for family in dict.fromkeys(case["family"] for case in cases):
        members = [case for case in cases if case["family"] == family]
        solved, running = Counter(), provers
        for number, case in enumerate(members, 1):
            answers = {prover: ask(prover, case["formula"], seconds) for prover in running}
            if len({case.get("valid"), *answers.values()} - {None}) > 1:
                print(f"{family} {number}: {case.get('valid')=}, {answers}", file=sys.stderr)
                agreed = False
            running = [prover for prover in running if answers[prover] is not None]
            solved.update(running)
        totals += solved
        counts = " | ".join(str(solved[prover]) for prover in provers)
        print(f"| {family} | {len(members)} | {counts} |", flush=True)
    print(f"| all | {len(cases)} |", " | ".join(str(totals[prover]) for prover in provers), "|")
    return agreed and totals["xlint"] == max(totals.values(), default=0)


def binary_tree(depth: int) -> str:
    """A formula whose every model holds a full binary tree of this depth."""
    levels = []
    for level in range(depth):
        kept = [f"(p{j} -> [a]p{j}) & (~p{j} -> [a]~p{j})" for j in range(level)]
        levels.append("[a]" * level + f"({' & '.join([f'<a>p{level} & <a>~p{level}', *kept])})")
    return " & ".join(levels)


def check_memory() -> bool:
    peaks = []
    for depth in (8, 8, 14):  # The first run fills the cache of parser tables.
        command = [XLINT, "solve", binary_tree(depth), "--no-model", "--budget", "0"]
        verdict, peak = subprocess.check_output(
            [sys.executable, "-S", "-c", PEAK, *command]
        ).split()
        if verdict != b"sat":
            sys.exit(f"the tree of depth {depth} came out as {verdict.decode()}")
        peaks.append(int(peak) * 1024 / 1e6)
    ratio = peaks[2] / peaks[1]
    print(f"depth 8: {peaks[1]:.1f} MB; depth 14: {peaks[2]:.1f} MB; ratio {ratio:.2f}")
    return ratio <= MEMORY_LIMIT


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    work = parser.add_mutually_exclusive_group(required=True)
    work.add_argument("formulas", nargs="?", type=Path)
    work.add_argument("--memory", action="store_true", help="measure on full binary trees")
    parser.add_argument("--peer", action="append", choices=["konclude", "fact++"])
    parser.add_argument("--seconds", type=float, default=5, help="for each formula")
    options = parser.parse_args()
    if options.memory:
        return 0 if check_memory() else 1
    try:
        provers = ["xlint", *dict.fromkeys(options.peer or ["konclude"])]
        return 0 if compare(read_cases(options.formulas), provers, options.seconds) else 1
    except (InputError, OSError, ValueError) as error:
        parser.error(f"{options.formulas}: {error}")


if __name__ == "__main__":
    sys.exit(main())
