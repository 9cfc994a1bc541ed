"""The expressions inside a site, each with what is known where it is evaluated."""

from __future__ import annotations

from collections.abc import Iterator
from enum import IntEnum, auto
from itertools import takewhile
from typing import Final, NamedTuple

from translators.hosts.sites import Role, Site
from translators.names import QName
from translators.xpath import syntax
from translators.xpath.context import Binding, Focus, Guard, Scope, Snippet, StaticContext
from translators.xpath.syntax import Expr
from translators.xpath.translation.library import GIVE_BOOLEAN, function_name


class Use(IntEnum):
    """What the expression around a part does with its value."""

    VALUE = auto()
    TEST = auto()
    BRANCH = auto()
    """A test that is tried only if those before it, the failed `Guard`s around it, were false."""
    PREDICATE = auto()
    CONJUNCT = auto()
    DISJUNCT = auto()
    PATTERN = auto()
    DECISIVE = auto()
    """It is true, or selects something, exactly when its parent does or does not: `not(a)`."""
    START = auto()
    """Its parent is true, or selects something, only if it selects something: `(a)/b`."""


class Conjoined(Guard):
    """An earlier operand of the same `and`."""


class Part(NamedTuple):
    snippet: Snippet
    scope: Scope
    use: Use
    parent: Part | None = None

    @staticmethod
    def of(site: Site) -> Part:
        """The whole expression of a site."""
        return Part(site.snippet, site.scope, USES[site.role])

    @property
    def tree(self) -> Expr:
        return self.snippet.tree

    def child(self, tree: Expr, use: Use, scope: Scope | None = None) -> Part:
        return Part(self.snippet.part(tree), scope or self.scope, use, self)

    def reading(self, tree: Expr) -> Part:
        """Another expression in this one's place."""
        return Part(self.snippet.part(tree), self.scope, self.use, self.parent)

    @property
    def nesting(self) -> int:
        """In how many predicates it stands, itself included."""
        return sum(part.use is Use.PREDICATE for part in self.outwards())

    def outwards(self) -> Iterator[Part]:
        part: Part | None = self
        while part is not None:
            yield part
            part = part.parent


USES: Final = {
    Role.SELECT: Use.VALUE,
    Role.DEFAULT: Use.VALUE,
    Role.TEST: Use.TEST,
    Role.ASSERT: Use.TEST,
    Role.REPORT: Use.TEST,
    Role.BRANCH: Use.BRANCH,
    Role.PATTERN: Use.PATTERN,
}
"""The use of a whole site."""
DEEPEST_PREDICATE: Final = 12
"""One that is nested deeper is asked about only as a part of those around it."""
TESTS: Final = (Use.TEST, Use.BRANCH, Use.PREDICATE, Use.CONJUNCT, Use.DISJUNCT)
PATHS: Final = (syntax.Step, syntax.Path, syntax.Filter, syntax.Union, syntax.SetOperation)
WAYS: Final = (syntax.Step, syntax.Path, syntax.Filter)
"""The paths that are a row of steps."""
_SAME_FOCUS: Final = (
    syntax.Binary,
    syntax.Unary,
    syntax.Sequence,
    syntax.TypeOperation,
    syntax.Opaque,
)


def is_boolean(snippet: Snippet) -> bool:
    """Whether the expression is a condition by its form, wherever it stands."""
    tree = snippet.tree
    if isinstance(tree, syntax.Call):
        return function_name(tree, snippet.static) in GIVE_BOOLEAN
    if isinstance(tree, syntax.Bind):
        return tree.keyword in ("some", "every")
    return isinstance(tree, syntax.And | syntax.Or | syntax.Comparison)


def is_condition(part: Part) -> bool:
    return part.use in TESTS or is_boolean(part.snippet)


def deciding_function(snippet: Snippet) -> str | None:
    """The name, for a call that only tests its one argument."""
    tree = snippet.tree
    if not isinstance(tree, syntax.Call) or len(tree.arguments) != 1:
        return None
    name = function_name(tree, snippet.static)
    return name if name in ("not", "boolean", "exists", "empty") else None


def inner(part: Part) -> Iterator[Part]:
    """The parts directly inside a part, in the order in which they are written.

    A kind of expression that a host has added has none: the host makes sites of its operands.
    """
    tree = part.snippet.tree
    if isinstance(tree, syntax.Leaf) or (isinstance(tree, syntax.Step) and not tree.predicates):
        return
    operand_use = Use.PATTERN if part.use is Use.PATTERN else Use.VALUE
    if isinstance(tree, WAYS):
        yield from _in_path(part)
    elif isinstance(tree, syntax.And):
        yield from _in_conjunction(part, tree)
    elif isinstance(tree, syntax.Or):
        yield from (part.child(operand, Use.DISJUNCT) for operand in tree.operands)
    elif isinstance(tree, syntax.Call):
        use = Use.DECISIVE if deciding_function(part.snippet) else Use.VALUE
        yield from (part.child(argument, use) for argument in tree.arguments)
    elif _compares_with_constant(part.snippet):
        yield from (part.child(operand, Use.START) for operand in tree.children())
    elif isinstance(tree, syntax.SetOperation) and part.use is Use.PATTERN:
        for operand in tree.children():
            yield from _inner_patterns(part, operand, is_free=False)
    elif isinstance(tree, (syntax.Union, *_SAME_FOCUS)):
        yield from (part.child(operand, operand_use) for operand in tree.children())
    elif isinstance(tree, syntax.If):
        yield from _in_conditional(part, tree)
    elif isinstance(tree, syntax.Bind):
        yield from _in_binding(part, tree)
    elif isinstance(tree, syntax.SimpleMap):
        yield part.child(tree.source, Use.VALUE)
        yield part.child(tree.body, Use.VALUE, moved(part, tree.source))
    elif isinstance(tree, syntax.InlineFunction):
        scope: Scope = Focus(part.scope, may_be_atomic=True)
        for name in tree.parameters:
            scope = Binding(scope, name=part.snippet.static.variable(name))
        yield part.child(tree.body, Use.VALUE, scope)


def steps_of(tree: Expr) -> tuple[Expr, ...]:
    return tree.steps if isinstance(tree, syntax.Path) else (tree,)


def predicates_of(step: Expr) -> tuple[Expr, ...]:
    return step.predicates if isinstance(step, syntax.Step | syntax.Filter) else ()


def path_of(steps: tuple[Expr, ...]) -> Expr:
    if len(steps) == 1:
        return steps[0]
    return syntax.Path(steps, span=(steps[0].span[0], steps[-1].span[1]))


def with_predicates(step: Expr, predicates: tuple[Expr, ...]) -> Expr:
    """The step with other predicates. Its span ends before the first one that it had."""
    if predicates == (had := predicates_of(step)):
        return step
    span = (step.span[0], had[0].span[0] - 1)
    if isinstance(step, syntax.Step):
        return syntax.Step(step.axis, step.test, predicates, span=span)
    assert isinstance(step, syntax.Filter)
    return syntax.Filter(step.base, predicates, span=span) if predicates else step.base


def prefixes(path: Expr) -> Iterator[tuple[int, Expr, Expr | None]]:
    """The path as it grows by a step or a predicate: with the step's index, and the predicate."""
    steps = steps_of(path)
    for index, step in enumerate(steps):
        predicates = predicates_of(step)
        for count in range(len(predicates) + 1):
            way = path_of((*steps[:index], with_predicates(step, predicates[:count])))
            yield index, way, predicates[count - 1] if count else None


def local_name(step: Expr) -> str | None:
    """The local name that a step asks for, if it asks for one."""
    name = step.test.name if isinstance(step, syntax.Step) else None
    return name.local if name and name.local != "*" else None


def expanded_name(step: syntax.Step, static: StaticContext) -> QName | None:
    """The one name that a step asks for, if its namespace is known."""
    name, is_attribute = step.test.name, "attribute" in (step.axis, step.test.kind)
    default = "" if is_attribute else static.element_namespace
    if name is None or "*" in name[:2] or default is None:
        return None
    return static.resolve(name, default)


def snippet_of(frame: Scope) -> Snippet | None:
    """A guard's test, a variable's value, or what selects or matches a focus."""
    if isinstance(frame, Guard):
        return frame.test
    if isinstance(frame, Binding):
        return frame.value
    return (frame.select or frame.pattern) if isinstance(frame, Focus) else None


def binding_of(variable: Snippet, scope: Scope) -> Binding | None:
    """The frame that binds the expression, if that is a local variable."""
    if not isinstance(variable.tree, syntax.Variable):
        return None
    name = variable.static.variable(variable.tree.name)
    return next((f for f in scope.outwards() if isinstance(f, Binding) and f.name == name), None)


def earlier_branches(part: Part) -> list[Scope]:
    """The failed tests before the part, if it is the test of a branch."""
    frames = part.scope.outwards() if part.use is Use.BRANCH else ()
    return list(takewhile(lambda frame: isinstance(frame, Guard) and not frame.holds, frames))


def moved(part: Part, way: Expr) -> Focus:
    """The focus of a predicate or a step of the part, after the steps of `way`."""
    snippet = part.snippet.part(way)
    if part.use is Use.PATTERN:
        # In a pattern, current() is not the node at which the instruction stands.
        return Focus(Focus(part.scope, may_be_atomic=True), pattern=snippet, is_current=False)
    return Focus(part.scope, select=snippet, is_current=False)


def _compares_with_constant(snippet: Snippet) -> bool:
    match snippet.tree:
        case syntax.Comparison("=" | "!=", syntax.Step() | syntax.Path(), syntax.Literal()):
            return snippet.static.plain_values
    return False


def _in_path(part: Part) -> Iterator[Part]:
    steps = steps_of(part.tree)
    for index, step in enumerate(steps):
        before = steps[:index]
        base = step.base if isinstance(step, syntax.Filter) else step
        if base is step and isinstance(base, syntax.Step) and not base.predicates:
            continue
        if isinstance(base, syntax.Step | syntax.Root) and (
            base is step or part.use is Use.PATTERN
        ):
            pass
        elif part.use is Use.PATTERN:
            # Before the last step, `current()` is not the node that the inner pattern matches.
            if isinstance(base, PATHS) and (step is steps[-1] or not calls_current(base)):
                yield from _inner_patterns(part, base, is_free=base is steps[0])
        else:
            yield part.child(base, Use.START, moved(part, path_of(before)) if before else None)
        predicates = predicates_of(step)
        for position, predicate in enumerate(predicates):
            way = path_of((*before, with_predicates(step, predicates[:position])))
            yield part.child(predicate, Use.PREDICATE, moved(part, way))


def _inner_patterns(part: Part, tree: Expr, is_free: bool) -> Iterator[Part]:
    """A pattern inside another. It `is_free` if it may start from any node, as a whole one does.

    If not, `a` does not cover `*/a`, so a union counts as one only if it goes a single step down.
    """
    is_whole = is_free and _is_free(part)
    operands = tree.operands if isinstance(tree, syntax.Union) else ()
    if not is_whole and not all(map(_is_one_step_down, operands)):
        for operand in operands:
            yield from _inner_patterns(part, operand, is_free=False)
    else:
        yield part.child(tree, Use.PATTERN)


def _is_free(part: Part) -> bool:
    """Whether the pattern is a whole one, or an alternative of that."""
    return all(isinstance(outer.tree, syntax.Union) for outer in list(part.outwards())[1:])


def _is_one_step_down(tree: Expr) -> bool:
    return isinstance(tree, syntax.Step) and tree.axis in ("child", "attribute")


def calls_current(tree: Expr) -> bool:
    return any(isinstance(e, syntax.Call) and e.name.local == "current" for e in tree.walk())


def _in_conjunction(part: Part, tree: syntax.And) -> Iterator[Part]:
    scope = part.scope
    for operand in tree.operands:
        yield part.child(operand, Use.CONJUNCT, scope)
        scope = Conjoined(scope, test=part.snippet.part(operand))


def _in_conditional(part: Part, tree: syntax.If) -> Iterator[Part]:
    outer = part.parent and part.parent.tree
    follows = isinstance(outer, syntax.If) and outer.otherwise is tree
    test = part.child(tree.test, Use.BRANCH if follows else Use.TEST)
    yield test
    yield part.child(tree.then, Use.VALUE, Guard(part.scope, test=test.snippet))
    yield part.child(tree.otherwise, Use.VALUE, Guard(part.scope, test=test.snippet, holds=False))


def _in_binding(part: Part, tree: syntax.Bind) -> Iterator[Part]:
    source = part.child(tree.source, Use.VALUE)
    yield source
    static = part.snippet.static
    binding = Binding(
        part.scope,
        name=static.variable(tree.variable),
        value=source.snippet,
        each=tree.keyword != "let",
        static=static,
    )
    yield part.child(tree.body, Use.TEST if is_boolean(part.snippet) else Use.VALUE, binding)
