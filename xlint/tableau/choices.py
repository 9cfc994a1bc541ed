"""(¬∧), the one rule that splits a branch: unit propagation, choices, and jumping back."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from translators.hxpath import terms
from translators.hxpath.terms import Term
from xlint.tableau.branch import Branch, Clash, Node
from xlint.tableau.options import Options

if TYPE_CHECKING:
    from random import Random

Waiting = tuple[Node, Term, "Waiting"] | None
"""A stack of undecided disjunctions, which a choice can keep without copying it."""
_COMPOUND = frozenset((terms.AND, terms.OR, terms.AT, terms.TOP))


class Choice(NamedTuple):
    node: Node
    disjunction: Term
    tried: Term
    trail: int
    waiting: Waiting


class Choices:
    """The disjunctions of one branch. Choice n is bit `first_bit + n` of a fact's reasons."""

    __slots__ = ("branch", "first_bit", "fresh", "made", "options", "random", "waiting")

    def __init__(
        self, branch: Branch, first_bit: int, options: Options, random: Random | None
    ) -> None:
        self.branch = branch
        self.first_bit = first_bit
        self.options = options
        self.random = random
        self.made: list[Choice] = []
        self.waiting: Waiting = None
        # Disjunctions that were set aside since the last choice.
        self.fresh: list[tuple[Node, Term]] = []

    def examine(self, node: Node, disjunction: Term) -> None:
        """Set a new disjunction aside until a choice is needed, or a disjunct is ruled out."""
        parts = self.open_parts(node, disjunction)
        if parts is None:
            return
        self.fresh.append((node, disjunction))
        if not self.options.unit_propagation:
            return
        watchers, trail = node.watchers, self.branch.trail
        for part in parts:
            watching = watchers.setdefault(part.negation, [])
            watching.append(disjunction)
            trail.append(watching.pop)
            if part.group is not None and part.kind == terms.PROP:
                watching = watchers.setdefault(part.group, [])
                watching.append(disjunction)
                trail.append(watching.pop)

    def wake(self, node: Node, term: Term) -> None:
        """Look again at the disjunctions in which a new formula rules something out."""
        for disjunction in node.watchers.get(term, ()):
            self.open_parts(node, disjunction)
        if term.group is not None and term.kind == terms.PROP:
            for disjunction in node.watchers.get(term.group, ()):
                self.open_parts(node, disjunction)

    def open_parts(self, node: Node, disjunction: Term) -> list[Term] | None:
        """The disjuncts left to choose from. A last one is added at once."""
        label = node.label
        for part in disjunction.parts:
            if part in label:
                return None
        if node.alias is not None:
            return None
        branch, because, left = self.branch, label[disjunction], []
        refuted, propagating = node.refuted, self.options.unit_propagation
        for part in disjunction.parts:
            refutation = label.get(part.negation) if propagating else None
            if refutation is None and refuted:
                refutation = refuted.get(part)
            if (
                refutation is None
                and propagating
                and (part.group is not None or part.kind in _COMPOUND)
            ):
                refutation = branch.refutation(node, part)
                if refutation is None and branch.holds(node, part):
                    return None
            if refutation is None:
                left.append(part)
            else:
                because |= refutation
        if not left:
            raise Clash(because)
        if len(left) > 1 or not propagating:
            return left
        branch.add(node, left[0], because, "¬∧")
        return None

    def choose(self) -> bool:
        """Split on an undecided disjunction; False if there is none."""
        branch, waiting = self.branch, self.waiting
        if self.fresh:
            for node, disjunction in self.fresh[::-1] if branch.logic.in_order else self.fresh:
                waiting = (node, disjunction, waiting)
            self.fresh.clear()
        while waiting is not None and not branch.arrivals:
            node, disjunction, waiting = waiting
            branch.steps += 1
            parts = self.open_parts(node, disjunction)
            if parts is not None:
                cost = branch.logic.cost
                tried = parts[0] if cost is None else min(parts, key=cost)
                if self.random is not None and self.random.random() < 0.3:
                    tried = parts[int(self.random.random() * len(parts))]
                bit = 1 << self.first_bit + len(self.made)
                self.made.append(Choice(node, disjunction, tried, len(branch.trail), waiting))
                branch.assume(node, disjunction, tried, bit)
        self.waiting = waiting
        return bool(branch.arrivals)

    def culprit(self, because: int) -> int:
        """The choice to take back after a clash with these reasons; negative if there is none."""
        if self.options.backjumping:
            return because.bit_length() - 1 - self.first_bit
        return len(self.made) - 1

    def take_back(self, level: int, because: int) -> None:
        """Undo a choice that led to a clash, and keep what was learnt from it."""
        branch, (node, disjunction, tried, mark, waiting) = self.branch, self.made[level]
        del self.made[level:]
        because = branch.discharge(because, 1 << self.first_bit + level)
        branch.undo(mark)
        self.fresh.clear()
        self.waiting = (node, disjunction, waiting)
        node.refuted[tried] = because
        branch.trail.append(node.refuted.popitem)
        # Semantic branching, but not where the negation would itself call for new nodes.
        cheap = tried.height == 0 or (tried.kind == terms.DIAMOND and not tried.nominals)
        if cheap and self.options.semantic_branching:
            branch.add(node, tried.negation, because, "lemma")
