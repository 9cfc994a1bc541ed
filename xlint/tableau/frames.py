"""Forests and trees, as theories."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Final

from translators.hxpath import terms
from translators.hxpath.terms import FALSE, Term
from xlint.tableau.branch import Branch, Node
from xlint.tableau.theory import Logic, Theory

# The union of all relations, and its converse. No name in a formula has a space in it.
_CHILD: Final = "child node"
_PARENT: Final = "parent node"
_FARTHER: Final = "somewhere above"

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


class Connected(Theory):
    relations = (_PARENT,)

    def __init__(self, branch: Branch, ways: Sequence[str], depth: int, bounded: bool) -> None:
        super().__init__(branch)
        self.ways = ways
        self.depth = max(depth, 1)
        self.bounded = bounded

    def on_edge(self, relation: str, source: Node, target: Node, because: int) -> None:
        if source.number == 0:
            self.branch.add(source, FALSE, because, "above the root")

    def on_proposition(self, node: Node, literal: Term, because: int) -> None:
        if literal.symbol == _FARTHER and literal.kind == terms.PROP:
            self.branch.add(node, self._above(literal.parts[0]), because, "attach")

    def complete(self) -> None:
        """Hang a node without a parent somewhere below the root."""
        root, *others = self.branch.live_nodes()
        for node in others:
            edge = node.successor(_PARENT)
            if edge is None:
                self.branch.add(root, self._above(node.name), 0, "attach")
                return
            if not any(node in edge[0].edges.get(way, ()) for way in self.ways):
                self.branch.add(edge[0], terms.any_of(self._steps(node.name)), edge[1], "attach")
                return

    def _above(self, name: Term) -> Term:
        """The named node is here, or down some path."""
        formula = name if self.bounded else terms.prop(_FARTHER, about=(name,))
        for _ in range(self.depth):
            formula = terms.either(name, *self._steps(formula))
        return formula

    def _steps(self, body: Term) -> list[Term]:
        return [terms.some(way, body) for way in self.ways]
