"""Making a confirmed witness smaller and plainer, for as long as it stays confirmed."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from typing import Final

from xlint.witness.document import ELEMENT, TEXT, Draft, Value, XmlNode

WORK: Final = 20_000
"""Each trial counts as many units as the draft has nodes."""
_LARGE: Final = 50
_PLAIN: Final = ("", "x", "y", "1", "2")

Edit = Callable[[Draft, XmlNode], object]


def shrink(draft: Draft, context: str, confirms: Callable[[Draft], bool]) -> Draft:
    draft, work, progress = _thinned(draft, confirms), WORK, True
    while progress and work > 0:
        progress, index = False, 1
        while index < len(nodes := draft.nodes()) and work > 0:
            for edit in _edits(nodes[index]):
                trial = draft.copy()
                edit(trial, trial.nodes()[index])
                work -= len(nodes)
                if confirms(trial):
                    draft, progress = trial, True
                    break
            else:
                index += 1
        for nominal, old in list(draft.values.items()):
            for value in _higher_elements(old) if nominal == context else _smaller_values(old):
                trial = Draft(draft.document, draft.values | {nominal: value})
                if confirms(trial):
                    draft, progress = trial, True
                    break
    return draft


def _thinned(draft: Draft, confirms: Callable[[Draft], bool]) -> Draft:
    """A large draft first loses its nodes in bulk: all of a name at once, then ever fewer."""
    nodes = draft.nodes()
    if len(nodes) < _LARGE:
        return draft
    counts = Counter((node.kind, node.name) for node in nodes)
    for key, count in counts.most_common(8):
        while count:
            trial = draft.copy()
            alike = [node for node in trial.nodes() if (node.kind, node.name) == key]
            for node in alike[::-1][:count]:
                trial.remove(node)
            if len(alike) >= count and len(trial.nodes()) < len(draft.nodes()) and confirms(trial):
                draft = trial
            else:
                count //= 2
    return draft


def _edits(node: XmlNode) -> Iterator[Edit]:
    if node.parent is None:
        return
    is_root = node.kind == ELEMENT and node.parent.parent is None
    if not is_root:
        yield Draft.remove
    if node.kind == ELEMENT and node.content and (not is_root or len(node.content) == 1):
        yield _unwrap
    if node.kind == TEXT and _next_text(node):
        yield _merge
    for text in _plainer(node.value):
        if text or node.kind != TEXT:
            yield partial(_revalue, text)


def _unwrap(draft: Draft, node: XmlNode) -> None:
    parent = node.parent
    assert parent is not None
    index = parent.children.index(node)
    for child in reversed(node.content):
        child.detach()
        parent.add(child, index)
    draft.remove(node)


def _next_text(node: XmlNode) -> XmlNode | None:
    content = node.parent.content if node.parent else [node]
    after = content[content.index(node) + 1 :]
    return after[0] if after and after[0].kind == TEXT else None


def _merge(draft: Draft, node: XmlNode) -> None:
    if after := _next_text(node):
        node.value += after.value
        draft.remove(after)


def _revalue(text: str, draft: Draft, node: XmlNode) -> None:
    node.value = text


def _plainer(text: str) -> list[str]:
    """Only shorter texts, or ones earlier among the plain: so shrinking ends."""
    if text in _PLAIN:
        return [""] if text else []
    half = len(text) // 2
    cuts = [text.strip(), text[:half], text[half:], text[1:], text[:-1]]
    return [other for other in dict.fromkeys([*_PLAIN, *cuts]) if other != text]


def _higher_elements(context: Value) -> list[Value]:
    """The root element first."""
    node = context[0].parent if isinstance(context[0], XmlNode) else None
    above: list[XmlNode] = []
    while node is not None and node.kind == ELEMENT:
        above.append(node)
        node = node.parent
    return [(element,) for element in reversed(above)]


def _smaller_values(value: Value) -> list[Value]:
    if len(value) > 1:
        return [value[:index] + value[index + 1 :] for index in range(len(value))]
    if value and isinstance(value[0], str):
        number = (
            [(float(value[0]),)] if re.fullmatch(r"-?[0-9]{1,9}(\.[0-9]{1,5})?", value[0]) else []
        )
        return [*number, *((text,) for text in _plainer(value[0]))]
    return []
