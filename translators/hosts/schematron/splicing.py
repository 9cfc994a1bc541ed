"""Expressions that are put together from several attribute values, and keep their places."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import Final, NamedTuple

from translators.markup.places import ValueLocator
from translators.places import Place
from translators.xpath.context import Locator, Snippet
from translators.xpath.parser import parse

_REFERENCE: Final = re.compile(r"\$([\w.-]+)")


class _Piece(NamedTuple):
    """Text that stands for a span of the outer value; `argument` if it is written elsewhere."""

    text: str
    start: int
    end: int
    argument: Locator | None = None


class Spliced(ValueLocator):
    """A value with arguments in it. A span inside one argument is placed in that argument."""

    __slots__ = ("_outer", "_parts", "_starts")

    def __init__(self, outer: ValueLocator, parts: Sequence[_Piece]) -> None:
        super().__init__(outer.element, "".join(part.text for part in parts))
        self._outer = outer
        self._parts = parts
        self._starts = [0, *accumulate(len(part.text) for part in parts[:-1])]

    def __call__(self, start: int, end: int, /) -> Place:
        first = bisect_right(self._starts, start) - 1
        last = max(first, bisect_left(self._starts, end) - 1)
        head, tail = self._parts[first], self._parts[last]
        start, end = start - self._starts[first], end - self._starts[last]
        if first == last and head.argument:
            return head.argument(start, end)
        return self._outer(
            head.start if head.argument else head.start + start,
            tail.end if tail.argument else tail.start + end,
        )

    def uses_entity(self, start: int, end: int) -> bool:
        """Like an entity, an abstract pattern is written once and need not fit each use."""
        return True


def substitute(value: ValueLocator, arguments: Mapping[str, ValueLocator]) -> ValueLocator | None:
    """The value with each parameter replaced. None if processors differ on the result."""
    parts, position = [], 0
    for reference in _REFERENCE.finditer(value.value) if arguments else ():
        argument = arguments.get(reference[1])
        if argument is None:
            if reference[1].startswith(tuple(arguments)):
                return None
            continue
        if any(f"${name}" in argument.value for name in arguments if name != reference[1]):
            return None
        parts.append(_Piece(value.value[position : reference.start()], position, reference.start()))
        parts.append(_Piece(argument.value, *reference.span(), argument))
        position = reference.end()
    if not parts:
        return value
    return Spliced(value, [*parts, _Piece(value.value[position:], position, len(value.value))])


def union(patterns: Sequence[Snippet]) -> Snippet:
    """One pattern for the nodes of all. A span is placed in the pattern in which it starts."""
    starts = [0, *accumulate(len(pattern.text) + len(" | ") for pattern in patterns[:-1])]

    def locate(start: int, end: int, /) -> Place:
        index = bisect_right(starts, start) - 1
        pattern, offset = patterns[index], starts[index]
        length = len(pattern.text)
        return pattern.locate(min(start - offset, length), min(end - offset, length))

    text, static = " | ".join(pattern.text for pattern in patterns), patterns[0].static
    return Snippet(parse(text, static.version), static, text, locate)
