"""From an open branch to a draft: its shape, then names, values, and the text between elements."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from random import Random
from typing import Final, NamedTuple

from translators.hxpath.terms import Term
from translators.xpath import vocabulary as xml
from translators.xpath.calculation import Unportable, to_number
from translators.xpath.syntax import Name, NodeTest
from translators.xpath.vocabulary import LOCAL, PREFIX, STRING, URI, Apply, Slot
from xlint.tableau.branch import Branch, Node
from xlint.theories.values.joining import takes
from xlint.witness.document import (
    ATTRIBUTE,
    COMMENT,
    DOCUMENT,
    ELEMENT,
    TEXT,
    Draft,
    Value,
    XmlNode,
)
from xlint.witness.facets import Facets
from xlint.witness.hints import Hints
from xlint.witness.layout import Layout
from xlint.witness.replay.plan import Input, Plan, Role
from xlint.witness.solver import Cell

_TYPE_ORDER: Final = (xml.IS_STRING, xml.IS_NODES, xml.IS_NUMBER, xml.IS_TRUE, xml.IS_FALSE)
_NUMBERS: Final = frozenset(
    ("integer", "decimal", "double", "float", "int", "long", "numeric", "nonNegativeInteger")
)


class Built(NamedTuple):
    draft: Draft
    solved: bool
    """Every constraint on names and values was met."""


class _Gap(NamedTuple):
    """A place where text can go that the branch has no node for."""

    parent: XmlNode
    before: XmlNode | None
    slot: Slot


def build(branch: Branch, plan: Plan, hints: Hints, attempt: int = 0) -> Built:
    """Later attempts vary what the branch leaves open."""
    return _Builder(branch, hints, attempt).build(plan)


class _Builder:
    def __init__(self, branch: Branch, hints: Hints, attempt: int) -> None:
        self.hints, self.attempt = hints, attempt
        self.random = Random(attempt) if attempt else None
        self.layout = Layout(branch, self.random)
        self.facets = Facets(branch, hints)
        self.solver = self.facets.solver
        self.origins: dict[XmlNode, Node] = {}
        self.gaps: list[_Gap] = []

    def build(self, plan: Plan) -> Built:
        readers = {nominal: self._input(nominal, given) for nominal, given in plan.inputs.items()}
        self.origins = {placed: node for node, placed in self.layout.placed.items()}
        trees = dict.fromkeys([self.layout.document, *(node.top for node in self.origins)])
        for tree in trees:
            self._join_text(tree)
        solved = self.solver.solve(self.attempt)
        for tree in trees:
            for node in tree.walk():
                self._fill(node)
        for gap in self.gaps:
            self._fill_gap(gap)
        values = {nominal: read() for nominal, read in readers.items()}
        return Built(Draft(self.layout.document, values), solved)

    def _input(self, nominal: str, given: Input) -> Callable[[], Value]:
        """Place an input's nodes now, and say how to read its value once the strings are known."""
        node = self.layout.node(given.name if given.role is Role.RANK else nominal)
        declared = given.binding and given.binding.declared
        item = declared.item if declared else None
        if given.role is Role.RANK:
            return partial(self._number, self.facets.slot(node, nominal) if node else None)
        if given.binding and given.binding.tree and not isinstance(item, Name):
            return partial(tuple, [self.layout.place(node) if node else XmlNode(DOCUMENT)])
        if given.role is Role.CONTEXT or (
            declared and isinstance(item, NodeTest) and declared.occurrence in ("", "?")
        ):
            if node and xml.ATOMIC in node.label and given.role is Role.VARIABLE:
                return tuple
            return partial(tuple, [self.layout.place(node) if node else self.layout.root_element])
        if node and given.single and xml.ATOMIC not in node.label:
            return partial(tuple, [self.layout.place(node)])
        return self._variable(node, _type_of(node, item, declared.occurrence if declared else ""))

    def _variable(self, node: Node | None, kind: Term) -> Callable[[], Value]:
        if kind is xml.IS_NODES:
            return partial(tuple, self._items(node) if node else ())
        if kind in (xml.IS_TRUE, xml.IS_FALSE):
            return partial(tuple, [kind is xml.IS_TRUE])
        slot = self.facets.slot(node, STRING) if node else None
        if kind is xml.IS_STRING:
            return lambda: (self.solver.value(slot) if slot else "",)
        if slot:
            self.solver.require(Apply("=", (Apply("string", (Apply("number", (slot,)),)), slot)))
        return partial(self._number, slot)

    def _number(self, slot: Slot | None) -> Value:
        try:
            return (to_number(self.solver.value(slot) or "0") if slot else 0.0,)
        except Unportable:
            return (0.0,)

    def _items(self, holder: Node) -> list[XmlNode]:
        """The string of a node-set is that of its first node."""
        items = {self.layout.place(node): node for node, _ in holder.successors(xml.ITEM)}
        if (holder, STRING) in self.facets.slots:
            trees = dict.fromkeys(item.top for item in items)
            first = next((items[n] for tree in trees for n in tree.walk() if n in items), None)
            string = self.facets.slot(first, STRING) if first else ""
            self.solver.require(Apply("=", (self.facets.slot(holder, STRING), string)))
        return list(items)

    def _join_text(self, tree: XmlNode) -> None:
        """Where the string value of an element matters, it is the text below it, joined."""
        slots = self.facets.slots
        pieces: dict[XmlNode, list[Slot]] = {}
        matters: dict[XmlNode, None] = {}
        for node in tree.walk():
            if node.parent in matters or (self.origins.get(node), STRING) in slots:
                matters[node] = None
        for node in reversed(matters):
            origin = self.origins.get(node)
            if node.kind == TEXT and origin:
                pieces[node] = [self.facets.slot(origin, STRING)]
            elif node.is_container:
                pieces[node] = self._pieces(node, pieces)
                if origin and (origin, STRING) in slots:
                    whole = slots[origin, STRING]
                    self._equate(whole, pieces[node])
                    pieces[node] = [whole]

    def _equate(self, whole: Slot, pieces: list[Slot]) -> None:
        cell, joined = self.solver.cells[whole.node], "".join(map(self.solver.value, pieces))
        if cell.takes(joined) and not cell.value:
            cell.value = joined
        self.solver.require(Apply("=", (whole, Apply("concat", tuple(pieces)))))

    def _pieces(self, node: XmlNode, below: dict[XmlNode, list[Slot]]) -> list[Slot]:
        pieces: list[Slot] = []
        content = node.content
        for index, child in enumerate([*content, None]):
            if self._has_room(node, content[:index], content[index:]):
                pieces.append(self.solver.cell(Cell("", filler=True)))
                self.gaps.append(_Gap(node, child, pieces[-1]))
            pieces += below.get(child, []) if child else []
        return pieces

    def _has_room(self, parent: XmlNode, before: list[XmlNode], after: list[XmlNode]) -> bool:
        """Whether text can stand between these children. Later attempts also take a chance."""
        if parent is self.layout.document:
            return False
        around = [(parent, xml.CHILD), (parent, xml.DESCENDANT)]
        around += [(node, xml.LATER) for node in before] + [(node, xml.EARLIER) for node in after]
        safe = all(takes(xml.TEXT, self.origins[n], way) for n, way in around if n in self.origins)
        return safe or (self.attempt > 1 and self.random is not None and self.random.random() < 0.7)

    def _fill(self, node: XmlNode) -> None:
        origin = self.origins.get(node)
        if origin is None:
            node.local = self.hints.filler().local if node.kind == ELEMENT else ""
            return
        if not node.is_container:
            node.value = self.facets.value(origin, STRING)
        if node.kind not in (TEXT, COMMENT, DOCUMENT):
            node.local = self.facets.value(origin, LOCAL)
        if node.kind in (ELEMENT, ATTRIBUTE):
            node.uri, prefix = self.facets.value(origin, URI), self.facets.cell(origin, PREFIX)
            usual = self.hints.prefix(node)
            free = (origin, PREFIX) not in self.facets.constrained and prefix.takes(usual)
            node.prefix = usual if free else prefix.value
            if node.prefix and not node.uri:
                node.uri = f"urn:{node.prefix}"
            elif node.kind == ATTRIBUTE:
                node.prefix = node.prefix or usual

    def _fill_gap(self, gap: _Gap) -> None:
        if text := self.solver.value(gap.slot):
            index = gap.parent.children.index(gap.before) if gap.before else None
            gap.parent.add(XmlNode(TEXT, value=text), index)


def _type_of(node: Node | None, declared: NodeTest | Name | str | None, occurrence: str) -> Term:
    """The type that the branch gives a variable, or else the first that it leaves open."""
    label = node.label if node else {}
    if isinstance(declared, NodeTest) or (occurrence in ("?", "*") and xml.IS_NODES in label):
        return xml.IS_NODES
    if isinstance(declared, Name) and declared.local != "anyAtomicType":
        if declared.local == "boolean":
            return xml.IS_TRUE if xml.IS_TRUE in label else xml.IS_FALSE
        return xml.IS_NUMBER if declared.local in _NUMBERS else xml.IS_STRING
    if node and xml.TYPE in node.groups:
        return node.groups[xml.TYPE]
    if node and (node.edges.get(xml.ITEM) and xml.IS_NODES.negation not in label):
        return xml.IS_NODES
    return next((kind for kind in _TYPE_ORDER if kind.negation not in label), xml.IS_NUMBER)
