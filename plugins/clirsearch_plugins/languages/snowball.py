"""Other languages, which need only a dictionary file."""

from clirsearch.plugin import Language
from clirsearch_plugins.languages.alphabetic import Alphabetic

_BY_SCRIPT = {
    "Latin": """eu:basque ca:catalan cs:czech da:danish eo:esperanto et:estonian fi:finnish
        fr:french hu:hungarian id:indonesian ga:irish it:italian lt:lithuanian no:norwegian
        pl:polish pt:portuguese ro:romanian st:sesotho es:spanish sv:swedish tr:turkish""",
    "Cyrillic": "ru:russian",
    "Cyrillic Latin": "sr:serbian",
    "Arabic": "ar:arabic fa:persian",
    "Armenian": "hy:armenian",
    "Greek": "el:greek",
    "Devanagari": "hi:hindi ne:nepali",
    "Tamil": "ta:tamil",
    "Hebrew": "yi:yiddish",
}
_WITHOUT_STEMMER = {
    "Latin": """af:afrikaans sq:albanian hr:croatian gd:gaelic gl:galician is:icelandic la:latin
        lv:latvian ms:malay sk:slovak sl:slovene sw:swahili vi:vietnamese cy:welsh zu:zulu""",
    "Cyrillic": "bg:bulgarian mk:macedonian uk:ukrainian",
    "Devanagari": "sa:sanskrit",
    "Hangul": "ko:korean",
    "Hebrew": "he:hebrew",
}
_FUNCTION_WORD_FREQUENCY = 1.5e-3  # stands in for a stop list: lower drops content words too


class Snowball(Alphabetic):
    def fold(self, text: str) -> str:
        return text  # the stemmers need the accents, so only the stem loses them

    def is_stopword(self, word: str) -> bool:
        return all(self.frequency(part) > _FUNCTION_WORD_FREQUENCY for part in word.split() or [""])

    def lemmas(self, word: str) -> list[str]:
        lemma = self.lemma(word) if word else word
        return [lemma] if self.normalize(lemma) != self.normalize(word) else []


def snowball_languages() -> list[type[Language]]:
    return [
        type(
            algorithm.title(),
            (Snowball,),
            {
                "__doc__": f"{algorithm.title()}: {'Snowball stems' if stems else 'whole words'}.",
                "name": code,
                "algorithm": algorithm if stems else "",
                "scripts": tuple(scripts.split()),
            },
        )
        for stems, table in ((True, _BY_SCRIPT), (False, _WITHOUT_STEMMER))
        for scripts, listed in table.items()
        for code, algorithm in (each.split(":") for each in listed.split())
    ]
