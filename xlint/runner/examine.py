"""Runs the rules on one file."""

import os
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from translators.errors import InputError
from translators.hosts.remarks import Note
from translators.memo import CONTENT, Dependency
from xlint.analysis.examination import Examination
from xlint.analysis.request import Request
from xlint.findings import Finding
from xlint.project.file import INTERFACE
from xlint.project.project import Project
from xlint.redaction import Redaction
from xlint.rules import RULES
from xlint.runner.edits import fitted
from xlint.runner.results import Counts, Examined


def examine(project: Project, path: str, request: Request) -> Examined:
    """Raises InputError if the file, or a schema of the request, cannot be read."""
    file = project.file(path)
    with project.files.memo.recording() as used:
        try:
            examined = run_rules(Examination(project, file, request))
        except InputError as error:
            raise _redaction(project, used).error(error) from None
        finally:
            file.release()
        if any(
            (examined.findings, examined.notes, examined.comments, examined.errors, examined.faults)
        ):
            examined = _for_the_user(examined, project, _redaction(project, used, request))
        if not request.only_in:
            with suppress(InputError):
                file.record_interface()
    used.update((CONTENT, cited) for cited in _cited(examined))
    if project.store.storage.medium is None:
        used &= {(CONTENT, path)}
    return examined._replace(dependencies=project.store.stamps(used))


def _cited(examined: Examined) -> Iterator[str]:
    """The files in which it gives a line."""
    for finding in examined.findings:
        yield finding.place.path
        yield from (each.place.path for each in finding.related)
        yield from (each.place.path for each in finding.competitors)
    yield from (note.path for note in examined.notes)


def run_rules(examination: Examination) -> Examined:
    request = examination.request
    findings: list[Finding] = []
    for rule in RULES.values():
        if rule.name in request.rules and (not rule.hosts or examination.file.host in rule.hosts):
            with examination.shielded():
                findings += rule.check(examination)
    specific = [each for each in findings if RULES[each.rule].outranks]
    kept = sorted(
        (
            finding
            for finding in dict.fromkeys(findings)
            if not examination.is_in_dead_code(finding) and not _is_outranked(finding, specific)
        ),
        key=lambda finding: (finding.place, finding.rule),
    )
    if request.only_in:
        wanted = (each for each in kept if os.path.realpath(each.place.path) in request.only_in)
        return Examined(tuple(wanted), (), (), Counts(), tuple(examination.faults))
    unit, counts = examination.unit, _counts(examination)
    every = (*unit.notes, *examination.notes, *_link_notes(examination))
    notes = dict.fromkeys(note for note in every if not examination.repeats_a_finding(note))
    return Examined(
        (*kept,), (*notes,), (*unit.comments,), counts, (*examination.faults,), (*unit.errors,)
    )


def _is_outranked(finding: Finding, others: list[Finding]) -> bool:
    return any(
        finding.rule in RULES[other.rule].outranks and finding.place.holds(other.place)
        for other in others
    )


def _redaction(
    project: Project, used: set[Dependency], request: Request | None = None
) -> Redaction:
    schemas, roots = (request.schemas, request.roots) if request else ((), ())
    loaded = project.validity(schemas, roots).schemas if schemas else ()
    public = [path for schema in loaded for path, _ in schema.digests]
    return Redaction(
        project.files, [path for kind, path in used if kind in (CONTENT, INTERFACE)], public
    )


def _for_the_user(examined: Examined, project: Project, redaction: Redaction) -> Examined:
    findings = (redaction.finding(fitted(each, project.files)) for each in examined.findings)
    return examined._replace(
        findings=tuple(findings),
        notes=tuple(map(redaction.note, examined.notes)),
        errors=tuple(map(redaction.note, examined.errors)),
        faults=tuple(map(redaction.note, examined.faults)),
        comments=tuple(c for c in examined.comments if not project.files.is_outside(c.place.path)),
    )


def _link_notes(examination: Examination) -> Iterator[Note]:
    for link, cause in examination.stylesheet.broken if examination.stylesheet else ():
        message = f"the {link.kind} of `{link.href}` is left out: {cause}"
        yield Note(os.path.normpath(link.place.path), link.place.line, message)


def _counts(examination: Examination) -> Counts:
    unit = examination.unit
    unparsed = sum(not refusal.parses for refusal in unit.refusals)
    counts = Counts(len(unit.sites) + len(unit.refusals), unparsed)
    if examination.request.schemas and examination.type_checks:
        from xlint.analysis.typed.coverage import coverage

        paths, applied, outside = coverage(examination)
        counts = counts._replace(paths=paths, under_schema=applied, outside_schema=outside)
    if not examination.request.stats:
        return counts
    from xlint.analysis.counting import causes_of_unknown

    causes = Counter(causes_of_unknown(examination))
    decided = counts.expressions - unparsed - causes.total()
    return counts._replace(decided=decided, unknown=causes.total(), causes=tuple(causes.items()))
