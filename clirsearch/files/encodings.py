"""Recognises a text's encoding, or says that it cannot."""

import codecs
import re
from collections.abc import Callable, Collection, Iterable
from functools import cache

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# What is labelled with the one is nearly always written in the other, which has more characters.
_SUPERSETS = {
    **dict.fromkeys(("gb2312", "gbk"), "gb18030"),
    **dict.fromkeys(("ascii", "iso8859-1"), "cp1252"),
    **{"big5": "cp950", "shift_jis": "cp932", "euc_jp": "euc_jis_2004"},
}
_UNSPACED = {"gb18030": "zh", "cp950": "zh", "cp932": "ja", "euc_jis_2004": "ja"}
_NON_ASCII = re.compile(r"[^\x00-\x7f]")
_GLUED = re.compile(
    r"(?<![^\x00-\x7f])[^\x00-\x7f](?=[a-z])|(?<=[a-z])[^\x00-\x7f](?![^\x00-\x7f])"
)
_NOT_WESTERN = re.compile(
    r"[À-ÿ]{4}|[a-z][À-ÖØ-ÞŠŽŸŒ]|[^\W\d][†‡ˆ‰‹›‚„˜¢-¬¯-³µ¶¸-º¼-¿×÷]+[^\W\d]|[ƒ¤¦¨¯¸]"
)
_CLEAR_LEAD = 0.15  # in the share of pairs that are words: lower guesses more and asks less
_LEAST_CONFIDENCE = 0.5  # for chardet's guess to count
_LEAST_COMMON_SHARE = 0.7  # of the characters: a wrong encoding gives mostly rare ones
_MOST_GLUED_SHARE = 0.6  # of the characters: misread accents stand among Latin letters
_LETTERS_PER_ODDITY = 20  # non-ASCII characters: Western text has few that are out of place

# Larger samples are surer, and slower.
MARK_BYTES = 4096
_PAGE_BYTES = 200_000
_CHARACTER_SAMPLE_BYTES = 20_000
_WORD_SAMPLE_BYTES = 4_000


class UnclearEncoding(Exception):
    """The message names the likeliest encodings."""


def marked(start: bytes) -> str | None:
    """The encoding that a file's first bytes show: by a byte-order mark, or by their zeros."""
    if found := next((name for mark, name in _MARKS.items() if start.startswith(mark)), None):
        return found
    even, odd = start[0::2].count(0), start[1::2].count(0)
    for name, zeros, others in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        # One stray NUL is not UTF-16: its line ends, or many of its letters, must have one too.
        text = _read(start, name) if zeros > 2 * others else ""
        if text and (4 * zeros > len(text) or 4 * text.count("\n") > start.count(b"\n") > 1):
            return name
    return "iso2022_jp" if start.isascii() and b"\x1b$B" in start else None


def recognised(sample: bytes, declared: Iterable[str] = (), languages: Collection[str] = ()) -> str:
    """UTF-8 comes before what is `declared`, since no other text is valid UTF-8 by chance."""
    lines = [line for line in sample.splitlines(keepends=True) if not line.isascii()]
    # Where only some lines are UTF-8, reading names the first that is not.
    if 2 * sum(bool(_read(line, "utf-8")) for line in lines) >= len(lines):
        return "utf-8"
    for label in declared:
        try:
            name = codecs.lookup(
                label.lower().removeprefix("x-").replace("windows-31j", "cp932")
            ).name
        except (LookupError, ValueError):
            continue
        for each in (_SUPERSETS.get(name, name), name):
            if not each.startswith("utf") and _read(sample, each):
                return each
    return _guessed(b"".join(lines), languages)


def decoded(data: bytes, declared: Iterable[str], language: str) -> str:
    """A web page's text. What cannot be read is replaced, since nobody can be asked."""
    try:
        name = marked(data[:MARK_BYTES]) or recognised(data[:_PAGE_BYTES], declared, [language])
    except UnclearEncoding as unclear:
        name = unclear.args[1]
    return data.decode(name, "replace").removeprefix("\ufeff")


def _guessed(sample: bytes, languages: Collection[str]) -> str:
    import chardet

    plausible = _plausible(sample)
    plausible = [n for n in plausible if _UNSPACED.get(n) in languages] or plausible
    best = chardet.detect(sample, compat_names=False)
    name = best["encoding"] or "cp1252"
    is_sure = best["confidence"] > _LEAST_CONFIDENCE and best["encoding"] and _read(sample, name)
    if is_sure and all(_read(sample, name) != _read(sample, each) for each in plausible):
        if not plausible or name.startswith(("cp125", "iso8859", "koi8")):
            return _SUPERSETS.get(name, name)
    elif len(plausible) > 1:
        shares = {name: _share_in_words(sample, name) for name in plausible}
        first, second, *_ = sorted(shares, key=shares.__getitem__, reverse=True)
        if shares[first] > shares[second] + _CLEAR_LEAD:
            return first
    if len(plausible) == 1:
        return plausible[0]
    guesses = plausible or [name]
    raise UnclearEncoding(" or ".join(guesses), guesses[0])


def _plausible(sample: bytes) -> list[str]:
    """The usual legacy encodings in which the sample reads as ordinary text."""
    found = []
    for name, language in _UNSPACED.items():
        text = _read(sample[:_CHARACTER_SAMPLE_BYTES], name)
        characters = _NON_ASCII.findall(text)
        common = sum(map(_is_common(language), characters))
        is_ordinary = common > _LEAST_COMMON_SHARE * len(characters)
        if is_ordinary and len(_GLUED.findall(text)) < _MOST_GLUED_SHARE * len(characters):
            found.append(name)
    western = _read(sample, "cp1252")
    runs = re.findall(r"[^\x00-\x7f]{3,}", western)
    odd = len(_NOT_WESTERN.findall(western)) + len(runs)
    if western and odd * _LETTERS_PER_ODDITY < len(_NON_ASCII.findall(western)):
        found.append("cp1252")
    return found


def _share_in_words(sample: bytes, name: str) -> float:
    """GBK read as EUC-JP gives common characters too, but they do not make words."""
    import wordfreq

    if name not in _UNSPACED:
        return 0.0
    words = wordfreq.get_frequency_dict(_UNSPACED[name], "small")
    text = _read(sample[:_WORD_SAMPLE_BYTES], name)
    pairs = re.findall(r"(?=([^\x00-\x7f]{2}))", text)
    return sum(pair in words for pair in pairs) / max(len(pairs), 1)


@cache
def _is_common(language: str) -> Callable[[str], bool]:
    """The national standards put the common characters first."""
    levels = {
        "zh": [("gb2312", 0xB0A1, 0xD7F9), ("big5", 0xA440, 0xC67E)],
        "ja": [("euc_jp", 0xA4A1, 0xA5F6), ("euc_jp", 0xB0A1, 0xCFD3)],
    }
    common = {
        code.to_bytes(2).decode(name, "ignore")
        for name, first, last in levels[language]
        for code in range(first, last + 1)
    }
    return frozenset([*common, *"　、。，．・：；？！ー々「」『』（）《》“”‘’…—～"]).__contains__


def _read(sample: bytes, name: str) -> str:
    """The text, or nothing if it is not in this encoding. The sample may end mid-character."""
    try:
        return codecs.getincrementaldecoder(name)().decode(sample) if b"".decode(name) == "" else ""
    except (UnicodeError, LookupError):
        return ""
