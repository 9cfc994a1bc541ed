"""The least values that satisfy a network, by a worklist.

A project has few different values, and many operations meet the same ones. So each value gets a
number, and an operation is worked out once for the numbers of its operands.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from operator import itemgetter
from typing import Any, Final

from xlint.project.flow.nodes.bits import UNKNOWN
from xlint.project.flow.nodes.universe import Growth
from xlint.project.flow.solver.linking import Network
from xlint.project.flow.solver.operations import READ_TREES, Dispatch, Operations
from xlint.project.flow.solver.order import components

_STEPS_PER_CHECKPOINT: Final = 2000
_JOINS: Final = ("cell", "either", "anywhere")
"""They can have thousands of operands, so each of those brings its own news."""
_NOTHING: Final = 0
_NO_RULES: Final = 1
_Results = dict[Hashable, int]
"""What one kind of operation, with one detail, has made of the operands so far."""


class UnsettledError(Exception):
    """The budget has run out."""


class FixedPoint:
    def __init__(
        self,
        network: Network,
        operations: Operations,
        budget: int,
        checkpoint: Callable[[], object],
    ) -> None:
        """`budget` counts the visits to operations. Raises UnsettledError."""
        self._ops = ops = network.ops
        self._operations = operations
        self._budget = budget
        self._checkpoint = checkpoint
        self._steps = 0
        self.causes: dict[int, int] = {}
        """For a value that is unknown, the operation that first made it so."""
        self.values: list[Any] = [0, Dispatch()]
        """Each different value once. Its place here is its number."""
        self.held = [_NO_RULES if "dispatch" in op[0] else _NOTHING for op in ops]
        """For each operation, the number of its value."""
        self._numbers = {value: number for number, value in enumerate(self.values)}
        self._unknown: set[int] = set()
        self._joined: dict[tuple[int, int], int] = {}
        self._operands: list[Sequence[int]] = [op[1] for op in ops]
        for number, feeds in network.feeds.items():
            self._operands[number] = feeds
        self._users: list[list[int]] = [[] for _ in ops]
        for number, operands in enumerate(self._operands):
            for operand in operands:
                self._users[operand].append(number)
        self._order, self._bounds = components(self._users, self._operands)
        self._places = [0] * len(ops)
        for place, number in enumerate(self._order):
            self._places[number] = place
        self._alike: dict[tuple[str, Hashable], _Results] = {}
        self._results = [
            None if kind in _JOINS else self._alike.setdefault((kind, detail), {})
            for kind, _, detail in ops
        ]
        self._keys: list[Callable[[list[int]], Hashable]] = [
            len if results is None or not operands else itemgetter(*operands)
            for results, operands in zip(self._results, self._operands, strict=True)
        ]
        """For each operation, what takes its key in `_results` from `held`."""
        self._settle(bytearray([self._results[n] is not None for n in self._order]))
        readers = [n for n in self._order if ops[n][0] in READ_TREES]
        while growth := operations.universe.commit():
            self._settle(self._stale(readers, growth))

    def _stale(self, readers: list[int], growth: Growth) -> bytearray:
        """Forget what was read from the trees. Gives the places that have to read them again."""
        self._operations.axes.forget()
        for (kind, _), results in self._alike.items():
            if kind in READ_TREES:
                results.clear()
        waiting, is_stale = bytearray(len(self._ops)), self._operations.is_stale
        for number in readers:
            kind, _, detail = self._ops[number]
            waiting[self._places[number]] = is_stale(growth, kind, detail, *self._given(number))
        return waiting

    def _settle(self, waiting: bytearray) -> None:
        """A circle settles before what comes after it, in sweeps from its start to its end."""
        held, order, places, bounds = self.held, self._order, self._places, self._bounds
        users, all_results, keys, find = self._users, self._results, self._keys, waiting.find
        causes, place = self.causes, find(1)
        while place >= 0:
            self._steps += 1
            if not self._steps % _STEPS_PER_CHECKPOINT or self._steps > self._budget:
                self._pause()
            waiting[place] = 0
            number = order[place]
            value = old = held[number]
            if (results := all_results[number]) is not None:
                value = results.get(key := keys[number](held), -1)
                if value < 0:
                    value = results[key] = self._evaluate(number)
                if old > _NO_RULES and value != old:
                    value = self._join(old, value)
                held[number] = value
                if value in self._unknown and old not in self._unknown:
                    self._blame(number)
            if results is None or value != old:
                for user in users[number]:
                    if all_results[user] is None:
                        old = held[user]
                        held[user] = self._join(old, value) if old else value
                        if held[user] == old:
                            continue
                        if number in causes and user not in causes:
                            causes[user] = causes[number]
                    waiting[places[user]] = 1
            start, end = bounds[place]
            if (place := find(1, place, end)) < 0:
                place = find(1, start)

    def _pause(self) -> None:
        if self._steps > self._budget:
            raise UnsettledError
        self._checkpoint()

    def _evaluate(self, number: int) -> int:
        kind, _, detail = self._ops[number]
        return self._number(getattr(self._operations, kind)(detail, *self._given(number)))

    def _given(self, number: int) -> Iterator[Any]:
        return map(self.values.__getitem__, map(self.held.__getitem__, self._operands[number]))

    def _number(self, value: int | Dispatch) -> int:
        number = self._numbers.setdefault(value, len(self.values))
        if number == len(self.values):
            self.values.append(value)
            if isinstance(value, int) and value & UNKNOWN:
                self._unknown.add(number)
        return number

    def _join(self, old: int, new: int) -> int:
        """What a mode gives is replaced: it is made of values that only grow."""
        joined = self._joined.get((old, new))
        if joined is None:
            before, joined = self.values[old], new
            if isinstance(before, int):
                both = before | self.values[new]
                if both != self.values[new]:
                    joined = old if both == before else self._number(both)
            self._joined[old, new] = joined
        return joined

    def _blame(self, number: int) -> None:
        known = [self.causes[each] for each in self._operands[number] if each in self.causes]
        if known or self._ops[number][0] == "unknown":
            self.causes[number] = known[0] if known else number
