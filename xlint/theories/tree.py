"""Finite ordered trees: what ties the six relations between nodes together.

A `descendant` edge is a short cut, good enough for most proofs. Before a branch counts as a
model, each is explained by a chain of `child` edges. Siblings are put in order only where a
box could tell the difference, so any order that respects the `later` edges will do.
"""

from collections.abc import Iterable
from functools import lru_cache

from translators.hxpath import terms
from translators.hxpath.terms import Term, at, both, either, some
from translators.xpath.vocabulary import ANCESTOR, CHILD, DESCENDANT, EARLIER, LATER, PARENT
from xlint.tableau.branch import Branch, Clash, Node
from xlint.tableau.theory import Logic, Theory

_ORDERS = frozenset((DESCENDANT, ANCESTOR, LATER, EARLIER))


class Tree(Theory):
    relations: tuple[str, ...] = (DESCENDANT, LATER)

    def on_edge(self, relation: str, source: Node, target: Node, because: int) -> None:
        if source is target:
            raise Clash(because)
        if target.edges.get(relation):
            cycle = source.reach(ANCESTOR if relation == DESCENDANT else EARLIER).get(target)
            if cycle is not None:
                raise Clash(because | cycle)
        if relation == LATER:
            self._share_parent(source, target, because)

    def _share_parent(self, one: Node, other: Node, because: int) -> None:
        for known, sibling in ((one, other), (other, one)):
            if parent := known.successor(PARENT):
                self.branch.link(CHILD, parent[0], sibling, because | parent[1])
                return
        self.branch.add(one, some(PARENT, some(CHILD, other.name)), because, "siblings")

    def complete(self) -> None:
        nodes = list(self.branch.live_nodes())
        for task in (self._lift_short_cuts, self._line_up_ancestors, self._order_siblings):
            if any(map(task, nodes)):
                return
        any(map(self._close_gap, nodes))

    def _lift_short_cuts(self, node: Node) -> bool:
        """An ancestor is the parent, or an ancestor of the parent."""
        if len(node.edges.get(ANCESTOR, ())) < 2 or not (edge := node.successor(PARENT)):
            return False
        parent, linked = edge
        known = parent.reach(ANCESTOR)
        for ancestor, because in node.successors(ANCESTOR):
            if ancestor is not parent and ancestor not in known:
                ways = either(ancestor.name, some(ANCESTOR, ancestor.name))
                self.branch.add(parent, ways, because | linked, "ancestor")
                return True
        return False

    def _line_up_ancestors(self, node: Node) -> bool:
        """The ancestors of a node lie on one line."""
        nearest = _nearest_ancestors(node)
        if len(nearest) < 2:
            return False
        (one, first), (other, second) = nearest[:2]
        ways = either(some(DESCENDANT, other.name), some(ANCESTOR, other.name), other.name)
        self.branch.add(one, ways, first | second, "line")
        return True

    def _close_gap(self, node: Node) -> bool:
        return any(self.bridge(node, *nearest) for nearest in _nearest_ancestors(node))

    def bridge(self, node: Node, ancestor: Node, because: int) -> bool:
        """The nearest known ancestor is the parent, or there is more between the two."""
        farther = both(
            some(PARENT, some(ANCESTOR, ancestor.name)),
            at(ancestor.number, some(CHILD, some(DESCENDANT, node.name))),
        )
        self.branch.add(node, either(some(PARENT, ancestor.name), farther), because, "gap")
        return True

    def _order_siblings(self, node: Node) -> bool:
        """Of two children, one comes first, or they are one."""
        for toward, away in ((LATER, EARLIER), (EARLIER, LATER)):
            boxes = node.boxes.get(toward)
            if boxes and (parent := node.successor(PARENT)):
                for sibling, linked in self._unordered(node, parent[0], boxes):
                    name = sibling.name
                    ways = either(some(away, name), some(toward, name), name)
                    self.branch.add(node, ways, parent[1] | linked, "order")
                    return True
        return False

    def _unordered(self, node: Node, parent: Node, boxes: list[Term]) -> Iterable[tuple[Node, int]]:
        """The siblings that could stand on either side, and that the boxes are not sure of."""
        ordered = {node, *node.reach(LATER), *node.reach(EARLIER)}
        for sibling, linked in parent.successors(CHILD):
            if sibling not in ordered and not all(
                self.branch.holds(sibling, box.parts[0]) for box in boxes
            ):
                yield sibling, linked


def _nearest_ancestors(node: Node) -> list[tuple[Node, int]]:
    """For a node without a parent, its known ancestors that are not above another."""
    if not node.edges.get(ANCESTOR) or node.successor(PARENT):
        return []
    ancestors = node.successors(ANCESTOR)
    above = {higher for ancestor, _ in ancestors for higher in ancestor.reach(ANCESTOR)}
    return [edge for edge in ancestors if edge[0] not in above]


def _candidates(branch: Branch, node: Node, relation: str) -> Iterable[Node]:
    """Old nodes that are already in the right place, then those whose place is still open."""
    if relation in (LATER, EARLIER):
        parent = node.successor(PARENT)
        placed = dict(parent[0].successors(CHILD)) if parent else {}
    else:
        placed = node.reach(relation) if relation in _ORDERS else dict(node.successors(relation))
    loose = (
        other
        for other in branch.nodes[1:]
        if other.alias is None
        and (relation not in (CHILD, LATER, EARLIER) or not other.successor(PARENT))
    )
    return [old for old in dict.fromkeys([*placed, *loose]) if old is not node]


@lru_cache(maxsize=1 << 14)
def _cost(term: Term, depth: int = 4) -> int:
    """Small documents come of trying literals first, then boxes, and new nodes or merges last."""
    kind = term.kind
    if kind in (terms.PROP, terms.NOT_PROP, terms.NOT_NOMINAL, terms.DIFFERENT):
        return 0
    if kind in (terms.BOX, terms.NOT_COMPARE):
        return 1
    if depth and kind in (terms.AND, terms.OR):
        return (max if kind == terms.AND else min)(_cost(part, depth - 1) for part in term.parts)
    return _cost(term.parts[-1], depth - 1) if depth and kind in (terms.AT, terms.BIND) else 2


TREES = Logic(
    implied={
        CHILD: ((PARENT, True), (DESCENDANT, False), (ANCESTOR, True)),
        PARENT: ((CHILD, True), (ANCESTOR, False), (DESCENDANT, True)),
        DESCENDANT: ((ANCESTOR, True),),
        ANCESTOR: ((DESCENDANT, True),),
        LATER: ((EARLIER, True),),
        EARLIER: ((LATER, True),),
    },
    transitive=_ORDERS,
    functional=frozenset((PARENT,)),
    well_founded=_ORDERS,
    theories=(Tree,),
    candidates=_candidates,
    cost=_cost,
)
