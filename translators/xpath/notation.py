"""How the propositions of the XML vocabulary are spelt when a formula is printed."""

import json

from translators.hxpath.printer import Notation
from translators.hxpath.terms import Term
from translators.xpath.vocabulary import KIND, TYPE, Apply, Calculation, Slot, Uninterpreted


class XmlNotation(Notation):
    """Kinds are bare words, and what is said of names and values stands in braces.

    For example `element & {local = "a"} & {contains(string, #x.string)}`.
    """

    def proposition(self, term: Term) -> str:
        symbol = term.symbol
        about = ["#" + self.nominal(part.symbol) for part in term.parts]
        if isinstance(symbol, Apply):
            return f"{{{_calculation(symbol, about)}}}"
        if isinstance(symbol, Uninterpreted):
            return f"{{{symbol.key}({', '.join(about)})}}" if about else f"{{{symbol.key}}}"
        if term.group == TYPE:
            return f"{{type = {symbol}}}"
        if isinstance(symbol, str) and term.group not in (None, KIND):
            return f"{{{term.group} = {_calculation(symbol, about)}}}"
        return super().proposition(term)


XML = XmlNotation()


def _calculation(calculation: Calculation, about: list[str], nested: bool = False) -> str:
    if isinstance(calculation, str):
        return json.dumps(calculation, ensure_ascii=False)
    if isinstance(calculation, Slot):
        facet, node = calculation
        return f"{about[node - 1]}.{facet}" if node else facet
    if not isinstance(calculation, Apply):
        return repr(calculation).removesuffix(".0")
    function, arguments = calculation
    infix = len(arguments) == 2 and (function in ("div", "mod") or not function[0].isalpha())
    spelt = [_calculation(argument, about, infix) for argument in arguments]
    if not infix:
        return f"{function}({', '.join(spelt)})"
    text = f" {function} ".join(spelt)
    return f"({text})" if nested else text
