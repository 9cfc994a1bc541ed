"""All the node types of one analysis, and which of them pass a test."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from typing import Final, NamedTuple

from translators.names import QName
from translators.schemas.grammar import ASIDE, Kind
from translators.schemas.names import Names
from translators.schemas.particles import members
from xlint.project.flow.nodes.bits import (
    COUNTS,
    FIRST_NODE,
    NODES,
    NON_NODES,
    SOURCED,
    UNKNOWN,
)
from xlint.project.flow.nodes.layers import (
    CHARACTERS,
    COPIED,
    LAYERS,
    OWNED,
    OWNED_COPIED,
    SOURCE,
    Layers,
)
from xlint.project.flow.nodes.tests import Condition, Test


class Made(NamedTuple):
    """A type that is not the schema's: what constructors build, or what a file holds."""

    kind: Kind
    uri: str | None = None
    local: str | None = None
    """Like `uri`, None if it is computed."""
    site: Hashable = None
    """What sets it apart from others of its name."""
    file: str | None = None

    @property
    def names(self) -> Names:
        return Names(self.local, () if self.uri is None else (self.uri,), self.uri is None)


TEXT_DOCUMENT: Final = Made("document")
"""All the temporary trees that hold nothing but text."""


class NodeTypes:
    """The sets here are bits of values. Types are only ever added."""

    def __init__(self, layers: Layers) -> None:
        self.layers = layers
        lifted, everywhere, grammar = layers.lifted, layers.everywhere, layers.grammar
        others = layers.other_element | layers.other_attribute
        absent = others | ~grammar.occurring & layers.document - 1 & ~ASIDE
        self.source = lifted(layers.all & ~absent, SOURCE)
        self.source_document = lifted(layers.document, SOURCE)
        self.text, self.aside = lifted(CHARACTERS, COPIED), lifted(ASIDE, COPIED)
        self.copied = self.source << layers.size | self.text
        self.foreign = lifted(layers.all, OWNED)
        """The owned types that are not copies."""
        self.owned = self._with_copies(layers.all)
        self.other = self._with_copies(layers.other_element)
        self.free = self._with_copies(layers.without_namespace())
        """Owned only where source nodes arrive too."""
        self.open = self._with_copies(others | layers.document)
        self.unknown = self.foreign | NON_NODES | UNKNOWN | COUNTS
        self.nodes = self.source | self.copied | self.owned
        self.made: dict[Made, int] = {}
        self.built = self.from_files = 0
        self.computed = 0
        """The built elements whose names are computed, where the schema does not own the name."""
        self.changes = 0
        """Goes up with each new type and each new child."""
        self.kinds = {
            "document": everywhere(layers.document),
            "element": 0,
            "attribute": 0,
            "text": everywhere(CHARACTERS),
            **dict.fromkeys(("comment", "processing-instruction"), everywhere(ASIDE)),
            "namespace": everywhere(layers.namespace),
        }
        self._first_made = FIRST_NODE + len(LAYERS) * layers.size
        self._made: list[Made] = []
        self._made_names: list[Names] = []
        self._names: dict[Hashable, Names] = {}
        """One object for equal names, so that a test looks at each only once."""
        self._listed: dict[int, tuple[QName, ...]] = {}
        self._grouped: dict[int, list[tuple[Names, int]]] = {}
        self._by_local: dict[str | None, int] = defaultdict(int)
        self._masks: dict[Condition, tuple[int, int]] = {}
        for number in members(layers.all):
            if (node_type := layers.types[number]).kind in ("element", "attribute"):
                self.kinds[node_type.kind] |= (bits := everywhere(1 << number))
                self._by_local[node_type.names.local] |= bits

    def _with_copies(self, types: int) -> int:
        return self.layers.lifted(types, OWNED) | self.layers.lifted(types, OWNED_COPIED)

    @property
    def width(self) -> int:
        """How many bits a value can have."""
        return self._first_made + len(self._made)

    def type_of(self, made: Made) -> int:
        if made not in self.made:
            bit = self._add(made)
            self.built |= 0 if made.file else bit
            self.from_files |= bit if made.file else 0
        return self.made[made]

    def _add(self, made: Made) -> int:
        self.made[made] = bit = 1 << self.width
        self._made.append(made)
        is_computed = made.kind == "element" and made.local is None
        key = made.uri, made.local, is_computed
        if key not in self._names:
            self._names[key] = made.names._replace(excluded=self.layers.owned_names * is_computed)
        self._made_names.append(self._names[key])
        self.computed |= bit if is_computed else 0
        self.nodes |= bit
        self.kinds[made.kind] |= bit
        self._by_local[made.local] |= bit if made.kind != "document" else 0
        self._masks.clear()
        self.changes += 1
        return bit

    def made_in(self, value: int) -> list[Made]:
        return [self._made[number] for number in members(value >> self._first_made)]

    def names_of(self, bit: int) -> Names:
        """For the number of an element's or an attribute's bit."""
        if bit >= self._first_made:
            return self._made_names[bit - self._first_made]
        return self.layers.types[(bit - FIRST_NODE) % self.layers.size].names

    def names_in(self, value: int) -> tuple[QName, ...]:
        """Sorted. Wildcards are left out, and a name that can have any namespace has none."""
        made = value >> self._first_made << self._first_made
        key = made | self.layers.flattened(value ^ made) << FIRST_NODE
        if key not in self._listed:
            each = {self.names_of(bit) for bit in members(key & ~self.with_local(None))}
            self._listed[key] = tuple(sorted({n.only or QName("", n.local or "") for n in each}))
        return self._listed[key]

    def with_local(self, local: str | None) -> int:
        """The elements and attributes with this local name; for None, those with any."""
        return self._by_local.get(local, 0)

    # Tests

    def masks(self, condition: Condition) -> tuple[int, int]:
        """The items that can meet a condition, and those that do for certain."""
        found = self._masks.get(condition)
        if found is None:
            found = self._masks[condition] = self._work_out(condition)
        return found

    def _work_out(self, condition: Condition) -> tuple[int, int]:
        items = self.nodes | NON_NODES
        if condition is None:
            return items, 0
        if isinstance(condition, Test):
            may, must = self._passing(condition)
            return may, must if condition.exact else 0
        (may, must), *rest = map(self.masks, condition.operands)
        if condition.operator == "not":
            return items & ~must, items & ~may
        for more, sure in rest:
            both = condition.operator == "and"
            may, must = (may & more, must & sure) if both else (may | more, must | sure)
        return may, must

    def _passing(self, test: Test) -> tuple[int, int]:
        kind, uri, local, _ = test
        of_kind = self.kinds.get(kind, self.nodes)
        if kind == "content":
            of_kind &= ~(self.kinds["document"] | self.kinds["attribute"] | self.kinds["namespace"])
        if kind in ("comment", "processing-instruction"):
            return of_kind, 0
        if uri is None and local is None:
            return of_kind, of_kind
        may = must = 0
        name = None if uri is None or local is None else QName(uri, local)
        near = [of_kind] if local is None else [self.with_local(local), self.with_local(None)]
        for names, bits in [pair for types in near for pair in self._by_names(types & of_kind)]:
            if uri is None or (names.allows(name) if name else names.allows_uri(uri)):
                may |= bits
                is_uri = uri is None or (names.uris == (uri,) and not names.outside)
                must |= bits if is_uri and local in (None, names.local) else 0
        return may, must

    def _by_names(self, types: int) -> list[tuple[Names, int]]:
        if types not in self._grouped:
            alike: dict[int, tuple[Names, int]] = {}
            for bit in members(types):
                names = self.names_of(bit)
                alike[id(names)] = names, alike.get(id(names), (names, 0))[1] | 1 << bit
            self._grouped[types] = list(alike.values())
        return self._grouped[types]

    def marked(self, value: int) -> int:
        """Without the marks that none of the nodes bears out."""
        if value & UNKNOWN and not value & self.owned:
            value ^= UNKNOWN
        if value & SOURCED and not value & (
            self.source | self.copied if value & UNKNOWN else NODES
        ):
            value ^= SOURCED
        return value

    def claimed(self, value: int) -> int:
        """Where source nodes arrive too, the schema owns its names whatever their namespace."""
        return value & ~UNKNOWN if value & SOURCED else value
