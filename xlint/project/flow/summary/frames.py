"""The values of the context item and the variables in a scope, and the record of what code does."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from translators.hosts.sites import DeclaredFocus, QueryFocus, Site, Unit
from translators.markup import Element
from translators.names import QName
from translators.xpath import syntax
from translators.xpath.context import Binding, Focus, Guard, Scope, Snippet, StaticContext
from translators.xpath.syntax import Expr, SequenceType
from xlint.project.flow.nodes.tests import ANY_NODE, Compound, Condition
from xlint.project.flow.summary.conditions import CONTEXT_ITEM, condition_on, subject_of
from xlint.project.flow.summary.declared import declared
from xlint.project.flow.summary.graph import Cell, Graph, Target

Where = Element | Snippet | None
"""The code that a note would point at."""


class Reach(Enum):
    """How far values are followed."""

    LOCAL = auto()
    """Only as far as no caller and no importer has a say."""
    FILE = auto()
    """Also into the file's own global variables, and the files that its literals name."""
    PROJECT = auto()
    """Through the cells of a solved project."""
    SUMMARY = auto()
    """Through cells, keeping a record of what the code writes to them and what it builds."""


@dataclass(eq=False, kw_only=True)
class PatternScope(Scope):
    """Where a pattern stands. The patterns inside it are tried on the same nodes."""

    site: Site


def pattern_site(scope: Scope) -> Site | None:
    return next((f.site for f in scope.outwards() if isinstance(f, PatternScope)), None)


class _Around(NamedTuple):
    """The nearest frames that say something of each."""

    context: Scope | None
    current: Focus | None
    variables: dict[QName, Scope]


class Frames(ABC):
    """Methods give the number of an operation in `graph`. A subclass knows one host."""

    def __init__(self, unit: Unit, identity: str, reach: Reach) -> None:
        self.unit = unit
        self.identity = identity
        self.reach = reach
        self.uses_cells = reach in (Reach.PROJECT, Reach.SUMMARY)
        self.records = reach is Reach.SUMMARY
        self.graph = Graph()
        self.add = self.graph.add
        self.writes: dict[tuple[Cell, int], None] = {}
        self.calls: dict[Target, None] = {}
        """Those of the routine that is being read."""
        self.places: dict[int, Where] = {}
        """For each operation that gives an unknown value."""
        self._values: dict[Scope, int] = {}
        self._arounds: dict[Scope | None, _Around] = {None: _Around(None, None, {})}
        self._narrowings: dict[Scope, tuple[QName | None, Condition]] = {}

    @abstractmethod
    def value(self, expr: Expr, snippet: Snippet, scope: Scope) -> int:
        """Of an expression that stands in the snippet."""

    @abstractmethod
    def matched(self, pattern: Snippet, offered: int, scope: Scope) -> int:
        """The items among those offered that can match."""

    def of(self, snippet: Snippet, scope: Scope) -> int:
        return self.value(snippet.tree, snippet, scope)

    def unknown(self, what: str, where: Where = None) -> int:
        """`what` names the cause for a note."""
        number = self.add("unknown", detail=(what, len(self.places) if where else None))
        self.places[number] = where
        return number

    def read(self, role: str, target: Target, parameter: Hashable = None) -> int:
        return self.add("read", detail=Cell(role, target, parameter))

    def write(self, value: int, role: str, target: Target, parameter: Hashable = None) -> None:
        if self.records:
            self.writes[Cell(role, target, parameter), value] = None

    def or_else(self, value: int, fallback: Callable[[], int]) -> int:
        """A stand-in for a value that never comes is of use only when the file is examined."""
        return value if self.records else self.add("or_else", value, fallback())

    def step(self, value: int, axis: str) -> int:
        return self.add("step", value, detail=(axis, ANY_NODE))

    def select(self, value: int, condition: Condition) -> int:
        return self.add("select", value, detail=condition)

    def typed(self, value: int, wanted: SequenceType | None, static: StaticContext) -> int:
        return self.add("typed", value, detail=declared(wanted, static)) if wanted else value

    # Scopes

    def context(self, scope: Scope | None) -> int:
        frame = self._around(scope).context
        return self.of_frame(frame) if frame else self.add("item", self.unknown("no context"))

    def current(self, scope: Scope) -> int:
        frame = self._around(scope).current
        return self.of_frame(frame) if frame else self.context(None)

    def variable(self, name: QName, scope: Scope | None, where: Where = None) -> int:
        frame = self._around(scope).variables.get(name)
        return self.of_frame(frame) if frame else self.of_global(name, where)

    def focused(self, scope: Scope, items: int, is_current: bool = False) -> Focus:
        focus = Focus(scope, is_current=is_current)
        self._values[focus] = self.add("item", items)
        return focus

    def bound(self, scope: Scope, name: QName, value: int) -> Binding:
        binding = Binding(scope, name=name)
        self._values[binding] = value
        return binding

    def of_frame(self, frame: Scope) -> int:
        """The item of a focus, the value of a variable, or what a guard has narrowed."""
        value = self._values.get(frame)
        if value is None:
            if isinstance(frame, Focus):
                value = self.add("item", self._of_focus(frame))
            elif isinstance(frame, Binding):
                value = self.typed(self._of_binding(frame), frame.declared, frame.static)
            else:
                name, condition = self._narrowings[frame]
                outer = self.variable(name, frame.parent) if name else self.context(frame.parent)
                value = self.add("narrow", outer, detail=condition)
            self._values[frame] = value
        return value

    def _of_focus(self, focus: Focus) -> int:
        outer = focus.parent or Scope()
        if focus.select is not None:
            return self.of(focus.select, outer)
        if isinstance(focus, DeclaredFocus) and self.uses_cells:
            return self.add("declared", detail=focus.types)
        return self.given_to(focus)

    def _of_binding(self, binding: Binding) -> int:
        if binding.value is None:
            value = self.bound_to(binding)
        else:
            value = self.of(binding.value, binding.parent or Scope())
        return self.add("item", value) if binding.each else value

    def _around(self, scope: Scope | None) -> _Around:
        missing = []
        while scope not in self._arounds:
            assert scope is not None
            missing.append(scope)
            scope = scope.parent
        around = self._arounds[scope]
        for frame in reversed(missing):
            around = self._arounds[frame] = self._entered(frame, around)
        return around

    def _entered(self, frame: Scope, around: _Around) -> _Around:
        context, current, variables = around
        if isinstance(frame, Focus):
            return _Around(frame, frame if frame.is_current else current, variables)
        if isinstance(frame, Binding):
            return _Around(context, current, {**variables, frame.name: frame})
        if not isinstance(frame, Guard):
            return around
        test, static = frame.test.tree, frame.test.static
        if (subject := subject_of(test, static)) is None:
            return around
        condition = condition_on(subject, test, static)
        name = self.variable_behind(subject, static, variables)
        self._narrowings[frame] = name, condition if frame.holds else Compound("not", (condition,))
        if name is None:
            return _Around(frame, current, variables)
        return _Around(context, current, {**variables, name: frame})

    def variable_behind(
        self, subject: Expr, static: StaticContext, variables: dict[QName, Scope]
    ) -> QName | None:
        """None for the context item."""
        if subject == CONTEXT_ITEM:
            return None
        assert isinstance(subject, syntax.Variable)
        return static.variable(subject.name)

    # What a host can tell

    def given_to(self, focus: Focus) -> int:
        """For a focus that no expression selects."""
        if focus.pattern is not None:
            return self.matched(focus.pattern, self.offered(focus), focus)
        if isinstance(focus, QueryFocus) and self.uses_cells:
            return self.add("source")
        return self.unknown("a context item that is not followed")

    def offered(self, scope: Scope) -> int:
        """The nodes on which a pattern in this scope may be tried."""
        return self.add("anywhere")

    def bound_to(self, binding: Binding) -> int:
        """For a variable that has no expression."""
        return self.unknown("a variable that is not followed")

    def of_global(self, name: QName, where: Where) -> int:
        return self.unknown("a global variable", where)
