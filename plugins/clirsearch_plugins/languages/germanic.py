"""German and Dutch, which write compounds as one word."""

from collections.abc import Iterable, Sequence
from itertools import combinations

from clirsearch.plugin import Tagged
from clirsearch_plugins.languages.accents import without_accents
from clirsearch_plugins.languages.compounding import Compounding
from clirsearch_plugins.languages.listed import is_acronym
from clirsearch_plugins.languages.tagging import tagged

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_DOTTED = {"a": "ä", "o": "ö", "u": "ü"}
_MOST_PLAIN_VOWELS = 6  # in a word whose dots are guessed: each pair of them is a look-up
_DOTTED_OVER_A_WORD = 10  # times as frequent: "Bucher" is "Bücher", but "Bar" is not "Bär"


def _tuple(words: str) -> tuple[str, ...]:
    return tuple(words.split())


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


class _Germanic(Compounding):
    has_lemmas = has_tagger = True
    clipped = ("e",)

    def tags(self, text: str) -> Iterable[Tagged]:
        return tagged(text, self)


class German(_Germanic):
    """German: ä/ae and ß/ss are one spelling."""

    name = "de"
    algorithm = "german"
    capitalises_nouns = True
    suffixes = ("", "e", "en", "er", "ung", "isch", "lich", "ie", "ieren", "ierung", "ion", "ation")
    links = ("", "s", "es", "n", "en", "e", "er")
    name_endings = _tuple("""
        stadt burg berg dorf heim bach hausen feld furt hofen ingen mann meier mayer ville
        land
    """)
    particles = _set("""
        ab an auf aus bei dar ein fest fort her heraus hervor hin hinzu los mit nach statt
        teil um vor voraus weg weiter wieder zu zurück zusammen
    """)
    affixes = _set("""
        ver ent zer unter ueber durch gegen hinter wider zurueck pro kon inter trans ung
        ungen heit keit schaft schaften lich isch chen lein haft bar bare baren sam tum ion
        ionen ist isten ieren ende enden ender endes ten ter sten ern innen ell elle ant
    """)
    function_words = """
        der die das den dem des ein eine einer eines einem einen
        dieser diese dieses diesem diesen jener jene jenes deren dessen denen
        ich mich mir mein meine du dich dir er ihn ihm sein seine seiner seines seinem seinen
        sie ihr ihre ihrer ihres ihrem ihren ihnen es wir uns unser unsere euch sich man etwas
        was wer wen wem wessen wann wo wie warum weshalb wieso welche welcher welches welchem
        welchen wofür womit wodurch worauf woran worin wovon wozu woher wohin worum woraus wobei
        worüber wonach viel viele vielen
        bin bist ist sind war waren wäre sei gewesen habe hat haben hatte hatten hätte
        wird werden wurde wurden würde würden worden kann können konnte konnten könnte
        soll sollen sollte sollten muss müssen musste
        von vom in im ins an am auf aus bei beim mit zu zum zur für um als über durch
        und oder aber dass ob wenn weil so auch noch da dann denn sehr nicht
        dafür damit dazu davon daran darauf dabei
    """

    def fold(self, text: str) -> str:
        return without_accents(text.translate(_UMLAUTS))

    def lemmas(self, word: str) -> list[str]:
        own = super().lemmas(word)
        if dotted := self._dotted(word):
            return list(dict.fromkeys([dotted, *super().lemmas(dotted), *own]))
        return own

    def respellings(self, word: str) -> Sequence[str]:
        dotted = self._dotted(word)
        return [dotted] if dotted and self.term(dotted) != self.term(word) else []

    def _dotted(self, word: str) -> str:
        """The word that was meant, if `word` seems to lack the dots of its umlauts."""
        key, typed = word.lower(), self.listing(word)
        vowels = [at for at, letter in enumerate(key) if letter in _DOTTED]
        if len(vowels) > _MOST_PLAIN_VOWELS or is_acronym(word) or self.is_stopword(word):
            return ""
        ways = [*combinations(vowels, 1), *(() if typed.lemmas else combinations(vowels, 2))]
        forms = (
            "".join(_DOTTED[c] if at in way else c for at, c in enumerate(key)) for way in ways
        )
        best = max(forms, key=self.frequency, default="")
        least = typed.frequency * (_DOTTED_OVER_A_WORD if typed.lemmas else 1)
        if not best or self.frequency(best) <= least or self.is_stopword(best):
            return ""
        return best.capitalize() if word[0].isupper() else best


class Dutch(_Germanic):
    """Dutch: ĳ and ij are one spelling."""

    name = "nl"
    algorithm = "dutch"
    suffixes = ("", "e", "en", "er", "ing", "isch", "lijk", "ie", "eren", "ering", "atie")
    links = ("", "s", "en", "e")
    name_endings = _tuple("""
        dam drecht hoven burg berg dorp stad huizen man ingen
    """)
    particles = _set("""
        aan af bij door in mee na neer om op over samen terug toe uit voor weg
    """)
    affixes = _set("""
        ver ont her onder achter tegen pro con inter trans ing ingen heid heden schap lijk
        lijke isch baar bare loos tje tjes ten ter eren ende
    """)
    function_words = """
        de het een dit dat deze die der des
        ik me mij mijn jij je jouw u uw hij hem zijn zij ze haar wij we ons onze hun hen zich men
        iets wat wie waar wanneer waarom hoe hoeveel welk welke
        ben bent is was waren geweest heb hebt heeft hebben had hadden
        word wordt worden werd werden zal zullen zou zouden kan kunt kunnen kon moet moeten
        van in op aan te voor met bij uit om naar door over als tot
        en of maar omdat dus ook nog er dan zo zeer niet
    """
