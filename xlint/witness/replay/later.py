"""XPath 2.0 and later in elementpath. A plan becomes one expression that counts the steps passed.

elementpath refuses some valid paths and goes wrong around attributes, so those are respelt.
"""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any, Final

import elementpath
from elementpath.xpath31 import XPath31Parser

from translators.xpath import syntax
from translators.xpath.context import FUNCTION_NAMESPACE, SCHEMA_NAMESPACE, Binding, QName
from translators.xpath.syntax import Expr, Name, NodeTest, SequenceType
from translators.xpath.translation.axes import REVERSE
from translators.xpath.translation.library import function_name
from xlint.witness.document import Draft, XmlNode
from xlint.witness.replay.later_tree import document_node, fragment_node
from xlint.witness.replay.plan import Action, Plan, Step
from xlint.witness.replay.spelling import Place, Speller

LONGEST_RANGE: Final = 10_000
# These look beyond the witness: at files, the clock, the machine or the static base URI.
_OUTSIDE: Final = (
    *("doc", "collection", "uri-collection", "unparsed-text", "json-doc", "transform", "load-"),
    *("current-", "implicit-", "adjust-", "random-", "environment-", "available-", "default-"),
    *("static-base-uri", "base-uri", "resolve-uri", "function-lookup", "trace", "parse-xml"),
)
_CODE_POINTS: Final = f"{FUNCTION_NAMESPACE}/collation/codepoint"
# Where a function takes a collation. elementpath leaves all but one to the machine's locale.
_COLLATION_AT: Final = {
    **dict.fromkeys(("distinct-values", "min", "max", "sort", "array:sort", "collation-key"), 1),
    **dict.fromkeys(("contains", "starts-with", "ends-with", "contains-token", "compare"), 2),
    **dict.fromkeys(("substring-before", "substring-after", "deep-equal", "index-of"), 2),
}
_OCCURRENCES: Final = {"": "eq 1", "?": "le 1", "+": "ge 1", "*": "ge 0"}
# Two untyped values are ordered as strings; elementpath takes them as numbers.
_ORDER: Final = (
    "(let $ls := data({0}), $rs := data({2}) return some $l in $ls, $r in $rs satisfies"
    " if ($l instance of xs:untypedAtomic and $r instance of xs:untypedAtomic)"
    " then string($l) {1} string($r) else $l {1} $r)"
)
_HIGHER_ORDER: Final = frozenset(
    ("for-each", "for-each-pair", "filter", "fold-left", "fold-right", "sort", "apply")
)
_PRINCIPAL: Final = {"attribute": "attribute", "namespace": "namespace-node"}
_KIND_TESTS: Final = {
    "node": "",
    "element": "[self::*]",
    "attribute": "[not(self::*)][../self::*/attribute::node() intersect .]",
    "namespace-node": "[not(self::*)][../self::*/namespace::* intersect .]",
    "document-node": "[not(..)][not(self::*)][self::document-node()]",
}
_CONTENT: Final = "self::node()[../child::node() intersect .]"
_UP: Final = f"(ancestor-or-self::node()/{_CONTENT})"
_AXES: Final = {
    "attribute": "self::*/attribute::node()",
    "namespace": "self::*/namespace::*",
    "following-sibling": f"{_CONTENT}/following-sibling::node()",
    "preceding-sibling": f"{_CONTENT}/preceding-sibling::node()",
    "following": f"{_UP}/following-sibling::node()/descendant-or-self::node()"
    f" | self::node()[not({_CONTENT})]/../descendant::node()",
    "preceding": f"{_UP}/preceding-sibling::node()/descendant-or-self::node()",
}


def compile_plan(plan: Plan, obstacles: list[str], doubts: list[str]) -> Callable[[Draft], int]:
    speller = _LaterVersion(plan, obstacles, doubts)
    text = speller.program()
    namespaces = [pair for snippet in plan.snippets for pair in snippet.static.namespaces]
    namespaces += [(prefix, uri) for uri, prefix in speller.prefixes.items()]
    program = _parsed(text, tuple(pair for pair in namespaces if all(pair)))
    if program is None:
        obstacles.append("an expression that elementpath does not take")

    def run(draft: Draft) -> int:
        # The engine raises many kinds of exception besides its own; each is a failed run.
        try:
            root = document_node(draft.document.xml())
            trees = {top: fragment_node(top.xml()) for top in draft.trees()[1:]}
            variables = {
                name: _value(draft, nominal, {**trees, draft.document: root})
                for nominal, name in speller.parameters.items()
            }
            context = elementpath.XPathContext(root, variables={**variables, "none": []})
            return int(max(program.select(context)))
        except Exception:
            return -1

    return run


def _value(draft: Draft, nominal: str, roots: dict[XmlNode, Any]) -> Any:
    """What the witness's expression for a value gives. Nodes alone are a union."""
    value, items = draft.values[nominal], []
    for item in value:
        text = item.path() if isinstance(item, XmlNode) else draft.expression((item,))
        root = roots[item.top if isinstance(item, XmlNode) else draft.document]
        items += _parsed(text).select(elementpath.XPathContext(root))
    if all(isinstance(item, XmlNode) for item in value):
        items = sorted(dict.fromkeys(items), key=lambda node: node.position)
    return items[0] if len(items) == 1 else items


@lru_cache(maxsize=1 << 10)
def _parsed(text: str, namespaces: tuple[tuple[str, str], ...] = ()) -> Any:
    try:
        prefixes = dict(namespaces) | {"xs": SCHEMA_NAMESPACE}
        return XPath31Parser(prefixes, default_collation=_CODE_POINTS).parse(text)
    except Exception:
        return None


def arities() -> dict[str, set[int]]:
    """The standard functions of XPath 3.1, each with its numbers of arguments."""
    found = {"QName": {2}, "dateTime": {2}, "error": {0, 1, 2, 3}}
    for name, count in XPath31Parser.function_signatures:
        if name.prefix == "fn":
            found.setdefault(name.local_name, set()).add(count)
    return found


class _LaterVersion(Speller):
    refusal = "exactly-one($none)"

    def program(self) -> str:
        first_goal = len(self.plan.steps) - self.plan.goals
        starts, ends = [], []
        for index, step in enumerate(self.plan.steps[:first_goal]):
            start, end = self._clause(step, f"v{index}")
            starts.append(f"({index}, {start}")
            ends.append(f"{end})")
        goals = [f"(if ({self.expression(s)}) then 1 else 0)" for s in self.plan.steps[first_goal:]]
        return "".join([*starts, f"sum(({', '.join([str(first_goal), *goals])}))", *ends[::-1]])

    def _clause(self, step: Step, name: str) -> tuple[str, str]:
        text = self.expression(step)
        if step.action not in (Action.MOVE, Action.LOOP, Action.TAKE, Action.LET):
            return f"if ({text}) then ", " else ()"
        self.enter(step, name)
        if step.variable is None:
            return f"({text}) ! (let ${name} := . return ", ")"
        if not isinstance(step.frame, Binding):
            return f"let ${name} := {text} return ", ""
        value = self._coerced(f"${name}-", step.frame, step.action is Action.TAKE)
        binder = f"for ${name}- in" if step.frame.each else f"let ${name}- :="
        return f"{binder} {text} return let ${name} := {value} return ", ""

    def _coerced(self, value: str, binding: Binding, from_draft: bool) -> str:
        """A value under a declared type. A draft has only strings for the rarer atomic types."""
        if binding.declared is None:
            return value
        place = self.place._replace(static=binding.static)
        if isinstance(binding.declared.item, NodeTest):
            return self._checked(value, "treat", binding.declared, place)
        item = self._type(binding.declared._replace(occurrence=""), place)
        if item is None:
            return self.refuse("a declared type")
        if isinstance(binding.declared.item, Name):
            casts = "true()" if binding.declared.item.local in ("double", "float") else "false()"
            casts += " or . instance of xs:string" * from_draft
            test = f"not(. instance of {item}) and (. instance of xs:untypedAtomic or {casts})"
            value = f"(data({value}) ! (if ({test}) then {item}(.) else .))"
        return f"({value} treat as {item}{binding.declared.occurrence})"

    def expression(self, step: Step) -> str:
        static = step.snippet and step.snippet.static
        if static and (static.version == "1.0" or not static.plain_values):
            return self.refuse("a collation, schema types or compatibility mode")
        return super().expression(step)

    def matches(self, pattern: Expr, place: Place) -> str:
        base = pattern.base if isinstance(pattern, syntax.Filter) else pattern
        if isinstance(base, syntax.ContextItem):
            return f"exists({self.spell(pattern, place)})"
        nodes = self.spell(_from_documents(pattern), place)
        return f"exists(. intersect (ancestor-or-self::node() ! {nodes}))"

    def call(self, call: syntax.Call, place: Place) -> str:
        name = function_name(call, place.static)
        uri = (place.static.resolve(call.name, place.static.function_namespace) or ("",))[0]
        if name is None and uri.startswith(FUNCTION_NAMESPACE + "/"):
            name = f"{uri.rpartition('/')[2]}:{call.name.local}"
        if name is None or name.startswith(_OUTSIDE) or not (":" in name or name in _standard()):
            return self.refuse_call(call)
        collation = call.arguments[_COLLATION_AT.get(name, len(call.arguments)) :][:1]
        if collation and collation[0] not in (syntax.Literal(_CODE_POINTS), syntax.Sequence(())):
            return self.refuse("a collation")
        arguments = self.each(call.arguments, place)
        if name == "contains-token" and len(arguments) > 1:
            arguments[:2] = [f"({text} ! string(.))" for text in arguments[:2]]
        if name.rpartition(":")[2] not in _HIGHER_ORDER:
            return f"{name}({', '.join(arguments)})"
        # elementpath would not evaluate a function argument, so a refusal there would be lost.
        is_plain = not any(self.refusal in text for text in arguments)
        return f"{name}({', '.join(arguments)})" if is_plain else self.refusal

    def other(self, expr: Expr, place: Place) -> str:
        match expr:
            case syntax.Literal(value):
                return _quoted(value)
            case syntax.ContextItem():
                return "."
            case syntax.Root():
                return "(ancestor-or-self::node()[last()])"
            case syntax.Step():
                return self._step(expr, place)
            case syntax.Path((first, *rest)):
                steps = [self.spell(first, place), *self.each(rest, place._replace(rank=None))]
                return _path(expr.steps, steps)
            case syntax.Sequence(items):
                return f"({', '.join(self.each(items, place))})"
            case syntax.Binary():
                return self._binary(expr, place)
            case syntax.Unary(operator, operand):
                return f"({operator}{self.spell(operand, place)})"
            case syntax.SimpleMap(source, body):
                each = self.spell(body, place._replace(rank=None))
                return f"({self.spell(source, place)} ! {each})"
            case syntax.If():
                return "(if ({}) then {} else {})".format(*self.each(expr.children(), place))
            case syntax.Bind():
                return self._bind(expr, place)
            case syntax.TypeOperation("instance" | "treat", operand, SequenceType(NodeTest())):
                return self._checked(self.spell(operand, place), expr.operator, expr.type, place)
            case syntax.TypeOperation(operator, operand, target):
                if (spelt := self._type(target, place)) is not None:
                    word = "of" if operator == "instance" else "as"
                    value = self.spell(operand, place)
                    return f"(let $items := {value} return $items {operator} {word} {spelt})"
            case syntax.InlineFunction(parameters, body) if not _has_types(place.text):
                names = [f"f{len(place.variables) + index}" for index in range(len(parameters))]
                for parameter, name in zip(parameters, names, strict=True):
                    place = _with(place, parameter, name)
                return (
                    f"function({', '.join(f'${n}' for n in names)}) {{{self.spell(body, place)}}}"
                )
            case syntax.Opaque(construct, parts):
                if (spelt := _construct(construct, self.each(parts, place))) is not None:
                    return spelt
        return self.refuse("a function item, or a construct of XQuery")

    def _step(self, step: syntax.Step, place: Place) -> str:
        axis, principal = step.axis, _PRINCIPAL.get(step.axis, "element")
        test = self._node_test(step.test, place, principal)
        if test is None:
            return self.refuse("a node test that needs a schema or an unknown namespace")
        predicates = self.predicates(step.predicates, place)
        if axis not in _AXES:
            return f"({axis}::node(){test}{predicates})"
        if axis in _PRINCIPAL:
            test = test.removeprefix(_KIND_TESTS[principal])
        nodes = f"(({_AXES[axis]}) | ()){test}"
        if axis in REVERSE and predicates:
            return f"(reverse({nodes}){predicates} | ())"
        return f"({nodes}{predicates})"

    def _node_test(self, test: NodeTest, place: Place, principal: str = "element") -> str | None:
        """The test as predicates."""
        kind, name, static = test.kind or principal, test.name, place.static
        if test.detail is not None or kind.startswith("schema-"):
            return None
        text = _KIND_TESTS.get(kind, f"[self::{kind}()]")
        if name is None:
            return text
        if name.local != "*":
            text += f"[local-name() eq {_quoted(name.local)}]"
        if name.prefix == "*" or kind not in ("element", "attribute"):
            return text
        default = static.element_namespace if kind == "element" else ""
        expanded = static.resolve(name, default or "")
        if expanded is None or (default is None and name.prefix is None):
            return None
        return f"{text}[string(namespace-uri()) eq {_quoted(expanded.uri)}]"

    def _checked(self, value: str, operator: str, declared: SequenceType, place: Place) -> str:
        """`instance of` or `treat as`, for a kind of node."""
        assert isinstance(declared.item, NodeTest)
        test = self._node_test(declared.item, place)
        if test is None:
            return self.refuse("a node test that needs a schema or an unknown namespace")
        nodes = f"$items[not(. instance of xs:anyAtomicType)]{test}"
        fits = (
            f"count($items) {_OCCURRENCES[declared.occurrence]} and count({nodes}) eq count($items)"
        )
        result = fits if operator == "instance" else f"if ({fits}) then $items else {self.refusal}"
        return f"(let $items := {value} return {result})"

    def _type(self, declared: SequenceType, place: Place) -> str | None:
        item = declared.item
        if isinstance(item, str):
            return item + declared.occurrence
        name = place.static.resolve(item) if isinstance(item, Name) else None
        built_in = name and name.uri == SCHEMA_NAMESPACE
        return f"xs:{name.local}{declared.occurrence}" if name and built_in else None

    def _binary(self, expr: syntax.Binary, place: Place) -> str:
        left, right = self.each((expr.left, expr.right), place)
        literals = (isinstance(side, syntax.Literal | syntax.Number) for side in expr.children())
        if expr.operator in ("<", "<=", ">", ">=") and not any(literals):
            return _ORDER.format(left, expr.operator, right)
        if expr.operator != "to":
            return f"({left} {expr.operator} {right})"
        bounded = f"if ($to - $from > {LONGEST_RANGE}) then {self.refusal} else $from to $to"
        return f"(let $from := {left}, $to := {right} return {bounded})"

    def _bind(self, expr: syntax.Bind, place: Place) -> str:
        name = f"b{len(place.variables)}"
        inner = _with(place, expr.variable, name)
        source = f"{':=' if expr.keyword == 'let' else 'in'} {self.spell(expr.source, place)}"
        word = "return" if expr.keyword in ("let", "for") else "satisfies"
        return f"({expr.keyword} ${name} {source} {word} {self.spell(expr.body, inner)})"


_standard = lru_cache(maxsize=1)(arities)


def _quoted(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def _path(parts: tuple[Expr, ...], texts: list[str]) -> str:
    """elementpath's own `/` refuses some operands. A union sorts, and fails on all but nodes."""
    text = texts[0]
    if not isinstance(parts[0], syntax.Step | syntax.Root):
        text = f"({text} ! (. | ()))"
    for step in texts[1:-1]:
        text = f"(({text} ! {step}) | ())"
    text = f"({text} ! {texts[-1]})"
    if isinstance(parts[-1], syntax.Step):
        return f"({text} | ())"
    atomic = "$found[1] instance of xs:anyAtomicType"
    return f"(let $found := {text} return if ({atomic}) then $found else $found | ())"


def _with(place: Place, variable: Name, spelt: str) -> Place:
    """The unused name keeps the count of variables rising when one hides another."""
    place = place.binding(QName("", spelt + "-"), spelt)
    return place.binding(place.static.variable(variable), spelt)


def _has_types(text: str) -> bool:
    """The syntax tree drops the types of an inline function, so only the text can tell."""
    return "function" not in text or re.search(r"\bas\b", text) is not None


def _construct(construct: str, parts: list[str]) -> str | None:
    """Maps, arrays, lookups and dynamic calls."""
    if construct == "map":
        entries = (f"{key} : {value}" for key, value in zip(parts[::2], parts[1::2], strict=True))
        return f"(map {{{', '.join(entries)}}})"
    if construct == "array":
        return f"([{', '.join(parts)}])"
    if construct == "array of items":
        return f"(array {{{parts[0]}}})"
    if construct == "dynamic call":
        return f"(let $callee := {parts[0]} return $callee({', '.join(parts[1:])}))"
    if construct == "lookup":
        return f"(({parts[0]})?({parts[1]}))"
    if construct.startswith("lookup "):
        return f"(({parts[0]})?{construct.removeprefix('lookup ')})"
    return None


def _from_documents(pattern: Expr) -> Expr:
    """In a pattern, `document-node()` is no step to a child."""
    match pattern:
        case syntax.Union(operands):
            return syntax.Union(tuple(map(_from_documents, operands)))
        case syntax.Path((first, *rest)):
            return syntax.Path((_from_documents(first), *rest))
        case syntax.Step("child", NodeTest("document-node") as test, predicates):
            return syntax.Step("self", test, predicates)
    return pattern
