"""Texts that fit a type, for witnesses. A validator has the last word on them."""

import re
from base64 import b64encode
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from itertools import count, islice, pairwise, product
from string import ascii_lowercase
from typing import Any, Final

from translators.schemas.datatypes import INTEGER_RANGES, NUMERIC, Datatype, Value, admits, collapse
from translators.schemas.pattern_samples import matches, spell_out

_CANDIDATES: Final = 200
_LONGEST: Final = 10_000
_BOUNDS: Final = ("minInclusive", "maxInclusive", "minExclusive", "maxExclusive")
_DATES: Final = {
    "date": "{:04}-01-01",
    "dateTime": "{:04}-01-01T00:00:00",
    "dateTimeStamp": "{:04}-01-01T00:00:00Z",
    "gYear": "{:04}",
    "gYearMonth": "{:04}-01",
}
_COUNTED: Final = {
    "time": "{:02}:00:00",
    "gMonthDay": "--01-{:02}",
    "gMonth": "--{:02}",
    "gDay": "---{:02}",
    "duration": "P{}D",
    "dayTimeDuration": "P{}D",
    "yearMonthDuration": "P{}Y",
}
_BINARY: Final = ("hexBinary", "base64Binary")


@lru_cache(maxsize=1 << 10)
def samples(value: Value, most: int = 4) -> tuple[str, ...]:
    """Up to `most` texts of each type in the value, the plainest first."""
    found: dict[str, None] = {}
    for datatype in value:
        candidates = islice(_candidates(datatype), _CANDIDATES + most)
        fitting = (text for text in candidates if datatype.choices or _fits(datatype, text))
        found.update(dict.fromkeys(islice(fitting, most)))
    return tuple(found)


@lru_cache(maxsize=1 << 10)
def samples_near(value: Value, constants: tuple[str | float, ...]) -> tuple[str, ...]:
    """The samples, then fitting texts made from the constants that a test compares with."""
    plain = samples(value)
    made = [
        text
        for constant in constants
        for text in (_around(constant) if isinstance(constant, float) else _with(constant, plain))
    ]
    return tuple(dict.fromkeys([*plain, *(text for text in made if fits(value, text))]))


def _around(number: float) -> Iterator[str]:
    if abs(number) < 1e15:
        for near in (number, number + 1, number - 1, number + 0.5, number - 0.5):
            yield f"{near:f}".rstrip("0").rstrip(".")
        for length in (int(number), int(number) + 1) if 0 < number < _LONGEST else ():
            yield from ("a" * length, "1" * length)


def _with(part: str, plain: tuple[str, ...]) -> Iterator[str]:
    yield part
    for text in [text for text in plain if text][:1]:
        yield from (part + text[len(part) :], text[: -len(part)] + part, part + text, text + part)


def fits(value: Value, text: str) -> bool:
    """Whether a validator is likely to accept the text."""
    return any(_fits(datatype, text) for datatype in value)


def _fits(datatype: Datatype, text: str) -> bool:
    text = collapse(text) if datatype.padded else text
    if not admits((datatype,), text):
        return False
    if datatype.base == "list":
        items = text.split()
        if len(items) < len(datatype.slots) or not all(fits(datatype.items, i) for i in items):
            return False
    elif not _is_lexical(datatype.base, text):
        return False
    return all(_meets(datatype, text, *facet) for facet in datatype.facets)


def _is_lexical(base: str, text: str) -> bool:
    if base in ("NCName", "ID", "IDREF", "ENTITY"):
        return ":" not in text
    if base in (*_DATES, *_COUNTED, *_BINARY):
        try:
            _typed(base, text)
        except (ValueError, ArithmeticError):
            return False
    return True


def _typed(base: str, text: str) -> Any:
    if base in NUMERIC:
        return Decimal(text)
    from elementpath.datatypes import builtin_atomic_types

    kind: Any = builtin_atomic_types[f"xs:{base}"]
    return getattr(kind, "fromstring", kind)(text.strip())


def _meets(datatype: Datatype, text: str, facet: str, limit: str) -> bool:
    try:
        if facet == "pattern":
            return matches(limit, text)
        if facet == "explicitTimezone":
            zoned = re.search(r"(Z|[+-]\d\d:\d\d)$", text)
            return limit != ("prohibited" if zoned else "required")
        if facet in _BOUNDS:
            given, bound = _typed(datatype.base, text), _typed(datatype.base, limit)
            inside = given > bound if facet.startswith("min") else given < bound
            return bool(inside or (given == bound and facet.endswith("Inclusive")))
        if facet.lower().endswith("length"):
            excess = _length(datatype.base, text) - int(limit)
            return excess == 0 or (facet == ("minLength" if excess > 0 else "maxLength"))
        if facet.endswith("Digits"):
            whole, _, fraction = text.lstrip("+-0").partition(".")
            return len(fraction.rstrip("0") + whole * (facet == "totalDigits")) <= int(limit)
    except (ValueError, ArithmeticError, TypeError, KeyError):
        return False
    return True


def _length(base: str, text: str) -> int:
    if base == "base64Binary":
        return len(text.replace(" ", "").rstrip("=")) * 3 // 4
    return len(text.split()) if base == "list" else len(text) // (2 if base == "hexBinary" else 1)


def _candidates(datatype: Datatype) -> Iterator[str]:
    if datatype.choices is not None:
        yield from datatype.choices
        return
    lengths = [text for name, text in datatype.facets if name in ("length", "minLength")]
    least = min(max((int(text) for text in lengths if text.strip().isdigit()), default=0), _LONGEST)
    sources = [_plain(datatype, least)]
    sources += [spell_out(text, least) for name, text in datatype.facets if name == "pattern"]
    while sources:
        source = sources.pop(0)
        if (text := next(source, None)) is not None:
            sources.append(source)
            yield text


def _plain(datatype: Datatype, least: int) -> Iterator[str]:
    base = datatype.base
    bounds = [text.strip() for name, text in datatype.facets if name in _BOUNDS]
    if base == "list":
        slots = datatype.slots + (datatype.items,) * (max(least, 1) - len(datatype.slots))
        for index in range(4):
            options = [samples(slot) for slot in slots]
            yield " ".join(texts[index % len(texts)] for texts in options if texts)
        yield ""
    elif base == "boolean":
        yield from ("true", "false", "1", "0")
    elif base in NUMERIC:
        yield from _numbers(base, bounds)
    elif base in _DATES or base in _COUNTED:
        yield from _moments(base, bounds)
    elif base in _BINARY:
        for octets in (bytes([number]) * max(least, 1) for number in range(256)):
            yield octets.hex() if base == "hexBinary" else b64encode(octets).decode()
    else:
        yield from ("",) if base in ("string", "token", "normalizedString") and not least else ()
        for length in count(1):
            for letters in product(ascii_lowercase, repeat=length):
                yield "".join(letters).rjust(max(least, 2 * (base == "language")), "a")


def _numbers(base: str, bounds: list[str]) -> Iterator[str]:
    """1, 0, and then ever farther from 0 and from each bound."""
    marks = [Decimal(text) for text in bounds if re.fullmatch(r"[+-]?\d{0,40}\.?\d{1,40}", text)]
    yield from ("1", "0", *bounds)
    if base not in INTEGER_RANGES:
        yield from (f"{(low + high) / 2:f}" for low, high in pairwise(marks))
    for distance in count(1):
        for mark in (Decimal(0), *marks):
            yield from (f"{mark + distance:f}", f"{mark - distance:f}")


def _moments(base: str, bounds: list[str]) -> Iterator[str]:
    shape, first = (_DATES[base], 2000) if base in _DATES else (_COUNTED[base], 1)
    yield from (shape.format(first), shape.format(first) + "Z", *bounds)
    for bound in bounds:
        if last := re.search(r"\d{1,9}(?=\D*$)", bound):
            for near in (int(last[0]) + 1, int(last[0]) - 1):
                yield f"{bound[: last.start()]}{near:0{len(last[0])}}{bound[last.end() :]}"
        if number := re.search(r"\d{1,9}", bound):
            yield from (shape.format(int(number[0]) + offset) for offset in (1, -1))
    yield from map(shape.format, count(first + 1))
