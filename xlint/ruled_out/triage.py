"""Which questions are worth asking. To skip one can lose a finding, but never make one."""

from typing import Final

from translators.xpath import syntax
from translators.xpath import vocabulary as xml
from translators.xpath.context import Focus, Scope, Snippet
from xlint.ruled_out.estimates import Estimates
from xlint.ruled_out.questions import binding_of

_DOWNWARD: Final = ("child", "attribute", "descendant", "descendant-or-self", "self")
_OF_STRUCTURE: Final = ("count", "name", "local-name", "namespace-uri", "has-children")
_NODES: Final = (syntax.Step, syntax.Path, syntax.Filter, syntax.ContextItem, syntax.Variable)
_FREE_TEXT: Final = "any - text!"


class Triage:
    def __init__(self, estimates: Estimates) -> None:
        self.estimates = estimates
        self._free = estimates.meanings.possible(xml.has(xml.STRING, _FREE_TEXT))

    def is_plainly_live(self, focus: Focus) -> bool:
        """With no test around them, steps that only go down are live if their types fit."""
        for frame in focus.outwards():
            if isinstance(frame, Focus):
                way = frame.select or frame.pattern
                if way is not None and not _goes_down(way.tree):
                    return False
                if frame.select is None:
                    break
        return bool(self.estimates.context(focus))

    def may_bind(self, test: Snippet, scope: Scope) -> bool:
        """Whether the schema can have a say in the test, beyond that its paths find something."""
        expr = test.tree
        if isinstance(expr, syntax.Bind | syntax.TypeOperation | syntax.SetOperation):
            return True
        if isinstance(expr, syntax.Call) and expr.name.local in _OF_STRUCTURE:
            return True
        if isinstance(expr, syntax.Call) and not expr.arguments:
            return self._has_limits(test.part(syntax.ContextItem()), scope)
        binding = binding_of(test, scope)
        if binding and binding.value and binding.parent:
            return self.may_bind(binding.value, binding.parent)
        if isinstance(expr, _NODES):
            return self._has_limits(test, scope)
        return any(self.may_bind(test.part(operand), scope) for operand in expr.children())

    def _has_limits(self, nodes: Snippet, scope: Scope) -> bool:
        """Whether some of the nodes cannot hold every text."""
        types = self.estimates.of(nodes, scope)
        return types != self.estimates.tables.every and bool(types & ~self._free)


def _goes_down(expr: syntax.Expr) -> bool:
    if isinstance(expr, syntax.Step):
        return expr.axis in _DOWNWARD and not expr.predicates
    if isinstance(expr, syntax.Path | syntax.Union):
        return all(map(_goes_down, expr.children()))
    return isinstance(expr, syntax.ContextItem | syntax.Root)
