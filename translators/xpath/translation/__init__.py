"""XPath to HXPath.

A translation is exact up to its uninterpreted symbols: for every real evaluation without an
error, the symbols have a reading under which the formula is true just when the expression is.
So it can stand under any number of negations, and a proof about it holds for the real thing.
"""

from translators.xpath.translation.situation import Fact, Situation

__all__ = ["Fact", "Situation"]
