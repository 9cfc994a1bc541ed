"""From a formula as it was written to its term."""

from collections.abc import Callable, Mapping

from translators.hxpath import paths, terms
from translators.hxpath.syntax import Formula, Phrase
from translators.hxpath.terms import Term

_CHAINS = ("and", "or", "sequence", "union")

Operand = tuple[int, bool]
"""The position of a phrase, and whether it stands as it is rather than negated."""


def term_of(
    formula: Formula, fixed: Mapping[str, bool] | None = None, *, verbatim: bool = False
) -> Term:
    """The term, in which the `fixed` propositions are constants.

    A `verbatim` term keeps `p & ~p` and the like, so that a proof has them to show.
    """
    all_of = _conjunction if verbatim else terms.all_of
    phrases, last = formula.phrases, len(formula.phrases) - 1
    # A chain such as `a & (b & (c & ...))` is made at once: link by link would be quadratic.
    needed: dict[int, list[Operand]] = {last: []}
    for position in range(last, -1, -1):
        if position in needed:
            needed[position] = _operands(phrases, position)
            needed.update((part, []) for part, _ in needed[position])
    made: dict[int, Term] = {}
    for position in sorted(needed):
        phrase = phrases[position]
        if fixed and phrase.operator == "prop" and phrase.name in fixed:
            made[position] = terms.TRUE if fixed[phrase.name] else terms.FALSE
        else:
            parts = [made[p] if plain else made[p].negation for p, plain in needed[position]]
            made[position] = _make(phrase, parts, all_of)
    return made[last]


def one_sided(formula: Formula) -> dict[str, bool]:
    """The propositions that occur with one sign only, each with the value that can only help."""
    positive, negative = 1, 2
    signs = [0] * (len(formula.phrases) - 1) + [positive]
    found = {}
    for position in range(len(signs) - 1, -1, -1):
        operator, name, parts = formula.phrases[position]
        sign = signs[position]
        if operator == "iff" or sign == positive | negative:
            sign = positive | negative
        elif operator == "not":
            sign ^= positive | negative
        elif operator == "prop":
            found[name] = sign == positive
        for part in parts:
            signs[part] |= sign
    return found


def _operands(phrases: list[Phrase], position: int) -> list[Operand]:
    """The parts of a phrase, and of a chain the parts of all its links."""
    chain, _, parts = phrases[position]
    if chain not in _CHAINS:
        return [(part, True) for part in parts]
    dual = {"and": "or", "or": "and"}.get(chain)
    found, seen, pending = [], set(), [(position, True)]
    while pending:
        operand = position, plain = pending.pop()
        if operand in seen and chain != "sequence":
            continue
        seen.add(operand)
        operator, _, parts = phrases[position]
        if operator == "not":
            pending.append((parts[0], not plain))
        elif operator == (chain if plain else dual):
            pending += [(parts[1], plain), (parts[0], plain)]
        else:
            found.append(operand)
    return found


def _conjunction(operands: list[Term]) -> Term:
    distinct = tuple(dict.fromkeys(operands))
    return terms.intern(terms.AND, None, distinct) if len(distinct) > 1 else distinct[0]


def _make(phrase: Phrase, parts: list[Term], all_of: Callable[[list[Term]], Term]) -> Term:
    match phrase.operator:
        case "true" | "false":
            return terms.TRUE if phrase.operator == "true" else terms.FALSE
        case "prop":
            return terms.prop(phrase.name)
        case "nominal":
            return terms.nominal(phrase.name)
        case "not":
            return parts[0].negation
        case "and":
            return all_of(parts)
        case "or":
            return all_of([part.negation for part in parts]).negation
        case "iff":
            ways = (parts, parts[::-1])
            return all_of([all_of([one, other.negation]).negation for one, other in ways])
        case "at":
            return terms.at(phrase.name, parts[0])
        case "diamond":
            return paths.diamond(*parts)
        case "equal" | "unequal":
            return terms.compare(parts[0], phrase.operator == "equal", parts[1], phrase.name)
        case "step":
            return paths.step(phrase.name)
        case "jump":
            return paths.jump(phrase.name)
        case "test":
            return paths.where(parts[0])
        case "sequence":
            return paths.sequence(*parts)
        case "union":
            return paths.union(parts)
