"""HXPath formulas and paths, interned and in negation normal form.

Equal terms are one object, and a formula is made together with its negation. Operands keep
the order in which they were given, so nothing depends on what was interned earlier.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from functools import lru_cache
from typing import Any, Final
from weakref import ref

Nominal = str | int
"""A name from the input, or the number of a node of the branch."""

# Formulas, each beside its dual. Plain numbers, because the search indexes tables with them.
TOP: Final = 0
BOTTOM: Final = 1
PROP: Final = 2
NOT_PROP: Final = 3
NOMINAL: Final = 4
NOT_NOMINAL: Final = 5
AND: Final = 6
OR: Final = 7
DIAMOND: Final = 8
BOX: Final = 9
COMPARE: Final = 10
NOT_COMPARE: Final = 11
SAME: Final = 12
DIFFERENT: Final = 13
AT: Final = 14
BIND: Final = 15
# Paths.
STEP: Final = 16
JUMP: Final = 17
TEST: Final = 18
SEQUENCE: Final = 19
UNION: Final = 20
STORE: Final = 21

DEFAULT_CRITERION: Final = "default"
_NO_NOMINALS: frozenset[Nominal] = frozenset()


class Term:
    """A formula or a path.

    | kind            | symbol             | parts                               |
    |-----------------|--------------------|-------------------------------------|
    | PROP            | any hashable value | nominals that it also speaks of     |
    | NOMINAL         | the name           |                                     |
    | AND, OR         |                    | the operands                        |
    | DIAMOND, BOX    | the relation       | the body                            |
    | COMPARE         | (criterion, equal) | two paths                           |
    | SAME, DIFFERENT | the criterion      | the nominal to compare this node to |
    | AT              |                    | a nominal, the body                 |
    | BIND, STORE     | the name it binds  | the body                            |
    | STEP            | the relation       |                                     |
    | JUMP, TEST      |                    | a nominal; a formula                |
    | SEQUENCE, UNION |                    | the paths                           |

    Of the propositions that share a `group`, at most one holds at a node. `nominals` are the
    free ones, and `height` is the number of nested steps.
    """

    __slots__ = (
        "__weakref__",
        "group",
        "height",
        "kind",
        "negation",
        "nominals",
        "parts",
        "symbol",
    )
    negation: Term

    def __init__(
        self,
        kind: int,
        symbol: Any,
        parts: tuple[Term, ...],
        group: Hashable,
        nominals: frozenset[Nominal],
        height: int,
    ) -> None:
        self.kind = kind
        self.symbol = symbol
        self.parts = parts
        self.group = group
        self.nominals = nominals
        self.height = height


class _Entry(ref[Term]):
    """Lets an unused term be forgotten, as a `WeakValueDictionary` would, but faster."""

    __slots__ = ("key",)
    key: Hashable


_interned: dict[Hashable, _Entry] = {}


def _remember(key: Hashable, term: Term) -> None:
    entry = _interned[key] = _Entry(term, _forget)
    entry.key = key


def _forget(entry: _Entry, interned: dict[Hashable, _Entry] = _interned) -> None:
    if interned.get(entry.key) is entry:
        del interned[entry.key]


def intern(kind: int, symbol: Any, parts: tuple[Term, ...] = (), group: Hashable = None) -> Term:
    """The one term with these fields. The constructors below simplify first."""
    key = (kind, symbol, parts, group)
    entry = _interned.get(key)
    if entry is not None and (term := entry()) is not None:
        return term
    nominals, height = _NO_NOMINALS, 0
    for part in parts:
        if part.nominals and not part.nominals <= nominals:
            nominals = nominals | part.nominals if nominals else part.nominals
        if part.height > height:
            height = part.height
    if kind == NOMINAL:
        nominals = frozenset((symbol,))
    elif kind in (BIND, STORE):
        nominals = nominals - {symbol}
    elif kind in (DIAMOND, BOX, STEP):
        height += 1
    elif kind in (SEQUENCE, COMPARE):
        height = sum(part.height for part in parts)
    term = Term(kind, symbol, parts, group, nominals, height)
    _remember(key, term)
    if kind < STEP:
        if AND <= kind <= BOX or kind == BIND:
            parts = tuple([part.negation for part in parts])
        elif kind == AT:
            parts = (parts[0], parts[1].negation)
        dual = kind if kind >= AT else kind ^ 1
        negation = Term(dual, symbol, parts, group, nominals, height)
        term.negation, negation.negation = negation, term
        _remember((dual, symbol, parts, group), negation)
    return term


TRUE: Final = intern(TOP, None)
FALSE: Final = TRUE.negation


def prop(symbol: Hashable, group: Hashable = None, about: tuple[Term, ...] = ()) -> Term:
    return intern(PROP, symbol, about, group)


@lru_cache(maxsize=1 << 10)
def nominal(name: Nominal) -> Term:
    return intern(NOMINAL, name)


def all_of(operands: Iterable[Term]) -> Term:
    flat: dict[Term, None] = {}
    for operand in operands:
        for part in operand.parts if operand.kind == AND else (operand,):
            if part is FALSE or part.negation in flat:
                return FALSE
            if part is not TRUE:
                flat[part] = None
    if len(flat) > 1:
        return intern(AND, None, tuple(flat))
    return next(iter(flat), TRUE)


def any_of(operands: Iterable[Term]) -> Term:
    return all_of([operand.negation for operand in operands]).negation


def both(*operands: Term) -> Term:
    return all_of(operands)


def either(*operands: Term) -> Term:
    return any_of(operands)


def implies(premise: Term, conclusion: Term) -> Term:
    return either(premise.negation, conclusion)


def iff(left: Term, right: Term) -> Term:
    return both(implies(left, right), implies(right, left))


def choose(condition: Term, then: Term, otherwise: Term) -> Term:
    if then is otherwise:
        return then
    return either(both(condition, then), both(condition.negation, otherwise))


def some(relation: str, body: Term) -> Term:
    """`<relation>body`"""
    return FALSE if body is FALSE else intern(DIAMOND, relation, (body,))


def every(relation: str, body: Term) -> Term:
    """`[relation]body`"""
    return some(relation, body.negation).negation


def at(name: Nominal, body: Term) -> Term:
    """`#name:body`"""
    if body.kind in (TOP, BOTTOM, AT):
        return body
    return intern(AT, None, (nominal(name), body))


def bind(name: str, body: Term) -> Term:
    """The body, in which `name` is the node where this formula is evaluated."""
    return intern(BIND, name, (body,)) if name in body.nominals else body


def same(criterion: str, name: Nominal) -> Term:
    """This node's data equals that of the named node."""
    return intern(SAME, criterion, (nominal(name),))


def compare(left: Term, equal: bool, right: Term, criterion: str = DEFAULT_CRITERION) -> Term:
    """`<left = right>` or `<left != right>`"""
    return intern(COMPARE, (criterion, equal), (left, right))


def fresh_name(*terms: Term, taken: Iterable[Nominal] = ()) -> str:
    """A name that can be bound around these terms without capturing anything."""
    used = set(taken).union(*(term.nominals for term in terms))
    return next(name for index in range(len(used) + 1) if (name := f"x{index}") not in used)


def subterms(term: Term) -> list[Term]:
    """Every term inside this one, once, each after its parts; the term itself is the last."""
    found: list[Term] = []
    seen = {term}
    pending = [(term, iter(term.parts))]
    while pending:
        for part in pending[-1][1]:
            if part not in seen:
                seen.add(part)
                pending.append((part, iter(part.parts)))
                break
        else:
            found.append(pending.pop()[0])
    return found
