"""The functions that a replay may rest on, and the arguments on which each is trusted.

A function gets in here when W3C's test suite, QT3, and a comparison with Saxon show no wrong
result for it. Any other makes the answer `unknown`. The arguments have been converted to the types
of the parameters.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import Any, Final

from translators.characters import SPACE
from xlint.witness.replay.later import regular, sequences
from xlint.witness.replay.later.casts import cast, number, string
from xlint.witness.replay.later.engine import Context
from xlint.witness.replay.later.values import Identifier, Items, require, type_of
from xlint.witness.replay.pictures import is_formatted_alike

Function = Callable[..., Items]
"""Takes the context, and then a list of items for each argument."""

_AS_THEY_ARE: Final = """
    boolean not true false count empty exists data head tail reverse remove insert-before
    zero-or-one one-or-more exactly-one local-name abs
    string-length contains starts-with ends-with substring-before substring-after compare
    codepoint-equal string-to-codepoints codepoints-to-string normalize-unicode
    encode-for-uri iri-to-uri escape-html-uri
    QName prefix-from-QName local-name-from-QName namespace-uri-from-QName
    year-from-date month-from-date day-from-date year-from-dateTime month-from-dateTime
    day-from-dateTime hours-from-dateTime minutes-from-dateTime hours-from-time minutes-from-time
    years-from-duration months-from-duration days-from-duration
    hours-from-duration minutes-from-duration seconds-from-duration dateTime
    nilled resolve-QName timezone-from-date
    timezone-from-time timezone-from-dateTime math:pi math:sqrt function-arity
    map:size array:size array:get array:head array:tail array:reverse array:subarray array:join
"""
_FRONT: Final = "array:subarray($a, 1, $b - 1)"
_UP: Final = "ancestor-or-self::*"
_LANGUAGE: Final = f"($b ! {_UP} ! attribute::xml:lang | ())[last()]"
_BY_ID: Final = (
    "let $all := $b ! ancestor-or-self::document-node() ! descendant::*"
    " return ($a ! tokenize(.) ! (let $id := . return $all[@xml:id = $id][1])) | ()"
)
# Spellings of those that elementpath has wrong, in terms of what it has right.
_FORMULAS: Final = {
    "root": "$a ! ancestor-or-self::document-node()",
    "namespace-uri": "xs:anyURI(namespace-uri($a))",
    **{f"seconds-from-{t}": f"xs:decimal(seconds-from-{t}($a))" for t in ("time", "dateTime")},
    "unordered": "$a",
    "in-scope-prefixes": "$a ! namespace::*[string(.)] ! name()",
    "has-children": "exists($a ! child::node())",
    "lang": f"exists({_LANGUAGE}[starts-with(lower-case(.) || '-', lower-case($a) || '-')])",
    "id": _BY_ID,
    "element-with-id": _BY_ID,
    "namespace-uri-for-prefix": "$b ! namespace::*[name() = string($a)] ! xs:anyURI(string(.))[.]",
    "outermost": "$a[not((ancestor::* | ancestor::document-node()) intersect $a)] | ()",
    "innermost": "$a except ($a ! (ancestor::* | ancestor::document-node()))",
    "array:put": f"array:join(({_FRONT}, [$c], array:subarray($a, $b + 1)))",
    "array:insert-before": f"array:join(({_FRONT}, [$c], array:subarray($a, $b)))",
    "for-each": "for $item in $a return $b($item)",
    "filter": "for $item in $a return if (checked('test', $b($item))) then $item else ()",
    "for-each-pair": "for $n in 1 to min((count($a), count($b))) return $c($a[$n], $b[$n])",
}
_DATE_PICTURE: Final = re.compile(r"(\[([YMD]|Y0001|[MDHms]01)\]|[-/.:T ])*")


class _UntypedKey(str):
    pass


def _call(name: str, context: Context, *arguments: Items) -> Items:
    variables = ", ".join(f"${letter}" for letter in "abcde"[: len(arguments)])
    return context.run(f"{name}({variables})", *arguments)


def _formula(formula: str) -> Function:
    return lambda context, *arguments: context.run(formula, *arguments)


def _where(name: str, is_trusted: Callable[..., object], formula: str = "") -> Function:
    """The function, for the arguments whose items pass a test."""

    def function(context: Context, *arguments: Items) -> Items:
        items = [item for argument in arguments for item in argument]
        if arguments[0]:
            require(is_trusted(*items), f"{name}() on these arguments")
        return context.run(formula, *arguments) if formula else _call(name, context, *arguments)

    return function


def _has_plain_spaces(*texts: str) -> bool:
    """Python has more kinds of white space than XML."""
    return not re.search(rf"[^\S{SPACE}]", "".join(texts))


def _has_plain_case(text: str) -> bool:
    return all(
        letter < "\u0130" or "\u0400" <= letter < "\u0460" or not letter.isalpha()
        for letter in text
    )


def _rounded(name: str, context: Context, value: Items, digits: Items | None = None) -> Items:
    """elementpath rounds to tens as Python does, and loses the sign of a zero."""
    places, is_binary = digits[0] if digits else 0, value and isinstance(value[0], float)
    is_large = is_binary and 1e15 < abs(value[0]) < math.inf
    require(0 <= places <= 9 and not is_large, f"{name}() on these arguments")
    result = _call(name, context, value, *([digits] if digits else ()))
    if not is_binary:
        return result
    return [cast(context, math.copysign(result[0], value[0]), type_of(value[0]))]


def _is_exact_power(base: float, exponent: Any) -> bool:
    return base in range(1, 1000) and exponent in range(50) and base**exponent < 1e15


def _has_typed_keys(entries: Any) -> bool:
    return not any(type(name) is _UntypedKey for name, _ in entries.items())


def _has_one_prefix(node: Any) -> bool:
    """elementpath works out a name's prefix from its namespace."""
    element = node.parent if node.node_kind == "attribute" else node
    uris = list(element.nsmap.values()) if element.node_kind == "element" else []
    return len(set(uris)) == len(uris)


def _format_number(context: Context, value: Items, picture: Items, *name: Items) -> Items:
    is_plain = value and not name and is_formatted_alike(value[0], picture[0])
    require(is_plain, "format-number() on these arguments")
    return _call("format-number", context, [Decimal(str(value[0]))], picture)


def _format_moment(
    name: str, context: Context, moment: Items, picture: Items, *more: Items
) -> Items:
    is_plain = _DATE_PICTURE.fullmatch(picture[0]) and not more
    require(is_plain, f"{name}() on these arguments")
    return _call(name, context, moment, picture)


def _merge(context: Context, maps: Items, *options: Items) -> Items:
    policies = [policy for given in options for policy in context.run("$a?duplicates", given)]
    require(policies in ([], ["use-first"], ["use-last"]), "map:merge() on these arguments")
    return _call("map:merge", context, maps, *options)


def _joined(context: Context, items: Items, separator: Items | None = None) -> Items:
    glue = "".join(separator or ())
    context.meter.spend(len(glue) * len(items))
    return context.run("string-join($a, $b)", [string(context, item) for item in items], glue)


def _part(name: str, context: Context, whole: Items, *bounds: Items) -> Items:
    """`substring` and `subsequence`; elementpath rounds their bounds to the even number."""
    start, size = bounds[0][0], len("".join(whole)) if name == "substring" else math.nan
    # Saxon sees that such a start is past the end before it rounds.
    require(start != -math.inf and not size < start < size + 0.5, f"{name}() on these arguments")
    return _call(name, context, whole, *(context.run("round($a)", bound) for bound in bounds))


def _translate(context: Context, text: Items, old: Items, new: Items) -> Items:
    """elementpath goes by the last occurrence of a character, and XPath by the first."""
    firsts = [index for index, letter in enumerate(old[0]) if old[0].index(letter) == index]
    maps = (["".join(side[0][index : index + 1] for index in firsts)] for side in (old, new))
    return _call("translate", context, text, *maps)


def _fold(is_left: bool, context: Context, items: Items, result: Items, function: Items) -> Items:
    for item in items if is_left else reversed(items):
        pair = (result, [item]) if is_left else ([item], result)
        result = context.run("$a($b, $c)", function, *pair)
    return result


def _by_key(name: str, context: Context, *arguments: Items) -> Items:
    given = list(arguments)
    place = int(name != "map:entry")
    given[place] = [key(context, item) for item in given[place]]
    return _call(name, context, *given)


def key(context: Context, item: Any) -> Any:
    """A key of a map. Python takes `true()` for 1, and elementpath an untyped `1` too."""
    kind = type_of(item)
    require(kind in ("string", "untypedAtomic", "integer"), f"an xs:{kind} as a key")
    return _UntypedKey(item) if kind == "untypedAtomic" else item


UNORDERED: Final = ("map:keys", "in-scope-prefixes")
"""The order of their results is a processor's own."""
FUNCTIONS: Final[dict[str, Function]] = {
    **{name: partial(_call, name) for name in _AS_THEY_ARE.split()},
    **{name: _formula(formula) for name, formula in _FORMULAS.items()},
    "string": lambda context, items: [string(context, items[0]) if items else ""],
    "concat": lambda context, *parts: _joined(context, [item for part in parts for item in part]),
    "string-join": _joined,
    "translate": _translate,
    **{name: partial(_part, name) for name in ("substring", "subsequence")},
    **{name: _where(name, _has_plain_spaces) for name in ("normalize-space", "contains-token")},
    **{name: _where(name, _has_plain_case) for name in ("upper-case", "lower-case")},
    "matches": regular.matches,
    "replace": regular.replace,
    "tokenize": regular.tokenize,
    "number": lambda context, items: [number(context, items[0]) if items else math.nan],
    **{
        name: partial(_rounded, name)
        for name in ("floor", "ceiling", "round", "round-half-to-even")
    },
    "math:pow": _where("math:pow", _is_exact_power, "xs:double(math:pow($a, $b))"),
    "format-number": _format_number,
    "format-integer": _where(
        "format-integer", lambda _, picture, *more: re.fullmatch("0*[01]", picture) and not more
    ),
    **{f"format-{t}": partial(_format_moment, f"format-{t}") for t in ("date", "dateTime", "time")},
    "name": _where("name", _has_one_prefix),
    "node-name": _where(
        "node-name", _has_one_prefix, "$a[name()] ! QName(string(namespace-uri()), name())"
    ),
    "generate-id": lambda context, node: [Identifier(*_call("generate-id", context, node))],
    "sum": sequences.total,
    "avg": sequences.average,
    "min": partial(sequences.extreme, "<"),
    "max": partial(sequences.extreme, ">"),
    "distinct-values": sequences.distinct_values,
    "index-of": sequences.index_of,
    "deep-equal": sequences.deep_equal,
    "sort": sequences.sort,
    "fold-left": partial(_fold, True),
    "fold-right": partial(_fold, False),
    **{
        name: partial(_by_key, name)
        for name in ("map:get", "map:contains", "map:entry", "map:put", "map:remove")
    },
    "map:keys": _where("map:keys", _has_typed_keys),
    "map:merge": _merge,
    "array:append": _formula("array:join(($a, [$b]))"),
}
