"""XSLT patterns, read from right to left: a test on the matched node and on those above it."""

from translators.hxpath import paths, terms
from translators.hxpath.terms import TRUE, Term
from translators.xpath import syntax
from translators.xpath import vocabulary as xml
from translators.xpath.syntax import Expr
from translators.xpath.translation import conversions, order, steps
from translators.xpath.translation.environment import Environment
from translators.xpath.translation.values import Hop

_BACK = {
    "self": paths.SELF,
    "child": paths.step(xml.PARENT),
    "attribute": paths.step(xml.PARENT),
    "namespace": paths.step(xml.PARENT),
    "descendant": paths.step(xml.ANCESTOR),
}


def matches(pattern: Expr, env: Environment) -> Term:
    """The context item matches the pattern."""
    name = env.new_name()
    inner = env.binding(name)._replace(here=name, current=name, tree=name, current_tree=name)
    return terms.bind(name, _ends_here(pattern, None, inner))


def _ends_here(expr: Expr, start: Term | None, env: Environment) -> Term:
    """The expression selects this node from one where `start` holds, or from anywhere if None."""
    match expr:
        case syntax.Union(operands):
            return terms.any_of([_ends_here(part, start, env) for part in operands])
        case syntax.Path(parts):
            for part in parts:
                start = _ends_here(part, start, env)
            assert start is not None
            return start
        case syntax.Root() if start is None:
            return xml.DOCUMENT
        case syntax.ANY_DEPTH if start is not None:
            return terms.either(start, terms.both(xml.CONTENT, terms.some(xml.ANCESTOR, start)))
        case syntax.Step() if expr.axis in _BACK:
            formula = _step(expr, start, env)
        case syntax.Filter() | syntax.ContextItem():
            formula = _filter(expr, start, env)
        case syntax.SetOperation(operator, syntax.Step("child" | "attribute") as left, right):
            formula = None
            if isinstance(right, syntax.Step) and right.axis in ("child", "attribute"):
                one, other = (_ends_here(side, start, env) for side in (left, right))
                formula = terms.both(one, other if operator == "intersect" else other.negation)
        case _:
            formula = None
    return formula or _uninterpreted(expr, start, env)


def _uninterpreted(expr: Expr, start: Term | None, env: Environment) -> Term:
    return (env.symbol(expr) if start is None else env.fresh_symbol(expr)).truth("_matches")


def _step(expr: syntax.Step, start: Term | None, env: Environment) -> Term | None:
    # The step's own context has no nominal here, so a test that needs one is not understood.
    origin = env.moved(env.tree, order.ALONE)
    hop: Hop = conversions.nodes(expr, origin).hops[0]
    if origin.here in hop.test.nominals:
        return None
    if start is not None:
        return terms.both(hop.test, paths.diamond(_BACK[expr.axis], start))
    if expr.axis == "self" or expr.test.kind == "document-node":
        return hop.test
    below = terms.some(xml.PARENT, TRUE) if expr.axis == "descendant" else TRUE
    if expr.test.kind == "node":
        below = terms.both(below, xml.DOCUMENT.negation, xml.ATOMIC.negation)
    return terms.both(hop.test, below)


def _filter(expr: Expr, start: Term | None, env: Environment) -> Term | None:
    if not isinstance(expr, syntax.Filter):
        return start or TRUE
    any_item = isinstance(expr.base, syntax.ContextItem)
    unranked = order.unranked(lambda: env.symbol(expr), "unranked")
    inner = env.moved(env.tree, order.ALONE if any_item else unranked)
    inner = inner._replace(may_be_atomic=any_item)
    kept = terms.all_of([steps.predicate(condition, inner) for condition in expr.predicates])
    if "unranked" in kept.nominals:
        return None
    return terms.both(_ends_here(expr.base, start, env), terms.bind(inner.here, kept))
