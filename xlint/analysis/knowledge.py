"""Of all that is known where an expression stands, the few frames that can matter to it.

Leaving a fact out can lose a proof, but never make one.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from operator import attrgetter
from typing import Final, NamedTuple

from translators.xpath import syntax
from translators.xpath.context import Binding, Focus, Guard, QName, Scope, Snippet
from xlint.analysis.excerpts import Chains, Excerpt, Kept, Said, form_of, snippet_of
from xlint.analysis.footprints import CURRENT, FILTERS, FOCUS, HIDES, LOOKS, UNNAMED, WILD
from xlint.analysis.triggers import Needle, is_any_text, triggers

MOST_FRAMES: Final = 48
MOST_ON_A_TOPIC: Final = 12
"""Of more facts on one name or variable, only the nearest and the farthest few are offered."""

_LEAF_AXES: Final = ("attribute", "namespace", "self")

# A topic is a variable, a local name, a constant in one of the two classes below, or one of these.
ANY_NODES: Final = object()
WILD_NODES: Final = object()
UNNAMED_NODES: Final = object()
_NODE_TOPICS: Final = (ANY_NODES, WILD_NODES, UNNAMED_NODES)


class _Trigger(NamedTuple):
    """The topic of the facts that matter only where this constant or name is written."""

    value: Hashable


class _Mention(NamedTuple):
    """The other facts with this constant, which go first when there are too many."""

    value: Hashable
    distinct_from_trigger: None = None


class Reach(NamedTuple):
    """What an expression is tied to."""

    needs: list[_Entry]
    """The frames that give its variables and its focus their meaning."""
    asks: list[Hashable]
    """The topics of the facts that can combine with it."""
    offers: dict[Hashable, None]
    """The topics that it speaks of, through its variables too."""
    is_wild: bool
    mentions: list[_Entry]
    """The variables and the focus of which only the identity matters."""


_NO_REACH: Final = Reach([], [], {}, False, [])


class _Entry:
    """A frame on the way to the present scope."""

    __slots__ = (
        "current",
        "depth",
        "failures",
        "focus",
        "frame",
        "is_any_element",
        "is_cut_off",
        "kept",
        "listed",
        "reach",
    )

    def __init__(self, frame: Scope, outer: _Entry | None, said: Said | None) -> None:
        self.frame = frame
        self.depth: int = outer.depth + 1 if outer else 0
        self.focus: _Entry | None = outer and outer.focus
        self.current: _Entry | None = outer and outer.current
        self.is_cut_off: bool = outer is not None and outer.is_cut_off
        self.failures: int = 0
        """How many failed tests in a row end with this frame."""
        if isinstance(frame, Guard) and not frame.holds:
            self.failures = 1 + (outer.failures if outer else 0)
        self.kept = Kept(frame, form_of(frame), said)
        self.reach = _NO_REACH
        self.is_any_element = False
        """It is a focus that can have any children and attributes, unless it names them."""
        self.listed: list[list[_Entry]] = []


class Knowledge:
    """An index of the frames around a scope, which is cheap to move to one nearby."""

    def __init__(
        self,
        chains: Chains,
        cuts_off: Callable[[Scope], bool] = lambda _: False,
        is_spoilt: Callable[[Snippet], bool] = lambda _: False,
    ) -> None:
        """A variable whose value `is_spoilt` is taken to have any."""
        self.chains = chains
        self._cuts_off = cuts_off
        self._is_spoilt = is_spoilt
        self._stack: list[_Entry] = []
        self._entered: dict[Scope, _Entry] = {}
        self._bindings: dict[QName, list[_Entry]] = {}
        self._topics: dict[Hashable, list[_Entry]] = {}
        self._needle_lengths: dict[int, None] = {}
        self._is_whole = True

    def move_to(self, scope: Scope) -> bool:
        """Whether code there can run, as far as `cuts_off` tells."""
        stack, missing = self._stack, []
        frame: Scope | None = scope
        while frame is not None and frame not in self._entered:
            missing.append(frame)
            frame = frame.parent
        while stack and stack[-1].frame is not frame:
            entry = stack.pop()
            del self._entered[entry.frame]
            for listing in entry.listed:
                listing.pop()
        while missing:
            self._enter(missing.pop())
        return not stack[-1].is_cut_off

    def binding(self, name: QName) -> Binding | None:
        entries = self._bindings.get(name)
        frame = entries[-1].frame if entries else None
        return frame if isinstance(frame, Binding) else None

    def is_unknown(self, name: QName) -> bool:
        """Whether nothing at all is known of a variable."""
        binding = self.binding(name)
        return not (binding and binding.value) and not self._topics.get(name)

    def is_earlier_branch(self, frame: Scope) -> bool:
        """Whether it is one of the failed tests directly around the present scope."""
        top = self._stack[-1]
        return self._entered[frame].depth > top.depth - top.failures

    def excerpt(self, snippet: Snippet) -> Excerpt:
        """What can matter to an expression at the present scope."""
        said = self.chains.said(snippet)
        self._is_whole = True
        found = self._gather(self.reach(said))
        frames = [
            entry.kept if found[entry] else entry.kept._replace(said=None)
            for entry in sorted(found, key=attrgetter("depth"))
        ]
        return Excerpt(self.chains, frames, said, self._is_whole)

    def reach(self, said: Said, is_pattern: bool = False) -> Reach:
        _, words, variables, names, constants, traits = said.footprint
        outer = self._stack[-1] if self._stack else None
        needs: list[_Entry] = []
        mentions: list[_Entry] = []
        if outer and outer.focus and traits & FOCUS and not is_pattern:
            (needs if traits & LOOKS else mentions).append(outer.focus)
        if outer and outer.current and traits & CURRENT:
            (needs if traits & WILD else mentions).append(outer.current)
        asks: list[Hashable] = [*variables, *names]
        offers = dict.fromkeys(asks)
        for name in variables:
            if bindings := self._bindings.get(name):
                needs.append(bindings[-1])
                if len(offers) < MOST_FRAMES:
                    offers.update(bindings[-1].reach.offers)
        asks[:0] = map(_Trigger, constants + names)
        if names or traits & WILD:
            # Named steps meet only tests for any name; those meet everything.
            rank = bool(traits & WILD) + bool(traits & UNNAMED)
            asks.append(_NODE_TOPICS[2 - rank])
            offers.update(dict.fromkeys(_NODE_TOPICS[: rank + 1]))
        if traits & HIDES:
            known = (self._bindings.get(word) for word in words if isinstance(word, QName))
            mentions += [bindings[-1] for bindings in known if bindings]
        return Reach(needs, asks, offers, bool(traits & WILD), mentions)

    def _gather(self, question: Reach) -> dict[_Entry, bool]:
        """The frames to keep, and for each whether its expression is kept too."""
        found: dict[_Entry, bool] = {}
        asked: set[Hashable] = set()
        pending = [question]
        any_wild = False
        idle: list[_Entry] = []
        for needs, asks, _, is_wild, mentions in pending:
            for entry in (*needs, *mentions):
                found.setdefault(entry, False)
            wanted = [entry for entry in needs if not entry.is_any_element]
            idle += [entry for entry in needs if entry.is_any_element]
            if any_wild := any_wild or is_wild:
                wanted, idle = wanted + idle, []
            for topic in asks:
                if topic not in asked:
                    asked.add(topic)
                    if self._needle_lengths or topic in self._topics:
                        wanted += self._facts_on(topic, asks)
            for entry in wanted:
                if entry.kept.said and not found.get(entry):
                    if len(pending) > MOST_FRAMES:
                        self._is_whole = False
                        break
                    found[entry] = True
                    pending.append(entry.reach)
        return found

    def _facts_on(self, topic: Hashable, asks: list[Hashable]) -> list[_Entry]:
        facts = self._topics.get(topic, [])
        if self._needle_lengths and type(topic) is _Trigger and isinstance(topic.value, str):
            facts = [*facts, *self._searches_for(topic.value)]
        if len(facts) <= MOST_ON_A_TOPIC:
            return facts
        self._is_whole = False
        few = MOST_ON_A_TOPIC // 4
        alike = [
            fact
            for other in asks
            if type(other) is _Trigger
            for fact in self._topics.get(_Mention(other.value), [])[-few:]
        ]
        return alike + facts[: -2 * few - 1 : -1] + facts[:few]

    def _searches_for(self, text: str) -> Iterator[_Entry]:
        """The failed tests that look for a part of this text."""
        for length in sorted(self._needle_lengths):
            for start in range(len(text) - length + 1):
                yield from self._topics.get(_Trigger(Needle(text[start : start + length])), ())

    def _enter(self, frame: Scope) -> None:
        snippet = snippet_of(frame)
        if snippet and isinstance(frame, Binding) and not frame.each and self._is_spoilt(snippet):
            snippet = None
        said = snippet and self.chains.said(snippet)
        entry = _Entry(frame, self._stack[-1] if self._stack else None, said)
        entry.is_cut_off = entry.is_cut_off or self._cuts_off(frame)
        if said:
            entry.reach = self.reach(said, isinstance(frame, Focus) and not frame.select)
            for topic in self._topics_of(entry, said):
                _add(entry, self._topics.setdefault(topic, []))
        if isinstance(frame, Focus):
            entry.focus = entry
            entry.is_any_element = snippet is not None and self._may_be_any_element(snippet)
            entry.current = entry if frame.is_current else entry.current
        elif isinstance(frame, Binding):
            _add(entry, self._bindings.setdefault(frame.name, []))
        self._stack.append(entry)
        self._entered[frame] = entry

    def _may_be_any_element(self, snippet: Snippet) -> bool:
        pending = [snippet]
        for _ in range(MOST_FRAMES):
            if not pending:
                return True
            match (snippet := pending.pop()).tree:
                case syntax.Union(operands):
                    pending += map(snippet.part, operands)
                case syntax.Path((*_, last)) | syntax.Filter(last):
                    pending.append(snippet.part(last))
                case syntax.Variable(name):
                    binding = self.binding(snippet.static.variable(name))
                    if binding and (binding.tree or binding.declared):
                        return False
                    pending += [binding.value] if binding and binding.value else []
                case syntax.Step(axis, syntax.NodeTest(None)) if axis not in _LEAF_AXES:
                    pass
                case syntax.Call(syntax.Name(_, "key" | "id" | "node-set" | "current-group")):
                    pass
                case _:
                    return False
        return False

    def _topics_of(self, entry: _Entry, said: Said) -> list[Hashable]:
        """The topics under which a frame's fact is offered."""
        frame, offers = entry.frame, entry.reach.offers
        if isinstance(frame, Binding) and not frame.each:
            return []
        if not isinstance(frame, Guard):
            says_more = said.footprint.traits & FILTERS or said.footprint.variables
            unlisted = _NODE_TOPICS[:2] if says_more else _NODE_TOPICS
            return [topic for topic in offers if topic not in unlisted]
        if not frame.holds and all(map(_can_be_any_text, entry.reach.needs)):
            keys = triggers(frame.test.tree, frame.test.static) or ()
            self._needle_lengths.update({len(k.text): None for k in keys if type(k) is Needle})
            if keys:
                return list(map(_Trigger, dict.fromkeys(keys)))
        constants = said.footprint.constants
        # In `local-name() = 'a'`, a string is a name.
        names = [c for c in constants if c not in offers] if entry.reach.is_wild else []
        return [*offers, *dict.fromkeys(names), *map(_Mention, constants)]


def _add(entry: _Entry, listing: list[_Entry]) -> None:
    listing.append(entry)
    entry.listed.append(listing)


def _can_be_any_text(entry: _Entry) -> bool:
    frame, _, said = entry.kept
    if not isinstance(frame, Binding):
        return True
    if frame.declared and isinstance(frame.declared.item, syntax.Name):
        return frame.declared.item.local == "string"
    return said is None or is_any_text(said.snippet.tree, said.snippet.static)
