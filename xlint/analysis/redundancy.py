"""Pieces of an expression that can be left out without changing its value."""

from collections.abc import Iterator
from typing import NamedTuple

from translators.hxpath.terms import Term
from translators.xpath import syntax
from translators.xpath.context import Snippet
from translators.xpath.syntax import Expr
from translators.xpath.translation import Situation
from xlint.analysis.parts import Part, Use, path_of, predicates_of, steps_of, with_predicates
from xlint.analysis.proofs import NODE, Prover, claim


class Spare(NamedTuple):
    part: Part
    claims: tuple[Term, ...]
    """What would have to hold for the part to make a difference."""
    because: tuple[Snippet, ...]


def contained_operands(prover: Prover, operands: list[Part]) -> Iterator[Spare]:
    """The operands of a union that the others contain; of two that are the same, the later."""
    by_name: dict[str | None, dict[int, Part]] = {None: {}}
    for index, operand in enumerate(operands):
        by_name.setdefault(last_name(operand.tree), {})[index] = operand
    kept = dict(enumerate(operands))
    for index, operand in reversed(list(kept.items())):
        name = last_name(operand.tree)
        # Names cannot cover an operand without one, unless something else pins it down.
        alike = kept if name is None and not _ends_freely(operand.tree) else by_name[name]
        others = [other for i, other in (alike | by_name[None]).items() if i != index]
        if others and (spare := _contained(prover, operand, others)):
            del kept[index], by_name[name][index]
            yield spare


def last_name(tree: Expr) -> str | None:
    """The local name of every node that a path selects, if its last step says it."""
    step = steps_of(tree)[-1]
    name = step.test.name if isinstance(step, syntax.Step) else None
    return name.local if name and name.local != "*" else None


def _ends_freely(tree: Expr) -> bool:
    step = steps_of(tree)[-1]
    return (
        isinstance(step, syntax.Step)
        and step.axis in ("child", "attribute")
        and not step.predicates
    )


def _contained(prover: Prover, operand: Part, others: list[Part]) -> Spare | None:
    inside = _holds_node(operand)
    known = [(other, term.negation) for other in others if (term := _holds_node(other))]
    outside = [term for _, term in known]
    if inside is None or not prover.refutes(operand.scope, inside, *outside):
        return None
    needed = prover.needed(operand.scope, (inside,), outside)
    if not needed:
        return None
    claims = (inside, *(outside[index] for index in needed))
    return Spare(operand, claims, tuple(known[index][0].snippet for index in needed))


def _holds_node(part: Part) -> Term | None:
    situation = Situation.of(part.scope)
    if part.use is Use.PATTERN:
        return situation.matches(part.snippet, NODE)
    must = part.snippet.static.version == "1.0" or isinstance(part.tree, syntax.Variable)
    return situation.reaches(part.snippet, NODE, must=must)


def implied_conjuncts(prover: Prover, whole: Part, conjuncts: list[Expr]) -> Iterator[Spare]:
    """The conjuncts that the others imply."""
    tests = [whole.child(conjunct, Use.CONJUNCT) for conjunct in conjuncts]
    kept = {index: claim(test, as_test=True) for index, test in enumerate(tests)}
    for index in reversed(range(len(tests))):
        fails = kept[index].negation
        others = [other for other in kept if other != index]
        terms = [kept[other] for other in others]
        if prover.refutes(whole.scope, fails, *terms):
            needed = [others[position] for position in prover.needed(whole.scope, (fails,), terms)]
            claims = (fails, *(kept[other] for other in needed))
            yield Spare(tests[index], claims, tuple(tests[other].snippet for other in needed))
            del kept[index]


def implied_predicates(prover: Prover, path: Part, predicates: list[Expr]) -> Iterator[Spare]:
    """Those of the predicates without which the path selects the same."""
    for predicate in reversed(predicates):
        steps = steps_of(path.tree)
        rest = [tuple(p for p in predicates_of(step) if p is not predicate) for step in steps]
        shorter = path.reading(path_of(tuple(map(with_predicates, steps, rest))))
        with_it, without = _holds_node(path), _holds_node(shorter)
        if with_it is None or without is None:
            return
        # A later position counts other nodes once a predicate is gone, so ask both ways.
        gained, lost = (without, with_it.negation), (with_it, without.negation)
        if prover.refutes(path.scope, *gained) and prover.refutes(path.scope, *lost):
            yield Spare(path.child(predicate, Use.PREDICATE), gained, ())
            path = shorter
