"""Names in steps: reading them, and spelling others in their place."""

import re
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from translators.hosts.parts import expanded_name, with_predicates
from translators.names import QName
from translators.places import Span
from translators.schemas.grammar import Kind
from translators.xpath import syntax
from translators.xpath.context import Snippet, StaticContext


class NameTest(NamedTuple):
    """A step that asks for one name."""

    step: syntax.Step
    kind: Kind
    name: QName
    span: Span
    written: str


def asked_name(step: syntax.Expr, snippet: Snippet) -> tuple[Kind, QName] | None:
    """The one name of an element or an attribute that a step asks for, if there is one."""
    if not isinstance(step, syntax.Step) or step.axis == "namespace":
        return None
    name = expanded_name(step, snippet.static)
    if name is None or step.test.kind not in (None, "element", "attribute"):
        return None
    return "attribute" if (step.test.kind or step.axis) == "attribute" else "element", name


def bare_step(step: syntax.Expr, snippet: Snippet) -> Snippet:
    """Without its predicates, and without the spaces and brackets that open the first one."""
    bare = with_predicates(step, ())
    if bare is not step and isinstance(bare, syntax.Step):
        start, end = bare.span
        written = snippet.text[start:end].partition("[")[0].rstrip()
        bare = replace(bare, span=(start, start + len(written)))
    return snippet.part(bare)


def name_test(step: syntax.Expr, snippet: Snippet) -> NameTest | None:
    if (asked := asked_name(step, snippet)) is None:
        return None
    assert isinstance(step, syntax.Step)
    given = step.test.name
    assert given is not None
    qualified = f"{given.prefix}:{given.local}" if given.prefix else given.local
    start, end = bare_step(step, snippet).tree.span
    if snippet.text[start:end].removeprefix("@") == qualified:  # A pattern for each name is slow.
        return NameTest(step, *asked, (end - len(qualified), end), qualified)
    # The name is the first thing in a kind test, and the last in any other step.
    pattern = rf"(?:Q\{{[^}}]*\}})?{re.escape(qualified)}(?=\s*(?:[,)].*)?$)"
    found = re.compile(pattern, re.DOTALL).search(snippet.text, start, end)
    return found and NameTest(step, *asked, found.span(), found[0])


def spelling(name: QName, kind: Kind, static: StaticContext) -> str | None:
    """The name as it can be written without declaring anything."""
    prefix, needed = qualifier(name.uri, kind, static)
    return prefix + name.local if needed is static else None


def qualifier(uri: str, kind: Kind, static: StaticContext) -> tuple[str, StaticContext]:
    """What goes before a local name in this namespace, and the context that it needs."""
    if uri == (static.element_namespace if kind == "element" else ""):
        return "", static
    if not uri:
        return "Q{}" if static.version == "3.1" else "*:", static
    for prefix, bound in static.prefixes.items():
        if bound == uri:
            return f"{prefix}:", static
    prefix = next(p for n in count() if (p := f"ns{n or ''}") not in static.prefixes)
    return f"{prefix}:", replace(static, namespaces=(*static.namespaces, (prefix, uri)))


def namespace_words(uri: str) -> str:
    return f"the namespace {uri}" if uri else "no namespace"
