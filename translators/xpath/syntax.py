"""The syntax tree of XPath 1.0 to 3.1. XQuery adds its own kinds of `Expr`.

Trees are never changed once built. Two trees are equal when they say the same thing: spans,
abbreviations and redundant parentheses do not count.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from translators.places import Span


class Name(NamedTuple):
    """A name as written. In a name test, `prefix` and `local` can be `*`; a lone `*` is both."""

    prefix: str | None
    local: str
    uri: str | None = None
    """Set by the `Q{uri}local` spelling alone."""

    @property
    def written(self) -> str:
        if self.uri is not None:
            return f"Q{{{self.uri}}}{self.local}"
        return f"{self.prefix}:{self.local}" if self.prefix else self.local


class NodeTest(NamedTuple):
    """A name test (`kind` is None) or a kind test."""

    kind: str | None
    """node, text, comment, processing-instruction, element, attribute, document-node,
    namespace-node, or a kind that only a schema or a dialect knows."""
    name: Name | None = None
    detail: str | None = None
    """The text of whatever narrows the test further: a type, or a document's element test."""


class SequenceType(NamedTuple):
    """A declared type. `item` is a kind test, an atomic type's name, or any other type's text."""

    item: NodeTest | Name | str
    occurrence: str = ""


@dataclass(unsafe_hash=True, repr=False)
class Expr:
    """Any expression."""

    span: Span = field(compare=False, repr=False, kw_only=True, default=(0, 0))

    def __repr__(self) -> str:
        shown = (f"{name}={value!r}" for name, value in vars(self).items() if name != "span")
        return f"{type(self).__name__}({', '.join(shown)})"

    def children(self) -> Iterator[Expr]:
        """The expressions directly inside this one. The commonest kinds have a faster way."""
        for value in vars(self).values():
            if isinstance(value, Expr):
                yield value
            elif type(value) is tuple:
                yield from (part for part in value if isinstance(part, Expr))

    def walk(self) -> Iterator[Expr]:
        """This expression and all those inside it, outermost first."""
        pending = [self]
        while pending:
            expr = pending.pop()
            yield expr
            pending.extend(reversed(list(expr.children())))


class Leaf(Expr):
    """An expression with no other inside it."""

    def children(self) -> Iterator[Expr]:
        return iter(())


@dataclass(unsafe_hash=True, repr=False)
class Literal(Leaf):
    """A string."""

    value: str


@dataclass(unsafe_hash=True, repr=False)
class Number(Leaf):
    """A number, as it is written."""

    text: str


@dataclass(unsafe_hash=True, repr=False)
class Variable(Leaf):
    """`$name`"""

    name: Name


class ContextItem(Leaf):
    """`.`"""


class Root(Leaf):
    """`/`, alone or as the first step of a path."""


@dataclass(unsafe_hash=True, repr=False)
class Step(Expr):
    """An axis step, with the axis spelt out: `..` is `parent::node()`."""

    axis: str
    test: NodeTest
    predicates: tuple[Expr, ...] = ()

    def children(self) -> Iterator[Expr]:
        return iter(self.predicates)


@dataclass(unsafe_hash=True, repr=False)
class Path(Expr):
    """Two or more expressions joined by `/`. `//` is the step `descendant-or-self::node()`."""

    steps: tuple[Expr, ...]

    def children(self) -> Iterator[Expr]:
        return iter(self.steps)


@dataclass(unsafe_hash=True, repr=False)
class Filter(Expr):
    """Predicates on anything but a bare step: `(a)[1]`, `$v[b]`."""

    base: Expr
    predicates: tuple[Expr, ...]


@dataclass(unsafe_hash=True, repr=False)
class Call(Expr):
    """A static function call. `=>` and `||` are calls too, the second of `concat`."""

    name: Name
    arguments: tuple[Expr, ...]

    def children(self) -> Iterator[Expr]:
        return iter(self.arguments)


@dataclass(unsafe_hash=True, repr=False)
class _Operation(Expr):
    """Two or more operands of one operator."""

    operands: tuple[Expr, ...]

    def children(self) -> Iterator[Expr]:
        return iter(self.operands)


class And(_Operation):
    """`and`"""


class Or(_Operation):
    """`or`"""


class Union(_Operation):
    """`|`, `union`"""


@dataclass(unsafe_hash=True, repr=False)
class Sequence(Expr):
    """The comma operator, or `()`."""

    items: tuple[Expr, ...]


@dataclass(unsafe_hash=True, repr=False)
class Binary(Expr):
    """Two operands that share the focus; the subclasses say what the operator is."""

    operator: str
    left: Expr
    right: Expr

    def children(self) -> Iterator[Expr]:
        return iter((self.left, self.right))


class Comparison(Binary):
    """`=`, `!=`, `<`, `<=`, `>`, `>=`; `eq`, `ne`, `lt`, `le`, `gt`, `ge`; `is`, `<<`, `>>`."""


class Arithmetic(Binary):
    """`+`, `-`, `*`, `div`, `idiv`, `mod`, `to`."""


class SetOperation(Binary):
    """`intersect`, `except`."""


@dataclass(unsafe_hash=True, repr=False)
class Unary(Expr):
    """`-`, `+`"""

    operator: str
    operand: Expr


@dataclass(unsafe_hash=True, repr=False)
class SimpleMap(Expr):
    """`source ! body`."""

    source: Expr
    body: Expr


@dataclass(unsafe_hash=True, repr=False)
class If(Expr):
    """`if (test) then a else b`"""

    test: Expr
    then: Expr
    otherwise: Expr


@dataclass(unsafe_hash=True, repr=False)
class Bind(Expr):
    """`for`, `let`, `some` or `every` with one variable; several variables nest."""

    keyword: str
    variable: Name
    source: Expr
    body: Expr


@dataclass(unsafe_hash=True, repr=False)
class TypeOperation(Expr):
    """`instance`, `treat`, `cast` or `castable`."""

    operator: str
    operand: Expr
    type: SequenceType


@dataclass(unsafe_hash=True, repr=False)
class InlineFunction(Expr):
    """Its body has no focus, and its parameters hide outer variables."""

    parameters: tuple[Name, ...]
    body: Expr


@dataclass(unsafe_hash=True, repr=False)
class Opaque(Expr):
    """A construct whose value is not interpreted: a map, an array, a lookup, a dynamic call.

    `parts` are evaluated with the same focus and variables as the construct itself.
    """

    construct: str
    parts: tuple[Expr, ...] = ()


ANY_DEPTH = Step("descendant-or-self", NodeTest("node"))
"""What `//` stands for."""
GENERAL_OPERATORS = {"eq": "=", "ne": "!=", "lt": "<", "le": "<=", "gt": ">", "ge": ">="}
"""The general comparison that goes with each value comparison."""
