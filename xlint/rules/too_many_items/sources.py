"""From a value to the path whose every node gives it at least one item."""

from collections.abc import Iterator
from typing import NamedTuple

from translators.hosts.parts import binding_of
from translators.hosts.xslt import XsltSite
from translators.hosts.xslt.settings import condition
from translators.markup import Element
from translators.names import XSLT_NAMESPACE
from translators.xpath import syntax
from translators.xpath.context import Scope, Snippet
from xlint.analysis.examination import Examination
from xlint.analysis.output import Templates, gives_item, last_steps
from xlint.project.including import stylesheets_with

_TEXT = syntax.Step("child", syntax.NodeTest("text"))


class Source(NamedTuple):
    path: Snippet
    scope: Scope
    only_text: bool = False
    """Only its text nodes are sure to give an item."""


def source_of(value: Snippet | Element, scope: Scope, examination: Examination) -> Source | None:
    """It follows local variables, as long as the context item stays the same."""
    while isinstance(value, Snippet):
        binding = binding_of(value, scope)
        if binding is None:
            return Source(value, scope)
        takes_one = binding.declared is not None and binding.declared.occurrence in ("", "?")
        if binding.each or binding.tree or takes_one or binding.parent is None:
            return None
        if binding.value is not None:
            value, scope = binding.value, binding.parent
        elif examination.file.host == "xslt" and binding.declared is not None:
            value = examination.file.module.origins[binding]
            if value.local != "variable":
                return None
        else:
            return None
    return next(_in_content(value, examination), None)


def _in_content(holder: Element, examination: Examination) -> Iterator[Source]:
    module = examination.file.module
    for element in holder.children:
        if element.uri != XSLT_NAMESPACE or condition(element):
            continue
        if element.local == "apply-templates":
            yield from _applied(element, examination)
        elif element.local in ("sequence", "copy-of") or (
            element.local == "for-each" and any(map(gives_item, element.children))
        ):
            for site in module.sites:
                if (
                    isinstance(site, XsltSite)
                    and site.element is element
                    and site.attribute == "select"
                ):
                    yield Source(site.snippet, site.scope)


def _applied(element: Element, examination: Examination) -> Iterator[Source]:
    _, scope, mode, select = examination.file.module.invocations[element]
    steps = select and last_steps(select.tree)
    if select is None or mode is None or mode == "#current" or not steps or steps[1:]:
        return
    only_text = steps[0].test.kind in ("node", "text")
    stylesheets = stylesheets_with(examination.project, examination.file)
    templates = (Templates(examination.file, stylesheet) for stylesheet in stylesheets)
    if all(each.always_give_item(mode, _TEXT if only_text else steps[0]) for each in templates):
        yield Source(select, scope, only_text)
