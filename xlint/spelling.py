"""Names that are nearly right."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import zip_longest
from typing import Final, NamedTuple

_LETTERS_PER_SLIP: Final = 3
_MOST_SLIPS: Final = 2


class Change(NamedTuple):
    """A letter that is added, dropped or changed, or two neighbours that are swapped."""

    at: int
    typed: str
    meant: str


def nearest(name: str, known: Iterable[str], likeness: float = 0.0) -> str | None:
    """The known name most like this one, if any is at least that much alike (0 to 1)."""
    from difflib import get_close_matches

    return next(iter(get_close_matches(name.lower(), list(known), 1, likeness)), None)


def unknown_name(kind: str, name: str, known: Iterable[str]) -> str:
    return f"unknown {kind} '{name}'; did you mean '{nearest(name, known)}'?"


def likeliest(word: str, known: Iterable[str]) -> list[str]:
    """Those that the fewest slips of the hand turn into the word, in alphabetical order."""
    slips = _within_reach(word, known)
    fewest = min(slips.values(), default=0)
    return sorted(each for each, count in slips.items() if count == fewest)


def _within_reach(word: str, known: Iterable[str]) -> dict[str, int]:
    typed, slips = letters(word), {}
    # A word of one letter is one slip away from any other.
    most = min(max(len(typed) // _LETTERS_PER_SLIP, 1), _MOST_SLIPS, len(typed) - 1)
    for each in known:
        meant = letters(each)
        allowed = most if meant[:1] == typed[:1] else min(most, 1)
        if each != word and (found := changes(typed, meant, allowed)) is not None:
            slips[each] = len(found)
    return slips


@lru_cache(maxsize=1 << 12)
def letters(word: str) -> str:
    """The word without capitals, hyphens, dots and underscores."""
    return re.sub(r"[-_.]", "", word).lower()


def changes(typed: str, meant: str, most: int, at: int = 0) -> tuple[Change, ...] | None:
    """The fewest that turn one word into the other; None if that takes more than `most`."""
    if abs(len(typed) - len(meant)) > most:
        return None
    if typed == meant:
        return ()
    same = next(n for n, pair in enumerate(zip_longest(typed, meant)) if pair[0] != pair[1])
    typed, meant, at = typed[same:], meant[same:], at + same
    sizes = [(1, 1), (1, 0), (0, 1)]
    if len(typed) > 1 and typed[1::-1] == meant[:2]:
        sizes.insert(0, (2, 2))
    ways = (
        (Change(at, typed[:old], meant[:new]), *rest)
        for old, new in sizes
        if (rest := changes(typed[old:], meant[new:], most - 1, at + old)) is not None
    )
    return min(ways, key=len, default=None)
