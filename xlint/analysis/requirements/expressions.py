"""What the operators and functions of XPath require of their operands."""

from collections.abc import Iterator
from typing import Final

from translators.hosts.parts import TESTS, Part, Use, inner, path_of, steps_of
from translators.hosts.sites import Site
from translators.xpath import functions, syntax
from translators.xpath.functions.table import NODE_SET_ARGUMENTS
from translators.xpath.syntax import Expr, NodeTest, SequenceType
from xlint.analysis.requirements.model import (
    CONDITION,
    NODES,
    ONE_ITEM,
    ONE_NODE,
    OPERAND,
    Declared,
    Host,
    Requirement,
    atomic,
    gives_nodes,
)

_NODE_COMPARISONS: Final = ("is", "<<", ">>")
_OF_CONTEXT_NODE: Final = {
    **dict.fromkeys(("name", "local-name", "namespace-uri", "root", "base-uri", "path"), 0),
    **dict.fromkeys(("generate-id", "has-children", "node-name", "document-uri"), 0),
    **dict.fromkeys(("id", "idref", "lang", "accumulator-before", "accumulator-after"), 1),
    "key": 2,
}
"""The functions that take the context node when they have just so many arguments."""
_OF_CONTEXT_ITEM: Final = ("position", "last", "string", "number", "normalize-space", "data")
_COUNT_ON_PURPOSE: Final = ("exactly-one", "zero-or-one", "one-or-more")


def may_need_nodes(text: str) -> bool:
    """In XPath 1.0 only a step, a predicate, a union or a call requires anything."""
    return "(" in text or "|" in text or "/" in text or "[" in text


class Expressions:
    def __init__(self, host: Host) -> None:
        self.host = host

    def in_site(self, site: Site) -> Iterator[Requirement]:
        pending = [Part.of(site)]
        while pending:
            part = pending.pop()
            if part.use is not Use.PATTERN:
                yield from self._of_nodes(part)
                if part.snippet.static.version != "1.0":
                    yield from self._of_context(part)
                if self.host.is_strict(part.snippet.static):
                    yield from self._of_values(part)
            pending += reversed(list(inner(part)))

    def _of_nodes(self, part: Part) -> Iterator[Requirement]:
        """What holds in every version of XPath, and what needs a node-set in the first."""
        tree, is_first = part.tree, part.snippet.static.version == "1.0"
        if isinstance(tree, syntax.Path):
            for count in range(1, len(tree.steps)):
                if not gives_nodes(tree.steps[count - 1]):
                    yield _of(part, path_of(tree.steps[:count]), NODES, "a step")
        elif isinstance(tree, syntax.Union | syntax.SetOperation):
            operator = tree.operator if isinstance(tree, syntax.SetOperation) else "|"
            yield from (_of(part, each, NODES, f"`{operator}`") for each in tree.children())
        elif is_first and isinstance(tree, syntax.Filter):
            yield _of(part, tree.base, NODES, "in XPath 1.0, a predicate")._replace(
                is_lifted_later=True
            )
        elif is_first and isinstance(tree, syntax.Call) and tree.name.prefix is None:
            index = NODE_SET_ARGUMENTS.get(tree.name.local, len(tree.arguments))
            for argument in tree.arguments[index : index + 1]:
                taker = f"in XPath 1.0, `{tree.name.local}()`"
                yield _of(part, argument, NODES, taker)._replace(is_lifted_later=True)

    def _of_context(self, part: Part) -> Iterator[Requirement]:
        tree, first = part.tree, steps_of(part.tree)[0]
        wanted = None
        if isinstance(first, syntax.Step | syntax.Root):
            wanted = ONE_NODE
        elif isinstance(tree, syntax.ContextItem):
            wanted = ONE_ITEM
        elif isinstance(tree, syntax.Call) and (
            name := functions.called_name(tree, part.snippet.static)
        ):
            if _OF_CONTEXT_NODE.get(name) == len(tree.arguments):
                wanted = ONE_NODE
            elif name in _OF_CONTEXT_ITEM and not tree.arguments:
                wanted = ONE_ITEM
        if wanted and not self.host.has_node(part.scope):
            code = part.snippet.part(first)
            yield Requirement(Declared(wanted), "this", part.scope, code, of_context=True)

    def _of_values(self, part: Part) -> Iterator[Requirement]:
        tree = part.tree
        if part.use in TESTS and isinstance(tree, syntax.Variable | syntax.Call):
            yield _of(part, tree, CONDITION, "a test")
        match tree:
            case syntax.Call():
                yield from self._of_call(part, tree)
            case syntax.Comparison(operator) if operator in _NODE_COMPARISONS:
                wanted = SequenceType(NodeTest("node"), "?")
                yield from (_of(part, each, wanted, f"`{operator}`") for each in tree.children())
            case syntax.Comparison(operator, left, right):
                is_general = operator not in syntax.GENERAL_OPERATORS
                wanted = atomic("anyAtomicType", "*" if is_general else "?")
                yield _of(part, left, wanted, f"`{operator}`")
                second = _of(part, right, wanted, f"`{operator}`")
                yield second._replace(compared_with=part.snippet.part(left), is_general=is_general)
            case syntax.Arithmetic(operator) | syntax.Unary(operator):
                wanted = atomic("integer") if operator == "to" else OPERAND
                yield from (_of(part, each, wanted, f"`{operator}`") for each in tree.children())
            case syntax.TypeOperation("cast", operand, wanted):
                yield _of(part, operand, atomic("anyAtomicType", wanted.occurrence), "`cast as`")
            case syntax.TypeOperation("treat", operand, wanted):
                yield _of(part, operand, wanted, "`treat as`")._replace(converts=False)

    def _of_call(self, part: Part, call: syntax.Call) -> Iterator[Requirement]:
        static, arity = part.snippet.static, len(call.arguments)
        name = functions.called_name(call, part.snippet.static)
        if signature := functions.signature(name, arity):
            written = part.snippet.written
            is_operator = name == "concat" and "||" in written and "concat" not in written
            taker = "`||`" if is_operator else f"`{name}()`"
            for index, argument in enumerate(
                call.arguments if name not in _COUNT_ON_PURPOSE else ()
            ):
                yield _of(part, argument, signature.parameter(index), taker)
        elif name is None and (own := static.resolve(call.name, static.function_namespace)):
            shown = ":".join(filter(None, call.name[:2]))
            for parameter, argument in zip(
                self.host.parameters(own, arity), call.arguments, strict=False
            ):
                if parameter.declared is not None:
                    taker = f"the parameter `${parameter.name}` of `{shown}()`"
                    yield Requirement(
                        parameter.declared, taker, part.scope, part.snippet.part(argument)
                    )


def _of(part: Part, operand: Expr, wanted: SequenceType, taker: str) -> Requirement:
    snippet = part.snippet
    return Requirement(Declared(wanted, snippet.static), taker, part.scope, snippet.part(operand))
