"""Slips that people make, each beside the deliberate code that looks like it."""

import pytest

from tests.lint import choose, found, if_, let, value

PARAMETER = '<xsl:param name="p"/>'


@pytest.mark.parametrize(
    ("code", "finding"),
    [
        (value("@xmlns"), "never-selects: @xmlns"),
        (value("a[1]/preceding-sibling::a"), "never-selects: a[1]/preceding-sibling::a"),
        (if_("@n = 1 or 2"), "always-true: @n = 1 or 2"),
        (if_("@a = ('x' or 'y')"), "always-true: 'x' or 'y'"),
        (if_("count(a) >= 0 and count(b) &lt; 2"), "always-true: count(a) >= 0"),
        (choose("@n mod 3 = 0", "@n mod 15 = 0"), "unreachable-branch: @n mod 15 = 0"),
        (choose("@n mod 2 = 1", "@n mod 4 = 3"), "unreachable-branch: @n mod 4 = 3"),
        (choose("count(a) > 10", "count(a) > 100"), "unreachable-branch: count(a) > 100"),
        (choose("count(//a) > 2", "count(//a) = 9"), "unreachable-branch: count(//a) = 9"),
        (choose("count(a) &lt; 99", "count(a) &lt; 3"), "unreachable-branch: count(a) < 3"),
        (let("n", "count(@a/b)") + if_("$n > 0"), "never-selects: @a/b"),
    ],
)
def test_a_slip_gives_one_finding(code, finding):
    assert found(code) == [finding]


@pytest.mark.parametrize(
    "code",
    [
        if_("@n = 1 or 1") + if_("@n = 1 or 0") + if_("@a or 2"),
        value("a[position() >= 1 and position() &lt;= 3]"),
        if_("0 &lt;= count(a) and count(a) &lt;= 1"),
        value("a[1]/following-sibling::a"),
        choose("@n mod 15 = 0", "@n mod 3 = 0", "@n mod 5 = 0"),
        choose("@n mod 2 = 1", "@n mod 4 = -3"),
        choose("count(a) > 100", "count(a) > 70", "count(a) > 10"),
    ],
)
def test_its_look_alike_gives_none(code):
    assert found(code) == []


def test_the_first_child_of_its_name_has_none_before_it():
    code = if_("preceding-sibling::item")
    assert found(code, match="item[1]") == ["always-false: preceding-sibling::item"]


@pytest.mark.parametrize("select", ["@*", "node()", "@* | node()", "@*, node()"])
def test_a_copy_may_ask_for_whatever_is_there(select):
    assert found(f"<xsl:copy>{value(select)}</xsl:copy>", "2.0", "text()") == []


def test_a_copy_may_not_ask_for_a_name_that_cannot_be_there():
    assert found(f"<xsl:copy>{value('@a')}</xsl:copy>", match="/") == ["never-selects: @a"]


@pytest.mark.parametrize(
    ("general", "special"),
    [
        ("$p > 1", "$p > 5"),
        ("$p gt 1", "$p eq 5"),
        ("$p = ('a', 'b')", "$p = 'b'"),
        ("sum(a) >= 10", "sum(a) >= 100"),
        ("xs:decimal(@a) gt 1", "xs:decimal(@a) gt 5"),
        ("$p instance of xs:decimal", "$p instance of xs:integer"),
    ],
)
def test_values_of_unknown_type_are_compared_with_constants(general, special):
    assert found(PARAMETER + choose(general, special), "2.0") == [f"unreachable-branch: {special}"]
    assert found(PARAMETER + choose(special, general), "2.0") == []


@pytest.mark.parametrize(
    ("select", "is_single"),
    [("@a * @b", True), ("max(a)", True), ("@a to @b", False), ("$p", False), ("f:f()", False)],
)
def test_only_a_single_value_cannot_be_both_high_and_low(select, is_single):
    code = PARAMETER + let("v", select) + if_("$v > 9 and $v &lt; 3")
    assert found(code, "2.0") == ["always-false: $v > 9 and $v < 3"] * is_single


def test_a_value_comparison_is_of_one_item():
    test = "$p eq 'a' and $p eq 'b'"
    assert found(PARAMETER + if_(test), "2.0") == [f"always-false: {test}"]
    assert found(PARAMETER + if_("not($p eq 'a') and not($p ne 'a')"), "2.0") == []
