"""A branch that writes down its steps. A search that is not asked for a proof never meets it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, NamedTuple

from translators.hxpath import terms
from translators.hxpath.terms import Term
from xlint.tableau.branch import Branch, Node, same_data
from xlint.tableau.theory import Logic


class Step(NamedTuple):
    """A formula at a node. Other steps go by their position in the record.

    A `case` is one side of a split. If a `clash` ends it, its `opposite` comes next.
    """

    role: Literal["fact", "case", "clash", "opposite"]
    node: int
    term: Term
    rule: str
    premises: tuple[int, ...]
    case: int | None = None
    """The case that this clash ends, or of which this is the opposite."""


class Traced(int):
    """Reasons that also know the steps they were taken from, however the rules unite them."""

    steps: frozenset[int]

    def __new__(cls, reasons: int, steps: Iterable[int]) -> Traced:
        traced = super().__new__(cls, reasons)
        traced.steps = frozenset(steps)
        return traced

    def __or__(self, other: int) -> Traced:
        return Traced(int(self) | int(other), self.steps.union(_steps_of(other)))

    __ror__ = __or__


def _steps_of(because: int) -> tuple[int, ...]:
    return tuple(sorted(because.steps)) if isinstance(because, Traced) else ()


class RecordingBranch(Branch):
    def __init__(self, logic: Logic, age_limit: int) -> None:
        self.record: list[Step] = []
        # The steps that are on the branch now, and the case that each choice's bit stands for.
        self.standing: list[int] = []
        self._cases: dict[int, int] = {}
        # The nodes that the given formulas name.
        self.node_names: dict[int, str] = {}
        super().__init__(logic, age_limit)

    def add(self, node: Node, term: Term, because: int, rule: str) -> None:
        node, merged = self.named(node.number)
        if not self.record:
            self.node_names = {named.number: str(name) for name, named in self.names.items()}
        if term not in node.label:
            because |= merged
            if rule != "lemma":
                because = self._note(
                    Step("fact", node.number, term, rule, _steps_of(because)), because
                )
            super().add(node, term, because, rule)

    def link(
        self, relation: str, source: Node, target: Node, because: int, rule: str = "edge"
    ) -> None:
        source, source_merged = self.named(source.number)
        target, target_merged = self.named(target.number)
        if target in source.edges.get(relation, ()):
            return
        because |= source_merged | target_merged
        if relation == same_data(relation[1:]):
            term = terms.same(relation[1:], target.number)
        else:
            term = terms.some(relation, target.name)
        premises = _steps_of(because)
        stated = rule == "edge" and len(premises) == 1 and self.record[premises[0]].term
        if not stated or (stated.kind, stated.symbol) != (term.kind, term.symbol):
            because = self._note(Step("fact", source.number, term, rule, premises), because)
        super().link(relation, source, target, because, rule)

    def assume(self, node: Node, disjunction: Term, disjunct: Term, bit: int) -> None:
        self._cases[bit] = len(self.record)
        step = Step("case", node.number, disjunct, "¬∧", _steps_of(node.label[disjunction]))
        super().add(node, disjunct, self._note(step, bit), "¬∧")

    def discharge(self, because: int, bit: int) -> int:
        position = self._cases[bit]
        case = self.record[position]
        self.record.append(Step("clash", 0, terms.FALSE, "", _steps_of(because), position))
        self.record.append(case._replace(role="opposite", term=case.term.negation, case=position))
        return Traced(super().discharge(because, bit), [len(self.record) - 1])

    def close(self, because: int) -> None:
        self.record.append(Step("clash", 0, terms.FALSE, "", _steps_of(because)))

    def _note(self, step: Step, because: int) -> Traced:
        self.standing.append(len(self.record))
        self.trail.append(self.standing.pop)
        self.record.append(step)
        return Traced(because, self.standing[-1:])
