"""An element's attributes and children, held against its row of a table."""

from collections.abc import Collection, Iterator, Mapping
from typing import Final, NamedTuple

from translators.characters import SPACE, has_text
from translators.hosts.element_table import Attribute, Row, Slot
from translators.markup import Element
from xlint.rules.invalid_instruction.problems import (
    Problem,
    at_attribute,
    at_element,
    attribute_name,
    listing,
    near_name,
    renaming,
    sibling_tag,
    tag,
    too_new,
)
from xlint.rules.invalid_instruction.values import value_problems

_CONFUSED_ATTRIBUTES: Final = {"value": "select", "select": "value", "match": "context"}
_CONFUSED_ELEMENTS: Final = {
    "param": "with-param",
    "with-param": "param",
    "if": "when",
    "else": "otherwise",
}


class Child(NamedTuple):
    element: Element
    names: tuple[str, ...] | None
    """Its own name and the classes that it is in. None if it is not to be judged."""


def attribute_problems(
    element: Element,
    row: Row,
    given: Mapping[str, str | None],
    standard: Mapping[str, Attribute],
    has_content: bool | None = False,
    is_first_version: bool = False,
) -> Iterator[Problem]:
    """`given` leads from each attribute's name to its key, or to None if its value is computed."""
    allowed, is_misspelt = row.attributes, False
    for name, key in given.items():
        attribute = allowed.get(name) or standard.get(name)
        if attribute is None:
            is_misspelt = True
            yield _unknown_attribute(element, row, name, key or f"_{name}", given, standard)
        elif key is not None:
            yield from value_problems(element, key, attribute)
            if attribute.since > 1 and is_first_version:
                what = f"the attribute `{attribute_name(element, key)}`"
                yield too_new(at_attribute(element, key, ""), what, attribute.since)
    if not is_misspelt:
        if has_content is None:
            row = row._replace(one_of="")
        yield from _combination_problems(
            element, row, {*given, "CONTENT"} if has_content else given
        )


def _unknown_attribute(
    element: Element,
    row: Row,
    name: str,
    key: str,
    given: Collection[str],
    standard: Collection[str],
) -> Problem:
    free = [each for each in (*row.attributes, *standard) if each not in given]
    missing = [each for each in row.required_attributes if each not in given]
    near = near_name(name, free) or (missing[0] if len(missing) == 1 else None)
    if near is None and _CONFUSED_ATTRIBUTES.get(name) in free:
        near = _CONFUSED_ATTRIBUTES[name]
    message = f"`{tag(element)}` has no attribute `{attribute_name(element, key)}`"
    if key[0] == "{":
        message = f"`{attribute_name(element, key)}` is not an attribute that XSLT allows here"
    problem = at_attribute(element, key, message, rename_to=near)
    return problem._replace(cause=message)


def _combination_problems(
    element: Element, row: Row, present: Collection[str]
) -> Iterator[Problem]:
    if missing := [f"`{name}`" for name in row.required_attributes if name not in present]:
        yield at_element(element, f"`{tag(element)}` needs {listing(missing, 'and')}")
    elif row.one_of and not any(name in present for name in row.one_of.split()):
        choices = listing(map(_describe, row.one_of.split()))
        yield at_element(element, f"`{tag(element)}` needs {choices}")
        return
    for group in row.exclusive.split():
        if len(both := [_describe(name) for name in group.split("/") if name in present]) > 1:
            yield at_element(element, f"`{tag(element)}` cannot have both {both[0]} and {both[1]}")
            return
    for need in row.needs.split():
        name, _, others = need.partition(">")
        if name in present and not any(other in present for other in others.split("|")):
            choices = listing(map(_describe, others.split("|")))
            yield at_element(element, f"`{tag(element)}` can have `{name}` only with {choices}")
            return


def _describe(name: str) -> str:
    return "content" if name == "CONTENT" else f"`{name}`"


def content_problems(element: Element, row: Row, children: list[Child]) -> Iterator[Problem]:
    slots = row.slots
    if not children and not element.text and not any(slot.is_required for slot in slots):
        return
    takes_text = [i for i, slot in enumerate(slots) if {"TEXT", "BODY"} & slot.names.keys()]
    filled: dict[int, Element] = {}
    position, is_complete = 0, True
    for owner, text in ((element, element.text), *((c.element, c.element.tail) for c in children)):
        if not takes_text and has_text(text):
            yield _stray_text(element, owner)
            break
    before = element.text
    for child, names in children:
        if takes_text and has_text(before):
            position = max(position, takes_text[0])
        before = child.tail
        fitting = [
            i for i, slot in enumerate(slots) if not slot.names.keys().isdisjoint(names or ())
        ]
        free = [i for i in fitting if i >= position and (slots[i].repeats or i not in filled)]
        if not free:
            is_complete = False
            if names is not None:
                yield _misplaced(child, element, slots, fitting, filled, position)
            continue
        position = free[0]
        filled.setdefault(position, child)
        since = min(slots[position].names.get(name, 9) for name in names or ())
        if since > 1:
            what = f"`{tag(child)}` inside `{tag(element)}`"
            yield too_new(at_element(child, ""), what, since)
    for i, slot in enumerate(slots):
        if is_complete and slot.is_required and i not in filled:
            needed = listing(f"`{sibling_tag(element, name)}`" for name in slot.names)
            yield at_element(element, f"`{tag(element)}` needs a child {needed}")
            return


def _stray_text(element: Element, owner: Element) -> Problem:
    locate = owner.text_locator() if owner is element else owner.tail_locator()
    text = locate.value.strip(SPACE).partition("\n")[0]
    start = locate.value.index(text)
    message = f"`{tag(element)}` cannot hold text"
    advice = f"this is the character U+{ord(text[0]):04X}, not a plain space" * text.isspace()
    return Problem(locate(start, start + len(text)), text, message, advice)


def _misplaced(
    child: Element,
    parent: Element,
    slots: tuple[Slot, ...],
    fitting: list[int],
    filled: Mapping[int, Element],
    position: int,
) -> Problem:
    name, outer = tag(child), tag(parent)
    if fitting and fitting[-1] in filled and not slots[fitting[-1]].repeats:
        return at_element(child, f"`{outer}` can have only one `{name}`")
    if fitting:
        later = f"`{tag(filled[position])}`" if position in filled else "any text"
        problem = at_element(child, f"in `{outer}`, `{name}` must come before {later}")
        return problem._replace(cause=f"order at {parent.line}:{parent.column}")
    allowed = dict.fromkeys(each for slot in slots for each in slot.names)
    message = f"`{name}` cannot stand inside `{outer}`"
    if (meant := _CONFUSED_ELEMENTS.get(child.local)) in allowed and child.uri == parent.uri:
        return at_element(child, message, fix=renaming(child, sibling_tag(child, meant or "")))
    if "BODY" in allowed or "DECLARATION" in allowed:
        return at_element(child, message)
    words = ["text" if n == "TEXT" else f"`{sibling_tag(parent, n)}`" for n in allowed]
    advice = f"it holds only {listing(words, 'and')}" if words else "it must be empty"
    problem = at_element(child, message, advice if len(words) < 5 else "")
    return problem._replace(cause=f"content at {parent.line}:{parent.column}")


def unknown_element(element: Element, language: str, known: Collection[str]) -> Problem:
    near = near_name(element.local, known)
    if element.parent is not None and element.parent.local == "choose":
        near = near or _CONFUSED_ELEMENTS.get(element.local)
    message = f"{language} has no element `{tag(element)}`"
    fix = renaming(element, sibling_tag(element, near)) if near else None
    return at_element(element, message, fix=fix)._replace(cause=message)
