"""`xlint rules` and `xlint explain`."""

from argparse import Namespace

from translators.errors import InputError
from xlint.reports.as_json import print_json
from xlint.reports.rule_pages import explanation, rule_table
from xlint.rules import RULES, Rule
from xlint.spelling import unknown_name


def rules(arguments: Namespace) -> int:
    if arguments.format == "json":
        print_json([_described(rule) for rule in RULES.values()])
    else:
        print(*rule_table(), sep="\n")
    return 0


def explain(arguments: Namespace) -> int:
    if arguments.rule not in RULES:
        raise InputError(unknown_name("rule", arguments.rule, RULES))
    rule = RULES[arguments.rule]
    if arguments.format == "json":
        print_json({**_described(rule), "documentation": rule.documentation})
    else:
        print(explanation(rule))
    return 0


def _described(rule: Rule) -> dict[str, object]:
    return {
        "name": rule.name,
        "severity": rule.severity,
        "on_by_default": rule.on_by_default,
        "summary": rule.summary,
    }
