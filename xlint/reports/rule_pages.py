"""The rules, described from their own docstrings.

`python -m xlint.reports.rule_pages > docs/rules.md` writes the page of the manual.
"""

import re
from collections.abc import Iterator
from textwrap import indent

from xlint.rules import RULES, Rule

_INTRODUCTION = """\
# Rules

<!-- Generated from xlint/rules/ by `python -m xlint.reports.rule_pages > docs/rules.md`. -->

`xlint rules` lists the rules, and `xlint explain RULE` shows one.
[Configuration](configuration.md) says how to select and suppress them.

One fault gives one finding, and code inside a dead branch is not reported again.
The outermost expression whose value is fixed names the rule.

| rule | severity | reports |
|---|---|---|"""


def rule_table() -> Iterator[str]:
    longest = max(map(len, RULES))
    for rule in RULES.values():
        default = "" if rule.on_by_default else " (off by default)"
        yield f"{rule.name:<{longest}}  {rule.severity:<7}  {rule.summary}{default}"


def explanation(rule: Rule) -> str:
    """For a terminal, where an indent sets code off better than a fence."""
    fenced = re.compile(r"^```.*?\n(.*?)\n```$", re.MULTILINE | re.DOTALL)
    body = fenced.sub(lambda block: indent(block[1], "    "), rule.documentation)
    return f"{rule.name} ({_standing(rule)})\n\n{body}"


def manual_page() -> str:
    rules = RULES.values()
    rows = [f"| [`{r.name}`](#{r.name}) | {_standing(r)} | {r.summary} |" for r in rules]
    sections = [f"\n## {rule.name}\n\n{rule.documentation}" for rule in rules]
    return "\n".join([_INTRODUCTION, *rows, *sections])


def _standing(rule: Rule) -> str:
    return rule.severity if rule.on_by_default else f"{rule.severity}, off by default"


if __name__ == "__main__":
    print(manual_page())
