"""The questions of xpath.tsv, whose answers are model-labelled and were checked in real engines."""

import csv
from pathlib import Path

import pytest
from lxml import etree

import xlint

NAMESPACES = {"h": "urn:example:h", "g": "urn:example:h", "m": "urn:example:m"}
with Path(__file__).with_name("xpath.tsv").open(encoding="utf-8", newline="") as table:
    ROWS = list(csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE))


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["why"])
def test_verdict_and_witness(row):
    outer, inner, old = row["expression"], row["inner"], row["level"] != "xpath3"
    keywords = {"namespaces": NAMESPACES, "xpath": "1.0" if old else "3.1"}
    if inner:
        answer = xlint.contains(outer, inner, **keywords)
        test = f"count(({outer}) | ({inner})) > count({outer})"
    else:
        answer, test = xlint.satisfiable(outer, **keywords), outer
    assert answer.verdict == row["verdict"]
    assert (answer.witness is not None) == (answer.verdict in ("sat", "no"))
    assert (answer.reason is None) == (answer.witness is not None)
    if answer.witness and old:
        for name, value in answer.witness.variables:
            test = test.replace(f"${name}", f"({value})")
        found = etree.fromstring(answer.witness.xml).xpath(
            f"count(({answer.witness.context})[boolean({test})])", namespaces=NAMESPACES
        )
        assert found == 1
