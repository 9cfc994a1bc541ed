import pytest
from lxml import etree

from translators.schemas.datatypes import INTEGER_RANGES, admits, built_in
from translators.schemas.samples import samples

PLAIN = """string token normalizedString language Name NCName NMTOKEN NMTOKENS anyURI QName boolean
decimal float double date dateTime time gYear gYearMonth gMonth gMonthDay gDay duration hexBinary
base64Binary"""
RESTRICTED = [
    ("string", {"length": "5"}),
    ("token", {"minLength": "2", "pattern": "[0-9]+"}),
    ("string", {"pattern": r"(\+|00)\d{2}( \p{Lu}[a-z-[a-c]]*)+|\i\c*:"}),
    ("string", {"pattern": r"\p{IsGreek}{2}[^a-z]"}),
    ("int", {"minExclusive": "41", "maxExclusive": "43"}),
    ("decimal", {"minExclusive": "0", "maxExclusive": "1", "fractionDigits": "2"}),
    ("decimal", {"pattern": r"\d+\.\d\d"}),
    ("double", {"maxExclusive": "-5.5"}),
    ("date", {"minExclusive": "2030-06-01"}),
    ("dateTime", {"pattern": ".*Z"}),
    ("duration", {"minInclusive": "P1Y"}),
    ("hexBinary", {"length": "3"}),
    ("base64Binary", {"minLength": "4"}),
    ("NMTOKENS", {"length": "3"}),
]


def validator(base, facets):
    written = "".join(f'<{name} value="{value}"/>' for name, value in facets.items())
    schema = etree.XMLSchema(
        etree.fromstring(f"""<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a">
        <simpleType><restriction base="{base}">{written}</restriction></simpleType>
        </element></schema>""")
    )
    return lambda text: schema.validate(etree.fromstring(f"<a><![CDATA[{text}]]></a>"))


@pytest.mark.parametrize(
    ("base", "facets"), [(base, {}) for base in (*PLAIN.split(), *INTEGER_RANGES)] + RESTRICTED
)
def test_samples_are_valid(base, facets):
    texts = samples((built_in(base, tuple(facets.items())),))
    assert texts and all(map(validator(base, facets), texts)), texts


@pytest.mark.parametrize("base", [*PLAIN.split(), *INTEGER_RANGES])
def test_no_valid_text_is_ruled_out(base):
    texts = ["", " 1 ", "+01", "-0", "1.", ".5", "1E3", "-INF", "a b", "é·", "a:b", "_", "en-GB"]
    texts += ["true", "-12345-01-01Z", "2000-01-01T24:00:00.5+01:00", "10:00:00", "2000", "255"]
    is_valid = validator(base, {})
    assert [text for text in texts if is_valid(text) and not admits((built_in(base),), text)] == []
