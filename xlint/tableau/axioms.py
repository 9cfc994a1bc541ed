"""Section 7: pure axioms and node-creating rules, instantiated only where they are broken."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Final

from translators.hxpath import paths, terms
from translators.hxpath.meaning import term_of
from translators.hxpath.syntax import Formula
from translators.hxpath.terms import Nominal, Term
from xlint.tableau import rules
from xlint.tableau.branch import GUESS, Branch, Node
from xlint.tableau.candidate import Candidate
from xlint.tableau.theory import Logic, Theory

_HERE: Final = "any node"
Instance = tuple[int, ...]
"""For each of an axiom's first variables, the position of a node of the candidate."""


def with_axioms(logic: Logic, axioms: Sequence[Formula]) -> Logic:
    """The models of the logic in whose frames the axioms hold at every node."""
    if not axioms:
        return logic
    clauses = [clause for axiom in axioms for clause in _clauses(axiom)]
    pure = partial(PureAxioms, clauses=[c for c in clauses if not c.existential])
    creating = partial(NodeCreation, clauses=[c for c in clauses if c.existential])
    # What only tests the branch comes before what makes it grow.
    return replace(logic, theories=(pure, *logic.theories, creating), detachable=False)


class Clause:
    """For all `universal` there are `existential` with the formula, wherever it is evaluated."""

    def __init__(self, formula: Term, existential: Sequence[str]) -> None:
        self.formula = formula
        named = [
            term.symbol for term in terms.subterms(formula) if term.nominals and not term.parts
        ]
        self.universal = [name for name in dict.fromkeys(named) if name not in existential]
        self.existential = [name for name in existential if name in formula.nominals]
        self.variables: list[Nominal] = [*self.universal, *self.existential]
        # The disjuncts by how many variables they need: a true one spares trying the others.
        self.ready: list[list[Disjunct]] = [[] for _ in range(len(self.variables) + 1)]
        for part in formula.parts if formula.kind == terms.OR else (formula,):
            disjunct = Disjunct(part, self.variables)
            self.ready[max(disjunct.places, default=-1) + 1].append(disjunct)

    def instance(self, nodes: Sequence[Node]) -> Term:
        numbers = [node.number for node in nodes]
        return paths.substitute(self.formula, dict(zip(self.variables, numbers, strict=True)))


class Disjunct:
    def __init__(self, formula: Term, variables: list[Nominal]) -> None:
        self.subterms = terms.subterms(formula)
        self.places = [place for place, name in enumerate(variables) if name in formula.nominals]
        self.names = [variables[place] for place in self.places]


def _clauses(axiom: Formula) -> list[Clause]:
    formula = term_of(axiom)
    whole = formula.kind != terms.AND or axiom.existential
    parts = [formula] if whole else formula.parts
    anchored = [part if _is_anchored(part) else terms.at(_HERE, part) for part in parts]
    return [Clause(part, axiom.existential) for part in anchored]


def _is_anchored(formula: Term) -> bool:
    """Whether it plainly says the same at every node."""
    anchored: set[Term] = set()
    for term in terms.subterms(formula):
        if term.kind == terms.SEQUENCE:
            plain = term.parts[0] in anchored
        elif term.kind in (terms.AND, terms.OR, terms.COMPARE, terms.NOT_COMPARE, terms.UNION):
            plain = anchored.issuperset(term.parts)
        else:
            plain = term.kind in (terms.AT, terms.JUMP)
        if plain:
            anchored.add(term)
    return formula in anchored


class PureAxioms(Theory):
    def __init__(self, branch: Branch, clauses: Sequence[Clause]) -> None:
        super().__init__(branch)
        self.clauses = clauses

    def complete(self) -> None:
        """(Pure): each instance that the frame of the branch breaks."""
        for clause, nodes in _breaches(self.branch, self.clauses):
            self.branch.add(self.branch.nodes[0], clause.instance(nodes), 0, "Pure")


class NodeCreation(Theory):
    def __init__(self, branch: Branch, clauses: Sequence[Clause]) -> None:
        super().__init__(branch)
        self.clauses = clauses
        self.created: list[Node] = []

    def complete(self) -> None:
        """One broken instance: that of the oldest nodes, so that each has its turn."""
        if broken := _breaches(self.branch, self.clauses):
            self._create(*min(broken, key=lambda breach: _newest(breach[1])))

    def _create(self, clause: Clause, nodes: list[Node]) -> None:
        """New witnesses, up to a number that grows with the age limit; then a guess at old ones."""
        branch, wanted = self.branch, len(clause.existential)
        if len(self.created).bit_length() < branch.age_limit:
            for _ in range(wanted):
                olds = list(branch.live_nodes())
                self.created.append(branch.new_node())
                branch.trail.append(self.created.pop)
                if branch.size_limit:
                    rules.identify(branch, self.created[-1], olds)
            formula = clause.instance([*nodes, *self.created[-wanted:]])
            branch.add(branch.nodes[0], formula, 0, "node creation")
        else:
            branch.limited = True
            choices = product(branch.live_nodes(), repeat=wanted)
            ways = [clause.instance([*nodes, *chosen]) for chosen in choices]
            branch.spend(len(ways))
            branch.add(branch.nodes[0], terms.any_of(ways), GUESS, "reuse")


def _newest(nodes: list[Node]) -> int:
    return max((node.number for node in nodes), default=0)


def _breaches(branch: Branch, clauses: Sequence[Clause]) -> list[tuple[Clause, list[Node]]]:
    candidate = Candidate(branch)
    inspection = _Inspection(candidate)
    return [
        (clause, [candidate.nodes[position] for position in instance])
        for clause in clauses
        for instance in inspection.breaches(clause)
    ]


class _Inspection:
    def __init__(self, candidate: Candidate) -> None:
        self.candidate = candidate
        self._truths: dict[tuple[Disjunct, Instance], bool] = {}

    def breaches(self, clause: Clause) -> Iterator[Instance]:
        """The values of the universal variables for which the clause is false."""
        pending: list[Instance] = [()]
        while pending:
            instance = pending.pop()
            if self._settles(clause, instance):
                continue
            if len(instance) < len(clause.universal):
                pending += self._longer(instance)
            elif not self._has_witnesses(clause, instance):
                yield instance

    def _has_witnesses(self, clause: Clause, instance: Instance) -> bool:
        pending = [instance]
        while pending:
            instance = pending.pop()
            if self._settles(clause, instance):
                return True
            if len(instance) < len(clause.variables):
                pending += self._longer(instance)
        return False

    def _longer(self, instance: Instance) -> list[Instance]:
        count = len(self.candidate.nodes)
        self.candidate.branch.spend(count)
        return [(*instance, position) for position in reversed(range(count))]

    def _settles(self, clause: Clause, instance: Instance) -> bool:
        """Whether the last variable makes a disjunct true."""
        for disjunct in clause.ready[len(instance)]:
            key = (disjunct, tuple([instance[place] for place in disjunct.places]))
            if key not in self._truths:
                names = dict(zip(disjunct.names, key[1], strict=True))
                self._truths[key] = self.candidate.satisfies(disjunct.subterms, names)
            if self._truths[key]:
                return True
        return False
