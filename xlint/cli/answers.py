"""How the answer to a question or a formula is printed."""

from argparse import Namespace
from collections.abc import Iterable, Mapping
from typing import Protocol

from xlint.reports.as_json import print_json
from xlint.reports.terminal import complain, escape_lines

EXIT_CODES = {"sat": 0, "yes": 0, "unsat": 1, "no": 1, "unknown": 3}


class Answer(Protocol):
    @property
    def verdict(self) -> str: ...
    @property
    def reason(self) -> str | None: ...
    @property
    def proof(self) -> str | None: ...
    @property
    def dot(self) -> str | None: ...
    def as_dict(self) -> Mapping[str, object]: ...


def verdict_line(answer: Answer) -> str:
    return f"{answer.verdict}: {answer.reason}" if answer.reason else answer.verdict


def print_answer(answer: Answer, example: Iterable[str], arguments: Namespace) -> int:
    """Print the verdict with its example, proof or picture, and return the exit code."""
    if arguments.format == "json":
        asked = {name: getattr(answer, name) for name in ("proof", "dot") if vars(arguments)[name]}
        print_json({**answer.as_dict(), **asked})
    elif arguments.dot and answer.dot:
        print(escape_lines(answer.dot.rstrip("\n")))
    elif arguments.dot:
        complain("note", f"nothing to draw: {verdict_line(answer)}")
    else:
        proof = [answer.proof.rstrip("\n")] if answer.proof else []
        print(escape_lines("\n".join([verdict_line(answer), *example, *proof])))
    return EXIT_CODES[answer.verdict]
