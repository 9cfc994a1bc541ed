import random
import re
from pathlib import Path

import pytest

from translators.errors import ParseError
from translators.xpath import syntax as x
from translators.xpath.parser import parse
from translators.xquery.parser import parse_query
from translators.xquery.syntax import Foreign

LINES = Path(__file__).with_name("valid.txt").read_text("utf-8").splitlines()
VALID = [line for line in LINES if line and not line.startswith("# ")]
ML = 'xquery version "1.0-ml"; '


def body(text):
    return parse_query(text).modules[0].body


@pytest.mark.parametrize("text", VALID)
def test_valid_queries_give_trees_whose_spans_nest(text):
    modules = parse_query(text).modules
    assert modules
    for tree in (tree for module in modules for tree in module.trees()):
        for expr in tree.walk():
            start, end = expr.span
            assert all(start <= part.span[0] <= part.span[1] <= end for part in expr.children())


@pytest.mark.parametrize(
    "text", ["/a//b[@c = 'd'][1]", "some $a in b, $c in d satisfies $a", "a ! f(.) => g()", "/div"]
)
def test_xpath_gives_the_same_tree_in_a_query(text):
    assert body(text) == parse(text, "3.1")


def test_references_are_decoded_once():
    assert body('"&lt;&#65;&#x42;&amp;lt;""&quot;&quot;"') == x.Literal('<AB&lt;"""')


def test_two_constructors_are_never_the_same_expression():
    first, second = body("<a/>, <a/>").items
    assert first != second


def test_only_comments_in_code_are_comments():
    text, comments = "(: a :) <b c='(: d :)'>(: e :){ '(: f :)' (: g :) }</b>", []
    parse_query(text, comments)
    assert [text[start:end] for start, end in comments] == ["(: a :)", "(: g :)"]


def test_marklogic_compares_sequences_with_eq():
    assert body(ML + "a eq 'b'") == body("a = 'b'")


@pytest.mark.parametrize("text", ["string(a)", "fn:contains($a, 'b')", "@a < 'B'"])
def test_what_marklogic_reads_otherwise_is_not_interpreted(text):
    assert isinstance(body(ML + text), Foreign)
    assert not isinstance(body(text), Foreign)


@pytest.mark.parametrize("text", ["not(a)", "fn:contains(@a, 'b')", "@a < 1"])
def test_the_rest_of_marklogic_is_standard(text):
    assert body(ML + text) == body(text)


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        ("^", "expected the query's expression, found the end"),
        ("<a>^<!-- b -- c --></a>", "with no `--` before that"),
        ("for $a in b ^retrun $a", "expected an operator, `return` or `,`, found `retrun`"),
        ("let $a ^= 1 return $a", "expected `:=` or `as`, found `=`"),
        ("declare variable $a := 1 ^declare variable $b := 2; 3", "expected an operator or `;`"),
        ("declare function local:f() { 1 } ^local:f()", "expected `;`, found `local:f`"),
        ("declare ^varaible $a := 1; $a", "`variable`"),
        ("declare variable $a := 1; ^declare namespace b = 'c'; 1", "before all variables"),
        ("module namespace a = 'b'; ^1", "a library module has no body"),
        ("<a><b>^</a>", "expected `</b>` to close the element of line 1, found `</a>`"),
        ("<a>\n<b>text^\n", "expected `</b>` to close the element of line 2, found the end"),
        ("<a>^}</a>", "as text it is written `}}`"),
        ("<a b=^1/>", "expected `\"` or `'`, found `1`"),
        ("<a>b ^& c</a>", "`&` is written `&amp;`"),
        ("'^&nbsp;'", "expected a reference"),
        ("'^&#x110000;'", "expected a reference"),
        ("xquery version '3.1'; if (a) then b^", "expected `else`"),
        ("xquery version '3.1'; 1^; 2", "found `;`"),
        ("switch (a) case 1 return 2^", "`default`"),
    ],
)
def test_errors_say_where_and_what_was_expected(marked, message):
    with pytest.raises(ParseError) as caught:
        parse_query(marked.replace("^", ""))
    assert caught.value.offset == marked.index("^")
    assert message in caught.value.message


def test_damaged_queries_are_read_or_refused_at_a_place():
    chance = random.Random(1)
    queries = [re.findall(r"[\w-]+|.", text) for text in VALID]
    refused = 0
    for _ in range(1500):
        tokens = list(chance.choice(queries))
        place = chance.randrange(len(tokens))
        tokens[place : place + chance.randint(0, 2)] = chance.sample(chance.choice(queries), 1)
        text = "".join(tokens)
        try:
            parse_query(text)
        except ParseError as error:
            assert 0 <= error.offset <= len(text)
            refused += 1
    assert 500 < refused < 1400
