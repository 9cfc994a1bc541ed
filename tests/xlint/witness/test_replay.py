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
    ],
)
def test_what_rests_on_a_departure_of_libxml2_passes_neither_way(test):
    assert not passes(test, "1.0")
    assert not passes(f"not({test})", "1.0")


@pytest.mark.parametrize(
    "test", ["@a = '1e2'", "not(@a/following::x)", "@m < @n", "concat(@m + 1, '') = '10'"]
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
    ],
)
def test_an_error_or_what_lies_outside_the_witness_passes_neither_way(test):
    assert not passes(test, "3.1")
    assert not passes(f"not({test})", "3.1")
