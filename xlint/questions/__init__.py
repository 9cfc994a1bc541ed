"""Questions about XPath expressions: `sat`, `contains`, `equiv` and `translate`."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Final, Literal

from translators.errors import InputError
from translators.hxpath.terms import Term, at
from translators.xpath import syntax
from translators.xpath import vocabulary as xml
from translators.xpath.context import Focus, Guard, Scope, Snippet
from translators.xpath.syntax import Expr
from translators.xpath.translation import Situation
from translators.xpath.translation.environment import ROOT
from xlint.findings import Witness
from xlint.questions.reading import checked_namespaces, read
from xlint.reasoner import QUESTION_BUDGET, Reasoner
from xlint.tableau.search import Closed, GaveUp, Open
from xlint.witness.finder import Found, find
from xlint.witness.replay import Replay

if TYPE_CHECKING:
    from xlint.schema import FilePath, Schema
    from xlint.tableau.proof import Tableau

    Schemas = Schema | FilePath | Sequence[Schema | FilePath] | None

Roots = str | Sequence[str] | None
Verdict = Literal["sat", "unsat", "yes", "no", "unknown"]
_SELECTED: Final = "n"
"""The nominal of a node that one expression selects and another does not."""


@dataclass(frozen=True)
class Answer:
    verdict: Verdict
    reason: str | None
    witness: Witness | None
    """With `sat` a document in which it is so, and with `no` one in which it is not."""
    _problems: tuple[_Problem, ...] = field(default=(), repr=False, compare=False)

    def as_dict(self) -> dict[str, Any]:
        witness = self.witness and self.witness.as_dict()
        return {"verdict": self.verdict, "reason": self.reason, "witness": witness}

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


def satisfiable(
    expr: str,
    *,
    namespaces: Mapping[str, str] | None = None,
    schema: Schemas = None,
    root: Roots = None,
    xpath: str | None = None,
    budget: int | None = None,
    catalogs: Iterable[FilePath] = (),
) -> Answer:
    """Whether some document, context node and variable values make the expression true.

    The budget counts steps, and 0 is no limit. Bad input raises `XlintError`.
    """
    (snippet,) = read([expr], namespaces, xpath)
    problem = _Problem(_reasoner(namespaces, schema, root, budget, catalogs))
    outcome = problem.solve([problem.situation.test(snippet)], snippet)
    if isinstance(outcome, Found):
        return Answer("sat", None, outcome.witness, (problem,))
    if isinstance(outcome, GaveUp):
        return Answer("unknown", outcome.reason, None)
    from xlint.questions.reasons import why_never

    reason = why_never(snippet, problem.focus, problem.reasoner.validity is not None)
    return Answer("unsat", reason, None, (problem,))


def contains(
    outer: str,
    inner: str,
    *,
    namespaces: Mapping[str, str] | None = None,
    schema: Schemas = None,
    root: Roots = None,
    xpath: str | None = None,
    budget: int | None = None,
    catalogs: Iterable[FilePath] = (),
) -> Answer:
    """Whether `outer` selects every node that `inner` does; for tests, whether it follows."""
    snippets = read([outer, inner], namespaces, xpath)
    reasoner = _reasoner(namespaces, schema, root, budget, catalogs)
    reasons = "the first selects every node that the second does", "the second implies the first"
    return _compare([snippets], reasoner, *reasons)


def equivalent(
    a: str,
    b: str,
    *,
    namespaces: Mapping[str, str] | None = None,
    schema: Schemas = None,
    root: Roots = None,
    xpath: str | None = None,
    budget: int | None = None,
    catalogs: Iterable[FilePath] = (),
) -> Answer:
    """Containment both ways."""
    snippets = read([a, b], namespaces, xpath)
    reasoner = _reasoner(namespaces, schema, root, budget, catalogs)
    reasons = "they select the same nodes", "each implies the other"
    return _compare([snippets, snippets[::-1]], reasoner, *reasons)


def translate(
    expr: str, *, namespaces: Mapping[str, str] | None = None, xpath: str | None = None
) -> Translation:
    """The HXPath formula that holds at a node just when the expression is true there."""
    from translators.hxpath.printer import show
    from translators.xpath.notation import XML

    (snippet,) = read([expr], namespaces, xpath)
    situation = Situation.of(Focus(Scope(), parsed=True), lint=False)
    formula = show(situation.test(snippet), XML)
    parts = [
        (symbol, snippet.part(part).written or snippet.written)
        for symbol, part in situation.ledger.approximated.items()
        if symbol in formula
    ]
    return Translation(formula, tuple(parts))


class _Problem:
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


def _compare(
    pairs: list[list[Snippet]], reasoner: Reasoner, of_nodes: str, of_tests: str
) -> Answer:
    problems, failure, reason = [], None, of_nodes
    for outer, inner in pairs:
        problems.append(problem := _Problem(reasoner))
        formulas = _escape(problem.situation, outer, inner)
        test = _selects_more(outer, inner)
        if formulas is None:
            formulas = [problem.situation.test(inner), problem.situation.test(outer).negation]
            test, reason = syntax.And((inner.tree, _call("not", outer.tree))), of_tests
        outcome = problem.solve(formulas, inner._replace(tree=test, text=inner.text + outer.text))
        if isinstance(outcome, Found):
            return Answer("no", None, outcome.witness, (problem,))
        if isinstance(outcome, GaveUp):
            failure = failure or Answer("unknown", outcome.reason, None)
    where = "every valid document" if reasoner.validity else "every document"
    return failure or Answer("yes", f"in {where}, {reason}", None, tuple(problems))


def _escape(situation: Situation, outer: Snippet, inner: Snippet) -> list[Term] | None:
    """That `inner` selects a node which `outer` does not; None unless both give nodes."""
    sides = (inner, outer)
    if not any(situation.reaches(side, _SELECTED) for side in sides) and not all(
        isinstance(side.tree, syntax.Variable | syntax.Filter) for side in sides
    ):
        return None
    selected, covered = (situation.reaches(side, _SELECTED, must=True) for side in sides)
    return [selected, covered.negation] if selected and covered else None


def _selects_more(outer: Snippet, inner: Snippet) -> Expr:
    both = syntax.Union((outer.tree, inner.tree))
    alone = outer.tree if outer.static.version == "1.0" else syntax.Union((outer.tree,) * 2)
    return syntax.Comparison(">", _call("count", both), _call("count", alone))


def _call(name: str, argument: Expr) -> Expr:
    return syntax.Call(syntax.Name(None, name), (argument,))


def _reasoner(
    namespaces: object, schema: Schemas, root: Roots, budget: object, catalogs: Iterable[FilePath]
) -> Reasoner:
    budget = QUESTION_BUDGET if budget is None else budget
    if not isinstance(budget, int) or isinstance(budget, bool) or budget < 0:
        raise InputError("the budget must be a number of steps, or 0 for no limit")
    schemas, roots = _listed(schema), _listed(root)
    if not all(isinstance(name, str) for name in roots):
        raise InputError("a root must be the name of an element")
    if not schemas:
        if roots:
            raise InputError("a root can be given only together with a schema")
        return Reasoner(budget=budget)
    from xlint.schema import Schema, load_schema

    if not all(isinstance(given, Schema | str | os.PathLike) for given in schemas):
        raise InputError("a schema must be a path, or what load_schema() returns")
    catalogs, prefixes = tuple(catalogs), checked_namespaces(namespaces)
    loaded = [s if isinstance(s, Schema) else load_schema(s, catalogs=catalogs) for s in schemas]
    expanded = [_expanded(name, prefixes) for name in roots]
    return Reasoner(budget=budget, schemas=loaded, roots=expanded)


def _listed(given: object) -> list[Any]:
    if isinstance(given, list | tuple):
        return list(given)
    return [] if given is None else [given]


def _expanded(root: str, namespaces: Mapping[str, str]) -> str:
    prefix, _, local = root.rpartition(":")
    return f"{{{namespaces[prefix]}}}{local}" if prefix in namespaces else root
