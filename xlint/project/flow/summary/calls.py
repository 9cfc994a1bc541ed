"""Function calls, function items and constructors: what XSLT and XQuery have in common."""

from __future__ import annotations

import re
from collections.abc import Hashable
from functools import partial
from typing import Final

from translators.markup import Element
from translators.names import QName
from translators.schemas.grammar import Kind
from translators.xpath import functions, syntax
from translators.xpath.context import Scope, Snippet, StaticContext
from translators.xpath.syntax import Expr
from xlint.project.flow.nodes import bits
from xlint.project.flow.nodes.bits import ATOMIC, COUNTS, ONE, OPTIONAL
from xlint.project.flow.nodes.tests import Test
from xlint.project.flow.nodes.types import Made
from xlint.project.flow.summary import graph
from xlint.project.flow.summary.declared import declared
from xlint.project.flow.summary.expressions import Expressions
from xlint.project.flow.summary.frames import Reach, Where
from xlint.project.flow.summary.graph import Cell, Summary, Target

_SOME_OF_THE_FIRST: Final = {
    **dict.fromkeys(("filter", "innermost", "outermost", "remove", "subsequence", "tail")),
    **dict.fromkeys(("head", "zero-or-one"), OPTIONAL),
    "exactly-one": ONE,
    "one-or-more": ONE | bits.MANY,
}
"""With the counts of the result, unless it is any part of the argument."""
_ALL_OF_THE_FIRST: Final = ("reverse", "sort", "trace", "unordered")
_SEARCHES: Final = {"id": "element", "element-with-id": "element", "idref": "node"}
_NODE_SET: Final = ("node-set", "nodeset", "nodeSet")
_NODE_SET_HOMES: Final = (
    "http://exslt.org/common",
    "http://icl.com/saxon",
    "http://xml.apache.org/xalan",
    "urn:schemas-microsoft-com:xslt",
    "http://xmlsoft.org/XSLT/namespace",
    "http://www.jclark.com/xt",
)
_SETS: Final = "http://exslt.org/sets"
_SUBSETS: Final = {
    *(QName(_SETS, n) for n in ("difference", "distinct", "intersection", "leading", "trailing")),
    *(QName("http://exslt.org/math", name) for name in ("highest", "lowest")),
}
_FUNCTION_ITEM: Final = re.compile(r"(?:function|partial application) \s*([^#(\s]+)")
_CONSTRUCTS: Final = {"map": "map", "array": "array", "array of items": "array"}


class Calls(Expressions):
    def call(self, call: syntax.Call, snippet: Snippet, scope: Scope) -> int:
        static = snippet.static
        name = static.resolve(call.name, static.function_namespace)
        standard = functions.standard_name(name)
        where = snippet.part(call)
        if standard and (signature := functions.signature(standard, len(call.arguments))):
            result = declared(signature.result, static)
            if result.others and standard not in ("data", "distinct-values"):
                self.visit(call.arguments, snippet, scope)
                if standard == "function-lookup":
                    self.expose(Target(graph.FUNCTION))
                return self.graph.constant(_for_version(result.others, static) | result.counts)
            arguments = self.values(call.arguments, snippet, scope)
            found = self._standard(standard, arguments, where, scope)
            if found is None:
                return self.add("typed", self.unknown(f"`{standard}()`", where), detail=result)
            return found
        arguments = self.values(call.arguments, snippet, scope)
        if name and name.local in _NODE_SET and name.uri in _NODE_SET_HOMES and arguments:
            return self.add("node_set", arguments[0])
        if name in _SUBSETS and arguments:
            return self.select(arguments[0], None)
        return self._own_function(name, arguments, where, scope)

    def _standard(self, name: str, arguments: list[int], call: Snippet, scope: Scope) -> int | None:
        def argument(index: int) -> int:
            return arguments[index] if index < len(arguments) else self.context(scope)

        if name in _ALL_OF_THE_FIRST:
            return arguments[0]
        if name in _SOME_OF_THE_FIRST:
            counts = _SOME_OF_THE_FIRST[name]
            part = self.select(arguments[0], None)
            return self.add("counted", part, detail=counts) if counts else part
        if name in _SEARCHES:
            return self.select(self.step(argument(1), "tree"), Test(_SEARCHES[name]))
        match name:
            case "current":
                return self.current(scope)
            case "root":
                above = self.step(argument(0), "ancestor-or-self")
                return self.add("counted", self.add("tops", above), detail=OPTIONAL)
            case "insert-before":
                return self.graph.sequence([arguments[0], arguments[2]])
            case "data":
                return self.add("atomized", argument(0), detail=call.static.plain_values)
            case "distinct-values":
                values = self.add("atomized", argument(0), detail=call.static.plain_values)
                return self.add("distinct", values)
            case "copy-of":
                return self.add("copy", argument(0))
            case "error":
                return self.graph.constant(0)
            case "key":
                return self.keyed(call, self.step(argument(2), "tree"))
            case "current-group":
                return self.group(scope, call)
            case "doc" | "document":
                return self._document(name, call)
        return None

    def _document(self, function: str, call: Snippet) -> int:
        assert isinstance(call.tree, syntax.Call)
        address, *base = call.tree.arguments
        if not isinstance(address, syntax.Literal) or base or "#" in address.value:
            unknown = self.unknown(f"`{function}()` with a computed address", call)
            # A fragment identifier can name any node. Only `document()` heeds one.
            found = self.select(unknown, Test("document" if function == "doc" else "node"))
            return self.add("counted", found, detail=OPTIONAL) if function == "doc" else found
        unknown = self.unknown(f"`{function}()` of a file that cannot be read", call)
        unread = self.add("counted", self.select(unknown, Test("document")), detail=OPTIONAL)
        path = None if self.reach is Reach.LOCAL else self.file_named(address.value, call)
        return self.add("file", unread, detail=path) if path else unread

    def _own_function(
        self, name: QName | None, arguments: list[int], call: Snippet, scope: Scope
    ) -> int:
        assert isinstance(call.tree, syntax.Call)
        written = ":".join(filter(None, call.tree.name[:2]))
        unknown = self.unknown(f"the result of `{written}()`", call)
        target = name and self.uses_cells and self.function(name, len(arguments))
        if not target:
            return unknown
        self.calls[target] = None
        self.pass_context(target, scope)
        for index, argument in enumerate(arguments):
            self.write(argument, graph.ARGUMENT, target, index)
        return self.add("lookup", unknown, detail=Cell(graph.RESULT, target))

    def construct(self, expr: Expr, snippet: Snippet, scope: Scope) -> int:
        where = snippet.part(expr)
        if isinstance(expr, syntax.InlineFunction):
            return self.function_item(expr.parameters, expr.body, where, scope)
        self.visit(expr.children(), snippet, scope)
        construct = expr.construct if isinstance(expr, syntax.Opaque) else ""
        if written := _FUNCTION_ITEM.match(construct):
            name = expanded(written[1], snippet.static, snippet.static.function_namespace)
            if functions.standard_name(name) == "key":
                self.write(self.unknown("a function item", where), graph.CONTEXT, Target(graph.KEY))
            elif target := name and self.function(name, -1):
                self.expose(target)
            return self.graph.constant(ATOMIC["function"] | ONE)
        if construct in _CONSTRUCTS:
            return self.graph.constant(ATOMIC[_CONSTRUCTS[construct]] | ONE)
        what = "a lookup in a map or an array" if construct.startswith("lookup") else None
        return self.unknown(what or (f"a {construct}" if construct else "this expression"), where)

    def function_item(
        self, parameters: tuple[syntax.Name, ...], body: Expr, where: Snippet, scope: Scope
    ) -> int:
        if self.records:
            given = self.unknown("a parameter of an inline function", where)
            scope = self.focused(scope, given, is_current=True)
            for name in parameters:
                scope = self.bound(scope, where.static.variable(name), given)
            self.value(body, where, scope)
        return self.graph.constant(ATOMIC["function"] | ONE)

    def expose(self, target: Target) -> None:
        """Code that is not followed can call the function, with any number of arguments."""
        if self.records:
            self.write(
                self.graph.constant(bits.BOOLEAN | ONE), graph.OUTSIDE, target._replace(arity=-1)
            )

    def if_called_from_outside(self, target: Target, what: str, where: Where) -> int:
        """Unknown if the target is a way in, and otherwise nothing."""
        return self.add("given", self.read(graph.OUTSIDE, target), self.unknown(what, where))

    def parameter_of(self, function: Target, index: int, where: Where) -> int:
        what = "a parameter of a function that nothing calls"
        exposed = "a parameter of a function that is used as a value"
        ways = [
            self.read(graph.ARGUMENT, function, index),
            self.if_called_from_outside(function, what, where),
            self.if_called_from_outside(function._replace(arity=-1), exposed, where),
        ]
        return self.passed(ways, where)

    def passed(self, ways: list[int], parameter: Where) -> int:
        nothing = partial(self.unknown, "a parameter that gets no value", parameter)
        return self.or_else(self.graph.either(ways), nothing)

    # Constructors

    def new(self, kind: Kind, uri: str | None, local: str | None, site: Hashable) -> int:
        """In a project, a file has one type for a name. `site` is the same at each reading."""
        is_apart = local is None or not self.uses_cells
        own = (self.identity, site if is_apart else None) if kind != "attribute" else None
        return self.add("new", detail=Made(kind, uri, local, own))

    def build(self, parent: int, content: int) -> int:
        return self.filled(parent, self.add("build", parent, *self.graph.alternatives(content)))

    def refill(self, originals: int, content: int) -> int:
        """Shallow copies with this content, which is relative to the originals."""
        filling = self.add("refill", originals, *self.graph.alternatives(content))
        return self.filled(self.add("copy", originals), filling)

    def filled(self, parents: int, filling: int) -> int:
        """The solver fills trees between its rounds, so there no value waits for that."""
        return parents if self.records else filling

    @property
    def needs_content(self) -> bool:
        """Once a project is solved, its types have their children."""
        return self.reach is not Reach.PROJECT

    def text(self, counts: int = OPTIONAL) -> int:
        return self.add("leaf", detail=("text", counts))

    # What a host can tell

    def outline(self) -> Summary:
        """Read all the code, and give what a summary holds beside operations and writes."""
        return Summary()

    def builds_trees(self) -> bool:
        return False

    def content(self, element: Element) -> int:
        """The items that the children of an XSLT element give."""
        return self.unknown("content that is not followed", element)

    def function(self, name: QName, arity: int) -> Target | None:
        """None if the program cannot declare it."""
        return None

    def pass_context(self, function: Target, scope: Scope) -> None:
        pass

    def keyed(self, call: Snippet, tree: int) -> int:
        return self.add("counted", tree, detail=COUNTS)

    def group(self, scope: Scope, call: Snippet) -> int:
        return self.unknown("`current-group()`", call)

    def file_named(self, address: str, call: Snippet) -> str | None:
        """The path of a local file, if the address is known to mean it."""
        return None


def expanded(written: str, static: StaticContext, default: str = "") -> QName | None:
    if written.startswith("Q{"):
        uri, closed, local = written[2:].partition("}")
        return QName(uri, local) if closed else None
    prefix, _, local = written.strip().rpartition(":")
    return static.resolve(syntax.Name(prefix or None, local), default)


def _for_version(others: int, static: StaticContext) -> int:
    """XPath 1.0 has one type of number, and no URIs."""
    if static.version != "1.0":
        return others
    number = ATOMIC["double"] if others & bits.NUMBERS else 0
    return number or (bits.BOOLEAN if others == bits.BOOLEAN else bits.STRING)
