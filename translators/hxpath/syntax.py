"""A formula as it was written. Terms simplify; this keeps every name that the text uses."""

from typing import Literal, NamedTuple

Operator = Literal[
    "true", "false", "prop", "nominal", "not", "and", "or", "iff", "at", "diamond",
    "equal", "unequal", "step", "jump", "test", "sequence", "union",
]  # fmt: skip


class Phrase(NamedTuple):
    """A formula or a path. Its parts are positions in the list of phrases."""

    operator: Operator
    name: str
    """The proposition, nominal, relation or criterion, for an operator that has one."""
    parts: tuple[int, ...]


class Formula(NamedTuple):
    """`->`, `[α]φ` and `[α = β]` are abbreviations, and are written out."""

    phrases: list[Phrase]
    """Each distinct phrase once, after its parts. The last is the whole formula."""
    universal: tuple[str, ...] = ()
    existential: tuple[str, ...] = ()

    @property
    def nominals(self) -> list[str]:
        used = self._names("nominal", "at", "jump")
        return list(dict.fromkeys([*self.universal, *self.existential, *used]))

    @property
    def propositions(self) -> list[str]:
        return self._names("prop")

    @property
    def relations(self) -> list[str]:
        return self._names("step")

    @property
    def criteria(self) -> list[str]:
        return self._names("equal", "unequal")

    def negated(self) -> "Formula":
        return Formula([*self.phrases, Phrase("not", "", (len(self.phrases) - 1,))])

    def _names(self, *operators: Operator) -> list[str]:
        return list(dict.fromkeys(p.name for p in self.phrases if p.operator in operators))
