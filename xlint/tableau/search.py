"""The search for an open branch: propagate, choose, and jump back from clashes."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from typing import TYPE_CHECKING, NamedTuple

from translators.hxpath import terms
from translators.hxpath.terms import Term
from xlint.tableau import rules
from xlint.tableau.branch import GUESS, Branch, Clash, Node
from xlint.tableau.theory import Logic

if TYPE_CHECKING:
    from random import Random

FIRST_ALLOWANCE = 3000
"""Steps that a round which has had to guess may take before another is tried."""


class Open(NamedTuple):
    """A saturated branch without a clash. The formulas hold at its node 0."""

    branch: Branch


class Closed(NamedTuple):
    """A proof that the formulas at these positions cannot hold together."""

    core: tuple[int, ...]


class GaveUp(NamedTuple):
    reason: str


Outcome = Open | Closed | GaveUp
Waiting = tuple[Node, Term, "Waiting"] | None
"""A stack of undecided disjunctions, which a choice can keep without copying it."""


class Choice(NamedTuple):
    node: Node
    disjunction: Term
    tried: Term
    trail: int
    waiting: Waiting


def search(formulas: Sequence[Term], logic: Logic, budget: int = 0) -> Iterator[Outcome]:
    """Open branches for as long as the caller asks; the last outcome is never `Open`.

    Each round starts afresh, with another limit on the age of nodes or another order of choices.
    """
    spent, hopeless = 0, -1
    for index, (age_limit, allowance) in enumerate(_schedule()):
        if age_limit <= hopeless:
            continue
        attempt = Round(formulas, Branch(logic, age_limit), index if index > 2 else None)
        outcome = attempt.run(allowance, budget - spent if budget else None)
        spent += attempt.branch.steps + 1
        if isinstance(outcome, Closed):
            yield outcome
            return
        if isinstance(outcome, Open):
            yield outcome
            if not attempt.choices:
                yield GaveUp("the only model found could not be confirmed")
                return
        elif isinstance(outcome, GaveUp):
            if not attempt.branch.limited:
                yield outcome
                return
            hopeless = age_limit
        if budget and spent >= budget:
            yield GaveUp(f"the search ran out of its budget of {budget:,} steps")
            return


def _schedule() -> Iterator[tuple[int, int]]:
    """Age limits with step allowances: ever higher limits, and the low ones again with more."""
    for sweep in count():
        for age_limit in range(sweep + 3):
            yield age_limit, FIRST_ALLOWANCE << min(sweep, 40)


class Round:
    def __init__(self, formulas: Sequence[Term], branch: Branch, seed: int | None) -> None:
        self.formulas = formulas
        self.branch = branch
        self.choices: list[Choice] = []
        self.waiting: Waiting = None
        # Bit 0 is GUESS, the next are the given formulas, and the rest are choices.
        self.first_choice = len(formulas) + 1
        self.random: Random | None = None
        if seed is not None:
            import random

            self.random = random.Random(seed)

    def run(self, allowance: int, budget: int | None) -> Outcome | None:
        """The outcome, or None if the steps ran out."""
        branch = self.branch
        failed: tuple[Choice, int] | None = None
        while True:
            try:
                if failed is None:
                    self._start()
                else:
                    self._rule_out(*failed)
                while True:
                    if budget is not None and branch.steps >= budget:
                        return None
                    if branch.limited and branch.steps >= allowance:
                        return None
                    if not (self._propagate() or self._choose() or self._complete()):
                        return Open(branch)
            except Clash as clash:
                because = clash.because
            level = because.bit_length() - 1 - self.first_choice
            if level < 0:
                return self._closed(because)
            failed = (self.choices[level], because ^ (1 << level + self.first_choice))
            del self.choices[level:]

    def _start(self) -> None:
        root = self.branch.new_node()
        for name in sorted(set().union(*(formula.nominals for formula in self.formulas)), key=str):
            self.branch.named(name)
        for index, formula in enumerate(self.formulas):
            self.branch.add(root, formula, 2 << index, "given")

    def _closed(self, because: int) -> Outcome:
        if because & GUESS:
            return GaveUp("no model was found, and no proof that there is none")
        return Closed(tuple(i for i in range(len(self.formulas)) if because & 2 << i))

    def _propagate(self) -> bool:
        """Apply the rules that need no choice, up to the next diamond; False if there are none."""
        branch, expand = self.branch, rules.RULES
        arrivals, disjunctions = branch.arrivals, branch.disjunctions
        while arrivals or disjunctions:
            branch.steps += 1
            node, term = (arrivals or disjunctions)[0]
            if not arrivals:
                disjunctions.popleft()
                self._examine(node, term)
                continue
            arrivals.popleft()
            if node.alias is None:
                if node.watchers:
                    self._wake(node, term)
                expand[term.kind](branch, node, term, node.label[term])
        if not branch.diamonds:
            return False
        node, term = branch.diamonds.popleft()
        if node.alias is None:
            branch.steps += 1
            rules.diamond(branch, node, term, node.label[term])
        return True

    def _wake(self, node: Node, term: Term) -> None:
        key = term.group if term.kind == terms.PROP else None
        for disjunction in (*node.watchers.get(term, ()), *node.watchers.get(key, ())):
            self._open_parts(node, disjunction)

    def _open_parts(self, node: Node, disjunction: Term) -> list[Term] | None:
        """The two or more disjuncts left to choose from. A last one is added at once."""
        if node.alias is not None:
            return None
        branch, because, left = self.branch, node.label[disjunction], []
        for part in disjunction.parts:
            refutation = branch.refutation(node, part)
            if refutation is not None:
                because |= refutation
            elif branch.holds(node, part):
                return None
            else:
                left.append(part)
        if len(left) > 1:
            return left
        if not left:
            raise Clash(because)
        branch.add(node, left[0], because, "¬∧")
        return None

    def _examine(self, node: Node, disjunction: Term) -> None:
        """Set a new disjunction aside until a choice is needed, or a disjunct is ruled out."""
        parts = self._open_parts(node, disjunction)
        if parts is None:
            return
        self.waiting = (node, disjunction, self.waiting)
        for part in parts:
            grouped = part.kind == terms.PROP and part.group is not None
            for key in (part.negation, part.group) if grouped else (part.negation,):
                watchers = node.watchers.setdefault(key, [])
                watchers.append(disjunction)
                self.branch.trail.append(watchers.pop)

    def _choose(self) -> bool:
        """(¬∧): split on the newest undecided disjunction; False if there is none."""
        branch = self.branch
        while self.waiting is not None:
            node, disjunction, self.waiting = self.waiting
            branch.steps += 1
            parts = self._open_parts(node, disjunction)
            if parts is not None:
                cost = branch.logic.cost
                tried = parts[0] if cost is None else min(parts, key=cost)
                if self.random is not None and self.random.random() < 0.3:
                    tried = parts[int(self.random.random() * len(parts))]
                reason = 1 << self.first_choice + len(self.choices)
                self.choices.append(
                    Choice(node, disjunction, tried, len(branch.trail), self.waiting)
                )
                branch.add(node, tried, reason, "¬∧")
            if branch.arrivals:
                return True
        return False

    def _rule_out(self, choice: Choice, because: int) -> None:
        """Undo a choice that led to a clash, and keep what was learnt from it."""
        branch, node, tried = self.branch, choice.node, choice.tried
        branch.undo(choice.trail)
        self.waiting = (node, choice.disjunction, choice.waiting)
        node.refuted[tried] = because
        branch.trail.append(node.refuted.popitem)
        # Semantic branching, but not where the negation would itself call for new nodes.
        if tried.height == 0 or (tried.kind == terms.DIAMOND and not tried.nominals):
            branch.add(node, tried.negation, because, "lemma")

    def _complete(self) -> bool:
        """Let the theories have their say; False if they accept the branch as it is."""
        branch, before = self.branch, len(self.branch.trail)
        for theory in branch.theories:
            theory.complete()
            if len(branch.trail) != before:
                branch.steps += len(branch.nodes)
                return True
        return False
