"""Untied subtrees: the successors that can be searched alone, remembered, and then dropped.

A nominal is what ties a node to the rest of the branch. A comparison that reaches into a
subtree from outside has the number of its other end in it, so it ties in the same way.
"""

from collections import deque
from collections.abc import Set
from operator import attrgetter
from typing import Final, NamedTuple

from translators.hxpath.terms import Term
from xlint.tableau.branch import Branch, Node
from xlint.tableau.theory import Logic

LOGIC: Final = Logic(detachable=True, in_order=True)
"""Without nominals the rules build a tree, which every detachable logic allows."""
_KEPT_FOR_EACH: Final = 8
_NOMINALS: Final = attrgetter("nominals")


def is_tied(node: Node, diamond: Term) -> bool:
    """Whether a nominal would reach the witness of this diamond."""
    return bool(diamond.nominals) or any(map(_NOMINALS, node.boxes.get(diamond.symbol, ())))


def demands(node: Node, diamond: Term) -> dict[Term, Term]:
    """The formulas that the diamond's witness starts with, each with the one that sends it."""
    found = {diamond.parts[0]: diamond}
    for box in node.boxes.get(diamond.symbol, ()):
        found.setdefault(box.parts[0], box)
    return found


class Solved(NamedTuple):
    """Formulas that hold together, and, if it is kept, the open branch that shows it."""

    formulas: Set[Term]
    branch: Branch | None


class Memory:
    """The latest few results for each diamond, so its size is polynomial in the formula's."""

    def __init__(self) -> None:
        self._open: dict[Term, deque[Solved]] = {}
        self._closed: dict[Term, deque[frozenset[Term]]] = {}

    def solved(self, diamond: Term, formulas: Set[Term]) -> Solved | None:
        for solved in self._open.get(diamond, ()):
            if formulas <= solved.formulas:
                return solved
        return None

    def core(self, diamond: Term, formulas: Set[Term]) -> frozenset[Term] | None:
        """Some of these formulas that are known not to hold together."""
        for core in self._closed.get(diamond, ()):
            if core <= formulas:
                return core
        return None

    def add_solved(self, diamond: Term, solved: Solved) -> None:
        if diamond not in self._open:
            self._open[diamond] = deque(maxlen=_KEPT_FOR_EACH)
        self._open[diamond].appendleft(solved)

    def add_core(self, diamond: Term, core: frozenset[Term]) -> None:
        if diamond not in self._closed:
            self._closed[diamond] = deque(maxlen=_KEPT_FOR_EACH)
        self._closed[diamond].appendleft(core)
