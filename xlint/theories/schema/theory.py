"""The theory itself: types narrow as the branch grows, and content is settled from the top."""

from __future__ import annotations

from itertools import pairwise

from translators.hxpath import terms
from translators.hxpath.terms import Term
from translators.schemas.arrangement import Arrangement
from translators.xpath.vocabulary import CHILD, DESCENDANT, LATER, PARSED
from xlint.tableau.branch import GUESS, Branch, Node
from xlint.theories.schema import VALID, texts
from xlint.theories.schema.content import Family
from xlint.theories.schema.domains import Domains
from xlint.theories.schema.growth import Growth, Offer
from xlint.theories.schema.meanings import Meanings
from xlint.theories.schema.routes import route
from xlint.theories.tree import Tree


class ValidTrees(Tree):
    """Trees, of which some are valid documents.

    A `thorough` search leaves an open branch ready to be written out. Otherwise it spares
    itself the steps that only serve a witness.
    """

    relations = (*Tree.relations, CHILD)

    def __init__(self, branch: Branch, meanings: Meanings, thorough: bool) -> None:
        super().__init__(branch)
        self.domains = Domains(branch, meanings)
        self.growth = Growth(self.domains)
        self.thorough = thorough

    def on_proposition(self, node: Node, literal: Term, because: int) -> None:
        if literal is VALID:
            self.branch.add(node, PARSED, because, "schema")
            self.domains.narrow(node, self.domains.tables.document, because)
        elif isinstance(literal.symbol, Offer):
            if literal.kind == terms.PROP:
                self.growth.grow(literal.symbol, because)
        elif node in self.domains.of:
            self.domains.on_literal(node, literal, because)

    def on_edge(self, relation: str, source: Node, target: Node, because: int) -> None:
        if relation != CHILD:
            super().on_edge(relation, source, target, because)
        if relation in (CHILD, DESCENDANT):
            self.domains.on_edge(relation, source, target, because)

    def bridge(self, node: Node, ancestor: Node, because: int) -> None:
        if node in self.domains.of:
            route(self.domains, node, ancestor, because)
        else:
            super().bridge(node, ancestor, because)

    def complete(self) -> None:
        before = len(self.branch.trail)
        super().complete()
        if len(self.branch.trail) > before:
            return
        asked = texts.asked_about(self.domains)
        settled = self._settle_content()
        if len(self.branch.trail) > before:
            return
        for node in [node for node in self.domains.of if node.alias is None]:
            texts.constrain(self.domains, node, asked.get(node), self.thorough)
        if self.thorough and len(self.branch.trail) == before:
            for family, arrangement in settled:
                self._put_in_order(family, arrangement)

    def _settle_content(self) -> list[tuple[Family, Arrangement]]:
        """A node waits for its parent, whose arrangement says which of its types to try first."""
        domains, settled = self.domains, []
        pending = [(node, 0) for node in domains.of if VALID in node.label and node.alias is None]
        for node, preferred in pending:
            family = Family(domains, node)
            if (arrangement := family.settle(preferred, self.thorough)) is not None:
                settled.append((family, arrangement))
                pending += [
                    (family.nodes[i], types) for i, types in arrangement.places if i is not None
                ]
        return settled

    def _put_in_order(self, family: Family, arrangement: Arrangement) -> None:
        """No box minds the order that is still open, so this guess cannot lead to a clash."""
        placed = [index for index, _ in arrangement.places if index is not None]
        content = [index for index in placed if not family.children[index].is_attribute]
        for one, other in pairwise(content):
            self.branch.link(LATER, family.nodes[one], family.nodes[other], GUESS)
