"""How the answer to a question or a formula is printed."""

from argparse import Namespace
from collections.abc import Iterable, Mapping
from typing import Protocol

from xlint.reports.as_json import print_json
from xlint.reports.terminal import complain, escape

EXIT_CODES = {"sat": 0, "yes": 0, "unsat": 1, "no": 1, "unknown": 3}


class Answer(Protocol):
    @property
    def verdict(self) -> str: ...
    @property
    def reason(self) -> str | None: ...
    def proof(self) -> str | None: ...
    def dot(self) -> str | None: ...
    def as_dict(self) -> Mapping[str, object]: ...


def verdict_line(answer: Answer) -> str:
    return f"{answer.verdict}: {answer.reason}" if answer.reason else answer.verdict


def print_answer(answer: Answer, example: Iterable[str], arguments: Namespace) -> int:
    """Print the verdict with its example, proof or picture, and return the exit code."""
    kind = "proof" if arguments.proof else "dot" if arguments.dot else None
    evidence = kind and (answer.proof() if arguments.proof else answer.dot())
    lines = evidence.rstrip("\n").split("\n") if evidence else []
    if arguments.format == "json":
        print_json({**answer.as_dict(), kind: evidence} if kind else answer.as_dict())
    elif not arguments.dot:
        print(*map(escape, [verdict_line(answer), *example, *lines]), sep="\n")
    elif lines:
        print(*map(escape, lines), sep="\n")
    if kind and not evidence:
        complain("note", f"no tableau to show; the verdict is {verdict_line(answer)}")
    return EXIT_CODES[answer.verdict]
