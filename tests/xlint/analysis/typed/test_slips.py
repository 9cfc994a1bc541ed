import pytest

from xlint.analysis.typed.slips import Slip, spelling_slip


@pytest.mark.parametrize(
    ("typed", "meant", "slip"),
    [
        ("titel", "title", Slip.SWAP),
        ("ittle", "title", Slip.SWAP),
        ("Title", "title", Slip.CASE),
        ("first_name", "firstName", Slip.CASE),
        ("fir-stname", "first-name", Slip.CASE),
        ("shortitle", "shorttitle", Slip.DOUBLING),
        ("idd", "id", Slip.DOUBLING),
        ("authors", "author", Slip.PLURAL),
        ("color", "colour", Slip.LETTER_MORE_OR_LESS),
        ("isbm", "isbn", Slip.OTHER_LETTER),
        ("title", "title", None),
        ("sec1tinfo", "sect1info", Slip.SWAP),
        ("code12", "code21", None),
        ("sec1info", "sect1info", Slip.LETTER_MORE_OR_LESS),
        ("sect6", "sect5", None),
        ("sect", "sect1", None),
        ("xref", "href", None),
        ("row", "raw", None),
        ("to", "top", None),
        ("chaptre", "chapters", None),
        ("", "a", None),
    ],
)
def test_one_slip_of_the_hand(typed, meant, slip):
    assert spelling_slip(typed, meant) is slip
    assert spelling_slip(meant, typed) is slip


def test_a_name_that_is_switched_off_is_no_slip():
    assert spelling_slip("titlex", "title") is None
    assert spelling_slip("inde", "index") is Slip.LETTER_MORE_OR_LESS
