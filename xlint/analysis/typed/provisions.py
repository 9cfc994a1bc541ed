"""Tells a mistake from a provision: code for nodes that the schema forbids, in case they come.

A provision asks whether a node is there, or handles it if it is. Without the node, no value is
lost. It is taken to be meant where its file shows that it knows other documents than the schema's.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Final

from translators.hosts.parts import Part, Use, earlier_branches, snippet_of, steps_of
from translators.hosts.sites import Role, Site
from translators.hosts.xslt import XsltSite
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
_HANDLING: Final = ("apply-templates", "for-each", "for-each-group", "iterate")
_MANY_HOLDERS: Final = 3
"""Code that is at odds with the content of so many elements is for another version."""


def meant_provisions(check: TypeCheck, exclusions: Sequence[Exclusion]) -> Iterator[Exclusion]:
    """Those of a file's exclusions that are provisions, and that the file shows to be meant."""
    if not (check.vocabulary and check.habits.is_telling):
        return
    subjects = [(each, *found) for each in exclusions if (found := _subjects(check, each))]
    beside = {id(each) for each, *_ in subjects if _is_like_a_live_branch(check, each.proof)}
    routines: defaultdict[object, set[object]] = defaultdict(set)
    disputed: set[tuple[QName, ...]] = set()
    for each, name, holders in subjects:
        is_slip = each.slip is not None if each.is_unknown else _is_surely_a_slip(each)
        if id(each) in beside or not is_slip:
            for subject in (name, holders or name):
                routines[subject].add(_routine(each.proof.site))
            disputed |= {holders} - {()}
    is_other_version = len(disputed) >= _MANY_HOLDERS
    for each, name, holders in subjects:
        part = each.proof.part
        if each.is_unknown:
            is_meant = each.slip is None and _only_filters(part)
        elif id(each) in beside:
            is_meant = True
        elif _is_surely_a_slip(each):
            # Between versions, an element's children move to another level too.
            is_meant = each.slip is Slip.MISSING_LEVEL and is_other_version and holders in disputed
        else:
            is_restated = len(routines[name]) > 1 or len(routines[holders]) > 1
            is_meant = is_restated or is_other_version or noise.is_negated(part)
        if is_meant and _is_provision(each.proof):
            yield each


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
    if exclusion.slip is Slip.MISSING_LEVEL:
        return not all(each.is_guess for each in exclusion.suggestions)
    return exclusion.slip not in (None, Slip.OTHER_LEVEL, Slip.PLURAL, Slip.KIND)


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


def _is_like_a_live_branch(check: TypeCheck, proof: Proof) -> bool:
    """Whether another branch of its choice tests the same path, but for one name or level."""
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
    return any(id(other) not in dead and _is_alike(own, other, proof.step) for other in others)


def _is_alike(path: syntax.Expr, other: syntax.Expr, index: int) -> bool:
    """Whether the other path has another name at that step, or one more step before it."""
    own, steps = steps_of(path), steps_of(other)
    if steps[:index] != own[:index] or len(steps) <= index:
        return False
    is_same_axis = getattr(steps[index], "axis", None) == getattr(own[index], "axis", "")
    return is_same_axis and steps[index + 1 :] in (own[index + 1 :], own[index:])
