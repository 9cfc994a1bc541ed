"""A schema's own expressions, against the schema."""

from collections.abc import Iterator
from dataclasses import replace

from translators.hosts.declarations import SchemaUnit
from translators.hosts.sites import DeclaredFocus
from xlint.analysis.examination import Examination
from xlint.findings import Finding
from xlint.origins import Origins
from xlint.reasoner import Reasoner
from xlint.ruled_out.program import check_program, check_sites


def check_schema(examination: Examination) -> Iterator[Finding]:
    unit = examination.unit
    assert isinstance(unit, SchemaUnit)
    if unit.embedded:
        yield from check_program(examination, unit.embedded, unit.schema)
    if unit.constraints:
        reasoner = _reasoner(unit, examination.budget)
        verdicts = check_sites(examination, unit.constraints, Origins(unit), reasoner)
        yield from (verdict.finding for verdict in verdicts)


def _reasoner(unit: SchemaUnit, budget: int) -> Reasoner:
    """Another schema can put a declaration anywhere, so each may be the root."""
    schema, roots = unit.schema, unit.schema.grammar.roots
    for site in unit.constraints:
        for frame in site.scope.outwards():
            roots |= frame.types if isinstance(frame, DeclaredFocus) else 0
    reading = schema.reading._replace(grammar=schema.grammar.with_roots(roots))
    return Reasoner(budget=budget, schemas=[replace(schema, reading=reading)])
