"""Gives a node one type, and sees that its children fit that type's content model."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from translators.hxpath.terms import Term, any_of, at, either
from translators.schemas.arrangement import Arrangement, Child, Place, TooMuchWork
from translators.schemas.particles import members, symbol_set
from translators.xpath.vocabulary import CHILD, DESCENDANT, EARLIER, LATER
from xlint.tableau.branch import Node
from xlint.theories.schema.domains import Domains
from xlint.theories.schema.growth import Layout, NewChild, offer


class Family:
    """A node's children on the branch, and what its boxes and theirs say about any further one."""

    def __init__(self, domains: Domains, node: Node) -> None:
        self.domains = domains
        self.tables = tables = domains.tables
        self.node = node
        self.types, self.because = domains.of[node]
        self.links = {
            child: linked
            for child, linked in node.successors(CHILD)
            if domains.of[child][0] != tables.namespace
        }
        self.nodes = list(self.links)
        near = tables.children_of(self.types)
        own = domains.limit(node, CHILD, near, self.links)
        deep = domains.limit(node, DESCENDANT, tables.descendants_of(self.types))
        self.banned, self.banned_below = own.banned, deep.banned
        self.ban_reasons = own.because | deep.because
        self.touched = own.touched | deep.touched
        """The types of filler that some box may have something to say about."""
        self.touched_below = deep.touched
        self.children = tuple([self._describe(child, near) for child in self.nodes])

    def _describe(self, child: Node, near: int) -> Child:
        types = self.domains.of[child][0]
        before = self.domains.limit(child, EARLIER, near, self.links)
        after = self.domains.limit(child, LATER, near, self.links)
        self.touched |= before.touched | after.touched
        attributes = self.tables.attributes
        if types & attributes:
            return Child(types, is_attribute=True)
        self.ban_reasons |= before.because | after.because
        earlier = child.reach(EARLIER) if child.edges.get(EARLIER) else {}
        follows = symbol_set(index for index, other in enumerate(self.nodes) if other in earlier)
        return Child(types, False, follows, before.banned & ~attributes, after.banned & ~attributes)

    @property
    def is_free(self) -> bool:
        """Every type that the node can have is sure to have room for its children."""
        required = self.tables.descendants_of(self.types) & ~self.tables.never_required
        return len(self.nodes) < 2 and not self.touched & required

    def settle(self, preferred: int, thorough: bool) -> Arrangement | None:
        """Add to the branch what the content needs. If it needs nothing, how it is arranged."""
        self.domains.branch.steps += len(self.nodes) ** 2 // 8
        try:
            if self.types.bit_count() > 1:
                self._choose_type(preferred)
                return None
            return self._fit(self.types.bit_length() - 1, thorough)
        except TooMuchWork:
            return None

    def _arrange(self, number: int, also_banned: int = 0) -> Arrangement | None:
        """Weighing every type anew is slow, so deep bans count only once a filler meets one."""
        tables, banned = self.tables, self.banned | self.banned_below | also_banned
        found = tables.arrange(number, self.children, banned)
        if found and self._reaches(found, self.banned_below):
            return tables.arrange(number, self.children, banned, self.banned_below)
        return found

    def _reaches(self, found: Arrangement, types: int) -> bool:
        return any(self.tables.smallest_tree(each) & types for each in found.fillers)

    def _choose_type(self, preferred: int) -> None:
        tables, of_type = self.tables, self.domains.meanings.of_type
        order = (*tables.by_size(self.types & preferred), *tables.by_size(self.types & ~preferred))
        chosen = next((number for number in order if self._arrange(number)), None)
        if chosen is not None:
            ways = either(of_type(1 << chosen), of_type(self.types ^ 1 << chosen))
            self.domains.branch.add(self.node, ways, self.because, "type")
        else:
            self._require(self._merges(range(len(self.nodes))), range(len(self.nodes)))

    def _fit(self, number: int, thorough: bool) -> Arrangement | None:
        found, everyone = self._arrange(number), range(len(self.nodes))
        if found is None:
            culprits = self._culprits(number)
            self._require(self._merges(culprits or everyone), culprits or everyone, not culprits)
        elif found.fillers and self._is_touched(found, thorough):
            self._require(
                [self._layout(found), *self._merges(everyone), self._one_more(number)], everyone
            )
        else:
            return found
        return None

    def _is_touched(self, found: Arrangement, thorough: bool) -> bool:
        """A witness is completed without the boxes and chosen types, so then any box counts."""
        if thorough:
            return bool(self.touched & ~self.tables.never_required)
        near = any(self.tables.lightest(each) & self.touched for each in found.fillers)
        return near or self._reaches(found, self.touched_below)

    def _culprits(self, number: int) -> list[int]:
        """A few children that do not fit together whatever the boxes say; none, if all would."""
        kept = list(range(len(self.nodes)))
        if self._fits_unboxed(number, kept):
            return []
        for index in reversed(range(len(self.nodes))):
            fewer = [other for other in kept if other != index]
            if not self._fits_unboxed(number, fewer):
                kept = fewer
        return kept

    def _fits_unboxed(self, number: int, indices: list[int]) -> bool:
        children = []
        for child in map(self.children.__getitem__, indices):
            follows = symbol_set(new for new, old in enumerate(indices) if child.follows >> old & 1)
            children.append(Child(child.types, child.is_attribute, follows))
        return self.tables.arrange(number, tuple(children)) is not None

    def _merges(self, indices: Sequence[int]) -> list[Term]:
        """The ways in which two of the children could be one."""
        return [
            at(self.nodes[one].number, self.nodes[other].name)
            for one, other in combinations(indices, 2)
            if self.children[one].types & self.children[other].types
            and not (self.children[one].follows >> other | self.children[other].follows >> one) & 1
        ]

    def _layout(self, found: Arrangement) -> Term:
        scale = self.tables.scale(
            0, self.banned_below if self._reaches(found, self.banned_below) else 0
        )
        places = tuple(
            Place(None, 1 << scale.lightest(types))
            if index is None
            else Place(self.nodes[index].number, types)
            for index, types in found.places
        )
        return offer(Layout(self.node.number, places, self._is_detour(found.fillers)))

    def _one_more(self, number: int) -> Term:
        """Another child, from a set of types that every valid content draws on."""
        needed = 0
        while (found := self._arrange(number, needed)) is not None:
            if not found.fillers:  # The first search for an arrangement was cut short.
                raise TooMuchWork
            needed |= max(found.fillers, key=lambda types: not types & ~self.touched)
        besides = tuple(
            node.number
            for node, child in zip(self.nodes, self.children, strict=True)
            if child.types & needed
        )
        return offer(NewChild(self.node.number, needed, True, besides=besides))

    def _is_detour(self, fillers: list[int]) -> bool:
        size = self.tables.sizes[self.types.bit_length() - 1]
        return any(not types & ~self.tables.at_least(size) for types in fillers)

    def _require(self, ways: list[Term], indices: Sequence[int], boxed: bool = True) -> None:
        because = self.because | (self.ban_reasons if boxed else 0)
        chosen = symbol_set(indices)
        for index in indices:
            child = self.nodes[index]
            because |= self.links[child] | self.domains.of[child][1]
            if follows := self.children[index].follows & chosen:
                earlier = child.reach(EARLIER)
                for other in members(follows):
                    because |= earlier[self.nodes[other]]
        self.domains.branch.add(self.node, any_of(ways), because, "content")
