"""The value of a `Calculation`, wherever every processor and version agrees on it."""

import math
import operator
import re
from collections.abc import Callable, Iterator
from typing import Any

from translators.characters import SPACE
from translators.xpath.vocabulary import Apply, Calculation, Slot

Atom = str | float | bool

_DECIMAL = re.compile(r"-?(?:[0-9]+\.?[0-9]*|\.[0-9]+)")
# What only some read as a number: exponents, signs and names in XPath 2.0, stumps in libxml2.
_DISPUTED = re.compile(r"[-+]?(?:[0-9]*\.?[0-9]*(?:[eE][-+]?[0-9]*)?|INF|Infinity)")
EXACT_DIGITS = 15
"""So many digits tell a double."""
_LONGEST_MATCHED = 500
_NUMERIC = frozenset(
    (
        *("number", "decimal", "double", "string-length"),
        *("floor", "ceiling", "round", "negate", "abs", "div", "mod", *"+-*"),
    )
)
_ESCAPE = r"\\[dDsSnrt\\|.?*+(){}$\[\]^-]"
_PLAIN_PATTERN = re.compile(
    rf"""(?:[$^|(] | (?:[\w !"#%&',./:;<=>@`~)-] | {_ESCAPE}
        | \[\^?(?:\w-\w | [\w !"#$%'()*+,./:;<=>?@`{{}}] | {_ESCAPE})++-?\])
        (?:(?:[*+?] | \{{\d\d?(?:,\d?\d?)?\}})\??)?)*+""",
    re.VERBOSE | re.ASCII,
)


class Unportable(Exception):
    """Processors differ on this value, or we do not know the function."""


def evaluate(calculation: Calculation, facets: Callable[[Slot], str]) -> Atom:
    if isinstance(calculation, Slot):
        return facets(calculation)
    if not isinstance(calculation, Apply):
        return calculation
    if calculation.function not in _FUNCTIONS:
        raise Unportable(calculation.function)
    arguments = [evaluate(argument, facets) for argument in calculation.arguments]
    result: Atom = _FUNCTIONS[calculation.function](*arguments)
    return result


def parts(calculation: Calculation) -> Iterator[Calculation]:
    """The calculation and all those inside it."""
    yield calculation
    if isinstance(calculation, Apply):
        for argument in calculation.arguments:
            yield from parts(argument)


def slots(calculation: Calculation) -> Iterator[Slot]:
    return (part for part in parts(calculation) if isinstance(part, Slot))


def is_number(calculation: Calculation) -> bool:
    if isinstance(calculation, Apply):
        return calculation.function in _NUMERIC
    return isinstance(calculation, float)


def replace_slots(calculation: Calculation, new: Callable[[Slot], Calculation]) -> Calculation:
    if isinstance(calculation, Slot):
        return new(calculation)
    if isinstance(calculation, Apply):
        arguments = tuple([replace_slots(argument, new) for argument in calculation.arguments])
        return Apply(calculation.function, arguments)
    return calculation


def to_number(value: Atom) -> float:
    if not isinstance(value, str):
        return float(value)
    text = value.strip(SPACE)
    if _DECIMAL.fullmatch(text):
        if sum(map(str.isdigit, text.lstrip("-0"))) > EXACT_DIGITS:
            raise Unportable(value)
        return float(text)
    if _DISPUTED.fullmatch(text) and text.lstrip("+")[:1] not in ("", "e", "E") and text != ".":
        raise Unportable(value)
    return math.nan


def to_string(value: Atom) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, str):
        return value
    if math.isnan(value):
        return "NaN"
    text = repr(value).removesuffix(".0")
    # From a million on, XPath 2.0 writes a double with an exponent, and it keeps -0's sign.
    if not abs(value) < 1e6 or len(text) > 10 or "e" in text or text == "-0":
        raise Unportable(text)
    return text


def to_boolean(value: Atom) -> bool:
    return bool(value) and value == value


def _round(number: float) -> float:
    if number == math.nextafter(0.5, 0):
        raise Unportable(number)  # Some add a half, which rounds up.
    return _whole(math.floor, number + 0.5) if number < -0.5 or number > 0 else number * 0


def _whole(rounding: Callable[[float], int], number: float) -> float:
    return math.copysign(rounding(number), number) if math.isfinite(number) else number


def _unrounded(calculate: Callable[[float, float], float]) -> Callable[[float, float], float]:
    """Past 2 ** 53 doubles round, and integers do not."""

    def calculated(left: float, right: float) -> float:
        result = calculate(left, right)
        if abs(result) >= 2**53 and math.isfinite(left) and math.isfinite(right):
            raise Unportable(result)
        return result

    return calculated


def _divide(left: float, right: float) -> float:
    return left / right if right else left * math.copysign(math.inf, right)


def _substring(text: str, start: float, length: float | None = None) -> str:
    first = _round(start)
    if first == len(text) < start:
        raise Unportable(start)  # Saxon sees that the start is past the end before it rounds.
    end = math.inf if length is None else first + _round(length)
    return "".join(letter for place, letter in enumerate(text, 1) if first <= place < end)


def _translate(text: str, old: str, new: str) -> str:
    # The first occurrence of a character decides.
    pairs = reversed(list(enumerate(old)))
    return text.translate({ord(letter): new[index : index + 1] for index, letter in pairs})


def _matches(text: str, pattern: str, flags: str = "") -> bool:
    """Only where Python's regular expressions mean what XPath's do, and cannot take long."""
    from translators.regex.matcher import is_costly

    plain = text.isascii() and text.isprintable() and len(text) <= _LONGEST_MATCHED
    if not plain or flags not in ("", "i") or not _PLAIN_PATTERN.fullmatch(pattern):
        raise Unportable(pattern)
    if is_costly(pattern, text, flags):
        raise Unportable(pattern)
    try:
        return re.search(pattern, text, re.IGNORECASE if flags else 0) is not None
    except re.error:
        raise Unportable(pattern) from None


def _ascii(change: Callable[[str], str]) -> Callable[[str], str]:
    """Beyond ASCII, case depends on the processor's version of Unicode."""

    def changed(text: str) -> str:
        if not text.isascii():
            raise Unportable(text)
        return change(text)

    return changed


# Arguments arrive converted: the translation wraps them in `string` and `number` as needed.
# `=` takes two strings or two numbers; `<` and `<=` two numbers; `lt` and `le` two strings.
# `decimal` reads a string as an exact number, and `double` rounds one, whose zero has no sign.
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "=": operator.eq,
    "<": operator.lt,
    "<=": operator.le,
    "lt": operator.lt,
    "le": operator.le,
    "+": _unrounded(operator.add),
    "-": _unrounded(operator.sub),
    "*": _unrounded(operator.mul),
    "div": _divide,
    "mod": lambda a, b: math.fmod(a, b) if b and math.isfinite(a) else math.nan,
    "negate": operator.neg,
    "abs": abs,
    "floor": lambda number: _whole(math.floor, number),
    "ceiling": lambda number: _whole(math.ceil, number),
    "round": _round,
    "boolean": to_boolean,
    "number": to_number,
    "decimal": to_number,
    "double": lambda number: number + 0.0,
    "string": to_string,
    "name": lambda prefix, local: f"{prefix}:{local}" if prefix else local,
    "matches": _matches,
    "concat": lambda *texts: "".join(texts),
    "contains": operator.contains,
    "starts-with": str.startswith,
    "ends-with": str.endswith,
    "string-length": lambda text: float(len(text)),
    "normalize-space": lambda text: re.sub(f"[{SPACE}]+", " ", text).strip(" "),
    "substring": _substring,
    "substring-before": lambda text, mark: text[: max(text.find(mark), 0)],
    "substring-after": lambda text, mark: text.partition(mark)[2] if mark else text,
    "translate": _translate,
    "upper-case": _ascii(str.upper),
    "lower-case": _ascii(str.lower),
}
