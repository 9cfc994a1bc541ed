"""Propositions that add nodes when they come to hold, so that a case split can offer them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial
from typing import Final

from translators.hxpath.terms import Term, prop
from translators.schemas.arrangement import Place
from translators.xpath.vocabulary import CHILD, DESCENDANT, LATER
from xlint.tableau.branch import GUESS, Clash, Node
from xlint.theories.schema.domains import Domains

_FREE_DETOURS: Final = 2


@dataclass(frozen=True)
class NewChild:
    """The node `parent` has a child of one of these types."""

    parent: int
    types: int
    is_detour: bool
    """It brings no end nearer, so a line of such nodes could go on for ever."""
    above: int | None = None
    """A node that is below the child."""
    besides: tuple[int, ...] = ()
    """Nodes that the child is none of."""

    def __str__(self) -> str:
        return "another child" if self.above is None else f"a child above #{self.above}"


@dataclass(frozen=True)
class Layout:
    """The children of `parent` are these, in this order; a `child` is the number of a node."""

    parent: int
    places: tuple[Place, ...]
    is_detour: bool

    def __str__(self) -> str:
        return "the smallest valid content"


@dataclass(frozen=True)
class Adoption:
    """An edge as a proposition, so that it is tried as early as the others."""

    parent: int
    child: int
    is_detour = False

    def __str__(self) -> str:
        return f"a child of #{self.parent}"


Offer = NewChild | Layout | Adoption


def offer(growth: Offer) -> Term:
    return prop(growth)


class Growth:
    def __init__(self, domains: Domains) -> None:
        self.domains = domains
        self.branch = domains.branch
        self._done: dict[Offer, None] = {}
        self._detours: dict[Node, int] = {}

    def grow(self, growth: Offer, because: int) -> None:
        if growth in self._done:  # A merge has copied the proposition.
            return
        self._done[growth] = None
        self.branch.trail.append(self._done.popitem)
        parent, merged = self.branch.named(growth.parent)
        because |= merged
        if growth.is_detour:
            self._count_detour(parent, because)
        if isinstance(growth, Layout):
            self._lay_out(parent, growth.places, because)
        elif isinstance(growth, Adoption):
            self.branch.link(CHILD, parent, self.branch.nodes[growth.child], because)
        else:
            self._add_child(parent, growth, because)

    def _add_child(self, parent: Node, growth: NewChild, because: int) -> None:
        child = self._new_child(parent, growth.types, because)
        for number in growth.besides:
            self.branch.add(child, self.branch.nodes[number].name.negation, because, "schema")
        if growth.above is not None:
            self.branch.link(DESCENDANT, child, self.branch.nodes[growth.above], because)

    def _count_detour(self, node: Node, because: int) -> None:
        taken = self._detours.get(node, 0)
        if taken >= self.branch.age_limit + _FREE_DETOURS:
            self.branch.limited = True
            raise Clash(because | GUESS)
        self._set_detours(node, taken + 1)

    def _set_detours(self, node: Node, count: int) -> None:
        restore = partial(self._detours.__setitem__, node, self._detours.get(node, 0))
        self.branch.trail.append(restore)
        self._detours[node] = count

    def _new_child(self, parent: Node, types: int, because: int) -> Node:
        child = self.branch.new_node()
        child.height, child.lineage, child.age = parent.height, parent.lineage, parent.age
        self._set_detours(child, self._detours.get(parent, 0))
        self.branch.add(child, self.domains.meanings.of_type(types), because, "schema")
        self.branch.link(CHILD, parent, child, because)
        return child

    def _lay_out(self, parent: Node, places: tuple[Place, ...], because: int) -> None:
        previous = None
        for number, types in places:
            if number is None:
                child = self._new_child(parent, types, because)
            else:
                child = self.branch.nodes[number]
                self.branch.add(child, self.domains.meanings.of_type(types), because, "schema")
            if not types & self.domains.tables.attributes:
                if previous is not None:
                    self.branch.link(LATER, previous, child, because)
                previous = child
