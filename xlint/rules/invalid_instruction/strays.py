"""Elements that were meant as instructions, and are outside the namespace of XSLT.

An element of the output may share a name with an instruction, so the name alone is not enough.
"""

import re
from collections.abc import Iterator
from typing import Final

from translators.characters import has_text
from translators.hosts.xslt.elements import (
    DECLARATIONS,
    ELEMENTS,
    INSTRUCTIONS,
    ROOTS,
    SIMPLE_CONTENT,
)
from translators.hosts.xslt.settings import settings_at
from translators.markup import Element
from translators.names import XSLT_NAMESPACE
from xlint.analysis.examination import Examination
from xlint.project.including import stylesheets_with
from xlint.rules.invalid_instruction.problems import Problem, at_element, near_name, renaming, tag

_OTHER_LANGUAGES: Final = (
    "http://purl.oclc.org/dsdl/",
    "http://www.ascc.net/xml/schematron",
    "http://www.w3.org/ns/xproc",
    "http://www.w3.org/2000/svg",
    "http://www.w3.org/TR/WD-xsl",
    "http://www.jenitennison.com/xslt/xspec",
    "http://java.sun.com/",
    "http://xmlns.jcp.org/",
    "http://stx.sourceforge.net/",
    "http://ant.apache.org/",
)
"""How the namespaces start of languages that have elements very like those of XSLT."""
_OWN_WORDS: Final = ("apply-templates", "apply-imports", "call-template", "next-match")
"""The instructions without a required expression whose names no vocabulary shares."""
_PREFIXED_NAME: Final = re.compile(r"([\w.-]+):([\w.-]+)")
_VOCABULARY: Final = 4
"""So many different instructions in another namespace are a language that the code writes."""


def root_problems(root: Element) -> Iterator[Problem]:
    """Why a file that was meant as a stylesheet is none."""
    if root.uri == XSLT_NAMESPACE:
        if root.local not in ROOTS:
            near = near_name(root.local, ROOTS)
            fix = renaming(root, tag(root).removesuffix(root.local) + near) if near else None
            yield at_element(root, f"`{tag(root)}` cannot be the root of a stylesheet", fix=fix)
    elif f"{{{XSLT_NAMESPACE}}}version" in root.attributes:
        return
    elif root.local in ROOTS and any(child.local == "template" for child in root.children):
        if not root.uri.startswith(_OTHER_LANGUAGES):
            message = f"`{tag(root)}` is not in the namespace of XSLT, so this is no stylesheet"
            yield at_element(root, message, f"the namespace is `{XSLT_NAMESPACE}`")
    else:
        own = {each.local for each in root.walk() if each.uri == XSLT_NAMESPACE}
        if own and own.isdisjoint((*ROOTS, "template")):
            message = f"as the root of a stylesheet, `{tag(root)}` needs `xsl:version`"
            yield at_element(root, message)


def stray_instructions(examination: Examination) -> dict[Element, Problem]:
    root = examination.file.document.root
    found = [
        element
        for element in root.walk()
        if element.uri != XSLT_NAMESPACE and element.local in ELEMENTS and _is_meant(element)
    ]
    if not found:
        return {}
    deliberate = _aliased_namespaces(examination) | _vocabularies(root)
    return {element: _problem(element) for element in found if element.uri not in deliberate}


def _vocabularies(root: Element) -> set[str]:
    """The namespaces of languages like XSLT that the code writes, or has templates for."""
    names: dict[str, set[str]] = {}
    matched: set[str] = set()
    for element in root.walk():
        if element.local in INSTRUCTIONS:
            names.setdefault(element.uri, set()).add(element.local)
        for prefix, local in _PREFIXED_NAME.findall(element.attributes.get("match", "")):
            if local in INSTRUCTIONS and "-" in local and prefix in element.namespaces:
                matched.add(element.namespaces[prefix])
    written = (uri for uri in names if len(names[uri]) >= _VOCABULARY or "alias" in uri.lower())
    return {*matched, *filter(None, written)}


def _is_meant(element: Element) -> bool:
    parent, row = element.parent, ELEMENTS[element.local]
    if parent is None or element.uri.startswith(_OTHER_LANGUAGES) or not _is_code(element):
        return False
    given = element.attributes
    if (
        not given.keys() <= row.attributes.keys()
        or not row.required_attributes.keys() <= given.keys()
    ):
        return False
    is_own = parent.uri == XSLT_NAMESPACE
    if is_own and parent.local in ROOTS:
        holds_code = any(each.uri == XSLT_NAMESPACE for each in element.walk())
        is_declaration = element.local in DECLARATIONS
        return is_declaration and (not element.uri or (element.local == "template" and holds_code))
    if is_own and not _has_body(parent):
        return any(element.local in slot.names for slot in ELEMENTS[parent.local].slots)
    if element.local == "text":
        return _is_meant_as_text(element, parent)
    if element.local == "choose":
        return any(child.name == (XSLT_NAMESPACE, "when") for child in element.children) or (
            not element.uri and any(c.local == "when" and _is_meant(c) for c in element.children)
        )
    if any("{" in value for value in given.values()) or element.local in ("template", "key"):
        return False
    return element.local in _OWN_WORDS or "select" in given or "test" in given


def _has_body(instruction: Element) -> bool:
    return instruction.local not in ELEMENTS or "BODY" in ELEMENTS[instruction.local].content


def _is_meant_as_text(element: Element, parent: Element) -> bool:
    text = element.text
    if element.children or not text:
        return False
    if element.attributes or (parent.uri == XSLT_NAMESPACE and parent.local in SIMPLE_CONTENT):
        return True
    # Only `xsl:text` is written to keep a space, or beside other text.
    keeps_space = not has_text(text) or (text != text.strip(" ") and "\n" not in text)
    return keeps_space or any(each.name == (XSLT_NAMESPACE, "text") for each in parent.children)


def _is_code(element: Element) -> bool:
    """Whether it is not an extension element, nor part of one or of the stylesheet's own data."""
    settings = settings_at(element)
    lineage = [*reversed([*element.ancestors()]), element]
    is_data = len(lineage) > 2 and lineage[0].local in ROOTS and lineage[1].uri != XSLT_NAMESPACE
    return not is_data and not settings.conditional and element.uri not in settings.extensions


def _aliased_namespaces(examination: Examination) -> set[str]:
    return {
        alias.namespaces.get(prefix.replace("#default", ""), "")
        for stylesheet in stylesheets_with(examination.project, examination.file)
        for _, alias in stylesheet.declarations("namespace-alias")
        if (prefix := alias.attributes.get("stylesheet-prefix", "").strip())
    }


def _problem(element: Element) -> Problem:
    parent = element.parent
    at_top = parent is not None and parent.parent is None and parent.uri == XSLT_NAMESPACE
    effect = "it declares nothing" if at_top else "it is not run"
    if parent and (parent.uri != XSLT_NAMESPACE or _has_body(parent)):
        effect = "it is copied to the output and not run"
    message = f"`{tag(element)}` is not in the namespace of XSLT, so {effect}"
    prefix = next((p for p, uri in element.namespaces.items() if uri == XSLT_NAMESPACE), None)
    name = f"{prefix}:{element.local}" if prefix else element.local
    return at_element(element, message, fix=None if prefix is None else renaming(element, name))
