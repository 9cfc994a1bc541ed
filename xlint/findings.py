"""What a rule reports."""

from typing import Literal, NamedTuple

from translators.places import Place

Severity = Literal["error", "warning", "note"]


class Witness(NamedTuple):
    """A document, a context node in it, and an XPath expression for each variable's value."""

    xml: str
    context: str
    variables: tuple[tuple[str, str], ...] = ()

    def as_dict(self) -> dict[str, object]:
        return {"xml": self.xml, "context": self.context, "variables": dict(self.variables)}


REPEAT = "the same here"
"""The message of a related place that has the very fault of the finding."""


class Related(NamedTuple):
    """Another stretch of code that takes part in a finding."""

    place: Place
    message: str

    def as_dict(self) -> dict[str, object]:
        return {**self.place._asdict(), "message": self.message}


class Competitor(NamedTuple):
    """A pattern that a finding's own is not proved apart from. The baseline accepts each alone."""

    pattern: str
    place: Place
    times: int = 1


class Edit(NamedTuple):
    place: Place
    old: str
    """The code at that place, as the parser saw it. Text from an entity differs from it."""
    text: str


class Fix(NamedTuple):
    """A suggestion as edits. Rules give plain code; the runner spells it as the file needs."""

    message: str
    edits: tuple[Edit, ...]

    def as_dict(self) -> dict[str, object]:
        edits = [{**edit.place._asdict(), "text": edit.text} for edit in self.edits]
        return {"message": self.message, "edits": edits}


class Finding(NamedTuple):
    rule: str
    severity: Severity
    place: Place
    expression: str
    message: str
    help: str = ""
    related: tuple[Related, ...] = ()
    witness: Witness | None = None
    topic: str = ""
    """Findings that share a topic are one fault: the first is shown, with the others as related."""
    fixes: tuple[Fix, ...] = ()
    competitors: tuple[Competitor, ...] = ()
    cause: str = ""
    """Faults that share a cause are shown as one too, but the baseline accepts each alone."""

    def as_dict(self) -> dict[str, object]:
        return {
            "rule": self.rule,
            "severity": self.severity,
            **self.place._asdict(),
            "expression": self.expression,
            "message": self.message,
            "help": self.help,
            "related": [related.as_dict() for related in self.related],
            "fixes": [fix.as_dict() for fix in self.fixes],
            "witness": self.witness and self.witness.as_dict(),
        }


class Suppression(NamedTuple):
    """A comment that hides findings."""

    written: str
    place: Place
    rules: tuple[str, ...]
    """Empty for every rule."""
    whole_file: bool
    covers: Place | None

    def hides(self, finding: Finding, former_rules: tuple[str, ...] = ()) -> bool:
        at, names = finding.place, {finding.rule, *former_rules}
        if at.path != self.place.path or (self.rules and names.isdisjoint(self.rules)):
            return False
        if self.whole_file or self.covers is None:
            return self.whole_file
        start = self.covers.line, self.covers.column
        return start <= (at.line, at.column) < (self.covers.end_line, self.covers.end_column)
