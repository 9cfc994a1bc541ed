"""The frame that a saturated branch proposes, and which pure formulas are true in it."""

from collections.abc import Mapping, Sequence

from translators.hxpath import terms
from translators.hxpath.terms import Nominal, Term
from xlint.tableau.branch import Branch, Node, same_data

Ends = list[int]
"""For each node, the set of nodes that a path leads to. A set of nodes is a mask of positions."""


class Candidate:
    """It has the edges and equal data that the branch states, and no others."""

    def __init__(self, branch: Branch) -> None:
        self.branch = branch
        self.nodes = list(branch.live_nodes())
        self._bits = {node: 1 << position for position, node in enumerate(self.nodes)}
        self._all = (1 << len(self.nodes)) - 1
        self._edges: dict[str, Ends] = {}
        self._classes: dict[str, Ends] = {}

    def satisfies(self, subterms: Sequence[Term], names: Mapping[Nominal, int]) -> bool:
        """Whether the last of the subterms holds at the first node. Names give positions."""
        self.branch.spend(1 + len(subterms) * (8 + len(self.nodes)) // 32)
        truths: dict[Term, int] = {}
        paths: dict[Term, Ends] = {}
        for term in subterms:
            if term.kind >= terms.STEP:
                paths[term] = self._path(term, truths, paths)
            elif term.kind in (terms.NOMINAL, terms.NOT_NOMINAL):
                named = 1 << names[term.symbol]
                truths[term] = named if term.kind == terms.NOMINAL else self._all ^ named
            elif term.kind in (terms.COMPARE, terms.NOT_COMPARE):
                found = self._comparison(*term.symbol, *[paths[part] for part in term.parts])
                truths[term] = found if term.kind == terms.COMPARE else self._all ^ found
            else:
                truths[term] = self._formula(term, [truths[part] for part in term.parts])
        return bool(truths[subterms[-1]] & 1)

    def _formula(self, term: Term, parts: list[int]) -> int:
        match term.kind:
            case terms.AT:
                return self._all if parts[0] & parts[1] else 0
            case terms.DIAMOND:
                return self._before(term.symbol, parts[0])
            case terms.BOX:
                return self._all ^ self._before(term.symbol, self._all ^ parts[0])
            case terms.AND | terms.TOP:
                return self._all ^ _union([self._all ^ part for part in parts])
        return _union(parts)

    def _path(self, path: Term, truths: dict[Term, int], paths: dict[Term, Ends]) -> Ends:
        match path.kind:
            case terms.STEP:
                return self._successors(path.symbol)
            case terms.JUMP:
                return [truths[path.parts[0]]] * len(self.nodes)
            case terms.TEST:
                return [truths[path.parts[0]] & bit for bit in self._bits.values()]
            case terms.UNION:
                return [_union(ends) for ends in zip(*map(paths.get, path.parts), strict=True)]
        ends = paths[path.parts[0]]
        for part in path.parts[1:]:
            ends = [_image(paths[part], starts) for starts in ends]
        return ends

    def _comparison(self, criterion: str, equal: bool, left: Ends, right: Ends) -> int:
        if criterion not in self._classes:
            relation = same_data(criterion)
            self._classes[criterion] = [self._mask([n, *n.reach(relation)]) for n in self.nodes]
        partners = self._classes[criterion]
        if not equal:
            partners = [self._all ^ alike for alike in partners]
        ends = zip(self._bits.values(), left, right, strict=True)
        return sum(bit for bit, ones, others in ends if _image(partners, ones) & others)

    def _before(self, relation: str, targets: int) -> int:
        edges = zip(self._bits.values(), self._successors(relation), strict=True)
        return sum([bit for bit, ends in edges if ends & targets])

    def _successors(self, relation: str) -> Ends:
        if relation not in self._edges:
            self._edges[relation] = [
                self._mask([end for end, _ in node.successors(relation)]) for node in self.nodes
            ]
        return self._edges[relation]

    def _mask(self, nodes: list[Node]) -> int:
        return _union([self._bits[node] for node in nodes])


def _union(masks: Sequence[int]) -> int:
    found = 0
    for mask in masks:
        found |= mask
    return found


def _image(ends: Ends, starts: int) -> int:
    found = 0
    while starts:
        position = starts.bit_length() - 1
        found |= ends[position]
        starts ^= 1 << position
    return found
