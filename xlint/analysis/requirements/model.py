"""A requirement, and what each host language tells about its own."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Final, NamedTuple

from translators.hosts.parts import steps_of
from translators.hosts.sites import Site
from translators.markup import Element
from translators.names import SCHEMA_NAMESPACE, QName
from translators.places import Place
from translators.xpath import syntax
from translators.xpath.context import Focus, Scope, Snippet, StaticContext
from translators.xpath.syntax import Expr, Name, NodeTest, SequenceType
from xlint.analysis.examination import Examination

NODES: Final = SequenceType(NodeTest("node"), "*")
ONE_NODE: Final = SequenceType(NodeTest("node"))
ONE_ITEM: Final = SequenceType("item()")
OPERAND: Final = SequenceType("a number, a date or a duration", "?")
"""What arithmetic takes. No declared type says it."""
CONDITION: Final = SequenceType("nodes, a boolean, a string or a number", "*")
"""What has an effective boolean value."""


def atomic(local: str, occurrence: str = "?") -> SequenceType:
    return SequenceType(Name(None, local, SCHEMA_NAMESPACE), occurrence)


class Declared(NamedTuple):
    """A type, with what it takes to read its names."""

    type: SequenceType
    static: StaticContext = StaticContext()


class Requirement(NamedTuple):
    wanted: Declared
    taker: str
    """What takes the value, in words that start a sentence."""
    scope: Scope
    code: Snippet | Element
    """What gives the value, as an expression or by its content, or what needs the context."""
    of_context: bool = False
    """It is the context item that must have the type."""
    converts: bool = True
    """The value is atomized, cast and promoted first, as the argument of a function is."""
    compared_with: Snippet | None = None
    """For the right operand of a comparison, the left one."""
    is_general: bool = False
    """The comparison is a general one, such as `=`."""
    is_lifted_later: bool = False
    """Only XPath 1.0 requires it."""

    @property
    def place(self) -> Place:
        return self.code.place

    @property
    def written(self) -> str:
        code = self.code
        if isinstance(code, Snippet):
            return code.written
        return " ".join([code.local, *filter(None, map(code.attributes.get, ("name", "as")))])

    @property
    def takes_one(self) -> bool:
        return self.wanted.type.occurrence in ("", "?")


Interest = Callable[[Requirement], bool]
"""Picks requirements by their syntax alone."""


class Parameter(NamedTuple):
    name: str
    declared: Declared | None


class Host:
    """As it stands, a language that adds nothing to XPath."""

    def __init__(self, examination: Examination) -> None:
        self.examination = examination

    def own_requirements(self, is_of_interest: Interest) -> Iterator[Requirement]:
        """Those that are not inside an expression."""
        return iter(())

    def parameters(self, function: QName, arity: int) -> tuple[Parameter, ...]:
        """Those of a function that the program declares. None at all, if it is not known."""
        return ()

    def is_excused(self, site: Site) -> bool:
        """An error in it is caught, or it may be for a processor with rules of its own."""
        return False

    def is_strict(self, static: StaticContext) -> bool:
        """Whether the types of XPath 2.0 hold, so that values are not converted at will."""
        schematron = self.examination.schematron
        # A fragment of Schematron does not say which version of XPath it is in.
        is_dated = schematron is None or schematron.binding is not None
        return is_dated and static.version != "1.0" and static.plain_values

    def lacks_context(self, focus: Focus) -> bool:
        """It is that of a function's body."""
        return False

    def has_node(self, scope: Scope) -> bool:
        """True unless the code shows a way in which the context item may be no node."""
        focus = scope.nearest_focus
        if focus is None or focus.pattern is not None:
            return True
        return gives_nodes(focus.select.tree) if focus.select else not self.lacks_context(focus)


def gives_nodes(tree: Expr) -> bool:
    """Whether its form shows that it gives nodes and nothing else."""
    last = steps_of(tree)[-1]
    if isinstance(last, syntax.Filter):
        return gives_nodes(last.base)
    return isinstance(last, syntax.Step | syntax.Root | syntax.Union | syntax.SetOperation)
