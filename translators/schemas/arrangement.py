"""Fits given children into a content model, with as little as possible added around them.

A state is what is left of the model and which children are placed. The nodes that are added,
the *fillers*, are only ever those that the model insists on before it takes the next child.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from heapq import heappop, heappush
from typing import Final, NamedTuple

from translators.schemas import particles
from translators.schemas.particles import CHOICE, EMPTY, INTERLEAVE, ONE, REPEAT, Particle
from translators.schemas.sizes import NEVER, Scale

_MOST_MOVES: Final = 5000
_MOVES_TO_IMPROVE: Final = 300
_MOST_FILLERS: Final = 20_000


class Child(NamedTuple):
    types: int
    is_attribute: bool = False
    follows: int = 0
    """The children that come before it, as a set of their positions in the input."""
    none_before: int = 0
    none_after: int = 0
    """The types that no filler on that side may have."""
    costs: tuple[tuple[int, int], ...] = ()
    """What it costs to give it each type, cheapest first; nothing, if empty."""

    def cost(self, types: int) -> int:
        return next((cost for cost, number in self.costs if types >> number & 1), 0)


class Place(NamedTuple):
    child: int | None
    """A position in the input, or None for a filler."""
    types: int


class Arrangement(NamedTuple):
    cost: int
    places: tuple[Place, ...]

    @property
    def fillers(self) -> list[int]:
        return [place.types for place in self.places if place.child is None]


class TooMuchWork(Exception):
    """Neither an arrangement nor a proof that there is none."""


class _Step(NamedTuple):
    skipped: Particle
    """What has to be filled in first."""
    types: int
    rest: Particle


def arrange(
    content: Particle, extras: int, children: Sequence[Child], scales: Callable[[int], Scale]
) -> Arrangement | None:
    """None if the children, taken as different nodes, do not fit in any order.

    `extras` fit anywhere, and `scales` weighs fillers, given the types that they cannot have.
    """
    moves, everyone = 0, (1 << len(children)) - 1
    heap: list[tuple[int, int, int, Particle, int, tuple[Place, ...]]] = [(0, 0, 0, content, 0, ())]
    seen: set[tuple[Particle, int]] = set()
    best, limit = Arrangement(NEVER, ()), _MOST_MOVES + 4 * len(children)
    while heap and heap[0][0] < best.cost and moves < limit:
        cost, _, _, rest, placed, places = heappop(heap)
        if (rest, placed) in seen:
            continue
        seen.add((rest, placed))
        now, later = _bans(children, placed)
        scale = scales(now)
        if placed == everyone:
            if cost + scale.weigh(rest) < best.cost:
                best = Arrangement(cost + scale.weigh(rest), places + _fill(rest, scale))
                limit = min(limit, moves + _MOVES_TO_IMPROVE)
            continue
        for index, step in _moves(rest, extras, children, placed, later & ~now & ~scale.banned):
            own = (
                scale.weigh(particles.one(step.types))
                if index is None
                else children[index].cost(step.types)
            )
            moves += 1
            if (total := cost + scale.weigh(step.skipped) + own) < NEVER:
                done = placed if index is None else placed | 1 << index
                grown = (*places, *_fill(step.skipped, scale), Place(index, step.types))
                heappush(heap, (total, -done.bit_count(), moves, step.rest, done, grown))
    if best.cost == NEVER and heap:
        raise TooMuchWork
    return best if best.cost < NEVER else None


def _fill(particle: Particle, scale: Scale) -> tuple[Place, ...]:
    if scale.weigh(particle) > _MOST_FILLERS:
        raise TooMuchWork
    return tuple([Place(None, types) for types in scale.smallest(particle)])


def _bans(children: Sequence[Child], placed: int) -> tuple[int, int]:
    """The types that a filler cannot have here, and those that it will lose further on."""
    now = later = 0
    for index, child in enumerate(children):
        if placed >> index & 1:
            now |= child.none_after
        else:
            now |= child.none_before
            later |= child.none_after
    return now, later


def _moves(
    rest: Particle, extras: int, children: Sequence[Child], placed: int, last_chance: int
) -> Iterator[tuple[int | None, _Step]]:
    waiting = [index for index in range(len(children)) if not placed >> index & 1]
    attribute = next((index for index in waiting if children[index].is_attribute), None)
    ready = [index for index in waiting if not children[index].follows & ~placed]
    for index in ready if attribute is None else (attribute,):
        child = children[index]
        for step in _steps(rest, child.types, child.is_attribute):
            yield index, step
        if child.types & extras:
            yield index, _Step(EMPTY, child.types & extras, rest)
    if attribute is None:
        # A filler that could wait has to come now, if the next child rules it out behind itself.
        for step in _steps(rest, last_chance, False):
            yield None, step


def _steps(particle: Particle, types: int, is_attribute: bool) -> Iterator[_Step]:
    """The ways in which a node of one of these types can be the next that the particle takes."""
    kind, parts = particle.kind, particle.parts
    if not particle.symbols & types:
        return
    if kind == ONE:
        yield _Step(EMPTY, particle.symbols & types, EMPTY)
    elif kind == CHOICE:
        for part in parts:
            yield from _steps(part, types, is_attribute)
    elif kind == REPEAT:
        high = particle.high and particle.high - 1
        again = particles.repeat(parts[0], max(particle.low - 1, 0), high)
        for step in _steps(parts[0], types, is_attribute):
            yield step._replace(rest=particles.sequence((step.rest, again)))
    else:
        join = particles.interleave if kind == INTERLEAVE else particles.sequence
        for index, part in enumerate(parts):
            passed = 0 if kind == INTERLEAVE or is_attribute else index
            for skipped, taken, rest in _steps(part, types, is_attribute):
                yield _Step(
                    particles.sequence((*parts[:passed], skipped)),
                    taken,
                    join((*parts[passed:index], rest, *parts[index + 1 :])),
                )
