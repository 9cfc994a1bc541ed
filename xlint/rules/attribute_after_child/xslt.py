"""The order in which a module's instructions add to each element."""

from collections.abc import Iterator
from functools import cached_property
from itertools import chain
from typing import Final

from translators.characters import has_text
from translators.hosts.xslt import XsltSite
from translators.hosts.xslt.settings import attribute, condition, xslt_name
from translators.markup import Element
from translators.markup.places import ValueLocator
from translators.names import XSLT_NAMESPACE
from translators.xpath import syntax
from translators.xpath.context import Scope, Snippet
from xlint.analysis.examination import Examination
from xlint.analysis.output import (
    BRANCHES,
    Effect,
    Kind,
    Templates,
    kind_of_nodes,
    last_steps,
    own_kind,
)
from xlint.findings import Finding
from xlint.project.including import stylesheets_with
from xlint.project.stylesheet import Mode
from xlint.rules.attribute_after_child.order import Output, late_attribute

_MAY_MAKE_ATTRIBUTE: Final = (
    "attribute",
    "call-template",
    "apply-templates",
    "copy-of",
    "sequence",
)
_DEEPEST_BRANCH: Final = 100

Makers = list[Element | ValueLocator]


def stylesheet_findings(examination: Examination) -> Iterator[Finding]:
    walk = _Walk(examination)
    elements = [each for each in examination.file.document.root.walk() if each.children]
    kept = {name for each in elements if "as" in each.attributes for name in _kept_calls(each)}
    for element in elements:
        is_kept = element.local == "template" and element.attributes.get("name") in kept
        if _builds_element(element) and not is_kept:
            walk.content(element, [], 0)
    return iter(walk.findings)


def _kept_calls(holder: Element) -> list[str]:
    """The templates whose items a typed variable keeps, so they can be taken in any order."""
    children = holder.children if holder.local in ("variable", "param", "with-param") else ()
    calls = (each for each in children if xslt_name(each) == "call-template")
    return [each.attributes.get("name", "") for each in calls]


def _builds_element(element: Element) -> bool:
    if element.uri != XSLT_NAMESPACE:
        return own_kind(element) == "child"
    # Without a type, what a template makes is as good as always the content of an element.
    is_content = element.local == "template" and "as" not in element.attributes
    return is_content or element.local in ("element", "copy")


class _Walk:
    """A child is noted as its instruction, or its text. What it makes is asked only when needed."""

    def __init__(self, examination: Examination) -> None:
        self.examination = examination
        self.module = examination.file.module
        self.findings: list[Finding] = []

    def content(self, parent: Element, before: list[Makers], depth: int) -> Makers:
        """Check the content, and give what in it may have made a child.

        `before` has the same for each element around it.
        """
        made: Makers = [parent.text_locator()] * has_text(parent.text)
        for element in parent.children:
            name = xslt_name(element)
            if element not in self.module.scopes or condition(element) or depth > _DEEPEST_BRANCH:
                pass
            elif name == "message" and (attribute(element, "terminate") or "no").strip() != "no":
                return []
            elif name in BRANCHES:
                earlier = before if name in ("when", "otherwise") else [*before, made]
                made += self.content(element, earlier, depth + 1)
            else:
                if name in _MAY_MAKE_ATTRIBUTE:
                    self._check(element, [*before, made])
                if name != "attribute":
                    made.append(element)
            if has_text(element.tail):
                made.append(element.tail_locator())
        return made

    def _check(self, element: Element, earlier: list[Makers]) -> None:
        if not any(earlier) and "," not in element.attributes.get("select", ""):
            return
        for index, output in self._outputs(element, "attribute"):
            own = self._outputs(element, "child")
            children = chain(
                (each for maker in chain(*earlier) for _, each in self._outputs(maker, "child")),
                (each for position, each in own if position < index),
            )
            if finding := late_attribute(self.examination, children, output):
                self.findings.append(finding)
                return

    def _outputs(self, maker: Element | ValueLocator, kind: Kind) -> Iterator[tuple[int, Output]]:
        """Those of one kind, each with its position among the commas of the `select`."""
        if isinstance(maker, ValueLocator):
            yield from ((0, each) for each in self._text(maker))
        elif own := own_kind(maker):
            if own == kind:
                yield 0, self._output(maker, kind)
        elif maker.name == (XSLT_NAMESPACE, "call-template"):
            if effect := self._effect_of_call(maker, kind):
                yield 0, self._output(maker, kind)._replace(is_optional=not effect.is_certain)
        elif maker.local == "apply-templates" and maker in self.module.invocations:
            _, _, mode, select = self.module.invocations[maker]
            for index, item in enumerate(_items(select) if select else ()):
                if mode and mode != "#current" and self._gives(kind, mode, item):
                    yield index, self._output(maker, kind)._replace(is_optional=True)
        elif select := self._selects.get(maker):
            for index, item in enumerate(_items(select)):
                if kind in (kinds := _kinds_selected(maker, item)):
                    output = self._output(maker, kind)
                    yield index, output._replace(select=item, is_optional=len(kinds) > 1)

    def _effect_of_call(self, call: Element, kind: Kind) -> Effect | None:
        shared = {Effect(kind, True), Effect(kind, False)}
        for templates in self._templates:
            if not (shared := shared & templates.called(call)):
                return None
        return max(shared)

    def _output(self, maker: Element, kind: Kind) -> Output:
        words = [maker.local, *filter(None, map(maker.attributes.get, ("name", "select")))]
        return Output(kind, maker.place, " ".join(words), self.module.scopes[maker])

    def _text(self, text: ValueLocator) -> Iterator[Output]:
        """It has the scope of the instruction beside it."""
        element, written = text.element, text.value.strip()
        is_first = text.value is element.text and bool(element.children)
        scope = self.module.scopes.get(element.children[0] if is_first else element)
        is_loose = text.value is element.text and not element.children
        if scope is not None and not (written[0] == "{" and written[-1] == "}"):
            start = text.value.index(written)
            place = text(start, start + len(written.partition("\n")[0]))
            inner = self._opened.get(element) if is_loose else scope
            yield Output("child", place, written, inner or scope, is_optional=inner is None)

    def _gives(self, kind: Kind, mode: Mode, select: Snippet) -> bool:
        is_self = isinstance(select.tree, syntax.ContextItem)
        return any(
            all(templates.gives(kind, mode, step) for templates in self._templates)
            for step in ((None,) if is_self else last_steps(select.tree) or ())
        )

    @cached_property
    def _templates(self) -> list[Templates]:
        """What a call makes counts only if it does so in all. The quickest to ask comes first."""
        file = self.examination.file
        stylesheets = stylesheets_with(self.examination.project, file)
        return [Templates(file, each) for each in sorted(stylesheets, key=lambda s: len(s.edges))]

    @cached_property
    def _selects(self) -> dict[Element, Snippet]:
        sites = (site for site in self.module.sites if isinstance(site, XsltSite))
        return {site.element: site.snippet for site in sites if site.attribute == "select"}

    @cached_property
    def _opened(self) -> dict[Element, Scope]:
        """The scope inside each branch and loop."""
        sites = (site for site in self.module.sites if isinstance(site, XsltSite))
        return {site.element: site.opens for site in sites if site.opens}


def _items(select: Snippet) -> list[Snippet]:
    tree = select.tree
    return [*map(select.part, tree.items)] if isinstance(tree, syntax.Sequence) else [select]


def _kinds_selected(maker: Element, select: Snippet) -> set[Kind | None]:
    if maker.local == "value-of":
        return set() if select.tree == syntax.Literal("") else {"child"}
    is_copied = maker.local in ("copy-of", "sequence")
    return set(map(kind_of_nodes, last_steps(select.tree) or ())) if is_copied else set()
