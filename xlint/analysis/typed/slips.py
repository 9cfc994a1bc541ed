"""The slips that a person can make in one name: letters, case, `@`, prefix and brackets."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from enum import IntEnum, auto
from typing import Final, NamedTuple

from translators.names import QName
from translators.places import Span
from translators.schemas.grammar import Kind
from translators.xpath.context import Snippet, StaticContext
from xlint.analysis import name_wording
from xlint.analysis.typed.names import NameTest, qualifier, spelling
from xlint.findings import Edit, Fix
from xlint.spelling import changes, letters

MOST_OFFERED: Final = 3
"""Among more suggestions, any one would be a guess."""
LONG_WORD: Final = 6
"""A shorter one is often a slip away from another by chance."""
_KIND_TESTS: Final = ("text", "comment", "node", "processing-instruction")
_SHORTEST_WORD: Final = 4
"""A shorter one is a letter away from too many others."""


class Slip(IntEnum):
    """The likelier one comes first."""

    NAMESPACE = auto()
    KIND = auto()
    """An attribute for an element, or the reverse."""
    BRACKETS = auto()
    CASE = auto()
    """Capitals, hyphens, dots and underscores."""
    SWAP = auto()
    DOUBLING = auto()
    REPEATED_STEP = auto()
    MISSING_LEVEL = auto()
    PLURAL = auto()
    LETTER_MORE_OR_LESS = auto()
    OTHER_LETTER = auto()
    OTHER_LEVEL = auto()
    """The name is further up or further down."""

    @property
    def is_spelling(self) -> bool:
        return (
            self in (Slip.CASE, Slip.SWAP, Slip.DOUBLING)
            or Slip.PLURAL <= self <= Slip.OTHER_LETTER
        )


BY_CHANCE: Final = (Slip.PLURAL, Slip.LETTER_MORE_OR_LESS, Slip.OTHER_LETTER)
"""Two real words often differ so."""


class Suggestion(NamedTuple):
    slip: Slip
    edits: tuple[tuple[Span, str], ...]
    meant: tuple[Kind, QName] | None = None
    """The name, if it is another than the one that is written."""
    static: StaticContext | None = None
    """With one more prefix, if the edits need that to be declared."""
    is_guess: bool = False
    """No path of the file enters this level, and the name is common or other levels would do."""

    def applied(self, snippet: Snippet, span: Span | None = None) -> str:
        """The expression, or the span of its text, after the edits."""
        position, end = span or snippet.tree.span
        pieces = []
        for (start, stop), text in self.edits:
            if position <= start and stop <= end:
                pieces += [snippet.text[position:start], text]
                position = stop
        return "".join([*pieces, snippet.text[position:end]])

    def shown(self, snippet: Snippet) -> str:
        return " ".join(self.applied(snippet).split())


def fixes(suggestions: Sequence[Suggestion], snippet: Snippet) -> tuple[Fix, ...]:
    """One for each suggestion; none if any of them needs a declaration too."""
    if any(each.static for each in suggestions):
        return ()
    return tuple(
        Fix(
            f"write `{each.shown(snippet)}`",
            tuple(
                Edit(snippet.locate(*at), snippet.text[slice(*at)], text) for at, text in each.edits
            ),
        )
        for each in suggestions
    )


def did_you_mean(suggestions: Sequence[Suggestion], snippet: Snippet) -> str:
    return name_wording.did_you_mean(f"`{each.shown(snippet)}`" for each in suggestions)


def name_slips(
    test: NameTest, snippet: Snippet, names: Callable[[Kind], Sequence[QName]]
) -> Iterator[Suggestion]:
    """Each way in which one slip makes the step's name of one of the `names`."""
    step, static, local = test.step, snippet.static, test.name.local
    own_span = (test.span[1] - len(local), test.span[1])
    for name in names(test.kind):
        if name.local == local and name != test.name:
            prefix, needed = qualifier(name.uri, test.kind, static)
            edit = (test.span, prefix + local)
            yield Suggestion(
                Slip.NAMESPACE, (edit,), (test.kind, name), None if needed is static else needed
            )
        elif name.uri == test.name.uri and (slip := spelling_slip(local, name.local)):
            yield Suggestion(slip, ((own_span, name.local),), (test.kind, name))
    if step.test.kind is not None:
        return
    if test.kind == "element" and test.written in _KIND_TESTS:
        yield Suggestion(Slip.BRACKETS, ((test.span, f"{local}()"),))
    other: Kind = "element" if test.kind == "attribute" else "attribute"
    for name in names(other) if step.axis in ("child", "attribute") else ():
        if name.local == local and (written := spelling(name, other, static)):
            edit = ((step.span[0], test.span[1]), "@" * (other == "attribute") + written)
            yield Suggestion(Slip.KIND, (edit,), (other, name))


def spelling_slip(typed: str, meant: str) -> Slip | None:
    """The one slip of the hand that turns a word into the other. Another number is no slip."""
    if typed == f"{meant}x":  # That is a way to switch code off.
        return None
    if typed == meant:
        return None
    one, other = letters(typed), letters(meant)
    # One change leaves one end as it was, which rules out most words at little cost.
    if (one[:1] != other[:1] and one[-1:] != other[-1:]) or (
        found := changes(one, other, 1)
    ) is None:
        return None
    if not found:
        return Slip.CASE
    [(at, old, new)], long = found, max(one, other, key=len)
    if len(long) < 3 or (old + new).isdigit():
        return None
    if len(old) == 2:
        return Slip.SWAP
    if not (old + new).isalpha():
        return None
    if len(old) != len(new) and at and long[at] == long[at - 1]:
        return Slip.DOUBLING
    if len(long) < _SHORTEST_WORD:
        return None
    if old and new:
        return Slip.OTHER_LETTER if at else None
    return Slip.PLURAL if long[at:] == "s" else Slip.LETTER_MORE_OR_LESS
