"""What an expression speaks of, which tells the facts that can matter to it from the rest.

`variables`, `focus` and `current` must err on the side of too much, since they decide which
frames give its words their meaning. The rest only decides which facts are offered to a proof.
"""

from collections.abc import Hashable
from typing import Final, NamedTuple

from translators.xpath import syntax
from translators.xpath.context import QName, Snippet, StaticContext
from translators.xpath.syntax import Expr
from translators.xpath.translation import library

_NAME_FUNCTIONS: Final = ("name", "local-name", "namespace-uri")
_TEXT_SEARCHES: Final = ("contains", "starts-with", "ends-with")
_OF_ARGUMENTS: Final = frozenset(
    (
        *library.SCALAR_FUNCTIONS,
        *_NAME_FUNCTIONS,
        *("boolean", "concat", "count", "empty", "exists", "not", "number", "string", "sum"),
    )
)
_OPERATORS: Final = (
    syntax.And,
    syntax.Or,
    syntax.Union,
    syntax.Sequence,
    syntax.Binary,
    syntax.Unary,
    syntax.If,
    syntax.Bind,
    syntax.TypeOperation,
)
_PLAIN: Final = (*_OPERATORS, syntax.Path, syntax.Filter, syntax.SimpleMap)


class Footprint(NamedTuple):
    variables: tuple[QName, ...]
    names: tuple[str, ...]
    """The local names in its steps, and the functions that take nothing from a node."""
    constants: tuple[str | float, ...]
    wild: bool
    """It can speak of nodes that it does not name, or of the context node's own properties."""
    focus: bool
    current: bool


class Needle(NamedTuple):
    """A text that a string must contain."""

    text: str


def footprint(snippet: Snippet) -> Footprint:
    static = snippet.static
    variables: dict[QName, None] = {}
    names: dict[str, None] = {}
    constants: dict[str | float, None] = {}
    wild = current = False
    for expr in snippet.tree.walk():
        if isinstance(expr, syntax.Step):
            name = expr.test.name
            named = name is not None and name.local != "*"
            if name and named:
                names[name.local] = None
            wild = wild or not named or expr.axis not in ("child", "attribute")
        elif isinstance(expr, syntax.Variable):
            variables[static.variable(expr.name)] = None
        elif isinstance(expr, syntax.Literal | syntax.Number):
            constants[_constant(expr)] = None
        elif isinstance(expr, syntax.Call):
            function = library.function_name(expr, static)
            dependence = library.dependence(function)
            current = current or dependence >= library.INSTRUCTION
            if dependence == library.FOCUS:
                names["position()"] = None
            elif function == "current" or (function in _OF_ARGUMENTS and not expr.arguments):
                wild = True
            elif function not in _OF_ARGUMENTS and dependence != library.ANYTHING:
                names[f"{function}()"] = None
        elif not isinstance(expr, _PLAIN):
            wild = True
            current = current or not isinstance(expr, syntax.Root | syntax.ContextItem)
    focus = _uses_focus(snippet.tree, static)
    return Footprint(tuple(variables), tuple(names), tuple(constants), wild, focus, current)


def _uses_focus(tree: Expr, static: StaticContext) -> bool:
    pending = [tree]
    while pending:
        expr = pending.pop()
        if isinstance(expr, syntax.Path | syntax.Filter | syntax.SimpleMap):
            pending.append(next(expr.children()))
        elif isinstance(expr, _OPERATORS):
            pending += expr.children()
        elif isinstance(expr, syntax.Call):
            function = library.function_name(expr, static)
            if function not in (_OF_ARGUMENTS if expr.arguments else ("true", "false")):
                return True
            pending += expr.arguments
        elif not isinstance(expr, syntax.Literal | syntax.Number | syntax.Variable):
            return True
    return False


def _constant(expr: syntax.Literal | syntax.Number) -> str | float:
    """Constants that can be equal have one key."""
    text = expr.value if isinstance(expr, syntax.Literal) else expr.text
    if text.strip()[:1] in tuple("-.0123456789"):
        try:
            return abs(float(text))
        except ValueError:
            pass
    return text


def triggers(tree: Expr, static: StaticContext) -> tuple[Hashable, ...] | None:
    """Constants of which one must be written somewhere, for anything to imply this test.

    That `@size = 'M'` has failed matters only to code that speaks of `'M'`, so the earlier
    branches of a long chain need not be read. None if the test has no such constants.
    """
    match tree:
        case syntax.Or(operands) | syntax.Union(operands) | syntax.Sequence(operands):
            each = [triggers(operand, static) for operand in operands]
            return None if None in each else tuple(key for keys in each for key in keys or ())
        case syntax.And(operands) | syntax.Path(operands):
            return _all_triggers(operands, static)
        case syntax.Step("self" | "parent" | "ancestor", test, ()) if test.name:
            return None if test.name.local == "*" else (test.name.local,)
        case syntax.Step() | syntax.Filter():
            return _all_triggers(tree.predicates, static)
        case syntax.Comparison("=" | "eq", left, right):
            return _values(left, right, static) or _values(right, left, static)
        case syntax.Call(_, (_, syntax.Literal(text))) if text:
            searches = library.function_name(tree, static) in _TEXT_SEARCHES
            return (Needle(text),) if searches else None
    return None


def _all_triggers(operands: tuple[Expr, ...], static: StaticContext) -> tuple[Hashable, ...] | None:
    """Each operand must be implied, so any one's constants will do: take the last's."""
    return next(filter(None, (triggers(operand, static) for operand in reversed(operands))), None)


def _values(subject: Expr, values: Expr, static: StaticContext) -> tuple[Hashable, ...] | None:
    items = values.items if isinstance(values, syntax.Sequence) else (values,)
    keys = [_constant(item) for item in items if isinstance(item, syntax.Literal | syntax.Number)]
    if len(keys) < len(items) or "" in keys or not is_any_text(subject, static):
        return None
    return tuple(keys)


def is_any_text(expr: Expr, static: StaticContext) -> bool:
    """Whether the expression has so many values that ruling some out leaves no particular one."""
    if isinstance(expr, syntax.Call):
        return library.function_name(expr, static) in library.GIVE_STRING
    if isinstance(expr, syntax.Path):
        return is_any_text(expr.steps[-1], static)
    return isinstance(expr, syntax.Step | syntax.ContextItem | syntax.Variable | syntax.Filter)
