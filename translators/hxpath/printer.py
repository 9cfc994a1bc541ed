"""Terms as text, in the syntax that the parser reads.

Two things go beyond that syntax: the binder `↓x.φ`, and the names `φ1`, `φ2`... of large terms
that occur more than once, without which a text can be exponentially longer than its term.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping

from translators.hxpath import terms
from translators.hxpath.terms import Nominal, Term

# How tightly a term binds; for a path, `|` and `/` stand where `|` and `&` do.
_EITHER, _BOTH, _TIGHT = range(3)
_INFIX = {
    terms.OR: (" | ", _EITHER),
    terms.AND: (" & ", _BOTH),
    terms.UNION: (" | ", _EITHER),
    terms.SEQUENCE: ("/", _BOTH),
}
_WORTH_A_NAME = 30
"""How many symbols a repeated term must have to be written only once."""

Piece = str | tuple[Term, int]
"""Text, or a term with how tightly it has to bind at its place."""


class Notation:
    """How propositions and nominals are spelt."""

    def __init__(self, node_name: Callable[[int], str] = str) -> None:
        self._node_name = node_name

    def renaming(self, node_name: Callable[[int], str]) -> "Notation":
        """The same notation, with other names for the nominals that are numbers of nodes."""
        return type(self)(node_name)

    def proposition(self, term: Term) -> str:
        about = ", ".join("#" + self.nominal(part.symbol) for part in term.parts)
        return f"{term.symbol}({about})" if about else str(term.symbol)

    def nominal(self, name: Nominal) -> str:
        return self._node_name(name) if isinstance(name, int) else name


PLAIN = Notation()


def show(term: Term, notation: Notation = PLAIN) -> str:
    """The whole text: one line, and one more for each term that is given a name."""
    names = _name_repeats(term)
    lines = ["".join(_spell(term, notation, names))]
    for part, name in names.items():
        lines.append(f"  where {name} = {''.join(_spell(part, notation, names))}")
    return "\n".join(lines)


def abridge(term: Term, width: int, notation: Notation = PLAIN) -> str:
    """The text on one line, cut off with `…` if it is wider than that."""
    text = ""
    for piece in _spell(term, notation, {}):
        text += piece
        if len(text) > width:
            return text[: width - 1] + "…"
    return text


def _name_repeats(term: Term) -> dict[Term, str]:
    """Names for the large terms that occur twice or more, outermost first."""
    order = terms.subterms(term)
    uses = Counter(part for whole in order for part in whole.parts)
    sizes: dict[Term, int] = {}
    repeats = []
    for whole in order:
        sizes[whole] = 1 + sum(sizes[part] for part in whole.parts)
        if uses[whole] > 1 and sizes[whole] >= _WORTH_A_NAME:
            repeats.append(whole)
            sizes[whole] = 1
    return {
        part: f"{'φ' if part.kind < terms.STEP else 'α'}{number}"
        for number, part in enumerate(reversed(repeats), 1)
    }


def _spell(term: Term, notation: Notation, names: Mapping[Term, str]) -> Iterator[str]:
    pending = _pieces(term, notation)[::-1]
    while pending:
        piece = pending.pop()
        if isinstance(piece, str):
            yield piece
            continue
        part, needed = piece
        if part in names:
            yield names[part]
        elif part.kind in _INFIX and _INFIX[part.kind][1] < needed:
            pending += [")", (part, _EITHER), "("]
        else:
            pending += _pieces(part, notation)[::-1]


def _pieces(term: Term, notation: Notation) -> list[Piece]:
    kind, parts = term.kind, term.parts
    if kind in _INFIX:
        sign, binding = _INFIX[kind]
        pieces: list[Piece] = []
        for part in parts:
            pieces += [sign, (part, binding + 1)]
        return pieces[1:]
    match kind:
        case terms.TOP | terms.BOTTOM:
            return ["true" if kind == terms.TOP else "false"]
        case terms.PROP:
            return [notation.proposition(term)]
        case terms.NOMINAL:
            return ["#" + notation.nominal(term.symbol)]
        case terms.NOT_PROP | terms.NOT_NOMINAL | terms.NOT_COMPARE:
            return ["~", *_pieces(term.negation, notation)]
        case terms.DIAMOND:
            return [f"<{term.symbol}>", (parts[0], _TIGHT)]
        case terms.BOX:
            return [f"[{term.symbol}]", (parts[0], _TIGHT)]
        case terms.COMPARE:
            return ["<", (parts[0], _BOTH), f" {_sign(*term.symbol)} ", (parts[1], _BOTH), ">"]
        case terms.SAME | terms.DIFFERENT:
            sign = _sign(term.symbol, kind == terms.SAME)
            return [f"<?true {sign} @{notation.nominal(parts[0].symbol)}>"]
        case terms.AT:
            return [(parts[0], _TIGHT), ":", (parts[1], _TIGHT)]
        case terms.BIND | terms.STORE:
            return [f"↓{notation.nominal(term.symbol)}.", (parts[0], _TIGHT)]
        case terms.JUMP:
            return ["@" + notation.nominal(parts[0].symbol)]
        case terms.TEST if parts[0].kind in (terms.TOP, terms.PROP, terms.NOMINAL):
            return ["?", (parts[0], _TIGHT)]
        case terms.TEST:
            return ["?(", (parts[0], _EITHER), ")"]
    return [term.symbol]


def _sign(criterion: str, equal: bool) -> str:
    sign = "=" if equal else "!="
    return sign if criterion == terms.DEFAULT_CRITERION else f"{sign}{{{criterion}}}"
