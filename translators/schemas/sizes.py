"""How small a valid tree can be, and what its content is then."""

from collections.abc import Sequence
from typing import Final

from translators.schemas.particles import CHOICE, ONE, REPEAT, Particle, members

NEVER: Final = 1 << 60
"""The size of what no finite tree satisfies."""


class Scale:
    """Weighs content by the sizes of its types, using no type in `banned`."""

    def __init__(self, sizes: Sequence[int], banned: int = 0) -> None:
        self.sizes = sizes
        self.banned = banned
        self._weights: dict[Particle, int] = {}

    def weigh(self, particle: Particle) -> int:
        """The size of the smallest content that the particle accepts."""
        if particle.nullable:
            return 0
        weight = self._weights.get(particle)
        if weight is None:
            weight = self._weights[particle] = min(self._weigh(particle), NEVER)
        return weight

    def _weigh(self, particle: Particle) -> int:
        if particle.kind == ONE:
            usable = members(particle.symbols & ~self.banned)
            return min(map(self.sizes.__getitem__, usable), default=NEVER)
        weights = map(self.weigh, particle.parts)
        if particle.kind == CHOICE:
            return min(weights)
        return sum(weights) * particle.low

    def smallest(self, particle: Particle, once: bool = False) -> list[int]:
        """The smallest content: for each of its nodes, the types that can stand in that place.

        With `once`, what has to be repeated is given one time only.
        """
        if particle.nullable:
            return []
        if particle.kind == ONE:
            return [particle.symbols & ~self.banned]
        if particle.kind == CHOICE:
            return self.smallest(min(particle.parts, key=self.weigh), once)
        if particle.kind == REPEAT:
            return self.smallest(particle.parts[0], once) * (1 if once else particle.low)
        return [place for part in particle.parts for place in self.smallest(part, once)]

    def lightest(self, types: int) -> int:
        return min(members(types), key=self.sizes.__getitem__)


def smallest_sizes(types: Sequence[tuple[int, Particle]], banned: int = 0) -> tuple[int, ...]:
    """For each type, given its own weight and its content, the size of its smallest tree."""
    sizes = [NEVER] * len(types)
    changed, first = 0, True
    while changed or first:
        scale, stale, changed = Scale(sizes), changed, 0
        for number in reversed(range(len(types))):
            weight, content = types[number]
            due = (first or content.symbols & stale) and not banned >> number & 1
            if due and (size := weight + scale.weigh(content)) < sizes[number]:
                sizes[number] = size
                changed |= 1 << number
        first = False
    return tuple(sizes)
