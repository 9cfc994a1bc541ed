"""Strings worth trying: matches of a regular expression, and values of the built-in types."""

from __future__ import annotations

import re
from functools import lru_cache
from itertools import islice
from typing import TYPE_CHECKING, Final

if TYPE_CHECKING:
    from xlint.witness.hints import Hints

_DATES: Final = ("2000-01-01", "2001-02-03")
_MOMENTS: Final = ("2000-01-01T00:00:00", "2001-02-03T04:05:06Z")
# By a word in the name of a function or of a type.
_TYPED: Final = {
    "date": _DATES + _MOMENTS,
    "time": ("00:00:00", "04:05:06", *_MOMENTS),
    "duration": ("P1D", "PT2H", "P3M"),
    "boolean": ("true", "false"),
    "decimal": ("1.5", "0.25"),
    "round": ("1.5", "0.25"),
}
_REGULAR: Final = ("matches", "replace", "tokenize", "analyze-string")
_NOT_IN_XSD: Final = re.compile(r"(\\.|\[(?:\\.|[^\]])*\])|[$^]|(?<=\()\?:|(?<=[*+?}])\?")


@lru_cache(maxsize=1 << 8)
def matching_texts(pattern: str) -> tuple[str, ...]:
    """Likely matches of one of XPath's regular expressions, the shortest first."""
    from translators.schemas.pattern_samples import spell_out

    plain = _NOT_IN_XSD.sub(lambda found: found[1] or "", pattern).replace("\\$", "[$]")
    return tuple(dict.fromkeys(islice(spell_out(plain, 0), 12)))


def likely_texts(hints: Hints) -> list[str]:
    texts = [*hints.texts, *hints.texts, "", "x", "y", "x y"]
    texts += [word for text in hints.texts for word in text.split()[:3] if word != text]
    for word, samples in _TYPED.items():
        if any(word in name.lower() for name in hints.functions):
            texts += samples
    if any(name in hints.functions for name in _REGULAR):
        texts += [sample for text in hints.texts for sample in matching_texts(text)[:3]]
    return texts
