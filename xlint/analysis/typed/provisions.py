"""Tells a mistake from a provision: code for nodes that the schema forbids, in case they come.

A provision asks whether a node is there, or handles it if it is. Without the node, no value is
lost. It is taken to be meant where its file shows that it knows other documents than the schema's.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from enum import Enum, auto
from typing import TYPE_CHECKING, Final

from translators.hosts.parts import Part, Use, earlier_branches, snippet_of, steps_of
from translators.hosts.sites import Role, Site
from translators.hosts.xslt import XsltSite
from translators.hosts.xslt.makes import LOOPS
from translators.names import QName
from translators.xpath import syntax
from translators.xpath.context import Binding, Focus
from xlint.analysis.proofs import Fault, Proof
from xlint.analysis.typed import noise
from xlint.analysis.typed.names import asked_name
from xlint.analysis.typed.slips import Slip
from xlint.analysis.typed.vocabulary import OF_THE_VOCABULARY

if TYPE_CHECKING:
    from xlint.analysis.typed.check import TypeCheck
    from xlint.analysis.typed.exclusions import Exclusion

_ASKING: Final = (Role.PATTERN, Role.TEST, Role.BRANCH)
_HANDLING: Final = ("apply-templates", *LOOPS)
_MANY_HOLDERS: Final = 3
"""Code that is at odds with the content of so many elements is for another version."""


class Intent(Enum):
    MISTAKE = auto()
    UNCLEAR = auto()
    """A provision that no slip explains, and that nothing shows to be meant."""
    MEANT = auto()


def intents(check: TypeCheck, exclusions: Sequence[Exclusion]) -> list[Intent]:
    """One for each of a file's exclusions."""
    if not (exclusions and check.vocabulary and check.habits.is_telling):
        return [Intent.MISTAKE] * len(exclusions)
    return list(map(_Disputes(check, exclusions).intent, exclusions))


class _Disputes:
    """Where one file and its schema disagree, other than by a slip."""

    def __init__(self, check: TypeCheck, exclusions: Sequence[Exclusion]) -> None:
        self._subjects = {id(each): _subjects(check, each) for each in exclusions}
        self._meant_alone: set[int] = set()
        self._routines: defaultdict[object, set[object]] = defaultdict(set)
        self._holders: set[tuple[QName, ...]] = set()
        for each in exclusions:
            if (subjects := self._subjects[id(each)]) is None:
                continue
            (name, holders), proof = subjects, each.proof
            is_spelt_out = _is_like_a_live_branch(check, each) or _stands_beside_its_level(each)
            is_spare = _is_unexplained(each) and _loses_nothing(check, proof)
            if is_spelt_out or is_spare:
                self._meant_alone.add(id(each))
            if is_spelt_out or not _is_surely_a_slip(each):
                for subject in (name, holders or name):
                    self._routines[subject].add(_routine(proof.site))
                self._holders |= {holders} - {()}

    def intent(self, exclusion: Exclusion) -> Intent:
        subjects = self._subjects[id(exclusion)]
        if subjects is None or not _is_provision(exclusion.proof):
            return Intent.MISTAKE
        if self._is_meant(exclusion, *subjects):
            return Intent.MEANT
        return Intent.UNCLEAR if _is_unexplained(exclusion) else Intent.MISTAKE

    def _is_meant(self, exclusion: Exclusion, name: object, holders: tuple[QName, ...]) -> bool:
        part, is_other_version = exclusion.proof.part, len(self._holders) >= _MANY_HOLDERS
        if exclusion.is_unknown:
            return exclusion.slip is None and _only_filters(part)
        if id(exclusion) in self._meant_alone:
            return True
        if _is_surely_a_slip(exclusion):
            # Between versions, an element's children move to another level too.
            has_moved = exclusion.slip is Slip.MISSING_LEVEL and holders in self._holders
            return has_moved and is_other_version
        is_restated = len(self._routines[name]) > 1 or len(self._routines[holders]) > 1
        return is_restated or is_other_version or noise.is_negated(part)


def _subjects(check: TypeCheck, exclusion: Exclusion) -> tuple[object, tuple[QName, ...]] | None:
    """The name that is not found, and the few elements in which it is looked for, if any."""
    proof = exclusion.proof
    step = steps_of(proof.part.tree)[proof.step] if proof.fault is Fault.EMPTY else proof.part.tree
    name = asked_name(step, proof.part.snippet)
    if name is None or exclusion.in_general or proof.fault is Fault.COVERED:
        return None
    start = check.questions.start_of(proof.part, proof.step)
    if not ("element" in start.kinds and start.origins & OF_THE_VOCABULARY):
        return None
    holders = start.names("element")
    return name, holders if len(holders) <= _MANY_HOLDERS else ()


def _is_surely_a_slip(exclusion: Exclusion) -> bool:
    """One declared name is like another by chance, and most names fit at some other level."""
    is_chance = exclusion.slip in (Slip.OTHER_LEVEL, Slip.PLURAL, Slip.KIND)
    return not (_is_unexplained(exclusion) or (is_chance and not exclusion.is_unknown))


def _is_unexplained(exclusion: Exclusion) -> bool:
    """Whether nothing, or only a guess, says what else could have been meant."""
    is_level = exclusion.slip is Slip.MISSING_LEVEL
    return exclusion.slip is None or (is_level and all(s.is_guess for s in exclusion.suggestions))


def _loses_nothing(check: TypeCheck, proof: Proof) -> bool:
    """Whether other code takes over, or the template would only have dropped the node."""
    site = proof.site
    if site.role is Role.PATTERN and isinstance(site, XsltSite):
        element = site.element
        if element.local == "template" and not (element.children or element.text.strip()):
            return True
    has_else = site.role in (Role.TEST, Role.BRANCH) and site.has_else
    return has_else or noise.has_live_alternative(proof.part, check.dead_parts[site])


def _stands_beside_its_level(exclusion: Exclusion) -> bool:
    """`group | item` knows that an `item` is in a `group`, and takes one that is not."""
    part = exclusion.proof.part
    ways = (each.shown(part.snippet) for each in exclusion.suggestions)
    is_last = exclusion.proof.step == len(steps_of(part.tree)) - 1
    is_level = exclusion.slip is Slip.MISSING_LEVEL and is_last and part.use is not Use.PATTERN
    return is_level and any(noise.stands_beside(way.rpartition("/")[0], part) for way in ways)


def _routine(site: Site) -> object:
    """The template, function or rule that the site belongs to."""
    frames = (site.opens or site.scope).outwards()
    return next((f for f in frames if isinstance(f, Focus) and f.select is None), site)


def _is_provision(proof: Proof) -> bool:
    """Whether the code is written so that it does its work without the nodes."""
    site, part = proof.site, proof.part
    if site.role in (Role.ASSERT, Role.REPORT):  # One that needs them objects to every document.
        return _only_filters(part)
    if site.role in _ASKING or (isinstance(site.opens, Binding) and site.opens.each):
        return True
    if isinstance(site, XsltSite) and site.attribute == "select":
        if site.element.local in _HANDLING:
            return True
        # A search is for as many as there are, unless its result is written out.
        is_kept = site.element.local in ("variable", "with-param")
        if is_kept and syntax.ANY_DEPTH in steps_of(part.tree)[: proof.step]:
            return True
    return noise.is_negated(part) or any(
        outer.use in (Use.TEST, Use.BRANCH) and outer.parent for outer in part.outwards()
    )


def _only_filters(part: Part) -> bool:
    """`a[not(@b)]` keeps every `a` that the schema allows."""
    outer = part.parent
    return outer is not None and noise.is_negated(part) and outer.use is Use.PREDICATE


def _is_like_a_live_branch(check: TypeCheck, exclusion: Exclusion) -> bool:
    """Whether another branch of its choice tests the same path, but for one name or level."""
    proof = exclusion.proof
    if proof.part.parent or proof.site.role not in (Role.TEST, Role.BRANCH):
        return False
    own = proof.part.tree
    others = [test.tree for test in map(snippet_of, earlier_branches(proof.part)) if test]
    others += (
        site.snippet.tree
        for site in check.sites
        if site.role is Role.BRANCH
        and any(
            test and test.tree is own for test in map(snippet_of, earlier_branches(Part.of(site)))
        )
    )
    dead = {id(part.tree) for parts in check.dead_parts.values() for part in parts}
    return any(id(other) not in dead and _is_alike(exclusion, other) for other in others)


def _is_alike(exclusion: Exclusion, other: syntax.Expr) -> bool:
    """Whether the other path has one more step before the dead one, or another name there."""
    index, own, steps = exclusion.proof.step, steps_of(exclusion.proof.part.tree), steps_of(other)
    axis = getattr(own[index], "axis", "")
    if steps[:index] != own[:index] or len(steps) <= index:
        return False
    if steps[index + 1 :] == own[index:]:
        return True
    is_listed = (
        getattr(steps[index], "axis", None) == axis and steps[index + 1 :] == own[index + 1 :]
    )
    # A list of parents is often longer than it need be; a child has its own likelier cause.
    return is_listed and (axis == "parent" or _is_unexplained(exclusion))
