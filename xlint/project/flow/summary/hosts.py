"""The reader of flow for a unit, and the summary that it makes."""

from __future__ import annotations

from typing import Final, NamedTuple

from translators.hosts.sites import Unit
from translators.markup import Element
from xlint.project.flow.summary.calls import Calls
from xlint.project.flow.summary.frames import Reach, Where
from xlint.project.flow.summary.graph import Op, Summary

_KEPT: Final = ("new", "aliased", "file", "build", "refill", "refill_by_mode", "insert")
"""Operations that add to the universe, whether or not their values are used."""


class Summarized(NamedTuple):
    summary: Summary
    lines: dict[int, int]
    """For notes: where the operations stand that give unknown values."""


def reader_for(unit: Unit, host: str, identity: str, reach: Reach) -> Calls:
    if host == "xslt":
        from translators.hosts.xslt import Module
        from xlint.project.flow.summary.xslt_module import XsltFlow

        assert isinstance(unit, Module)
        return XsltFlow(unit, identity, reach)
    if host == "xquery":
        from translators.hosts.xquery.unit import QueryUnit
        from xlint.project.flow.summary.xquery import QueryFlow

        assert isinstance(unit, QueryUnit)
        return QueryFlow(unit, identity, reach)
    from translators.hosts.schematron import Schematron
    from xlint.project.flow.summary.schematron import SchematronFlow

    if isinstance(unit, Schematron):
        return SchematronFlow(unit, identity, reach)
    return Calls(unit, identity, reach)


def summarize(unit: Unit, host: str, identity: str) -> Summarized:
    reader = reader_for(unit, host, identity, Reach.SUMMARY)
    try:
        summary = reader.outline()
    except RecursionError:
        return Summarized(Summary(complete=False), {})
    graph = reader.graph
    kept = [
        number
        for number, (kind, _, detail) in enumerate(graph.ops)
        # The solver has a value for an indirect cell only if some summary reads it.
        if kind in _KEPT or (kind in ("read", "lookup") and detail.target.is_indirect)
    ]
    needed = graph.needed_for([*kept, *(value for _, value in reader.writes)])
    numbers = {old: new for new, old in enumerate(needed)}
    ops, lines = list[Op](), {}
    for old in needed:
        kind, operands, detail = graph.ops[old]
        if kind == "unknown":
            detail, lines[len(ops)] = detail[0], line_of(reader.places[old])
        ops.append((kind, tuple(map(numbers.__getitem__, operands)), detail))
    statics = {site.snippet.static for site in unit.sites}
    prefixes = {p for s in statics for p in (*s.namespaces, ("", s.element_namespace or ""))}
    writes = tuple((cell, numbers[value]) for cell, value in reader.writes)
    filled = summary._replace(ops=tuple(ops), writes=writes, prefixes=(*sorted(prefixes),))
    return Summarized(filled, lines)


def line_of(where: Where) -> int:
    if where is None:
        return 0
    return where.line if isinstance(where, Element) else where.place.line
