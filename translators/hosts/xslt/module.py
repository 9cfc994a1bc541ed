"""What is known of one stylesheet module. How modules combine is not decided here."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import Final, NamedTuple

from translators.hosts.sites import Site, Unit
from translators.markup import Document, Element
from translators.names import XSLT_NAMESPACE, QName
from translators.places import Place
from translators.xpath.context import Focus, Scope, Snippet

_NODE_SET: Final = re.compile("node-?[sS]et")


@dataclass(eq=False, kw_only=True)
class XsltSite(Site):
    element: Element
    attribute: str | None
    """None for a text value template in the element's content."""

    def __post_init__(self) -> None:
        element, parent = self.element, self.element.parent
        is_last_when = element.local == "when" and parent and parent.children[-1] is element
        self.has_else = not (element.local == "if" or is_last_when)

    def fills_copy(self) -> bool:
        parent = self.element.parent
        passes_on = self.element.local in ("apply-templates", "copy-of", "sequence")
        return passes_on and parent is not None and parent.name == (XSLT_NAMESPACE, "copy")


@dataclass(eq=False)
class Template:
    element: Element
    """`xsl:template`, or the root of a simplified stylesheet."""
    match: Snippet | None
    """None too if the pattern is refused or comes from a shadow attribute."""
    name: QName | None
    modes: tuple[QName | str, ...] | None
    """Names, "#unnamed" or "#all", with the default mode filled in. None if not known."""
    priority: float | None
    """None for the default; NaN if it is not a number or not known."""
    conditional: bool
    """Whether it exists depends on a `use-when`."""
    focus: Focus
    """The outermost frame of its body."""


class Invocation(NamedTuple):
    """An `xsl:apply-templates`, `call-template`, `apply-imports` or `next-match`."""

    element: Element
    scope: Scope
    target: QName | str | None
    """The template called, or the mode: a name, "#unnamed" or "#current". None if not known."""
    select: Snippet | None
    """What `apply-templates` selects, `node()` if it does not say. None if not known."""


@dataclass(eq=False, kw_only=True)
class Module(Unit):
    document: Document
    version: float = 1.0
    templates: list[Template] = field(default_factory=list)
    invocations: dict[Element, Invocation] = field(default_factory=dict)
    scopes: dict[Element, Scope] = field(default_factory=dict)
    """What is known where each element stands. Those that `use-when` always drops are missing."""
    origins: dict[Scope, Element] = field(default_factory=dict)
    """The element that makes each frame."""
    volatile: frozenset[str] = frozenset()
    """The local names of variables that an extension instruction can assign to."""

    def builds_trees(self) -> bool:
        """False only if no path in it can enter a tree that it builds."""
        return bool(self.sites_near_trees)

    @cached_property
    def sites_near_trees(self) -> list[Site]:
        """Those of the declarations in which a path may enter a tree that the same one builds."""
        if self.version < 2 and not _NODE_SET.search(self.document.source.text):
            return []
        sites = [site for site in self.sites if isinstance(site, XsltSite)]
        holders = (each for each in self.scopes if each.local in ("variable", "param"))
        tops = {self._declaration(each) for each in holders if each.children or each.text.strip()}
        if self.version < 2:
            converting = (site for site in sites if _NODE_SET.search(site.snippet.text))
            tops &= {self._declaration(site.element) for site in converting}
        near = {element for top in tops for element in top.walk()}
        return [site for site in sites if site.element in near]

    def _declaration(self, element: Element) -> Element:
        """The outermost code around the element."""
        while element.parent in self.scopes:
            element = element.parent
        return element

    def place_of(self, frame: Scope) -> Place | None:
        element = self.origins.get(frame)
        if element is None:
            return None
        return element.value_place("name") if "name" in element.attributes else element.place
