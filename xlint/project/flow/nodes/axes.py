"""Where the axes lead from a set of types."""

from collections.abc import Callable
from typing import Final

from xlint.project.flow.nodes.bits import MARKS, NODES, SOURCED, UNKNOWN
from xlint.project.flow.nodes.universe import Growth, Universe

AT_MOST_ONE: Final = ("self", "parent")


class Axes:
    """Each method takes a value, and gives nodes and their marks, without counts."""

    def __init__(self, universe: Universe) -> None:
        self.universe = universe
        self._known: dict[tuple[str, int], int] = {}
        self._axes: dict[str, Callable[[int], int]] = {
            "self": lambda value: value,
            "child": lambda value: self._content(self._down(value)),
            "attribute": lambda value: self._of_kind("attribute", self._down(value)),
            "namespace": self._namespaces,
            "parent": self._up,
            "descendant": lambda value: self._content(self._closure(self._down, value)),
            "ancestor": lambda value: self._closure(self._up, value),
            "descendant-or-self": lambda value: value | self.along("descendant", value),
            "ancestor-or-self": lambda value: value | self.along("ancestor", value),
            **dict.fromkeys(("following-sibling", "preceding-sibling"), self._siblings),
            **dict.fromkeys(("following", "preceding"), self._around),
            # Not XPath's: children with attributes; all that is below; the whole tree.
            "inside": self._down,
            "subtree": self._subtree,
            "tree": lambda value: self.along("subtree", self.along("ancestor-or-self", value)),
        }

    def along(self, axis: str, value: int) -> int:
        value &= NODES | MARKS
        found = self._known.get((axis, value))
        if found is None:
            found = self._axes[axis](value) if value & NODES else 0
            found = self._known[axis, value] = self.universe.marked(found | value & MARKS)
        return found

    def forget(self) -> None:
        """To be called when a type has got new children."""
        self._known.clear()

    def may_change(self, axis: str, value: int, growth: Growth) -> bool:
        """False if the axis leads from the value where it did before the growth."""
        if axis in ("child", "attribute", "inside"):
            other = value & UNKNOWN and growth.parents & self.universe.other
            return bool(other or value & growth.parents)
        return bool(value & growth.children if axis == "parent" else value)

    def _down(self, value: int) -> int:
        universe = self.universe
        free = value & universe.free if value & UNKNOWN else 0
        found = universe.down.image(value & NODES | self._in_layers_of(free, universe.other))
        # A built tree can hold copies. From an unknown node, only guesses lead to one.
        holds_copies = found & universe.copied & ~universe.text & ~universe.aside
        return found | value & MARKS | (SOURCED if holds_copies and not value & UNKNOWN else 0)

    def _up(self, value: int) -> int:
        universe = self.universe
        found = universe.up.image(value & NODES) | value & MARKS
        if value & universe.kinds["namespace"]:
            found |= universe.kinds["element"] & universe.nodes
        if value & UNKNOWN:
            below = value & universe.owned & ~universe.kinds["document"]
            found |= self._in_layers_of(below, universe.free)
        return found

    def _in_layers_of(self, owned: int, types: int) -> int:
        """Of these owned types, the originals if `owned` has any, and likewise the copies."""
        if not owned:
            return 0
        originals = self.universe.foreign
        layers = (originals if owned & originals else 0) | (~originals if owned & ~originals else 0)
        return types & layers

    def _closure(self, step: Callable[[int], int], value: int) -> int:
        found = new = step(value)
        while new := step(new | found & MARKS) & ~found:
            found |= new
            new |= found if new & MARKS else 0
        return found

    def _subtree(self, value: int) -> int:
        found = value | self._closure(self._down, value)
        return found | self._namespaces(found)

    def _content(self, value: int) -> int:
        return value & ~self.universe.kinds["attribute"]

    def _of_kind(self, kind: str, value: int) -> int:
        return value & (self.universe.kinds[kind] | MARKS)

    def _namespaces(self, value: int) -> int:
        kinds = self.universe.kinds
        return kinds["namespace"] if value & kinds["element"] else 0

    def _siblings(self, value: int) -> int:
        content = self._content(value) & ~self.universe.kinds["namespace"]
        return self.along("child", self.along("parent", content))

    def _around(self, value: int) -> int:
        return self.along("descendant", self.along("ancestor", value))
