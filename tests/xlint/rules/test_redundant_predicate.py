"""What only repeats the rest is harmless, and is no default finding."""

import pytest

from tests.lint import EXPRESSION_RULES, choose, each, found, if_, value

RULES = (*EXPRESSION_RULES, "redundant-predicate")
LAST_WHEN = '<xsl:choose><xsl:when test="a"/></xsl:choose>'


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (if_("a/b", if_("a")), "redundant-predicate: a"),
        (each("b[a]", if_("a")), "redundant-predicate: a"),
        (if_("a/b", LAST_WHEN), "redundant-predicate: a"),
        (if_("a/b", value("if (a) then 1 else ()")), "redundant-predicate: a"),
        (value("* | a"), "redundant-predicate: a"),
        (value("@* | node() | comment()"), "redundant-predicate: comment()"),
        (value("@* | node() | text()[. = 'x']"), "redundant-union: text()[. = 'x']"),
        (value("@* | @a"), "redundant-predicate: @a"),
        (if_("a/b", choose("a", otherwise="x")), "always-true: a"),
        (if_("a/b", value("if (a) then 1 else 2")), "always-true: a"),
        (if_("a", if_("a or 'b'")), "always-true: a or 'b'"),
        (each("text()", if_("not(@a)")), "always-true: not(@a)"),
        (value("a | a[b]"), "redundant-union: a[b]"),
        (value("node() | text()"), "redundant-union: text()"),
    ],
)
def test_a_repeat_is_told_from_a_mistake(body, expected):
    assert found(body, "2.0", rules=RULES) == [expected]


TREE = '<xsl:variable name="t"><xsl:value-of select="a"/></xsl:variable>'


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (TREE + if_("$t and $t != ''"), []),
        (TREE + if_("$t and not($t = '')"), []),
        (TREE + if_("not($t) or string-length($t) = 0"), []),
        (TREE + if_("$t and $t != 'none'"), ["always-true: $t"]),
        (TREE + if_("$t and @a != ''"), ["always-true: $t"]),
        (TREE + if_("not($t) or $t = 'none'"), ["always-false: not($t)"]),
        (TREE + if_("$t or $t != ''"), ["always-true: $t or $t != ''"]),
        (choose("@a", otherwise=value("(@a | @b)[1]")), []),
        (if_("not(a | b)", value("a | c")), []),
        (if_("not(a | b)", value("a | b")), ["never-selects: a | b"]),
        (choose("@a", otherwise=value("@a")), ["never-selects: @a"]),
        (choose("*[not(self::a)]", otherwise=value("a | b")), ["never-selects: b"]),
    ],
)
def test_a_spare_operand_is_told_from_one_that_loses_a_case(body, expected):
    assert found(body) == expected


def test_a_where_clause_cuts_nothing_off(project):
    project.write("a.xq", "for $a in //a[b] where $a/b\nreturn if ($a/b) then 1 else 2")
    assert project.found("a.xq") == ["a.xq:2 always-true"]
