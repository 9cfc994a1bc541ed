"""The walk through a stylesheet: which elements are code, and which row each is held against."""

import re
from collections.abc import Hashable, Iterable, Iterator
from functools import cache
from typing import Final

from translators.characters import has_text
from translators.hosts.element_table import Row, read_attributes
from translators.hosts.xslt.elements import (
    DECLARATIONS,
    DRAFTS,
    ELEMENTS,
    INSTRUCTIONS,
    LITERAL_RESULT,
    ROOTS,
    STANDARD_ATTRIBUTES,
)
from translators.hosts.xslt.settings import (
    LATEST_VERSION,
    Settings,
    condition,
    inherit,
    outermost_settings,
)
from translators.markup import Element
from translators.names import XSLT_NAMESPACE
from xlint.analysis.examination import Examination
from xlint.findings import Finding
from xlint.project.including import is_first_version_only
from xlint.rules.invalid_instruction.constraints import constraint_problems, has_content
from xlint.rules.invalid_instruction.problems import Problem, at_attribute, at_element, tag, too_new
from xlint.rules.invalid_instruction.rows import (
    Child,
    attribute_problems,
    content_problems,
    unknown_element,
)
from xlint.rules.invalid_instruction.strays import root_problems, stray_instructions

_OWN: Final = f"{{{XSLT_NAMESPACE}}}"
_ASKS_PROCESSOR: Final = re.compile(r"system-property|element-available")
_EXPRESSIONS: Final = ("select", "test", "match")
_CODE_AT_TOP: Final = ("function", "script")
"""The local names of the extension elements that hold code at the top level."""


def stylesheet_findings(examination: Examination) -> Iterator[Finding]:
    root = examination.file.document.root
    if problems := list(root_problems(root)):
        return (problem.finding() for problem in problems)
    if root.uri != XSLT_NAMESPACE and f"{_OWN}version" not in root.attributes:
        return iter(())
    strays = stray_instructions(examination)
    problems = [*strays.values(), *code_problems([root], outermost_settings(root), strays)]
    is_late = any(problem.since for problem in problems)
    if is_late and not is_first_version_only(examination.project, examination.file):
        problems = [problem for problem in problems if not problem.since]
    return (problem.finding() for problem in problems)


def code_problems(
    outermost: Iterable[Element], around: Settings, strays: Iterable[Element] = ()
) -> Iterator[Problem]:
    """Of these elements and all inside them, apart from where they stand themselves."""
    reported = set(strays)
    sound: set[Hashable] = set()
    pending = [(element, around) for element in outermost]
    while pending:
        element, outer = pending.pop()
        settings = inherit(outer, element)
        if settings.conditional:
            continue
        if settings.version <= LATEST_VERSION and element not in reported:
            for problem in _problems(element, settings, reported, sound):
                if not problem.since or settings.highest_version == 1:
                    yield problem
        if element.children and element.local != "import-schema":
            pending += [(child, settings) for child in reversed(_code_in(element))]


def _code_in(element: Element) -> list[Element]:
    """The children that every processor compiles."""
    children = element.children
    if element.uri != XSLT_NAMESPACE:
        return children
    if element.local not in ELEMENTS and element.local not in DRAFTS:
        return []
    if element.local in ROOTS:
        return [c for c in children if c.uri == XSLT_NAMESPACE or c.local in _CODE_AT_TOP]
    tested = children if element.local == "choose" else [element]
    asks = any(_ASKS_PROCESSOR.search(each.attributes.get("test", "")) for each in tested)
    return [] if asks else children


def _row(element: Element, settings: Settings) -> Row | None:
    """None for an extension element, and for one that XSLT does not have."""
    if element.uri != XSLT_NAMESPACE:
        parent = element.parent
        at_top = parent is not None and parent.uri == XSLT_NAMESPACE and parent.local in ROOTS
        return None if at_top or element.uri in settings.extensions else LITERAL_RESULT
    if element.local == "document" and "href" in element.attributes and settings.version < 2:
        return DRAFTS["document"]
    return ELEMENTS.get(element.local) or DRAFTS.get(element.local)


def _problems(
    element: Element, settings: Settings, reported: set[Element], sound: set[Hashable]
) -> Iterator[Problem]:
    """`sound` collects the start tags and the forms of content that have no problem."""
    is_own, row = element.uri == XSLT_NAMESPACE, _row(element, settings)
    if is_own and (row is None or row.since > 1) and _has_fallback(element, settings):
        return
    if row is None:
        if is_own:
            yield unknown_element(element, "XSLT", ELEMENTS)
        return
    is_first_version = settings.highest_version == 1
    if row.since > 1 and is_first_version:
        yield too_new(at_element(element, ""), f"`{tag(element)}`", row.since)
    filled = "CONTENT" in row.exclusive and has_content(element, row)
    # Another rule reads the expressions, so tags that differ only in those are alike.
    values = [key if key in _EXPRESSIONS else (key, v) for key, v in element.attributes.items()]
    start = id(row), id(element.namespaces), filled, is_first_version, *values
    found: list[Problem] = []
    if start not in sound:
        prefixed = list(_prefixed_attributes(element))
        yield from prefixed
        standard = read_attributes(STANDARD_ATTRIBUTES)
        given = _given(element, row)
        found += attribute_problems(element, row, given, standard, filled, is_first_version)
        if not found and not prefixed:
            sound.add(start)
    yield from found
    if all(problem.since for problem in found):
        yield from constraint_problems(element, settings)
    names = []
    form: list[Hashable] = [row.content, has_text(element.text)]
    for child in element.children:
        names.append(None if child in reported else _names(child, settings))
        form += names[-1], has_text(child.tail)
    content = tuple(form)
    if content not in sound:
        found = list(content_problems(element, row, list(map(Child, element.children, names))))
        if not found:
            sound.add(content)
        yield from found


def _prefixed_attributes(element: Element) -> Iterator[Problem]:
    for key in element.attributes if element.uri == XSLT_NAMESPACE else ():
        if key.startswith(_OWN):
            message = "the attributes of XSLT's own elements have no prefix"
            yield at_attribute(element, key, message, f"write `{key.removeprefix(_OWN)}`")


def _given(element: Element, row: Row) -> dict[str, str | None]:
    """From each attribute's name to its key, or to None if its value is not to be checked."""
    is_own = element.uri == XSLT_NAMESPACE
    given: dict[str, str | None] = {}
    for key in element.attributes:
        if key.startswith(_OWN) and is_own:
            if (name := key.removeprefix(_OWN)) in row.attributes:
                given[name] = None
        elif key.startswith(_OWN):
            given[key.removeprefix(_OWN)] = key
        elif is_own and key[0] == "_":
            given[key[1:]] = None
        elif is_own and key[0] != "{":
            given.setdefault(key, key)
    return given


def _has_fallback(element: Element, settings: Settings) -> bool:
    """Whether it is written for a processor that may not know it."""
    is_new = element.local not in ELEMENTS or settings.highest_version == 1
    return is_new and any(child.name == (XSLT_NAMESPACE, "fallback") for child in element.children)


def _names(element: Element, outer: Settings) -> tuple[str, ...] | None:
    """What it can fill a slot as. None if it may be left out, or is reported as unknown."""
    settings = inherit(outer, element)
    if condition(element) is not None or settings.version > LATEST_VERSION:
        return None
    if element.uri != XSLT_NAMESPACE:
        if element.uri in settings.extensions:
            return None
        return ("BODY", "FOREIGN", "DECLARATION") if element.uri else ("BODY",)
    return _classes(element.local) if element.local in ELEMENTS else None


@cache
def _classes(name: str) -> tuple[str, ...]:
    return (name, *["BODY"] * (name in INSTRUCTIONS), *["DECLARATION"] * (name in DECLARATIONS))
