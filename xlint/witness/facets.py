"""What an open branch says of names and values, as constraints for the solver."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import chain, count
from typing import Final

from translators.hxpath import terms
from translators.hxpath.terms import Term
from translators.xpath import vocabulary as xml
from translators.xpath.calculation import replace_slots
from translators.xpath.vocabulary import LOCAL, NAME, PREFIX, STRING, URI, Apply, Calculation, Slot
from xlint.tableau.branch import Branch, Node, same_data
from xlint.witness.hints import Hints
from xlint.witness.solver import Cell, Solver

is_name: Final = re.compile(r"[^\W\d][\w.\-]*").fullmatch
_FORMS: Final[dict[tuple[str, Term], Callable[[str], object]]] = {
    (STRING, xml.TEXT): bool,
    (STRING, xml.NAMESPACE): re.compile(r"\S+").fullmatch,
    (STRING, xml.COMMENT): lambda text: "--" not in text + "-" and "\r" not in text,
    (STRING, xml.INSTRUCTION): lambda text: "?>" not in text and not text[:1].isspace(),
    **{(LOCAL, kind): is_name for kind in (xml.ELEMENT, xml.ATTRIBUTE, xml.INSTRUCTION)},
    (LOCAL, xml.NAMESPACE): is_name,
}
_ANY_KIND: Final[dict[str, Callable[[str], object]]] = {
    PREFIX: lambda text: not text or is_name(text),
    URI: re.compile(r"[^\s<>{}|\\^`\"]*").fullmatch,
}


class Facets:
    def __init__(self, branch: Branch, hints: Hints) -> None:
        self.branch, self.hints = branch, hints
        self.solver = Solver()
        self.slots: dict[tuple[Node, str], Slot] = {}
        self.constrained: set[tuple[Node, str]] = set()
        """The facets that take part in a constraint."""
        for node in branch.live_nodes():
            for term in node.label:
                self._read(node, term)

    def _read(self, node: Node, term: Term) -> None:
        if term.kind == terms.DIFFERENT and term.symbol == STRING:
            self._require(node, Apply("=", (Slot(STRING), Slot(STRING, 1))), term, False)
        elif term.kind in (terms.PROP, terms.NOT_PROP) and isinstance(term.symbol, Apply):
            self._require(node, term.symbol, term, term.kind == terms.PROP)
        elif term.group == STRING or term.kind == terms.SAME:
            self.slot(node, STRING)

    def _require(self, node: Node, constraint: Apply, term: Term, outcome: bool) -> None:
        nodes = [node, *(self.branch.named(part.symbol)[0] for part in term.parts)]
        placed = replace_slots(constraint, lambda slot: self._operand(nodes[slot.node], slot.facet))
        self.solver.require(placed, outcome)

    def _operand(self, node: Node, facet: str) -> Calculation:
        if facet == NAME:
            return Apply(NAME, (self._operand(node, PREFIX), self._operand(node, LOCAL)))
        self.constrained.add((node, facet))
        return self.slot(node, facet)

    def value(self, node: Node, facet: str) -> str:
        return self.solver.value(self.slot(node, facet))

    def cell(self, node: Node, facet: str) -> Cell:
        return self.solver.cells[self.slot(node, facet).node]

    def slot(self, node: Node, facet: str) -> Slot:
        if (node, facet) not in self.slots:
            members = [node, *(node.reach(same_data(STRING)) if facet == STRING else ())]
            slot = self.solver.cell(self._new_cell(members, facet))
            self.slots.update({(member, facet): slot for member in members})
        return self.slots[node, facet]

    def _new_cell(self, members: list[Node], facet: str) -> Cell:
        cell = Cell("")
        for node in members:
            if known := node.groups.get(facet):
                return Cell(known.symbol, fixed=True)
            cell.excluded.update(term.symbol for term in node.label if term.group == facet)
            form = _FORMS.get((facet, node.groups.get(xml.KIND, xml.ELEMENT)), _ANY_KIND.get(facet))
            cell.forms += [form] if form else []
        if facet == LOCAL:
            cell.excluded.update(self._taken_names(members[0]))
        if not cell.takes(""):
            stem = "urn:" if facet == URI else ""
            fresh = chain(self.hints.unused_names(), map(str, count()))
            cell.value = next(stem + name for name in fresh if cell.takes(stem + name))
        return cell

    def _taken_names(self, node: Node) -> list[str]:
        """An attribute differs in name from the others of its element."""
        parent = node.successor(xml.PARENT)
        if parent is None or not (xml.ATTRIBUTE in node.label or xml.NAMESPACE in node.label):
            return []
        return [
            self.value(other, LOCAL)
            for other, _ in parent[0].successors(xml.CHILD)
            if other.groups.get(xml.KIND) is node.groups[xml.KIND]
            and (LOCAL in other.groups or (other, LOCAL) in self.slots)
        ]
