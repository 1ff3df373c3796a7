"""Korean, which writes particles on to its nouns."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from clirsearch.plugin import Words
from clirsearch_plugins.languages.segmenting import segmented
from clirsearch_plugins.languages.stemmed import Snowball

_FIRST_SYLLABLE, _LAST_SYLLABLE = "가", "힣"
_FINALS = 28  # Unicode orders the syllables by their final consonant, the open one first
_RIEUL = 8
_ANY, _OPEN, _CLOSED = range(_FINALS), (0,), range(1, _FINALS)
_RAREST_WHOLE_WORD = 0.005  # of its stem's frequency: rarer entries are a noun and its particle


def _after(finals: Sequence[int], particles: str) -> dict[str, Sequence[int]]:
    return dict.fromkeys(particles.split(), finals)


# Each with the final consonants that it can follow.
_INNER = {
    **_after(_ANY, "에 에서 에게 에게서 한테 한테서 께 께서 부터 까지 만 보다 처럼 마다 조차 마저"),
    **_after(_ANY, "밖에 만큼 대로 뿐 하고 들"),
    **_after(_OPEN, "와 랑"),
    **_after(_CLOSED, "과 이랑 으로 으로서 으로써"),
    **_after((0, _RIEUL), "로 로서 로써"),
}
_OUTER = {
    **_INNER,
    **_after(_ANY, "의 도 입니다 입니까 이다 인 이며 이고"),
    **_after(_OPEN, "가 를 는 나 란 라는 라고 라도 든지 예요 였다 였습니다"),
    **_after(_CLOSED, "이 을 은 이나 이란 이라는 이라고 이라도 이든지 이에요 이었다 이었습니다"),
    # These make a verb of a noun.
    **_after(_ANY, "하다 한다 합니다 하는 하기 하여 하면 하려면 하세요 했다 했습니다 해요"),
    **_after(_ANY, "되다 된다 됩니다 되는 되어 되면 되었다 되었습니다"),
}
_DIPHTHONGS = {
    **{"WA": "O-A", "WAE": "O-AE", "OE": "O-I", "WEO": "U-EO"},
    **{"WE": "U-E", "WI": "U-I", "YI": "EU-I"},
}
_MOST_PARTICLES = 4
_SHORTEST_COMPOUND = 4  # syllables
_SCRIPT_RUN = re.compile("[가-힣]+|[^가-힣]+")


class Korean(Snowball):
    """Korean: whole words, nouns without their particles, and the parts of compounds."""

    name = "ko"
    algorithm = ""
    scripts = ("Hangul",)
    links = ("", "용", "형", "식", "의", "들")
    """The endings that a compound's part may have, and that need no translation."""
    function_words = """
        이 그 저 이것 그것 저것 것 수 등 및 또는 그리고 그러나 하지만 또 또한
        은 는 가 을 를 의 에 에서 와 과 도 로 으로 나는 내 저는 우리
        무엇 누구 언제 어디 왜 어떻게 어떤 있다 있는 있습니다 하다 하는 합니다 이다 입니다
    """

    def lemmas(self, word: str) -> list[str]:
        """The word with one particle less, then two, for as long as it is not a word itself."""
        stems: list[str] = []
        key = self.normalize(word)
        while len(stems) < _MOST_PARTICLES and (
            key := self._stem(key, _INNER if stems else _OUTER)
        ):
            stems.append(key)
        return stems

    def lemma(self, word: str) -> str:
        return (self.lemmas(word) or [self.normalize(word)])[-1]

    def respellings(self, word: str) -> Sequence[str]:
        return [] if self.is_stopword(word) else self.lemmas(word)

    def keystrokes(self, text: str) -> str:
        """A consonant has one key, whether it ends a syllable or starts the next."""
        return "".join(map(_keys, unicodedata.normalize("NFKD", text)))

    def compound_parts(self, word: str) -> Sequence[str]:
        """Spaces between nouns are optional, and a Latin word may be glued to a Korean one."""
        if len(word) < _SHORTEST_COMPOUND or word.isascii():
            return ()
        parts = [part for run in _SCRIPT_RUN.findall(self.lemma(word)) for part in self._nouns(run)]
        return parts if len(parts) > 1 else ()

    def _nouns(self, run: str) -> list[str]:
        words = self.word_list
        if run.isascii() or not isinstance(words, Words):
            return [run]
        parts = [run[start:end] for start, end in segmented(run, words, shortest=2)]
        return parts if min(map(len, parts)) > 1 else [run]

    def _stem(self, word: str, particles: Mapping[str, Sequence[int]]) -> str:
        stems = list(_stems(word, particles))
        # 고양이랑 is 고양이 and 랑, although 이랑 is a particle too.
        if listed := [stem for stem in stems if self.frequency(stem)]:
            stem = max(listed, key=lambda each: (len(each) > 1, self.frequency(each)))
        else:
            stem = min((stem for stem in stems if len(stem) > 1), key=len, default="")
        is_whole = self.frequency(word) > self.frequency(stem) * _RAREST_WHOLE_WORD
        return "" if is_whole else stem


@cache
def _keys(letter: str) -> str:
    """A jamo by its name, which spells out a double one: ㄺ is RIEUL-KIYEOK, and ㅘ is WA."""
    script, _, name = unicodedata.name(letter, "").rpartition(" ")
    if not script.startswith("HANGUL"):
        return letter
    return "".join(f"<{each}>" for each in _DIPHTHONGS.get(name, name).split("-"))


def _stems(word: str, particles: Mapping[str, Sequence[int]]) -> Iterator[str]:
    for cut in range(1, len(word)):
        if finals := particles.get(word[cut:]):
            last = word[cut - 1]
            # The letters of a foreign word do not tell how it ends when spoken.
            is_hangul = _FIRST_SYLLABLE <= last <= _LAST_SYLLABLE
            if not is_hangul or (ord(last) - ord(_FIRST_SYLLABLE)) % _FINALS in finals:
                yield word[:cut]
