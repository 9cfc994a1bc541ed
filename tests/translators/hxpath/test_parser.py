from random import Random

import pytest

from tests import random_formulas
from translators.errors import InputError, ParseError
from translators.hxpath import paths, terms
from translators.hxpath.axioms import NAMED, read_axiom
from translators.hxpath.meaning import one_sided, term_of
from translators.hxpath.parser import parse_axiom, parse_formula
from translators.hxpath.printer import abridge, show
from translators.xpath import vocabulary as xml
from translators.xpath.notation import XML


def term(text):
    return term_of(parse_formula(text))


@pytest.mark.parametrize(
    ("text", "bracketed"),
    [
        ("~p & q", "(~p) & q"),
        ("p | q & r", "p | (q & r)"),
        ("p | q -> r", "(p | q) -> r"),
        ("p -> q -> r", "p -> (q -> r)"),
        ("p -> q <-> r", "(p -> q) <-> r"),
        ("#i:p & q", "(#i:p) & q"),
        ("<a>p & [b]q | r", "((<a>p) & ([b]q)) | r"),
        ("<a/b | c>p", "<a><b>p | <c>p"),
        ("<a/?#i/?q>p", "<a>(#i & q & p)"),
        ("[@i/a]p", "#i:~<a>~p"),
        ("[a = b]", "~<a != b>"),
        ("[a !={c} b]", "~<a ={c} b>"),
        ("<a = b>", "<a ={default} b>"),
        ("<a|b=c>", "<(a | b) = c>"),
        ("p<->q", "(p -> q) & (q -> p)"),
        (" p\n&\ttrue ", "p"),
    ],
)
def test_precedence_and_abbreviations(text, bracketed):
    assert term(text) is term(bracketed)


def test_keywords_are_names_where_they_can_only_be_names():
    formula = parse_formula("forall & <true>exists & trueish")
    assert (formula.propositions, formula.relations) == (["forall", "exists", "trueish"], ["true"])


def test_names_survive_simplification():
    formula = parse_formula("true | <b ={c} @i> & #2:p")
    assert term_of(formula) is terms.TRUE
    assert (formula.relations, formula.criteria, formula.nominals) == (["b"], ["c"], ["i", "2"])


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("", 1, "expected a formula, found the end"),
        ("p & ", 4, "expected a formula, found the end"),
        ("p q", 3, "expected a connective or the end, found `q`"),
        ("(p", 3, "expected a connective or `)`, found the end"),
        ("<a = >", 6, "expected a path, found `>`"),
        ("[a>p", 3, "expected `/`, `|`, `=`, `!=` or `]`, found `>`"),
        ("p & # i", 5, "expected a formula, found `#`"),
        ("p\0", 2, "expected a connective or the end, found character U+0000"),
        ("forall #i p", 11, "expected a nominal such as `#i`, `exists` or `.`, found `p`"),
        ("forall #i . #i", 1, "expected a formula; only an axiom can have quantifiers"),
    ],
)
def test_refusals(text, column, message):
    with pytest.raises(ParseError) as refusal:
        parse_formula(text)
    assert (refusal.value.offset + 1, refusal.value.message) == (column, message)


def test_quantifiers():
    axiom = parse_axiom("forall #i #j exists #k . #i:<a>#k & #l")
    assert (axiom.universal, axiom.existential) == (("i", "j"), ("k",))
    assert axiom.nominals == ["i", "j", "k", "l"]


def test_named_axioms_take_their_names():
    assert all(read_axiom(usage).nominals for usage in NAMED)
    axiom = read_axiom("distinct: next, price")
    assert (axiom.relations, axiom.criteria) == (["next"], ["price"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "reflexive:a",
            "unknown axiom 'reflexive'; the known ones are irreflexive:a, .*directed:a",
        ),
        ("transitive", "takes one name after a colon, as in transitive:a"),
        ("inverse:a", "takes two names"),
        ("transitive:a>", "takes one name"),
        ("#i:(p -> <a>p)", "must be pure.*`p` is a proposition"),
        ("forall #i exists #i . #i", "quantifies over #i twice"),
        ("#i:(", "column 5: in an axiom, expected a formula"),
    ],
)
def test_bad_axioms(text, message):
    with pytest.raises(InputError, match=message):
        read_axiom(text)


def test_one_sided_propositions():
    formula = parse_formula("p & [a](q -> r) & ~<?s = a> & (t <-> true) & (u | <a>~u) & [?v]w")
    expected = {"p": True, "q": False, "r": True, "s": False, "v": False, "w": True}
    assert one_sided(formula) == expected


def test_a_verbatim_term_keeps_contradictions():
    assert show(term_of(parse_formula("<a>(p & ~p)"), verbatim=True)) == "<a>(p & ~p)"


def test_printed_terms_read_back():
    random = Random(1)
    originals = [term(random_formulas.formula(random, depth=2)) for _ in range(300)]
    for original in originals:
        assert term(abridge(original, 100_000)) is original


def test_deep_and_long_terms_read_back():
    for text in ("<a>" * 5000 + "p", " & ".join(f"p{number}" for number in range(5000))):
        assert show(term(text)) == text


def test_shared_terms_are_printed_once():
    shared = terms.prop("p")
    for _ in range(200):
        shared = terms.both(terms.some("a", shared), terms.every("b", shared))
    text = show(shared)
    assert len(text) < 20_000
    assert "\n  where φ1 = " in text
    assert abridge(shared, 10) == "<a>(<a>(<…"


def test_the_xml_vocabulary():
    call = xml.Apply("contains", (xml.Slot(xml.STRING), xml.Slot(xml.STRING, 1)))
    total = xml.Apply("+", (xml.Apply("number", (xml.Slot(xml.STRING),)), 1.0))
    body = terms.both(
        xml.ELEMENT,
        xml.has(xml.LOCAL, 'a"').negation,
        terms.prop(call, about=(terms.nominal("x"),)),
        terms.prop(xml.Apply("<", (2.5, total))),
        terms.same(xml.STRING, "x"),
    )
    assert show(terms.bind("x", paths.diamond(paths.step(xml.CHILD), body)), XML) == (
        '↓x.<child>(element & ~{local = "a\\""} & {contains(string, #x.string)}'
        " & {2.5 < (number(string) + 1)} & <?true ={string} @x>)"
    )
