"""The meaning of the axes and the node tests."""

from typing import Final

from translators.errors import ParseError
from translators.hxpath.paths import SELF, sequence, step, union, where
from translators.hxpath.terms import FALSE, TRUE, Term, all_of, both, either, every, prop, some
from translators.xpath import vocabulary as xml
from translators.xpath.context import StaticContext
from translators.xpath.parser import parse
from translators.xpath.syntax import Name, NodeTest, Step
from translators.xpath.translation.values import Hop
from translators.xpath.vocabulary import CONTENT, LIBXML2, Uninterpreted, has

UP_OR_SELF: Final = union([SELF, step(xml.ANCESTOR)])
DOWN_OR_SELF: Final = union([SELF, step(xml.DESCENDANT)])

# The axes that are one edge.
RELATIONS: Final = {
    "child": xml.CHILD,
    "attribute": xml.CHILD,
    "namespace": xml.CHILD,
    "parent": xml.PARENT,
    "descendant": xml.DESCENDANT,
    "ancestor": xml.ANCESTOR,
    "following-sibling": xml.LATER,
    "preceding-sibling": xml.EARLIER,
}
REVERSE: Final = frozenset(
    ("parent", "ancestor", "ancestor-or-self", "preceding", "preceding-sibling")
)

# LIBXML2 leaves open where libxml2 departs from XPath: from an attribute it skips the owner's
# descendants, and from after the root element that element.
_FOLLOWING = sequence(
    union([where(either(CONTENT, LIBXML2.negation)), step(xml.ANCESTOR)]),
    step(xml.LATER),
    DOWN_OR_SELF,
)
_PRECEDING = sequence(UP_OR_SELF, step(xml.EARLIER), DOWN_OR_SELF)
_SKIPS_ROOT = both(LIBXML2, either(xml.COMMENT, xml.INSTRUCTION))
_NOT_AT_TOP = where(every(xml.PARENT, xml.DOCUMENT.negation))
_PRECEDING_IN_LIBXML2 = union(
    [
        sequence(where(_SKIPS_ROOT.negation), _PRECEDING),
        sequence(where(_SKIPS_ROOT), _PRECEDING, _NOT_AT_TOP),
    ]
)
_ROUTES: Final = {
    "self": SELF,
    "ancestor-or-self": UP_OR_SELF,
    "descendant-or-self": union([SELF, sequence(step(xml.DESCENDANT), where(CONTENT))]),
    "following": _FOLLOWING,
    "preceding": _PRECEDING,
}
AXES: Final = frozenset((*RELATIONS, *_ROUTES))

_PRINCIPAL: Final = {"attribute": xml.ATTRIBUTE, "namespace": xml.NAMESPACE}
_KINDS: Final = {kind.symbol: kind for kind in xml.KINDS}
_NO_LATER_ELEMENT = every(xml.LATER, xml.ELEMENT.negation)
_CONTENT_ONLY = frozenset(
    ("child", "descendant", "following", "preceding", "following-sibling", "preceding-sibling")
)


def hop(axis: str, test: Term, single: bool = False, *, may_skip_root: bool = False) -> Hop:
    """Along an axis, to the nodes at which the test holds."""
    relation = RELATIONS.get(axis)
    route = _ROUTES[axis] if relation is None else step(relation)
    if axis == "preceding" and may_skip_root:
        route = _PRECEDING_IN_LIBXML2
    if relation in (xml.LATER, xml.EARLIER):
        route, relation = sequence(where(CONTENT), route), None
    single = single or axis in ("self", "parent")
    return Hop(sequence(route, where(test)), single, relation, test)


def step_test(axis: str, test: NodeTest, static: StaticContext) -> Term:
    """What a step asks of a node before its predicates, the limits of its axis included."""
    principal = _PRINCIPAL.get(axis)
    formula = node_test(test, static, principal or xml.ELEMENT)
    if principal is not None:
        return both(formula, principal)
    if axis in _CONTENT_ONLY and test.kind not in (None, "element", "text", "comment"):
        return both(formula, CONTENT)
    return formula


def node_test(test: NodeTest, static: StaticContext, principal: Term = xml.ELEMENT) -> Term:
    if test.kind == "node" and test.name is None and test.detail is None:
        return TRUE
    if top := root_element_test(test):
        alone = every(xml.CHILD, either(xml.ELEMENT.negation, _NO_LATER_ELEMENT))
        no_text = every(xml.CHILD, xml.TEXT.negation)
        return both(xml.DOCUMENT, some(xml.CHILD, node_test(top, static)), alone, no_text)
    kind = principal if test.kind is None else _KINDS.get(test.kind)
    if kind is None or test.detail is not None:
        # What a detail asks of a node does not depend on the name beside it.
        asked = test if kind is None else test._replace(name=None)
        narrower = prop(Uninterpreted(repr((asked, static))))
        if kind is None:
            return narrower
        return both(node_test(test._replace(detail=None), static), narrower)
    if test.name is None:
        return kind
    # The name comes first: a box is then met by choosing another name, not another kind.
    return both(_name_test(test.name, static, kind), kind)


def root_element_test(test: NodeTest) -> NodeTest | None:
    """The `element(a)` of `document-node(element(a))`."""
    if test.kind != "document-node" or test.detail is None:
        return None
    try:
        step = parse(f"self::{test.detail}", "3.1")
    except ParseError:
        return None  # A dialect's own.
    return step.test if isinstance(step, Step) and step.test.kind == "element" else None


def _name_test(name: Name, static: StaticContext, kind: Term) -> Term:
    parts = [] if name.local == "*" else [local_name(name.local)]
    if name.uri is not None:
        parts.append(has(xml.URI, name.uri))
    elif name.prefix is None and name.local != "*":
        uri = static.element_namespace if kind is xml.ELEMENT else ""
        parts.append(prop(Uninterpreted("default namespace")) if uri is None else has(xml.URI, uri))
    elif name.prefix not in (None, "*"):
        uri = static.prefixes.get(name.prefix or "")
        parts.append(prop(Uninterpreted(f"{name.prefix}:")) if uri is None else has(xml.URI, uri))
    return all_of(parts)


def names_one_attribute(axis: str, test: NodeTest) -> bool:
    name = test.name
    return axis == "attribute" and name is not None and "*" not in (name.prefix, name.local)


def local_name(text: str, facet: str = xml.LOCAL) -> Term:
    """The local name, or the prefix, is this text."""
    return has(facet, text) if _could_be_name(text) else FALSE


def qualified_name(text: str) -> Term:
    """`name()` is this text."""
    prefix, colon, local = text.rpartition(":")
    if colon and not (prefix and local):
        return FALSE
    return both(local_name(local), local_name(prefix, xml.PREFIX))


def _could_be_name(text: str) -> bool:
    """Only ASCII is judged: beyond it, the editions of XML differ."""
    return text.isidentifier() or (
        not text.startswith(tuple("0123456789.-"))
        and all(letter.isalnum() or letter in "._-" or not letter.isascii() for letter in text)
    )
