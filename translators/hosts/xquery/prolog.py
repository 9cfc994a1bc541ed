"""What a module's prolog tells: the static context, the context item and the globals."""

from translators.hosts.sites import QueryFocus, Role, Site
from translators.hosts.xquery.effects import effects_in
from translators.hosts.xquery.walker import Spot, Walker
from translators.source import Source
from translators.xpath.context import (
    FUNCTION_NAMESPACE,
    SCHEMA_NAMESPACE,
    Focus,
    Scope,
    StaticContext,
)
from translators.xquery.clauses import ERROR_NAMESPACE
from translators.xquery.syntax import Module

_PREDECLARED = (
    ("xs", SCHEMA_NAMESPACE),
    ("xsi", f"{SCHEMA_NAMESPACE}-instance"),
    ("fn", FUNCTION_NAMESPACE),
    ("local", "http://www.w3.org/2005/xquery-local-functions"),
    ("err", ERROR_NAMESPACE),
    *((prefix, f"{FUNCTION_NAMESPACE}/{prefix}") for prefix in ("math", "map", "array")),
)


def module_sites(module: Module, source: Source, marklogic: bool) -> list[Site]:
    """The sites of a module, in the order of the text."""
    static = _static_context(module, marklogic)
    effects = effects_in(module, static, source.text)
    walker = Walker(source, module, effects)
    at = _context_item(module, walker, Spot(Scope(), static))
    # With `xdmp:set`, a module can change the variables of one that it imports.
    stable = not effects and not (marklogic and module.namespace is not None)
    for variable, value, external in module.globals:
        if variable and value and not module.context_is_sequence:
            walker.visit(value, at, Role.DEFAULT if external else Role.SELECT)
        if variable:
            known = value and stable and not external and not module.context_is_sequence
            at = at.binding(variable, walker.snippet(value, at) if value and known else None)
    for _, function in module.functions:
        walker.visit(function, at)
    if module.body and not module.context_is_sequence:
        walker.visit(module.body, at)
    return walker.finish()


def _context_item(module: Module, walker: Walker, at: Spot) -> Spot:
    for variable, value, external in module.globals:
        if value and not variable:
            walker.visit(value, at, Role.DEFAULT if external else Role.SELECT)
            if not external:
                return at.inside(Focus(at.scope, select=walker.snippet(value, at)))
    return at.inside(QueryFocus(at.scope, may_be_atomic=True))


def _static_context(module: Module, marklogic: bool) -> StaticContext:
    return StaticContext(
        "3.1",
        tuple((p, uri) for p, uri in dict((*_PREDECLARED, *module.namespaces)).items() if uri),
        module.element_namespace,
        _function_namespace(module, marklogic),
        module.plain_values,
    )


def _function_namespace(module: Module, marklogic: bool) -> str:
    """Where a call without a prefix may mean the module's own function, none is the standard's."""
    if module.function_namespace is not None:
        return module.function_namespace
    if marklogic and module.namespace is not None:
        return module.namespace
    unprefixed = any(name.prefix is None and name.uri is None for name, _ in module.functions)
    return "" if unprefixed else FUNCTION_NAMESPACE
