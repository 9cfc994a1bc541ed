"""Declarations that no finite document can make valid, in words."""

from collections.abc import Iterator
from itertools import islice, pairwise
from typing import Final

from translators.hosts.declarations import SchemaUnit
from translators.hosts.declarations.obstacles import Cause, obstacle
from translators.hosts.declarations.places import place_of, written_name
from translators.hosts.sites import Unit
from translators.schemas.grammar import NodeType
from translators.schemas.impossible import Impossibility, impossibilities
from xlint.findings import Finding, Related
from xlint.rules import RULES

_MOST_SHOWN: Final = 3
_WORDS: Final = {
    Cause.UNDECLARED: (
        "it requires `{name}`, which is not declared",
        "declare `{name}`, correct the name, or make it optional",
    ),
    Cause.ABSTRACT_ELEMENT: (
        "it requires the abstract element `{name}`, for which nothing can be substituted",
        "give `{name}` a substitution group, or make it optional",
    ),
    Cause.OTHER: (
        "it requires a child, an attribute or a value that the schema does not allow",
        "make that part optional, or allow it",
    ),
}
"""The other causes are deliberate."""


def check_declarations(unit: Unit) -> Iterator[Finding]:
    assert isinstance(unit, SchemaUnit)
    rule = RULES["unsatisfiable-declaration"]
    for impossibility in impossibilities(unit.schema.grammar):
        if words := _words(impossibility, unit):
            name, place = written_name(impossibility.cause), place_of(impossibility.cause, unit)
            message = f"no document can hold a valid `{name}`: {words[0]}"
            message += _on_dependants(impossibility)
            marks = tuple(_circle_marks(impossibility.circle, unit))
            yield Finding(rule.name, rule.severity, place, name, message, words[1], marks)


def _words(impossibility: Impossibility, unit: SchemaUnit) -> tuple[str, str] | None:
    """The reason and the cure."""
    circle = impossibility.circle
    if circle:
        between = f", through {_listed(circle[:-1])}" if len(circle) > 1 else ""
        reason = f"it must contain another `{written_name(circle[-1])}`{between}, without end"
        return reason, "make one of the children optional, or give it an alternative"
    cause, name = obstacle(impossibility.cause, unit)
    if cause not in _WORDS:
        return None
    reason, cure = _WORDS[cause]
    return reason.format(name=name), cure.format(name=name)


def _on_dependants(impossibility: Impossibility) -> str:
    on_circle = set(map(written_name, impossibility.circle))
    others = [each for each in impossibility.dependants if written_name(each) not in on_circle]
    return f"; that also rules out {_listed(others)}" if others else ""


def _listed(declarations: tuple[NodeType, ...] | list[NodeType]) -> str:
    names = [f"`{name}`" for name in dict.fromkeys(map(written_name, declarations))]
    hidden = len(names) - _MOST_SHOWN
    return ", ".join(names[:_MOST_SHOWN]) + (f" and {hidden} more" if hidden > 0 else "")


def _circle_marks(circle: tuple[NodeType, ...], unit: SchemaUnit) -> Iterator[Related]:
    for outer, inner in islice(pairwise(circle), _MOST_SHOWN):
        if outer.line:
            says = f"`{written_name(outer)}` must contain `{written_name(inner)}`"
            yield Related(place_of(outer, unit), says)
