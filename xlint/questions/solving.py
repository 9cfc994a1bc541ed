"""`xlint solve`: satisfiability and validity of HXPath formulas."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Final, Literal

from translators.errors import InputError
from translators.hxpath.axioms import read_axiom
from translators.hxpath.meaning import one_sided, term_of
from translators.hxpath.parser import parse_formula
from translators.hxpath.syntax import Formula
from translators.hxpath.terms import Term
from xlint.api_arguments import steps, string, strings
from xlint.questions import Verdict
from xlint.tableau import frames, semantics
from xlint.tableau.axioms import with_axioms
from xlint.tableau.branch import Branch
from xlint.tableau.model import Model, extract, unravelled_size
from xlint.tableau.options import Options
from xlint.tableau.search import Closed, GaveUp, search
from xlint.tableau.theory import Logic

if TYPE_CHECKING:
    from xlint.tableau.proof import Tableau

FRAMES: Final = ("graph", "forest", "tree")
SOLVE_BUDGET: Final = 2_000_000
_LARGEST_MODEL: Final = 1_000_000


@dataclass(frozen=True)
class Solution:
    verdict: Verdict
    reason: str | None
    model: Model | None
    """With `sat` a model, and with `no` a counter-model, unless none was asked for."""
    _problem: Problem = field(repr=False, compare=False)

    def as_dict(self) -> dict[str, Any]:
        model = None if self.model is None else self.model.as_dict()
        return {"verdict": self.verdict, "reason": self.reason, "model": model}

    def proof(self) -> str | None:
        """The closed tableau or an open branch, as text; None if the budget does not allow it."""
        tableau = self._tableau()
        return None if tableau is None else tableau.text()

    def dot(self) -> str | None:
        """The model, or without one the tableau, for Graphviz; None if there is neither."""
        from xlint.tableau.pictures import draw_model, draw_tableau

        if self.model is not None:
            return draw_model(self.model)
        tableau = self._tableau()
        return None if tableau is None else draw_tableau(tableau)

    def _tableau(self) -> Tableau | None:
        from xlint.tableau.proof import record

        if self.verdict == "unknown":
            return None
        term = term_of(self._problem.formula, verbatim=not self._problem.is_large)
        tableau = record([term], self._problem.logic(term), self._problem.budget)
        return None if isinstance(tableau, GaveUp) else tableau


def solve(
    formula: str,
    *,
    frame: str = "graph",
    axioms: Iterable[str] = (),
    valid: bool = False,
    model: bool = True,
    budget: int | None = None,
) -> Solution:
    """Whether the formula holds somewhere, or with `valid` everywhere, in a model of the frame.

    Each axiom is a name such as `transitive:a`, or a pure formula. The budget counts steps, and 0
    is no limit. Bad input raises `XlintError`.
    """
    if frame not in FRAMES:
        raise InputError(f"unknown frame '{frame}'; the known ones are {', '.join(FRAMES)}")
    parsed = parse_formula(string(formula, "a formula"))
    problem = Problem(
        parsed.negated() if valid else parsed,
        frame,
        [read_axiom(axiom) for axiom in strings(axioms, "an axiom")],
        steps(budget, SOLVE_BUDGET),
    )
    answer = problem.decide(Options(models=model))
    if isinstance(answer, GaveUp):
        return Solution("unknown", answer.reason, None, problem)
    if isinstance(answer, Closed):
        models = {"graph": "model", "forest": "forest", "tree": "tree"}[frame]
        models += " that obeys the axioms" if problem.axioms else ""
        reason = (
            f"every branch closes: the formula is {'false' if valid else 'true'} in no {models}"
        )
        return Solution("yes" if valid else "unsat", reason, None, problem)
    return Solution("no" if valid else "sat", None, answer if model else None, problem)


@dataclass(frozen=True)
class Problem:
    """A formula to satisfy. Frames and models go by the names in its text, not in its term."""

    formula: Formula
    frame: str
    axioms: list[Formula]
    budget: int

    def decide(self, options: Options) -> Model | Closed | GaveUp | None:
        """A model that has been checked, or None if there is one but it was not kept."""
        fixed = one_sided(self.formula) if self.is_large else {}
        term = term_of(self.formula, fixed)
        outcomes = search([term], self.logic(term), self.budget, options)
        while not isinstance(outcome := next(outcomes), Closed | GaveUp):
            if outcome.branch.postponed and not (options.models or self.axioms):
                return None
            if self.frame != "graph" and unravelled_size(outcome.branch) > _LARGEST_MODEL:
                return GaveUp("the model is too large to check; --no-model gives the verdict alone")
            if self._confirms(model := self._model(outcome.branch, fixed)):
                return model
        return outcome

    def logic(self, term: Term) -> Logic:
        logic = frames.GRAPHS
        if self.frame != "graph":
            logic = frames.forests([*self._tree_relations, *self._listed("relations")])
        if self.frame == "tree":
            logic = frames.trees(logic, self._tree_relations, term, axioms=bool(self.axioms))
        return with_axioms(logic, self.axioms)

    @property
    def is_large(self) -> bool:
        """Whether speed counts for more than models and proofs that stay close to the text."""
        return len(self.formula.phrases) >= 200

    @property
    def _tree_relations(self) -> list[str]:
        return self.formula.relations or ["a"]

    def _listed(self, kind: Literal["relations", "nominals", "criteria"]) -> list[str]:
        texts = (self.formula, *self.axioms)
        return sorted({name for text in texts for name in getattr(text, kind)})

    def _model(self, branch: Branch, fixed: dict[str, bool]) -> Model:
        """The branch's model, with a value for each name that the branch had no need of."""
        found = extract(branch, unravel=self.frame != "graph")
        nodes = tuple(range(found.nodes))
        relations = sorted({*self._listed("relations"), *found.edges})
        return found._replace(
            edges={name: found.edges.get(name, ()) for name in relations},
            props={
                name: nodes if fixed.get(name) else found.props.get(name, ())
                for name in sorted(self.formula.propositions)
            },
            nominals={name: found.nominals.get(name, 0) for name in self._listed("nominals")},
            data={name: found.data.get(name, nodes) for name in self._listed("criteria")},
        )

    def _confirms(self, model: Model) -> bool:
        if self.frame == "forest" and not semantics.is_forest(model):
            return False
        if self.frame == "tree" and not semantics.is_tree(model, self._tree_relations):
            return False
        return semantics.satisfies(model, self.formula) and all(
            semantics.obeys(model, axiom) for axiom in self.axioms
        )
