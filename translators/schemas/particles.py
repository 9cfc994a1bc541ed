"""Content models: regular expressions with interleaving and counts, over sets of symbols.

A set of symbols is an `int` whose bit n stands for symbol n. Particles are interned, so equal
ones are one object. Attributes are symbols too, but their place in a sequence does not matter.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Final
from weakref import WeakValueDictionary

ONE: Final = 0
"""One node, which is any of `symbols`."""
CHOICE: Final = 1
SEQUENCE: Final = 2
INTERLEAVE: Final = 3
REPEAT: Final = 4
"""Its one part, from `low` to `high` times. A `high` of None is no limit."""


class Particle:
    """`symbols` are all that occur in it; it is `nullable` if it accepts no nodes at all."""

    __slots__ = ("__weakref__", "high", "kind", "low", "nullable", "parts", "symbols")

    def __init__(
        self, kind: int, parts: tuple[Particle, ...], symbols: int, low: int, high: int | None
    ) -> None:
        self.kind = kind
        self.parts = parts
        self.low = low
        self.high = high
        for part in parts:
            symbols |= part.symbols
        self.symbols: int = symbols
        nullable = [part.nullable for part in parts]
        self.nullable: bool = any(nullable) if kind <= CHOICE else not low or all(nullable)

    def __reduce__(self) -> tuple[object, ...]:
        symbols = self.symbols if self.kind == ONE else 0
        return _intern, (self.kind, self.parts, symbols, self.low, self.high)


_interned: WeakValueDictionary[Hashable, Particle] = WeakValueDictionary()


def _intern(
    kind: int, parts: tuple[Particle, ...], symbols: int = 0, low: int = 1, high: int | None = 1
) -> Particle:
    key = (kind, parts, symbols, low, high)
    particle = _interned.get(key)
    if particle is None:
        particle = _interned[key] = Particle(*key)
    return particle


_FEW_MEMBERS: Final = 8


def members(symbols: int) -> Iterator[int]:
    """The numbers in a set of symbols, in ascending order."""
    if symbols.bit_count() > _FEW_MEMBERS:  # Each round below copies the whole set.
        digits, number = bin(symbols)[:1:-1], -1
        while (number := digits.find("1", number + 1)) >= 0:
            yield number
        return
    while symbols:
        lowest = symbols & -symbols
        yield lowest.bit_length() - 1
        symbols ^= lowest


def symbol_set(numbers: Iterable[int]) -> int:
    symbols = 0
    for number in numbers:
        symbols |= 1 << number
    return symbols


def one(symbols: int) -> Particle:
    return _intern(ONE, (), symbols)


EMPTY: Final = _intern(SEQUENCE, ())
IMPOSSIBLE: Final = one(0)


def _flatten(kind: int, particles: Iterable[Particle]) -> list[Particle]:
    return [part for each in particles for part in (each.parts if each.kind == kind else (each,))]


def choice(particles: Iterable[Particle]) -> Particle:
    parts = dict.fromkeys(_flatten(CHOICE, particles))
    symbols = 0
    for part in parts:
        symbols |= part.symbols if part.kind == ONE else 0
    rest = [part for part in parts if part.kind != ONE and part is not EMPTY]
    options = (one(symbols), *rest) if symbols or not rest else tuple(rest)
    joined = options[0] if len(options) == 1 else _intern(CHOICE, options)
    return repeat(joined, 0, 1) if EMPTY in parts else joined


def _group(kind: int, particles: Iterable[Particle]) -> Particle:
    parts = tuple([part for part in _flatten(kind, particles) if part is not EMPTY])
    if IMPOSSIBLE in parts:
        return IMPOSSIBLE
    if len(parts) > 1:
        return _intern(kind, parts)
    return parts[0] if parts else EMPTY


def sequence(particles: Iterable[Particle]) -> Particle:
    return _group(SEQUENCE, particles)


def interleave(particles: Iterable[Particle]) -> Particle:
    return _group(INTERLEAVE, particles)


def repeat(particle: Particle, low: int = 0, high: int | None = None) -> Particle:
    if high == 0 or particle is EMPTY:
        return EMPTY
    if particle is IMPOSSIBLE:
        return IMPOSSIBLE if low else EMPTY
    if high == 1 and (low or particle.nullable):
        return particle
    if high is None and particle.kind == REPEAT and particle.low <= 1:
        return repeat(particle.parts[0], low * particle.low)
    return _intern(REPEAT, (particle,), 0, 0 if particle.nullable else low, high)


def optional(particle: Particle) -> Particle:
    return repeat(particle, 0, 1)


def rewrite(
    particle: Particle, change: Callable[[int], int], done: dict[Particle, Particle]
) -> Particle:
    """The particle with each set of symbols changed. `done` remembers parts between calls."""
    if particle not in done:
        parts = [rewrite(part, change, done) for part in particle.parts]
        if particle.kind == ONE:
            done[particle] = one(change(particle.symbols))
        elif particle.kind == REPEAT:
            done[particle] = repeat(parts[0], particle.low, particle.high)
        else:
            done[particle] = (
                choice(parts) if particle.kind == CHOICE else _group(particle.kind, parts)
            )
    return done[particle]
