"""Findings that share a topic or a cause are shown as one."""

from collections.abc import Sequence
from typing import Final

from xlint.findings import REPEAT, Finding, Fix, Related

_MOST_QUOTED: Final = 4


def folded(findings: Sequence[Finding]) -> tuple[Finding, ...]:
    groups: dict[object, list[Finding]] = {}
    for number, finding in enumerate(findings):
        shared = finding.cause or finding.topic
        key = (finding.rule, shared) if shared else number
        groups.setdefault(key, []).append(finding)
    return tuple(_as_one(*group) for group in groups.values())


def _as_one(first: Finding, *others: Finding) -> Finding:
    if not others:
        return first
    related = {mark.place: mark for mark in first.related}
    for other in others:
        related.setdefault(other.place, Related(other.place, REPEAT))
        # What a template ties with is a place of the fault too.
        for mark in other.related if other.competitors else ():
            related.setdefault(mark.place, mark)
    return first._replace(
        message=f"{first.message} (and {len(others)} more like it{_other_faults(first, others)})",
        related=tuple(related.values()),
        fixes=tuple(_everywhere(fix, others) for fix in first.fixes),
    )


def _other_faults(first: Finding, others: Sequence[Finding]) -> str:
    """The code of each fault that only shares a cause with the first."""
    written: dict[str, str] = {}
    for other in others:
        if other.topic != first.topic:
            written.setdefault(other.topic, f"`{' '.join(other.expression.split())}`")
    quoted = [*written.values()][:_MOST_QUOTED] + ["..."] * (len(written) > _MOST_QUOTED)
    return f": {', '.join(quoted)}" if quoted else ""


def _everywhere(fix: Fix, others: Sequence[Finding]) -> Fix:
    alike = [each for other in others for each in other.fixes if each.message == fix.message]
    edits = dict.fromkeys(edit for each in (fix, *alike) for edit in each.edits)
    return Fix(fix.message, tuple(edits))
