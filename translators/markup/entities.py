"""The general entities of a document: how far they grow, and whether all are declared."""

import re
from collections.abc import Iterator
from typing import Final

from translators.errors import InputError

MAX_ENTITY_DEPTH: Final = 40
MAX_ENTITY_LENGTH: Final = 8_000_000

_PREDEFINED: Final = ("lt", "gt", "amp", "apos", "quot")
_REFERENCE: Final = re.compile(
    r"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)|<\?.*?(?:\?>|\Z)|&([^\s&<;]+);", re.DOTALL
)


def references(text: str, start: int = 0) -> Iterator[re.Match[str]]:
    """The character and entity references of some markup; group 1 is the name."""
    return (match for match in _REFERENCE.finditer(text, start) if match[1])


def is_character(name: str) -> bool:
    return name.startswith("#") or name in _PREDEFINED


class Entities:
    def __init__(self) -> None:
        self.values: dict[str, str] = {}
        """The replacement text of each entity. That of an external one counts as empty."""
        self._sizes: dict[str, tuple[int, int]] = {}

    def length(self, name: str) -> int:
        """The number of characters that a reference stands for. Raises past a limit."""
        return self._size(name, ())[0]

    def undeclared(self, name: str) -> str | None:
        """An entity without a declaration that a reference to this one leads to."""
        pending, seen = [name], {name}
        while pending:
            name = pending.pop()
            if is_character(name):
                continue
            if name not in self.values:
                return name
            for match in references(self.values[name]):
                if match[1] not in seen:
                    seen.add(match[1])
                    pending.append(match[1])
        return None

    def _size(self, name: str, enclosing: tuple[str, ...]) -> tuple[int, int]:
        """Length and depth. The parser reports a cycle, if it is ever expanded."""
        if is_character(name) or name in enclosing:
            return 1, 0
        if name not in self._sizes and len(enclosing) <= MAX_ENTITY_DEPTH:
            value = self.values.get(name, "")
            length, depth = len(value), 0
            for match in references(value):
                inner_length, inner_depth = self._size(match[1], (*enclosing, name))
                length += inner_length - len(match[0])
                depth = max(depth, inner_depth)
            self._sizes[name] = length, depth + 1
        length, depth = self._sizes.get(name, (0, 1))
        if len(enclosing) + depth > MAX_ENTITY_DEPTH:
            raise InputError(f"entities nest deeper than the limit of {MAX_ENTITY_DEPTH}")
        if length > MAX_ENTITY_LENGTH:
            raise InputError(
                f"entity &{name}; grows past the limit of {MAX_ENTITY_LENGTH:,} characters"
            )
        return length, depth
