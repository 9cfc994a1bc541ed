"""Who calls whom in the programs that share modules, and which rule takes which nodes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import groupby
from typing import NamedTuple, TypeVar

from xlint.project.flow.nodes.bits import ITEMS
from xlint.project.flow.nodes.universe import Universe
from xlint.project.flow.summary import graph
from xlint.project.flow.summary.graph import Alternative, Routine, Summary, Target

Number = tuple[str, int]
"""A file's identity, and the number of a routine in it."""
Node = TypeVar("Node")


class Layout(NamedTuple):
    """One program. Files go by their identities."""

    top: str
    levels: tuple[tuple[str, ...], ...]
    """The files of each import precedence, from the highest down."""
    links: Mapping[str, tuple[str, ...]]
    """For each file, those that it includes or imports."""
    imports: Mapping[str, tuple[str, ...]] = {}
    doubtful: tuple[str, ...] = ()
    """The files that a `use-when` can leave out."""
    complete: bool = True


class Ranked(NamedTuple):
    level: int
    rule: Number
    alternative: Alternative


class Family:
    """Programs that share modules. They are solved as one."""

    def __init__(self, layouts: Sequence[Layout], summaries: Mapping[str, Summary]) -> None:
        self.layouts = layouts
        files = (file for layout in layouts for level in layout.levels for file in level)
        self.summaries = {file: summaries[file] for file in sorted(set(files))}
        self.routines: dict[Number, Routine] = {
            (file, number): routine
            for file, summary in self.summaries.items()
            for number, routine in enumerate(summary.routines)
        }
        self.complete = all(each.complete for each in layouts)
        self.complete &= all(each.complete for each in self.summaries.values())
        self.complete &= not any(
            cell.role == graph.ARGUMENT and cell.parameter is None  # Its name is computed.
            for summary in self.summaries.values()
            for cell, _ in summary.writes
        )
        self.initial_modes = [*dict.fromkeys(summaries[each.top].initial_mode for each in layouts)]
        named = [target for r in self.routines.values() for target in (*r.names, *r.calls)]
        written = [cell.target for s in self.summaries.values() for cell, _ in s.writes]
        self._of_kind: dict[str, list[Target]] = defaultdict(list)
        for target in dict.fromkeys((graph.UNNAMED_MODE, *self.initial_modes, *named, *written)):
            if not target.is_indirect:
                self._of_kind[target.kind].append(target)
        self.modes = self._of_kind[graph.MODE]
        self.declared: dict[Target, list[Number]] = defaultdict(list)
        for number, routine in self.routines.items():
            for target in dict.fromkeys(t for name in routine.names for t in self.meant(name)):
                self.declared[target].append(number)

    def meant(self, target: Target) -> Sequence[Target]:
        """The modes, templates or functions that a target stands for."""
        if target.kind in graph.RELATIVE_MODES:
            return list(self._current_modes[target.name])
        if target.name is None:
            found = self._of_kind[target.kind]
            return [each._replace(arity=-1) for each in found] if target.arity < 0 else found
        return (target,)

    @cached_property
    def _current_modes(self) -> dict[object, dict[Target, None]]:
        modes: dict[object, dict[Target, None]] = {}
        initial = [graph.UNNAMED_MODE, *(t for m in self.initial_modes for t in self.meant(m))]
        for number, routine in self.routines.items():
            own = [t for name in routine.names if name.kind == graph.MODE for t in self.meant(name)]
            is_called = any(name.kind == graph.TEMPLATE for name in routine.names)
            if not routine.alternatives and (not is_called or self.ways_in & {*routine.names}):
                own = initial
            modes[number] = dict.fromkeys(own)
        pending = list(self.routines)
        while pending:
            caller = pending.pop()
            for target in self._calls(self.routines[caller]):
                for callee in self.declared.get(target, ()) if target.kind != graph.MODE else ():
                    if not modes[caller].keys() <= modes[callee].keys():
                        modes[callee].update(modes[caller])
                        pending.append(callee)
        return modes

    def _calls(self, routine: Routine) -> Iterator[Target]:
        for target in routine.calls:
            if target.kind not in graph.RELATIVE_MODES:
                yield from self.meant(target)

    @cached_property
    def ways_in(self) -> set[Target]:
        """What nothing calls, or only what it calls itself."""
        callees: dict[Target, list[Target]] = defaultdict(list)
        callers: dict[Target, list[Target]] = defaultdict(list)
        starts = [target for mode in self.initial_modes for target in self.meant(mode)]
        for routine in self.routines.values():
            names = [target for name in routine.names for target in self.meant(name)]
            called = list(self._calls(routine))
            starts += () if routine.names else called
            # A rule that has a name too needs no call by that name.
            own = [name for name in names if name.kind == graph.TEMPLATE and routine.alternatives]
            for name in names:
                for other in (*called, *own):
                    callees[name].append(other)
                    callers[other].append(name)
        reached = _reached(starts, callees)
        found: set[Target] = set()
        for target in self.declared:
            if target not in reached:
                above = _reached([target], callers)
                if len(above) == 1 or above <= _reached([target], callees):
                    found.add(target)
        # A mode gets source nodes even if a template that nothing calls applies it.
        reached = _reached([*starts, *(t for t in found if t.kind == graph.MODE)], callees)
        return found | {mode for mode in self.modes if mode not in reached}

    # Rules

    def rankings(self, mode: Target) -> list[tuple[Layout, list[Ranked]]]:
        """For each program in which the mode is used, its rules from the strongest down.

        Programs that rank them alike have the same list.
        """
        by_file: dict[str, list[Number]] = defaultdict(list)
        for rule in self.declared.get(mode, ()):
            by_file[rule[0]].append(rule)
        users = self._users[mode] | (by_file.keys() if mode in self.ways_in else set())
        is_common = mode in self.initial_modes or mode == graph.UNNAMED_MODE or not self.complete
        found = []
        alike: dict[tuple[tuple[str, ...], ...], list[Ranked]] = {}
        for layout in self.layouts:
            if is_common or not users.isdisjoint(layout.links):
                with_rules = (tuple(filter(by_file.__contains__, each)) for each in layout.levels)
                if (levels := tuple(filter(None, with_rules))) not in alike:
                    alike[levels] = self._ranked(levels, by_file)
                found.append((layout, alike[levels]))
        return found

    def _ranked(
        self, levels: Iterable[Iterable[str]], rules: Mapping[str, list[Number]]
    ) -> list[Ranked]:
        ranked = [
            Ranked(level, rule, alternative)
            for level, files in enumerate(levels)
            for file in files
            for rule in rules[file]
            for alternative in self.routines[rule].alternatives
        ]
        return sorted(ranked, key=lambda each: (each.level, -each.alternative.high))

    @cached_property
    def _users(self) -> dict[Target, set[str]]:
        users: dict[Target, set[str]] = defaultdict(set)
        for (file, _), routine in self.routines.items():
            for target in self._calls(routine):
                users[target].add(file)
        return users


def share_out(universe: Universe, layout: Layout, ranked: list[Ranked]) -> dict[Number | None, int]:
    """The items that each rule can get. Under None, those that can be left to the built-in rule."""
    shares: dict[Number | None, int] = defaultdict(int)
    taken = 0
    waiting: list[Ranked] = []
    for (level, high), equals in groupby(ranked, lambda r: (r.level, r.alternative.high)):
        stronger = [r for r in waiting if r.level < level or r.alternative.low > high]
        taken |= _certain(universe, layout, stronger)
        waiting = [r for r in waiting if not (r.level < level or r.alternative.low > high)]
        for each in equals:
            shares[each.rule] |= universe.masks(each.alternative.test)[0] & ~taken
            waiting.append(each)
    shares[None] = ITEMS & ~taken & ~_certain(universe, layout, waiting)
    return shares


def left_to_built_in(universe: Universe, layout: Layout, ranked: list[Ranked], way: Target) -> int:
    """The items that can get to the built-in rule when a routine hands them on."""
    own = [each for each in ranked if each.rule == way.name]
    if not own:
        return ITEMS
    if way.kind == graph.APPLY_IMPORTS:
        imported = _reached(layout.imports[own[0].rule[0]], layout.links)
        weaker = [each for each in ranked if each.rule[0] in imported]
    else:
        level, low = own[-1].level, min(each.alternative.low for each in own)
        weaker = [r for r in ranked if (r.level, -r.alternative.high) > (level, -low)]
    return ITEMS & ~_certain(universe, layout, weaker)


def _certain(universe: Universe, layout: Layout, rules: Iterable[Ranked]) -> int:
    found = 0
    for _, (file, _), alternative in rules:
        if alternative.suffices and file not in layout.doubtful:
            found |= universe.masks(alternative.test)[1]
    return found


def _reached(starts: Iterable[Node], edges: Mapping[Node, Iterable[Node]]) -> set[Node]:
    reached = set(starts)
    pending = list(reached)
    while pending:
        new = [other for other in edges.get(pending.pop(), ()) if other not in reached]
        reached.update(new)
        pending += new
    return reached
