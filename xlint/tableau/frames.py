"""Forests and trees, as theories."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Final, NamedTuple

from translators.hxpath import terms
from translators.hxpath.terms import FALSE, Term
from xlint.tableau.branch import GUESS, Branch, Node
from xlint.tableau.theory import Logic, Theory

# The union of all relations, and its converse. No name in a formula has a space in it.
_CHILD: Final = "child node"
_PARENT: Final = "parent node"

GRAPHS: Final = Logic(detachable=True, in_order=True, small_models=True)


def forests(relations: Sequence[str]) -> Logic:
    """The parent is a function, so two predecessors of a node are merged."""
    return replace(
        GRAPHS,
        implied=dict.fromkeys(relations, ((_CHILD, False), (_PARENT, True))),
        functional=frozenset((_PARENT,)),
        theories=(Acyclic,),
    )


def trees(forest: Logic, relations: Sequence[str], formula: Term, *, axioms: bool) -> Logic:
    """The forests in which these relations lead from node 0 to every node.

    A formula sees only `height` steps below a named node. So without axioms, a tree can be cut
    and joined again until no named node is more than one step farther than that from the next.
    """
    depth = len(formula.nominals) * (formula.height + 1)
    connected = partial(Connected, ways=relations, depth=depth, bounded=not axioms)
    return replace(forest, theories=(*forest.theories, connected))


class Acyclic(Theory):
    relations = (_PARENT,)

    def on_edge(self, relation: str, source: Node, target: Node, because: int) -> None:
        """(+intro), (trans) and clash condition 3: no node is below itself."""
        if source.edges.get(_CHILD):
            cycle = 0 if source is target else target.reach(_PARENT).get(source)
            if cycle is not None:
                self.branch.add(source, FALSE, because | cycle, "cycle")


class _Descent(NamedTuple):
    """The symbol of a proposition: a step of this relation, and `left` more, reach its nominal."""

    relation: str
    left: int
    start: int

    def __str__(self) -> str:
        return f"<{self.relation}>above"


class Connected(Theory):
    relations = (_PARENT,)

    def __init__(self, branch: Branch, ways: Sequence[str], depth: int, bounded: bool) -> None:
        super().__init__(branch)
        self.ways = ways
        self.bounded = bounded
        self.depth = depth
        self.taken: dict[Term, None] = {}

    def on_edge(self, relation: str, source: Node, target: Node, because: int) -> None:
        if source.number == 0:
            self.branch.add(source, FALSE, because, "above the root")

    def complete(self) -> None:
        """Hang each node that has no parent somewhere below the root."""
        branch = self.branch
        root, *others = branch.live_nodes()
        depth = self.depth if self.bounded else self.depth + (branch.size_limit or branch.age_limit)
        for node in others:
            edge = node.successor(_PARENT)
            if edge is None:
                self._seek(root, node.name, depth, 0)
            elif not any(node in edge[0].edges.get(way, ()) for way in self.ways):
                ways = terms.any_of([terms.some(way, node.name) for way in self.ways])
                branch.add(edge[0], ways, edge[1], "attach")

    def on_proposition(self, node: Node, literal: Term, because: int) -> None:
        """Take one step down; only once, though a merge may bring the proposition again."""
        branch, descent = self.branch, literal.symbol
        if not isinstance(descent, _Descent) or literal.kind != terms.PROP or literal in self.taken:
            return
        self.taken[literal] = None
        branch.trail.append(self.taken.popitem)
        child = branch.new_node()
        branch.link(descent.relation, node, child, because, "attach")
        self._seek(child, literal.parts[0], descent.left, because)

    def _seek(self, node: Node, name: Term, depth: int, because: int) -> None:
        """The named node is this one, or at most so many steps below it."""
        descents = [_Descent(way, depth - 1, node.number) for way in self.ways if depth]
        if not descents and not self.bounded:
            self.branch.limited = True
            because |= GUESS
        cases = [name, *(terms.prop(descent, about=(name,)) for descent in descents)]
        self.branch.add(node, terms.any_of(cases), because, "attach")
