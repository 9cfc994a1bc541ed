"""A mistake that a file repeats is shown once."""

import pytest

from tests.lint import examined, if_, value, wrapped
from xlint.runner.folding import folded

TREE = '<xsl:variable name="{}"><xsl:value-of select="a"/></xsl:variable>'
BLANK = "[not(normalize-space(.) = ' ')]"


def shown(code):
    return [(each.expression, each.message) for each in folded(examined(wrapped(code)).findings)]


@pytest.mark.parametrize(
    ("code", "first"),
    [
        (TREE.format("t") + if_("$t") + if_("a and $t"), "$t"),
        (value(f"a{BLANK}") + value(f"b/c{BLANK}"), BLANK[1:-1]),
        (value("node() | comment()") + value("@a | node() | comment()"), "comment()"),
    ],
)
def test_one_cause_gives_one_finding(code, first):
    ((expression, message),) = shown(code)
    assert expression == first
    assert message.endswith("(and 1 more like it)")


@pytest.mark.parametrize(
    "code",
    [
        TREE.format("t") + TREE.format("u") + if_("$t") + if_("$u"),
        if_("a", TREE.format("t") + if_("$t")) + if_("b", TREE.format("t") + if_("$t")),
        value(f"a{BLANK}") + value("b[@c or not(@c)]"),
        value("a | b | a") + value("a | b | b"),
        if_("@a = 1 and @a = 2") * 2,
    ],
)
def test_other_causes_and_whole_expressions_stay_apart(code):
    assert len(shown(code)) == 2
