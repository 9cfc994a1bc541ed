"""The two engines, on the places where they go wrong if they are asked plainly."""

import pytest

from translators.xpath.context import Focus, Guard, Scope
from xlint.questions.reading import read
from xlint.witness.document import ATTRIBUTE, COMMENT, DOCUMENT, ELEMENT, TEXT, Draft, XmlNode
from xlint.witness.replay import Replay


def passes(test, version):
    """At <r a="1e2" m="9" n="10"><!--c-->u<b><c>v</c></b>w</r><!--z-->."""
    document = XmlNode(DOCUMENT)
    root = document.add(XmlNode(ELEMENT, "r"))
    for name, value in (("a", "1e2"), ("m", "9"), ("n", "10")):
        root.add(XmlNode(ATTRIBUTE, name, value=value))
    root.add(XmlNode(COMMENT, value="c"))
    root.add(XmlNode(TEXT, value="u"))
    root.add(XmlNode(ELEMENT, "b")).add(XmlNode(ELEMENT, "c")).add(XmlNode(TEXT, value="v"))
    root.add(XmlNode(TEXT, value="w"))
    document.add(XmlNode(COMMENT, value="z"))
    (snippet,) = read([test], None, version)
    replay = Replay(Guard(Focus(Scope(), parsed=True), test=snippet))
    return replay.faults(Draft(document, {"c1": (root,)})) == 0


@pytest.mark.parametrize(
    "test",
    [
        "@a/following::b",
        "/comment()/preceding::r",
        "@a = 100",
        "@a > 1",
        "@a + 0",
        "sum(@a)",
        "number(concat(@m, 'e'))",
        "contains(@n * 1000000000, 'e')",
        "format-number(2.5, '0') = '3'",
    ],
)
def test_what_rests_on_a_departure_of_libxml2_passes_neither_way(test):
    assert not passes(test, "1.0")
    assert not passes(f"not({test})", "1.0")


@pytest.mark.parametrize(
    "test",
    [
        "@a = '1e2'",
        "not(@a/following::x)",
        "@m < @n",
        "concat(@m + 1, '') = '10'",
        "format-number(@m, '00.0') = '09.0'",
    ],
)
def test_what_only_comes_near_a_departure_passes(test):
    assert passes(test, "1.0")


@pytest.mark.parametrize(
    "test",
    [
        "empty(@a/self::a)",
        "empty(@a/@a)",
        "exists(@a/following::b)",
        "empty(@a/preceding::node())",
        "empty(@a/preceding-sibling::node())",
        "exists(text()/following::c)",
        "empty(self::attribute())",
        "not(. instance of attribute())",
        "exists((a | b)/c)",
        "b/c/ancestor::*[1] is b",
        "(b/c/ancestor::*)[1] is .",
        ". = 'uvw'",
        "string(/) = 'uvw'",
        "@n < @m",
        "contains-token(@m, '9')",
        "deep-equal(b, b)",
        "substring('abc', 2.5) = 'c'",
        "for-each(b, function($node) { name($node) }) = 'b'",
        "-4 idiv 2 = -2 and 7 mod -2 = 1 and -7e0 mod 2 = -1",
        "-xs:float(1.5) instance of xs:float",
        "map:keys(map {'a': 1, 'b': 2}) = 'b' and in-scope-prefixes(.) = 'xml'",
        "1e0 ne 1.00000001e0",
        "0.1 * 3 = 0.3 and 1 div 3 < 0.34",
        "string(-0.0) = '0' and string(ceiling(-0.5e0)) = '-0'",
        "string(number('1_0')) = 'NaN' and not('1_0' castable as xs:integer)",
        "xs:untypedAtomic(100e0) = '100'",
        "translate('a', 'aa', 'xy') = 'x'",
        "not(matches('_', '\\w')) and not(matches('\xa0', '\\s'))",
        "count(tokenize('a,b', '(,)')) = 2",
        "replace('ab', '(a)|(b)', '[$2\\$]') = '[$][b$]'",
        f"not(matches('{'a' * 60}!', '^(a+)+$'))",
        "not(deep-equal((@m, 8), (@m, 9)))",
        "count(distinct-values((1, true(), '1', 1e0))) = 3",
        "namespace-uri(text()[1]) instance of xs:anyURI",
        "not((1, 2) instance of map(*)*)",
        "exists(node()[1]) and name() = 'r'",
        "string-join((for $n in (1, 2) return function() { $n }) ! .()) = '12'",
        "count(fold-left((1, 2), (3, 4), function($all, $n) { ($all, $n) })) = 4",
        "array:size(array:append([1], (2, 3))) = 2",
        "format-number(@n * 123.25, '#,##0.00') = '1,232.50'",
        "xs:date('2000-01-31') + xs:yearMonthDuration('P1M') = xs:date('2000-02-29')",
    ],
)
def test_later_versions_follow_the_standard(test):
    assert passes(test, "3.1")
    assert not passes(f"not({test})", "3.1")


@pytest.mark.parametrize(
    "test",
    [
        "doc-available('a.xml')",
        "unparsed-text-available('a.txt')",
        "exists(environment-variable('HOME'))",
        "exists(current-date())",
        "contains('a', 'a', 'urn:collation')",
        "doc('a.xml') castable as xs:string",
        "exists(for-each(b, exists#1))",
        "count(1 to 99999999999) > 0",
        "floor(b) = 1",
        "contains-token(1, '1')",
        "exists(1 ! b)",
        "exists(function() { . }())",
        "exists(b/(c, 1))",
    ],
)
def test_an_error_or_what_lies_outside_the_witness_passes_neither_way(test):
    assert not passes(test, "3.1")
    assert not passes(f"not({test})", "3.1")


@pytest.mark.parametrize(
    "test",
    [
        "string(3e7) = '3.0E7'",
        "concat(@n * 1e6, '') = '1.0E7'",
        "format-number(0.75, '#.##') = '.75'",
        "deep-equal(([7], 8), ([7], 9))",
        "function-arity(concat#5) = 5",
        "function-name(name#0) = xs:QName('fn:name')",
        "xs:float(16777216) = 16777217",
        "string-length(string(1 div 3)) > 20",
        "normalize-space('\xa0') = ''",
        "substring('x', 1.1) = 'x'",
        "xs:date('2000-01-01') = xs:date('2000-01-01Z')",
        "map:keys(map {'a': 1, 'b': 2})[1] = 'a'",
        "starts-with(generate-id(), 'ID')",
    ],
)
def test_where_elementpath_is_not_trusted_nothing_passes(test):
    assert not passes(test, "3.1")
    assert not passes(f"not({test})", "3.1")


@pytest.mark.parametrize("version", ["1.0", "3.1"])
def test_undeclaring_the_default_namespace_gives_no_namespace_node(version):
    document = XmlNode(DOCUMENT)
    inner = document.add(XmlNode(ELEMENT, "r", "urn:r")).add(XmlNode(ELEMENT, "b"))
    (snippet,) = read(["count(namespace::*) = 1"], None, version)
    replay = Replay(Guard(Focus(Scope(), parsed=True), test=snippet))
    assert replay.faults(Draft(document, {"c1": (inner,)})) == 0


def doubled(first, twice):
    clauses = "".join(f", $v := {twice}" for _ in range(60))
    return f"let $v := {first}{clauses} return exists($v)"


@pytest.mark.parametrize(
    ("test", "version"),
    [
        ("some $a in 1 to 9999, $b in 1 to 9999 satisfies $a = -$b", "3.1"),
        (doubled("'ab'", "$v || $v"), "3.1"),
        (doubled("'ab'", "replace($v, '.', $v)"), "3.1"),
        (doubled("1", "($v, $v)"), "3.1"),
        (doubled("1", "[$v, $v]"), "3.1"),
        (doubled("3", "$v * $v"), "3.1"),
        ("let $f := function($f) { $f($f) } return $f($f)", "3.1"),
        (f"matches('{'a' * 60}!', '^(a*)*(a*)*(a*)*\\1\\2\\3$')", "3.1"),
        ("//*[" * 30 + "false()" + "]" * 30, "1.0"),
    ],
    ids=range(9),
)
def test_a_run_that_would_not_end_is_stopped(test, version):
    assert not passes(f"count({test}) = 1 or true()", version)
