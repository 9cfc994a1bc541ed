import pytest

from xlint.spelling import Change, changes, likeliest


@pytest.mark.parametrize(
    ("typed", "most", "expected"),
    [
        ("title", 0, ()),
        ("titel", 1, (Change(3, "el", "le"),)),
        ("tile", 2, (Change(2, "", "t"),)),
        ("titles", 1, (Change(5, "s", ""),)),
        ("tytel", 2, (Change(1, "y", "i"), Change(3, "el", "le"))),
        ("tytel", 1, None),
        ("", 2, None),
    ],
)
def test_the_fewest_changes(typed, most, expected):
    assert changes(typed, "title", most) == expected


def test_the_likeliest_words_need_the_fewest_changes():
    assert likeliest("chaptre", ["chapters", "chapter", "charter"]) == ["chapter"]
    assert likeliest("a", ["b"]) == []
