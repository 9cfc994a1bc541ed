"""Whether a part can be true, or false, for as few runs of the tableau as will do.

A shortcut only ever answers that a part can. That it cannot always comes from a closed tableau.
"""

from collections.abc import Hashable
from typing import NamedTuple

from translators.hxpath.terms import Term
from translators.xpath import syntax
from translators.xpath.context import Binding, Guard, Scope
from translators.xpath.translation.library import function_name
from xlint.analysis.excerpts import Excerpt
from xlint.analysis.footprints import FILTERS
from xlint.analysis.knowledge import ANY_NODES, UNNAMED_NODES, Knowledge
from xlint.analysis.parts import (
    Part,
    Use,
    is_condition,
    path_of,
    predicates_of,
    steps_of,
    with_predicates,
)
from xlint.analysis.proofs import Prover, claim


class Question(NamedTuple):
    """A part, with only the frames that can matter to it."""

    part: Part
    excerpt: Excerpt

    @property
    def shared(self) -> Part:
        return self.part._replace(scope=self.excerpt.scope)

    def claim(self, value: bool, scope: Scope | None = None) -> Term:
        holds = claim(
            self.part._replace(scope=scope or self.excerpt.scope), is_condition(self.part)
        )
        return holds if value else holds.negation


class Inquiry:
    def __init__(self, prover: Prover, knowledge: Knowledge) -> None:
        self.prover = prover
        self.knowledge = knowledge

    def question(self, part: Part) -> Question:
        self.knowledge.move_to(part.scope)
        return Question(part, self.knowledge.excerpt(part.snippet))

    def can_be(self, question: Question, value: bool) -> bool:
        """For a path that is no condition, true means that it selects or matches something."""
        part, excerpt = question
        reading = part.use if part.use in (Use.PATTERN, Use.PREDICATE) else is_condition(part)
        key, possible = (excerpt.key, reading, value), self.prover.possible
        if key in possible:
            return True
        if self._follows(question, value):
            if excerpt.is_whole:
                possible.add(key)
            return True
        if self.prover.refutes(excerpt.scope, question.claim(value)):
            return False
        possible.add(key)
        return True

    def _follows(self, question: Question, value: bool) -> bool:
        """Whether smaller questions, which are mostly asked anyway, show that it can."""
        part = question.part
        tree = part.tree
        if isinstance(tree, syntax.And | syntax.Or | syntax.Union):
            use = Use.PATTERN if part.use is Use.PATTERN else Use.TEST
            use = Use.VALUE if use is Use.TEST and isinstance(tree, syntax.Union) else use
            operands = [part.child(operand, use) for operand in tree.operands]
            if value != isinstance(tree, syntax.And):
                return self._can_be(operands[0], value)
            return self._are_unrelated(question, operands) and all(
                self._can_be(operand, value) for operand in operands
            )
        if isinstance(tree, syntax.Call) and len(tree.arguments) == 1:
            is_negation = function_name(tree, part.snippet.static) == "not"
            return is_negation and self._can_be(part.child(tree.arguments[0], Use.TEST), not value)
        if value and part.use is not Use.PATTERN and (whole := _before_picking(tree)):
            return self._can_be(part.child(whole, Use.VALUE), value)
        return False

    def _can_be(self, part: Part, value: bool) -> bool:
        return self.can_be(self.question(part), value)

    def _are_unrelated(self, question: Question, operands: list[Part]) -> bool:
        """Whether the operands speak of different things, and nothing known ties them."""
        taken: set[Hashable] = set()
        for frame, _, said in question.excerpt.frames:
            if said and (not isinstance(frame, Binding) or frame.each):
                if isinstance(frame, Guard) or said.footprint.traits & FILTERS:
                    return False
                taken.update(said.footprint.names, said.footprint.variables)
        knowledge = self.knowledge
        knowledge.move_to(question.part.scope)
        offers = [knowledge.reach(knowledge.chains.said(part.snippet)).offers for part in operands]
        of_nodes = [topics for topics in offers if ANY_NODES in topics]
        if len(of_nodes) > 1 and any(UNNAMED_NODES in topics for topics in of_nodes):
            return False
        for topics in offers:
            if not taken.isdisjoint(topics):
                return False
            taken.update(topics)
            taken.discard(ANY_NODES)
        return True


def _before_picking(tree: syntax.Expr) -> syntax.Expr | None:
    """For a path that ends in `[1]` or `[last()]`, the nodes from which that picks one."""
    *way, last = steps_of(tree)
    match predicates_of(last):
        case (*rest, syntax.Number("1") | syntax.Call(syntax.Name(None, "last", None), ())):
            return path_of((*way, with_predicates(last, tuple(rest))))
    return None
