import pytest
from hypothesis import given
from hypothesis import strategies as st

from clirsearch.text.editing import Edit, Edited
from clirsearch.text.folding import folded, repairs
from clirsearch.text.spelling import camel_parts, code_pieces, other_spellings


@given(
    st.lists(
        st.tuples(st.text("ab", min_size=1, max_size=3), st.none() | st.text("XY", max_size=4))
    )
)
def test_untouched_text_is_traced_to_where_it_stood(pieces):
    edits, kept, old, new = [], [], 0, 0
    for text, replacement in pieces:
        if replacement is None:
            kept.append(((new, new + len(text)), (old, old + len(text))))
        else:
            edits.append(Edit(old, old + len(text), replacement))
        old, new = old + len(text), new + len(text if replacement is None else replacement)
    edited = Edited("".join(text for text, _ in pieces), edits)
    assert edited.text == "".join(text if other is None else other for text, other in pieces)
    assert [edited.span(*span) for span, _ in kept] == [span for _, span in kept]


@pytest.mark.parametrize(
    ("damaged", "mended"),
    [
        ("Fahr\xadrad\u200chelm", "Fahrradhelm"),
        ("за́мок", "замок"),
        ("cклад пaпкa", "склад папка"),
        ("Wоrd", "Word"),
        ("ТК-1170 и 5см", "TK-1170 и 5см"),
        ("USB-кабель", "USB-кабель"),
        ("⽂件 ⻓江", "文件 长江"),
        ("本 合 同 生 效", "本合同生效"),
        ("猫 狗", "猫 狗"),
    ],
)
def test_repairs(damaged, mended):
    assert Edited(damaged, repairs(damaged)).text == mended


def test_folding_keeps_the_marks_that_make_another_letter():
    assert folded("Œuvre Łódź Ёлка йод が ＡＢ") == "oeuvre lodz елка йод が ab"


def test_codes_and_names_come_apart():
    assert code_pieces("VR2470QS") == ["VR", "2470", "QS"]
    assert [code_pieces(each) for each in ("21st", "a1b2c3d4")] == [["21st"], ["a1b2c3d4"]]
    assert camel_parts("parseHTTPHeaderURLs") == ["parse", "HTTP", "Header", "URLs"]
    spellings = [list(other_spellings(each)) for each in ("v2.8", "1250000", "1,5", "2.50", "3.14")]
    assert spellings == [["2.8"], ["1 250 000"], ["1,50"], ["2.5"], []]
