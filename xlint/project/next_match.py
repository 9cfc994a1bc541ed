"""Whether a template hands its node on to the next one, with `xsl:next-match`."""

from collections.abc import Iterator

from translators.hosts.xslt.settings import attribute
from translators.markup import Element
from translators.names import XSLT_NAMESPACE
from xlint.project.stylesheet import Declared, Stylesheet

_NEXT_MATCH = (XSLT_NAMESPACE, "next-match")
_SETS = ("use-attribute-sets", f"{{{XSLT_NAMESPACE}}}use-attribute-sets")


def passes_on(declared: Declared, stylesheet: Stylesheet) -> bool:
    """It has an `xsl:next-match`, or a template or attribute set that it uses has one."""
    elements = _run_by(declared, stylesheet) if stylesheet.may_have_next_match else ()
    return any(element.name == _NEXT_MATCH for element in elements)


def may_pass_on(declared: Declared, stylesheet: Stylesheet) -> bool:
    """As `passes_on`, in this stylesheet or in any that includes or imports it.

    Another module can supply what is missing here and, from XSLT 2.0 on, override the rest.
    """
    is_old = declared.file.heads.version < 2
    return any(
        element.name == _NEXT_MATCH
        or any(not (is_old and found) for found in _used(element, stylesheet))
        for element in _run_by(declared, stylesheet)
    )


def _run_by(declared: Declared, stylesheet: Stylesheet) -> Iterator[Element]:
    pending = [declared.whole]
    seen = set(pending)
    while pending:
        for element in pending.pop().walk():
            yield element
            for found in _used(element, stylesheet):
                pending += [other for other in found if other not in seen]
                seen.update(found)


def _used(element: Element, stylesheet: Stylesheet) -> list[list[Element]]:
    """For each template or attribute set that an element names, its declarations."""
    if element.name == (XSLT_NAMESPACE, "call-template"):
        name = element.resolve(attribute(element, "name") or "")
        called = stylesheet.named(name) if name else None
        return [[called.whole] if called else []]
    words = " ".join(element.attributes.get(key, "") for key in _SETS).split()
    sets = stylesheet.declarations
    names = [element.resolve(word) for word in words]
    return [[found for own, found in sets("attribute-set") if own == name] for name in names]
