"""What a question gives back, and the search that it keeps for its proof and picture."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from translators.hxpath.terms import Term, at
from translators.xpath import vocabulary as xml
from translators.xpath.context import Focus, Guard, Scope, Snippet
from translators.xpath.translation import Situation
from translators.xpath.translation.environment import ROOT
from xlint.findings import Witness
from xlint.prover.reasoner import Reasoner
from xlint.questions import Verdict
from xlint.tableau.search import Closed, GaveUp, Open
from xlint.witness.finder import Found, find
from xlint.witness.replay import Replay

if TYPE_CHECKING:
    from xlint.tableau.proof import Tableau

Comparison = Literal["nodes", "tests", "values"]


@dataclass(frozen=True)
class Answer:
    verdict: Verdict
    reason: str | None
    witness: Witness | None
    """With `sat` a document in which it is so, and with `no` one in which it is not."""
    _problems: tuple[Problem, ...] = field(default=(), repr=False, compare=False)
    comparison: Comparison | None = None
    """How `contains` or `equivalent` compared the two expressions."""

    def as_dict(self) -> dict[str, Any]:
        witness = self.witness and self.witness.as_dict()
        answer = {"verdict": self.verdict, "reason": self.reason, "witness": witness}
        return answer | {"comparison": self.comparison} if self.comparison else answer

    def proof(self) -> str | None:
        """The closed tableau or an open branch, as text; None if the budget does not allow it."""
        return "\n\n".join(tableau.text() for tableau in self._tableaux()) or None

    def dot(self) -> str | None:
        """The model, or without one the tableau, for Graphviz; None if there is neither."""
        from translators.xpath.notation import XML
        from xlint.tableau.model import extract
        from xlint.tableau.pictures import draw_model, draw_tableau

        for problem in self._problems if self.witness else ():
            if isinstance(outcome := next(problem.reasoner.search(problem.formulas)), Open):
                model = extract(outcome.branch, notation=XML)
                upward, level = (xml.PARENT, xml.ANCESTOR), (xml.LATER, xml.EARLIER)
                return draw_model(model, rooted=False, upward=upward, level=level)
        return "\n".join(map(draw_tableau, self._tableaux())) or None

    def _tableaux(self) -> list[Tableau]:
        from translators.xpath.notation import XML
        from xlint.tableau.proof import record

        records = [
            record(problem.formulas, problem.reasoner.logic, problem.reasoner.budget, XML)
            for problem in self._problems
        ]
        tableaux = [tableau for tableau in records if not isinstance(tableau, GaveUp)]
        return tableaux if len(tableaux) == len(records) else []


@dataclass(frozen=True)
class Translation:
    formula: str
    approximated: tuple[tuple[str, str], ...]
    """Each symbol that the formula leaves uninterpreted, with the code that it stands for."""

    def as_dict(self) -> dict[str, Any]:
        parts = [{"symbol": symbol, "expression": code} for symbol, code in self.approximated]
        return {"formula": self.formula, "approximated": parts}


class Problem:
    """A search for a parsed document, and a node in it at which some formulas hold."""

    def __init__(self, reasoner: Reasoner) -> None:
        self.reasoner = reasoner
        self.focus = Focus(Scope(), parsed=True)
        self.situation = Situation.of(self.focus, lint=False)
        self.formulas = [fact.term for fact in self.situation.facts]
        if reasoner.validity is not None:
            from xlint.theories.schema import VALID

            self.formulas.append(at(ROOT, VALID))

    def solve(self, formulas: list[Term], test: Snippet) -> Found | Closed | GaveUp:
        self.formulas += formulas
        return find(self.formulas, Replay(Guard(self.focus, test=test)), self.reasoner)
