"""What the specifications of XSLT ask of single elements, beyond what their rows can say."""

from collections.abc import Callable, Iterator
from typing import Final

from translators.characters import has_text
from translators.hosts.element_table import Row
from translators.hosts.xslt.elements import ROOTS
from translators.hosts.xslt.settings import Settings, attribute, condition, is_set, xslt_name
from translators.markup import Element
from translators.names import XSLT_NAMESPACE
from xlint.rules.invalid_instruction.declared_types import type_problems
from xlint.rules.invalid_instruction.problems import Problem, at_attribute, at_element, tag, too_new
from xlint.rules.invalid_instruction.values import RESERVED_NAMESPACES

_FORMAT_CHARACTERS: Final = (
    *("decimal-separator", "grouping-separator", "exponent-separator", "pattern-separator"),
    *("percent", "per-mille", "zero-digit", "digit"),
)
"""The characters that have a meaning in the picture of `format-number`."""
_PASS_ON_TAIL: Final = ("if", "when", "otherwise", "choose", "try", "catch")


def constraint_problems(element: Element, settings: Settings) -> Iterator[Problem]:
    if element.uri == XSLT_NAMESPACE:
        if "as" in element.attributes and "_as" not in element.attributes:
            yield from type_problems(element, settings)
        if element.local in _CHECKS:
            yield from _CHECKS[element.local](element)
    if "-prefixes" in "".join(element.attributes):
        yield from _prefix_lists(element)


def has_content(element: Element, row: Row | None = None) -> bool | None:
    """Whether it holds a sequence constructor, beside the children that its row names.

    None if that depends on a `use-when`.
    """
    if any(has_text(text) for text in (element.text, *(c.tail for c in element.children))):
        return True
    named = {"fallback", *(name for slot in (row.slots if row else ()) for name in slot.names)}
    others = [child for child in element.children if xslt_name(child) not in named]
    return None if others and all(map(condition, others)) else bool(others)


def _says_no(element: Element, name: str) -> bool:
    return (attribute(element, name) or "").strip() in ("no", "false", "0")


def _siblings(element: Element) -> tuple[list[Element], list[Element]]:
    """Those before and after it that no `use-when` can drop."""
    assert element.parent is not None
    kept = [each for each in element.parent.children if each is element or not condition(each)]
    index = kept.index(element)
    return kept[:index], kept[index + 1 :]


def _prefix_lists(element: Element) -> Iterator[Problem]:
    start = "" if element.uri == XSLT_NAMESPACE else f"{{{XSLT_NAMESPACE}}}"
    for key in (f"{start}exclude-result-prefixes", f"{start}extension-element-prefixes"):
        prefixes = element.attributes.get(key, "").split()
        if "#default" in prefixes and not element.namespaces.get(""):
            yield at_attribute(
                element, key, "`#default` names nothing: no default namespace is set"
            )
        elif "#all" in prefixes and len(prefixes) > 1:
            yield at_attribute(element, key, "`#all` must stand alone")
    for prefix in prefixes:
        if element.namespaces.get(prefix) in RESERVED_NAMESPACES:
            message = f"the namespace of `{prefix}` is reserved, and cannot hold extensions"
            yield at_attribute(element, key, message)


def _param(element: Element) -> Iterator[Problem]:
    owner = xslt_name(element.parent)
    has_default = "select" in element.attributes or has_content(element)
    if is_set(element, "required") and has_default:
        yield at_element(element, "a required parameter cannot have a default value")
    elif owner == "function" and (has_default or _says_no(element, "required")):
        yield at_element(element, "a parameter of a function cannot be optional or have a default")
    elif owner == "iterate" and is_set(element, "required"):
        yield at_element(element, "a parameter of `xsl:iterate` cannot be required")
    elif owner not in ("template", None) and is_set(element, "tunnel"):
        yield at_element(element, "only a parameter of a template can be a tunnel parameter")
    elif owner == "iterate" and not has_default and _excludes_empty(element):
        yield at_element(element, "this parameter needs a first value: its type cannot be empty")
    else:
        yield from _variable(element)


def _excludes_empty(element: Element) -> bool:
    declared = (attribute(element, "as") or "*").strip()
    may_have_value = element.children or "_select" in element.attributes
    return not may_have_value and not declared.endswith(("*", "?", "empty-sequence()"))


def _variable(element: Element) -> Iterator[Problem]:
    is_global = xslt_name(element.parent) in (*ROOTS, "override")
    if not is_global and (is_set(element, "static") or "visibility" in element.attributes):
        name = "visibility" if "visibility" in element.attributes else "static"
        yield at_element(element, f"`{name}` is allowed only at the top level")
    elif is_set(element, "static") and has_content(element):
        yield at_element(element, "a static variable takes its value from `select`, not content")


def _with_param(element: Element) -> Iterator[Problem]:
    owner = element.parent
    is_direct = xslt_name(owner) in ("next-iteration", "evaluate")
    if owner and is_direct and is_set(element, "tunnel"):
        yield at_element(element, f"`{tag(owner)}` cannot pass a tunnel parameter")


def _mode(element: Element) -> Iterator[Problem]:
    is_exposed = (attribute(element, "visibility") or "").strip() in ("public", "final")
    if is_exposed and {"name", "_name"}.isdisjoint(element.attributes):
        yield at_element(element, "the unnamed mode is always private")


def _template(element: Element) -> Iterator[Problem]:
    if "mode" not in element.attributes or "_mode" in element.attributes:
        return
    modes = element.attributes["mode"].split()
    if not modes:
        yield at_attribute(element, "mode", "the list of modes is empty")
    elif "#all" in modes and len(modes) > 1:
        yield at_attribute(element, "mode", "`#all` must stand alone")
    elif len({element.resolve(mode) for mode in modes}) < len(modes):
        yield at_attribute(element, "mode", "the list names one mode twice")
    elif len(modes) > 1:
        yield too_new(at_attribute(element, "mode", ""), "a list of modes", 2)


def _import(element: Element) -> Iterator[Problem]:
    if element.parent and any(xslt_name(e) not in ("import", None) for e in _siblings(element)[0]):
        problem = too_new(at_element(element, ""), "an import after other declarations", 3)
        yield problem._replace(help="move it to the start of the stylesheet", cause="late import")


def _value_of(element: Element) -> Iterator[Problem]:
    is_empty = not element.children and not has_text(element.text)
    if is_empty and {"select", "_select"}.isdisjoint(element.attributes):
        yield at_element(element, f"`{tag(element)}` needs `select`")._replace(since=3)


def _sort(element: Element) -> Iterator[Problem]:
    if "stable" in element.attributes and "sort" in map(xslt_name, _siblings(element)[0]):
        yield at_attribute(element, "stable", "only the first sort key can have `stable`")


def _analyze_string(element: Element) -> Iterator[Problem]:
    if all(xslt_name(child) == "fallback" for child in element.children):
        message = "needs a child `xsl:matching-substring` or `xsl:non-matching-substring`"
        yield at_element(element, f"`{tag(element)}` {message}")


def _last_in_iteration(element: Element) -> Iterator[Problem]:
    if "iterate" not in map(xslt_name, element.ancestors()):
        yield at_element(element, f"`{tag(element)}` can stand only inside `xsl:iterate`")
        return
    inner = element
    for outer in element.ancestors():
        passes_on = xslt_name(outer) in (*_PASS_ON_TAIL, "iterate")
        if not passes_on or (xslt_name(outer) != "choose" and not _is_last(inner)):
            message = f"`{tag(element)}` must be the last thing that an iteration does"
            yield at_element(element, message)
            return
        if xslt_name(outer) == "iterate":
            return
        inner = outer


def _is_last(element: Element) -> bool:
    later = _siblings(element)[1]
    text_follows = any(has_text(each.tail) for each in (element, *later))
    return not text_follows and all(xslt_name(each) in ("fallback", "catch") for each in later)


def _on_empty(element: Element) -> Iterator[Problem]:
    if not _is_last(element):
        yield at_element(element, f"`{tag(element)}` must come last")


def _merge(element: Element) -> Iterator[Problem]:
    sources = [child for child in element.children if xslt_name(child) == "merge-source"]
    if any(condition(each) for source in sources for each in (source, *source.children)):
        return
    for source in sources[1:]:
        if source.children and 0 < len(sources[0].children) != len(source.children):
            yield at_element(source, "every source of a merge needs the same number of keys")


def _context_item(element: Element) -> Iterator[Problem]:
    use = (attribute(element, "use") or "").strip()
    template = element.parent.attributes if element.parent else {}
    if use == "absent" and "as" in element.attributes:
        yield at_element(element, "a context item that is absent cannot have a type")
    elif use in ("absent", "optional") and {"match", "name", "_name"} & {*template} == {"match"}:
        yield at_element(element, "a template without a name always has a context item")


def _function(element: Element) -> Iterator[Problem]:
    old, new = "override", "override-extension-function"
    if any(is_set(element, a) and _says_no(element, b) for a, b in ((old, new), (new, old))):
        yield at_element(element, f"`{old}` and `{new}` contradict each other")
    streams = (attribute(element, "streamability") or "unclassified").strip() != "unclassified"
    if streams and "param" not in map(xslt_name, element.children):
        yield at_element(element, "a function without parameters cannot have `streamability`")


def _decimal_format(element: Element) -> Iterator[Problem]:
    """Another declaration can replace a default, so only characters that are written count."""
    roles: dict[str, str] = {}
    for name in _FORMAT_CHARACTERS:
        character = attribute(element, name)
        if character is not None and roles.setdefault(character, name) != name:
            yield at_element(element, f"`{roles[character]}` and `{name}` are both `{character}`")
            return


_CHECKS: Final[dict[str, Callable[[Element], Iterator[Problem]]]] = {
    "analyze-string": _analyze_string,
    "break": _last_in_iteration,
    "context-item": _context_item,
    "decimal-format": _decimal_format,
    "function": _function,
    "global-context-item": _context_item,
    "import": _import,
    "merge": _merge,
    "mode": _mode,
    "next-iteration": _last_in_iteration,
    "on-empty": _on_empty,
    "param": _param,
    "sort": _sort,
    "template": _template,
    "value-of": _value_of,
    "variable": _variable,
    "with-param": _with_param,
}
