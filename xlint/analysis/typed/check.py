"""Asks whether the types rule a part out, and blames the innermost piece that they do."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from translators.hosts.parts import (
    WAYS,
    Part,
    Use,
    earlier_branches,
    inner,
    moved,
    prefixes,
    steps_of,
)
from translators.hosts.sites import DeclaredFocus, Role, Site
from translators.xpath import syntax
from translators.xpath.context import Focus, Guard, Scope
from xlint.analysis.idioms import negates
from xlint.analysis.proofs import Fault, Proof
from xlint.analysis.typed import noise
from xlint.analysis.typed.exclusions import Exclusion, exclusions
from xlint.analysis.typed.habits import Habits
from xlint.analysis.typed.questions import TypedQuestions, entering, free_variables
from xlint.analysis.typed.triage import Triage
from xlint.analysis.typed.vocabulary import Vocabulary
from xlint.project.flow import Flow, project_flow
from xlint.prover.validity import Validity

if TYPE_CHECKING:
    from xlint.analysis.examination import Examination


def schema_checks(examination: Examination) -> list[TypeCheck]:
    """A file has one, for the schemas of the request. A schema's own sites have that schema."""
    unit, project, request = examination.unit, examination.project, examination.request
    given = project.validity(request.schemas, request.roots) if request.schemas else None

    def check(sites: Sequence[Site], validity: Validity) -> TypeCheck:
        flow = project_flow(project, examination.file, request, validity=validity)
        return TypeCheck(examination, sites, flow, validity)

    if given and examination.file.host != "declarations":
        return [check(unit.sites, given)]
    from translators.hosts.declarations import SchemaUnit

    assert isinstance(unit, SchemaUnit)
    checks = [check(unit.embedded, given or Validity([unit.schema]))] if unit.embedded else []
    if unit.constraints:
        # Another schema can put a declaration anywhere, so each may be the root.
        schema, roots = unit.schema, unit.schema.grammar.roots
        for frame in (frame for site in unit.constraints for frame in site.scope.outwards()):
            roots |= frame.types if isinstance(frame, DeclaredFocus) else 0
        reading = schema.reading._replace(grammar=schema.grammar.with_roots(roots))
        checks.append(check(unit.constraints, Validity([replace(schema, reading=reading)])))
    return checks


class TypeCheck:
    """The questions that the walk for dead code asks of one flow, and the proofs that they give."""

    def __init__(
        self,
        examination: Examination,
        sites: Sequence[Site],
        flow: Flow,
        schema: Validity | None = None,
    ) -> None:
        """Without a schema, only the steps into built trees are asked about."""
        project = examination.project
        self.examination = examination
        self.sites = sites
        self.flow = flow
        self.questions = TypedQuestions(flow, examination.reasoner)
        self.vocabulary: Vocabulary | None = None
        self._triage: Triage | None = None
        if schema:
            request = examination.request
            self.vocabulary = Vocabulary(project, examination.file, request, schema.grammar)
            self._triage = Triage(self.questions, schema.meanings)
        self.proofs: list[Proof] = []
        self.paths: list[tuple[Site, Part]] = []
        """Every path that the walk has come to, and every test for a type of nodes as a step."""
        self.cut_off: dict[Scope, list[Site]] = {}
        """The frames that a proof shows are never entered, each with the sites inside it."""
        self.dead_parts: defaultdict[Site, list[Part]] = defaultdict(list)
        """Whether or not the fault lies in them."""
        self._is_cut_off = False

    @cached_property
    def exclusions(self) -> list[Exclusion]:
        """Once the walk is done: the proofs that are worth a finding, with what was meant."""
        return exclusions(self)

    @cached_property
    def habits(self) -> Habits:
        """Once the walk is done."""
        return Habits([part for _, part in self.paths])

    def enter(self, site: Site) -> Part:
        """The whole expression of the site that the next questions are about."""
        around = site.scope.outwards() if self.cut_off else ()
        frame = next((frame for frame in around if frame in self.cut_off), None)
        self._is_cut_off = frame is not None
        if frame:
            self.cut_off[frame].append(site)
        whole = Part.of(site)
        return (
            whole._replace(scope=self.flow.pattern_scope(site))
            if site.role is Role.PATTERN
            else whole
        )

    def ask(self, site: Site, part: Part, is_live: bool) -> tuple[bool, bool]:
        """Whether the part is proved dead, and whether the tableau has failed to prove it."""
        if isinstance(part.tree, WAYS):
            self.paths.append((site, part))
        elif as_step := _as_step(part):
            self.paths.append((site, as_step))
        if self._is_cut_off:
            return False, is_live
        if isinstance(part.tree, WAYS) and (step := self.questions.dead_step(part)) is not None:
            self._record(
                Proof(Fault.EMPTY, site, part, (), step=step), is_whole=part.parent is None
            )
            self.dead_parts[site].append(part)
            return True, False
        if is_live or not (self._triage and self._triage.is_worth_asking(site, part)):
            return False, is_live
        is_dead = self.questions.is_dead(entering(part))
        self.dead_parts[site] += [part] * is_dead
        return is_dead, not is_dead

    def blame(self, site: Site, part: Part, explained: list[Part]) -> bool:
        """Whether the fault of a dead part lies in it, or in a child that is `explained`."""
        if not isinstance(part.tree, WAYS):
            return bool(explained) or self._blame(site, Fault.FALSE, part, entering(part))
        if self.questions.dead_step(part) is not None:
            return True
        for index, way, predicate in prefixes(part.tree):
            if any(each.tree is predicate for each in explained):
                return True
            if not self.questions.is_dead(dead := moved(part, way)):
                continue
            if predicate is not None:
                child = next(child for child in inner(part) if child.tree is predicate)
                if self._blame(site, Fault.FALSE, child, dead):
                    return True
                return part.use is Use.BRANCH and self._blame(site, Fault.FALSE, part, dead)
            # A variable or a union is dead for a reason that has its own place.
            is_step = isinstance(steps_of(part.tree)[index], syntax.Step)
            return not is_step or self._blame(site, Fault.EMPTY, part, dead, index)
        return True

    def is_dead_without_schema(self, proof: Proof) -> bool:
        """For a step that finds nothing: whether the trees that the file builds show it alone."""
        local = self.examination.local_flow
        if self.flow is local or not local.builds_trees or proof.part.use is Use.PATTERN:
            return self.flow is local
        questions = TypedQuestions(local, self.examination.reasoner)
        return questions.dead_step(proof.part) == proof.step

    def _record(self, proof: Proof, is_whole: bool) -> None:
        self.proofs.append(proof)
        opens = proof.site.opens
        if opens is None or (isinstance(opens, Guard) and not opens.holds):
            return
        if is_whole or (self._triage and self.questions.is_dead(opens)):
            self.cut_off[opens] = []

    def _blame(self, site: Site, fault: Fault, part: Part, dead: Scope, step: int = 0) -> bool:
        """Whether the fault lies here. If not, it is for a part around this one to bear."""
        test = next((outer for outer in part.outwards() if outer.use is Use.BRANCH), part)
        questions, earlier = self.questions, earlier_branches(test)
        if questions.is_dead(part.scope, earlier) or questions.is_dead_in_general(dead):
            return True
        if fault is Fault.FALSE and self._has_dead_variable(part):
            return True
        guards = questions.needed_guards(dead)
        if any(guard in earlier for guard in guards):
            if part.use is not Use.BRANCH:
                return False
            # Of the branches after those that leave no case over, only the first is reported.
            if part.scope.parent is not None and questions.is_dead(part.scope.parent):
                return True
            fault = Fault.COVERED
        elif guards and (noise.is_optional(part) or negates(part.tree)):
            return negates(part.tree)
        self._record(Proof(fault, site, part, guards, step=step), is_whole=False)
        return True

    def _has_dead_variable(self, part: Part) -> bool:
        """A variable that is always empty or false has been reported where it gets its value."""
        return any(
            self.questions.is_dead(Guard(part.scope, test=variable))
            for variable in free_variables(part.snippet)
        )


def _as_step(part: Part) -> Part | None:
    """For `$a instance of element(b)`, the step `self::element(b)` from `$a`."""
    match part.tree:
        case syntax.TypeOperation(_, operand, (syntax.NodeTest() as test, _)) if test.name:
            focus = Focus(part.scope, select=part.snippet.part(operand), is_current=False)
            return part.reading(syntax.Step("self", test, span=part.tree.span))._replace(
                scope=focus
            )
    return None
