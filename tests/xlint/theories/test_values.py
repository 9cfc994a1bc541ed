"""Each clash of the theory of values, beside the nearest question that must stay open."""

import pytest

import xlint
from translators.xpath.context import Focus, Scope
from translators.xpath.translation import Situation
from xlint.prover.reasoner import Reasoner
from xlint.questions.reading import read

NUMBERS = [
    ("@n > 5 and @n <= 5", "@n >= 5 and @n <= 5"),
    ("@n >= 5 and @n <= 5 and @n != 5", "@n and not(@n < 5 or @n > 5) and @n != 5"),
    ("@a < @b and @b < @c and @c < @a", "@a <= @b and @b <= @c and @c <= @a"),
    ("@a < @b and @b < 3 and @a > 3", "@a < @b and @b < 3 and @a > 2.9"),
    ("@a = @b and @a < @b", "@a != @b and @a <= @b and @b <= @a"),
    ("@a + 1 > 5 and @a < 3", "@a + 1 > 5 and @a < 4.5"),
    ("a[position() mod 2 = 2]", "a[position() mod 3 = 2]"),
    ("@a mod -2 <= -2", "@a mod -2 < -1.5"),
    ("round(@a) = 2.5", "round(@a) = 3 and @a < 3"),
    ("floor(@a) = 2 and ceiling(@a) = 2 and @a != 2", "floor(@a) = 2 and @a != 2"),
    ("boolean(number(@a)) and @a = 0", "not(number(@a)) and @a != 0"),
    ("@a > 0 and contains(@a, 'x')", "@a > 0 and contains(@a, '.')"),
    ("string-length(@a) = 1 and @a > 9", "string-length(@a) = 2 and @a > 9"),
]
STRINGS = [
    ("@a = 'x' and @b = 'x' and @a != @b", "a = 'x' and b = 'x' and a != b"),
    ("@a = @b and @a = 'x' and contains(@b, 'y')", "@a = @b and contains(@b, 'y')"),
    ("starts-with(@a, 'x') and starts-with(@a, 'y')", "starts-with(@a, 'x') and contains(@a, 'y')"),
    ("contains(@a, 'abc') and string-length(@a) < 3", "contains(@a, 'abc') and @a != 'abc'"),
    ("string-length(@a) = 0 and @b = '' and @a != @b", "string-length(@a) = 0 and @a != @b"),
    ("normalize-space(@a) = ' x'", "normalize-space(@a) = 'x y' and contains(@a, '  ')"),
    ("normalize-space(@a) = 'x' and contains(@a, 'y')", "normalize-space(@a) = '' and @a != ''"),
    ("translate(@a, 'A', 'a') = 'A'", "translate(@a, 'A', 'a') = 'a' and @a != 'a'"),
    ("contains(substring-before(@a, ':'), ':')", "contains(substring-after(@a, ':'), ':')"),
    ("substring(@a, 1, 2) = 'abc'", "substring(@a, 1, 2.5) = 'abc'"),
    ("@a = 'xy' and substring(@a, 1.4) = ''", "@a = 'xy' and substring(@a, 2.5) = ''"),
    ("starts-with(substring(@a, @b, 2), 'abc')", "starts-with(substring(@a, 2), 'abc')"),
    ("concat('x', @a) = 'yx'", "concat(@a, '-', @b) = 'x-y-z' and @a != 'x'"),
    ("contains(local-name(), ':')", "contains(name(), ':')"),
    ("comment() = 'a--b'", "comment() = 'a-b'"),
    ("@a lt 'a' and @a gt 'b'", "@a lt 'b' and @a gt 'a'"),
    ("@a = 'x' and matches(@a, '^y')", "@a = 'xy' and matches(@a, 'y$')"),
    ("$v/a and not($v = 'x') and string($v) = 'x'", "$v = 'y' and string($v) = 'x'"),
]
TEXT = [
    (". = 'x' and a = 'y'", ". = 'x' and comment() = 'y' and @a = 'z'"),
    (". = '1' and a = '1' and b = '1'", ". = '1' and a = '1' and *[@x] = '1'"),
    (". = text() and a = 'u'", ". = text() and a = ''"),
    (". > 5 and a = 'x'", ". > 5 and a = '.'"),
    ("self::*[. = 'u' and not(.//text())]", "self::*[. = 'uv' and not(text()) and a = 'u']"),
    (". != a and count(node()) = 1", ". != a and count(node()) = 2"),
    ("count(text()) = 2 and count(node()) = 2", "count(text()) = 2 and not(comment())"),
]


@pytest.mark.parametrize(("dead", "live"), NUMBERS + STRINGS + TEXT)
def test_a_clash_and_its_near_miss(dead, live):
    assert xlint.satisfiable(dead).verdict == "unsat"
    assert xlint.satisfiable(live).verdict == "sat"


@pytest.mark.parametrize(
    "expr",
    [
        "starts-with(@a, '2') and @a < 1",
        "@a = '-' and @a = 0",
        "string(@a * 1) = '1e+10'",
        "@a = 0 and 1 div @a < 0",
        "substring('x', 1.1) = ''",
        "@a = 'xy' and substring(@a, 2.4, 1) = ''",
    ],
)
def test_no_proof_rests_on_what_some_processor_allows(expr):
    situation = Situation.of(Focus(Scope(), parsed=True), lint=False)
    (snippet,) = read([expr], None, None)
    assert Reasoner().refute([situation.fact, situation.test(snippet)]) is None
