"""How a class of models is described to the tableau: built-in axioms, and theories."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from translators.hxpath.terms import Term

if TYPE_CHECKING:
    from xlint.tableau.branch import Branch, Node


class Theory:
    """Facts that are easier to enforce by code than by formulas. One instance serves one branch.

    A hook may call `Branch.add` and `Branch.link`, or raise `Clash`, always with the reasons
    of its premises. A case split is a disjunction that it adds. Whatever else it remembers,
    it must undo through `Branch.trail`.
    """

    relations: tuple[str, ...] = ()
    """The relations whose edges `on_edge` hears of."""

    def __init__(self, branch: Branch) -> None:
        self.branch = branch

    def on_proposition(self, node: Node, literal: Term, because: int) -> None:
        """A proposition, or its negation, now holds at a node."""

    def on_edge(self, relation: str, source: Node, target: Node, because: int) -> None:
        """There is a new edge; after a merge, the surviving node's edges are new again."""

    def complete(self) -> None:
        """No rule applies, nor has an earlier theory added anything. Add nothing to accept."""


@dataclass(frozen=True)
class Logic:
    """A class of models. The default is all of them."""

    implied: Mapping[str, tuple[tuple[str, bool], ...]] = field(default_factory=dict)
    """The other edges that an edge brings with it: their relation, and whether they run back."""
    transitive: frozenset[str] = frozenset()
    functional: frozenset[str] = frozenset()
    well_founded: frozenset[str] = frozenset()
    """Transitive relations without infinite chains, where a witness can be a farthest one."""
    theories: tuple[Callable[[Branch], Theory], ...] = ()
    candidates: Callable[[Branch, Node, str], Iterable[Node]] | None = None
    """The old nodes worth trying as a node's new successor, if not all of them."""
    cost: Callable[[Term], int] | None = None
    """Of the open disjuncts, the first of the cheapest is tried first."""
    detachable: bool = False
    """Whether formulas without nominals can be given a tree of their own, unseen by theories."""
    in_order: bool = False
    """Whether disjunctions that arrive together are split first to last, not last to first."""
    small_models: bool = False
    """Whether a search that does not end at once also has rounds with a limit on size."""
