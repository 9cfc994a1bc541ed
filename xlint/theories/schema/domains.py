"""The types that each node of a valid document can still have, narrowed as the branch grows."""

from __future__ import annotations

from collections.abc import Collection
from functools import partial
from typing import NamedTuple

from translators.hxpath import terms
from translators.hxpath.terms import Nominal, Term
from translators.xpath.vocabulary import ANCESTOR, CHILD, DESCENDANT, LOCAL, PARENT, URI
from xlint.tableau.branch import Branch, Clash, Node
from xlint.theories.schema.meanings import Meanings


class Limit(NamedTuple):
    """What a node's boxes say about the types of nodes that are not yet on the branch."""

    banned: int = 0
    because: int = 0
    touched: int = 0
    """The types at which the boxes are not plainly true."""


class Domains:
    """A node has a domain once an edge ties it to a valid document."""

    def __init__(self, branch: Branch, meanings: Meanings) -> None:
        self.branch = branch
        self.meanings = meanings
        self.tables = tables = meanings.tables
        self.of: dict[Node, tuple[int, int]] = {}
        """The types of each node, with the reasons."""
        self._across = (
            (CHILD, tables.children_of),
            (PARENT, tables.parents_of),
            (DESCENDANT, tables.descendants_of),
            (ANCESTOR, tables.ancestors_of),
        )

    def on_literal(self, node: Node, literal: Term, because: int) -> None:
        self.narrow(node, self.meanings.of_literal(literal), because)
        local, uri = node.groups.get(LOCAL), node.groups.get(URI)
        if local and uri and (literal is local or literal is uri):
            refused = self.meanings.excluding(local.symbol, uri.symbol)
            self.narrow(node, ~refused, node.label[local] | node.label[uri])

    def on_edge(self, relation: str, source: Node, target: Node, because: int) -> None:
        (_, down), (_, up) = self._across[:2] if relation == CHILD else self._across[2:]
        for known, other, across in ((source, target, down), (target, source, up)):
            if known in self.of:
                types, reasons = self.of[known]
                self.narrow(other, across(types), reasons | because)

    def narrow(self, node: Node, types: int, because: int) -> None:
        """Keep only these types, and pass the loss on to the node's relatives."""
        pending, entered = [(node, types, because)], []
        while pending:
            node, types, because = pending.pop()
            old = self.of.get(node)
            if old is None:
                entered.append(node)
                self.branch.trail.append(partial(self.of.pop, node))
            elif (types := types & old[0]) != old[0]:
                because |= old[1]
                self.branch.trail.append(partial(self.of.__setitem__, node, old))
            else:
                continue
            self.of[node] = (types, because)
            if not types:
                raise Clash(because)
            for formula in self.meanings.consequences(types):
                self.branch.add(node, formula, because, "schema")
            for relation, across in self._across:
                if node.edges.get(relation):
                    allowed = across(types)
                    pending += [(n, allowed, because | b) for n, b in node.successors(relation)]
        for node in entered:
            for formula, reasons in list(node.label.items()):
                if formula.kind in (terms.PROP, terms.NOT_PROP):
                    self.on_literal(node, formula, reasons)

    def limit(self, node: Node, relation: str, among: int, known: Collection[Node] = ()) -> Limit:
        """The limit on new successors with types `among`, which are none of the `known` nodes."""
        banned = because = touched = 0
        for box in node.boxes.get(relation, ()):
            body, reasons = box.parts[0], node.label[box]
            others: list[Nominal] = []
            for name in body.nominals if known else ():
                named, merged = self.branch.named(name)
                if named in known:
                    others.append(name)
                    reasons |= merged
            if refused := among & ~banned & ~self.meanings.possible(body, others):
                banned |= refused
                because |= reasons
            touched |= self.meanings.possible(body.negation, others)
        return Limit(banned, because, touched)
