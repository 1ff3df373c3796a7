"""Languages whose terms are plain stems, so that lemmas and accents need respellings."""

from collections.abc import Sequence

from clirsearch_plugins.languages.accents import bare
from clirsearch_plugins.languages.alphabetic import Alphabetic
from clirsearch_plugins.languages.listed import is_acronym

_FUNCTION_WORD_FREQUENCY = 1.5e-3  # stands in for a stop list: lower drops content words too
# The nouns, and the syllables of nouns, that wordfreq finds as common as function words.
_COMMON_NOUNS = {
    "bg": "време българия",
    "ca": "anys estat cap",
    "da": "år",
    "fa": "ایران سال کار دست روز فیلم",
    "fi": "suomen",
    "he": "ישראל שם",
    "hu": "magyar",
    "lt": "lietuvos metų metu",
    "lv": "latvijas gada laikā valsts",
    "mk": "година време македонија луѓе",
    "ms": "orang sekolah hari rasa anak malaysia kawan tempat lelaki malam tahun kata hidup masa",
    "no": "år norge",
    "ro": "mare",
    "sk": "roku",
    "sl": "leta",
    "sr": "godine",
    "ta": "மக்கள் தமிழ் அரசு",
}
_LEAST_ACCENTED_SHARE = 0.1  # of the typed word's frequency, for the accented one to be meant


class Snowball(Alphabetic):
    keeps_accents = True
    stems_lemmas = False

    def fold(self, text: str) -> str:
        return text  # the stemmers need the accents, so only the stem loses them

    def is_stopword(self, word: str) -> bool:
        if self.function_words:
            return super().is_stopword(word)
        parts = self.normalize(word).split() or [""]
        return not is_acronym(word) and all(map(self._is_function_word, parts))

    def _is_function_word(self, key: str) -> bool:
        is_common = self.frequency(key) > _FUNCTION_WORD_FREQUENCY and not key.isdigit()
        return is_common and key not in _COMMON_NOUNS.get(self.name, "").split()

    def lemmas(self, word: str) -> list[str]:
        key = self.normalize(word)
        if not key:
            return []
        accented = self._accented(key)
        lemmas = [lemma for form in (key, *accented) for lemma in self.dictionary_forms(form)]
        # The lemma lists write счет, where a dictionary may have счёт.
        ligatured = [
            each
            for lemma in map(self.normalize, lemmas)
            for each in self.word_list.accented(bare(lemma))
            if each.replace("ё", "е").replace("œ", "oe") == lemma
        ]
        forms = dict.fromkeys([*accented, *lemmas, *ligatured])
        return [form for form in forms if self.normalize(form) != key]

    def dictionary_forms(self, key: str) -> Sequence[str]:
        """The lemmas of a normalised word, taken as it is spelled."""
        return super().lemmas(key) if self.has_lemmas else [self.lemma(key)]

    def respellings(self, word: str) -> Sequence[str]:
        if word.isascii() and not word.isalpha():
            return []
        if is_acronym(word) or self.is_stopword(word):
            return []
        term = self.term(word)
        forms = dict.fromkeys([*self.lemmas(word), bare(self.normalize(word))])
        # Where the stem is a function word, an index tells words apart by their spelling.
        return [
            form
            for form in forms
            if (self.term(form) != term or self.is_stopword(term))
            and form != word.lower()
            and not self.is_stopword(form)
        ]

    def _accented(self, key: str) -> list[str]:
        """The words that `key` may be with some or all of their accents left out."""
        plain, typed = bare(key), self.word_list.get(key)
        least = typed.frequency * (_LEAST_ACCENTED_SHARE if plain == key else 1)
        if plain != key and typed.lemmas:
            return []
        return [
            each
            for each in self.word_list.accented(plain)
            if self.word_list.get(each).frequency > least
            and each != key
            and (self.has_lemmas or _marks(key) < _marks(each))
        ]


def _marks(word: str) -> set[str]:
    return set(word) - set(bare(word))
