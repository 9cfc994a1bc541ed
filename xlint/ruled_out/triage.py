"""Which questions are worth asking. To skip one can lose a finding, but never make one."""

from collections.abc import Sequence
from typing import Final

from translators.xpath import syntax
from translators.xpath import vocabulary as xml
from translators.xpath.context import Focus, Guard, Scope, Snippet
from xlint.ruled_out.estimates import Estimates
from xlint.ruled_out.questions import binding_of

_DOWNWARD: Final = ("child", "attribute", "descendant", "descendant-or-self", "self")
_OUTWARD: Final = ("parent", "ancestor", "ancestor-or-self")
_FIRST: Final = (syntax.Number("1"),)
_OF_STRUCTURE: Final = ("count", "name", "local-name", "namespace-uri", "has-children")
_NODES: Final = (syntax.Step, syntax.Path, syntax.Filter, syntax.ContextItem, syntax.Variable)
_FREE_TEXT: Final = "any - text!"


class Triage:
    def __init__(self, estimates: Estimates) -> None:
        self.estimates = estimates
        self._free = estimates.meanings.possible(xml.has(xml.STRING, _FREE_TEXT))

    def is_plainly_live(self, focus: Focus, guards: Sequence[Guard]) -> bool:
        """Steps that never turn back are live if their types fit, unless a test has a say."""
        if guards:
            return _repeats(focus, guards[-1])
        ways = []
        for frame in focus.outwards():
            if isinstance(frame, Focus):
                ways += [way.tree for way in (frame.select or frame.pattern,) if way]
                if frame.select is None:
                    break
        is_plain = all(_keeps_to(way, _DOWNWARD) for way in ways)
        if not is_plain and len(ways) == 2 and focus.select:
            # From a node of which only the name is known, every way up is open.
            is_plain = _is_one_step(ways[0], _OUTWARD) and _is_one_step(ways[1], _DOWNWARD)
        return is_plain and bool(self.estimates.context(focus))

    def may_bind(self, test: Snippet, scope: Scope) -> bool:
        """Whether the schema can have a say in the test, beyond that its paths find something."""
        expr = test.tree
        if isinstance(expr, syntax.Bind | syntax.TypeOperation | syntax.SetOperation):
            return True
        if isinstance(expr, syntax.Call) and expr.name.local in _OF_STRUCTURE:
            return True
        if isinstance(expr, syntax.Call) and not expr.arguments:
            return self._has_limits(test.part(syntax.ContextItem()), scope)
        if isinstance(expr, syntax.Comparison) and all(map(_is_path, expr.children())):
            return all(self._is_listed(test.part(side), scope) for side in expr.children())
        binding = binding_of(test, scope)
        if binding and binding.value and binding.parent:
            return self.may_bind(binding.value, binding.parent)
        if isinstance(expr, _NODES):
            return self._has_limits(test, scope)
        return any(self.may_bind(test.part(operand), scope) for operand in expr.children())

    def _is_listed(self, nodes: Snippet, scope: Scope) -> bool:
        types = self.estimates.of(nodes, scope) & self.estimates.meanings.named
        return self.estimates.tables.grammar.allowed_values(types) is not None

    def _has_limits(self, nodes: Snippet, scope: Scope) -> bool:
        """Whether some of the nodes cannot hold every text."""
        types = self.estimates.of(nodes, scope)
        return types != self.estimates.tables.every and bool(types & ~self._free)


def _is_path(expr: syntax.Expr) -> bool:
    return isinstance(expr, syntax.Step | syntax.Path | syntax.Union)


def _repeats(focus: Focus, guard: Guard) -> bool:
    """Whether the focus is what the test just before it has found."""
    if focus.select is None or focus.parent is not guard or not guard.holds:
        return False
    return focus.select[:2] == guard.test[:2]


def _keeps_to(expr: syntax.Expr, axes: tuple[str, ...]) -> bool:
    if isinstance(expr, syntax.Step | syntax.Filter) and expr.predicates not in ((), _FIRST):
        return False
    if isinstance(expr, syntax.Step):
        return expr.axis in axes
    if isinstance(expr, syntax.Filter):
        return _keeps_to(expr.base, axes)
    if isinstance(expr, syntax.Path | syntax.Union):
        return all(_keeps_to(part, axes) for part in expr.children())
    return isinstance(expr, syntax.ContextItem | syntax.Root)


def _is_one_step(expr: syntax.Expr, axes: tuple[str, ...]) -> bool:
    return _keeps_to(expr, axes) and not any(isinstance(e, syntax.Path) for e in expr.walk())
