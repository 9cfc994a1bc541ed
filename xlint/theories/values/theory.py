"""The theory of names, strings and numbers. It clashes only on what every processor agrees on.

What is said of one string is copied to every node that has it, and checked as it arrives. What
relates several nodes is checked once the tree stands.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Sequence
from functools import lru_cache
from typing import Final

from translators.hxpath import terms
from translators.hxpath.terms import FALSE, Term, both, either, every, some
from translators.xpath import vocabulary as xml
from translators.xpath.calculation import replace_slots, slots
from translators.xpath.vocabulary import LOCAL, NAME, PREFIX, STRING, Apply, Calculation, Slot, has
from xlint.tableau.branch import Branch, Node, same_data
from xlint.tableau.theory import Theory
from xlint.theories.values.facts import Fact, analyse, conflict, length_of
from xlint.theories.values.joining import EMPTY, Size, join_text, part_texts

_SAME: Final = same_data(STRING)
_OWN: Final = Slot(STRING)
_PREFIX_NEEDS_URI: Final = either(has(PREFIX, ""), has(xml.URI, "").negation)
_NO_DASHES: Final = both(
    terms.prop(Apply("contains", (_OWN, "--"))).negation,
    terms.prop(Apply("ends-with", (_OWN, "-"))).negation,
)
_OF_TYPE: Final = {
    xml.IS_TRUE: has(STRING, "true"),
    xml.IS_FALSE: has(STRING, "false"),
    xml.IS_NUMBER: terms.prop(Apply("=", (Apply("string", (Apply("number", (_OWN,)),)), _OWN))),
}

Said = list[tuple[Node, Term]]


class Values(Theory):
    relations = (_SAME,)

    def __init__(self, branch: Branch) -> None:
        super().__init__(branch)
        # The literals about a node's string alone.
        self.strings: dict[Node, list[Term]] = {}
        # The constraints about one node alone.
        self.constraints: dict[Node, list[Term]] = {}
        self.joint: Said = []
        # The first node that was found to have each string.
        self.holders: dict[Term, Node] = {}

    def on_proposition(self, node: Node, literal: Term, because: int) -> None:
        if type(literal.symbol) is Apply:
            self._on_constraint(node, literal, because)
        elif literal.group == STRING:
            self._share(node, literal, because)
            if literal.kind == terms.PROP:
                self._meet_holder(node, literal, because)
        elif literal.group is None:
            return
        if node in self.constraints:
            self._check(node, literal)

    def on_edge(self, relation: str, source: Node, target: Node, because: int) -> None:
        for literal in self.strings.get(source, ()):
            self.branch.add(target, literal, because | source.label[literal], "value")

    def _on_constraint(self, node: Node, literal: Term, because: int) -> None:
        facets = _facets(literal)
        if literal.parts:
            self.joint.append((node, literal))
            self.branch.trail.append(self.joint.pop)
        else:
            self._note(self.constraints, node, literal)
            if facets == {STRING}:
                self._share(node, literal, because)
        if PREFIX in facets:
            self.branch.add(node, _PREFIX_NEEDS_URI, 0, "xml")

    def _note(self, table: dict[Node, list[Term]], node: Node, literal: Term) -> None:
        if node not in table:
            table[node] = []
            self.branch.trail.append(table.popitem)
        table[node].append(literal)
        self.branch.trail.append(table[node].pop)

    def _share(self, node: Node, literal: Term, because: int) -> None:
        self._note(self.strings, node, literal)
        for other, equal in node.successors(_SAME):
            self.branch.add(other, literal, because | equal, "value")

    def _meet_holder(self, node: Node, literal: Term, because: int) -> None:
        """Nodes with one constant have the same data."""
        if holder := self.holders.get(literal):
            equal = terms.same(STRING, holder.number)
            self.branch.add(node, equal, because | holder.label[literal], "value")
        else:
            self.holders[literal] = node
            self.branch.trail.append(self.holders.popitem)

    def _check(self, node: Node, new: Term) -> None:
        constraints = self.constraints[node]
        facets = frozenset().union(*map(_facets, constraints))
        if new.group in facets or new is constraints[-1]:
            literals = [*constraints, *(term for term in node.label if term.group in facets)]
            self.branch.spend(len(literals))
            self._conclude(node, {_fact(term): node.label[term] for term in literals})

    def _conclude(self, node: Node, facts: dict[Fact, int], owners: Sequence[Node] = ()) -> None:
        """A clash, or else the strings that the facts settle. A slot counts among `owners`."""
        given = tuple(facts)
        if (analysis := analyse(given)) is None:
            self.branch.add(node, FALSE, _reasons(facts, conflict(given)), "value")
            return
        for slot, value in analysis.known.items():
            if isinstance(slot, Slot) and slot.facet == STRING and isinstance(value, str):
                owner = owners[slot.node] if owners else node
                if STRING not in owner.groups:
                    core = conflict((*given, (Apply("=", (slot, value)), False)))
                    self.branch.add(owner, has(STRING, value), _reasons(facts, core), "value")

    def complete(self) -> None:
        branch, mark = self.branch, len(self.branch.trail)
        if self.joint:
            self._check_joint()
        valued = self._valued()
        for node in valued:
            if len(branch.trail) != mark:
                return
            if node.groups.get(xml.KIND) in (xml.ELEMENT, xml.DOCUMENT):
                join_text(branch, node, valued, self._size)
            elif xml.TEXT in node.label:
                part_texts(branch, node)
            elif xml.COMMENT in node.label:
                branch.add(node, _NO_DASHES, node.label[xml.COMMENT], "xml")
            elif kind := node.groups.get(xml.TYPE):
                branch.add(node, _string_of(kind, node), node.label[kind], "value")

    def _valued(self) -> dict[Node, None]:
        """The nodes whose strings matter."""
        branch = self.branch
        found = list(self.strings)
        for node in branch.nodes:
            if boxes := node.boxes.get(_SAME):
                found += [branch.named(name)[0] for box in boxes for name in sorted(box.nominals)]
            if boxes or node.edges.get(_SAME):
                found.append(node)
        for node, literal in self.joint:
            nodes = self._subjects(node, literal)
            found += [nodes[s.node][0] for s in slots(literal.symbol) if s.facet == STRING]
        return {node: None for node in found if node.alias is None}

    def _subjects(self, node: Node, literal: Term) -> list[tuple[Node, int]]:
        return [(node, 0), *(self.branch.named(part.symbol) for part in literal.parts)]

    def _check_joint(self) -> None:
        """All that is said of the nodes that constraints tie together, over one slot a string."""
        said = [(node, literal) for node, literal in self.joint if node.alias is None]
        facets: dict[Node, frozenset[str]] = {}
        for node, literal in said:
            for subject, _ in self._subjects(node, literal):
                facets[subject] = facets.get(subject, frozenset()) | _facets(literal)
        for node, used in facets.items():
            said += [(node, term) for term in self.constraints.get(node, ())]
            said += [(node, term) for term in node.label if term.group in used]
        numbers = {node: index for index, node in enumerate(facets)}
        facts = dict(self._placed(node, literal, numbers) for node, literal in said)
        self.branch.spend(4 * len(facts))
        if said:
            self._conclude(said[0][0], facts, list(numbers))

    def _placed(self, node: Node, literal: Term, numbers: dict[Node, int]) -> tuple[Fact, int]:
        subjects, because = self._subjects(node, literal), node.label[literal]

        def numbered(slot: Slot) -> Slot:
            nonlocal because
            subject, merged = subjects[slot.node]
            equals = subject.reach(_SAME) if slot.facet == STRING else {}
            first = min((n for n in (subject, *equals) if n in numbers), key=numbers.__getitem__)
            because |= merged | (0 if first is subject else equals[first])
            return Slot(slot.facet, numbers[first])

        call, holds = _fact(literal)
        placed = Apply(call.function, tuple([replace_slots(a, numbered) for a in call.arguments]))
        return (placed, holds), because

    def _size(self, node: Node) -> Size:
        literals = self.strings.get(node, [])
        if known := node.groups.get(STRING):
            literals = [known]
        analysis = analyse(tuple(map(_fact, literals)))
        if not literals or analysis is None:
            return Size(0, math.inf, Counter(), 0)
        least, most = analysis.ranges[length_of(_OWN)].limits() or (0, math.inf)
        letters, because = Counter[str](), 0
        for part in analysis.texts[_OWN].parts:
            letters |= Counter(part)
        for literal in literals:
            because |= node.label[literal]
        return Size(int(min(least, 1 << 30)), most, letters, because)


def _reasons(facts: dict[Fact, int], core: Collection[Fact] | None) -> int:
    """The reasons of the facts in a core, or without one of them all."""
    because = 0
    for fact, reasons in facts.items():
        if core is None or fact in core:
            because |= reasons
    return because


def _string_of(kind: Term, node: Node) -> Term:
    """What a variable's type says of its string. That of some nodes is the string of one."""
    if kind is not xml.IS_NODES:
        return _OF_TYPE.get(kind, terms.TRUE)
    first = some(xml.ITEM, terms.same(STRING, node.number))
    return either(both(EMPTY, every(xml.ITEM, FALSE)), first)


@lru_cache(maxsize=1 << 14)
def _fact(literal: Term) -> Fact:
    holds = literal.kind == terms.PROP
    if literal.group is not None:
        return Apply("=", (Slot(str(literal.group)), literal.symbol)), holds
    function, arguments = literal.symbol
    return Apply(function, tuple([replace_slots(a, _spelt_out) for a in arguments])), holds


def _spelt_out(slot: Slot) -> Calculation:
    if slot.facet != NAME:
        return slot
    return Apply(NAME, (Slot(PREFIX, slot.node), Slot(LOCAL, slot.node)))


@lru_cache(maxsize=1 << 14)
def _facets(literal: Term) -> frozenset[str]:
    return frozenset(slot.facet for slot in slots(_fact(literal)[0]))
