"""Which types can be the children of which: by the schema, and by what the code builds."""

from __future__ import annotations

from collections import defaultdict
from typing import Final, NamedTuple

from translators.schemas.particles import members
from xlint.project.flow.nodes.bits import ATOMIC, NODES, NON_NODES, UNKNOWN
from xlint.project.flow.nodes.layers import LAYERS, OWNED, OWNED_COPIED, SOURCE, Layers
from xlint.project.flow.nodes.relation import Relation
from xlint.project.flow.nodes.tests import Test
from xlint.project.flow.nodes.types import Made, NodeTypes

MANY_NAMES: Final = 30
"""Nodes that can have more declared names than this, and others too, were not chosen by name."""


class Growth(NamedTuple):
    """At least the types that have got new children, and those children."""

    parents: int = 0
    children: int = 0

    def __bool__(self) -> bool:
        return bool(self.parents)

    def __or__(self, other: Growth) -> Growth:
        return Growth(self.parents | other.parents, self.children | other.children)


class Universe(NodeTypes):
    """Children are only ever added.

    Nothing that is built is ever the parent or the child of a `foreign` type, only of its copy. So
    what one pass makes of unknown nodes does not come to be said of all unknown nodes.
    """

    def __init__(self, layers: Layers) -> None:
        super().__init__(layers)
        self.down, self.up = Relation(), Relation()
        self.loosened = 0
        """The schema's types whose content code has put together anew, in any order and number."""
        self._layered = self.source | self.foreign
        """The types whose copies are one layer further."""
        self._paired = 0
        """Those whose copies have the next bit."""
        self._declared = layers.everywhere(layers.declared)
        self._shown = Relation()
        """For a type that is not the schema's, those of such a node whose origin is not known."""
        self._built_declared = 0
        self._pending: dict[int, int] = defaultdict(int)
        self._pending_owned: dict[int, int] = defaultdict(int)
        self._filled: dict[int, int] = {}
        self._growth = Growth()
        self._link_layers()

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"_masks": {}, "_grouped": {}, "_filled": {}}

    @property
    def undeclared(self) -> int:
        """The elements that can have any name that the schema does not own."""
        return (self.open | self.with_local(None)) & self.kinds["element"]

    def takes_all(self, parents: int) -> bool:
        """Whether they are built, and cannot have a declared name: then the schema has no say."""
        is_built = parents & self.built == parents
        return is_built and not parents & self.computed and not parents & self._built_declared

    def built_as(self, made: Made) -> int:
        """A computed name is like a wildcard: if it is a declared one, the schema owns it."""
        bit = self.type_of(self.shared(made))
        if not bit & self.computed:
            return bit
        named = self._declared & self.masks(Test("element", made.uri))[0]
        return bit | named & self.owned & ~self.foreign

    def shared(self, made: Made) -> Made:
        """All the files that build an undeclared name have one type for it."""
        is_by_file = made.local and isinstance(made.site, tuple) and made.site[1] is None
        is_shared = is_by_file and not self.with_local(made.local) & self._declared
        return made._replace(site=None) if is_shared else made

    def own_built_names(self) -> None:
        """Give each type so far the owned types that a node of unknown origin shows it as."""
        if not self.layers.declared:
            return
        for made, bit in [each for each in self.made.items() if each[0].kind != "document"]:
            passing = self.masks(Test(made.kind, made.uri, made.local))[0] & self.foreign
            shown = passing & (self.open if made.local is None else self._declared)
            if made.local and shown and made.uri is not None:
                self._built_declared |= bit & self.built
            elif made.local:
                shown |= self._owned_pair(made)
            self._shown.add(bit, shown)
        self.foreign |= self._paired
        self._open_up(self._paired & self.kinds["element"])

    def _owned_pair(self, made: Made) -> int:
        """The owned type with this undeclared name. Its copy is made with it."""
        owned, copy = (made._replace(site=layer, file=None) for layer in (OWNED, OWNED_COPIED))
        if owned not in self.made:
            self._paired |= self._add(owned)
            pair = self.made[owned] | self._add(copy)
            self.owned, self.open = self.owned | pair, self.open | pair
            self._shown.add(pair, self.made[owned])
        return self.made[owned]

    def copy(self, value: int) -> int:
        layered, paired = value & self._layered, value & self._paired
        if layered:
            value = value ^ layered | layered << self.layers.size
        return value ^ paired | paired << 1 if paired else value

    def put_in(self, value: int) -> int:
        """The copies that a sequence makes when it is content. An array can hold anything."""
        return self.copy(value | self.unknown if value & ATOMIC["array"] else value)

    def as_content(self, value: int) -> int:
        """The children and attributes that a sequence gives an element."""
        value = self.put_in(value)
        documents = value & self.kinds["document"]
        found = value & (NODES | UNKNOWN) & ~documents & ~self.kinds["namespace"]
        found |= self.down.image(documents)
        return found | self.text if value & NON_NODES or found & self.kinds["text"] else found

    def fill(self, parents: int, children: int, for_undeclared: bool = False) -> None:
        """Let each parent have these children, from the next `commit` on.

        Where any element can get into any other, the schema's word stands on its own names: those
        go only where it allows them. The same holds for what comes `for_undeclared` elements.
        """
        parents &= self.kinds["element"] | self.kinds["document"]
        if self.takes_all(parents):
            self._pending[parents] |= children
            return
        told = children
        is_generic = parents & self.computed or self._has_many_names(parents)
        is_anything = children & self.undeclared and self._has_many_names(children)
        if is_anything:
            told &= ~(self._declared | UNKNOWN)
        if is_generic and (is_anything or for_undeclared):
            told &= ~(self._declared | self._built_declared)
            self._pending[parents & self._declared & ~self.foreign] |= told & ~self.computed
            self._pending[parents & ~self._declared & ~self.foreign] |= children
        else:
            self._pending[parents & ~self.foreign] |= children
        self._pending_owned[parents] |= told & NODES

    def _has_many_names(self, value: int) -> bool:
        declared = self.layers.flattened(value & self._declared).bit_count()
        return declared + (value & self._built_declared).bit_count() > MANY_NAMES

    def commit(self) -> Growth:
        """Link what has been filled in since the last time."""
        self._growth = Growth()
        for parents, children in self._pending_owned.items():
            if owners := self._owners(parents):
                shown = self._as_owned(children) | self._shown.image(children)
                self.loosened |= owners | self.copy(owners)
                self._pending[owners] |= shown
                self._pending[self.copy(owners)] |= self.copy(shown)
        alike: dict[int, int] = defaultdict(int)
        for parents, children in self._pending.items():
            alike[children] |= parents
        for children, parents in alike.items():
            self._link(parents, children)
        self._pending.clear()
        self._pending_owned.clear()
        return self._growth

    def _as_owned(self, value: int) -> int:
        """The types that the schema's nodes among these have when their origin is not known."""
        layers = self.layers
        return layers.lifted(layers.flattened(value & (1 << self._first_made) - 1), OWNED)

    def _owners(self, parents: int) -> int:
        """The declared elements that these can be, as nodes of unknown origin."""
        found = self._as_owned(parents) | self._shown.image(parents & self._built_declared)
        for uri in {made.uri for made in self.made_in(parents & self.computed)}:
            found |= self.foreign & self.masks(Test("element", uri))[0]
        return found & self._declared

    def _link(self, parents: int, children: int) -> None:
        known = self._filled.get(parents, 0)
        if parents and (children := children & ~known):
            self._filled[parents] = known | children
            if grown := self.down.add(parents, children):
                self.up.add(grown & NODES, parents)
                self.changes += 1
                self._growth |= Growth(parents, grown)

    def _link_layers(self) -> None:
        layers = self.layers
        alike: dict[int, int] = defaultdict(int)
        for number in members(layers.all & ~layers.extras):
            alike[layers.children(number)] |= 1 << number
        holders: dict[int, int] = defaultdict(int)
        for children, parents in alike.items():
            for layer in LAYERS if children else ():
                self.down.add(
                    layers.lifted(parents, layer) & self.nodes, layers.placed(children, layer)
                )
            for child in members(children):
                holders[child] |= parents
        for child, parents in holders.items():
            for layer in LAYERS:
                above = layers.lifted(parents, layer) & self.nodes
                self.up.add(layers.placed(1 << child, layer), above)
        extras = layers.lifted(layers.extras, SOURCE) | layers.lifted(layers.extras, OWNED)
        self._open_up((self.open & self.foreign | extras) & ~self.kinds["attribute"])

    def _open_up(self, parents: int) -> None:
        """These can hold anything, and so can their copies."""
        anything = self.layers.lifted(self.layers.content, OWNED)
        for kind in ("element", "document"):
            above = parents & self.kinds[kind]
            below = anything if kind == "element" else anything & ~self.kinds["attribute"]
            self._link(above, below)
            self._link(self.copy(above), self.copy(below))
