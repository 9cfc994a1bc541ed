import pytest

from tests.lint import under
from translators.markup import parse_document
from translators.source import Source

DOCTYPE = """<!DOCTYPE r [<!ENTITY in "x &#38;#60; y"> <!ENTITY out "(&in;)">
<!ENTITY tag "<t k='v'/>"> <!ATTLIST t given CDATA "by default" words NMTOKENS #IMPLIED>]>"""


def written(text, locator, part):
    start = locator.value.index(part)
    return under(locator(start, start + len(part)), text)


@pytest.mark.parametrize(
    ("tag", "part", "expected"),
    [
        ("<t k='one two'/>", "two", "two"),
        ("""<t j='k="no"' kk=">" k = "é😀 two"/>""", "two", "two"),
        ("<t\r\nk='one\r\n\ttwo\r\nthree'/>", "two three", "two\nthree"),
        ("<t k='a &lt; b &#x1F600;&#10;c'/>", "< b", "&lt; b"),
        ("<t k='a &lt; b &#x1F600;&#10;c'/>", "c", "c"),
        ("<t k='a or &out; or b'/>", "y", "&out;"),
        ("<t k='a or &out; or b'/>", "or (x", "or &out;"),
        ("<t k='a or &out; or b'/>", "b", "b"),
        ("<t xmlns:p='u' p:k='no' k='yes'/>", "yes", "yes"),
        ("&tag;", "v", "&tag;"),
    ],
)
def test_a_span_of_an_attribute_is_found_where_it_was_written(tag, part, expected):
    text = f"{DOCTYPE}<r>ünï {tag}</r>"
    (element,) = parse_document(Source("a", text)).root.children
    assert written(text, element.locator("k"), part) == expected


@pytest.mark.parametrize("name", ["given", "words"])
def test_a_value_that_the_dtd_made_is_placed_at_its_tag(name):
    text = f"{DOCTYPE}<r><t words=' a  b '/></r>"
    (element,) = parse_document(Source("a", text)).root.children
    assert under(element.value_place(name), text) == "<t words=' a  b '/>"


def test_an_empty_value_has_a_place():
    root = parse_document(Source("a", "<a b=''/>")).root
    assert root.value_place("b") == ("a", 1, 7, 1, 7)


def test_text_is_found_through_comments_and_cdata():
    text = "<r a='>'>a<!-- b -->c&amp;<![CDATA[&d]]>e<t/>f<u>g</u >h</r>"
    root = parse_document(Source("a", text)).root
    empty, full = root.children
    assert [written(text, root.text_locator(), part) for part in ("c", "&d", "e")] == [
        "c",
        "&d",
        "e",
    ]
    assert written(text, empty.tail_locator(), "f") == "f"
    assert written(text, full.tail_locator(), "h") == "h"
    assert [under(each.extent, text) for each in root.children] == ["<t/>", "<u>g</u >"]


def test_lines_are_right_far_down_a_file():
    root = parse_document(Source("a", "<r>" + "\n" * 70_000 + " <t\nk='v'/></r>")).root
    assert root.children[0].value_place("k") == ("a", 70_002, 4, 70_002, 5)
