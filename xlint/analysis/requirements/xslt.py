"""What XSLT's instructions and declared types require."""

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import Final, TypeVar

from translators.hosts.sites import Site
from translators.hosts.xslt import XsltSite
from translators.hosts.xslt.settings import attribute, declared_type, settings_at, xslt_name
from translators.markup import Element
from translators.names import XSLT_NAMESPACE, QName
from translators.xpath.context import Focus, Scope
from translators.xpath.syntax import NodeTest, SequenceType
from xlint.analysis.requirements.model import (
    NODES,
    ONE_ITEM,
    ONE_NODE,
    Declared,
    Host,
    Interest,
    Parameter,
    Requirement,
    atomic,
)
from xlint.project.including import stylesheets_with
from xlint.project.stylesheet import Stylesheet

Answer = TypeVar("Answer")

_OF_ATTRIBUTES: Final = {
    ("analyze-string", "select"): atomic("string"),
    ("copy", "select"): SequenceType("item()", "?"),
    ("evaluate", "context-item"): SequenceType("item()", "?"),
    ("evaluate", "namespace-context"): SequenceType(NodeTest("node")),
    ("evaluate", "xpath"): atomic("string", ""),
    ("for-each-group", "group-adjacent"): atomic("anyAtomicType", ""),
    ("map-entry", "key"): atomic("anyAtomicType", ""),
    ("merge-key", "select"): atomic("anyAtomicType"),
    ("number", "select"): ONE_NODE,
    ("sort", "select"): atomic("anyAtomicType"),
}
_OF_CONTEXT: Final = {"apply-templates": ONE_NODE, "number": ONE_NODE, "copy": ONE_ITEM}
"""The instructions that take the context item, unless an attribute gives them another."""
_SUBSTRINGS: Final = ("matching-substring", "non-matching-substring")
_VARIABLES: Final = ("variable", "param", "with-param")


class XsltHost(Host):
    def own_requirements(self, is_of_interest: Interest) -> Iterator[Requirement]:
        module = self.examination.file.module
        for site in module.sites:
            if isinstance(site, XsltSite) and site.element.uri == XSLT_NAMESPACE:
                for each in self._of_site(site):
                    if is_of_interest(each) and not self.is_excused(site):
                        yield each
        for element, scope in module.scopes.items():
            is_typed = element.local in _OF_CONTEXT or "as" in element.attributes
            if is_typed and element.uri == XSLT_NAMESPACE:
                for each in self._of_element(element, scope):
                    if is_of_interest(each) and not _is_excused(element):
                        yield each

    def _of_site(self, site: XsltSite) -> Iterator[Requirement]:
        element, snippet = site.element, site.snippet
        name, is_select = element.local, site.attribute == "select"
        if snippet.static.version == "1.0":
            if is_select and name in ("for-each", "apply-templates"):
                taker = f"in XSLT 1.0, `xsl:{name}`"
                yield Requirement(Declared(NODES), taker, site.scope, snippet, is_lifted_later=True)
        elif not self.is_strict(snippet.static):
            return
        elif is_select and name in _VARIABLES:
            for declared, taker in self._types_of(element):
                yield Requirement(declared, taker, site.scope, snippet)
        elif {"composite", "_composite"}.isdisjoint(element.attributes) and (
            wanted := _OF_ATTRIBUTES.get((name, site.attribute or ""))
        ):
            taker = f"the `{site.attribute}` of `xsl:{name}`"
            yield Requirement(Declared(wanted), taker, site.scope, snippet)

    def _of_element(self, element: Element, scope: Scope) -> Iterator[Requirement]:
        name, attributes = element.local, element.attributes
        if "select" in attributes or "_select" in attributes:
            return
        if name in _OF_CONTEXT and "value" not in attributes and not self.has_node(scope):
            wanted = Declared(_OF_CONTEXT[name])
            yield Requirement(wanted, f"`xsl:{name}`", scope, element, of_context=True)
        elif "as" in attributes and name in (*_VARIABLES, "function", "template"):
            # A parameter without a default is a required one, and what is abstract has no body.
            is_empty = not element.children and not element.text.strip()
            is_open = (is_empty and name == "param") or "visibility" in attributes
            if not is_open and self.is_strict(settings_at(element).static):
                for declared, taker in self._types_of(element)[:1]:
                    yield Requirement(declared, taker, scope, element)

    def _types_of(self, element: Element) -> list[tuple[Declared, str]]:
        """Each type that the element's value must have, with what it is the type of."""
        name = element.attributes.get("name", "").strip()
        if not name and element.local != "template":
            return []
        own = {"function": f"the result of `{name}()`", "template": "the result of this template"}
        types = [(_declared(element), own.get(element.local, f"`${name}`"))]
        call = element.parent
        if call and call.local == "call-template" and not types[0][0]:
            callee = call.attributes.get("name", "").strip()
            taker = f"the parameter `${name}` of the template `{callee}`"
            types = [(self._agreed(partial(_receiver_type, element)), taker)]
        return [(declared, taker) for declared, taker in types if declared]

    def parameters(self, function: QName, arity: int) -> tuple[Parameter, ...]:
        remember = self.examination.project.remember

        def in_stylesheet(stylesheet: Stylesheet) -> tuple[Parameter, ...] | None:
            known = remember((stylesheet, "parameters"), partial(_functions, stylesheet))
            return known.get((function, arity))

        return self._agreed(in_stylesheet) or ()

    def _agreed(self, ask: Callable[[Stylesheet], Answer | None]) -> Answer | None:
        """The answer, if every stylesheet that the module is part of gives the same."""
        first = ask(self._stylesheets[0])
        return (
            first if first and all(ask(each) == first for each in self._stylesheets[1:]) else None
        )

    @cached_property
    def _stylesheets(self) -> list[Stylesheet]:
        return stylesheets_with(self.examination.project, self.examination.file)

    def is_excused(self, site: Site) -> bool:
        return isinstance(site, XsltSite) and _is_excused(site.element)

    def lacks_context(self, focus: Focus) -> bool:
        return self._origin(focus) == "function"

    def has_node(self, scope: Scope) -> bool:
        return super().has_node(scope) and self._origin(scope.nearest_focus) not in _SUBSTRINGS

    def _origin(self, focus: Focus | None) -> str | None:
        element = self.examination.file.module.origins.get(focus) if focus else None
        return xslt_name(element)


def _is_excused(element: Element) -> bool:
    around = (element, *element.ancestors())
    is_tried = any(
        each.name in ((XSLT_NAMESPACE, "try"), (XSLT_NAMESPACE, "fallback")) for each in around
    )
    return is_tried or settings_at(element).tolerant


def _declared(element: Element) -> Declared | None:
    written = declared_type(element)
    return written and Declared(written, settings_at(element).static)


def _parameters_of(element: Element) -> list[Element]:
    return [child for child in element.children if child.name == (XSLT_NAMESPACE, "param")]


def _functions(
    stylesheet: Stylesheet,
) -> dict[tuple[QName | None, int], tuple[Parameter, ...] | None]:
    """None for a function whose parameters depend on a `use-when`."""
    found = {}
    for name, function in stylesheet.declarations("function"):
        elements = _parameters_of(function)
        is_fixed = not any(settings_at(each).conditional for each in elements)
        parameters = (
            Parameter(each.attributes.get("name", ""), _declared(each)) for each in elements
        )
        found[name, len(elements)] = tuple(parameters) if is_fixed else None
    return found


def _receiver_type(argument: Element, stylesheet: Stylesheet) -> Declared | None:
    call = argument.parent
    assert call is not None
    name = call.resolve(attribute(call, "name") or "")
    callee = stylesheet.named(name) if name else None
    if callee is None or callee.conditions or "tunnel" in argument.attributes:
        return None
    passed = argument.resolve(attribute(argument, "name") or "")
    for parameter in _parameters_of(callee.whole):
        is_plain = "tunnel" not in parameter.attributes and not settings_at(parameter).conditional
        if is_plain and parameter.resolve(attribute(parameter, "name") or "") == passed:
            return _declared(parameter)
    return None
