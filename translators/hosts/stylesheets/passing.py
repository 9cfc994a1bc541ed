"""Whether a template hands its node on to the next one, with `xsl:next-match`."""

from translators.hosts.stylesheets.assembly import Declared, Stylesheet
from translators.hosts.xslt import XSLT_NAMESPACE
from translators.hosts.xslt.settings import attribute
from translators.markup import Element
from translators.xpath.context import QName

_SETS = ("use-attribute-sets", f"{{{XSLT_NAMESPACE}}}use-attribute-sets")


def passes_on(declared: Declared, stylesheet: Stylesheet) -> bool:
    """It has an `xsl:next-match`, or a template or attribute set that it uses has one."""
    pending = [declared.template.element]
    seen = set(pending)
    while pending:
        for element in pending.pop().walk():
            if element.name == (XSLT_NAMESPACE, "next-match"):
                return True
            used = [other for other in _used(element, stylesheet) if other not in seen]
            seen.update(used)
            pending += used
    return False


def may_pass_on(declared: Declared, stylesheet: Stylesheet) -> bool:
    """As `passes_on`, in this stylesheet or in any that includes or imports it."""
    if declared.file.outline.version >= 2:
        # Another module can supply or override the template that is called.
        content = declared.template.element.walk()
        if any(element.name == (XSLT_NAMESPACE, "call-template") for element in content):
            return True
    return stylesheet.mentions("next-match") and passes_on(declared, stylesheet)


def _used(element: Element, stylesheet: Stylesheet) -> list[Element]:
    if element.name == (XSLT_NAMESPACE, "call-template"):
        name = element.resolve(attribute(element, "name") or "")
        called = stylesheet.named.get(name) if name else None
        return [called.template.element] if called else []
    words = " ".join(element.attributes.get(key, "") for key in _SETS).split()
    names = [element.resolve(word) for word in words]
    return [found for name in names if name for found in _attribute_sets(name, stylesheet)]


def _attribute_sets(name: QName, stylesheet: Stylesheet) -> list[Element]:
    return [
        element
        for module in stylesheet.modules
        for element in module.document.root.children
        if element.name == (XSLT_NAMESPACE, "attribute-set")
        and element.resolve(attribute(element, "name") or "") == name
    ]
