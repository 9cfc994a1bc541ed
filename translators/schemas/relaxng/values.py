"""What text a RELAX NG pattern takes."""

from collections.abc import Mapping
from typing import Final

from translators.schemas.datatypes import ANY_VALUE, Datatype, Value, built_in, join, narrow
from translators.schemas.relaxng.syntax import XSD_DATATYPES, Pattern

_COMPATIBILITY: Final = "http://relaxng.org/ns/compatibility/datatypes/1.0"
BLANK_VALUE: Final[Value] = (Datatype(choices=("",), padded=True),)


class Values:
    def __init__(self, meanings: Mapping[Pattern, Pattern]) -> None:
        self._meanings = meanings
        self._values: dict[Pattern, Value] = {}

    def of(self, pattern: Pattern) -> Value:
        if pattern not in self._values:
            self._values[pattern] = ANY_VALUE  # A loop is reported elsewhere.
            self._values[pattern] = self._of(self._meanings.get(pattern, pattern))
        return self._values[pattern]

    def of_group(self, patterns: list[Pattern]) -> Value:
        values = [value for value in map(self.of, patterns) if value != BLANK_VALUE]
        if () in values:
            return ()
        return ANY_VALUE if len(values) > 1 else values[0] if values else BLANK_VALUE

    def _of(self, pattern: Pattern) -> Value:
        tag, children = pattern.tag, pattern.children
        if tag == "value":
            namespaces = {**pattern.namespaces, "": pattern.attributes["ns"]}
            datatype = _datatype(pattern)
            return narrow((datatype,), [pattern.text], namespaces) if datatype else ANY_VALUE
        if tag == "data":
            datatype = _datatype(pattern)
            return (datatype,) if datatype else ANY_VALUE
        if tag == "list":
            return (self._list(pattern),)
        if tag in ("choice", "notAllowed"):
            return join(part for child in children for part in self.of(child))
        if tag in ("optional", "zeroOrMore"):
            return join((*self.of_group(children), *BLANK_VALUE))
        if tag in ("group", "interleave", "oneOrMore", "empty", "define", "start"):
            return self.of_group(children)
        return ANY_VALUE

    def _list(self, pattern: Pattern) -> Datatype:
        """Any number of its items in any order; `slots` has those of the shortest list."""
        items: list[Datatype] = []
        pending = [pattern]
        for part in pending:
            part = self._meanings.get(part, part)
            if part.tag in ("data", "value"):
                items += self.of(part)
            else:
                pending += [child for child in part.children if child not in pending]
        return Datatype("list", padded=True, items=join(items), slots=self._slots(pattern))

    def _slots(self, pattern: Pattern) -> tuple[Value, ...]:
        pattern = self._meanings.get(pattern, pattern)
        if pattern.tag in ("data", "value"):
            return (self.of(pattern),)
        inner = [self._slots(child) for child in pattern.children]
        if pattern.tag == "choice":
            return min(inner, key=len, default=())
        return () if pattern.tag in ("optional", "zeroOrMore") else sum(inner, ())


def _datatype(pattern: Pattern) -> Datatype | None:
    if pattern.attributes.get("datatypeLibrary", "") not in ("", XSD_DATATYPES, _COMPATIBILITY):
        return None
    facets = [
        (each.attributes.get("name", ""), each.text)
        for each in pattern.children
        if each.tag == "param"
    ]
    return built_in(pattern.attributes.get("type", "token"), tuple(facets))
