"""The rules. Each has a row in the table below, and a file of its name in this folder.

The file's docstring is the rule's documentation, and its `check(examination)` yields the
findings. It is imported only when one of the two is needed.

A rule never knows the settings files, nor how its findings are shown.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Final, NamedTuple

from xlint.findings import Finding, Related, Severity, Witness

if TYPE_CHECKING:
    from collections.abc import Iterable
    from types import ModuleType

    from translators.hosts.usage import Mention
    from translators.xpath.context import Snippet
    from xlint.analysis.examination import Examination


class Rule(NamedTuple):
    name: str
    severity: Severity
    on_by_default: bool = True
    hosts: tuple[str, ...] = ()
    """The kinds of file that it is for, if not all. For any other it is not even imported."""
    spans_modules: bool = False
    """Checking an XSLT module can give such a finding in a module that it includes."""
    formerly: tuple[str, ...] = ()
    """Rules that reported some of its faults before. Their baseline entries and comments hold."""
    outranks: tuple[str, ...] = ()
    """Less specific rules. A finding of theirs around one of this rule is the same fault."""

    @property
    def documentation(self) -> str:
        """Markdown: a summary of one paragraph, the reason, a bad and a good example."""
        return (self._module.__doc__ or "").strip()

    @property
    def summary(self) -> str:
        return " ".join(self.documentation.partition("\n\n")[0].split())

    @property
    def _module(self) -> ModuleType:
        return import_module(f"{__name__}.{self.name.replace('-', '_')}")

    def check(self, examination: Examination) -> Iterable[Finding]:
        """A rule that is about other findings, and not about code, has no check."""
        check = getattr(self._module, "check", None)
        return check(examination) if check else ()

    def finding(
        self,
        snippet: Snippet | Mention,
        message: str,
        help: str = "",
        related: Iterable[Related] = (),
        witness: Witness | None = None,
    ) -> Finding:
        place, written = snippet.place, snippet.written
        marks = tuple(dict.fromkeys(related))
        return Finding(self.name, self.severity, place, written, message, help, marks, witness)


_SCHEMATRON: Final = ("schematron", "declarations")
_NEVER_HOLDS: Final = ("never-selects", "always-false", "always-true", "unreachable-branch")
_CODE: Final = ("xslt", "xquery", "schematron")
RULES: Final = {
    rule.name: rule
    for rule in (
        Rule("never-selects", "error"),
        Rule("always-false", "error"),
        Rule("always-true", "error"),
        Rule("unreachable-branch", "error"),
        Rule("shadowed-template", "error", hosts=("xslt",), spans_modules=True),
        Rule("ambiguous-templates", "warning", hosts=("xslt",), spans_modules=True),
        Rule("redundant-union", "warning"),
        Rule("shadowed-rule", "error", hosts=_SCHEMATRON),
        Rule("assert-never-fails", "error"),
        Rule("contradictory-asserts", "error", hosts=_SCHEMATRON),
        Rule("not-in-schema", "error"),
        Rule("misspelt-name", "warning", formerly=("not-in-schema",)),
        Rule("not-in-samples", "warning", hosts=_CODE),
        Rule("unsatisfiable-declaration", "error", hosts=("declarations",)),
        Rule("syntax-error", "error"),
        Rule("invalid-instruction", "error", hosts=("xslt", "schematron", "declarations")),
        Rule("attribute-after-child", "error", hosts=("xslt", "xquery")),
        Rule(
            "type-error",
            "error",
            hosts=_CODE,
            formerly=_NEVER_HOLDS,
            outranks=_NEVER_HOLDS,
        ),
        Rule("too-many-items", "warning", hosts=_CODE),
        Rule("undeclared-name", "error", hosts=_CODE),
        Rule("duplicate-declaration", "error", hosts=_CODE, spans_modules=True),
        Rule("missing-file", "warning", hosts=_CODE),
        Rule(
            "missing-dollar",
            "warning",
            hosts=_CODE,
            formerly=("not-in-schema",),
            outranks=("not-in-schema", "misspelt-name", "not-in-samples"),
        ),
        Rule("mode-without-templates", "warning", hosts=("xslt",)),
        Rule("param-not-received", "warning", hosts=("xslt",)),
        Rule("unused-suppression", "warning"),
        Rule(
            "overlapping-templates",
            "note",
            on_by_default=False,
            hosts=("xslt",),
            spans_modules=True,
            formerly=("ambiguous-templates",),
        ),
        Rule(
            "redundant-predicate",
            "note",
            on_by_default=False,
            formerly=("always-true", "redundant-union"),
        ),
        Rule("beyond-schema", "note", on_by_default=False, formerly=("not-in-schema",)),
        Rule("unused-code", "note", on_by_default=False, hosts=_CODE),
    )
}
