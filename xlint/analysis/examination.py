"""What the rules share while they look at one file."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING, Final

from translators.errors import InputError
from translators.hosts.remarks import Note
from translators.hosts.sites import Site, Unit
from translators.places import Place
from xlint.analysis.dead_code import DeadCode
from xlint.analysis.proofs import Fault, Proof
from xlint.analysis.request import Request
from xlint.analysis.shortcuts.questions import Answers
from xlint.faults import describe_fault
from xlint.findings import Finding
from xlint.project.file import File
from xlint.project.project import Project
from xlint.prover.reasoner import LINT_BUDGET, Reasoner

if TYPE_CHECKING:
    from translators.hosts.outline import Link
    from translators.hosts.schematron import Schematron
    from xlint.analysis.typed.check import TypeCheck
    from xlint.analysis.typed.exclusions import Exclusion
    from xlint.project.flow import Flow
    from xlint.project.stylesheet import Stylesheet

_STATIC_ERRORS: Final = (
    "syntax-error",
    "invalid-instruction",
    "undeclared-name",
    "duplicate-declaration",
)


class Examination:
    def __init__(self, project: Project, file: File, request: Request) -> None:
        self.project = project
        self.file = file
        self.request = request
        self.budget = budget = LINT_BUDGET if request.budget is None else request.budget
        # Files ask many of the same questions, so a project keeps its answers.
        self.answers = project.remember(("answers", budget), Answers)
        self.answers.make_room()
        self.reasoner = project.remember(("reasoner", budget), lambda: Reasoner(budget=budget))
        """It knows no schema."""
        self.notes: list[Note] = []
        self.faults: list[Note] = []
        """Bugs of ours."""
        self._reported_links: set[tuple[str, int | None]] = set()
        self._dead: list[tuple[Place, Finding]] = []

    @cached_property
    def unit(self) -> Unit:
        return self.file.unit

    @cached_property
    def dead_code(self) -> DeadCode:
        """What is proved of each site."""
        found = DeadCode(self.reasoner, self.answers, "redundant-predicate" in self.request.rules)
        types = {site: check for check in self.type_checks for site in check.sites}
        for site in self.unit.sites:
            with self.shielded(site):
                found.walk(site, types.get(site))
        return found

    @cached_property
    def type_checks(self) -> list[TypeCheck]:
        """One for each flow that types some sites. `dead_code` fills them with proofs."""
        rules, sites = self.request.rules, self.unit.sites
        has_schema = self.request.schemas or self.file.host == "declarations"
        if sites and has_schema and self.request.has_schema_rules:
            from xlint.analysis.typed.check import schema_checks

            return schema_checks(self)
        if self.file.host == "xslt":  # Most have none, and need not wait for the flow's import.
            sites = self.file.module.sites_near_trees
        if sites and "never-selects" in rules and self.local_flow.builds_trees:
            from xlint.analysis.typed.check import TypeCheck

            return [TypeCheck(self, sites, self.local_flow)]
        return []

    @cached_property
    def local_flow(self) -> Flow:
        """The types that hold for every document and every caller."""
        from xlint.project.flow import local_flow

        return local_flow(self.project, self.file)

    def walked_checks(self) -> list[TypeCheck]:
        """The `type_checks`, with their proofs."""
        return self.type_checks if self.type_checks and self.dead_code else []

    def exclusions(self) -> Iterator[tuple[TypeCheck, Exclusion]]:
        """What is dead only because of the types of its nodes."""
        return ((check, each) for check in self.walked_checks() for each in check.exclusions)

    @cached_property
    def stylesheet(self) -> Stylesheet | None:
        """For an XSLT module: all that it includes and imports."""
        return self.project.stylesheet(self.file) if self.file.host == "xslt" else None

    @cached_property
    def schematron(self) -> Schematron | None:
        """The unit, if it has Schematron rules. Other files need not wait for that import."""
        if self.file.host in ("xslt", "xquery"):
            return None
        from translators.hosts.schematron import Schematron

        return self.unit if isinstance(self.unit, Schematron) else None

    @cached_property
    def schema_reasoner(self) -> Reasoner | None:
        """One that knows the schemas of the request, if it has any."""
        if not self.request.schemas:
            return None
        validity = self.project.validity(self.request.schemas, self.request.roots)
        return Reasoner.under(validity, self.budget)

    def proofs(self, fault: Fault) -> Iterator[Proof]:
        return (proof for proof in self.dead_code.proofs if proof.fault is fault)

    def mark_dead(self, extent: Place, finding: Finding) -> None:
        """The finding says that the code in `extent` never runs, so drop the others in there."""
        self._dead.append((extent, finding))

    def report_link(self, link: Link) -> None:
        """A finding says that the link cannot be followed, so no note need say it too."""
        self._reported_links.add((os.path.normpath(link.place.path), link.place.line))

    def repeats_a_finding(self, note: Note) -> bool:
        return (os.path.normpath(note.path), note.line) in self._reported_links

    @contextmanager
    def shielded(self, site: Site | None = None) -> Iterator[None]:
        """A bug of ours in the block is reported as such, and the rest is still checked."""
        self.project.checkpoint()
        try:
            yield
        except InputError:
            raise
        except Exception as fault:
            path, line = site.snippet.place[:2] if site else (self.file.path, None)
            self.faults.append(Note(path, line, describe_fault(fault)))

    def is_in_dead_code(self, finding: Finding) -> bool:
        # A processor refuses these even in code that never runs.
        return finding.rule not in _STATIC_ERRORS and any(
            cause != finding and extent.holds(finding.place) for extent, cause in self._dead
        )
