import pytest

from helpers import ids

TEXTS = {
    "calendar": "Share your calendar. Calendars repeat.",
    "calendula": "Calendula is a flower.",
    "car": "A red car.",
    "carpet": "A carpet, a carpet and a carpet.",
    "drill": "Cordless drill KD-4410.",
    "password": "忘记密码时请联系管理员。",
    "museum": "博物馆用Kubernetes。",
}


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("calen", ["calendar", "calendula"]),
        ("car", ["car", "carpet"]),
        ("KD44", ["drill"]),
        ("kuber", ["museum"]),
        ("passw", ["password"]),
        ("calnedar", ["calendar"]),
        ("calen ", []),
        ("c", []),
    ],
)
def test_an_unfinished_word_finds_its_completions(make_engine, query, found):
    assert ids(make_engine(TEXTS).search(query, prefix=True)) == found


def test_a_completion_of_several_pieces_is_translated(make_engine):
    engine = make_engine({"ja": "毎日バックアップを取ります。", "en": "Make a backup."}, "ja")
    assert set(ids(engine.search("バックア", prefix=True))) == {"ja", "en"}
