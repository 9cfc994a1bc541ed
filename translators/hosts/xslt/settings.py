"""What an element inherits from the standard attributes and namespaces around it."""

import re
from functools import lru_cache, reduce
from typing import Final, NamedTuple

from translators.errors import ParseError
from translators.markup import Element
from translators.names import XML_NAMESPACE, XSLT_NAMESPACE, QName
from translators.xpath.context import CODE_POINTS, StaticContext, Version
from translators.xpath.parser import parse
from translators.xpath.syntax import SequenceType, TypeOperation

LATEST_VERSION: Final = 3.0
UNNAMED: Final = "#unnamed"
YES_OR_NO: Final = {"true": "yes", "1": "yes", "false": "no", "0": "no"}
"""The other ways to write a boolean, from XSLT 3.0 on."""

_SPACE: Final = f"{{{XML_NAMESPACE}}}space"
_BASE: Final = f"{{{XML_NAMESPACE}}}base"
_STANDARD: Final = (
    "default-collation",
    "default-mode",
    "expand-text",
    "extension-element-prefixes",
    "use-when",
    "version",
    "xpath-default-namespace",
)
# A shadow attribute comes last, since it overrides the plain one.
_ON_XSLT: Final = {shadow + name: name for shadow in ("", "_") for name in _STANDARD}
_ON_OTHERS: Final = {f"{{{XSLT_NAMESPACE}}}{name}": name for name in _STANDARD}
_INHERITED: Final = frozenset((*_ON_XSLT, *_ON_OTHERS, _SPACE, _BASE))
_ALWAYS: Final = re.compile(r"\s*true\s*\(\s*\)\s*")
_NEVER: Final = re.compile(r"\s*(?:false\s*\(\s*\)|0)\s*")
_ASKS_PROCESSOR: Final = re.compile(r"system-property|-available")


class Settings(NamedTuple):
    """None stands for a value that a shadow attribute computes."""

    static: StaticContext = StaticContext()
    version: float = 1.0
    highest_version: float = 1.0
    """Of this element and those around it: the processor is at least of that version."""
    element_namespace: str | None = ""
    collation: str = CODE_POINTS
    typed: bool = False
    """The module imports a schema."""
    default_mode: QName | str | None = UNNAMED
    expands_text: bool = False
    keeps_space: bool = False
    extensions: frozenset[str] = frozenset()
    """The namespaces of extension instructions."""
    base: str = ""
    """The `xml:base` attributes around the element."""
    conditional: bool = False
    tolerant: bool = False
    """The code may be meant for a processor whose syntax is not known."""


def attribute(element: Element, name: str) -> str | None:
    """The value of an XSLT element's attribute. None if it is missing or computed."""
    shadow = element.attributes.get("_" + name)
    if shadow is None:
        return element.attributes.get(name)
    return None if "{" in shadow else shadow


def is_set(element: Element, name: str) -> bool:
    """Whether a boolean attribute is known to say yes."""
    return (attribute(element, name) or "").strip() in ("yes", "true", "1")


def xslt_name(element: Element | None) -> str | None:
    """The local name, if the element is XSLT's."""
    return element.local if element is not None and element.uri == XSLT_NAMESPACE else None


def is_computed(element: Element, name: str) -> bool:
    return "{" in element.attributes.get("_" + name, "")


def condition(element: Element) -> str | None:
    """The element's own `use-when`, unless it always holds."""
    attributes = element.attributes
    if element.uri == XSLT_NAMESPACE:
        text = attributes.get("_use-when") or attributes.get("use-when")
    else:
        text = attributes.get(f"{{{XSLT_NAMESPACE}}}use-when")
    return None if text is None or _ALWAYS.fullmatch(text) else text


def is_dropped(element: Element) -> bool:
    text = condition(element)
    return text is not None and _NEVER.fullmatch(text) is not None


def mode_name(element: Element, token: str, default: QName | str | None) -> QName | str | None:
    if token == "#default":
        return default
    return token if token.startswith("#") else element.resolve(token)


def declared_type(element: Element) -> SequenceType | None:
    """What its `as` says. None if that is missing, computed or no type."""
    if (text := attribute(element, "as")) is None:
        return None
    try:
        tree = parse(f". instance of {text}", "3.1")
    except ParseError:
        return None
    return tree.type if isinstance(tree, TypeOperation) and tree.operator == "instance" else None


def outermost_settings(root: Element) -> Settings:
    """Those that the root of a module inherits."""
    return Settings(typed="import-schema" in map(xslt_name, root.children))


@lru_cache(maxsize=1 << 3)
def _root_settings(root: Element) -> Settings:
    return inherit(outermost_settings(root), root)


def settings_at(element: Element) -> Settings:
    """The settings of any element, for code that does not walk down to it."""
    *inner, root = element, *element.ancestors()
    return reduce(inherit, reversed(inner), _root_settings(root))


def inherit(outer: Settings, element: Element) -> Settings:
    """The settings of an element, from those of its parent."""
    parent = element.parent
    same_namespaces = parent is not None and parent.namespaces is element.namespaces
    if same_namespaces and _INHERITED.isdisjoint(element.attributes):
        return outer
    settings = outer
    for key, name in (_ON_XSLT if element.uri == XSLT_NAMESPACE else _ON_OTHERS).items():
        if key in element.attributes:
            value = attribute(element, name) if key[0] == "_" else element.attributes[key]
            settings = _apply(settings, element, name, value)
    if _SPACE in element.attributes:
        settings = settings._replace(keeps_space=element.attributes[_SPACE] == "preserve")
    if _BASE in element.attributes:
        settings = settings._replace(base=f"{settings.base} {element.attributes[_BASE]}")
    return settings._replace(static=_static(settings, element))


def _apply(settings: Settings, element: Element, name: str, value: str | None) -> Settings:
    words = (value or "").split()
    match name:
        case "version" if element.name != (XSLT_NAMESPACE, "output"):
            return _with_version(settings, value)
        case "xpath-default-namespace":
            return settings._replace(element_namespace=None if value is None else " ".join(words))
        case "default-collation":
            written = " ".join(words) or element.attributes.get("_default-collation", "")
            return settings._replace(collation=CODE_POINTS if CODE_POINTS in words[:1] else written)
        case "default-mode":
            mode = mode_name(element, words[0], UNNAMED) if words else None
            return settings._replace(default_mode=mode)
        case "expand-text":
            return settings._replace(expands_text=words in (["yes"], ["true"], ["1"]))
        case "extension-element-prefixes":
            prefixes = {"" if word == "#default" else word for word in words}
            uris = {uri for prefix, uri in element.namespaces.items() if prefix in prefixes}
            return settings._replace(extensions=settings.extensions | uris)
        case "use-when" if text := condition(element):
            tolerant = settings.tolerant or _ASKS_PROCESSOR.search(text) is not None
            return settings._replace(conditional=True, tolerant=tolerant)
    return settings


def _with_version(settings: Settings, value: str | None) -> Settings:
    if value is not None and re.fullmatch(r"\s*\+?(\d+\.?\d*|\.\d+)\s*", value):
        version = highest = float(value)
    else:
        # Allow for either end: the latest syntax, and the comparisons of 1.0.
        version, highest = 1.0, LATEST_VERSION
    return settings._replace(
        version=version,
        highest_version=max(settings.highest_version, highest),
        tolerant=settings.tolerant or version > LATEST_VERSION,
    )


def _static(settings: Settings, element: Element) -> StaticContext:
    highest = settings.highest_version
    version: Version = "1.0" if highest < 2 else "2.0" if highest < 3 else "3.1"
    compatible = settings.version < 2 <= highest
    static = StaticContext(
        version,
        element.prefixes,
        settings.element_namespace,
        plain_values=settings.collation == CODE_POINTS and not settings.typed and not compatible,
        base=settings.base,
        collation=settings.collation,
        compatible=compatible,
    )
    return _shared(static)


@lru_cache(maxsize=1 << 10)
def _shared(static: StaticContext) -> StaticContext:
    return static
