"""The model that an open branch describes."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from translators.hxpath import terms
from translators.hxpath.printer import PLAIN, Notation
from xlint.tableau.branch import Branch, Node, same_data


class Model(NamedTuple):
    """Nodes are 0 to `nodes` - 1. `data` gives each node's class under each criterion."""

    nodes: int
    root: int
    edges: Mapping[str, tuple[tuple[int, int], ...]]
    props: Mapping[str, tuple[int, ...]]
    nominals: Mapping[str, int]
    data: Mapping[str, tuple[int, ...]]

    def as_dict(self) -> dict[str, Any]:
        return {
            "nodes": self.nodes,
            "root": self.root,
            "edges": {name: [list(edge) for edge in edges] for name, edges in self.edges.items()},
            "props": {name: list(nodes) for name, nodes in self.props.items()},
            "nominals": dict(self.nominals),
            "data": {name: list(classes) for name, classes in self.data.items()},
        }


def extract(branch: Branch, *, unravel: bool = False, notation: Notation = PLAIN) -> Model:
    """A subtree that serves several diamonds is there once, or if unravelled, once for each."""
    builder = _Builder(notation)
    placed = [(branch, builder.place(branch))]
    roots: dict[tuple[Branch, int | None], int] = {}
    for above, numbers in placed:
        for relation, node, below in above.subtrees:
            key = (below, numbers[node] if unravel else None)
            if key not in roots:
                roots[key] = builder.count
                placed.append((below, builder.place(below)))
            builder.edges.setdefault(relation, set()).add((numbers[node], roots[key]))
    nominals = {str(name): placed[0][1][branch.named(name)[0]] for name in branch.names}
    return builder.model(nominals)


def unravelled_size(branch: Branch) -> int:
    """How many nodes the unravelled model has, without making them."""
    sizes: dict[Branch, int] = {}
    pending = [branch]
    while pending:
        top = pending.pop()
        children = dict.fromkeys((node, below) for _, node, below in top.subtrees)
        if waiting := [below for _, below in children if below not in sizes]:
            pending += [top, *waiting]
        else:
            sizes[top] = len(list(top.live_nodes())) + sum(sizes[below] for _, below in children)
    return sizes[branch]


class _Builder:
    def __init__(self, notation: Notation) -> None:
        self.notation = notation
        self.count = 0
        self.edges: dict[str, set[tuple[int, int]]] = {}
        self.props: dict[str, list[int]] = {}
        # By criterion, for the nodes whose data is like another's: the first node of the class.
        self.firsts: dict[str, dict[int, int]] = {}

    def place(self, branch: Branch) -> dict[Node, int]:
        """Add the nodes of one branch, without its subtrees, and give their numbers."""
        numbers = {node: number for number, node in enumerate(branch.live_nodes(), self.count)}
        self.count += len(numbers)
        notation = self.notation.renaming(lambda old: str(numbers[branch.named(old)[0]]))
        for node, number in numbers.items():
            for term in node.label:
                if term.kind == terms.PROP:
                    self.props.setdefault(notation.proposition(term), []).append(number)
        for relation, source, target in branch.links:
            if source not in numbers or target not in numbers:
                continue
            if relation != same_data(relation[1:]):
                self.edges.setdefault(relation, set()).add((numbers[source], numbers[target]))
            elif numbers[source] not in (firsts := self.firsts.setdefault(relation[1:], {})):
                alike = [numbers[node] for node in (source, *source.reach(relation))]
                firsts.update(dict.fromkeys(alike, min(alike)))
        return numbers

    def model(self, nominals: dict[str, int]) -> Model:
        edges = {relation: tuple(sorted(pairs)) for relation, pairs in self.edges.items()}
        props = {name: tuple(nodes) for name, nodes in self.props.items()}
        data = {criterion: self._classes(firsts) for criterion, firsts in self.firsts.items()}
        return Model(self.count, 0, edges, props, nominals, data)

    def _classes(self, firsts: dict[int, int]) -> tuple[int, ...]:
        classes: dict[int, int] = {}
        return tuple(classes.setdefault(firsts.get(n, n), len(classes)) for n in range(self.count))
