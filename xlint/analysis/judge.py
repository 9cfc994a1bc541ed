"""Walks each site from the outside in, and stops at the first part whose value is fixed."""

from collections.abc import Iterable
from typing import NamedTuple

from translators.hosts.sites import Site
from translators.hxpath.terms import Term
from translators.xpath import syntax
from translators.xpath.context import Binding, Focus, Guard, Scope, Snippet
from xlint.analysis import idioms, redundancy
from xlint.analysis.clashes import culprits
from xlint.analysis.knowledge import Excerpt, Knowledge, snippet_of
from xlint.analysis.parts import (
    PATHS,
    USES,
    Part,
    Use,
    inner,
    is_boolean,
    moved,
    path_of,
    predicates_of,
    steps_of,
    with_predicates,
)
from xlint.analysis.proofs import Fault, Proof, Prover, claim

_TESTS = (Use.TEST, Use.BRANCH, Use.PREDICATE, Use.CONJUNCT, Use.DISJUNCT)


class Fixed(NamedTuple):
    value: bool
    """True, or else false or empty."""
    after: tuple[Scope, ...] = ()
    """For a branch that is taken whenever it is tried: the earlier ones that make it so."""


class Judge:
    """Takes the sites of one file in their order, since a proof cuts off the code after it."""

    def __init__(self, prover: Prover, seeks_implied: bool) -> None:
        prover.make_room()
        self.prover = prover
        self.seeks_implied = seeks_implied
        self.proofs: list[Proof] = []
        self.dead: set[Site] = set()
        """The sites that never run, or that are never true and select nothing."""
        self._fixed: dict[tuple[int, int], tuple[Snippet, Fixed]] = {}
        self.knowledge = Knowledge(prover.chains, self.cuts_off, self._is_spoilt)

    def fixed(self, snippet: Snippet) -> Fixed | None:
        """What is proved of a site's expression or a part of it, reported or not."""
        known = self._fixed.get((id(snippet.tree), id(snippet.locate)))
        return known[1] if known else None

    def fix(self, snippet: Snippet, fixed: Fixed) -> None:
        self._fixed[id(snippet.tree), id(snippet.locate)] = snippet, fixed

    def cuts_off(self, frame: Scope) -> bool:
        """Whether the code under a frame is known never to run, because of that frame."""
        snippet = snippet_of(frame)
        fixed = snippet and self.fixed(snippet)
        if isinstance(frame, Guard):
            return fixed.value != frame.holds if fixed else idioms.is_switched_off(frame)
        if not fixed or fixed.value or (isinstance(frame, Binding) and not frame.each):
            return False
        return snippet is not None and isinstance(snippet.tree, PATHS)

    def _is_spoilt(self, value: Snippet) -> bool:
        return self.fixed(value) is not None

    def consider(self, site: Site) -> None:
        snippet, use = site.snippet, USES[site.role]
        if not self.knowledge.move_to(site.scope):
            self.dead.add(site)
            self.after_last_branch(site, Part(snippet, site.scope, use))
            return
        excerpt = self.knowledge.excerpt(snippet)
        key = excerpt.scope, id(snippet.tree), id(snippet.static), use, self.seeks_implied
        if key not in self.prover.harmless:
            hearing = _Hearing(self, site, excerpt)
            hearing.hear(Part(snippet, excerpt.scope, use))
            if not hearing.has_proved:
                self.prover.harmless[key] = snippet.tree, snippet.static

    def after_last_branch(self, site: Site, part: Part) -> None:
        """Report the first branch after those that leave no case over."""
        guard = part.scope
        if part.use is not Use.BRANCH or not isinstance(guard, Guard) or guard.holds:
            return
        fixed = self.fixed(guard.test)
        if fixed and fixed.after and not idioms.is_setting(part.snippet):
            self.proofs.append(Proof(Fault.COVERED, site, part, (*fixed.after, guard)))


class _Hearing:
    """The questions about one site."""

    def __init__(self, judge: Judge, site: Site, excerpt: Excerpt) -> None:
        self.judge = judge
        self.prover = judge.prover
        self.site = site
        self.excerpt = excerpt
        self.has_proved = False

    def hear(self, part: Part) -> bool:
        """Whether the part's value is open. If so, go on to the parts inside it."""
        if self._is_fixed(part):
            return False
        open_parts = []
        for child in inner(part):
            frame = child.scope
            if frame is not part.scope and child.use is not Use.CONJUNCT:
                if self.judge.cuts_off(frame):
                    if isinstance(child.tree, syntax.If):
                        self.judge.after_last_branch(self.site, next(inner(child)))
                    continue
                if isinstance(frame, Binding) and frame.value and self.judge.fixed(frame.value):
                    frame.value = None
            if self.hear(child):
                open_parts.append(child)
        self._find_spare(part, open_parts)
        return True

    def _is_fixed(self, part: Part) -> bool:
        as_test = part.use in _TESTS or is_boolean(part.snippet)
        if part.use in (Use.DECISIVE, Use.START) or idioms.is_setting(part.snippet):
            return False
        if not as_test and not isinstance(part.tree, PATHS):
            return False
        if part.use is Use.PATTERN and self._may_mean_other_node(part):
            return False
        holds = claim(part, as_test)
        # The parent's value is open, so a conjunct can be true and a disjunct can be false.
        if part.use is not Use.CONJUNCT and self.prover.refutes(part.scope, holds):
            self._settle(part, False, holds)
            return True
        if not as_test or part.use is Use.DISJUNCT or _may_be_position(part):
            return False
        if self.prover.refutes(part.scope, holds.negation):
            self._settle(part, True, holds.negation)
            return True
        return False

    def _may_mean_other_node(self, pattern: Part) -> bool:
        """XSLT 1.0 has no current() in patterns, and processors that allow it disagree."""
        snippet = pattern.snippet
        return (
            snippet.static.version == "1.0"
            and "current" in snippet.written
            and any(
                isinstance(expr, syntax.Call) and expr.name.local == "current"
                for expr in snippet.tree.walk()
            )
        )

    def _settle(self, part: Part, value: bool, refuted: Term) -> None:
        self.has_proved = True
        self.judge.fix(part.snippet, Fixed(value))
        if part.parent is None and not value:
            self.judge.dead.add(self.site)
        earlier = self._earlier_branches(part)
        grounds = self.prover.grounds(part.scope, [refuted], lambda f: self._own(f) in earlier)
        frames = tuple(map(self._own, grounds))
        after_others = any(frame in earlier for frame in frames)
        if self.prover.refutes(part.scope):
            # Nothing reaches this code, so it says nothing of this part in particular.
            if part.use is Use.BRANCH and after_others:
                self._report(Fault.COVERED, part, frames)
        elif after_others and value:
            self.judge.fix(part.snippet, Fixed(value, frames))
        elif after_others:
            self._report(Fault.COVERED, part, frames)
        elif not idioms.is_deliberate(self.site, part, value, frames):
            fault = self._truism(part, frames) if value else _absurdity(part)
            blamed = () if fault is Fault.IMPLIED else culprits(self.prover, part, value)
            self._report(fault, part, frames, blamed)

    def _truism(self, part: Part, frames: tuple[Scope, ...]) -> Fault:
        """What only repeats the rest is harmless; any other truth hides a mistake."""
        if part.use is Use.CONJUNCT:
            negates = isinstance(part.tree, syntax.Call) and part.tree.name.local in (
                "not",
                "empty",
            )
            repeats = Guard if negates else (Guard, Focus)
            return Fault.IMPLIED if any(isinstance(f, repeats) for f in frames) else Fault.TRUE
        if part.use is Use.PREDICATE and (first := _as_only_predicate(part)):
            alone = self.prover.refutes(first.scope, claim(first, as_test=True).negation)
            return Fault.TRUE if alone else Fault.IMPLIED
        return Fault.TRUE

    def _earlier_branches(self, part: Part) -> set[Scope]:
        earlier: set[Scope] = set()
        if part.use is Use.BRANCH:
            for frame in (self.site.scope if part.parent is None else part.scope).outwards():
                if not isinstance(frame, Guard) or frame.holds or frame is self._boundary(part):
                    break
                earlier.add(frame)
        return earlier

    def _boundary(self, part: Part) -> Scope | None:
        return None if part.parent is None else self.excerpt.scope

    def _find_spare(self, part: Part, open_parts: list[Part]) -> None:
        tree = part.tree
        if isinstance(tree, syntax.Union):
            self._spare(Fault.CONTAINED, redundancy.contained_operands(self.prover, open_parts))
        elif self.judge.seeks_implied and isinstance(tree, syntax.And):
            conjuncts = [child.tree for child in open_parts]
            self._spare(Fault.IMPLIED, redundancy.implied_conjuncts(self.prover, part, conjuncts))
        elif self.judge.seeks_implied:
            tests = [
                c.tree for c in open_parts if c.use is Use.PREDICATE and not _may_be_position(c)
            ]
            self._spare(Fault.IMPLIED, redundancy.implied_predicates(self.prover, part, tests))

    def _spare(self, fault: Fault, spares: Iterable[redundancy.Spare]) -> None:
        for part, claims, because in spares:
            self.has_proved = True
            if not self.prover.refutes(part.scope) and not idioms.is_from_entity(part.snippet):
                frames = tuple(map(self._own, self.prover.grounds(part.scope, claims)))
                self._report(fault, part, frames, because)

    def _own(self, frame: Scope) -> Scope:
        return self.excerpt.original(frame)

    def _report(
        self, fault: Fault, part: Part, frames: tuple[Scope, ...], blamed: tuple[Snippet, ...] = ()
    ) -> None:
        static = part.snippet.static
        names = [e.name for e in part.tree.walk() if isinstance(e, syntax.Variable)]
        bindings = [self.judge.knowledge.binding(static.variable(name)) for name in names]
        telling = [
            b for b in bindings if b and (b.tree or (b.value and not idioms.is_setting(b.value)))
        ]
        frames = tuple(dict.fromkeys((*frames, *telling)))
        self.judge.proofs.append(Proof(fault, self.site, part, frames, blamed))


def _absurdity(part: Part) -> Fault:
    is_whole_test = part.use in (Use.TEST, Use.BRANCH, Use.PREDICATE)
    return Fault.EMPTY if isinstance(part.tree, PATHS) and not is_whole_test else Fault.FALSE


def _may_be_position(part: Part) -> bool:
    """`..[1]` and `@a[last()]` keep every node, and do no harm."""
    if part.use is not Use.PREDICATE:
        return False
    if isinstance(part.tree, syntax.Call):
        return part.tree.name.local in ("last", "position", "count", "number")
    return isinstance(part.tree, syntax.Number | syntax.Arithmetic | syntax.Unary)


def _as_only_predicate(part: Part) -> Part | None:
    """The predicate without those before it on its step, if there are any."""
    assert part.parent is not None
    steps = steps_of(part.parent.tree)
    for index, step in enumerate(steps):
        if any(predicate is part.tree for predicate in predicates_of(step)[1:]):
            way = path_of((*steps[:index], with_predicates(step, ())))
            return part._replace(scope=moved(part.parent, way))
    return None
