"""The string value of an element or a document is the text below it, joined."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection
from itertools import combinations
from typing import Final, NamedTuple

from translators.hxpath import terms
from translators.hxpath.terms import Term, any_of, at, both, either, prop, some
from translators.xpath import vocabulary as xml
from translators.xpath.vocabulary import CHILD, DESCENDANT, KIND, LATER, STRING, Apply, Slot, has
from xlint.tableau.branch import Branch, Node, same_data

EMPTY: Final = has(STRING, "")
_ADDS_TEXT: Final = (xml.TEXT, xml.ELEMENT)
_PART: Final = both(EMPTY.negation, either(*_ADDS_TEXT))
_IS_INSIDE: Final = Apply("contains", (Slot(STRING, 1), Slot(STRING)))


class Size(NamedTuple):
    """What the constraints on a node say of the length and the letters of its string."""

    least: int
    most: float
    letters: Counter[str]
    """It has at least these; and no others, if it cannot be longer."""
    because: int


class _Load(NamedTuple):
    """The text that a subtree must hold, unless the two nodes of some pair in it are one."""

    length: int
    letters: Counter[str]
    pairs: list[tuple[Node, Node]]
    because: int


def join_text(
    branch: Branch, node: Node, valued: Collection[Node], size: Callable[[Node], Size]
) -> None:
    """Add what follows for a container whose string value matters."""
    kind = node.label[node.groups[KIND]]
    below = {
        other: because | other.label[other.groups[KIND]] | kind
        for other, because in node.reach(DESCENDANT).items()
        if other in valued and other.groups.get(KIND) in _ADDS_TEXT
    }
    mark = len(branch.trail)
    for other, because in below.items():
        branch.add(other, prop(_IS_INSIDE, about=(node.name,)), because, "text")
    if len(branch.trail) == mark and len(below) > 1:
        _share_out(branch, node, size)
        for other, equal in node.reach(same_data(STRING)).items():
            if other in below and len(branch.trail) == mark:
                _leave_nothing(branch, node, other, below, equal | below[other])
    if len(branch.trail) == mark and not _takes_text_anywhere(node):
        _find_source(branch, node, kind)


def _find_source(branch: Branch, node: Node, because: int) -> None:
    """The text is none, or that of one child, or that of several."""
    one = some(CHILD, both(terms.same(STRING, node.number), _PART))
    several = some(CHILD, both(_PART, some(LATER, _PART)))
    text = some(DESCENDANT, both(xml.TEXT, EMPTY.negation))
    branch.add(node, either(EMPTY, one, several), because, "text")
    if not takes(xml.TEXT, node, DESCENDANT):
        branch.add(node, either(EMPTY, text), because, "text")


def _leave_nothing(
    branch: Branch, node: Node, whole: Node, below: dict[Node, int], because: int
) -> None:
    """If one descendant has all the text, those beside it have none."""
    while whole is not node and (edge := whole.successor(xml.PARENT)):
        parent, because = edge[0], because | edge[1]
        for sibling, linked in parent.successors(CHILD):
            for other, way in ({sibling: 0} | sibling.reach(DESCENDANT)).items():
                if sibling is not whole and other in below:
                    ways = either(EMPTY, at(sibling.number, whole.name))
                    branch.add(other, ways, because | linked | way | below[other], "text")
        whole = parent


def _share_out(branch: Branch, node: Node, size: Callable[[Node], Size]) -> None:
    """If the children hold more than there is room for, two nodes must be the same."""
    room = size(node)
    if room.most > 1 << 30:
        return
    order = [node]
    for parent in order:
        order += [child for child, _ in _contributors(parent)]
    loads: dict[Node, _Load] = {}
    for parent in reversed(order):
        load = _total([(child, loads[child], link) for child, link in _contributors(parent)])
        loads[parent] = load if parent is node else _at_least(load, size(parent))
    load = loads[node]
    if max(load.length, (load.letters | room.letters).total()) > room.most:
        merges = any_of(at(one.number, other.name) for one, other in load.pairs)
        because = load.because | room.because | node.label[node.groups[KIND]]
        branch.add(node, merges, because, "text")


def _contributors(node: Node) -> list[tuple[Node, int]]:
    return [
        (child, linked | child.label[child.groups[KIND]])
        for child, linked in node.successors(CHILD)
        if child.groups.get(KIND) in _ADDS_TEXT
    ]


def _total(children: list[tuple[Node, _Load, int]]) -> _Load:
    loaded = [entry for entry in children if entry[1].length]
    pairs = list(combinations([child for child, _, _ in loaded], 2))
    length, letters, because = 0, Counter[str](), 0
    for _, load, linked in loaded:
        length, because = length + load.length, because | load.because | linked
        letters += load.letters
        pairs += load.pairs
    return _Load(length, letters, pairs, because)


def _at_least(load: _Load, own: Size) -> _Load:
    if own.least >= load.length and own.letters >= load.letters:
        return _Load(own.least, own.letters, [], own.because)
    letters = load.letters | own.letters
    return _Load(max(load.length, own.least), letters, load.pairs, load.because | own.because)


def _takes_text_anywhere(node: Node) -> bool:
    children = [child for child, _ in node.successors(CHILD)]
    places = [(child, side) for child in children for side in (LATER, xml.EARLIER)]
    return all(takes(xml.TEXT, *place) for place in [(node, CHILD), (node, DESCENDANT), *places])


def part_texts(branch: Branch, text: Node) -> None:
    """In a parsed document something stands between two texts: a comment, if no box minds."""
    edge = text.successor(xml.PARENT)
    later = {n: because for n, because in text.reach(LATER).items() if xml.TEXT in n.label}
    if edge is None or not later:
        return
    places = (
        (edge[0], CHILD),
        (edge[0], DESCENDANT),
        (text, LATER),
        *((n, xml.EARLIER) for n in later),
    )
    if all(takes(xml.COMMENT, *place) for place in places):
        return
    for top, inside in text.reach(xml.ANCESTOR).items():
        for other, because in later.items() if xml.PARSED in top.label else ():
            between = some(LATER, both(xml.TEXT.negation, some(LATER, other.name)))
            because |= inside | top.label[xml.PARSED] | text.label[xml.TEXT] | other.label[xml.TEXT]
            branch.add(text, between, because, "text")


def takes(kind: Term, node: Node, relation: str) -> bool:
    """Whether no box minds a new text or comment, whatever its value, as a node's successor."""
    return all(_holds_at(kind, box.parts[0]) for box in node.boxes.get(relation, ()))


def _holds_at(kind: Term, term: Term) -> bool:
    if term.kind in (terms.AND, terms.OR):
        parts = (_holds_at(kind, part) for part in term.parts)
        return all(parts) if term.kind == terms.AND else any(parts)
    if term.group in (KIND, xml.LOCAL, xml.URI, xml.PREFIX):
        literal = term if term.kind == terms.PROP else term.negation
        return (literal is kind or not literal.symbol) == (literal is term)
    if term.kind == terms.BOX:
        return term.symbol in (CHILD, DESCENDANT)
    return term is EMPTY.negation or term.kind in (terms.TOP, terms.NOT_NOMINAL)
