"""Code that the schema rules out, and that its author wrote knowing so."""

from collections.abc import Sequence

from translators.hosts.parts import Part, Use
from translators.hosts.sites import Role, Site
from translators.hosts.xslt import XsltSite
from translators.names import XSLT_NAMESPACE
from translators.xpath import syntax
from translators.xpath.translation.switches import is_empty_set
from xlint.analysis import idioms
from xlint.analysis.idioms import negates


def is_deliberate(site: Site, part: Part, after_others: bool) -> bool:
    """`after_others`: it is the earlier branches that leave this one no case."""
    if _passes_nothing(site, part) or (
        isinstance(part.tree, syntax.Path) and is_empty_set(part.tree)
    ):
        return True
    is_check = site.role in (Role.ASSERT, Role.REPORT)
    if (part.parent or not is_check) and idioms.is_deliberate(site, part, False, ()):
        return True
    if part.use is Use.VALUE and part.tree in idioms.WHATEVER_IS_THERE:
        return True
    if negates(part.tree) and all(outer.use is not Use.PREDICATE for outer in part.outwards()):
        return True  # The other side of a guard that the schema makes always true.
    if _tests_absence(part):
        return is_check or _complains(site) or after_others or is_optional(part)
    if after_others:
        return _complains(site)
    return is_negated(part) and _limits_a_number(part)


def is_shared(part: Part) -> bool:
    """An entity inside an expression is written once for many places."""
    return part.parent is not None and idioms.is_from_entity(part.snippet)


def _passes_nothing(site: Site, part: Part) -> bool:
    """A made-up name, set apart by its capitals, can stand for no nodes as an argument too."""
    match part.tree:
        case syntax.Step("child", syntax.NodeTest(None, syntax.Name(None, name)), ()):
            is_argument = isinstance(site, XsltSite) and site.element.local == "with-param"
            return is_argument and part.parent is None and name.isupper()
    return False


def asks_for_vocabulary(part: Part) -> bool:
    """A test of the namespace is how code that serves several vocabularies tells them apart."""
    return isinstance(part.tree, syntax.Comparison) and any(
        isinstance(side, syntax.Call) and side.name.local == "namespace-uri"
        for side in part.tree.children()
    )


def is_optional(part: Part) -> bool:
    """Whether the code around the part does its work although the part is dead."""
    return is_negated(part) or any(
        outer.use is Use.DISJUNCT or (outer is not part and isinstance(outer.tree, syntax.Union))
        for outer in part.outwards()
    )


def alternatives(part: Part) -> list[syntax.Expr]:
    """The other operands of the unions, lists and `or`s that the part is in."""
    return [
        other
        for outer in part.outwards()
        if outer.parent
        and isinstance(outer.parent.tree, syntax.Union | syntax.Or | syntax.Sequence)
        for other in outer.parent.tree.children()
        if other is not outer.tree
    ]


def stands_beside(text: str, part: Part) -> bool:
    """Whether one of the part's alternatives is written so, as `@id` is in `@id | @ID`."""
    written = (part.snippet.part(other).written for other in alternatives(part))
    return any(" ".join(each.split()) == text for each in written)


def has_live_alternative(part: Part, dead: Sequence[Part]) -> bool:
    """`dead`: the parts of its site that are ruled out."""
    spans = [each.tree.span for each in dead]
    return any(
        not any(other.span[0] <= start and end <= other.span[1] for start, end in spans)
        for other in alternatives(part)
    )


def forbids(site: Site, part: Part) -> bool:
    """Whether the site is a check that objects when the part finds something."""
    negations = sum(negates(outer.tree) or _counts_none(outer.tree) for outer in part.outwards())
    if site.role is Role.PATTERN or (
        site.role in (Role.TEST, Role.BRANCH) and not _complains(site)
    ):
        return False
    objects_if = {Role.ASSERT: 1, Role.REPORT: 0, Role.TEST: 0, Role.BRANCH: 0}.get(site.role)
    return negations % 2 == objects_if


def leaves_out(part: Part) -> bool:
    """`*[not(self::a)]` does its work whether or not an `a` can be there."""
    is_self = isinstance(part.tree, syntax.Step) and part.tree.axis == "self"
    return is_self and is_negated(part)


def _counts_none(tree: syntax.Expr) -> bool:
    match tree:
        case syntax.Comparison(operator, syntax.Call(syntax.Name(_, "count")), syntax.Number(text)):
            return operator in ("<", "lt", "<=", "le") or (operator in ("=", "eq") and text == "0")
    return False


def is_negated(part: Part) -> bool:
    return any(negates(outer.tree) for outer in part.outwards() if outer is not part)


def _tests_absence(part: Part) -> bool:
    """Such a test is false where the schema requires something, not where it forbids."""
    match part.tree:
        case syntax.Comparison(operator, syntax.Call(syntax.Name(_, "count")), syntax.Number(text)):
            return operator in ("<", "lt", "<=", "le", "!=", "ne") or text == "0"
        case syntax.Comparison("!=" | "ne"):
            return True
        case syntax.Comparison(_, _, syntax.Literal("")):
            return True
        case syntax.And(operands) | syntax.Or(operands):
            return any(_tests_absence(part.reading(operand)) for operand in operands)
    return negates(part.tree)


def _limits_a_number(part: Part) -> bool:
    """`not(count(a) > 1)` and `not(a[2])` only repeat a limit of the schema."""
    tree = part.tree
    orders = isinstance(tree, syntax.Comparison) and tree.operator not in ("=", "eq")
    return orders or isinstance(tree, syntax.Number)


def _complains(site: Site) -> bool:
    """Whether the test is there to catch invalid documents."""
    if not isinstance(site, XsltSite):
        return False
    return any(child.name == (XSLT_NAMESPACE, "message") for child in site.element.children)
