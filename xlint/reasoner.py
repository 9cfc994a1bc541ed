"""The tableau, set up for XML."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from translators.hxpath.terms import Term
from xlint.tableau.search import Closed, Outcome, search
from xlint.theories.kinds import Kinds
from xlint.theories.tree import TREES, Tree

QUESTION_BUDGET = 300_000
LINT_BUDGET = 4_000


class Reasoner:
    """Asks about formulas that all begin with a jump, as those of a `Situation` do."""

    def __init__(self, *, budget: int = QUESTION_BUDGET) -> None:
        self.budget = budget
        self.logic = replace(TREES, theories=(Kinds, Tree))
        self._refuted: dict[tuple[Term, ...], tuple[int, ...] | None] = {}

    def search(self, formulas: Sequence[Term]) -> Iterator[Outcome]:
        """Open branches for as long as the caller asks, or a proof, or the reason for neither."""
        return search(formulas, self.logic, self.budget)

    def refute(self, formulas: Sequence[Term]) -> tuple[int, ...] | None:
        """The positions of formulas that are proved not to hold together, or None."""
        key = tuple(formulas)
        if key not in self._refuted:
            outcome = next(self.search(key))
            self._refuted[key] = outcome.core if isinstance(outcome, Closed) else None
        return self._refuted[key]
