"""The names in declared types, such as `as="element(seat)"`, each as a step that asks for it."""

import re
from collections.abc import Iterator
from typing import Final

from translators.errors import ParseError
from translators.hosts.sites import Unit
from translators.hosts.xquery.unit import QueryUnit
from translators.hosts.xslt.module import Module
from translators.lalr.scanner import NCNAME
from translators.names import XSLT_NAMESPACE
from translators.places import Span
from translators.xpath.context import Locator, Snippet, StaticContext
from translators.xpath.parser import parse

_TEST: Final = rf"(?:element|attribute)\s*\(\s*{NCNAME}:{NCNAME}\s*\)"
"""Only with a prefix: where no nodes are seen to arrive, a bare name can be anyone's."""
_IN_ATTRIBUTE: Final = re.compile(rf"(?<![\w-]){_TEST}")
_IN_QUERY: Final = re.compile(rf"""(?:\$[\w.:-]+\s|\))\s*as\s+({_TEST})|"[^"\n]*"|'[^'\n]*'""")


def named_types(unit: Unit) -> Iterator[Snippet]:
    if isinstance(unit, Module):
        for element in unit.scopes if unit.version >= 2 else ():
            text = element.attributes.get("as", "") if element.uri == XSLT_NAMESPACE else ""
            for found in _IN_ATTRIBUTE.finditer(text):
                static = StaticContext("3.1", element.prefixes)
                yield from _as_step(text, found.span(), static, element.locator("as"))
    elif isinstance(unit, QueryUnit) and unit.query and len(unit.query.modules) == 1:
        [(_, static)], code = unit.query.modules, unit.query.code
        for found in _IN_QUERY.finditer(code):
            if found[1]:
                yield from _as_step(code, found.span(1), static, unit.query.source.place)


def _as_step(text: str, span: Span, static: StaticContext, locate: Locator) -> Iterator[Snippet]:
    written, offset = text[slice(*span)], span[0]
    try:
        tree = parse(written, "3.1")
    except ParseError:
        return
    yield Snippet(tree, static, written, lambda start, end: locate(offset + start, offset + end))
