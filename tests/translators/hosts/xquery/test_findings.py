"""Queries in, findings out. What is to be reported stands between `«` and `»`."""

import re

import pytest

import xlint

ML = 'xquery version "1.0-ml"; '
DTD = "<!ELEMENT shop (item*)><!ELEMENT item EMPTY><!ATTLIST item kind (a|b) #IMPLIED>"


@pytest.fixture
def expect(tmp_path):
    def expect(marked, *rules, name="query.xq", schema=None):
        path = tmp_path / name
        path.write_text(re.sub("[«»]", "", marked), "utf-8")
        if schema:
            (tmp_path / "schema.dtd").write_text(schema)
        # The queries are excerpts, which leave out their declarations and their files.
        ignored = ["undeclared-name", "missing-file"]
        given = schema and tmp_path / "schema.dtd"
        report = xlint.check([path], schema=given, ignore=ignored).as_dict()
        lines = path.read_text("utf-8").split("\n")
        found = [
            (f["rule"], lines[f["line"] - 1][f["column"] - 1 : f["end_column"] - 1])
            for f in report["findings"]
        ]
        assert report["errors"] == []
        assert found == list(zip(rules, re.findall("«(.*?)»", marked), strict=True))

    return expect


@pytest.mark.parametrize(
    "marked",
    [
        "for $p in a[@m = 'x'] return «$p[@m = 'y']»",
        "for $p in a where not($p/b) return <c d='{«$p/b»}'/>",
        "let $t := a/text() return element e { «$t/b» }",
        "for $p in «a[b][not(b)]» return $p/text()/c",
        "let $p := «@a/b» return ($p/c, count($p))",
        "declare variable $t := //@a; declare function local:f() { «$t/b» }; 1",
        "declare function local:f($t as text()) { «$t/b» }; 1",
        "function($t as attribute()*) { «$t/b» }",
        "declare context item := //@a; «b»",
        "for $t as comment() in $all return «$t/b»",
        "typeswitch ($n) case $t as text() return «$t/b» default return $n/b",
        "switch (@m) case 'x' return «.[not(@m)]» default return .[not(@m)]",
        "a[not(b)]/<c>{ «b» }</c>",
        "a[not(b)][exists(for $i in $all return «b»)]",
        "a[not(b)] ! ``[`{ «b» }`]``",
        "f(if (not(b)) then <c>{ «b» }</c> else <c>{ b }</c>)",
        "some $t in text() satisfies <c>{ «$t/b» }</c>",
        "try { «@a/b» } catch * { 1 }",
        "for $t in //text() group by $k := string($t) return «$t/b»",
        "for $t in //text() order by «$t/b» count $n return $n",
        "declare default element namespace 'u'; «a/self::Q{}a»",
        "let $a := a return <c xmlns='u'>{ «$a/self::a» }</c>",
        "<c d='{ «p:a/self::Q{v}a» }' xmlns:p='u'/>",
        "delete node «@a/b»",
        "update delete «@a/b»",
        ML + "for $p in a[@m = 'x'] return «$p[@m eq 'y']»",
        "a otherwise `{ «@a/b» }`",
    ],
)
def test_never_selects(expect, marked):
    expect(marked, "never-selects")


@pytest.mark.parametrize(
    "marked",
    [
        "if (a) then 1 else if («a[b]») then 2 else 3",
        "switch (@m) case 'x' return 1 case «'x'» return 2 default return 3",
        "switch (f()) case 'x' case 'y' return 1 case 'z' case «'y'» return 2 default return 3",
        "switch (@m) case 1 return 1 case «1» return 2 default return 3",
        "typeswitch ($n) case element() return 1 case «element(a)» return 2 default return 3",
        "declare function local:f($n as node()) {\n"
        "  typeswitch ($n) case text() | element() return 1\n"
        "  case $a as «element(a)» return $a/b default return 3 }; 1",
        ML + "typeswitch (.) case element() return 1 case «element(a)» return 2 default return 3",
        "if (a) then update delete b else if («a») then update delete c else ()",
    ],
)
def test_unreachable_branch(expect, marked):
    expect(marked, "unreachable-branch")


def test_other_rules(expect):
    expect("for $p in a where «$p/@m = 'x' and $p/@m = 'y'» return $p/@m/b", "always-false")
    expect("for $p in a[b] return if («$p/b») then 1 else 2", "always-true")
    expect("<a>{ b | «b» }</a>", "redundant-union")
    expect("for $a in b\n«retrun» $a", "syntax-error")


@pytest.mark.parametrize(
    "query",
    [
        "let $p := a return $p/@m = 'x' and $p/@m = 'y'",
        "for $p in a group by $k := $p/@k where $p/@m = 'x' and $p/@m = 'y' return 1",
        "for $p in a where not($p/b) group by $k := 1 let $p := c return $p/b",
        "for $i in (1, 2), $p in @a group by $k := 1 where count($p) > 1 return 1",
        "for $p in @a for tumbling window $w in b start when c group by $k := 1 return $p[2]",
        "for $p allowing empty in a where not($p) return 1",
        "for $p in text() count $p return $p[. = 1]",
        "for tumbling window $w in a start when true() where $w/@m = 'x' and $w/@m = 'y' return 1",
        "for tumbling window $w in a start end $e when $e/b return $e[not(b)]",
        "declare variable $t external := text(); $t/b",
        "declare context item external := text(); b",
        "for $t in text() return function($t) { $t/b }",
        "declare default collation 'urn:caseless'; a[@m = 'x'][@m = 'X']",
        "import schema 'urn:s'; a[@m = '1'][@m = '01']",
        "declare default function namespace 'urn:f'; a[b and not(b)]",
        "declare function not($a) { $a }; a[b and not(b)]",
        "let $a := a return <c xmlns='u'>{ $a/self::Q{}a }</c>/self::Q{u}c",
        "p:a/self::q:a",
        "<a/> | <a/>",
        "let $debug := false() return if ($debug) then a else b",
        "switch (@m) case 1 return 1 default return @m[. = 1]",
        "switch (true()) case a = 1 return 1 case a = 2 return 2 default return 3",
        "try {} catch * { if ($err:value) then try {} catch * { .[not($err:value)] } else 3 }",
        "copy $c := a[not(b)] modify insert node <b/> into $c return $c/b",
        "a[not(b)] update { delete node b }",
        "for $a in a where not($a/b) return (update insert <b/> into $a, $a/b)",
        "declare function local:add($a) { update insert <b/> into $a };"
        "if (not(a/b)) then (local:add(a), a/b) else ()",
        "if (not(doc('d')/a)) then (xmldb:store('/', 'd', <a/>), doc('d')/a) else ()",
        ML + "let $t := text() return (xdmp:set($t, .), $t/b)",
        ML + "a[b eq 'x' and b eq 'y'], a[string(b) = 'x'][string(b) = 'y']",
        ML + "a[@m > 'a'][@m < 'B'], text('a')/self::a",
        ML + "*[name() = '$ref'], *[self::element()], a/self::text(), doc('d')[a][b]",
        ML + "if (element()) then 1 else if (a) then 2 else 3",
        ML + "typeswitch (.) case element() | document-node() return 1 default return a",
        "if (a) then if (b) { c } else .[not(a)]",
        "a -> .[@m = 'x' and @m = 'y'], fn { count(.) = 2 and @m = 'x' and @m = 'y' }",
        "'@a/b', <a b='@a/b'>@a/b <![CDATA[{ @a/b }]]></a> (: @a/b :)",
        "import module namespace m = 'urn:m' at 'missing.xqm'; m:f(a)/b",
    ],
)
def test_silence(expect, query):
    expect(query)


@pytest.mark.parametrize(
    "marked",
    [
        "for $i in /shop/item return «$i/kind»",
        "for $i in //item where «$i/@kind = 'c'» return $i",
        "for $i in //item group by $k := $i/@kind return «$i/kind»",
        "for $i at $n in //item group by $k := $n mod 2 return «$i/kind»",
        "for $i allowing empty in //item return «$i/kind»",
        "let $s := /shop return <a xmlns='u'>{ «$s/item» }</a>",
    ],
)
def test_not_in_schema(expect, marked):
    expect(marked, "not-in-schema", schema=DTD)


def test_the_schema_says_nothing_of_other_nodes(expect):
    expect(
        "let $a := <a><b/></a> return ($a/b, $a/b[«c»], doc('other.xml')/d)",
        "never-selects",
        schema=DTD,
    )


def test_a_suppression_covers_the_next_line_with_code(expect):
    query = "(: xlint: ignore[never-selects] why :)\n\n(: more :)\n@a/b,\n«@a/c»"
    expect(query, "never-selects")
    expect("1,\n(: xlint: ignore-file :)\n2,\n@a/b")
    expect("«(: xlint: ignore[never-selects] :)»\na", "unused-suppression")
    expect("'(: xlint: ignore :)',\n«@a/b»", "never-selects")


def test_a_query_that_does_not_parse_gets_one_finding(expect):
    expect("(: xlint: ignore[never-selects] :)\n@a/b,\n1 «2» 3", "syntax-error")


def test_xpath_files(expect):
    expect("\n  «a[b and not(b)]»\n", "never-selects", name="a.xpath")
    expect("«@a = 'x' and @a = 'y'»", "always-false", name="a.XPATH")
    expect("(: xlint: ignore :)\n@a/b", name="a.xpath")
    expect("p:a = b = c", name="a.xpath")
    expect("«<»a/>", "syntax-error", name="a.xpath")


def test_a_type_case_may_take_all_that_is_left(expect):
    query = "for $e in * return typeswitch ($e) case {} return 1 case {} return 2 default return 3"
    expect(query.format("element(a)", "element()"))
    expect(query.format("element()", "«element(a)»"), "unreachable-branch")


def test_nothing_is_known_across_an_update_inside_an_expression(expect):
    expect("//a[b]/(update delete b, .[not(b)])")
    expect("//a[b and (update delete b, true()) and not(b)]")


def test_a_variable_with_faulty_parts_is_not_reported_again(expect):
    expect("let $x := («@a/b», «@c/d») return $x/e", "never-selects", "never-selects")


def test_a_constructed_element_is_always_there(expect):
    expect("let $a := <a>{b}</a> return if («$a») then 1 else 2", "always-true")
    expect("let $a := text {b} return if ($a) then 1 else 2")


def test_a_position_is_one_number(expect):
    expect("for $a at $i in a where «$i = 1 and $i = 2» return $a", "always-false")


def test_only_exist_db_takes_a_map_type_without_its_star(expect):
    expect("util:log('info', . instance of map())")
    expect("for $a in //a return (update delete $a, . instance of map())")
    expect(". instance of «map»()", "syntax-error")
