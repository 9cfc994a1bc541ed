"""Strings worth trying: matches of a regular expression, and values of the built-in types."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import islice
from typing import Final

from xlint.witness.document import Constructed, atomic_expression
from xlint.witness.hints import Hints

_DATES: Final = ("2000-01-01", "2999-12-31", "1900-02-03")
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
_CONSTRUCTED: Final = {
    "date": (*(f"xs:date('{day}')" for day in _DATES), f"xs:dateTime('{_MOMENTS[1]}')"),
    "time": ("xs:time('04:05:06')",),
    "duration": ("xs:dayTimeDuration('P1D')", "xs:yearMonthDuration('P3M')"),
    "qname": ("QName('', 'x')",),
    "double": ("xs:double(1)",),
    "float": ("xs:float(1)",),
    "uri": ("xs:anyURI('x')",),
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
    texts += _called_for(_TYPED, hints)
    if "date" in " ".join(hints.words):
        for number in (int(n) for n in hints.numbers if 0 < n < 10_000):
            days = f"{number:04}-01-01", f"2000-{number:02}-01", f"2000-01-{number:02}"
            texts += [day + time for day in days if len(day) == 10 for time in ("", "T00:00:00")]
    if any(name.endswith(_REGULAR) for name in hints.words):
        texts += [sample for text in hints.texts for sample in matching_texts(text)[:3]]
    return texts


def likely_constructed(hints: Hints) -> list[Constructed]:
    """Values of the types that XPath 1.0 does not have, as far as the expressions name them."""
    texts = [atomic_expression(text) for text in hints.texts][:8]
    values = [*texts, *map(atomic_expression, list(hints.numbers)[:4]), "1"]
    keys = ", ".join(f"{key}: {{0}}" for key in dict.fromkeys([*texts, "'x'", "''"]))
    table = {
        "map": [f"map {{{keys.replace('{0}', value)}}}" for value in values] + ["map {}"],
        "array": [f"[{value}, {value}]" for value in values] + ["[]"],
        **_CONSTRUCTED,
    }
    return [Constructed(text) for text in _called_for(table, hints)]


def _called_for(table: Mapping[str, Sequence[str]], hints: Hints) -> list[str]:
    names = " ".join(hints.words).lower()
    return [sample for word, samples in table.items() if word in names for sample in samples]
