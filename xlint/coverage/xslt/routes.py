"""The chains of calls that can lead from the root of a document into a template."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Final, NamedTuple

from translators.hosts.stylesheets.assembly import Mode
from translators.hosts.stylesheets.priorities import operands
from translators.hosts.xslt import Invocation
from translators.hosts.xslt.settings import UNNAMED
from translators.xpath import syntax
from translators.xpath import vocabulary as xml
from translators.xpath.context import QName, Snippet
from xlint.coverage.xslt.program import Body, Door, Program
from xlint.rivals.signatures import signature

_MOST_CALLERS: Final = 12
_FAR: Final = 1_000


class Stage(NamedTuple):
    """A stay in one template. Without a door, it is called by name."""

    body: Body
    door: Door | None
    call: Invocation | None = None
    """What leads on to the next stage."""
    is_direct: bool = True
    """The call selects the next stage's node, and not one above it."""


class Route(NamedTuple):
    """Outermost first. How control gets to the first stage is left to luck, and to a run."""

    stages: tuple[Stage, ...]
    cost: int = 0

    @property
    def can_start(self) -> bool:
        body, door = self.stages[0][:2]
        if door is None:
            return body.element.local in ("param", "variable")
        return door.mode == UNNAMED


class Routes:
    def __init__(self, program: Program) -> None:
        self.program = program
        self._callers: dict[tuple[bool, Mode], list[tuple[Body, Invocation]]] = {}
        """By whether they call a name, and by that name or their mode."""
        for body in program.bodies.values():
            for call in body.calls:
                for key in self._targets(body, call):
                    self._callers.setdefault(key, []).append((body, call))
        self._steps: dict[tuple[Body, int | None, Mode | None], list[tuple[int, Stage]]] = {}

    def _targets(self, body: Body, call: Invocation) -> list[tuple[bool, Mode]]:
        if call.target == "#current":
            modes = dict.fromkeys(door.mode for door in body.doors) or [UNNAMED]
            return [(False, mode) for mode in modes]
        return [(call.element.local == "call-template", call.target)] if call.target else []

    @cached_property
    def _distances(self) -> dict[Body, int]:
        """The fewest calls that lead to each body from one that can start a route."""
        program = self.program
        layer = [body for body in program.bodies.values() if self._can_start(body)]
        distances = dict.fromkeys(layer, 0)
        seen: set[tuple[bool, Mode]] = set()
        for body in layer:
            for by_name, target in (t for call in body.calls for t in self._targets(body, call)):
                if (by_name, target) not in seen:
                    seen.add((by_name, target))
                    for callee in self._callees(by_name, target):
                        if callee not in distances:
                            distances[callee] = distances[body] + 1
                            layer.append(callee)
        return distances

    def _can_start(self, body: Body) -> bool:
        return any(route.can_start for route in self.starts(body))

    def _callees(self, by_name: bool, target: Mode) -> list[Body]:
        program = self.program
        if not by_name:
            found = [door.declared for door in program.modes.get(target, [])]
        else:
            called = program.stylesheet.named.get(target) if isinstance(target, QName) else None
            found = [called] if called else []
        return [program.bodies[declared.template.element] for declared in found]

    def starts(self, body: Body) -> list[Route]:
        return [Route((stage,)) for stage in self._ways_into(body)]

    def _ways_into(self, body: Body) -> Iterator[Stage]:
        yield from (Stage(body, door) for door in body.doors)
        if body.template is None or body.template.name is not None:
            yield Stage(body, None)

    def estimate(self, route: Route) -> int:
        """The least cost at which the route can get a start."""
        return route.cost + 3 * self._left(route.stages[0])

    def _left(self, stage: Stage) -> int:
        return 0 if Route((stage,)).can_start else max(self._distances.get(stage.body, _FAR), 1)

    def longer(self, route: Route) -> Iterator[Route]:
        """The route with each of the likeliest callers of its first stage put before it."""
        body, door = route.stages[0][:2]
        key = (body, door and door.number, door and door.mode)
        if key not in self._steps:
            steps = [step for step in self._ways_to(body, door) if step[1].body in self._distances]
            steps.sort(key=lambda step: step[0] + 3 * self._left(step[1]))
            self._steps[key] = steps[:_MOST_CALLERS]
        for cost, stage in self._steps[key]:
            yield Route((stage, *route.stages), route.cost + cost)

    def _ways_to(self, body: Body, door: Door | None) -> Iterator[tuple[int, Stage]]:
        if door is None:
            name = body.template and body.template.name
            if name and body in self._callees(True, name):
                for caller, call in self._callers.get((True, name), []):
                    yield from ((3, way._replace(call=call)) for way in self._ways_into(caller))
            return
        for caller, call in self._callers.get((False, door.mode), []):
            for way in self._ways_into(caller):
                fit = _fit(call, way.door, door)
                if fit is not None:
                    yield 3 + fit, way._replace(call=call)
                if call.select is not None and _is_content(door.pattern):
                    yield 7, way._replace(call=call, is_direct=False)


def _fit(call: Invocation, caller: Door | None, door: Door) -> int | None:
    """0 if a call is aimed at the door's nodes, more if it is vague, None if it misses them."""
    wanted = signature(door.pattern)
    if call.element.local != "apply-templates":
        is_below = caller is not None and caller.mode == door.mode and caller.number > door.number
        own = signature(caller.pattern).name if caller else None
        return 0 if is_below and (None in (own, wanted.name) or own == wanted.name) else None
    fits = []
    for operand in operands(call.select) if call.select else ():
        last = operand.tree.steps[-1] if isinstance(operand.tree, syntax.Path) else operand.tree
        name = last.test.name if isinstance(last, syntax.Step) else None
        if name is not None and name.local != "*" and wanted.name is not None:
            fits += [0] * (name.local == wanted.name)
        elif caller is not None and (own := signature(caller.pattern).name) is not None:
            is_same_node = isinstance(last, syntax.ContextItem)
            names = wanted.values.get((xml.LOCAL,) if is_same_node else (xml.PARENT, xml.LOCAL))
            fits += [2] if names is None else [0] * (own in names)
        else:
            fits.append(1)
    return min(fits, default=None)


def kinds_of(pattern: Snippet) -> frozenset[object]:
    """The kinds of node that a pattern is limited to, or none if it does not say."""
    return signature(pattern).values.get((xml.KIND,), frozenset())


def _is_content(pattern: Snippet) -> bool:
    return kinds_of(pattern).isdisjoint((xml.ATTRIBUTE.symbol, xml.DOCUMENT.symbol))
