import pytest
from lxml import etree

from xlint.witness.document import (
    ATTRIBUTE,
    COMMENT,
    DOCUMENT,
    ELEMENT,
    INSTRUCTION,
    NAMESPACE,
    TEXT,
    Draft,
    XmlNode,
    atomic_expression,
)

AWKWARD = "<&'\"\t\r\n]]>"


@pytest.fixture
def document():
    top = XmlNode(DOCUMENT)
    top.add(XmlNode(COMMENT, value="before"))
    root = top.add(XmlNode(ELEMENT, "r", "urn:default"))
    root.add(XmlNode(TEXT, value=AWKWARD))
    root.add(XmlNode(ATTRIBUTE, "a", value=AWKWARD))
    root.add(XmlNode(TEXT, value="second"))
    root.add(XmlNode(COMMENT, value="own"))
    plain = root.add(XmlNode(ELEMENT, "plain"))
    plain.add(XmlNode(ATTRIBUTE, "a", "urn:p", "p", "prefixed"))
    plain.add(XmlNode(NAMESPACE, "q", value="urn:q"))
    plain.add(XmlNode(INSTRUCTION, "target", value="data"))
    return top


def test_each_path_finds_its_node_in_the_parsed_text(document):
    parsed = etree.fromstring(document.xml()).getroottree()
    for node in document.walk():
        path = node.path()
        assert parsed.xpath(f"count({path})") == 1
        assert parsed.xpath(f"string({path})") == node.string
        assert parsed.xpath(f"name({path})") == node.name
        assert parsed.xpath(f"namespace-uri({path})") == node.uri


def test_a_copy_shares_nothing_and_keeps_the_roles(document):
    draft = Draft(document, {"$v": (list(document.walk())[-1], "text")})
    before, copy = document.xml(), draft.copy()
    assert copy.values["$v"][0].path() == draft.values["$v"][0].path()
    copy.remove(copy.values["$v"][0].parent)
    assert copy.values["$v"] == ("text",)
    assert document.xml() == before != copy.document.xml()


@pytest.mark.parametrize("value", ["", "it's", AWKWARD[:4], 5.0, -0.25, 1e-7, 1e15, True, False])
def test_an_atomic_value_reads_back_in_xpath_1(value):
    assert etree.fromstring("<a/>").xpath(atomic_expression(value)) == pytest.approx(value)
