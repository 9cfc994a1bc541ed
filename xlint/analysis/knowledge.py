"""Of all that is known at a site, the few frames that can matter to its expression.

Leaving a fact out can lose a proof but never make one. What is left is a short chain of frames
that is shared by every site with the same chain, so each question is translated and asked once.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field, replace
from typing import Final, NamedTuple

from translators.xpath.context import Binding, Focus, Guard, QName, Scope, Snippet
from translators.xpath.syntax import Name
from xlint.analysis.footprints import Footprint, Needle, footprint, is_any_text, triggers

MOST_FRAMES: Final = 48
MOST_ON_A_TOPIC: Final = 12
"""Of more facts on one name or variable, only the nearest and the farthest few are offered."""

_ANY_NODES: Final = object()
_WILD: Final = object()


class _Constant(NamedTuple):
    """The topic of the facts that matter only where this constant or name is written."""

    value: Hashable
    is_trigger: bool = True


@dataclass(eq=False, slots=True)
class _Entry:
    """A frame on the way to the present site."""

    frame: Scope
    depth: int
    snippet: Snippet | None
    focus: _Entry | None
    """The nearest `Focus`, this frame included."""
    current: _Entry | None
    is_cut_off: bool
    needs: list[_Entry] = field(default_factory=list)
    """The frames that give the snippet's variables and focus their meaning."""
    asks: list[Hashable] = field(default_factory=list)
    """The topics of the facts that can combine with this one."""
    offers: dict[Hashable, None] = field(default_factory=dict)
    """What the snippet speaks of, through its variables too."""
    listed: list[list[_Entry]] = field(default_factory=list)


class Excerpt(NamedTuple):
    """A chain of shared frames, and the site's own frame for each, outermost first."""

    scope: Scope
    originals: tuple[Scope, ...]

    def original(self, frame: Scope) -> Scope:
        """The site's own frame, for a shared one. Any other stands for itself."""
        for shared, own in zip(self.scope.outwards(), reversed(self.originals), strict=False):
            if shared is frame:
                return own
        return frame


class Chains:
    """The shared frames. Trees and contexts count by identity: the parser shares equal ones."""

    def __init__(self) -> None:
        self.empty = Scope()
        self.frames: dict[Hashable, Scope] = {}
        self._footprints: dict[tuple[int, int], tuple[Snippet, Footprint]] = {}

    def footprint(self, snippet: Snippet) -> Footprint:
        key = id(snippet.tree), id(snippet.static)
        if key not in self._footprints:
            self._footprints[key] = _placeless(snippet), footprint(snippet)
        return self._footprints[key][1]

    def extend(self, parent: Scope, frame: Scope, snippet: Snippet | None) -> Scope:
        """The shared frame that says what `frame` does, or with no `snippet` only what it is."""
        said = snippet and (id(snippet.tree), id(snippet.static))
        if isinstance(frame, Guard):
            key: Hashable = parent, said, frame.holds
        elif isinstance(frame, Binding):
            typed = (frame.declared, frame.static) if frame.declared else None
            key = parent, said, frame.name, frame.each, frame.tree, typed
        else:
            assert isinstance(frame, Focus)
            kind = frame.select is None, frame.pattern is None, frame.may_be_atomic
            key = parent, said, kind, frame.parsed, frame.is_current
        if key not in self.frames:
            self.frames[key] = _copy(frame, parent, snippet and _placeless(snippet))
        return self.frames[key]


def _copy(frame: Guard | Binding | Focus, parent: Scope, snippet: Snippet | None) -> Scope:
    if isinstance(frame, Guard):
        assert snippet is not None
        return Guard(parent, test=snippet, holds=frame.holds)
    if isinstance(frame, Binding):
        return replace(frame, parent=parent, value=snippet)
    return Focus(
        parent,
        select=frame.select and snippet,
        pattern=None if frame.select else snippet,
        parsed=frame.parsed,
        is_current=frame.is_current,
        may_be_atomic=frame.may_be_atomic or snippet_of(frame) is not None,
    )


def _placeless(snippet: Snippet) -> Snippet:
    """A locator would keep the whole file in memory."""
    return Snippet(snippet.tree, snippet.static, snippet.text, None)  # type: ignore[arg-type]


def snippet_of(frame: Scope) -> Snippet | None:
    if isinstance(frame, Guard):
        return frame.test
    if isinstance(frame, Binding):
        return frame.value
    return (frame.select or frame.pattern) if isinstance(frame, Focus) else None


class Knowledge:
    """An index of the frames around a site, which is cheap to move to the next site."""

    def __init__(
        self,
        chains: Chains,
        cuts_off: Callable[[Scope], bool] = lambda _: False,
        is_spoilt: Callable[[Snippet], bool] = lambda _: False,
    ) -> None:
        self.chains = chains
        self._cuts_off = cuts_off
        self._is_spoilt = is_spoilt
        """A variable with such a value is taken to have any."""
        self._stack: list[_Entry] = []
        self._entries: dict[Scope, _Entry] = {}
        self._bindings: dict[QName, list[_Entry]] = {}
        self._topics: dict[Hashable, list[_Entry]] = {}
        self._needle_lengths: dict[int, None] = {}

    def move_to(self, scope: Scope) -> bool:
        """Whether code there can run, as far as `cuts_off` tells."""
        stack, entered = self._stack, []
        frame: Scope | None = scope
        while frame is not None and frame not in self._entries:
            entered.append(frame)
            frame = frame.parent
        while stack and stack[-1].frame is not frame:
            entry = stack.pop()
            del self._entries[entry.frame]
            for listing in entry.listed:
                listing.pop()
        for frame in reversed(entered):
            self._enter(frame)
        return not stack[-1].is_cut_off

    def binding(self, name: QName) -> Binding | None:
        entries = self._bindings.get(name)
        frame = entries[-1].frame if entries else None
        return frame if isinstance(frame, Binding) else None

    def excerpt(self, snippet: Snippet) -> Excerpt:
        """What can matter to an expression at the present scope."""
        top = self._stack[-1]
        question = _Entry(top.frame, len(self._stack), snippet, top.focus, top.current, False)
        self._describe(question, snippet, top)
        kept = self._gather(question)
        scope = self.chains.empty
        entries = sorted(kept, key=lambda entry: entry.depth)
        for entry in entries:
            scope = self.chains.extend(scope, entry.frame, kept[entry])
        return Excerpt(scope, tuple([entry.frame for entry in entries]))

    def _gather(self, question: _Entry) -> dict[_Entry, Snippet | None]:
        kept: dict[_Entry, Snippet | None] = {}
        asked: set[Hashable] = set()
        pending = [question]
        for entry in pending:
            for needed in entry.needs:
                if needed not in kept:
                    kept[needed] = needed.snippet if len(kept) < MOST_FRAMES else None
                    if kept[needed]:
                        pending.append(needed)
            for topic in entry.asks:
                if topic not in asked:
                    asked.add(topic)
                    for fact in self._facts_on(topic, entry):
                        if fact not in kept and len(kept) < MOST_FRAMES:
                            kept[fact] = fact.snippet
                            pending.append(fact)
        return kept

    def _facts_on(self, topic: Hashable, asker: _Entry) -> list[_Entry]:
        facts = self._topics.get(topic, [])
        if type(topic) is _Constant and self._needle_lengths and isinstance(topic.value, str):
            facts = facts + [
                fact
                for needle in self._needles(topic.value)
                for fact in self._topics.get(needle, ())
            ]
        if len(facts) <= MOST_ON_A_TOPIC:
            return facts
        few = MOST_ON_A_TOPIC // 4
        alike = [
            fact
            for other in asker.asks
            if type(other) is _Constant
            for fact in self._topics.get(_Constant(other.value, False), [])[-few:]
        ]
        return alike + facts[: -2 * few - 1 : -1] + facts[:few]

    def _needles(self, text: str) -> Iterator[_Constant]:
        for length in self._needle_lengths:
            for start in range(len(text) - length + 1):
                yield _Constant(Needle(text[start : start + length]))

    def _enter(self, frame: Scope) -> None:
        outer = self._stack[-1] if self._stack else None
        snippet = snippet_of(frame)
        is_cut_off = (outer is not None and outer.is_cut_off) or self._cuts_off(frame)
        if snippet and isinstance(frame, Binding) and self._is_spoilt(snippet):
            snippet = None
        focus, current = (outer.focus, outer.current) if outer else (None, None)
        entry = _Entry(frame, len(self._stack), snippet, focus, current, is_cut_off)
        if snippet and not is_cut_off:
            self._describe(entry, snippet, outer)
            self._list(entry, snippet)
        if isinstance(frame, Focus):
            entry.focus = entry
            entry.current = entry if frame.is_current else current
        elif isinstance(frame, Binding):
            self._add(entry, self._bindings.setdefault(frame.name, []))
        self._stack.append(entry)
        self._entries[frame] = entry

    def _describe(self, entry: _Entry, snippet: Snippet, outer: _Entry | None) -> None:
        variables, names, constants, wild, focus, current = self.chains.footprint(snippet)
        is_pattern = isinstance(entry.frame, Focus) and entry.frame.pattern is snippet
        if outer and outer.focus and focus and not is_pattern:
            entry.needs.append(outer.focus)
        if outer and outer.current and current:
            entry.needs.append(outer.current)
        offers = entry.offers = dict.fromkeys((*variables, *names))
        for name in variables:
            if bindings := self._bindings.get(name):
                entry.needs.append(bindings[-1])
                if len(offers) < MOST_FRAMES:
                    offers.update(bindings[-1].offers)
        entry.asks = [*map(_Constant, (*constants, *names)), *variables, *names]
        if wild or names:
            entry.asks.append(_ANY_NODES if wild else _WILD)
            offers[_ANY_NODES] = None
        if wild:
            offers[_WILD] = None

    def _list(self, entry: _Entry, snippet: Snippet) -> None:
        """Offer a frame's fact to the expressions that it can matter to."""
        frame = entry.frame
        if isinstance(frame, Binding) and not frame.each:
            return
        if isinstance(frame, Focus) and not frame.select:
            return
        topics: list[Hashable] = []
        failed = isinstance(frame, Guard) and not frame.holds
        keys = failed and all(map(_can_be_any_text, entry.needs)) and triggers(*snippet[:2])
        if keys:
            topics += map(_Constant, dict.fromkeys(keys))
            self._needle_lengths.update({len(k.text): None for k in keys if type(k) is Needle})
        else:
            topics += entry.offers
            topics += [_Constant(c, False) for c in self.chains.footprint(snippet).constants]
        for topic in topics:
            self._add(entry, self._topics.setdefault(topic, []))

    @staticmethod
    def _add(entry: _Entry, listing: list[_Entry]) -> None:
        listing.append(entry)
        entry.listed.append(listing)


def _can_be_any_text(entry: _Entry) -> bool:
    frame = entry.frame
    if not isinstance(frame, Binding):
        return True
    if frame.declared and isinstance(frame.declared.item, Name):
        return frame.declared.item.local == "string"
    return entry.snippet is None or is_any_text(*entry.snippet[:2])
