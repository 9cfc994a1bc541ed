"""The plain data that stands for a file: operations, and the cells that link them across files."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any, Final, NamedTuple

from translators.hosts.xslt.settings import UNNAMED
from xlint.project.flow.nodes.bits import COUNTS, NONE, added
from xlint.project.flow.nodes.tests import Test

Op = tuple[str, tuple[int, ...], Any]
"""The name of a method of `Operations`, the numbers of earlier operations, and a detail."""


class Target(NamedTuple):
    """What code can call or refer to."""

    kind: str
    name: Hashable = None
    """None stands for any of its kind."""
    arity: int = 0

    @property
    def is_indirect(self) -> bool:
        """It takes the whole program to say which targets are meant."""
        return self.name is None or self.kind in RELATIVE_MODES

    @property
    def owner(self) -> Target:
        """The same for a function with any number of arguments."""
        return self._replace(arity=0) if self.arity else self


# The kinds of target.
MODE: Final = "mode"
TEMPLATE: Final = "template"
FUNCTION: Final = "function"
KEY: Final = "key"
ATTRIBUTE_SET: Final = "attribute set"
VARIABLE: Final = "variable"
TUNNEL: Final = "tunnel"
# These are named by a file and the number of a routine in it.
RULE: Final = "rule"
CURRENT_MODE: Final = "current mode"
NEXT_MATCH: Final = "next-match"
APPLY_IMPORTS: Final = "apply-imports"
RELATIVE_MODES: Final = (CURRENT_MODE, NEXT_MATCH, APPLY_IMPORTS)

UNNAMED_MODE: Final = Target(MODE, UNNAMED)


class Cell(NamedTuple):
    """A place where values gather: it holds all that any file writes to it."""

    role: str
    target: Target
    parameter: Hashable = None


# The roles of cells.
CONTEXT: Final = "context"
ARGUMENT: Final = "argument"
RESULT: Final = "result"
MATCHED: Final = "matched"
"""The nodes that a rule runs on. Its CONTEXT is those that it is tried on."""
OUTSIDE: Final = "outside"
"""Holds something if callers that the project does not show can get in."""


class Alternative(NamedTuple):
    """An operand of a rule's pattern."""

    test: Test | None
    """What it takes to match."""
    suffices: bool
    """It asks no more than that."""
    low: float
    high: float
    """The range of its priority."""


class Routine(NamedTuple):
    """A template, a function, or any other declaration with code."""

    names: tuple[Target, ...]
    """What calls it. Without any, it always runs."""
    calls: tuple[Target, ...]
    alternatives: tuple[Alternative, ...] = ()
    """For a template rule."""


class Summary(NamedTuple):
    """All that other files need of one file. It changes only with the flow through that file."""

    ops: tuple[Op, ...] = ()
    writes: tuple[tuple[Cell, int], ...] = ()
    routines: tuple[Routine, ...] = ()
    built_in: tuple[tuple[Target, str | None], ...] = ()
    """The `on-no-match` of the modes that it declares; None if it is computed."""
    initial_mode: Target = UNNAMED_MODE
    aliased: tuple[str, ...] = ()
    """The namespaces that `xsl:namespace-alias` replaces."""
    prefixes: tuple[tuple[str, str], ...] = ()
    """Those of its expressions. The empty one is bound to the default namespace of elements."""
    complete: bool = True
    """False if some code could not be followed, and may call anything."""

    def details(self, kind: str) -> list[Any]:
        return [detail for own, _, detail in self.ops if own == kind]


class Graph:
    """Operations, each stored once."""

    def __init__(self) -> None:
        self.ops: list[Op] = []
        self._numbers: dict[Op, int] = {}
        self.empty = self.constant(NONE)

    def add(self, kind: str, *operands: int, detail: Hashable = None) -> int:
        number = self._numbers.setdefault(op := (kind, operands, detail), count := len(self.ops))
        if number == count:
            self.ops.append(op)
        return number

    def kind(self, number: int) -> str:
        return self.ops[number][0]

    def constant(self, value: int) -> int:
        """For a value without nodes."""
        return self.add("constant", detail=value)

    def either(self, parts: Iterable[int]) -> int:
        fixed = 0
        rest: dict[int, None] = {}
        for part in parts:
            kind, _, value = self.ops[part]
            if kind == "constant":
                fixed |= value
            else:
                rest[part] = None
        return self._of("either", [*rest, self.constant(fixed)] if fixed or not rest else [*rest])

    def sequence(self, parts: Iterable[int]) -> int:
        fixed, rest = NONE, list[int]()
        for part in parts:
            kind, _, value = self.ops[part]
            if kind == "constant":
                fixed = (fixed | value) & ~COUNTS | added(fixed, value)
            elif rest[-2:] != [part, part]:
                rest.append(part)
        if fixed != NONE or not rest:
            rest.append(self.constant(fixed))
        return self._of("sequence", rest)

    def _of(self, kind: str, parts: list[int]) -> int:
        return parts[0] if len(parts) == 1 else self.add(kind, *parts)

    def alternatives(self, value: int) -> list[int]:
        """The values that this one puts together."""
        found: dict[int, None] = {}
        pending = [value]
        while pending:
            kind, operands, _ = self.ops[part := pending.pop()]
            if kind in ("either", "sequence"):
                pending += reversed(operands)
            elif part != self.empty:
                found[part] = None
        return list(found)

    def needed_for(self, roots: Iterable[int]) -> list[int]:
        """These operations and all that they use, in order."""
        needed, pending = set[int](), list(roots)
        while pending:
            if (number := pending.pop()) not in needed:
                needed.add(number)
                pending += self.ops[number][1]
        return sorted(needed)
